"""`monopole table`: make a golden table, or list, export or remake a shipped one."""

import argparse
import json
import sys
from functools import partial
from pathlib import Path

from reference.problem import FREE_SPACE_IMPEDANCE, PI, InputError, choice, shown, wave_impedance, whole
from reference.problem.geometry import DIGITS

from ..runtime.output import is_stream, require_writable, write_whole
from ..runtime.workers import run_grouped
from ..tables import Table, catalogue, cluster, files, grid, load_table, table_names
from ..tables.making import Request, Runner, make
from ..tables.resume import resume_file
from ..tables.rounding import SPARE, decimal_text
from .geometry_options import Once

_COMPUTING = ("digits", "free_space_impedance", "workers", "scheduler")
#: What each way of using the command accepts, besides --json.
_ACCEPTS = {
    "geometries": ("output", "method", *_COMPUTING),
    "list": (),
    "export": ("output",),
    "remake": ("output", *_COMPUTING),
    "ranges": ("output", *grid.AXES, *_COMPUTING),
}


def configure(parser: argparse.ArgumentParser) -> None:
    add = partial(parser.add_argument, action=Once)
    parser.add_argument(
        "geometries", nargs="?", metavar="GEOMETRIES", help="a CSV, TSV or JSON file, one antenna a row"
    )
    add("--output", metavar="FILE", help="JSON if named *.json, else CSV. A run that has one can be resumed")
    add("--digits", help=f"significant digits, {DIGITS[0]} to {DIGITS[1]} (default: {catalogue.DIGITS})")
    add("--free-space-impedance", metavar="OHMS", help=f"or 120pi (default: {shown(FREE_SPACE_IMPEDANCE)})")
    add("--workers", help="processes to use (default: one for each core)")
    add("--scheduler", metavar="ADDRESS", help="compute on the Dask cluster at tcp://HOST:PORT")
    parser.add_argument("--json", action="store_true", help="print one JSON document")
    ranges = parser.add_argument_group(
        "ranges, in place of GEOMETRIES",
        "Every combination is a row. VALUES is a list with commas, of numbers, START:STOP:COUNT or "
        "START:STOP:COUNT:log. Lengths are in wavelengths.",
    )
    meanings = ("a", "b/a", "h, or inf", "of the cable", "tube, rod", "exact, report, tem; also for GEOMETRIES")
    for axis, meaning in zip(grid.AXES, meanings, strict=True):
        default = f" (default: {grid.DEFAULTS[axis]})" if axis in grid.DEFAULTS else ""
        ranges.add_argument(f"--{axis}", action=Once, metavar="VALUES", help=meaning + default)
    shipped = parser.add_argument_group("shipped tables")
    shipped.add_argument("--list", action="store_const", const=True, help="list them")
    shipped.add_argument("--export", action=Once, metavar="NAME", help="write one out; or verify and convert a file")
    shipped.add_argument("--remake", action=Once, metavar="NAME", help="compute one again")


def _option(name: str) -> str:
    return "GEOMETRIES" if name == "geometries" else f"--{name.replace('_', '-')}"


def _use(args: argparse.Namespace) -> str:
    """Which of `_ACCEPTS` was meant."""
    given = [name for name in (*_ACCEPTS, *_ACCEPTS["ranges"]) if getattr(args, name, None) is not None]
    use = next((name for name in _ACCEPTS if name in given), "ranges")
    if stray := [name for name in given if name not in (use, *_ACCEPTS[use])]:
        raise InputError(f"{_option(stray[0])} cannot be combined with {_option(use)}")
    if use == "ranges" and not set(given) & set(grid.AXES):
        raise InputError("give a file of GEOMETRIES, or --radius and --ratio, or one of --list, --export, --remake")
    return use


def _list(as_json: bool) -> None:
    tables = {name: load_table(name) for name in table_names()}
    if as_json:
        keys = ("quantity", "description", "columns", "command")
        entries = [
            {"name": name, "row_count": len(table), **{key: getattr(table, key) for key in keys}}
            for name, table in tables.items()
        ]
        print(json.dumps({"tables": entries}, indent=2))
        return
    for name, table in tables.items():
        print(f"{name:<20}{len(table):>4} rows  {table.description}")


def _request(args: argparse.Namespace, use: str) -> Request:
    recipe = catalogue.RECIPES[choice("--remake", args.remake, table_names())] if use == "remake" else None
    # The other quantities come from public functions, whose limit must leave room for the spare digits.
    most = DIGITS[1] - (SPARE[-1] if recipe and recipe.quantity != "admittance" else 0)
    digits = catalogue.DIGITS if args.digits is None else whole("--digits", args.digits, DIGITS[0], most)
    zeta = FREE_SPACE_IMPEDANCE if args.free_space_impedance is None else wave_impedance(args.free_space_impedance)
    ohms = "120pi" if zeta == 120 * PI else decimal_text(zeta)
    settings = f"--digits {digits}" + (f" --free-space-impedance {ohms}" if zeta != FREE_SPACE_IMPEDANCE else "")
    if recipe:
        command = f"monopole table --remake {args.remake} {settings}"
        return Request(recipe.quantity, recipe.description, command, recipe.rows(), ohms, digits)
    if use == "ranges":
        rows = grid.grid_rows({axis: getattr(args, axis) for axis in grid.AXES if getattr(args, axis) is not None})
    else:
        from ..tables.lists import listed_rows

        rows, notes = listed_rows(args.geometries, args.method, zeta, digits)
        for note in notes:
            print(f"monopole table: {note}", file=sys.stderr)
    command = f"monopole table THIS_FILE {settings}"
    return Request("admittance", "The admittance of a coax-fed monopole", command, rows, ohms, digits)


def _runner(args: argparse.Namespace) -> Runner:
    if args.scheduler is None:
        return partial(run_grouped, workers=None if args.workers is None else whole("--workers", args.workers, 1, 1024))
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
            print(f"monopole table: {known} of {len(wanted)} rows are already in {resume.path}", file=sys.stderr)
        try:
            table = make(request, runner, resume)
            _write(table, output)
        except BaseException:
            if known := len(wanted & resume.finished.keys()):
                print(f"monopole table: {resume.path} keeps {known} finished rows for the next run", file=sys.stderr)
            raise
        if others := len(resume.finished.keys() - wanted):
            print(f"monopole table: {resume.path} is kept for {others} rows of another request", file=sys.stderr)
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
