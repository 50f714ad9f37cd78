"""One antenna over a range of frequency or of length."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property, partial
from typing import Any

import numpy as np

import reference
from reference.problem import Admittance, Geometry

from ..runtime.progress import Progress
from ..runtime.spacing import between
from ..runtime.workers import run_job, run_jobs
from .cavity import require_off_resonance
from .design import Antenna

#: Lengths that one job of the reference solves on the same feed.
_SHARED_FEED = 4


@dataclass(frozen=True)
class Sweep:
    """`variable` is "frequency", in hertz, or "length", in the unit of the antenna's own sizes."""

    antenna: Antenna
    variable: str
    start: Fraction
    stop: Fraction
    count: int
    logarithmic: bool = False

    @cached_property
    def points(self) -> list[Fraction]:
        """The values of the variable, rising from `start` to `stop`."""
        inside = between(self.start, self.stop, self.count, self.logarithmic)
        return [self.start, *map(Fraction, inside), self.stop]

    def geometry(self, point: Fraction) -> Geometry:
        """The antenna in wavelengths at one value of the variable."""
        if self.variable == "frequency":
            return self.antenna.geometry(point)
        return replace(self.antenna, length=point).geometry()

    @property
    def highest_frequency(self) -> Fraction | None:
        return self.stop if self.variable == "frequency" else self.antenna.frequency

    def solve(self, method: str, digits: int | None = None, workers: int | None = None) -> list[Admittance]:
        """The admittance at each point: from the reference if `digits` is given, and otherwise the fast path."""
        if digits is None:
            import fastpath  # SciPy takes longer to load than bad input may take to refuse.

            with Progress("sweeping", self.count):
                y = run_job(self._job(fastpath, self.points, method=method))
            columns = y.conductance, y.susceptance, y.error, y.conductance_error
            return [Admittance(*row) for row in zip(*(column.tolist() for column in columns), strict=True)]
        if self.antenna.end == "tube" and self.antenna.length is not None:  # A late refusal would lose hours of work.
            require_off_resonance(np.array([float(self.geometry(point).radius) for point in self.points]))
        size = _SHARED_FEED if self.variable == "length" else 1
        parts = [self.points[i : i + size] for i in range(0, self.count, size)]
        jobs = [self._job(reference, part, method=method, digits=digits) for part in parts]
        found: dict[int, list[Admittance]] = {}
        with Progress("sweeping", self.count) as progress:
            for index, part in run_jobs(jobs, workers):
                found[index] = part
                progress.advance(len(part))
        return [y for index in sorted(found) for y in found[index]]

    def _job(self, package: Any, points: Sequence[Fraction], **settings: Any) -> Any:
        arguments = self.antenna.arguments(self.geometry(self.start)) | settings
        factors = [point / self.start for point in points]
        if self.variable == "frequency":
            return partial(package.frequency_sweep, factors=factors, **arguments)
        first = arguments.pop("length")
        return partial(package.length_sweep, lengths=[first * factor for factor in factors], **arguments)
