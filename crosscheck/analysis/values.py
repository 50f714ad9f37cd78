"""The `Solver`, through which the commands, the pictures and the validation get their values.

It asks the fast path, and turns to `reference` for what that cannot confirm, or when more digits are wanted. The
checks, the survey and the golden tables do not come here. They name their package, since with a fallback one package
could agree with itself. The fast path is imported late, so that bad input is refused without the wait for SciPy.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from typing import TYPE_CHECKING, Any, TypeAlias, TypeVar

import reference
from reference.models import Models
from reference.problem import (
    FREE_SPACE_IMPEDANCE,
    AccuracyError,
    Admittance,
    Antenna,
    Ground,
    InputError,
    Metal,
    Method,
    Twin,
    exact,
)
from reference.problem.surroundings import echo_distance
from reference.problem.sweeps import Sweep

if TYPE_CHECKING:
    import fastpath

#: The digits that `reference` confirms where it stands in for the fast path, as at a resonance too sharp for doubles.
STAND_IN_DIGITS = 12

#: An admittance, or the packages' refusal to give one.
Answer: TypeAlias = Admittance | InputError | AccuracyError
_Item = TypeVar("_Item")
_Result = TypeVar("_Result")


def lossy(antenna: Antenna) -> bool:
    """Whether a load, the wire or the surroundings of an antenna in wavelengths keep power from the far field."""
    beside = antenna.surroundings
    if isinstance(beside, Ground) and beside.permittivity is not None:  # Even with no loss, waves go into it.
        return True
    if isinstance(beside, Twin) and beside.termination.resistance:
        return True
    wire = antenna.wire_impedance
    resistive = isinstance(wire, Metal) or bool(wire and wire.resistance)
    return resistive or any(load.ohms.resistance for load in antenna.loads)


def reach(antenna: Antenna) -> Fraction:
    """How far a wave goes before it turns back: the arm and the `echo_distance` together. An infinite arm counts as 0.

    The admittance has about one ripple, and the pattern one more lobe, for each half wavelength by which this grows.
    """
    return (antenna.arm or 0) + echo_distance(antenna.surroundings)


@dataclass(frozen=True)
class Solver:
    """Which package answers, and with what settings.

    Its methods take antennas in wavelengths, and give each `Admittance` in siemens. They raise InputError for an
    antenna that is not supported, and AccuracyError for a value that could not be confirmed.
    """

    #: The impedance of free space, in ohms.
    zeta: Fraction = FREE_SPACE_IMPEDANCE
    #: "exact", or "report" for the approximation of eq. [35].
    method: Method = "exact"
    #: The digits that `reference` is to confirm of every value; None to use the fast path.
    digits: int | None = None
    #: The digits that `reference` is to confirm of a value that the fast path cannot. With None, the fast path's
    #: AccuracyError is raised instead, which suits a caller that cannot wait.
    stand_in: int | None = STAND_IN_DIGITS
    #: Whether the digits of `reference` count from abs(Y), and not from each of G and B. That suits a search for B = 0,
    #: where as many digits of B itself would take twice the precision.
    by_modulus: bool = False

    def __str__(self) -> str:
        return "fast path" if self.digits is None else f"reference, {self.digits} digits"

    def _with_fallback(
        self,
        items: Sequence[_Item],
        by_fastpath: Callable[[Sequence[_Item]], list[_Result]],
        by_reference: Callable[[Sequence[_Item], int], list[_Result]],
    ) -> list[_Result]:
        """A result for each item, from `by_fastpath(items)` or from `by_reference(items, digits)`.

        The fast path takes the items together, and fails as a whole. The list is then halved again and again, so that
        only the items that it cannot confirm go to `reference`.
        """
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
        first = self._with_fallback(items[:half], by_fastpath, by_reference)
        second = self._with_fallback(items[half:], by_fastpath, by_reference)
        return first + second

    def _by_fastpath(self, antennas: Sequence[Antenna]) -> list[Admittance]:
        from fastpath.admittances import estimates

        zeta = float(self.zeta)
        found = estimates(antennas, self.zeta, self.method)  # In units of 1/zeta.
        rows = ([float(part) / zeta for part in estimate] for estimate in found)
        return [Admittance(g, b, error, g_error) for g, b, error, g_error in rows]

    def _by_reference(self, antennas: Sequence[Antenna], digits: int) -> list[Admittance]:
        models = map(Models(self.zeta, self.method), antennas)
        return [
            self._to_digits_of_modulus(model, digits) if self.by_modulus else model.estimate(digits) for model in models
        ]

    def _to_digits_of_modulus(self, model: Any, digits: int) -> Admittance:
        """The admittance of a model of `reference`, to `digits` of abs(Y). G and B are Fractions, and not rounded."""
        (y,), _ = model.confirmed(lambda E: [model.admittance(E)], digits, "admittance")
        g, b = exact("admittance", y.real) / self.zeta, -exact("admittance", y.imag) / self.zeta
        error = Fraction(math.hypot(g, b)) / 10**digits
        return Admittance(g, b, error, error)

    def admittances(self, antennas: Sequence[Antenna]) -> list[Admittance]:
        """The admittance of each antenna. Those on one cable share the work on it."""
        return self._with_fallback(antennas, self._by_fastpath, self._by_reference)

    def admittance(self, antenna: Antenna) -> Admittance:
        """The admittance of one antenna."""
        return self.admittances([antenna])[0]

    def answers(self, antennas: Sequence[Antenna]) -> list[Answer]:
        """Like `admittances`, but an antenna that is refused gets its exception, and the others still get values."""
        try:
            return list(self.admittances(antennas))
        except (InputError, AccuracyError) as error:
            return [error] if len(antennas) == 1 else [self.answers([antenna])[0] for antenna in antennas]

    def sweep(self, sweep: Sweep, points: Any) -> list[Admittance]:
        """The admittance at each of `points`, which are values of the sweep's variable.

        The sweep's antenna may be in metres. The fast path interpolates a long sweep.
        """

        def by_fastpath(some: Sequence[Any]) -> list[Admittance]:
            from fastpath.sweeps import swept

            y = swept(sweep, some, self.zeta, self.method)
            columns = y.conductance, y.susceptance, y.error, y.conductance_error
            return [Admittance(*row) for row in zip(*(column.tolist() for column in columns), strict=True)]

        def by_reference(some: Sequence[Any], digits: int) -> list[Admittance]:
            return self._by_reference([sweep.at(sweep.point(point)) for point in some], digits)

        return self._with_fallback(points, by_fastpath, by_reference)

    def fast_solution(self, antenna: Antenna) -> "fastpath.Solution":
        """The fast path's `Solution`, in the physics convention exp(-i w t), whatever `digits` is.

        It has no fallback: it is for pictures and scores, which need hundreds of points at once.
        """
        import fastpath

        return fastpath.solve(antenna, convention="physics", free_space_impedance=self.zeta)

    def from_solution(
        self,
        antenna: Antenna,
        of_fastpath: Callable[["fastpath.Solution"], _Result],
        of_reference: Callable[[reference.Solution], _Result],
    ) -> _Result:
        """Solve the antenna, and return what a function takes from the `Solution`, such as a current.

        Args:
            antenna: In wavelengths.
            of_fastpath: Called with the fast path's solution, unless `digits` is set.
            of_reference: Called with that of `reference`, if `digits` is set or the fast path raises AccuracyError.
                Both solutions are in the physics convention exp(-i w t).
        """
        return self.at_places(
            antenna, [None], lambda fast, _: [of_fastpath(fast)], lambda slow, _: [of_reference(slow)]
        )[0]

    def at_places(
        self,
        antenna: Antenna,
        places: Sequence[_Item],
        of_fastpath: Callable[["fastpath.Solution", Sequence[_Item]], list[_Result]],
        of_reference: Callable[[reference.Solution, Sequence[_Item]], list[_Result]],
    ) -> list[_Result]:
        """As `from_solution`, with a result for each of `places`. Each function is given some of them.

        Only the places that the fast path refuses go to `reference`.
        """

        @cache
        def slow_solution(digits: int) -> reference.Solution:
            return reference.solve(antenna, convention="physics", free_space_impedance=self.zeta, digits=digits)

        return self._with_fallback(
            places,
            lambda some: of_fastpath(self.fast_solution(antenna), some),
            lambda some, digits: of_reference(slow_solution(digits), some),
        )
