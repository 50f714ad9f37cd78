"""The list of mutations keeps up with the source, and with the names of the tests."""

import runpy
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
MUTATIONS = runpy.run_path(str(Path(__file__).with_name("planted.py")))["MUTATIONS"]


@pytest.mark.parametrize("mutation", MUTATIONS, ids=lambda mutation: mutation.name)
def test_it_has_one_place_to_go_and_a_test_to_meet(mutation):
    for path, old, new in mutation.edits:
        assert (ROOT / path).read_text("utf-8").count(old) == 1
        assert new != old
    for test in mutation.tests:
        path, _, name = test.partition("[")[0].partition("::")
        assert f"def {name or 'test_'}" in (ROOT / path).read_text("utf-8")
