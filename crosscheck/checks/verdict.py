"""The result of a check, and the functions that make one by comparing a measurement with its limit.

A check is a value, not an assertion: it records what was measured, the limit and the verdict. Every job of the suite
returns a list of them, and `monopole check` prints one line for each.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal, TypeAlias

#: "known" marks a fault of the 1968 report that has its recorded size. Only "FAIL" counts against the code.
Verdict: TypeAlias = Literal["pass", "FAIL", "known", "skipped"]

#: The relative difference allowed between a known miss and its recorded size.
_SIX_FIGURES = 1e-5


@dataclass(frozen=True)
class Check:
    """One line of `monopole check`."""

    name: str
    #: This and `limit` are None if nothing could be measured, as in a skipped check.
    measured: float | None
    limit: float | None
    verdict: Verdict
    #: What `measured` is, in a few words, with any figure that the reader will want beside it.
    detail: str = ""


#: A piece of the suite that one worker runs. It must pickle: a module's function, or a partial of one.
Job: TypeAlias = Callable[[], list[Check]]


def at_most(name: str, measured: Any, limit: float, detail: str = "") -> Check:
    """A check that passes when `measured` <= `limit`. NaN fails. `detail` says what was measured."""
    return Check(name, float(measured), limit, "pass" if measured <= limit else "FAIL", detail)


def at_least(name: str, measured: Any, limit: float, detail: str = "") -> Check:
    """A check that passes when `measured` >= `limit`. NaN fails. `detail` says what was measured."""
    verdict: Verdict = "pass" if measured >= limit else "FAIL"
    return Check(name, float(measured), limit, verdict, f"{detail} (a lower limit)".lstrip())


def known(name: str, measured: Any, limit: float, detail: str, *, size: float) -> Check:
    """A check of a value or claim in the 1968 report that is known to miss `limit`.

    The verdict is "known" if `measured` is above `limit` and equals `size`, the miss as recorded to six figures. The
    report does not change, so a miss of any other size would be our fault, and fails.
    """
    if measured > limit and abs(measured / size - 1) <= _SIX_FIGURES:
        return Check(name, float(measured), limit, "known", detail)
    return Check(name, float(measured), limit, "FAIL", f"{detail}; the known size is {size:.6g}, not {measured:.6g}")


def skipped(name: str, reason: str) -> Check:
    """A check that cannot run on this installation, with the reason to print in place of a measurement."""
    return Check(name, None, None, "skipped", reason)


def lacking(name: str, extra: str, error: str) -> list[Check]:
    """The job that stands in for checks whose optional `extra` is not installed. `error` is the import's message."""
    return [skipped(name, f"needs the extra [{extra}] ({error})")]
