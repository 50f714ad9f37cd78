"""Checks of the 1968 report's printed Tables I and II against the true values, with its zeta of 120 pi ohms.

The Y_TEM_inf column is reproduced. Table I and the Y_a_inf column are wrong in print, so their rows get the verdict
"known" as long as they miss by the recorded amounts; see docs/reference/report.md. The true values come from the fast
path, and `reference` confirms them.
"""

import math
from collections.abc import Sequence
from fractions import Fraction
from functools import partial
from typing import Any, NamedTuple

import fastpath
import reference
from reference.potential import gap_potentials
from reference.problem import Admittance, Geometry, wave_impedance

from ..runtime.wide import relative
from ..tables.report_cases import TABLE_I, TABLE_II
from .verdict import Check, Job, at_most, known

#: The report's impedance of free space.
IMPEDANCE = "120pi"


class PrintedAdmittances(NamedTuple):
    """One row of Table II as printed: Y_a_inf and Y_TEM_inf, each as G - iB in millisiemens."""

    apparent: complex
    tem: complex


#: Table I: f in volts, at (r - a)/(b - a) in twelfths.
POTENTIALS = {
    0: 0j,
    1: 10.61 + 1.64j,
    3: 27.52 + 4.25j,
    5: 39.49 + 6.10j,
    7: 48.16 + 7.44j,
    9: 54.61 + 8.46j,
    11: 59.39 + 9.23j,
    12: 62.19 + 9.70j,
}
#: Table II, for the feeds of `TABLE_II` in order.
ADMITTANCES = (
    PrintedAdmittances(6.102 - 4.023j, 6.103 - 4.077j),
    PrintedAdmittances(6.101 - 3.670j, 6.102 - 3.691j),
    PrintedAdmittances(6.097 - 3.237j, 6.099 - 3.241j),
    PrintedAdmittances(7.354 - 6.056j, 7.355 - 6.283j),
    PrintedAdmittances(7.349 - 4.898j, 7.352 - 5.068j),
    PrintedAdmittances(7.275 - 3.231j, 7.314 - 3.431j),
    PrintedAdmittances(12.138 - 13.430j, 12.142 - 14.297j),
    PrintedAdmittances(11.999 - 7.819j, 12.085 - 8.737j),
    PrintedAdmittances(11.576 - 5.036j, 11.905 - 6.063j),
)

#: How far off each printed value is known to be: Table I after its first row, in volts, and Y_a_inf in millisiemens.
_VOLTS_OFF = (4.38313, 10.0845, 12.0613, 11.5302, 9.13220, 4.50988, 0.228543)
_APPARENT_OFF = (0.106419, 0.151141, 0.192762, 0.0365262, 0.116366, 0.195319, 0.0476821, 0.0292136, 0.0669810)

#: Half a unit of the last printed place in both parts of a value of Table I, in volts.
_VOLTS = math.hypot(0.005, 0.005)
#: Half a unit of the last printed place in one part of a value of Table II, in millisiemens.
_ROUNDING = 0.0005
#: What counts as reproducing an admittance, in millisiemens. It is more than the rounding: the printed imaginary
#: parts of Y_TEM_inf are all too negative, by one to three units of their last place.
_REPRODUCED = 0.004
#: The printed figures cannot show a small fault in the true values, so `reference` confirms those to this much.
_CONFIRMED = 1e-10
#: The digits that it is asked for to do so.
_DIGITS = 11


def _shown(z: complex, places: int) -> str:
    return f"{z.real:.{places}f} {'-' if z.imag < 0 else '+'} {abs(z.imag):.{places}f}i"


def _confirmation(what: str, values: Sequence[Any], truths: Sequence[Any]) -> Check:
    """Check the fast path's `values`, which the other checks call true, against the `truths` of `reference`."""
    worst = max(relative(*pair) for pair in zip(values, truths, strict=True))
    return at_most(f"{what}, true values", worst, _CONFIRMED, "worst relative difference from the reference")


def table_i() -> list[Check]:
    """Set each printed f(r) of Table I beside the true one, and beside what the report's six steps give."""
    positions = [Fraction(twelfths, 12) for twelfths in POTENTIALS]
    shape = fastpath.gap_potential(*TABLE_I, positions)
    y = fastpath.admittance(*TABLE_I, free_space_impedance=IMPEDANCE).to_complex("physics")
    cable = math.tau / (float(wave_impedance(IMPEDANCE)) * math.log(float(TABLE_I.ratio)))
    true = shape * 2 / (y + cable)  # Eq. [4], corrected.
    steps = [0j, *fastpath.collocation(*TABLE_I, 6, free_space_impedance=IMPEDANCE).potential]
    checks = []
    rows = zip(positions, POTENTIALS.values(), true, steps, (0, *_VOLTS_OFF), strict=True)
    for x, printed, value, stepped, size in rows:
        detail = f"volts off; printed {_shown(printed, 2)}, true {_shown(value, 2)}, N = 6 gives {_shown(stepped, 2)}"
        verdict = partial(known, size=size) if size else at_most
        checks.append(verdict(f"Table I, f at {float(x):.3f}", abs(printed - value), _VOLTS, detail))
    truths = gap_potentials(Geometry.of(*TABLE_I), positions[1:-1], _DIGITS)
    return [*checks, _confirmation("Table I", shape[1:-1], truths)]


def _verdict_arguments(column: str, row: int, printed: complex, value: Admittance) -> tuple[str, float, float, str]:
    """The name, the miss in millisiemens, the limit and the detail of a check on one printed admittance."""
    radius, ratio = TABLE_II[row]
    true = 1000 * value.to_complex("physics")
    detail = f"mS off; printed {_shown(printed, 3)}, true {_shown(true, 4)}"
    return f"{column}, a/lambda = {radius}, b/a = {ratio}", abs(printed - true), _REPRODUCED, detail


def tem_column() -> list[Check]:
    """Check that Table II's Y_TEM_inf is reproduced, and its real parts to within their rounding."""
    column = "Table II, Y_TEM_inf"
    printed = [row.tem for row in ADMITTANCES]
    values = [fastpath.tem_admittance(*case, free_space_impedance=IMPEDANCE) for case in TABLE_II]
    truths = [reference.tem_admittance(*case, free_space_impedance=IMPEDANCE, digits=_DIGITS) for case in TABLE_II]
    worst = max(abs(y.real - 1000 * value.conductance) for y, value in zip(printed, values, strict=True))
    return [
        *(at_most(*_verdict_arguments(column, row, printed[row], value)) for row, value in enumerate(values)),
        at_most(f"{column}, real parts", worst, _ROUNDING, "mS off at worst, against the rounding"),
        _confirmation(column, values, truths),
    ]


def apparent_column() -> list[Check]:
    """Check that each Y_a_inf of Table II is wrong by just the recorded amount."""
    column = "Table II, Y_a_inf"
    printed = [row.apparent for row in ADMITTANCES]
    values = [fastpath.admittance(*case, free_space_impedance=IMPEDANCE) for case in TABLE_II]
    truths = [reference.admittance(*case, free_space_impedance=IMPEDANCE, digits=_DIGITS) for case in TABLE_II]
    return [
        *(
            known(*_verdict_arguments(column, row, printed[row], value), size=_APPARENT_OFF[row])
            for row, value in enumerate(values)
        ),
        _confirmation(column, values, truths),
    ]


def jobs(full: bool) -> list[Job]:
    """One job for Table I, and one for each column of Table II. The full run adds nothing."""
    return [table_i, tem_column, apparent_column]
