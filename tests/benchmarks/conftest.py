"""Each benchmark reports a ratio to a baseline of the same run. None asserts a time."""

import time

import pytest
from threadpoolctl import threadpool_limits

LINES = []


@pytest.fixture
def report():
    """Add a figure, and the most that it should be, to the table at the end of the run."""

    def add(name, figure, target=None, note=""):
        verdict = "" if target is None else f"{'within' if figure <= target else 'MISSES'} {target:g}"
        LINES.append(f"{name:<62}{figure:>9.3g}  {verdict:<12}{note}")

    return add


@pytest.fixture
def compare(benchmark, report):
    """Time `job` and `baseline` turn about, on one thread, and report the ratio of their best times."""

    def run(name, job, baseline, target, rounds):
        times = []

        def time_baseline():
            start = time.perf_counter()
            baseline()
            times.append(time.perf_counter() - start)

        with threadpool_limits(1):
            result = benchmark.pedantic(job, setup=time_baseline, rounds=rounds)
        best = benchmark.stats.stats.min
        benchmark.extra_info["ratio"] = best / min(times)
        report(name, best / min(times), target, f"{best:.3g} s over {min(times):.3g} s")
        return result

    return run


def pytest_terminal_summary(terminalreporter):
    terminalreporter.section("ratios and sizes")
    for line in LINES:
        terminalreporter.line(line)
