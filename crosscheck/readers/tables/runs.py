"""Gathers the rows of a table that has a place in each row, such as a height or an angle, into runs.

A run is the rows of one antenna on one mesh, and becomes one `Sample`. `curves` and `near_fields` say which rows have
a true value, and what each run's `Fields` are.
"""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import replace

from ..antennas import RowAntenna
from ..fields import Fields
from ..ports import without_antenna
from ..samples import Sample
from .admittances import meshes_of
from .sheet import Sheet

#: A reason that ends so is the solver's fault, and fails its row. Any other reason skips it.
NO_NUMBER = "is no number"


def samples_of(
    sheet: Sheet,
    rows: Sequence[RowAntenna],
    why_none: Callable[[int], str],
    fields_of: Callable[[list[int]], Fields],
    lines: Sequence[complex | None] = (),
    keys: Sequence[Hashable] = (),
) -> list[Sample]:
    """A sample for each run, and then one for each row that is skipped or has a fault.

    Args:
        sheet: The table.
        rows: The antenna of each of its rows.
        why_none: From the index of a row that has an antenna, why it has no true value; empty if it has one.
        fields_of: From the indices of a run's rows, its values.
        lines: Each row's reference impedance in ohms, if the values need one.
        keys: For each row, anything else that the rows of a run share.
    """
    meshes = meshes_of(sheet)
    runs: dict[Hashable, list[int]] = {}
    others = []
    for index, row in enumerate(rows):
        reason = why_none(index) if row.antenna else ""
        if row.antenna is None:
            others.append(without_antenna(row))
        elif reason.endswith(NO_NUMBER):
            others.append(Sample(row.place, row.name, row.antenna, fault=reason, hertz=row.hertz))
        elif reason:
            others.append(Sample.skip(row.place, reason, row.name, row.hertz))
        else:
            key = row.antenna, row.name, meshes[index], lines[index] if lines else None, keys[index] if keys else None
            runs.setdefault(key, []).append(index)
    samples = []
    for indices in runs.values():
        first, last, mesh = rows[indices[0]], rows[indices[-1]], meshes[indices[0]]
        # "line 2 to 9". The end is given in full if it is on another sheet, or differs in more than its last number.
        end = last.place.removeprefix(first.place.rpartition(" ")[0] + " ")
        place = first.place if first is last else f"{first.place} to {end}"
        sample = Sample(place, first.name, first.antenna, hertz=first.hertz, mesh=mesh.size, cell=mesh.metres)
        samples.append(replace(sample, reference=lines[indices[0]] if lines else None, fields=fields_of(indices)))
    return samples + others
