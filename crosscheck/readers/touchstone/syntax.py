"""Scans the lines of a Touchstone file, by versions 1.1 and 2.1 of the specification.

A file has comments after "!", an option line such as "# GHz S RI R 50", keywords in brackets in version 2, and three
numbers for each frequency. `scan` gathers them in a `Network` for `one_port`, and enters each line in the ledger. It
also notices a file that was cut off, so that a run which stopped short does not pass.
"""

import re
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

from reference.problem import InputError, shown

from ..account import Ledger
from ..numerals import complex_parts, printed
from ..text import Text

#: The words that an option line may have, by their kind.
_OPTIONS = {"unit": ("hz", "khz", "mhz", "ghz"), "parameter": tuple("syzgh"), "format": ("ri", "ma", "db")}
_OPTION_LINE = r"#(?:[ \t]*+(?:[kmg]?hz|[syzgh]|ri|ma|db|r(?:[ \t]*+\(?[0-9][0-9.,ej+-]*+\)?)?)(?!\w))++[ \t]*+(?:!.*)?"
_NUMBER = r"[+-]?(?:[0-9.,]{1,60}(?:[ed][+-]?[0-9]{1,3})?|nan)"
_PORT_IMPEDANCE = re.compile(rf"\s*port impedance\s*({_NUMBER})\s+({_NUMBER})\s*", re.IGNORECASE)
#: Three numbers at the start of some text, perhaps behind the marks of a comment.
_ROW = re.compile(
    rf"[\s!#%]*+{_NUMBER}(?:[\s;]++{_NUMBER}){{2}}(?!\S)|[\s!#%]*+[0-9.e+-]++(?:[,;][0-9.e+-]++){{2}}", re.IGNORECASE
)
_COMMENTED_ROW = "a row in a comment"
#: A line that has only the characters of numbers.
_STARTS_ROW = re.compile(r"[\s0-9.,eE+-]{1,500}")
_SIGNS = re.compile("[+-]")
_AS_ZEROS = str.maketrans("123456789E", "000000000e")
#: A last number with this many decimals fewer than any other in its column has not just dropped its zeros.
_LOST = 3
#: Keywords that change nothing in a one-port.
_HARMLESS = ("matrix format", "network data", "two-port data order")
#: More comments than this before the data are not kept.
_MOST_COMMENTS = 5000


class PortImpedance(NamedTuple):
    """A comment that gives the reference impedance of a row, as those of HFSS do."""

    line: int
    real: str
    imaginary: str


@dataclass
class Network:
    """What a file holds, with its numbers still as text."""

    version: int = 1
    #: The "unit", the "parameter" and the "format" of its option line.
    options: dict[str, str] = field(default_factory=dict)
    #: The reference impedance in ohms, if the file states it.
    reference: complex | None = None
    #: Whether the option line has an R with no value, which scikit-rf writes above its port impedances.
    bare_r: bool = False
    #: The value of [Number of Frequencies], if the file has one.
    promised: Fraction | None = None
    #: The comments before the data, and the lines that they are on.
    comments: list[str] = field(default_factory=list)
    comment_lines: list[int] = field(default_factory=list)
    #: Each number of the data, and the line that it is on.
    words: list[str] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)
    ports: list[PortImpedance] = field(default_factory=list)
    #: What shows that rows are missing at the end; nothing if the file is whole.
    shortfall: str = ""


def is_touchstone(text: Text) -> bool:
    """Whether the file is named as Touchstone files are, or starts as they do: with [Version] or an option line."""
    if re.search(r"\.(?:[syz][0-9]+p|ts)$", text.name, re.IGNORECASE) and not text.sheets:
        return True
    start = rf"(?:\s*+!.*+)*+\s*+(?:\[version\]|{_OPTION_LINE}\n(?:\s*+[!#].*+)*+\s*+[0-9.+\[])"
    return bool(re.match(start, text.content, re.IGNORECASE))


def _reference(word: str) -> complex:
    """The reference impedance in ohms that a word gives. Older versions of scikit-rf write (50+0j)."""
    name = "the reference resistance"
    if len(word.split()) > 1 and "j" not in word:
        raise InputError(f"a one-port has one reference resistance, and this is {shown(word)}")
    parts = complex_parts(name, word, "," if "," in word else ".")
    if not parts or parts[0].value <= 0:
        raise InputError(f"{name} = {shown(word)} is not above 0")
    return complex(parts[0].value, parts[1].value)


def _options(line: str) -> dict[str, str]:
    """The words of an option line by their kind: those of `_OPTIONS`, and "r" for the text that follows R."""
    words = re.sub(r"\br(?=[0-9(])", "r ", line[1:].lower()).split()
    found: dict[str, str] = {}
    for before, word in zip(["", *words], words, strict=False):
        kind = "r" if word == "r" else next((kind for kind, known in _OPTIONS.items() if word in known), None)
        if kind is None and before == "r":
            found["r"] = word
        elif kind is None or kind in found:
            raise InputError(f"{shown(word)} has no place in an option line, which looks like '# GHz S RI R 50'")
        else:
            found[kind] = "" if kind == "r" else word
    return found


def _option_line(network: Network, line: str) -> None:
    """Put the option line in force, with the specification's defaults for what it leaves out."""
    found = _options(line)
    network.options = {"unit": "ghz", "parameter": "s", "format": "ma"} | found
    if network.options["parameter"] in "gh":
        raise InputError(f"{network.options['parameter'].upper()} parameters belong to a two-port")
    network.bare_r = found.get("r") == ""
    if found.get("r") and network.reference is None:
        network.reference = _reference(found["r"])


def _keyword(network: Network, name: str, value: str) -> None:
    """Act on a keyword of version 2, such as "[Number of Ports] 1". Both strings are in lower case."""
    if name == "version":
        if value not in ("1.0", "1.1", "2.0", "2.1"):
            raise InputError(f"version {shown(value)} is not 1.0, 1.1, 2.0 or 2.1")
        network.version = int(value[0])
    elif network.version == 1:
        raise InputError(f"the keyword {shown(name)} needs [Version] 2.0 before it")
    elif name == "number of ports":
        if value != "1":
            raise InputError(f"this network has {shown(value)} ports, and an antenna has one")
    elif name == "number of frequencies":
        network.promised = printed("the number of frequencies", value).value
    elif name == "reference":
        network.reference = _reference(value)
    elif name not in _HARMLESS:
        raise InputError(f"the keyword {shown(name)} has no place in a one-port")


def _data(network: Network, number: int, line: str) -> None:
    """Add the numbers of a line of data. In version 2, a row may run over several lines."""
    if not network.options:
        raise InputError("there is no option line, such as '# GHz S RI R 50', before this line")
    words = line.split(None, 9)
    if len(words) == 1:  # Commas or semicolons may part the numbers.
        listed = re.split(r"\s*[,;]\s*", line, maxsplit=3)
        if len(listed) == 3:
            words = listed
    if len(words) > 3 or (len(words) < 3 and network.version == 1):
        more = "; this network has more ports than one" if len(words) in (7, 9) else ""
        raise InputError(f"a one-port has 3 numbers on a line, and this is {shown(line)}{more}")
    network.words += [word.rstrip(",;") or word for word in words]
    network.lines += [number] * len(words)


def _is_row(words: str) -> bool:
    """Whether text that is not read as data starts as a row does."""
    return bool(_ROW.match(words[:500]))


class _Scanner:
    """Reads a file's lines in turn into `network`, and enters each in the ledger."""

    def __init__(self, ledger: Ledger) -> None:
        self.network = Network()
        self._ledger = ledger
        #: Whether [Reference] still lacks its value, which may be on the next line.
        self._awaits_reference = False
        #: Whether this line is between [Begin Information] and [End Information].
        self._in_information = False
        #: Whether [End] is past.
        self._ended = False
        #: The first option line, which is the only one that holds.
        self._first_options = ""

    def read(self, number: int, whole: str) -> None:
        """Read the `whole` line of this number, with its comment."""
        line, _, comment = whole.partition("!")
        line = line.strip()
        if comment or not line:
            self._comment(number, comment)
        if not line:
            return
        if self._ended:
            self._ledger.leave_out(number, "after [End]", results=True)
        elif line[0] == "[":
            self._keyword_line(number, line)
        elif self._in_information:
            self._ledger.leave_out(number, "a block of information", results=_is_row(line))
        elif self._awaits_reference:
            _keyword(self.network, "reference", line)
            self._awaits_reference = False
            self._ledger.use(number, "keywords")
        elif line[0] == "#":
            self._hash_line(number, line)
        else:
            _data(self.network, number, line)
            self._ledger.use(number, "rows")
        if comment and _is_row(comment):
            self._ledger.leave_out(number, _COMMENTED_ROW, results=True)

    def _comment(self, number: int, comment: str) -> None:
        """Keep a comment if it is a port impedance or comes before the data. Its line is left out until it is used."""
        network = self.network
        if _is_row(comment):
            self._ledger.leave_out(number, _COMMENTED_ROW, results=True)
        else:
            self._ledger.leave_out(number, "a comment")
        port = _PORT_IMPEDANCE.fullmatch(comment[:200])
        if port and not self._ended:
            network.ports.append(PortImpedance(number, port[1], port[2]))
        elif comment and not network.words and len(network.comments) < _MOST_COMMENTS:
            network.comments.append(comment.strip())
            network.comment_lines.append(number)

    def _keyword_line(self, number: int, line: str) -> None:
        """Read a line that starts with "["."""
        name, _, value = (" ".join(part.split()) for part in line[1:].lower().partition("]"))
        self._ledger.use(number, "keywords")
        if name == "end":
            self._ended = True
        elif name in ("begin information", "end information") or self._in_information:
            self._in_information = name != "end information"
            self._ledger.leave_out(number, "a block of information")
        elif self._awaits_reference:
            raise InputError("[Reference] has no value")
        elif name == "reference" and not value:
            self._awaits_reference = True
        else:
            _keyword(self.network, name, value)
        if _is_row(value):
            self._ledger.leave_out(number, "numbers beside a keyword", results=True)

    def _hash_line(self, number: int, line: str) -> None:
        """Read a line that starts with "#": the option line, a later one, or a comment in another program's style."""
        if not self._first_options:
            self._first_options = line
            _option_line(self.network, line)
        if line.lower().split() == self._first_options.lower().split():
            self._ledger.use(number, "the option line")
        elif re.fullmatch(_OPTION_LINE, line, re.IGNORECASE):
            self._ledger.leave_out(number, "another option line, where only the first holds", results=True)
        elif _is_row(line):
            self._ledger.leave_out(number, _COMMENTED_ROW, results=True)
        else:
            self._ledger.leave_out(number, "a comment")


def _breaks_off(network: Network, line: str) -> bool:
    """Whether a last line, which has no line end, is less than a whole row like those before it.

    It may lack a number. Or its third number may end in mid-exponent, or be shorter than the others of its column in a
    way that dropped zeros do not explain.
    """
    words = line.split()
    if not network.words or len(network.words) % 3 or not words or not _STARTS_ROW.fullmatch(line):
        return False
    if len(words) != 3:
        return len(words) < 3 and network.lines[-1] == network.lines[-3] and len(re.split("[,;]", line)) != 3
    if words[2].endswith(("e", "E", "+", "-")):
        return True
    # What follows the point, with a 0 for each digit: "000e00" for 1.234e-05.
    last, *others = (
        _SIGNS.sub("", word.partition(".")[2]).translate(_AS_ZEROS) for word in [words[2], *network.words[2::3]]
    )
    decimals = [len(shape.partition("e")[0]) for shape in others]
    if "." in words[2] and "e" not in last and len(last) + _LOST <= min(decimals):
        return True
    keeps_zeros = "e" in others[0] or any(word.endswith("0") for word in network.words[2::3])
    is_fixed = len(set(others)) == 1 and keeps_zeros and decimals[0] > _LOST
    return is_fixed and last != others[0] and others[0].startswith(last)


def scan(text: Text, ledger: Ledger) -> Network:
    """What a Touchstone file holds. Each line is entered in `ledger`.

    Raises `InputError`, with the line, for a file that is no one-port or breaks the specification.
    """
    ports = re.search(r"\.[syz]([0-9]+)p$", text.name, re.IGNORECASE)
    if ports and ports[1] != "1":
        raise text.error(f"this network has {ports[1]} ports, and an antenna has one")
    scanner = _Scanner(ledger)
    network = scanner.network
    cut = False
    for number, line in enumerate(text.lines, 1):
        cut = number == len(text.lines) and _breaks_off(network, line)
        try:
            if cut:
                ledger.leave_out(number, "a line that is broken off")
            else:
                scanner.read(number, line)
        except InputError as error:
            raise text.error(error, number) from None
        text.limit_rows(max(len(network.words) // 3, len(network.ports)))
    count, extra = divmod(len(network.words), 3)
    if not count or extra:
        raise text.error("the data are missing or cut short", network.lines[-1] if network.lines else None)
    if network.promised is not None and network.promised < count:
        raise text.error(f"[Number of Frequencies] is {shown(network.promised)}, but there are {count}")
    if network.promised not in (None, count):
        network.shortfall = (
            f"the run stopped short: [Number of Frequencies] is {shown(network.promised)}, but there are {count}"
        )
    elif cut:
        network.shortfall = "the run stopped in the middle of a row; if that row is whole, end its line"
    return network
