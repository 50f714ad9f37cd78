"""Checks of both packages' admittance and current against a second formulation, by boundary elements.

The values are those that `witnesses.boundary` ships, so nothing is solved by that method here and no extra is needed.
They have 30 digits or more, and so test every digit that `reference` gives by default.
"""

from functools import partial
from typing import Any

import fastpath
import reference
from fastpath.numerics.accuracy import tolerance_for
from reference.problem import Admittance

from ..runtime.wide import relative, wide
from ..witnesses.boundary import table
from ..witnesses.boundary.table import ConfirmedAdmittance, ConfirmedCurrent
from .verdict import Check, Job, at_most

#: The digits that `reference` gives unless it is asked for more.
USUAL_DIGITS = 30
#: The rows that the default run solves, and whether to every digit of the table.
SAMPLE = {
    "a tube on an air-filled cable": False,
    "a rod on a PTFE-filled cable": True,
    "a tube dipole on a centred gap, mean reading": True,
    "a rod dipole on an offset gap, centre reading": False,
    "a half-wave dipole, mean reading": False,
}


def _last_place(value: str, digits: int) -> float:
    """One unit of the last of `digits` significant digits of a value in the table."""
    return 10.0 ** (int(value.partition("e")[2]) + 1 - digits)


def _units_off(y: Admittance, row: ConfirmedAdmittance, digits: int) -> float:
    """The larger error of G and of B against the row, in units of the last of `digits` significant digits."""
    pairs = ((y.conductance, row.conductance), (y.susceptance, row.susceptance))
    return max(relative(ours, true) * abs(float(true)) / _last_place(true, digits) for ours, true in pairs)


def _current(at: ConfirmedCurrent) -> Any:
    return wide.mpc(at.real, at.imaginary)


def _current_units_off(current: Any, at: ConfirmedCurrent, digits: int) -> float:
    """The error of a current, in units of the last of `digits` significant digits of its larger part."""
    unit = max(_last_place(part, min(digits, at.digits)) for part in (at.real, at.imaginary))
    return relative(current, _current(at)) * float(abs(_current(at))) / unit


def against_reference(row: ConfirmedAdmittance, digits: int) -> list[Check]:
    """Check that G and B of `reference`, when it is asked for `digits`, are each within one unit of the last.

    So is the current at each of the row's heights, as far as the table has its digits.
    """
    solution = reference.solve(row.antenna, free_space_impedance=table.IMPEDANCE, digits=digits)
    name, unit = f"boundary elements, {row.name}", f"in units of digit {digits}"
    checks = [at_most(name, _units_off(solution.admittance, row, digits), 1, f"the reference's G and B, {unit}")]
    for at in row.currents:
        error = _current_units_off(solution.current(at.z), at, digits)
        detail = f"the reference's current, in units of digit {min(digits, at.digits)}"
        checks.append(at_most(f"{name}, the current at z = {float(at.z):.4g}", error, 1, detail))
    return checks


def against_fast_path(rows: list[ConfirmedAdmittance]) -> list[Check]:
    """Check the fast path's Y and currents against each row, to the tolerance that it promises for that antenna."""
    checks = []
    for row in rows:
        solution = fastpath.solve(row.antenna, free_space_impedance=table.IMPEDANCE)
        y = wide.mpc(row.conductance, -wide.mpf(row.susceptance))
        errors = [relative(solution.admittance, y)]
        errors += [relative(solution.current(at.z), _current(at), abs(y)) for at in row.currents]
        name = f"boundary elements and the fast path, {row.name}"
        checks.append(at_most(name, max(errors), tolerance_for(row.antenna), "relative error of Y and of the current"))
    return checks


def jobs(full: bool) -> list[Job]:
    """The fast path on every row, and `reference` on the rows of `SAMPLE`.

    With `full`, `reference` solves every row twice: to its usual 30 digits, and to all the digits that the row has.
    """
    rows = {row.name: row for row in table.rows()}
    if full:
        asked = [(row, digits) for row in rows.values() for digits in (USUAL_DIGITS, row.digits)]
    else:
        asked = [(rows[name], rows[name].digits if whole else USUAL_DIGITS) for name, whole in SAMPLE.items()]
    return [*(partial(against_reference, *case) for case in asked), partial(against_fast_path, list(rows.values()))]
