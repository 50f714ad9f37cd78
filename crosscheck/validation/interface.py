"""The public functions."""

import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from fractions import Fraction
from typing import Any, Literal, Unpack

from reference.problem import FREE_SPACE_IMPEDANCE, Antenna, InputError, Number, wave_impedance, whole, within
from reference.problem.exact import flag

from ..description.ranges import RangeArgument
from ..readers import MOST_ROWS, Text, read_text
from ..readers.formats import read_files
from ..readers.samples import Results, Sample
from ..readers.touchstone.networks import ScikitNetwork, is_network
from ..runtime.terminal import visible
from ..runtime.workers import MOST_WORKERS
from .arguments import (
    AntennaOptions,
    SolverOptions,
    columns_of,
    mesh_numbers,
    meshes_of,
    reading_options,
    reference_of,
    tolerance_of,
)
from .judging import Rules, digits_for
from .live.cases import Cases, chosen, shipped
from .live.runs import run_live
from .live.solvers import LiveSolver, Solver
from .reflection import reference_ohms
from .reports import Report
from .rows import joined, require_rows, selected
from .tolerances import RTOL

TIMEOUT, MOST_FILES = 60, 1000


@contextmanager
def _escaped() -> Iterator[None]:
    """An error that nothing catches is printed as it is, and may quote a file's name or content."""
    try:
        yield
    except InputError as error:
        error.args = (visible(error),)
        raise


def _opened(path: Any) -> Text | ScikitNetwork:
    return path if is_network(path) else read_text(path)


def validate_file(
    *paths: str | os.PathLike[str] | ScikitNetwork,
    antenna: Antenna | None = None,
    rtol: Number = RTOL,
    atol: Number = 0,
    tolerance: Number | None = None,
    s11_tolerance: Number | None = None,
    delta_gap: bool = False,
    mesh_sizes: Iterable[Number] | None = None,
    columns: str | None = None,
    band: RangeArgument | None = None,
    reference_plane: Number | None = None,
    reference_impedance: Number | Literal["cable"] | None = None,
    workers: int = 1,
    **geometry: Unpack[AntennaOptions],
) -> Report:
    """Judge another solver's results: tables, Touchstone files, time records, or the output of NEC or MININEC.

    Values are in the engineer's convention, exp(+j w t): B > 0 and X < 0 are capacitive. A printed number stands for
    every value that rounds to it, so a row with too few digits is undecided and never fails for that.

    Args:
        paths: One file or more. The content decides the format. A one-port `skrf.Network` may stand for a file.
        antenna: The `Monopole` or the `Dipole` that was solved, in place of the keywords of `geometry`.
        rtol: The error allowed in G and in B, each relative to its own true value; in G alone for a wire code.
        atol: Siemens allowed on top of `rtol`.
        tolerance: Gives the verdict in place of `rtol`: abs(Y - true) <= tolerance abs(true). It also holds printed
            currents, patterns and efficiency.
        s11_tolerance: Gives the verdict in place of `rtol`: abs(S11 - true) <= s11_tolerance. With `tolerance`, both
            must hold.
        delta_gap: Whether the solver's source has no width. G alone is then judged, against a vanishing gap.
        mesh_sizes: One for each file, which makes a series of them: numbers in any one unit, or text such as "0.5mm".
        columns: What the columns of a table hold, as the option --columns takes it.
        band: The frequencies to judge, as "1GHz:3GHz" or ("1GHz", "3GHz"). Other rows are skipped.
        reference_plane: How far down the cable the values were taken, such as "4mm". They are de-embedded.
        reference_impedance: What S11 is referred to, in the file and in the report: ohms, or "cable".
        workers: Processes for the reference, if a verdict needs more digits than doubles have.
        geometry: What the file does not say of the antenna, as the command's options give it:
            `radius="0.64mm", length="60mm", dipole=True, gap="2mm", loads=["R=50,at=10mm"]`. A bare number counts
            wavelengths. `free_space_impedance` is in ohms, or "120pi".

    Returns:
        A report that is true only if the solver passed. It prints as the command does, and shows itself in a notebook.

    Raises:
        InputError: An argument or a file is unusable, or no row can be judged.
    """
    with _escaped():
        allowed = tolerance_of(rtol, atol, tolerance, s11_tolerance)
        options = reading_options(antenna, geometry, delta_gap, columns, band, reference_plane, reference_impedance)
        rules = Rules(allowed, whole("workers", workers, 1, MOST_WORKERS), options.reference_impedance)
        if not 0 < len(paths) <= MOST_FILES:
            raise InputError(f"{len(paths)} paths were given, outside the limits of 1 and {MOST_FILES}")
        meshes = None if mesh_sizes is None else meshes_of(mesh_sizes)
        files: list[Results] = []
        for found in read_files(map(_opened, paths), options):
            files.append(selected(found, options))
            if sum(len(file.samples) for file in files) > MOST_ROWS:
                raise InputError(f"the files hold more than the limit of {MOST_ROWS} rows")
        results = joined(files, meshes)
        require_rows(results.source, results.samples)
        return Report.of(results, rules)


def validate_solver(
    solver: LiveSolver,
    *,
    cases: Cases | None = None,
    columns: str | None = None,
    rtol: Number = RTOL,
    atol: Number = 0,
    tolerance: Number | None = None,
    s11_tolerance: Number | None = None,
    reference_impedance: Number | Literal["cable"] | None = None,
    timeout: Number = TIMEOUT,
    delta_gap: bool = False,
    mesh_sizes: Iterable[Number] | None = None,
    free_space_impedance: Number = FREE_SPACE_IMPEDANCE,
    workers: int = 1,
) -> Report:
    """Run a solver on each case, in a process of its own, and judge its answers.

    A function is called with keywords, and sizes in wavelengths. For a monopole on a cable they are radius, ratio,
    length, permittivity and end. For any other antenna they are radius, length, end and dipole, and then either frill
    and ratio, or gap, gap_position, reading, open_gap, loads and wire_impedance. A case that needs a keyword which the
    function lacks is skipped, as is one for which it raises NotImplementedError.

    It returns G + jB or (G, B), in siemens, with B > 0 capacitive. Every digit of any type of number is kept.

    Args:
        solver: A function, its name as "module:function" or "file.py:function", or a program as a list of words.
        cases: Names of benchmark problems or of groups of them, such as "easy" or "wire-benchmarks"; `Monopole` and
            `Dipole` values; dicts of the keywords above; or the path of a table. By default, the table "benchmarks".
        columns: What the columns of a table of cases hold, as the option --columns takes it.
        rtol: The error allowed in G and in B, each relative to its own true value.
        atol: Siemens allowed on top of `rtol`.
        tolerance: Gives the verdict in place of `rtol`: abs(Y - true) <= tolerance abs(true).
        s11_tolerance: Gives the verdict in place of `rtol`: abs(S11 - true) <= s11_tolerance.
        reference_impedance: What S11 is referred to, in ohms. By default it is the cable's impedance, or else 50.
        timeout: Seconds for each case.
        delta_gap: Whether the solver has no cable. It is not told of one, and `rtol` judges G alone.
        mesh_sizes: Three or more. Each case is run with each, as the keyword mesh_size, which makes a series.
        free_space_impedance: In ohms, or "120pi".
        workers: Processes for the reference, if a verdict needs more digits than doubles have.

    Returns:
        A report that is true only if the solver passed. A crash, an exception or the time limit fails that case alone.

    Raises:
        InputError: An argument is unusable, or the solver cannot be loaded or called at all.
    """
    with _escaped():
        allowed, zeta = tolerance_of(rtol, atol, tolerance, s11_tolerance), wave_impedance(free_space_impedance)
        reference, workers = reference_of(reference_impedance), whole("workers", workers, 1, MOST_WORKERS)
        runner = Solver(solver, float(within("timeout", timeout, Fraction("0.001"), 10**6, "seconds")))
        sizes = None if mesh_sizes is None else mesh_numbers(mesh_sizes)
        tasks = chosen(cases, zeta, delta_gap := flag("delta_gap", delta_gap), columns_of(columns))
        if len(tasks) * len(sizes or [None]) > MOST_ROWS:
            raise InputError(f"cases and mesh_sizes make more than the limit of {MOST_ROWS} runs")
        for task in tasks:  # "cable" is refused before the solver has run for an hour.
            reference_ohms(Sample(*task, widthless=delta_gap), zeta, reference)
        results = run_live(runner, tasks, sizes, zeta, delta_gap)
        return Report.of(results, Rules(allowed, workers, reference, shipped(zeta, digits_for(allowed))))


def assert_solver(solver: LiveSolver, **options: Unpack[SolverOptions]) -> Report:
    """`validate_solver` for a test suite.

    Args:
        solver: A function, its name as "module:function" or "file.py:function", or a program as a list of words.
        options: The keywords of `validate_solver`, which gives the units and the signs.

    Returns:
        The report, if the solver passed.

    Raises:
        AssertionError: The solver failed, or had too few digits, or skipped every case. The message is the report.
        InputError: An argument is unusable, or the solver cannot be loaded or called at all.
    """
    __tracebackhide__ = True  # pytest then shows the caller's line.
    report = validate_solver(solver, **options)
    if not report.passed:
        raise AssertionError(f"the solver did not pass\n{report}")
    return report
