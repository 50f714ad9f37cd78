"""The errors of a solver's currents, pattern and efficiency."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

import fastpath
from reference.problem import AccuracyError, Antenna, InputError
from reference.problem.lines import USUAL_LINE

from ...analysis.values import Solver
from ...readers.fields import Curve, Efficiency
from ...readers.samples import Sample
from ...runtime.digits import digits_to_show
from ..tolerances import FAIL, PASS, UNDECIDED, Measure, verdict_on

Values = NDArray[np.complex128]
Places = NDArray[np.float64]

#: What the fast path promises, as a share of the peak.
_OUR_ERROR = 1e-10
#: The true peak is sought at so many points, and so many more for each wavelength of an arm, up to the last.
_POINTS, _POINTS_A_WAVELENGTH, _MOST_POINTS = 12, 16, 400
#: The true values of an unloaded wire move by less than this times ln(h/a + e) (1 + kh), for a relative change of h.
_SENSITIVITY = 4
#: And those of a loaded one are taken to move by less than this many times its admittance, besides.
_MARGIN = 10
#: A true value below this share of the peak is a null.
_NULL = 1e-6
_RANKS = {None: 0, PASS: 1, UNDECIDED: 2, FAIL: 3}


@dataclass(frozen=True, eq=False)
class CurveMeasure(Measure):
    """The largest error of a curve, as a share of the true curve's peak."""

    curve: Curve | None = field(default=None, repr=False)
    #: At the curve's spots, on the scale of the solver's values.
    truth: Values | None = field(default=None, repr=False)
    #: Why the curve shows nothing of the solver, if it does not. It then has no part in the verdict.
    idle: str = ""
    #: Whether the error is that of the cross-polar part.
    across: bool = False


def grid(curve: Curve, antenna: Antenna, density: int = 1) -> Places:
    """Points over the whole wire or the whole pattern. None is in a dipole's middle, or on the ground."""
    arm = float(antenna.arm or max(*(abs(spot.where) for spot in curve.spots), 0.5))
    count = density * min(_POINTS + math.ceil(_POINTS_A_WAVELENGTH * arm), _MOST_POINTS)
    half = (np.arange(count) + 0.5) / count
    if curve.quantity == "current":
        return arm * (half if antenna.grounded else np.concatenate((-half[::-1], half)))
    return np.linspace(0, 90, count + 1) if antenna.grounded else np.linspace(0, 180, 2 * count + 1)


def _missing(points: Places, places: Places) -> Places:
    """Those of evenly spaced `points` that have none of the sorted `places` within a step."""
    step = points[1] - points[0]
    return points[np.searchsorted(places, points - step) == np.searchsorted(places, points + step)]


def accepted_share(solution: fastpath.Solution, line: complex | None) -> float:
    """1 - abs(S11)^2: the share of the power from a line of so many ohms, or else of 50, that the antenna takes."""
    y, ohms = _admittance(solution), line or complex(USUAL_LINE)
    return 4 * ohms.real * y.real / abs(1 + ohms * y) ** 2


def true_values(curve: Curve, solution: fastpath.Solution, places: Places, line: complex | None = None) -> Values:
    """The curve's quantity at these places. A shape is the root of the directivity. A realised gain is on `line`."""
    if curve.quantity == "current":
        arm = solution.antenna.arm
        # A tip stays a tip, though its height is rounded to a double.
        heights = [z if arm is None or abs(z) < arm * (1 - 1e-12) else arm * int(np.sign(z)) for z in places.tolist()]
        values = solution.current(np.array(heights, dtype=object))
    elif curve.quantity == "far field":
        values = solution.far_field(places)
    elif curve.quantity == "realised gain":
        values = np.sqrt(solution.gain(places) * accepted_share(solution, line))
    else:
        values = np.sqrt(solution.gain(places) if curve.quantity == "gain" else solution.directivity(places))
    return np.asarray(values if curve.phased else np.abs(values), complex)


def _sensitivity(antenna: Antenna, other: Antenna) -> float:
    """A bound on how far a bare wire's true values move with its size, as a share of their peak."""
    arm = float(antenna.finite_arm())
    radius, length = abs(float(other.radius / antenna.radius) - 1), abs(float(other.finite_arm()) / arm - 1)
    return radius + _SENSITIVITY * math.log(arm / antenna.radius + math.e) * (1 + math.tau * arm) * length


def _admittance(solution: fastpath.Solution) -> complex:
    return complex(solution.admittance.conductance, solution.admittance.susceptance)


def _why_idle(curve: Curve, shares: Places, allowed: float) -> str:
    """Why a wrong curve would pass as well as the true one, which is these `shares` of its peak; or else empty."""
    if curve.quantity != "shape":
        if shares.max() > max(allowed, _NULL):
            return ""
        name, place = ("current", "position") if curve.quantity == "current" else ("pattern", "angle")
        return (
            f"the true {name} is 0 at every {place} that is given, or within the tolerance of that, so a solver that "
            f"prints only zeros would pass; give more {place}s"
        )
    lobes = shares[shares > _NULL]
    if len(lobes) and np.ptp(lobes) > max(allowed, _NULL):
        return ""
    return (
        "a pattern's shape is scaled to fit, so it needs two angles, besides nulls, at which the true values differ by "
        "more than the tolerance; give more values of theta"
    )


class _FieldJudge:
    def __init__(self, sample: Sample, zeta: Fraction, allowed: float | None) -> None:
        self.sample, self.allowed, self._solver = sample, allowed, Solver(zeta)
        self.solution = self._solver.fast_solution(sample.model)

    @cached_property
    def _moved(self) -> list[fastpath.Solution]:
        return [self._solver.fast_solution(antenna) for antenna in self.sample.perturbed_antennas]

    @cached_property
    def _rough_blur(self) -> float:
        """Well above what the rounding of the model can do. Loads may resonate sharply, which shows in Y."""
        antenna, others = self.sample.model, self.sample.perturbed_antennas
        bound = sum(_sensitivity(antenna, other) for other in others)
        if antenna.loads or antenna.wire_impedance or not all(_sensitivity(antenna, other) for other in others):
            y = _admittance(self.solution)
            bound += _MARGIN * sum(abs(_admittance(other) / y - 1) for other in self._moved)
        return bound

    def _near(self, error: float, doubt: float) -> Sequence[fastpath.Solution]:
        """The antennas within the rounding of the model, unless they cannot change the verdict."""
        if self.allowed is None or verdict_on(error, doubt + self._rough_blur, self.allowed) != UNDECIDED:
            return ()
        return self._moved

    def curve(self, curve: Curve) -> Measure:
        antenna, line, count = self.sample.model, self.sample.reference, len(curve.spots)
        # The spots of the cross-polar part follow the others, with a true value of 0.
        spots, values, slacks = (np.array(column) for column in zip(*curve.spots, *curve.cross, strict=True))
        places = spots[:count]
        everywhere = np.concatenate((places, _missing(grid(curve, antenna), places)))
        found = true_values(curve, self.solution, everywhere, line)
        truth, peak, scale = found[:count], float(np.abs(found).max()), 1.0
        broken = ~np.isfinite(values)
        if broken.any():
            return self._measure(curve, math.inf, 0, int(broken.argmax()), truth)
        idle = _why_idle(curve, np.abs(truth) / peak, self.allowed or 0)
        if curve.quantity == "shape":
            if np.abs(truth).max() <= _NULL * peak:  # There is nothing to take a scale from.
                return replace(self._measure(curve, 0, 0, 0, None), allowed=None, idle=idle)
            top = np.abs(values[:count]).argmax()
            if values[top]:
                scale = abs(values[top]) / np.abs(truth).max()
                slacks = slacks + slacks[top] * np.abs(values / values[top])
        misses = np.abs(values / scale - np.pad(truth, (0, len(curve.cross)))) / peak
        slacks, error = slacks / scale / peak, float(misses.max())
        doubt = float(max((misses + slacks).max() - error, error - (misses - slacks).max())) + _OUR_ERROR
        for other in self._near(error, doubt):
            stretch = float(other.antenna.length / antenna.length) if curve.quantity == "current" else 1
            doubt += float(np.abs(true_values(curve, other, places * stretch, line) - truth).max()) / peak
        measure = self._measure(curve, error, doubt, int(misses.argmax()), truth * scale)
        return replace(measure, allowed=None, idle=idle) if idle and measure.verdict != FAIL else measure

    def _measure(self, curve: Curve, error: float, doubt: float, spot: int, truth: Values | None) -> CurveMeasure:
        """`spot` counts the curve's spots, and then those of its cross-polar part."""
        name, place = "current" if curve.quantity == "current" else "pattern", (curve.spots + curve.cross)[spot].where
        where = f"z = {place:.4g} wavelengths" if name == "current" else f"{place:.4g} degrees from the axis"
        across = spot >= len(curve.spots)
        if across:
            where += ", in the cross-polar part"
        if not math.isfinite(error):
            where += ", where it is not a number"
        return CurveMeasure(
            name, name.capitalize(), error, doubt, self.allowed, True, where, curve, truth, across=across
        )

    def efficiency(self, printed: Efficiency) -> Measure:
        truth = self.solution.efficiency
        error = abs(printed.value / truth - 1) if math.isfinite(printed.value) else math.inf
        doubt = printed.slack / truth + _OUR_ERROR
        if truth != 1:
            doubt += sum(abs(other.efficiency / truth - 1) for other in self._near(error, doubt))
        digits = digits_to_show(truth, max(error, doubt) * truth, 5)
        yours = f"{100 * printed.value:#.{digits}g}%" if math.isfinite(printed.value) else "no number"
        where = f"{yours} against {100 * truth:#.{digits}g}%"
        return Measure("efficiency", "Efficiency", error, doubt, self.allowed, where=where)


def field_measures(sample: Sample, zeta: Fraction, allowed: float | None) -> tuple[Measure, ...]:
    """The errors of what a row holds besides its admittance: at most one each of its current, pattern and efficiency.

    `zeta` is the free-space impedance in ohms. `allowed` is the tolerance, or None to report without judging.
    A value that the fast path cannot confirm is undecided.
    """
    if not (fields := sample.fields):
        return ()
    try:
        judge = _FieldJudge(sample, zeta, allowed)
        found = [*map(judge.curve, fields.curves), *map(judge.efficiency, filter(None, [fields.efficiency]))]
    except (AccuracyError, InputError) as error:
        name = "efficiency" if not fields.curves else "current" if fields.curves[0].quantity == "current" else "pattern"
        return (Measure(name, name.capitalize(), 0, math.inf, allowed, where=f"not known, since {error}"),)
    worst = {measure.name: measure for measure in sorted(found, key=lambda each: (_RANKS[each.verdict], each.error))}
    return tuple(worst[name] for name in dict.fromkeys(measure.name for measure in found))
