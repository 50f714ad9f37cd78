"""The suite needs nothing but Python: any other program is hidden from a test that does not ask for it."""

import os
import shutil
import subprocess

import programs
import pytest

pytestmark = pytest.mark.skipif(os.name != "posix", reason="programs are hidden on Unix alone")


@pytest.mark.parametrize("program", ["nec2c", "chromium", "cc", "git", "ls"])
def test_a_program_is_hidden_until_it_is_asked_for(program):
    assert shutil.which(program) is None
    assert subprocess.run(["bash", "-c", f"command -v {program}"], capture_output=True).returncode
    assert shutil.which(program, path=programs.need(program)["PATH"])


def test_meep_is_hidden_until_it_is_asked_for():
    environment, command = programs.need("meep"), [programs.SYSTEM_PYTHON, "-c", "import meep"]
    assert b"programs.need" in subprocess.run(command, capture_output=True).stderr
    assert subprocess.run(command, capture_output=True, env=environment).returncode == 0


def test_a_missing_program_is_skipped_aloud():
    with pytest.raises(pytest.skip.Exception, match="no-such-solver is not installed"):
        programs.need("no-such-solver")
