"""Writing a golden table as CSV or JSON, and reading it back, in format version 1.

Both forms start with the table's provenance, which says what it holds and how it was made. Both carry the SHA-256 of
the CSV without its checksum's line, and a file that does not match it is refused. Whatever is written here must open in
every later release. docs/reference/tables.md describes the formats.
"""

import csv
import hashlib
import io
import json
import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from reference.problem import InputError, shown

from ..runtime.digits import count_of
from ..runtime.output import as_text, is_formula, without_mark
from .table import Row, Table

#: The `format` and the `format_version` that every table states.
FORMAT = "monopole-admittance table"
VERSION = 1
#: A million monopoles on a cable, at 60 digits and as JSON, take 350 MB.
MOST_BYTES = 500_000_000
#: A table states its format within this many bytes; no more of any other file is read.
_HEAD = 100_000
#: The fields of a `Table` that its header holds.
_TEXTS = ("quantity", "description", "conventions", "free_space_impedance", "versions", "command")
_NUMBER = re.compile(r"-?[0-9]+(?:\.[0-9]+)?(?:e[+-][0-9]+)?")
_PROVENANCE = re.compile(r"# (\w+): (.*)\n")


class _SignedCsv(NamedTuple):
    """The CSV above the line of its checksum, the checksum, and the CSV below that line."""

    head: str
    checksum: str
    body: str


def require_version(found: object, what: str, newest: int = VERSION) -> None:
    """Raise `InputError` unless the format version `found` in the file `what` is from 1 to `newest`."""
    known = [str(version) for version in range(1, newest + 1)]
    if str(found) not in known:
        raise InputError(
            f"{what} has format version {shown(found)}, and this release reads version {' and '.join(known)} only; "
            "a later monopole-admittance may read it"
        )


def require_readable(rows: Sequence[Row], digits: int, outputs: Sequence[str]) -> None:
    """Raise `InputError`, before any work is done, if the finished table would be too large to load.

    `rows` hold the inputs, and each will gain the columns `outputs` with so many `digits`.
    """
    results = json.dumps(dict.fromkeys(outputs, "-0.e-100") | {"digits": "60"})
    size = _HEAD + len(json.dumps(rows)) + len(rows) * (len(results) + len(outputs) * digits + 2)
    if size > MOST_BYTES:
        raise InputError(
            f"these {len(rows)} rows would take {size} bytes as JSON, above the limit of {MOST_BYTES}: "
            "make several tables of them"
        )


def _provenance(table: Table) -> dict[str, Any]:
    """The fields of the header that come before the checksum, in the order written."""
    texts = {key: vars(table)[key] for key in _TEXTS}
    return {"format": FORMAT, "format_version": VERSION, **texts, "row_count": len(table)}


def _marked_once(cell: str) -> str:
    """`as_text` as releases up to 0.2 had it, which left text as it was if that looked marked already."""
    return as_text(cell) if is_formula(cell) else cell


def _signed(table: Table, marked: Callable[[str], str] = as_text) -> _SignedCsv:
    """The table as CSV, with its checksum. `marked` guards each cell of text from being run by a spreadsheet."""
    head = "".join(f"# {key}: {value}\n" for key, value in _provenance(table).items())
    file = io.StringIO()
    writer = csv.writer(file, lineterminator="\n")
    writer.writerow(table.columns)
    for row in table:
        cells = (row[name] for name in table.columns)
        writer.writerow(cell if _NUMBER.fullmatch(cell) else marked(cell) for cell in cells)
    body = file.getvalue()
    return _SignedCsv(head, hashlib.sha256((head + body).encode("utf-8", "backslashreplace")).hexdigest(), body)


def to_csv(table: Table) -> str:
    """The text of the table's CSV file: the header as comments, the names of the columns, and the rows."""
    head, checksum, body = _signed(table)
    return f"{head}# sha256: {checksum}\n{body}"


def to_json(table: Table) -> str:
    """The text of the table's JSON file, a row to a line. It has the CSV's checksum, so it may be reformatted."""
    head = {**_provenance(table), "sha256": _signed(table).checksum, "columns": table.columns}
    fields = "".join(f"  {json.dumps(key)}: {json.dumps(value)},\n" for key, value in head.items())
    rows = ",\n".join(f"    {json.dumps({name: row[name] for name in table.columns})}" for row in table)
    return f'{{\n{fields}  "rows": [\n{rows}\n  ]\n}}\n'


def _from_csv(text: str) -> dict[str, Any]:
    """A CSV file in the shape of the JSON document. Nothing is checked yet."""
    document: dict[str, Any] = {}
    start = 0
    match = _PROVENANCE.match(text, start)
    while match:
        key, value = match.groups()
        document[key] = value
        start = match.end()
        match = _PROVENANCE.match(text, start)
    lines = filter(None, csv.reader(io.StringIO(text[start:])))
    columns = next(lines, [])
    # A generator: nothing below the provenance is examined before the version is known.
    return {**document, "columns": columns, "rows": (dict(zip(columns, cells, strict=True)) for cells in lines)}


def _table(document: dict[str, Any], from_csv: bool) -> Table:
    """The table in a parsed document. Raises `ValueError` if its shape, its count of rows or its checksum is wrong."""
    table = Table(**{key: document[key] for key in _TEXTS}, columns=(*document["columns"],), rows=(*document["rows"],))
    if not all(isinstance(text, str) for text in (*map(document.get, _TEXTS), *table.columns)):
        raise ValueError("its provenance is not text")
    if any(row.keys() != set(table.columns) for row in table):
        raise ValueError("a row does not have the table's columns")
    if str(document["row_count"]) != str(len(table)):
        raise ValueError(f"it has {count_of(len(table), 'row')}, and should have {shown(document['row_count'])}")
    # The cells of a CSV still have their marks. Those of JSON have none, and were signed under either rule of marking.
    stated = document["sha256"]
    if stated != _signed(table, _marked_once).checksum and (from_csv or stated != _signed(table).checksum):
        raise ValueError("its checksum does not match")
    if not from_csv or "name" not in table.columns:
        return table
    return replace(table, rows=tuple(row | {"name": without_mark(row["name"])} for row in table))


def parse(data: bytes, source: str) -> Table:
    """The table in the bytes of a CSV or JSON file. UTF-16, a byte-order mark and CRLF do no harm.

    Raises `InputError`, which names the file as `source`, if it is not such a table, is of a later format version, or
    does not match its checksum.
    """
    encoding = "utf-16" if data.startswith((b"\xff\xfe", b"\xfe\xff")) else "utf-8-sig"
    text = data.decode(encoding, "replace").replace("\r\n", "\n")
    try:
        from_csv = not text.lstrip().startswith("{")
        document = _from_csv(text) if from_csv else json.loads(text)
        if document.get("format") == FORMAT:
            require_version(document["format_version"], source)
            return _table(document, from_csv)
    except InputError:
        raise
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError, csv.Error) as error:
        if FORMAT in text:
            cause = f"{error} is missing" if isinstance(error, KeyError) else str(error)
            cause = "a row does not have the table's columns" if cause.startswith("zip()") else cause
            raise InputError(f"{source} was changed or cut short after it was written: {cause}") from None
    raise InputError(f"{source} is not a table as `monopole table` writes it: it does not state the format {FORMAT!r}")


def read(path: Path) -> Table:
    """The table in a file, as `parse` gives it. A file above `MOST_BYTES` is refused with an `InputError`."""
    size = path.stat().st_size
    if size > MOST_BYTES:
        raise InputError(f"{path} has {size} bytes, above the limit of {MOST_BYTES}")
    with path.open("rb") as file:
        data = file.read(_HEAD)
        if FORMAT.encode() in data.replace(b"\0", b""):  # In UTF-16 as well.
            data += file.read()
    return parse(data, str(path))
