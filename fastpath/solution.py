"""One antenna, solved: everything that can be asked of it."""

import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cached_property, partial
from typing import Any

import numpy as np

from reference.problem import FREE_SPACE_IMPEDANCE, Admittance, Antenna, Number, wave_impedance
from reference.problem.antennas import antenna_argument
from reference.problem.arguments import height_on, polar_angle

from .models import Models
from .numerics.accuracy import confirmed
from .numerics.arrays import Array, Broadcast, Numbers
from .numerics.settings import own_settings
from .solver.pattern import Pattern
from .solver.power import conductance


class Solution:
    """What `solve` returns. Each quantity is computed when it is asked for, and confirmed by a second rule.

    All are for a peak of one volt at the feed, and complex ones are in the convention exp(-i w t). The methods take a
    number or an array, and return the same. They raise an InputError for an argument out of range, or for the far
    field of an infinite antenna, and an AccuracyError for a value that could not be confirmed.
    """

    def __init__(self, antenna: Antenna, zeta: Fraction) -> None:
        self.antenna, self._zeta = antenna, zeta
        self._model = Models(zeta)(antenna)
        self._patterns: dict[float, tuple[Pattern, float]] = {}

    def __repr__(self) -> str:
        return f"<Solution of {self.antenna}>"

    def __reduce__(self) -> tuple[Any, ...]:
        return Solution, (self.antenna, self._zeta)

    @cached_property
    @own_settings
    def admittance(self) -> Admittance:
        """G and B at the feed, in siemens."""
        g, b, error, conductance_error = (part / float(self._zeta) for part in self._model.estimate())
        return Admittance(g, b, error, conductance_error)

    @own_settings
    def current(self, z: Numbers) -> Any:
        """The current in amperes: on a rod's outer face, or on both faces of a tube.

        `z` is in wavelengths from the ground, or from a dipole's middle. What crosses an open gap between its faces
        is not part of it.
        """
        call, landmarks = Broadcast(z=z), self._model.landmarks()
        heights = call.checked(lambda value: height_on(self.antenna, value, "z"))
        values = self._confirmed(partial(self._model.currents, landmarks + heights), "current")
        return call.pack(values[len(landmarks) :] / float(self._zeta))

    def far_field(self, angle: Numbers) -> Any:
        """r E_theta exp(-ikr) in volts, at `angle` degrees from the axis: up to 90 for a monopole, 180 for a dipole."""
        call = Broadcast(angle=angle)
        return call.pack(self._radiation(call, "far_field")[:-1])

    @own_settings
    def directivity(self, angle: Numbers) -> Any:
        """The directivity as a ratio, not in dB, at `angle` degrees from the axis."""
        call = Broadcast(angle=angle)
        fields = self._radiation(call, "directivity")
        return call.pack(2 * np.abs(fields[:-1] / fields[-1]) ** 2, float)

    @own_settings
    def gain(self, angle: Numbers) -> Any:
        """The directivity times the efficiency. A mismatch at the feed does not count."""
        return self.directivity(angle) * self.efficiency

    @cached_property
    def radiated_power(self) -> float:
        """The power in the far field, in watts."""
        return math.pi / float(self._zeta) * float(self._radiation(Broadcast(angle=0), "radiated_power")[-1].real) ** 2

    @cached_property
    @own_settings
    def efficiency(self) -> float:
        """The share of the power that goes in which is radiated. The rest heats the loads and the wire.

        What goes in is carried by the mean current over the gap. A load that reads the current at its centre is not
        quite passive, so with such loads the share can pass 1.
        """
        self.antenna.finite_arm()
        supplied = self._model.input_conductance()
        return 1.0 if supplied is None else 2 * self.radiated_power * float(self._zeta) / supplied

    def _confirmed(self, compute: Callable[[float], Array], what: str) -> Array:
        return confirmed(compute, self._model.tolerance, what, last_resort=self._model.last_resort)[0]

    @own_settings
    def _radiation(self, call: Broadcast, what: str) -> Array:
        self.antenna.finite_arm()
        return self._confirmed(partial(self._fields, call.checked(partial(polar_angle, self.antenna))), what)

    def _fields(self, angles: Sequence[Fraction], E: float) -> Array:
        """The field at each angle, and then the root of its square summed over the hemispheres' means."""
        if E not in self._patterns:
            pattern = self._model.fields(E).pattern()
            self._patterns[E] = pattern, math.sqrt(conductance(pattern, E) / math.tau)
        pattern, mean = self._patterns[E]
        theta = np.radians([float(min(angle, 180 - angle)) for angle in angles])
        fields, signs = np.zeros(len(angles), complex), np.array([1 if angle <= 90 else -1 for angle in angles])
        for sign in (1, -1):
            if (wanted := (signs == sign) & (theta > 0)).any():
                x = np.minimum(2 * np.sin(theta[wanted] / 2) ** 2, 1)
                fields[wanted] = np.sin(theta[wanted]) * pattern(x, sign)
        return np.append(fields, mean)


@own_settings
def solve(antenna: Antenna, *, free_space_impedance: Number = FREE_SPACE_IMPEDANCE) -> Solution:
    """Solve an antenna in double precision.

    Args:
        antenna: A `Monopole` or a `Dipole`.
        free_space_impedance: In ohms, or the string "120pi".

    Raises:
        InputError: An argument is unusable, or a cavity of the antenna is at a resonance.

    >>> from fastpath import Dipole, Gap
    >>> print(f"{solve(Dipole(0.005, 0.62, Gap(0.03, 0.115))).admittance.impedance('engineering'):.4f}")
    553.8394+101.9689j
    """
    return Solution(antenna_argument(antenna), wave_impedance(free_space_impedance))
