"""Running somebody's solver on one antenna, in a process that may crash or hang without harm to the others."""

import gc
import json
import multiprocessing
import os
import re
import shutil
import signal
import subprocess
import sys
import threading
import time
import warnings
from collections.abc import Callable, Sequence
from contextlib import ExitStack, suppress
from functools import cached_property
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple, TypeAlias

from reference.numerics.precision import working
from reference.problem import InputError, shown

from . import host, lifeline

#: A function, its name as "module:function", or a program as a list of its words.
LiveSolver: TypeAlias = Callable[..., object] | str | Sequence[str | os.PathLike[str]]

#: A solver that prints more than this for one antenna is stopped.
MOST_OUTPUT = 50_000_000
_TAIL = 4000


class Request(NamedTuple):
    """What a solver is asked."""

    keywords: dict[str, Any]
    #: What a function that lacks one of these keywords is taken to assume.
    usual: dict[str, Any]
    #: The keywords that a function is not given.
    unsaid: Sequence[str]
    mesh_size: str | None

    @property
    def arguments(self) -> dict[str, Any]:
        """For a function: the keywords, and beside them the `usual` ones, as `host.answer` takes them."""
        said = {name: value for name, value in self.keywords.items() if name not in self.unsaid}
        mesh = {"mesh_size": float(self.mesh_size)} if self.mesh_size else {}
        return {"arguments": said | mesh, "assumed": self.usual}

    @property
    def line(self) -> str:
        """For a program: five values in their order for a monopole on a cable, and otherwise NAME=VALUE."""
        words = {name: _word(value) for name, value in self.keywords.items()}
        words |= {"mesh_size": self.mesh_size} if self.mesh_size else {}
        if "dipole" not in words:
            return " ".join(words.values())
        return " ".join(f"{name}={word}" for name, word in words.items() if name not in self.unsaid)


def _word(value: object) -> str:
    if isinstance(value, list):
        return (";" if value and isinstance(value[0], list) else ",").join(map(_word, value))
    return "" if value is None else str(int(value) if isinstance(value, bool) else value)


def _last_line(path: Path) -> str:
    with path.open("rb") as file:
        file.seek(max(0, path.stat().st_size - _TAIL))
        return file.read(_TAIL).decode("utf-8", "replace").strip().rpartition("\n")[2].strip()


def _watch(status: Callable[[], int | None], stop: Callable[[], None], pid: int, folder: Path, timeout: float) -> str:
    """Wait for a process, then end whatever it started. Returns what went wrong, if anything did."""
    deadline, pause = time.monotonic() + timeout, 0.001
    try:
        while (code := status()) is None:
            if time.monotonic() > deadline:
                return f"no answer within the time limit of {timeout:g} s"
            if sum((folder / name).stat().st_size for name in ("out", "err")) > MOST_OUTPUT:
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
    return f"{ending}: {said[:200]}" if (said := _last_line(folder / "err")) else ending


def _spawned(command: Sequence[str], folder: Path, timeout: float, environment: dict[str, str] | None = None) -> str:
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


def _in_child(
    function: Callable[..., Any], arguments: dict[str, Any], folder: Path, held: ExitStack, threads: int
) -> None:
    os.setsid()
    held.close()
    if threads > 1 and sys.version_info < (3, 12):
        _free_cached_properties()
    for number, (name, flags) in enumerate((("in", os.O_RDONLY), ("out", os.O_WRONLY), ("err", os.O_WRONLY))):
        os.dup2(os.open(folder / name, flags), number)
    sys.stdout, sys.stderr = (os.fdopen(number, "w", 1, errors="replace", closefd=False) for number in (1, 2))
    (folder / "reply").write_text(json.dumps(host.answer(function, **arguments)))
    os._exit(0)


def _forked(function: Callable[..., Any], arguments: dict[str, Any], folder: Path, timeout: float) -> str:
    held = ExitStack()
    process = multiprocessing.get_context("fork").Process(
        target=_in_child, args=(function, arguments, folder, held, threading.active_count())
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


def _importable(function: Any) -> str | None:
    """MODULE:FUNCTION, if a fresh interpreter would find this function under that name."""
    module, name = getattr(function, "__module__", None), getattr(function, "__name__", "")
    found = module != "__main__" and getattr(sys.modules.get(module or ""), name, None) is function
    return f"{module}:{name}" if found else None


class Solver:
    """A Python function, the name of one as MODULE:FUNCTION, or a program as a list of its words."""

    def __init__(self, solver: LiveSolver, timeout: float) -> None:
        self._solver: Any = solver
        self._timeout, self._environment = timeout, None
        self.kind = "Python function"
        if callable(solver):
            self.name = getattr(solver, "__name__", type(solver).__name__)
            forks = "fork" in multiprocessing.get_all_start_methods()
            if sys.platform != "linux" and (name := _importable(solver)):  # Elsewhere a fork is unsafe, or absent.
                self._solver, self._environment = name, os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}
            elif not forks:
                raise InputError(f"solver = {self.name} must be a function at the top level of an imported module")
        elif isinstance(solver, str) and re.fullmatch(r"[^\0]+:[\w.]+", solver):
            self.name = solver
        elif isinstance(solver, list | tuple) and solver and all(isinstance(w, str | os.PathLike) for w in solver):
            self._solver = list(map(os.fsdecode, solver))
            self.name, self.kind = " ".join(self._solver), "program"
            if "\0" in self.name or not shutil.which(self._solver[0]):
                raise InputError(
                    f"cannot run {shown(self._solver[0])}: there is no such program, or it is not executable"
                )
        else:
            raise InputError(
                f"solver = {shown(solver)} is not a function, a name such as 'module:function', or a list of a "
                "program and its arguments"
            )

    def ask(self, request: Request) -> dict[str, Any]:
        """The reply, as `host` gives it."""
        arguments = request.arguments
        with lifeline.unwinding(), TemporaryDirectory(prefix="monopole-", ignore_cleanup_errors=True) as name:
            folder = Path(name)
            for file, content in (("in", request.line + "\n"), ("out", ""), ("err", "")):
                (folder / file).write_text(content)
            if self.kind == "program":
                fault = _spawned(self._solver, folder, self._timeout)
                return {"fault": fault} if fault else _printed_reply(_last_line(folder / "out"))
            if callable(self._solver):
                fault = _forked(self._solver, arguments, folder, self._timeout)
            else:
                command = [
                    sys.executable,
                    "-P",
                    host.__file__,
                    self._solver,
                    json.dumps(arguments),
                    f"{folder / 'reply'}",
                ]
                fault = _spawned(command, folder, self._timeout, self._environment)
            if fault or not (folder / "reply").exists():
                return {"fault": fault or "it ended without an answer"}
            reply: dict[str, Any] = json.loads((folder / "reply").read_text())
        if "unusable" in reply:
            raise InputError(f"solver {self.name}: {reply['unusable']}")
        return reply


def _printed_reply(line: str) -> dict[str, Any]:
    if line.lower().startswith("skip"):
        return {"skipped": line.partition(" ")[2][:300] or "not implemented"}
    words = re.split(r"\s*[,;]\s*|\s+", line.strip("() "))
    if not line or len(words) > 2:
        return {"fault": f"its last line is {shown(line)}, and not G and B" if line else "it printed nothing"}
    return {"parts": [{"text": word} for word in words]}
