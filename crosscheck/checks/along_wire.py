"""Integrals along the wire, by direct quadrature of the current that a package returns.

The checks use them for the loss in the wire, the radiated field and the mean current on a band. Nothing here knows of
the spectra from which the packages get those quantities, so agreement is evidence.
"""

import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import pairwise
from typing import Any, NamedTuple

from reference.numerics.endpoints import graded
from reference.numerics.gauss import gauss
from reference.numerics.precision import export, radians, real, working
from reference.problem import FREE_SPACE_IMPEDANCE, Antenna, Band, Gap, exact

from ..runtime.wide import number, wide, widened
from .metal import wire_ohms
from .packages import Package, bands_of

#: The rule aims this far below the package's own error, as a natural logarithm.
_SPARE = 5.0
#: The fast path's digits, at its best.
_FAST_PATH_DIGITS = 14


class CurrentNode(NamedTuple):
    """A node of the quadrature rule: its height and weight in wavelengths, and the current there in amperes."""

    height: Any
    weight: Any
    current: Any


def mean_between(function: Callable[[Fraction], Any], low: Fraction, high: Fraction, count: int) -> Any:
    """The mean from `low` to `high` of a smooth function, which returns a package's number, by Gauss's rule."""
    with working(200):
        rule = [(exact("node", export(t)), export(weight)) for t, weight in zip(*gauss(count), strict=True)]
    return wide.fsum(number(function(low + (high - low) * (1 + t) / 2)) * weight for t, weight in rule) / 2


def _edges(antenna: Antenna) -> list[Fraction]:
    """The heights at which the current is not smooth, from the foot to the tip."""
    h = antenna.finite_arm()
    return sorted({Fraction(0) if antenna.grounded else -h, h, *(z for band in bands_of(antenna) for z in band)})


class Current:
    """The current on some stretches of the wire, or on all of it, sampled for integration.

    The current very near an edge is costly to compute, so within a distance `close` of an edge the value at the edge
    stands in for it. The current changes there as x ln x, and its square on a tube's rim as x, so the integral changes
    by close^2. The integral of the current itself changes by close^(3/2) on a rim, and so needs a smaller `close`.

    Args:
        package: The package that computes the current, for one volt. The rule matches its accuracy.
        antenna: A finite antenna, in wavelengths.
        only: The stretches to sample. If there are none, the whole wire is sampled, from edge to edge.
        nearer: Whether to use the smaller `close`, for an integral of the current itself up to a rim.
    """

    def __init__(self, package: Package, antenna: Antenna, only: Sequence[Band] = (), nearer: bool = False) -> None:
        E = (package.digits or _FAST_PATH_DIGITS) * math.log(10) + _SPARE  # The rule aims at an error of exp(-E).
        edges = _edges(antenna)
        finest = min(antenna.radius, *(high - low for low, high in pairwise(edges)))
        if not isinstance(antenna.feed, Gap):
            edges = sorted({*edges, Fraction(0)})
            finest = min(finest, antenna.geometry.gap)
        close = finest * Fraction(math.exp(-E / (1.5 if nearer else 2)))
        # A wire with an impedance carries a slow wave, whose phase turns faster along it.
        slowness = 1 + abs(wire_ohms(antenna)) / float(FREE_SPACE_IMPEDANCE)
        rules: dict[Band, list[tuple[Fraction, Any]]] = {}
        for stretch in only or [Band(*ends) for ends in pairwise(edges)]:
            with working(int(2 * E) + 32):
                near = real(finest / stretch.width)
                rule = graded(E, near, near, 2 * float(slowness) * radians(stretch.width))
            rules[stretch] = []
            for x, rest, weight in ([export(value) for value in row] for row in rule):
                distance = stretch.width * exact("node", min(x, rest))
                if distance <= close:
                    distance = Fraction(0)
                z = stretch.low + distance if x < rest else stretch.high - distance
                rules[stretch].append((z, widened(stretch.width) * weight))
        heights = sorted({z for rule in rules.values() for z, _ in rule} | {b.middle for b in bands_of(antenna)})
        #: The current in amperes by height in wavelengths: at each node, and at the middle of each band.
        self.at = dict(zip(heights, package.currents(antenna, heights), strict=True))
        self._samples = {
            band: [CurrentNode(widened(z), w, self.at[z]) for z, w in rule] for band, rule in rules.items()
        }

    def mean(self, band: Band) -> Any:
        """The mean current in amperes over `band`, which must be one of the stretches that were sampled."""
        return wide.fsum(sample.weight * sample.current for sample in self._samples[band]) / widened(band.width)

    def integral(self, integrand: Callable[[CurrentNode], Any]) -> Any:
        """The integral of `integrand` over all the sampled stretches, with the height in wavelengths."""
        return wide.fsum(sample.weight * integrand(sample) for samples in self._samples.values() for sample in samples)
