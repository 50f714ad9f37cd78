"""The public functions: `validate_file`, `validate_solver` and `assert_solver`.

Each checks its arguments, gets the solver's rows by reading files or by running the solver, and has `Report.of` judge
them. It then checks the demands on the whole run, and writes any JUnit file. `monopole validate` calls these too.
"""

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
    reference_impedance_of,
    tolerance_of,
)
from .gates import Demands, demands_of, gates_of
from .judging import Rules, digits_for
from .live.cases import Cases, benchmark_truths, live_cases, open_cases
from .live.runs import run_live
from .live.solvers import LiveSolver, UserSolver
from .reading import read_runs
from .reflection import reference_ohms
from .reports import Report
from .rows import require_rows
from .stages.cases import StageCase, graded_values, is_graded, report_cases, stage_cases, stage_names
from .stages.runs import run_stages
from .tolerances import RTOL

#: The default time limit for one case of a live solver, in seconds.
TIMEOUT = 60


@contextmanager
def _escaping_errors() -> Iterator[None]:
    """Escape the control characters in any InputError from the block.

    Its message may quote a file's name or content, and Python prints an uncaught error to the terminal as it is.
    """
    try:
        yield
    except InputError as error:
        error.args = (visible(error),)
        raise


def _with_gates(report: Report, demands: Demands, junit: Path | None) -> Report:
    """The assessment with its demands checked. It is also written to the file `junit`, if there is one."""
    report = replace(report, gates=gates_of(report, demands))
    if junit:
        write_whole(junit, report.to_junit())
    return report


def _tries_stages(runner: UserSolver, stages: object, of_report: Sequence[StageCase] | None) -> bool:
    """Whether a solver is asked for the stages of the 1968 report, rather than for whole antennas.

    `of_report` holds the cases if they are rows of the report's quantities. Those of its Table II, the feed correction,
    are antennas too, so they alone do not call for stages.
    """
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

    Each row is compared with the true solution for its antenna. Values are in the engineer's convention, `exp(+j w t)`,
    in which B > 0 and X < 0 are capacitive. A printed number stands for every value that rounds to it, so a row with
    too few digits is undecided, and never fails for that reason.

    A table may also hold any quantity of the 1968 report, in the columns that `monopole table` gives it. Its complex
    values are in the report's `exp(-i w t)`, and each is judged against its modulus.

    Args:
        *paths: One file or more. The content decides the format. A one-port `skrf.Network` may stand for a file.
        antenna: The `Monopole` or the `Dipole` that was solved, in place of the keywords of `geometry`. Its sizes have
            units, or else count wavelengths.
        rtol: The relative error allowed in G and in B, each against its own true value. For a wire code, G alone is
            judged.
        atol: The error allowed on top of `rtol`, in siemens.
        tolerance: The relative error allowed in the complex admittance, such as `0.02` or `"2%"`. It gives the verdict
            in place of `rtol`: a row passes if `abs(Y - true) <= tolerance * abs(true)`. Currents, patterns and
            efficiency must meet it too.
        s11_tolerance: The absolute error allowed in S11. It gives the verdict in place of `rtol`: a row passes if
            `abs(S11 - true) <= s11_tolerance`. If `tolerance` is given too, both must hold.
        delta_gap: Whether the solver's source has no width. G alone is then judged, against a vanishing gap.
        mesh_sizes: The size of each file's mesh, as numbers in any one unit or as text such as `"0.5mm"`. Three files
            or more then make a series, whose convergence is judged.
        columns: What the columns of a table hold, as the option `--columns` takes it.
        band: The frequencies to judge, with their units, as `"1GHz:3GHz"` or `("1GHz", "3GHz")`. Other rows are
            skipped.
        reference_plane: How far down the cable the values were taken: a length such as `"4mm"`, or a number of
            wavelengths if the file has no frequencies. The values are de-embedded to the ground plane.
        reference_impedance: What S11 is referred to, in the file and in the assessment: a number of ohms, or `"cable"`.
            By default it is the file's own, or else the cable's impedance, or else 50 ohms.
        workers: How many processes the `reference` package may use, if a verdict needs more digits than doubles have.
        method: Which admittance the rows claim to be, if they do not say: `"exact"`, `"report"` for the approximation
            of the 1968 report's eq. [35], or `"tem"` for the TEM field alone in the aperture.
        at_least: The fewest cases that must be judged, or the run fails.
        order: The lowest order of convergence that passes. The run fails unless there is a series of meshes, and each
            series converges at this order or more.
        baseline: An earlier `Report`, its `to_dict()`, or the path of its JSON. The run fails if the error of one of
            its cases has more than doubled, or the case is no longer judged.
        junit: A file to write the assessment to, as JUnit XML.
        **geometry: What the file does not say of the antenna, as the command's options give it: `radius="0.64mm",
            length="60mm", dipole=True, gap="2mm", loads=["R=50,at=10mm"]`. A size that is a bare number counts
            wavelengths. `free_space_impedance` is in ohms, or `"120pi"`.

    Returns:
        The assessment, which is true only if the solver passed. It prints as the command does.

    Raises:
        InputError: An argument or a file is unusable, or no row can be judged.
    """
    with _escaping_errors():
        allowed = tolerance_of(rtol, atol, tolerance, s11_tolerance)
        options = reading_options(
            antenna, geometry, delta_gap, columns, band, reference_plane, reference_impedance, method
        )
        demands = demands_of(at_least, order, baseline)
        output = junit_path(junit, [*paths, baseline])
        rules = Rules(allowed, whole("workers", workers, 1, MOST_WORKERS), options.reference_impedance)
        results = read_runs(paths, options, allowed, mesh_sizes).joined
        return _with_gates(Report.of(results, rules), demands, output)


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

    A **function** is called with keywords, and with sizes in wavelengths:

    - For a monopole on a cable: `radius`, `ratio`, `length`, `permittivity` and `end`.
    - For an antenna on a frill: `radius`, `length`, `end`, `dipole`, `frill` and `ratio`.
    - For an antenna on a gap: `radius`, `length`, `end`, `dipole`, `gap`, `gap_position`, `reading`, `open_gap`,
      `loads` and `wire_impedance`.

    It returns G + jB or `(G, B)`, in siemens, with B > 0 capacitive. Every digit of any type of number is kept. A case
    is skipped if it needs a keyword that the function lacks, or if the function raises `NotImplementedError`.

    A **module** is taken for an implementation of the 1968 report. Each of its functions that has the name of a stage,
    such as `beta` or `collocation`, is called as `fastpath`'s is, and answers in the report's `exp(-i w t)`.

    A **program** reads a case as one line of its standard input, and prints G and B in siemens as its last line.

    A crash, an exception or the time limit fails that case alone.

    Args:
        solver: A function or a module; its name, as `"module:function"`, `"file.py:function"`, `"module"` or
            `"file.py"`; or a program, as a list of its name and its arguments.
        cases: The problems to solve, in wavelengths: names of benchmark problems, of grades or of shipped tables, such
            as `"easy"` or `"wire-benchmarks"`; `Monopole` and `Dipole` values; dicts of the keywords above; or a table
            or its path. By default it is the table `"benchmarks"`, or for stages all the graded cases.
        columns: What the columns of a table of cases hold, as the option `--columns` takes it.
        rtol: The relative error allowed in G and in B, each against its own true value.
        atol: The error allowed on top of `rtol`, in siemens.
        tolerance: The relative error allowed in the complex admittance, such as `0.02` or `"2%"`. It gives the verdict
            in place of `rtol`: a case passes if `abs(Y - true) <= tolerance * abs(true)`.
        s11_tolerance: The absolute error allowed in S11. It gives the verdict in place of `rtol`: a case passes if
            `abs(S11 - true) <= s11_tolerance`. If `tolerance` is given too, both must hold.
        reference_impedance: What S11 is referred to: a number of ohms, or `"cable"`. By default it is the cable's
            impedance, or else 50 ohms.
        timeout: The time limit for each case, in seconds.
        delta_gap: Whether the solver's source has no width. It is told of no cable, and a function needs no parameter
            `gap`. G alone is judged, against a vanishing gap.
        mesh_sizes: Three numbers or more, in whatever unit the solver takes. Each case is run with each of them as the
            keyword `mesh_size`, which makes a series whose convergence is judged.
        free_space_impedance: The impedance of free space that the solver uses, in ohms, or `"120pi"`.
        workers: How many processes the `reference` package may use, if a verdict needs more digits than doubles have.
        stages: The names of the 1968 report's stages to try, or `"all"`. A program or a function is then asked for
            stages, and not for whole antennas.
        method: Which admittance is wanted of the cases that do not say: `"exact"`, `"report"` for the approximation of
            the 1968 report's eq. [35], or `"tem"` for the TEM field alone in the aperture. A function is told only if
            it has a parameter of this name.
        at_least: The fewest cases that must be judged, or the run fails.
        order: The lowest order of convergence that passes. The run fails unless there is a series of meshes, and each
            series converges at this order or more.
        baseline: An earlier `Report`, its `to_dict()`, or the path of its JSON. The run fails if the error of one of
            its cases has more than doubled, or the case is no longer judged.
        junit: A file to write the assessment to, as JUnit XML.

    Returns:
        The assessment, which is true only if the solver passed.

    Raises:
        InputError: An argument is unusable, or the solver cannot be loaded or called at all.
    """
    with _escaping_errors():
        allowed = tolerance_of(rtol, atol, tolerance, s11_tolerance)
        zeta = wave_impedance(free_space_impedance)
        reference = reference_impedance_of(reference_impedance)
        workers = whole("workers", workers, 1, MOST_WORKERS)
        runner = UserSolver(solver, float(within("timeout", timeout, Fraction("0.001"), 10**6, "seconds")))
        sizes = None if mesh_sizes is None else mesh_numbers(mesh_sizes)
        delta_gap = flag("delta_gap", delta_gap)
        columns = columns_of(columns)
        default_method = method_of(method)
        demands = demands_of(at_least, order, baseline)
        output = junit_path(junit, [solver, cases, baseline])
        names = stage_names(stages)
        listed = open_cases(cases)
        digits = digits_for(allowed)
        of_report = report_cases(listed, columns)
        if _tries_stages(runner, stages, of_report):
            for_antennas = {
                "delta_gap": delta_gap,
                "mesh_sizes": sizes,
                "s11_tolerance": allowed.s11,
                "reference_impedance": reference,
            }
            for name, value in for_antennas.items():
                if value:
                    raise InputError(f"{name} is for a solver of whole antennas, and does not go with stages")
            asked = of_report or stage_cases(listed, zeta, columns, default_method)
            results = run_stages(runner, asked, names, zeta, is_graded(listed))
            if not any(case.asks for case in asked):
                require_rows(results.source, results.samples)
            rules = Rules(allowed, workers, known_of_stages=graded_values(zeta, digits))
        else:
            tasks = live_cases(listed, zeta, delta_gap, columns, default_method)
            if len(tasks) * len(sizes or [None]) > MOST_ROWS:
                raise InputError(f"cases and mesh_sizes make more than the limit of {MOST_ROWS} runs")
            for task in tasks:  # Refuse "cable" for an antenna that has none, before the solver has run for an hour.
                reference_ohms(Sample(task.place, task.name, task.antenna, widthless=delta_gap), zeta, reference)
            results = run_live(runner, tasks, sizes, zeta, delta_gap)
            rules = Rules(allowed, workers, reference, benchmark_truths(zeta, digits))
        return _with_gates(Report.of(results, rules), demands, output)


def assert_solver(solver: LiveSolver, **options: Unpack[SolverOptions]) -> Report:
    """Run `validate_solver` as a test, which fails unless the solver passes.

    Args:
        solver: A function or a module, its name, or a program as a list of its name and its arguments.
        **options: The keywords of `validate_solver`, which gives their units and the signs.

    Returns:
        The assessment, if the solver passed.

    Raises:
        AssertionError: The solver failed, or had too few digits, or skipped every case. The message holds the whole
            assessment as text.
        InputError: An argument is unusable, or the solver cannot be loaded or called at all.
    """
    __tracebackhide__ = True  # pytest then shows the caller's line.
    report = validate_solver(solver, **options)
    if not report.passed:
        raise AssertionError(f"the solver did not pass\n{report}")
    return report
