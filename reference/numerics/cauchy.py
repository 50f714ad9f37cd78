"""Products of a vector with the Cauchy matrix 1/(x_i + y_j), in many digits.

Every large matrix of the solver has this form: the one that takes the cable's modes to their spectra, the one that
reflects a wave at a tip, and the one that gives the Wiener-Hopf factor. The entries are held in limbs (see `limbs`),
whose products are hundreds of times quicker than those of mpc.
"""

import numpy as np

from .arithmetic import Complex, mp
from .limbs import BITS, HEX_DIGITS, LEAST_DIVISOR, Limbs, divide, leading, product, windows
from .linear import Doubles, Vector, doubles, from_integers, to_integers

#: Entries that are divided at a time, which keeps their limbs in the processor's cache.
_ENTRIES = 6000
#: Entries at a time in `cauchy_sum`: some 30 MB.
_BLOCK = 300_000


def _limb_count() -> int:
    """How many limbs an entry needs at the working precision.

    The first limb of an entry is its whole part, and the last takes up the rounding of long sums.
    """
    return (mp.prec + 8) // BITS + 2


class Cauchy:
    """The matrix 1/(x_i + y_j), made once at the working precision. Call it with a vector to multiply.

    Each entry is stored times a power of 2 near sqrt(abs(x_i y_j)). That leaves no entry much above 1, so all can share
    one fixed point. Where x_i + y_j is exactly 0, the entry is left out.
    """

    def __init__(self, x: Vector, y: Vector) -> None:
        self._x, self._y = x, y
        count = _limb_count()
        # The sizes are binary exponents. The larger term of every sum has at least the size `least`.
        sizes = [np.array([mp.mag(z) if z else -(10**6) for z in values]) for values in (x, y)]
        least = max(side.min() for side in sizes)
        sizes = [np.maximum(side, least) for side in sizes]
        #: Entry (i, j) is stored times 2^(rows[i] + cols[j]).
        self._rows, self._cols = (side // 2 for side in sizes)

        # Write all of x and y in fixed point, on one grid of hexadecimal digits. The limbs of each sum x_i + y_j are
        # then read from the digit where its larger term begins.
        point = int(BITS * (count + 1) - least)
        digits = int(max(side.max() for side in sizes) + point) // 4 + 1
        first_x, first_y = (digits - 1 - (side + point) // 4 for side in sizes)
        grid_x, grid_y = (windows([to_integers(z, point) for z in side], digits, 2 * HEX_DIGITS) for side in (x, y))
        strides = HEX_DIGITS * np.arange(count + 2)[:, None]
        width = grid_x.shape[1]

        self._limbs = np.empty((count, len(x), len(y)), np.complex64)
        #: (i, j, entry) for the few entries in which x_i + y_j cancels too far for `divide`. Their limbs are 0.
        self._large: list[tuple[int, int, Complex]] = []
        for start in range(0, len(x) * len(y), _ENTRIES):
            i, j = np.divmod(np.arange(start, min(start + _ENTRIES, len(x) * len(y))), len(y))
            first = np.minimum(first_x[i], first_y[j])
            sums = grid_x.take(i * width + first + strides) + grid_y.take(j * width + first + strides)
            scale = np.ldexp(1.0, self._rows[i] + self._cols[j] + point - 4 * (digits - first - HEX_DIGITS))
            for k in np.flatnonzero(np.abs(leading(sums)) < LEAST_DIVISOR):
                row, column = int(i[k]), int(j[k])
                total = x[row] + y[column]
                self._large.append((row, column, 1 / total if total else total))
                sums[0, k] = 4 * LEAST_DIVISOR  # Any safe divisor will do, since the numerator is 0.
                scale[k] = 0
            divide(scale, sums, self._limbs.reshape(count, -1)[:, start : start + _ENTRIES])

    def __call__(self, v: Vector) -> list[Complex]:
        """For each i, the sum over j of v_j / (x_i + y_j)."""
        sums = _scaled_product(self._limbs, v, self._cols.tolist(), self._rows.tolist())
        for i, j, entry in self._large:
            sums[i] += entry * v[j]
        return sums

    def transposed(self, v: Vector) -> list[Complex]:
        """For each j, the sum over i of v_i / (x_i + y_j)."""
        sums = _scaled_product(self._limbs.transpose(0, 2, 1), v, self._rows.tolist(), self._cols.tolist())
        for i, j, entry in self._large:
            sums[j] += entry * v[i]
        return sums

    def rough(self) -> Doubles:
        """The matrix in doubles, unscaled, for the preconditioner of `linear.refine`."""
        sums = doubles(self._x)[:, None] + doubles(self._y)
        return np.divide(1, sums, where=sums != 0, out=sums)


def _scaled_product(limbs: Limbs, v: Vector, inner: list[int], outer: list[int]) -> list[Complex]:
    """A matrix times `v`, where `limbs` holds its entry (i, j) times 2^(outer[i] + inner[j]).

    At a precision below that at which the matrix was made, its last limbs are not used.
    """
    count = min(_limb_count(), len(limbs))
    point = BITS * count - 1 - max((mp.mag(z) - e for z, e in zip(v, inner, strict=True) if z), default=0)
    vector = windows([to_integers(z, point - e) for z, e in zip(v, inner, strict=True)], HEX_DIGITS * count)
    sums = product(limbs[:count], np.ascontiguousarray(vector[:, ::HEX_DIGITS]))
    return [from_integers(re, im, point + e) for (re, im), e in zip(sums, outer, strict=True)]


def cauchy_sum(x: Vector, y: Vector, v: Vector) -> list[Complex]:
    """`Cauchy(x, y)(v)` for a matrix that is used once, and so need not be held whole."""
    rows = max(1, _BLOCK // len(y))
    return [total for i in range(0, len(x), rows) for total in Cauchy(x[i : i + rows], y)(v)]
