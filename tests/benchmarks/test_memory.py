"""Peak memory, each in a process of its own."""

import subprocess
import sys
from pathlib import Path

import pytest

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="peak memory is read from /proc")


def measure(script):
    """The numbers that the script prints, and then its peak memory in MB."""
    script += "\nprint(next(int(l.split()[1]) for l in open('/proc/self/status') if 'VmHWM' in l) / 1024)"
    script = f"import sys; sys.path.append({str(Path(__file__).parents[1] / 'both')!r})\n{script}"
    result = subprocess.run([sys.executable, "-P", "-c", script], capture_output=True, text=True)
    assert result.returncode == 0, result.stderr
    return [float(word) for word in result.stdout.split()]


@pytest.mark.parametrize(("arguments", "target"), [("", 500), ("0.25", 1000), ("0.25, end='rod'", 1000)])
def test_reference(report, arguments, target):
    (peak,) = measure(f"import reference; reference.admittance(0.0159, 2, {arguments})")
    report(f"MB, reference.admittance(0.0159, 2, {arguments})", peak, target)


def test_many_geometries(report):
    small, large, peak = measure("""
import time, numpy as np, fastpath
rng = np.random.default_rng(0)
for count in (2_000, 100_000):
    radius, ratio = 10 ** rng.uniform(-3, -1.5, count), rng.uniform(1.5, 5, count)
    length = np.where(rng.random(count) < 0.5, np.inf, rng.uniform(0.1, 2, count))
    start = time.process_time()
    assert (fastpath.admittance(radius, ratio, length).conductance > 0).all()
    print((time.process_time() - start) / count)
""")
    report("MB, 100,000 geometries in one call", peak, 500)
    report("time for each of 100,000 geometries / each of 2,000", large / small, 1.2)


def test_refusals_under_a_memory_cap(report):
    slowest, _ = measure("""
import resource, time
resource.setrlimit(resource.RLIMIT_AS, (2**30, 2**30))
import fastpath, reference, test_bad_input as t
slowest = 0
for package in (reference, fastpath):
    for function in t.functions(package):
        for _, call in t.bad_calls(function.values[0]):
            start = time.perf_counter()
            try:
                call()
            except reference.InputError:
                slowest = max(slowest, time.perf_counter() - start)
            else:
                raise SystemExit(f"{function.id} accepted bad input")
print(slowest)
""")
    report("seconds, slowest refusal under a cap of 1 GB", slowest, 1)
