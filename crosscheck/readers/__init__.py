"""Reads users' files: the results of other solvers, for the validator, and lists of antennas.

A file of results passes through these modules in turn:

1. `text` turns its bytes into a `Text`. For an .xlsx workbook it calls on `workbook` and `archive`.
2. `formats` tells the format from the content, and calls the reader of that family: `wires` (NEC and MININEC),
   `touchstone`, `tables`, or `signals` (records in time). `foreign` names the formats that are not read. Each reader is
   given the user's `options`.
3. The readers share `numerals` (a printed number and its rounding), `antennas` and `swept` (the antenna of each row),
   `ports` (S11, Y or Z to G and B) and `planes` (the reference plane).
4. Each returns the `Results` of `samples`, with a `Sample` for each row. A sample may also hold `fields` (currents and
   patterns) or `claims` (values of the 1968 report's stages).
5. `account` records which parts of the file were used and which were left out, and `left_out` sums that up in a note.

A "slack" is everywhere the most that rounding may have moved a number, in that number's own unit.

A list of antennas needs only the names exported here: `geometries(read_sheet(read_text(path)))`.
"""

from .antennas import ListedAntenna, geometries
from .tables.sheet import Row, Sheet
from .tables.tabular import read_sheet
from .text import MOST_BYTES, MOST_ROWS, Text, read_text

__all__ = ["MOST_BYTES", "MOST_ROWS", "ListedAntenna", "Row", "Sheet", "Text", "geometries", "read_sheet", "read_text"]
