"""A rational function through samples, by the AAA algorithm (Nakatsukasa, Sete and Trefethen, 2018).

`spectrum` fits S11 with it, since poles follow a sharp resonance with few samples. SciPy has the algorithm from 1.15,
and the project supports 1.11.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Reals = NDArray[np.float64]
Complexes = NDArray[np.complex128]


class Rational(NamedTuple):
    """A rational function in barycentric form, which takes `values` at `nodes`."""

    nodes: Reals
    values: Complexes
    weights: Complexes

    def __call__(self, x: Reals) -> Complexes:
        """Its value at each x. At a node, a tiny offset takes the place of 0, which gives that node's value."""
        offsets = x[..., None] - self.nodes
        cauchy = 1 / np.where(offsets == 0, 1e-150, offsets)
        return cauchy @ (self.weights * self.values) / (cauchy @ self.weights)


def rational_fit(x: Reals, y: Complexes, tolerance: float) -> Rational:
    """The fit of lowest degree that comes within the absolute `tolerance` of every sample y(x).

    If there is none, it is the fit of the highest degree that so many samples determine.
    """
    free = np.ones(len(x), bool)  # The samples that are not nodes yet.
    miss = abs(y - y.mean())
    while True:
        # The sample that is missed most becomes a node. The weights minimise the linearised miss at the others.
        free[np.flatnonzero(free)[miss.argmax()]] = False
        loewner = (y[free, None] - y[~free]) / (x[free, None] - x[~free])
        norms = np.linalg.norm(loewner, axis=0) + 1e-100
        _, _, right_vectors = np.linalg.svd(loewner / norms, full_matrices=False)
        weights = right_vectors[-1].conj() / norms
        fit = Rational(x[~free], y[~free], weights)
        miss = abs(fit(x[free]) - y[free])
        if miss.max() <= tolerance or 2 * len(fit.nodes) + 2 > len(x):
            return fit
