"""A table as CSV and as JSON, in format version 1. Whatever is written here must open in every later release."""

import csv
import hashlib
import io
import json
import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from reference.problem import InputError, shown

from ..runtime.output import as_text, is_formula, without_mark
from .table import Row, Table

FORMAT, VERSION = "monopole-admittance table", 1
#: A million monopoles on a cable, at 60 digits and as JSON, take 350 MB.
MOST_BYTES = 500_000_000
#: A table states its format within this many bytes; no more of any other file is read.
_HEAD = 100_000
_TEXTS = ("quantity", "description", "conventions", "free_space_impedance", "versions", "command")
_NUMBER = re.compile(r"-?[0-9]+(?:\.[0-9]+)?(?:e[+-][0-9]+)?")
_PROVENANCE = re.compile(r"# (\w+): (.*)\n")


def require_version(found: object, what: str, newest: int = VERSION) -> None:
    """Refuse a stored format that this release does not know."""
    if str(found) not in (known := [str(version) for version in range(1, newest + 1)]):
        raise InputError(
            f"{what} has format version {shown(found)}, and this release reads version {' and '.join(known)} only; "
            "a later monopole-admittance may read it"
        )


def require_readable(rows: Sequence[Row], digits: int, outputs: Sequence[str]) -> None:
    """Refuse, before any work is done, to make a table that would be too large to load once it has its `outputs`."""
    results = json.dumps(dict.fromkeys(outputs, "-0.e-100") | {"digits": "60"})
    size = _HEAD + len(json.dumps(rows)) + len(rows) * (len(results) + len(outputs) * digits + 2)
    if size > MOST_BYTES:
        raise InputError(
            f"these {len(rows)} rows would take {size} bytes as JSON, above the limit of {MOST_BYTES}: "
            "make several tables of them"
        )


def _provenance(table: Table) -> dict[str, Any]:
    texts = {key: vars(table)[key] for key in _TEXTS}
    return {"format": FORMAT, "format_version": VERSION, **texts, "row_count": len(table)}


def _marked_once(cell: str) -> str:
    """`as_text` as releases up to 0.2 had it, which left text as it was if that looked marked already."""
    return as_text(cell) if is_formula(cell) else cell


def _signed(table: Table, marked: Callable[[str], str] = as_text) -> tuple[str, str, str]:
    """The CSV above the line of the checksum, the checksum, and the CSV below it."""
    head = "".join(f"# {key}: {value}\n" for key, value in _provenance(table).items())
    file = io.StringIO()
    writer = csv.writer(file, lineterminator="\n")
    writer.writerow(table.columns)
    for row in table:
        cells = (row[name] for name in table.columns)
        writer.writerow(cell if _NUMBER.fullmatch(cell) else marked(cell) for cell in cells)
    body = file.getvalue()
    return head, hashlib.sha256((head + body).encode("utf-8", "backslashreplace")).hexdigest(), body


def to_csv(table: Table) -> str:
    head, checksum, body = _signed(table)
    return f"{head}# sha256: {checksum}\n{body}"


def to_json(table: Table) -> str:
    """One row a line. The checksum is that of the CSV, so that it outlives any reformatting."""
    head = {**_provenance(table), "sha256": _signed(table)[1], "columns": table.columns}
    fields = "".join(f"  {json.dumps(key)}: {json.dumps(value)},\n" for key, value in head.items())
    rows = ",\n".join(f"    {json.dumps({name: row[name] for name in table.columns})}" for row in table)
    return f'{{\n{fields}  "rows": [\n{rows}\n  ]\n}}\n'


def _from_csv(text: str) -> dict[str, Any]:
    document: dict[str, Any] = {}
    start = 0
    while match := _PROVENANCE.match(text, start):
        document[match[1]], start = match[2], match.end()
    lines = filter(None, csv.reader(io.StringIO(text[start:])))
    columns = next(lines, [])
    # A generator: nothing below the provenance is examined before the version is known.
    return {**document, "columns": columns, "rows": (dict(zip(columns, cells, strict=True)) for cells in lines)}


def _table(document: dict[str, Any], from_csv: bool) -> Table:
    table = Table(**{key: document[key] for key in _TEXTS}, columns=(*document["columns"],), rows=(*document["rows"],))
    if not all(isinstance(text, str) for text in (*map(document.get, _TEXTS), *table.columns)):
        raise ValueError("its provenance is not text")
    if any(row.keys() != set(table.columns) for row in table):
        raise ValueError("a row does not have the table's columns")
    if str(document["row_count"]) != str(len(table)):
        raise ValueError(f"it has {len(table)} rows, and should have {shown(document['row_count'])}")
    if document["sha256"] != _signed(table, _marked_once)[1] and (from_csv or document["sha256"] != _signed(table)[1]):
        raise ValueError("its checksum does not match")
    if not from_csv or "name" not in table.columns:
        return table
    return replace(table, rows=tuple(row | {"name": without_mark(row["name"])} for row in table))


def parse(data: bytes, source: str) -> Table:
    """The table in a file of either kind, if its checksum holds. A byte-order mark and CRLF do no harm."""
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
    size = path.stat().st_size
    if size > MOST_BYTES:
        raise InputError(f"{path} has {size} bytes, above the limit of {MOST_BYTES}")
    with path.open("rb") as file:
        data = file.read(_HEAD)
        if FORMAT.encode() in data.replace(b"\0", b""):  # In UTF-16 as well.
            data += file.read()
    return parse(data, str(path))
