"""The errors of a solver's near field and of its charge. `measures` asks for them.

Both are infinite at edges, so a share of the peak would pass anything. Each point is held to the true size of its own
vector, E or H, or of the charge there. A floor under that size keeps a null from making the error huge. The floor comes
from the antenna alone, and not from the points that the solver chose.
"""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

import fastpath
from fastpath.numerics.accuracy import tolerance_for
from reference.problem import Antenna, Gap
from reference.problem.points import EVERYDAY_REACH, FARTHEST

from ...readers.fields import Curve, FieldMap, FieldPoint
from ...readers.places import Space
from ..tolerances import Measure
from .true_curves import OUR_ERROR, Places, Values, even_heights

#: A field's floor is this share of its largest size on a line beside the wire, as far from it as the point is.
_FLOOR = 0.1
#: That line is no nearer than this many wavelengths, or than the length of an arm if that is less.
_NEAREST_LINE = 0.25
#: The largest size is sought at so many points of it.
_LINE_POINTS = 9
#: By what is judged: its key in the JSON, and what a sentence calls it.
NAMES = {
    "E": ("electric_field", "Electric field"),
    "H": ("magnetic_field", "Magnetic field"),
    "charge": ("charge", "Charge"),
}


class Compared(NamedTuple):
    """The points that have a true value, with a row for each. Complex values are in exp(-i w t)."""

    #: In wavelengths.
    r: Places
    z: Places
    #: The solver's parts and the true ones, in a column each. Both are 0 for a part that the solver did not give.
    yours: Values
    truth: Values
    #: What each point's error is a share of: its true size, or the floor.
    scale: Places
    #: Whether the parts have a phase, or are magnitudes.
    phased: bool

    @property
    def misses(self) -> Places:
        """Each point's error, which is infinite where the solver gave no number."""
        return np.nan_to_num(_sizes(self.yours - self.truth) / self.scale, nan=math.inf, posinf=math.inf)


@dataclass(frozen=True, eq=False)
class PointMeasure(Measure):
    """The largest error of a near field or of a charge, as a share of the true size at its own point."""

    #: None if no point has a true value.
    compared: Compared | None = field(default=None, repr=False)
    #: Why a wrong solver would pass too, if it would. The measure then has no part in the verdict.
    idle: str = ""
    #: How many points have no true value, by the reason.
    left_out: Counter[str] = field(default_factory=Counter)


def _sizes(vectors: Values) -> Places:
    """The length of the complex vector in each row."""
    return np.asarray(np.hypot.reduce(np.abs(vectors), axis=1))


def _promised(antenna: Antenna, places: NDArray[np.object_]) -> Places:
    """The fast path's error at places (r, z), as a share of the larger of E and zeta H.

    Beside an edge that may be much of H itself.
    """
    may_resonate = antenna.loads or antenna.wire_impedance or (isinstance(antenna.feed, Gap) and antenna.feed.open)
    is_far = np.abs(places.astype(float)).max(axis=1) > EVERYDAY_REACH
    return np.where(is_far, OUR_ERROR, OUR_ERROR if may_resonate else tolerance_for(antenna))


class _FieldPoints:
    """The points of one `FieldMap`, and the true values there."""

    def __init__(self, printed: FieldMap, zeta: float) -> None:
        self._zeta = zeta
        self.kind: str = printed.quantity
        self.phased = printed.phased
        self.total = printed.total
        self.points = list(printed.points)

    def why_none(self, space: Space, r: float, z: float, slack: float) -> str:
        """Why a point has no true value; empty if it has one."""
        return space.why_no_field(r, z, slack)

    def where(self, point: FieldPoint) -> str:
        """A point's place in words."""
        return f"r = {point.r:.4g}, z = {point.z:.4g} wavelengths"

    def vectors(self, solution: fastpath.Solution, places: NDArray[np.object_]) -> tuple[Values, Places]:
        """The true parts along r, phi and z at places (r, z), and the most that each such vector can be wrong by."""
        e_r, e_z, h_phi = solution.field(places[:, 0], places[:, 1])
        error = 2 * _promised(solution.antenna, places) * np.abs([e_r, e_z, self._zeta * h_phi]).max(axis=0)
        zero = np.zeros(len(places))
        if self.kind == "E":
            return np.column_stack((e_r, zero, e_z)), error
        return np.column_stack((zero, h_phi, zero)), error / self._zeta

    def floors(self, solution: fastpath.Solution, r: Places, z: Places) -> Places:
        """The floor at each point. It is found on lines whose distances double, and is interpolated between them."""
        antenna = solution.antenna
        arm = float(antenna.arm or math.inf)
        outer_radius = float(antenna.radius * (1 if isinstance(antenna.feed, Gap) else antenna.feed.ratio))
        nearest = max(min(arm, _NEAREST_LINE), 2 * outer_radius)
        doublings = np.log2(np.maximum(np.hypot(r, np.maximum(np.abs(z) - arm, 0)) / nearest, 1))
        lines = np.arange(math.floor(doublings.min()), math.ceil(doublings.max()) + 1)
        shares = np.linspace(0 if antenna.grounded else -1, 1, _LINE_POINTS)
        largest = []
        for distance in np.minimum(nearest * 2.0**lines, FARTHEST - 1):
            heights = shares * (float(antenna.arm or 0) + distance)
            vectors, _ = self.vectors(solution, np.column_stack((np.full(_LINE_POINTS, distance), heights)))
            largest.append(_sizes(vectors).max())
        return _FLOOR * np.exp(np.interp(doublings, lines, np.log(largest)))


class _ChargePoints(_FieldPoints):
    """The spots of a charge, as points on the wall whose vectors have one part."""

    def __init__(self, curve: Curve, radius: float) -> None:
        self.kind = "charge"
        self.phased = curve.phased
        self.total = False
        self.points = [FieldPoint(radius, x.where, (None, None, x.value), x.slack, x.place_slack) for x in curve.spots]

    def why_none(self, space: Space, r: float, z: float, slack: float) -> str:
        return space.why_no_charge(z, slack)

    def where(self, point: FieldPoint) -> str:
        return f"z = {point.z:.4g} wavelengths"

    def vectors(self, solution: fastpath.Solution, places: NDArray[np.object_]) -> tuple[Values, Places]:
        charge = solution.charge(places[:, 1].astype(float))
        zero = np.zeros(len(places))
        return np.column_stack((zero, zero, charge)), zero + OUR_ERROR * np.abs(charge).max()

    def floors(self, solution: fastpath.Solution, r: Places, z: Places) -> Places:
        """The median size of the charge along the wire, which its edges hardly affect."""
        space = Space(solution.antenna)
        heights = [x for x in even_heights(solution.antenna, z).tolist() if not space.why_no_charge(x)]
        return np.full(len(z), np.median(np.abs(solution.charge(heights))))


class PointJudge:
    """Measures one near field or one charge against a true solution, in which free space has `zeta` ohms."""

    def __init__(self, printed: FieldMap | Curve, solution: fastpath.Solution, zeta: float) -> None:
        self._solution = solution
        radius = float(solution.antenna.radius)
        self._source = _FieldPoints(printed, zeta) if isinstance(printed, FieldMap) else _ChargePoints(printed, radius)
        space = Space(solution.antenna)
        reasons = [self._source.why_none(space, x.r, x.z, x.place_slack) for x in self._source.points]
        self._left_out = Counter(filter(None, reasons))
        self._points = [point for point, reason in zip(self._source.points, reasons, strict=True) if not reason]
        #: As they are meant, and with exact coordinates where they lie on the metal.
        self._places = np.array([space.point(x.r, x.z, x.place_slack) for x in self._points], object).reshape(-1, 2)
        self._r: Places = self._places[:, 0].astype(float)
        self._z: Places = self._places[:, 1].astype(float)

    def _as_printed(self, vectors: Values) -> Values:
        """True vectors along r, phi and z in the solver's own form: its axes, its parts, and magnitudes or not."""
        turns = np.array([point.turn for point in self._points])
        along_r, along_phi, along_z = vectors.T
        cos, sin = np.cos(turns), np.sin(turns)
        parts = np.column_stack((along_r * cos - along_phi * sin, along_r * sin + along_phi * cos, along_z))
        if self._source.total:
            parts[:, 0] = _sizes(vectors)
        given = np.array([[part is not None for part in point.parts] for point in self._points])
        return np.asarray((parts if self._source.phased else np.abs(parts)) * given, complex)

    def _change(self, vectors: Values, solution: fastpath.Solution, r: Places, z: Places) -> Places:
        """How far each true vector is from that of `solution` at a nearby point; 0 where that has none."""
        space = Space(solution.antenna)
        pairs = list(zip(r.tolist(), z.tolist(), strict=True))
        rows = [row for row, pair in enumerate(pairs) if not self._source.why_none(space, *pair, 0)]
        change = np.zeros(len(pairs))
        if rows:
            moved, _ = self._source.vectors(solution, np.array([space.point(*pairs[row]) for row in rows], object))
            change[rows] = _sizes(moved - vectors[rows])
        return change

    def _rounding_of_places(self, vectors: Values) -> Places:
        """How far each true vector may move within the rounding of its point."""
        r, z = self._r, self._z
        slacks = np.array([point.place_slack for point in self._points])
        if not slacks.any():
            return slacks
        # Few distinct steps keep a grid a grid, which the fast path is quick on. No step crosses the wall.
        steps = 2.0 ** np.ceil(np.log2(np.maximum(slacks, slacks[slacks > 0].min())))
        across = np.copysign(steps, r - float(self._solution.antenna.radius))
        change = self._change(vectors, self._solution, r, z + np.copysign(steps, z))
        if self._source.kind != "charge":
            change += self._change(vectors, self._solution, np.abs(r + across), z)
        turned = np.array([bool(point.turn) for point in self._points])
        turning = turned * _sizes(vectors[:, :2]) * slacks / np.maximum(r, steps)
        return change * slacks / steps + turning

    def _rounding_of_sizes(self, vectors: Values, other: fastpath.Solution) -> Places:
        """How far each true vector moves if the antenna is `other`. A point stays outside the wall, or on the wire."""
        antenna = self._solution.antenna
        r = np.where(self._r >= float(antenna.radius), np.maximum(self._r, float(other.antenna.radius)), self._r)
        stretch = float(other.antenna.length / antenna.length) if self._source.kind == "charge" else 1
        return self._change(vectors, other, r, self._z * stretch)

    def measure(self, perturbed: Sequence[fastpath.Solution], allowed: float | None) -> PointMeasure:
        """The largest error. `perturbed` has a solution for each input of the antenna that was rounded for printing."""
        source, points = self._source, self._points
        name, label = NAMES[source.kind]
        if not points:
            idle = f"none of its points has a true value: {next(iter(self._left_out), 'there are none')}"
            return PointMeasure(name, label, 0, 0, None, idle=idle, left_out=self._left_out)
        vectors, doubts = source.vectors(self._solution, self._places)
        scale = np.maximum(_sizes(vectors), source.floors(self._solution, self._r, self._z))
        yours = np.array([[part or 0 for part in point.parts] for point in points], complex)
        compared = Compared(self._r, self._z, yours, self._as_printed(vectors), scale, source.phased)
        misses = compared.misses
        error = float(misses.max())
        where = source.where(points[int(misses.argmax())])
        if not math.isfinite(error):
            where += ", where it is not a number"
            return PointMeasure(name, label, error, 0, allowed, where=where, left_out=self._left_out)
        doubts = doubts + [point.slack for point in points] + self._rounding_of_places(vectors)
        doubts = (doubts + sum(self._rounding_of_sizes(vectors, other) for other in perturbed)) / scale
        error, doubt = _settled(misses, doubts, allowed)
        idle = ""
        if allowed and error - doubt <= allowed and (_sizes(compared.truth) / scale).max() <= allowed:
            idle = (
                "the true value of every part that is given is 0, or within the tolerance of that, so a solver that "
                "prints only zeros would pass; give more points or more parts"
            )
        judged = None if idle else allowed
        return PointMeasure(
            name, label, error, doubt, judged, where=where, compared=compared, idle=idle, left_out=self._left_out
        )


def _settled(misses: Places, doubts: Places, allowed: float | None) -> tuple[float, float]:
    """The largest of the errors, and its doubt.

    The doubt is a bound on either side, unless some point surely fails. It is then how much less the error can be, so
    that a doubtful point beside an edge does not excuse the others.
    """
    error = float(misses.max())
    least, most = float((misses - doubts).max()), float((misses + doubts).max())
    if allowed is not None and least > allowed:
        return error, error - least
    return error, max(most - error, error - least)
