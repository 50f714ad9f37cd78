"""The true values of a long sweep, interpolated from some fifty solutions by the fast path's own sweep.

`judging` tries this first, since solving thousands of rows one by one is slow. Three rows of each sweep are also solved
directly, as a check. A sweep that fails it gets no answers here, and `judging` solves its rows one by one.
"""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

import numpy as np

from fastpath.numerics.arrays import Array
from reference.problem import AccuracyError, Antenna, Gap, InputError
from reference.problem.sweeps import Sweep, Variable

from ..analysis.values import Solver
from .sweeps import size_of, sizes_of, sweeps_among
from .truth import Question, Truth, fastpath_answers

#: The fewest rows that are interpolated. A shorter sweep gains too little.
_FEWEST = 200
#: Proportions whose relative difference is below this are equal, but for the rounding of doubles.
_SAME = 1e-14
#: A bound on Y'' / Y' in the logarithm of a radius, a width or a position. The row that it matters most to is checked.
_BEND = 100
#: Indices in `sizes_of`. The one after these is the gap's position.
_RADIUS = 0
_GAP_WIDTH = 1


def _stretched(antenna: Antenna, index: int, factor: Fraction) -> Antenna:
    """The antenna with the size at `index` in its `sizes_of` multiplied by `factor`."""
    feed = antenna.feed
    if index == _RADIUS or not isinstance(feed, Gap):
        return replace(antenna, radius=antenna.radius * factor)
    if index == _GAP_WIDTH:
        return replace(antenna, feed=replace(feed, width=feed.width * factor))
    position = None if feed.position is None else feed.position * factor
    return replace(antenna, feed=replace(feed, position=position))


def _sweep(questions: Sequence[Question], variable: Variable, zeta: Fraction) -> list[Truth] | None:
    """The answers to `questions`, which are in order of rising size; None if they are not one sweep after all."""
    first, method = questions[0]
    antennas = [question.antenna for question in questions]
    size = np.array([size_of(antenna) for antenna in antennas])
    points = size / size[0] if variable == "factors" else size

    def solved(antenna: Antenna) -> tuple[Array, Array]:
        """The values and the errors along this antenna's sweep, in siemens. Each array has a line for G and for B."""
        found = Solver(zeta, method, stand_in=None).sweep(Sweep(antenna, variable), points)
        table = np.array([(y.conductance, y.susceptance, y.conductance_error, y.error) for y in found]).T
        return table[:2], table[2:]

    # Loads, a wire and surroundings must follow the frequency exactly, since nothing below corrects for them.
    exacting = variable == "factors" and (first.loads or first.wire_impedance or first.surroundings)
    if exacting and any(first.scaled(antenna.radius / first.radius) != antenna for antenna in antennas):
        return None
    plain, errors = solved(first)
    values = plain.copy()
    drift = np.zeros(len(size))  # How far each row's proportions are from those of the first.
    if variable == "factors":
        # Sizes that were rounded for printing are not quite in proportion. A second sweep gives the effect of each.
        proportions = np.array([sizes_of(antenna) for antenna in antennas]).T / size
        for index, proportion in enumerate(proportions):
            off = proportion / proportion[0] - 1 if proportion[0] else proportion
            most = off[np.argmax(abs(off))]
            if abs(most) > _SAME:
                other, other_errors = solved(_stretched(first, index, 1 + Fraction(most)))
                change = other - plain
                values += change * off / most
                # That correction is linear. What it neglects is bounded by the change in G for G, and in Y for B.
                errors += 2 * other_errors + _BEND * abs(most) * np.array([abs(change)[0], np.hypot(*change)])
                drift += abs(off)
    truths = [
        Truth((Fraction(g), Fraction(b)), (g_error, b_error), "fastpath", interpolated=True)
        for g, b, g_error, b_error in zip(*values.tolist(), *errors.tolist(), strict=True)
    ]
    # Check the row that is most out of proportion, one that is half as much so, and the last.
    rows = [int(np.argmax(drift)), int(np.argmin(abs(drift - drift.max() / 2))), len(size) - 1]
    for row, direct in zip(rows, fastpath_answers([questions[row] for row in rows], zeta), strict=True):
        if not isinstance(direct, Truth) or not direct.agrees_with(truths[row]):
            return None
    return truths


def interpolated(questions: Sequence[Question], zeta: Fraction) -> dict[int, Truth]:
    """The true values of those `questions` that make long sweeps, by their indices. The others are left out.

    `zeta` is the impedance of free space in ohms.
    """
    if len(questions) < _FEWEST:
        return {}
    truths: dict[int, Truth] = {}
    for variable, rows in sweeps_among([q.antenna for q in questions], [q.method for q in questions], _FEWEST):
        try:
            found = _sweep([questions[row] for row in rows], variable, zeta)
            if found:
                truths.update(zip(rows, found, strict=True))
        except (InputError, AccuracyError):  # The caller then solves row by row, and loses only the row at fault.
            continue
    return truths
