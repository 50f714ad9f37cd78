"""The golden tables that the package ships: the recipe of each, and the functions that list and load them.

A `Recipe` gives the inputs of a table's rows. `monopole table --remake` computes the table from it, and the checks in
`checks.golden` hold the shipped file in `data` to it.
"""

import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from functools import partial
from importlib import resources
from itertools import product
from pathlib import Path
from typing import NamedTuple

from reference.problem import InputError, shown

from ..description.writing import FIELDS
from ..runtime.digits import decimal_text
from . import figures, files, graded, solution_cases
from .antenna_rows import Problem, cells_of, in_columns
from .benchmarks import CABLE_BENCHMARKS, SURROUNDINGS_BENCHMARKS, WIRE_BENCHMARKS, Benchmark
from .quantities import QUANTITIES
from .report_cases import TABLE_I, TABLE_II
from .table import Row, Table

#: The digits of every shipped row.
DIGITS = 30
#: The number of modal roots for each b/a. The 1968 report sums 400 modes. Ratios other than that of Table I get fewer,
#: and take in the ends of the range.
_ROOTS = {"1.000000001": 16, "1.01": 16, "1.25": 16, "100": 16, "10000": 16}
_ROOTS |= {ratio: 16 for _, ratio in TABLE_II} | {TABLE_I.ratio: 400}
#: k0 a and k0 b of the kernels and moments: an everyday feed, a thin one with a wide aperture, a thick one.
_FEEDS = (("0.1", "0.2"), ("0.001", "0.1"), ("2", "2.4"))
#: Each function's two radii, as quarters of the way across the aperture. beta needs X_L <= X_K, and mu the reverse.
_QUARTERS = {
    "kernel": ((1, 2), (1, 4)),
    "edge_term": ((1, 4), (4, 4)),
    "beta": ((1, 2), (1, 1)),
    "mu": ((2, 1), (1, 1)),
}


class Recipe(NamedTuple):
    """What one shipped table holds, short of its results."""

    #: A key of `quantities.QUANTITIES`.
    quantity: str
    description: str
    #: Gives the values of each row: its inputs, in the order of the quantity's, and then its labels.
    cells: Callable[[], Iterable[tuple[object, ...]]]
    #: The columns of text that follow the results, such as a benchmark's name and grade.
    labels: tuple[str, ...] = ()

    def rows(self) -> list[Row]:
        """The inputs and labels of each row as text, by the names of their columns."""
        names = QUANTITIES[self.quantity].inputs + self.labels
        return [dict(zip(names, map(str, cells), strict=True)) for cells in self.cells()]


def _benchmarks(quantity: str, description: str, benchmarks: Sequence[Benchmark]) -> Recipe:
    """The recipe of a table of named benchmarks, each labelled with its name, grade and note."""

    def cells() -> Iterator[tuple[str, ...]]:
        _, rows = in_columns([cells_of(Problem(benchmark.antenna), DIGITS) for benchmark in benchmarks])
        for row, benchmark in zip(rows, benchmarks, strict=True):
            yield *(row[name] for name in QUANTITIES[quantity].inputs), benchmark.name, benchmark.grade, benchmark.note

    return Recipe(quantity, description, cells, ("name", "grade", "note"))


def _of_solutions(quantity: str, cases: Sequence[solution_cases.SolutionCase]) -> Recipe:
    """The recipe of a table of one of `solution_values`, each row labelled with its grade and note."""

    def cells() -> Iterator[tuple[str, ...]]:
        for grade, antenna, place, note in cases:
            row = cells_of(Problem(antenna), DIGITS)
            yield *(row.get(name, "") for name in QUANTITIES[quantity].inputs if name in FIELDS), *place, grade, note

    return Recipe(quantity, f"{QUANTITIES[quantity].description}, from easy to cruel", cells, ("grade", "note"))


def _integrals() -> Iterator[tuple[str, ...]]:
    """The inputs of each row of the table `kernels-and-moments`."""
    for (A, B), function, region in product(_FEEDS, _QUARTERS, ("exterior", "coax")):
        for pair in _QUARTERS[function]:
            radii = (Fraction(A) + (Fraction(B) - Fraction(A)) * quarters / 4 for quarters in pair)
            yield function, region, A, B, *map(decimal_text, radii)


def _admittance_figure(number: int) -> Recipe:
    radius, ratios = figures.ADMITTANCE_FIGURES[number]
    return Recipe(
        "admittance",
        f"Figure {number}: Y of eq. [35] against length at a/lambda = {radius}",
        lambda: product([radius], ratios, figures.LENGTHS, [1], ["tube"], ["report"]),
    )


def _current_figure(number: int) -> Recipe:
    ka = figures.CURRENT_FIGURES[number]
    return Recipe(
        "modal_current",
        f"Figure {number}: the modal currents of eq. [A-7] at k0 a = {ka}",
        lambda: product([ka], figures.CURRENT_RATIOS, figures.MODES, figures.DISTANCES),
    )


def _graded(quantity: str) -> Recipe:
    description = f"{QUANTITIES[quantity].description}, from easy to cruel"
    return Recipe(quantity, description, partial(graded.graded_rows, quantity), ("grade",))


#: Every shipped table, by its name.
RECIPES = {
    "benchmarks": _benchmarks("admittance", "Named problems from easy to cruel", CABLE_BENCHMARKS),
    "table-i": Recipe(
        "gap_voltage",
        "Table I corrected: f(r) by six steps and converged",
        lambda: product([TABLE_I.radius], [TABLE_I.ratio], [6, "inf"], [1, 3, 5, 7, 9, 11, 12]),
    ),
    "table-ii": Recipe("feed_correction", "Table II corrected: Y_a_inf and Y_TEM_inf", lambda: TABLE_II),
    **{f"figure-{number}": _admittance_figure(number) for number in figures.ADMITTANCE_FIGURES},
    **{f"figure-{number}": _current_figure(number) for number in figures.CURRENT_FIGURES},
    "modal-roots": Recipe(
        "modal_root",
        QUANTITIES["modal_root"].description,
        lambda: ((ratio, n + 1) for ratio in sorted(_ROOTS, key=Fraction) for n in range(_ROOTS[ratio])),
    ),
    "kernels-and-moments": Recipe("integral", QUANTITIES["integral"].description, _integrals),
    "wire-benchmarks": _benchmarks("antenna_admittance", "Named dipoles, gaps, loads and lossy wires", WIRE_BENCHMARKS),
    "surroundings-benchmarks": _benchmarks(
        "surroundings_admittance", "Named dipoles over ground and beside a twin", SURROUNDINGS_BENCHMARKS
    ),
    "near-fields": _of_solutions("near_field", solution_cases.NEAR_FIELDS),
    "received-currents": _of_solutions("received_current", solution_cases.RECEIVED_CURRENTS),
    "mutual-impedances": _of_solutions("mutual_impedance", solution_cases.MUTUAL_IMPEDANCES),
    **{graded.table_name(quantity): _graded(quantity) for quantity in graded.ROWS_OF},
}


def table_names() -> list[str]:
    """List the golden tables that the package ships.

    Returns:
        Their names, such as `"benchmarks"` and `"table-ii"`. `load_table` takes any of them.
    """
    return list(RECIPES)


def load_table(name: str | os.PathLike[str]) -> Table:
    """Load a shipped table, or a CSV or JSON file that `monopole table` wrote, and verify its checksum.

    Args:
        name: One of `table_names()`, or the path of a file. A string that names a shipped table is never taken for a
            path.

    Returns:
        The table, with every cell as text. Its `conventions` give its units and signs.

    Raises:
        InputError: There is no such table, or the file is damaged or was changed.

    Examples:
        >>> load_table("table-ii").rows[4]["conductance"]
        '7.35298271176126267946884849291e-03'
    """
    if isinstance(name, str) and name in RECIPES:
        shipped = resources.files(__package__) / "data" / f"{name}.csv"
        return files.parse(shipped.read_bytes(), f"the shipped table {name}")
    if isinstance(name, str | os.PathLike) and os.path.isfile(name):
        return files.read(Path(os.fsdecode(name)))
    given = repr(os.fspath(name)[:200]) if isinstance(name, str | os.PathLike) else shown(name)
    raise InputError(f"{given} is neither a file nor one of the shipped tables, {', '.join(RECIPES)}")
