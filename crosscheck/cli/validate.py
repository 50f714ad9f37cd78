"""`monopole validate`: judge another solver's files, or the solver itself.

The options go, mostly still as text, to `validate_file` or `validate_solver`, which check them. This module refuses
those that do not go together, and prints and writes the assessment. `monopole read` borrows its options.
"""

import argparse
import json
import os
import shlex
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from reference.problem import InputError, shown

from ..description.properties import option
from ..runtime.exits import FAILED
from ..runtime.output import require_writable, write_whole
from ..runtime.terminal import show
from ..runtime.workers import core_count
from .antenna_options import Once, add_antenna_options, given_options

EXAMPLES = {
    "a wire code's output, to 2% of its impedance": "monopole validate dipole.out --tolerance 0.02",
    "a Touchstone file of a dipole on a lumped port": (
        "monopole validate run.s1p --dipole --radius 1mm --length 150mm --gap 2mm --s11-tolerance 0.01"
    ),
    "three meshes, as a page": "monopole validate a.csv b.csv c.csv --mesh-sizes 4,2,1 --tolerance 0.02 --html p.html",
    "a Python function, on dipoles and gaps": "monopole validate --solver mine:solve --cases wire-easy",
    "your own program of the 1968 report, stage by stage": "monopole validate --solver mine.py --cases easy",
    "a gate for CI": "monopole validate run.csv --tolerance 0.02 --at-least 20 --baseline old.json --junit run.xml",
}
# The titles of the groups of options in the help.
_VERDICT = "verdict"
_READING = "reading a FILE"
_LIVE = "live solver, in place of FILE"
_OUTPUT = "output"
_GATES = "further demands, which fail the run if they are not met"
#: By group of the help: the kind of each option's value, and its meaning.
_GROUPS = {
    _VERDICT: {
        "tolerance": ("NUMBER", "on the complex value: abs(Y - true) / abs(true); also on currents and patterns"),
        "s11_tolerance": ("NUMBER", "on abs(S11 - true)"),
        "rtol": ("NUMBER", "without those two: on G and on B, each against its own size (default: 1e-6)"),
        "atol": ("SIEMENS", "allowed on top of --rtol, as near a zero of B (default: 0)"),
        "reference_impedance": ("OHMS|cable", "what S11 is referred to (default: the file's, the cable's, or 50)"),
        "mesh_sizes": ("SIZE,...", "makes a series: one for each FILE, or those to run a live solver with"),
        "method": ("{exact,report,tem}", "which admittance is meant, if the rows do not say; report is eq. [35]"),
        "workers": ("COUNT", "processes for the reference, if it is needed (default: one a core)"),
    },
    _GATES: {
        "at_least": ("N", "so many cases must be judged"),
        "order": ("P", "each series of meshes must converge at this order or more"),
        "baseline": ("FILE", "an earlier --json: none of its cases may double its error, or go unjudged"),
    },
    _READING: {
        "band": ("START:STOP", "judge these frequencies alone, such as 1GHz:3GHz"),
        "reference_plane": ("SIZE", "the values were taken this far down the cable: de-embed them"),
        "columns": ("NAME,...", "what a table's columns hold, in order (f (GHz),R,X) or by heading (Zre=R)"),
    },
    _LIVE: {
        "solver": ("MODULE[:FUNCTION]", "a Python function, or a module of the report's stages; FILE.py works too"),
        "program": ("COMMAND", "reads one line with the antenna and prints 'G B'; no shell is used"),
        "cases": ("CASES", "grades, benchmarks, shipped tables, or a table's file (default: all on a cable)"),
        "stages": ("NAME,...", "which of the report's stages to try, or all; it makes a program one of stages"),
        "timeout": ("SECONDS", "for each case (default: 60)"),
    },
    _OUTPUT: {
        "html": ("FILE", "also write one self-contained page, with plots"),
        "csv": ("FILE", "also write one row for each case"),
        "junit": ("FILE", "also write JUnit XML, with a test for each case"),
    },
}
#: The options that `monopole read` takes too, and ignores.
FOR_THE_VERDICT = ("tolerance", "s11_tolerance", "rtol", "atol", "workers", *_GROUPS[_GATES], *_GROUPS[_OUTPUT])
#: The help of the argument FILE.
FILES = "a table of any quantity, a Touchstone one-port, a record in time, or the output of NEC or MININEC"


def configure(parser: argparse.ArgumentParser) -> None:
    """Add the files, which a live solver may replace, and every option."""
    parser.add_argument("files", nargs="*", metavar="FILE", help=FILES)
    add_options(parser, live=True)


def add_options(parser: argparse.ArgumentParser, live: bool) -> None:
    """Add the options that go with a FILE, the antenna's among them; and if `live`, those of a live solver."""
    for title, options in _GROUPS.items():
        if title == _LIVE and not live:
            continue
        group = parser.add_argument_group(title)
        for name, (kind, meaning) in options.items():
            group.add_argument(option(name), action=Once, metavar=kind, help=meaning)
        if title == _VERDICT:
            meaning = "the solver's source has no width: judge G alone, against the limit of a vanishing gap"
            group.add_argument("--delta-gap", action="store_true", help=meaning)
    group.add_argument("--json", action="store_true", help="print one JSON document")
    add_antenna_options(parser)


def _given(args: argparse.Namespace, names: Iterable[str]) -> dict[str, str]:
    """The text of each of these options that the user gave, by its name."""
    return {name: vars(args)[name] for name in names if vars(args)[name] is not None}


def _program(command: str) -> list[str]:
    """The text of --program, split into words as a shell would."""
    try:
        words = shlex.split(command, posix=os.name != "nt")
    except ValueError as error:
        raise InputError(f"--program = {shown(command)}: {str(error).lower()}") from None
    if not words:
        raise InputError("--program is empty")
    return words if os.name != "nt" else [word.strip('"') for word in words]


def _check_outputs(args: argparse.Namespace) -> None:
    """Refuse, before any work, an output that cannot be written or that would replace an input."""
    taken = [*args.files, args.cases, args.baseline]
    if args.solver:  # It may be FILE.py or FILE.py:FUNCTION.
        taken += [args.solver, args.solver.rpartition(":")[0]]
    if args.program is not None:
        taken += _program(args.program)
    for flag, name in (("--html", args.html), ("--csv", args.csv), ("--junit", args.junit)):
        if name is not None:
            require_writable(Path(name))
            if any(other and os.path.realpath(other) == os.path.realpath(name) for other in taken):
                raise InputError(f"{flag} {name} would overwrite a file that this command reads or writes")
            taken.append(name)


def _source(args: argparse.Namespace) -> str:
    """What is to be judged, as a message calls it: "FILE", "--solver" or "--program". There must be just one."""
    values = {"FILE": args.files or None, "--solver": args.solver, "--program": args.program}
    sources = [name for name, value in values.items() if value is not None]
    if len(sources) != 1:
        instead = f", not {' and '.join(sources)}" if sources else ""
        raise InputError(f"give one of FILE, --solver and --program{instead}")
    return sources[0]


def run(args: argparse.Namespace) -> int:
    """Judge the files or the solver, and print and write the assessment. Returns 0 if it passed, or else `FAILED`."""
    source = _source(args)
    of_files = given_options(args) | _given(args, _GROUPS[_READING])
    of_solvers = _given(args, ("cases", "stages", "timeout"))
    misplaced = of_solvers if args.files else of_files
    for name in misplaced:
        if name not in ("free_space_impedance", "columns"):  # These two serve a live solver as well.
            hint = "; list your own antennas in a table, and give it as --cases" if name in given_options(args) else ""
            raise InputError(f"{option(name)} does not go with {source}{hint}")
    _check_outputs(args)
    options: dict[str, Any] = {"delta_gap": args.delta_gap, "workers": core_count()}
    options |= of_files | of_solvers | _given(args, (*_GROUPS[_VERDICT], *_GROUPS[_GATES], "junit"))
    options["mesh_sizes"] = None if args.mesh_sizes is None else args.mesh_sizes.split(",")

    from ..validation import validate_file, validate_solver
    from ..validation.display.document import as_csv
    from ..validation.display.terminal import blocks

    if args.files:
        report = validate_file(*args.files, **options)
    else:
        report = validate_solver(args.solver if args.program is None else _program(args.program), **options)
    if args.html:
        write_whole(Path(args.html), report.to_html())
    if args.csv:
        write_whole(Path(args.csv), as_csv(report))
    if args.json:
        print(json.dumps(report.to_dict(), indent=2, allow_nan=False))
    else:
        show(*blocks(report))
    return 0 if report.passed else FAILED
