"""Gauss-Legendre rules on -1 < t < 1, and their extension to oscillating integrands."""

from functools import lru_cache
from typing import Any

import numpy as np

from .arithmetic import Complex, Real, mp
from .linear import from_integers, to_integers


def _legendre(t: Any, count: int, bits: int) -> list[Any]:
    """P_0 to P_count at the points t, all as integers scaled by 2^bits."""
    rows = [np.full(len(t), 1 << bits, object), t]
    for n in range(1, count):
        rows.append(((2 * n + 1) * (t * rows[-1] >> bits) - n * rows[-2]) // (n + 1))
    return rows


@lru_cache(maxsize=16)
def _rule(count: int, bits: int) -> tuple[Any, Any, list[Any]]:
    """Nodes, weights and the polynomials at the nodes, by Newton's method from the rule in doubles."""
    one = 1 << bits
    t = np.array([int(x * 2.0**52) << bits >> 52 for x in np.polynomial.legendre.leggauss(count)[0]], object)
    for _ in range((bits // 32).bit_length() + 2):
        rows = _legendre(t, count, bits)
        flat = one - (t * t >> bits)
        slope = count * (rows[-2] - (t * rows[-1] >> bits))  # (1 - t^2) P'
        t = t - rows[-1] * flat // slope
    return t, (flat << 2 * bits + 1) // (slope * slope), rows[:-1]


def _bits() -> int:
    return (mp.prec // 32 + 2) * 32


def gauss(count: int) -> tuple[list[Real], list[Real]]:
    """The nodes and weights of the rule with `count` nodes."""
    bits = _bits()
    t, weight, _ = _rule(count, bits)
    return [mp.mpf((x, -bits)) for x in t], [mp.mpf((x, -bits)) for x in weight]


def filon(count: int, rate: Real) -> list[Complex]:
    """What stands for exp(i rate t) at those nodes, so that its product with a polynomial is exact.

    It is the wave's Legendre series, cut off. `rate` must be above 1.
    """
    bits = _bits()
    with mp.workprec(bits + 2 * count * count.bit_length()):  # The recurrence for j_n is unstable upwards.
        j = [mp.cos(rate) / rate, mp.sin(rate) / rate]
        for n in range(count - 1):
            j.append((2 * n + 1) / rate * j[-1] - j[-2])
        series = np.array([to_integers((2 * n + 1) * mp.j**n * j[n + 1], bits) for n in range(count)], object)
    sums = np.array(_rule(count, bits)[2], object).T @ series
    return [from_integers(re, im, 2 * bits) for re, im in sums]
