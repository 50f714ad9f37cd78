"""Arithmetic on whole arrays of long complex numbers, each cut into limbs of 20 bits. It serves `cauchy`.

A limb is one digit of a number in base 2^20, and the most significant comes first. It is held as a complex double whose
two parts are whole. Every product of two limbs, and every sum of those that is formed here, stays below 2^53, so NumPy
and BLAS compute them exactly.
"""

from collections.abc import Sequence
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

#: An array of limbs. Single precision holds a limb exactly, and is used to store a matrix.
Limbs: TypeAlias = NDArray[np.complexfloating]

#: A limb has this many hexadecimal digits.
HEX_DIGITS = 5
BITS = 4 * HEX_DIGITS
BASE = 2.0**BITS
#: `divide` needs a divisor of at least this size, in units of its first limb.
LEAST_DIVISOR = 4
#: The products of limbs that one sum may hold.
_MOST_TERMS = 4096


def windows(pairs: Sequence[tuple[int, int]], digits: int, more: int = 0) -> Limbs:
    """Cut complex integers into limbs, in every alignment at once.

    Args:
        pairs: The real and imaginary parts of each number.
        digits: How many hexadecimal digits the longest part may have.
        more: How many columns of zeros to append.

    Returns:
        A row for each number, whose column k is the limb that starts at hexadecimal digit k. Every fifth column, from
            any one on, is thus the number in limbs.
    """
    parts = [part for pair in pairs for part in pair]
    size = (digits + 1) // 2  # In bytes.
    raw = np.frombuffer(b"".join(abs(int(part)).to_bytes(size) for part in parts), np.uint8).reshape(-1, size)
    hexadecimal = np.zeros((len(parts), digits + more + HEX_DIGITS))
    hexadecimal[:, :digits] = np.stack((raw >> 4, raw & 15), axis=2).reshape(len(parts), -1)[:, -digits:]
    limbs = sum(16 ** (HEX_DIGITS - 1 - k) * hexadecimal[:, k : k + digits + more] for k in range(HEX_DIGITS))
    signed = limbs * np.array([[-1 if part < 0 else 1] for part in parts])
    return signed[::2] + 1j * signed[1::2]


def leading(limbs: Limbs) -> NDArray[np.complexfloating]:
    """The numbers whose limbs run along the first axis, as doubles in units of the first limb. Three limbs count."""
    return limbs[0] + (limbs[1] + limbs[2] * (1 / BASE)) * (1 / BASE)


def divide(numerator: NDArray[np.float64], divisor: Limbs, quotient: Limbs) -> None:
    """Long division of powers of 2, up to BASE, by numbers in limbs.

    The limbs run along the first axis. The result is written into `quotient`, which has two limbs fewer than `divisor`.
    Each limb of it is guessed in doubles. The remainder is exact, so the next limb mends a wrong guess.
    """
    inverse = 1 / leading(divisor)
    remainder = np.zeros_like(divisor)
    product = np.empty_like(divisor)
    remainder[0] = numerator
    for limb in quotient:
        guess = leading(remainder) * inverse
        left = len(remainder)
        np.rint(guess.view(float), out=guess.view(float))
        limb[:] = guess
        remainder -= np.multiply(divisor[:left], guess, out=product[:left])
        remainder[1] += BASE * remainder[0]
        remainder = remainder[1:]


def product(matrix: Limbs, vector: Limbs) -> list[tuple[int, int]]:
    """The product matrix @ vector, as the real and imaginary parts of each element in integers.

    The limbs run along the matrix's first axis, and along the vector's last. The unit of the result is that of the
    first limbs' product, over BASE^(len(matrix) - 1). Products of limbs that lie below that unit are left out.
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
