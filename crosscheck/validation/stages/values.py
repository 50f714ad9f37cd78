"""One value of a stage beside the true one, with its error and its verdict.

`judging` makes a `CheckedValue` of each claim, and keeps it in the row's `Case`. `verdicts` sums them up by stage, and
the displays print them with `texts`.
"""

import math
from fractions import Fraction
from typing import Any, Literal, NamedTuple

from reference.problem import exact
from reference.problem.geometry import DIGITS

from ...quantities.entries import IN_SIEMENS
from ...quantities.stages import is_admittance
from ...quantities.truth import TrueValue
from ...readers.claims import Claim
from ...runtime.digits import rounded
from ..tolerances import FAIL, SKIPPED, Tolerance, Verdict, could_decide, verdict_on

#: The largest relative error that is told apart from any other.
_WILD = 1e300


class CheckedValue(NamedTuple):
    """A claim, judged. Errors are relative to the true value's modulus, or to 1 where the true value is 0."""

    claim: Claim
    verdict: Verdict
    #: None if the claim has no number, or no true value could be confirmed.
    true: TrueValue | None = None
    #: The package that gave the true value.
    source: Literal["fastpath", "reference"] | None = None
    error: float = math.inf
    #: The parts of `error` that may be due to the rounding of the claim, and to the true value's own error.
    slack: float = 0
    truth_error: float = 0
    #: The largest `error` that passes.
    allowed: float = 0

    @classmethod
    def without_number(cls, claim: Claim) -> "CheckedValue":
        """A claim that cannot be compared. It fails, unless it is marked as skipped."""
        return cls(claim, SKIPPED if claim.skipped else FAIL)

    @classmethod
    def of(
        cls, claim: Claim, true: TrueValue, source: Literal["fastpath", "reference"], tolerance: Tolerance
    ) -> "CheckedValue":
        """Judge a claim that has a number.

        Its modulus is held to `tolerance.whole` if that is set. Otherwise it is held to `rtol`, to which an admittance
        adds `atol`.
        """
        size = abs(true.number) or 1
        sizes = abs(claim.number - true.number), claim.slack, true.error
        error, slack, truth_error = (float(min(x / size, _WILD)) for x in sizes)
        allowed = tolerance.finest if tolerance.whole is None else tolerance.whole
        if tolerance.by_parts and (claim.result.name in IN_SIEMENS or is_admittance(claim.result.needs[0])):
            allowed += float(tolerance.atol / size)
        verdict = verdict_on(error, slack + truth_error, allowed)
        return cls(claim, verdict, true, source, error, slack, truth_error, allowed)

    @property
    def stage(self) -> str:
        """The name of the stage that the value belongs to."""
        return self.claim.result.call.stage

    @property
    def doubt(self) -> float:
        """How far `error` may be off, through the claim's rounding and the true value's own error together."""
        return self.slack + self.truth_error

    @property
    def needs_better_truth(self) -> bool:
        """Whether it is undecided, and might not be if the true value were finer."""
        return bool(self.true) and could_decide(self.error, self.slack, self.truth_error, self.allowed)

    @property
    def known_digits(self) -> int:
        """How many digits of the true value's modulus are sure."""
        return _digits_of(self.truth_error)

    @property
    def digits(self) -> int:
        """The digits of the modulus that are right, as far as both values have them."""
        return min(self.claim.digits, _digits_of(self.error + self.truth_error))

    def texts(self, number: Any, digits: int) -> list[str]:
        """The claimed or the true `number` as text, with one item for each of its table's columns.

        Those are the real and imaginary parts, or G and B of an admittance G - iB, or a root alone. The larger part has
        `digits` significant digits, and the other ends at the same decimal place.
        """
        name = self.claim.result.name
        real, imaginary = exact("value", number.real), exact("value", number.imag)
        if name == "root" and not imaginary:
            parts = [real]
        elif name in IN_SIEMENS:
            parts = [real, -imaginary]
        else:
            parts = [real, imaginary]
        largest = max(map(abs, parts))
        return [_to_place_of(part, largest, max(digits, 1)) for part in parts]


def _digits_of(error: float) -> int:
    """How many digits a relative error leaves right, up to the most that the packages give."""
    return DIGITS[1] if error <= 0 else min(math.floor(-math.log10(min(error, 1))), DIGITS[1])


def _to_place_of(part: Fraction, largest: Fraction, digits: int) -> str:
    """`part` as text that ends at the same decimal place as `largest` does with so many significant digits."""
    if not part:
        return "0"
    largest_exponent, exponent = (int(rounded(x, digits).partition("e")[2]) for x in (largest, part))
    own = digits - (largest_exponent - exponent)
    return rounded(part, own) if own > 0 else "0"
