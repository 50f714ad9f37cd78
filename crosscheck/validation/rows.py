"""From what the readers return to the rows that are judged."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

from reference.problem import InputError, Metres
from reference.problem.units import SHOWN_METRES, with_unit

from ..readers.account import together
from ..readers.options import FrequencyBand, ReadingOptions
from ..readers.samples import Results, Sample
from ..tables.antenna_rows import problem
from .labels import label
from .reflection import de_embedded

#: Reasons that differ only in their numbers, or in a frequency's unit, are one reason.
_NUMBER = re.compile(r"[-+]?[0-9][0-9.]*(?:e[-+]?[0-9]+)?(?: [kMG]?Hz)?")
#: So many reasons are given for an unusable input, and so many rows are named for one reason.
_MOST_REASONS = _NAMED = 3


class MeshSize(NamedTuple):
    """One of --mesh-sizes."""

    size: float
    #: Whether it is in metres, rather than in any unit.
    physical: bool


class SkipReason(NamedTuple):
    """Why some rows have no value, in the words of the first."""

    samples: list[Sample]

    def __str__(self) -> str:
        names = [label(sample) for sample in self.samples[:_NAMED]]
        count = len(self.samples)
        rows = "; ".join(names) if count <= _NAMED else f"{count} rows, from {names[0]}"
        return f"{rows}: {self.samples[0].fault}"


def reasons(samples: Iterable[Sample]) -> list[SkipReason]:
    """The faults of `samples`, each once."""
    found = defaultdict(list)
    for sample in samples:
        found[_NUMBER.sub("", sample.fault)].append(sample)
    return [SkipReason(alike) for alike in found.values()]


def require_rows(source: str, samples: Sequence[Sample]) -> None:
    """Refuse an input in which every row is skipped."""
    if all(sample.skipped for sample in samples):
        found = reasons(samples)
        more = f"; and {len(found) - _MOST_REASONS} more reasons" * (len(found) > _MOST_REASONS)
        why = "; ".join(map(str, found[:_MOST_REASONS])) + more
        raise InputError(f"{source}: no row can be judged: {why}" if len(samples) > 1 else f"{source}, {why}")


def _in_band(sample: Sample, band: FrequencyBand) -> Sample:
    if sample.hertz is None and sample.antenna:
        raise InputError(f"--band needs frequencies, and {sample.place} has none")
    if sample.hertz is None or band.holds(sample.hertz):
        return sample
    return replace(sample, parts=(), skipped=True, fault=f"outside --band, {band}")


def _by_method(sample: Sample, method: str) -> Sample:
    if sample.antenna:
        problem(sample.antenna, method)  # It refuses a method that the feed does not have.
    return replace(sample, method=method)


def selected(results: Results, options: ReadingOptions) -> Results:
    """The rows in the band, by their method, at the ground plane."""
    samples, notes = results.samples, results.notes
    try:
        if band := options.band:
            samples = [_in_band(sample, band) for sample in samples]
        if options.method:
            samples = [_by_method(sample, options.method) for sample in samples]
        if plane := results.plane:
            samples = [de_embedded(sample, plane, results.zeta) for sample in samples]
            size = f"{float(plane.distance):g} wavelengths"
            if isinstance(plane.distance, Metres):
                size = with_unit(plane.distance, SHOWN_METRES, 6)
            notes = [*notes, f"Your values are de-embedded to the ground plane, from {size} down the cable."]
    except InputError as error:
        raise InputError(f"{results.source}: {error}") from None
    return replace(results, samples=samples, notes=notes)


def _on_mesh(sample: Sample, mesh: MeshSize) -> Sample:
    return replace(sample, mesh=mesh.size, cell=mesh.size if mesh.physical else sample.cell)


def joined(files: Sequence[Results], meshes: Sequence[MeshSize] | None) -> Results:
    """Several files as one. `meshes` has the size of each one's mesh."""
    first = files[0]
    if meshes and len(meshes) != len(files):
        raise InputError(
            f"mesh_sizes has {len(meshes)} sizes, and needs one for each file, of which there are {len(files)}"
        )
    if len(files) == 1:
        return replace(first, samples=[_on_mesh(sample, meshes[0]) for sample in first.samples]) if meshes else first
    samples = []
    for index, file in enumerate(files):
        if (file.zeta, file.delta_gap) != (first.zeta, first.delta_gap):
            what = "the free-space impedance" if file.zeta != first.zeta else "whether --rtol judges G alone"
            raise InputError(f"{first.source} and {file.source} differ in {what}; validate them separately")
        for sample in file.samples:
            sample = _on_mesh(sample, meshes[index]) if meshes else sample
            samples.append(replace(sample, place=f"{file.source}, {sample.place}", file=file.source))
    return replace(
        first,
        source=f"{len(files)} files",
        kind=" and ".join(dict.fromkeys(file.kind for file in files)),
        samples=samples,
        notes=list(dict.fromkeys(note for file in files for note in file.notes)),
        end_assumed=any(file.end_assumed for file in files),
        reference_assumed=any(file.reference_assumed for file in files),
        doubt=next((file.doubt for file in files if file.doubt), ""),
        account=together(file.account.within(file.source) for file in files),
        measured=all(file.measured for file in files),
    )
