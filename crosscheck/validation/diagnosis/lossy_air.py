"""The mistake of a loss in the space around the antenna, as when an absorber reaches too far in.

In a medium whose index of refraction is n, an antenna has n times the admittance that it has in air at n times the
frequency. A loss makes n complex. So the admittance is continued there from three real values of n, as a ratio of two
straight lines, which holds near a resonance and near an antiresonance alike. `choice` tries this mistake on the stated
antenna only.
"""

from collections.abc import Iterator

import numpy as np

from fastpath.numerics.arrays import Array

from .evidence import Evidence, median
from .mistakes import FoundMistake, Mistake, odds_if
from .other_antennas import in_medium

#: The antenna is solved at n = 1 plus and minus this.
_STEP = 0.01
#: The largest loss tangent that the continuation is good for.
_MOST_TANGENT = 0.5


class LossyAir(Mistake):
    """The air has a loss. The figure is its loss tangent at the median frequency; each row has that times `shares`."""

    kind = "medium"
    figure_count = 1
    at_feed = True
    alone = True

    def __init__(self, slope: Array, bend: Array, shares: Array) -> None:
        """At n = 1 + x, the admittance is 1 + slope x / (1 - bend x) times that in air."""
        self._slope, self._bend, self._shares = slope, bend, shares

    def undo(self, values: Array, figures: Array) -> Array:
        """Divide by the change that n = sqrt(1 - j tan(delta)) makes to the admittance."""
        x = np.sqrt(1 - 1j * figures[0] * self._shares) - 1
        return values / (1 + self._slope * x / (1 - self._bend * x))

    def guess(self, values: Array, true: Array) -> Array:
        """Solve each row for x, which is about -j tan(delta) / 2, and take the median."""
        change = values / true - 1
        return np.array([median(-2 * (change / (self._slope + self._bend * change)).imag / self._shares)])

    def odds(self, figures: Array) -> float:
        """The usual odds, for a positive loss that the continuation is good for."""
        return odds_if(0 < figures[0] < _MOST_TANGENT)

    def describe(self, figures: Array, digits: int) -> FoundMistake:
        """Give the loss tangent, always to two digits."""
        words = (
            f"A wrong medium: the values are those of the antenna in air with a loss tangent of about "
            f"{figures[0]:.2g}. Look at the material around it."
        )
        return FoundMistake("medium", words, {"loss_tangent": float(figures[0])})


def lossy_air(evidence: Evidence) -> Iterator[LossyAir]:
    """The losses to try: a constant loss tangent and, if the frequencies are known, a constant conductivity.

    There are none for rows of G alone, for a wire code's own output, or for an antenna with surroundings.
    """
    if not evidence.with_susceptance or evidence.of_wire_code or not evidence.alone:
        return
    above, below = (in_medium(1 + x).true(evidence) / evidence.true - 1 for x in (_STEP, -_STEP))
    slope = 2 * above * below / (below - above) / _STEP
    bend = (above + below) / (above - below) / _STEP
    yield LossyAir(slope, bend, np.ones(len(slope)))
    if evidence.hertz is not None:
        yield LossyAir(slope, bend, np.median(evidence.hertz) / evidence.hertz)
