"""The two packages agree on the converged quantities. The report's own forms are compared in `routes`."""

from collections.abc import Sequence
from fractions import Fraction
from functools import partial
from typing import Any, NamedTuple

import fastpath
import reference
from fastpath.numerics.accuracy import tolerance_for
from reference.problem import Admittance, Geometry

from ..runtime.wide import number, relative
from ..tables.report_cases import TABLE_II
from .verdict import Check, Job, at_most

#: Enough to judge 1e-12.
_JUDGING_DIGITS = 14
_QUARTER = "0.25"

#: (a/lambda, b/a, h/lambda, permittivity), each at a limit of the supported range.
CORNERS = (
    ("2", "1.175", "0.035", "1"),  # Thickest, widest gap, shortest.
    ("1e-8", "1.000000001", "10000", "1"),  # Thinnest, thinnest gap, longest.
    ("0.3827401", "1.2", "3.3", "2.1"),  # Beside the tube's lowest interior resonance.
    ("3.5e-6", "10000", "0.004", "100"),  # Widest ratio, densest filling.
    ("2", "1.000000001", "9999.3", "10"),  # Interior modes, over 1e5 radians.
    ("1e-8", "2", "1e-4", "1"),  # G is 5e-12 of B.
)


class Call(NamedTuple):
    """A mirrored function, and how to call it on a geometry."""

    function: str
    #: Attributes of the geometry, then literal arguments, in order. "height" is 0.6 of the length.
    arguments: tuple[Any, ...]
    options: dict[str, Any] = {}  # noqa: RUF012
    filled: bool = False


_FEED, _WHOLE = ("radius", "ratio"), ("radius", "ratio", "length")
INFINITE = {
    "Y_a_inf": Call("admittance", _FEED, filled=True),
    "Y_TEM_inf": Call("tem_admittance", _FEED),
    "modal roots": Call("modal_roots", ("ratio", 400)),
    "modal current": Call("modal_current", (*_FEED, 2, "height")),
    "f(r)": Call("gap_potential", (*_FEED, Fraction(3, 4)), filled=True),
}
FINITE = {
    "Y of the tube": Call("admittance", _WHOLE, filled=True),
    "Y of the rod": Call("admittance", _WHOLE, {"end": "rod"}, filled=True),
    "Y by [35]": Call("admittance", _WHOLE, {"method": "report"}),
    "Y_TEM": Call("tem_admittance", _WHOLE),
    "I_t(z)": Call("current", (*_WHOLE, "height")),
    "far field": Call("far_field", (*_WHOLE, 70), filled=True),
    "directivity": Call("directivity", (*_WHOLE, 70), {"end": "rod"}, filled=True),
    "radiated power": Call("radiated_power", _WHOLE, filled=True),
    "length sweep": Call("length_sweep", (*_FEED, "lengths"), filled=True),
    "frequency sweep": Call("frequency_sweep", (*_WHOLE, [1]), filled=True),
}


def _difference(call: Call, geometry: Geometry, digits: int) -> tuple[float, float]:
    """The relative difference, and for an admittance its ratio to the error that the fast path owns to."""
    length = geometry.finite_length()
    named = {**vars(geometry), "height": length * Fraction(3, 5), "lengths": [length]}
    arguments = [named[x] if isinstance(x, str) else x for x in call.arguments]
    options = {**call.options, **({"permittivity": geometry.permittivity} if call.filled else {})}
    truth = getattr(reference, call.function)(*arguments, **options, digits=digits)
    value = getattr(fastpath, call.function)(*arguments, **options)
    if call.function == "modal_roots":
        return max(map(relative, value.tolist(), truth)), 0.0
    if call.function.endswith("sweep"):
        truth, value = truth[0], Admittance(value.conductance[0], value.susceptance[0], value.error[0], 0)
    if isinstance(value, Admittance):
        return relative(value, truth), float(abs(number(value) - number(truth)) / value.error)
    return relative(value, truth), 0.0


def _compare(label: str, where: str, cases: Sequence[tuple[str, ...]], digits: int) -> list[Check]:
    geometries = [Geometry.of(*case) for case in cases]
    differences = [_difference({**INFINITE, **FINITE}[label], geometry, digits) for geometry in geometries]
    worst, share = map(max, zip(*differences, strict=True))
    detail = f"worst relative difference in {len(cases)}, against {digits} digits"
    checks = [at_most(f"{label}, {where}", worst, max(map(tolerance_for, geometries)), detail)]
    if share:
        checks.append(at_most(f"{label}, {where}, error estimate", share, 1, "true error over .error, at worst"))
    return checks


def jobs(full: bool) -> list[Job]:
    """In full, everything on every geometry. Otherwise the costlier functions take turns on them."""
    table = [(*case, _QUARTER) for case in TABLE_II]
    found: list[Job] = []
    for turn, label in enumerate({**INFINITE, **FINITE}):
        digits = 30 if full or label in ("Y_a_inf", "Y_TEM_inf") else _JUDGING_DIGITS
        rows = table if full or label in INFINITE else [table[turn % len(table)]]
        corners = CORNERS if full else [CORNERS[(turn + 3 * k) % len(CORNERS)] for k in range(1 + (turn < 7))]
        found.append(partial(_compare, label, "Table II", rows, digits))
        found.append(partial(_compare, label, "hard corners", corners, 30 if full else _JUDGING_DIGITS - 2))
    return found
