"""`monopole check`: run the verification suite, and print one row for each check.

The checks themselves are in the package `checks`, in families. They run on every core, and are printed in a fixed order
as they finish.
"""

import argparse
import json
import math
import time
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import asdict
from pathlib import Path
from typing import Any

from reference.problem import __version__

from .. import checks
from ..checks.verdict import Check, Verdict
from ..runtime.exits import FAILED
from ..runtime.junit import JunitTest, as_junit
from ..runtime.output import require_writable, write_whole
from ..runtime.progress import Progress
from ..runtime.terminal import BAD, DOUBTFUL, FAINT, GOOD, HEADING, Styled, TerminalColumn, Words, show, table
from .solver_options import workers_from

EXAMPLES = {
    "the whole suite, on every core": "monopole check",
    "two families, in depth": "monopole check --only thin-gap --only power --full",
}

_STYLES: dict[Verdict, str] = {"pass": GOOD, "FAIL": BAD, "known": DOUBTFUL, "skipped": FAINT}
#: The verdict, the measured value, its limit, and the check's name.
_COLUMNS = (
    TerminalColumn(width=7),
    TerminalColumn(justify="right", width=8),
    TerminalColumn(justify="right", width=8),
    TerminalColumn(wraps=True),
)
#: What follows the word "known" under the table.
_LEGEND = (
    ": a printed value or claim of the 1968 report misses its limit, by just as much as is on record. "
    "It is no fault of this installation."
)


def configure(parser: argparse.ArgumentParser) -> None:
    """Add the options that choose the checks and the output. The help ends with a list of the families."""
    parser.add_argument("--full", action="store_true", help="more antennas, and every shipped row recomputed")
    parser.add_argument(
        "--only",
        action="append",
        type=lambda name: name.replace("-", "_"),
        choices=checks.FAMILIES,
        metavar="FAMILY",
        help="run this family alone; may be repeated",
    )
    parser.add_argument("--workers", help="processes to use (default: one for each core)")
    parser.add_argument("--json", action="store_true", help="print one JSON document")
    parser.add_argument("--junit", metavar="FILE", help="also write JUnit XML, with a test for each check")
    families = (f"  {name.replace('_', '-'):<15}{family.summary}" for name, family in checks.FAMILIES.items())
    parser.epilog = "\n".join(("families:", *families))


def _row(check: Check) -> list[Words]:
    """A check as the cells of `_COLUMNS`."""
    measured, limit = ("-" if x is None else f"{x:.2e}" for x in (check.measured, check.limit))
    words: Words = [check.name, Styled(f": {check.detail}", FAINT)] if check.detail else check.name
    return [Styled(check.verdict, _STYLES[check.verdict]), measured, limit, words]


def _record(family: str, check: Check) -> dict[str, Any]:
    """A check as an entry of the JSON document."""
    record = {"family": family, **asdict(check)}
    if check.measured is not None and not math.isfinite(check.measured):
        record["measured"] = None  # JSON has no NaN.
    return record


def _test(family: str, check: Check) -> JunitTest:
    """A check as a JUnit test. A known discrepancy in the 1968 report passes: it is no fault of this installation."""
    figures = "" if check.measured is None or check.limit is None else f"{check.measured:.2e}, limit {check.limit:.2e}"
    message = "; ".join(
        filter(None, ("a known discrepancy" if check.verdict == "known" else "", figures, check.detail))
    )
    if check.verdict == "FAIL":
        return JunitTest(family, check.name, "failure", message)
    return JunitTest(family, check.name, "skipped" if check.verdict == "skipped" else "passed", message)


def _summary(count: Counter[Verdict], seconds: float) -> list[Words]:
    """The lines under the table: what "known" means if it was used, and how many checks had each verdict."""
    passed, known = count["pass"], count["known"]
    noun = "check" if passed == 1 else "checks"
    counts = f"{passed} {noun} passed, {count['FAIL']} failed, {count['skipped']} skipped"
    discrepancies = "discrepancy" if known == 1 else "discrepancies"
    rest = f"; {known} known {discrepancies} in the report" if known else ""
    legend: list[Words] = [[Styled("known", DOUBTFUL), _LEGEND], ""] if known else []
    return ["", *legend, [Styled(counts, BAD if count["FAIL"] else GOOD), f"{rest}; {seconds:.0f} s"]]


def _in_order(jobs: Sequence[checks.FamilyJob], workers: int | None) -> Iterator[tuple[str, list[Check]]]:
    """Each job's family and checks, in the order of `jobs`, whichever worker finishes first."""
    waiting = {}
    turn = 0  # The index of the next job to yield.
    with Progress("checking", len(jobs)) as progress:
        for index, found in checks.run(jobs, workers):
            waiting[index] = found
            while turn in waiting:
                progress.clear()
                yield jobs[turn].family, waiting.pop(turn)
                turn += 1
            progress.advance()


def run(args: argparse.Namespace) -> int:
    """Run the checks and print their verdicts. Returns the exit status: 1 if any failed, or else 0."""
    workers = workers_from(args)
    if args.junit is not None:
        require_writable(Path(args.junit))
    families = [name for name in checks.FAMILIES if name in (args.only or checks.FAMILIES)]
    jobs = [checks.FamilyJob(family, job) for family in families for job in checks.jobs_of(family, args.full)]
    start = time.monotonic()
    last_family = None
    records: list[dict[str, Any]] = []
    tests: list[JunitTest] = []
    if not args.json:
        show(table(_COLUMNS, [[Styled(word, HEADING) for word in ("verdict", "measured", "limit", "check")]]))
    for family, found in _in_order(jobs, workers):
        records += [_record(family, check) for check in found]
        tests += [_test(family, check) for check in found]
        if not args.json:
            if family != last_family:
                show("", Styled(f"== {family}: {checks.FAMILIES[family].summary}", HEADING))
            show(table(_COLUMNS, map(_row, found)))
        last_family = family
    count: Counter[Verdict] = Counter(record["verdict"] for record in records)
    if args.junit is not None:
        write_whole(Path(args.junit), as_junit("monopole check", tests, {"version": __version__}))
    if args.json:
        document = {"version": __version__, "passed": not count["FAIL"], "full": args.full, "checks": records}
        print(json.dumps(document, indent=2))
    else:
        show(*_summary(count, time.monotonic() - start))
    return FAILED if count["FAIL"] else 0
