"""A live solver, run on each antenna and each mesh."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any

from fastpath.solver.surface_wave import shift_of
from reference.problem import Antenna, Gap, InputError, Metal, shown

from ...description.properties import BY_NAME
from ...description.thin_gap import NOMINAL
from ...description.writing import keywords, usual_keywords
from ...readers.numerals import NOT_FINITE, printed
from ...readers.samples import Reading, Results, Sample
from ...runtime.progress import Progress
from ..comparisons import PARTS
from ..widthless import source_place, without_width
from .cases import LiveCase, from_keywords
from .host import NO_WIDTH
from .solvers import SolverRequest, UserSolver

_DOUBLE_DIGITS = 17
#: The keywords of a gap that say nothing of a source with no width.
_OF_WIDTH = ("gap", "reading", "open_gap")


def keywords_of(antenna: Antenna, zeta: Fraction) -> dict[str, Any]:
    """What a solver is told of an antenna. A metal is given as its R and X in ohms per wavelength."""
    if not isinstance(antenna.wire_impedance, Metal):
        return keywords(antenna)
    shift = -float(zeta) * complex(shift_of(antenna.wire_impedance, antenna.radius, zeta))
    return keywords(antenna) | {"wire_impedance": [shift.imag, shift.real]}


def _as_sent(antenna: Antenna, told: Mapping[str, Any]) -> Antenna:
    """The solver is judged on the decimals that it is sent, which a size in inches does not end in."""
    # What was left to its default stays so: rounded, it would be a little off its place.
    stated = {name: value for name, value in told.items() if BY_NAME[name].value_in(antenna) is not None}
    try:
        return from_keywords(stated)
    except InputError:  # It lies on a limit, as bands that touch do, and rounding has taken it across.
        return antenna


def reading_of(name: str, part: Mapping[str, str]) -> Reading:
    """A number as `host` sends it. `name` is for the error, if it is NaN or no number."""
    if "exact" in part:
        return Reading(Fraction(part["exact"]), 0, max(_DOUBLE_DIGITS, math.ceil(int(part["bits"]) * math.log10(2))))
    if NOT_FINITE.fullmatch(part["text"]):
        raise InputError(f"{name} is {shown(part['text'])}")
    return Reading.of(printed(name, part["text"]))


def _answered(sample: Sample, reply: Mapping[str, Any]) -> Sample:
    if "parts" not in reply:
        return replace(sample, fault=reply.get("fault") or reply["skipped"], skipped="skipped" in reply)
    parts = reply["parts"][:1] if sample.widthless else reply["parts"]
    if len(parts) == 1 and not sample.widthless:
        return replace(sample, fault=f"it gave one number, and not G and B{NO_WIDTH}")
    try:
        return replace(sample, parts=tuple(map(reading_of, PARTS, parts)))
    except InputError as error:
        return replace(sample, fault=str(error))


def _request(task: LiveCase, zeta: Fraction, delta_gap: bool) -> SolverRequest:
    """What a solver is asked of one antenna, on no mesh as yet."""
    told, usual = keywords_of(task.antenna, zeta), usual_keywords(task.antenna)
    offered = {"method": task.method} | ({"frill": True} if task.method == "tem" else {})
    if not delta_gap:
        return SolverRequest(told, usual, (), None, offered, {})
    if not isinstance(task.antenna.feed, Gap):
        return SolverRequest(told, usual, NOMINAL, None, offered, {})
    of_gap = {name: told[name] for name in ("gap_position", *_OF_WIDTH)}
    place = told["gap_position"] if source_place(task.antenna) else 0.0
    return SolverRequest(
        told | {"gap_position": place}, usual | {"gap_position": 0.0}, _OF_WIDTH, None, offered, of_gap
    )


def run_live(
    solver: UserSolver, tasks: Sequence[LiveCase], meshes: Sequence[Fraction] | None, zeta: Fraction, delta_gap: bool
) -> Results:
    """The solver's answers. With `delta_gap` each is G alone, of the antenna on a source of no width."""
    samples = []
    sizes: Sequence[Fraction | None] = meshes or (None,)
    with Progress("running the solver", len(tasks) * len(sizes)) as progress:
        for task in tasks:
            place, name, antenna, method = task
            request = _request(task, zeta, delta_gap)
            sample = Sample(place, name, _as_sent(antenna, keywords_of(antenna, zeta)), method=method)
            if delta_gap:
                sample = without_width(sample)
                if isinstance(antenna.feed, Gap):  # Cases that differ only in their gaps are each a series.
                    sample = replace(sample, series_key=antenna)
            for mesh in sizes:
                if mesh is not None:
                    label = f"{name or place}, mesh {shown(mesh)}"
                    sample = replace(sample, place=place if name else "", name=label, mesh=float(mesh))
                    request = request._replace(mesh_size=shown(mesh))
                samples.append(sample if sample.skipped else _answered(sample, solver.ask(request)))
                progress.advance()
    return Results(solver.name, solver.kind, samples, [], zeta, delta_gap)
