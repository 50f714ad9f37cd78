"""Arrays of complex numbers in fixed point, for the loops that an antenna with many loads runs very often.

The parts are Python's integers in NumPy arrays. Their arithmetic is some ten times quicker than that of mpmath's
numbers. An array has one unit, so an element that is far below the largest has fewer digits.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from .arithmetic import Complex, mp
from .linear import LongIntegers, Vector, from_integers, to_integers


@dataclass(frozen=True)
class Fixed:
    """The numbers (real + i imag) / 2^point. A product has the `point` of its first factor."""

    real: LongIntegers
    imag: LongIntegers
    point: int

    @classmethod
    def of(cls, values: Vector, point: int) -> "Fixed":
        """A vector in units of 2^-`point`."""
        pairs = np.array([to_integers(z, point) for z in values], object).reshape(-1, 2)
        return cls(pairs[:, 0], pairs[:, 1], point)

    @classmethod
    def keeping(cls, values: Vector, bits: int) -> "Fixed":
        """A vector in the unit that leaves its largest element so many `bits`."""
        return cls.of(values, bits - max((mp.mag(z) for z in values if z), default=0))

    def __len__(self) -> int:
        return len(self.real)

    def __getitem__(self, part: Any) -> "Fixed":
        return Fixed(self.real[part], self.imag[part], self.point)

    def __mul__(self, other: "Fixed") -> "Fixed":
        real = self.real * other.real - self.imag * other.imag
        imag = self.real * other.imag + self.imag * other.real
        return Fixed(real >> other.point, imag >> other.point, self.point)

    def sum(self) -> Complex:
        """The sum of the elements, at the working precision."""
        return from_integers(self.real.sum(), self.imag.sum(), self.point)

    def dot(self, other: "Fixed") -> Complex:
        """The sum of the products of the elements of two vectors, at the working precision."""
        real = self.real @ other.real - self.imag @ other.imag
        imag = self.real @ other.imag + self.imag @ other.real
        return from_integers(real, imag, self.point + other.point)
