"""The true values of a long sweep from some fifty solutions, by the fast path's own sweep."""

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

#: A shorter sweep gains too little.
_FEWEST = 200
#: Proportions that differ by less than this are equal, and their doubles are not.
_SAME = 1e-14
#: A bound on Y'' / Y' in the logarithm of a radius, a width or a position. The row that it matters most to is checked.
_BEND = 100


def _stretched(antenna: Antenna, index: int, factor: Fraction) -> Antenna:
    """The antenna with one of its `sizes_of` multiplied by `factor`."""
    if not index or not isinstance(feed := antenna.feed, Gap):
        return replace(antenna, radius=antenna.radius * factor)
    if index == 1:
        return replace(antenna, feed=replace(feed, width=feed.width * factor))
    return replace(antenna, feed=replace(feed, position=feed.position and feed.position * factor))


def _sweep(questions: Sequence[Question], variable: Variable, zeta: Fraction) -> list[Truth] | None:
    """The answers to `questions`; None if they are not one sweep after all."""
    (first, method), antennas = questions[0], [question.antenna for question in questions]
    size = np.array([size_of(antenna) for antenna in antennas])
    points = size / size[0] if variable == "factors" else size

    def solved(antenna: Antenna) -> tuple[Array, Array]:
        """G and B, and their errors, as two rows each."""
        found = Solver(zeta, method, stand_in=None).sweep(Sweep(antenna, variable), points)
        table = np.array([(y.conductance, y.susceptance, y.conductance_error, y.error) for y in found]).T
        return table[:2], table[2:]

    loaded = variable == "factors" and (first.loads or first.wire_impedance)
    if loaded and any(first.scaled(antenna.radius / first.radius) != antenna for antenna in antennas):
        return None
    plain, errors = solved(first)
    values, drift = plain.copy(), np.zeros(len(size))
    if variable == "factors":
        # Sizes that were rounded for printing are not quite in proportion. A second sweep gives the effect of each.
        for index, shape in enumerate(np.array([sizes_of(antenna) for antenna in antennas]).T / size):
            off = shape / shape[0] - 1 if shape[0] else shape
            if abs(most := off[np.argmax(abs(off))]) > _SAME:
                other, other_errors = solved(_stretched(first, index, 1 + Fraction(most)))
                values += (other - plain) * off / most
                errors += 2 * other_errors + _BEND * abs(most) * np.array(
                    [abs(other - plain)[0], np.hypot(*other - plain)]
                )
                drift += abs(off)
    truths = [
        Truth((Fraction(g), Fraction(b)), (g_error, b_error), "fastpath", interpolated=True)
        for g, b, g_error, b_error in zip(*values.tolist(), *errors.tolist(), strict=True)
    ]
    rows = [int(np.argmax(drift)), int(np.argmin(abs(drift - drift.max() / 2))), len(size) - 1]
    for row, direct in zip(rows, fastpath_answers([questions[row] for row in rows], zeta), strict=True):
        if not isinstance(direct, Truth) or not direct.agrees_with(truths[row]):
            return None
    return truths


def interpolated(questions: Sequence[Question], zeta: Fraction) -> dict[int, Truth]:
    """The answers to those of `questions` that make long sweeps, by their places."""
    if len(questions) < _FEWEST:
        return {}
    truths: dict[int, Truth] = {}
    for variable, rows in sweeps_among([q.antenna for q in questions], [q.method for q in questions], _FEWEST):
        try:
            if found := _sweep([questions[row] for row in rows], variable, zeta):
                truths.update(zip(rows, found, strict=True))
        except (InputError, AccuracyError):  # Row by row, the one at fault does not take the others with it.
            continue
    return truths
