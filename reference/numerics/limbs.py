"""Arithmetic on whole arrays of long complex numbers, each cut into limbs of 20 bits.

A limb is a complex double with whole parts. Every product of two limbs, and every sum of those that is formed here,
stays below 2^53, so NumPy and BLAS compute them exactly.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np

#: A limb has this many hexadecimal digits.
HEX_DIGITS = 5
BITS = 4 * HEX_DIGITS
BASE = 2.0**BITS
#: `divide` needs a divisor of at least this size, in units of its first limb.
LEAST_DIVISOR = 4
#: The products of limbs that one sum may hold.
_MOST_TERMS = 4096


def windows(pairs: Sequence[tuple[int, int]], digits: int, more: int = 0) -> Any:
    """For each pair of integers of up to `digits` hexadecimal digits, the limb that starts at each of those digits.

    Every fifth column, from any one on, is thus the number in limbs. `more` columns of zeros follow.
    """
    parts, size = [part for pair in pairs for part in pair], (digits + 1) // 2
    raw = np.frombuffer(b"".join(abs(int(part)).to_bytes(size) for part in parts), np.uint8).reshape(-1, size)
    hexadecimal = np.zeros((len(parts), digits + more + HEX_DIGITS))
    hexadecimal[:, :digits] = np.stack((raw >> 4, raw & 15), axis=2).reshape(len(parts), -1)[:, -digits:]
    limbs = sum(16 ** (HEX_DIGITS - 1 - k) * hexadecimal[:, k : k + digits + more] for k in range(HEX_DIGITS))
    signed = limbs * np.array([[-1 if part < 0 else 1] for part in parts])
    return signed[::2] + 1j * signed[1::2]


def leading(limbs: Any) -> Any:
    """The numbers whose limbs run along the first axis, roughly, in units of the first limb."""
    return limbs[0] + (limbs[1] + limbs[2] * (1 / BASE)) * (1 / BASE)


def divide(numerator: Any, divisor: Any, quotient: Any) -> None:
    """Long division of powers of 2, up to BASE, by numbers in limbs. It fills `quotient`, which has two limbs fewer.

    Each limb of the quotient is guessed in doubles. The remainder is exact, so the next limb mends a wrong guess.
    """
    inverse, remainder, product = 1 / leading(divisor), np.zeros_like(divisor), np.empty_like(divisor)
    remainder[0] = numerator
    for limb in quotient:
        guess, left = leading(remainder) * inverse, len(remainder)
        np.rint(guess.view(float), out=guess.view(float))
        limb[:] = guess
        remainder -= np.multiply(divisor[:left], guess, out=product[:left])
        remainder[1] += BASE * remainder[0]
        remainder = remainder[1:]


def product(matrix: Any, vector: Any) -> list[tuple[int, int]]:
    """matrix @ vector as pairs of integers, in units of the first limbs' product over BASE^(len(matrix) - 1).

    The limbs run along the matrix's first axis, and along the vector's last. What lies below that unit is left out.
    """
    count, rows, columns = matrix.shape
    sums = np.zeros((rows, count, 2), np.int64)
    for start in range(0, columns, _MOST_TERMS):
        part = slice(start, start + _MOST_TERMS)
        for k, limb in enumerate(matrix):
            terms = limb[:, part].astype(complex) @ vector[part, : count - k]
            sums[:, k:] += terms.view(float).reshape(rows, -1, 2).astype(np.int64)
    places = np.array([1 << BITS * k for k in reversed(range(count))], object)
    return [(re, im) for re, im in places @ sums.astype(object)]
