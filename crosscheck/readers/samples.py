"""Another solver's results, in the one form that every reader returns and the validator judges.

A `Results` holds a `Sample` for each row of a file. A sample holds its G and B as `Reading`s, each an exact value with
its slack: the most that rounding may have moved it. The functions carry that slack through conversions, such as that
from an impedance to an admittance.
"""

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
#: Some of the 1968 report's quantities are exactly these, which a program that drops trailing zeros prints with one
#: digit.
_ROUND_VALUES = (Fraction(1, 2), Fraction(1))
#: A comment such as "free_space_impedance: 120pi".
_DECLARED = re.compile(r"free.space.impedance\s*[:=]\s*(120 ?pi|[0-9.]+(?:e[+-]?[0-9]+)?)(?: ohms?)?\s*", re.IGNORECASE)


class Reading(NamedTuple):
    """A real number that a solver gave, with its uncertainty: G or B in siemens, or a part of another value."""

    value: Fraction
    #: The most that the solver's own value can differ from `value`, in the same unit.
    slack: float
    #: How many significant digits are worth showing.
    digits: int

    @classmethod
    def of(cls, number: Printed, scale: Fraction = Fraction(1)) -> "Reading":
        """The reading of a printed number, multiplied by `scale` to change its unit: 1/1000 takes mS to S."""
        return cls(number.value * scale, number.slack * float(scale), number.digits)

    @classmethod
    def derived(cls, value: Fraction | float, slack: float) -> "Reading":
        """A value that was computed from printed ones. The digits worth showing follow from its slack."""
        if not value or not 0 < slack < math.inf:
            return cls(Fraction(value), slack, 1 if slack else 17)
        digits = math.floor(math.log10(abs(float(value)) or 1e-300)) + 1 - math.floor(math.log10(2 * slack) + 0.5)
        return cls(Fraction(value), slack, max(1, digits))


class Segments(NamedTuple):
    """How a wire code has divided the wire into segments. Lengths are in radii of the wire."""

    shortest: float
    #: The segment that holds the source, and whichever of its neighbours is least like it.
    source: float
    neighbour: float
    #: Whether the kernel is the reduced one, with the current on the axis: NEC's without an EK card.
    reduced_kernel: bool


@dataclass(frozen=True)
class Sample:
    """One answer of the solver, for one antenna at one frequency: a row of the assessment.

    A row that is not judged is `skipped`, with its reason in `fault`. A row of NaN has a `fault` but is not `skipped`,
    and fails.
    """

    #: Where it came from, for messages: "line 7".
    place: str
    #: The row's label, which may be empty.
    name: str
    #: The antenna as the solver models it, in wavelengths. None only if the row is skipped, has a `fault`, or is
    #: `of_report`.
    antenna: Antenna | None
    #: G and B of that antenna in siemens, with B > 0 capacitive; B may be missing if the row is `widthless`. Empty if
    #: there is a `fault`, or if the row holds only currents, a pattern or abs(S11).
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
    #: The relative rounding of inputs that are taken as exact, but look rounded. See the function `largest_rounding`.
    largest_rounding: float = 0
    #: The size of a cell of the mesh, in metres, if that is known.
    cell: float | None = None
    #: The reference impedance in ohms that the file's S11, or its normalised Z or Y, was converted with.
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
    #: Whether it is a wire code's plain dipole. When `rtol` gives the verdict, `atol` and the length and G that
    #: programs read are then those of the equivalent monopole, which with its image makes the dipole.
    by_image: bool = False
    #: Which of several files it is from.
    file: str = ""
    #: The values of the 1968 report's stages that it holds. Such a row needs no `antenna`.
    of_report: ReportRow | None = None
    #: How the wire is divided, if the row is from a wire code's own output.
    segments: Segments | None = None
    #: abs(S11) on the reference impedance, if that is all that the row gives. It then has no `parts`.
    s11_magnitude: Reading | None = None
    #: Whether a wire code says that it takes its real ground by reflection coefficients, as NEC does under GN 0.
    reflecting_ground: bool = False

    @classmethod
    def skip(cls, place: str, reason: str, name: str = "", hertz: Fraction | None = None) -> "Sample":
        """A row that is counted, but not judged."""
        return cls(place, name, None, fault=reason, skipped=True, hertz=hertz)

    @property
    def model(self) -> Antenna:
        """The antenna of a row that is known to have one. Raises `ValueError` for any other row."""
        if self.antenna is None:
            raise ValueError(f"{self.place} has no antenna")
        return self.antenna


@dataclass
class Results:
    """All the answers from one file, or from one live solver."""

    #: The name of the file or of the solver, for messages.
    source: str
    #: What kind of source it is, in words, as in "MININEC output".
    kind: str
    samples: list[Sample]
    #: Sentences that tell the user how the file was read.
    notes: list[str] = field(default_factory=list)
    #: The impedance of free space that the solver is taken to use, in ohms.
    zeta: Fraction = FREE_SPACE_IMPEDANCE
    #: Whether `rtol` judges G alone: for a wire code, or by --delta-gap. The samples may still hold B.
    delta_gap: bool = False
    #: Whether nothing said if the antenna is a tube or a rod.
    end_assumed: bool = False
    #: Whether nothing said what the samples' reference impedance is. The reader says so in a note.
    reference_assumed: bool = False
    #: What the file held, if it was converted with the samples' reference impedance: "s", "y" or "z".
    parameter: str = ""
    #: What makes the values uncertain besides their digits, and how to settle it. It is said if a row is undecided.
    doubt: str = ""
    #: The reference plane at which the values were taken, if not at the feed. The validator de-embeds them.
    plane: Plane | None = None
    #: What the results rest on, and all that is left out. A live solver has none.
    account: Account = Account()  # noqa: RUF009
    #: Whether the file says that an instrument wrote it.
    measured: bool = False


def slacks(slope: complex, steps: Sequence[complex], distance: float) -> tuple[float, float]:
    """How far the real and the imaginary part of Y = (az + b)/(cz + d) can move when z is uncertain.

    Args:
        slope: dY/dz.
        steps: Complex changes of z, each of which may be added with either sign.
        distance: From z to the pole of Y; infinite if there is none.

    Returns:
        The two bounds, in the unit of Y. Both are infinite if the steps can reach the pole.
    """
    reach = sum(map(abs, steps))
    if not reach < distance:
        return math.inf, math.inf
    nonlinear = abs(slope) * reach * reach / (distance - reach)  # Bounds all terms beyond the first order.
    moves = [slope * step for step in steps]
    return sum(abs(move.real) for move in moves) + nonlinear, sum(abs(move.imag) for move in moves) + nonlinear


def admittance_of_impedance(resistance: Reading, reactance: Reading) -> tuple[Reading, ...]:
    """G and B in siemens of the impedance R + jX in ohms, with their slacks; empty if the impedance is zero."""
    # In integers: Fractions would spend their time on cancelling.
    r_numerator, r_denominator = resistance.value.as_integer_ratio()
    x_numerator, x_denominator = reactance.value.as_integer_ratio()
    common = r_denominator * x_denominator
    r, x = r_numerator * x_denominator, x_numerator * r_denominator
    square = r * r + x * x
    if not square:
        return ()
    z = complex(r / common, x / common)
    g_slack, b_slack = slacks(-1 / z / z, (resistance.slack, 1j * reactance.slack), abs(z))
    g, b = Fraction(r * common, square), Fraction(-x * common, square)
    return Reading.derived(g, g_slack), Reading.derived(b, b_slack)


def usual_digits(parts: Sequence[Reading]) -> int:
    """The significant digits that a source gives most of its numbers: the median over those that are not zero."""
    return median_low([part.digits for part in parts if part.value] or [1])


def claim_of(result: Result, real: Reading, imaginary: Reading, usual: int) -> Claim:
    """The claim that `result` has these two printed parts, in a source whose numbers have `usual` digits.

    A part that is printed as 0, 0.5 or 1 has lost its trailing zeros, and is not taken to be as coarse as it looks.
    """
    parts = [
        Reading(part.value, min(part.slack, 0.5 * 10.0**-usual), usual)
        if part.digits == 1 and abs(part.value) in _ROUND_VALUES
        else part
        for part in (real, imaginary)
    ]
    nonzero = [part for part in parts if part.value]
    slack_of_zero = nonzero[0].slack if nonzero else 0.5 * 10.0**-usual
    slack = math.hypot(*(part.slack if part.value else min(part.slack, slack_of_zero) for part in parts))
    digits = max((part.digits for part in nonzero), default=usual)
    return Claim(result, wide.mpc(widened(real.value), widened(imaginary.value)), slack, digits)


def largest_rounding(inputs: Iterable[Printed]) -> float:
    """The largest relative rounding of those of `inputs` that look rounded; 0 if none does.

    A radius of 0.0070221 looks rounded, and gives 0.5 / 70221. One of 0.007 or 0.0070000 is taken to be meant exactly.
    """
    # Each number in units of its last digit: 70221 for 0.0070221.
    units = (
        abs(x.value.numerator) * 10 ** max(-x.place, 0) // (x.value.denominator * 10 ** max(x.place, 0)) for x in inputs
    )
    return max((1 / (2 * count) for count in units if len(str(count).rstrip("0")) >= _LOOKS_ROUNDED), default=0)


def impedance_of_space(text: Text, comments: Iterable[str], option: Number | None) -> Fraction:
    """The impedance of free space in ohms: the `option`, or else what the file's comments declare, or else the default.

    Raises `InputError` if the value is out of range, or if the comments declare two different ones.
    """
    if option is not None:
        return wave_impedance(option)
    declared = {match[1] for match in map(_DECLARED.fullmatch, comments) if match}
    try:
        values = set(map(wave_impedance, declared))
        if len(values) > 1:
            raise InputError(f"it declares more than one free_space_impedance: {', '.join(sorted(declared))}")
    except InputError as error:
        raise text.error(error) from None
    return values.pop() if values else FREE_SPACE_IMPEDANCE
