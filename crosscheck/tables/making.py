"""From a request to its table, by way of the workers and the resume file.

Rows on one cable share the work on their feed, in whatever order they are listed.
"""

import gc
from collections.abc import Callable, Generator, Hashable, Iterable, Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import dataclass
from functools import partial
from typing import Any, TypeAlias

import mpmath

from reference.problem import AccuracyError, __version__

from ..runtime.progress import Progress
from .quantities import QUANTITIES, compute_row
from .resume import Computed, ResumeFile
from .table import Row, Table

#: Runs jobs, given the group of each, and yields each index and result: `run_grouped`, or `run_on_cluster`.
Runner: TypeAlias = Callable[[Sequence[Callable[[], Any]], Sequence[Hashable]], Generator[tuple[int, Any], None, None]]


@contextmanager
def without_collection() -> Iterator[None]:
    """Pause the garbage collector, which would search the rows of a long list again and again as they pile up."""
    was_running = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_running:
            gc.enable()


@dataclass(frozen=True)
class TableRequest:
    """Everything that decides the bytes of a table. Its rows have been checked."""

    quantity: str
    description: str
    command: str
    #: The quantity's inputs, and any further columns of text, which the table carries at its right.
    rows: Sequence[Row]
    free_space_impedance: str
    digits: int

    def key(self, row: Row) -> tuple[str, ...]:
        """Everything that decides the outputs of one row."""
        inputs = [row[name] for name in QUANTITIES[self.quantity].inputs]
        return self.quantity, str(self.digits), self.free_space_impedance, *inputs


def _versions(rows: Iterable[Computed]) -> str:
    """Every version that computed one of the rows."""
    releases, libraries = zip(*{(row.release, row.mpmath) for row in rows}, strict=True)
    return f"monopole-admittance {', '.join(sorted(set(releases)))}; mpmath {', '.join(sorted(set(libraries)))}"


def _attempt(key: tuple[str, ...]) -> Computed | AccuracyError:
    """A row that cannot be confirmed does not stop the others."""
    quantity, digits, free_space_impedance, *inputs = key
    row = dict(zip(QUANTITIES[quantity].inputs, inputs, strict=True))
    try:
        return Computed(compute_row(quantity, row, free_space_impedance, int(digits)), __version__, mpmath.__version__)
    except AccuracyError as error:
        return error


def _compute(request: TableRequest, run: Runner, resume: ResumeFile | None) -> dict[tuple[str, ...], Computed]:
    quantity = QUANTITIES[request.quantity]
    stored, width = resume.finished if resume else {}, len(quantity.outputs)
    with without_collection():
        wanted = {request.key(row): row for row in request.rows}
        finished = {key: row for key, row in stored.items() if key in wanted and len(row.cells) == width}
        keys = [key for key in wanted if key not in finished]
        groups = [tuple([row[name] for name in quantity.shared]) for key, row in wanted.items() if key not in finished]
        jobs = [partial(_attempt, key) for key in keys]
    missed = {}
    results = run(jobs, groups)
    with Progress("rows", len(wanted), len(finished)) as progress, closing(results):
        for index, result in results:
            if isinstance(result, AccuracyError):
                missed[index] = result
            else:
                finished[keys[index]] = result
                if resume:
                    resume.add(keys[index], result)
            progress.advance()
    if missed:
        row = wanted[keys[min(missed)]]
        first = ", ".join(f"{name} = {row[name]}" for name in quantity.inputs if row[name])
        raise AccuracyError(
            f"{len(missed)} of {len(wanted)} rows could not be confirmed, so no table was written; "
            f"the first has {first}: {missed[min(missed)]}"
        )
    return finished


def make(request: TableRequest, run: Runner, resume: ResumeFile | None = None) -> Table:
    """The table. Rows that `resume` holds are taken from it, and each new one is added to it as it finishes."""
    quantity, finished = QUANTITIES[request.quantity], _compute(request, run, resume)
    labels = [name for name in request.rows[0] if name not in quantity.inputs]
    columns, digits = (*quantity.inputs, *quantity.outputs, "digits", *labels), str(request.digits)

    def complete(row: Row) -> dict[str, str]:
        cells = {**row, **dict(zip(quantity.outputs, finished[request.key(row)].cells, strict=True)), "digits": digits}
        return {name: cells[name] for name in columns}

    return Table(
        quantity=request.quantity,
        description=request.description,
        conventions=quantity.conventions,
        free_space_impedance=request.free_space_impedance,
        versions=_versions(finished.values()),
        command=request.command,
        columns=columns,
        rows=tuple(map(complete, request.rows)),
    )
