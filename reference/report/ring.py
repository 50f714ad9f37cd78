"""The two integrals around a ring in eq. [32]: the exact kernel K_a, and the feed function f(z).

Near the ring K_a is a power series in kR, whose averages follow by recurrence from two elliptic integrals. Farther off
it is taken by the midpoint rule. f has guard digits across a thin gap.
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
    """The averages of 1/R and of R around a ring, from the least and greatest R. DLMF 19.8.5 and 19.8.6."""
    total, power = (near**2 + far**2) / 2, 1
    while mp.mag(half := (far - near) / 2) > mp.mag(far) - mp.prec // 2 - 4:
        near, far = mp.sqrt(near * far), far - half
        total -= power * half**2
        power *= 2
    return 1 / (far - half), total / (far - half)


def _kernel_series(a: Real, z: Real, E: float) -> Complex:
    """The sum of i^n <R^(n-1)> / n!. The averages of the powers of R follow from two of them by recurrence."""
    bits = mp.prec + 16 + int(1.5 * float(z + 2 * a))  # Terms of size exp(R) cancel.
    with mp.workprec(bits):
        least, most = z**2, z**2 + 4 * a**2
        inverse, mean = _elliptic(z, mp.sqrt(most))
        bits -= min(0, mp.mag(most))  # So that the squares keep all their bits.
        total, product = to_integers(mp.mpc(least + most, least * most), bits)
        first, second = to_integers(mp.mpc(inverse, mean / 2), bits)
    terms, negligible = [first, 1 << bits, second, total // 12], 1 << max(0, bits - int(E / math.log(2)) - 8)
    while abs(terms[-1]) + abs(terms[-2]) > negligible:
        n = len(terms)
        terms.append(((n - 2) ** 2 * total * terms[-2] - product * terms[-4] >> bits) // (n * (n - 1) ** 2 * (n - 2)))
    return from_integers(sum(terms[::4]) - sum(terms[2::4]), sum(terms[1::4]) - sum(terms[3::4]), bits)


def _kernel_average(a: Real, z: Real, E: float) -> Complex:
    """The midpoint rule around the ring. R has its branch points at asinh(z / 2a) from the real half-angle."""
    count = int(E / 3 / float(mp.asinh(z / (2 * a))) + float(a)) + 2
    R = [mp.hypot(z, 2 * a * mp.sinpi(mp.mpf(j + 0.5) / (2 * count))) for j in range(count)]
    return mp.fsum(mp.expj(r) / r for r in R) / count


def kernel_at(a: Real, z: Real, E: float) -> Complex:
    """K_a(z) for z > 0, with every length multiplied by k."""
    return (_kernel_series if z < _NEAR or z < 2 * a else _kernel_average)(a, z, E)


def _share(rho: Real, least: Real, most: Real) -> Real:
    """How much of a ring lies within rho of a point whose distances from it run from `least` to `most`."""
    return mp.atan2(mp.sqrt(max(mp.zero, rho**2 - least**2)), mp.sqrt(max(mp.zero, most**2 - rho**2))) * 2 / mp.pi


def feed_at(geometry: Geometry, heights: list[Fraction], E: float) -> list[Complex]:
    """f(z) = -i Int (exp(iR) - exp(iz)) (W_a - W_b) drho/rho, where R^2 = z^2 + rho^2.

    W_r is the share of the ring of radius r that lies within rho of a point on the ring of radius a. The
    integral along z has been done in closed form.
    """
    a, w = geometry.radius, geometry.gap
    ends = [radians(end) for end in sorted({Fraction(0), w, 2 * a, 2 * a + w})]
    spans = [high - low for low, high in pairwise(ends)]
    clear = [radians(min((z for z in heights if z), default=a)), *spans, ends[-1]]
    rings = (mp.zero, radians(2 * a)), (radians(w), ends[-1])
    squares, weights = [], []
    for i, span in enumerate(spans):
        for x, _, weight in graded(E, clear[i] / span, clear[i + 2] / span, span):
            rho = ends[i] + span * x
            squares.append(rho**2)
            weights.append(2 * span * weight * (_share(rho, *rings[0]) - _share(rho, *rings[1])) / rho)

    def value(z: Real) -> Complex:
        # exp(i (R - z)) - 1 by half-angles, in which nothing cancels.
        z2 = z**2
        cosines, sines = zip(*(mp.cos_sin(s / (mp.sqrt(z2 + s) + z) / 2) for s in squares), strict=True)
        scaled = [weight * sine for weight, sine in zip(weights, sines, strict=True)]
        return mp.expj(z) * mp.mpc(mp.fdot(scaled, cosines), mp.fdot(scaled, sines))

    return [value(radians(z)) for z in heights]


def feed_guard(geometry: Geometry) -> float:
    """The cancellation in W_a - W_b, as a natural logarithm."""
    return log_inverse(geometry.ratio - 1) + math.log(geometry.ratio)


def ring_kernel(radius: Number, distance: Number, *, digits: int = 30) -> Complex:
    """K_a of eq. [32], per wavelength: the average of exp(ikR)/R between two rings `distance` wavelengths apart.

    Args:
        radius: a, in wavelengths.
        distance: Along the axis, in wavelengths.
        digits: The significant digits to confirm; 5 to 60.

    Returns:
        A number per wavelength, in the convention exp(-i w t).

    Raises:
        InputError: An argument is unusable or out of range.
        AccuracyError: A value could not be confirmed.

    >>> import mpmath
    >>> mpmath.nstr(ring_kernel(0.0159, 0.01).real, 15)
    '49.726693761574'
    """
    a, z = ring_arguments(radius, distance)
    return confirmed(
        lambda E: [kernel_at(radians(a), radians(z), E) * radians(Fraction(1))], digits_asked(digits), "ring_kernel"
    )[0][0]


def feed_function(radius: Number, ratio: Number, height: Number, *, digits: int = 30) -> Complex:
    """f(z) of eq. [32], a pure number: the integral of sin k(t - z) (K_a(t) - K_b(t)) over t > z = `height`.

    Args:
        radius: a, in wavelengths.
        ratio: b/a.
        height: z, in wavelengths.
        digits: The significant digits to confirm; 5 to 60.

    Returns:
        A pure number, in the convention exp(-i w t).

    Raises:
        InputError: An argument is unusable or out of range.
        AccuracyError: A value could not be confirmed.

    >>> import mpmath
    >>> mpmath.nstr(feed_function(0.0159, 2, 0).real, 14)
    '0.084794834220484'
    """
    antenna = frill_fed(radius, ratio, math.inf, "tube")
    geometry = antenna.geometry
    compute = partial(feed_at, geometry, [height_on(antenna, height)])
    return confirmed(compute, digits_asked(digits), "feed_function", guard=feed_guard(geometry))[0][0]
