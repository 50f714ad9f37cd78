"""Integrals along the wire, by quadrature of a package's current. Nothing here knows of the spectra behind it."""

import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import pairwise
from typing import Any, NamedTuple

from reference.numerics.endpoints import graded
from reference.numerics.precision import export, radians, real, working
from reference.problem import FREE_SPACE_IMPEDANCE, Antenna, Band, Gap, exact

from ..runtime.wide import wide, widened
from .metal import wire_ohms
from .packages import Package, bands_of

#: The rule aims this far below the package's own error, as a natural logarithm.
_SPARE = 5.0
#: The fast path's digits, at its best.
_DOUBLE = 14


class CurrentNode(NamedTuple):
    """A node of the rule, in wavelengths, with the current there."""

    height: Any
    weight: Any
    current: Any


def _edges(antenna: Antenna) -> list[Fraction]:
    """The heights at which the current is not smooth, from the foot to the tip."""
    h = antenna.finite_arm()
    return sorted({Fraction(0) if antenna.grounded else -h, h, *(z for band in bands_of(antenna) for z in band)})


class Current:
    """The current on some stretches of the wire, or on all of it, sampled for integration.

    A current very near an edge is costly. Within `close` of it, that at the edge stands in. The current changes there
    as x ln x, and its square on a tube's rim as x, so the integral changes by close^2. That of the current itself on a
    rim changes by close^(3/2), and is taken `nearer`.
    """

    def __init__(self, package: Package, antenna: Antenna, only: Sequence[Band] = (), nearer: bool = False) -> None:
        E, edges = (package.digits or _DOUBLE) * math.log(10) + _SPARE, _edges(antenna)
        finest = min(antenna.radius, *(high - low for low, high in pairwise(edges)))
        if not isinstance(antenna.feed, Gap):
            edges, finest = sorted({*edges, Fraction(0)}), min(finest, antenna.geometry.gap)
        close = finest * Fraction(math.exp(-E / (1.5 if nearer else 2)))
        slowness = 1 + abs(wire_ohms(antenna)) / float(FREE_SPACE_IMPEDANCE)
        rules: dict[Band, list[tuple[Fraction, Any]]] = {}
        for stretch in only or [Band(*ends) for ends in pairwise(edges)]:
            with working(int(2 * E) + 32):
                near = real(finest / stretch.width)
                rule = graded(E, near, near, 2 * float(slowness) * radians(stretch.width))
            rules[stretch] = []
            for x, rest, weight in ([export(value) for value in row] for row in rule):
                distance = stretch.width * exact("node", min(x, rest))
                distance *= distance > close
                z = stretch.low + distance if x < rest else stretch.high - distance
                rules[stretch].append((z, widened(stretch.width) * weight))
        heights = sorted({z for rule in rules.values() for z, _ in rule} | {b.middle for b in bands_of(antenna)})
        #: The current at each node, and at the middle of each band.
        self.at = dict(zip(heights, package.currents(antenna, heights), strict=True))
        self._samples = {
            band: [CurrentNode(widened(z), w, self.at[z]) for z, w in rule] for band, rule in rules.items()
        }

    def mean(self, band: Band) -> Any:
        return wide.fsum(sample.weight * sample.current for sample in self._samples[band]) / widened(band.width)

    def integral(self, integrand: Callable[[CurrentNode], Any]) -> Any:
        """Over all that was sampled."""
        return wide.fsum(sample.weight * integrand(sample) for samples in self._samples.values() for sample in samples)
