"""`Model`, the base class through which the rest of the package asks for an antenna's admittance and current.

A subclass for each feed, in `cable` and `gap`, solves the antenna under one rule E. Its admittances and currents are in
units of 1/zeta, in the convention exp(-i w t). This class runs it under finer rules until the digits are confirmed, and
converts the results to siemens.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import partial
from typing import Protocol

from ..numerics.arithmetic import Complex, Real, mp
from ..numerics.precision import RealOrComplex, confirmed, log_inverse, real, working
from ..problem import Admittance, Antenna
from ..problem.printing import showing
from .far_field import FarField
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
        """The current that the sources would drive on the infinite cylinder, at each height in wavelengths."""

    def pattern(self) -> Pattern:
        """The far field."""


def smallness(length: Fraction | None, radius: Fraction) -> float:
    """ln(1 / (k size)), where the size is the larger of `length` and `radius`, both in wavelengths.

    It is 0 if k size is above 1, or if `length` is None, for infinite. The far field of a small antenna is smaller than
    its edge waves by the square of k size, so a model's `loss` is a multiple of this.
    """
    return 0 if length is None else max(0, log_inverse(max(length, radius)) - math.log(math.tau))


def _smaller_part(y: Complex) -> Real:
    """The smaller of abs(G) and abs(B). With this as its scale, a Y is confirmed in both parts."""
    return min(abs(y.real), abs(y.imag))


class Model(ABC):
    """One antenna. It keeps what it has solved, so that its quantities share the work.

    Args:
        antenna: In wavelengths.
        zeta: The impedance of free space, in ohms.
        guard: The cancellation to expect in the arithmetic, as a natural logarithm.
        loss: The cancellation to expect among the errors of the rules, as a natural logarithm.
    """

    def __init__(self, antenna: Antenna, zeta: Fraction, guard: float, loss: float) -> None:
        self.antenna, self.zeta, self._guard, self._loss = antenna, zeta, guard, loss

    @abstractmethod
    def admittance(self, E: float) -> Complex:
        """Y under the rule E, in units of 1/zeta and in the convention exp(-i w t)."""

    @abstractmethod
    def fields(self, E: float, probe: Fraction | None = None) -> Fields:
        """The solution under the rule E.

        `probe` is for a caller that wants currents. It is the least distance from a tip, in wavelengths, at which they
        must be right: 0 for the rim itself, and anything above 0 on an infinite antenna. None serves the admittance and
        the far field.
        """

    def far_field(self, E: float) -> FarField:
        """The far field in real directions, under the rule E."""
        return FarField(self.fields(E).pattern())

    @property
    def lossless(self) -> bool:
        """Whether all the power that goes in is radiated."""
        return True

    def input_conductance(self, E: float) -> Real:
        """Twice the power that goes in for one volt, in units of 1/zeta, for an antenna that is not `lossless`."""
        return self.admittance(E).real

    def currents(self, heights: Sequence[Fraction], E: float) -> list[Complex]:
        """The current under the rule E, in units of 1/zeta, at each height in wavelengths."""
        return self.currents_of(partial(self.fields, E), heights)

    def currents_of(self, solved: Callable[[Fraction], Fields], heights: Sequence[Fraction]) -> list[Complex]:
        """The current at each height, whatever drives it. `solved` takes the `probe` of `fields`."""
        h = self.antenna.arm
        if h is None:
            return solved(Fraction(1)).incident(heights)
        found = {}
        along = [z for z in heights if abs(z) < h]
        if along:
            fields = solved(h - max(map(abs, along)))
            incident = fields.incident(along)
            echo = fields.echo.along(along)
            found = {z: x + y for z, x, y in zip(along, incident, echo, strict=True)}
        for z in {h, -h}.intersection(heights):
            found[z] = solved(Fraction(0)).echo.on_rim(z) if self.antenna.end == "rod" else mp.mpc(0)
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
        """`precision.confirmed`, with this antenna's guard and loss added to those that are given.

        Without a further `guard` or `loss` every quantity starts from the same two rules, and so shares their fields.
        """
        loss = self._loss + max(0, loss - _AFFORDABLE)
        return confirmed(compute, digits, what, guard=self._guard + guard, loss=loss, scale=scale)

    def estimate(self, digits: int) -> Admittance:
        """The admittance in siemens, confirmed to `digits` in both G and B. It raises an AccuracyError otherwise."""
        return self.confirmed_admittance(self.admittance, digits, "admittance")

    def confirmed_admittance(self, compute: Callable[[float], Complex], digits: int, what: str) -> Admittance:
        """`estimate`, for any admittance that `compute` gives as `admittance` does. `what` names it in an error."""
        (y,), change = self.confirmed(lambda E: [compute(E) / real(self.zeta)], digits, what, scale=_smaller_part)
        with working(16 * digits + 1000):  # Enough to change no bit.
            y = mp.mpc(y)
            # Two rules can agree by chance; the error never claims to be below a hundredth of what was asked.
            error = showing(mp.mpf(float(max(mp.mpf(change), _smaller_part(y) / 10 ** (digits + 2)))), 2)
            return Admittance(showing(y.real, digits), showing(-y.imag, digits), error, error, digits)

    def loss_near_rim(self, height: Fraction) -> float:
        """The `loss` in a current at this height. A tube's vanishes as the square root of the distance from its rim."""
        h = self.antenna.arm
        return log_inverse(1 - abs(height) / h) / 2 if h and h > abs(height) and self.antenna.end == "tube" else 0.0

    def confirmed_currents(self, heights: Sequence[Fraction], digits: int, floor: float = 0.0) -> list[Complex]:
        """The currents for one volt, in siemens and in the convention exp(-i w t), at each height in wavelengths.

        The digits of a current below `floor` siemens count from `floor`, which saves work near a rim. It raises an
        AccuracyError if `digits` cannot be confirmed.
        """
        currents, _ = self.confirmed(
            lambda E: [value / real(self.zeta) for value in self.currents(heights, E)],
            digits,
            "current",
            loss=0.0 if floor else self.loss_near_rim(max(map(abs, heights))),
            scale=lambda value: max(abs(value), mp.mpf(floor)),
        )
        return currents
