"""Checks of the golden tables that the package ships.

Each table must pass its checksum and hold the rows that its recipe in `tables.catalogue` lists. The fast path must
agree with every row. And `reference` must give the same 30 digits when it computes a row again: for a sample of the
rows by default, and for all of them in the full run.
"""

from collections.abc import Callable, Sequence
from functools import partial
from itertools import zip_longest
from typing import NamedTuple

import fastpath
from fastpath.admittances import admittance_of
from fastpath.numerics.accuracy import ANYWHERE, EVERYDAY
from fastpath.solver.model import CONDUCTANCE
from reference.problem import FREE_SPACE_IMPEDANCE, InputError

from ..quantities.entries import REPORT_QUANTITIES, ReportQuantity, number_in
from ..quantities.truth import fast_tolerance, true_value
from ..runtime.wide import relative, wide
from ..tables import Table, load_table
from ..tables.antenna_rows import problem_of
from ..tables.catalogue import DIGITS, RECIPES
from ..tables.quantities import QUANTITIES, compute_row, forget
from ..tables.solution_values import SOLUTION_KINDS, SolutionKind
from ..tables.table import Row
from .verdict import Check, Job, at_most

#: The rows that the default run computes again, counted from 0: the quantities, each method of the admittance, and
#: a gap with each reading, on a tube and on a rod, with a circuit and with a metal.
#: A near field and a twin take too long, and wait for the full run.
SAMPLE = {
    "benchmarks": (0,),
    "table-i": (6,),
    "table-ii": (8,),
    "figure-4": (29,),
    "figure-8": (16,),
    "modal-roots": (15,),
    "kernels-and-moments": (0,),
    "wire-benchmarks": (8, 9, 10),
    "surroundings-benchmarks": (0,),
    "received-currents": (0,),
    "graded-tail": (0,),
    "graded-collocation-matrix": (0,),
    "graded-collocation": (0,),
    "graded-gap-potential": (0,),
    "graded-ring-kernel": (0,),
    "graded-feed-function": (0,),
    "graded-piecewise-linear": (0,),
}
#: Rows to a job in the full run, so that the slow tables spread over the cores.
_BATCH = {"benchmarks": 3, "figure-3": 20, "figure-4": 20, "figure-5": 20, "wire-benchmarks": 1}
_BATCH |= {"graded-integral": 32, "graded-admittance": 10}
_BATCH |= {"surroundings-benchmarks": 1, "near-fields": 2, "received-currents": 3, "mutual-impedances": 1}


class Miss(NamedTuple):
    """One comparison with a row: the name of what was compared, its relative error, and the largest that passes."""

    what: str
    error: float
    limit: float


def _admittance_misses(row: Row) -> list[Miss]:
    """The fast path's errors in Y and in G, on a row of a table of admittances."""
    antenna, method = problem_of(row)
    y = admittance_of(antenna, FREE_SPACE_IMPEDANCE, method)
    return [
        Miss("Y", relative(y, number_in(row, "admittance")), EVERYDAY if antenna.everyday else ANYWHERE),
        Miss("G", relative(y.conductance, row["conductance"]), CONDUCTANCE),
    ]


def _report_quantity_misses(quantity: ReportQuantity, row: Row) -> list[Miss]:
    """The fast path's worst error on a row of one of the 1968 report's quantities.

    Each result is measured against its own modulus, and the correction against that of Y.
    """
    results = quantity.results(row)
    least = abs(number_in(row, "admittance")) if "correction" in quantity.gives else 0
    values = [result.value(partial(true_value, zeta=FREE_SPACE_IMPEDANCE), FREE_SPACE_IMPEDANCE) for result in results]
    errors = [relative(x.number, number_in(row, result.name), least) for x, result in zip(values, results, strict=True)]
    return [Miss("the value", max(errors), fast_tolerance(results[0].call))]


def _solution_misses(quantity: SolutionKind, row: Row) -> list[Miss]:
    """The fast path's worst error on a row of near fields or the like, relative to the row's largest value.

    H counts as the E that goes with it in a plane wave.
    """
    values = quantity.values(fastpath.solve(problem_of(row).antenna, convention="engineering"), row)
    names = [name for group in quantity.groups for name in group]
    weights = [float(FREE_SPACE_IMPEDANCE) if name == "h_phi" else 1 for name in names]
    truths = [wide.mpc(row[f"{name}_real"], row[f"{name}_imaginary"]) for name in names]
    largest = max(weight * abs(truth) for weight, truth in zip(weights, truths, strict=True))
    errors = [relative(x, truth, largest / weight) for x, truth, weight in zip(values, truths, weights, strict=True)]
    return [Miss("the value", max(errors), ANYWHERE)]


def _misses(quantity: str, row: Row) -> list[Miss]:
    """The fast path's errors on one row of a table of this `quantity`."""
    if quantity in REPORT_QUANTITIES:
        return _report_quantity_misses(REPORT_QUANTITIES[quantity], row)
    if quantity in SOLUTION_KINDS:
        return _solution_misses(SOLUTION_KINDS[quantity], row)
    return _admittance_misses(row)


def _with_table(name: str, examine: Callable[[str, Table], list[Check]]) -> list[Check]:
    """Load a shipped table and `examine` it. One that cannot be loaded gives a single failed check."""
    try:
        table = load_table(name)
    except (InputError, OSError) as error:
        return [Check(f"{name}: checksum", None, None, "FAIL", str(error))]
    return examine(name, table)


def _complete(name: str, table: Table) -> list[Check]:
    """Check that the table's inputs, labels and digits are those of its recipe, row for row."""
    promised = [{**row, "digits": str(DIGITS)} for row in RECIPES[name].rows()]
    wrong = 0
    for row, wanted in zip_longest(table, promised):
        if not row or not wanted or not wanted.items() <= row.items():
            wrong += 1
    return [at_most(f"{name}: checksum and contents", wrong, 0, f"rows of {len(promised)} that are missing or changed")]


def _fast_path(name: str, table: Table) -> list[Check]:
    """Compare the fast path with every row. Rows that share a quantity and a limit make one check."""
    forget()
    found: dict[tuple[str, float], list[tuple[float, int]]] = {}
    for index, row in enumerate(table, 1):
        for what, error, limit in _misses(table.quantity, row):
            found.setdefault((what, limit), []).append((error, index))
    checks = []
    for (what, limit), errors in found.items():
        worst, worst_row = max(errors)
        detail = f"relative error of {what}, worst in row {worst_row}"
        checks.append(at_most(f"{name}: fast path, {len(errors)} rows", worst, limit, detail))
    return checks


def _intact(name: str, table: Table) -> list[Check]:
    return _complete(name, table) + _fast_path(name, table)


def _recomputed(indices: Sequence[int], name: str, table: Table) -> list[Check]:
    """Check that `reference`, with its caches emptied, gives the very text of the rows at `indices`."""
    forget()
    outputs = QUANTITIES[table.quantity].outputs
    wrong = [
        index + 1
        for index, row in enumerate(table)
        if index in indices
        and compute_row(table.quantity, row, table.free_space_impedance, DIGITS) != [row[key] for key in outputs]
    ]
    rows = f"row {indices[0] + 1}" if len(indices) == 1 else f"rows {indices[0] + 1} to {indices[-1] + 1}"
    detail = f"rows that differ in any of {DIGITS} digits" + (f", first row {wrong[0]}" if wrong else "")
    return [at_most(f"{name}: {rows} computed again", len(wrong), 0, detail)]


def table_job(name: str) -> Job:
    """The job that checks one shipped table's checksum and contents, and the fast path against each of its rows."""
    return partial(_with_table, name, _intact)


def live_job(name: str, indices: Sequence[int]) -> Job:
    """The job in which `reference` computes the rows at `indices`, from 0, of one shipped table again."""
    return partial(_with_table, name, partial(_recomputed, indices))


def jobs(full: bool) -> list[Job]:
    """Every table's `table_job`, and a `live_job` for each row of `SAMPLE`; with `full`, for all rows, in batches."""
    found = [table_job(name) for name in RECIPES]
    if not full:
        return found + [live_job(name, [index]) for name, indices in SAMPLE.items() for index in indices]
    for name, recipe in RECIPES.items():
        rows = range(len(recipe.rows()))
        size = _BATCH.get(name, len(rows))
        found += [live_job(name, rows[start : start + size]) for start in rows[::size]]
    return found
