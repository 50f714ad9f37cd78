"""A few mistakes made together, fitted to the rows, with and without an effective size."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from fastpath.numerics.arrays import Array

from .evidence import MANY, Evidence, Remainder, rms
from .fits import Fit, Guess, along
from .mistakes import Mistake, Problem, Slip
from .sizes import NONE, Resizable

#: An effective size counts for this much less than it achieves, since it has three free parameters.
_SIZE_BURDEN = 1.1
#: A reference plane counts for less by this power of the number of nearer ones that were tried.
_FAR_BURDEN = 0.2
#: An effect of this size is no part of an ordinary mesh error.
_CLEAR = 0.08
#: Rounds of Gauss and Newton: on the parameters that cost nothing, and on the size, which costs a solution a row.
_ROUNDS, _SIZE_ROUNDS = 3, 6


def least_squares(columns: Array, errors: Array, rows: Array) -> Array:
    """The real multiples of `columns` that best match the complex `errors` on these rows."""
    rows = rows[np.isfinite(columns[rows]).all(axis=1) & np.isfinite(errors[rows])]
    matrix, wanted = (np.concatenate([x[rows].real, x[rows].imag]) for x in (columns, errors))
    norms = np.linalg.norm(matrix, axis=0) + 1e-300
    if not len(rows) or not np.isfinite(norms).all():
        return np.zeros(columns.shape[1])
    return np.linalg.lstsq(matrix / norms, wanted, rcond=1e-6)[0] / norms


@dataclass(frozen=True)
class Outcome:
    """Values for the free parameters, and what they leave."""

    guesses: tuple[Guess, ...]
    size: Array
    predicted: Array
    remainder: Remainder


@dataclass
class Explanation:
    evidence: Evidence
    #: What was solved, and what was then done to the values, in the order in which it is undone.
    solved: Resizable
    problem: Problem | None = None
    slips: tuple[Slip, ...] = ()
    fits: tuple[Fit, ...] = ()
    #: With an effective size too, once that has been tried.
    resized: Outcome | None = None

    def __post_init__(self) -> None:
        evidence, true = self.evidence, self.solved.true
        self._seen = self._embedded(evidence.seen, 1)
        for slip in self.slips:
            self._seen = slip.undo(self._seen)
        guesses = [Guess(0)] * len(self.fits)
        # Each guess is better for knowing the other. A plane is found the more surely, so it goes first.
        for n in [*reversed(range(len(self.fits)))] * len(self.fits):
            guesses[n] = self.fits[n].guess(self.undone([*guesses[:n], Guess(0), *guesses[n + 1 :]]), true)
        #: At the stated size.
        self.plain = self._fitted(tuple(guesses), NONE, true, None)

    def _embedded(self, values: Array, sign: int) -> Array:
        """Slips were made on the values as the file has them, before --reference-plane moved them."""
        cable, plane = self.evidence.cable, self.evidence.plane
        return along(values, cable, sign * plane) if cable is not None and plane.any() else values

    @property
    def mistakes(self) -> list[Mistake]:
        return [*self.slips, *filter(None, [self.problem]), *self.fits]

    def undone(self, guesses: Sequence[Guess]) -> Array:
        """The solver's values without the slips."""
        values, moved = self._seen, False
        for fit, guess in zip(self.fits, guesses, strict=True):
            if not moved and fit.name != "reference_impedance":
                values, moved = self._embedded(values, -1), True
            values = fit.undo(guess.value, values)
        return values if moved else self._embedded(values, -1)

    def _fitted(self, guesses: tuple[Guess, ...], size: Array, values: Array, slopes: Array | None) -> Outcome:
        """The best parameters near these. ln(Y) is taken to be linear in the size, with `slopes`, or else is fixed."""
        if slopes is not None and any(fit.name == "shunt_capacitance" for fit in self.fits):
            slopes = slopes * [1, 1, 0]  # The capacitance is not the size's as well.
        change, rounds = NONE, _ROUNDS if guesses else 0 if slopes is None else 2
        for turn in range(rounds + 1):
            undone, predicted = self.undone(guesses), values if slopes is None else values * np.exp(slopes @ change)
            remainder = self.evidence.remainder(np.log(undone / predicted))
            if turn == rounds or remainder.left == math.inf:
                break
            columns = [] if slopes is None else [*slopes.T]
            for n, fit in enumerate(self.fits):
                moved = self.undone([*guesses[:n], Guess(guesses[n].value + fit.step), *guesses[n + 1 :]])
                columns.append(np.log(undone / moved) / fit.step)
            steps = least_squares(np.transpose(columns), remainder.errors, remainder.rows)
            if slopes is not None:
                change, steps = self.solved.bounded(size + change + steps[:3]) - size, steps[3:]
            guesses = tuple(g._replace(value=g.value + step) for g, step in zip(guesses, steps, strict=True))
        return Outcome(guesses, size + change, predicted, remainder)

    def estimate_size(self) -> None:
        """To first order, which needs no solutions beyond the slopes."""
        self._keep(self._fitted(self.plain.guesses, NONE, self.solved.true, self.solved.slopes))

    def settle_size(self) -> None:
        """By solving the resized antenna, until a further step promises little."""
        best, slopes, fresh = self.plain, self.solved.slopes, True
        reach = 1.0
        for _ in range(_SIZE_ROUNDS):
            hope = self._fitted(best.guesses, best.size, best.predicted, slopes)
            if best is not self.plain and not hope.remainder.left < 0.9 * best.remainder.left:
                break
            size = best.size + reach * (hope.size - best.size)
            found = self._fitted(hope.guesses, size, self.solved.at(size), None)
            if found.remainder.left < best.remainder.left:
                far = abs(np.log(found.predicted / best.predicted))[found.remainder.rows].mean() > 0.05
                best, reach, fresh = found, 1.0, False
                if far:
                    slopes, fresh = self.solved.slopes_at(size, best.predicted), True
            elif fresh:
                reach /= 3
            else:
                slopes, fresh = self.solved.slopes_at(best.size, best.predicted), True
        self._keep(best)

    def unsized(self, outcome: Outcome) -> Remainder:
        """What these values of the parameters leave at the stated size."""
        return self.evidence.remainder(np.log(self.undone(outcome.guesses) / self.solved.true))

    def effect(self, fit: Fit, outcome: Outcome) -> float:
        """The root mean square of the change that this one mistake makes."""
        others = [Guess(0) if each is fit else guess for each, guess in zip(self.fits, outcome.guesses, strict=True)]
        rows = outcome.remainder.rows
        return rms(np.log(self.undone(outcome.guesses) / self.undone(others))[rows]) if len(rows) else 0

    def _keep(self, resized: Outcome) -> None:
        """A mesh also acts as a hair of cable, or a slightly other impedance. A mistake must do more than that."""
        least = min(self.unsized(resized).left, _CLEAR)
        self.resized = resized if all(self.effect(fit, resized) > least for fit in self.fits) else None

    def without(self, mistake: Mistake, stated: Resizable) -> "Explanation":
        solved, problem = (stated, None) if mistake is self.problem else (self.solved, self.problem)
        slips, fits = (
            tuple(x for x in self.slips if x is not mistake),
            tuple(x for x in self.fits if x is not mistake),
        )
        return replace(self, solved=solved, problem=problem, slips=slips, fits=fits, resized=None)

    @property
    def outcome(self) -> Outcome:
        """With the effective size if that earns its place."""
        if self.resized and _SIZE_BURDEN**2 * self.resized.remainder.left < self.plain.remainder.left:
            return self.resized
        return self.plain

    @property
    def score(self) -> float:
        """Less is better. A mistake is credited both for making the size smaller, and for what the size cannot do."""
        left, outcome = self.plain.remainder.left, self.outcome
        if outcome is not self.plain:
            left = min(left, _SIZE_BURDEN * math.sqrt(self.unsized(outcome).left * outcome.remainder.left))
        left *= math.prod(guess.tries for guess in outcome.guesses) ** _FAR_BURDEN
        few = min(1, max(0, MANY / len(self.evidence.cases) - 1) / 4)
        return left * math.prod(m.burden.alone**few * m.burden.many ** (1 - few) for m in self.mistakes)
