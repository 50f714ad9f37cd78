"""The cards that NEC echoes after the geometry: its sources, its loads, and what else is in force."""

import re
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from reference.problem import Band, InputError

from ...numerals import Printed, printed
from ..loading import Conductivity, Element, Fixed, Loading, Rlc
from ..printout import NUMBER, result
from .structure import Segment, Structure, WireGeometry

_CARD = re.compile(r"[* ]*+(DATA CARD N[O0][.:]|INPUT LINE) *[0-9]+ +([A-Z]{2})(.*)")
#: Cards that leave the model as it is, or whose effect the output states under a heading.
_HARMLESS = re.compile("CE|CM|CP|EN|EX|FR|GD|GN|JN|KH|LD|LE|LH|MP|NE|NH|NX|PL|PQ|PS|RP|VC|WG|XQ")
#: These do not end a run of EX cards.
_ASIDES = ("PL", "PQ", "PT")
NETWORK = "the model has a network (an NT or TL card)"
_MOST_LOADS = 200
_DISTRIBUTED = (2, 3, 5)
#: The rows of the table of loads have five digits.
_TABLE_ROUNDING = 1e-4


class Echo(NamedTuple):
    """The line that NEC prints on reading a card."""

    name: str
    fields: str
    #: Whether the program is NEC-4 or NEC-5, which give some fields a further meaning.
    later: bool

    @classmethod
    def of(cls, line: str) -> "Echo | None":
        """None for any other line."""
        match = _CARD.fullmatch(line)
        return cls(match[2], match[3], match[1] == "INPUT LINE") if match else None


class Card(NamedTuple):
    integers: tuple[int, ...]
    numbers: tuple[Printed, ...]

    @classmethod
    def of(cls, echo: Echo) -> "Card":
        """Its first four fields and the three after them; those that are left out are 0."""
        name, words = echo.name, [*NUMBER.findall(echo.fields), *"0" * 7][:7]
        if not all(word.lstrip("+-").isdigit() for word in words[:4]):
            raise InputError(f"the {name} card is damaged")
        return cls(tuple(map(int, words[:4])), tuple(printed(f"a value of the {name} card", w) for w in words[4:]))


class Cards:
    def __init__(self) -> None:
        self._sources: list[Card] = []
        self._loads: list[Card] = []
        #: What has no true value here, by what could cancel it.
        self._in_force: dict[str, str] = {}
        self._previous = ""
        #: Whether an EK card has asked for the extended kernel.
        self.extended_kernel = False
        #: The latest PT card.
        self._printing: Card | None = None
        self._later = False

    @property
    def has_source(self) -> bool:
        return bool(self._sources)

    def read(self, echo: Echo) -> None:
        """Put a card in force."""
        name, self._later = echo.name, echo.later
        if name == "EX":
            self._sources = [*self._sources[-1:] * (self._previous == name), Card.of(echo)]
        elif name == "LD":
            if (card := Card.of(echo)).integers[0] != -1:
                self._loads = [*self._loads[-_MOST_LOADS:], card]
        elif name == "PT":
            self._printing = Card.of(echo)
        elif name == "EK":
            self.extended_kernel = Card.of(echo).integers[0] != -1
        elif name in ("NT", "TL"):
            reason = "the model has a transmission line (a TL card)" if name == "TL" else NETWORK
            self._set("network", reason, Card.of(echo).integers[1] != -1)
        elif name == "IS":
            self._set(name, "the wire is insulated (an IS card)", Card.of(echo).integers[0] != -1)
        elif name == "UM":
            permittivity, conductivity, _ = (x.value for x in Card.of(echo).numbers)
            filled = bool(permittivity) and (permittivity, conductivity) != (1, 0)
            self._set(name, "the antenna is not in free space (a UM card)", filled)
        elif not _HARMLESS.fullmatch(name):
            self._set("unknown", f"the model has a {name} card, whose effect is not known here", True)
        self._previous = self._previous if name in _ASIDES else name

    def currents_due(self, segments: Sequence[Segment]) -> int:
        """The fewest rows that a table of currents has."""
        if not self._printing or self._printing.integers[0] == -2:
            return len(segments)
        return len(_named(self._printing, segments)) if self._printing.integers[0] == 0 else 0

    def _set(self, key: str, reason: str, in_force: bool) -> None:
        self._in_force.pop(key, None)
        if in_force:
            self._in_force[key] = reason

    def obstacles(self, structure: Structure, networked: bool) -> list[str]:
        """`networked` says whether the run itself lists a network."""
        found = [*self._in_force.values(), *[NETWORK] * (networked and "network" not in self._in_force)]
        fields = (1, 2, 3) if structure.uses_nodes else (1, 2, 3, 4)
        if self._later and any(card.integers[0] in fields for card in self._sources):
            found.append("an incident field is a second source")
        return found

    def feed(self, segment: Segment, structure: Structure, marked: bool) -> Band:
        """Where the source on this segment is. Fortran has `marked` the row of an EX 5 source with a star."""
        kind, _, number, end = self._sources[-1].integers if self._sources else (0, 0, 0, 0)
        first, second = segment.band[:: segment.sense]
        if structure.uses_nodes:
            return Band(first, first) if end == 1 or (end != 2 and number < 0) else Band(second, second)
        return Band(first, first) if marked or kind == 5 else segment.band

    def loading(self, rows: Sequence[str], structure: Structure, shape: WireGeometry) -> Loading:
        """The loads that the table's `rows` list. They are read from the latest cards, which have a digit more."""
        if len(rows) > _MOST_LOADS:
            raise InputError(f"the model has more than the limit of {_MOST_LOADS} LD cards")
        cards = self._loads[-len(rows) :]
        if not rows or len(cards) != len(rows) or not all(map(self._matches, cards, rows)):
            raise InputError("the model has loads, but their table does not match the LD cards; give the whole file")
        segments, listed = shape.segments, [list[Element]() for _ in shape.segments]
        for card in cards:
            if structure.uses_nodes and card.integers[0] not in _DISTRIBUTED:
                raise InputError("NEC-5's lumped loads have no width, so their effect has no true value")
            if element := self._element(card):
                named = _named(card, segments)
                if not named:
                    raise InputError("an LD card names segments that the structure does not have")
                for index in named:
                    listed[index].append(element)
        if cell := structure.symmetric_cell:
            listed = [listed[index % cell] for index in range(len(listed))]
        rounding = max((x.slack / abs(x.value) for card in cards for x in card.numbers if x.value), default=0)
        bands = sorted(zip((segment.band for segment in segments), listed, strict=True), key=lambda pair: pair[0])
        return Loading(dict(bands), float(rounding))

    @staticmethod
    def _matches(card: Card, row: str) -> bool:
        values = [result(word).value for word in NUMBER.findall(row) if "E" in word]
        used = card.numbers[: {4: 2, 5: 1}.get(card.integers[0], 3)]
        wanted = [float(x.value) for x in used if abs(x.value) > Fraction("1e-20")]
        return all(any(abs(value - x) <= _TABLE_ROUNDING * abs(x) for value in values) for x in wanted)

    def _element(self, card: Card) -> Element | None:
        kind, (first, second, third) = card.integers[0], (x.value for x in card.numbers)
        if kind in (0, 1, 2, 3):
            circuit = Rlc(first, second, third, parallel=kind in (1, 3), per_metre=kind > 1)
            return circuit if first or second or third or circuit.parallel else None
        if kind == 4:
            return Fixed(complex(first, second))
        if kind != 5:
            raise InputError(f"the model has a load of type {kind}, whose effect is not known here")
        if self._later and second not in (0, 1):
            raise InputError("the wire is magnetic (the permeability on its LD 5 card)")
        if first <= 0:
            raise InputError("the wire's conductivity is not above 0")
        return Conductivity(first)


def _named(card: Card, segments: Sequence[Segment]) -> list[int]:
    """The indices of the segments that an LD or PT card names: within its tag, or among all if that is 0."""
    _, tag, first, last = card.integers
    tagged = [index for index, segment in enumerate(segments) if tag in (0, segment.tag)]
    if first < 0:
        return []
    return tagged[first - 1 : last or first] if first else tagged
