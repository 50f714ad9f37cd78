"""The errors of all that a row holds besides its admittance. `judging` calls `field_measures` for them.

A current's or a pattern's error is its largest difference from the true curve, as a share of the true curve's peak, so
that a null does not make it huge. A pattern is compared as a field strength, which is the square root of a gain. Near
fields and charges have no peak, and are left to `points`.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property

import numpy as np

import fastpath
from reference.problem import AccuracyError, Antenna, Ground, InputError
from reference.problem.surroundings import parallel_distance

from ...analysis.values import Solver
from ...readers.fields import Curve, Efficiency, FieldMap, Spot, is_horizontal
from ...readers.samples import Sample
from ...runtime.digits import digits_to_show
from ..tolerances import FAIL, PASS, UNDECIDED, Measure, verdict_on
from .points import NAMES, PointJudge
from .true_curves import OUR_ERROR, Places, Values, true_peak, true_spots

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
        name, place = ("current", "position") if curve.on_wire else ("pattern", "angle")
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


def _names(printed: Curve | FieldMap | Efficiency) -> tuple[str, str]:
    """The key of an error in the JSON, and what a sentence calls it. All kinds of pattern share one."""
    if isinstance(printed, Efficiency):
        return "efficiency", "Efficiency"
    if isinstance(printed, FieldMap) or printed.quantity == "charge":
        return NAMES[printed.quantity]
    words = printed.quantity if printed.on_wire else "pattern"
    return words.replace(" ", "_"), words.capitalize()


def _where(curve: Curve, spot: Spot, antenna: Antenna) -> str:
    """The place of one of a curve's spots, in words."""
    if curve.on_wire:
        wave = "" if curve.wave_angle is None else f", for a wave from {curve.wave_angle:.4g} degrees"
        return f"z = {spot.where:.4g} wavelengths{wave}"
    words = f"{spot.where:.4g} degrees from the {'zenith' if isinstance(antenna.surroundings, Ground) else 'axis'}"
    return f"{words}, at azimuth {spot.azimuth:.4g}" if parallel_distance(antenna.surroundings) else words


class _FieldJudge:
    """Measures the fields of one row against one true solution. `allowed` is the tolerance, or None not to judge."""

    def __init__(self, sample: Sample, zeta: Fraction, allowed: float | None) -> None:
        self.sample = sample
        self.allowed = allowed
        self._solver = Solver(zeta)

    @cached_property
    def solution(self) -> fastpath.Solution:
        """That of the antenna as the solver states it."""
        return self._solver.fast_solution(self.sample.model)

    @cached_property
    def _perturbed_solutions(self) -> list[fastpath.Solution]:
        """A solution for each input that the solver rounded for printing, with that input moved by its rounding."""
        return [self._solver.fast_solution(antenna) for antenna in self.sample.perturbed_antennas]

    @cached_property
    def _input_rounding_bound(self) -> float:
        """A generous bound on how far the rounding of the inputs moves the true values, as a share of their peak.

        A bare wire's sizes need no further solution. Loads may resonate sharply, which shows in the change of Y. There
        is no such bound with surroundings, whose distance moves a pattern even where it leaves Y alone.
        """
        antenna, others = self.sample.model, self.sample.perturbed_antennas
        if antenna.surroundings:
            return math.inf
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
        # The spots of the cross-polar part follow the others.
        values = np.array([spot.value for spot in curve.spots + curve.cross])
        slacks = np.array([spot.slack for spot in curve.spots + curve.cross])
        truth = true_spots(curve, self.solution, line)
        peak = true_peak(curve, self.solution, line, truth)
        # The values that show whether the solver is right, and so give a shape its scale.
        telling = len(truth) if is_horizontal(antenna) else count
        broken = ~np.isfinite(values)
        if broken.any():
            return self._measure(curve, error=math.inf, doubt=0, spot=int(broken.argmax()), truth=truth)
        idle = _why_idle(curve, np.abs(truth[:telling]) / peak, self.allowed or 0)
        scale = 1.0
        if curve.quantity == "shape":
            if np.abs(truth).max() <= _NULL * peak:  # There is nothing to take a scale from.
                return replace(self._measure(curve, error=0, doubt=0, spot=0, truth=None), allowed=None, idle=idle)
            # A shape is scaled by its largest value, whose rounding then affects all the others.
            top = np.abs(values[:telling]).argmax()
            if values[top]:
                scale = abs(values[top]) / np.abs(truth).max()
                slacks = slacks + slacks[top] * np.abs(values / values[top])
        misses = np.abs(values / scale - truth) / peak
        slacks = slacks / scale / peak
        error = float(misses.max())
        doubt = float(max((misses + slacks).max() - error, error - (misses - slacks).max())) + OUR_ERROR
        # The bound that spares solutions is for a wire that is fed.
        received = curve.wave_angle is not None
        for other in self._perturbed_solutions if received else self._perturbed_if_needed(error, doubt):
            stretch = float(other.antenna.length / antenna.length)
            doubt += float(np.abs(true_spots(curve, other, line, stretch) - truth).max()) / peak
        measure = self._measure(curve, error, doubt, int(misses.argmax()), truth * scale)
        return replace(measure, allowed=None, idle=idle) if idle and measure.verdict != FAIL else measure

    def _measure(self, curve: Curve, error: float, doubt: float, spot: int, truth: Values | None) -> CurveMeasure:
        """The measure of a curve whose largest error is at index `spot`. Cross-polar spots follow the others."""
        name, label = _names(curve)
        where = _where(curve, (curve.spots + curve.cross)[spot], self.sample.model)
        across = spot >= len(curve.spots)
        if is_horizontal(self.sample.model) and (across or curve.part in ("theta", "phi")):
            where += f", in the part along {'phi' if across else curve.part}"
        elif across or curve.part == "phi":
            where += ", in the cross-polar part"
        if not math.isfinite(error):
            where += ", where it is not a number"
        own = None if truth is None else truth[: len(curve.spots)]
        return CurveMeasure(name, label, error, doubt, self.allowed, where=where, curve=curve, truth=own, across=across)

    def efficiency(self, printed: Efficiency) -> Measure:
        """The relative error of the radiation efficiency."""
        truth = self.solution.efficiency
        error = abs(printed.value / truth - 1) if math.isfinite(printed.value) else math.inf
        doubt = printed.slack / truth + OUR_ERROR
        if truth != 1:  # A lossless antenna's efficiency does not depend on its sizes.
            doubt += sum(abs(other.efficiency / truth - 1) for other in self._perturbed_if_needed(error, doubt))
        digits = digits_to_show(truth, max(error, doubt) * truth, 5)
        yours = f"{100 * printed.value:#.{digits}g}%" if math.isfinite(printed.value) else "no number"
        where = f"{yours} against {100 * truth:#.{digits}g}%"
        return Measure("efficiency", "Efficiency", error, doubt, self.allowed, where=where)

    def measure(self, printed: Curve | FieldMap | Efficiency) -> Measure:
        """The error of any one thing that the row holds. It is undecided if the fast path cannot confirm the truth."""
        try:
            if isinstance(printed, Efficiency):
                return self.efficiency(printed)
            if isinstance(printed, FieldMap) or printed.quantity == "charge":
                judge = PointJudge(printed, self.solution, float(self._solver.zeta))
                return judge.measure(self._perturbed_solutions, self.allowed)
            return self.curve(printed)
        except (AccuracyError, InputError) as error:
            return Measure(*_names(printed), 0, math.inf, self.allowed, where=f"not known, since {error}")


def field_measures(sample: Sample, zeta: Fraction, allowed: float | None) -> tuple[Measure, ...]:
    """The errors of what a row holds besides its admittance: at most one of each kind, such as its pattern.

    `zeta` is the free-space impedance in ohms. `allowed` is the tolerance, or None to report without judging.
    """
    fields = sample.fields
    if not fields:
        return ()
    judge = _FieldJudge(sample, zeta, allowed)
    found = [judge.measure(printed) for printed in (*fields.curves, *fields.maps, fields.efficiency) if printed]
    # Of several measures with one name, the worst is sorted last and so is the one that stays.
    worst = {measure.name: measure for measure in sorted(found, key=lambda each: (_RANKS[each.verdict], each.error))}
    return tuple(worst[name] for name in dict.fromkeys(measure.name for measure in found))
