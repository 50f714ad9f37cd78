"""The errors of a solver's currents, pattern and efficiency. `judging` calls `field_measures` for them.

A curve's error is its largest difference from the true curve, as a share of the true curve's peak, so that a null does
not make it huge. A pattern is compared as a field strength, which is the square root of a gain. True values come from
the fast path alone, and complex ones are in exp(-i w t), as a `Spot`'s are.
"""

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
#: Points of a curve: z in wavelengths for a current, or degrees from the wire's axis for a pattern.
Places = NDArray[np.float64]

#: The accuracy that the fast path promises, as a share of the peak.
_OUR_ERROR = 1e-10
#: The true peak is sought at so many points of an arm, or of a quadrant of the pattern.
_POINTS = 12
#: So many are added for each wavelength of the arm.
_POINTS_A_WAVELENGTH = 16
#: There are never more than this.
_MOST_POINTS = 400
#: The true values of an unloaded wire move by less than this times ln(h/a + e) (1 + kh), for a relative change of h.
_SENSITIVITY = 4
#: And those of a loaded one are taken to move by less than this many times its admittance, besides.
_MARGIN = 10
#: A true value below this share of the peak is a null.
_NULL = 1e-6
#: For sorting verdicts, with the worst last.
_RANKS = {None: 0, PASS: 1, UNDECIDED: 2, FAIL: 3}


@dataclass(frozen=True, eq=False)
class CurveMeasure(Measure):
    """The largest error of a curve, as a share of the true curve's peak."""

    #: The solver's curve.
    curve: Curve | None = field(default=None, repr=False)
    #: The true values at the curve's spots, on the scale of the solver's; None if they give a shape no scale.
    truth: Values | None = field(default=None, repr=False)
    #: Why a wrong curve would pass too, if it would. The curve then has no part in the verdict.
    idle: str = ""
    #: Whether the error is that of the cross-polar part.
    across: bool = False


def even_places(curve: Curve, antenna: Antenna, density: int = 1) -> Places:
    """Evenly spaced places over the whole wire or the whole pattern, enough to show its peak, times `density`.

    For a current, none is in a dipole's middle or on the ground. An infinite wire is covered as far as the curve's own
    spots go, and for at least half a wavelength.
    """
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
    """1 - abs(S11)^2: the share of the incident power that the antenna takes from a line of `line` ohms, or else 50."""
    y = _admittance(solution)
    ohms = line or complex(USUAL_LINE)
    return 4 * ohms.real * y.real / abs(1 + ohms * y) ** 2


def true_values(curve: Curve, solution: fastpath.Solution, places: Places, line: complex | None = None) -> Values:
    """The true values of the curve's quantity, as magnitudes unless the curve has phases.

    Args:
        curve: Says which quantity is wanted. Its own values are not used.
        solution: The antenna's solution, in wavelengths and in exp(-i w t).
        places: z in wavelengths for a current, or else degrees from the wire's axis.
        line: The reference impedance of a realised gain, in ohms; None for 50.

    Returns:
        Amperes for a current, or r E in volts for a far field, both for one volt at the feed. For a gain or a
        directivity it is the square root, and for a shape the square root of the directivity.
    """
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
    """A bound on how far a bare wire's true values move if it has the sizes of `other`, as a share of their peak."""
    arm = float(antenna.finite_arm())
    radius_change = abs(float(other.radius / antenna.radius) - 1)
    length_change = abs(float(other.finite_arm()) / arm - 1)
    return radius_change + _SENSITIVITY * math.log(arm / antenna.radius + math.e) * (1 + math.tau * arm) * length_change


def _admittance(solution: fastpath.Solution) -> complex:
    """G + jB in siemens, with B > 0 capacitive."""
    return complex(solution.admittance.conductance, solution.admittance.susceptance)


def _why_idle(curve: Curve, shares: Places, allowed: float) -> str:
    """Why a wrong curve would pass as well as the true one; empty if it would not.

    `shares` are the sizes of the true values at the curve's spots, as shares of the peak, and `allowed` is the
    tolerance.
    """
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


def _measure_name(curve: Curve) -> str:
    """The key of a curve's error in the JSON. All kinds of pattern share one."""
    return "current" if curve.quantity == "current" else "pattern"


class _FieldJudge:
    """Measures the fields of one row against one true solution. `allowed` is the tolerance, or None not to judge."""

    def __init__(self, sample: Sample, zeta: Fraction, allowed: float | None) -> None:
        self.sample = sample
        self.allowed = allowed
        self._solver = Solver(zeta)
        self.solution = self._solver.fast_solution(sample.model)

    @cached_property
    def _perturbed_solutions(self) -> list[fastpath.Solution]:
        """A solution for each input that the solver rounded for printing, with that input moved by its rounding."""
        return [self._solver.fast_solution(antenna) for antenna in self.sample.perturbed_antennas]

    @cached_property
    def _input_rounding_bound(self) -> float:
        """A generous bound on how far the rounding of the inputs moves the true values, as a share of their peak.

        A bare wire's sizes need no further solution. Loads may resonate sharply, which shows in the change of Y.
        """
        antenna, others = self.sample.model, self.sample.perturbed_antennas
        bound = sum(_sensitivity(antenna, other) for other in others)
        if antenna.loads or antenna.wire_impedance or not all(_sensitivity(antenna, other) for other in others):
            y = _admittance(self.solution)
            bound += _MARGIN * sum(abs(_admittance(other) / y - 1) for other in self._perturbed_solutions)
        return bound

    def _perturbed_if_needed(self, error: float, doubt: float) -> Sequence[fastpath.Solution]:
        """The perturbed solutions, or none if the rounding of the inputs cannot change the verdict on this error."""
        if self.allowed is None or verdict_on(error, doubt + self._input_rounding_bound, self.allowed) != UNDECIDED:
            return ()
        return self._perturbed_solutions

    def curve(self, curve: Curve) -> Measure:
        """The largest error of a current or a pattern, as a share of the true peak."""
        antenna = self.sample.model
        line = self.sample.reference
        count = len(curve.spots)
        # The spots of the cross-polar part follow the others, with a true value of 0.
        spots, values, slacks = (np.array(column) for column in zip(*curve.spots, *curve.cross, strict=True))
        places = spots[:count]
        # The true peak may lie where the solver printed nothing.
        everywhere = np.concatenate((places, _missing(even_places(curve, antenna), places)))
        found = true_values(curve, self.solution, everywhere, line)
        truth = found[:count]
        peak = float(np.abs(found).max())
        broken = ~np.isfinite(values)
        if broken.any():
            return self._measure(curve, error=math.inf, doubt=0, spot=int(broken.argmax()), truth=truth)
        idle = _why_idle(curve, np.abs(truth) / peak, self.allowed or 0)
        scale = 1.0
        if curve.quantity == "shape":
            if np.abs(truth).max() <= _NULL * peak:  # There is nothing to take a scale from.
                return replace(self._measure(curve, error=0, doubt=0, spot=0, truth=None), allowed=None, idle=idle)
            # A shape is scaled by its largest value, whose rounding then affects all the others.
            top = np.abs(values[:count]).argmax()
            if values[top]:
                scale = abs(values[top]) / np.abs(truth).max()
                slacks = slacks + slacks[top] * np.abs(values / values[top])
        misses = np.abs(values / scale - np.pad(truth, (0, len(curve.cross)))) / peak
        slacks = slacks / scale / peak
        error = float(misses.max())
        doubt = float(max((misses + slacks).max() - error, error - (misses - slacks).max())) + _OUR_ERROR
        for other in self._perturbed_if_needed(error, doubt):
            stretch = float(other.antenna.length / antenna.length) if curve.quantity == "current" else 1
            doubt += float(np.abs(true_values(curve, other, places * stretch, line) - truth).max()) / peak
        measure = self._measure(curve, error, doubt, int(misses.argmax()), truth * scale)
        return replace(measure, allowed=None, idle=idle) if idle and measure.verdict != FAIL else measure

    def _measure(self, curve: Curve, error: float, doubt: float, spot: int, truth: Values | None) -> CurveMeasure:
        """The measure of a curve whose largest error is at index `spot`. Cross-polar spots follow the others."""
        name = _measure_name(curve)
        place = (curve.spots + curve.cross)[spot].where
        where = f"z = {place:.4g} wavelengths" if name == "current" else f"{place:.4g} degrees from the axis"
        across = spot >= len(curve.spots)
        if across:
            where += ", in the cross-polar part"
        if not math.isfinite(error):
            where += ", where it is not a number"
        return CurveMeasure(
            name, name.capitalize(), error, doubt, self.allowed, where=where, curve=curve, truth=truth, across=across
        )

    def efficiency(self, printed: Efficiency) -> Measure:
        """The relative error of the radiation efficiency."""
        truth = self.solution.efficiency
        error = abs(printed.value / truth - 1) if math.isfinite(printed.value) else math.inf
        doubt = printed.slack / truth + _OUR_ERROR
        if truth != 1:  # A lossless antenna's efficiency does not depend on its sizes.
            doubt += sum(abs(other.efficiency / truth - 1) for other in self._perturbed_if_needed(error, doubt))
        digits = digits_to_show(truth, max(error, doubt) * truth, 5)
        yours = f"{100 * printed.value:#.{digits}g}%" if math.isfinite(printed.value) else "no number"
        where = f"{yours} against {100 * truth:#.{digits}g}%"
        return Measure("efficiency", "Efficiency", error, doubt, self.allowed, where=where)


def field_measures(sample: Sample, zeta: Fraction, allowed: float | None) -> tuple[Measure, ...]:
    """The errors of what a row holds besides its admittance: at most one each of its current, pattern and efficiency.

    `zeta` is the free-space impedance in ohms. `allowed` is the tolerance, or None to report without judging.
    A value that the fast path cannot confirm is undecided.
    """
    fields = sample.fields
    if not fields:
        return ()
    try:
        judge = _FieldJudge(sample, zeta, allowed)
        found = [judge.curve(curve) for curve in fields.curves]
        if fields.efficiency:
            found.append(judge.efficiency(fields.efficiency))
    except (AccuracyError, InputError) as error:
        name = _measure_name(fields.curves[0]) if fields.curves else "efficiency"
        return (Measure(name, name.capitalize(), 0, math.inf, allowed, where=f"not known, since {error}"),)
    # Of several measures with one name, the worst is sorted last and so is the one that stays.
    worst = {measure.name: measure for measure in sorted(found, key=lambda each: (_RANKS[each.verdict], each.error))}
    return tuple(worst[name] for name in dict.fromkeys(measure.name for measure in found))
