"""The one way to get a value: from the fast path, from the reference for what that cannot confirm, or for more digits.

The checks, the survey and the golden tables do not come here. They name their package, since with a fallback one
package could agree with itself. The fast path is imported late, because SciPy takes longer to load than a refusal may.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import TYPE_CHECKING, Any, TypeAlias, TypeVar

import reference
from reference.models import Models
from reference.problem import (
    FREE_SPACE_IMPEDANCE,
    AccuracyError,
    Admittance,
    Antenna,
    InputError,
    Metal,
    Method,
    exact,
)
from reference.problem.sweeps import Sweep

if TYPE_CHECKING:
    import fastpath

#: What the reference confirms where it stands in for the fast path: at a resonance too sharp for doubles.
STAND_IN_DIGITS = 12

#: An admittance, or the packages' refusal to give one.
Answer: TypeAlias = Admittance | InputError | AccuracyError
_Item = TypeVar("_Item")
_Result = TypeVar("_Result")


def lossy(antenna: Antenna) -> bool:
    """Whether a load or the wire of an antenna in wavelengths turns power into heat."""
    wire = antenna.wire_impedance
    resistive = isinstance(wire, Metal) or bool(wire and wire.resistance)
    return resistive or any(load.ohms.resistance for load in antenna.loads)


@dataclass(frozen=True)
class Solver:
    """Which package answers, and with what settings. Its methods take antennas in wavelengths."""

    zeta: Fraction = FREE_SPACE_IMPEDANCE
    method: Method = "exact"
    #: What the reference is to confirm of every value; None for the fast path.
    digits: int | None = None
    #: The same of a value that the fast path cannot confirm; None to raise its AccuracyError, where time is short.
    stand_in: int | None = STAND_IN_DIGITS
    #: Whether the reference's digits count from abs(Y). As many of a B that is all but zero take twice the precision.
    by_modulus: bool = False

    def __str__(self) -> str:
        return "fast path" if self.digits is None else f"reference, {self.digits} digits"

    def _each(
        self,
        items: Sequence[_Item],
        by_fastpath: Callable[[Sequence[_Item]], list[_Result]],
        by_reference: Callable[[Sequence[_Item], int], list[_Result]],
    ) -> list[_Result]:
        """A result for each item. The fast path takes them together, and halving finds those that it refuses."""
        if self.digits is not None:
            return by_reference(items, self.digits)
        try:
            return by_fastpath(items)
        except AccuracyError:
            if self.stand_in is None:
                raise
        half = len(items) // 2
        if not half:
            return by_reference(items, self.stand_in)
        return self._each(items[:half], by_fastpath, by_reference) + self._each(items[half:], by_fastpath, by_reference)

    def _by_fastpath(self, antennas: Sequence[Antenna]) -> list[Admittance]:
        from fastpath.admittances import estimates

        zeta, found = float(self.zeta), estimates(antennas, self.zeta, self.method)
        rows = ([float(part) / zeta for part in estimate] for estimate in found)
        return [Admittance(g, b, error, g_error) for g, b, error, g_error in rows]

    def _by_reference(self, antennas: Sequence[Antenna], digits: int) -> list[Admittance]:
        models = map(Models(self.zeta, self.method), antennas)
        return [self._modulus(model, digits) if self.by_modulus else model.estimate(digits) for model in models]

    def _modulus(self, model: Any, digits: int) -> Admittance:
        """In Fractions, exactly as it was computed."""
        (y,), _ = model.confirmed(lambda E: [model.admittance(E)], digits, "admittance")
        g, b = exact("admittance", y.real) / self.zeta, -exact("admittance", y.imag) / self.zeta
        error = Fraction(math.hypot(g, b)) / 10**digits
        return Admittance(g, b, error, error)

    def admittances(self, antennas: Sequence[Antenna]) -> list[Admittance]:
        """The admittance of each antenna. Those on one cable share the work on it."""
        return self._each(antennas, self._by_fastpath, self._by_reference)

    def admittance(self, antenna: Antenna) -> Admittance:
        """The admittance of one antenna."""
        return self.admittances([antenna])[0]

    def answers(self, antennas: Sequence[Antenna]) -> list[Answer]:
        """`admittances`, where an antenna that is refused gets the refusal, and does not take the others with it."""
        try:
            return list(self.admittances(antennas))
        except (InputError, AccuracyError) as error:
            return [error] if len(antennas) == 1 else [self.answers([antenna])[0] for antenna in antennas]

    def sweep(self, sweep: Sweep, points: Any) -> list[Admittance]:
        """The admittance at each of these values of the sweep's variable. The fast path interpolates a long sweep."""

        def by_fastpath(some: Sequence[Any]) -> list[Admittance]:
            from fastpath.sweeps import swept

            y = swept(sweep, some, self.zeta, self.method)
            columns = y.conductance, y.susceptance, y.error, y.conductance_error
            return [Admittance(*row) for row in zip(*(column.tolist() for column in columns), strict=True)]

        def by_reference(some: Sequence[Any], digits: int) -> list[Admittance]:
            return self._by_reference([sweep.at(sweep.point(point)) for point in some], digits)

        return self._each(points, by_fastpath, by_reference)

    def fast_solution(self, antenna: Antenna) -> "fastpath.Solution":
        """For pictures and scores, which need hundreds of points at once and so have no fallback. It is in physics."""
        import fastpath

        return fastpath.solve(antenna, free_space_impedance=self.zeta)

    def from_solution(
        self,
        antenna: Antenna,
        of_fastpath: Callable[["fastpath.Solution"], _Result],
        of_reference: Callable[[reference.Solution], _Result],
    ) -> _Result:
        """What one of the two functions finds in its package's `Solution`, which is in the convention of physics."""

        def by_reference(_: object, digits: int) -> list[_Result]:
            return [of_reference(reference.solve(antenna, free_space_impedance=self.zeta, digits=digits))]

        return self._each([antenna], lambda _: [of_fastpath(self.fast_solution(antenna))], by_reference)[0]
