"""Computing a golden table from a checked request.

`make` takes the rows that the resume file already has, hands the others to workers, and records each as it finishes. A
row that is listed twice is computed once. Rows on one cable share the work on their feed, in whatever order they are
listed.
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
    """A table to be made: everything that decides its bytes. Its rows have been checked."""

    #: A key of `QUANTITIES`.
    quantity: str
    description: str
    #: The command that makes the table again, for its header.
    command: str
    #: The quantity's inputs, and any further columns of text, which the table carries at its right.
    rows: Sequence[Row]
    #: In ohms, or "120pi".
    free_space_impedance: str
    #: The significant digits of each result.
    digits: int

    def key(self, row: Row) -> tuple[str, ...]:
        """Everything that decides the outputs of one row. The resume file stores the row under this key."""
        inputs = [row[name] for name in QUANTITIES[self.quantity].inputs]
        return self.quantity, str(self.digits), self.free_space_impedance, *inputs


def _versions(rows: Iterable[Computed]) -> str:
    """The header's `versions`: every release, of this package and of mpmath, that computed one of the rows."""
    releases, libraries = zip(*{(row.release, row.mpmath) for row in rows}, strict=True)
    return f"monopole-admittance {', '.join(sorted(set(releases)))}; mpmath {', '.join(sorted(set(libraries)))}"


def _attempt(key: tuple[str, ...]) -> Computed | AccuracyError:
    """Compute the row with this key. An `AccuracyError` is returned, not raised, so that the other rows go on."""
    quantity, digits, free_space_impedance, *inputs = key
    row = dict(zip(QUANTITIES[quantity].inputs, inputs, strict=True))
    try:
        return Computed(compute_row(quantity, row, free_space_impedance, int(digits)), __version__, mpmath.__version__)
    except AccuracyError as error:
        return error


def _compute(request: TableRequest, run: Runner, resume: ResumeFile | None) -> dict[tuple[str, ...], Computed]:
    """The results of every row of the request, by its key: from `resume` if they are there, and else by `run`."""
    quantity = QUANTITIES[request.quantity]
    stored = resume.finished if resume else {}
    width = len(quantity.outputs)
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
    """Compute the table that `request` describes.

    Args:
        request: The rows, and what the header says of them.
        run: Runs the jobs, on local workers or on a cluster.
        resume: Supplies the rows that it holds, and is given each other row as it finishes. None keeps nothing.

    Raises:
        AccuracyError: Some row could not be confirmed. All the others are finished first.
    """
    quantity = QUANTITIES[request.quantity]
    finished = _compute(request, run, resume)
    labels = [name for name in request.rows[0] if name not in quantity.inputs]
    columns = (*quantity.inputs, *quantity.outputs, "digits", *labels)
    digits = str(request.digits)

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
