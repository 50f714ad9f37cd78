"""The current and the charge along an antenna, as columns of decimal text with only the digits that are right.

These are the rows of `monopole current`, in the engineering convention exp(+j w t). In each function the antenna and
the heights are in wavelengths, and heights count from the ground or from a dipole's middle.
"""

from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any

import numpy as np

from reference.problem import PI, Antenna, Gap
from reference.problem.points import Outline
from reference.problem.units import SPEED_OF_LIGHT

from ..runtime.progress import Progress
from .cells import PEAK_ERROR, Cells, ValueWithError, from_fastpath, from_reference, phasor_cells
from .values import Solver

#: Real ground cancels a wave from beyond this angle, in degrees, so the current under this one sets the error there.
_GRAZING = Fraction(80)


def _along_wire(
    antenna: Antenna,
    solver: Solver,
    value_at: Callable[[Any, Any], Any],
    heights: Sequence[Fraction],
    landmarks: Callable[[Any], Any],
) -> list[ValueWithError]:
    """`value_at(solution, z)` at each height, from either package.

    The fast path's error is a share of the largest value. That may also be among `landmarks(solution)`, which are
    the values that the fast path itself sets its scale by.
    """

    def by_fastpath(solution: Any) -> list[ValueWithError]:
        values = value_at(solution, heights)
        error = PEAK_ERROR * float(max(np.abs(values).max(), np.abs(landmarks(solution)).max()))
        return [from_fastpath(value, error) for value in values.tolist()]

    def by_reference(solution: Any) -> list[ValueWithError]:
        found = []
        with Progress("heights", len(heights)) as progress:
            for z in heights:
                found.append(from_reference(value_at(solution, z)))
                progress.advance()
        return found

    return solver.from_solution(antenna, by_fastpath, by_reference)


def _ports(antenna: Antenna) -> list[Fraction]:
    """The heights of the feed and of the loads."""
    feed = antenna.feed.band(antenna.grounded).middle if isinstance(antenna.feed, Gap) else Fraction(0)
    return [feed, *(load.position for load in antenna.loads)]


def current_rows(antenna: Antenna, solver: Solver, heights: Sequence[Fraction]) -> list[Cells]:
    """A row for each height, with the current in amperes for one volt at the feed."""
    found = _along_wire(
        antenna, solver, lambda solution, z: solution.current(z), heights, lambda fast: fast.current(_ports(antenna))
    )
    return [phasor_cells("current", current) for current in found]


def received_rows(
    antenna: Antenna, solver: Solver, heights: Sequence[Fraction], angle: Fraction, wavelength: Fraction
) -> list[Cells]:
    """A row for each height, with the current in amperes under a plane wave from `angle` degrees.

    The wave has one volt in each unit of length, and `wavelength` is in that unit.
    """
    half = antenna.finite_arm() / 2
    peaks = [*_ports(antenna), half, Fraction(0) if antenna.grounded else -half]
    angles = [[angle], [_GRAZING]] if antenna.surroundings and angle > _GRAZING else [[angle]]
    found = _along_wire(
        antenna,
        solver,
        lambda solution, z: solution.received_current(z, angle),
        heights,
        lambda fast: fast.received_current(peaks, angles),
    )
    return [phasor_cells("current", current.times(wavelength)) for current in found]


def charge_rows(antenna: Antenna, solver: Solver, heights: Sequence[Fraction], in_metres: bool) -> list[Cells]:
    """A row for each height, with the charge for one volt at the feed.

    It is in coulombs per metre if `in_metres`. Otherwise it is omega times the charge, in amperes per wavelength.
    """
    usual = Outline(antenna, None).charged_height()
    found = _along_wire(
        antenna, solver, lambda solution, z: solution.charge(z), heights, lambda fast: fast.charge(usual)
    )
    factor = 1 / (2 * PI * SPEED_OF_LIGHT) if in_metres else Fraction(1)  # Omega times a wavelength is 2 pi c.
    return [phasor_cells("charge", charge.times(factor)) for charge in found]
