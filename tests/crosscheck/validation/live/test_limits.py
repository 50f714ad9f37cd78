"""The limits on a solver's process. The clock and the signals are stand-ins, so nothing waits or is killed."""

import signal
import sys
from types import SimpleNamespace

import pytest

from crosscheck.validation.live import processes
from crosscheck.validation.live.processes import folder_with, last_line

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="it has no process groups")


@pytest.fixture
def watch(monkeypatch):
    """Watches a process with a limit of 2.5 s. Each step takes a second, and says how large its files then are."""

    def watch(*steps, status=0, said=""):
        clock, ended = [100], []
        monkeypatch.setattr(processes, "time", SimpleNamespace(monotonic=lambda: clock[0], sleep=lambda _: None))
        monkeypatch.setattr(processes, "os", SimpleNamespace(killpg=lambda *call: ended.append(call)))
        with folder_with() as folder:
            (folder / "err").write_text(said)

            def poll():
                if clock[0] == 100 + len(steps):
                    return status
                for name, size in steps[clock[0] - 100].items():
                    with (folder / name).open("ab") as file:
                        file.truncate(size)
                clock[0] += 1

            fault = processes._watch(poll, lambda: ended.append("stopped"), 77, folder, 2.5)
        assert ended == [(77, signal.SIGKILL), "stopped"] and not folder.exists()
        return fault

    return watch


LATE, LOUD = "no answer within the time limit of 2.5 s", "it printed more than the limit of 50 MB"


@pytest.mark.parametrize(
    ("steps", "fault"),
    [
        ([{}, {}], ""),
        ([{}, {}, {}], LATE),
        ([{}, {"reply": 1}, {}, {}], ""),
        ([{}, {"reply": 1}, {}, {}, {}], LATE),
        ([{"out": 30_000_000, "err": 20_000_000}], ""),
        ([{"out": 30_000_000, "err": 20_000_001}], LOUD),
        ([{"out": 7, "err": 3, "reply": 1}, {"out": 50_000_007}], ""),
        ([{"out": 7, "err": 3, "reply": 1}, {"out": 50_000_008}], LOUD),
    ],
)
def test_the_limits_start_afresh_with_each_reply(watch, steps, fault):
    assert watch(*steps) == fault


def test_a_process_that_ends_badly_is_quoted(watch):
    assert watch(status=3) == "it ended with status 3"
    assert watch(status=1, said="first\n" + "x" * 300) == "it ended with status 1: " + "x" * 200
    assert watch(status=-signal.SIGSEGV) == f"it crashed ({signal.strsignal(signal.SIGSEGV)})"


def test_the_last_line_is_sought_only_near_the_end(tmp_path):
    (tmp_path / "out").write_bytes(b"first\n  \xff 123456 \n\n")
    assert [last_line(tmp_path / "out", longest) for longest in (7, 99)] == ["3456", "\ufffd 123456"]


def test_a_signal_to_end_removes_the_folder_before_it_takes_effect(monkeypatch):
    handlers, raised = {signal.SIGTERM: signal.SIG_DFL, signal.SIGHUP: signal.SIG_IGN}, []
    monkeypatch.setattr(signal, "getsignal", handlers.get)
    monkeypatch.setattr(signal, "signal", handlers.__setitem__)
    monkeypatch.setattr(signal, "raise_signal", lambda number: raised.append((number, folder.exists(), {**handlers})))
    with pytest.raises(BaseException, match=str(int(signal.SIGTERM))), folder_with() as folder:
        assert handlers[signal.SIGHUP] == signal.SIG_IGN
        handlers[signal.SIGTERM](int(signal.SIGTERM), None)
    assert raised == [(signal.SIGTERM, False, {signal.SIGTERM: signal.SIG_DFL, signal.SIGHUP: signal.SIG_IGN})]
