"""The current along an antenna and its pattern, as columns of decimal text with only the digits that are right.

These are the rows of `monopole current` and `monopole pattern`. They are for one volt at the feed, in the engineering
convention exp(+j w t). Each quantity has one function for each package, which pairs its values with their errors.
"""

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

import reference
from reference.problem import Antenna, Gap

from ..runtime.digits import DOUBLE_DIGITS, trusted
from ..runtime.progress import Progress
from ..runtime.wide import wide
from .values import Solver, lossy

if TYPE_CHECKING:
    import fastpath

#: The errors that the fast path promises: of a current or a field, relative to the largest; and of G, relative to G.
_PEAK_ERROR, _G_ERROR = 1e-10, 1e-6


class _ValueWithError(NamedTuple):
    """A real or a complex number, the most that it is off by, and the most digits to show of it."""

    value: Any
    error: Any
    digits: int = DOUBLE_DIGITS


def _from_reference(value: Any) -> _ValueWithError:
    """A value of `reference` with its error. It is right to its `digits`, counted from its larger part."""
    number = wide.mpc(value)
    largest = max(abs(number.real), abs(number.imag))
    error = 0.49 * wide.mpf(10) ** (wide.floor(wide.log10(largest)) + 1 - value.digits) if largest else 0
    return _ValueWithError(number, error, value.digits)


def _phasor_cells(name: str, quantity: _ValueWithError) -> dict[str, str | None]:
    """The four cells of a complex value: its real and imaginary parts, its magnitude, and its phase in degrees.

    The value is given for exp(-i w t) and written for exp(+j w t), so its imaginary part changes sign. The phase is
    None where the magnitude is too near zero to have one.
    """
    value, error, digits = quantity
    size = abs(value)
    phase = None
    if size > 2 * error:
        degrees = 180 / wide.pi
        phase = trusted(-wide.arg(value) * degrees, 1.2 * error / size * degrees, digits)
    return {
        f"{name}_real": trusted(value.real, error, digits),
        f"{name}_imaginary": trusted(-value.imag, error, digits),
        f"{name}_magnitude": trusted(size, error, digits),
        f"{name}_phase_deg": phase,
    }


def _decibels(quantity: _ValueWithError) -> str:
    """A ratio of powers in decibels; "-inf" at a null, where the ratio is zero within its error."""
    ratio, error, digits = quantity
    if not ratio.real > 2 * error:
        return "-inf"
    return trusted(10 * wide.log10(ratio.real), -10 * wide.log1p(-error / ratio.real) / wide.ln10, digits)


def _fast_currents(solution: "fastpath.Solution", heights: Sequence[Fraction]) -> list[_ValueWithError]:
    """The fast path's currents in amperes, for exp(-i w t), at heights in wavelengths."""
    antenna = solution.antenna
    feed = antenna.feed.band(antenna.grounded).middle if isinstance(antenna.feed, Gap) else Fraction(0)
    # The error is a share of the largest current, which may be at the feed or at a load.
    values = solution.current([*heights, feed, *(load.position for load in antenna.loads)])
    error = _PEAK_ERROR * float(np.abs(values).max())
    return [_ValueWithError(value, error if value else 0) for value in values[: len(heights)].tolist()]


def _reference_currents(solution: reference.Solution, heights: Sequence[Fraction]) -> list[_ValueWithError]:
    found = []
    with Progress("currents", len(heights)) as progress:
        for z in heights:
            found.append(_from_reference(solution.current(z)))
            progress.advance()
    return found


def current_rows(antenna: Antenna, solver: Solver, heights: Sequence[Fraction]) -> list[dict[str, str | None]]:
    """A row for each height, with the current in amperes: its two parts, its magnitude and its phase in degrees.

    The antenna and the heights are in wavelengths. Heights count from the ground, or from a dipole's middle.
    """
    found = solver.from_solution(
        antenna, lambda fast: _fast_currents(fast, heights), lambda slow: _reference_currents(slow, heights)
    )
    return [_phasor_cells("current", quantity) for quantity in found]


class _Direction(NamedTuple):
    """The pattern at one angle."""

    #: r E_theta in volts, for exp(-i w t).
    far_field: _ValueWithError
    #: This and the gain are ratios, not decibels.
    directivity: _ValueWithError
    gain: _ValueWithError


def _input_power_error(solution: "fastpath.Solution") -> float:
    """The relative error of the power that goes in.

    That power follows from G, unless a gap's current is read at its centre. It is then a sum over the bands of the feed
    and the loads, of their voltages times their currents.
    """
    antenna, y = solution.antenna, solution.admittance
    if not isinstance(antenna.feed, Gap) or antenna.feed.reading == "mean":
        return y.conductance_error / y.conductance
    bands = [antenna.feed.band(antenna.grounded), *(load.band for load in antenna.loads)]
    currents = np.abs([solution.current([*band, band.middle]) for band in bands])
    # A load's voltage enters once in what its band delivers, and twice in its loss, which is a square.
    volts = 1 + 3 * np.array([math.hypot(*load.ohms) for load in antenna.loads]) @ currents[1:, -1]
    return min(_G_ERROR, float(_PEAK_ERROR * currents.max() * volts * solution.efficiency / solution.radiated_power))


def _fast_pattern(solution: "fastpath.Solution", angles: Sequence[Fraction], zeta: Fraction) -> list[_Direction]:
    """The fast path's pattern at angles in degrees from the axis. `zeta` is the impedance of free space, in ohms."""
    fields = solution.far_field(angles)
    # The directivity is 2 abs(field / mean)^2, and each of those two is known to a share of the largest.
    mean = math.sqrt(solution.radiated_power * zeta / math.pi)
    error = _PEAK_ERROR * max(mean, float(np.abs(fields).max()))
    efficiency_error = 2 * error / mean + _input_power_error(solution) if lossy(solution.antenna) else 0
    found = []
    for field in fields.tolist():
        size = abs(field) / mean
        ratio = 2 * size**2
        ratio_error = 4 * (size + error / mean + size**2) * error / mean if field else 0
        gain_error = (ratio_error + ratio * efficiency_error) * solution.efficiency
        found.append(
            _Direction(
                far_field=_ValueWithError(field, error if field else 0),
                directivity=_ValueWithError(ratio, ratio_error),
                gain=_ValueWithError(ratio * solution.efficiency, gain_error),
            )
        )
    return found


def _reference_pattern(solution: reference.Solution, angles: Sequence[Fraction]) -> list[_Direction]:
    found = []
    with Progress("directions", len(angles)) as progress:
        for angle in angles:
            values = solution.far_field(angle), solution.directivity(angle), solution.gain(angle)
            found.append(_Direction(*map(_from_reference, values)))
            progress.advance()
    return found


def pattern_rows(antenna: Antenna, solver: Solver, angles: Sequence[Fraction]) -> list[dict[str, str | None]]:
    """A row for each angle, with the directivity as a ratio, the gain in dBi, and the far field r E_theta in volts.

    The antenna is in wavelengths, and the angles are in degrees from its axis.
    """
    found = solver.from_solution(
        antenna, lambda fast: _fast_pattern(fast, angles, solver.zeta), lambda slow: _reference_pattern(slow, angles)
    )
    return [
        {
            "directivity": trusted(directivity.value.real, directivity.error, directivity.digits),
            "gain_dbi": _decibels(gain),
            **_phasor_cells("far_field", far_field),
        }
        for far_field, directivity, gain in found
    ]
