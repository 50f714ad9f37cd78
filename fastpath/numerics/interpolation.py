"""Rational interpolation of an expensive analytic function, checked against fresh samples.

Sweeps use it to solve only some of their points. It makes two different fits of the samples so far, samples again where
they differ most, and stops when they agree and have predicted those samples.
"""

from collections.abc import Callable

import numpy as np

from .arrays import Array

#: Samples to start from. A stretch with under four times as many points is not worth interpolating.
_FIRST = 16
#: A stretch that needs more samples than this is halved: the fit slows down, and loses digits.
_MOST = 72
#: Fresh samples in each round, taken where the two fits differ most.
_FRESH = 4


def _fits(x: Array, y: Array, at: Array) -> Array:
    """Two barycentric fits of the samples, evaluated `at` other points.

    Each interpolates every other sample, and takes its weights from the rest (the Loewner method).
    """
    fits = []
    for first in (0, 1):
        nodes, values = x[first::2], y[first::2]
        rest, rest_values = x[1 - first :: 2, None], y[1 - first :: 2, None]
        loewner = (rest_values - values) / (rest - nodes) / np.abs(rest_values)
        norms = np.linalg.norm(loewner, axis=0)
        weights = np.linalg.svd(loewner / norms)[2][-1].conj() / norms
        cauchy = 1 / (at[:, None] - nodes)
        fits.append(cauchy @ (weights * values) / (cauchy @ weights))
    return np.array(fits)


def interpolate(x: Array, sample: Callable[[int], complex], tolerance: float) -> tuple[Array, Array]:
    """The values of a function at many points, from samples at as few of them as will do.

    A fit is accepted when two different ones agree everywhere to `tolerance`, and it also predicts fresh samples that
    well. Where none is, every point is sampled.

    Args:
        x: The points, rising.
        sample: `sample(i)` is the function's value at x[i]. It may be called more than once for a point.
        tolerance: The error allowed, relative to the value.

    Returns:
        The value at each point, and the absolute error allowed for interpolation, which is 0 at a sampled point.
    """
    count = len(x)
    values = np.zeros(count, complex)
    error = np.zeros(count)
    known = np.zeros(count, bool)
    if count < 4 * _FIRST:
        return np.array([sample(i) for i in range(count)]), error
    spread = (1 - np.cos(np.linspace(0, np.pi, _FIRST))) / 2  # Chebyshev points, from 0 to 1.
    fresh = np.unique(np.round(spread * (count - 1)).astype(int))
    predicted = False
    while True:
        actual = np.array([sample(i) for i in fresh])
        miss = np.abs(values[fresh] / actual - 1).max()
        values[fresh], error[fresh], known[fresh] = actual, 0, True
        if predicted and miss <= tolerance:
            return values, np.where(known, 0, tolerance * np.abs(values))
        if known.sum() > min(_MOST, count / 2):
            # Too many samples: fit each half by itself.
            low_values, low_errors = interpolate(x[: count // 2], sample, tolerance)
            high_values, high_errors = interpolate(x[count // 2 :], lambda i: sample(i + count // 2), tolerance)
            return np.concatenate([low_values, high_values]), np.concatenate([low_errors, high_errors])
        with np.errstate(all="ignore"):  # A stray pole of a fit may sit on a point; that point is sampled next.
            first, second = _fits(x[known], values[known], x[~known])
            values[~known] = (first + second) / 2
            error[~known] = np.nan_to_num(np.abs(first / second - 1), nan=np.inf)
        predicted = bool(error.max() <= tolerance)
        parts = np.array_split(np.flatnonzero(~known), _FRESH)
        fresh = np.array([part[error[part].argmax()] for part in parts])
