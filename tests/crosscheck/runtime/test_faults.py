"""Files, streams and signals that get in a command's way, all within this process."""

import errno
import io
import os
import signal
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from crosscheck.runtime.exits import run_command
from crosscheck.runtime.output import is_stream, require_writable, write_whole
from crosscheck.runtime.workers import run_grouped
from reference import InputError

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs the signals and the devices of Linux")


@pytest.fixture(autouse=True)
def _in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def failing(number, *name):
    def fail(*_):
        raise OSError(number, os.strerror(number), *name)

    return fail


def test_a_path_that_cannot_be_written_is_refused_with_the_cause(monkeypatch):
    Path("link").symlink_to("gone/y.csv")
    Path("old").touch()
    monkeypatch.setattr(os, "access", lambda path, _: path != Path("old"))
    require_writable(Path("new"))
    assert [is_stream(Path(name)) for name in (os.devnull, "old", "new")] == [True, False, False]
    causes = {
        ".": "it is a folder",
        "no/y": "there is no folder no",
        "link": "there is no folder .*gone",
        "old": "permission denied",
    }
    for name, cause in causes.items():
        with pytest.raises(InputError, match=f"^cannot write {name}: {cause}$"):
            require_writable(Path(name))


def test_a_file_is_replaced_whole_with_its_mode_or_else_left_as_it_was(monkeypatch):
    path = Path("y" * 250)
    write_whole(path, b"old")
    path.chmod(0o640)
    write_whole(path, "Ω\udcff")
    monkeypatch.setattr(os, "fsync", failing(errno.ENOSPC))
    with pytest.raises(OSError, match=f"No space left on device: '{path}'"):
        write_whole(path, "new")
    assert (path.read_bytes(), path.stat().st_mode & 0o777) == ("Ω\\udcff".encode(), 0o640)
    monkeypatch.setattr(os, "fsync", failing(errno.EBUSY))  # It may be written, but not replaced.
    write_whole(path, "in place")
    assert (path.read_text(), os.listdir()) == ("in place", [path.name])


class Device(io.BytesIO):
    def isatty(self):
        return True


def attach(monkeypatch, name, device, **options):
    """Make a device the process's own "stdout" or "stderr"; None closes it."""
    stream = device and io.TextIOWrapper(device, "ascii", **options)
    monkeypatch.setattr(sys, name, stream)
    monkeypatch.setattr(sys, f"__{name}__", stream)


@pytest.mark.parametrize("options", [{}, {"line_buffering": True}, {"write_through": True}])
def test_guarded_streams_keep_the_order_the_buffering_and_the_terminal(monkeypatch, options):
    out, err = Device(), Device()
    attach(monkeypatch, "stdout", out, **options)
    attach(monkeypatch, "stderr", err)

    def work():
        print("Ω")
        print("said", end="", file=sys.stderr)
        return out.getvalue(), sys.stdout.isatty(), sys.stdout.fileno(), sys.stderr.fileno()

    print("before", end=" ")
    assert run_command("x", work) == (b"before \\u03a9\n" if options else b"before ", True, 1, 2)
    assert (out.getvalue(), err.getvalue()) == (b"before \\u03a9\n", b"said")


def test_a_command_puts_the_handlers_of_signals_back():
    before = signal.signal(signal.SIGTERM, signal.default_int_handler)
    during = run_command("x", lambda: signal.getsignal(signal.SIGTERM))
    assert signal.signal(signal.SIGTERM, before) is signal.default_int_handler is not during


def test_a_command_runs_outside_the_main_thread():
    with ThreadPoolExecutor(1) as pool:
        assert pool.submit(run_command, "x", lambda: 7).result() == 7


def test_one_worker_or_one_job_stays_in_this_process_and_finishes_each_group_first():
    assert list(run_grouped([os.getpid] * 4, "abab", 1)) == [(index, os.getpid()) for index in (0, 2, 1, 3)]
    assert list(run_grouped([os.getpid], "a", 8)) == [(0, os.getpid())]
