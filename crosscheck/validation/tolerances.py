"""What is allowed, and the verdict on an error that is known only to within the rounding of the file."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal, NamedTuple, TypeAlias

Verdict: TypeAlias = Literal["pass", "undecided", "fail", "skipped"]
PASS: Verdict = "pass"
UNDECIDED: Verdict = "undecided"
FAIL: Verdict = "fail"
SKIPPED: Verdict = "skipped"
RTOL = 1e-6


class Tolerance(NamedTuple):
    """`rtol` and `atol` give the verdict, on G and on B, unless one of the other two is set."""

    rtol: float = RTOL
    #: In siemens.
    atol: float = 0
    #: On abs(Y - true) / abs(true), and on currents, patterns and efficiency.
    whole: float | None = None
    #: On abs(S11 - true).
    s11: float | None = None

    @property
    def by_parts(self) -> bool:
        """Whether G and B are judged, each against its own size."""
        return self.whole is None and self.s11 is None

    @property
    def finest(self) -> float:
        """The smallest of the tolerances that give the verdict."""
        return min(filter(None, (self.whole, self.s11)), default=self.rtol)

    def at(self, truth: float) -> float:
        """What `rtol` and `atol` allow a G or a B, in siemens."""
        return self.rtol * abs(truth) + self.atol


def verdict_on(miss: float, doubt: float, allowed: float) -> Verdict:
    """A pass or a failure holds for every value that the printed one could have been rounded from."""
    return PASS if miss + doubt <= allowed else FAIL if miss - doubt > allowed else UNDECIDED


def could_decide(miss: float, slack: float, truth_error: float, allowed: float) -> bool:
    """Whether a verdict is undecided, and might not be without `truth_error`. `slack` is the file's own rounding."""
    could_pass, could_fail = max(0, miss - truth_error) + slack <= allowed, miss + truth_error - slack > allowed
    return verdict_on(miss, slack + truth_error, allowed) == UNDECIDED and (could_pass or could_fail)


def worst_of(verdicts: Iterable[Verdict | None]) -> Verdict:
    found = set(verdicts)
    return FAIL if FAIL in found else UNDECIDED if UNDECIDED in found else PASS if PASS in found else SKIPPED


@dataclass(frozen=True)
class Measure:
    """The error of one quantity of one row, as a single number."""

    #: Its key in the JSON, such as "admittance", "s11" or "current".
    name: str
    #: In a sentence, such as "Y", "S11" or "Current".
    label: str
    error: float
    #: How far rounding, the file's and ours, may have moved `error`.
    doubt: float
    #: None if the error is shown, but has no part in the verdict.
    allowed: float | None
    #: Whether `error` is a share of something, and is shown as a percentage.
    relative: bool = True
    #: Where in the row it is largest, such as "z = 0.12 wavelengths".
    where: str = ""

    @property
    def verdict(self) -> Verdict | None:
        return None if self.allowed is None else verdict_on(self.error, self.doubt, self.allowed)
