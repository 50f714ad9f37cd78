"""The shipped tables: their checksums, the fast path against every row, and rows computed again."""

from collections.abc import Callable, Sequence
from functools import partial
from itertools import zip_longest
from typing import Any, NamedTuple

import fastpath
from fastpath.admittances import admittance_of
from fastpath.numerics.accuracy import ANYWHERE, EVERYDAY, tolerance_for
from fastpath.solver.model import CONDUCTANCE
from reference.problem import FREE_SPACE_IMPEDANCE, Geometry, InputError

from ..runtime.wide import number, relative, wide
from ..tables import Table, load_table
from ..tables.antenna_rows import problem_of
from ..tables.catalogue import DIGITS, RECIPES
from ..tables.figures import wavelengths
from ..tables.quantities import QUANTITIES, compute_row, edge_voltage, forget, integral_arguments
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
}
#: Rows to a job in the full run, so that the slow tables spread over the cores.
_BATCH = {"benchmarks": 3, "figure-3": 20, "figure-4": 20, "figure-5": 20, "wire-benchmarks": 1}


class Miss(NamedTuple):
    """What was compared, its relative error, and the limit of that."""

    what: str
    error: float
    limit: float


def _y(row: Row, kind: str = "") -> Any:
    return wide.mpc(row[f"{kind}conductance"], -wide.mpf(row[f"{kind}susceptance"]))


def _z(row: Row) -> Any:
    return wide.mpc(row["real"], row["imaginary"])


def _admittance(row: Row) -> list[Miss]:
    antenna, method = problem_of(row)
    y = admittance_of(antenna, FREE_SPACE_IMPEDANCE, method)
    return [
        Miss("Y", relative(y, _y(row)), EVERYDAY if antenna.everyday else ANYWHERE),
        Miss("G", relative(y.conductance, row["conductance"]), CONDUCTANCE),
    ]


def _feed_correction(row: Row) -> list[Miss]:
    y, tem = (number(f(row["radius"], row["ratio"])) for f in (fastpath.admittance, fastpath.tem_admittance))
    pairs = ((y, ""), (tem, "tem_"), (y - tem, "correction_"))
    return [Miss("Y", max(relative(value, _y(row, kind), abs(_y(row))) for value, kind in pairs), EVERYDAY)]


def _gap_voltage(row: Row) -> list[Miss]:
    feed, twelfths = (row["radius"], row["ratio"]), int(row["twelfths"])
    if row["steps"] == "inf":
        edge = edge_voltage(fastpath.admittance(*feed), row["ratio"], FREE_SPACE_IMPEDANCE)
        value = edge * fastpath.gap_potential(*feed, twelfths / 12)
    else:
        value = fastpath.collocation(*feed, int(row["steps"])).potential[twelfths // 2]
    return [Miss("f", relative(value, _z(row)), EVERYDAY)]


def _modal_current(row: Row) -> list[Miss]:
    radius = wavelengths(row["ka"])
    value = fastpath.modal_current(radius, row["ratio"], row["mode"], wavelengths(row["kz"]))
    return [Miss("the current", relative(value, _z(row)), tolerance_for(Geometry.of(radius, row["ratio"])))]


def _modal_root(row: Row) -> list[Miss]:
    return [Miss("the root", relative(fastpath.modal_roots(row["ratio"], int(row["mode"]))[-1], row["root"]), EVERYDAY)]


def _integral(row: Row) -> list[Miss]:
    functions: dict[str, Callable[..., Any]] = {
        "kernel": fastpath.kernel,
        "edge_term": fastpath.edge_term,
        "beta": fastpath.beta,
        "mu": fastpath.mu,
    }
    value = functions[row["function"]](*integral_arguments(row))
    everyday = Geometry.of(wavelengths(row["ka"]), wide.mpf(row["kb"]) / wide.mpf(row["ka"])).everyday
    return [Miss("the integral", relative(value, _z(row)), EVERYDAY if everyday else ANYWHERE)]


_FAST: dict[str, Callable[[Row], list[Miss]]] = {
    "admittance": _admittance,
    "antenna_admittance": _admittance,
    "feed_correction": _feed_correction,
    "gap_voltage": _gap_voltage,
    "modal_current": _modal_current,
    "modal_root": _modal_root,
    "integral": _integral,
}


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
    found: dict[tuple[str, float], list[tuple[float, int]]] = {}
    for index, row in enumerate(table, 1):
        for what, error, limit in _FAST[table.quantity](row):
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
