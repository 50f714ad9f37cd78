"""The two integrals around a ring in the 1968 report's eq. [32]: the exact kernel K_a, and the feed function f(z).

The public `ring_kernel` and `feed_function` give them, and `piecewise_linear` uses the rule `chords`. K_a is taken by a
trapezoid rule around the ring, graded towards the nearest point. The integral along z in f has a closed form, which
leaves one over the distance rho across the ring, with R^2 = z^2 + rho^2:

    f(z) = -i Int_0^(a+b) (exp(ikR) - exp(ikz)) (W_a - W_b) drho / rho

W_r is the share of the ring of radius r that lies within rho of a point on the ring of radius a. W_a - W_b is never
negative, and is written so that it does not cancel in a thin aperture.
"""

import math
from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import partial
from itertools import pairwise
from typing import Any

import numpy as np
from scipy import special

from reference.problem import Geometry, Number
from reference.problem.antennas import frill_fed
from reference.problem.arguments import height_on
from reference.problem.pieces import ring_arguments

from ..numerics.accuracy import EVERYDAY, confirmed
from ..numerics.arrays import Array, Broadcast, Numbers, grouped
from ..numerics.endpoints import graded
from ..numerics.settings import own_settings

#: Distances are taken this many at a time, in order of size, which bounds the memory.
_BLOCK = 256
#: The E of a coarse rule that gives the size of f(z), to which its error is compared.
_ROUGH_EXPONENT = 8.0


def turns(z: Fraction) -> float:
    """kz for z in wavelengths, less whole turns, which are dropped exactly."""
    return math.tau * float(z - round(z))


def _kernel(a: float, z: Array, E: float) -> Array:
    """exp(-iz) K_a(z) under one rule, with a and z in radians."""
    x, _, weight = graded(E, z.min() / (math.pi * a), 1, math.pi * a)
    chord = 2 * a * np.sin(math.pi / 2 * x)
    R = np.hypot(z[:, None], chord)
    return np.exp(1j * chord**2 / (R + z[:, None])) / R @ weight


def _kernel_and_scale(radius: Fraction, z: Array) -> tuple[Callable[[float], Array], Array]:
    """`_kernel` as a function of E, and the scale for its error.

    The scale is the static kernel, the average of 1/R, because on a thick tube K_a itself has zeros.
    """
    a = math.tau * float(radius)
    farthest = np.hypot(z, 2 * a)
    return partial(_kernel, a, z), 2 / math.pi * special.ellipkm1((z / farthest) ** 2) / farthest


def chords(radius: Fraction, ratio: Fraction, nearest: float, E: float) -> tuple[Array, Array]:
    """The rule for the integral in f(z): nodes rho in radians, and weights (W_a - W_b) drho/rho.

    Args:
        radius: a, in wavelengths.
        ratio: b/a.
        nearest: The least height above 0 at which f is wanted, in radians.
        E: The rule aims at an error of exp(-E).
    """
    a = math.tau * float(radius)
    b = float(ratio)
    w = ratio - 1
    ends = sorted({Fraction(0), w, Fraction(2), w + 2})  # In units of a, like all the lengths below.
    spans = [float(high - low) for low, high in pairwise(ends)]
    nodes, weights = [], []
    # W_a or W_b has a kink at each of `ends`. Beyond a stretch, the next one is a neighbouring stretch away.
    room_below, room_above = [nearest / a, *spans], [*spans[1:], 1]
    for (low, high), span, *clear in zip(pairwise(ends), spans, room_below, room_above, strict=False):
        below, above = (max(distance / span, math.exp(-E)) for distance in clear)
        x, rest, weight = graded(E, below, above, a * span)
        rho = float(low) + span * x
        # The sine and cosine of pi W/2: times 2 for the ring a, and times 2 sqrt(b) for the ring b.
        sin_a = rho
        cos_a = np.sqrt((float(2 - high) + span * rest) * (2 + rho)) if high <= 2 else 0
        sin_b = np.sqrt((float(low - w) + span * x) * (rho + float(w))) if low >= w else 0
        cos_b = np.sqrt((float(w + 2 - high) + span * rest) * (b + 1 + rho))
        sine = sin_a * cos_b - cos_a * sin_b
        if low >= w and high <= 2:  # Across a thin aperture that difference cancels.
            sine = 4 * float(w) * (float(w) + rho**2) / (sin_a * cos_b + cos_a * sin_b)
        nodes.append(a * rho)
        weights.append(2 / math.pi * np.arctan2(sine, cos_a * cos_b + sin_a * sin_b) * span * weight / rho)
    return np.concatenate(nodes), np.concatenate(weights)


def _feed(geometry: Geometry, z: Array, E: float) -> Array:
    """exp(-iz) f(z) = -i Int (exp(i (R - z)) - 1) (W_a - W_b) drho/rho, in which nothing cancels."""
    rho, weight = chords(geometry.radius, geometry.ratio, z[z > 0].min(initial=math.inf), E)
    return -1j * np.expm1(1j * rho**2 / (np.hypot(z[:, None], rho) + z[:, None])) @ weight


def _feed_and_scale(geometry: Geometry, z: Array) -> tuple[Callable[[float], Array], Array]:
    """`_feed` as a function of E, and its rough magnitude as the scale for its error."""
    return partial(_feed, geometry, z), np.abs(_feed(geometry, z, _ROUGH_EXPONENT))


def _blocks(rows: list[tuple[Any, Fraction]]) -> Iterator[list[int]]:
    """The indices of the (ring, z) rows, in blocks that share a ring and have neighbouring z."""
    for group in grouped([ring for ring, _ in rows]):
        group.sort(key=lambda i: float(rows[i][1]))
        yield from (group[i : i + _BLOCK] for i in range(0, len(group), _BLOCK))


def _along_axis(rows: list[tuple[Any, Fraction]], envelope: Callable[[Any, Array], Any], what: str) -> Array:
    """K_a or f for each row (ring, z), with z in wavelengths. Each value is confirmed against its own scale.

    `envelope` is `_kernel_and_scale` or `_feed_and_scale`. It leaves out the factor exp(ikz), which is applied here.
    """

    def block_values(block: list[int]) -> Array:
        compute, scale = envelope(rows[block[0]][0], math.tau * np.array([float(rows[i][1]) for i in block]))
        return scale * confirmed(lambda E: compute(E) / scale, EVERYDAY, what, scale=1)[0]

    values = np.exp(1j * np.array([turns(z) for _, z in rows]))
    for block in _blocks(rows):
        values[block] *= block_values(block)
    return values


@own_settings
def ring_kernel(radius: Numbers, distance: Numbers) -> Any:
    """The exact kernel `K_a` of the 1968 report's eq. [32]: the average of exp(ikR)/R between two rings on a tube.

    Args:
        radius: The rings' radius a, in wavelengths.
        distance: The distance between them along the axis, in wavelengths. It must be above 0.

    Returns:
        A complex number per wavelength, in the convention exp(-i w t), or an array of them.

    Raises:
        InputError: An argument is unusable or out of range.
        AccuracyError: A value could not be confirmed.

    Examples:
        >>> round(ring_kernel(0.0159, 0.01).real, 9)
        49.726693762
    """
    call = Broadcast(radius=radius, distance=distance)
    return call.pack(math.tau * _along_axis(call.checked(ring_arguments), _kernel_and_scale, "ring_kernel"))


@own_settings
def feed_function(radius: Numbers, ratio: Numbers, height: Numbers) -> Any:
    """The function f(z) through which a frill drives the 1968 report's eq. [32].

    It is the integral of `sin k(t - z) (K_a(t) - K_b(t))` over t > z.

    Args:
        radius: The monopole's radius a, in wavelengths.
        ratio: b/a, where b is the frill's outer radius.
        height: The height z above the ground plane, in wavelengths.

    Returns:
        A complex number without a unit, in the convention exp(-i w t), or an array of them.

    Raises:
        InputError: An argument is unusable or out of range.
        AccuracyError: A value could not be confirmed.

    Examples:
        >>> round(feed_function(0.0159, 2, 0).real, 10)
        0.0847948342
    """

    def check(radius: Number, ratio: Number, height: Number) -> tuple[Geometry, Fraction]:
        antenna = frill_fed(radius, ratio, math.inf, "tube")
        return antenna.geometry, height_on(antenna, height)

    call = Broadcast(radius=radius, ratio=ratio, height=height)
    return call.pack(_along_axis(call.checked(check), _feed_and_scale, "feed_function"))
