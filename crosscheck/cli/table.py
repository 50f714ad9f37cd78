"""`monopole table`: make a golden table, or list, export or remake a shipped one.

The rows to compute come from a file of GEOMETRIES, from ranges in the options, or from the recipe of a shipped table.
This module works out which was meant, and builds a `TableRequest`; the package `tables` computes and formats it. A run
that writes to a file keeps its finished rows in a resume file, so that it can be interrupted.
"""

import argparse
import json
import sys
from collections.abc import Sequence
from fractions import Fraction
from functools import partial
from pathlib import Path

from reference.problem import FREE_SPACE_IMPEDANCE, InputError, choice, shown, whole
from reference.problem.exact import MOST_DIGITS
from reference.problem.geometry import DIGITS

from ..description.properties import BY_NAME, option
from ..description.ranges import SYNTAX
from ..description.writing import free_space_text
from ..quantities.columns import INPUTS
from ..quantities.entries import REPORT_QUANTITIES
from ..quantities.stages import INTEGRALS, TAILS
from ..readers import read_text
from ..runtime import terminal
from ..runtime.digits import count_of
from ..runtime.output import is_stream, require_writable, write_whole
from ..runtime.workers import run_grouped
from ..tables import Table, catalogue, cluster, files, grid, load_table, table_names
from ..tables.antenna_rows import in_columns
from ..tables.lists import listed_rows, notes_on_list
from ..tables.making import Runner, TableRequest, make
from ..tables.plain import to_plain
from ..tables.quantities import ADMITTANCES, QUANTITIES
from ..tables.report_requests import grid_of_quantity, list_of_quantity, listed_quantity
from ..tables.resume import has_room, resume_file
from ..tables.rounding import SPARE
from ..tables.solution_values import SOLUTION_KINDS
from ..tables.table import Row
from .antenna_options import Once, add_antenna_options, given_properties, zeta_of
from .solver_options import workers_from

EXAMPLES = {
    "a shipped table": "monopole table --export wire-benchmarks -o benchmarks.csv",
    "a dipole at five frequencies": "monopole table --dipole --radius 1mm --length 15cm --gap 5mm "
    "--frequency 0.8GHz:1.2GHz:5 --digits 12 -o dipole.csv",
    "the report's beta, at your own radii": "monopole table --quantity integral --function beta --ka 0.1 --kb 0.2 "
    "--kr1 0.11:0.15:5 --kr2 0.15",
    "numbers alone, for C or Fortran": "monopole table --export modal-roots --plain -o roots.txt",
    "your own list of antennas": "monopole table antennas.csv -o table.json",
}
_COMPUTING_OPTIONS = ("digits", "free_space_impedance", "workers", "scheduler")
_ANTENNA_OPTIONS = (*BY_NAME, "method")
#: The inputs of the report's quantities that are no options of an antenna.
_REPORT_OPTIONS = tuple(name for name, column in INPUTS.items() if column.meaning)
#: The command's modes, and the options that each accepts besides --json. An argument of its own name selects a mode;
#: "ranges" is the mode when there is none.
_ACCEPTS = {
    "geometries": ("output", "plain", "columns", "quantity", *_ANTENNA_OPTIONS, *_REPORT_OPTIONS, *_COMPUTING_OPTIONS),
    "list": (),
    "export": ("output", "plain"),
    "remake": ("output", "plain", *_COMPUTING_OPTIONS),
    "ranges": ("output", "plain", "quantity", *_ANTENNA_OPTIONS, *_REPORT_OPTIONS, *_COMPUTING_OPTIONS),
}


def configure(parser: argparse.ArgumentParser) -> None:
    """Add the options of every mode. `_mode_of` later refuses those that do not go together."""
    parser.epilog = (
        "Without GEOMETRIES, every combination of the antenna's options is a row. Each that takes a number or a word "
        "takes a list with commas, and in it ranges; --load, --wire-impedance and --twin-termination hold for every "
        f"row. With GEOMETRIES, they give one value each for what the file lacks. {SYNTAX}"
    )
    add = partial(parser.add_argument, action=Once)
    parser.add_argument(
        "geometries", nargs="?", metavar="GEOMETRIES", help="a table of antennas or other inputs, one a row"
    )
    add("--columns", metavar="NAMES", help="what the columns of GEOMETRIES hold, if its headings do not say")
    add("--output", metavar="FILE", help="JSON if named *.json, else CSV. A run that has one can be resumed")
    add("--digits", metavar="N", help=f"significant digits, {DIGITS[0]} to {DIGITS[1]} (default: {catalogue.DIGITS})")
    add(
        "--method", metavar="{exact,report,tem}", help="report is eq. [35]; tem is the same as --frill (default: exact)"
    )
    add("--workers", metavar="N", help="processes to use (default: one for each core)")
    add("--scheduler", metavar="ADDRESS", help="compute on the Dask cluster at tcp://HOST:PORT")
    parser.add_argument("--json", action="store_true", help="print one JSON document")
    meaning = "numbers alone, between spaces, with codes for words, under one line of names"
    parser.add_argument("--plain", action="store_const", const=True, help=meaning)
    shipped = parser.add_argument_group("shipped tables")
    shipped.add_argument("--list", action="store_const", const=True, help="list them")
    shipped.add_argument("--export", action=Once, metavar="NAME", help="write one out; or verify and convert a file")
    shipped.add_argument("--remake", action=Once, metavar="NAME", help="compute one again")
    add_antenna_options(parser)
    takes = [f"  {name:<20}{' '.join(entry.inputs)}" for name, entry in REPORT_QUANTITIES.items()]
    report = parser.add_argument_group(
        "quantities of the 1968 report", "\n".join(["Each takes the options of its columns' names:", *takes])
    )
    meaning = f"one of those, or {', '.join(ADMITTANCES)} (default: what the inputs tell)"
    report.add_argument("--quantity", action=Once, metavar="NAME", help=meaning)
    for name in _REPORT_OPTIONS:
        if INPUTS[name].words:
            kind = "WORD"
        elif INPUTS[name].whole:
            kind = "N"
        else:
            kind = "NUMBER"
        report.add_argument(option(name), action=Once, metavar=kind, help=INPUTS[name].meaning)


def _tell(message: str) -> None:
    terminal.tell(f"monopole table: {message}")


def _option(name: str) -> str:
    """What a message calls the argument `name`."""
    return "GEOMETRIES" if name == "geometries" else option(name)


def _mode_of(args: argparse.Namespace) -> str:
    """Which of the modes in `_ACCEPTS` was meant. An option that it does not accept raises InputError."""
    given = [name for name in (*_ACCEPTS, *_ACCEPTS["geometries"]) if vars(args).get(name) is not None]
    mode = next((name for name in _ACCEPTS if name in given), "ranges")
    if mode == "ranges" and "columns" in given:
        raise InputError("give a file of GEOMETRIES for --columns to describe")
    if mode == "ranges" and not set(given) & {"quantity", *_ANTENNA_OPTIONS, *_REPORT_OPTIONS}:
        raise InputError(
            "give a file of GEOMETRIES, or the options of an antenna, or one of --list, --export, --remake"
        )
    stray = [name for name in given if name not in (mode, *_ACCEPTS[mode])]
    if stray:
        raise InputError(f"{_option(stray[0])} cannot be combined with {_option(mode)}")
    if args.plain and (args.json or (args.output or "").lower().endswith(".json")):
        raise InputError("--plain cannot be combined with --json, or with an --output that is named *.json")
    return mode


def _list(as_json: bool) -> None:
    """Print the name, the number of rows and the description of each shipped table."""
    tables = {name: load_table(name) for name in table_names()}
    if as_json:
        entries = [
            {
                "name": name,
                "row_count": len(table),
                "quantity": table.quantity,
                "description": table.description,
                "columns": table.columns,
                "command": table.command,
            }
            for name, table in tables.items()
        ]
        print(json.dumps({"tables": entries}, indent=2))
        return
    if sys.stdout.isatty():
        columns = (
            terminal.TerminalColumn("name"),
            terminal.TerminalColumn("rows", "right"),
            terminal.TerminalColumn("holds", wraps=True),
        )
        terminal.show(terminal.table(columns, [(name, str(len(x)), x.description) for name, x in tables.items()]))
        return
    for name, table in tables.items():  # A script reads one table a line.
        print(f"{name:<26}{len(table):>4} rows  {table.description}")


def _digits(args: argparse.Namespace, quantity: str) -> int:
    """The significant digits that the table is to have: --digits, or the default."""
    # Other quantities come from public functions, whose limit must leave room for the spare digits.
    most = DIGITS[1] - (0 if quantity in ADMITTANCES else SPARE[-1])
    return catalogue.DIGITS if args.digits is None else whole("--digits", args.digits, DIGITS[0], most)


def _quantity(args: argparse.Namespace) -> str | None:
    """The name in `QUANTITIES` that --quantity gives; None without it, when the inputs are to tell."""
    if args.quantity is None:
        return None
    name = args.quantity.replace("-", "_")
    for quantity, functions in (("integral", INTEGRALS), ("tail", TAILS)):
        if name in functions:
            raise InputError(
                f"--quantity {name} is one of several functions: give --quantity {quantity} --function {name}"
            )
    if name == "tem_admittance":
        raise InputError("--quantity tem_admittance is a method: give --quantity admittance --method tem")
    if name in SOLUTION_KINDS:
        raise InputError(
            f"--quantity {name} is only in a shipped table, which --list names; for your own antenna, give --digits "
            "to monopole field, current or admittance"
        )
    return choice("--quantity", name, (*ADMITTANCES, *REPORT_QUANTITIES))


def _rows(args: argparse.Namespace, zeta: Fraction) -> tuple[str, Sequence[Row]]:
    """The quantity that a user asks for, and the inputs of its rows, all checked.

    It is one of the 1968 report's quantities if --quantity or the file's columns say so, and otherwise an admittance.
    The rows are those of the file, or without one every combination of the options' values.
    """
    quantity = _quantity(args)
    text = None if args.geometries is None else read_text(args.geometries)
    options = given_properties(args)
    options |= {name: vars(args)[name] for name in ("method", *_REPORT_OPTIONS) if vars(args)[name] is not None}
    if text is None and quantity in REPORT_QUANTITIES:
        return quantity, grid_of_quantity(quantity, options)
    found = None if text is None or quantity in ADMITTANCES else listed_quantity(text, quantity, options, args.columns)
    rows: Sequence[Row]
    if found:
        quantity, sheet = found
        rows = list_of_quantity(quantity, sheet, options)
        notes = notes_on_list(sheet, zeta)
    else:
        for name in _REPORT_OPTIONS:
            if name in options:
                raise InputError(
                    f"{option(name)} is an input of one of the report's quantities: name it with --quantity"
                )
        digits = _digits(args, "admittance")
        if text is None:
            cells = grid.grid_rows(options, digits, zeta)
            notes = []
        else:
            cells, notes = listed_rows(text, options, digits, zeta, args.columns)
        quantity, rows = in_columns(cells, quantity)
    for note in notes:
        _tell(note)
    return quantity, rows


def _request(args: argparse.Namespace, mode: str) -> TableRequest:
    """What is to be computed, with the command line that the table will record as the way to make it again."""
    zeta = zeta_of(args)
    if mode == "remake":
        recipe = catalogue.RECIPES[choice("--remake", args.remake, table_names())]
        quantity, description = recipe.quantity, recipe.description
        source = f"--remake {args.remake}"
        rows: Sequence[Row] = recipe.rows()
    else:
        quantity, rows = _rows(args, zeta)
        description = QUANTITIES[quantity].description
        source = "THIS_FILE"
        if quantity not in ADMITTANCES or args.quantity:
            source += f" --quantity {quantity}"
    digits = _digits(args, quantity)
    ohms = free_space_text(zeta, MOST_DIGITS)
    files.require_readable(rows, digits, QUANTITIES[quantity].outputs)
    settings = f"--digits {digits}" + (f" --free-space-impedance {ohms}" if zeta != FREE_SPACE_IMPEDANCE else "")
    return TableRequest(quantity, description, f"monopole table {source} {settings}", rows, ohms, digits)


def _runner(args: argparse.Namespace) -> Runner:
    """What runs the jobs: processes on this machine, or the Dask cluster of --scheduler."""
    if args.scheduler is None:
        return partial(run_grouped, workers=workers_from(args))
    if args.workers is not None:
        raise InputError("--workers cannot be combined with --scheduler, which uses every worker of the cluster")
    cluster.require_scheduler(args.scheduler)
    return partial(cluster.run_on_cluster, address=args.scheduler)


def _output(args: argparse.Namespace) -> Path | None:
    """The path of --output, checked before any work; None for standard output."""
    if args.output is None:
        return None
    if "\0" in args.output or not args.output:
        raise InputError(f"--output = {shown(args.output)} is not the name of a file")
    path = Path(args.output)
    require_writable(path)
    if args.geometries and path.is_file() and Path(args.geometries).is_file() and path.samefile(args.geometries):
        raise InputError(f"--output would replace {args.geometries}, the list of geometries; choose another name")
    return path


def _text(table: Table, as_json: bool, plain: bool) -> str:
    if plain:
        return to_plain(table)
    return files.to_json(table) if as_json else files.to_csv(table)


def _write(table: Table, output: Path, plain: bool) -> None:
    """Write the table as JSON if the file is named *.json, and otherwise as CSV or as `plain` numbers."""
    write_whole(output, _text(table, output.suffix.lower() == ".json", plain))


def _make_resumably(request: TableRequest, runner: Runner, output: Path, plain: bool) -> Table:
    """Compute the table and write it to `output`, keeping each finished row in a resume file on the way.

    That file is removed at the end, unless it also holds rows of another request.
    """
    with resume_file(output) as resume:
        wanted = set(map(request.key, request.rows))
        known = len(wanted & resume.finished.keys())
        if known:
            _tell(f"{known} of {len(wanted)} rows are already in {resume.path}")
        try:
            table = make(request, runner, resume)
            _write(table, output, plain)
        except BaseException:
            known = len(wanted & resume.finished.keys())
            if known:
                _tell(f"{resume.path} keeps {count_of(known, 'finished row')} for the next run")
            raise
        others = len(resume.finished.keys() - wanted)
        if others:
            _tell(f"{resume.path} is kept for {count_of(others, 'row')} of another request")
        else:
            resume.remove()
    return table


def _print(text: str) -> None:
    """Print the same bytes that a file would get, in any terminal, so that the table's checksum still holds."""
    if hasattr(sys.stdout, "reconfigure"):
        sys.stdout.reconfigure(encoding="utf-8", errors="backslashreplace", newline="\n")
    sys.stdout.write(text)


def run(args: argparse.Namespace) -> int:
    """List, export or compute a table, and write or print it. Returns the exit status, 0."""
    mode = _mode_of(args)
    if mode == "list":
        _list(args.json)
        return 0
    output = _output(args)
    runner = _runner(args)
    resumable = mode != "export" and output is not None and not is_stream(output)
    if resumable and output and not has_room(output):
        _tell(f"the folder of {output} is read-only, so this run cannot be resumed if it is stopped")
        resumable = False
    if resumable and output:
        table = _make_resumably(_request(args, mode), runner, output, args.plain)
    else:
        table = load_table(args.export) if mode == "export" else make(_request(args, mode), runner)
        if output:
            _write(table, output, args.plain)
    if args.json or not output:
        _print(_text(table, args.json, args.plain))
    return 0
