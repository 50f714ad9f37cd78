"""The near field of an antenna, and the charge on it, confirmed by a second rule.

The antenna is solved afresh, as finely as the point nearest to an edge needs. The field is then that of `wall`, plus on
a cable or a frill that of `aperture`. The charge is the jump of E_r across the wall.
"""

import math
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

import numpy as np
from scipy import special

from reference.problem import Antenna, Band, Coax, Gap
from reference.problem.points import EVERYDAY_REACH

from ..numerics.accuracy import ANYWHERE, confirmed, tolerance_for
from ..numerics.arrays import Array
from ..solver.annulus import Waves
from ..solver.aperture import Aperture, tem_source
from ..solver.bands import DrivenBands
from ..solver.cable import ApertureFields, ApertureModel
from ..solver.gap import GapModel
from ..solver.incident import Superposed
from ..solver.model import Fields, Model
from ..solver.tip import STEEP_FINENESS, Face, Tip
from ..solver.wire import Wire
from .aperture import FINER, ApertureField
from .nodes import Nodes
from .points import Points
from .wall import Side, WallField

#: A field below this, in volts per radian, has lost digits to underflow. It is held to this absolute error instead.
UNDERFLOW = 1e-280


def _face(wire: Wire, antenna: Antenna, source: Fraction, points: Points, E: float) -> Face:
    """How to sum the modes above a rod's end, for these `points` and a source `source` wavelengths from a tip."""
    if wire.end == "tube":
        return Face()
    h = antenna.finite_arm()
    nearest = min(float(points.distance_from(antenna.radius, z).min()) for z in (h, -h))
    delay = math.ceil(math.log(max(1, 4 * wire.a / nearest)))
    return Face(max(delay, Face.of(wire, source, None, E).delay), fineness=STEEP_FINENESS)


def _with_images(driven: DrivenBands) -> list[tuple[Band, complex]]:
    """Each band and each image, with its voltage. A band on the ground is joined with its image, as it has no edge."""
    bands = []
    for band, sign, volts in driven.driven:
        if not driven.bands.grounded or band.low:
            bands.append((band if sign > 0 else band.image, volts))
        elif sign > 0:
            bands.append((Band(-band.high, band.high), 2 * volts))
    return bands


def _of_wall(side: Side, fields: Fields, radius: Fraction, points: Points) -> tuple[Array, Array]:
    """The field of `wall`, and a mask of the points at which that is the whole field, the aperture's included."""
    field = WallField(side, radius, points)
    whole = field.of_pattern(fields.pattern())
    return field.of_sources(~whole), whole


class _OnGap:
    """An antenna on a gap, solved under the rule E for the field at `points`, or at any of them."""

    def __init__(self, model: GapModel, points: Points, E: float) -> None:
        self._model = model
        rule = model.without_counterweights().solved(
            E, _face(model.wire, model.antenna, model.ports.clearance, points, E)
        )
        self.fields = rule.driven(rule.network.volts)
        driven = self.fields.driven if isinstance(self.fields, Superposed) else self.fields
        assert isinstance(driven, DrivenBands)
        self._side, self._feed_volts = Side(self.fields.echo, _with_images(driven)), driven.volts[0]

    def __call__(self, points: Points) -> Array:
        antenna, wire = self._model.antenna, self._model.wire
        field, _ = _of_wall(self._side, self.fields, antenna.radius, points)
        if wire.end == "rod":  # Any point within its length and its radius is in an open gap, which is a radial line.
            between = (points.above(self._model.arm) < 0) & (points.above(-self._model.arm) > 0)
            rows = between & (points.outside(antenna.radius) < 0)
            r = points.outside(Fraction(0))[rows]
            if len(r):
                e_z = -self._feed_volts / (math.tau * float(self._model.ports.bands[0].width) * wire.interior.j0())
                field[1:, rows] = e_z * special.j0(r), -1j * e_z * special.j1(r)
        return field


class _OnAperture:
    """An antenna on a cable or a frill, solved under the rule E for the field at `points`, or at any of them."""

    def __init__(self, model: ApertureModel, points: Points, E: float) -> None:
        antenna, cable, h = model.antenna, model.cable, model.arm
        assert not isinstance(antenna.feed, Gap)
        self._radius, outer = antenna.radius, antenna.radius * antenna.feed.ratio
        aperture = None
        if isinstance(antenna.feed, Coax):
            E *= FINER
            depth = math.ceil(math.log(max(1, 4 * cable.annulus.w / points.distance_from(outer, Fraction(0)).min())))
            kept = max(1, cable.modes_reaching(h, E))
            aperture = Aperture(cable.annulus, float(antenna.feed.permittivity), E, kept, depth)
        tip = Tip(cable.wire, h, h, E, _face(cable.wire, antenna, h, points, E)) if h else None
        self.fields = ApertureFields(cable.annulus, aperture, tip, E, antenna.grounded)
        self._side = Side(self.fields.echo, [], self._drive) if tip else None
        self._direct = ApertureField(self.fields, self.fields.echo if tip else None, self._radius, outer)

    def _drive(self, nodes: Nodes) -> Array:
        """The sum of c_n T_n at `nodes`."""
        waves, aperture = Waves(self.fields.annulus, nodes.kappa), self.fields.aperture
        return (aperture.sources(nodes.lam, waves) if aperture else tem_source(waves)[:, None]) @ self.fields.volts

    def __call__(self, points: Points) -> Array:
        field, whole = np.zeros((3, len(points)), complex), np.zeros(len(points), bool)
        if self._side:
            field, whole = _of_wall(self._side, self.fields, self._radius, points)
        rows = ~whole & ~points.inside(self._radius)
        if rows.any():
            lit = points.chosen(rows)
            direct = self._direct(replace(lit, heights=[abs(z) for z in lit.heights]))
            direct[0, lit.above(Fraction(0)) < 0] *= -1  # Below a dipole's frill.
            field[:, rows] += direct
        return field


def _solved(model: Model, points: Points, E: float) -> _OnGap | _OnAperture:
    """The antenna of `model`, solved under the rule E for the field at `points`."""
    if isinstance(model, GapModel):
        if model.antenna.loads:
            model.estimate()  # It refuses a resonance that magnifies rounding too much.
        return _OnGap(model, points, E)
    assert isinstance(model, ApertureModel)
    return _OnAperture(model, points, E)


def _in_blocks(solved: _OnGap | _OnAperture, points: Points) -> Array:
    """The field of a `solved` antenna at any number of `points`."""
    field = np.empty((3, len(points)), complex)
    for rows in points.blocks():
        field[:, rows] = solved(points.chosen(rows))
    return field


def tolerances_at(antenna: Antenna, points: Points) -> Array:
    """The relative error that is promised in the field at each point, for an antenna in wavelengths."""
    beyond = np.abs(points.above(Fraction(0))) - math.tau * float(antenna.arm or 0)
    is_far = np.maximum(points.outside(Fraction(0)), beyond) > math.tau * EVERYDAY_REACH
    return np.where(is_far, ANYWHERE, tolerance_for(antenna))


def confirmed_field(model: Model, points: Points) -> Array:
    """E_r, E_z and zeta H_phi per radian, as three rows, for one volt and in the convention exp(-i w t).

    Each point is confirmed relative to the largest of its own three. An AccuracyError is raised if one cannot be.
    """
    found: list[Array] = []
    allowance = tolerances_at(model.antenna, points) / model.tolerance

    def relative(E: float) -> Array:
        found.append(_in_blocks(_solved(model, points, E), points))
        return found[-1] / (allowance * np.maximum(np.abs(found[0]).max(axis=0), UNDERFLOW))

    confirmed(relative, model.tolerance, "field", scale=1.0, last_resort=model.last_resort / allowance.max())
    return found[-1]


def _charges(model: Model, heights: Sequence[Fraction], E: float) -> Array:
    """omega times the charge per wavelength under the rule E, in units of 1/zeta, at each height in wavelengths."""
    antenna = model.antenna
    points = Points.along(antenna.radius, heights)
    solved = _solved(model, points, E)
    jump = _in_blocks(solved, points)[0]
    if antenna.end == "tube":
        jump -= _in_blocks(solved, replace(points, inner_face=True))[0]
    per_radian = math.tau**2 * float(antenna.radius) * jump
    if isinstance(solved.fields, Superposed):  # The part of the returned waves' current that is not in the echo.
        per_radian -= 1j * np.sum([lit.slope(heights) for lit in solved.fields.lit], axis=0)
    return math.tau * per_radian


def confirmed_charges(model: Model, heights: Sequence[Fraction], landmark: Fraction) -> Array:
    """`_charges`, confirmed relative to the largest of them, and of that at the height `landmark`."""
    values, _ = confirmed(
        lambda E: _charges(model, [landmark, *heights], E), model.tolerance, "charge", last_resort=model.last_resort
    )
    return values[1:]
