"""Run the survey, print its tables, and exit with 1 if any case misses."""

import argparse
import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path

from reference.problem import Coax, Monopole

from ..runtime.exits import FAILED, run_command
from ..runtime.output import require_writable, write_whole
from ..runtime.progress import Progress
from ..runtime.workers import run_jobs
from . import cables, gaps, near_fields, surroundings
from .case import SurveyCase
from .measure import Measurement, fast_against_reference, reference_against_itself
from .summary import Groups, picture, table

#: One case in this many also goes to `reference` at 30 and at 36 digits.
_STRIDE = 9
#: What draws the cases of each part of the range, from a seed.
_PARTS = {"cables": cables.cases, "gaps": gaps.cases, "surroundings": surroundings.cases, "fields": near_fields.cases}
#: The one case that tries the most digits that `reference` offers.
_SIXTY = SurveyCase("60 digits against 66", Monopole("0.0159", "0.25", Coax(2)))


def _measure(label: str, jobs: list[Callable[[], Measurement]], workers: int | None) -> Groups:
    """Run the jobs, print their table under `label`, and return the measurements by region, in the jobs' order."""
    found = {}
    with Progress(label, len(jobs)) as progress:
        for index, measurement in run_jobs(jobs, workers):
            found[index] = measurement
            progress.advance()
    groups: Groups = {}
    for _, measurement in sorted(found.items()):
        groups.setdefault(measurement.case.region, []).append(measurement)
    print(f"{label}\n\n{table(groups)}\n", flush=True)
    return groups


def _survey() -> int:
    """Run the survey with the command line's options. Returns the exit status: 1 if any case misses its limit."""
    parser = argparse.ArgumentParser(prog="python -m crosscheck.survey", description=__doc__)
    parser.add_argument("--seed", type=int, default=1968)
    parser.add_argument("--workers", type=int)
    parser.add_argument("--plot", type=Path, help="write the picture to this PNG file")
    parser.add_argument("--cache", type=Path, help="a folder for the reference's values; empty it when that changes")
    parser.add_argument("--fast-only", action="store_true", help="do not run the reference against itself")
    parser.add_argument("--only", choices=tuple(_PARTS), help="survey one part of the range")
    args = parser.parse_args()
    if args.plot:
        require_writable(args.plot)
    if args.cache:
        args.cache.mkdir(parents=True, exist_ok=True)
    chosen = [case for name, cases in _PARTS.items() if args.only in (None, name) for case in cases(args.seed)]
    jobs: list[Callable[[], Measurement]] = [partial(fast_against_reference, case, args.cache) for case in chosen]
    results = [_measure("The fast path against the reference", jobs, args.workers)]
    if args.plot:
        write_whole(args.plot, picture(results[0]))
    if not args.fast_only:
        jobs = [partial(reference_against_itself, case, 30, args.cache) for case in chosen[::_STRIDE]]
        jobs.append(partial(reference_against_itself, _SIXTY, 60, args.cache))
        results.append(_measure("The reference at 30 digits against itself at 36", jobs, args.workers))
    misses = []
    for groups in results:
        for measurements in groups.values():
            misses += [m for m in measurements if not m.passed]
    for miss in misses:
        print("MISS", miss)
    return FAILED if misses else 0


def main() -> int:
    """Run the command, and return its exit status."""
    return run_command("survey", _survey)


if __name__ == "__main__":
    sys.exit(main())
