"""The error that is allowed, and the rule that turns an error into a verdict.

A printed number stands for every value that rounds to it, so an error is known only to within some doubt. The verdict
is "pass" or "fail" only if it holds for all those values, and otherwise it is "undecided". Admittances, fields and the
stages of the 1968 report are all judged by this one rule, `verdict_on`.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal, NamedTuple, TypeAlias

Verdict: TypeAlias = Literal["pass", "undecided", "fail", "skipped"]
PASS: Verdict = "pass"
UNDECIDED: Verdict = "undecided"
FAIL: Verdict = "fail"
SKIPPED: Verdict = "skipped"
#: The default of --rtol.
RTOL = 1e-6


class Tolerance(NamedTuple):
    """The user's tolerances. `rtol` and `atol` give the verdict, on G and on B, unless `whole` or `s11` is set."""

    #: On G and on B, each relative to its own true value.
    rtol: float = RTOL
    #: In siemens, on top of `rtol`.
    atol: float = 0
    #: The option --tolerance: on abs(Y - true) / abs(true), and on currents, patterns and efficiency.
    whole: float | None = None
    #: The option --s11-tolerance: on abs(S11 - true).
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
        """The error in siemens that `rtol` and `atol` allow a G or a B whose true value is `truth` siemens."""
        return self.rtol * abs(truth) + self.atol


def verdict_on(miss: float, doubt: float, allowed: float) -> Verdict:
    """The verdict on an error of `miss`, give or take `doubt`. All three arguments are in one unit."""
    if miss + doubt <= allowed:
        return PASS
    if miss - doubt > allowed:
        return FAIL
    return UNDECIDED


def could_decide(miss: float, slack: float, truth_error: float, allowed: float) -> bool:
    """Whether a verdict is undecided, and a more accurate true value might decide it.

    Args:
        miss: The size of the error. The other arguments are in the same unit.
        slack: The doubt that is due to the file's own rounding, which nothing can remove.
        truth_error: The doubt that is due to the error of the true value.
        allowed: The largest error that passes.
    """
    could_pass = max(0, miss - truth_error) + slack <= allowed
    could_fail = miss + truth_error - slack > allowed
    return verdict_on(miss, slack + truth_error, allowed) == UNDECIDED and (could_pass or could_fail)


def worst_of(verdicts: Iterable[Verdict | None]) -> Verdict:
    """The worst verdict: "fail", then "undecided", then "pass". It is "skipped" if there is none of these."""
    found = set(verdicts)
    for verdict in (FAIL, UNDECIDED, PASS):
        if verdict in found:
            return verdict
    return SKIPPED


@dataclass(frozen=True)
class Measure:
    """The error of one quantity of one row, as a single number."""

    #: Its key in the JSON, such as "admittance", "s11" or "current".
    name: str
    #: What it is called in a sentence, such as "Y", "S11" or "Current".
    label: str
    error: float
    #: How far the file's rounding and the error of the true value may have moved `error`.
    doubt: float
    #: The largest `error` that passes. None if the error is shown, but has no part in the verdict.
    allowed: float | None
    #: Whether `error` is a share of something, and is shown as a percentage.
    relative: bool = True
    #: Where in the row it is largest, such as "z = 0.12 wavelengths".
    where: str = ""

    @property
    def verdict(self) -> Verdict | None:
        """None if no tolerance applies to this quantity."""
        return None if self.allowed is None else verdict_on(self.error, self.doubt, self.allowed)
