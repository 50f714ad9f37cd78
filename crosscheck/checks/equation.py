"""Checks against eq. [32], the 1968 report's integral equation for the current on a tube that a frill feeds.

The converged current of each package is put into the equation by `residual`, and must satisfy it. The equation's
piecewise-linear solution must tend to that current. The two packages must also agree on the equation's parts: the
kernel K_a, the feed's term f(z), and the piecewise-linear solution.
"""

import math
from collections.abc import Sequence
from fractions import Fraction
from functools import partial

import fastpath
from fastpath.numerics.accuracy import EVERYDAY, tolerance_for
from fastpath.report import piecewise_linear as fast_pieces
from fastpath.report import ring as fast_ring
from reference.models import Models
from reference.problem import FREE_SPACE_IMPEDANCE, Geometry
from reference.problem.antennas import frill_fed
from reference.problem.exact import shown
from reference.report import piecewise_linear as pieces
from reference.report import ring

from ..runtime.wide import number, relative
from ..tables.report_cases import TABLE_I, TABLE_II
from .residual import residual
from .verdict import Check, Job, at_most

QUARTER_WAVE = Geometry.of(*TABLE_I, "0.25")
#: Two modes propagate inside this tube.
THICK = Geometry.of("0.9", "1.25", "0.6")
THIN = Geometry.of("1e-5", "10", "0.45")
CORNERS = (
    Geometry.of("1e-8", "1.000000001", "1e-4"),  # Thinnest, narrowest aperture, shortest.
    Geometry.of("2", "1.175", "9999.3"),  # Thickest, widest aperture, longest.
    Geometry.of("3.5e-5", "10000", "0.035"),  # Widest ratio.
    Geometry.of("2", "1.000000001", "0.02"),  # A narrow hoop.
    Geometry.of("0.3827401", "1.2", "3.3"),  # Beside the tube's lowest interior resonance.
)

#: Where the equation is tested, as shares of the length: few where each stretch costs seconds.
_FEW = tuple(map(Fraction, ("0", "0.3", "0.7", "1")))
_MANY = tuple(map(Fraction, ("0", "0.02", "0.15", "0.3", "0.5", "0.7", "0.9", "0.99", "1")))
#: The digits that are enough to judge the fast path's 1e-12.
_JUDGING_DIGITS = 14
#: The quadrature aims this far below the limit: on a thick tube it misses its aim by a factor of 20.
_SPARE_DIGITS = 2
#: From 128 to 256 pieces, a term in ln(N)/N^3 still moves the order by a few hundredths.
_ORDER_MARGIN = 0.05


def _sizes(case: Geometry) -> tuple[Fraction, Fraction, Fraction]:
    """a, b/a and h, which are the first arguments of the functions of eq. [32]."""
    return case.radius, case.ratio, case.finite_length()


def _named(case: Geometry) -> str:
    return "a = {}, b/a = {}, h = {}".format(*map(shown, _sizes(case)))


def _residual_check(name: str, case: Geometry, miss: float, limit: float, points: Sequence[Fraction]) -> list[Check]:
    detail = f"largest relative miss at {len(points) - 1} heights up to the rim, with C from the base"
    return [at_most(f"{name} satisfies [32], {_named(case)}", miss, limit, detail)]


def reference_satisfies(case: Geometry, digits: int = 25) -> list[Check]:
    """Check that the current of `reference` satisfies eq. [32] to `digits`, with that package's K_a and f(z)."""
    model = Models(FREE_SPACE_IMPEDANCE)(frill_fed(*_sizes(case), "tube"))
    floor = abs(fastpath.current(*_sizes(case), 0))
    miss = residual(
        case,
        [case.finite_length() * share for share in _FEW],
        (digits + _SPARE_DIGITS) * math.log(10),
        lambda heights: model.confirmed_currents(heights, digits, floor),
        lambda distances: [ring.ring_kernel(case.radius, z, digits=digits) for z in distances],
        lambda heights: [ring.feed_function(case.radius, case.ratio, z, digits=digits) for z in heights],
    )
    return _residual_check("the reference's current", case, miss, 10.0**-digits, _FEW)


def fastpath_satisfies(case: Geometry) -> list[Check]:
    """Check that the fast path's current satisfies eq. [32], with the fast path's K_a and f(z)."""
    miss = residual(
        case,
        [case.finite_length() * share for share in _MANY],
        _JUDGING_DIGITS * math.log(10),
        partial(fastpath.current, *_sizes(case)),
        partial(fast_ring.ring_kernel, case.radius),
        partial(fast_ring.feed_function, case.radius, case.ratio),
    )
    return _residual_check("the fast path's current", case, miss, 10 * EVERYDAY, _MANY)


def converges(case: Geometry) -> list[Check]:
    """Check that the piecewise-linear Y converges at order 2, and extrapolates to Y_TEM, from 128 and 256 pieces."""
    truth = fastpath.tem_admittance(*_sizes(case))
    coarse, fine = (number(fast_pieces.piecewise_linear(*_sizes(case), count).admittance) for count in (128, 256))
    error = relative(fine, truth)
    order = math.log2(relative(coarse, truth) / error)
    name = f"piecewise-linear Y, {_named(case)}"
    return [
        at_most(f"{name}, order", abs(order - 2), _ORDER_MARGIN, f"distance from 2 of the order {order:.3f}"),
        at_most(
            f"{name}, limit",
            relative((4 * fine - coarse) / 3, truth) / error,
            _ORDER_MARGIN,
            f"share of the error with 256 pieces, {error:.1e}, that extrapolation leaves",
        ),
    ]


def integrals_agree(where: str, cases: Sequence[Geometry], digits: int) -> list[Check]:
    """Compare the packages on K_a and f(z), at z = b - a and at z = h. `where` names the `cases` in the line."""
    kernel, feed = [], []
    for case in cases:
        for z in (case.gap, case.finite_length()):
            kernel.append(
                relative(fast_ring.ring_kernel(case.radius, z), ring.ring_kernel(case.radius, z, digits=digits))
            )
            truth = ring.feed_function(case.radius, case.ratio, z, digits=digits)
            feed.append(relative(fast_ring.feed_function(case.radius, case.ratio, z), truth))
    detail = f"the packages' worst relative difference in {len(kernel)}, against {digits} digits"
    return [
        at_most(f"{name}, {where}", max(found), EVERYDAY, detail) for name, found in (("K_a", kernel), ("f(z)", feed))
    ]


def solutions_agree(where: str, cases: Sequence[Geometry], count: int, digits: int) -> list[Check]:
    """Compare the packages on Y and the current at every node, with `count` linear pieces."""
    differences = []
    for case in cases:
        truth = pieces.piecewise_linear(*_sizes(case), count, digits=digits)
        value = fast_pieces.piecewise_linear(*_sizes(case), count)
        differences.append(relative(value.admittance, truth.admittance))
        differences += map(partial(relative, scale=abs(value.current).max()), value.current, truth.current)
    detail = f"the packages' worst relative difference in Y and the current, in {len(cases)}, against {digits} digits"
    limit = max(tolerance_for(case) for case in cases)
    return [at_most(f"piecewise-linear solution, {count} pieces, {where}", max(differences), limit, detail)]


def jobs(full: bool) -> list[Job]:
    """With `full`, `reference` also takes a thick tube and a thin wire, and the packages are compared at 30 digits."""
    cases = (QUARTER_WAVE, THICK, THIN)
    digits = 30 if full else _JUDGING_DIGITS
    count = 24 if full else 6
    found: list[Job] = [partial(reference_satisfies, case) for case in (cases if full else cases[:1])]
    found += [partial(fastpath_satisfies, case) for case in cases]
    found += [partial(converges, case) for case in (cases[:2] if full else cases[:1])]
    for where, rows in (("Table II", [Geometry.of(*row, "0.25") for row in TABLE_II]), ("hard corners", CORNERS)):
        found += [partial(integrals_agree, where, rows, digits), partial(solutions_agree, where, rows, count, digits)]
    return found
