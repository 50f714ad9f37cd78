"""A pytest plugin that records which lines of the source each test runs, and how long the test takes.

`sample.py` uses the record to choose the tests for a mutant. A line is stored as its text, so that the record stays
useful after other lines have moved. It needs Python 3.12, whose `sys.monitoring` costs almost nothing.
"""

import json
import linecache
import os
import sys
import time
from collections import defaultdict
from pathlib import Path

import pytest
from mutants import PACKAGES


def pytest_addoption(parser):
    parser.addoption("--reach", type=Path, required=True, help="the folder for the record")


@pytest.hookimpl(wrapper=True)
def pytest_runtest_protocol(item):
    root = item.config.rootpath
    source = tuple(f"{root / package}{os.sep}" for package in PACKAGES)
    lines = defaultdict(set)

    def seen(code, number):
        if code.co_filename.startswith(source) and code.co_name != "<module>":
            lines[code.co_filename].add(number)
        return sys.monitoring.DISABLE  # Once is enough, until the next test.

    tool = sys.monitoring.COVERAGE_ID
    if sys.monitoring.get_tool(tool) is None:
        sys.monitoring.use_tool_id(tool, "reach")
        sys.monitoring.set_events(tool, sys.monitoring.events.LINE)
    sys.monitoring.register_callback(tool, sys.monitoring.events.LINE, seen)
    sys.monitoring.restart_events()
    start = time.perf_counter()
    result = yield
    seconds = time.perf_counter() - start
    sys.monitoring.register_callback(tool, sys.monitoring.events.LINE, None)
    texts = {
        Path(path).relative_to(root).as_posix(): [linecache.getline(path, number).strip() for number in numbers]
        for path, numbers in lines.items()
    }
    record = {"test": item.nodeid, "when": time.time(), "seconds": seconds, "lines": texts}
    with (item.config.getoption("reach") / f"{os.getpid()}.jsonl").open("a", encoding="utf-8") as file:
        print(json.dumps(record), file=file)
    return result
