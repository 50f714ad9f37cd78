"""The command that computes the boundary elements' shipped table, values.json, again.

It solves every antenna of `table.ANTENNAS`, which takes about half an hour at the default digits.
"""

import argparse
import json
import sys
from collections.abc import Sequence
from importlib.util import find_spec
from pathlib import Path

from reference.problem import InputError, whole

from ...runtime.output import require_writable, write_whole
from .table import ANTENNAS

#: What the shipped table's coarser discretisation aims at.
DIGITS = 39


def _write(path: Path, digits: int) -> None:
    """Solve every antenna, aiming at `digits`, and write the table to `path`. Progress goes to standard error."""
    require_writable(path)
    if find_spec("flint") is None:
        raise InputError("the boundary elements need the extra [arb]")
    from .making import heading, solved

    rows = []
    for name, antenna in ANTENNAS.items():
        for row in solved(name, antenna, digits):
            print(f"{row['name']}: {row['digits']} digits", file=sys.stderr)
            rows.append(row)
    write_whole(path, json.dumps({**heading(digits), "rows": rows}, indent=2) + "\n")


def main(arguments: Sequence[str] | None = None) -> None:
    """Run the command on `arguments`, or on the command line's if None. A bad one exits with status 2."""
    parser = argparse.ArgumentParser(
        prog=f"python -m {__package__}", description="Compute the boundary elements' table of admittances again."
    )
    parser.add_argument("--output", type=Path, required=True, metavar="FILE", help="the JSON file to write")
    parser.add_argument("--digits", default=DIGITS, help=f"to aim at, 4 to 60 (default {DIGITS}: half an hour)")
    args = parser.parse_args(arguments)
    try:
        _write(args.output, whole("--digits", args.digits, 4, 60))
    except (InputError, OSError) as error:
        parser.error(str(error))


if __name__ == "__main__":
    main()
