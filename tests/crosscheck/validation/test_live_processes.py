"""A live solver's answer keeps its digits, its process is born sound, and it does not outlive the validation."""

import os
import signal
import subprocess
import sys
import threading
import time
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import mpmath
import numpy as np
import pytest

import reference
from crosscheck import validate_solver
from reference.numerics.precision import working

pytestmark = pytest.mark.skipif(not hasattr(os, "fork"), reason="a closure needs fork")
#: The benchmark "infinite": row 1 of MANY_DIGITS in tests/support/expected.py, which names its generator.
G, B = "7.3529827117612626794688484929057e-3", "4.7849491912002448781341898864203e-3"
CONTEXT = mpmath.MPContext()
CONTEXT.dps = 32
long = pytest.mark.skipif(np.finfo(np.longdouble).eps > 2e-19, reason="a long double is a double here")


@pytest.mark.parametrize(
    "answer",
    [
        (Fraction(G), Fraction(B)),
        (Fraction(G) + Fraction(1, 7**9000), Decimal(B)),
        CONTEXT.mpc(G, B),
        np.array([Fraction(G), Fraction(B)]),
        pytest.param((np.longdouble(G), np.longdouble(B)), marks=long),
        pytest.param(np.array([G, B], np.longdouble), marks=long),
        pytest.param(np.longdouble(G) + 1j * np.longdouble(B), marks=long),
        pytest.param(np.array([np.longdouble(G) + 1j * np.longdouble(B)]), marks=long),
    ],
    ids=lambda answer: type(answer).__name__,
)
def test_no_answer_is_rounded_to_a_double(answer):
    assert validate_solver(lambda **_: answer, cases="infinite", rtol=1e-18).passed


def test_a_double_is_not_enough_for_that():
    assert validate_solver(lambda **_: (float(G), float(B)), cases="infinite", rtol=1e-18).verdict == "fail"


def test_the_fork_waits_for_a_thread_that_is_in_the_reference():
    antenna = reference.Monopole(0.0159, "inf", reference.Coax(2))
    inside, over = threading.Event(), threading.Event()

    class Busy:
        """On Python 3.11, a thread that computes one solution's admittance holds a lock on every other's."""

        def estimate(self, digits):
            with working(100):
                inside.set()
                time.sleep(0.5)
            over.wait(60)

    class Ready:
        def estimate(self, digits):
            with working(100):
                return G, B

    def admittance(model):
        solution = reference.solve(antenna)
        solution._model = model
        return solution.admittance

    thread = threading.Thread(target=admittance, args=[Busy()])
    thread.start()
    inside.wait()
    try:
        assert validate_solver(lambda **_: admittance(Ready()), cases="infinite", timeout=10).passed
    finally:
        over.set()
        thread.join()


HANG = "['sh', '-c', 'sleep 60 & echo $$ $! > pids.tmp; mv pids.tmp pids; wait']"
CALLERS = {
    "command": f"import shlex; from crosscheck.cli import main; main(['validate', '--program', shlex.join({HANG})])",
    "program": f"import crosscheck; crosscheck.validate_solver({HANG})",
    "function": f"import crosscheck, subprocess; crosscheck.validate_solver(lambda **_: subprocess.run({HANG}))",
    "thread": (
        "import crosscheck, subprocess, threading; "
        f"thread = threading.Thread(target=crosscheck.validate_solver, args=[lambda **_: subprocess.run({HANG})]); "
        "thread.start(); thread.join()"  # Python 3.12.1 will not fork once the main thread has ended.
    ),
}


def running(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(") ")[2][0] != "Z"
    except OSError:
        return False


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="it reads /proc")
@pytest.mark.parametrize(("caller", "name"), [*((caller, "SIGHUP") for caller in CALLERS), ("program", "SIGKILL")])
def test_no_solver_outlives_its_caller(tmp_path, caller, name):
    code = f"import signal; signal.signal(signal.SIGHUP, signal.SIG_DFL); {CALLERS[caller]}"
    with subprocess.Popen(
        [sys.executable, "-c", code], cwd=tmp_path, env=os.environ | {"TMPDIR": str(tmp_path)}
    ) as parent:
        while parent.poll() is None and not (tmp_path / "pids").exists():
            time.sleep(0.05)
        pids = (tmp_path / "pids").read_text().split()
        assert all(map(running, pids))
        parent.send_signal(number := signal.Signals[name])
    assert parent.returncode in (-number, 128 + number)
    deadline = time.monotonic() + 10
    while any(map(running, pids)) and time.monotonic() < deadline:
        time.sleep(0.05)
    assert not any(map(running, pids))
