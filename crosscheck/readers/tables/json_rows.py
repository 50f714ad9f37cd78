"""Reads a table in JSON: a list of rows, an object that holds one, an object of columns, or one row on each line.

This module finds the rows among those layouts, and `json_values` turns each row into cells. `tabular` calls
`read_records`, which gives the same kind of `Grid` as delimited text does. Numbers are kept as text, so that their
printed digits are known.
"""

import json
import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from itertools import islice
from typing import Any, NamedTuple

from reference.problem import shown

from ..account import Omission, excerpt, looks_like_results
from ..text import MOST_ROWS, Text
from .comments import Comments
from .grid import MOST_COLUMNS, MOST_VALUES, Block, Field, Grid, Origin, grid_of
from .json_values import Flattener, Pairs
from .layout import NUMERIC
from .naming import Naming
from .settings import settings_in

#: Rows are looked for this many objects deep.
_DEEPEST = 3
#: Everything up to and including the next brace that is outside a string.
_BRACE = re.compile(r'(?:[^"{}]++|"(?:[^"\\]++|\\.)*+")*+([{}])')
#: Lines that are no JSON, but are often saved with it: comments, and the fence of a Markdown block.
_AROUND = re.compile(r"^[ \t]*+(?://|#|```).*+", re.MULTILINE)
#: The end of a key whose value is a number. Two of these in a comment suggest a row that was commented out.
_NUMBERED_KEY = re.compile(r'": ?["\[]?-?[0-9]')
_SPACE = re.compile(r"\s*")


class _Object(dict[str, Any]):
    """A JSON object that knows where it stands in the file."""

    #: The line of its opening brace.
    line = 0
    #: A key that it has more than once, if any.
    repeated: str | None = None


def is_json(text: Text) -> bool:
    """Whether the text starts as a JSON object or a list of rows does, after any comments."""
    return bool(re.match(r'\s*+(?:(?://|#|```).*+\s*+)*+(?:\{\s*+["}]|\[\s*+[\[{\]"])', text.content))


def _documents(text: Text) -> list[Any]:
    """Every top-level value, with numbers left as their text and each object as an `_Object`."""
    objects: list[_Object] = []

    def collect(pairs: list[tuple[str, Any]]) -> _Object:
        text.limit_rows(len(pairs))
        found = _Object(pairs)
        objects.append(found)
        if len(found) < len(pairs):
            found.repeated = Counter(key for key, _ in pairs).most_common(1)[0][0]
        return found

    if text.content.count(",") > MOST_VALUES or text.content.count("{") + text.content.count("[") > 4 * MOST_ROWS:
        text.limit_rows(MOST_ROWS + 1)
    decoder = json.JSONDecoder(object_pairs_hook=collect, parse_float=str, parse_int=str, parse_constant=str)
    documents = []
    position = _after_space(text.content, 0)
    try:
        while position < len(text.content):
            document, end = decoder.raw_decode(text.content, position)
            position = _after_space(text.content, end)
            documents.append(document)
            text.limit_rows(len(document) if isinstance(document, list) else len(documents))
    except json.JSONDecodeError as error:
        hint = "; JSON should be saved as UTF-8" if text.legacy else ""
        raise text.error(f"not valid JSON at column {error.colno}: {error.msg}{hint}", error.lineno) from None
    except RecursionError:
        raise text.error("the JSON is nested too deeply") from None
    _locate_objects(text, objects)
    return documents


def _after_space(content: str, position: int) -> int:
    """The position of the next character that is not white space, or else the length of the content."""
    return _SPACE.match(content, position).end()  # type: ignore[union-attr]


def _locate_objects(text: Text, objects: list[_Object]) -> None:
    """Give each object its line, and refuse any that repeats a key. `objects` are in the order that they close."""
    closed = iter(objects)
    opened = []  # The lines of the braces that are still open.
    line = 1
    position = 0
    while True:
        brace = _BRACE.match(text.content, position)
        if not brace:
            return
        line += text.content.count("\n", position, brace.end())
        position = brace.end()
        if brace[1] == "{":
            opened.append(line)
            continue
        found = next(closed)
        found.line = opened.pop()
        if found.repeated is not None:
            raise text.error(f"the key {shown(found.repeated)} appears twice in one object", found.line)


class _Table(NamedTuple):
    """The rows that were found in a JSON document, before they are turned into cells."""

    #: Objects, or else lists of values under `names`.
    rows: list[Any]
    names: list[str] | None
    #: What stands beside them, and holds for them all.
    beside: dict[str, Any]
    #: The keys that only say how the rows are laid out or numbered.
    layout: tuple[Omission, ...] = ()


def _layout(document: dict[str, Any], *keys: str) -> tuple[Omission, ...]:
    """The account's entries for those of the `keys` that the document has, which only describe its layout."""
    present = (key for key in keys if key in document)
    return tuple(Omission(f"the key {shown(key)}", "not needed", excerpt(shown(document[key]))) for key in present)


def _row_keys(keys: Iterable[str]) -> tuple[Omission, ...]:
    """The account's entry for the keys that only number or label the rows."""
    return (Omission("the keys of the rows", "not needed", excerpt(", ".join(islice(keys, 20)))),)


def _in_columns(text: Text, document: dict[str, Any], flat: Flattener) -> _Table | None:
    """The table in an object of columns; None if the object is not one.

    A column is a list, or else an object with the index of each row for a key, as pandas writes it.
    """
    if len(document) > MOST_COLUMNS:
        return None
    document = {key: flat.complex_column(value) for key, value in document.items()}
    lists: dict[str, list[Any]] = {}
    for key, value in document.items():
        if value and isinstance(value, list):
            lists[key] = value
        elif value and isinstance(value, dict) and flat.is_indexed(value, document.values()):
            lists[key] = list(value.values())
    known = {key: values for key, values in lists.items() if flat.is_column(key)}
    if not known or all(flat.is_complex(key, document[key]) for key in known):
        return None
    lengths = {len(values) for values in known.values()}
    if len(lengths) > 1:
        sizes = ", ".join(f"{shown(key)} has {len(values)}" for key, values in list(known.items())[:20])
        raise text.error(f"the columns differ in length: {sizes}")
    count = lengths.pop()
    text.limit_rows(count)
    columns = {
        key: values
        for key, values in lists.items()
        if len(values) == count and not (isinstance(document[key], list) and flat.is_loads(key, values))
    }
    indices = {tuple(document[key]) for key in columns if isinstance(document[key], dict)}
    if len(indices) > 1:
        raise text.error("the columns do not list the same rows in the same order")
    rows = [list(row) for row in zip(*columns.values(), strict=True)]
    beside = {key: value for key, value in document.items() if key not in columns}
    return _Table(rows, list(columns), beside, _row_keys(indices.pop()) if indices else ())


def _table(text: Text, document: dict[str, Any], flat: Flattener, depth: int = 0) -> _Table | None:
    """The rows that an object holds, in the first layout that fits; None if none does.

    `depth` is the number of objects around this one.
    """

    def without(*keys: str) -> dict[str, Any]:
        return {key: value for key, value in document.items() if key not in keys}

    def is_rows(key: str) -> bool:
        """Whether the key holds a list of objects, the first of which has a known key other than its name."""
        value = document[key]
        if not isinstance(value, list) or not value or not isinstance(value[0], dict) or flat.is_loads(key, value):
            return False
        headings = (heading for heading, _ in flat.pairs(value[0]) if heading != "name")
        return not flat.is_column(key) and any(map(flat.is_column, headings))

    def nested() -> _Table | None:
        """The rows inside one of its objects, in any layout."""
        for key, value in document.items():
            if isinstance(value, dict) and depth < _DEEPEST and not flat.is_column(key):
                table = _table(text, value, flat, depth + 1)
                if table:
                    return table._replace(beside=without(key) | {key: table.beside})
        return None

    # A list of objects, some of whose keys are known.
    tables = list(filter(is_rows, document))
    if len(tables) > 1 and "rows" not in tables:
        raise text.error(f'both {shown(tables[0])} and {shown(tables[1])} hold rows; call the one to read "rows"')
    if tables:
        key = "rows" if "rows" in tables else tables[0]
        return _Table(document[key], None, without(key, "columns", "schema"), _layout(document, "columns", "schema"))
    # Lists of values, with their names under "columns".
    body_key = "data" if "data" in document else "rows"
    body = document.get(body_key)
    names = document.get("columns")
    if isinstance(body, list) and (isinstance(names, list) or not body):
        headings = list(map(str, names)) if isinstance(names, list) else []
        return _Table(body, headings, without(body_key, "columns", "index"), _layout(document, "index"))
    table = _in_columns(text, document, flat)
    if table:
        return table
    # One object that wraps the whole table, with settings that would make it look like a row.
    table = nested() if len(document) == 1 else None
    if table:
        return table
    # An object for each row, under the row's index.
    values = list(document.values())
    alike = all(isinstance(value, dict) and value.keys() == values[0].keys() for value in values)
    if values and alike and any(flat.is_column(key) and not isinstance(x, list) for key, x in values[0].items()):
        return _Table(values, None, {}, _row_keys(document))
    table = nested() if len(document) > 1 else None
    if table:
        return table
    # The only list of objects, though none of its keys is known. They will need --columns.
    lists = [key for key, value in document.items() if isinstance(value, list) and value and not flat.is_column(key)]
    lists = [key for key in lists if isinstance(document[key][0], dict) and not flat.is_loads(key, document[key])]
    alone = len(lists) == 1 and not any(flat.is_result(heading) for heading, _ in flat.pairs(document))
    return _Table(document[lists[0]], None, without(lists[0])) if alone else None


def _after_settings(rows: list[Any], flat: Flattener) -> _Table:
    """The table of a list of objects. The first is set apart if it holds settings, as it often does in a log."""
    if len(rows) > 1 and isinstance(rows[0], dict) and isinstance(rows[1], dict):
        first, second = ([heading for heading, _ in flat.pairs(row)] for row in rows[:2])
        apart = first and not set(first) & set(second) - {"name", "type", "kind"}
        if apart and not any(map(flat.is_result, first)) and any(map(flat.is_result, second)):
            return _Table(rows[1:], None, {"settings": rows[0]})
    return _Table(rows, None, {})


def _named_rows(text: Text, table: _Table, flat: Flattener) -> list[Pairs]:
    """Each row as pairs of a heading and a cell. Raises `InputError` for a row that does not fit the table's layout."""
    rows, names = table.rows, table.names
    text.limit_rows(len(rows))
    for index, row in enumerate(rows):
        if names is None and not isinstance(row, dict):
            raise text.error(f"{shown(row)} is not an object with named values", f"row {index + 1}")
        if names is not None and (not isinstance(row, list) or len(row) != len(names)):
            raise text.error(f"not a list of {len(names)} values, one for each column", f"row {index + 1}")
    if names is not None and len(set(names)) < len(names):
        raise text.error(f"the column {shown(Counter(names).most_common(1)[0][0])} appears twice")
    return [flat.pairs(row if names is None else dict(zip(names, row, strict=True))) for row in rows]


def _comments(text: Text, naming: Naming) -> Comments:
    """The comments around the JSON. All other lines are entered as used, and are accounted for key by key."""
    comments = Comments(text, naming)
    comments.ledger.use(range(1, len(text.lines) + 1), "JSON")
    for number, line in enumerate(text.lines, 1):
        if _AROUND.match(line):
            comment = line.strip().lstrip("/# ")
            settings = settings_in(comment)
            as_object = len(_NUMBERED_KEY.findall(comment[:2000])) > 1
            comments.add(number, comment, settings, "a comment", like_row=as_object or looks_like_results(comment))
    return comments


def read_records(text: Text, naming: Naming) -> Grid:
    """The grid of a JSON file. Every key becomes a field, however deep it is.

    Raises `InputError` if the JSON is not valid, if its rows do not make a table, or if it is beyond the limits.
    """
    comments = _comments(text, naming)
    text = replace(text, content=_AROUND.sub("", text.content))
    documents = _documents(text)
    flat = Flattener(text, naming)
    document = documents[0] if len(documents) == 1 else documents
    if isinstance(document, dict):
        table = _table(text, document, flat) or _Table([document], None, {})
    elif document and isinstance(document[0], list):  # Lists of values, the first of which may be a header.
        if all(isinstance(cell, str) and not NUMERIC.fullmatch(cell) for cell in document[0]):
            table = _Table(document[1:], document[0], {})
        else:
            table = _Table(document, [f"column {n}" for n in range(1, len(document[0]) + 1)], {})
    else:
        table = _after_settings(document, flat)
    rows = _named_rows(text, table, flat)
    shared = flat.pairs(table.beside)
    headings = list(dict.fromkeys(heading for row in rows for heading, _ in row))
    if len(headings) + len(shared) > MOST_COLUMNS or len(headings) * len(rows) > 2 * MOST_VALUES:
        raise text.error(f"more than the limit of {MOST_COLUMNS} different keys, or of {MOST_VALUES} values")
    lines = [row.line if isinstance(row, _Object) else 0 for row in table.rows]
    on_own_lines = all(lines) and len(set(lines)) == len(lines)
    # A key beside the rows stands in wherever a row leaves it out.
    absent = {heading: flat.absent(heading) for heading in headings}
    lacking: set[str] = set()
    for row in rows:
        if len(row) < len(headings):
            lacking |= absent.keys() - dict(row).keys()
    absent |= {heading: value for heading, value in shared if heading in lacking}
    block = Block("", headings, [Field(heading, [value], Origin.KEY) for heading, value in shared])
    block.settings += comments.take_settings()
    for index, row in enumerate(rows):
        place = f"line {lines[index]}" if on_own_lines else f"row {index + 1}"
        cells = dict(row)
        if len(cells) < len(row):
            raise text.error(f"{shown(Counter(key for key, _ in row).most_common(1)[0][0])} is given twice", place)
        if row:
            block.places.append(place)
            block.rows.append(list((absent | cells).values()))
    grid = grid_of(text, [block], naming)
    grid.fields = [
        replace(x, grouped=x.grouped or x.heading in flat.grouped, holds_results=x.heading in flat.tables)
        for x in grid.fields
    ]
    grid.comments = comments.texts + [f"{heading}: {value}" for heading, value in shared]
    grid.ledgers, grid.comment_lines = {"": comments.ledger}, comments.lines
    grid.leave_out(table.layout)
    return grid
