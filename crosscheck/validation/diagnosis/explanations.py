"""An explanation of a solver's values: the antenna that it solved, and the mistakes that it then made.

`fitted` finds the figures of those mistakes by least squares on the errors ln(value / true), with the method of Gauss
and Newton. `with_size_estimated` and `with_size_settled` add an effective size (see `sizes`) to the fit. `choice` calls
all three, and scores what they return.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from fastpath.numerics.arrays import Array

from .evidence import Evidence, Remainder
from .mistakes import NO_FIGURES, Mistake
from .port import ShuntCapacitance, down_line
from .sizes import STATED_SIZE, ResizableAntenna

#: The most rounds of Gauss and Newton on the mistakes' figures, which cost nothing to try.
_ROUNDS = 3
#: The most rounds on the effective size, each of which solves the antenna again for every row.
_SIZE_ROUNDS = 6
#: A figure is changed by this share of itself, to find its effect.
_NUDGE = 1e-6


class FittedMistake(NamedTuple):
    """A mistake with its figures."""

    mistake: Mistake
    figures: Array


def _undone(solved: ResizableAntenna, made: Sequence[FittedMistake]) -> Array:
    """The solver's values without these mistakes, as they are compared.

    Mistakes in the file's numbers are undone first, at the file's reference plane. Those at the feed are undone after
    the values have been de-embedded again.
    """
    evidence = solved.evidence
    values = evidence.given
    cable = evidence.cable if evidence.plane.any() else None
    if cable is not None:  # Back to the values in the file, which --reference-plane has moved.
        values = down_line(values, cable, evidence.plane)
    for mistake, figures in made:
        if not mistake.at_feed:
            values = mistake.undo(values, figures)
    if cable is not None:
        values = down_line(values, cable, -evidence.plane * (solved.other.frequency if solved.other else 1))
    for mistake, figures in made:
        if mistake.at_feed:
            values = mistake.undo(values, figures)
    return evidence.compared(values)


@dataclass(frozen=True)
class Explanation:
    """The solver has solved an antenna, and has then made some mistakes in its values."""

    #: The stated antenna, or another.
    solved: ResizableAntenna
    #: The true values of that antenna, at `size`.
    true: Array
    #: The mistakes, in the order in which they are undone.
    made: tuple[FittedMistake, ...] = ()
    #: The three figures of the antenna's effective size, as `sizes` defines them; None if none is fitted.
    size: Array | None = None

    @property
    def evidence(self) -> Evidence:
        """The rows that it is to explain."""
        return self.solved.evidence

    @cached_property
    def undone(self) -> Array:
        """The solver's values without the mistakes."""
        return _undone(self.solved, self.made)

    @cached_property
    def remainder(self) -> Remainder:
        """The error that is left once the mistakes are undone."""
        return self.evidence.remainder(self.undone, self.true)

    @property
    def size_figures(self) -> Array:
        """Which of the three figures of an effective size are free to fit, as ones and zeros.

        The capacitance at the feed is not, if one of the mistakes is a shunt capacitance already.
        """
        has_capacitance = any(isinstance(made.mistake, ShuntCapacitance) for made in self.made)
        return np.array([1, 1, 0 if has_capacitance else 1])

    def without(self, made: FittedMistake) -> "Explanation":
        """The same explanation without this mistake. The others are not fitted again."""
        return replace(self, made=tuple(other for other in self.made if other is not made))

    def on_stated_antenna(self) -> "Explanation":
        """The same mistakes, with no other antenna and no effective size."""
        return Explanation(ResizableAntenna(self.evidence), self.evidence.true, self.made)

    def at_stated_size(self) -> "Explanation":
        """The same explanation without its effective size. The mistakes are not fitted again."""
        return self if self.size is None else replace(self, true=self.solved.true, size=None)


def _least_squares(columns: Array, errors: Array, rows: Array) -> Array:
    """The real multiples of `columns` that best match the complex `errors` on these rows."""
    rows = rows[np.isfinite(columns[rows]).all(axis=1) & np.isfinite(errors[rows])]
    matrix, wanted = (np.concatenate([x[rows].real, x[rows].imag]) for x in (columns, errors))
    norms = np.linalg.norm(matrix, axis=0) + 1e-300
    if not len(rows) or not np.isfinite(norms).all():
        return np.zeros(columns.shape[1])
    return np.linalg.lstsq(matrix / norms, wanted, rcond=1e-6)[0] / norms


def _with_figures(made: Sequence[FittedMistake], figures: Array) -> tuple[FittedMistake, ...]:
    """The same mistakes, with all their figures taken from one array."""
    changed = []
    start = 0
    for mistake, _ in made:
        changed.append(FittedMistake(mistake, figures[start : start + mistake.figure_count]))
        start += mistake.figure_count
    return tuple(changed)


def _improved(explanation: Explanation, slopes: Array | None) -> Explanation:
    """One step of Gauss and Newton. The size moves too if there are `slopes`, with ln(Y) taken as linear in it."""
    figures = np.concatenate([NO_FIGURES, *(made.figures for made in explanation.made)])
    columns = []
    for index, figure in enumerate(figures):
        nudged = figures.copy()
        nudge = _NUDGE * figure
        nudged[index] += nudge
        moved = _undone(explanation.solved, _with_figures(explanation.made, nudged))
        columns.append(np.log(explanation.undone / moved) / nudge)
    if slopes is not None:
        columns += list(slopes.T)
    if not columns:
        return explanation
    steps = _least_squares(np.transpose(columns), explanation.remainder.errors, explanation.remainder.rows)
    improved = replace(explanation, made=_with_figures(explanation.made, figures + steps[: len(figures)]))
    if slopes is None:
        return improved
    before = STATED_SIZE if explanation.size is None else explanation.size
    size = explanation.solved.bounded(before + steps[len(figures) :])
    return replace(improved, size=size, true=explanation.true * np.exp(slopes @ (size - before)))


def _refined(explanation: Explanation, slopes: Array | None = None) -> Explanation:
    """Repeat `_improved` for up to `_ROUNDS` steps, as long as each makes the error smaller."""
    if slopes is not None:
        slopes = slopes * explanation.size_figures
    for _ in range(_ROUNDS):
        improved = _improved(explanation, slopes)
        if not improved.remainder.left < 0.999 * explanation.remainder.left:
            break
        explanation = improved
    return explanation


def _with_special_cases(explanation: Explanation) -> Explanation:
    """Replace each fitted mistake by the special case that its figures match, if any, and fit the rest again."""
    # Where the figures are fitted to hardly more numbers than themselves, what is left says nothing of their doubt.
    left = explanation.at_stated_size().remainder.left if explanation.evidence.numbers > 4 else np.inf
    made: list[FittedMistake] = []
    for fitted in explanation.made:
        special = fitted.mistake.special_case(fitted.figures, left)
        if special:
            made += [FittedMistake(mistake, NO_FIGURES) for mistake in special]
        else:
            made.append(fitted)
    if all(new is old for new, old in zip(made, explanation.made, strict=False)):
        return explanation
    return _refined(replace(explanation, made=tuple(made)))


def fitted(solved: ResizableAntenna, mistakes: Sequence[Mistake]) -> Explanation:
    """The explanation by these mistakes on this antenna, with the figures that suit the rows best.

    `mistakes` are in the order in which they are undone. One may come back as its `special_case`.
    """
    known = {mistake: NO_FIGURES for mistake in mistakes if not mistake.figure_count}
    free = [mistake for mistake in mistakes if mistake.figure_count]
    # Each guess is better for knowing the other, so two mistakes are each guessed twice.
    for guessed in list(reversed(free)) * len(free):
        others = [
            FittedMistake(mistake, known[mistake])
            for mistake in mistakes
            if mistake in known and mistake is not guessed
        ]
        known[guessed] = guessed.guess(_undone(solved, others), solved.true)
    made = tuple(FittedMistake(mistake, known[mistake]) for mistake in mistakes)
    return _with_special_cases(_refined(Explanation(solved, solved.true, made)))


def with_size_estimated(explanation: Explanation) -> Explanation:
    """The explanation with an effective size fitted to first order, which needs no solutions beyond the slopes."""
    return _refined(explanation, explanation.solved.slopes)


def with_size_settled(explanation: Explanation) -> Explanation:
    """The explanation with an effective size fitted in full, by solving the resized antenna at each step.

    A step that makes the error no smaller is tried again at a third of its length. The search ends when the slopes
    predict a gain of less than a tenth.
    """
    solved = explanation.solved
    best = replace(explanation, size=STATED_SIZE)
    slopes = solved.slopes
    step_share = 1.0
    for _ in range(_SIZE_ROUNDS):
        predicted = _refined(best, slopes)
        if predicted.size is None or best.size is None or not predicted.remainder.left < 0.9 * best.remainder.left:
            break
        size = best.size + step_share * (predicted.size - best.size)
        found = _refined(replace(predicted, size=size, true=solved.at(size)))
        if not found.remainder.left < best.remainder.left:
            step_share /= 3
            continue
        if found.remainder.left > 1.2 * predicted.remainder.left:  # The slopes no longer hold.
            slopes = solved.slopes_at(size, found.true)
        best = found
        step_share = 1.0
    return _with_special_cases(best)
