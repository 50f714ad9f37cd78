"""What another solver said, whatever the format that it said it in."""

import math
import re
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from statistics import median_low
from typing import NamedTuple

from reference.problem import FREE_SPACE_IMPEDANCE, Antenna, InputError, Number, wave_impedance

from ..analysis.pulses.waves import Waves
from ..quantities.entries import Result
from ..runtime.wide import wide, widened
from .account import Account
from .claims import Claim, ReportRow
from .fields import Fields
from .numerals import Printed
from .planes import Plane
from .text import Text

#: An input printed to this many digits or more may well have been rounded.
_LOOKS_ROUNDED = 5
#: Some of the report's quantities are exactly these, which a program that drops trailing zeros prints with one digit.
_ROUND_VALUES = (Fraction(1, 2), Fraction(1))
_DECLARED = re.compile(r"free.space.impedance\s*[:=]\s*(120 ?pi|[0-9.]+(?:e[+-]?[0-9]+)?)(?: ohms?)?\s*", re.IGNORECASE)


class Reading(NamedTuple):
    """G or B in siemens, or a part of another value, and the most that the solver's own value can differ from it."""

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


class Segments(NamedTuple):
    """How a wire code has divided the wire. Lengths are in radii of the wire."""

    shortest: float
    #: The segment that holds the source, and whichever of its neighbours is least like it.
    source: float
    neighbour: float
    #: Whether the kernel is the reduced one, with the current on the axis: NEC's without an EK card.
    reduced_kernel: bool


@dataclass(frozen=True)
class Sample:
    """One answer of the solver, for one antenna.

    A row that is not judged is `skipped`, with its reason in `fault`. A row of NaN has a `fault` alone, and fails.
    """

    #: Where it came from, for messages: "line 7".
    place: str
    name: str
    #: As the solver models it. None only if the row is skipped, has a `fault`, or is `of_report`.
    antenna: Antenna | None
    #: G and B of that antenna, with B > 0 capacitive; B may be missing if the row is `widthless`. Nothing if there
    #: is a `fault`, or if the row holds only currents, a pattern or abs(S11).
    parts: tuple[Reading, ...] = ()
    #: Why there is no answer. Rows that are skipped for the same words are counted together.
    fault: str = ""
    #: Whether the row is left out, or the solver declined it, which is no failure.
    skipped: bool = False
    #: Which admittance it claims to be: "exact", "report" or "tem".
    method: str = "exact"
    hertz: Fraction | None = None
    #: The size of the mesh, in any unit, or 1 over the number of segments.
    mesh: float | None = None
    #: For each input that the solver rounded for printing, the antenna with that input moved by its rounding.
    perturbed_antennas: tuple[Antenna, ...] = ()
    #: The relative rounding of inputs that are taken as exact, but look rounded.
    grain: float = 0
    #: The size of a cell of the mesh, in metres, if that is known.
    cell: float | None = None
    #: The ohms that the file's S11, or its normalised Z or Y, was converted with.
    reference: complex | None = None
    #: Whether the source has no width, so that its B has no true value. `antenna` then has a vanishing feed.
    widthless: bool = False
    #: What the runs of one series of meshes have in common, if that is less than the whole antenna.
    series_key: Hashable | None = None
    #: Its currents, pattern and efficiency, if the solver gave any.
    fields: Fields | None = None
    #: The record in time that it was transformed from.
    waves: Waves | None = None
    #: The phase in radians of the stretch of cable that the row has been de-embedded from.
    plane: float = 0
    #: Why the row is skipped if it would be undecided, as at the weak edge of a pulse's band.
    faint: str = ""
    #: Whether `atol`, and the length and G that programs read, are its image monopole's when `rtol` gives the verdict.
    by_image: bool = False
    #: Which of several files it is from.
    file: str = ""
    #: The values of the report's stages that it holds. Such a row needs no `antenna`.
    of_report: ReportRow | None = None
    #: Those of a wire code's own output.
    segments: Segments | None = None
    #: abs(S11) on the `reference`, if that is all that the row gives. It then has no `parts`.
    s11_magnitude: Reading | None = None

    @classmethod
    def skip(cls, place: str, reason: str, name: str = "", hertz: Fraction | None = None) -> "Sample":
        """A row that is counted, but not judged."""
        return cls(place, name, None, fault=reason, skipped=True, hertz=hertz)

    @property
    def model(self) -> Antenna:
        """The antenna of a row that is known to have one."""
        if self.antenna is None:
            raise ValueError(f"{self.place} has no antenna")
        return self.antenna


@dataclass
class Results:
    """All the answers from one file, or from one live solver."""

    source: str
    #: What kind of source it is, in words.
    kind: str
    samples: list[Sample]
    notes: list[str] = field(default_factory=list)
    zeta: Fraction = FREE_SPACE_IMPEDANCE
    #: Whether `rtol` judges G alone: for a wire code, or by --delta-gap. The samples may still hold B.
    delta_gap: bool = False
    #: Whether nothing said if the antenna is a tube or a rod.
    end_assumed: bool = False
    #: Whether nothing said what the samples' `reference` is. The reader says so in a note.
    reference_assumed: bool = False
    #: What the file held, if it was converted with the samples' `reference`: "s", "y" or "z".
    parameter: str = ""
    #: What makes the values uncertain besides their digits, and how to settle it. It is said if a row is undecided.
    doubt: str = ""
    #: Where the values were taken, if not at the feed. The validator de-embeds them.
    plane: Plane | None = None
    #: What the results rest on, and all that is left out. A live solver has none.
    account: Account = Account()  # noqa: RUF009
    #: Whether the file says that an instrument wrote it.
    measured: bool = False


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
    # In integers: Fractions would spend their time on cancelling.
    (p, p_below), (q, q_below) = resistance.value.as_integer_ratio(), reactance.value.as_integer_ratio()
    r, x, common = p * q_below, q * p_below, p_below * q_below
    if not (square := r * r + x * x):
        return ()
    z = complex(r / common, x / common)
    moved = slacks(-1 / z / z, (resistance.slack, 1j * reactance.slack), abs(z))
    g, b = Fraction(r * common, square), Fraction(-x * common, square)
    return Reading.derived(g, moved[0]), Reading.derived(b, moved[1])


def usual_digits(parts: Sequence[Reading]) -> int:
    """The digits that a source gives most of its numbers."""
    return median_low([part.digits for part in parts if part.value] or [1])


def claim_of(result: Result, real: Reading, imaginary: Reading, usual: int) -> Claim:
    """The claim that two printed parts make, in a source whose numbers have `usual` digits.

    A part that is printed as 0, 0.5 or 1 has lost its trailing zeros, and is not taken to be as coarse as it looks.
    """
    parts = [
        Reading(part.value, min(part.slack, 0.5 * 10.0**-usual), usual)
        if part.digits == 1 and abs(part.value) in _ROUND_VALUES
        else part
        for part in (real, imaginary)
    ]
    sized = [part for part in parts if part.value]
    of_zero = sized[0].slack if sized else 0.5 * 10.0**-usual
    slack = math.hypot(*(part.slack if part.value else min(part.slack, of_zero) for part in parts))
    digits = max((part.digits for part in sized), default=usual)
    return Claim(result, wide.mpc(widened(real.value), widened(imaginary.value)), slack, digits)


def grain(inputs: Iterable[Printed]) -> float:
    """The largest relative rounding of those of `inputs` that look rounded."""
    units = (
        abs(x.value.numerator) * 10 ** max(-x.place, 0) // (x.value.denominator * 10 ** max(x.place, 0)) for x in inputs
    )
    return max((1 / (2 * count) for count in units if len(str(count).rstrip("0")) >= _LOOKS_ROUNDED), default=0)


def impedance_of_space(text: Text, comments: Iterable[str], option: Number | None) -> Fraction:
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
