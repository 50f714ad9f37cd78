"""A rational function through samples, by the AAA algorithm (Nakatsukasa, Sete and Trefethen, 2018).

SciPy has it from 1.15, and the project supports 1.11.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Reals = NDArray[np.float64]
Complexes = NDArray[np.complex128]


class Rational(NamedTuple):
    """In barycentric form: it takes `values` at `nodes`."""

    nodes: Reals
    values: Complexes
    weights: Complexes

    def __call__(self, x: Reals) -> Complexes:
        offsets = x[..., None] - self.nodes
        cauchy = 1 / np.where(offsets == 0, 1e-150, offsets)
        return cauchy @ (self.weights * self.values) / (cauchy @ self.weights)


def rational_fit(x: Reals, y: Complexes, tolerance: float) -> Rational:
    """The fit of lowest degree that comes within `tolerance` of every y, or the highest that the samples decide."""
    free, miss = np.ones(len(x), bool), abs(y - y.mean())
    while True:
        free[np.flatnonzero(free)[miss.argmax()]] = False
        loewner = (y[free, None] - y[~free]) / (x[free, None] - x[~free])
        norms = np.linalg.norm(loewner, axis=0) + 1e-100
        weights = np.linalg.svd(loewner / norms, full_matrices=False)[2][-1].conj() / norms
        fit = Rational(x[~free], y[~free], weights)
        miss = abs(fit(x[free]) - y[free])
        if miss.max() <= tolerance or 2 * len(fit.nodes) + 2 > len(x):
            return fit
