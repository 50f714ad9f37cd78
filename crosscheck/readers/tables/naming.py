"""The option --columns, with which the user says what a table's columns are.

A `Naming` holds the parsed option together with the vocabularies. The code that looks for a header and for rows asks it
what a heading means, and `grid.grid_of` applies its names to the fields.
"""

import re
from collections.abc import Sequence
from functools import lru_cache

from reference.problem import InputError, shown

from .headings import Meaning, Vocabulary, folded, lone_part

EXAMPLE = '--columns "f (GHz),R,X,-"'
#: The names that leave a column out.
_IGNORED = ("", "-", "_", "skip", "ignore")
#: Commas divide the items, but not within brackets, nor in S1,1.
_ITEM = re.compile(r"(?:[(\[](?:[^()\[\]]|[(\[][^()\[\]]*[)\]])*+[)\]]|(?<=[A-Za-z][0-9]),(?=[0-9])|[^,])*+")
#: The limit on the characters of the option.
_LONGEST = 20_000


class Naming:
    """What headings mean, given the vocabularies and the text of --columns (None if the option is not given).

    The text is a list that names every column in order, or pairs HEADING=NAME, or both. The name "-" leaves a column
    out. Raises `InputError` if the text is no such list, or if a pair gives a name that is not known.
    """

    def __init__(self, vocabularies: Sequence[Vocabulary], columns: str | None) -> None:
        self.vocabularies = vocabularies
        #: The name of each column in order, if the option lists them. It is empty for a column that is left out.
        self.listed: list[str] = []
        #: By heading, the name that a pair gives it, which is likewise empty to leave it out.
        self.renamed: dict[str, str] = {}
        #: `_meaning` with a cache, since the same headings are asked about many times.
        self.meaning = lru_cache(maxsize=4096)(self._meaning)
        if columns is None:
            return
        if not isinstance(columns, str) or not columns.strip() or len(columns) > _LONGEST:
            raise InputError(f"--columns = {shown(columns)} is not a list of names, as in {EXAMPLE}")
        position = 0
        while position <= len(columns):
            item = _ITEM.match(columns, position)
            if not item:
                break
            position = item.end() + 1
            heading, equals, name = (part.strip(' "') for part in item[0].rpartition("="))
            name = "" if name.lower() in _IGNORED else name
            if equals:
                if name and not self._known(name) and not lone_part(name):
                    raise InputError(
                        f"in --columns, {shown(name)} is not a known name, such as 'length (mm)', R, X, re(S11), "
                        "dB(S11) or 'phase(S11) (deg)'; the name - leaves a column out"
                    )
                self.renamed[heading] = name
            else:
                self.listed.append(name)
        if not any(self.listed) and self.renamed:  # A comma at the end.
            self.listed = []

    def _known(self, name: str) -> Meaning | None:
        """What a name means in the first vocabulary in which its unit fits, or else in the first that knows it."""
        meanings = [vocabulary.meaning(name) for vocabulary in self.vocabularies]
        return min(filter(None, meanings), key=lambda meaning: meaning.strange, default=None)

    def _meaning(self, heading: str) -> Meaning | None:
        """What a heading means in any of the vocabularies, once it is renamed."""
        return self._known(self.name_for(heading, [heading]) or heading)

    def name_for(self, heading: str, headings: Sequence[str]) -> str | None:
        """The name that a pair gives one of the `headings`: "" to leave it out, and None if no pair is about it.

        Letter case counts only where it tells two headings apart, as b and B.
        """
        for old, name in self.renamed.items():
            if old == heading or (old not in headings and folded(old) == folded(heading)):
                return name
        return None


def columns_advice(heading: str, name: str = "NAME") -> str:
    """The end of a message about a doubtful heading: how --columns can call it `name`, or leave it out."""
    heading = heading if heading.isprintable() and len(heading) < 60 else "HEADING"
    return f'say what it is with --columns "{heading}={name}", or leave it out with --columns "{heading}=-"'
