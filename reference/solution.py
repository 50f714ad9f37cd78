"""`solve`, and the `Solution` that it returns: the admittance, current and far field of one antenna.

The antenna's model works in wavelengths, in units of 1/zeta and in the convention exp(-i w t). A `Solution` asks it for
each quantity, has the answer confirmed by a second rule, and converts it to the caller's units and convention. What
both packages' solutions have in common is in `problem.solved`.
"""

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cached_property, partial
from typing import Any

from .models import Models
from .near.field import NearModel
from .numerics.arithmetic import Complex, Real, mp
from .numerics.linear import Vector
from .numerics.precision import RealOrComplex, digits_asked, log_inverse, real, working
from .numerics.recent import Recent
from .problem import FREE_SPACE_IMPEDANCE, PI, Admittance, Antenna, Ground, NearField, Number, choice, wave_impedance
from .problem.antennas import antenna_argument
from .problem.arguments import (
    COMPONENTS,
    Component,
    azimuth_angle,
    polar_angle,
    require_alone,
    require_receiver,
    require_twin,
)
from .problem.printing import showing
from .problem.results import Convention
from .problem.solved import SolvedAntenna
from .solver.gap import GapModel
from .surroundings.model import SurroundedModel
from .surroundings.reception import Receiver

#: The spare bits of the working precision cover this much of the cancellation near the axis, as a natural logarithm.
_COVERED = 8


class Solution(SolvedAntenna):
    """One solved antenna, as `solve` returns it.

    Each quantity is computed when it is asked for, and is confirmed by a second quadrature rule. All are mpmath
    numbers, for a peak of one volt at the feed. Complex ones are in the `convention` of `solve`, and are right to the
    `digits` of `solve`, counted from their modulus.

    Attributes:
        antenna: The `Monopole` or `Dipole` as it was given, in metres or in wavelengths.
        frequency: The frequency in hertz, or None for an antenna in wavelengths.
        convention: "engineering" for exp(+j w t), or "physics" for exp(-i w t). It is None if the antenna is in
            wavelengths and none was named; currents and fields are then for exp(-i w t).
    """

    def __init__(
        self,
        antenna: Antenna,
        zeta: Fraction,
        digits: int,
        frequency: Number | None = None,
        convention: Convention | None = None,
    ) -> None:
        super().__init__(antenna, zeta, frequency, convention)
        self._digits = digits
        self._model = Models(zeta)(self._in_wavelengths)
        self._near = NearModel(self._model)
        self._conductances: Recent[Real] = Recent(6)

    def __reduce__(self) -> tuple[Any, ...]:
        return Solution, (self.antenna, self._zeta, self._digits, self.frequency, self.convention)

    @cached_property
    def admittance(self) -> Admittance:
        """The admittance at the feed: G and B in siemens, with B > 0 capacitive.

        Raises:
            AccuracyError: The value could not be confirmed.
        """
        return self._model.estimate(self._digits)

    def current(self, z: Number) -> Complex:
        """The current along the antenna: on a rod's outer face, or on both faces of a tube together.

        What crosses an open gap between its faces is not part of the current.

        Args:
            z: The position, from the ground or from a dipole's middle. It is in wavelengths if the antenna is, and
                otherwise has a unit, as in "10cm" or `metres(0.1)`.

        Returns:
            The complex current in amperes.

        Raises:
            InputError: `z` is not on the antenna, or is not in the antenna's kind of unit.
            AccuracyError: The value could not be confirmed.
        """
        return self._signed(self._model.confirmed_currents([self._height(z)], self._digits)[0])

    def charge(self, z: Number) -> Complex:
        """The charge per length that goes with `current`.

        Where omega times it is below k times the current, as near its nulls, its digits count from the latter.

        Args:
            z: The position on the wire, as in `current`. The charge is infinite on a rim, and at the edge of a band.

        Returns:
            The complex charge in coulombs per metre. For an antenna in wavelengths it is omega times the charge per
                wavelength, in amperes.

        Raises:
            InputError: `z` is not on the antenna, is on an edge, or is not in the antenna's kind of unit.
            AccuracyError: The value could not be confirmed.
        """
        height = self._charge_height(z)
        return self._together(partial(self._near.charge, height), [self._charge_unit] * 2, "charge")[0]

    def field(self, r: Number, z: Number) -> NearField:
        """The electric and magnetic field at a point in the air, inside a tube too, or on the metal.

        Its digits count from the largest of E_r, E_z and H_phi times the impedance of free space. A smaller part prints
        fewer, and one that has none left is 0.

        Args:
            r: The distance from the axis, up to 100 wavelengths, in the antenna's kind of unit. At the radius itself it
                is the wall's outer face.
            z: The height above the ground plane or a dipole's middle, up to 100 wavelengths beyond a tip.

        Returns:
            A `NearField` of complex numbers.

        Raises:
            InputError: The point is out of range, inside a rod or on an edge, or the antenna has surroundings.
            AccuracyError: The value could not be confirmed.
        """
        require_alone(self.antenna)
        point = self._outline.distance(r), self._outline.height(z)
        self._outline.require_in_air(*point)
        k = 2 * PI / self._outline.wavelength
        compute = partial(self._near.field, *point)
        return NearField(*self._together(compute, [k, k, k / self._zeta], "field", self._near.loss(*point)))

    def received_current(self, z: Number, angle: Number) -> Complex:
        """The current under a plane wave, with no source in the gap. A `Load` on the gap's band terminates it.

        The wave's E_theta is one volt a wavelength, or a metre if the antenna is in metres. That is at a dipole's
        middle or a monopole's base, before any ground reflects the wave.

        Args:
            z: The position on the wire, as in `current`.
            angle: The angle theta from which the wave arrives, as in `far_field`.

        Returns:
            The complex current in amperes.

        Raises:
            InputError: An argument is out of range, the feed is not a `Gap`, or the dipole is horizontal or has a twin.
            AccuracyError: The value could not be confirmed.
        """
        require_receiver(self.antenna)
        height, degrees = self._height(z), polar_angle(self.antenna, angle)
        unit = self._outline.wavelength / self._zeta
        guard, loss = self._cancellation(degrees, Fraction(0))
        return self._signed(
            self._confirmed(
                lambda E: self._receiver.current(height, degrees, E) * real(unit),
                "received_current",
                guard,
                loss + self._model.loss_near_rim(height),
            )
        )

    def far_field(self, angle: Number, azimuth: Number = 0, component: Component = "theta") -> Complex:
        """The far field `r E_theta` or `r E_phi`, without the phase that the distance r adds.

        That distance is from a monopole's base, or from the fed dipole's middle.

        Args:
            angle: The angle theta in degrees: from the axis, up to 90 for a monopole and 180 for a dipole, or over a
                `Ground` from the zenith, up to 90.
            azimuth: The angle phi in degrees: from the way that z rises along a horizontal dipole, or from the line to
                a twin. It makes no difference to any other antenna.
            component: "theta" or "phi". Only a horizontal dipole has an E_phi.

        Returns:
            The complex field times the distance, in volts.

        Raises:
            InputError: `angle` is out of range, or the antenna is infinite.
            AccuracyError: The value could not be confirmed.
        """
        part = COMPONENTS.index(choice("component", component, COMPONENTS))
        return self._signed(self._in_direction(angle, azimuth, "far_field", lambda fields, _: fields[part]))

    def directivity(self, angle: Number, azimuth: Number = 0) -> Real:
        """The power density in one direction, over that of an isotropic source that radiates the same power.

        Args:
            angle: The angle theta in degrees, as in `far_field`.
            azimuth: The angle phi in degrees, as in `far_field`.

        Returns:
            A ratio, not in dB.

        Raises:
            InputError: `angle` is out of range, or the antenna is infinite.
            AccuracyError: The value could not be confirmed.
        """
        return self._in_direction(angle, azimuth, "directivity", partial(_density_over, self._radiated)).real

    def gain(self, angle: Number, azimuth: Number = 0) -> Real:
        """The directivity times the efficiency. A mismatch at the feed does not count.

        Args:
            angle: The angle theta in degrees, as in `far_field`.
            azimuth: The angle phi in degrees, as in `far_field`.

        Returns:
            A ratio, not in dB.

        Raises:
            InputError: `angle` is out of range, or the antenna is infinite.
            AccuracyError: The value could not be confirmed.
        """
        if self._model.lossless:
            return self.directivity(angle, azimuth)
        return self._in_direction(angle, azimuth, "gain", partial(_density_over, self._model.input_conductance)).real

    @cached_property
    def radiated_power(self) -> Real:
        """The power in the far field, in watts. Over ground it is the power that goes into the air.

        Raises:
            InputError: The antenna is infinite.
            AccuracyError: The value could not be confirmed.
        """
        return self._confirmed(lambda E: self._radiated(E) / real(2 * self._zeta), "radiated_power")

    @cached_property
    def efficiency(self) -> Real:
        """The share of the input power that is radiated. The rest heats the loads and the wire, or enters the ground.

        A load loses its R times the square of the current that it reads, at its centre or as the mean. So the share is
        above 0 and at most 1, and it is exactly 1 with no resistance, and no ground that is not perfect.

        Raises:
            InputError: The antenna is infinite.
            AccuracyError: The value could not be confirmed.
        """
        self.antenna.finite_arm()  # It refuses an infinite antenna.
        if self._model.lossless:
            return showing(mp.one, self._digits)
        share = self._confirmed(lambda E: self._radiated(E) / self._model.input_conductance(E), "efficiency")
        return min(share, showing(mp.one, self._digits))  # A loss may be smaller than the rounding.

    @cached_property
    def mutual_admittance(self) -> Admittance:
        """Y21 of a dipole and its twin: the current in the twin's shorted gap, for one volt across the dipole's.

        The twin's `termination` plays no part in it. The loads on both wires do.

        Raises:
            InputError: The antenna has no twin.
            AccuracyError: The value could not be confirmed.
        """
        require_twin(self.antenna, "mutual_admittance")
        model = self._model
        assert isinstance(model, SurroundedModel)
        return model.confirmed_admittance(lambda E: model.shorted(E)[1], self._digits, "mutual_admittance")

    @cached_property
    def mutual_impedance(self) -> Complex:
        """Z21 of a dipole and its twin, in ohms: the voltage across the twin's open gap, per ampere in the dipole's.

        Raises:
            InputError: The antenna has no twin, or it is in wavelengths and `solve` was given no `convention`.
            AccuracyError: The value could not be confirmed.
        """
        require_twin(self.antenna, "mutual_impedance")
        self._named_convention("mutual_impedance")
        model = self._model
        assert isinstance(model, SurroundedModel)

        def inverted(E: float) -> Complex:
            own, mutual = model.shorted(E)
            return -mutual / (own * own - mutual * mutual) * real(self._zeta)

        return self._signed(self._confirmed(inverted, "mutual_impedance"))

    @cached_property
    def _receiver(self) -> Receiver:
        assert isinstance(self._model, GapModel)
        return Receiver(self._model)

    def _radiated(self, E: float) -> Real:
        """Twice the radiated power under the rule E, in units of 1/zeta. It is kept for reuse."""
        return self._conductances.get(E, lambda: self._model.far_field(E).conductance(E))

    def _confirmed(
        self, compute: Callable[[float], RealOrComplex], what: str, guard: float = 0.0, loss: float = 0.0
    ) -> RealOrComplex:
        """`compute(E)`, once two rules agree. `what` names it in an AccuracyError. An infinite antenna is refused."""
        self.antenna.finite_arm()
        (value,), _ = self._model.confirmed(lambda E: [compute(E)], self._digits, what, guard=guard, loss=loss)
        return value

    def _together(
        self, compute: Callable[[float], Vector], units: Sequence[Fraction], what: str, loss: float = 0.0
    ) -> list[Complex]:
        """The values of `compute(E)`, confirmed relative to the largest, each times its unit and in this convention.

        Each prints the digits that this leaves it, and is 0 if that is none.
        """
        sizes: list[Real] = []

        def in_units(E: float) -> list[Complex]:
            values = compute(E)
            sizes.append(max(map(abs, values)))
            return list(map(mp.mpc, values))

        values, _ = self._model.confirmed(in_units, self._digits, what, loss=loss, scale=lambda _: sizes[-1])
        shown = []
        with working(8 * self._digits + 100):
            for value, unit in zip(map(mp.mpc, values), units, strict=True):
                digits = int(mp.floor(self._digits + mp.log(1.4 * abs(value) / sizes[-1], 10))) if value else 0
                number = showing(value * real(unit), digits) if digits > 0 else showing(mp.mpc(0), self._digits)
                shown.append(self._signed(number))
        return shown

    def _cancellation(self, angle: Fraction, azimuth: Fraction) -> tuple[float, float]:
        """The guard and the loss of a wave in one direction. Terms cancel near the axis, and along the ground."""
        off_axis, loss = min(angle, 180 - angle), 0.0
        ground = self.antenna.surroundings
        if isinstance(ground, Ground):
            loss = log_inverse(1 - angle / 90) if angle < 90 else 0.0
            if ground.orientation == "horizontal":
                off_axis = max(90 - angle, min(azimuth % 180, -azimuth % 180))
        return max(0, 2 * log_inverse(off_axis / 90) - _COVERED) if off_axis else 0.0, loss

    def _in_direction(
        self, angle: Number, azimuth: Number, what: str, measure: Callable[[Vector, float], Complex]
    ) -> Complex:
        """`measure(fields, E)`, confirmed, where the fields are r E_theta and r E_phi in volts in this direction."""
        self.antenna.finite_arm()
        direction = polar_angle(self.antenna, angle), azimuth_angle(azimuth)
        return self._confirmed(
            lambda E: mp.mpc(measure(self._model.far_field(E)(*direction), E)), what, *self._cancellation(*direction)
        )


def _density_over(conductance: Callable[[float], Real], fields: Vector, E: float) -> Real:
    """4 pi times the power density of far `fields`, over the power of which `conductance(E)` is twice."""
    density = mp.fsum(abs(field) ** 2 for field in fields)
    return 4 * mp.pi * density / conductance(E) if density else mp.zero


def solve(
    antenna: Antenna,
    *,
    frequency: Number | None = None,
    convention: Convention | None = None,
    free_space_impedance: Number = FREE_SPACE_IMPEDANCE,
    digits: int = 30,
) -> Solution:
    """Solve an antenna to as many as 60 digits.

    Args:
        antenna: A `Monopole` or a `Dipole`.
        frequency: The frequency of an antenna in metres: a number of hertz, or text such as "145MHz". An antenna in
            wavelengths takes none.
        convention: The time factor of every complex value: "engineering" for exp(+j w t), or "physics" for exp(-i w t).
            In metres the default is engineering. In wavelengths it is physics, but `impedance` and `s11` then ask you
            to name one.
        free_space_impedance: The impedance of free space, in ohms, or the string "120pi".
        digits: How many significant digits to confirm in each result, from 5 to 60.

    Returns:
        A `Solution`, which computes the admittance, the current and the far field when they are asked for.

    Raises:
        InputError: An argument is unusable, or a cavity of the antenna is at a resonance.

    Examples:
        >>> from reference import Dipole, Gap
        >>> print(solve(Dipole(0.005, 0.62, Gap(0.03, 0.115)), digits=12).admittance.conductance)
        0.00174637958256
    """
    zeta = wave_impedance(free_space_impedance)
    return Solution(antenna_argument(antenna), zeta, digits_asked(digits), frequency, convention)
