"""One antenna over a range of frequency or of length."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction
from functools import cache, cached_property, partial
from typing import Literal, TypeAlias

import numpy as np

import reference.problem.sweeps
import reference.sweeps
from reference.problem import AccuracyError, Admittance, Antenna, Gap

from ..runtime.digits import rounded
from ..runtime.progress import Progress
from ..runtime.spacing import between
from ..runtime.workers import run_job, run_jobs
from .cavity import cavity_of, require_off_resonance
from .design import Design
from .solver import EFFICIENCY_DIGITS, Solved, Solver, lossy
from .units import Size

Variable: TypeAlias = Literal["frequency", "length"]
VARIABLES: tuple[Variable, ...] = ("frequency", "length")
#: Lengths that one job of the reference solves on the same cable.
_SHARED_FEED = 4
#: What a fit of the efficiency is checked to, and the widest step that it may span, in wavelengths of an arm.
_EFFICIENCY_FIT, _WIDEST_STEP = 1e-8, 0.02


@dataclass(frozen=True)
class Span:
    """A design with one `variable`: the frequency in hertz, or the length in the unit of its own sizes."""

    design: Design
    variable: Variable
    start: Fraction
    stop: Fraction

    def antenna(self, point: Fraction) -> Antenna:
        """The antenna in wavelengths at one value of the variable."""
        if self.variable == "frequency":
            return self.design.antenna(point)
        return replace(self.design, length=Size(point, self.design.physical)).antenna()

    def frequency(self, point: Fraction) -> Fraction | None:
        return point if self.variable == "frequency" else self.design.frequency


@dataclass(frozen=True)
class _Factors(reference.problem.sweeps.Sweep):
    """Each point is the design at that frequency, so that a wire impedance keeps its ohms per wavelength."""

    span: Span

    def at(self, point: Fraction | None) -> Antenna:
        return self.span.antenna(self.span.start * (point or 1))


@dataclass(frozen=True)
class Sweep(Span):
    """A span with `count` points."""

    count: int
    logarithmic: bool = False

    @cached_property
    def points(self) -> list[Fraction]:
        """The values of the variable, rising from `start` to `stop`."""
        inside = between(self.start, self.stop, self.count, self.logarithmic)
        return [self.start, *map(Fraction, inside), self.stop]

    def solve(self, solver: Solver, workers: int | None = None, *, efficiency: bool = False) -> list[Solved]:
        """The admittance at each point, and the `efficiency` if it is asked for and the antenna is lossy."""
        first = self.antenna(self.start)
        efficiency &= lossy(first)
        if solver.digits is None:
            with Progress("sweeping"):
                admittances = run_job(partial(fast_admittances, self, solver, self.points))
                shares = run_job(partial(self._efficiencies, solver)) if efficiency else [None] * self.count
            return list(map(Solved, admittances, shares))
        if cavity := cavity_of(first):  # A late refusal would lose hours of work.
            require_off_resonance(np.array([float(self.antenna(point).radius) for point in self.points]), cavity)
        size = _SHARED_FEED if self.variable == "length" and not isinstance(first.feed, Gap) else 1
        span = Span(self.design, self.variable, self.start, self.stop)
        parts = [self.points[i : i + size] for i in range(0, self.count, size)]
        jobs = [partial(_by_reference, span, solver, solver.digits, part, efficiency) for part in parts]
        found: dict[int, list[Solved]] = {}
        with Progress("sweeping", self.count) as progress:
            for index, part in run_jobs(jobs, workers):
                found[index] = part
                progress.advance(len(part))
        return [solved for index in sorted(found) for solved in found[index]]

    def _efficiencies(self, solver: Solver) -> Sequence[Decimal | None]:
        """From a checked fit where the points are close, as the admittance is."""
        from fastpath.numerics.interpolation import interpolate

        @cache
        def direct(row: int) -> float:
            return solver.efficiency(self.antenna(self.points[row]))

        arm = self.antenna(self.start).finite_arm()
        x = np.array([float(arm * (point / self.start - 1)) for point in self.points])
        shares = []
        for run in np.split(np.arange(self.count), np.flatnonzero(np.diff(x) > _WIDEST_STEP) + 1):
            first = int(run[0])
            values, errors = interpolate(x[run], partial(lambda first, i: direct(first + i), first), _EFFICIENCY_FIT)
            held = (errors > 0) & (errors < 10 * _EFFICIENCY_FIT * values.real)
            shares += [float(values[i].real) if held[i] else direct(first + i) for i in range(len(run))]
        return [Decimal(rounded(share, EFFICIENCY_DIGITS)) for share in shares]


def _problem(span: Span, points: Sequence[Fraction]) -> tuple[reference.problem.sweeps.Sweep, list[Fraction]]:
    """The sweep as both packages take it, and the values of its variable."""
    first, factors = span.antenna(span.start), [point / span.start for point in points]
    if span.variable == "frequency":
        return _Factors(first, "factors", span), factors
    return reference.problem.sweeps.Sweep(first, "lengths"), [Fraction(first.length) * factor for factor in factors]


def fast_admittances(span: Span, solver: Solver, points: Sequence[Fraction]) -> list[Admittance]:
    """By the fast path's own sweep. Where that cannot confirm a point, halving finds it for the reference."""
    from fastpath.sweeps import swept

    try:
        y = swept(*_problem(span, points), solver.zeta, solver.method)
    except AccuracyError:
        if half := len(points) // 2:
            return fast_admittances(span, solver, points[:half]) + fast_admittances(span, solver, points[half:])
        return [solver.admittance(span.antenna(points[0]))]
    columns = y.conductance, y.susceptance, y.error, y.conductance_error
    return [Admittance(*row) for row in zip(*(column.tolist() for column in columns), strict=True)]


def _by_reference(
    span: Span, solver: Solver, digits: int, points: Sequence[Fraction], efficiency: bool
) -> list[Solved]:
    if efficiency:
        return [solver.solved(span.antenna(point)) for point in points]
    return [
        Solved(y, None) for y in reference.sweeps.swept(*_problem(span, points), solver.zeta, digits, solver.method)
    ]
