"""Runs a user's code in a process of its own, which may crash or hang without harm to ours.

`solvers` calls `run_program` for a command, or `run_forked` for a Python object of this process. Each waits for the
process, within limits on its time and its output, and then stops whatever it started. The process has a temporary
folder: its standard streams are the files "in", "out" and "err" there, and `host` uses "request" and "reply".
"""

import gc
import multiprocessing
import os
import signal
import subprocess
import sys
import threading
import time
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from functools import cached_property
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from reference.numerics.precision import working
from reference.problem import InputError, shown

from ...runtime.output import writing
from . import host, lifeline

#: A solver that prints more than so many bytes for one case is stopped.
MOST_OUTPUT = 50_000_000
#: So many bytes at the end of a file are searched for its last line, by default.
_TAIL = 4000


@contextmanager
def folder_with(given: str = "", request: str = "") -> Iterator[Path]:
    """A temporary folder for one process, with `given` as its standard input and `request` for `host` to read.

    The folder is removed after the block, even if SIGTERM or SIGHUP ends it.
    """
    with lifeline.cleanup_on_signal(), TemporaryDirectory(prefix="monopole-", ignore_cleanup_errors=True) as name:
        for file, content in (("in", given), ("out", ""), ("err", ""), ("request", request), ("reply", "")):
            with writing(Path(name, file)):
                Path(name, file).write_text(content)
        yield Path(name)


def last_line(path: Path, longest: int = _TAIL) -> str:
    """The file's last line that is not blank, as far as it lies within `longest` bytes of the end; or else ""."""
    with path.open("rb") as file:
        file.seek(max(0, path.stat().st_size - longest))
        return file.read(longest).decode("utf-8", "replace").strip().rpartition("\n")[2].strip()


def _watch(status: Callable[[], int | None], stop: Callable[[], None], pid: int, folder: Path, timeout: float) -> str:
    """Wait for a process, then end whatever it started. Returns what went wrong, or "" if nothing did.

    The limits on time and output start afresh whenever the process adds to its reply.

    Args:
        status: Gives the exit status, which is minus the number of a fatal signal; or None while the process runs.
        stop: Kills the process, and waits for it.
        pid: Its id, which is that of its process group too.
        folder: Its folder.
        timeout: The time limit, in seconds.
    """
    deadline = time.monotonic() + timeout
    pause = 0.001
    replied = 0  # The size of the reply in bytes, when it last grew.
    printed_before = 0  # How many bytes had been printed by then.
    try:
        while True:
            code = status()
            if code is not None:
                break
            out, err, reply = ((folder / name).stat().st_size for name in ("out", "err", "reply"))
            if reply > replied:
                deadline = time.monotonic() + timeout
                replied = reply
                printed_before = out + err
            if time.monotonic() > deadline:
                return f"no answer within the time limit of {timeout:g} s"
            if out + err - printed_before > MOST_OUTPUT:
                return f"it printed more than the limit of {MOST_OUTPUT // 10**6} MB"
            pause = min(1.5 * pause, 0.03)
            time.sleep(pause)
    finally:
        if hasattr(os, "killpg"):
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(pid, signal.SIGKILL)
        stop()
    if not code:
        return ""
    ending = f"it crashed ({signal.strsignal(-code) or -code})" if code < 0 else f"it ended with status {code}"
    said = last_line(folder / "err")
    return f"{ending}: {said[:200]}" if said else ending


def run_program(command: Sequence[str], folder: Path, timeout: float, environment: dict[str, str] | None = None) -> str:
    """Run a command, with no shell. Returns what went wrong, or "" if nothing did.

    Args:
        command: The program and its arguments.
        folder: From `folder_with`. It holds the standard streams, and is not the working directory.
        timeout: The time limit, in seconds.
        environment: The environment variables; None for those of this process.

    Raises:
        InputError: The program cannot be started.
    """
    with (
        lifeline.guard() as tell_guard,
        (folder / "in").open("rb") as stdin,
        (folder / "out").open("wb") as out,
        (folder / "err").open("wb") as err,
    ):
        try:
            process = subprocess.Popen(
                command, stdin=stdin, stdout=out, stderr=err, env=environment, start_new_session=True
            )
        except (OSError, ValueError) as error:
            raise InputError(f"cannot run {shown(command[0])}: {getattr(error, 'strerror', None) or error}") from None
        tell_guard(process.pid)

        def stop() -> None:
            process.kill()
            process.wait()

        return _watch(process.poll, stop, process.pid, folder, timeout)


def _free_cached_properties() -> None:
    """Give every `cached_property` a fresh lock, in a forked child.

    Python 3.11 has a lock for each. One that another thread held at the fork would never be released here.
    """
    for found in gc.get_objects():
        if type(found) is cached_property and "lock" in vars(found):
            vars(found)["lock"] = threading.RLock()


def _in_child(solver: Any, folder: Path, held: ExitStack, threads: int) -> None:
    """What the forked child runs: it starts a session, redirects its streams to the folder, and serves the request.

    `held` holds the lock that the parent took for the fork, and `threads` is how many threads the parent had.
    """
    os.setsid()
    held.close()
    if threads > 1 and sys.version_info < (3, 12):
        _free_cached_properties()
    for number, (name, flags) in enumerate((("in", os.O_RDONLY), ("out", os.O_WRONLY), ("err", os.O_WRONLY))):
        os.dup2(os.open(folder / name, flags), number)
    sys.stdout, sys.stderr = (os.fdopen(number, "w", 1, errors="replace", closefd=False) for number in (1, 2))
    host.serve(solver, str(folder / "request"), str(folder / "reply"))


def run_forked(solver: Any, folder: Path, timeout: float) -> str:
    """Have a function or a module of this process answer the request in `folder`, in a forked child.

    `timeout` is in seconds. Returns what went wrong, or "" if nothing did.
    """
    held = ExitStack()
    process = multiprocessing.get_context("fork").Process(
        target=_in_child, args=(solver, folder, held, threading.active_count())
    )

    def stop() -> None:
        process.kill()
        process.join()

    with lifeline.guard() as tell_guard:
        with held, warnings.catch_warnings():
            # A lock that another thread holds at the fork is never released in the child. So this thread takes the
            # reference package's lock on the working precision, and each process then releases its own copy.
            held.enter_context(working(sys.float_info.mant_dig))
            warnings.simplefilter("ignore", DeprecationWarning)  # Python warns of a fork with even idle BLAS threads.
            process.start()
        tell_guard(process.pid or 0)
        return _watch(lambda: process.exitcode, stop, process.pid or 0, folder, timeout)
