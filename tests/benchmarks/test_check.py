"""The time of a plain `monopole check`."""

import subprocess
import sys

from baselines import plain_quad


def test_a_plain_check(compare):
    def check():
        command = [sys.executable, "-m", "crosscheck", "check", "--workers", "2"]
        return subprocess.run(command, capture_output=True, text=True)

    result = compare("monopole check, on two cores / mp.quad", check, plain_quad, 40, 1)
    assert result.returncode == 0, result.stdout + result.stderr
