"""Makes sure that no solver outlives the validation, however that ends.

A solver runs in a session of its own, so that all that it starts can be stopped with it. The terminal's signals do not
reach it there, so `processes` uses two safeguards. `cleanup_on_signal` lets our own clean-up run on SIGTERM or SIGHUP.
`guard` starts a small shell that kills the solver if we die with no chance to clean up.
"""

import os
import signal
import subprocess
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import IO, NoReturn, cast

#: The guard's script. It reads the solver's process id from a pipe, and kills that process group when the pipe closes.
#: If all goes well, the guard itself is killed first.
_GUARD = 'read -r pid && { read -r _; kill -s KILL -- "-$pid" "$pid"; }'
_ENDING_SIGNALS = (signal.SIGTERM,) if sys.platform == "win32" else (signal.SIGTERM, signal.SIGHUP)
#: The writing ends of the guards' pipes. A forked child must not hold them open.
_pipes: set[int] = set()


class _Ended(BaseException):
    """One of `_ENDING_SIGNALS` has arrived."""


def _raise_ended(number: int, _: object) -> NoReturn:
    raise _Ended(number)


def _after_fork() -> None:
    """In a forked child, let go of the guards' pipes, and restore the default handling of signals."""
    while _pipes:
        # The descriptor is redirected rather than closed, since a file object still owns its number.
        nothing = os.open(os.devnull, os.O_WRONLY)
        os.dup2(nothing, _pipes.pop(), inheritable=False)
        os.close(nothing)
    for number in _ENDING_SIGNALS:
        if signal.getsignal(number) is _raise_ended:
            signal.signal(number, signal.SIG_DFL)


if sys.platform != "win32":
    os.register_at_fork(after_in_child=_after_fork)


@contextmanager
def cleanup_on_signal() -> Iterator[None]:
    """Let SIGTERM or SIGHUP unwind the block, as an exception does, before it ends this process as it would have.

    This does nothing outside the main thread, or for a signal that already has a handler or is ignored.
    """
    in_main = threading.current_thread() is threading.main_thread()
    numbers = [number for number in _ENDING_SIGNALS if in_main and signal.getsignal(number) == signal.SIG_DFL]
    try:
        try:
            for number in numbers:
                signal.signal(number, _raise_ended)
            yield
        finally:
            for number in numbers:
                signal.signal(number, signal.SIG_DFL)
    except _Ended as ended:
        signal.raise_signal(ended.args[0])
        raise


@contextmanager
def guard() -> Iterator[Callable[[int], object]]:
    """Kill the solver's process group unless the block ends normally. Yields a function to call with the solver's id.

    This serves where `cleanup_on_signal` cannot: in a thread, and on SIGKILL. It does nothing on Windows, or without
    /bin/sh.
    """
    if sys.platform == "win32" or not os.path.exists("/bin/sh"):
        yield lambda _: None
        return
    quiet = subprocess.DEVNULL
    command = ["/bin/sh", "-c", _GUARD]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=quiet, stderr=quiet, start_new_session=True) as shell:
        pipe = cast(IO[bytes], shell.stdin).fileno()
        _pipes.add(pipe)
        try:
            yield lambda pid: os.write(pipe, f"{pid}\n".encode())
            shell.kill()
        finally:
            _pipes.discard(pipe)
