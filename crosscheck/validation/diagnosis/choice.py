"""The rule that chooses among the explanations of a failure.

`contenders` fits the known mistakes to the rows, alone and in pairs, and gives `causes` those that score best.
An explanation scores the logarithm of the odds that it is no accident:

    score = N ln(error before / error left) - (for each mistake in it) [ln(odds) + figures ln(effect / error left)]

N counts the independent numbers in the rows. The first term is how unlikely it is that all of them shrink so much by
chance. A mistake pays for the odds against it, and each figure that was fitted gives back what one number gained.
Saying nothing scores 0. The best score wins, and a cause is named if every close rival has it too.

An explanation is not scored at all unless it is credible: see `_is_credible`.
"""

import math
from collections.abc import Iterator, Sequence
from itertools import combinations, permutations
from typing import NamedTuple

import numpy as np

from fastpath.numerics.arrays import Array

from .evidence import Evidence, rms, spread_rows
from .explanations import Explanation, fitted, with_size_estimated, with_size_settled
from .factors import factors
from .lossy_air import lossy_air
from .mistakes import ODDS, Mistake
from .other_antennas import OtherAntenna, other_antennas
from .port import port_errors
from .sizes import ResizableAntenna
from .slips import slips

#: A rival is close if the odds of the best explanation over it are no better than this.
_CLOSE = 10
#: The error that an ordinary mesh makes.
MESH_ERROR = 0.03
#: Once its mistakes are undone, an explanation may leave `MESH_ERROR`, or else this share of the original error.
_MOST_LEFT = 1 / 9
#: Each mistake of an explanation must make the error this many times smaller, even at the stated size.
_LEAST_GAIN = 1.3
#: To save time, other antennas are first tried on this many rows.
_FEW_ROWS = 6
#: So many of the best of those antennas are then tried on all the rows.
_BEST_ANTENNAS = 3
#: So many of the best explanations are also tried with an effective size.
_BEST_RESIZED = 12
#: The odds against an effective size. Most meshes have one, but it must still pay for its three figures.
_SIZE_ODDS = 40
#: An effective size needs a sweep of this many rows.
_FEWEST_FOR_SIZE = 4


class Contribution(NamedTuple):
    """The part that one mistake has in an explanation."""

    #: The odds against the mistake, before the values are looked at.
    odds: float
    #: How many figures were fitted for it.
    figure_count: int
    #: The root mean square of the change that it makes, as an error.
    effect: float
    #: How many times larger the error would be without it.
    gain: float


def _capped_rms(errors: Array, rows: Array) -> float:
    """The root mean square of `errors` on these rows. A wholly wrong value counts as 1, however far off it is."""
    sizes: Array = np.nan_to_num(np.abs(errors[rows]), nan=1)
    return rms(np.minimum(sizes, 1))


def contributions_of(explanation: Explanation) -> Iterator[Contribution]:
    """What each mistake contributes, in their order, and then what the other antenna does, if there is one.

    Each is measured by leaving it out, at the stated size. An effective size has no entry.
    """
    plain = explanation.at_stated_size()
    rows = explanation.remainder.rows
    left = max(_capped_rms(plain.remainder.errors, rows), rms(plain.evidence.rounding[rows]))

    def contribution(odds: float, figure_count: int, without_it: Explanation) -> Contribution:
        errors = np.log(without_it.undone / without_it.true)
        effect = _capped_rms(errors - plain.remainder.errors, rows)
        return Contribution(odds, figure_count, effect, gain=_capped_rms(errors, rows) / left)

    for made in plain.made:
        yield contribution(made.mistake.odds(made.figures), made.mistake.figure_count, plain.without(made))
    other = plain.solved.other
    if other:
        yield contribution(other.odds, other.figure_count, plain.on_stated_antenna())


def _spoils_conductance(explanation: Explanation) -> bool:
    """Whether the explanation makes the error of G over ten times worse, in the median row.

    A small G hardly counts in abs(Y), so a fit could do that unnoticed while it mends B.
    """
    evidence = explanation.evidence
    rounding = evidence.rounding * abs(evidence.seen / evidence.true.real)
    before = abs(evidence.seen.real / evidence.true.real - 1) + rounding
    after = abs(explanation.undone.real / explanation.true.real - 1)
    return bool(np.median((after / before)[explanation.remainder.rows]) > 10)


def _leaves_little(explanation: Explanation, contributions: Sequence[Contribution], before: float) -> bool:
    """Whether the error that is left is small enough. `before` is the error with no mistake undone.

    The more freedom an explanation has, the less it may leave. An effective size fits almost anything, so it may not
    make up for mistakes that leave much.
    """
    left = explanation.remainder.left
    if explanation.size is not None and left > MESH_ERROR / 2:
        return False
    if len(contributions) > 1 and any(part.figure_count for part in contributions) and left > MESH_ERROR:
        return False
    return not contributions or explanation.at_stated_size().remainder.left <= max(MESH_ERROR, _MOST_LEFT * before)


def _is_credible(explanation: Explanation, contributions: Sequence[Contribution], before: float) -> bool:
    """Whether it leaves little, needs each of its mistakes, mends a row that fails, and does not spoil G."""
    return bool(
        _leaves_little(explanation, contributions, before)
        and all(part.gain >= _LEAST_GAIN for part in contributions)
        and explanation.evidence.failed[explanation.remainder.rows].any()
        and not _spoils_conductance(explanation)
    )


def score(explanation: Explanation, *, credible_only: bool = True) -> float:
    """The score that this module's docstring defines: the higher, the likelier.

    It is minus infinity if too few rows have a value; and, with `credible_only`, if the explanation is not credible.
    """
    evidence = explanation.evidence
    _, rows, left = explanation.remainder
    if left == math.inf:
        return -math.inf
    contributions = list(contributions_of(explanation))
    before = max(_capped_rms(np.log(evidence.seen / evidence.true), rows), 1e-300)
    if credible_only and not _is_credible(explanation, contributions, before):
        return -math.inf
    if explanation.size is not None:
        effect = _capped_rms(np.log(explanation.true / explanation.solved.true), rows)
        contributions.append(Contribution(_SIZE_ODDS, int(explanation.size_figures.sum()), effect, gain=math.inf))
    total = evidence.numbers * len(rows) / len(evidence.cases) * math.log(before / left)
    for part in contributions:
        total -= math.log(part.odds) + part.figure_count * math.log(max(part.effect / left, 1))
    return total


def _provisional_score(explanation: Explanation) -> float:
    """The score without the test of credibility, to choose what to try further. An effective size may yet pass it."""
    return score(explanation, credible_only=False)


def _go_together(mistakes: Sequence[Mistake], other: OtherAntenna | None) -> bool:
    """Whether these mistakes may be tried together, on the `other` antenna or (with None) on the stated one.

    No two may be of one `kind`, and whatever is marked `alone` may not stand beside anything that has a figure. A
    mistake that is marked so is not tried on another antenna either.
    """
    if len({mistake.kind for mistake in mistakes}) < len(mistakes):
        return False
    if other and any(mistake.alone for mistake in mistakes):
        return False
    parts: Sequence[Mistake | OtherAntenna] = [*mistakes, other] if other else mistakes
    return not any(one.alone and another.figure_count for one, another in permutations(parts, 2))


def _with_mistakes(solved: ResizableAntenna, most: int) -> list[Explanation]:
    """Fit every allowed set of at most `most` mistakes on this antenna. The empty set comes first."""
    evidence = solved.evidence
    mistakes: list[Mistake] = [*slips(evidence), *factors(evidence), *port_errors(evidence)]
    if not solved.other:
        mistakes += lossy_air(evidence)
    sets = [chosen for count in range(most + 1) for chosen in combinations(mistakes, count)]
    return [fitted(solved, chosen) for chosen in sets if _go_together(chosen, solved.other)]


def _promising_antennas(evidence: Evidence) -> list[ResizableAntenna]:
    """The other antennas that do best on a few of the rows."""
    few = Evidence(spread_rows(evidence.cases, _FEW_ROWS), evidence.results)
    scored = []
    for other in other_antennas(few):
        solved = ResizableAntenna(few, other)
        if np.isfinite(solved.true).any():
            scored.append((max(map(_provisional_score, _with_mistakes(solved, most=1))), other))
    scored.sort(key=lambda pair: -pair[0])
    return [ResizableAntenna(evidence, other) for points, other in scored[:_BEST_ANTENNAS] if points > -math.log(ODDS)]


def _with_sizes(plain: Sequence[Explanation], best_score: float) -> Iterator[Explanation]:
    """Fit an effective size to those of `plain` that could then be the best explanation or a close rival.

    That fit is slow, so a first-order estimate of each score is held against `best_score`, the best so far. The first
    of `plain`, which has no mistake, is always fitted.
    """
    estimates = [(_provisional_score(with_size_estimated(explanation)), explanation) for explanation in plain]
    for estimate, explanation in sorted(estimates, key=lambda pair: -pair[0]):
        if estimate > best_score - math.log(_CLOSE) or explanation is plain[0]:
            settled = with_size_settled(explanation)
            best_score = max(best_score, score(settled))
            yield settled


def contenders(evidence: Evidence) -> list[Explanation]:
    """The best explanation of the rows, and then its close rivals by falling score.

    The list is never empty: the explanation with no mistake and no effective size stands for saying nothing.
    """
    found = _with_mistakes(ResizableAntenna(evidence), most=2)
    nothing = found.pop(0)
    for solved in _promising_antennas(evidence):
        found += _with_mistakes(solved, most=1)
    scored = [(0.0, nothing), *((score(explanation), explanation) for explanation in found)]
    if evidence.one_antenna and len(set(evidence.antennas)) >= _FEWEST_FOR_SIZE:
        promising = sorted(found, key=_provisional_score, reverse=True)[:_BEST_RESIZED]
        resized = _with_sizes([nothing, *promising], max(points for points, _ in scored))
        scored += [(score(explanation), explanation) for explanation in resized]
    scored.sort(key=lambda pair: -pair[0])
    return [explanation for points, explanation in scored if points >= scored[0][0] - math.log(_CLOSE)]
