"""What every kind of antenna can be asked, under any rule. Admittances and currents are in units of 1/zeta."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Protocol

from ..numerics.arithmetic import Complex, Real, mp
from ..numerics.precision import RealOrComplex, confirmed, log_inverse, real, working
from ..problem import Admittance, Antenna
from ..problem.printing import showing
from .pattern import Pattern
from .tip import Echo

#: A loss of up to this many e-folds fits within the margin of the rules that the admittance has used.
_AFFORDABLE = 2.0


class Fields(Protocol):
    """An antenna solved under one rule, for one volt, in the convention exp(-i w t)."""

    @property
    def echo(self) -> Echo:
        """What the tips send back."""

    def incident(self, heights: Sequence[Fraction]) -> list[Complex]:
        """The current that the sources would drive on the infinite cylinder."""

    def pattern(self) -> Pattern:
        """The far field."""


def smallness(length: Fraction | None, radius: Fraction) -> float:
    """ln(1 / (k size)). The far field is smaller than the edge waves by the square of k size."""
    return 0 if length is None else max(0, log_inverse(max(length, radius)) - math.log(math.tau))


def _smaller_part(y: Complex) -> Real:
    return min(abs(y.real), abs(y.imag))


class Model(ABC):
    """One antenna. It keeps what it has solved, so that its quantities share the work.

    `guard` is the cancellation to expect in the arithmetic, and `loss` that among the errors of the rules, as natural
    logarithms.
    """

    def __init__(self, antenna: Antenna, zeta: Fraction, guard: float, loss: float) -> None:
        self.antenna, self.zeta, self._guard, self._loss = antenna, zeta, guard, loss

    @abstractmethod
    def admittance(self, E: float) -> Complex:
        """Y under one rule, in the convention exp(-i w t)."""

    @abstractmethod
    def fields(self, E: float, probe: Fraction | None = None) -> Fields:
        """The solution. With a `probe`, it is fit to give currents up to that distance from a tip."""

    @property
    def lossless(self) -> bool:
        """Whether all the power that goes in is radiated."""
        return True

    def input_conductance(self, E: float) -> Real:
        """Twice the power that goes in, for an antenna that is not `lossless`."""
        return self.admittance(E).real

    def currents(self, heights: Sequence[Fraction], E: float) -> list[Complex]:
        """The current at each height."""
        if (h := self.antenna.arm) is None:
            return self.fields(E, Fraction(1)).incident(heights)
        found = {}
        if along := [z for z in heights if abs(z) < h]:
            fields = self.fields(E, h - max(map(abs, along)))
            found = {z: x + y for z, x, y in zip(along, fields.incident(along), fields.echo.along(along), strict=True)}
        for z in {h, -h}.intersection(heights):
            found[z] = self.fields(E, Fraction(0)).echo.on_rim(z) if self.antenna.end == "rod" else mp.mpc(0)
        return [found[z] for z in heights]

    def confirmed(
        self,
        compute: Callable[[float], Sequence[RealOrComplex]],
        digits: int,
        what: str,
        *,
        guard: float = 0.0,
        loss: float = 0.0,
        scale: Callable[[Complex], Real] = abs,
    ) -> tuple[list[RealOrComplex], Real]:
        """`precision.confirmed`. Without a further `guard` or `loss` every quantity starts from the same two rules."""
        loss = self._loss + max(0, loss - _AFFORDABLE)
        return confirmed(compute, digits, what, guard=self._guard + guard, loss=loss, scale=scale)

    def estimate(self, digits: int) -> Admittance:
        """The admittance in siemens, to `digits` in both G and B."""
        (y,), change = self.confirmed(
            lambda E: [self.admittance(E) / real(self.zeta)], digits, "admittance", scale=_smaller_part
        )
        with working(16 * digits + 1000):  # Enough to change no bit.
            y = mp.mpc(y)
            # Two rules can agree by chance; the error never claims to be below a hundredth of what was asked.
            error = showing(mp.mpf(float(max(mp.mpf(change), _smaller_part(y) / 10 ** (digits + 2)))), 2)
            return Admittance(showing(y.real, digits), showing(-y.imag, digits), error, error, digits)

    def confirmed_currents(self, heights: Sequence[Fraction], digits: int, floor: float = 0.0) -> list[Complex]:
        """The currents in siemens. The digits of one below `floor` count from `floor`, which saves work near a rim."""
        h, outermost = self.antenna.arm, max(map(abs, heights))
        vanishing = h and h > outermost and not floor and self.antenna.end == "tube"
        return self.confirmed(
            lambda E: [value / real(self.zeta) for value in self.currents(heights, E)],
            digits,
            "current",
            loss=log_inverse(1 - outermost / h) / 2 if h and vanishing else 0,
            scale=lambda value: max(abs(value), mp.mpf(floor)),
        )[0]
