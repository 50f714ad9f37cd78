"""What stands beside a wire code's wire: the ground, or a second wire that may be its twin.

The NEC and MININEC readers split their wires with `conductors_of`, and ask `is_monopole` how a wire lies over its
`Earth`. `model` then takes the dipole's `Ground` or `Twin` from the `Earth` or the `SecondWire`. Sizes are in metres.
"""

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from reference.problem import Band, Circuit, Ground, InputError

from .conductor import Conductor, Point, Wire, difference, dot, pieces_of
from .loading import Conductivity, Loading, Loads
from .printout import Rounded, short

#: Two wires' loads are the same if they differ by less than this share, which covers the rounding of their lengths.
_SAME = 1e-6


class Soil(NamedTuple):
    """The constants of real ground."""

    permittivity: Rounded
    #: In siemens per metre.
    conductivity: Rounded


class Earth(NamedTuple):
    """The ground, which fills the space below z = 0."""

    #: None for a perfect conductor.
    soil: Soil | None = None
    #: Whether the program says that it takes the ground by reflection coefficients.
    reflecting: bool = False
    #: Whether the model has a second medium beyond some distance, as at a cliff.
    second_medium: bool = False

    def ground(self, height: Fraction, upright: bool, hertz: Fraction, moves: tuple[float, float]) -> Ground:
        """The ground below a dipole whose middle is `height` wavelengths up.

        `moves` says by how many times its rounding the permittivity is to be moved, and the conductivity.
        """
        ground = Ground(height, "vertical" if upright else "horizontal")
        if not self.soil:
            return ground
        permittivity, conductivity = (short(x.value + move * x.slack) for x, move in zip(self.soil, moves, strict=True))
        return Ground(height, ground.orientation, permittivity=permittivity, conductivity=conductivity, frequency=hertz)


class SecondWire(NamedTuple):
    """The wire that is not fed, of two that are equal and stand side by side."""

    conductor: Conductor
    loading: Loading | None

    def termination(self, hertz: Fraction, fed: Loads, feed: Band) -> complex:
        """R + jX in ohms that it has on the band `feed`, beyond the loads of the `fed` wire.

        Raises `InputError` if the two wires' loads differ anywhere else.
        """
        own = self.loading.at(hertz, self.conductor) if self.loading else Loads(0, {})
        if isinstance(own.wire, Conductivity) or isinstance(fed.wire, Conductivity):
            same_wire = own.wire == fed.wire
        else:
            same_wire = not _excess(own.wire, fed.wire)
        excess = {
            band: _excess(own.lumped.get(band, 0), fed.lumped.get(band, 0)) for band in (*own.lumped, *fed.lumped)
        }
        ohms = excess.pop(feed, 0)
        if not same_wire or any(excess.values()):
            allowed = "only the segment that faces the source may" if feed.width else "a source of no width lets none"
            raise InputError(f"the two wires are not loaded alike, and {allowed} differ")
        if ohms.real < 0:
            raise InputError("the source's segment has more resistance than the one that faces it on the second wire")
        return ohms


def _excess(one: Circuit | complex, other: Circuit | complex) -> complex:
    """The ohms by which one load exceeds another. Each part is exactly 0 if they are the same in it."""
    first, second = (complex(*load.ohms) if isinstance(load, Circuit) else complex(load) for load in (one, other))
    excess = first - second
    return complex(*(part if abs(part) > _SAME * abs(first) else 0 for part in (excess.real, excess.imag)))


def conductors_of(wires: Sequence[Wire], joints: Sequence[Point] | None = None) -> tuple[Conductor, ...]:
    """The one straight conductor that the wires make, or the two that are twins. The arguments are `Conductor`'s.

    Raises `InputError`, with the reason, for any other wires.
    """
    try:
        return (Conductor(wires, joints),)
    except InputError:
        pieces = pieces_of(wires)
        if len(pieces) != 2:
            raise
    first, second = map(Conductor, pieces)
    _check_twins(first, second)
    if joints is None:
        return first, second
    on_first = [point for point in joints if first.is_on_axis(point)]
    on_second = [point for point in joints if not first.is_on_axis(point)]
    return Conductor(pieces[0], on_first), Conductor(pieces[1], on_second)


def _check_twins(one: Conductor, other: Conductor) -> None:
    """Raise `InputError` unless two conductors are equal and parallel, and stand side by side."""
    near = max(one.near, other.near)
    fault = ""
    if one.is_on_axis(other.foot) and one.is_on_axis(other.top):
        fault = "lie on one line, and do not join end to end"
    elif math.dist(one.axis, other.axis) * min(one.length, other.length) > near:
        fault = "are not parallel"
    elif abs(one.length - other.length) > near:
        fault = "differ in length"
    elif abs(one.radius.value - other.radius.value) > one.radius.slack:
        fault = "differ in radius"
    elif abs(dot(difference(other.middle, one.middle), one.axis)) > near * (1 + spacing(one, other).value / one.length):
        fault = "are staggered"
    if fault:
        raise InputError(f"there are two conductors, which {fault}; only equal ones, side by side, are solved")


def spacing(one: Conductor, other: Conductor) -> Rounded:
    """The distance between the middles of two conductors."""
    step = difference(other.middle, one.middle)
    distance = math.hypot(*step)
    return Rounded(distance, (one.slack + other.slack) * sum(map(abs, step)) / (distance or 1))


def is_monopole(conductors: Sequence[Conductor], earth: Earth) -> bool:
    """Whether the wire stands on the ground, and is no dipole above it. Raises `InputError` if it is neither."""
    if len(conductors) > 1:
        raise InputError("there are two wires over ground, and a twin is solved only in free space")
    (wire,) = conductors
    if wire.foot[2] < -wire.near:
        raise InputError(f"the wire enters the ground: its lower end is at z = {wire.foot[2]:.6g} m")
    if not (wire.upright or wire.level):
        raise InputError("the wire slopes, and over ground it must be vertical or horizontal")
    if not wire.touches_ground:
        if earth.second_medium:
            raise InputError("the ground has a second medium, as at a cliff, and only uniform ground is solved")
        return False
    if not wire.upright:
        raise InputError("the wire lies on the ground")
    if earth.soil:
        raise InputError("the wire touches real ground, and a monopole is solved only on perfect ground")
    return True
