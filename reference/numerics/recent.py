"""A small cache for things that are expensive to make at the working precision.

A model keeps its solved fields in one, so that the admittance, the current and the far field share the same two
solutions. The precision is part of every key, because a value made with fewer bits must not be used with more.
"""

from collections.abc import Callable, Hashable
from typing import Generic, TypeVar

from .arithmetic import mp

T = TypeVar("T")


class Recent(Generic[T]):
    """A cache of the `most` items that were last used. `most` must be at least 2."""

    def __init__(self, most: int) -> None:
        self._most = most
        self._items: dict[Hashable, T] = {}

    def get(self, key: Hashable, make: Callable[[], T]) -> T:
        """What `make()` gave for this key at this precision, made afresh if it has been forgotten."""
        key = key, mp.prec
        item = self._items.pop(key) if key in self._items else make()
        # A dict keeps its order, so the item that was used longest ago is the first.
        others = list(self._items.items())[1 - self._most :]
        self._items = dict([*others, (key, item)])
        return item
