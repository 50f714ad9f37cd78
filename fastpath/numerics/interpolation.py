"""Rational interpolation of an expensive analytic function, checked against fresh samples."""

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
    """The function at the rising points `x`, and the error of interpolation; `sample(i)` is its value at x[i].

    A fit is accepted when two different ones agree everywhere to `tolerance`, relative to the value, and it
    also predicts new samples that well. Where none is, every point is sampled.
    """
    count = len(x)
    values, error, known = np.zeros(count, complex), np.zeros(count), np.zeros(count, bool)
    if count < 4 * _FIRST:
        return np.array([sample(i) for i in range(count)]), error
    spread = (1 - np.cos(np.linspace(0, np.pi, _FIRST))) / 2
    fresh = np.unique(np.round(spread * (count - 1)).astype(int))
    predicted = False
    while True:
        actual = np.array([sample(i) for i in fresh])
        miss = np.abs(values[fresh] / actual - 1).max()
        values[fresh], error[fresh], known[fresh] = actual, 0, True
        if predicted and miss <= tolerance:
            return values, np.where(known, 0, tolerance * np.abs(values))
        if known.sum() > min(_MOST, count / 2):
            halves = [interpolate(x[: count // 2], sample, tolerance)]
            halves.append(interpolate(x[count // 2 :], lambda i: sample(i + count // 2), tolerance))
            return np.concatenate([v for v, _ in halves]), np.concatenate([e for _, e in halves])
        with np.errstate(all="ignore"):  # A stray pole of a fit may sit on a point; that point is sampled next.
            first, second = _fits(x[known], values[known], x[~known])
            values[~known] = (first + second) / 2
            error[~known] = np.nan_to_num(np.abs(first / second - 1), nan=np.inf)
        predicted = bool(error.max() <= tolerance)
        fresh = np.array([part[error[part].argmax()] for part in np.array_split(np.flatnonzero(~known), _FRESH)])
