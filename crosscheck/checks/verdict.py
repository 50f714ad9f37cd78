"""A check is a value: what was measured, its limit, and the verdict."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal, TypeAlias

Verdict: TypeAlias = Literal["pass", "FAIL", "known", "skipped"]

_SIX_FIGURES = 1e-5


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


def known(name: str, measured: Any, limit: float, detail: str, *, size: float) -> Check:
    """A printed value or claim that is known to miss `limit`, by `size`, which is recorded to six figures.

    The report does not change, so a miss of any other size would be our fault, and fails.
    """
    if measured > limit and abs(measured / size - 1) <= _SIX_FIGURES:
        return Check(name, float(measured), limit, "known", detail)
    return Check(name, float(measured), limit, "FAIL", f"{detail}; the known size is {size:.6g}, not {measured:.6g}")


def skipped(name: str, reason: str) -> Check:
    """A check that cannot run here."""
    return Check(name, None, None, "skipped", reason)


def lacking(name: str, extra: str, error: str) -> list[Check]:
    """The job that stands in for checks whose `extra` is not installed."""
    return [skipped(name, f"needs the extra [{extra}] ({error})")]
