"""The public functions, and the checks on their arguments."""

import os
from dataclasses import replace
from fractions import Fraction
from typing import Any

from reference.problem import FREE_SPACE_IMPEDANCE, InputError, Number, exact, shown, wave_impedance, whole, within

from ..readers import MOST_ROWS, read_text
from ..readers.antennas import QUANTITIES
from ..readers.formats import read_results
from ..readers.options import ReadingOptions, parse_band, parse_plane, parse_reference
from ..readers.samples import Results
from ..runtime.digits import rounded
from .comparison import digits_for
from .live.runs import chosen, mesh_series, run_live, shipped
from .live.solvers import Solver
from .outcome import outcome_of
from .report import Report
from .tolerances import Tolerance

RTOL, TIMEOUT = 1e-6, 60
#: The reference's 60 digits leave room to judge this finely.
_FINEST = Fraction("1e-55")
MOST_FILES = 1000
_GEOMETRY = tuple(name for name in (*QUANTITIES, "free_space_impedance") if name not in ("ka", "kh"))


def _common(rtol: Number, atol: Number, delta_gap: bool, workers: Number) -> tuple[Tolerance, int]:
    if not isinstance(delta_gap, bool):
        raise InputError(f"delta_gap = {shown(delta_gap)} is not True or False")
    tolerance = Tolerance(float(within("rtol", rtol, _FINEST, 1)), float(within("atol", atol, 0, 1, "siemens")))
    return tolerance, whole("workers", workers, 1, 1024)


def _option_text(name: str, value: Any) -> str:
    if name not in _GEOMETRY:
        raise InputError(f"{name} is not an argument; those of the geometry are {', '.join(_GEOMETRY)}")
    if isinstance(value, str):
        return value
    return (
        "inf" if name == "length" and isinstance(value, float) and value > 1e308 else rounded(exact(name, value), 130)
    )


def _joined(files: list[Results], sizes: list[Fraction] | None) -> Results:
    first = files[0]
    if len(files) == 1:
        return first
    for other in files:
        if (other.zeta, other.delta_gap) != (first.zeta, first.delta_gap):
            what = "the free-space impedance" if other.zeta != first.zeta else "whether they have a coaxial feed"
            raise InputError(f"{first.source} and {other.source} differ in {what}; validate them separately")
    samples = [
        replace(sample, place=f"{file.source}, {sample.place}", mesh=float(sizes[index]) if sizes else sample.mesh)
        for index, file in enumerate(files)
        for sample in file.samples
    ]
    return replace(
        first,
        source=f"{len(files)} files",
        kind=" and ".join(dict.fromkeys(file.kind for file in files)),
        samples=samples,
        notes=list(dict.fromkeys(note for file in files for note in file.notes)),
        end_assumed=any(file.end_assumed for file in files),
    )


def validate_file(
    *paths: str | os.PathLike[str],
    rtol: Number = RTOL,
    atol: Number = 0,
    delta_gap: bool = False,
    mesh_sizes: Any = None,
    workers: int = 1,
    columns: str | None = None,
    band: str | None = None,
    reference_plane: str | None = None,
    reference_impedance: str | None = None,
    **geometry: Any,
) -> Report:
    """Judge the results in one file, or in several: tables, Touchstone, or the output of NEC or MININEC.

    A value passes if it is within `rtol` of the true one, plus `atol` siemens. `geometry` gives what the file
    lacks, as the command's options do: `radius="0.64mm", outer_radius="2.1mm", length="30mm", end="rod"`.
    `delta_gap` is for a solver without a cable: G alone is judged, against the limit of a vanishing gap.
    `mesh_sizes` has one size for each file, and makes a series of them. `workers` processes run the reference.
    """
    tolerance, workers = _common(rtol, atol, delta_gap, workers)
    given = {name: _option_text(name, value) for name, value in geometry.items() if value is not None}
    options = ReadingOptions(
        given,
        delta_gap,
        columns,
        None if reference_impedance is None else parse_reference(str(reference_impedance)),
        None if band is None else parse_band(band),
        None if reference_plane is None else parse_plane(str(reference_plane)),
    )
    if not 0 < len(paths) <= MOST_FILES:
        raise InputError(f"{len(paths)} paths were given, outside the limits of 1 and {MOST_FILES}")
    sizes = None if mesh_sizes is None else mesh_series("mesh_sizes", mesh_sizes)
    if sizes and len(sizes) != len(paths):
        raise InputError(
            f"mesh_sizes has {len(sizes)} sizes, and needs one for each file, of which there are {len(paths)}"
        )
    files: list[Results] = []
    for path in paths:
        files.append(read_results(read_text(path), options))
        if sum(len(file.samples) for file in files) > MOST_ROWS:
            raise InputError(f"the files hold more than the limit of {MOST_ROWS} rows")
    return Report.of(outcome_of(_joined(files, sizes), tolerance, workers))


def validate_solver(
    solver: Any,
    *,
    cases: Any = None,
    rtol: Number = RTOL,
    atol: Number = 0,
    timeout: Number = TIMEOUT,
    delta_gap: bool = False,
    mesh_sizes: Any = None,
    free_space_impedance: Number = FREE_SPACE_IMPEDANCE,
    workers: int = 1,
) -> Report:
    """Run a solver over the benchmark problems, each in a process of its own and within `timeout` seconds.

    `solver` is a function, its name as "module:function", or a program as a list of words. A function is called
    with the keywords radius, ratio, length, permittivity and end, and mesh_size for each of `mesh_sizes`. It
    returns (G, B) in siemens with B > 0 capacitive, or G + jB, and raises NotImplementedError to skip a case.
    `cases` holds grades or names of benchmark problems, or dicts with those keywords, or is the path of a table.
    """
    tolerance, workers = _common(rtol, atol, delta_gap, workers)
    zeta = wave_impedance(free_space_impedance)
    runner = Solver(solver, float(within("timeout", timeout, Fraction("0.001"), 10**6, "seconds")))
    sizes = None if mesh_sizes is None else mesh_series("mesh_sizes", mesh_sizes)
    entries = chosen(cases, zeta, delta_gap)
    if len(entries) * len(sizes or [None]) > MOST_ROWS:
        raise InputError(f"cases and mesh_sizes make more than the limit of {MOST_ROWS} runs")
    results = run_live(runner, entries, sizes, zeta, delta_gap)
    return Report.of(outcome_of(results, tolerance, workers, shipped(zeta, digits_for(tolerance))))


def assert_solver(solver: Any, **options: Any) -> Report:
    """`validate_solver` for a test suite: unless the solver passes, an AssertionError that holds the report."""
    __tracebackhide__ = True  # pytest then shows the caller's line.
    report = validate_solver(solver, **options)
    if not report.passed:
        raise AssertionError(f"the solver did not pass\n{report}")
    return report
