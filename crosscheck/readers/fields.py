"""What a solver says of an antenna besides its admittance: currents, charges, fields, a pattern and the efficiency.

The readers of wire codes and of tables put these values in `Sample.fields`, and `validation.fields` judges them.
"""

import cmath
import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal, NamedTuple, TypeAlias

from reference.problem import Antenna, Ground

#: What a curve shows. A "current" is in amperes, a "charge" is omega times the charge per wavelength, and a "far field"
#: is r E_theta in volts, all for one volt at the feed. A "received current" is in amperes for one volt a wavelength of
#: the plane wave's E_theta. The others are square roots of a power pattern. A "realised gain" includes the mismatch,
#: and a "shape" has any scale.
Plotted: TypeAlias = Literal[
    "current", "received current", "charge", "far field", "gain", "realised gain", "directivity", "shape"
]
#: A part of a pattern's polarisation, or both together.
Polarisation: TypeAlias = Literal["theta", "phi", "total"]
#: A gain of so many dB or less is a null. Programs print about -999 dB for one.
_NULL_DB = -300


def is_horizontal(antenna: Antenna | None) -> bool:
    """Whether an antenna lies along the ground. No other radiates any E_phi."""
    beside = antenna.surroundings if antenna else None
    return isinstance(beside, Ground) and beside.orientation == "horizontal"


class Spot(NamedTuple):
    """One printed point of a curve. A complex value is in the convention exp(-i w t), and NaN stands for no number."""

    #: For a current or a charge, z in wavelengths. For a pattern, the `angle` of `Solution.far_field`, in degrees.
    where: float
    value: complex
    #: The most that the solver's own value can differ from it.
    slack: float
    #: The `azimuth` of `Solution.far_field`, in the pattern of a horizontal dipole or of a twin. Otherwise it is 0.
    azimuth: float = 0
    #: For a charge, the most that the solver's own z can differ from `where`.
    place_slack: float = 0

    @classmethod
    def of_decibels(cls, angle: float, decibels: float, slack: float, azimuth: float = 0) -> "Spot":
        """The square root of a gain that is printed in dB, with a `slack` in dB, at `angle` degrees from the axis.

        A null gives exactly 0, and a gain of 300 dB or more gives NaN.
        """
        if decibels <= _NULL_DB:
            return cls(angle, 0, 0, azimuth)
        if not decibels < -_NULL_DB:
            return cls(angle, math.nan, 0, azimuth)
        root = 10 ** (decibels / 20)
        return cls(angle, root, root * math.expm1(min(slack, -_NULL_DB) * math.log(10) / 20), azimuth)


@dataclass(frozen=True)
class Curve:
    """A current or a charge along the wire, or a pattern against its angles."""

    quantity: Plotted
    #: In order of `azimuth`, and then of `where`.
    spots: tuple[Spot, ...]
    #: Whether the values have a phase, or are magnitudes.
    phased: bool = False
    #: A pattern's cross-polar part, on the same scale. Its true value is 0, but for a horizontal dipole, where it is
    #: the part along phi. It has a phase if the curve has.
    cross: tuple[Spot, ...] = ()
    #: For a "received current", the `angle` of `Solution.received_current`, in degrees.
    wave_angle: float | None = None
    #: Which part of a pattern the spots are. None stands for "theta" in a "far field", and otherwise for "total".
    part: Polarisation | None = None

    @property
    def on_wire(self) -> bool:
        """Whether its places are heights on the wire, and not angles."""
        return self.quantity in ("current", "received current", "charge")

    @classmethod
    def of(cls, quantity: Plotted, spots: Iterable[Spot], phased: bool = False, cross: Iterable[Spot] = ()) -> "Curve":
        """The curve through these spots, sorted and without repeats: an upright wire's pattern has no azimuth."""
        return cls(quantity, _distinct(spots), phased, _distinct(cross))


def _distinct(spots: Iterable[Spot]) -> tuple[Spot, ...]:
    """The spots in order, with one of each place and value. All values that are not finite count as the same."""
    distinct = {(x.azimuth, x.where, x.value if cmath.isfinite(x.value) else None): x for x in spots}
    return tuple(sorted(distinct.values(), key=lambda spot: (spot.azimuth, spot.where)))


class FieldPoint(NamedTuple):
    """One printed point of a near field, for one volt at the feed and in the convention exp(-i w t)."""

    #: The distance from the wire's axis, and the height above the ground plane or a dipole's middle, in wavelengths.
    r: float
    z: float
    #: The parts along r, phi and z, in volts or amperes per wavelength. None is one that the solver did not give.
    parts: tuple[complex | None, complex | None, complex | None]
    #: The most that the solver's own vector can differ from this one.
    slack: float
    #: The most that the solver's own point can lie from this one, in wavelengths.
    place_slack: float = 0
    #: If the parts are along x, y and z instead, the point's azimuth in radians from +x towards +y.
    turn: float = 0


@dataclass(frozen=True)
class FieldMap:
    """The electric or the magnetic field at some points beside the antenna."""

    quantity: Literal["E", "H"]
    points: tuple[FieldPoint, ...]
    #: Whether the parts have a phase, or are magnitudes.
    phased: bool = True
    #: Whether each point's first part is the size of the whole vector, with no others.
    total: bool = False


class Efficiency(NamedTuple):
    """The radiated power as a share of the input power, from 0 to 1, and how far rounding may have moved it."""

    value: float
    slack: float


@dataclass(frozen=True)
class Fields:
    """All that one row gives besides its admittance."""

    curves: tuple[Curve, ...] = ()
    efficiency: Efficiency | None = None
    maps: tuple[FieldMap, ...] = ()
