"""An output that names an open file is added to, as the shell was asked, and never replaced."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from crosscheck.cli import main
from crosscheck.runtime.output import require_writable, write_whole
from reference import InputError

pytestmark = pytest.mark.skipif(not os.path.isdir("/dev/fd"), reason="needs /dev/fd")
LOG = Path("log")
ANTENNA = "--radius 0.05 --ratio 2 --length 0.2"


@pytest.fixture(autouse=True)
def _beside_a_log(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    LOG.write_text("before\n")


@pytest.mark.parametrize(
    ("command", "written"),
    [
        ("table --export table-ii --output {}", b"# sha256"),
        ("table --radius 0.05 --ratio 2 --method tem --digits 5 --workers 1 --output {}", b"# sha256"),
        (f"sweep {ANTENNA}:0.3:2 --format csv --output {{}}", b"conductance"),
        (f"admittance {ANTENNA} -o {{}}", b"conductance"),
        ("validate run.csv --rtol 1 -o {}", b"PASS"),
        ("validate run.csv --rtol 1 --csv {}", b"conductance"),
        pytest.param("validate run.csv --rtol 1 --html {}", b"<html", marks=pytest.mark.slow),
        pytest.param(f"plot pattern {ANTENNA} --output link.svg", b"<svg", marks=pytest.mark.slow),
    ],
)
def test_every_output_of_every_command_adds_to_an_open_file(command, written):
    Path("run.csv").write_text("radius,ratio,G,B\n0.0159,2,0.00735,0.00478\n")
    with LOG.open("ab") as log:
        Path("link.svg").symlink_to(name := f"/dev/fd/{log.fileno()}")
        assert main(command.format(name).split()) == 0
        log.write(b"after\n")
    text = LOG.read_bytes()
    assert text.startswith(b"before\n") and written in text and text.endswith(b"after\n")
    assert sorted(os.listdir()) == ["link.svg", "log", "run.csv"]


@pytest.mark.parametrize(
    ("name", "redirection"), [("/dev/stdout", ">> log"), ("/dev/stdout", "> log"), ("/dev/stderr", ">> log 2>&1")]
)
def test_a_shells_redirection_keeps_everything_in_order(name, redirection):
    code = f"import pathlib, crosscheck.runtime.output as o; print(2); o.write_whole(pathlib.Path('{name}'), '3 ')"
    subprocess.run(["sh", "-c", f'(echo 1; "$0" -c "{code}"; echo 4) {redirection}', sys.executable], check=True)
    assert LOG.read_text().split() == ["before"] * (">>" in redirection) + list("1234")


@pytest.mark.skipif(not os.path.isdir("/proc/self/fd"), reason="needs /proc")
def test_an_open_file_is_known_under_proc_too():
    with LOG.open("ab") as log, subprocess.Popen(["cat"], stdin=subprocess.PIPE, stdout=log) as other:
        for name in (f"self/fd/{log.fileno()}", f"thread-self/fd/{log.fileno()}", f"{other.pid}/fd/1"):
            write_whole(Path("/proc", name), "more\n")
    assert LOG.read_text().split() == ["before", "more", "more", "more"]


def test_a_file_that_is_open_for_reading_or_is_closed_is_refused():
    with LOG.open() as log, pytest.raises(InputError, match="not open for writing"):
        require_writable(path := Path(f"/dev/fd/{log.fileno()}"))
    with pytest.raises(InputError, match="not open for writing"):
        require_writable(path)


def test_a_link_to_a_file_replaces_that_file_and_a_circle_is_refused():
    Path("link").symlink_to(LOG)
    write_whole(Path("link"), "new")
    assert (LOG.read_text(), Path("link").is_symlink()) == ("new", True)
    Path("circle").symlink_to("circle")
    with pytest.raises(InputError, match="circle"):
        require_writable(Path("circle"))
