"""Users' files. `geometries(read_sheet(read_text(path)))` is the list of antennas in a table."""

from .antennas import ListedAntenna, geometries
from .tables.sheet import Row, Sheet
from .tables.tabular import read_sheet
from .text import MOST_BYTES, MOST_ROWS, Text, read_text

__all__ = ["MOST_BYTES", "MOST_ROWS", "ListedAntenna", "Row", "Sheet", "Text", "geometries", "read_sheet", "read_text"]
