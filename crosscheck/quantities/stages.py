"""The stages of the 1968 report: the functions of `reference` and `fastpath` that lead, in turn, to its admittance.

`STAGES` gives each one's equations, the check of its arguments, and the stages that it is built from, which lets the
validator name the first wrong stage of a user's program. A `StageCall` is one call of a stage, and an `Element` one
number of its answer. Both are hashable values that compute nothing; `truth` evaluates them.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from typing import Any, NamedTuple, TypeAlias

from reference.problem import Antenna, Coax, Frill, Gap, Geometry, InputError, within
from reference.problem.antennas import frill_fed
from reference.problem.arguments import gap_position, height_on, mode_number
from reference.problem.geometry import RADIUS, RATIO
from reference.problem.pieces import mesh, ring_arguments
from reference.problem.radii import Radii
from reference.problem.steps import step_count

#: An exact number, a count, a word, or `math.inf`.
Argument: TypeAlias = Fraction | int | str | float


class StageCall(NamedTuple):
    """One call of a stage's function, as a value that can be stored and compared."""

    #: A key of `STAGES`.
    stage: str
    #: By position, as the packages take them.
    arguments: tuple[Argument, ...]
    #: Names and values, of those keywords alone that differ from the packages' defaults.
    keywords: tuple[tuple[str, Argument], ...] = ()

    def with_keyword(self, name: str, value: Argument) -> "StageCall":
        """A copy of the call with one more keyword argument."""
        return self._replace(keywords=(*self.keywords, (name, value)))

    def geometry(self) -> Geometry:
        """The antenna that the call is about. Raises `InputError` if the packages would refuse the call."""
        return STAGES[self.stage].check(*self.arguments, **dict(self.keywords))


class Element(NamedTuple):
    """One of the numbers that a call returns.

    A matrix is counted by rows. `collocation` returns Y and then f at each point. `piecewise_linear` returns the
    current at each node, of which the first is Y.
    """

    call: StageCall
    #: Its index among those numbers, from 0.
    place: int = 0


@dataclass(frozen=True)
class Stage:
    """One function of the 1968 report, under the name that it has in both packages."""

    name: str
    #: The numbers of its equations in the report, without brackets.
    equations: tuple[str, ...]
    #: Takes the function's arguments, refuses those that are out of range, and returns their antenna.
    check: Callable[..., Geometry]
    #: The stages that the report builds it from. A mistake in one of those shows here too.
    uses: tuple[str, ...] = ()
    #: Whether its values depend on the impedance of free space.
    in_ohms: bool = False


def _with_any_cable(radius: Fraction) -> Geometry:
    """A geometry for a stage that involves only the tube. Its b/a of 2 is a placeholder."""
    return Geometry(radius, Fraction(2), None, Fraction(1), "tube")


def _check_roots(ratio: Fraction, count: int) -> Geometry:
    """The roots depend on b/a alone, so the geometry takes the least radius, at which every ratio is in range."""
    mode_number("mode", count)
    return Geometry.of(RADIUS[0], within("ratio", ratio, *RATIO))


def _check_kernel(_region: str, *radii: Fraction) -> Geometry:
    return Radii.of_kernel(*radii).geometry


def _check_edge_term(_region: str, *radii: Fraction) -> Geometry:
    return Radii.of_edge(*radii).geometry


def _check_moment(kind: str, _region: str, *radii: Fraction) -> Geometry:
    return Radii.of_moment(kind, *radii).geometry


def _check_tail(kind: str, *arguments: Any, form: str = "exact") -> Geometry:
    """`kind` is "beta" or "mu" for a moment's tail, and "gap" for that of Y_TEM_inf. The last argument is the cut."""
    *walls_and_points, cut = arguments
    radii = Radii.of_gap(*walls_and_points) if kind == "gap" else Radii.of_moment(kind, *walls_and_points)
    radii.cut(cut, form)
    return radii.geometry


def _check_steps(radius: Fraction, ratio: Fraction, steps: int) -> Geometry:
    step_count(steps)
    return Geometry.of(radius, ratio)


def _check_position(radius: Fraction, ratio: Fraction, position: Fraction) -> Geometry:
    gap_position(position)
    return Geometry.of(radius, ratio)


def _check_ring(radius: Fraction, distance: Fraction) -> Geometry:
    return _with_any_cable(ring_arguments(radius, distance)[0])


def _check_height(radius: Fraction, ratio: Fraction, height: Fraction) -> Geometry:
    antenna = frill_fed(radius, ratio, math.inf, "tube")
    height_on(antenna, height)
    return antenna.geometry


def _check_pieces(radius: Fraction, ratio: Fraction, length: Fraction, pieces: int) -> Geometry:
    mesh(pieces)
    geometry = Geometry.of(radius, ratio, length)
    geometry.finite_length()
    return geometry


def _check_mode(radius: Fraction, ratio: Fraction, mode: int, height: Fraction) -> Geometry:
    mode_number("mode", mode)
    return _check_height(radius, ratio, height)


def _check_admittance(*sizes: Any, method: str = "exact", **others: Any) -> Geometry:
    return Geometry.of(*sizes, **others)


#: The stages that the collocation of eq. [16] is built from, and then those that the solution of eq. [32] is.
_MOMENTS = ("modal_roots", "edge_term", "beta", "mu", "beta_tail", "mu_tail")
_RING = ("ring_kernel", "feed_function")
_IN_ORDER = (
    Stage("modal_roots", ("A-2",), _check_roots),
    Stage("kernel", ("10", "11"), _check_kernel, uses=("modal_roots",)),
    Stage("edge_term", ("12", "13"), _check_edge_term, uses=("modal_roots", "beta_tail")),
    Stage("beta", ("18", "19"), partial(_check_moment, "beta"), uses=("modal_roots", "beta_tail")),
    Stage("mu", ("20", "21"), partial(_check_moment, "mu"), uses=("modal_roots", "mu_tail")),
    Stage("beta_tail", ("B-2",), partial(_check_tail, "beta")),
    Stage("mu_tail", ("B-3",), partial(_check_tail, "mu")),
    Stage("tem_tail", ("B-4",), partial(_check_tail, "gap")),
    Stage("collocation_matrix", ("17", "22"), _check_steps, uses=("kernel", *_MOMENTS)),
    Stage("collocation", ("16", "4"), _check_steps, uses=(*_MOMENTS, "collocation_matrix"), in_ohms=True),
    Stage("gap_potential", ("5", "16"), _check_position, uses=(*_MOMENTS, "collocation_matrix")),
    Stage("ring_kernel", ("32",), _check_ring),
    Stage("feed_function", ("32",), _check_height, uses=("ring_kernel",)),
    Stage("piecewise_linear", ("32",), _check_pieces, uses=_RING, in_ohms=True),
    Stage(
        "tem_admittance", ("32", "33"), _check_admittance, uses=("tem_tail", *_RING, "piecewise_linear"), in_ohms=True
    ),
    Stage("modal_current", ("A-7",), _check_mode, uses=("modal_roots",)),
    Stage(
        "admittance",
        ("4", "35"),
        _check_admittance,
        uses=(*_MOMENTS, "collocation_matrix", "collocation", "tem_admittance"),
        in_ohms=True,
    ),
)
#: By name, in the report's order.
STAGES = {stage.name: stage for stage in _IN_ORDER}
#: The stages of Appendix B.
TAILS = ("beta_tail", "mu_tail", "tem_tail")
#: The stages that take a region as their first argument.
INTEGRALS = ("kernel", "edge_term", "beta", "mu")


def is_admittance(element: Element) -> bool:
    """Whether the number is an admittance in siemens, as the first is of every stage that depends on zeta."""
    return STAGES[element.call.stage].in_ohms and element.place == 0


def admittance_element(antenna: Antenna, method: str = "exact") -> Element:
    """The stage's call that gives this antenna's admittance, by one of the methods "exact", "report" and "tem".

    Raises:
        InputError: The antenna is not the report's monopole.
    """
    feed = antenna.feed
    if isinstance(feed, Gap) or not antenna.grounded:
        raise InputError("the report's stages have only monopoles on a cable or a frill")
    stage = "tem_admittance" if method == "tem" or isinstance(feed, Frill) else "admittance"
    call = StageCall(stage, (antenna.radius, feed.ratio, antenna.length))
    if isinstance(feed, Coax) and feed.permittivity != 1 and stage == "admittance":
        call = call.with_keyword("permittivity", feed.permittivity)
    if antenna.arm is not None and antenna.end != "tube":
        call = call.with_keyword("end", antenna.end)
    if antenna.arm is not None and method == "report":
        call = call.with_keyword("method", method)
    return Element(call)
