"""Turns the values of a JSON object into cells of text under headings, however they are nested.

`json_rows` passes each row, and whatever stands beside the rows, through `Flattener.pairs`. It also asks the flattener
what keys mean, to tell which layout a file is in.
"""

from collections.abc import Iterable
from itertools import islice
from typing import Any, TypeAlias

from reference.problem import shown

from ..text import Text
from .headings import lone_part, words_of
from .layout import NUMERIC
from .naming import Naming
from .usage import names_result
from .vocabulary import PORT

#: A heading and a cell for each value of an object.
Pairs: TypeAlias = list[tuple[str, str]]

#: An object by such a name describes something else: its "radius" or its "R" is not the antenna's.
_OTHERS = frozenset(
    {"mesh", "grid", "pml", "domain", "box", "boundary", "ground", "substrate", "medium", "coating", "insulation"}
    | {"load", "dipole", "reference", "expected", "true", "measured", "error", "errors", "tolerance", "versions"}
    | {"unit", "units", "time", "timing", "radome", "sleeve"}
)
#: An object by one of these names is the feed, which has a radius and a length of its own.
_FEEDS = frozenset({"cable", "coax", "feed", "port", "gap", "frill"})
#: The keys of an object that is one value, such as {"value": 30, "unit": "mm"}.
_VALUE = ("value", "unit", "units")
#: Objects are opened to this depth. Anything deeper becomes the text of one cell.
_DEEPEST = 8


class Flattener:
    """Flattens the objects of one file, and remembers which headings came from nested values.

    A key inside another object is known by its path, as "Z.re" is, or else by itself, as "radius" in "params" is.
    """

    def __init__(self, text: Text, naming: Naming) -> None:
        self.text, self.naming = text, naming
        #: The headings of values that sat in an object of their own.
        self.grouped: set[str] = set()
        #: The headings of lists that are not read as columns, but look like a table of results.
        self.tables: set[str] = set()
        #: The heading of each path of keys that has been met.
        self._headings: dict[tuple[str, ...], str] = {}

    def _key(self, heading: str) -> str:
        """The key of a heading's meaning, such as "impedance.real"; empty if it is not understood."""
        meaning = self.naming.meaning(heading)
        return meaning.key if meaning else ""

    def is_column(self, key: str) -> bool:
        """Whether a key is understood, and is not one whose single value may itself be a list or an object."""
        return self._key(key) not in ("", "loads", "antenna", "feed", "wire_impedance")

    def is_result(self, key: str) -> bool:
        """Whether a key names Y, Z, S11 or the VSWR, or a part of one."""
        meaning = self.naming.meaning(key)
        return meaning is not None and meaning.quantity in PORT

    def is_loads(self, key: str, value: list[Any]) -> bool:
        """Whether a list, which must not be empty, holds the loads of one antenna and not rows."""
        return self._key(key) == "loads" and isinstance(value[0], dict)

    def is_complex(self, key: str, value: Any) -> bool:
        """Whether the value is one complex number, as [re, im]."""
        meaning = self.naming.meaning(key)
        if not meaning or not meaning.quantity.phasor or meaning.part or not isinstance(value, list):
            return False
        return len(value) == 2 and all(isinstance(x, str) and NUMERIC.fullmatch(x) and x[-1].isdigit() for x in value)

    def is_indexed(self, value: dict[str, Any], beside: Iterable[Any]) -> bool:
        """Whether an object is a column: its keys are numbers, or labels that another object `beside` it has too."""
        if all(map(NUMERIC.fullmatch, value)):
            return True
        if "value" in value or all(self.naming.meaning(key) or lone_part(key) for key in islice(value, 10)):
            return False
        return sum(isinstance(other, dict) and other.keys() == value.keys() for other in beside) > 1

    def complex_column(self, value: Any) -> Any:
        """{"re": [...], "im": [...]} as a list of {"re": ..., "im": ...}. Anything else stays as it is."""
        if not isinstance(value, dict) or len(value) != 2 or not all(map(lone_part, value)):
            return value
        first, second = value.values()
        if not isinstance(first, list) or not isinstance(second, list) or len(first) != len(second):
            return value
        return [dict(zip(value, parts, strict=True)) for parts in zip(first, second, strict=True)]

    def absent(self, heading: str) -> str:
        """The cell for a null, or for a key that a row leaves out: empty, but "inf" for a length, as JSON has none."""
        return "inf" if self._key(heading) == "length" else ""

    def _heading(self, path: tuple[str, ...]) -> str:
        """The heading of the value at a path of keys, worked out once for each path."""
        if path not in self._headings:
            if len(self._headings) > 5000:
                raise self.text.error("more than the limit of 5000 different keys")
            heading = self._known_suffix(path)
            self._headings[path] = heading
            if len(path) > 1:
                self.grouped.add(heading)
        return self._headings[path]

    def _known_suffix(self, path: tuple[str, ...]) -> str:
        """The path with as few outer keys dropped as make it understood, or else the whole path, joined by dots.

        A key that changes the meaning is not dropped: "mesh.radius" and "cable.length" are not the antenna's sizes.
        """
        for start in range(len(path)):
            heading = ".".join(path[start:])
            key = self._key(heading)
            if key:
                around = {word for parent in path[:start] for word in words_of(parent)}
                sized = key in ("radius", "diameter", "length") and not {"inner", "a"} & set(words_of(heading))
                if key in ("mesh_size", "segments") or not (around & _OTHERS or (sized and around & _FEEDS)):
                    return heading
        return ".".join(path)

    def pairs(self, found: dict[str, Any], path: tuple[str, ...] = ()) -> Pairs:
        """Each value inside the object `found`, as a heading and a cell. `path` holds the keys that lead to it."""
        pairs: Pairs = []
        for key, value in found.items():
            here = (*path, key)
            if isinstance(value, list) and value and all(map(_is_named, value)):
                value = self._by_name(value)
            if isinstance(value, dict) and "value" in value and value.keys() <= {*_VALUE, "description"}:
                if "description" in value:
                    pairs.append((".".join((*here, "description")), shown(value["description"])))
                value = " ".join(str(value[part]) for part in _VALUE if part in value)
            if isinstance(value, dict) and len(here) < _DEEPEST and self._key(key) != "loads":
                pairs += self.pairs(value, here)
            else:
                heading = self._heading(here)
                pairs.append((heading, value.strip() if isinstance(value, str) else self._cell(heading, value)))
        return pairs

    def _by_name(self, items: list[dict[str, Any]]) -> dict[str, Any]:
        """A list of settings as an object. Whatever else an item holds is its description."""
        named: dict[str, Any] = {}
        for item in items:
            if item["name"] in named:
                raise self.text.error(f"the setting {shown(item['name'])} is given twice")
            named[item["name"]] = {key: value for key, value in item.items() if key in _VALUE}
            others = {key: value for key, value in item.items() if key not in (*_VALUE, "name")}
            if others:
                named[item["name"]]["description"] = others
        return named

    def _is_table(self, heading: str, value: Any) -> bool:
        """Whether a list holds rows of results, or rows of numbers, or is named as a result is."""
        if not isinstance(value, list) or not value:
            return False
        first = value[0]
        if isinstance(first, dict):
            return any(names_result(key, self.naming.vocabularies) or self.is_result(key) for key in islice(first, 100))
        if isinstance(value[-1], list):
            return sum(isinstance(x, str) and bool(NUMERIC.fullmatch(x)) for x in value[-1]) > 1
        return self.is_result(heading) or names_result(heading, self.naming.vocabularies)

    def _cell(self, heading: str, value: Any) -> str:
        """The text of a value that is not a string or a number: a null, a boolean, a list or an unopened object."""
        if value is None:
            return self.absent(heading)
        if isinstance(value, bool):
            return str(value).lower()
        if self._key(heading) == "loads":
            return ";".join(map(_load, value if isinstance(value, list) else [value]))
        if self.is_complex(heading, value):
            return f"({value[0]},{value[1]})"
        if self._is_table(heading, value):
            self.tables.add(heading)
        if isinstance(value, list) and len(value) <= 2 and all(isinstance(x, str) for x in value):
            return ",".join(value) if self._key(heading) == "wire_impedance" else "; ".join(value)
        return shown(value)


def _is_named(item: Any) -> bool:
    """Whether it is a setting such as {"name": "length", "value": 30, "unit": "mm"}."""
    return isinstance(item, dict) and isinstance(item.get("name"), str) and "value" in item


def _load(load: Any) -> str:
    """A load in the syntax of the option --load: {"R": 50, "at": 0.1} becomes "R=50,at=0.1"."""
    if not isinstance(load, dict):
        return load if isinstance(load, str) else shown(load)
    given = {key: value for key, value in load.items() if value not in (None, False)}
    items = []
    for key, value in given.items():
        if value is True:
            items.append(key)
        else:
            items.append(f"{key}={value if isinstance(value, str) else shown(value)}")
    return ",".join(items)
