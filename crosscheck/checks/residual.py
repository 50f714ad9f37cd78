"""How well a current satisfies eq. [32], by direct quadrature in z. The checks in `equation` judge the result.

Nothing here knows of the spectra from which the current comes. The tube is cut at the test points, so that the kernel's
logarithm always lies at the end of a stretch, and one set of samples serves every test point.
"""

import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import pairwise
from typing import Any, NamedTuple, TypeAlias

from reference.numerics.endpoints import graded
from reference.numerics.precision import export, radians, real, working
from reference.problem import FREE_SPACE_IMPEDANCE, Geometry, exact

from ..runtime.wide import number, wide, widened

#: One of a package's functions, at each of many heights or distances in wavelengths.
Sampler: TypeAlias = Callable[[list[Fraction]], Sequence[Any]]


class _Node(NamedTuple):
    """A quadrature node, in wavelengths. Its current is `share` of the way from that at `end` to that at `sample`."""

    height: Fraction
    weight: Any
    end: Fraction
    sample: Fraction
    share: Any


def _stretch(geometry: Geometry, low: Fraction, high: Fraction, E: float) -> list[_Node]:
    """The quadrature nodes between the test points `low` and `high`, for an error of exp(-E).

    Currents very near an end are costly. Within `close` of it they are taken to vary linearly, or as the square
    root at the rim, which changes the integral by less than close^(5/2).
    """
    span = high - low
    a = geometry.radius
    # The integrand varies on the scale of the radius, and at the base on that of the aperture too.
    below = a if low else min(a, geometry.gap)
    with working(int(2 * E) + 32):
        rule = [[export(x) for x in row] for row in graded(E, real(below / span), real(a / span), 2 * radians(span))]
    nodes = []
    for x, rest, weight in rule:
        end, sign, scale = (low, 1, below) if x < rest else (high, -1, a)
        distance = span * exact("node", min(x, rest))
        close = max(distance, min(scale, span) * Fraction(math.exp(-E / 2.5)))
        share = widened(distance / close) ** (0.5 if end == geometry.length else 1)
        nodes.append(_Node(end + sign * distance, widened(span) * weight, end, end + sign * close, share))
    return nodes


def residual(
    geometry: Geometry, points: Sequence[Fraction], E: float, current: Sampler, kernel: Sampler, feed: Sampler
) -> float:
    """The largest difference between the two sides of eq. [32] at the test points, over the largest left side.

    The equation's constant C is chosen so that it holds exactly at the base. The result is inf if any value is not
    finite.

    Args:
        geometry: A finite tube on a frill.
        points: The test points, as heights in wavelengths that rise from the base to the rim.
        E: The quadrature aims at an error of exp(-E).
        current: Gives the current in amperes, for one volt, at each height.
        kernel: Gives K_a, per wavelength, at each distance.
        feed: Gives f(z) at each height.
    """
    nodes = [node for low, high in pairwise(points) for node in _stretch(geometry, low, high, E)]
    heights = sorted({*points[:-1], *(node.sample for node in nodes)})
    I = {points[-1]: wide.zero, **dict(zip(heights, map(number, current(heights)), strict=True))}
    elements = [node.weight * (I[node.end] + node.share * (I[node.sample] - I[node.end])) for node in nodes]
    distances = sorted({abs(z + sign * node.height) for z in points for node in nodes for sign in (1, -1)})
    K = dict(zip(distances, map(number, kernel(distances)), strict=True))

    factor = 4j * wide.pi / widened(FREE_SPACE_IMPEDANCE)
    L = wide.log(widened(geometry.ratio))
    left = [wide.fdot(elements, [K[abs(z - node.height)] + K[z + node.height] for node in nodes]) for z in points]
    # What remains must be a multiple of cos kz.
    remains = [
        side - factor * (wide.sinpi(2 * widened(z)) + number(f) / L)
        for z, side, f in zip(points, left, feed(list(points)), strict=True)
    ]
    misses = [abs(rest - remains[0] * wide.cospi(2 * widened(z))) for z, rest in zip(points, remains, strict=True)]
    return float(max(misses) / max(map(abs, left))) if all(map(wide.isfinite, misses)) else math.inf
