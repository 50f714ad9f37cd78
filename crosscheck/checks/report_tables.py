"""The report's Tables I and II beside the true values, with its free-space impedance of 120 pi ohms.

The Y_TEM_inf column is reproduced. Table I and the Y_a_inf column are wrong in print; see docs/errata.md.
"""

import math
from collections.abc import Sequence
from fractions import Fraction
from functools import partial
from typing import Any

import fastpath
import reference
from reference.potential import gap_potentials
from reference.problem import Geometry, wave_impedance

from ..runtime.wide import relative
from ..tables.report_cases import TABLE_I, TABLE_II
from .verdict import Check, Job, at_most, known

IMPEDANCE = "120pi"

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
#: Table II: Y_a_inf and Y_TEM_inf in millisiemens, for the rows of `TABLE_II`.
ADMITTANCES = (
    (6.102 - 4.023j, 6.103 - 4.077j),
    (6.101 - 3.670j, 6.102 - 3.691j),
    (6.097 - 3.237j, 6.099 - 3.241j),
    (7.354 - 6.056j, 7.355 - 6.283j),
    (7.349 - 4.898j, 7.352 - 5.068j),
    (7.275 - 3.231j, 7.314 - 3.431j),
    (12.138 - 13.430j, 12.142 - 14.297j),
    (11.999 - 7.819j, 12.085 - 8.737j),
    (11.576 - 5.036j, 11.905 - 6.063j),
)

#: Half a unit of the last printed place: in both parts of Table I, and in one part of Table II.
_VOLTS, _ROUNDING = math.hypot(0.005, 0.005), 0.0005
#: What counts as reproducing an admittance, in millisiemens. It is more than the rounding: the printed imaginary
#: parts of Y_TEM_inf are all too negative, by one to three units of their last place.
_REPRODUCED = 0.004
#: The printed figures cannot show a small fault in the true values, so the reference confirms those to this much.
_CONFIRMED, _DIGITS = 1e-10, 11


def _shown(z: complex, places: int) -> str:
    return f"{z.real:.{places}f} {'-' if z.imag < 0 else '+'} {abs(z.imag):.{places}f}i"


def _confirmation(what: str, values: Sequence[Any], truths: Sequence[Any]) -> Check:
    worst = max(relative(*pair) for pair in zip(values, truths, strict=True))
    return at_most(f"{what}, true values", worst, _CONFIRMED, "worst relative difference from the reference")


def table_i() -> list[Check]:
    positions = [Fraction(twelfths, 12) for twelfths in POTENTIALS]
    shape = fastpath.gap_potential(*TABLE_I, positions)
    y = fastpath.admittance(*TABLE_I, free_space_impedance=IMPEDANCE).to_complex("physics")
    cable = math.tau / (float(wave_impedance(IMPEDANCE)) * math.log(float(TABLE_I[1])))
    true = shape * 2 / (y + cable)  # Eq. [4], corrected.
    steps = [0j, *fastpath.collocation(*TABLE_I, 6, free_space_impedance=IMPEDANCE).potential]
    checks = []
    for x, printed, value, stepped in zip(positions, POTENTIALS.values(), true, steps, strict=True):
        detail = f"volts off; printed {_shown(printed, 2)}, true {_shown(value, 2)}, N = 6 gives {_shown(stepped, 2)}"
        verdict = known if x else at_most
        checks.append(verdict(f"Table I, f at {float(x):.3f}", abs(printed - value), _VOLTS, detail))
    truths = gap_potentials(Geometry.of(*TABLE_I), positions[1:-1], _DIGITS)
    return [*checks, _confirmation("Table I", shape[1:-1], truths)]


def table_ii(tem: bool) -> list[Check]:
    """The Y_TEM_inf column, or the Y_a_inf column."""
    function, column = ("tem_admittance", "Table II, Y_TEM_inf") if tem else ("admittance", "Table II, Y_a_inf")
    values = [getattr(fastpath, function)(*case, free_space_impedance=IMPEDANCE) for case in TABLE_II]
    checks, misses = [], []
    for (radius, ratio), row, value in zip(TABLE_II, ADMITTANCES, values, strict=True):
        printed, true = row[tem], 1000 * value.to_complex("physics")
        misses.append(printed - true)
        detail = f"mS off; printed {_shown(printed, 3)}, true {_shown(true, 4)}"
        verdict = at_most if tem else known
        checks.append(verdict(f"{column}, a/lambda = {radius}, b/a = {ratio}", abs(misses[-1]), _REPRODUCED, detail))
    if tem:
        worst = max(abs(miss.real) for miss in misses)
        checks.append(at_most(f"{column}, real parts", worst, _ROUNDING, "mS off at worst, against the rounding"))
    truths = [getattr(reference, function)(*case, free_space_impedance=IMPEDANCE, digits=_DIGITS) for case in TABLE_II]
    return [*checks, _confirmation(column, values, truths)]


def jobs(full: bool) -> list[Job]:
    return [table_i, partial(table_ii, True), partial(table_ii, False)]
