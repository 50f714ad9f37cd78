"""The `monopole` command.

`main` picks the subcommand, parses its options with a `parser.Parser`, and runs it under `runtime.exits`.
Each subcommand is a module here with `configure(parser)`, `run(args) -> exit status`, and `EXAMPLES`: command lines by
what they do, which end its help. Only the one that was asked for is imported, which keeps `--help` quick.

The other modules hold what subcommands share. `antenna_options`, `range_options` and `solver_options` add options and
read them back; `printed_tables` and `curves` print rows of results.
"""

import argparse
import io
import os
import sys
from collections.abc import Mapping, Sequence
from contextlib import redirect_stdout
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import Any, NoReturn, Protocol, cast

from ..runtime.exits import UNUSABLE, run_command
from .parser import Parser

#: Each subcommand, which is also the name of its module, and its line in the help.
COMMANDS = {
    "admittance": "compute the admittance and impedance of one antenna",
    "sweep": "sweep frequency or length, to CSV or Touchstone",
    "current": "compute the current or the charge along an antenna, to CSV",
    "pattern": "compute the directivity, the gain and the far field, to CSV",
    "field": "compute the near field, to CSV",
    "pulse": "compute the pulse that an antenna reflects, to CSV",
    "resonances": "find where the reactance is zero, and the resistance there",
    "plot": "draw your own antenna, or the report's figures",
    "validate": "judge another solver's results",
    "read": "show how validate understands a file, and what it leaves out",
    "table": "make a golden table, or export a shipped one",
    "check": "run the verification suite",
}
#: An --output with one of these endings stands for that option, in a command that has it.
_OPTION_OF_ENDING = {"html": "html", "csv": "csv", "xml": "junit"}
_EPILOG = """examples:
  monopole admittance --dipole --radius 0.001 --length 0.5 --gap 0.02
  monopole sweep --help

Exit status: 0 for success, 1 when a check or validation fails, 2 when the work cannot be done."""


class _Command(Protocol):
    """What the module of a subcommand provides."""

    EXAMPLES: Mapping[str, str]

    def configure(self, parser: argparse.ArgumentParser) -> None: ...

    def run(self, args: argparse.Namespace) -> int: ...


class _Version(argparse.Action):
    """The option --version. It imports `reference` only when it is used."""

    def __call__(self, parser: argparse.ArgumentParser, *_: Any, **__: Any) -> NoReturn:
        from reference.problem import __version__

        print(__version__)
        parser.exit()


def _list_commands(words: Sequence[str]) -> NoReturn:
    """Print the help, the version or an error for a command line that does not start with a subcommand, and exit."""
    parser = Parser(
        prog="monopole",
        usage="%(prog)s COMMAND [options]",
        description="Ground truth for the admittance of a straight monopole or dipole.",
        epilog="commands:\n" + "".join(f"  {name:<12}{what}\n" for name, what in COMMANDS.items()) + f"\n{_EPILOG}",
    )
    parser.add_argument("--version", action=_Version, nargs=0, help="show the version and exit")
    parser.add_argument("command", choices=COMMANDS, metavar="COMMAND", help=argparse.SUPPRESS)
    if not words:
        parser.exit(UNUSABLE, parser.format_help())
    if words[0].startswith("-") and not parser.takes(words[0]):
        parser.error(f"a COMMAND comes first: one of {', '.join(COMMANDS)}")
    parser.parse_args(words[:1])
    parser.error("a COMMAND comes first")


def parser_of(name: str) -> Parser:
    """The parser of one subcommand. One that has no --output of its own gets one, for what it prints."""
    command = cast(_Command, import_module(f"{__name__}.{name}"))
    parser = Parser(prog=f"monopole {name}", description=COMMANDS[name])
    parser.set_defaults(command=name, run=command.run, printed_to=None, prints_csv=False)
    command.configure(parser)
    if not parser.takes("--output"):
        meaning = "write to this file what would be printed; a .json file implies --json"
        parser.add_argument("--output", dest="printed_to", metavar="FILE", help=meaning)
    parser.finish(getattr(command, "EXAMPLES", {}))
    return parser


def _refuse_overwriting(path: Path, given: Mapping[str, Any]) -> None:
    """Refuse an --output that any other argument names: alone, as FILE:FUNCTION, or as a word of a command line."""
    from reference.problem import InputError

    for name, value in given.items():
        if name in ("printed_to", "command"):
            continue
        for word in value if isinstance(value, list) else [value]:
            files = (word, word.rpartition(":")[0], *word.split()) if isinstance(word, str) else ()
            if os.path.realpath(path) in map(os.path.realpath, files):
                raise InputError(f"--output {path} would overwrite a file that this command reads or writes")


def _run(args: argparse.Namespace) -> int:
    """Run the subcommand, and return its exit status.

    If it was given the --output that `parser_of` adds, what it prints goes whole to that file.
    """
    if args.printed_to is None:
        return int(args.run(args))
    from reference.problem import InputError

    from ..runtime.output import require_writable, write_whole

    path = Path(args.printed_to)
    given = vars(args)
    require_writable(path)
    _refuse_overwriting(path, given)
    ending = path.suffix.lower()[1:]
    option = _OPTION_OF_ENDING.get(ending, "")
    if option in given and given[option] is None:  # For example, -o page.html stands for --html page.html.
        given[option] = args.printed_to
        return int(args.run(args))
    writes_csv = args.prints_csv and not args.json
    if ending in ("html", "xml", "s1p", "png", "svg", "pdf") or (ending == "csv" and not writes_csv):
        raise InputError(
            f"--output {path} asks for .{ending}, and this writes {'.csv' if writes_csv else 'text'} or .json"
        )
    if ending == "json" and "json" in given:
        args.json = True
    with redirect_stdout(io.StringIO()) as printed:
        status = int(args.run(args))
    write_whole(path, printed.getvalue())
    return status


def _parse_and_run(words: Sequence[str]) -> int:
    if not words or words[0] not in COMMANDS:
        _list_commands(words)
    return _run(parser_of(words[0]).parse_words(words[1:]))


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command, and turn every failure into a message and an exit status.

    `argv` is the words after "monopole"; None takes them from `sys.argv`. The status is returned, except that --help,
    --version and a malformed command line raise SystemExit, as in argparse.
    """
    words = list(sys.argv[1:] if argv is None else argv)
    name = f"monopole {words[0]}" if words and words[0] in COMMANDS else "monopole"
    return run_command(name, partial(_parse_and_run, words))
