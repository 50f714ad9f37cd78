"""The table of the report's quantities. An entry lets `monopole table` make one, and `monopole validate` judge it.

An entry names its columns, and says which of the stages' numbers each row holds.
"""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import partial
from itertools import product
from typing import Any, NamedTuple, TypeAlias

from reference.problem import PI, InputError, choice, shown, whole, within
from reference.problem.pieces import MOST_PIECES
from reference.problem.radii import REGIONS
from reference.problem.steps import sample_positions, step_count

from ..runtime.digits import DOUBLE_DIGITS, plain
from ..runtime.wide import wide, widened
from .stages import INTEGRALS, TAILS, Element, StageCall
from .truth import TrueValue

#: The inputs of a row by their names, as `columns.cell_of` writes them.
Cells: TypeAlias = Mapping[str, str]

#: The columns of each kind of result. Those of an admittance are G and B, and its number is G - iB.
RESULT_COLUMNS = {
    "value": ("real", "imaginary"),
    "root": ("root",),
    "admittance": ("conductance", "susceptance"),
    "tem_admittance": ("tem_conductance", "tem_susceptance"),
    "correction": ("correction_conductance", "correction_susceptance"),
}
IN_SIEMENS = ("admittance", "tem_admittance", "correction")
SIEMENS = "lengths in wavelengths; conductance and susceptance in siemens; susceptance > 0 is capacitive"


class Result(NamedTuple):
    """One real or complex result of a row."""

    #: A key of `RESULT_COLUMNS`.
    name: str
    #: What it is made of. It counts as a value of the first one's stage.
    needs: tuple[Element, ...]
    #: Gives it from the impedance of free space and those numbers; None if it is the one number itself.
    formula: Callable[..., Any] | None = None

    @property
    def call(self) -> StageCall:
        return self.needs[0].call

    def value(self, value_of: Callable[[Element], TrueValue], zeta: Fraction) -> TrueValue:
        """The result, from the value of each element. Their errors are carried through the formula."""
        parts = [value_of(element) for element in self.needs]
        if self.formula is None:
            return parts[0]
        numbers = [part.number for part in parts]
        result, error = self.formula(zeta, *numbers), 0.0
        for place, part in enumerate(parts):
            moved = [*numbers[:place], part.number + part.error, *numbers[place + 1 :]]
            error += float(abs(self.formula(zeta, *moved) - result))
        return TrueValue(result, math.nextafter(error, math.inf) if error else 0.0)


@dataclass(frozen=True)
class ReportQuantity:
    """What one kind of table holds."""

    description: str
    inputs: tuple[str, ...]
    #: The names of its results.
    gives: tuple[str, ...]
    conventions: str
    #: Those results, for a row.
    results: Callable[[Cells], list[Result]]
    #: Rows that agree in these inputs share work.
    shared: tuple[str, ...]
    #: For an input that a request for a table may leave out: the values that it then takes, given the others.
    usual: Mapping[str, Callable[[Cells], Sequence[object]]] = field(default_factory=dict)
    #: The inputs that a row's function does not take, with what a table shows for them.
    unused: Callable[[Cells], Cells] = lambda cells: {}
    #: The inputs that a file of results need not have.
    optional: tuple[str, ...] = ()

    @property
    def outputs(self) -> tuple[str, ...]:
        return tuple(column for name in self.gives for column in RESULT_COLUMNS[name])

    def choices(self, cells: Cells) -> list[Sequence[object]]:
        """For each input in turn: the one value that a request gives it, or else each of its usual values."""
        known = {**cells, **self.unused(cells)}
        for name in self.inputs:
            if name not in known and name not in self.usual:
                raise InputError(f"{name} is missing")
        return [[known[name]] if name in known else self.usual[name](known) for name in self.inputs]

    def completed(self, cells: Cells) -> list[dict[str, str]]:
        """The rows that a request's inputs stand for: every combination of their `choices`."""
        return [dict(zip(self.inputs, map(str, values), strict=True)) for values in product(*self.choices(cells))]

    def checked_results(self, cells: Cells) -> list[Result]:
        """The results of a row. Raises `InputError`, with the reason, if the row has none."""
        results = self.results(cells)
        for result in results:
            for element in result.needs:
                element.call.geometry()
        return results


def number_in(row: Cells, name: str) -> Any:
    """The result `name` in a row of one of our tables, as a `wide` number in the convention exp(-i w t)."""
    number = wide.mpc(*(row[column] for column in RESULT_COLUMNS[name]))
    return number.conjugate() if name in IN_SIEMENS else number


def _numbers(cells: Cells, *names: str) -> tuple[Fraction, ...]:
    return tuple(Fraction(cells[name]) for name in names)


def _one(call: StageCall, place: int = 0, name: str = "value") -> list[Result]:
    return [Result(name, (Element(call, place),))]


def _of_numbers(stage: str, names: tuple[str, ...], cells: Cells) -> list[Result]:
    """For a stage whose arguments are the row's inputs."""
    return _one(StageCall(stage, _numbers(cells, *names)))


def _modal_root(cells: Cells) -> list[Result]:
    mode = int(cells["mode"])
    return _one(StageCall("modal_roots", (Fraction(cells["ratio"]), mode)), mode - 1, "root")


def _integral(cells: Cells) -> list[Result]:
    function = choice("function", cells["function"], INTEGRALS)
    radii = ("ka", "kb", "kr1") if function == "edge_term" else ("ka", "kb", "kr1", "kr2")
    return _one(StageCall(function, (cells["region"], *_numbers(cells, *radii))))


def _tail(cells: Cells) -> list[Result]:
    function = choice("function", cells["function"], TAILS)
    radii = ("ka", "kb") if function == "tem_tail" else ("ka", "kb", "kr1", "kr2")
    call = StageCall(function, _numbers(cells, *radii, "cut"))
    return _one(call.with_keyword("form", "asymptotic") if cells.get("form") == "asymptotic" else call)


def _unused_radii(cells: Cells) -> Cells:
    walls = {"edge_term": {"kr2": "kb"}, "tem_tail": {"kr1": "ka", "kr2": "kb"}}.get(cells.get("function", ""), {})
    return {radius: cells[wall] for radius, wall in walls.items() if wall in cells}


def _in_steps(stage: str, cells: Cells) -> StageCall:
    return StageCall(stage, (*_numbers(cells, "radius", "ratio"), step_count(cells["steps"])))


def _matrix_entry(cells: Cells) -> list[Result]:
    width = step_count(cells["steps"]) + 1
    row, column = (whole(name, cells[name], 1, width) for name in ("row", "column"))
    return _one(_in_steps("collocation_matrix", cells), (row - 1) * width + column - 1)


def _every_index(cells: Cells) -> range:
    return range(1, step_count(cells["steps"]) + 2)


def _infinite(stage: str, cells: Cells) -> Element:
    return Element(StageCall(stage, (*_numbers(cells, "radius", "ratio"), math.inf)))


def _volts(ratio: Fraction, zeta: Fraction, shape: Any, admittance: Any) -> Any:
    """f(r) for an incident current of 1 A, from f(r)/f(b) and from Y_a_inf, by eq. [4]."""
    return shape * 2 / (admittance + 2 * wide.pi / (widened(zeta) * wide.log1p(widened(ratio - 1))))


def _gap_voltage(cells: Cells) -> list[Result]:
    radius, ratio = _numbers(cells, "radius", "ratio")
    position = within("twelfths", cells["twelfths"], 0, 12) / 12
    if cells["steps"] == "inf":
        shape = Element(StageCall("gap_potential", (radius, ratio, position)))
        return [Result("value", (shape, _infinite("admittance", cells)), partial(_volts, ratio))]
    in_steps = position * step_count(cells["steps"])
    if in_steps.denominator == 1 and position < 1:
        raise InputError(f"twelfths = {shown(12 * position)} is on the edge of a step, where f has no one value")
    return _one(_in_steps("collocation", cells), 1 + math.floor(in_steps))


def _points_of_matching(cells: Cells) -> list[str]:
    """The converged f is given where Table I gives it."""
    steps = 6 if cells["steps"] == "inf" else step_count(cells["steps"])
    return [plain(12 * position, DOUBLE_DIGITS) for position in sample_positions(steps)]


def _difference(_: Fraction, apparent: Any, tem: Any) -> Any:
    return apparent - tem


def _feed_correction(cells: Cells) -> list[Result]:
    apparent, tem = _infinite("admittance", cells), _infinite("tem_admittance", cells)
    return [
        Result("admittance", (apparent,)),
        Result("tem_admittance", (tem,)),
        Result("correction", (apparent, tem), _difference),
    ]


def _pieces(cells: Cells) -> int:
    return whole("pieces", cells["pieces"], 1, MOST_PIECES)


def _node_current(cells: Cells) -> list[Result]:
    call = StageCall("piecewise_linear", (*_numbers(cells, "radius", "ratio", "length"), _pieces(cells)))
    return _one(call, whole("node", cells["node"], 0, _pieces(cells)))


def _modal_current(cells: Cells) -> list[Result]:
    radius, height = (radians / (2 * PI) for radians in _numbers(cells, "ka", "kz"))
    return _one(StageCall("modal_current", (radius, Fraction(cells["ratio"]), int(cells["mode"]), height)))


_FEED, _TIME = ("radius", "ratio"), "time factor exp(-i w t)"

#: By the name that a table's header gives as its `quantity`, in the report's order.
REPORT_QUANTITIES = {
    "modal_root": ReportQuantity(
        "The roots of eq. [A-2]",
        ("ratio", "mode"),
        ("root",),
        "root is k_n a with n = mode",
        _modal_root,
        shared=("ratio",),
    ),
    "integral": ReportQuantity(
        "K and M of eqs. [10]-[13]; beta and mu of [18]-[21]",
        ("function", "region", "ka", "kb", "kr1", "kr2"),
        ("value",),
        f"radii in radians; edge_term is M(kr1) and has kr2 = kb; {_TIME}",
        _integral,
        shared=("ka", "kb", "kr1", "kr2"),
        usual={"region": lambda cells: REGIONS},
        unused=_unused_radii,
        optional=("kr2",),
    ),
    "tail": ReportQuantity(
        "The tails C1, C2 and C3 of Appendix B",
        ("function", "ka", "kb", "kr1", "kr2", "cut", "form"),
        ("value",),
        f"radii in radians; cut is lambda_3; tem_tail has kr1 = ka and kr2 = kb; {_TIME}",
        _tail,
        shared=("ka", "kb", "kr1", "kr2"),
        usual={"form": lambda cells: ["exact"]},
        unused=_unused_radii,
        optional=("kr1", "kr2", "form"),
    ),
    "collocation_matrix": ReportQuantity(
        "The matrix of eqs. [17] and [22]",
        (*_FEED, "steps", "row", "column"),
        ("value",),
        f"radius in wavelengths; both regions summed; rows and columns count from 1; the last column is M; {_TIME}",
        _matrix_entry,
        shared=(*_FEED, "steps"),
        usual={"row": _every_index, "column": _every_index},
    ),
    "collocation": ReportQuantity(
        "Y_a_inf by the steps of eq. [16]",
        (*_FEED, "steps"),
        ("admittance",),
        SIEMENS,
        lambda cells: _one(_in_steps("collocation", cells), name="admittance"),
        shared=(*_FEED, "steps"),
    ),
    "gap_voltage": ReportQuantity(
        "f(r) by the steps of eq. [16], or converged",
        (*_FEED, "steps", "twelfths"),
        ("value",),
        f"radius in wavelengths; (r - a)/(b - a) = twelfths/12; volts for an incident 1 A; {_TIME}",
        _gap_voltage,
        shared=(*_FEED, "steps"),
        usual={"twelfths": _points_of_matching},
    ),
    "gap_potential": ReportQuantity(
        "f(r)/f(b) of eq. [5]",
        (*_FEED, "position"),
        ("value",),
        f"radius in wavelengths; position is (r - a)/(b - a); {_TIME}",
        partial(_of_numbers, "gap_potential", (*_FEED, "position")),
        shared=_FEED,
    ),
    "ring_kernel": ReportQuantity(
        "K_a of eq. [32]",
        ("radius", "distance"),
        ("value",),
        f"lengths in wavelengths; K_a per wavelength; {_TIME}",
        partial(_of_numbers, "ring_kernel", ("radius", "distance")),
        shared=("radius",),
    ),
    "feed_function": ReportQuantity(
        "f(z) of eq. [32]",
        (*_FEED, "height"),
        ("value",),
        f"lengths in wavelengths; f(z) is a pure number; {_TIME}",
        partial(_of_numbers, "feed_function", (*_FEED, "height")),
        shared=_FEED,
    ),
    "piecewise_linear": ReportQuantity(
        "The piecewise-linear current of eq. [32]",
        (*_FEED, "length", "pieces", "node"),
        ("value",),
        f"lengths in wavelengths; z/h = 3 t^2 - 2 t^3 with t = node/pieces; amperes for 1 V; {_TIME}",
        _node_current,
        shared=(*_FEED, "length", "pieces"),
        usual={"node": lambda cells: range(_pieces(cells))},
    ),
    "feed_correction": ReportQuantity(
        "Y_a_inf, Y_TEM_inf and their difference",
        _FEED,
        IN_SIEMENS,
        SIEMENS,
        _feed_correction,
        shared=_FEED,
    ),
    "modal_current": ReportQuantity(
        "The modal currents of eq. [A-7]",
        ("ka", "ratio", "mode", "kz"),
        ("value",),
        f"ka and kz in radians; k I_tn(z)/I_on is a pure number; {_TIME}",
        _modal_current,
        shared=("ka", "ratio", "mode"),
    ),
}
