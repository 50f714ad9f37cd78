"""The space around the antenna has a loss, as it does when an absorber reaches too far in.

In a medium whose index of refraction is n, an antenna has n times the admittance that it has in air at n times the
frequency. A loss makes n complex. So the admittance is continued there from three real values of n, as a ratio of two
straight lines, which holds near a resonance and near an antiresonance alike.
"""

from collections.abc import Iterator

import numpy as np

from fastpath.numerics.arrays import Array

from .evidence import Evidence, median
from .mistakes import FoundMistake, Mistake, odds_if
from .other_antennas import in_medium

#: The step in n, and the largest loss tangent that the continuation is good for.
_STEP, _MOST_TANGENT = 0.01, 0.5


class LossyAir(Mistake):
    """The figure is the loss tangent in the middle row. In each row it is that times `shares`."""

    kind, figure_count, at_feed, alone = "medium", 1, True, True

    def __init__(self, slope: Array, bend: Array, shares: Array) -> None:
        """At n = 1 + x, the admittance is 1 + slope x / (1 - bend x) times that in air."""
        self._slope, self._bend, self._shares = slope, bend, shares

    def undo(self, values: Array, figures: Array) -> Array:
        x = np.sqrt(1 - 1j * figures[0] * self._shares) - 1
        return values / (1 + self._slope * x / (1 - self._bend * x))

    def guess(self, values: Array, true: Array) -> Array:
        change = values / true - 1
        return np.array([median(-2 * (change / (self._slope + self._bend * change)).imag / self._shares)])

    def odds(self, figures: Array) -> float:
        return odds_if(0 < figures[0] < _MOST_TANGENT)

    def describe(self, figures: Array, digits: int) -> FoundMistake:
        words = (
            f"A wrong medium: the values are those of the antenna in air with a loss tangent of about "
            f"{figures[0]:.2g}. Look at the material around it."
        )
        return FoundMistake("medium", words, {"loss_tangent": float(figures[0])})


def lossy_air(evidence: Evidence) -> Iterator[LossyAir]:
    """With a constant loss tangent, and with a constant conductivity."""
    if not evidence.whole or evidence.of_wire_code:
        return
    above, below = (in_medium(1 + x).true(evidence) / evidence.true - 1 for x in (_STEP, -_STEP))
    slope, bend = 2 * above * below / (below - above) / _STEP, (above + below) / (above - below) / _STEP
    yield LossyAir(slope, bend, np.ones(len(slope)))
    if evidence.hertz is not None:
        yield LossyAir(slope, bend, np.median(evidence.hertz) / evidence.hertz)
