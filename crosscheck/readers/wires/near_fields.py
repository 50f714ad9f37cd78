"""Turns a wire code's near fields, printed along x, y and z, into those about the wire's own axis.

The NEC and MININEC readers list each `NearRow` and `ChargeRow` in its run. `runs` calls `field_maps` and
`clear_charges` once the antenna is known, since only then can it be said which rows have a true value. The others are
left out in the file's ledger.
"""

import math
from fractions import Fraction
from typing import Literal, NamedTuple

from reference.problem import Antenna, Band
from reference.problem.points import Outline

from ..account import Ledger
from ..fields import FieldMap, FieldPoint, Spot
from ..places import Space
from .conductor import Point, cross, difference, dot, unit
from .model import WireModel
from .printout import PrintedPhasor, Rounded

#: An edge is on a segment if it is within this share of the segment's length from it.
_TOUCHING = 0.01
_ON_EDGE = "charges on segments that reach a tip, the source or a load, where the true charge is infinite"


class ChargeRow(NamedTuple):
    """The charge at the middle of one segment, as it is printed."""

    line: int
    #: In shares of the conductor's length.
    band: Band
    coulombs_per_metre: PrintedPhasor


class NearRow(NamedTuple):
    """The field at one point, as it is printed."""

    #: The numbers of its lines.
    lines: range
    quantity: Literal["E", "H"]
    #: x, y and z in metres.
    place: tuple[Rounded, ...]
    #: Along x, y and z, in volts or amperes per metre.
    parts: tuple[PrintedPhasor, ...]


class _Place(NamedTuple):
    """A point about the wire. Its r, its z and their slack are in wavelengths."""

    r: float
    z: float
    slack: float
    #: The direction in which r grows.
    outwards: Point


def _place(row: NearRow, model: WireModel, wavelength: float) -> _Place:
    """Where a row's point lies about the wire. The `wavelength` is in metres."""
    wire = model.conductor
    step = difference(tuple(x.value for x in row.place), model.origin)
    along = dot(step, wire.axis)
    across = difference(step, tuple(along * x for x in wire.axis))
    r = math.hypot(*across)
    if r <= 1e-12 * abs(along):  # On the axis any direction will do.
        r, across = 0, max((cross(wire.axis, (1, 0, 0)), cross(wire.axis, (0, 1, 0))), key=lambda v: dot(v, v))
    slack = math.hypot(*(x.slack + wire.slack for x in row.place))
    return _Place(r / wavelength, along / wavelength, slack / wavelength, unit(across))


def _why_no_field(place: _Place, model: WireModel, antenna: Antenna, space: Space) -> str:
    """Why the field at a place has no true value; empty if it has one."""
    r, z, slack, _ = place
    if antenna.surroundings:
        return "they are not solved over ground or with a twin"
    if not math.isfinite(r + z + slack):
        return "the point's place is not a number"
    # A wire code has its current on the axis, and takes the wire to be solid, even where we take it for a tube.
    if r + slack < antenna.radius and abs(z) <= antenna.finite_arm():
        return "the point is inside the wire"
    length, source, next_joint = float(antenna.length), model.feed.low, model.span_beside_source()[1]
    if math.hypot(r / length, z / length - model.z(source)) < next_joint - source:
        return "the point is within a segment of a source of no width"
    return space.why_no_field(r, z, slack)


def clear_charges(rows: list[ChargeRow], model: WireModel, antenna: Antenna, ledger: Ledger) -> list[Spot]:
    """The charges, at shares of the length, of the segments that reach no edge.

    No segment can follow a charge that is infinite at its end, so the error there does not fall on a finer mesh.
    """
    foot = model.z(Fraction(0))
    edges = [float(edge.z / antenna.length - foot) for edge in Outline(antenna, None).edges] if rows else []
    spots = []
    for line, band, charge in rows:
        middle, reach = float(band.middle), float(band.width) * (0.5 + _TOUCHING)
        if any(abs(edge - middle) <= reach for edge in edges):
            ledger.leave_out(line, _ON_EDGE, results=True)
        else:
            spots.append(Spot(middle, *charge))
    return spots


def field_maps(
    rows: list[NearRow], model: WireModel, antenna: Antenna, wavelength: Fraction, volts: PrintedPhasor, ledger: Ledger
) -> tuple[FieldMap, ...]:
    """The maps of E and of H, for one volt, per wavelength and in exp(-i w t).

    Args:
        rows: As they are printed, in exp(+j w t).
        model: The wire that they were computed for.
        antenna: The same wire, in wavelengths.
        wavelength: In metres.
        volts: The source's voltage, from the wire's foot to its top.
        ledger: Is told of the rows that have no true value.
    """
    if not rows:
        return ()
    space, axis, metres = Space(antenna), model.conductor.axis, float(wavelength)
    points: dict[Literal["E", "H"], list[FieldPoint]] = {"E": [], "H": []}
    for row in rows:
        place = _place(row, model, metres)
        why = _why_no_field(place, model, antenna, space)
        if why:
            ledger.leave_out(row.lines, f"near fields: {why}", results=True)
            continue
        parts = [part.over(volts) for part in row.parts]
        radial, around, axial = (
            metres * sum((part.value * x for part, x in zip(parts, direction, strict=True)), 0j).conjugate()
            for direction in (place.outwards, cross(axis, place.outwards), axis)
        )
        slack = metres * math.hypot(*(part.slack for part in parts))
        points[row.quantity].append(FieldPoint(place.r, place.z, (radial, around, axial), slack, place.slack))
    return tuple(FieldMap(quantity, tuple(found)) for quantity, found in points.items() if found)
