"""Whether the model in a wire code's output is a monopole, and if so which one."""

import math
import re
from collections.abc import Iterable, Mapping
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple, TypeAlias

from reference.problem import Dipole, End, Frill, InputError, choice, wave_impedance
from reference.problem.antennas import coax_fed
from reference.problem.geometry import ENDS, FREE_SPACE_IMPEDANCE

from ...engineering.units import frequency_text
from ..antennas import THIN_GAP, option
from ..samples import Reading, Results, Sample
from ..text import Text

Point: TypeAlias = tuple[float, ...]

#: Fortran runs its columns together: 9.45359E-03-2.45171E-05 is two numbers.
NUMBER = re.compile(r"[+-]?(?:[0-9]++\.?[0-9]*+|\.[0-9]++)(?:[ED][+-]?[0-9]{1,2})?", re.IGNORECASE)
#: No line that matters in these files is longer.
WIDEST = 250
MOST_SEGMENTS = 10_000


class Length(NamedTuple):
    """In metres, with the most that printing may have moved it."""

    value: float
    slack: float


class Wire(NamedTuple):
    start: Point
    end: Point
    #: The slack of each coordinate.
    slack: float
    radius: Length
    segments: int

    def at(self, segments: float) -> Point:
        """The point this many equal segments from the start."""
        return tuple(p + (q - p) * segments / self.segments for p, q in zip(self.start, self.end, strict=True))


def only_numbers(line: str) -> list[str]:
    """The numbers of a line that holds nothing else."""
    return [] if NUMBER.sub("", line).strip() else NUMBER.findall(line)


class Conductor:
    """Wires that make one straight conductor of one radius, or an `InputError` that says why they do not."""

    def __init__(self, wires: list[Wire]) -> None:
        if not wires:
            raise InputError("no wire is listed before these results")
        self.radius = wires[0].radius
        if any(abs(wire.radius.value - self.radius.value) > self.radius.slack for wire in wires):
            raise InputError("the wires differ in radius, and a monopole has one conductor of one radius")
        if self.radius.value <= self.radius.slack:
            raise InputError("the radius is printed as 0; scale the whole model up, and the frequency down")
        self.slack, self.segments = max(wire.slack for wire in wires), sum(wire.segments for wire in wires)
        #: Points nearer than this are one point, for all that the file can tell.
        self.near = 4 * self.slack
        points = [point for wire in wires for point in (wire.start, wire.end)]
        one = max(points, key=lambda point: math.dist(point, points[0]))
        other = max(points, key=lambda point: math.dist(point, one))
        self.foot, self.top = sorted((one, other), key=lambda point: point[2])
        self.length = math.dist(one, other)
        if not min(math.dist(wire.start, wire.end) / wire.segments for wire in wires) > 2 * self.near:
            raise InputError("the segments are too short for the printed digits; scale the whole model up")
        if any(math.dist(point, self._on_axis(self.along(point))) > self.near for point in points):
            raise InputError("there is more than one conductor, or the wire is bent; a monopole is one straight wire")
        spans = sorted(sorted((self.along(wire.start), self.along(wire.end))) for wire in wires)
        if any(abs(before[1] - after[0]) > self.near for before, after in pairwise(spans)):
            raise InputError("there is more than one conductor: the wires do not join end to end")

    def along(self, point: Point) -> float:
        """How far up the axis a point is."""
        return sum((p - f) * (t - f) for p, f, t in zip(point, self.foot, self.top, strict=True)) / self.length

    def _on_axis(self, distance: float) -> Point:
        return tuple(f + (t - f) * distance / self.length for f, t in zip(self.foot, self.top, strict=True))

    def height(self, grounded: bool, feed: tuple[Point, Point]) -> Length:
        """h of the monopole, for a source between the two points of `feed`."""
        low, high = sorted(map(self.along, feed))
        if not grounded:
            if abs(low + high - self.length) > 2 * self.near:
                share = (low + high) / 2 / self.length
                raise InputError(
                    f"the feed is offset: it is {share:.1%} of the way along the dipole, not at its centre"
                )
            return Length(self.length / 2, self.slack * self._tilt())
        if math.dist(self.foot[:2], self.top[:2]) > self.near:
            raise InputError("the wire is over ground but is not vertical")
        if abs(self.foot[2]) > self.near:
            raise InputError(f"the wire does not stand on the ground: its lower end is at z = {self.foot[2]:.6g} m")
        if low > self.near:
            raise InputError(f"the feed is offset: it is {(low + high) / 2:.6g} m above the ground, not at the base")
        return Length(self.top[2], self.slack)

    def _tilt(self) -> float:
        return sum(abs(t - f) for f, t in zip(self.foot, self.top, strict=True)) / self.length


class Run(NamedTuple):
    """One solution of a wire code."""

    line: int
    conductor: Conductor
    grounded: bool
    height: Length
    wavelength: Length
    megahertz: Fraction
    #: Of the model as it stands, dipole or monopole; None if it is not a number.
    conductance: Reading | None


def _short(x: float) -> Fraction:
    """Twelve digits are more than any of these files prints, and drop the noise of a float's division."""
    return Fraction(f"{x:.12g}")


def _sample(run: Run, end: End) -> Sample:
    wavelength, radius, hertz = run.wavelength, run.conductor.radius, run.megahertz * 10**6
    if not wavelength.value > wavelength.slack or hertz <= 0:
        raise InputError("the wavelength or the frequency is not above 0")
    try:
        sizes = (_short(radius.value / wavelength.value), _short(run.height.value / wavelength.value))
        antenna = (
            coax_fed(sizes[0], THIN_GAP, sizes[1], 1, end)
            if run.grounded
            else Dipole(sizes[0], 2 * sizes[1], Frill(THIN_GAP), end=end)
        )
    except InputError as error:
        raise InputError(f"in wavelengths at {frequency_text(hertz)}, {error}") from None
    blur = [size.slack / size.value + wavelength.slack / wavelength.value for size in (radius, run.height)]
    g, image = run.conductance, 1 if run.grounded else 2
    parts = () if g is None else (g,)
    return Sample(
        f"line {run.line}",
        f"{frequency_text(hertz)}, {run.conductor.segments} segments",
        antenna,
        parts,
        fault="" if parts else "the input admittance is not a number",
        hertz=hertz,
        mesh=image / run.conductor.segments,
        blur=(
            replace(antenna, radius=antenna.radius * Fraction(1 + blur[0])),
            antenna.with_length(antenna.length * Fraction(1 + blur[1])),
        ),
        widthless=True,
    )


def wire_results(text: Text, kind: str, runs: Iterable[Run], given: Mapping[str, str]) -> Results:
    """The runs of one file, as monopoles with a vanishing gap."""
    for quantity in given:
        if quantity not in ("end", "free_space_impedance"):
            raise text.error(f"{option(quantity)} does not apply: the geometry comes from this {kind} file")
    end, samples = choice("--end", given.get("end", "tube"), ENDS), []
    for run in runs:
        try:
            samples.append(_sample(run, end))
        except InputError as error:
            raise text.error(error, run.line) from None
        text.limit_rows(len(samples))
    if not samples:
        raise text.error(f"this {kind} file has no input impedance: the run has no voltage source, or it stopped early")
    zeta = wave_impedance(given.get("free_space_impedance", FREE_SPACE_IMPEDANCE))
    return Results(text.name, kind, samples, [], zeta, delta_gap=True, end_assumed="end" not in given)
