"""Turns the argument `cases` of `validate_solver` into the antennas that the solver is run on.

A case may be the name of a benchmark, of a grade or of a shipped table; an antenna; a dict of a solver's keywords; or a
row of the user's own table. `interface` calls `open_cases` and then `live_cases`, and passes the result to `runs`. All
antennas are in wavelengths.
"""

import os
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from itertools import islice
from typing import Any, NamedTuple, TypeAlias

from reference.problem import FREE_SPACE_IMPEDANCE, Antenna, Gap, InputError, choice, shown

from ...description.building import antenna_from
from ...description.properties import CABLE_MONOPOLE_NAMES
from ...description.thin_gap import STAND_IN_RATIO
from ...description.writing import KEYWORDS
from ...quantities.entries import REPORT_QUANTITIES
from ...readers import MOST_ROWS, Text, geometries, read_sheet, read_text
from ...readers.tables.sheet import ROW_METHODS
from ...tables import load_table
from ...tables.antenna_rows import problem, problem_of
from ...tables.benchmarks import CABLE_BENCHMARKS, GRADES, SURROUNDINGS_BENCHMARKS, WIRE_BENCHMARKS, Benchmark
from ...tables.catalogue import RECIPES
from ...tables.quantities import ADMITTANCES
from ..truth import Question, Truth
from ..widthless import narrowed

OneCase: TypeAlias = str | Antenna | Mapping[str, Any]
Cases: TypeAlias = OneCase | os.PathLike[str] | Iterable[OneCase]

#: The benchmark problems, by the name of the shipped table that holds their true values.
_TABLES = {
    "benchmarks": CABLE_BENCHMARKS,
    "wire-benchmarks": WIRE_BENCHMARKS,
    "surroundings-benchmarks": SURROUNDINGS_BENCHMARKS,
}
#: What each word of `cases` stands for: a table, one grade of it such as "wire-easy", or one benchmark.
_WORDS: dict[str, Sequence[Benchmark]] = {
    **_TABLES,
    **{
        name.replace("benchmarks", grade): [case for case in cases if case.grade == grade]
        for name, cases in _TABLES.items()
        for grade in GRADES
    },
    **{case.name: [case] for cases in _TABLES.values() for case in cases},
}
#: The keys that a dict in `cases` may have.
_KEYS = (*KEYWORDS, "name", "method")


class LiveCase(NamedTuple):
    """An antenna that the solver is to be run on."""

    #: Where it is in its table, as in "row 3"; empty if it is not from a table.
    place: str
    name: str
    #: In wavelengths.
    antenna: Antenna
    #: Which admittance is wanted: "exact", "report" or "tem". It is empty until `live_cases` settles it.
    method: str = ""


def _shipped_antennas(name: str) -> list[LiveCase]:
    """The antenna of each row of a shipped table."""
    table = load_table(name)
    if table.quantity not in (*ADMITTANCES, "feed_correction"):
        raise InputError(f"cases = {shown(name)} is a table of {table.quantity}, and does not go with antennas")
    return [
        LiveCase(f"row {number}", "", from_keywords(row), row.get("method", "")) for number, row in enumerate(table, 1)
    ]


def _named_cases(word: str) -> list[LiveCase]:
    """The cases that one word stands for: a benchmark, a grade, or a shipped table."""
    if word not in _WORDS and word in RECIPES:
        return _shipped_antennas(word)
    if word not in _WORDS:
        raise InputError(f"cases = {shown(word)} is not a file, or one of {', '.join({**_WORDS, **RECIPES})}")
    return [LiveCase("", case.name, case.antenna) for case in _WORDS[word]]


def from_keywords(keywords: Mapping[str, Any]) -> Antenna:
    """The antenna that a solver's keywords describe, with sizes in wavelengths. Any other keys are passed over.

    It raises InputError if they describe none.
    """
    return antenna_from({name: value for name, value in keywords.items() if name in KEYWORDS}, name=str)


def _antenna_of_dict(case: Mapping[str, Any], delta_gap: bool) -> Antenna:
    """The antenna of a dict in `cases`: the user's own keywords, or a row of one of our tables with all its columns.

    With `delta_gap` the dict needs no feed.
    """
    has_other_keys = any(key not in _KEYS for key in case)
    is_admittance_row = case.keys() >= {*CABLE_MONOPOLE_NAMES, "dipole", "gap", "method"}
    if has_other_keys and is_admittance_row:
        return problem_of(case).antenna
    if case.keys() >= set(REPORT_QUANTITIES["feed_correction"].outputs) | {"radius", "ratio"}:
        return from_keywords(case)
    if delta_gap and "gap" not in case:
        frill = {"frill": True} if case.get("dipole") is True else {}
        case = {"ratio": STAND_IN_RATIO, **frill, **case}
    # A row of a table has all five properties of a monopole on a cable, and its other columns can be passed over.
    is_table_row = case.keys() >= {*CABLE_MONOPOLE_NAMES}
    if "radius" not in case or not case.keys() & {"ratio", "gap"} or (has_other_keys and not is_table_row):
        raise InputError(
            f"its keys are {shown(list(case))}; it needs radius, and ratio or gap, "
            f"and may have {', '.join(key for key in _KEYS if key not in ('radius', 'ratio', 'gap'))}"
        )
    return from_keywords(case)


def _items(cases: Cases) -> list[OneCase]:
    """The argument `cases` as a list that is not empty. It stops one beyond the limit, in case it is endless."""
    items: list[OneCase] = []
    if isinstance(cases, str):
        items.extend(cases.split(",")[: MOST_ROWS + 1])
    elif isinstance(cases, Mapping | Antenna):
        items.append(cases)
    elif isinstance(cases, Iterable):
        items.extend(islice(cases, MOST_ROWS + 1))
    if not items:
        raise InputError(f"cases = {shown(cases)} names no case")
    return items


def _listed(cases: Cases, delta_gap: bool) -> list[LiveCase]:
    """The cases of an argument that is not a file: names, antennas and dicts, alone or in a list."""
    items = _items(cases)
    tasks: list[LiveCase] = []
    for number, item in enumerate(items):
        if len(items) > MOST_ROWS or len(tasks) > MOST_ROWS:
            raise InputError(f"cases has more than the limit of {MOST_ROWS} items")
        if isinstance(item, str):
            tasks += _named_cases(item.strip())
        elif isinstance(item, Antenna):
            tasks.append(LiveCase("", f"case {number + 1}", item))
        elif isinstance(item, Mapping):
            try:
                name = str(item.get("name") or f"case {number + 1}")
                method = item.get("method")
                method = choice("method", method, ROW_METHODS) if method else ""
                tasks.append(LiveCase("", name, _antenna_of_dict(item, delta_gap), method))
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
    """The antenna with its cable or its frill made a vanishing one. A gap stays, since the solver may be told of it."""
    return antenna if isinstance(antenna.feed, Gap) else narrowed(antenna)


def open_cases(cases: Cases | None) -> Cases | Text | None:
    """The content of the file that `cases` names, or else `cases` as it is.

    The file is read once, here, because it may be a pipe.
    """
    # A file takes precedence over a word, but for the names and grades of the first table.
    reserved = {*GRADES, *(case.name for case in CABLE_BENCHMARKS)}
    if isinstance(cases, os.PathLike) or (
        isinstance(cases, str) and cases not in reserved and os.path.exists(cases) and not os.path.isdir(cases)
    ):
        return read_text(cases)
    return cases


def _in_file(text: Text, zeta: Fraction, delta_gap: bool, columns: str | None) -> list[LiveCase]:
    """The antenna of each row of the user's table, with its method if the table gives one."""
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


def live_cases(
    cases: Cases | Text | None, zeta: Fraction, delta_gap: bool, columns: str | None = None, method: str | None = None
) -> list[LiveCase]:
    """The antennas that the argument `cases` stands for, each once, and each with its method settled.

    Args:
        cases: What `open_cases` returned. None stands for the table "benchmarks".
        zeta: The impedance of free space, in ohms.
        delta_gap: Whether the solver's source has no width. Each cable or frill is then made a vanishing one.
        columns: The text of --columns, for a table.
        method: The method of each case that states none; None for "exact".

    Raises:
        InputError: A case is unusable, or its method contradicts `method` or does not suit its feed.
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


def benchmark_truths(zeta: Fraction, digits: int) -> dict[Question, Truth]:
    """The true admittances of the benchmark problems, from those rows of the shipped tables that have `digits` digits.

    There are none unless `zeta`, the impedance of free space in ohms, is the default one that the tables were made for.
    """
    if zeta != FREE_SPACE_IMPEDANCE:
        return {}
    truths = {}
    for name in _TABLES:
        for row in load_table(name):
            row_digits = int(row["digits"])
            if row_digits >= digits:
                truths[Question(*problem_of(row))] = Truth.to_digits(row["conductance"], row["susceptance"], row_digits)
    return truths
