"""Gauss-Legendre rules on -1 < t < 1 at the working precision, and their extension to oscillating integrands.

`panels` builds longer rules from them, and `solver.power` integrates the far field with them. The nodes start from
NumPy's in doubles, and are refined in fixed point.
"""

from functools import lru_cache

import numpy as np

from .arithmetic import Complex, Real, mp
from .linear import LongIntegers, from_integers, to_integers


def _legendre(t: LongIntegers, count: int, bits: int) -> list[LongIntegers]:
    """The Legendre polynomials P_0 to P_count at the points t, all as integers scaled by 2^bits."""
    rows = [np.full(len(t), 1 << bits, object), t]
    for n in range(1, count):
        rows.append(((2 * n + 1) * (t * rows[-1] >> bits) - n * rows[-2]) // (n + 1))
    return rows


@lru_cache(maxsize=256)
def _rule(count: int, bits: int) -> tuple[LongIntegers, LongIntegers, list[LongIntegers]]:
    """The nodes, the weights, and P_0 to P_(count-1) at the nodes, as integers scaled by 2^bits.

    The nodes are found by Newton's method, from the rule in doubles.
    """
    one = 1 << bits
    t = np.array([int(x * 2.0**52) << bits >> 52 for x in np.polynomial.legendre.leggauss(count)[0]], object)
    for _ in range((bits // 32).bit_length() + 2):
        rows = _legendre(t, count, bits)
        one_less_square = one - (t * t >> bits)
        slope = count * (rows[-2] - (t * rows[-1] >> bits))  # (1 - t^2) P'
        t = t - rows[-1] * one_less_square // slope
    return t, (one_less_square << 2 * bits + 1) // (slope * slope), rows[:-1]


def _bits() -> int:
    """The bits of the fixed point: above the working precision, and a multiple of 32 so that rules are shared."""
    return (mp.prec // 32 + 2) * 32


def gauss(count: int) -> tuple[list[Real], list[Real]]:
    """The nodes, rising, and the weights of the Gauss-Legendre rule with `count` nodes on -1 < t < 1."""
    bits = _bits()
    t, weight, _ = _rule(count, bits)
    return [mp.mpf((x, -bits)) for x in t], [mp.mpf((x, -bits)) for x in weight]


def filon(count: int, rate: Real) -> list[Complex]:
    """Values to use in place of exp(i rate t) at the nodes of `gauss(count)`, however fast the wave oscillates.

    With them, the rule is exact for the wave times any polynomial of degree below `count`. They are the wave's Legendre
    series, cut off at that degree. `rate` must be above 1.
    """
    bits = _bits()
    with mp.workprec(bits + 2 * count * count.bit_length()):  # The recurrence for j_n is unstable upwards.
        # j[n + 1] is the spherical Bessel function j_n(rate).
        j = [mp.cos(rate) / rate, mp.sin(rate) / rate]
        for n in range(count - 1):
            j.append((2 * n + 1) / rate * j[-1] - j[-2])
        series = np.array([to_integers((2 * n + 1) * mp.j**n * j[n + 1], bits) for n in range(count)], object)
    _, _, polynomials = _rule(count, bits)
    sums = np.array(polynomials, object).T @ series
    return [from_integers(re, im, 2 * bits) for re, im in sums]
