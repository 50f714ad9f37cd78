"""A memory for the last few things that were expensive to make at the working precision."""

from collections.abc import Callable, Hashable
from typing import Generic, TypeVar

from .arithmetic import mp

T = TypeVar("T")


class Recent(Generic[T]):
    def __init__(self, most: int) -> None:
        self._most = most
        self._items: dict[Hashable, T] = {}

    def get(self, key: Hashable, make: Callable[[], T]) -> T:
        """What `make()` gave for this key at this precision, made afresh if it has been forgotten."""
        key = key, mp.prec
        item = self._items.pop(key) if key in self._items else make()
        self._items = {**dict(list(self._items.items())[1 - self._most :]), key: item}
        return item
