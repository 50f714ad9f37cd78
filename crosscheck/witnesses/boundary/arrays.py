"""Arb's numbers in NumPy arrays, for work element by element, and in FLINT's matrices, for products.

Arb serves here as fast floating point. Its radii know nothing of the discretisation, and grow in every recurrence,
so they are dropped wherever numbers enter a matrix.
"""

from collections.abc import Iterable
from typing import Any, TypeAlias

import numpy as np
from flint import arb, arb_mat
from numpy.typing import NDArray

#: An array of `arb`, or of `acb`.
Array: TypeAlias = NDArray[Any]


def array(numbers: Iterable[Any]) -> Array:
    """A one-dimensional NumPy array that holds the numbers as objects, so that they keep their precision."""
    return np.fromiter(numbers, object)


def matrix(rows: Iterable[Iterable[arb]]) -> arb_mat:
    """A real FLINT matrix of the midpoints of the numbers in `rows`."""
    return arb_mat([list(row) for row in rows]).mid()


def entries(numbers: arb_mat) -> Array:
    """A FLINT matrix as a two-dimensional NumPy array."""
    return array(numbers.entries()).reshape(numbers.nrows(), numbers.ncols())
