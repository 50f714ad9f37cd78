"""A table, in whichever of the tabular formats its text turns out to be."""

from ..text import Text
from .delimited import read_delimited
from .json_rows import is_json, read_records
from .sheet import Sheet


def read_sheet(text: Text) -> Sheet:
    """The rows of a CSV, TSV or JSON table. The content decides the format, and not the file's name."""
    sheet = read_records(text) if is_json(text) else read_delimited(text)
    if not sheet.rows:
        raise text.error("there are no rows under the header", sheet.place)
    return sheet
