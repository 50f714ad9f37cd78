"""`monopole validate`: judge another solver's files, or the solver itself."""

import argparse
import json
import os
import shlex
from pathlib import Path
from typing import Any

from reference.problem import InputError, shown

from ..runtime.output import require_writable, write_whole
from ..runtime.workers import core_count
from . import FAILED
from .geometry_options import Once, add_geometry_options, given_options


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "files",
        nargs="*",
        metavar="FILE",
        help="CSV, TSV, JSON, a Touchstone one-port, or the output of NEC or MININEC",
    )
    groups = {
        "verdict": {
            "--rtol": ("NUMBER", "the relative error allowed in G and in B (default: 1e-6)"),
            "--atol": ("SIEMENS", "allowed on top of that, as near a zero of B (default: 0)"),
            "--mesh-sizes": ("SIZE,...", "makes a series: one for each FILE, or those to run a live solver with"),
            "--workers": ("COUNT", "processes for the reference, if it is needed (default: one for each core)"),
        },
        "reading a FILE": {
            "--columns": ("NAME,...", "what the columns of a table hold"),
            "--band": ("START:STOP", "judge these frequencies alone, such as 1GHz:3GHz"),
            "--reference-plane": ("SIZE", "the values were taken this far down the cable"),
            "--reference-impedance": ("OHMS|cable", "what S11 is referred to"),
        },
        "live solver, in place of FILE": {
            "--solver": ("MODULE:FUNCTION", "a Python function; FILE.py:FUNCTION works too"),
            "--program": ("COMMAND", "reads 'radius ratio length permittivity end' and prints 'G B'; no shell is used"),
            "--cases": ("CASES", "grades or names of benchmark problems, with commas, or a table (default: all)"),
            "--timeout": ("SECONDS", "for each case (default: 60)"),
        },
        "output": {
            "--html": ("FILE", "also write one self-contained page, with plots"),
            "--csv": ("FILE", "also write one row for each case"),
        },
    }
    for title, options in groups.items():
        group = parser.add_argument_group(title)
        for option, (kind, meaning) in options.items():
            group.add_argument(option, action=Once, metavar=kind, help=meaning)
        if title == "verdict":
            meaning = "the solver has no cable: judge G alone, against the limit of a vanishing gap"
            group.add_argument("--delta-gap", action="store_true", help=meaning)
    group.add_argument("--json", action="store_true", help="print one JSON document")
    add_geometry_options(parser)


def _program(command: str) -> list[str]:
    try:
        words = shlex.split(command, posix=os.name != "nt")
    except ValueError as error:
        raise InputError(f"--program = {shown(command)}: {str(error).lower()}") from None
    if not words:
        raise InputError("--program is empty")
    return words if os.name != "nt" else [word.strip('"') for word in words]


def _outputs(args: argparse.Namespace) -> None:
    """Refuse, before any work, an output that cannot be written or that would replace an input."""
    taken = [*args.files, args.cases, args.solver and args.solver.rpartition(":")[0]]
    taken += _program(args.program) if args.program is not None else []
    for option, name in (("--html", args.html), ("--csv", args.csv)):
        if name is not None:
            require_writable(Path(name))
            if any(other and os.path.realpath(other) == os.path.realpath(name) for other in taken):
                raise InputError(f"{option} {name} would overwrite a file that this command reads or writes")
            taken.append(name)


def run(args: argparse.Namespace) -> int:
    sources = [
        name
        for name, x in (("FILE", args.files or None), ("--solver", args.solver), ("--program", args.program))
        if x is not None
    ]
    if len(sources) != 1:
        raise InputError(f"give one of FILE, --solver and --program{', not ' * bool(sources)}{' and '.join(sources)}")
    given = given_options(args)
    for name in ("columns", "band", "reference_plane", "reference_impedance"):
        if (value := getattr(args, name)) is not None:
            given[f"--{name.replace('_', '-')}"] = value
    live = {f"--{name}": value for name in ("cases", "timeout") if (value := getattr(args, name)) is not None}
    for option in live if args.files else given.keys() - {"--free-space-impedance"}:
        hint = "" if args.files else "; list your own antennas in a table, and give it as --cases"
        raise InputError(f"{option} does not go with {sources[0]}{hint}")
    _outputs(args)
    options: dict[str, Any] = {option[2:].replace("-", "_"): value for option, value in (given | live).items()}
    options |= {name: value for name in ("rtol", "atol") if (value := getattr(args, name)) is not None}
    options |= {"delta_gap": args.delta_gap, "workers": core_count() if args.workers is None else args.workers}
    options["mesh_sizes"] = None if args.mesh_sizes is None else args.mesh_sizes.split(",")

    from ..validation import validate_file, validate_solver
    from ..validation.display.document import as_csv

    if args.files:
        report = validate_file(*args.files, **options)
    else:
        report = validate_solver(args.solver if args.program is None else _program(args.program), **options)
    if args.html:
        write_whole(Path(args.html), report.to_html())
    if args.csv:
        write_whole(Path(args.csv), as_csv(report))
    print(json.dumps(report.to_dict(), indent=2, allow_nan=False) if args.json else report)
    return 0 if report.passed else FAILED
