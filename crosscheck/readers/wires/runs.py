"""Turns the runs in a wire code's output into samples.

The NEC and MININEC readers yield a `WireRun` for each solution, and a `Missing` for each thing that the output lacks.
`wire_results` makes the file's `Results` of them. A run that has no true value here is skipped, and says why.
"""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import NamedTuple

from reference.problem import FREE_SPACE_IMPEDANCE, Antenna, End, Gap, InputError, choice, wave_impedance
from reference.problem.geometry import ENDS
from reference.problem.units import frequency_text

from ...description.properties import option
from ...runtime.digits import count_of
from ..account import Ledger
from ..fields import Curve, Efficiency, Fields, Plotted, Spot
from ..options import ReadingOptions
from ..samples import Reading, Results, Sample
from ..text import Text
from .model import Wave, WireModel
from .near_fields import ChargeRow, NearRow, clear_charges, field_maps
from .printout import PrintedPhasor, short
from .reception import Incidence
from .same_antenna import Layout
from .surroundings import Earth

#: Segments times runs times loads, which bounds the time that a file takes to read.
MOST_WORK = 2_000_000
#: A file of many structures has only the first few described.
_DESCRIBED = 4
#: The fault of an output whose last line is broken off.
CUT_LINE = "the run stopped in the middle of a line"


class Missing(NamedTuple):
    """Something that the program was asked for, and that its output lacks. It becomes a row that fails."""

    line: int
    megahertz: float | None
    why: str

    def sample(self) -> Sample:
        """The row that fails. It has its frequency if that is known, so that --band can leave it out."""
        hertz = short(self.megahertz) * 10**6 if self.megahertz and 1e-100 < self.megahertz < 1e100 else None
        return Sample(f"line {self.line}", frequency_text(hertz) if hertz else "", None, fault=self.why, hertz=hertz)


@dataclass
class WireRun:
    """One solution of a wire code, which its reader fills in table by table.

    It has a `model` and a `wave`, or else `obstacles`. All that is printed is in the convention exp(+j w t).
    """

    #: The number of the line by which messages name it.
    line: int
    #: Why it has no true value.
    obstacles: list[str] = field(default_factory=list)
    wave: Wave | None = None
    model: WireModel | None = None
    #: G and B in siemens; empty if they are not numbers.
    admittance: tuple[Reading, ...] = ()
    #: The plane wave of a run that has no source.
    incidence: Incidence | None = None
    #: The source's voltage, counted from the conductor's foot to its top, and its rounding.
    volts: complex = 1
    volts_slack: float = 0
    #: Upwards, in amperes, at shares of the conductor's length.
    currents: list[Spot] = field(default_factory=list)
    charge_rows: list[ChargeRow] = field(default_factory=list)
    near_rows: list[NearRow] = field(default_factory=list)
    #: The square root of each pattern, against our own angle and azimuth.
    patterns: dict[Plotted, list[Spot]] = field(default_factory=dict)
    efficiency: Efficiency | None = None
    notes: list[str] = field(default_factory=list)
    #: What its loads count towards `MOST_WORK`.
    work: int = 0

    @property
    def has_results(self) -> bool:
        """Whether its tables are to be read: it has a model, and an admittance or a plane wave."""
        return bool(self.model and (self.admittance or self.incidence))

    def add_current(self, share: Fraction, sense: int, amperes: PrintedPhasor) -> None:
        """Add a printed current, at this share of the length from the foot.

        `sense` is 1 if the program counts it upwards, and -1 if downwards.
        """
        self.currents.append(Spot(float(share), sense * amperes.value, amperes.slack))

    def angles(self, theta: float, phi: float) -> tuple[float, float] | None:
        """Our angle and azimuth of the direction that has these spherical angles, all in degrees.

        None under the ground, or if the run has no model. Raises `InputError` if an angle is not a number.
        """
        if not math.isfinite(theta + phi):
            raise InputError("an angle of the pattern is not a number")
        return self.model.angles(theta, phi) if self.model else None


def _along_wire(
    quantity: Plotted, printed: list[Spot], model: WireModel, antenna: Antenna, divisor: PrintedPhasor
) -> list[Curve]:
    """A list of the curve of these spots over `divisor`, in exp(-i w t) and against z in wavelengths; or of none."""
    low, high = model.span_beside_source()
    length, foot = float(antenna.length), float(model.z(Fraction(0)))
    spots = []
    for spot in printed:
        if not low < spot.where < high:
            value, slack = PrintedPhasor(spot.value, spot.slack).over(divisor)
            spots.append(Spot((spot.where + foot) * length, value.conjugate(), slack))
    return [Curve.of(quantity, spots, phased=True)] if spots else []


def _fields(run: WireRun, model: WireModel, wave: Wave, antenna: Antenna, ledger: Ledger) -> Fields | None:
    """All that a run with a source prints besides its admittance, for one volt; None if there is nothing."""
    volts = PrintedPhasor(run.volts, run.volts_slack)
    # Our charge is omega times that on a wavelength of the wire.
    speed = float(wave.hertz * wave.metres)
    per_charge = volts.over(PrintedPhasor(math.tau * speed, math.tau * speed * wave.rounding))
    curves = (
        *_along_wire("current", run.currents, model, antenna, volts),
        *(Curve.of(quantity, spots) for quantity, spots in run.patterns.items() if spots),
        *_along_wire("charge", clear_charges(run.charge_rows, model, antenna, ledger), model, antenna, per_charge),
    )
    maps = field_maps(run.near_rows, model, antenna, wave.metres, volts, ledger)
    return Fields(curves, run.efficiency, maps) if curves or run.efficiency or maps else None


def _received(run: WireRun, incidence: Incidence, model: WireModel, wave: Wave, antenna: Antenna) -> Curve:
    """The current under a plane wave. Raises `InputError` if it has no true value, or is not printed."""
    angle, strength = incidence.on(model, wave)
    curves = _along_wire("received current", run.currents, model, antenna, strength)
    if not curves:
        raise InputError("no current is printed under the plane wave")
    return replace(curves[0], wave_angle=angle)


def _is_plain_dipole(antenna: Antenna) -> bool:
    """Whether it is a dipole in free space that is fed at its centre, and has no loads and no wire impedance."""
    offset = isinstance(antenna.feed, Gap) and antenna.feed.position
    return not (antenna.grounded or offset or antenna.loads or antenna.wire_impedance or antenna.surroundings)


def _sample(run: WireRun, end: End, delta_gap: bool, ledger: Ledger) -> Sample:
    """The sample of one run, which is skipped if it has obstacles or is out of range.

    A sample that is not skipped puts a description of its model at the head of the run's notes.
    """
    place = f"line {run.line}"
    wave, model = run.wave, run.model
    hertz = wave.hertz if wave else None
    name = frequency_text(wave.hertz) if wave else ""
    if run.obstacles or not wave or not model:
        return Sample.skip(place, "; ".join(dict.fromkeys(run.obstacles)), name, hertz)
    segments = model.conductor.segments
    name = f"{name}, {segments} segments"
    if run.incidence:
        name = f"{name}, {run.incidence}"
    elif delta_gap:
        model = model.narrowed()
    try:
        antenna, perturbed = model.antennas(wave, end)
        received = _received(run, run.incidence, model, wave, antenna) if run.incidence else None
    except InputError as error:
        return Sample.skip(place, f"in wavelengths, {error}" if " = " in str(error) else str(error), name, hertz)
    run.notes.insert(0, model.described(antenna, receiving=bool(received)))
    fields = Fields((received,)) if received else None
    if run.admittance:
        fields = _fields(run, model, wave, antenna, ledger)
    return Sample(
        place,
        name,
        antenna,
        run.admittance,
        fault="" if run.has_results else "the input admittance is not a number",
        hertz=hertz,
        mesh=(1 if model.grounded else 2) / segments,
        perturbed_antennas=perturbed,
        cell=model.conductor.length / segments,
        widthless=not model.feed.width,
        by_image=_is_plain_dipole(antenna) and not received,
        series_key=(not model.feed.width, Layout(antenna, wave.hertz, segments), run.incidence),
        fields=fields,
        segments=model.segments(),
        reflecting_ground=isinstance(model.beside, Earth) and model.beside.reflecting,
    )


def _refuse_unused_options(text: Text, kind: str, options: ReadingOptions) -> None:
    """Raise `InputError` for options that describe the geometry or name columns: the file itself does both."""
    unused = [option(name) for name in options.antenna if name not in ("end", "free_space_impedance")]
    if unused:
        raise text.error(f"{unused[0]} does not apply: the geometry comes from this {kind} file")
    if options.columns:
        raise text.error(f"--columns does not apply: this is {kind}, not a table")


def wire_results(
    text: Text, kind: str, runs: Iterable[WireRun | Missing], options: ReadingOptions, ledger: Ledger
) -> Results:
    """The results of one file of a wire code, without the account of its lines.

    Args:
        text: The file, for messages.
        kind: What it is, in words, as in "MININEC output".
        runs: What its reader finds, in order.
        options: Of the antenna's options, only `end` and `free_space_impedance` apply.
        ledger: Is told of the charges and near fields that have no true value.

    Raises:
        InputError: Another such option is given, or the file has no run, or it is beyond a limit.
    """
    _refuse_unused_options(text, kind, options)
    given = options.antenna
    notes: dict[str, None] = {}  # A set that keeps its order.
    work = 0
    end = choice("--end", given.get("end", "tube"), ENDS)
    samples: list[Sample] = []
    solved = []
    for run in runs:
        text.limit_rows(len(samples) + 1)
        if isinstance(run, Missing):
            samples.append(run.sample())
            continue
        work += run.work
        if work > MOST_WORK:
            raise text.error(f"more than the limit of {MOST_WORK} loaded segments in all; split the file", run.line)
        samples.append(_sample(run, end, options.delta_gap, ledger))
        solved.append(samples[-1])
        if not samples[-1].skipped:
            notes.update(dict.fromkeys(run.notes))
    if not solved:
        raise text.error(f"this {kind} file has no input impedance: the run has no voltage source, or it stopped early")
    if all(sample.skipped for sample in solved):  # Their reasons say more than that the run stopped.
        samples = solved
    said = list(notes)
    more = [note for note in said if note.startswith("The model is")][_DESCRIBED:]
    if more:
        hidden = set(more)
        rest = count_of(len(more), "more model")
        said = [*(note for note in said if note not in hidden), f"The file has {rest}."]
    zeta = wave_impedance(given.get("free_space_impedance", FREE_SPACE_IMPEDANCE))
    return Results(text.name, kind, samples, said, zeta, delta_gap=True, end_assumed="end" not in given)
