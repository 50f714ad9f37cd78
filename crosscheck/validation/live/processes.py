"""Somebody's code in a process of its own, which may crash or hang without harm to ours.

The process has a folder. Its standard streams are the files "in", "out" and "err" there, and `host` uses "request" and
"reply".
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

from . import host, lifeline

#: A solver that prints more than this for one case is stopped.
MOST_OUTPUT = 50_000_000
_TAIL = 4000


@contextmanager
def folder_with(given: str = "", request: str = "") -> Iterator[Path]:
    """A folder for one process, with its standard input and its request."""
    with lifeline.unwinding(), TemporaryDirectory(prefix="monopole-", ignore_cleanup_errors=True) as name:
        for file, content in (("in", given), ("out", ""), ("err", ""), ("request", request), ("reply", "")):
            Path(name, file).write_text(content)
        yield Path(name)


def last_line(path: Path, longest: int = _TAIL) -> str:
    """The last line that has anything on it, as far as it lies within so many bytes of the end."""
    with path.open("rb") as file:
        file.seek(max(0, path.stat().st_size - longest))
        return file.read(longest).decode("utf-8", "replace").strip().rpartition("\n")[2].strip()


def _watch(status: Callable[[], int | None], stop: Callable[[], None], pid: int, folder: Path, timeout: float) -> str:
    """Wait for a process, then end whatever it started. Returns what went wrong, if anything did.

    The limits on time and output start afresh whenever it adds to its reply.
    """
    deadline, pause, replied, printed_before = time.monotonic() + timeout, 0.001, 0, 0
    try:
        while (code := status()) is None:
            out, err, reply = ((folder / name).stat().st_size for name in ("out", "err", "reply"))
            if reply > replied:
                deadline, replied, printed_before = time.monotonic() + timeout, reply, out + err
            if time.monotonic() > deadline:
                return f"no answer within the time limit of {timeout:g} s"
            if out + err - printed_before > MOST_OUTPUT:
                return f"it printed more than the limit of {MOST_OUTPUT // 10**6} MB"
            time.sleep(pause := min(1.5 * pause, 0.03))
    finally:
        if hasattr(os, "killpg"):
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(pid, signal.SIGKILL)
        stop()
    if not code:
        return ""
    ending = f"it crashed ({signal.strsignal(-code) or -code})" if code < 0 else f"it ended with status {code}"
    return f"{ending}: {said[:200]}" if (said := last_line(folder / "err")) else ending


def spawned(command: Sequence[str], folder: Path, timeout: float, environment: dict[str, str] | None = None) -> str:
    """Run a program in `folder`'s files. Returns what went wrong, if anything did."""
    with (
        lifeline.guard() as watch_over,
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
        watch_over(process.pid)

        def stop() -> None:
            process.kill()
            process.wait()

        return _watch(process.poll, stop, process.pid, folder, timeout)


def _free_cached_properties() -> None:
    """Python 3.11 has a lock for each, and a thread that held one has not come with the fork."""
    for found in gc.get_objects():
        if type(found) is cached_property and "lock" in vars(found):
            vars(found)["lock"] = threading.RLock()


def _in_child(solver: Any, folder: Path, held: ExitStack, threads: int) -> None:
    os.setsid()
    held.close()
    if threads > 1 and sys.version_info < (3, 12):
        _free_cached_properties()
    for number, (name, flags) in enumerate((("in", os.O_RDONLY), ("out", os.O_WRONLY), ("err", os.O_WRONLY))):
        os.dup2(os.open(folder / name, flags), number)
    sys.stdout, sys.stderr = (os.fdopen(number, "w", 1, errors="replace", closefd=False) for number in (1, 2))
    host.serve(solver, str(folder / "request"), str(folder / "reply"))


def forked(solver: Any, folder: Path, timeout: float) -> str:
    """Let a function or a module of this process answer `folder`'s request. Returns any fault."""
    held = ExitStack()
    process = multiprocessing.get_context("fork").Process(
        target=_in_child, args=(solver, folder, held, threading.active_count())
    )

    def stop() -> None:
        process.kill()
        process.join()

    with lifeline.guard() as watch_over:
        with held, warnings.catch_warnings():
            # A lock that another thread holds at the fork is never released in the child, so wait for the reference's.
            held.enter_context(working(sys.float_info.mant_dig))
            warnings.simplefilter("ignore", DeprecationWarning)  # Idle BLAS threads are enough to draw it.
            process.start()
        watch_over(process.pid or 0)
        return _watch(lambda: process.exitcode, stop, process.pid or 0, folder, timeout)
