"""The shipped tables: their checksums, the fast path against every row, and rows computed again."""

from collections.abc import Callable, Sequence
from functools import partial
from itertools import zip_longest
from typing import NamedTuple

from fastpath.admittances import admittance_of
from fastpath.numerics.accuracy import ANYWHERE, EVERYDAY
from fastpath.solver.model import CONDUCTANCE
from reference.problem import FREE_SPACE_IMPEDANCE, InputError

from ..quantities.entries import REPORT_QUANTITIES, ReportQuantity, number_in
from ..quantities.truth import fast_tolerance, true_value
from ..runtime.wide import relative
from ..tables import Table, load_table
from ..tables.antenna_rows import problem_of
from ..tables.catalogue import DIGITS, RECIPES
from ..tables.quantities import QUANTITIES, compute_row, forget
from ..tables.table import Row
from .verdict import Check, Job, at_most

#: The rows that the default run computes again, counted from 0: each quantity, each method of the admittance, and
#: a gap with each reading, on a tube and on a rod, with a circuit and with a metal.
SAMPLE = {
    "benchmarks": (0,),
    "table-i": (6,),
    "table-ii": (8,),
    "figure-4": (29,),
    "figure-8": (16,),
    "modal-roots": (15,),
    "kernels-and-moments": (0,),
    "wire-benchmarks": (8, 9, 10),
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


class Miss(NamedTuple):
    """What was compared, its relative error, and the limit of that."""

    what: str
    error: float
    limit: float


def _admittance(row: Row) -> list[Miss]:
    antenna, method = problem_of(row)
    y = admittance_of(antenna, FREE_SPACE_IMPEDANCE, method)
    return [
        Miss("Y", relative(y, number_in(row, "admittance")), EVERYDAY if antenna.everyday else ANYWHERE),
        Miss("G", relative(y.conductance, row["conductance"]), CONDUCTANCE),
    ]


def _of_report(quantity: ReportQuantity, row: Row) -> list[Miss]:
    """Each result against its own modulus, and the correction against that of Y."""
    results = quantity.results(row)
    least = abs(number_in(row, "admittance")) if "correction" in quantity.gives else 0
    values = [result.value(partial(true_value, zeta=FREE_SPACE_IMPEDANCE), FREE_SPACE_IMPEDANCE) for result in results]
    errors = [relative(x.number, number_in(row, result.name), least) for x, result in zip(values, results, strict=True)]
    return [Miss("the value", max(errors), fast_tolerance(results[0].call))]


def _misses(quantity: str, row: Row) -> list[Miss]:
    return _of_report(REPORT_QUANTITIES[quantity], row) if quantity in REPORT_QUANTITIES else _admittance(row)


def _with_table(name: str, examine: Callable[[str, Table], list[Check]]) -> list[Check]:
    try:
        table = load_table(name)
    except (InputError, OSError) as error:
        return [Check(f"{name}: checksum", None, None, "FAIL", str(error))]
    return examine(name, table)


def _complete(name: str, table: Table) -> list[Check]:
    promised = [{**row, "digits": str(DIGITS)} for row in RECIPES[name].rows()]
    wrong = sum(not (row and want and want.items() <= row.items()) for row, want in zip_longest(table, promised))
    return [at_most(f"{name}: checksum and contents", wrong, 0, f"rows of {len(promised)} that are missing or changed")]


def _fast_path(name: str, table: Table) -> list[Check]:
    forget()
    found: dict[tuple[str, float], list[tuple[float, int]]] = {}
    for index, row in enumerate(table, 1):
        for what, error, limit in _misses(table.quantity, row):
            found.setdefault((what, limit), []).append((error, index))
    return [
        at_most(
            f"{name}: fast path, {len(errors)} rows",
            max(errors)[0],
            limit,
            f"relative error of {what}, worst in row {max(errors)[1]}",
        )
        for (what, limit), errors in found.items()
    ]


def _intact(name: str, table: Table) -> list[Check]:
    return _complete(name, table) + _fast_path(name, table)


def _recomputed(indices: Sequence[int], name: str, table: Table) -> list[Check]:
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
    """The checksum of one table, and the fast path against each of its rows."""
    return partial(_with_table, name, _intact)


def live_job(name: str, indices: Sequence[int]) -> Job:
    """These rows of one table, computed again by the reference."""
    return partial(_with_table, name, partial(_recomputed, indices))


def jobs(full: bool) -> list[Job]:
    found = [table_job(name) for name in RECIPES]
    if not full:
        return found + [live_job(name, [index]) for name, indices in SAMPLE.items() for index in indices]
    for name, recipe in RECIPES.items():
        rows = range(len(recipe.rows()))
        size = _BATCH.get(name, len(rows))
        found += [live_job(name, rows[start : start + size]) for start in rows[::size]]
    return found
