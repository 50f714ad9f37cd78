"""The command that computes the boundary elements' shipped table, values.json, again.

It solves every antenna of `table.ANTENNAS`. At their own digits, that takes about 25 minutes on two cores.
"""

import argparse
import json
import sys
from collections.abc import Sequence
from functools import partial
from importlib.util import find_spec
from pathlib import Path

from reference.problem import InputError, whole

from ...runtime.exits import run_command
from ...runtime.output import require_writable, write_whole
from ...runtime.terminal import tell
from ...runtime.workers import run_jobs
from .table import ANTENNAS


def _make(arguments: Sequence[str] | None) -> int:
    """Solve every antenna and write the table. Progress goes to standard error."""
    parser = argparse.ArgumentParser(
        prog=f"python -m {__package__}", description="Compute the boundary elements' table of admittances again."
    )
    parser.add_argument("--output", type=Path, required=True, metavar="FILE", help="the JSON file to write")
    parser.add_argument("--digits", help="to aim at, 4 to 60 (default: those of the shipped table)")
    args = parser.parse_args(arguments)
    digits = None if args.digits is None else whole("--digits", args.digits, 4, 60)
    require_writable(args.output)
    if find_spec("flint") is None:
        raise InputError("the boundary elements need the extra [arb]")
    from .making import heading, solved

    found = {}
    jobs = [partial(solved, name, planned.antenna, digits or planned.digits) for name, planned in ANTENNAS.items()]
    for index, rows in run_jobs(jobs):
        found[index] = rows
        for row in rows:
            tell(f"{row['name']}: {row['digits']} digits")
    rows = [row for index in sorted(found) for row in found[index]]
    write_whole(args.output, json.dumps({**heading(), "rows": rows}, indent=2) + "\n")
    return 0


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command on `arguments`, or on the command line's if None, and return its exit status."""
    return run_command("boundary elements", partial(_make, arguments))


if __name__ == "__main__":
    sys.exit(main())
