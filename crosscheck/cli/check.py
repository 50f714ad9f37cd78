"""`monopole check`: one line for each check."""

import argparse
import json
import math
import time
from collections import Counter
from dataclasses import asdict
from typing import Any

from reference.problem import whole

from .. import checks
from ..checks.verdict import Check
from ..runtime.progress import Progress


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--full", action="store_true", help="more geometries, and every shipped row recomputed")
    families = "; ".join(f"{name}: {family.summary}" for name, family in checks.FAMILIES.items())
    parser.add_argument(
        "--only",
        action="append",
        choices=checks.FAMILIES,
        metavar="FAMILY",
        help=f"may be repeated. {families}",
    )
    parser.add_argument("--workers", help="processes to use (default: one for each core)")
    parser.add_argument("--json", action="store_true", help="print one JSON document")


def _line(check: Check) -> str:
    measured, limit = ("-" if x is None else f"{x:.2e}" for x in (check.measured, check.limit))
    return f"{check.verdict:<8}{measured:>9}{limit:>10}  {check.name}{': ' if check.detail else ''}{check.detail}"


def _record(family: str, check: Check) -> dict[str, Any]:
    record = {"family": family, **asdict(check)}
    if check.measured is not None and not math.isfinite(check.measured):
        record["measured"] = None  # JSON has no NaN.
    return record


def run(args: argparse.Namespace) -> int:
    workers = None if args.workers is None else whole("--workers", args.workers, 1, 1024)
    families = [name for name in checks.FAMILIES if name in (args.only or checks.FAMILIES)]
    jobs = [(family, job) for family in families for job in checks.jobs_of(family, args.full)]
    start, waiting, records, turn = time.monotonic(), {}, [], 0
    if not args.json:
        print(f"{'verdict':<8}{'measured':>9}{'limit':>10}  check")
    with Progress("checking", len(jobs)) as progress:
        for index, found in checks.run(jobs, workers):
            waiting[index] = found
            progress.clear()
            while turn in waiting:  # Lines keep their order, whichever worker finishes first.
                family = jobs[turn][0]
                if not args.json and (turn == 0 or family != jobs[turn - 1][0]):
                    print(f"\n== {family}: {checks.FAMILIES[family].summary}")
                for check in waiting.pop(turn):
                    records.append(_record(family, check))
                    if not args.json:
                        print(_line(check), flush=True)
                turn += 1
            progress.advance()
    count = Counter(record["verdict"] for record in records)
    if args.json:
        print(json.dumps({"passed": not count["FAIL"], "full": args.full, "checks": records}, indent=2))
    else:
        print(
            f"\n{count['pass']} checks passed, {count['FAIL']} failed, {count['skipped']} skipped; "
            f"{count['known']} known discrepancies in the report; {time.monotonic() - start:.0f} s"
        )
    return 1 if count["FAIL"] else 0
