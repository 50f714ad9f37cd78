"""`solve`, and the `Solution` that it returns: the admittance, current and far field of one antenna.

The antenna's model works in wavelengths, in units of 1/zeta and in the convention exp(-i w t). A `Solution` asks it for
each quantity, has the answer confirmed by a second rule, and converts it to the caller's units and convention. What
both packages' solutions have in common is in `reference.problem.solved`.
"""

import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cached_property, partial
from typing import Any

import numpy as np

from reference.problem import FREE_SPACE_IMPEDANCE, Admittance, Antenna, Number, wave_impedance
from reference.problem.antennas import antenna_argument
from reference.problem.arguments import polar_angle
from reference.problem.results import Convention
from reference.problem.solved import SolvedAntenna

from .models import Models
from .numerics.accuracy import confirmed
from .numerics.arrays import Array, Broadcast, Numbers
from .numerics.settings import own_settings
from .solver.pattern import Pattern
from .solver.power import conductance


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
        #: For each rule's E, the far field and the last entry of `_fields`.
        self._patterns: dict[float, tuple[Pattern, float]] = {}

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

    def far_field(self, angle: Numbers) -> Any:
        """The far field `r E_theta`, without the phase that the distance r adds.

        Args:
            angle: The angle theta from the axis, in degrees: up to 90 for a monopole, and 180 for a dipole.

        Returns:
            The complex field times the distance, in volts, or an array of them.

        Raises:
            InputError: `angle` is out of range, or the antenna is infinite.
            AccuracyError: A value could not be confirmed.
        """
        call = Broadcast(angle=angle)
        return call.pack(self._signed(self._radiation(call, "far_field")[:-1]))

    @own_settings
    def directivity(self, angle: Numbers) -> Any:
        """The power density in one direction, over that of an isotropic source that radiates the same power.

        Args:
            angle: The angle theta from the axis, in degrees: up to 90 for a monopole, and 180 for a dipole.

        Returns:
            A ratio, not in dB, or an array of them.

        Raises:
            InputError: `angle` is out of range, or the antenna is infinite.
            AccuracyError: A value could not be confirmed.
        """
        call = Broadcast(angle=angle)
        fields = self._radiation(call, "directivity")
        return call.pack(2 * np.abs(fields[:-1] / fields[-1]) ** 2, float)

    @own_settings
    def gain(self, angle: Numbers) -> Any:
        """The directivity times the efficiency. A mismatch at the feed does not count.

        Args:
            angle: The angle theta from the axis, in degrees: up to 90 for a monopole, and 180 for a dipole.

        Returns:
            A ratio, not in dB, or an array of them.

        Raises:
            InputError: `angle` is out of range, or the antenna is infinite.
            AccuracyError: A value could not be confirmed.
        """
        return self.directivity(angle) * self.efficiency

    @cached_property
    def radiated_power(self) -> float:
        """The power in the far field, in watts.

        Raises:
            InputError: The antenna is infinite.
            AccuracyError: The value could not be confirmed.
        """
        return math.pi / float(self._zeta) * float(self._radiation(Broadcast(angle=0), "radiated_power")[-1].real) ** 2

    @cached_property
    @own_settings
    def efficiency(self) -> float:
        """The share of the input power that is radiated. The rest heats the loads and the wire.

        A load loses its R times the square of the current that it reads, at its centre or as the mean. So the share is
        above 0 and at most 1, and it is exactly 1 for an antenna with no resistance.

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

    def _confirmed(self, compute: Callable[[float], Array], what: str) -> Array:
        """`compute(E)`, once two rules agree to this antenna's tolerance. `what` names it in an AccuracyError."""
        return confirmed(compute, self._model.tolerance, what, last_resort=self._model.last_resort)[0]

    @own_settings
    def _radiation(self, call: Broadcast, what: str) -> Array:
        """`_fields`, confirmed, at the angles of `call`. An infinite antenna is refused."""
        self.antenna.finite_arm()
        return self._confirmed(partial(self._fields, call.checked(partial(polar_angle, self.antenna))), what)

    def _fields(self, angles: Sequence[Fraction], E: float) -> Array:
        """r E_theta in volts under one rule, at each angle in degrees, followed by one entry that measures the power.

        That entry is the root of the mean of abs(r E_theta)^2 over a hemisphere, with the means of a dipole's two
        hemispheres added. The radiated power is pi/zeta times its square.
        """
        if E not in self._patterns:
            pattern = self._model.fields(E).pattern()
            self._patterns[E] = pattern, math.sqrt(conductance(pattern, E) / math.tau)
        pattern, mean = self._patterns[E]
        theta = np.radians([float(min(angle, 180 - angle)) for angle in angles])
        fields = np.zeros(len(angles), complex)
        signs = np.array([1 if angle <= 90 else -1 for angle in angles])
        for sign in (1, -1):
            wanted = (signs == sign) & (theta > 0)  # On the axis the field is 0.
            if wanted.any():
                x = np.minimum(2 * np.sin(theta[wanted] / 2) ** 2, 1)  # 1 - cos(theta)
                fields[wanted] = np.sin(theta[wanted]) * pattern(x, sign)
        return np.append(fields, mean)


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
