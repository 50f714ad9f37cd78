import multiprocessing
import os
import signal
import subprocess
import sys
import threading
import time
from functools import partial

import joblib
import pytest

import reference
from crosscheck.runtime.workers import Backlog, run_grouped, run_jobs
from reference.numerics.precision import working

FOREVER = partial(time.sleep, 600)


@pytest.mark.parametrize("workers", [1, 2])
def test_every_job_comes_back_under_its_index(workers):
    assert dict(run_jobs([partial(pow, n, 2) for n in range(7)], workers)) == {n: n * n for n in range(7)}


def test_no_jobs():
    assert list(run_jobs([])) == []


def test_the_workers_are_as_many_as_joblib_allows(monkeypatch):
    """joblib reads a container's quota, and this variable too."""
    monkeypatch.setenv("LOKY_MAX_CPU_COUNT", "1")
    assert joblib.cpu_count() == 1
    assert {pid for _, pid in run_jobs([os.getpid] * 3)} == {os.getpid()}


@pytest.mark.slow
def test_a_script_needs_no_main_guard(tmp_path):
    """The rows are right to more digits than doubles have, so workers must run the reference."""
    values = {ratio: reference.admittance("0.0159", ratio, "inf", digits=18) for ratio in (2, 3)}
    rows = (f"0.0159,{ratio},{y.conductance},{y.susceptance}" for ratio, y in values.items())
    (tmp_path / "run.csv").write_text("\n".join(["radius,ratio,G,B", *rows]))
    (tmp_path / "script.py").write_text(
        "import crosscheck\n"
        "print('started')\n"
        "print(crosscheck.validate_file('run.csv', rtol=1e-16, workers=2).passed)\n"
    )
    done = subprocess.run([sys.executable, "script.py"], cwd=tmp_path, capture_output=True, text=True)
    assert (done.returncode, done.stdout, done.stderr) == (0, "started\nTrue\n", "")


def test_a_worker_stays_with_its_group_and_then_helps_the_longest():
    backlog = Backlog("abcabcbb")
    assert [backlog.take(), backlog.take()] == [0, 1]
    assert [backlog.take(after) for after in (0, 3, 2, 5, 1, 4)] == [3, 2, 5, 4, 6, 7]
    assert not backlog


def test_one_group_is_spread_over_idle_workers():
    assert len({pid for _, pid in run_grouped([os.getpid] * 4, "aaaa", 2)} - {os.getpid()}) == 2


@pytest.mark.parametrize(
    ("job", "kind", "message"),
    [
        (partial(int, "x"), ValueError, "invalid literal"),
        (partial(signal.raise_signal, signal.SIGKILL), ChildProcessError, "killed by signal 9.*fewer --workers"),
        (partial(os._exit, 3), ChildProcessError, "ended with status 3$"),
    ],
)
def test_a_failure_is_raised_at_once_and_leaves_no_process(job, kind, message):
    before = multiprocessing.active_children()
    with pytest.raises(kind, match=message):
        list(run_jobs([FOREVER, job], 2))
    assert multiprocessing.active_children() == before


def test_workers_do_not_inherit_the_lock_that_another_thread_holds_on_the_reference():
    holding, done = threading.Event(), threading.Event()
    freed = []

    def hold():
        with working(100):
            holding.set()
            freed.append(done.wait(120))
        for stuck in [] if freed[0] else multiprocessing.active_children():
            stuck.kill()

    (holder := threading.Thread(target=hold)).start()
    holding.wait()
    try:
        roots = [float(root) for _, (root,) in run_jobs([partial(reference.modal_roots, 2, 1, digits=5)] * 2, 2)]
    finally:
        done.set()
        holder.join()
    assert freed == [True]
    assert roots == pytest.approx([3.12303] * 2, abs=1e-4)  # Abramowitz and Stegun, Table 9.7.
