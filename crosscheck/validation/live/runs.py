"""Runs a live solver on each antenna and each mesh, and makes a `Sample` of each reply.

This is where an antenna becomes the keywords that the solver is told, and where the numbers of its reply become
`Reading`s. `interface` passes the resulting `Results` on to be judged, as it does those of a file.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any

from fastpath.solver.surface_wave import shift_of
from reference.problem import Antenna, Gap, Ground, InputError, Metal, shown

from ...description.properties import BY_NAME
from ...description.thin_gap import STAND_IN_NAMES
from ...description.writing import absent_surroundings, keywords, usual_keywords
from ...readers.numerals import NOT_FINITE, printed
from ...readers.samples import Reading, Results, Sample
from ...runtime.progress import Progress
from ..comparisons import PARTS
from ..widthless import source_place, without_width
from .cases import LiveCase, from_keywords
from .host import NO_WIDTH
from .solvers import SolverRequest, UserSolver

#: A number that is sent exactly is shown to at least the digits of a double.
_DOUBLE_DIGITS = 17
#: The keywords of a gap that say nothing of a source with no width.
_OF_WIDTH = ("gap", "reading", "open_gap")


def keywords_of(antenna: Antenna, zeta: Fraction) -> dict[str, Any]:
    """The keywords that tell a solver of an antenna, with sizes in wavelengths.

    A metal is given as its R and X in ohms per wavelength, and the ground's conductivity as its loss. `zeta` is the
    impedance of free space in ohms.
    """
    told = keywords(antenna)
    if isinstance(antenna.wire_impedance, Metal):
        shift = -float(zeta) * complex(shift_of(antenna.wire_impedance, antenna.radius, zeta))
        told["wire_impedance"] = [shift.imag, shift.real]
    if isinstance(antenna.surroundings, Ground):
        told["ground_loss"] = float(antenna.surroundings.loss_with(zeta))
    return told


def _as_sent(antenna: Antenna, told: Mapping[str, Any]) -> Antenna:
    """The antenna that the keywords `told` describe, which is the one that the solver is judged on.

    It differs from `antenna` where a size, such as one that was worked out from inches, has more digits than a double.
    """
    # What was left to its default stays so: rounded, it would be a little off its place.
    stated = {name: value for name, value in told.items() if BY_NAME[name].value_in(antenna) is not None}
    try:
        return from_keywords(stated)
    except InputError:  # It lies on a limit, as bands that touch do, and rounding has taken it across.
        return antenna


def reading_of(name: str, part: Mapping[str, str]) -> Reading:
    """A number of a solver's reply, in either of the forms that `host` describes.

    It raises InputError, with `name` for the number, if the text is NaN, infinite or no number.
    """
    if "exact" in part:
        return Reading(Fraction(part["exact"]), 0, max(_DOUBLE_DIGITS, math.ceil(int(part["bits"]) * math.log10(2))))
    if NOT_FINITE.fullmatch(part["text"]):
        raise InputError(f"{name} is {shown(part['text'])}")
    return Reading.of(printed(name, part["text"]))


def _answered(sample: Sample, reply: Mapping[str, Any]) -> Sample:
    """The sample with the reply's G and B, or with the reason why the solver failed or skipped the case."""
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
    """What a solver is asked of one antenna, on no mesh as yet. With `delta_gap`, the feed's size is left unsaid."""
    told = keywords_of(task.antenna, zeta)
    usual = usual_keywords(task.antenna)
    offered: dict[str, Any] = {"method": task.method, **absent_surroundings(task.antenna)}
    if task.method == "tem":
        offered["frill"] = True
    request = SolverRequest(told, usual, unsaid=(), mesh_size=None, offered=offered, of_gap={})
    if not delta_gap:
        return request
    if not isinstance(task.antenna.feed, Gap):
        return request._replace(unsaid=STAND_IN_NAMES)
    of_gap = {name: told[name] for name in ("gap_position", *_OF_WIDTH)}
    # A gap that stands on the ground closes there, and not at its middle.
    place = told["gap_position"] if source_place(task.antenna) else 0.0
    return request._replace(
        keywords=told | {"gap_position": place}, usual=usual | {"gap_position": 0.0}, unsaid=_OF_WIDTH, of_gap=of_gap
    )


def run_live(
    solver: UserSolver, tasks: Sequence[LiveCase], meshes: Sequence[Fraction] | None, zeta: Fraction, delta_gap: bool
) -> Results:
    """Run the solver, and return a sample for each case on each mesh. A crash or a time-out is that sample's `fault`.

    Args:
        solver: The user's function or program.
        tasks: The antennas, in wavelengths, each with its method.
        meshes: The sizes to pass as `mesh_size`, in the solver's own unit; None to run each case once, without it.
        zeta: The impedance of free space, in ohms.
        delta_gap: Whether the source has no width. Each sample is then G alone, of the antenna on a vanishing feed.

    Raises:
        InputError: The solver cannot be loaded or called at all.
    """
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
