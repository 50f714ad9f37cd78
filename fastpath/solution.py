"""`solve`, and the `Solution` that it returns: the admittance, current and far field of one antenna.

The antenna's model works in wavelengths, in units of 1/zeta and in the convention exp(-i w t). A `Solution` asks it for
each quantity, has the answer confirmed by a second rule, and converts it to the caller's units and convention. What
both packages' solutions have in common is in `reference.problem.solved`.
"""

import math
from collections.abc import Callable
from fractions import Fraction
from functools import cached_property, partial
from typing import Any

import numpy as np

from reference.problem import FREE_SPACE_IMPEDANCE, Admittance, Antenna, NearField, Number, choice, wave_impedance
from reference.problem.antennas import antenna_argument
from reference.problem.arguments import (
    COMPONENTS,
    Component,
    azimuth_angle,
    polar_angle,
    require_alone,
    require_receiver,
    require_twin,
)
from reference.problem.results import Convention
from reference.problem.solved import SolvedAntenna

from .models import Models
from .near.field import confirmed_charges, confirmed_field
from .near.points import Points
from .numerics.accuracy import confirmed
from .numerics.arrays import Array, Broadcast, Numbers, grouped
from .numerics.settings import own_settings
from .solver.far_field import FarField
from .solver.gap import GapModel
from .surroundings.model import SurroundedModel
from .surroundings.reception import confirmed_reception


class Solution(SolvedAntenna):
    """One solved antenna, as `solve` returns it.

    Each quantity is computed when it is asked for, and is confirmed by a second quadrature rule. All are for a peak of
    one volt at the feed, and complex ones are in the `convention` of `solve`. A method that takes a position or an
    angle also takes an array of them, and then returns an array of the same shape.

    Attributes:
        antenna: The `Monopole` or `Dipole` as it was given, in metres or in wavelengths.
        frequency: The frequency in hertz, or None for an antenna in wavelengths.
        convention: "engineering" for exp(+j w t), or "physics" for exp(-i w t). It is None if the antenna is in
            wavelengths and none was named; currents and fields are then for exp(-i w t).
    """

    def __init__(
        self, antenna: Antenna, zeta: Fraction, frequency: Number | None = None, convention: Convention | None = None
    ) -> None:
        super().__init__(antenna, zeta, frequency, convention)
        self._model = Models(zeta)(self._in_wavelengths)
        #: For each rule's E, the far field and its mean, as in `_radiation`.
        self._far_fields: dict[float, tuple[FarField, float]] = {}

    def __reduce__(self) -> tuple[Any, ...]:
        return Solution, (self.antenna, self._zeta, self.frequency, self.convention)

    @cached_property
    @own_settings
    def admittance(self) -> Admittance:
        """The admittance at the feed: G and B in siemens, with B > 0 capacitive.

        Raises:
            AccuracyError: The value could not be confirmed.
        """
        g, b, error, conductance_error = (part / float(self._zeta) for part in self._model.estimate())
        return Admittance(g, b, error, conductance_error)

    @own_settings
    def current(self, z: Numbers) -> Any:
        """The current along the antenna: on a rod's outer face, or on both faces of a tube together.

        What crosses an open gap between its faces is not part of the current.

        Args:
            z: The position, from the ground or from a dipole's middle. It is in wavelengths if the antenna is, and
                otherwise has a unit, as in "10cm" or `metres(0.1)`.

        Returns:
            The complex current in amperes, or an array of currents.

        Raises:
            InputError: `z` is not on the antenna, or is not in the antenna's kind of unit.
            AccuracyError: A value could not be confirmed.
        """
        call = Broadcast(z=z)
        landmarks = self._model.landmarks()
        heights = call.checked(self._height)
        # The currents at the landmarks only set the scale of the test, so that one near a null can pass it.
        values = self._confirmed(partial(self._model.currents, landmarks + heights), "current")
        return call.pack(self._signed(values[len(landmarks) :]) / float(self._zeta))

    @own_settings
    def charge(self, z: Numbers) -> Any:
        """The charge per length that goes with `current`.

        Args:
            z: The position on the wire, as in `current`. The charge is infinite on a rim, and at the edge of a band.

        Returns:
            The complex charge in coulombs per metre, or an array of them. For an antenna in wavelengths it is omega
                times the charge per wavelength, in amperes.

        Raises:
            InputError: `z` is not on the antenna, is on an edge, or is not in the antenna's kind of unit.
            AccuracyError: A value could not be confirmed.
        """
        call = Broadcast(z=z)
        values = confirmed_charges(self._model, call.checked(self._charge_height), self._outline.charged_height())
        return call.pack(self._signed(values) * float(self._charge_unit))

    @own_settings
    def field(self, r: Numbers, z: Numbers) -> NearField:
        """The electric and magnetic field at a point in the air, inside a tube too, or on the metal.

        Each point is right relative to the largest of its E_r, its E_z and its H_phi times the impedance of free space.
        A grid, such as `field(r[:, None], z)`, costs far less than as many scattered points.

        Args:
            r: The distance from the axis, up to 100 wavelengths, in the antenna's kind of unit. At the radius itself it
                is the wall's outer face.
            z: The height above the ground plane or a dipole's middle, up to 100 wavelengths beyond a tip.

        Returns:
            A `NearField` of complex numbers, or of arrays in the shape that `r` and `z` broadcast to.

        Raises:
            InputError: A point is out of range, inside a rod or on an edge, or the antenna has surroundings.
            AccuracyError: A value could not be confirmed.
        """
        require_alone(self.antenna)
        call, outline = Broadcast(r=r, z=z), self._outline
        (radii, i), (heights, j) = call.distinct(0, outline.distance), call.distinct(1, outline.height)
        points = Points(radii, heights, i, j)
        points.require_in_air(outline)
        e_r, e_z, h_phi = self._signed(confirmed_field(self._model, points)) * (math.tau / float(outline.wavelength))
        return NearField(call.pack(e_r), call.pack(e_z), call.pack(h_phi / float(self._zeta)))

    @own_settings
    def received_current(self, z: Numbers, angle: Numbers) -> Any:
        """The current under a plane wave, with no source in the gap. A `Load` on the gap's band terminates it.

        The wave's E_theta is one volt a wavelength, or a metre if the antenna is in metres. That is at a dipole's
        middle or a monopole's base, before any ground reflects the wave.

        Args:
            z: The position on the wire, as in `current`.
            angle: The angle theta from which the wave arrives, as in `far_field`.

        Returns:
            The complex current in amperes, or an array of currents.

        Raises:
            InputError: An argument is out of range, the feed is not a `Gap`, or the dipole is horizontal or has a twin.
            AccuracyError: A value could not be confirmed.
        """
        require_receiver(self.antenna)
        call = Broadcast(z=z, angle=angle)
        places = call.checked(lambda z, angle: (self._height(z), polar_angle(self.antenna, angle)))
        assert isinstance(self._model, GapModel)
        currents = np.empty(len(places), complex)
        for rows in grouped([degrees for _, degrees in places]):
            currents[rows] = confirmed_reception(self._model, [places[row][0] for row in rows], places[rows[0]][1])
        return call.pack(self._signed(currents) * float(self._outline.wavelength / self._zeta))

    def far_field(self, angle: Numbers, azimuth: Numbers = 0, component: Component = "theta") -> Any:
        """The far field `r E_theta` or `r E_phi`, without the phase that the distance r adds.

        That distance is from a monopole's base, or from the fed dipole's middle.

        Args:
            angle: The angle theta in degrees: from the axis, up to 90 for a monopole and 180 for a dipole, or over a
                `Ground` from the zenith, up to 90.
            azimuth: The angle phi in degrees: from the way that z rises along a horizontal dipole, or from the line to
                a twin. It makes no difference to any other antenna.
            component: "theta" or "phi". Only a horizontal dipole has an E_phi.

        Returns:
            The complex field times the distance, in volts, or an array of them.

        Raises:
            InputError: `angle` is out of range, or the antenna is infinite.
            AccuracyError: A value could not be confirmed.
        """
        part = COMPONENTS.index(choice("component", component, COMPONENTS))
        call = Broadcast(angle=angle, azimuth=azimuth)
        return call.pack(self._signed(self._radiation(call, "far_field")[0][part]))

    @own_settings
    def directivity(self, angle: Numbers, azimuth: Numbers = 0) -> Any:
        """The power density in one direction, over that of an isotropic source that radiates the same power.

        Args:
            angle: The angle theta in degrees, as in `far_field`.
            azimuth: The angle phi in degrees, as in `far_field`.

        Returns:
            A ratio, not in dB, or an array of them.

        Raises:
            InputError: `angle` is out of range, or the antenna is infinite.
            AccuracyError: A value could not be confirmed.
        """
        call = Broadcast(angle=angle, azimuth=azimuth)
        fields, mean = self._radiation(call, "directivity")
        return call.pack(2 * (np.abs(fields / mean) ** 2).sum(axis=0), float)

    @own_settings
    def gain(self, angle: Numbers, azimuth: Numbers = 0) -> Any:
        """The directivity times the efficiency. A mismatch at the feed does not count.

        Args:
            angle: The angle theta in degrees, as in `far_field`.
            azimuth: The angle phi in degrees, as in `far_field`.

        Returns:
            A ratio, not in dB, or an array of them.

        Raises:
            InputError: `angle` is out of range, or the antenna is infinite.
            AccuracyError: A value could not be confirmed.
        """
        return self.directivity(angle, azimuth) * self.efficiency

    @cached_property
    def radiated_power(self) -> float:
        """The power in the far field, in watts. Over ground it is the power that goes into the air.

        Raises:
            InputError: The antenna is infinite.
            AccuracyError: The value could not be confirmed.
        """
        return math.pi / float(self._zeta) * self._radiation(Broadcast(angle=0, azimuth=0), "radiated_power")[1] ** 2

    @cached_property
    @own_settings
    def efficiency(self) -> float:
        """The share of the input power that is radiated. The rest heats the loads and the wire, or enters the ground.

        A load loses its R times the square of the current that it reads, at its centre or as the mean. So the share is
        above 0 and at most 1, and it is exactly 1 with no resistance, and no ground that is not perfect.

        Raises:
            InputError: The antenna is infinite.
            AccuracyError: The value could not be confirmed.
        """
        self.antenna.finite_arm()
        supplied = self._model.input_conductance()
        if supplied is None:
            return 1.0
        share = 2 * self.radiated_power * float(self._zeta) / supplied
        return min(share, 1.0)  # A loss may be smaller than the rounding.

    @cached_property
    @own_settings
    def mutual_admittance(self) -> Admittance:
        """Y21 of a dipole and its twin: the current in the twin's shorted gap, for one volt across the dipole's.

        The twin's `termination` plays no part in it. The loads on both wires do.

        Raises:
            InputError: The antenna has no twin.
            AccuracyError: The value could not be confirmed.
        """
        require_twin(self.antenna, "mutual_admittance")
        assert isinstance(self._model, SurroundedModel)
        g, b, error, conductance_error = (part / float(self._zeta) for part in self._model.mutual_admittance())
        return Admittance(g, b, error, conductance_error)

    @cached_property
    @own_settings
    def mutual_impedance(self) -> complex:
        """Z21 of a dipole and its twin, in ohms: the voltage across the twin's open gap, per ampere in the dipole's.

        Raises:
            InputError: The antenna has no twin, or it is in wavelengths and `solve` was given no `convention`.
            AccuracyError: The value could not be confirmed.
        """
        require_twin(self.antenna, "mutual_impedance")
        self._named_convention("mutual_impedance")
        assert isinstance(self._model, SurroundedModel)
        return complex(self._signed(self._model.mutual_impedance()) * float(self._zeta))

    def _confirmed(self, compute: Callable[[float], Array], what: str) -> Array:
        """`compute(E)`, once two rules agree to this antenna's tolerance. `what` names it in an AccuracyError."""
        return confirmed(compute, self._model.tolerance, what, last_resort=self._model.last_resort)[0]

    @own_settings
    def _radiation(self, call: Broadcast, what: str) -> tuple[Array, float]:
        """The confirmed r E_theta and r E_phi in volts, as two rows, in the directions of `call`, and their mean.

        That is the root of the mean of abs(r E)^2 over a hemisphere, with the means of a dipole's two hemispheres
        added. The radiated power is pi/zeta times its square. An infinite antenna is refused.
        """
        self.antenna.finite_arm()
        directions = call.checked(lambda angle, azimuth: (polar_angle(self.antenna, angle), azimuth_angle(azimuth)))
        angles, azimuths = zip(*directions, strict=True)

        def compute(E: float) -> Array:
            if E not in self._far_fields:
                far_field = self._model.far_field(E)
                self._far_fields[E] = far_field, math.sqrt(far_field.conductance(E) / math.tau)
            far_field, mean = self._far_fields[E]
            return np.append(far_field(angles, azimuths), mean)

        values = self._confirmed(compute, what)
        return values[:-1].reshape(2, -1), float(values[-1].real)


@own_settings
def solve(
    antenna: Antenna,
    *,
    frequency: Number | None = None,
    convention: Convention | None = None,
    free_space_impedance: Number = FREE_SPACE_IMPEDANCE,
) -> Solution:
    """Solve an antenna in double precision.

    Args:
        antenna: A `Monopole` or a `Dipole`.
        frequency: The frequency of an antenna in metres: a number of hertz, or text such as "145MHz". An antenna in
            wavelengths takes none.
        convention: The time factor of every complex value: "engineering" for exp(+j w t), or "physics" for exp(-i w t).
            In metres the default is engineering. In wavelengths it is physics, but `impedance` and `s11` then ask you
            to name one.
        free_space_impedance: The impedance of free space, in ohms, or the string "120pi".

    Returns:
        A `Solution`, which computes the admittance, the current and the far field when they are asked for.

    Raises:
        InputError: An argument is unusable, or a cavity of the antenna is at a resonance.

    Examples:
        >>> from fastpath import Dipole, Gap
        >>> print(f"{solve(Dipole('1mm', '0.987m', Gap('10mm')), frequency='145MHz').impedance:.2f}")
        71.68-1.11j
    """
    return Solution(antenna_argument(antenna), wave_impedance(free_space_impedance), frequency, convention)
