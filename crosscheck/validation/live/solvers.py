"""Somebody's solver, as a function, a module or a program: what it is asked, and what it replies."""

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
from .processes import MOST_OUTPUT, folder_with, forked, last_line, spawned

#: A function or a module, its name as "module:function" or "module", or a program as a list of its words.
LiveSolver: TypeAlias = Callable[..., object] | ModuleType | str | os.PathLike[str] | Sequence[str | os.PathLike[str]]
Reply: TypeAlias = dict[str, Any]


class SolverRequest(NamedTuple):
    """What a solver is asked of one antenna."""

    keywords: dict[str, Any]
    #: What a function that lacks one of these keywords is taken to assume.
    usual: dict[str, Any]
    #: The keywords that a function is not given.
    unsaid: Sequence[str]
    mesh_size: str | None
    #: The keywords that a function is given only if it names them.
    offered: dict[str, Any]
    #: Under --delta-gap, the keywords of the case's gap, in place of any that are `unsaid`. Only a function with no
    #: way to take `gap` goes without them: any other solver may choose its mesh by them.
    of_gap: dict[str, Any]

    @property
    def arguments(self) -> dict[str, Any]:
        """For a function: the keywords, and beside them the `usual` ones, as `host.answer` takes them."""
        said = {name: value for name, value in self.keywords.items() if name not in self.unsaid}
        mesh = {"mesh_size": float(self.mesh_size)} if self.mesh_size else {}
        return {"arguments": said | mesh, "assumed": self.usual, "offered": self.offered, "of_gap": self.of_gap}

    @property
    def line(self) -> str:
        """For a program: five values in their order for a monopole on a cable, and otherwise NAME=VALUE."""
        words = {name: _word(value) for name, value in (self.keywords | self.of_gap).items()}
        words |= {"mesh_size": self.mesh_size} if self.mesh_size else {}
        if "dipole" not in words:
            return " ".join(words.values())
        unsaid = set(self.unsaid) - set(self.of_gap)
        return " ".join(f"{name}={word}" for name, word in words.items() if name not in unsaid)


class StageRequest(NamedTuple):
    """One call of one of the report's stages."""

    stage: str
    arguments: list[Any]
    #: A function that lacks one of these skips the call. It is given those that are `offered` only if it names them.
    keywords: dict[str, Any]
    offered: dict[str, Any]

    @property
    def line(self) -> str:
        """For a program: the stage's name, its arguments, and any keywords as NAME=VALUE."""
        keywords = (f"{name}={value}" for name, value in self.keywords.items())
        return " ".join([self.stage, *map(str, self.arguments), *keywords])


def _word(value: object) -> str:
    if isinstance(value, list):
        return (";" if value and isinstance(value[0], list) else ",").join(map(_word, value))
    return "" if value is None else str(int(value) if isinstance(value, bool) else value)


def _importable(solver: Any) -> str | None:
    """MODULE:FUNCTION or MODULE, if a fresh interpreter would find this function or this module under that name."""
    module, name = getattr(solver, "__module__", None), getattr(solver, "__name__", "")
    if isinstance(solver, ModuleType):
        return name if name != "__main__" and sys.modules.get(name) is solver else None
    found = module != "__main__" and getattr(sys.modules.get(module or ""), name, None) is solver
    return f"{module}:{name}" if found else None


class UserSolver:
    """A Python function or module, the name of one, or a program as a list of its words."""

    def __init__(self, solver: LiveSolver, timeout: float) -> None:
        self._solver: Any = os.fsdecode(solver) if isinstance(solver, os.PathLike) else solver
        self._timeout, self._environment, solver = timeout, None, self._solver
        if callable(solver) or isinstance(solver, ModuleType):
            self.name = getattr(solver, "__name__", type(solver).__name__)
            self.kind = "Python function" if callable(solver) else "Python module"
            forks = "fork" in multiprocessing.get_all_start_methods()
            if sys.platform != "linux" and (name := _importable(solver)):  # Elsewhere a fork is unsafe, or absent.
                self._solver, self._environment = name, os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}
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
        """The whole lines that `host` replies, and what went wrong with its process, if anything did."""
        with folder_with(request=json.dumps(request)) as folder:
            if isinstance(self._solver, str):
                files = (str(folder / name) for name in ("request", "reply"))
                command = [sys.executable, "-P", host.__file__, self._solver, *files]
                fault = spawned(command, folder, self._timeout, self._environment)
            else:
                fault = forked(self._solver, folder, self._timeout)
            replies = [json.loads(line) for line in (folder / "reply").read_text().split("\n")[:-1]]
        if replies and "unusable" in replies[0]:
            raise InputError(f"solver {self.name}: {replies[0]['unusable']}")
        return replies, fault

    def ask(self, request: SolverRequest) -> Reply:
        """The reply, as `host` gives it."""
        if self.kind == "program":
            with folder_with(request.line + "\n") as folder:
                fault = spawned(self._solver, folder, self._timeout)
                return {"fault": fault} if fault else _printed_admittance(last_line(folder / "out"))
        replies, fault = self._hosted(request.arguments)
        return replies[0] if replies and not fault else {"fault": fault or "it ended without an answer"}

    def ask_stages(self, requests: Sequence[StageRequest]) -> list[Reply]:
        """A reply to each request. One process answers them in turn, and a new one goes on after any that ends it."""
        if self.kind == "program":
            return self._ask_program(requests)
        found: list[Reply] = []
        with Progress("running the solver"):
            while len(found) < len(requests):
                replies, fault = self._hosted(requests[len(found) :])
                if not replies:
                    raise InputError(f"solver {self.name}: it cannot be loaded: {fault or 'it ended at once'}")
                found += replies[1:]
                if len(found) < len(requests):
                    found.append({"fault": fault or "it ended without an answer"})
        return found

    def _ask_one(self, request: StageRequest) -> Reply:
        with folder_with(request.line + "\n") as folder:
            fault = spawned(self._solver, folder, self._timeout)
            return {"fault": fault} if fault else _printed_numbers(request, last_line(folder / "out", MOST_OUTPUT))

    def _ask_at_once(self, requests: Sequence[StageRequest]) -> list[Reply]:
        """The replies of a program that answers each line of its input with one line; nothing from any other."""
        with folder_with("".join(f"{request.line}\n" for request in requests)) as folder:
            fault = spawned(self._solver, folder, self._timeout)
            lines = [] if fault else (folder / "out").read_text("utf-8", "replace").splitlines()
        lines = [line.strip() for line in lines if line.strip()]
        return list(map(_printed_numbers, requests, lines)) if len(lines) == len(requests) else []

    def _ask_program(self, requests: Sequence[StageRequest]) -> list[Reply]:
        """All in one run if the program can do that, and otherwise each in a run of its own."""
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
    return {"skipped": line.partition(" ")[2][:300] or "not implemented"} if line.lower().startswith("skip") else None


def _printed_admittance(line: str) -> Reply:
    words = re.split(r"\s*[,;]\s*|\s+", line.strip("() "))
    if not line or len(words) > 2:
        fault = f"its last line is {shown(line)}, and not G and B" if line else "it printed nothing"
        return _skipped(line) or {"fault": fault}
    return _skipped(line) or {"parts": [{"text": word} for word in words]}


def _printed_numbers(request: StageRequest, line: str) -> Reply:
    """Real and imaginary parts in turn. Roots, and a lone real number, need no imaginary parts."""
    words = re.findall(r"[^\s,;()\[\]]+", line)
    real = len(words) == (request.arguments[-1] if request.stage == "modal_roots" else 1)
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
