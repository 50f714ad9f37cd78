"""A live solver, run over the benchmark problems or over the caller's own."""

import math
import os
from collections.abc import Iterable, Mapping
from dataclasses import replace
from fractions import Fraction
from itertools import islice
from typing import Any

from reference.problem import FREE_SPACE_IMPEDANCE, Antenna, Coax, InputError, shown, within
from reference.problem.antennas import coax_fed

from ...readers import MOST_ROWS, Entry, geometries, read_sheet, read_text
from ...readers.antennas import THIN_GAP
from ...readers.numerals import NOT_FINITE, printed
from ...readers.samples import Reading, Results, Sample
from ...runtime.progress import Progress
from ...tables import load_table
from ...tables.benchmarks import BENCHMARKS
from ..comparison import PARTS
from ..series import FEWEST_RUNS
from ..truth import Question, Truth
from .solvers import Solver

_FIELDS = ("radius", "ratio", "length", "permittivity", "end")
MOST_MESHES = 100


def _monopole(radius: Any, ratio: Any, length: Any = math.inf, permittivity: Any = 1, end: Any = "tube") -> Antenna:
    return coax_fed(radius, ratio, length, permittivity, end)


def _benchmarks(word: str | None) -> list[Entry]:
    """The problems with this name or grade, or all of them."""
    problems = [(grade, *problem) for grade, problems in BENCHMARKS.items() for problem in problems]
    found = [Entry("", name, _monopole(*sizes)) for grade, name, *sizes, _ in problems if word in (None, grade, name)]
    if not found:
        raise InputError(
            f"cases = {shown(word)} is not a file, a grade ({', '.join(BENCHMARKS)}) or the name of a benchmark "
            f"problem ({', '.join(name for _, name, *_ in problems)})"
        )
    return found


def _own(number: int, case: Mapping[str, Any]) -> Entry:
    strange = [key for key in case if key not in (*_FIELDS, "name")]
    try:
        if "radius" not in case or "ratio" not in case or (strange and not case.keys() >= {*_FIELDS}):
            raise InputError(
                f"its keys are {shown(list(case))}; it needs radius and ratio, "
                "and may have name, length, permittivity and end"
            )
        geometry = _monopole(**{key: case[key] for key in _FIELDS if key in case})
    except InputError as error:
        raise InputError(f"cases[{number}]: {error}") from None
    return Entry("", str(case.get("name") or f"case {number + 1}"), geometry)


def chosen(cases: Any, zeta: Fraction, delta_gap: bool) -> list[Entry]:
    """The antennas that the argument `cases` stands for."""
    words = {*BENCHMARKS, *(entry.name for entry in _benchmarks(None))}
    if isinstance(cases, os.PathLike) or (isinstance(cases, str) and cases not in words and os.path.exists(cases)):
        return geometries(read_sheet(read_text(cases)), zeta=zeta, thin_gap=delta_gap)
    items = cases.split(",") if isinstance(cases, str) else [cases] if isinstance(cases, Mapping | None) else cases
    if not isinstance(items, Iterable) or not (items := list(islice(items, MOST_ROWS + 1))):
        raise InputError(f"cases = {shown(cases)} names no case")
    if len(items) > MOST_ROWS:
        raise InputError(f"cases has more than the limit of {MOST_ROWS} items")
    entries = []
    for number, item in enumerate(items):
        if isinstance(item, Mapping):
            entries.append(_own(number, {"ratio": THIN_GAP, **item} if delta_gap else item))
        elif isinstance(item, str) or cases is None:
            entries += _benchmarks(item and item.strip())
        else:
            raise InputError(f"cases[{number}] = {shown(item)} is not a name, or a dict with radius and ratio")
        if len(entries) > MOST_ROWS:
            raise InputError(f"cases has more than the limit of {MOST_ROWS} items")
    if delta_gap:
        entries = [e._replace(antenna=replace(e.antenna, feed=Coax(THIN_GAP))) for e in entries]
    return list(dict.fromkeys(entries))


def mesh_series(name: str, sizes: Any) -> list[Any]:
    """The argument `name`, checked: a list of different positive numbers."""
    if isinstance(sizes, str) or not isinstance(sizes, Iterable):
        raise InputError(f"{name} = {shown(sizes)} is not a list of numbers")
    numbers = [within(name, size, Fraction("1e-30"), 10**30) for size in islice(sizes, MOST_MESHES + 1)]
    if not FEWEST_RUNS <= len(set(numbers)) == len(numbers) <= MOST_MESHES:
        raise InputError(f"{name} = {shown(sizes)} must be {FEWEST_RUNS} to {MOST_MESHES} different sizes")
    return numbers


def _reading(name: str, part: Mapping[str, str]) -> Reading:
    if "exact" in part:
        return Reading(Fraction(part["exact"]), 0, max(17, math.ceil(int(part["bits"]) * math.log10(2))))
    if NOT_FINITE.fullmatch(part["text"]):
        raise InputError(f"{name} is {shown(part['text'])}")
    return Reading.of(printed(name, part["text"]))


def _sample(entry: Entry, mesh: Fraction | None, reply: Mapping[str, Any], count: int) -> Sample:
    name = entry.name if mesh is None else f"{entry.name or entry.place}, mesh {shown(mesh)}"
    sample = Sample(
        entry.place if entry.name or mesh is None else "", name, entry.antenna, mesh=float(mesh) if mesh else None
    )
    if "parts" not in reply:
        return replace(sample, fault=reply.get("fault") or reply["skipped"], skipped="skipped" in reply)
    if len(reply["parts"]) < count:
        return replace(sample, fault="it gave one number, and not G and B")
    try:
        return replace(sample, parts=tuple(map(_reading, PARTS[:count], reply["parts"])))
    except InputError as error:
        return replace(sample, fault=str(error))


def run_live(
    solver: Solver, entries: list[Entry], meshes: list[Any] | None, zeta: Fraction, delta_gap: bool
) -> Results:
    samples = []
    with Progress("running the solver", len(entries) * len(meshes or [None])) as progress:
        for entry in entries:
            # The solver is judged on the decimals that it is sent, which a size in inches does not end in.
            cells = {
                name: "inf" if (x := getattr(entry.antenna.geometry, name)) is None else repr(float(x))
                for name in _FIELDS[:4]
            }
            cells["end"] = entry.antenna.geometry.end
            sent = entry._replace(antenna=_monopole(*cells.values()))
            for mesh in meshes or [None]:
                request = cells if mesh is None else cells | {"mesh_size": shown(mesh)}
                reply = solver.ask(request, ("ratio", "permittivity") if delta_gap else ())
                samples.append(_sample(sent, mesh, reply, 1 if delta_gap else 2))
                progress.advance()
    return Results(solver.name, solver.kind, samples, [], zeta, delta_gap)


def shipped(zeta: Fraction, digits: int) -> dict[Question, Truth]:
    """The reference's values for the benchmark problems, where the shipped table has enough digits."""
    rows = load_table("benchmarks") if zeta == FREE_SPACE_IMPEDANCE else ()
    return {
        Question(coax_fed(*(row[name] for name in _FIELDS)), row["method"]): Truth.to_digits(
            row["conductance"], row["susceptance"], int(row["digits"])
        )
        for row in rows
        if int(row["digits"]) >= digits
    }
