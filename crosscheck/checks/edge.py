"""Checks of f(r), the potential across the aperture, near the edge r = b of the ground plane.

The 1968 report calls f smooth. It is continuous, but in air f(b) - f(r) behaves as (b - r)^(2/3), so f is smooth in
(b - r)^(1/3) and not in r. The solvers are never told the exponent, so measuring it is a real test.
"""

from collections.abc import Callable
from fractions import Fraction
from functools import partial
from typing import Any

import numpy as np
from numpy.polynomial import chebyshev

import fastpath
from reference import potential
from reference.problem import Geometry
from reference.problem.exact import shown

from ..runtime.wide import number, wide, widened
from ..tables.report_cases import TABLE_I, TABLE_II
from .verdict import Check, Job, at_least, at_most

#: The terms of the Chebyshev series in (b - r)^(1/3).
_TERMS = 40
#: Its decay is read from the largest coefficient in each run of this many.
_STRIDE = 8


def _exponent(geometry: Geometry) -> list[Check]:
    """Measure the exponent of f(b) - f(r) at the edge, and compare it with that of a right-angled metal wedge.

    Prony's method fits f(b) - f(r) with four powers of b - r, all unknown. The least is the exponent.
    """
    positions = [1 - Fraction(1, 10**k) for k in range(4, 12)]
    falls = [1 - number(f) for f in potential.gap_potentials(geometry, positions, 20)]
    outer, inner = (wide.matrix([falls[i + shift : i + shift + 4] for i in range(4)]) for shift in (0, 1))
    measured = -wide.log10(max(map(abs, wide.eig(outer**-1 * inner, right=False))))
    predicted = 2 / wide.pi * wide.acos(1 / wide.sqrt(2 * (1 + widened(geometry.permittivity))))
    detail = f"measured {wide.nstr(measured, 12)}, so E_r goes as (b - r)^{wide.nstr(measured - 1, 6)}"
    return [
        at_most(
            f"edge exponent, permittivity {shown(geometry.permittivity)}", abs(measured / predicted - 1), 1e-10, detail
        )
    ]


def _continuity() -> list[Check]:
    """Check that f leaves 0 at r = a with a finite slope, reaches f(b), and has no jump between."""
    near = [Fraction(1, 10**7), Fraction(1, 10**12), 1 - Fraction(1, 10**18)]
    values = np.array([fastpath.gap_potential(*case, near) for case in TABLE_II])
    jumps = [np.abs(np.diff(fastpath.gap_potential(*TABLE_I, np.linspace(0, 1, n + 1)))).max() for n in (32, 256)]
    return [
        at_most("f(a) = 0", np.abs(values[:, 1]).max(), 1e-11, "f/f(b) at 1e-12 of the gap from a, worst of Table II"),
        at_most(
            "f leaves a with a finite slope",
            np.abs(values[:, 1] * 1e5 / values[:, 0] - 1).max(),
            1e-6,
            "change in f/(r - a) between 1e-7 and 1e-12 of the gap",
        ),
        at_most("f is continuous at b", np.abs(1 - values[:, 2]).max(), 1e-11, "1 - f/f(b) at 1e-18 of the gap from b"),
        at_most("f has no jump", jumps[1] / jumps[0], 0.3, "largest step on a grid 8 times finer; 8^(-2/3) is 0.25"),
    ]


def _chebyshev_sizes(position: Callable[[Any], Any], terms: int) -> Any:
    """The moduli of the Chebyshev coefficients of f/f(b), in a variable t that runs from 0 at b to 1 at a.

    `position` turns t into (r - a)/(b - a). The feed is that of Table I.
    """

    def f(x: Any) -> Any:
        return fastpath.gap_potential(*TABLE_I, [position(Fraction(t)) for t in (1 + x) / 2])

    return np.abs(chebyshev.chebinterpolate(f, terms - 1))


def _smoothness() -> list[Check]:
    """Check that Chebyshev coefficients fall geometrically in (b - r)^(1/3), but only as n^(-7/3) in r."""
    in_root = _chebyshev_sizes(lambda t: 1 - t**3, _TERMS).reshape(-1, _STRIDE).max(axis=1)
    rate = float((in_root[1:-1] / in_root[:-2]).max() ** (1 / _STRIDE))
    in_r = _chebyshev_sizes(lambda t: 1 - t, 512)
    power = float(np.log2(in_r[32] / in_r[64]))
    return [
        at_most("f is smooth in (b - r)^(1/3)", rate, 0.5, "slowest ratio of successive Chebyshev coefficients"),
        at_most("... to the last digit", in_root[-1], 1e-13, f"largest coefficient from number {_TERMS - _STRIDE} on"),
        at_least("f is not smooth in r", in_r[64], 1e-6, "Chebyshev coefficient 64"),
        at_most("... as the edge predicts", abs(power - 7 / 3), 0.02, f"they fall as n^-{power:.3f}, against 7/3"),
    ]


def jobs(full: bool) -> list[Job]:
    """The exponent is measured in air and in PTFE; with `full`, also on other feeds and in denser fillings."""
    cases = [(TABLE_I, "1"), (TABLE_I, "2.1")]
    if full:
        cases += [(TABLE_II[0], "10"), (TABLE_II[6], "100"), (TABLE_II[8], "1")]
    return [
        _continuity,
        *(partial(_exponent, Geometry.of(*feed, permittivity=eps)) for feed, eps in cases),
        _smoothness,
    ]
