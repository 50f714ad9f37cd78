"""An antenna's pattern, as columns of decimal text with only the digits that are right.

These are the rows of `monopole pattern`, for one volt at the feed and in the engineering convention exp(+j w t). There
is one function for each package, which pairs its values with their errors.
"""

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

import numpy as np

import reference
from reference.problem import Antenna, Gap, Ground
from reference.problem.arguments import Component

from ..runtime.digits import trusted
from ..runtime.progress import Progress
from ..runtime.wide import wide
from .cells import G_ERROR, PEAK_ERROR, Cells, ValueWithError, from_fastpath, from_reference, phasor_cells
from .values import Solver, lossy

if TYPE_CHECKING:
    import fastpath

#: The `angle` and the `azimuth` of `Solution.far_field`, in degrees.
Direction: TypeAlias = tuple[Fraction, Fraction]


class _Radiated(NamedTuple):
    """The pattern in one direction."""

    #: r E in volts, for exp(-i w t): one value for each of `_columns`.
    far_field: list[ValueWithError]
    #: This and the gain are ratios, not decibels.
    directivity: ValueWithError
    gain: ValueWithError


def _columns(antenna: Antenna) -> dict[Component, str]:
    """The name in the columns of each component of the far field that this antenna has."""
    if isinstance(antenna.surroundings, Ground) and antenna.surroundings.orientation == "horizontal":
        return {"theta": "far_field", "phi": "far_field_phi"}
    return {"theta": "far_field"}


def _decibels(quantity: ValueWithError) -> str:
    """A ratio of powers in decibels; "-inf" at a null, where the ratio is zero within its error."""
    ratio, error, digits = quantity
    if not ratio.real > 2 * error:
        return "-inf"
    return trusted(10 * wide.log10(ratio.real), -10 * wide.log1p(-error / ratio.real) / wide.ln10, digits)


def _input_power_error(solution: "fastpath.Solution") -> float:
    """The relative error of the power that goes in.

    That power follows from G, unless a gap's current is read at its centre. It is then a sum over the bands of the feed
    and the loads, of their voltages times their currents.
    """
    antenna, y = solution.antenna, solution.admittance
    if not isinstance(antenna.feed, Gap) or antenna.feed.reading == "mean":
        return y.conductance_error / y.conductance
    if antenna.surroundings:  # The ground or the twin takes power too.
        return G_ERROR
    bands = [antenna.feed.band(antenna.grounded), *(load.band for load in antenna.loads)]
    currents = np.abs([solution.current([*band, band.middle]) for band in bands])
    # A load's voltage enters once in what its band delivers, and twice in its loss, which is a square.
    volts = 1 + 3 * np.array([math.hypot(*load.ohms) for load in antenna.loads]) @ currents[1:, -1]
    return min(G_ERROR, float(PEAK_ERROR * currents.max() * volts * solution.efficiency / solution.radiated_power))


def _fast_pattern(solution: "fastpath.Solution", directions: Sequence[Direction], zeta: Fraction) -> list[_Radiated]:
    """The fast path's pattern. `zeta` is the impedance of free space, in ohms."""
    angles, azimuths = zip(*directions, strict=True)
    fields = np.array([solution.far_field(angles, azimuths, component) for component in _columns(solution.antenna)])
    # The directivity is 2 abs(field / mean)^2, and each of those two is known to a share of the largest.
    mean = math.sqrt(solution.radiated_power * zeta / math.pi)
    error = PEAK_ERROR * max(mean, float(np.abs(fields).max()))
    both_error = error * math.sqrt(len(fields))
    efficiency_error = 2 * error / mean + _input_power_error(solution) if lossy(solution.antenna) else 0
    found = []
    for components in fields.T.tolist():
        size = math.hypot(*map(abs, components)) / mean
        ratio = 2 * size**2
        ratio_error = 4 * (size + both_error / mean + size**2) * both_error / mean if any(components) else 0
        gain_error = (ratio_error + ratio * efficiency_error) * solution.efficiency
        found.append(
            _Radiated(
                far_field=[from_fastpath(field, error) for field in components],
                directivity=ValueWithError(ratio, ratio_error),
                gain=ValueWithError(ratio * solution.efficiency, gain_error),
            )
        )
    return found


def _reference_pattern(solution: reference.Solution, directions: Sequence[Direction]) -> list[_Radiated]:
    found = []
    with Progress("directions", len(directions)) as progress:
        for direction in directions:
            fields = [from_reference(solution.far_field(*direction, part)) for part in _columns(solution.antenna)]
            ratios = solution.directivity(*direction), solution.gain(*direction)
            found.append(_Radiated(fields, *map(from_reference, ratios)))
            progress.advance()
    return found


def pattern_rows(antenna: Antenna, solver: Solver, directions: Sequence[Direction]) -> list[Cells]:
    """A row for each direction, with the directivity as a ratio, the gain in dBi, and the far field in volts.

    The antenna is in wavelengths. The far field is r E_theta, and for a horizontal dipole r E_phi as well.
    """
    found = solver.from_solution(
        antenna,
        lambda fast: _fast_pattern(fast, directions, solver.zeta),
        lambda slow: _reference_pattern(slow, directions),
    )
    rows = []
    for fields, directivity, gain in found:
        row: Cells = {
            "directivity": trusted(directivity.value.real, directivity.error, directivity.digits),
            "gain_dbi": _decibels(gain),
        }
        for name, field in zip(_columns(antenna).values(), fields, strict=True):
            row |= phasor_cells(name, field)
        rows.append(row)
    return rows
