"""A check is a value: what was measured, its limit, and the verdict."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal, TypeAlias

Verdict: TypeAlias = Literal["pass", "FAIL", "known", "skipped"]


@dataclass(frozen=True)
class Check:
    """One line of `monopole check`."""

    name: str
    measured: float | None
    limit: float | None
    verdict: Verdict
    #: What `measured` is, in a few words, with any figure that the reader will want beside it.
    detail: str = ""


#: A piece of the suite that one worker runs. It must pickle: a module's function, or a partial of one.
Job: TypeAlias = Callable[[], list[Check]]


def at_most(name: str, measured: Any, limit: float, detail: str = "") -> Check:
    """Passes when `measured` <= `limit`. NaN fails."""
    return Check(name, float(measured), limit, "pass" if measured <= limit else "FAIL", detail)


def at_least(name: str, measured: Any, limit: float, detail: str = "") -> Check:
    """Passes when `measured` >= `limit`. NaN fails."""
    verdict: Verdict = "pass" if measured >= limit else "FAIL"
    return Check(name, float(measured), limit, verdict, f"{detail} (a lower limit)".lstrip())


def known(name: str, measured: Any, limit: float, detail: str) -> Check:
    """A printed value or claim that is known to miss `limit`. Meeting it would be our fault, and fails."""
    return Check(name, float(measured), limit, "known" if measured > limit else "FAIL", detail)


def skipped(name: str, reason: str) -> Check:
    """A check that needs an extra which is not installed."""
    return Check(name, None, None, "skipped", reason)
