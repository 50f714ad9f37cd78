"""Tables in JSON: a list of rows, an object that holds one, an object of columns, or one row on each line."""

import json
import re
from collections import Counter
from typing import Any

from reference.problem import InputError, shown

from ..text import MOST_ROWS, Text
from .columns import column
from .sheet import Row, Sheet

#: Thirty values in each of the most rows.
_MOST_VALUES = 30 * MOST_ROWS
_MOST_KEYS = 500
_BRACE = re.compile(r'(?:[^"{}]++|"(?:[^"\\]++|\\.)*+")*+([{}])')
_SPACE = re.compile(r"\s*")


class _Object(dict[str, Any]):
    line = 0
    repeated: str | None = None


def is_json(text: Text) -> bool:
    return bool(re.match(r'\s*+(?:(?://|#|```).*+\s*+)*+(?:\{\s*+["}]|\[\s*+[\[{\]"])', text.content))


def _documents(text: Text) -> list[Any]:
    """Every top-level value, with numbers left as their text and the line of each object."""
    objects: list[_Object] = []

    def collect(pairs: list[tuple[str, Any]]) -> _Object:
        text.limit_rows(len(pairs))
        objects.append(found := _Object(pairs))
        if len(found) < len(pairs):
            found.repeated = Counter(key for key, _ in pairs).most_common(1)[0][0]
        return found

    if text.content.count(",") > _MOST_VALUES or text.content.count("{") + text.content.count("[") > 4 * MOST_ROWS:
        text.limit_rows(MOST_ROWS + 1)
    decoder = json.JSONDecoder(object_pairs_hook=collect, parse_float=str, parse_int=str, parse_constant=str)
    documents, position = [], 0
    try:
        while (position := _SPACE.match(text.content, position).end()) < len(text.content):  # type: ignore[union-attr]
            document, position = decoder.raw_decode(text.content, position)
            documents.append(document)
            text.limit_rows(len(document) if isinstance(document, list) else len(documents))
    except json.JSONDecodeError as error:
        hint = "; JSON should be saved as UTF-8" if text.legacy else ""
        raise text.error(f"not valid JSON at column {error.colno}: {error.msg}{hint}", error.lineno) from None
    except RecursionError:
        raise text.error("the JSON is nested too deeply") from None
    opened, closed, line, position = [], iter(objects), 1, 0
    while brace := _BRACE.match(text.content, position):  # Objects were collected in the order that they close.
        line, position = line + text.content.count("\n", position, brace.end()), brace.end()
        if brace[1] == "{":
            opened.append(line)
            continue
        found = next(closed)
        found.line = opened.pop()
        if found.repeated is not None:
            raise text.error(f"the key {shown(found.repeated)} appears twice in one object", found.line)
    return documents


def _is_rows(value: Any) -> bool:
    return isinstance(value, list) and bool(value) and isinstance(value[0], dict)


def _flat(row: dict[str, Any]) -> list[tuple[str, Any]]:
    """The row's values, with those of any object inside it that is not itself a quantity."""
    pairs: list[tuple[str, Any]] = []
    for key, value in row.items():
        pairs += value.items() if isinstance(value, dict) and not column(key) else [(key, value)]
    return pairs


def _rows(text: Text, document: Any) -> tuple[list[Any], dict[str, Any]]:
    """The rows of a document, and the values beside them that apply to all."""
    if not isinstance(document, dict):
        return document, {}
    shared = {key: value for key, value in document.items() if not isinstance(value, list | dict)}
    tables = [key for key, value in document.items() if _is_rows(value) and any(column(k) for k, _ in _flat(value[0]))]
    if "rows" in tables or len(tables) == 1:
        return document["rows" if "rows" in tables else tables[0]], shared
    if tables:
        raise text.error(f'both {shown(tables[0])} and {shown(tables[1])} hold rows; call the one to read "rows"')
    body = document.get("data", document.get("rows"))
    if isinstance(document.get("columns"), list) and isinstance(body, list):
        return [document["columns"], *body], shared
    columns = {
        key: list(value.values()) if isinstance(value, dict) else value
        for key, value in document.items()
        if isinstance(value, list | dict) and column(key)
    }
    if len({len(values) for values in columns.values()}) > 1:
        sizes = ", ".join(f"{key} has {len(values)}" for key, values in columns.items())
        raise text.error(f"the columns differ in length: {sizes}")
    if len({tuple(document[key]) for key in columns if isinstance(document[key], dict)}) > 1:
        raise text.error("the columns do not list the same rows in the same order")
    if columns:
        text.limit_rows(len(next(iter(columns.values()))))
        return [list(columns), *map(list, zip(*columns.values(), strict=True))], shared
    return ([], shared) if body == [] else ([document], {})


def _cell(quantity: str, value: Any) -> str:
    if value is None:  # JSON has no infinity and no NaN, and writers put null for both.
        return {"length": "inf", "name": "", "end": "", "method": "", "permittivity": ""}.get(quantity, "null")
    if not isinstance(value, str):
        raise InputError(f"{quantity} = {shown(value)} is not a number or a word")
    return value.strip()


def read_records(text: Text) -> Sheet:
    documents = _documents(text)
    rows, shared = _rows(text, documents[0]) if len(documents) == 1 else (documents, {})
    if rows and isinstance(rows[0], list) and all(isinstance(key, str) for key in rows[0]):
        names, rows = rows[0], rows[1:]
        for index, row in enumerate(rows):
            if not isinstance(row, list) or len(row) != len(names):
                raise text.error(f"not a list of {len(names)} values, one for each column", f"row {index + 1}")
        text.limit_rows(len(rows))
        pairs = [list(zip(names, row, strict=True)) for row in rows]
    else:
        text.limit_rows(len(rows))
        for index, row in enumerate(rows):
            if not isinstance(row, dict):
                raise text.error(f"{shown(row)} is not an object with named values", f"row {index + 1}")
        pairs = [_flat(row) for row in rows]
    own = dict.fromkeys(key for row in pairs for key, _ in row)
    if len(own) + len(shared) > _MOST_KEYS:
        raise text.error(f"more than the limit of {_MOST_KEYS} different keys")
    taken = {"name", *(meaning.quantity for key in own if (meaning := column(key)))}
    common = {key: value for key, value in shared.items() if (meaning := column(key)) and meaning.quantity not in taken}
    sheet = Sheet(text, "", [*own, *common], point=True)
    sheet.comments = [f"{key}: {value}" for key, value in shared.items() if key not in common]
    quantities = {meaning.heading: meaning.quantity for meaning in sheet.meanings if meaning}
    lines = [getattr(row, "line", 0) for row in rows]
    distinct = all(lines) and len(set(lines)) == len(lines)
    for index, row in enumerate(pairs):
        place = f"line {lines[index]}" if distinct else f"row {index + 1}"
        cells = dict.fromkeys(sheet.columns, "") | ({"length": "inf"} if "length" in sheet.columns else {})
        given = [(quantities[key], value) for key, value in (*common.items(), *row) if key in quantities]
        if len(dict(given)) < len(given):
            raise text.error("one quantity is given twice", place)
        try:
            cells.update((quantity, _cell(quantity, value)) for quantity, value in given)
        except InputError as error:
            raise text.error(error, place) from None
        if row:
            sheet.rows.append(Row(place, cells))
    return sheet
