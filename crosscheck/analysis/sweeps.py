"""One antenna over a range of frequency or of length.

`span_of` turns a user's arguments into a `Span`, which sweeps, searches for resonances and pictures all start from.
`solve_span` gives the admittance at each of its points, and `at_plane` moves those down the cable.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import cache, cached_property, partial
from typing import Any

import numpy as np

from reference.problem import Antenna, Coax, Gap, InputError, Metres
from reference.problem.antennas import antenna_argument
from reference.problem.lines import line_impedance
from reference.problem.sweeps import Sweep
from reference.problem.units import SPEED_OF_LIGHT
from reference.problem.wavelengths import frequency_for, require_metres

from ..description.codecs import FREQUENCY, LENGTH
from ..description.ranges import Range, is_range, parse_range
from ..runtime.progress import Progress
from ..runtime.workers import run_job, run_jobs
from .cable import down_the_line, line_permittivity
from .cavity import cavity_of, require_off_resonance
from .records import EFFICIENCY_DIGITS, Solved, efficiency_of, solved
from .values import Solver, lossy, reach

#: How many lengths one job of `reference` solves, so that they share the work on their cable.
_LENGTHS_PER_JOB = 4
#: The relative error that a fit of the efficiency is checked to.
_EFFICIENCY_TOLERANCE = 1e-8
#: The widest step between two points that such a fit may span, in wavelengths of the antenna's `reach`.
_WIDEST_STEP = 0.02


@dataclass(frozen=True)
class Span:
    """A sweep, and the range of its variable: the frequency in hertz, or the length in the antenna's own unit."""

    sweep: Sweep
    range: Range

    @property
    def antenna(self) -> Antenna:
        """The antenna in its own unit. Where the length varies, it has the shortest length of the range."""
        return self.sweep.antenna

    @property
    def variable(self) -> str:
        """The name of the option that varies: "frequency" or "length"."""
        return "length" if self.sweep.variable == "lengths" else "frequency"

    @cached_property
    def points(self) -> list[Fraction]:
        """The values of the variable, in rising order."""
        return self.range.points()

    def at(self, point: Fraction) -> Antenna:
        """The antenna in wavelengths at a value of the variable. A length in metres may be a plain number here."""
        return self.sweep.at(Metres(point) if self.range.in_metres else point)

    def hertz(self, point: Fraction) -> Fraction | None:
        """The frequency at a value of the variable; None for an antenna in wavelengths."""
        return point if self.variable == "frequency" else self.sweep.frequency


def span_of(antenna: Antenna, frequency: Any, length: Any, name: Callable[[str], str] = str, **counts: Any) -> Span:
    """The span that a user's `frequency` and `length` ask for. Exactly one of them must be a range.

    Args:
        antenna: In wavelengths or in metres. A range of frequency needs metres.
        frequency: A range, or the one frequency at which an antenna in metres varies in length, or None.
        length: A range in the antenna's own unit, or one length that replaces the antenna's, or None.
        name: Gives what a message calls an argument.
        **counts: `usual_count` and `most`, for `parse_range`.

    Raises:
        InputError: An argument is unusable, or the antenna is not supported at an end of the range.
    """
    antenna = antenna_argument(antenna)
    if is_range(frequency) and is_range(length):
        raise InputError(
            f"{name('frequency')} and {name('length')} are both ranges: vary one of them, and fix the other"
        )
    if is_range(frequency):
        require_metres(antenna, name("frequency"))
        sweep = Sweep(antenna if length is None else antenna.with_length(length), "frequencies")
        span = Span(sweep, parse_range(name("frequency"), frequency, FREQUENCY.parse, **counts))
    elif is_range(length):
        lengths = parse_range(name("length"), length, LENGTH.parse, **counts)
        hertz = frequency_for(antenna, frequency, name("frequency"))
        span = Span(Sweep(antenna.with_length(lengths.start), "lengths", hertz), lengths)
    else:
        raise InputError(f'give {name("frequency")} or {name("length")} as a range, such as ("100MHz", "200MHz")')
    span.sweep.checked([span.range.start, span.range.stop])
    return span


def solve_span(span: Span, solver: Solver, workers: int | None = None, *, efficiency: bool = False) -> list[Solved]:
    """The admittance at each point of the span, in siemens.

    Args:
        span: What to solve.
        solver: Which package solves it.
        workers: Processes for `reference`; None for one a core. The fast path runs in this process.
        efficiency: Whether to compute the efficiency too, if the antenna is lossy.
    """
    points = span.points
    first = span.at(span.range.start)
    efficiency = lossy(first) and efficiency
    if solver.digits is None:
        with Progress("sweeping"):
            admittances = run_job(partial(solver.sweep, span.sweep, points))
            shares = run_job(partial(_efficiencies, span, solver)) if efficiency else [None] * len(points)
        return list(map(Solved, admittances, shares))
    cavity = cavity_of(first)
    if cavity:  # A late refusal would lose hours of work.
        require_off_resonance(np.array([float(span.at(point).radius) for point in points]), cavity)
    size = _LENGTHS_PER_JOB if span.variable == "length" and not isinstance(first.feed, Gap) else 1
    parts = [points[i : i + size] for i in range(0, len(points), size)]
    jobs = [partial(_by_reference, span.sweep, solver, part, efficiency) for part in parts]
    found: dict[int, list[Solved]] = {}
    with Progress("sweeping", len(points)) as progress:
        for index, part in run_jobs(jobs, workers):
            found[index] = part
            progress.advance(len(part))
    return [value for index in sorted(found) for value in found[index]]


def _by_reference(sweep: Sweep, solver: Solver, points: Sequence[Fraction], efficiency: bool) -> list[Solved]:
    """One job of a sweep by `reference`: a few points, for one worker."""
    if efficiency:
        return [solved(sweep.at(point), solver) for point in points]
    return [Solved(y, None) for y in solver.sweep(sweep, points)]


def _efficiencies(span: Span, solver: Solver) -> Sequence[Decimal | None]:
    """The efficiency at each point of the span, to `EFFICIENCY_DIGITS`.

    Along each run of close points it comes from a checked fit, as the admittance does. Elsewhere it is solved for.
    """
    from fastpath.numerics.interpolation import interpolate

    @cache
    def direct(row: int) -> float:
        return efficiency_of(span.at(span.points[row]), solver)

    def in_run(first: int, i: int) -> float:
        return direct(first + i)

    start, stop = span.range.start, span.range.stop
    # By how many wavelengths the reach has grown at each point.
    rate = (reach(span.at(stop)) - reach(span.at(start))) / (stop - start)
    x = float(rate) * (np.array(span.points, float) - float(start))
    shares = []
    for run in np.split(np.arange(len(x)), np.flatnonzero(np.diff(x) > _WIDEST_STEP) + 1):
        first = int(run[0])
        values, errors = interpolate(x[run], partial(in_run, first), _EFFICIENCY_TOLERANCE)
        # An error of 0 marks a point that was not interpolated.
        fitted = (errors > 0) & (errors < 10 * _EFFICIENCY_TOLERANCE * values.real)
        shares += [float(values[i].real) if fitted[i] else direct(first + i) for i in range(len(run))]
    return [Decimal(f"{share:.{EFFICIENCY_DIGITS - 1}e}") for share in shares]


def at_plane(span: Span, values: Sequence[Solved], plane: Fraction, zeta: Fraction, line: Fraction) -> list[Solved]:
    """The values of a sweep as they are seen from a reference plane down the cable.

    Args:
        span: The sweep.
        values: One for each of its points, at the feed.
        plane: How far down the cable, in the unit of the antenna's sizes.
        zeta: The impedance of free space in ohms, on which the cable's impedance depends.
        line: In ohms. An antenna that has no cable is taken to hang on an air line of this impedance.
    """
    ohms = line_impedance(span.antenna, zeta) if isinstance(span.antenna.feed, Coax) else line
    permittivity = line_permittivity(span.antenna)
    moved = []
    for point, (y, efficiency) in zip(span.points, values, strict=True):
        hertz = span.hertz(point)
        wavelengths = plane if hertz is None else plane * hertz / SPEED_OF_LIGHT
        moved.append(Solved(down_the_line(y, wavelengths, permittivity, ohms), efficiency))
    return moved
