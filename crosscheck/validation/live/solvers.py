"""One way to ask a user's solver, whether it is a Python function, a module or a program.

`UserSolver` takes a request for an antenna, or for stages of the 1968 report, and has `processes` run the solver.
Python code gets its request as JSON, through `host`. A program gets a line on its standard input, and what it prints is
parsed here. Either way the result is a `Reply`, in the form that `host` describes.
"""

import json
import multiprocessing
import os
import re
import shutil
import sys
from collections.abc import Callable, Sequence
from types import ModuleType
from typing import Any, NamedTuple, TypeAlias

from reference.problem import InputError, shown

from ...readers.numerals import NOT_FINITE
from ...readers.tables.layout import NUMERIC
from ...runtime.progress import Progress
from . import host
from .processes import MOST_OUTPUT, folder_with, last_line, run_forked, run_program

#: A function or a module, its name as "module:function" or "module", or a program as a list of its words.
LiveSolver: TypeAlias = Callable[..., object] | ModuleType | str | os.PathLike[str] | Sequence[str | os.PathLike[str]]
#: A solver's answer to one request, or why there is none. The docstring of `host` lists the keys.
Reply: TypeAlias = dict[str, Any]


class SolverRequest(NamedTuple):
    """What a solver is asked of one antenna."""

    #: The antenna's properties, with sizes in wavelengths.
    keywords: dict[str, Any]
    #: What a function that lacks one of these keywords is taken to assume.
    usual: dict[str, Any]
    #: The keywords that a function is not given, since they describe a feed that --delta-gap has replaced.
    unsaid: Sequence[str]
    #: As decimal text; None if there is no series of meshes.
    mesh_size: str | None
    #: The keywords that a function is given only if it names them.
    offered: dict[str, Any]
    #: Under --delta-gap, the keywords of the case's gap, in place of any that are `unsaid`. Only a function with no
    #: way to take `gap` goes without them: any other solver may choose its mesh by them.
    of_gap: dict[str, Any]

    @property
    def arguments(self) -> dict[str, Any]:
        """The request for a function, as the keyword arguments of `host.answer`."""
        said = {name: value for name, value in self.keywords.items() if name not in self.unsaid}
        mesh = {"mesh_size": float(self.mesh_size)} if self.mesh_size else {}
        return {"arguments": said | mesh, "assumed": self.usual, "offered": self.offered, "of_gap": self.of_gap}

    @property
    def line(self) -> str:
        """The request for a program: five values in order for a monopole on a cable, and otherwise NAME=VALUE words.

        Any mesh size comes last.
        """
        words = {name: _word(value) for name, value in (self.keywords | self.of_gap).items()}
        words |= {"mesh_size": self.mesh_size} if self.mesh_size else {}
        if "dipole" not in words:  # Only a monopole on a cable lacks this keyword.
            return " ".join(words.values())
        unsaid = set(self.unsaid) - set(self.of_gap)
        return " ".join(f"{name}={word}" for name, word in words.items() if name not in unsaid)


class StageRequest(NamedTuple):
    """One call of a stage of the 1968 report, such as `kernel` or `beta`."""

    stage: str
    #: They are passed by position.
    arguments: list[Any]
    #: A function that lacks one of these skips the call.
    keywords: dict[str, Any]
    #: The keywords that a function is given only if it names them.
    offered: dict[str, Any]

    @property
    def line(self) -> str:
        """The request for a program: the stage's name, its arguments, and any keywords as NAME=VALUE."""
        keywords = (f"{name}={value}" for name, value in self.keywords.items())
        return " ".join([self.stage, *map(str, self.arguments), *keywords])


def _word(value: object) -> str:
    """A value as one word for a program: a flag as 0 or 1, None as nothing, and a list of lists as "1,2;3,4"."""
    if isinstance(value, list):
        separator = ";" if value and isinstance(value[0], list) else ","
        return separator.join(map(_word, value))
    if value is None:
        return ""
    return str(int(value) if isinstance(value, bool) else value)


def _importable(solver: Any) -> str | None:
    """MODULE:FUNCTION or MODULE, if a fresh interpreter would find the solver under that name; otherwise None."""
    module = getattr(solver, "__module__", None)
    name = getattr(solver, "__name__", "")
    if isinstance(solver, ModuleType):
        return name if name != "__main__" and sys.modules.get(name) is solver else None
    found = module != "__main__" and getattr(sys.modules.get(module or ""), name, None) is solver
    return f"{module}:{name}" if found else None


class UserSolver:
    """A user's solver, which is always run in another process.

    Args:
        solver: A Python function or module, the name of one, or a program as a list of its words.
        timeout: The time limit for each answer, in seconds.

    Attributes:
        name: What messages call it.
        kind: "Python function", "Python module" or "program".

    Raises:
        InputError: `solver` is none of these, or cannot be run on this system.
    """

    def __init__(self, solver: LiveSolver, timeout: float) -> None:
        self._solver: Any = os.fsdecode(solver) if isinstance(solver, os.PathLike) else solver
        self._timeout = timeout
        self._environment = None
        solver = self._solver
        if callable(solver) or isinstance(solver, ModuleType):
            self.name = getattr(solver, "__name__", type(solver).__name__)
            self.kind = "Python function" if callable(solver) else "Python module"
            forks = "fork" in multiprocessing.get_all_start_methods()
            # Except on Linux a fork is unsafe or absent, so a fresh interpreter imports the solver if it can.
            name = None if sys.platform == "linux" else _importable(solver)
            if name:
                self._solver = name
                self._environment = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}
            elif not forks:
                raise InputError(f"solver = {self.name} must be a function at the top level of an imported module")
        elif isinstance(solver, str) and host.is_function_name(solver):
            self.name, self.kind = solver, "Python function"
        elif isinstance(solver, str) and re.fullmatch(r"[^\0]+\.py|\w[\w.-]*", solver):
            self.name, self.kind = solver, "Python module"
        elif isinstance(solver, list | tuple) and solver and all(isinstance(w, str | os.PathLike) for w in solver):
            self._solver = list(map(os.fsdecode, solver))
            self.name, self.kind = " ".join(self._solver), "program"
            if "\0" in self.name or not shutil.which(self._solver[0]):
                raise InputError(
                    f"cannot run {shown(self._solver[0])}: there is no such program, or it is not executable"
                )
        else:
            raise InputError(
                f"solver = {shown(solver)} is not a function, a module, a name such as 'module:function' or 'module', "
                "or a list of a program and its arguments"
            )

    def _hosted(self, request: object) -> tuple[list[Reply], str]:
        """Have `host` answer a request. Returns the replies that it finished, and its process's fault or ""."""
        with folder_with(request=json.dumps(request)) as folder:
            if isinstance(self._solver, str):
                files = (str(folder / name) for name in ("request", "reply"))
                command = [sys.executable, "-P", host.__file__, self._solver, *files]
                fault = run_program(command, folder, self._timeout, self._environment)
            else:
                fault = run_forked(self._solver, folder, self._timeout)
            replies = [json.loads(line) for line in (folder / "reply").read_text().split("\n")[:-1]]
        if replies and "unusable" in replies[0]:
            raise InputError(f"solver {self.name}: {replies[0]['unusable']}")
        return replies, fault

    def ask(self, request: SolverRequest) -> Reply:
        """The solver's reply for one antenna. It raises InputError if the solver cannot be loaded or called at all."""
        if self.kind == "program":
            with folder_with(request.line + "\n") as folder:
                fault = run_program(self._solver, folder, self._timeout)
                return {"fault": fault} if fault else _printed_admittance(last_line(folder / "out"))
        replies, fault = self._hosted(request.arguments)
        return replies[0] if replies and not fault else {"fault": fault or "it ended without an answer"}

    def ask_stages(self, requests: Sequence[StageRequest]) -> list[Reply]:
        """A reply to each request, in their order. It raises InputError if the solver cannot be loaded.

        For Python code, one process answers them in turn. If a request ends that process, another goes on with the
        rest.
        """
        if self.kind == "program":
            return self._ask_program(requests)
        found: list[Reply] = []
        with Progress("running the solver"):
            while len(found) < len(requests):
                replies, fault = self._hosted(requests[len(found) :])
                if not replies:
                    raise InputError(f"solver {self.name}: it cannot be loaded: {fault or 'it ended at once'}")
                found += replies[1:]  # The first only says that the solver was loaded.
                if len(found) < len(requests):
                    found.append({"fault": fault or "it ended without an answer"})
        return found

    def _ask_one(self, request: StageRequest) -> Reply:
        """A program's reply to one request, from a run of its own."""
        with folder_with(request.line + "\n") as folder:
            fault = run_program(self._solver, folder, self._timeout)
            return {"fault": fault} if fault else _printed_numbers(request, last_line(folder / "out", MOST_OUTPUT))

    def _ask_at_once(self, requests: Sequence[StageRequest]) -> list[Reply]:
        """The replies of a program that answers each line of its input with one line; nothing from any other."""
        with folder_with("".join(f"{request.line}\n" for request in requests)) as folder:
            fault = run_program(self._solver, folder, self._timeout)
            lines = [] if fault else (folder / "out").read_text("utf-8", "replace").splitlines()
        lines = [line.strip() for line in lines if line.strip()]
        return list(map(_printed_numbers, requests, lines)) if len(lines) == len(requests) else []

    def _ask_program(self, requests: Sequence[StageRequest]) -> list[Reply]:
        """A program's replies: all from one run if it can do that, and otherwise each from a run of its own.

        The first request is always run alone. The single run is trusted only if it gives the same reply to that one.
        """
        with Progress("running the solver", len(requests)) as progress:
            found = [self._ask_one(request) for request in requests[:1]]
            at_once = self._ask_at_once(requests) if found and "fault" not in found[0] else []
            if at_once[:1] == found:
                return at_once
            for request in requests[1:]:
                progress.advance()
                found.append(self._ask_one(request))
        return found


def _skipped(line: str) -> Reply | None:
    """The reply for a program's line "skip REASON"; None for any other line."""
    return {"skipped": line.partition(" ")[2][:300] or "not implemented"} if line.lower().startswith("skip") else None


def _printed_admittance(line: str) -> Reply:
    """The reply for a program's last line, which should hold G and B, or G alone. `runs` parses the numbers."""
    words = re.split(r"\s*[,;]\s*|\s+", line.strip("() "))
    if not line or len(words) > 2:
        fault = f"its last line is {shown(line)}, and not G and B" if line else "it printed nothing"
        return _skipped(line) or {"fault": fault}
    return _skipped(line) or {"parts": [{"text": word} for word in words]}


def _printed_numbers(request: StageRequest, line: str) -> Reply:
    """The reply for a program's line for a stage, which should hold real and imaginary parts in turn.

    Roots, and a lone real number, need no imaginary parts.
    """
    words = re.findall(r"[^\s,;()\[\]]+", line)
    count_if_real = request.arguments[-1] if request.stage == "modal_roots" else 1
    real = len(words) == count_if_real
    if (
        not words
        or not all(NUMERIC.fullmatch(x) or NOT_FINITE.fullmatch(x) for x in words)
        or (len(words) % 2 and not real)
    ):
        fault = f"its last line is {shown(line)}, and not real and imaginary parts" if line else "it printed nothing"
        return _skipped(line) or {"fault": fault}
    parts = [{"text": word} for word in words]
    if real:
        return {"numbers": [[part, {"exact": "0", "bits": "0"}] for part in parts]}
    return {"numbers": [parts[start : start + 2] for start in range(0, len(parts), 2)]}
