"""A solver's results, from a file in any of the formats. The content decides which it is."""

import re

from .options import ReadingOptions
from .samples import Results
from .tables.admittances import read_admittances
from .text import Text
from .touchstone.one_port import is_touchstone, read_touchstone
from .wires.mininec import is_mininec, read_mininec
from .wires.nec import is_nec, read_nec

_DECK = re.compile(r"^GW[ ,\t]+[0-9].*\n(?:.*\n){0,200}?GE\b", re.MULTILINE)


def read_results(text: Text, options: ReadingOptions) -> Results:
    given, delta_gap = options.antenna, options.delta_gap
    if is_mininec(text):
        return read_mininec(text, given)
    if is_nec(text):
        return read_nec(text, given)
    if is_touchstone(text):
        return read_touchstone(text, given, delta_gap)
    if _DECK.search(text.content[:20_000]):
        raise text.error("this is a NEC input deck; run it, and give the output file")
    return read_admittances(text, given, delta_gap)
