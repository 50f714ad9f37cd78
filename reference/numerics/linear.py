"""Linear algebra in many digits. Every large matrix in the problem is a Cauchy matrix, 1/(x_i + y_j).

Its entries are held as scaled integers, whose products are some thirty times quicker than those of mpc.
"""

import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from mpmath.libmp import to_fixed

from ..problem import AccuracyError
from .precision import Complex, mp

Vector = Sequence[Complex]
#: Rows at a time in `cauchy_sum`: some 40 MB, beside the longest rule.
_BLOCK = 128


def to_integers(z: Complex, bits: int) -> tuple[Any, Any]:
    """The real and imaginary parts of z 2^bits."""
    re, im = z._mpc_ if hasattr(z, "_mpc_") else mp.mpc(z)._mpc_
    return to_fixed(re, bits), to_fixed(im, bits)


def from_integers(re: Any, im: Any, bits: int) -> Complex:
    return mp.make_mpc((mp.mpf((re, -bits))._mpf_, mp.mpf((im, -bits))._mpf_))


def _columns(values: Vector, bits: Sequence[int]) -> tuple[Any, Any]:
    parts = np.empty((len(values), 2), object)
    parts[:] = [to_integers(z, b) for z, b in zip(values, bits, strict=True)]
    return parts[:, 0], parts[:, 1]


def doubles(values: Vector) -> Any:
    """A vector rounded for use in a preconditioner."""
    return np.array([complex(z) for z in values])


def times(u: Vector, v: Vector) -> list[Complex]:
    return [x * y for x, y in zip(u, v, strict=True)]


class Cauchy:
    """The matrix 1/(x_i + y_j). It is scaled by sqrt(abs(x_i y_j)), which leaves no entry much above 1."""

    def __init__(self, x: Vector, y: Vector) -> None:
        self._x, self._y, self._bits = x, y, mp.prec + 8
        sizes = [[mp.mag(z) if z else -(10**6) for z in values] for values in (x, y)]
        least = max(map(min, sizes))
        self._rows, self._cols = ([max(size, least) // 2 for size in side] for side in sizes)
        point = self._bits - least
        (xr, xi), (yr, yi) = _columns(x, [point] * len(x)), _columns(y, [point] * len(y))
        shifts = np.array(self._cols, object) + (self._bits + point)
        self._re, self._im = np.empty((2, len(x), len(y)), object)
        for i, row in enumerate(self._rows):
            re, im, shift = yr + xr[i], -xi[i] - yi, shifts + row
            norm = re * re + im * im
            self._re[i], self._im[i] = (re << shift) // norm, (im << shift) // norm

    def __call__(self, v: Vector) -> list[Complex]:
        """Sum over j of v_j / (x_i + y_j)."""
        return self._product(self._re, self._im, v, self._cols, self._rows)

    def transposed(self, v: Vector) -> list[Complex]:
        """Sum over i of v_i / (x_i + y_j)."""
        return self._product(self._re.T, self._im.T, v, self._rows, self._cols)

    def _product(self, re: Any, im: Any, v: Vector, inner: list[int], outer: list[int]) -> list[Complex]:
        point = self._bits - max((mp.mag(z) - e for z, e in zip(v, inner, strict=True) if z), default=0)
        vr, vi = _columns(v, [point - e for e in inner])
        sums = zip(re @ vr - im @ vi, re @ vi + im @ vr, outer, strict=True)
        return [from_integers(r, i, self._bits + point + e) for r, i, e in sums]

    def rough(self) -> Any:
        """The matrix in doubles."""
        return 1 / (doubles(self._x)[:, None] + doubles(self._y))


def cauchy_sum(x: Vector, y: Vector, v: Vector) -> list[Complex]:
    """`Cauchy(x, y)(v)` for a matrix that is used once, and so need not be held whole."""
    return [total for i in range(0, len(x), _BLOCK) for total in Cauchy(x[i : i + _BLOCK], y)(v)]


def refine(apply: Callable[[Vector], Vector], rough: Any, right: Vector, E: float) -> list[Complex]:
    """x with x - apply(x) = right, well within exp(-E). `rough` is `apply` as a matrix of doubles."""
    inverse = np.linalg.inv(np.eye(len(right)) - rough)
    x: list[Complex] = [mp.mpc(0)] * len(right)
    residual, sizes = right, []
    for _ in range(int(E)):
        step = inverse @ doubles(residual)
        x = [old + change for old, change in zip(x, step.tolist(), strict=True)]
        sizes.append(float(np.abs(step).max()))
        # The next step would shrink as this one did.
        if not sizes[-1] or (len(sizes) > 1 and sizes[-1] / sizes[0] * (sizes[-1] / sizes[-2]) <= math.exp(-E - 8)):
            return x
        residual = [b + image - old for b, image, old in zip(right, apply(x), x, strict=True)]
    raise AccuracyError("iterative refinement did not converge")
