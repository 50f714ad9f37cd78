"""Vectors in many digits, and linear systems solved by iterative refinement."""

import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from mpmath.libmp import from_man_exp, to_fixed

from ..problem import AccuracyError
from .arithmetic import Complex, mp

Vector = Sequence[Complex]


def to_integers(z: Complex, bits: int) -> tuple[Any, Any]:
    """The real and imaginary parts of z 2^bits."""
    re, im = z._mpc_ if hasattr(z, "_mpc_") else mp.mpc(z)._mpc_
    return to_fixed(re, bits), to_fixed(im, bits)


def from_integers(re: Any, im: Any, bits: int) -> Complex:
    return mp.make_mpc((from_man_exp(re, -bits, mp.prec, "n"), from_man_exp(im, -bits, mp.prec, "n")))


def doubles(values: Vector) -> Any:
    """A vector rounded for use in a preconditioner."""
    return np.array([complex(z) for z in values])


def times(u: Vector, v: Vector) -> list[Complex]:
    return [x * y for x, y in zip(u, v, strict=True)]


def refine(apply: Callable[[Vector], Vector], rough: Any, right: Vector, E: float) -> list[Complex]:
    """x with x - apply(x) = right, well within exp(-E). `rough` is `apply` as a matrix of doubles."""
    inverse = np.linalg.inv(np.eye(len(right)) - rough)
    x: list[Complex] = [mp.mpc(0)] * len(right)
    residual, sizes = right, []
    for _ in range(int(E)):
        rough_step = inverse @ doubles(residual)
        step = [mp.mpc(change) for change in rough_step.tolist()]
        x = [old + change for old, change in zip(x, step, strict=True)]
        sizes.append(float(np.abs(rough_step).max()))
        # The next step would shrink as this one did.
        if not sizes[-1] or (len(sizes) > 1 and sizes[-1] / sizes[0] * (sizes[-1] / sizes[-2]) <= math.exp(-E - 8)):
            return x
        # A small step needs fewer digits of its own.
        with mp.workprec(max(64, mp.prec + min(0, math.ceil(math.log2(sizes[-1] / sizes[0]))))):
            residual = [b + image - change for b, image, change in zip(residual, apply(step), step, strict=True)]
    raise AccuracyError("iterative refinement did not converge")
