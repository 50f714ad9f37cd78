"""The `monopole` command.

Each subcommand is a module here with `configure(parser)` and `run(args) -> exit status`. Only the one that
was asked for is imported, which keeps `--help` quick.
"""

import argparse
import os
import signal
import sys
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from importlib import import_module, metadata

COMMANDS = {
    "check": "run the verification suite",
    "admittance": "compute the admittance of one antenna",
    "sweep": "sweep frequency or length, to CSV or Touchstone",
    "plot": "draw the report's figures, or your own antenna",
    "table": "make a golden table, or export a shipped one",
    "validate": "judge another solver's results",
}
FAILED, UNUSABLE, INTERRUPTED, PIPE_CLOSED = 1, 2, 130, 141


def _parser(command: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="monopole",
        description="Ground truth for the admittance of a coax-fed monopole.",
        epilog="Exit status: 0 for success, 1 when a check or validation fails, 2 for unusable input.",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=metadata.version("monopole-admittance"))
    subparsers = parser.add_subparsers(dest="command", metavar="COMMAND", required=True)
    for name, summary in COMMANDS.items():
        subparser = subparsers.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        if name == command:
            module = import_module(f"{__name__}.{name}")
            module.configure(subparser)
            subparser.set_defaults(run=module.run)
    return parser


@contextmanager
def _tidy_termination() -> Iterator[None]:
    """Let SIGTERM unwind the stack, so that a solver under test is stopped and no draft is left behind."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    previous = signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    try:
        yield
    finally:
        signal.signal(signal.SIGTERM, previous or signal.SIG_DFL)


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command, and turn every expected failure into a message and an exit status."""
    words = list(sys.argv[1:] if argv is None else argv)
    args = _parser(words[0] if words else None).parse_args(words)
    from reference.problem import AccuracyError, InputError

    if hasattr(sys.stdout, "reconfigure"):
        sys.stdout.reconfigure(errors="backslashreplace")  # Users' labels on a terminal of any encoding.
    try:
        with _tidy_termination():
            status: int = args.run(args)
        sys.stdout.flush()
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return PIPE_CLOSED
    except (InputError, OSError, AccuracyError) as error:
        print(f"monopole {args.command}: {error}", file=sys.stderr)
        return FAILED if isinstance(error, AccuracyError) else UNUSABLE
    except KeyboardInterrupt:
        print(f"monopole {args.command}: interrupted", file=sys.stderr)
        return INTERRUPTED
    return status
