"""The two integrals around a ring in the 1968 report's eq. [32]: the exact kernel K_a, and the feed function f(z).

The public `ring_kernel` and `feed_function` give them, and `primitive` and `piecewise_linear` use them to solve that
equation. R is the distance between two points, and <...> an average around the ring.

Near the ring K_a is a power series in kR, whose averages follow by recurrence from two elliptic integrals. Farther off
it is taken by the midpoint rule. f has guard digits across a thin aperture.
"""

import math
from fractions import Fraction
from functools import partial
from itertools import pairwise

from ..numerics.arithmetic import Complex, Real, mp
from ..numerics.endpoints import graded
from ..numerics.linear import from_integers, to_integers
from ..numerics.precision import confirmed, digits_asked, log_inverse, radians
from ..problem import Geometry, Number
from ..problem.antennas import frill_fed
from ..problem.arguments import height_on
from ..problem.pieces import ring_arguments

#: Up to this kz, or the diameter if that is more, the kernel's power series is quicker than quadrature.
_NEAR = 4


def _elliptic(near: Real, far: Real) -> tuple[Real, Real]:
    """The averages of 1/R and of R around a ring, from the least and greatest R.

    They are elliptic integrals, taken by the arithmetic-geometric mean: DLMF 19.8.5 and 19.8.6.
    """
    total = (near**2 + far**2) / 2
    power = 1
    half = (far - near) / 2
    while mp.mag(half) > mp.mag(far) - mp.prec // 2 - 4:
        near, far = mp.sqrt(near * far), far - half
        total -= power * half**2
        power *= 2
        half = (far - near) / 2
    return 1 / (far - half), total / (far - half)


def _kernel_series(a: Real, z: Real, E: float) -> Complex:
    """K_a as the sum of i^n <R^(n-1)> / n!. The averages of the powers of R follow from two of them by recurrence."""
    bits = mp.prec + 16 + int(1.5 * float(z + 2 * a))  # Terms of size exp(R) cancel.
    with mp.workprec(bits):
        least, most = z**2, z**2 + 4 * a**2
        inverse, mean = _elliptic(z, mp.sqrt(most))
        bits -= min(0, mp.mag(most))  # So that the squares keep all their bits.
        total, product = to_integers(mp.mpc(least + most, least * most), bits)
        first, second = to_integers(mp.mpc(inverse, mean / 2), bits)
    terms = [first, 1 << bits, second, total // 12]  # <R^(n-1)> / n! from n = 0, in fixed point.
    negligible = 1 << max(0, bits - int(E / math.log(2)) - 8)
    while abs(terms[-1]) + abs(terms[-2]) > negligible:
        n = len(terms)
        terms.append(((n - 2) ** 2 * total * terms[-2] - product * terms[-4] >> bits) // (n * (n - 1) ** 2 * (n - 2)))
    return from_integers(sum(terms[::4]) - sum(terms[2::4]), sum(terms[1::4]) - sum(terms[3::4]), bits)


def _kernel_average(a: Real, z: Real, E: float) -> Complex:
    """K_a by the midpoint rule around the ring. R has its branch points at asinh(z / 2a) from the real half-angle."""
    count = int(E / 3 / float(mp.asinh(z / (2 * a))) + float(a)) + 2
    R = [mp.hypot(z, 2 * a * mp.sinpi(mp.mpf(j + 0.5) / (2 * count))) for j in range(count)]
    return mp.fsum(mp.expj(r) / r for r in R) / count


def kernel_at(a: Real, z: Real, E: float) -> Complex:
    """K_a(z)/k under the rule E, for a radius `a` and an axial distance `z` > 0 that are both times k."""
    if z < _NEAR or z < 2 * a:
        return _kernel_series(a, z, E)
    return _kernel_average(a, z, E)


def _share(rho: Real, least: Real, most: Real) -> Real:
    """How much of a ring lies within rho of a point whose distances from it run from `least` to `most`."""
    return mp.atan2(mp.sqrt(max(mp.zero, rho**2 - least**2)), mp.sqrt(max(mp.zero, most**2 - rho**2))) * 2 / mp.pi


def feed_at(geometry: Geometry, heights: list[Fraction], E: float) -> list[Complex]:
    """The feed function f(z) under the rule E, at each of `heights`, in wavelengths.

    The integral along z has a closed form, which leaves one over the distance rho across the ring, with
    R^2 = z^2 + rho^2 and every length times k:

        f(z) = -i Int (exp(iR) - exp(iz)) (W_a - W_b) drho/rho

    W_r is the share of the ring of radius r that lies within rho of a point on the ring of radius a.
    """
    a, w = geometry.radius, geometry.gap
    # The integral is cut at each rho where a share starts or ends, since the integrand is singular there.
    ends = [radians(end) for end in sorted({Fraction(0), w, 2 * a, 2 * a + w})]
    spans = [high - low for low, high in pairwise(ends)]
    # Span i has its next singularities at clear[i] below it, and at clear[i + 2] above it.
    clear = [radians(min((z for z in heights if z), default=a)), *spans, ends[-1]]
    # The least and greatest rho to each ring.
    inner_ring = mp.zero, radians(2 * a)
    outer_ring = radians(w), ends[-1]
    squares, weights = [], []
    for i, span in enumerate(spans):
        for x, _, weight in graded(E, clear[i] / span, clear[i + 2] / span, span):
            rho = ends[i] + span * x
            squares.append(rho**2)
            weights.append(2 * span * weight * (_share(rho, *inner_ring) - _share(rho, *outer_ring)) / rho)

    def value(z: Real) -> Complex:
        # exp(i (R - z)) - 1 by half-angles, in which nothing cancels.
        z2 = z**2
        cosines, sines = zip(*(mp.cos_sin(s / (mp.sqrt(z2 + s) + z) / 2) for s in squares), strict=True)
        scaled = [weight * sine for weight, sine in zip(weights, sines, strict=True)]
        return mp.expj(z) * mp.mpc(mp.fdot(scaled, cosines), mp.fdot(scaled, sines))

    return [value(radians(z)) for z in heights]


def feed_guard(geometry: Geometry) -> float:
    """The cancellation in the W_a - W_b of `feed_at`, as a natural logarithm."""
    return log_inverse(geometry.ratio - 1) + math.log(geometry.ratio)


def ring_kernel(radius: Number, distance: Number, *, digits: int = 30) -> Complex:
    """The exact kernel `K_a` of the 1968 report's eq. [32]: the average of exp(ikR)/R between two rings on a tube.

    Args:
        radius: The rings' radius a, in wavelengths.
        distance: The distance between them along the axis, in wavelengths. It must be above 0.
        digits: How many significant digits to confirm, from 5 to 60.

    Returns:
        A complex number per wavelength, in the convention exp(-i w t).

    Raises:
        InputError: An argument is unusable or out of range.
        AccuracyError: A value could not be confirmed.

    Examples:
        >>> import mpmath
        >>> mpmath.nstr(ring_kernel(0.0159, 0.01).real, 15)
        '49.726693761574'
    """
    a, z = ring_arguments(radius, distance)

    def compute(E: float) -> list[Complex]:
        return [kernel_at(radians(a), radians(z), E) * radians(Fraction(1))]  # From per radian to per wavelength.

    (value,), _ = confirmed(compute, digits_asked(digits), "ring_kernel")
    return value


def feed_function(radius: Number, ratio: Number, height: Number, *, digits: int = 30) -> Complex:
    """The function f(z) through which a frill drives the 1968 report's eq. [32].

    It is the integral of `sin k(t - z) (K_a(t) - K_b(t))` over t > z.

    Args:
        radius: The monopole's radius a, in wavelengths.
        ratio: b/a, where b is the frill's outer radius.
        height: The height z above the ground plane, in wavelengths.
        digits: How many significant digits to confirm, from 5 to 60.

    Returns:
        A complex number without a unit, in the convention exp(-i w t).

    Raises:
        InputError: An argument is unusable or out of range.
        AccuracyError: A value could not be confirmed.

    Examples:
        >>> import mpmath
        >>> mpmath.nstr(feed_function(0.0159, 2, 0).real, 14)
        '0.084794834220484'
    """
    antenna = frill_fed(radius, ratio, math.inf, "tube")
    geometry = antenna.geometry
    compute = partial(feed_at, geometry, [height_on(antenna, height)])
    (value,), _ = confirmed(compute, digits_asked(digits), "feed_function", guard=feed_guard(geometry))
    return value
