"""The field beside an antenna, as columns of decimal text with only the digits that are right.

These are the rows of `monopole field`, for one volt at the feed and in the engineering convention exp(+j w t). At each
point, both packages hold the three parts to a share of the largest of E_r, E_z and zeta H_phi.
"""

from collections.abc import Sequence
from fractions import Fraction
from functools import partial
from typing import TYPE_CHECKING, TypeAlias

import numpy as np

import reference
from reference.problem import Antenna, NearField

from ..runtime.progress import Progress
from .cells import PEAK_ERROR, Cells, ValueWithError, from_reference, phasor_cells
from .values import Solver

if TYPE_CHECKING:
    import fastpath

#: The distance r from the axis and the height z, in wavelengths.
Point: TypeAlias = tuple[Fraction, Fraction]
#: Deep inside a thin tube the field is too small for a double. The fast path's error is at least this.
_LEAST_ERROR = 1e-200


def _fast_fields(solution: "fastpath.Solution", points: Sequence[Point], zeta: float) -> list[list[ValueWithError]]:
    """The fast path's E_r, E_z and H_phi at each point. `zeta` is the impedance of free space, in ohms."""
    distances, heights = zip(*points, strict=True)
    found = []
    for e_r, e_z, h_phi in np.transpose(solution.field(distances, heights)).tolist():
        error = max(PEAK_ERROR * max(abs(e_r), abs(e_z), zeta * abs(h_phi)), _LEAST_ERROR)
        found.append([ValueWithError(e_r, error), ValueWithError(e_z, error), ValueWithError(h_phi, error / zeta)])
    return found


def _reference_field(field: NearField, zeta: float) -> list[ValueWithError]:
    """The parts of a field of `reference`. It gives 0 for a part that has no right digit, which is then only small."""
    parts = [from_reference(part) for part in field]
    ohms = 1, 1, zeta
    largest = max(abs(part.value) * weight for part, weight in zip(parts, ohms, strict=True))
    return [
        part if part.value else part._replace(error=largest / weight / 10 ** (part.digits - 1))
        for part, weight in zip(parts, ohms, strict=True)
    ]


def _reference_fields(solution: reference.Solution, points: Sequence[Point], zeta: float) -> list[list[ValueWithError]]:
    found = []
    with Progress("points", len(points)) as progress:
        for point in points:
            found.append(_reference_field(solution.field(*point), zeta))
            progress.advance()
    return found


def field_rows(antenna: Antenna, solver: Solver, points: Sequence[Point], wavelength: Fraction) -> list[Cells]:
    """A row for each point, with E_r and E_z in volts, and H_phi in amperes, per unit of length.

    The antenna and the points are in wavelengths, and `wavelength` is in that unit of length.
    """
    zeta = float(solver.zeta)
    found = solver.at_places(antenna, points, partial(_fast_fields, zeta=zeta), partial(_reference_fields, zeta=zeta))
    rows = []
    for parts in found:
        row: Cells = {}
        for name, part in zip(NearField._fields, parts, strict=True):
            row |= phasor_cells(name, part.times(1 / wavelength))
        rows.append(row)
    return rows
