"""The cards that NEC echoes after the geometry: its sources, its loads, and what else is in force.

A card is one line of NEC's input: two letters, four integers, and then real numbers. `job` passes each echoed card to
`Cards`. At each solution it asks where the source is, what the loads are, and whether some card, such as that of a
transmission line, leaves the run without a true value.
"""

import re
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from reference.problem import Band, InputError

from ...numerals import Printed, printed
from ...text import MOST_ROWS
from ..conductor import Conductor
from ..loading import Conductivity, Element, Fixed, Loading, Rlc
from ..printout import NUMBER, Rounded, result
from .structure import Segment, Structure, WireGeometry

_CARD = re.compile(r"[* ]*+(DATA CARD N[O0][.:]|INPUT LINE) *[0-9]+ +([A-Z]{2})(.*)")
#: Cards that leave the model as it is, or whose effect the output states under a heading.
_HARMLESS = re.compile("CE|CM|CP|EN|EX|FR|GD|GN|JN|KH|LD|LE|LH|MP|NE|NH|NX|PL|PQ|PS|RP|VC|WG|XQ")
#: These do not end a run of EX cards.
_ASIDES = ("PL", "PQ", "PT")
NETWORK = "the model has a network (an NT or TL card)"
_MOST_LOADS = 200
#: The types of LD card that load the wire per metre: a series circuit, a parallel circuit and a conductivity.
_DISTRIBUTED = (2, 3, 5)
#: How many values an LD card has, by its type, if not R, L and C: type 4 has R and X, and type 5 a conductivity.
_VALUES_USED = {4: 2, 5: 1}
#: The rows of the table of loads have five digits.
_TABLE_ROUNDING = 1e-4


class Echo(NamedTuple):
    """The line that NEC prints on reading a card."""

    #: The card's two letters, and the text that follows them.
    name: str
    fields: str
    #: Whether the program is NEC-4 or NEC-5, which give some fields a further meaning.
    later: bool

    @classmethod
    def of(cls, line: str) -> "Echo | None":
        """The echo that a tidied line holds; None for any other line."""
        match = _CARD.fullmatch(line)
        return cls(match[2], match[3], match[1] == "INPUT LINE") if match else None


class Card(NamedTuple):
    """The fields of a card: four integers, and six real numbers. Their meaning depends on the card."""

    integers: tuple[int, ...]
    #: The first three real numbers, and the next three.
    numbers: tuple[Printed, ...]
    steps: tuple[Printed, ...]

    @classmethod
    def of(cls, echo: Echo) -> "Card":
        """The fields in an echo; those that are left out are 0. Raises `InputError` if it is damaged."""
        name = echo.name
        words = (NUMBER.findall(echo.fields) + ["0"] * 10)[:10]
        if not all(word.lstrip("+-").isdigit() for word in words[:4]):
            raise InputError(f"the {name} card is damaged")
        numbers = tuple(printed(f"a value of the {name} card", word) for word in words[4:])
        return cls(tuple(map(int, words[:4])), numbers[:3], numbers[3:])

    def rounded(self, index: int) -> Rounded:
        """The real number of this index, from 0 to 5. A zero is exact."""
        number = (*self.numbers, *self.steps)[index]
        return Rounded(float(number.value), number.slack if number.value else 0)

    def step_at(self, shown: Rounded, index: int) -> Rounded | None:
        """The value that a table has `shown` with fewer digits, if the card's steps from one of its `numbers` reach it.

        An EX card steps theta and phi in that way, and an NE or NH card x, y and z.
        """
        first, step = self.rounded(index), self.rounded(index + 3)
        count = (shown.value - first.value) / step.value if step.value else 0
        if not abs(count) < MOST_ROWS:
            return None
        asked = Rounded(first.value + round(count) * step.value, first.slack + abs(round(count)) * step.slack)
        return min(asked, shown, key=lambda number: number.slack) if asked.agrees_with(shown) else None


class Cards:
    """The state that the cards of one job have put NEC in so far."""

    def __init__(self) -> None:
        #: The last two of the latest run of EX cards.
        self._sources: list[Card] = []
        #: The latest LD cards.
        self._loads: list[Card] = []
        #: Each obstacle that a card has made, under the key by which a later card could cancel it.
        self._in_force: dict[str, str] = {}
        #: The name of the latest card, not counting `_ASIDES`.
        self._previous = ""
        #: Whether an EK card has asked for the extended kernel.
        self.extended_kernel = False
        #: The latest PT card and PQ card, which say which currents and which charges are printed.
        self._printing: dict[str, Card] = {}
        #: Whether the program is NEC-4 or NEC-5.
        self._later = False

    @property
    def source(self) -> Card | None:
        """The latest EX card, without which NEC prints no input parameters."""
        return self._sources[-1] if self._sources else None

    def read(self, echo: Echo) -> None:
        """Put a card in force. On several cards, a field of -1 cancels the earlier ones of that kind."""
        name = echo.name
        self._later = echo.later
        if name == "EX":
            earlier = self._sources[-1:] if self._previous == "EX" else []
            self._sources = [*earlier, Card.of(echo)]
        elif name == "LD":
            card = Card.of(echo)
            if card.integers[0] != -1:
                self._loads = [*self._loads[-_MOST_LOADS:], card]
        elif name in ("PT", "PQ"):
            self._printing[name] = Card.of(echo)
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
        if name not in _ASIDES:
            self._previous = name

    def rows_due(self, name: str, segments: Sequence[Segment]) -> int:
        """The fewest rows that a table of currents has under the latest "PT" card, or one of charges under "PQ"."""
        card = self._printing.get(name)
        if not card or card.integers[0] == -2:  # All are printed.
            return len(segments)
        return len(_named(card, segments)) if card.integers[0] in (0, 1, 2) else 0

    def _set(self, key: str, reason: str, in_force: bool) -> None:
        """Replace the obstacle under `key` by `reason`, or remove it if it is not `in_force`."""
        self._in_force.pop(key, None)
        if in_force:
            self._in_force[key] = reason

    def obstacles(self, structure: Structure, networked: bool) -> list[str]:
        """Why the cards leave a run without a true value. `networked` says whether the run itself lists a network."""
        found = list(self._in_force.values())
        if networked and "network" not in self._in_force:
            found.append(NETWORK)
        # The types of EX card that are an incident field. In NEC-5, type 4 is not one.
        incident_kinds = (1, 2, 3) if structure.uses_nodes else (1, 2, 3, 4)
        if self._later and len(self._sources) > 1 and any(card.integers[0] in incident_kinds for card in self._sources):
            found.append("an incident field is a second source")
        return found

    def feed(self, segment: Segment, structure: Structure, marked: bool) -> Band:
        """The band of the source on this segment, in shares: the whole segment, or for EX 5 and NEC-5 one end of it.

        `marked` says whether its row of input parameters has the star that Fortran gives an EX 5 source.
        """
        kind, _, number, end = self._sources[-1].integers if self._sources else (0, 0, 0, 0)
        low, high = segment.band
        first, second = (low, high) if segment.sense > 0 else (high, low)  # NEC's end 1 and end 2.
        if structure.uses_nodes:
            return Band(first, first) if end == 1 or (end != 2 and number < 0) else Band(second, second)
        return Band(first, first) if marked or kind == 5 else segment.band

    def loading(self, rows: Sequence[str], structure: Structure, shape: WireGeometry, wire: Conductor) -> Loading:
        """The loads on `wire` that the table of loads lists in `rows`, read from the cards, which have a digit more.

        Raises `InputError` if the table does not match the cards, or if a load has no true value here.
        """
        if len(rows) > _MOST_LOADS:
            raise InputError(f"the model has more than the limit of {_MOST_LOADS} LD cards")
        cards = self._loads[-len(rows) :]
        if not rows or len(cards) != len(rows) or not all(map(self._matches, cards, rows)):
            raise InputError("the model has loads, but their table does not match the LD cards; give the whole file")
        segments = shape.segments
        listed: list[list[Element]] = [[] for _ in segments]
        for card in cards:
            if structure.uses_nodes and card.integers[0] not in _DISTRIBUTED:
                raise InputError("NEC-5's lumped loads have no width, so their effect has no true value")
            element = self._element(card)
            if element:
                named = _named(card, segments)
                if not named:
                    raise InputError("an LD card names segments that the structure does not have")
                for index in named:
                    listed[index].append(element)
        cell = structure.symmetric_cell
        if cell:
            listed = [listed[index % cell] for index in range(len(listed))]
        rounding = max((x.slack / abs(x.value) for card in cards for x in card.numbers if x.value), default=0)
        bands = {
            segment.band: each for segment, each in zip(segments, listed, strict=True) if segment.conductor is wire
        }
        return Loading({band: bands[band] for band in sorted(bands)}, float(rounding))

    @staticmethod
    def _matches(card: Card, row: str) -> bool:
        """Whether a row of the table of loads shows each value of an LD card that is not zero."""
        values = [result(word).value for word in NUMBER.findall(row) if "E" in word]
        used = card.numbers[: _VALUES_USED.get(card.integers[0], 3)]
        wanted = [float(x.value) for x in used if abs(x.value) > Fraction("1e-20")]
        return all(any(abs(value - x) <= _TABLE_ROUNDING * abs(x) for value in values) for x in wanted)

    def _element(self, card: Card) -> Element | None:
        """The load of an LD card; None for a series circuit with no parts. Raises `InputError` if it is not supported.

        Types 0 and 1 are R, L and C in series and in parallel, and 2 and 3 are the same per metre. Type 4 is R + jX,
        and type 5 is a conductivity.
        """
        kind = card.integers[0]
        first, second, third = (x.value for x in card.numbers)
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
    """The indices of the segments that an LD, PT or PQ card names: within its tag, or among all if that is 0."""
    _, tag, first, last = card.integers
    tagged = [index for index, segment in enumerate(segments) if tag in (0, segment.tag)]
    if first < 0:
        return []
    return tagged[first - 1 : last or first] if first else tagged
