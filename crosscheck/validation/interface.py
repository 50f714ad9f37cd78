"""The public functions."""

import os
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from fractions import Fraction
from pathlib import Path
from typing import Literal, Unpack

from reference.problem import FREE_SPACE_IMPEDANCE, Antenna, InputError, Number, wave_impedance, whole, within
from reference.problem.exact import flag

from ..description.ranges import RangeArgument
from ..readers import MOST_ROWS
from ..readers.samples import Sample
from ..readers.touchstone.networks import ScikitNetwork
from ..runtime.output import write_whole
from ..runtime.terminal import visible
from ..runtime.workers import MOST_WORKERS
from .arguments import (
    AntennaOptions,
    EarlierRun,
    RowMethod,
    SolverOptions,
    columns_of,
    junit_path,
    mesh_numbers,
    method_of,
    reading_options,
    reference_of,
    tolerance_of,
)
from .gates import Demands, demands_of, gates_of
from .judging import Rules, digits_for
from .live.cases import Cases, chosen, opened, shipped
from .live.runs import run_live
from .live.solvers import LiveSolver, UserSolver
from .reading import read_runs
from .reflection import reference_ohms
from .reports import Report
from .rows import require_rows
from .stages.cases import StageCase, graded_values, is_graded, report_cases, stage_cases, stage_names
from .stages.runs import run_stages
from .tolerances import RTOL

TIMEOUT = 60


@contextmanager
def _escaped() -> Iterator[None]:
    """An error that nothing catches is printed as it is, and may quote a file's name or content."""
    try:
        yield
    except InputError as error:
        error.args = (visible(error),)
        raise


def _finished(report: Report, demands: Demands, junit: Path | None) -> Report:
    report = replace(report, gates=gates_of(report, demands))
    if junit:
        write_whole(junit, report.to_junit())
    return report


def _tries_stages(runner: UserSolver, stages: object, of_report: Sequence[StageCase] | None) -> bool:
    """Whether a solver is asked the report's stages, and not whole antennas. Table II's rows are antennas too."""
    if stages is not None or runner.kind == "Python module":
        return True
    return of_report is not None and any(case.row.quantity != "feed_correction" for case in of_report)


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
    method: RowMethod | None = None,
    at_least: Number | None = None,
    order: Number | None = None,
    baseline: EarlierRun | None = None,
    junit: str | os.PathLike[str] | None = None,
    **geometry: Unpack[AntennaOptions],
) -> Report:
    """Judge another solver's results: tables, Touchstone files, time records, or the output of NEC or MININEC.

    Values are in the engineer's convention, exp(+j w t): B > 0 and X < 0 are capacitive. A printed number stands for
    every value that rounds to it, so a row with too few digits is undecided and never fails for that.

    A table may also hold any quantity of the 1968 report, in the columns that `monopole table` gives it. Its complex
    values are in the report's exp(-i w t), and each is judged against its modulus.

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
        method: Which admittance the rows claim to be, if they do not say: "exact", "report" for the approximation
            [35], or "tem".
        at_least: The run fails unless so many cases are judged.
        order: The run fails unless there is a series of meshes, and each converges at this order or more.
        baseline: An earlier report, its `to_dict()`, or the path of its JSON. The run fails if the error of one of its
            cases has more than doubled, or the case is no longer judged.
        junit: A file to write the report to, as JUnit XML.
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
        options = reading_options(
            antenna, geometry, delta_gap, columns, band, reference_plane, reference_impedance, method
        )
        demands, output = demands_of(at_least, order, baseline), junit_path(junit, [*paths, baseline])
        rules = Rules(allowed, whole("workers", workers, 1, MOST_WORKERS), options.reference_impedance)
        results = read_runs(paths, options, allowed, mesh_sizes).joined
        return _finished(Report.of(results, rules), demands, output)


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
    stages: str | Iterable[str] | None = None,
    method: RowMethod | None = None,
    at_least: Number | None = None,
    order: Number | None = None,
    baseline: EarlierRun | None = None,
    junit: str | os.PathLike[str] | None = None,
) -> Report:
    """Run a solver on each case, in a process of its own, and judge its answers.

    A function is called with keywords, and sizes in wavelengths. For a monopole on a cable they are radius, ratio,
    length, permittivity and end. For any other antenna they are radius, length, end and dipole, and then either frill
    and ratio, or gap, gap_position, reading, open_gap, loads and wire_impedance. A case that needs a keyword which the
    function lacks is skipped, as is one for which it raises NotImplementedError.

    It returns G + jB or (G, B), in siemens, with B > 0 capacitive. Every digit of any type of number is kept.

    A module is taken for an implementation of the 1968 report. Each of its functions that has the name of a stage, such
    as `beta` or `collocation`, is called as `fastpath`'s is, and answers in the report's exp(-i w t).

    Args:
        solver: A function or a module; its name, as "module:function", "file.py:function", "module" or "file.py"; or
            a program as a list of words.
        cases: Names of benchmark problems, of grades or of shipped tables, such as "easy" or "wire-benchmarks";
            `Monopole` and `Dipole` values; dicts of the keywords above; or a table or its path. By default, the table
            "benchmarks", or for stages all the graded cases.
        columns: What the columns of a table of cases hold, as the option --columns takes it.
        rtol: The error allowed in G and in B, each relative to its own true value.
        atol: Siemens allowed on top of `rtol`.
        tolerance: Gives the verdict in place of `rtol`: abs(Y - true) <= tolerance abs(true).
        s11_tolerance: Gives the verdict in place of `rtol`: abs(S11 - true) <= s11_tolerance.
        reference_impedance: What S11 is referred to, in ohms. By default it is the cable's impedance, or else 50.
        timeout: Seconds for each case.
        delta_gap: Whether the solver's source has no width. It is told of no cable, and a function needs no
            parameter `gap`. G alone is judged, against a vanishing gap.
        mesh_sizes: Three or more. Each case is run with each, as the keyword mesh_size, which makes a series.
        free_space_impedance: In ohms, or "120pi".
        workers: Processes for the reference, if a verdict needs more digits than doubles have.
        stages: Which of the report's stages to try, or "all". It makes a program one of stages.
        method: Which admittance is wanted of the cases that do not say: "exact", "report" for the approximation
            [35], or "tem". A function is told only if it has a parameter of this name.
        at_least: The run fails unless so many cases are judged.
        order: The run fails unless there is a series of meshes, and each converges at this order or more.
        baseline: An earlier report, its `to_dict()`, or the path of its JSON. The run fails if the error of one of its
            cases has more than doubled, or the case is no longer judged.
        junit: A file to write the report to, as JUnit XML.

    Returns:
        A report that is true only if the solver passed. A crash, an exception or the time limit fails that case alone.

    Raises:
        InputError: An argument is unusable, or the solver cannot be loaded or called at all.
    """
    with _escaped():
        allowed, zeta = tolerance_of(rtol, atol, tolerance, s11_tolerance), wave_impedance(free_space_impedance)
        reference, workers = reference_of(reference_impedance), whole("workers", workers, 1, MOST_WORKERS)
        runner = UserSolver(solver, float(within("timeout", timeout, Fraction("0.001"), 10**6, "seconds")))
        sizes = None if mesh_sizes is None else mesh_numbers(mesh_sizes)
        delta_gap, columns, by = flag("delta_gap", delta_gap), columns_of(columns), method_of(method)
        demands, output = demands_of(at_least, order, baseline), junit_path(junit, [solver, cases, baseline])
        names, listed, digits = stage_names(stages), opened(cases), digits_for(allowed)
        of_report = report_cases(listed, columns)
        if _tries_stages(runner, stages, of_report):
            others = {"delta_gap": delta_gap, "mesh_sizes": sizes, "s11_tolerance": allowed.s11}
            for name, value in (others | {"reference_impedance": reference}).items():
                if value:
                    raise InputError(f"{name} is for a solver of whole antennas, and does not go with stages")
            asked = of_report or stage_cases(listed, zeta, columns, by)
            results = run_stages(runner, asked, names, zeta, is_graded(listed))
            if not any(case.asks for case in asked):
                require_rows(results.source, results.samples)
            rules = Rules(allowed, workers, known_of_stages=graded_values(zeta, digits))
        else:
            tasks = chosen(listed, zeta, delta_gap, columns, by)
            if len(tasks) * len(sizes or [None]) > MOST_ROWS:
                raise InputError(f"cases and mesh_sizes make more than the limit of {MOST_ROWS} runs")
            for task in tasks:  # "cable" is refused before the solver has run for an hour.
                reference_ohms(Sample(task.place, task.name, task.antenna, widthless=delta_gap), zeta, reference)
            results = run_live(runner, tasks, sizes, zeta, delta_gap)
            rules = Rules(allowed, workers, reference, shipped(zeta, digits))
        return _finished(Report.of(results, rules), demands, output)


def assert_solver(solver: LiveSolver, **options: Unpack[SolverOptions]) -> Report:
    """`validate_solver` for a test suite.

    Args:
        solver: A function or a module, its name, or a program as a list of words.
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
