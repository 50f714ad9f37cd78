"""No solver outlives the validation, however that ends.

A solver runs in a session of its own, so that all that it starts can be stopped with it. The terminal's signals do not
reach it there.
"""

import os
import signal
import subprocess
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import IO, NoReturn, cast

#: It reads the solver's process id, and stops that group when the pipe closes. If all goes well it is stopped first.
_GUARD = 'read -r pid && { read -r _; kill -s KILL -- "-$pid" "$pid"; }'
_ENDINGS = (signal.SIGTERM,) if sys.platform == "win32" else (signal.SIGTERM, signal.SIGHUP)
#: The writing ends of the guards' pipes. A forked child must not hold them open.
_pipes: set[int] = set()


class _Ended(BaseException):
    """One of `_ENDINGS` has arrived."""


def _end(number: int, _: object) -> NoReturn:
    raise _Ended(number)


def _after_fork() -> None:
    while _pipes:
        os.dup2(nothing := os.open(os.devnull, os.O_WRONLY), _pipes.pop(), inheritable=False)
        os.close(nothing)
    for number in _ENDINGS:
        if signal.getsignal(number) is _end:
            signal.signal(number, signal.SIG_DFL)


if sys.platform != "win32":
    os.register_at_fork(after_in_child=_after_fork)


@contextmanager
def unwinding() -> Iterator[None]:
    """A signal that would end this process at once first unwinds the block, and then ends it as it would have."""
    in_main = threading.current_thread() is threading.main_thread()
    numbers = [number for number in _ENDINGS if in_main and signal.getsignal(number) == signal.SIG_DFL]
    try:
        try:
            for number in numbers:
                signal.signal(number, _end)
            yield
        finally:
            for number in numbers:
                signal.signal(number, signal.SIG_DFL)
    except _Ended as ended:
        signal.raise_signal(ended.args[0])
        raise


@contextmanager
def guard() -> Iterator[Callable[[int], object]]:
    """Gives a function to call with the solver's process id. If the block does not end well, the solver is stopped.

    This serves where `unwinding` cannot: in a thread, and on SIGKILL.
    """
    if sys.platform == "win32" or not os.path.exists("/bin/sh"):
        yield lambda _: None
        return
    quiet = subprocess.DEVNULL
    command = ["/bin/sh", "-c", _GUARD]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=quiet, stderr=quiet, start_new_session=True) as shell:
        _pipes.add(pipe := cast(IO[bytes], shell.stdin).fileno())
        try:
            yield lambda pid: os.write(pipe, f"{pid}\n".encode())
            shell.kill()
        finally:
            _pipes.discard(pipe)
