"""What NEC's cards ask it to print: the frequencies of an FR card, and the directions of an RP card.

`job` compares these with what the output holds, so that a run which stopped short fails.
"""

import math

from ...text import MOST_ROWS
from ..printout import Rounded
from .cards import Card, Echo

#: Over ground, NEC leaves out the directions that are more than 90.01 degrees from the zenith.
_HORIZON = 90.005
#: An XQ card can ask for one cut or two, from the zenith to the horizon in steps of a degree.
_XQ_DIRECTIONS = {1: 91, 2: 91, 3: 182}


class Sweep:
    """The frequencies that one FR card asks for, in megahertz, and those that the output has come to."""

    def __init__(self, card: Card) -> None:
        stepping, count, _, _ = card.integers
        self.count = min(max(count, 1), MOST_ROWS)
        #: Whether the step is a factor. Otherwise it is added.
        self._multiplies = stepping == 1
        self._first, self._step = card.rounded(0), card.rounded(1)
        #: The frequencies so far, as their headings print them.
        self.reached: list[Rounded] = []

    def _asked(self, index: int) -> Rounded:
        """The card's frequency of this index, counted from 0, with the rounding that its steps add up to."""
        first, step = self._first, self._step
        if not self._multiplies:
            return Rounded(first.value + index * step.value, first.slack + index * step.slack)
        try:
            value = first.value * step.value**index
            return Rounded(value, (first.value + first.slack) * (step.value + step.slack) ** index - value)
        except OverflowError:
            return Rounded(math.inf, 0)

    def reach(self, heading: Rounded) -> Rounded:
        """Count the next frequency, whose `heading` has been read, and return its best value in megahertz.

        A heading has five digits and the card has more, so the card's value is returned if it rounds to the heading's.
        """
        asked = self._asked(len(self.reached))
        self.reached.append(heading)
        if not heading.agrees_with(Rounded(asked.value, 0)):
            return heading
        return Rounded(asked.value, min(asked.slack, abs(asked.value - heading.value) + heading.slack))

    def unreached(self) -> list[float]:
        """The frequencies, in megahertz, that the card asks for and that have no heading."""
        lacking = self.count - len(self.reached)
        if lacking <= 0:
            return []
        absent = []
        matched = 0
        for asked in map(self._asked, range(self.count)):
            if matched < len(self.reached) and asked.agrees_with(self.reached[matched]):
                matched += 1
            else:
                absent.append(asked.value)
        return absent[-lacking:]


def directions(echo: Echo, over_ground: bool) -> int:
    """The fewest rows of a radiation pattern that a card gives; 0 if it asks for no ordinary pattern.

    If the wire is `over_ground`, the directions below the horizon do not count.
    """
    card = Card.of(echo)
    mode, thetas, phis, options = card.integers
    if echo.name == "XQ" and not echo.later:
        return _XQ_DIRECTIONS.get(mode, 0)
    only_average = options % 10 == 2
    if echo.name != "RP" or mode != 0 or only_average:
        return 0
    thetas, phis = max(thetas, 1), max(phis, 1)
    first, _, step = (float(x.value) for x in card.numbers)
    if not over_ground:
        return thetas * phis
    if not step:
        return thetas * phis if abs(first) < _HORIZON else 0
    # Between these two indices, theta is above the horizon.
    low, high = sorted((edge - first) / step for edge in (-_HORIZON, _HORIZON))
    return max(min(math.floor(high), thetas - 1) - max(math.ceil(low), 0) + 1, 0) * phis
