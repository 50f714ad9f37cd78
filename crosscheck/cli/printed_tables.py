"""A table under its notes, printed as CSV or as JSON, for `current`, `pattern`, `field` and `pulse`.

It always goes to standard output. If --output was given, `cli.main` collects it there and writes the file.
"""

import argparse
import csv
import json
import sys
from collections.abc import Mapping, Sequence


def add_format_option(parser: argparse.ArgumentParser) -> None:
    """Add --json, to a command that otherwise prints CSV."""
    parser.add_argument("--json", action="store_true", help="print one JSON document, and not CSV")
    parser.set_defaults(prints_csv=True)


def print_table(args: argparse.Namespace, notes: Mapping[str, str], rows: Sequence[Mapping[str, str | None]]) -> None:
    """Print the rows, which all have the same keys, as CSV or with --json as one document.

    In CSV the notes are comments above the header; in JSON they are keys beside "rows". A cell of None is empty, or
    null.
    """
    if args.json:
        document = {name.replace(" ", "_"): note for name, note in notes.items()}
        print(json.dumps({**document, "rows": rows}, indent=2))
        return
    sys.stdout.writelines(f"# {name}: {note}\n" for name, note in notes.items())
    writer = csv.writer(sys.stdout, lineterminator="\n")
    writer.writerow(rows[0])
    writer.writerows(row.values() for row in rows)
