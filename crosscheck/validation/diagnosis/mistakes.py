"""What every known mistake has in common."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from fastpath.numerics.arrays import Array

#: The odds against a mistake, before the values are looked at: against any of the dozens that are tried, against one
#: of the few commonest, and against one that the file itself gives reason to expect.
ODDS, COMMON, EXPECTED = 100, 10, 0.1
NO_FIGURES = np.zeros(0)


class FoundMistake(NamedTuple):
    """A mistake that has been found, for the report."""

    #: What programs know it by.
    name: str
    words: str
    #: What was fitted, for the JSON.
    figures: Mapping[str, float] = {}
    #: The options of `monopole validate` that allow for it, if there are any.
    options: str = ""


class Mistake:
    """Something that has happened to a solver's values between its antenna and its file.

    Its figures are real numbers that are fitted to the rows, such as the ohms of a resistor.
    """

    #: Two mistakes of one kind are never tried together.
    kind = ""
    figure_count = 0
    #: Whether it lies at the antenna's feed. If not, it was made in the values as the file has them.
    at_feed = False
    #: Whether it could imitate so much that it is never tried beside a fitted mistake, nor on another antenna.
    alone = False

    def undo(self, values: Array, figures: Array) -> Array:
        """The admittances as they would be without it."""
        raise NotImplementedError

    def describe(self, figures: Array, digits: int) -> FoundMistake:
        """What the report says of it, with its figures to so many digits."""
        raise NotImplementedError

    def guess(self, values: Array, true: Array) -> Array:
        """Figures with which `undo` takes `values` roughly to `true`."""
        return NO_FIGURES

    def odds(self, figures: Array) -> float:
        """The odds against it. They are infinite for figures that are not physical."""
        return ODDS

    def special_case(self, figures: Array, left: float) -> Sequence["Mistake"]:
        """The mistakes with no figure that these figures match, in spite of an error of `left`; often none."""
        return ()


@dataclass(eq=False)
class Slip(Mistake):
    """A mistake with no figure to fit."""

    description: FoundMistake
    undone: Callable[[Array], Array]
    common: bool = False
    at_feed: bool = False

    def __post_init__(self) -> None:
        self.kind = self.description.name

    def undo(self, values: Array, figures: Array) -> Array:
        return self.undone(values)

    def describe(self, figures: Array, digits: int) -> FoundMistake:
        return self.description

    def odds(self, figures: Array) -> float:
        return COMMON if self.common else ODDS


def odds_if(physical: bool) -> float:
    """The usual odds, for figures that are physical."""
    return ODDS if physical else math.inf


def ohms_text(ohms: Array | float, digits: int = 4) -> str:
    """The impedance that the rows have, if they all have one."""
    return f"{np.max(ohms):.{digits}g} ohms" if np.ptp(ohms) < 1e-6 else "their own impedances"
