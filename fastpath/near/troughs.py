"""The contours that carry a spectrum from its source to the points of a near field, and the sums along them.

The integrand holds exp(i lam rise - kappa away), for a point that is `rise` above the source and `away` from it across
the cylinder. The contour is a trough. It comes down from the upper left, crosses the real axis at the saddle point of
the widest angle, passes just below the branch point at 1, and rises to the right. No wave grows along it, so nothing
cancels. Points at about the same distance share one.
"""

import math
from collections.abc import Iterator

import numpy as np

from ..numerics.arrays import Array
from ..numerics.panels import Rule
from ..numerics.polyline import polyline, ray

#: Up to this many radians from the axis, and twice as many above a source, all points share one contour.
_NEAR = 8.0
#: The most that a trough lies below the real axis. Any deeper, and -lam would be in the strip of V.
_DEEPEST = 0.05
#: The growth of an integrand is bounded by that at the outermost points in these directions.
_AROUND = np.exp(1j * math.tau / 48 * np.arange(48))
#: A grid is summed whole if it has no more than this many times the points that are wanted of it.
_SPARSE = 8


def neighbours(r: Array, rise: Array, kind: Array | int = 0) -> Iterator[Array]:
    """The numbers of the points that can share a contour, a group at a time.

    `r` and `rise` are in radians. Points whose whole number `kind` differs are kept apart.
    """
    octave_r, octave_z = (np.ceil(np.log2(np.maximum(size / _NEAR, 1))) for size in (r, rise / 2))
    key = 10_000 * kind + 100 * octave_r + octave_z
    for value in np.unique(key).tolist():
        yield np.flatnonzero(key == value)


def outermost(away: Array, rise: Array) -> tuple[Array, Array]:
    """A few of the points, between which all the others lie, or very nearly."""
    if len(away) > len(_AROUND):
        reach = np.outer(_AROUND.real, away) + np.outer(_AROUND.imag, rise)
        rows = np.unique(reach.argmax(axis=1))
        return away[rows], rise[rows]
    return away, rise


class Trough:
    """One contour for some points, whose arms rise at `degrees`.

    Args:
        r: For each point, the widest radius in any of the integrand's Bessel functions, or the sum of two, in radians.
        away: The points' distances from the source's radius, in radians.
        rise: Their heights above the source, in radians.
        degrees: The angle of the arms from the real axis.
        E: The rule aims at an error of exp(-E).
        poles: The integrand's poles, as values of lam. The contour keeps clear of them.
        latest: The contour crosses the real axis no further to the right than this.
    """

    def __init__(
        self, r: Array, away: Array, rise: Array, degrees: float, E: float, poles: Array, latest: float = 1.0
    ) -> None:
        self._slope = math.tan(math.radians(degrees))
        self._depth = depth = (1 - E / 400) / max(1 / _DEEPEST, float(rise.max()))
        # Near the axis no wave grows much wherever the contour crosses, and the nearer to 1 the shorter it is.
        saddle = np.maximum(rise / np.hypot(r, rise), 2 / np.sqrt(np.maximum(r, _NEAR)))
        self._left = max(1 - min(float(saddle.min()), latest), 2 * depth)
        decay = away * math.cos(math.radians(degrees)) + rise * math.sin(math.radians(degrees))
        length = 4 + (E + 10) / float(decay.min())
        away, rise = outermost(away, rise)

        def growth(lam: Array, kappa: Array) -> Array:
            return (-kappa.real[..., None] * away - lam.imag[..., None] * rise).max(axis=-1)

        descent = ray(-self._left, 180 - degrees, min(self._left, 0.5), length, E)[::-1]
        floor = [complex(depth - self._left, -depth)]
        ascent = ray(complex(depth / 2, -depth), degrees, 2 * depth, length, E)
        singular = np.append([0, -2], poles - 1)
        #: The nodes as lam - 1, and their weights.
        self.rule: Rule = polyline(np.concatenate((descent, floor, ascent)), singular, growth, E)

    def passes_above(self, offset: Array) -> Array:
        """Whether the right arm passes above each pole at lam = 1 + offset, so that its residue must be added."""
        return offset.imag < self._slope * (offset.real - self._depth / 2) - self._depth


def summed(kernels: Array, waves: Array, i: Array, j: Array) -> Array:
    """For each point n, the sum over the nodes of kernels[:, i[n]] waves[j[n]].

    `kernels` has a matrix for each component of the field, with a row for each distinct r. `waves` has a row for each
    distinct z. Both have a column for each node.
    """
    if kernels.shape[1] * len(waves) <= _SPARSE * len(i):
        return (kernels @ waves.T)[:, i, j]
    return np.array([(kernel[i] * waves[j]).sum(axis=1) for kernel in kernels])


def decaying(exponent: Array) -> Array:
    """exp(exponent), or 0 where that is negligible, since its huge phase would be slow to reduce."""
    return np.exp(exponent, where=exponent.real > -700, out=np.zeros_like(exponent))
