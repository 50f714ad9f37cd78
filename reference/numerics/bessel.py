"""The modified Bessel functions I and K, of order 0 or 1, which nearly every integrand of the package holds.

Both are summed in one pass, in integer arithmetic: from their power series for a small argument, and from Hankel's
expansion for a large one. mpmath's own functions will not do. `mp.besselk` takes up to 20 ms where this takes 0.2, and
`hankel1` of mpmath 1.3 loses all its digits far from the real axis.
"""

import math

from .arithmetic import Complex, Real, mp
from .linear import from_integers, to_integers


def scaled(order: int, z: Complex) -> tuple[Complex, Complex]:
    """The pair exp(-z) I_order(z) and exp(z) K_order(z), for `order` 0 or 1 and abs(arg z) < pi."""
    if _is_large(z):
        even, odd = _hankel_sums(order, z)
        root = mp.sqrt(2 * mp.pi * z)
        i = even - odd
        if z.real < mp.prec:  # I's second term, smaller by exp(-2z), may still be within the precision.
            i += (1j if (z.imag > 0) == (order == 0) else -1j) * mp.exp(-2 * z) * (even + odd)
        return i / root, mp.pi * (even + odd) / root
    i, k = _power_series(order, z)
    growth = mp.exp(z)
    return i / growth, k * growth


def polar(x: Real) -> tuple[Real, Real]:
    """The phase of the Hankel function H0(x) = M exp(i phi) at x > 0, as the pair (lag, slope).

    The phase is phi = x - pi/4 + lag, and its derivative is slope = 2/(pi x M^2). The lag is small and has no jumps of
    2 pi, so the roots of Bessel functions can be numbered by their phase.
    """
    z = mp.mpc(0, -x)
    # The envelope is H0(x) over its leading term, sqrt(2 / (pi x)) exp(i (x - pi/4)).
    envelope = sum(_hankel_sums(0, z), mp.mpc(0)) if _is_large(z) else scaled(0, z)[1] * mp.sqrt(2 * z / mp.pi)
    return mp.arg(envelope), 1 / (envelope.real**2 + envelope.imag**2)


def _is_large(z: Complex) -> bool:
    """Whether the least term of Hankel's expansion, about exp(-2 abs(z)), is below the precision."""
    return bool(mp.mag(z) > 20 or abs(complex(z)) > 0.35 * mp.prec + 8)


def _hankel_sums(order: int, z: Complex) -> tuple[Complex, Complex]:
    """The sums of a_k / z^k over even and over odd k, DLMF 10.40.2."""
    bits = mp.prec + 16
    yr, yi = to_integers(1 / (8 * z), bits)
    re, im = 1 << bits, 0  # Term k, times 2^bits.
    k = 0
    sums = [[re, im], [0, 0]]  # The real and imaginary parts of the even sum, and of the odd one.
    while abs(re) + abs(im) > 256:
        k += 1
        factor = 4 * order - (2 * k - 1) ** 2
        re, im = ((re * yr - im * yi) * factor >> bits) // k, ((re * yi + im * yr) * factor >> bits) // k
        total = sums[k & 1]
        total[0] += re
        total[1] += im
    (even_re, even_im), (odd_re, odd_im) = sums
    return from_integers(even_re, even_im, bits), from_integers(odd_re, odd_im, bits)


def _power_series(order: int, z: Complex) -> tuple[Complex, Complex]:
    """I and K, unscaled, by DLMF 10.25.2 and 10.31.1.

    Terms of size exp(abs(z)) cancel down to exp(-Re z), so the sums carry that many more bits.
    """
    rough = complex(z)
    bits = mp.prec + 20 + math.ceil((abs(rough) + abs(rough.real)) / math.log(2))
    with mp.workprec(bits):
        qr, qi = to_integers(z * z / 4, bits)
        one = 1 << bits
        re, im = one, 0  # Term k, times 2^bits.
        k = 0
        # (sr, si) is the sum of the terms. K also needs that sum weighted by harmonic numbers, which is taken by
        # parts: from (hr, hi), the weighted sum of the partial sums, and from the last `harmonic` number.
        sr = one
        si = hr = hi = 0
        harmonic = order * one
        while abs(re) + abs(im) > 4:
            k += 1
            divisor, weight = k * (k + order), 2 * k + order
            hr += sr * weight // divisor
            hi += si * weight // divisor
            harmonic += one * weight // divisor
            re, im = (re * qr - im * qi >> bits) // divisor, (re * qi + im * qr >> bits) // divisor
            sr += re
            si += im
        total = from_integers(sr, si, bits)
        logarithm = mp.log(z / 2) + mp.euler - mp.mpf((harmonic, -bits - 1))
        rest = logarithm * total + from_integers(hr, hi, bits + 1)
        i, k_value = (z / 2 * total, 1 / z + z / 2 * rest) if order else (total, -rest)
    return +i, +k_value  # The unary plus rounds to the caller's precision.
