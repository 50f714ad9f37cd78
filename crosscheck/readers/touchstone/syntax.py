"""The lines of a Touchstone file, by versions 1.1 and 2.1 of the specification."""

import re
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

from reference.problem import InputError, shown

from ..numerals import complex_parts, printed
from ..text import Text

_OPTIONS = {"unit": ("hz", "khz", "mhz", "ghz"), "parameter": tuple("syzgh"), "format": ("ri", "ma", "db")}
_OPTION_LINE = r"#(?:[ \t]*+(?:[kmg]?hz|[syzgh]|ri|ma|db|r(?:[ \t]*+\(?[0-9][0-9.,ej+-]*+\)?)?)(?!\w))++[ \t]*+(?:!.*)?"
_NUMBER = r"[+-]?(?:[0-9.,]{1,60}(?:[ed][+-]?[0-9]{1,3})?|nan)"
_PORT_IMPEDANCE = re.compile(rf"\s*port impedance\s*({_NUMBER})\s+({_NUMBER})\s*", re.IGNORECASE)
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
    #: In ohms, if the file states it.
    reference: complex | None = None
    #: Whether the option line has an R with no value, which scikit-rf writes above its port impedances.
    bare_r: bool = False
    promised: Fraction | None = None
    #: Those before the data.
    comments: list[str] = field(default_factory=list)
    #: Each number of the data, and the line that it is on.
    words: list[str] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)
    ports: list[PortImpedance] = field(default_factory=list)
    #: The first later option line that differs from the one in force.
    overruled: int | None = None


def is_touchstone(text: Text) -> bool:
    if re.search(r"\.(?:[syz][0-9]+p|ts)$", text.name, re.IGNORECASE) and not text.sheets:
        return True
    start = rf"(?:\s*+!.*+)*+\s*+(?:\[version\]|{_OPTION_LINE}\n(?:\s*+[!#].*+)*+\s*+[0-9.+\[])"
    return bool(re.match(start, text.content, re.IGNORECASE))


def _reference(word: str) -> complex:
    """Older versions of scikit-rf write (50+0j)."""
    name = "the reference resistance"
    parts = complex_parts(name, word, "," if "," in word else ".")
    if not parts or parts[0].value <= 0:
        raise InputError(f"{name} = {shown(word)} is not above 0")
    return complex(parts[0].value, parts[1].value)


def _options(line: str) -> dict[str, str]:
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
    found = _options(line)
    network.options = {"unit": "ghz", "parameter": "s", "format": "ma"} | found
    if network.options["parameter"] in "gh":
        raise InputError(f"{network.options['parameter'].upper()} parameters belong to a two-port")
    network.bare_r = found.get("r") == ""
    if found.get("r") and network.reference is None:
        network.reference = _reference(found["r"])


def _keyword(network: Network, name: str, value: str) -> None:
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
    if not network.options:
        raise InputError("there is no option line, such as '# GHz S RI R 50', before this line")
    words = line.split(None, 9)
    if len(words) < 3 and len(listed := re.split(r"\s*[,;]\s*", line, maxsplit=3)) == 3:
        words = listed if len(words) == 1 else words
    if len(words) > 3 or (len(words) < 3 and network.version == 1):
        more = "; this network has more ports than one" if len(words) in (7, 9) else ""
        raise InputError(f"a one-port has 3 numbers on a line, and this is {shown(line)}{more}")
    network.words += [word.rstrip(",;") or word for word in words]
    network.lines += [number] * len(words)


def scan(text: Text) -> Network:
    """Raises `InputError`, with the line, for a file that is no one-port or breaks the specification."""
    if (ports := re.search(r"\.[syz]([0-9]+)p$", text.name, re.IGNORECASE)) and ports[1] != "1":
        raise text.error(f"this network has {ports[1]} ports, and an antenna has one")
    network, waiting, informal, first = Network(), "", False, ""
    for number, whole in enumerate(text.lines, 1):
        line, _, comment = whole.partition("!")
        if comment and (port := _PORT_IMPEDANCE.fullmatch(comment[:200])):
            network.ports.append(PortImpedance(number, port[1], port[2]))
        elif comment and not network.words and len(network.comments) < _MOST_COMMENTS:
            network.comments.append(comment.strip())
        if not (line := line.strip()):
            continue
        try:
            if line[0] == "[":
                name, _, value = (" ".join(part.split()) for part in line[1:].lower().partition("]"))
                if name == "end":
                    break
                if name in ("begin information", "end information") or informal:
                    informal = name != "end information"
                elif waiting or (name == "reference" and not value):
                    if waiting:
                        raise InputError("[Reference] has no value")
                    waiting = name
                else:
                    _keyword(network, name, value)
            elif informal:
                continue
            elif waiting:
                _keyword(network, waiting, line)
                waiting = ""
            elif line[0] != "#":
                _data(network, number, line)
            elif not first:
                _option_line(network, first := line)
            elif not network.overruled and line.lower().split() != first.lower().split():
                network.overruled = number
        except InputError as error:
            raise text.error(error, number) from None
        text.limit_rows(max(len(network.words) // 3, len(network.ports)))
    count, extra = divmod(len(network.words), 3)
    if not count or extra:
        raise text.error("the data are missing or cut short", network.lines[-1] if network.lines else None)
    if network.promised not in (None, count):
        raise text.error(f"[Number of Frequencies] is {shown(network.promised)}, but there are {count}")
    return network
