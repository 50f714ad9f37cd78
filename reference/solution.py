"""One antenna, solved: everything that can be asked of it."""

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
    """What `solve` returns. Each quantity is computed when it is asked for, and confirmed by a second rule.

    All are for a peak of one volt at the feed, and complex ones are in the `convention` of `solve`, right to the
    digits asked of their modulus. The methods raise an InputError for an argument out of range, or for the far field
    of an infinite antenna, and an AccuracyError for a value that could not be confirmed.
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
        self._digits, self._model = digits, Models(zeta)(self._in_wavelengths)
        self._conductances: Recent[Real] = Recent(6)

    def __reduce__(self) -> tuple[Any, ...]:
        return Solution, (self.antenna, self._zeta, self._digits, self.frequency, self.convention)

    @cached_property
    def admittance(self) -> Admittance:
        """G and B at the feed, in siemens."""
        return self._model.estimate(self._digits)

    def current(self, z: Number) -> Complex:
        """The current in amperes: on a rod's outer face, or on both faces of a tube.

        `z` is from the ground, or from a dipole's middle, and has a unit if the antenna's sizes have. What crosses an
        open gap between its faces is not part of the current.
        """
        return self._signed(self._model.confirmed_currents([self._height(z)], self._digits)[0])

    def far_field(self, angle: Number) -> Complex:
        """r E_theta in volts, without the phase that the distance r adds.

        `angle` is in degrees from the axis: up to 90 for a monopole, and 180 for a dipole.
        """
        return self._signed(self._towards(angle, "far_field", lambda field, _: field))

    def directivity(self, angle: Number) -> Real:
        """The directivity as a ratio, not in dB, at `angle` degrees from the axis."""
        return self._towards(
            angle, "directivity", lambda field, E: 4 * mp.pi * abs(field) ** 2 / self._radiated(E)
        ).real

    def gain(self, angle: Number) -> Real:
        """The directivity times the efficiency. A mismatch at the feed does not count."""
        if self._model.lossless:
            return self.directivity(angle)
        supplied = self._model.input_conductance
        return self._towards(angle, "gain", lambda field, E: 4 * mp.pi * abs(field) ** 2 / supplied(E)).real

    @cached_property
    def radiated_power(self) -> Real:
        """The power in the far field, in watts."""
        return self._confirmed(lambda E: self._radiated(E) / real(2 * self._zeta), "radiated_power")

    @cached_property
    def efficiency(self) -> Real:
        """The share of the power that goes in which is radiated. The rest heats the loads and the wire.

        A load loses its R times the square of the current that it reads, at its centre or as the mean. So the share
        is above 0 and at most 1, and it is exactly 1 for an antenna with no resistance.
        """
        self.antenna.finite_arm()
        if self._model.lossless:
            return showing(mp.one, self._digits)
        share = self._confirmed(lambda E: self._radiated(E) / self._model.input_conductance(E), "efficiency")
        return min(share, showing(mp.one, self._digits))  # A loss may be smaller than the rounding.

    def _radiated(self, E: float) -> Real:
        return self._conductances.get(E, lambda: conductance(self._model.fields(E).pattern(), E))

    def _confirmed(self, compute: Callable[[float], RealOrComplex], what: str, guard: float = 0.0) -> RealOrComplex:
        self.antenna.finite_arm()
        return self._model.confirmed(lambda E: [compute(E)], self._digits, what, guard=guard)[0][0]

    def _towards(self, angle: Number, what: str, measure: Callable[[Complex, float], Complex]) -> Complex:
        """`measure` of the far field at `angle`."""
        self.antenna.finite_arm()
        degrees = polar_angle(self.antenna, angle)
        if not (theta := min(degrees, 180 - degrees)):  # Nothing is radiated along the axis.
            return showing(mp.mpc(0), self._digits)

        def compute(E: float) -> Complex:
            pattern, x = self._model.fields(E).pattern(), min(mp.one, 2 * mp.sinpi(real(theta / 360)) ** 2)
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
    """Solve an antenna to any number of digits.

    Args:
        antenna: A `Monopole` or a `Dipole`.
        frequency: For an antenna in metres: a number of hertz, or text such as "145MHz".
        convention: Of every complex value: "engineering" for exp(+j w t), or "physics" for exp(-i w t). In metres
            the default is engineering. In wavelengths it is physics, but `impedance` and `s11` ask for a name.
        free_space_impedance: In ohms, or the string "120pi".
        digits: The significant digits to confirm in each result; 5 to 60.

    Raises:
        InputError: An argument is unusable, or a cavity of the antenna is at a resonance.

    >>> from reference import Dipole, Gap
    >>> print(solve(Dipole(0.005, 0.62, Gap(0.03, 0.115)), digits=12).admittance.conductance)
    0.00174637958256
    """
    zeta = wave_impedance(free_space_impedance)
    return Solution(antenna_argument(antenna), zeta, digits_asked(digits), frequency, convention)
