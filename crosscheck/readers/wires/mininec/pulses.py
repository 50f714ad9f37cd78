"""Reads MININEC's lists of wires, pulses and loads.

MININEC puts its currents, sources and loads on pulses. A pulse is centred on a joint between segments, and reaches half
way along the segment on each side. `listing` passes the lines to `Pulses` and `LoadList`, and gets back the `Conductor`
and the `Loading` of a run.
"""

import re
from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import cached_property

from reference.problem import Band, InputError, shown

from ...numerals import printed
from ...samples import Reading
from ..conductor import MOST_SEGMENTS, Conductor, Point, Wire
from ..loading import Element, Fixed, Loading, Polynomials
from ..printout import NUMBER, Rounded, only_numbers
from ..surroundings import conductors_of

#: Both programs print so many digits, and drop trailing zeros.
_DIGITS = 7
#: pymininec cuts rather than rounds, and stops at so many decimals.
_DECIMALS = 6
#: pymininec prints the coefficients of a polynomial to six digits.
_COEFFICIENT_ROUNDING = 5e-6
_MOST_TERMS = 12
_OBJECT = re.compile(r"(WIRE|ARC|HELIX) NO\. *([0-9]+)")
_CURVES = {"ARC": "the wire is an arc", "HELIX": "the wire is a helix"}


def reading(word: str) -> Reading:
    """A number as MININEC prints it, with the zeros that it dropped.

    The slack is a whole unit of the last digit, and not half of one, because pymininec cuts its numbers.
    """
    number = printed("a value", word.strip())
    seventh = number.place + number.digits - _DIGITS
    place = seventh if "E" in word else min(number.place, max(seventh, -_DECIMALS))
    return Reading(number.value, 10.0**place, _DIGITS)


def rounded(word: str) -> Rounded:
    """The `reading` of a word, as floats."""
    value, slack, _ = reading(word)
    return Rounded(float(value), slack)


class Pulses:
    """Gathers the wires and the pulses of a model that is said to have `count` wires. Its `len` counts the pulses."""

    def __init__(self, count: Fraction) -> None:
        #: Why the geometry has no true value.
        self.obstacles: list[str] = []
        #: By their numbers, which pymininec lets the user choose.
        self.wires: dict[int, Wire] = {}
        self._count = count
        #: The number of the wire that is being read.
        self._tag = 0
        #: The centre of each pulse in metres, by the text of its number.
        self._points: dict[str, Point] = {}
        #: The coordinates on a wire's first line, until its second is read.
        self._start: list[str] = []

    def read_wire(self, line: str) -> bool:
        """Take a line of the list of wires, and say whether it belongs there.

        A wire takes two lines: its start and connection, then its end, radius, connection and segments.
        """
        heading = _OBJECT.match(line)
        if heading:
            self._tag = int(heading[2])
            if heading[1] in _CURVES:
                self.obstacles = [_CURVES[heading[1]]]
            return True
        words = only_numbers(line)
        if len(words) == 4:
            self._start = words[:3]
        elif len(words) == 6 and self._start:
            ends = [rounded(word) for word in (*self._start, *words[:3])]
            self._start = []
            if not words[5].isdigit() or not 0 < int(words[5]) <= MOST_SEGMENTS or len(self.wires) > MOST_SEGMENTS:
                raise InputError(f"the number of segments is outside the limits of 1 and {MOST_SEGMENTS}")
            point = tuple(end.value for end in ends)
            slack = max(end.slack for end in ends)
            self.wires[self._tag] = Wire(point[:3], point[3:], slack, rounded(words[3]), int(words[5]))
        else:
            return line.startswith(("COORDINATES", "X Y Z"))
        return True

    def read_pulse(self, line: str) -> bool:
        """Take a line of the table of pulses, and say whether it belongs there.

        A row starts with x, y and z, and ends with the pulse's number. A wire that has no pulses has a row of dashes.
        """
        words = only_numbers(line)
        if len(words) != 7:
            return bool(_OBJECT.match(line)) or line.startswith(("X Y Z", "- - -"))
        self._points[words[6]] = tuple(rounded(word).value for word in words[:3])
        return True

    def __len__(self) -> int:
        return len(self._points)

    @cached_property
    def conductors(self) -> tuple[Conductor, ...]:
        """The conductor that the wires make, or two twins; none if there are `obstacles`, to which this adds its own.

        It is worked out only once, so ask after both lists have been read.
        """
        try:
            if not self.obstacles and self._count != len(self.wires):
                raise InputError("the list of wires is cut short or damaged")
            return () if self.obstacles else conductors_of([*self.wires.values()], [*self._points.values()])
        except InputError as error:
            self.obstacles.append(str(error))
            return ()

    def conductor_at(self, point: Point) -> Conductor:
        """The one of the `conductors` that a point lies on."""
        return self.conductors[0] if self.conductors[0].is_on_axis(point) else self.conductors[-1]

    def place(self, pulse: str) -> tuple[Conductor, int]:
        """A pulse's conductor, and the index of the node at its centre. Raises `InputError` for an unknown pulse."""
        if pulse not in self._points:
            raise InputError(f"pulse {shown(pulse)} is used, which the geometry does not have")
        conductor = self.conductor_at(self._points[pulse])
        return conductor, conductor.node(self._points[pulse])


def band_around(conductor: Conductor, node: int) -> Band:
    """The band of the pulse on the node of this index, in shares of the length. At an end it has only one half."""
    nodes = conductor.nodes
    return Band((nodes[max(node - 1, 0)] + nodes[node]) / 2, (nodes[node] + nodes[min(node + 1, len(nodes) - 1)]) / 2)


class LoadList:
    """Gathers the lines after NUMBER OF LOADS, which promises `count` loads. Its `len` counts those that were read."""

    def __init__(self, count: Fraction) -> None:
        self.count = count
        #: Each load, with the text of its pulse's number.
        self._loads: list[tuple[str, Fixed | Polynomials]] = []
        #: The largest slack of any R or X, in ohms.
        self._slack = 0.0
        #: How many lines of coefficients are still to come.
        self._terms_due = 0

    def __len__(self) -> int:
        return len(self._loads)

    def read(self, line: str) -> bool:
        """Take a line, and say whether it is part of a load: R and X, a polynomial's order, or its coefficients."""
        words = NUMBER.findall(line.partition(":")[2])
        if line.startswith("PULSE NO.") and "REACTANCE" in line and len(words) == 3:
            resistance, reactance = map(rounded, words[1:])
            self._loads.append((words[0], Fixed(complex(resistance.value, reactance.value))))
            self._slack = max(self._slack, resistance.slack, reactance.slack)
        elif line.startswith("PULSE NO.") and "ORDER" in line and len(words) == 2 and words[1].isdigit():
            if int(words[1]) >= _MOST_TERMS:
                raise InputError(f"a load's polynomial has more than the limit of {_MOST_TERMS} terms")
            self._loads.append((words[0], Polynomials((), ())))
            self._terms_due += int(words[1]) + 1
        elif line.startswith("NUMERATOR") and len(words) == 2 and self._terms_due:
            pulse, load = self._loads[-1]
            if isinstance(load, Polynomials) and len(load.numerator) < _MOST_TERMS:
                above, below = (rounded(word).value for word in words)
                self._loads[-1] = pulse, Polynomials((*load.numerator, above), (*load.denominator, below))
                self._terms_due -= 1
        else:
            return False
        return True

    def loading(self, pulses: Pulses, conductor: Conductor, grounded: bool, pymininec: bool) -> Loading:
        """The loads on every pulse of the conductor.

        Args:
            pulses: The geometry, which says where each pulse is.
            conductor: One of those that `pulses` makes.
            grounded: Whether the wire stands on the ground, so that its foot has a pulse.
            pymininec: Whether pymininec wrote the file. Only its polynomials have a known unit.

        Raises:
            InputError: The list is damaged, or a load has no true value here.
        """
        if self.count != len(self._loads) or self._terms_due:
            raise InputError("the model has loads, but their list is cut short or damaged")
        fixed = [load.impedance for _, load in self._loads if isinstance(load, Fixed)]
        has_polynomials = len(fixed) < len(self._loads)
        if has_polynomials and not pymininec:
            raise InputError("the versions of MININEC differ in the unit of S; give each load as R and X")
        listed: dict[int, list[Element]] = {node: [] for node in range(0 if grounded else 1, conductor.segments)}
        for pulse, load in self._loads:
            loaded, node = pulses.place(pulse)
            if loaded is not conductor:
                continue
            if node not in listed:
                raise InputError("a load is on a tip of the wire")
            listed[node].append(load)
        wires = [wire for wire in pulses.wires.values() if pulses.conductor_at(wire.start) is conductor]
        if pymininec and any(_looks_insulated(wire, conductor, listed) for wire in wires):
            raise InputError("the wire is insulated, or at least has a pure inductance on every pulse")
        rounding = min(self._slack / (max(map(abs, fixed), default=0) or 1), 0.01)
        if has_polynomials:
            rounding += _COEFFICIENT_ROUNDING
        return Loading({band_around(conductor, node): loads for node, loads in listed.items()}, rounding)


def _looks_insulated(wire: Wire, conductor: Conductor, listed: Mapping[int, Sequence[Element]]) -> bool:
    """Whether every pulse of a wire has a pure inductance.

    That is how pymininec prints insulation, and it does not print the radius that it then solves for.
    """
    low, high = sorted(map(conductor.node, (wire.start, wire.end)))
    loads = [listed[node] for node in range(low, high + 1) if node in listed]
    return len(loads) > 1 and all(
        any(isinstance(e, Fixed) and not e.impedance.real and e.impedance.imag > 0 for e in each) for each in loads
    )
