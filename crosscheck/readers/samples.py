"""What another solver said, whatever the format that it said it in."""

import math
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

from reference.problem import FREE_SPACE_IMPEDANCE, Geometry, InputError, wave_impedance

from .numerals import Printed
from .text import Text

#: An input printed to this many digits or more may well have been rounded.
_LOOKS_ROUNDED = 5
_DECLARED = re.compile(r"free.space.impedance\s*[:=]\s*(120 ?pi|[0-9.]+(?:e[+-]?[0-9]+)?)(?: ohms?)?\s*", re.IGNORECASE)


class Reading(NamedTuple):
    """G or B in siemens, and the most that the solver's own value can differ from it."""

    value: Fraction
    slack: float
    #: How many significant digits are worth showing.
    digits: int

    @classmethod
    def of(cls, number: Printed, scale: Fraction = Fraction(1)) -> "Reading":
        return cls(number.value * scale, number.slack * float(scale), number.digits)

    @classmethod
    def derived(cls, value: Fraction | float, slack: float) -> "Reading":
        """A value that was computed from printed ones."""
        if not value or not 0 < slack < math.inf:
            return cls(Fraction(value), slack, 1 if slack else 17)
        digits = math.floor(math.log10(abs(float(value)) or 1e-300)) + 1 - math.floor(math.log10(2 * slack) + 0.5)
        return cls(Fraction(value), slack, max(1, digits))


@dataclass(frozen=True)
class Sample:
    """One answer of the solver, for one antenna."""

    #: Where it came from, for messages: "line 7".
    place: str
    name: str
    geometry: Geometry
    #: G and B; G alone from a solver that has no cable; nothing if there is a `fault`.
    parts: tuple[Reading, ...] = ()
    #: Why there is no answer.
    fault: str = ""
    #: Whether the solver declined the antenna, which is no failure.
    skipped: bool = False
    #: Which admittance it claims to be: "exact", "report" or "tem".
    method: str = "exact"
    hertz: Fraction | None = None
    #: The size of the mesh, in any unit, or 1 over the number of segments.
    mesh: float | None = None
    #: How far the solver's rounding may have moved the radius and the length, relative to themselves.
    blur: tuple[float, float] | None = None
    #: The relative rounding of inputs that are taken as exact, but look rounded.
    grain: float = 0


@dataclass
class Results:
    """All the answers from one file, or from one live solver."""

    source: str
    #: What kind of source it is, in words.
    kind: str
    samples: list[Sample]
    notes: list[str] = field(default_factory=list)
    zeta: Fraction = FREE_SPACE_IMPEDANCE
    #: Whether the solver has no cable, so that G alone is judged, against the thin-gap limit.
    delta_gap: bool = False
    #: Whether nothing said if the monopole is a tube or a rod.
    end_assumed: bool = False


def slacks(slope: complex, steps: Sequence[complex], distance: float) -> tuple[float, float]:
    """How far G and B can move when each of `steps` is added, with either sign, to the z of Y = (az + b)/(cz + d).

    `slope` is dY/dz, and `distance` is that from z to the pole.
    """
    reach = sum(map(abs, steps))
    if not reach < distance:
        return math.inf, math.inf
    bend = abs(slope) * reach * reach / (distance - reach)
    moves = [slope * step for step in steps]
    return sum(abs(move.real) for move in moves) + bend, sum(abs(move.imag) for move in moves) + bend


def inverse(resistance: Reading, reactance: Reading) -> tuple[Reading, ...]:
    """G and B of the impedance R + jX; nothing if that is zero."""
    r, x = resistance.value, reactance.value
    if not (square := r * r + x * x):
        return ()
    z = complex(r, x)
    moved = slacks(-1 / z / z, (resistance.slack, 1j * reactance.slack), abs(z))
    return Reading.derived(r / square, moved[0]), Reading.derived(-x / square, moved[1])


def grain(inputs: Iterable[Printed]) -> float:
    rounded = (x for x in inputs if len(str(abs(x.value / Fraction(10) ** x.place)).rstrip("0")) >= _LOOKS_ROUNDED)
    return max((x.slack / abs(x.value) for x in rounded), default=0)


def impedance_of_space(text: Text, comments: Iterable[str], option: str | None) -> Fraction:
    """The free-space impedance that the option gives, or else the one that the file's provenance declares."""
    if option is not None:
        return wave_impedance(option)
    declared = {match[1] for comment in comments if (match := _DECLARED.fullmatch(comment))}
    try:
        if len(values := set(map(wave_impedance, declared))) > 1:
            raise InputError(f"it declares more than one free_space_impedance: {', '.join(sorted(declared))}")
    except InputError as error:
        raise text.error(error) from None
    return values.pop() if values else FREE_SPACE_IMPEDANCE
