"""The one place that turns a user's file into text.

`read_text` works out the encoding, makes the line ends uniform, applies the limits on size, and refuses binary formats
by name. Every reader starts from the `Text` that it returns. A workbook becomes one text for each sheet.
"""

import codecs
import os
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

from reference.problem import InputError, shown

from .workbook import read_book

#: A table of the most rows at 60 digits, or a NEC sweep with a pattern at every frequency, fits in these.
MOST_BYTES = 50_000_000
MOST_LINES = 2_000_000
MOST_ROWS = 100_000

#: Byte-order marks, with their encodings.
_MARKS = (  # UTF-32 comes first: its little-endian mark starts with that of UTF-16.
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
#: What a terminal leaves in text that was captured from it.
_COLOUR = re.compile(r"\x1b\[[0-9;]{0,20}m")
#: The advice for a binary file of arrays.
_ARRAYS = "; save it as CSV, with the frequency, R and X, or with the time and the port's voltage and current"
#: What to say of each binary format, by its first bytes.
_NOT_TEXT = {
    b"\xd0\xcf\x11\xe0": "a workbook in the old .xls format, or one with a password, not text; save it as CSV",
    b"\x1f\x8b": "compressed with gzip, not text; unpack it",
    b"\x89HDF": f"an HDF5 file, as gprMax, openEMS and Meep write, not text{_ARRAYS}",
    b"MATLAB 5.0": f"a MATLAB data file, not text{_ARRAYS}",
    b"MATLAB 7.3": f"a MATLAB data file, not text{_ARRAYS}",
    b"\x93NUMPY": f"a NumPy data file, not text{_ARRAYS}",
    b"%PDF-": "a PDF document, not text; save it as CSV",
}


@dataclass(frozen=True)
class Text:
    """A file's content, with \\n for every line end."""

    #: The file's name, for messages.
    name: str
    content: str
    #: Whether the code page had to be assumed. Numbers read the same in all of them; labels may not.
    legacy: bool = False
    #: The text of each sheet of a workbook, by its title. `content` is then empty.
    sheets: Mapping[str, str] = field(default_factory=dict, compare=False)
    #: The text of its hidden sheets, which are not read for results.
    hidden: Mapping[str, str] = field(default_factory=dict, compare=False)
    #: What a user should know of how a workbook was read.
    notes: tuple[str, ...] = ()

    @cached_property
    def lines(self) -> list[str]:
        """The content without its line ends. The last item is empty if the file ends with a line end."""
        return self.content.split("\n")

    def error(self, problem: object, place: int | str | None = None) -> InputError:
        """An error to raise, which names the file and a `place` in it: the number of a line, or words."""
        if isinstance(place, int):
            where = f", line {place}"
        elif place:
            where = f", {place}"
        else:
            where = ""
        return InputError(f"{self.name}{where}: {problem}")

    def limit_rows(self, count: int) -> None:
        """Raise `InputError` if `count` rows are more than a file may have."""
        if count > MOST_ROWS:
            raise self.error(f"more than the limit of {MOST_ROWS} rows; split the file")


def read_text(path: str | os.PathLike[str]) -> Text:
    """The text of a file or a pipe, in whichever encoding it was saved.

    Raises `InputError` if it cannot be read, is empty or too large, or is neither text nor an .xlsx workbook.
    """
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"path = {shown(path)} is not the name of a file")
    name = os.fsdecode(path)
    try:
        with open(path, "rb") as file:
            data = file.read(MOST_BYTES + 1)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot read {name[:300]}: {getattr(error, 'strerror', None) or error}") from None
    return decode(name, data)


def decode(name: str, data: bytes) -> Text:
    """The text that a file's bytes hold, as `read_text` gives it. `name` is for messages."""
    if len(data) > MOST_BYTES:
        raise InputError(f"{name}: larger than the limit of {MOST_BYTES // 10**6} MB")
    if data.startswith(b"PK\x03\x04"):  # A zip archive, as every .xlsx workbook is.
        book = read_book(name, data, MOST_BYTES, MOST_LINES)
        return Text(name, "", sheets=book.sheets, hidden=book.hidden, notes=book.notes)
    for start, kind in _NOT_TEXT.items():
        if data.startswith(start):
            raise InputError(f"{name}: this is {kind}")
    legacy = False
    wide = _wide_encoding(data)
    try:
        content = data.decode(wide or "utf-8")
    except UnicodeDecodeError as error:
        if wide:
            raise InputError(f"{name}: damaged {wide.upper()} text at byte {error.start}") from None
        content = data.replace(codecs.BOM_UTF8, b"").decode("cp1252", "replace")
        legacy = True
    # Files that were joined keep a mark at each joint, and DOS programs end theirs with Ctrl-Z.
    content = content.replace("\ufeff", "").replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    content = _COLOUR.sub("", content.replace("\N{NO-BREAK SPACE}", " "))
    text = Text(name, content.rstrip("\x1a\x00"), legacy)
    null = text.content.find("\x00")
    if null >= 0:
        raise text.error("a null byte, so this is not a text file", text.content.count("\n", 0, null) + 1)
    if not text.content or text.content.isspace():
        raise text.error("the file is empty")
    if text.content.count("\n") > MOST_LINES:
        raise text.error(f"more than the limit of {MOST_LINES} lines")
    return text


def _wide_encoding(data: bytes) -> str | None:
    """UTF-16 or UTF-32 by its mark, or UTF-16 by the null bytes beside the ASCII characters; None for other text."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:4096]
    even, odd = (head[start::2].count(0) for start in (0, 1))
    if max(even, odd) > len(head) / 4 and min(even, odd) < len(head) / 40:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None
