"""What every known mistake in a solver's values has in common.

A `Mistake` can undo itself in an array of admittances, guess its own figures, give the odds against itself, and
describe itself as a `FoundMistake`. `slips`, `factors`, `port` and `lossy_air` list the mistakes, `explanations` fits
them, and `choice` scores them.
"""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from fastpath.numerics.arrays import Array

#: The odds against any one of the dozens of mistakes that are tried, before the values are looked at.
ODDS = 100
#: The odds against one of the few commonest.
COMMON = 10
#: The odds against one that the file itself gives reason to expect.
EXPECTED = 0.1
NO_FIGURES = np.zeros(0)


class FoundMistake(NamedTuple):
    """The description of a mistake, from which the assessment's `Cause` is made."""

    #: What programs know it by.
    name: str
    #: What is wrong and what to do about it, in whole sentences.
    words: str
    #: What was fitted, for the JSON.
    figures: Mapping[str, float] = {}
    #: The options of `monopole validate` that allow for it, if there are any.
    options: str = ""


class Mistake:
    """Something that has happened to a solver's values between its antenna and its file.

    Its figures are real numbers that are fitted to the rows, such as the ohms of a resistor. The methods take `values`
    (the solver's) and `true` as arrays of G + jB in siemens, with an entry for each row of the `Evidence`.
    """

    #: Two mistakes of one kind are never tried together.
    kind = ""
    #: The length of its array of figures.
    figure_count = 0
    #: Whether it lies at the antenna's feed. If not, it was made in the values as the file has them.
    at_feed = False
    #: Whether it could imitate so much that it is never tried beside a fitted mistake, nor on another antenna.
    alone = False

    def undo(self, values: Array, figures: Array) -> Array:
        """The admittances as they would be without it."""
        raise NotImplementedError

    def describe(self, figures: Array, digits: int) -> FoundMistake:
        """What the assessment says of it, with its figures to about so many significant digits."""
        raise NotImplementedError

    def guess(self, values: Array, true: Array) -> Array:
        """Figures with which `undo` takes `values` roughly to `true`."""
        return NO_FIGURES

    def odds(self, figures: Array) -> float:
        """The odds against it. They are infinite for figures that are not physical."""
        return ODDS

    def special_case(self, figures: Array, left: float) -> Sequence["Mistake"]:
        """The mistakes with no figure that should replace it, because these figures match them; often none.

        A factor near 1000 is a wrong unit, for example. `left` is the error that the fit leaves, which sets how near
        the match must be.
        """
        return ()


@dataclass(eq=False)
class Slip(Mistake):
    """A mistake with no figure to fit."""

    description: FoundMistake
    #: Gives the admittances as they would be without it.
    undone: Callable[[Array], Array]
    #: Whether it is one of the commonest mistakes, and so needs less evidence.
    common: bool = False
    at_feed: bool = False

    def __post_init__(self) -> None:
        self.kind = self.description.name

    def undo(self, values: Array, figures: Array) -> Array:
        """Apply `undone`. There are no figures."""
        return self.undone(values)

    def describe(self, figures: Array, digits: int) -> FoundMistake:
        """The fixed description that it was made with."""
        return self.description

    def odds(self, figures: Array) -> float:
        """`COMMON` if it is marked as common, and otherwise the usual odds."""
        return COMMON if self.common else ODDS


def odds_if(physical: bool) -> float:
    """The usual odds against a mistake if its figures are physical, and otherwise infinite odds."""
    return ODDS if physical else math.inf


def ohms_text(ohms: Array | float, digits: int = 4) -> str:
    """The rows' impedance for a message, as in "50 ohms"; or "their own impedances" if they differ."""
    return f"{np.max(ohms):.{digits}g} ohms" if np.ptp(ohms) < 1e-6 else "their own impedances"
