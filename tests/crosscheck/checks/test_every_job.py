"""Every job of `monopole check` passes, and no check is dropped or loosened without a change to limits.csv.

That file lists each check's name, limit and verdict, and holds no measured value. Run this file to write it again.
"""

import csv
import pickle
from collections import defaultdict
from pathlib import Path

import pytest

from crosscheck import checks

LIST = Path(__file__).with_name("limits.csv")
COLUMNS = ["family", "job", "verdict", "limit", "check"]


def rows_of(family, number, found):
    return [[family, str(number), check.verdict, f"{check.limit:.3g}", check.name] for check in found]


def listed():
    """The rows of the list, by family and then by the number of their job."""
    families = defaultdict(lambda: defaultdict(list))
    with LIST.open(encoding="utf-8", newline="") as file:
        for row in list(csv.reader(file))[1:]:
            families[row[0]][int(row[1])].append(row)
    return families


LISTED = listed()
pytestmark = pytest.mark.slow


def jobs_of(family):
    if family == "witnesses":
        pytest.importorskip("flint")
        pytest.importorskip("ngsolve")
    return checks.jobs_of(family)


@pytest.mark.parametrize("family", checks.FAMILIES)
def test_every_job_is_listed(family):
    assert list(LISTED[family]) == list(range(len(jobs_of(family))))


@pytest.mark.parametrize(("family", "number"), [(family, number) for family in LISTED for number in LISTED[family]])
def test_a_job_meets_its_listed_limits(family, number):
    job = pickle.loads(pickle.dumps(jobs_of(family)[number]))  # As a worker gets it.
    found = job()
    assert [check for check in found if check.verdict not in ("pass", "known")] == []
    assert rows_of(family, number, found) == LISTED[family][number]


if __name__ == "__main__":
    jobs = [(family, number, job) for family in checks.FAMILIES for number, job in enumerate(jobs_of(family))]
    results = dict(checks.run([checks.FamilyJob(family, job) for family, _, job in jobs]))
    rows = [row for i, (family, number, _) in enumerate(jobs) for row in rows_of(family, number, results[i])]
    with LIST.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows([COLUMNS, *rows])
