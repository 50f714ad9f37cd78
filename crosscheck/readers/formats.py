"""A solver's results, from a file in any of the formats. The content decides which it is."""

import re

from .options import ReadingOptions
from .samples import Results
from .tables.admittances import read_admittances
from .tables.tabular import read_grid
from .tables.vocabulary import ADMITTANCES
from .text import Text
from .touchstone.one_port import read_touchstone
from .touchstone.syntax import is_touchstone
from .wires.mininec import is_mininec, read_mininec
from .wires.nec import is_nec, read_nec

_DECK = re.compile(r"^G[WHA][ ,\t]+[0-9].*\n(?:.*\n){0,200}?GE\b", re.MULTILINE)
#: Those of every kind of table.
_VOCABULARIES = (ADMITTANCES,)


def read_results(text: Text, options: ReadingOptions) -> Results:
    """Raises `InputError`, with the file's name and the place, if it is in no format or cannot be used."""
    if is_mininec(text):
        return read_mininec(text, options)
    if is_nec(text):
        return read_nec(text, options)
    if is_touchstone(text):
        return read_touchstone(text, options)
    if _DECK.search(text.content[:20_000]):
        raise text.error("this is a NEC input deck; run it, and give the output file")
    grid = read_grid(text, _VOCABULARIES, options.columns)
    return read_admittances(grid, options)
