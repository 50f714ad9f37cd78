"""The option --columns: what the user says that the columns are."""

import re
from collections.abc import Sequence
from functools import lru_cache

from reference.problem import InputError, shown

from .headings import Meaning, Vocabulary, folded, lone_part

EXAMPLE = '--columns "f (GHz),R,X,-"'
_IGNORED = ("", "-", "_", "skip", "ignore")
#: Commas divide the items, but not within brackets, nor in S1,1.
_ITEM = re.compile(r"(?:[(\[](?:[^()\[\]]|[(\[][^()\[\]]*[)\]])*+[)\]]|(?<=[A-Za-z][0-9]),(?=[0-9])|[^,])*+")
_LONGEST = 20_000


class Naming:
    """A list that names every column in order, or pairs HEADING=NAME, or both. The name "-" leaves a column out."""

    def __init__(self, vocabularies: Sequence[Vocabulary], columns: str | None) -> None:
        self.vocabularies = vocabularies
        #: A name is empty for a column that is left out.
        self.listed: list[str] = []
        self.renamed: dict[str, str] = {}
        self.meaning = lru_cache(maxsize=4096)(self._meaning)
        if columns is None:
            return
        if not isinstance(columns, str) or not columns.strip() or len(columns) > _LONGEST:
            raise InputError(f"--columns = {shown(columns)} is not a list of names, as in {EXAMPLE}")
        position = 0
        while position <= len(columns) and (item := _ITEM.match(columns, position)):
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
        found = [meaning for vocabulary in self.vocabularies if (meaning := vocabulary.meaning(name))]
        return min(found, key=lambda meaning: meaning.strange, default=None)

    def _meaning(self, heading: str) -> Meaning | None:
        """What a heading means in any of the vocabularies, once it is renamed."""
        return self._known(self.name_for(heading, [heading]) or heading)

    def name_for(self, heading: str, headings: Sequence[str]) -> str | None:
        """What a pair calls one of the `headings`. Letter case counts only where it tells two apart, as b and B."""
        for old, name in self.renamed.items():
            if old == heading or (old not in headings and folded(old) == folded(heading)):
                return name
        return None


def way_out(heading: str, name: str = "NAME") -> str:
    """How to settle a heading that is in doubt."""
    heading = heading if heading.isprintable() and len(heading) < 60 else "HEADING"
    return f'say what it is with --columns "{heading}={name}", or leave it out with --columns "{heading}=-"'
