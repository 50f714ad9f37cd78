"""Turns what the readers return into the rows that are judged. `reading` calls it for every file.

`selected_rows` applies --band, --method and the reference plane to one file, and `joined_files` makes one list of
several files, each on its mesh. The rest groups the reasons for which rows are skipped, for messages.
"""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

from reference.problem import InputError, Metres
from reference.problem.units import SHOWN_METRES, with_unit

from ..readers.account import joined_accounts
from ..readers.options import FrequencyBand, ReadingOptions
from ..readers.samples import Results, Sample
from ..runtime.digits import count_of
from ..tables.antenna_rows import problem
from .labels import label
from .reflection import de_embedded

#: Reasons that differ only in their numbers, or in a frequency's unit, are one reason.
_NUMBER = re.compile(r"[-+]?[0-9][0-9.]*(?:e[-+]?[0-9]+)?(?: [kMG]?Hz)?")
#: So many reasons are given for an unusable input.
_MOST_REASONS = 3
#: So many rows are named for one reason.
_NAMED = 3


class MeshSize(NamedTuple):
    """The size of one file's mesh, as --mesh-sizes gives it."""

    size: float
    #: Whether it is in metres, rather than in any unit.
    physical: bool


class SkipReason(NamedTuple):
    """Rows that have no value for one reason. It prints as their labels, and the reason in the words of the first."""

    samples: list[Sample]

    def __str__(self) -> str:
        names = [label(sample) for sample in self.samples[:_NAMED]]
        count = len(self.samples)
        rows = "; ".join(names) if count <= _NAMED else f"{count} rows, from {names[0]}"
        return f"{rows}: {self.samples[0].fault}"


def grouped_reasons(samples: Iterable[Sample]) -> list[SkipReason]:
    """The samples, grouped by their `fault`. Faults that differ only in their numbers make one group."""
    found = defaultdict(list)
    for sample in samples:
        found[_NUMBER.sub("", sample.fault)].append(sample)
    return [SkipReason(alike) for alike in found.values()]


def require_rows(source: str, samples: Sequence[Sample]) -> None:
    """Raise an InputError that gives the reasons, if every row is skipped. `source` names the file or the solver."""
    if all(sample.skipped for sample in samples):
        found = grouped_reasons(samples)
        why = "; ".join(map(str, found[:_MOST_REASONS]))
        if len(found) > _MOST_REASONS:
            why += f"; and {count_of(len(found) - _MOST_REASONS, 'more reason')}"
        raise InputError(f"{source}: no row can be judged: {why}" if len(samples) > 1 else f"{source}, {why}")


def _in_band(sample: Sample, band: FrequencyBand) -> Sample:
    """The row as it is, or skipped if its frequency is outside the band."""
    if sample.hertz is None and sample.antenna:
        raise InputError(f"--band needs frequencies, and {sample.place} has none")
    if sample.hertz is None or band.holds(sample.hertz):
        return sample
    return replace(sample, parts=(), skipped=True, fault=f"outside --band, {band}")


def _by_method(sample: Sample, method: str) -> Sample:
    """The row, as a claim to be the admittance by this method."""
    if sample.antenna:
        problem(sample.antenna, method)  # It refuses a method that the feed does not have.
    return replace(sample, method=method)


def selected_rows(results: Results, options: ReadingOptions) -> Results:
    """One file's results, with rows outside --band skipped, --method applied, and values de-embedded to the ground.

    Raises:
        InputError: The band, the method or the reference plane does not suit a row.
    """
    samples, notes = results.samples, results.notes
    try:
        if options.band:
            samples = [_in_band(sample, options.band) for sample in samples]
        if options.method:
            samples = [_by_method(sample, options.method) for sample in samples]
        plane = results.plane
        if plane:
            samples = [de_embedded(sample, plane, results.zeta) for sample in samples]
            size = f"{float(plane.distance):g} wavelengths"
            if isinstance(plane.distance, Metres):
                size = with_unit(plane.distance, SHOWN_METRES, 6)
            notes = [*notes, f"Your values are de-embedded to the ground plane, from {size} down the cable."]
    except InputError as error:
        raise InputError(f"{results.source}: {error}") from None
    return replace(results, samples=samples, notes=notes)


def _on_mesh(sample: Sample, mesh: MeshSize) -> Sample:
    """The row with the size of its mesh. A size in metres is that of a cell too."""
    return replace(sample, mesh=mesh.size, cell=mesh.size if mesh.physical else sample.cell)


def joined_files(files: Sequence[Results], meshes: Sequence[MeshSize] | None) -> Results:
    """The results of several files as one, with the file's name added to each row's place.

    `meshes` has the size of each file's mesh, or is None if --mesh-sizes was not given.

    Raises:
        InputError: There is not one mesh for each file, or the files cannot be judged by the same rules.
    """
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
        account=joined_accounts(file.account.within(file.source) for file in files),
        measured=all(file.measured for file in files),
    )
