"""The table of the 1968 report's quantities, `REPORT_QUANTITIES`.

An entry names the columns of one kind of table, and says which of the numbers that the stages return each row holds.
That is all that `monopole table --quantity` needs to make such a table, and `monopole validate` to judge one. Nothing
is solved here: a row becomes a list of `Result`, and the caller supplies the values of the numbers that those need.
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
#: The kinds of result that are admittances.
IN_SIEMENS = ("admittance", "tem_admittance", "correction")
#: The `conventions` line of a table of admittances.
SIEMENS = "lengths in wavelengths; conductance and susceptance in siemens; susceptance > 0 is capacitive"


class Result(NamedTuple):
    """One real or complex result of a row: the stages' numbers that it needs, and how it follows from them."""

    #: A key of `RESULT_COLUMNS`.
    name: str
    #: The numbers that it is made of.
    needs: tuple[Element, ...]
    #: Takes the impedance of free space in ohms and those numbers, and gives the result. None if the result is the one
    #: number itself.
    formula: Callable[..., Any] | None = None

    @property
    def call(self) -> StageCall:
        """The call of the first number that it needs, which decides the stage that the result counts under."""
        return self.needs[0].call

    def value(self, value_of: Callable[[Element], TrueValue], zeta: Fraction) -> TrueValue:
        """The result and its error, given `value_of` each element and the impedance of free space `zeta` in ohms.

        The errors are carried through the formula by moving each number by its own error in turn, and adding up the
        changes.
        """
        parts = [value_of(element) for element in self.needs]
        if self.formula is None:
            return parts[0]
        numbers = [part.number for part in parts]
        result = self.formula(zeta, *numbers)
        error = 0.0
        for place, part in enumerate(parts):
            moved = [*numbers[:place], part.number + part.error, *numbers[place + 1 :]]
            error += float(abs(self.formula(zeta, *moved) - result))
        return TrueValue(result, math.nextafter(error, math.inf) if error else 0.0)


@dataclass(frozen=True)
class ReportQuantity:
    """One kind of table: its columns, and how a row's inputs lead to its results."""

    description: str
    #: The columns of its inputs, in order, as keys of `columns.INPUTS`.
    inputs: tuple[str, ...]
    #: The names of its results, as keys of `RESULT_COLUMNS`.
    gives: tuple[str, ...]
    #: Units and signs, in words, for the table's header.
    conventions: str
    #: Takes a row's inputs, and gives a `Result` for each name in `gives`.
    results: Callable[[Cells], list[Result]]
    #: Rows that agree in these inputs share work, and so are best computed by one worker.
    shared: tuple[str, ...]
    #: For an input that a request for a table may leave out: the values that it then takes, given the others.
    usual: Mapping[str, Callable[[Cells], Sequence[object]]] = field(default_factory=dict)
    #: The inputs that a row's function does not take, with what a table shows for them.
    unused: Callable[[Cells], Cells] = lambda cells: {}
    #: The inputs that a file of results need not have.
    optional: tuple[str, ...] = ()

    @property
    def outputs(self) -> tuple[str, ...]:
        """The names of the columns that hold the results, in order."""
        return tuple(column for name in self.gives for column in RESULT_COLUMNS[name])

    def choices(self, cells: Cells) -> list[Sequence[object]]:
        """The values to take for each input in turn: the one in the request `cells`, or else all its usual ones.

        Raises `InputError` if the request lacks an input that has no usual values.
        """
        known = {**cells, **self.unused(cells)}
        for name in self.inputs:
            if name not in known and name not in self.usual:
                raise InputError(f"{name} is missing")
        return [[known[name]] if name in known else self.usual[name](known) for name in self.inputs]

    def completed(self, cells: Cells) -> list[dict[str, str]]:
        """The rows that a request's inputs stand for: every combination of their `choices`."""
        return [dict(zip(self.inputs, map(str, values), strict=True)) for values in product(*self.choices(cells))]

    def checked_results(self, cells: Cells) -> list[Result]:
        """The results of a row, once their calls are known to be in range. Otherwise it raises `InputError`."""
        results = self.results(cells)
        for result in results:
            for element in result.needs:
                element.call.geometry()
        return results


def number_in(row: Cells, name: str) -> Any:
    """The result `name` in a row of a golden table, as a `wide` number in the convention exp(-i w t).

    The columns of an admittance hold G and B in siemens, so its number is G - iB.
    """
    number = wide.mpc(*(row[column] for column in RESULT_COLUMNS[name]))
    return number.conjugate() if name in IN_SIEMENS else number


def _numbers(cells: Cells, *names: str) -> tuple[Fraction, ...]:
    return tuple(Fraction(cells[name]) for name in names)


def _single_result(call: StageCall, place: int = 0, name: str = "value") -> list[Result]:
    """The results of a row that holds just one number: that at `place` among those that `call` returns."""
    return [Result(name, (Element(call, place),))]


def _of_numbers(stage: str, names: tuple[str, ...], cells: Cells) -> list[Result]:
    """The result of a stage whose arguments are simply the row's inputs `names`."""
    return _single_result(StageCall(stage, _numbers(cells, *names)))


def _modal_root(cells: Cells) -> list[Result]:
    mode = int(cells["mode"])
    return _single_result(StageCall("modal_roots", (Fraction(cells["ratio"]), mode)), mode - 1, "root")


def _integral(cells: Cells) -> list[Result]:
    function = choice("function", cells["function"], INTEGRALS)
    radii = ("ka", "kb", "kr1") if function == "edge_term" else ("ka", "kb", "kr1", "kr2")
    return _single_result(StageCall(function, (cells["region"], *_numbers(cells, *radii))))


def _tail(cells: Cells) -> list[Result]:
    function = choice("function", cells["function"], TAILS)
    radii = ("ka", "kb") if function == "tem_tail" else ("ka", "kb", "kr1", "kr2")
    call = StageCall(function, _numbers(cells, *radii, "cut"))
    return _single_result(call.with_keyword("form", "asymptotic") if cells.get("form") == "asymptotic" else call)


def _unused_radii(cells: Cells) -> Cells:
    """The radii that a row's function does not take, each filled in with the cable's radius ka or kb."""
    walls_by_function = {"edge_term": {"kr2": "kb"}, "tem_tail": {"kr1": "ka", "kr2": "kb"}}
    walls = walls_by_function.get(cells.get("function", ""), {})
    return {radius: cells[wall] for radius, wall in walls.items() if wall in cells}


def _stepped_call(stage: str, cells: Cells) -> StageCall:
    """The call of a stage that takes a, b/a and the number of steps N."""
    return StageCall(stage, (*_numbers(cells, "radius", "ratio"), step_count(cells["steps"])))


def _matrix_entry(cells: Cells) -> list[Result]:
    """The entry at the row's `row` and `column`, which count from 1, in a matrix that is flattened row by row."""
    width = step_count(cells["steps"]) + 1
    row, column = (whole(name, cells[name], 1, width) for name in ("row", "column"))
    return _single_result(_stepped_call("collocation_matrix", cells), (row - 1) * width + column - 1)


def _every_index(cells: Cells) -> range:
    """The rows, or the columns, of the collocation's matrix: 1 to N + 1."""
    return range(1, step_count(cells["steps"]) + 2)


def _of_infinite_monopole(stage: str, cells: Cells) -> Element:
    """The admittance that `stage` gives for the row's feed under an infinitely long tube."""
    return Element(StageCall(stage, (*_numbers(cells, "radius", "ratio"), math.inf)))


def _volts(ratio: Fraction, zeta: Fraction, shape: Any, admittance: Any) -> Any:
    """f(r) in volts for an incident current of 1 A, by eq. [4], from the `shape` f(r)/f(b) and Y_a_inf in siemens."""
    return shape * 2 / (admittance + 2 * wide.pi / (widened(zeta) * wide.log1p(widened(ratio - 1))))


def _gap_voltage(cells: Cells) -> list[Result]:
    """f(r) at the row's position: converged if `steps` is "inf", and otherwise the value of the step that holds r."""
    radius, ratio = _numbers(cells, "radius", "ratio")
    position = within("twelfths", cells["twelfths"], 0, 12) / 12
    if cells["steps"] == "inf":
        shape = Element(StageCall("gap_potential", (radius, ratio, position)))
        return [Result("value", (shape, _of_infinite_monopole("admittance", cells)), partial(_volts, ratio))]
    in_steps = position * step_count(cells["steps"])
    if in_steps.denominator == 1 and position < 1:
        raise InputError(f"twelfths = {shown(12 * position)} is on the edge of a step, where f has no one value")
    place = 1 + math.floor(in_steps)  # Place 0 is Y, and the steps follow.
    return _single_result(_stepped_call("collocation", cells), place)


def _points_of_matching(cells: Cells) -> list[str]:
    """The points at which the collocation matches the field, in twelfths. For the converged f, those of Table I."""
    steps = 6 if cells["steps"] == "inf" else step_count(cells["steps"])
    return [plain(12 * position, DOUBLE_DIGITS) for position in sample_positions(steps)]


def _difference(_: Fraction, apparent: Any, tem: Any) -> Any:
    return apparent - tem


def _feed_correction(cells: Cells) -> list[Result]:
    """Y_a_inf, Y_TEM_inf, and the first less the second, which is the correction that eq. [35] adds."""
    apparent, tem = _of_infinite_monopole("admittance", cells), _of_infinite_monopole("tem_admittance", cells)
    return [
        Result("admittance", (apparent,)),
        Result("tem_admittance", (tem,)),
        Result("correction", (apparent, tem), _difference),
    ]


def _pieces(cells: Cells) -> int:
    return whole("pieces", cells["pieces"], 1, MOST_PIECES)


def _node_current(cells: Cells) -> list[Result]:
    """The piecewise-linear current at one node, counted from 0 at the base."""
    call = StageCall("piecewise_linear", (*_numbers(cells, "radius", "ratio", "length"), _pieces(cells)))
    return _single_result(call, whole("node", cells["node"], 0, _pieces(cells)))


def _modal_current(cells: Cells) -> list[Result]:
    """The modal current. The row has ka and kz in radians, and the stage takes them in wavelengths."""
    radius, height = (radians / (2 * PI) for radians in _numbers(cells, "ka", "kz"))
    return _single_result(StageCall("modal_current", (radius, Fraction(cells["ratio"]), int(cells["mode"]), height)))


_FEED = ("radius", "ratio")
_TIME = "time factor exp(-i w t)"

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
        lambda cells: _single_result(_stepped_call("collocation", cells), name="admittance"),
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
