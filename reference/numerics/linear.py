"""Vectors in many digits, and linear systems solved by iterative refinement.

No large matrix is ever factorised in many digits. `refine` inverts a copy in doubles, and corrects the solution with
residuals that are computed in full precision. The conversions to fixed point are for the modules whose inner loops run
on Python's integers, which are much quicker than mpmath's numbers.
"""

import math
from collections.abc import Callable, Sequence
from typing import TypeAlias

import numpy as np
from mpmath.libmp import from_man_exp, to_fixed
from numpy.typing import NDArray

from ..problem import AccuracyError
from .arithmetic import Complex, mp

Vector = Sequence[Complex]
#: A vector or a matrix of complex doubles.
Doubles: TypeAlias = NDArray[np.complex128]
#: An array of Python's integers, which may be of any length. They hold numbers in fixed point.
LongIntegers: TypeAlias = NDArray[np.object_]


def to_integers(z: Complex, bits: int) -> tuple[int, int]:
    """`z` in fixed point: the real and imaginary parts of z 2^bits, rounded down to integers."""
    re, im = z._mpc_ if hasattr(z, "_mpc_") else mp.mpc(z)._mpc_
    return to_fixed(re, bits), to_fixed(im, bits)


def from_integers(re: int, im: int, bits: int) -> Complex:
    """The inverse of `to_integers`: (re + i im) / 2^bits, rounded to the working precision."""
    return mp.make_mpc((from_man_exp(re, -bits, mp.prec, "n"), from_man_exp(im, -bits, mp.prec, "n")))


def doubles(values: Vector) -> Doubles:
    """A vector rounded to complex doubles, for use in the preconditioner of `refine`."""
    return np.array([complex(z) for z in values])


def times(u: Vector, v: Vector) -> list[Complex]:
    """The product, element by element, of two vectors of the same length."""
    return [x * y for x, y in zip(u, v, strict=True)]


def combined(vectors: Sequence[Vector], weights: Sequence[Complex | float]) -> list[Complex]:
    """The sum of some vectors of the same length, each times its weight."""
    return [mp.fdot(row, weights) for row in zip(*vectors, strict=True)]


def resolvent(rough: Doubles) -> Doubles:
    """The inverse of 1 - `rough`, which `refine` takes."""
    return np.linalg.inv(np.eye(len(rough)) - rough).astype(complex)


def refine(apply: Callable[[Vector], Vector], inverse: Doubles, right: Vector, E: float) -> list[Complex]:
    """Solve x - A x = `right` by iterative refinement.

    Args:
        apply: Multiplies a vector by A, at the working precision.
        inverse: The `resolvent` of A in doubles. Its errors slow the iteration, but do not limit the accuracy.
        right: The right side.
        E: The solution is to be well within exp(-E) of its largest element.

    Raises:
        AccuracyError: E steps were not enough.
    """

    def whole(x: Vector) -> Vector:
        return [b + image for b, image in zip(right, apply(x), strict=True)]

    return refine_from_rough(apply, whole, inverse, doubles(right), E)


def refine_from_rough(
    apply: Callable[[Vector], Vector], whole: Callable[[Vector], Vector], inverse: Doubles, right: Doubles, E: float
) -> list[Complex]:
    """`refine`, for a right side b that would cost a product of its own.

    `right` is b in doubles, and `whole` gives A x + b at the working precision. It is called once.
    """
    rough_step = inverse @ right
    x = [mp.mpc(value) for value in rough_step.tolist()]
    sizes = [float(np.abs(rough_step).max())]  # The largest element of each step.
    if not sizes[0]:
        return x
    residual = [image - value for image, value in zip(whole(x), x, strict=True)]
    for _ in range(int(E)):
        rough_step = inverse @ doubles(residual)
        step = [mp.mpc(change) for change in rough_step.tolist()]
        x = [old + change for old, change in zip(x, step, strict=True)]
        sizes.append(float(np.abs(rough_step).max()))
        # Stop if the next step would be negligible, supposing that it shrinks as this one did.
        if sizes[-1] / sizes[0] * (sizes[-1] / sizes[-2]) <= math.exp(-E - 8):
            return x
        # A small step needs fewer digits of its own.
        with mp.workprec(max(64, mp.prec + min(0, math.ceil(math.log2(sizes[-1] / sizes[0]))))):
            residual = [b + image - change for b, image, change in zip(residual, apply(step), step, strict=True)]
    raise AccuracyError("iterative refinement did not converge")
