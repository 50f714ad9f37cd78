"""The tests run as on a machine that has nothing but Python and a shell, whatever this one has.

A test that needs another program says so with `need`, which skips it aloud where the program is absent. A test that
does not say so cannot find the program, and so fails even where it is installed.
"""

import atexit
import os
import shutil
import subprocess
import sysconfig
import tempfile
from functools import cache
from pathlib import Path

import pytest

#: What every Unix has. Only these stay on the PATH, beside Python's own scripts.
BASICS = (
    "sh",
    "bash",
    "awk",
    "cat",
    "cp",
    "cut",
    "echo",
    "false",
    "grep",
    "head",
    "mv",
    "printf",
    "sed",
    "sha256sum",
    "sleep",
    "tail",
    "true",
)
#: Debian installs Meep for its own Python, which the manual names in full. So Meep is hidden by a module of its name.
SYSTEM_PYTHON = "/usr/bin/python3"
#: How a command in the manual shows that it needs each program.
IN_COMMANDS = {"nec2c": "nec2c ", "meep": SYSTEM_PYTHON, "cc": "cc docs/examples/"}
#: Workers inherit the hidden paths, and find the real ones under these names.
_REAL = {"PATH": "MONOPOLE_TESTS_REAL_PATH", "PYTHONPATH": "MONOPOLE_TESTS_REAL_PYTHONPATH"}


def hide():
    """Hide all other programs from this process, and from those that it starts."""
    if os.name != "posix" or _REAL["PATH"] in os.environ:
        return
    folder = Path(tempfile.mkdtemp(prefix="bare-machine-"))
    owner = os.getpid()
    atexit.register(lambda: os.getpid() == owner and shutil.rmtree(folder, ignore_errors=True))
    for name in BASICS:
        if shutil.which(name):
            (folder / name).symlink_to(shutil.which(name))
    (folder / "meep.py").write_text("raise ImportError('the test must ask for Meep with programs.need')\n")
    for name, saved in _REAL.items():
        os.environ[saved] = os.environ.get(name, "")
    os.environ["PATH"] = os.pathsep.join((sysconfig.get_path("scripts"), str(folder)))
    os.environ["PYTHONPATH"] = os.pathsep.join(filter(None, (str(folder), os.environ.get("PYTHONPATH"))))


def _revealing(program):
    """The one variable of the environment that hides `program`, as it really is."""
    name = "PYTHONPATH" if program == "meep" else "PATH"
    real = os.environ.get(_REAL[name], os.environ.get(name, ""))
    return {name: os.pathsep.join((sysconfig.get_path("scripts"), real)) if name == "PATH" else real}


@cache
def is_installed(program):
    environment = os.environ | _revealing(program)
    if program != "meep":
        return bool(shutil.which(program, path=environment["PATH"]))
    if not Path(SYSTEM_PYTHON).exists():
        return False
    return subprocess.run([SYSTEM_PYTHON, "-c", "import meep"], capture_output=True, env=environment).returncode == 0


def need(*programs):
    """The environment in which these programs run. Without one of them, the test is skipped."""
    environment = dict(os.environ)
    for program in programs:
        if not is_installed(program):
            pytest.skip(f"{program} is not installed")
        environment |= _revealing(program)
    return environment
