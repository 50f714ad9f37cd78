"""What may stand beside a dipole: a flat `Ground` below it, or a `Twin` next to it.

Each is checked by itself when it is built. `antennas` then has it check that it suits the dipole, and lies within the
supported range. A pair of numbers here is a least and a greatest value, both allowed.
"""

from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Literal, TypeAlias

from .errors import InputError
from .exact import PI, Metres, Number, choice, is_metres, shown, within
from .feeds import require_same_unit, size_within
from .geometry import FREE_SPACE_IMPEDANCE, LENGTH, RADIUS, End
from .loads import MOST_OHMS, Impedance, Pair, checked_pair, optional_frequency
from .units import SIEMENS_PER_METRE, SPEED_OF_LIGHT, parse_value
from .values import Value

Orientation: TypeAlias = Literal["vertical", "horizontal"]
ORIENTATIONS: tuple[Orientation, ...] = ("vertical", "horizontal")

#: The real part of the ground's relative permittivity, and its imaginary part.
GROUND_PERMITTIVITY = 1, 1000
GROUND_LOSS = 0, 10**8
#: In wavelengths, the most by which a vertical dipole's lower tip may clear the ground.
MOST_CLEARANCE = 1000
#: In wavelengths, the most from a dipole to a parallel image or twin, and the longest such dipole.
MOST_DISTANCE = 200
MOST_PARALLEL_LENGTH = 10
#: That distance is at least so many radii, and at least the length over so many.
LEAST_RADII = 20
LENGTHS_PER_DISTANCE = 25


@dataclass(frozen=True, init=False, repr=False)
class Ground(Value):
    """A flat half-space below a `Dipole`: a perfect conductor, unless it is given a permittivity.

    A vertical dipole over it is solved exactly. A horizontal one is a tube whose current is taken to be uniform around
    the wire, as in every wire code. A real tube differs from that model by about (radius / twice the height) squared.

    Args:
        height: Of the dipole's middle above the ground, with a unit as in "10m", or in wavelengths. A vertical dipole's
            lower tip must clear the ground by a radius, and by no more than 1,000 wavelengths. A horizontal dipole must
            be at least 10 radii and 1/50 of its length high, and at most 100 wavelengths. Its length may be 10.
        orientation: "vertical" or "horizontal".
        permittivity: The ground's relative permittivity, from 1 to 1,000, or None for a perfect conductor.
        loss: From 0 to 1e8. An engineer's complex permittivity is `permittivity - j loss`. A sweep keeps it fixed.
        conductivity: In siemens per metre, in place of `loss`. The loss then falls as the frequency rises.
        frequency: The frequency at which the sizes count wavelengths, in hertz or as text such as "14MHz". Only a
            `conductivity` needs it, and then only if the sizes have no units.

    Raises:
        InputError: An argument is of the wrong type or out of its range, or two of them do not go together.

    Examples:
        >>> Ground("10m", "horizontal", permittivity=13, conductivity=0.005)
        Ground(height=metres(10), orientation='horizontal', permittivity=13, conductivity=0.005)
    """

    height: Fraction
    orientation: Orientation
    permittivity: Fraction | None
    loss: Fraction
    conductivity: Fraction | None
    frequency: Fraction | None

    def __init__(
        self,
        height: Number,
        orientation: Orientation = "vertical",
        *,
        permittivity: Number | None = None,
        loss: Number = 0,
        conductivity: Number | None = None,
        frequency: Number | None = None,
    ) -> None:
        size = size_within("the ground's height", height, RADIUS[0], LENGTH[1] + MOST_CLEARANCE)
        relative = None
        if permittivity is not None:
            relative = within("the ground's permittivity", permittivity, *GROUND_PERMITTIVITY)
        siemens_per_metre = None
        if conductivity is not None:
            siemens_per_metre = parse_value(
                "the ground's conductivity", conductivity, SIEMENS_PER_METRE, "not negative"
            )
        hertz = optional_frequency(frequency)
        self._set(
            height=size,
            orientation=choice("orientation", orientation, ORIENTATIONS),
            permittivity=relative,
            loss=within("the ground's loss", loss, *GROUND_LOSS),
            conductivity=siemens_per_metre,
            frequency=None if is_metres(size) or conductivity is None else hertz,
        )
        self._check_material()

    def _check_material(self) -> None:
        """Refuse a loss or a conductivity that lacks what it needs, or is out of range."""
        if self.loss and self.conductivity is not None:
            raise InputError("loss and conductivity each set the ground's loss: give only one of them")
        if self.permittivity is None and (self.loss or self.conductivity is not None):
            given = "loss" if self.loss else "conductivity"
            raise InputError(
                f"the ground's {given} needs a permittivity: without one the ground is a perfect conductor"
            )
        if self.conductivity is None or is_metres(self.height):
            return
        loss = self.loss_with(FREE_SPACE_IMPEDANCE)
        if loss > GROUND_LOSS[1]:
            raise InputError(
                f"the ground's conductivity = {shown(self.conductivity)} S/m gives a loss of {shown(round(loss))}, "
                f"above the limit of {GROUND_LOSS[1]}; for a perfect conductor, give no permittivity or conductivity"
            )

    def loss_with(self, free_space_impedance: Fraction) -> Fraction:
        """The imaginary part of the relative permittivity: `loss`, or the conductivity over omega epsilon_0.

        Args:
            free_space_impedance: The impedance of free space, in ohms, which sets epsilon_0.

        Returns:
            A number without a unit.

        Raises:
            InputError: The ground has a conductivity but no frequency, as it has below an antenna in metres.
        """
        if self.conductivity is None:
            return self.loss
        if self.frequency is None:
            raise InputError(
                "the ground's conductivity needs a frequency where sizes count wavelengths, as bare numbers do: give "
                'every size a unit, as in "10m", or give loss in its place'
            )
        return self.conductivity * free_space_impedance * SPEED_OF_LIGHT / (2 * PI * self.frequency)

    def scaled(self, factor: Fraction) -> "Ground":
        """The same ground at another frequency. A conductivity follows the frequency, and a `loss` stays as it is.

        Args:
            factor: The other frequency, as a multiple of the one at which the height counts wavelengths.

        Returns:
            A ground whose height is multiplied by `factor`.

        Raises:
            InputError: The result is out of range.
        """
        return replace(self, height=self.height * factor, frequency=self.frequency and self.frequency * factor)


@dataclass(frozen=True, init=False, repr=False)
class Twin(Value):
    """A second dipole, side by side with the one that is fed. It has the same sizes, loads and wire.

    Both are tubes whose current is taken to be uniform around the wire, as in every wire code. Real tubes differ from
    that model by about (radius / spacing) squared.

    Args:
        spacing: From axis to axis, with a unit as in "1m", or in wavelengths. It must be at least 20 radii and 1/25 of
            the length, and at most 200 wavelengths. The dipoles may be 10 wavelengths long.
        termination: A pair (R, X) in ohms across the twin's gap, with `R >= 0` and X > 0 inductive. By default the gap
            is shorted.

    Raises:
        InputError: An argument is of the wrong type, or out of its range.

    Examples:
        >>> Twin(0.5, termination=(50, 0))
        Twin(spacing=0.5, termination=(50, 0))
    """

    spacing: Fraction
    termination: Impedance

    def __init__(self, spacing: Number, termination: Pair = (0, 0)) -> None:
        self._set(
            spacing=size_within("the twin's spacing", spacing, RADIUS[0], Fraction(MOST_DISTANCE)),
            termination=checked_pair("the twin's termination", termination, -MOST_OHMS, MOST_OHMS, "ohms"),
        )

    def scaled(self, factor: Fraction) -> "Twin":
        """The same twin at another frequency. The termination keeps its ohms.

        Args:
            factor: The other frequency, as a multiple of the one at which the spacing counts wavelengths.

        Returns:
            A twin whose spacing is multiplied by `factor`.

        Raises:
            InputError: The result is out of range.
        """
        return replace(self, spacing=self.spacing * factor)


Surroundings: TypeAlias = Ground | Twin


def parallel_distance(surroundings: Surroundings | None) -> Fraction | None:
    """From a dipole's axis to that of its twin, or of a horizontal dipole's image, as a bare number of its unit.

    It is None where there is no such parallel wire. The antenna and its fields are then the same all round the axis.
    """
    if isinstance(surroundings, Twin):
        return Fraction(surroundings.spacing)
    if surroundings and surroundings.orientation == "horizontal":
        return 2 * surroundings.height
    return None


def echo_distance(surroundings: Surroundings | None) -> Fraction:
    """From a dipole's middle to the ground or the twin that returns its waves, in its own unit; 0 if it has neither."""
    if surroundings is None:
        return Fraction(0)
    return surroundings.spacing if isinstance(surroundings, Twin) else surroundings.height


def check_beside(surroundings: Surroundings, radius: Fraction, length: Fraction, end: End) -> None:
    """Raise an InputError unless a dipole of these sizes, in metres or in wavelengths, suits its `surroundings`."""
    if isinstance(surroundings, Twin):
        name, size, what = "the twin's spacing", surroundings.spacing, "a twin"
    else:
        name, size, what = "the ground's height", surroundings.height, "a horizontal dipole"
    require_same_unit(name, size, radius)
    distance = parallel_distance(surroundings)
    if distance is None:
        _check_vertical(size, radius, length)
        return
    if end != "tube":
        raise InputError(f"{what} needs end = 'tube': its current is taken to be uniform around a thin wall")
    share = size / distance  # A height is half of the distance to the image.
    for least, words in (
        (share * LEAST_RADII * radius, f"{shown(share * LEAST_RADII)} radii"),
        (share * length / LENGTHS_PER_DISTANCE, f"length/{shown(LENGTHS_PER_DISTANCE / share)}"),
    ):
        if Fraction(size) < least:
            raise InputError(f"{name} = {shown(size)} is below the limit for {what}, {words} = {_like(least, radius)}")
    if is_metres(radius):
        return
    if distance > MOST_DISTANCE:
        limit = shown(share * MOST_DISTANCE)
        raise InputError(f"{name} = {shown(size)} is above the limit for {what}, {limit} wavelengths")
    if length > MOST_PARALLEL_LENGTH:
        raise InputError(f"length = {shown(length)} is above the limit for {what}, {MOST_PARALLEL_LENGTH} wavelengths")


def _check_vertical(height: Fraction, radius: Fraction, length: Fraction) -> None:
    """Refuse a vertical dipole whose lower tip is too near the ground, or too far from it."""
    clearance = height - length / 2
    said = f"the ground's height = {shown(height)} is that of the dipole's middle, and puts its lower tip"
    if clearance < Fraction(radius):
        where = f"{_like(abs(clearance), radius)} {'below' if clearance < 0 else 'above'}" if clearance else "on"
        raise InputError(f"{said} {where} the ground: it must clear the ground by a radius, {shown(radius)}, or more")
    if not is_metres(radius) and clearance > MOST_CLEARANCE:
        raise InputError(f"{said} {shown(clearance)} wavelengths up, above the limit of {MOST_CLEARANCE}")


def _like(size: Fraction, other: Fraction) -> str:
    """A bare `size` as a message shows it, in the unit of the size `other`."""
    return shown(Metres(size) if is_metres(other) else size)


def everyday_beside(surroundings: Surroundings, length: Fraction) -> bool:
    """Whether the `surroundings` of a dipole of this length, both in wavelengths, are in the everyday range."""
    distance = parallel_distance(surroundings)
    placed = distance is not None and Fraction("0.1") <= distance <= 10 and length <= 2
    if isinstance(surroundings, Twin):
        return placed
    if distance is None:
        placed = Fraction("0.01") <= surroundings.height - length / 2 <= 10
    return placed and (surroundings.permittivity or 1) <= 81 and surroundings.loss_with(FREE_SPACE_IMPEDANCE) <= 10**4
