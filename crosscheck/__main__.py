"""Where the `monopole` command starts. `python -m crosscheck` is the same command."""

import signal
import sys


def start() -> int:
    """Load the command and run it. Until it is loaded there is nothing to tidy, and Ctrl-C just ends the process."""
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    from .cli import main

    return main()


if __name__ == "__main__":
    sys.exit(start())
