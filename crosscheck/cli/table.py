"""`monopole table`: make a golden table, or list, export or remake a shipped one."""

import argparse
import json
import sys
from functools import partial
from pathlib import Path

from reference.problem import FREE_SPACE_IMPEDANCE, InputError, choice, shown, whole
from reference.problem.exact import MOST_DIGITS
from reference.problem.geometry import DIGITS

from ..description.properties import BY_NAME, option
from ..description.ranges import SYNTAX
from ..description.writing import free_space_text
from ..runtime import terminal
from ..runtime.output import is_stream, require_writable, write_whole
from ..runtime.workers import run_grouped
from ..tables import Table, catalogue, cluster, files, grid, load_table, table_names
from ..tables.antenna_rows import in_columns
from ..tables.making import Request, Runner, make
from ..tables.quantities import ADMITTANCES
from ..tables.resume import resume_file
from ..tables.rounding import SPARE
from .antenna_options import Once, add_antenna_options, given_properties, zeta_of
from .solver_options import workers_from

EXAMPLES = {
    "a shipped table": "monopole table --export wire-benchmarks -o benchmarks.csv",
    "a dipole at five frequencies": "monopole table --dipole --radius 1mm --length 15cm --gap 5mm "
    "--frequency 0.8GHz:1.2GHz:5 --digits 12 -o dipole.csv",
    "your own list of antennas": "monopole table antennas.csv -o table.json",
}
_COMPUTING = ("digits", "free_space_impedance", "workers", "scheduler")
_ANTENNA = (*BY_NAME, "method")
#: What each way of using the command accepts, besides --json.
_ACCEPTS = {
    "geometries": ("output", "columns", *_ANTENNA, *_COMPUTING),
    "list": (),
    "export": ("output",),
    "remake": ("output", *_COMPUTING),
    "ranges": ("output", *_ANTENNA, *_COMPUTING),
}


def configure(parser: argparse.ArgumentParser) -> None:
    parser.epilog = (
        "Without GEOMETRIES, every combination of the antenna's options is a row. Each that takes a number or a word "
        "takes a list with commas, and in it ranges; --load and --wire-impedance hold for every row. With GEOMETRIES, "
        f"they give one value each for what the file lacks. {SYNTAX}"
    )
    add = partial(parser.add_argument, action=Once)
    parser.add_argument("geometries", nargs="?", metavar="GEOMETRIES", help="a table of antennas, one a row")
    add("--columns", metavar="NAMES", help="what the columns of GEOMETRIES hold, if its headings do not say")
    add("--output", metavar="FILE", help="JSON if named *.json, else CSV. A run that has one can be resumed")
    add("--digits", metavar="N", help=f"significant digits, {DIGITS[0]} to {DIGITS[1]} (default: {catalogue.DIGITS})")
    add(
        "--method", metavar="{exact,report,tem}", help="report is eq. [35]; tem is the same as --frill (default: exact)"
    )
    add("--workers", metavar="N", help="processes to use (default: one for each core)")
    add("--scheduler", metavar="ADDRESS", help="compute on the Dask cluster at tcp://HOST:PORT")
    parser.add_argument("--json", action="store_true", help="print one JSON document")
    shipped = parser.add_argument_group("shipped tables")
    shipped.add_argument("--list", action="store_const", const=True, help="list them")
    shipped.add_argument("--export", action=Once, metavar="NAME", help="write one out; or verify and convert a file")
    shipped.add_argument("--remake", action=Once, metavar="NAME", help="compute one again")
    add_antenna_options(parser)


def _tell(message: str) -> None:
    terminal.tell(f"monopole table: {message}")


def _option(name: str) -> str:
    return "GEOMETRIES" if name == "geometries" else option(name)


def _use(args: argparse.Namespace) -> str:
    """Which of `_ACCEPTS` was meant."""
    given = [name for name in (*_ACCEPTS, *_ACCEPTS["geometries"]) if vars(args).get(name) is not None]
    use = next((name for name in _ACCEPTS if name in given), "ranges")
    if use == "ranges" and ("columns" in given or not set(given) & set(_ANTENNA)):
        others = "" if "columns" in given else ", or the options of an antenna, or one of --list, --export, --remake"
        raise InputError(f"give a file of GEOMETRIES{others or ' for --columns to describe'}")
    if stray := [name for name in given if name not in (use, *_ACCEPTS[use])]:
        raise InputError(f"{_option(stray[0])} cannot be combined with {_option(use)}")
    return use


def _list(as_json: bool) -> None:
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
        columns = terminal.Column("name"), terminal.Column("rows", "right"), terminal.Column("holds", wraps=True)
        terminal.show(terminal.table(columns, [(name, str(len(x)), x.description) for name, x in tables.items()]))
        return
    for name, table in tables.items():  # A script reads one table a line.
        print(f"{name:<20}{len(table):>4} rows  {table.description}")


def _request(args: argparse.Namespace, use: str) -> Request:
    recipe = catalogue.RECIPES[choice("--remake", args.remake, table_names())] if use == "remake" else None
    # The other quantities come from public functions, whose limit must leave room for the spare digits.
    most = DIGITS[1] - (SPARE[-1] if recipe and recipe.quantity not in ADMITTANCES else 0)
    digits = catalogue.DIGITS if args.digits is None else whole("--digits", args.digits, DIGITS[0], most)
    options = given_properties(args) | ({} if args.method is None else {"method": args.method})
    zeta = zeta_of(args)
    ohms = free_space_text(zeta, MOST_DIGITS)
    settings = f"--digits {digits}" + (f" --free-space-impedance {ohms}" if zeta != FREE_SPACE_IMPEDANCE else "")
    if recipe:
        command = f"monopole table --remake {args.remake} {settings}"
        return Request(recipe.quantity, recipe.description, command, recipe.rows(), ohms, digits)
    if use == "ranges":
        cells = grid.grid_rows(options, digits, zeta)
    else:
        from ..tables.lists import listed_rows

        cells, notes = listed_rows(args.geometries, options, digits, zeta, args.columns)
        for note in notes:
            _tell(note)
    quantity, rows = in_columns(cells)
    files.require_readable(rows, digits)
    return Request(quantity, ADMITTANCES[quantity], f"monopole table THIS_FILE {settings}", rows, ohms, digits)


def _runner(args: argparse.Namespace) -> Runner:
    if args.scheduler is None:
        return partial(run_grouped, workers=workers_from(args))
    if args.workers is not None:
        raise InputError("--workers cannot be combined with --scheduler, which uses every worker of the cluster")
    cluster.require_scheduler(args.scheduler)
    return partial(cluster.run_on_cluster, address=args.scheduler)


def _output(args: argparse.Namespace) -> Path | None:
    if args.output is None:
        return None
    if "\0" in args.output or not args.output:
        raise InputError(f"--output = {shown(args.output)} is not the name of a file")
    require_writable(path := Path(args.output))
    if args.geometries and path.is_file() and Path(args.geometries).is_file() and path.samefile(args.geometries):
        raise InputError(f"--output would replace {args.geometries}, the list of geometries; choose another name")
    return path


def _write(table: Table, output: Path) -> None:
    write_whole(output, files.to_json(table) if output.suffix.lower() == ".json" else files.to_csv(table))


def _make_resumably(request: Request, runner: Runner, output: Path) -> Table:
    with resume_file(output) as resume:
        wanted = set(map(request.key, request.rows))
        if known := len(wanted & resume.finished.keys()):
            _tell(f"{known} of {len(wanted)} rows are already in {resume.path}")
        try:
            table = make(request, runner, resume)
            _write(table, output)
        except BaseException:
            if known := len(wanted & resume.finished.keys()):
                _tell(f"{resume.path} keeps {known} finished rows for the next run")
            raise
        if others := len(resume.finished.keys() - wanted):
            _tell(f"{resume.path} is kept for {others} rows of another request")
        else:
            resume.remove()
    return table


def _print(text: str) -> None:
    """The bytes that a file would get, whatever the terminal's encoding and line ends: the checksum needs them."""
    if hasattr(sys.stdout, "reconfigure"):
        sys.stdout.reconfigure(encoding="utf-8", errors="backslashreplace", newline="\n")
    sys.stdout.write(text)


def run(args: argparse.Namespace) -> int:
    if (use := _use(args)) == "list":
        _list(args.json)
        return 0
    output, runner = _output(args), _runner(args)
    if use != "export" and output and not is_stream(output):  # A stream gets no resume file.
        table = _make_resumably(_request(args, use), runner, output)
    else:
        table = load_table(args.export) if use == "export" else make(_request(args, use), runner)
        if output:
            _write(table, output)
    if args.json or not output:
        _print(files.to_json(table) if args.json else files.to_csv(table))
    return 0
