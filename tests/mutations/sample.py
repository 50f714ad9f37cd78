"""Draw mutants at random from the whole source, and report the share that the tests kill.

It reads the record that the plugin `reach.py` has made. Each mutant meets the tests that run its line, the likeliest
first, for a limited time. So a survivor might have been killed by a further test, and the share is a lower bound.
"""

import argparse
import json
import multiprocessing
import os
import random
import re
import shutil
import signal
import sys
import tempfile
from collections import Counter, defaultdict
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path
from queue import Queue

import pytest
from mutants import all_mutants

ROOT = Path(__file__).parents[2]
#: Imported once, and not again for every mutant.
LIBRARIES = ["mpmath", "scipy.special", "scipy.linalg", "scipy.optimize", "scipy.interpolate", "matplotlib.figure"]
LIBRARIES += ["skrf", "joblib", "rich.console", "openpyxl", "jinja2", "pytest"]
#: Most mutants die at once, so the first of their tests are collected and run by themselves, up to these seconds.
FIRST = 0.5
#: A mutant hangs if its tests take this many times as long as they should, and these seconds more.
HANG_FACTOR, HANG_SECONDS = 5, 40


class Record:
    """Which tests run each line, and how long each takes. The latest record of a test counts."""

    def __init__(self, folder):
        rows = [json.loads(row) for path in folder.glob("*.jsonl") for row in path.read_text("utf-8").splitlines()]
        latest = {row["test"]: row for row in sorted(rows, key=lambda row: row["when"])}
        self.seconds = {test: row["seconds"] for test, row in latest.items()}
        self.tests = defaultdict(lambda: defaultdict(set))
        for test, row in latest.items():
            for path, lines in row["lines"].items():
                for line in lines:
                    self.tests[path][line].add(test)
        #: These run no line of the source, so they test its constants, or a process of its own.
        self.lineless = {test for test, row in latest.items() if not row["lines"]}
        files = {test.partition("::")[0] for test in latest}
        self.texts = {file: (ROOT / file).read_text("utf-8") for file in files if (ROOT / file).exists()}

    def _reaching(self, mutant):
        """The tests that run the mutant's line; or those that use one of its names; or any that run its file."""
        in_file = self.tests[mutant.path]
        if mutant.statement:
            found = in_file.get(mutant.line) or set().union(*(in_file.get(line, ()) for line in mutant.statement))
            if found:
                return found
        found = set()
        for name in mutant.names:
            word = re.compile(rf"\b{name}\b")
            for lines in [in_file] if name.startswith("_") else list(self.tests.values()):
                found.update(*(tests for line, tests in lines.items() if word.search(line)))
            if name.isupper():
                naming = tuple(file for file, text in self.texts.items() if word.search(text))
                found.update(test for test in self.seconds if test.startswith(naming))
        return (found or set().union(*in_file.values())) | self.lineless

    def chosen(self, mutant, seconds):
        """About so many `seconds` of tests for a mutant: quick ones, of many kinds, whose files are named like its."""
        words = set(Path(mutant.path).with_suffix("").parts)
        cases, cost = Counter(), {}
        for test in sorted(self._reaching(mutant), key=lambda test: (self.seconds[test], test)):
            function = test.partition("[")[0]
            cases[function] += 1
            likeness = len(words & set(re.split(r"/test_|/|\.py", function)))
            cost[test] = (self.seconds[test] + 0.02) * cases[function] / 3**likeness
        return self.within(sorted(cost, key=cost.get), seconds)

    def within(self, tests, seconds):
        """The first of the `tests`, up to the one that brings their time to `seconds`."""
        total = 0
        for count, test in enumerate(tests, 1):
            total += self.seconds[test]
            if total >= seconds:
                return tests[:count]
        return tests


class InOrder:
    """A pytest plugin that runs the given tests alone, in order, and writes the name of each as it starts."""

    def __init__(self, tests, started):
        self.tests, self.started = tests, started

    def pytest_sessionstart(self):
        from hypothesis import Phase, settings

        settings.register_profile("no shrinking", settings(), phases=[Phase.explicit, Phase.generate])
        settings.load_profile("no shrinking")

    def pytest_collection_modifyitems(self, items):
        by_name = {item.nodeid: item for item in items}
        items[:] = [by_name[test] for test in self.tests if test in by_name]

    def pytest_runtest_logstart(self, nodeid):
        self.started.write_text(nodeid, "utf-8")


def _run_pytest(folder, tests):
    os.setsid()  # So that whatever the tests start can be ended with them.
    os.chdir(folder)
    sys.path.insert(0, str(folder))
    os.environ["PYTHONPATH"] = str(folder)
    with (folder / "log").open("w") as log:
        for stream in (1, 2):
            os.dup2(log.fileno(), stream)
    files = [file for file in dict.fromkeys(test.partition("::")[0] for test in tests) if Path(file).exists()]
    options = ["-q", "-x", "--tb=line", "-p", "no:cacheprovider", f"--basetemp={folder / 'temporary'}"]
    status = pytest.main([*options, *files], plugins=[InOrder(tests, folder / "started")])
    sys.stdout.flush()
    os._exit(status)


class Copy:
    """A copy of the project, in which one mutant at a time is tried."""

    def __init__(self, folder, record):
        self.folder, self.record = folder, record
        shutil.copytree(ROOT, folder, ignore=shutil.ignore_patterns(".git", ".tox", ".venv", ".*_cache", "site"))

    def failure(self, tests):
        """The first of the `tests` that fails or hangs, "import" if they cannot be collected, or else None."""
        (self.folder / "started").write_text("import")
        process = multiprocessing.get_context("forkserver").Process(target=_run_pytest, args=(self.folder, tests))
        process.start()
        process.join(HANG_SECONDS + HANG_FACTOR * sum(self.record.seconds[test] for test in tests))
        with suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)
        process.join()
        passed = process.exitcode in (pytest.ExitCode.OK, pytest.ExitCode.NO_TESTS_COLLECTED)
        return None if passed else (self.folder / "started").read_text("utf-8")

    def _write(self, path, source):
        (self.folder / path).write_bytes(source)
        # Python would take the old bytecode for a file of the same size and second.
        for compiled in (self.folder / path).parent.glob(f"__pycache__/{Path(path).stem}.*"):
            compiled.unlink()

    def killer(self, mutant, seconds):
        """The test that kills a mutant, or None if it survives."""
        tests = self.record.chosen(mutant, seconds)
        first = self.record.within(tests, FIRST)[:30]
        source = (self.folder / mutant.path).read_bytes()
        self._write(mutant.path, mutant.applied(source))
        try:
            failures = (self.failure(batch) for batch in (first, tests[len(first) :]) if batch)
            return next(filter(None, failures), None)
        finally:
            self._write(mutant.path, source)


def _arguments():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("reach", type=Path, help="the folder of the record")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--count", type=int, default=300)
    parser.add_argument("--seconds", type=float, default=30, help="of tests for each mutant")
    parser.add_argument("--again", type=Path, metavar="FILE", help="try the survivors that an earlier run printed")
    parser.add_argument("--workers", type=int, default=os.cpu_count())
    return parser.parse_args()


def main():
    args = _arguments()
    record, mutants = Record(args.reach), all_mutants(ROOT)
    if args.again:
        names = set(re.findall(r"^SURVIVED \(line \d+\) (.*)", args.again.read_text("utf-8"), re.MULTILINE))
        drawn = [mutant for mutant in mutants if mutant.name in names]
    else:
        drawn = random.Random(args.seed).sample(mutants, args.count)
    os.environ |= {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"}
    # Each copy keeps its bytecode beside its source: to compile it for every mutant would take longer than most tests.
    for name in ("PYTHONDONTWRITEBYTECODE", "PYTHONPYCACHEPREFIX"):
        os.environ.pop(name, None)
    sys.dont_write_bytecode = False
    multiprocessing.set_forkserver_preload(LIBRARIES)
    with tempfile.TemporaryDirectory() as folder, ThreadPoolExecutor(args.workers) as pool:
        os.environ["TMPDIR"] = folder
        idle = Queue()
        for worker in range(args.workers):
            idle.put(Copy(Path(folder, str(worker)), record))

        def tried(mutant):
            copy = idle.get()
            try:
                killer = copy.killer(mutant, args.seconds)
            finally:
                idle.put(copy)
            verdict, by = ("killed", f" | by {killer}") if killer else ("SURVIVED", "")
            print(f"{verdict} (line {mutant.number}) {mutant.name}{by}\n", end="", flush=True)
            return killer

        killers = [killer for killer in pool.map(tried, drawn) if killer]
        print(f"{len(killers)} of {len(drawn)} killed; the source has {len(mutants)} mutants", flush=True)
        # A test that fails without a mutant would make that count worthless.
        controls = sorted(set(killers) - {"import"})
        broken = controls and idle.get().failure(controls)
    if broken:
        sys.exit(f"{broken} fails on the true source too")


if __name__ == "__main__":
    main()
