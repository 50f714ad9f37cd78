"""The antennas that a live solver is run on: benchmark problems, or the caller's own."""

import os
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from itertools import islice
from typing import Any, NamedTuple, TypeAlias

from reference.problem import FREE_SPACE_IMPEDANCE, Antenna, Gap, InputError, choice, shown

from ...description.building import antenna_from
from ...description.properties import OF_THE_REPORT
from ...description.thin_gap import THIN_GAP
from ...description.writing import KEYWORDS
from ...quantities.entries import REPORT_QUANTITIES
from ...readers import MOST_ROWS, Text, geometries, read_sheet, read_text
from ...readers.tables.sheet import ROW_METHODS
from ...tables import load_table
from ...tables.antenna_rows import problem, problem_of
from ...tables.benchmarks import CABLE_BENCHMARKS, GRADES, WIRE_BENCHMARKS, Benchmark
from ...tables.catalogue import RECIPES
from ...tables.quantities import ADMITTANCES
from ..truth import Question, Truth
from ..widthless import narrowed

OneCase: TypeAlias = str | Antenna | Mapping[str, Any]
Cases: TypeAlias = OneCase | os.PathLike[str] | Iterable[OneCase]

_TABLES = {"benchmarks": CABLE_BENCHMARKS, "wire-benchmarks": WIRE_BENCHMARKS}
#: What each word of `cases` stands for.
_WORDS: dict[str, Sequence[Benchmark]] = {
    **_TABLES,
    **{str(grade): [case for case in CABLE_BENCHMARKS if case.grade == grade] for grade in GRADES},
    **{f"wire-{grade}": [case for case in WIRE_BENCHMARKS if case.grade == grade] for grade in GRADES},
    **{case.name: [case] for case in (*CABLE_BENCHMARKS, *WIRE_BENCHMARKS)},
}
_KEYS = (*KEYWORDS, "name", "method")


class LiveCase(NamedTuple):
    """An antenna for the solver."""

    place: str
    name: str
    antenna: Antenna
    #: Which admittance is wanted: "exact", "report" or "tem". It is empty until `chosen` settles it.
    method: str = ""


def _shipped_antennas(name: str) -> list[LiveCase]:
    table = load_table(name)
    if table.quantity not in (*ADMITTANCES, "feed_correction"):
        raise InputError(f"cases = {shown(name)} is a table of {table.quantity}, and does not go with antennas")
    return [
        LiveCase(f"row {number}", "", from_keywords(row), row.get("method", "")) for number, row in enumerate(table, 1)
    ]


def _benchmarks(word: str) -> list[LiveCase]:
    if word not in _WORDS and word in RECIPES:
        return _shipped_antennas(word)
    if word not in _WORDS:
        raise InputError(f"cases = {shown(word)} is not a file, or one of {', '.join({**_WORDS, **RECIPES})}")
    return [LiveCase("", case.name, case.antenna) for case in _WORDS[word]]


def from_keywords(keywords: Mapping[str, Any]) -> Antenna:
    """The antenna that a function is told of by these keywords. Any other keys are passed over."""
    return antenna_from({name: value for name, value in keywords.items() if name in KEYWORDS}, name=str)


def _own(case: Mapping[str, Any], delta_gap: bool) -> Antenna:
    strange = any(key not in _KEYS for key in case)
    if strange and case.keys() >= {*OF_THE_REPORT, "dipole", "gap", "method"}:
        return problem_of(case).antenna
    if case.keys() >= set(REPORT_QUANTITIES["feed_correction"].outputs) | {"radius", "ratio"}:
        return from_keywords(case)
    if delta_gap and "gap" not in case:
        case = {"ratio": THIN_GAP, **({"frill": True} if case.get("dipole") is True else {}), **case}
    # A row of a table has all five, and its other columns say nothing of the antenna.
    if "radius" not in case or not case.keys() & {"ratio", "gap"} or (strange and not case.keys() >= {*OF_THE_REPORT}):
        raise InputError(
            f"its keys are {shown(list(case))}; it needs radius, and ratio or gap, "
            f"and may have {', '.join(key for key in _KEYS if key not in ('radius', 'ratio', 'gap'))}"
        )
    return from_keywords(case)


def _listed(cases: Cases, delta_gap: bool) -> list[LiveCase]:
    items = cases.split(",") if isinstance(cases, str) else [cases] if isinstance(cases, Mapping | Antenna) else cases
    if not isinstance(items, Iterable) or not (items := list(islice(items, MOST_ROWS + 1))):
        raise InputError(f"cases = {shown(cases)} names no case")
    tasks: list[LiveCase] = []
    for number, item in enumerate(items):
        if len(items) > MOST_ROWS or len(tasks) > MOST_ROWS:
            raise InputError(f"cases has more than the limit of {MOST_ROWS} items")
        if isinstance(item, str):
            tasks += _benchmarks(item.strip())
        elif isinstance(item, Antenna):
            tasks.append(LiveCase("", f"case {number + 1}", item))
        elif isinstance(item, Mapping):
            try:
                name, method = str(item.get("name") or f"case {number + 1}"), item.get("method")
                method = choice("method", method, ROW_METHODS) if method else ""
                tasks.append(LiveCase("", name, _own(item, delta_gap), method))
            except InputError as error:
                raise InputError(f"cases[{number}]: {error}") from None
        else:
            raise InputError(f"cases[{number}] = {shown(item)} is not a name, an antenna, or a dict with its sizes")
        if tasks[-1].antenna.in_metres:
            raise InputError(
                f"cases[{number}] is in metres, and a live solver is told no frequency: give its sizes in wavelengths"
            )
    return tasks


def _without_cable(antenna: Antenna) -> Antenna:
    return antenna if isinstance(antenna.feed, Gap) else narrowed(antenna)


def opened(cases: Cases | None) -> Cases | Text | None:
    """The argument `cases`, with a file read: a pipe can be read only once."""
    # A file takes precedence over a word, but for the names and grades of the first table.
    reserved = {*GRADES, *(case.name for case in CABLE_BENCHMARKS)}
    if isinstance(cases, os.PathLike) or (
        isinstance(cases, str) and cases not in reserved and os.path.exists(cases) and not os.path.isdir(cases)
    ):
        return read_text(cases)
    return cases


def _in_file(text: Text, zeta: Fraction, delta_gap: bool, columns: str | None) -> list[LiveCase]:
    sheet = read_sheet(text, columns)
    entries = geometries(sheet, zeta=zeta, thin_gap=delta_gap)
    methods = [cell.lower() for cell in sheet.cells("method")] if "method" in sheet.columns else []
    if not methods or not set(methods) <= {*ROW_METHODS, ""}:  # Somebody else's column of this name may hold "FDTD".
        methods = [""] * len(entries)
    return [LiveCase(*entry, method) for entry, method in zip(entries, methods, strict=True)]


def _by_method(task: LiveCase, method: str | None) -> LiveCase:
    """The task with its own method, or else that of --method."""
    try:
        if method and task.method and method != task.method:
            raise InputError(f"its method is {task.method}, and --method is {method}: give only one of them")
        settled = task.method or method or "exact"
        problem(task.antenna, settled)  # It refuses a method that the feed does not have.
    except InputError as error:
        raise InputError(f"cases, {task.place or task.name}: {error}") from None
    return task._replace(method=settled)


def chosen(
    cases: Cases | Text | None, zeta: Fraction, delta_gap: bool, columns: str | None = None, method: str | None = None
) -> list[LiveCase]:
    """The antennas that the `opened` argument `cases` stands for.

    With `delta_gap`, each cable or frill has no width. `method` is that of each case that states none.
    """
    if isinstance(cases, Text):
        tasks = _in_file(cases, zeta, delta_gap, columns)
    elif columns is not None:
        raise InputError("columns names those of a table, and cases is not one")
    else:
        tasks = _listed("benchmarks" if cases is None else cases, delta_gap)
    if delta_gap:
        tasks = [task._replace(antenna=_without_cable(task.antenna)) for task in tasks]
    return list(dict.fromkeys(_by_method(task, method) for task in tasks))


def shipped(zeta: Fraction, digits: int) -> dict[Question, Truth]:
    """The reference's values for the benchmark problems, where the shipped tables have enough digits."""
    return {
        Question(*problem_of(row)): Truth.to_digits(row["conductance"], row["susceptance"], int(row["digits"]))
        for name in (_TABLES if zeta == FREE_SPACE_IMPEDANCE else ())
        for row in load_table(name)
        if int(row["digits"]) >= digits
    }
