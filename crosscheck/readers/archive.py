"""The zip archive of a workbook: checked against the limits, and rid of what would stop openpyxl or slow it down.

An .xlsx file is a zip archive of XML files, called its parts. `unpacked` searches them with regular expressions for
what openpyxl does not tell when it streams a workbook, such as merged cells. `workbook` then reads the cells.
"""

import io
import re
import zipfile
from collections.abc import Iterator
from typing import IO, NamedTuple
from xml.etree import ElementTree

from reference.problem import InputError

_MOST_PARTS = 10_000
#: The limit on stored cells. Reading one takes ten microseconds.
_MOST_STORED = 1_000_000
#: With its empty rows, a workbook may be so many times as large as the limit.
_WITH_EMPTY_ROWS = 5
#: So many bytes are unpacked at a time.
_CHUNK = 1 << 20
#: What counts as a stored cell: a cell, a shared string or a style.
_CELL = re.compile(rb"<(?:\w+:)?(?:c|si|xf)[ >/]")
#: A row whose cells hold no values. Formatting whole columns may store a million of these.
_EMPTY_ROWS = re.compile(rb'<row r="[^<>]*+>(?:(?<=/>)|(?:<c [^<>]*+>(?:(?<=/>)|</c>))*+</row>)')
#: The end of a formula, and its stored result if it has one.
_FORMULA = re.compile(rb"(?:</(?:\w+:)?f>|<(?:\w+:)?f [^<>]*+(?<=/)>)\s*+(?:<(?:\w+:)?v>([^<]*+))?")
_MERGED = re.compile(rb'<(?:\w+:)?mergeCell ref="([A-Z]+[0-9]+:[A-Z]+[0-9]+)"')
_HIDDEN = re.compile(rb'<(?:\w+:)?(?:row|col) [^<>]{0,300}?hidden="(?:1|true)"')
_RECALCULATE = re.compile(rb'fullCalcOnLoad="(?:1|true)"')
#: "Strict Open XML" has the same elements under other names.
_STRICT = {
    b"http://purl.oclc.org/ooxml/spreadsheetml/main": b"http://schemas.openxmlformats.org/spreadsheetml/2006/main",
    b"http://purl.oclc.org/ooxml/officeDocument/": b"http://schemas.openxmlformats.org/officeDocument/2006/",
}


class Archive(NamedTuple):
    """A workbook that is ready for openpyxl, and what that library does not tell of one that it streams."""

    #: The trimmed workbook, as a zip archive again.
    packed: bytes
    #: The ranges of merged cells, as in "A2:A5", by the name of the part.
    merged: dict[str, list[str]]
    #: The parts that have hidden rows or columns.
    partly_hidden: set[str]
    #: Whether there are notes on cells.
    annotated: bool
    #: Whether some formula may never have been calculated.
    uncalculated: bool
    #: Whether a library wrote it, and stored 0 in place of the result of every formula.
    zeros_stand_in: bool


def _without_empty_rows(file: IO[bytes]) -> Iterator[bytes]:
    """The bytes of a part without its empty rows. It is read in pieces, so that those never fill the memory."""
    rest = b""
    for chunk in iter(lambda: file.read(_CHUNK), b""):
        content = rest + chunk
        cut = content.rfind(b"<row ", len(rest))
        if cut < 0:
            whole, rest = content, b""
        else:  # The last row may go on in the next chunk.
            whole, rest = content[:cut], content[cut:]
        yield _EMPTY_ROWS.sub(b"", whole)
    yield _EMPTY_ROWS.sub(b"", rest)


def _number_formats(styles: bytes) -> bytes:
    """The styles without their fonts, fills and borders. The formats of numbers are kept, since they tell a date."""
    root = ElementTree.fromstring(styles)
    for group in list(root):
        if group.tag.endswith("cellXfs"):
            for style in group:
                number_format = style.get("numFmtId", "0")
                style.clear()
                style.set("numFmtId", number_format)
        elif not group.tag.endswith("numFmts"):
            root.remove(group)
    return bytes(ElementTree.tostring(root))


def _parts(name: str, data: bytes, most_bytes: int) -> dict[str, bytes]:
    """The content of each part, by its name. What is no workbook, or too large, is refused before any is parsed."""
    too_large = InputError(f"{name}: the workbook unpacks to more than the limit of {most_bytes // 10**6} MB")
    contents = {}
    size = 0
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = archive.infolist()
        if not any(part.filename.endswith("workbook.xml") for part in parts):
            raise InputError(f"{name}: this is a zip archive, or a workbook that is not .xlsx; save it as .xlsx or CSV")
        if len(parts) > _MOST_PARTS or sum(part.file_size for part in parts) > _WITH_EMPTY_ROWS * most_bytes:
            raise too_large
        for part in parts:
            if part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise zipfile.BadZipFile("it is packed in a way that no spreadsheet uses")
            pieces = []
            with archive.open(part) as file:
                for piece in _without_empty_rows(file):
                    pieces.append(piece)
                    size += len(piece)
                    if size > most_bytes:
                        raise too_large
            contents[part.filename] = b"".join(pieces)
    if any(b"<!ENTITY" in content.replace(b"\0", b"") for content in contents.values()):
        raise zipfile.BadZipFile("it defines XML entities, which no spreadsheet does")
    if sum(_CELL.subn(b"", content)[1] for content in contents.values()) > _MOST_STORED:
        raise InputError(f"{name}: the workbook has more than the limit of {_MOST_STORED} cells; save it as CSV")
    return contents


def _packed(parts: dict[str, bytes]) -> bytes:
    """The parts as a zip archive again, with the usual namespaces, and no styles but the formats of numbers."""
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        for name, content in parts.items():
            for strict, usual in _STRICT.items():
                content = content.replace(strict, usual)
            archive.writestr(name, _number_formats(content) if name == "xl/styles.xml" else content)
    return file.getvalue()


def unpacked(name: str, data: bytes, most_bytes: int) -> Archive:
    """The workbook that `data` holds, ready for openpyxl. `name` is for messages.

    Raises `InputError` if it is no .xlsx workbook, has too many cells, or unpacks to more than `most_bytes`. A damaged
    archive raises whatever `zipfile` or the XML parser does.
    """
    parts = _parts(name, data, most_bytes)
    book = b"".join(content for part, content in parts.items() if part.endswith("workbook.xml"))
    sheets = [content for content in parts.values() if b"sheetData" in content]
    # The distinct results that are stored with formulas, with b"" for a formula that has none.
    stored = {result for content in sheets for result in _FORMULA.findall(content)}
    by_library = bool(_RECALCULATE.search(book)) or b"fileVersion" not in book
    zeros_stand_in = by_library and b"0" in stored and stored <= {b"0", b""}
    return Archive(
        _packed(parts),
        merged={part: [cells.decode() for cells in _MERGED.findall(content)] for part, content in parts.items()},
        partly_hidden={part for part, content in parts.items() if b"hidden=" in content and _HIDDEN.search(content)},
        annotated=any("comment" in part.lower() for part in parts),
        uncalculated=zeros_stand_in or b"" in stored,
        zeros_stand_in=zeros_stand_in,
    )
