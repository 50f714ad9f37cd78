"""Plant each fault in a copy of the project, and see its tests fail. Any arguments choose faults by name."""

import os
import shutil
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from planted import MUTATIONS

ROOT = Path(__file__).parents[2]
#: A test that dies of anything else has met a broken mutation, not a wrong number.
FINDINGS = ("AssertionError", "assert ", "AccuracyError", "DID NOT RAISE")


def outcome(mutation):
    with tempfile.TemporaryDirectory() as folder:
        for name in "reference", "fastpath", "crosscheck", "tests", "docs/examples":
            shutil.copytree(ROOT / name, Path(folder, name), ignore=shutil.ignore_patterns("__pycache__"))
        shutil.copy(ROOT / "pyproject.toml", folder)
        for path, old, new in mutation.edits:
            Path(folder, path).write_text(Path(folder, path).read_text("utf-8").replace(old, new), "utf-8")
        command = [sys.executable, "-m", "pytest", "-q", "-x", "--tb=line", *mutation.tests]
        result = subprocess.run(
            command, cwd=folder, env={**os.environ, "PYTHONPATH": folder}, capture_output=True, text=True
        )
    if result.returncode == 1 and any(finding in result.stdout for finding in FINDINGS):
        return "killed"
    return "SURVIVED" if result.returncode == 0 else f"BROKEN\n{result.stdout}{result.stderr}"


def main(words):
    chosen = [mutation for mutation in MUTATIONS if not words or any(word in mutation.name for word in words)]
    killed = 0
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        for mutation, result in zip(chosen, pool.map(outcome, chosen), strict=True):
            print(f"{mutation.name}: {result}", flush=True)
            killed += result == "killed"
    print(f"{killed} of {len(chosen)} killed")
    return 0 if chosen and killed == len(chosen) else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
