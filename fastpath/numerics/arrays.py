"""Broadcasting of the public functions' arguments, which keeps each one exact until its range has been checked.

NumPy's own broadcasting would turn "0.1" or a Fraction into text or a float. A `Broadcast` instead lays the arguments
out as rows of the caller's own scalars, has each row checked, and packs the results back into the arguments' shape.
"""

import math
from collections.abc import Callable, Sequence
from typing import Any, Protocol, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

from reference.problem import End, InputError, Number

Array: TypeAlias = NDArray[Any]
T = TypeVar("T")


class _ArrayLike(Protocol):
    """Anything that NumPy can turn into an array, such as a column of a data frame."""

    def __array__(self) -> Array: ...


#: A number, or an array or nested sequences of them.
Numbers: TypeAlias = Number | _ArrayLike | Sequence["Numbers"]
#: "tube" or "rod", or an array or a sequence of them.
Ends: TypeAlias = End | _ArrayLike | Sequence[End]

#: The most elements in one call: about half an hour of work.
MOST_ELEMENTS = 1_000_000
#: Nested lists are followed to this depth, so that one which holds itself comes to an end.
_DEEPEST = 32
#: A call with only these types of argument needs no arrays.
_SCALARS = (float, int, str)


class Broadcast:
    """The named arguments of one call, broadcast together and laid out as rows of scalars.

    For example, `Broadcast(radius=[1, 2], ratio=3)` has the shape (2,) and the rows (1, 3) and (2, 3). It raises an
    InputError if an array is empty, ragged, masked or too large, or if the shapes do not fit together.
    """

    def __init__(self, **arguments: Any) -> None:
        self._columns = list(arguments.values())
        #: The shape of the result; () if every argument is a scalar.
        self.shape: tuple[int, ...] = ()
        #: The rows that hold the least and the greatest value of each numeric array.
        self._extremes: list[int] = []
        if all(isinstance(value, _SCALARS) for value in self._columns):
            self._columns = [(value,) for value in self._columns]
            return
        arrays = [_as_array(name, value) for name, value in arguments.items()]
        shapes = ", ".join(f"{name} {x.shape}" for name, x in zip(arguments, arrays, strict=True) if x.ndim)
        try:
            self.shape = np.broadcast_shapes(*(x.shape for x in arrays))
        except ValueError:
            raise InputError(f"the shapes do not broadcast together: {shapes}") from None
        if math.prod(self.shape) > MOST_ELEMENTS:
            raise InputError(f"{shapes}: more than the limit of {MOST_ELEMENTS} elements in one call")
        self._columns = [np.broadcast_to(x, self.shape).ravel() for x in arrays]
        for column, x in zip(self._columns, arrays, strict=True):
            if x.size > 1 and x.dtype.kind in "fiu":
                self._extremes += [int(column.argmin()), int(column.argmax())]

    def limit(self, each: int, name: str) -> None:
        """Raise an InputError if the result would be too large with `each` values a row. `name` names that count."""
        if math.prod(self.shape) * each > 10 * MOST_ELEMENTS:
            raise InputError(
                f"{name} = {each} for each of {math.prod(self.shape)} elements is more than the limit of "
                f"{10 * MOST_ELEMENTS} values in one call"
            )

    def checked(self, check: Callable[..., T]) -> list[T]:
        """The list of `check(*row)` for every row, so that bad input is refused before any work starts."""
        for row in self._extremes:  # A bad value at the end of a long array is found at once.
            check(*(column[row] for column in self._columns))
        return [check(*row) for row in zip(*self._columns, strict=True)]

    def distinct(self, column: int, check: Callable[[Any], T]) -> tuple[list[T], Array]:
        """`check` of each distinct value of one argument, by its number, and for each row its place in that list."""
        values = self._columns[column]
        if isinstance(values, np.ndarray) and values.dtype.kind in "fiu":
            unique, places = np.unique(values, return_inverse=True)
            return [check(value) for value in unique], places
        # A broadcast array holds the same objects many times over.
        objects = list(values)
        checked = {key: check(value) for key, value in {id(value): value for value in objects}.items()}
        place = {value: n for n, value in enumerate(dict.fromkeys(checked.values()))}
        place_by_id = {key: place[value] for key, value in checked.items()}
        return list(place), np.array([place_by_id[id(value)] for value in objects])

    def pack(self, values: Any, dtype: type = complex) -> Any:
        """`values`, one for each row, as an array in the arguments' shape, or as a Python number for scalars."""
        if not self.shape:
            return dtype(values[0])
        return np.array(values, dtype=dtype).reshape(self.shape)


def _as_array(name: str, value: Any) -> Array:
    """The argument `name` as an array whose elements keep their own types and digits."""
    if isinstance(value, range | list | tuple) and len(value[: MOST_ELEMENTS + 1]) > MOST_ELEMENTS:
        raise InputError(f"{name} has more than the limit of {MOST_ELEMENTS} elements in one call")
    if np.ma.is_masked(value):
        raise InputError(f"{name} has masked elements, which are not numbers")
    if isinstance(value, list | tuple) and all(type(x) is float for x in value):
        value = np.array(value)
    try:
        # Other lists stay objects: NumPy would turn True into 1.0, and a mix with strings into text.
        array = np.asarray(value) if hasattr(value, "dtype") else np.asarray(_with_own_types(value), dtype=object)
    except ValueError:
        raise InputError(f"{name} is a ragged array") from None
    if array.size == 0:
        raise InputError(f"{name} is an empty array; it needs at least one element")
    return array


def _with_own_types(value: Any, depth: int = 0) -> Any:
    """`value`, with each array inside it turned into a list of NumPy scalars.

    Cast straight to objects, a float32 0.1 would become the Python float 0.10000000149.
    """
    if hasattr(value, "columns") and hasattr(value, "items"):  # A data frame has a type for each column.
        value = list(zip(*(np.asarray(column) for _, column in value.items()), strict=True))
    elif hasattr(value, "__array__") and not isinstance(value, np.generic):
        value = np.asarray(value)
        if value.size > MOST_ELEMENTS:
            raise ValueError
        value = list(value) if value.ndim else value[()]
    if isinstance(value, list | tuple) and depth < _DEEPEST:
        return [_with_own_types(x, depth + 1) for x in value]
    return value


def grouped(keys: list[Any]) -> list[list[int]]:
    """The indices of `keys`, grouped by equal key so that rows can share work: [x, y, x] gives [[0, 2], [1]]."""
    if len(keys) == 1:
        return [[0]]
    groups: dict[Any, list[int]] = {}
    for row, key in enumerate(keys):
        groups.setdefault(key, []).append(row)
    return list(groups.values())
