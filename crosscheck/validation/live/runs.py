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
from .cases import Task, from_keywords
from .solvers import Request, Solver

_DOUBLE_DIGITS = 17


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


def _answered(sample: Sample, reply: Mapping[str, Any], g_alone: bool) -> Sample:
    if "parts" not in reply:
        return replace(sample, fault=reply.get("fault") or reply["skipped"], skipped="skipped" in reply)
    if len(parts := reply["parts"][: 1 if sample.widthless else 2]) == 1 and not g_alone:
        return replace(sample, fault="it gave one number, and not G and B")
    try:
        return replace(sample, parts=tuple(map(reading_of, PARTS, parts)), widthless=len(parts) == 1)
    except InputError as error:
        return replace(sample, fault=str(error))


def run_live(
    solver: Solver, tasks: Sequence[Task], meshes: Sequence[Fraction] | None, zeta: Fraction, delta_gap: bool
) -> Results:
    samples = []
    sizes: Sequence[Fraction | None] = meshes or (None,)
    with Progress("running the solver", len(tasks) * len(sizes)) as progress:
        for place, name, antenna, method in tasks:
            told, widthless = keywords_of(antenna, zeta), delta_gap and not isinstance(antenna.feed, Gap)
            unsaid = NOMINAL if widthless else ()
            sample = Sample(place, name, _as_sent(antenna, told), method=method, widthless=widthless)
            offered = {"method": method} | ({"frill": True} if method == "tem" else {})
            for mesh in sizes:
                if mesh is not None:
                    label = f"{name or place}, mesh {shown(mesh)}"
                    sample = replace(sample, place=place if name else "", name=label, mesh=float(mesh))
                reply = solver.ask(
                    Request(told, usual_keywords(antenna), unsaid, None if mesh is None else shown(mesh), offered)
                )
                samples.append(_answered(sample, reply, delta_gap))
                progress.advance()
    return Results(solver.name, solver.kind, samples, [], zeta, delta_gap)
