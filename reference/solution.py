"""`solve`, and the `Solution` that it returns: the admittance, current and far field of one antenna.

The antenna's model works in wavelengths, in units of 1/zeta and in the convention exp(-i w t). A `Solution` asks it for
each quantity, has the answer confirmed by a second rule, and converts it to the caller's units and convention. What
both packages' solutions have in common is in `problem.solved`.
"""

from collections.abc import Callable
from fractions import Fraction
from functools import cached_property
from typing import Any

from .models import Models
from .numerics.arithmetic import Complex, Real, mp
from .numerics.precision import RealOrComplex, digits_asked, log_inverse, real
from .numerics.recent import Recent
from .problem import FREE_SPACE_IMPEDANCE, Admittance, Antenna, Number, wave_impedance
from .problem.antennas import antenna_argument
from .problem.arguments import polar_angle
from .problem.printing import showing
from .problem.results import Convention
from .problem.solved import SolvedAntenna
from .solver.power import conductance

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

    def far_field(self, angle: Number) -> Complex:
        """The far field `r E_theta`, without the phase that the distance r adds.

        Args:
            angle: The angle theta from the axis, in degrees: up to 90 for a monopole, and 180 for a dipole.

        Returns:
            The complex field times the distance, in volts.

        Raises:
            InputError: `angle` is out of range, or the antenna is infinite.
            AccuracyError: The value could not be confirmed.
        """
        return self._signed(self._in_direction(angle, "far_field", lambda field, _: field))

    def directivity(self, angle: Number) -> Real:
        """The power density in one direction, over that of an isotropic source that radiates the same power.

        Args:
            angle: The angle theta from the axis, in degrees: up to 90 for a monopole, and 180 for a dipole.

        Returns:
            A ratio, not in dB.

        Raises:
            InputError: `angle` is out of range, or the antenna is infinite.
            AccuracyError: The value could not be confirmed.
        """

        def measure(field: Complex, E: float) -> Real:
            return 4 * mp.pi * abs(field) ** 2 / self._radiated(E)

        return self._in_direction(angle, "directivity", measure).real

    def gain(self, angle: Number) -> Real:
        """The directivity times the efficiency. A mismatch at the feed does not count.

        Args:
            angle: The angle theta from the axis, in degrees: up to 90 for a monopole, and 180 for a dipole.

        Returns:
            A ratio, not in dB.

        Raises:
            InputError: `angle` is out of range, or the antenna is infinite.
            AccuracyError: The value could not be confirmed.
        """
        if self._model.lossless:
            return self.directivity(angle)

        def measure(field: Complex, E: float) -> Real:
            return 4 * mp.pi * abs(field) ** 2 / self._model.input_conductance(E)

        return self._in_direction(angle, "gain", measure).real

    @cached_property
    def radiated_power(self) -> Real:
        """The power in the far field, in watts.

        Raises:
            InputError: The antenna is infinite.
            AccuracyError: The value could not be confirmed.
        """
        return self._confirmed(lambda E: self._radiated(E) / real(2 * self._zeta), "radiated_power")

    @cached_property
    def efficiency(self) -> Real:
        """The share of the input power that is radiated. The rest heats the loads and the wire.

        A load loses its R times the square of the current that it reads, at its centre or as the mean. So the share is
        above 0 and at most 1, and it is exactly 1 for an antenna with no resistance.

        Raises:
            InputError: The antenna is infinite.
            AccuracyError: The value could not be confirmed.
        """
        self.antenna.finite_arm()  # It refuses an infinite antenna.
        if self._model.lossless:
            return showing(mp.one, self._digits)
        share = self._confirmed(lambda E: self._radiated(E) / self._model.input_conductance(E), "efficiency")
        return min(share, showing(mp.one, self._digits))  # A loss may be smaller than the rounding.

    def _radiated(self, E: float) -> Real:
        """Twice the radiated power under the rule E, in units of 1/zeta. It is kept for reuse."""
        return self._conductances.get(E, lambda: conductance(self._model.fields(E).pattern(), E))

    def _confirmed(self, compute: Callable[[float], RealOrComplex], what: str, guard: float = 0.0) -> RealOrComplex:
        """`compute(E)`, once two rules agree. `what` names it in an AccuracyError. An infinite antenna is refused."""
        self.antenna.finite_arm()
        (value,), _ = self._model.confirmed(lambda E: [compute(E)], self._digits, what, guard=guard)
        return value

    def _in_direction(self, angle: Number, what: str, measure: Callable[[Complex, float], Complex]) -> Complex:
        """`measure(field, E)`, confirmed, where the field is r E_theta in volts at `angle` degrees from the axis."""
        self.antenna.finite_arm()
        degrees = polar_angle(self.antenna, angle)
        theta = min(degrees, 180 - degrees)  # From the nearer end of the axis.
        if not theta:  # Nothing is radiated along the axis.
            return showing(mp.mpc(0), self._digits)

        def compute(E: float) -> Complex:
            pattern = self._model.fields(E).pattern()
            x = min(mp.one, 2 * mp.sinpi(real(theta / 360)) ** 2)  # 1 - cos(theta), with no cancellation.
            side = pattern.upper if degrees <= 90 else pattern.lower
            return measure(mp.sinpi(real(theta / 180)) * side([x])[0], E)

        return self._confirmed(compute, what, max(0, 2 * log_inverse(theta / 90) - _COVERED))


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
