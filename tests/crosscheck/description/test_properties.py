"""One entry of the table gives the option, the column, the JSON key and the keyword."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import crosscheck
import fastpath
import reference
from crosscheck.description.properties import OPTION_PROPERTIES
from crosscheck.validation.arguments import AntennaOptions

SOLVER = """
import fastpath

def solve(radius, length, gap, dipole, slot_height):
    y = fastpath.solve(fastpath.Dipole(radius, length, fastpath.Gap(gap, slot_height))).admittance
    return y.conductance, y.susceptance
"""


def test_the_typed_keywords_are_those_of_the_table():
    assert set(AntennaOptions.__annotations__) == {*(entry.name for entry in OPTION_PROPERTIES), "free_space_impedance"}


@pytest.mark.slow
def test_a_property_that_the_table_alone_names_works_everywhere(tmp_path):
    """In a copy of the source, the entry for the gap's position gets a name that no other file has."""
    for package in (reference, fastpath, crosscheck):
        shutil.copytree(Path(package.__file__).parent, tmp_path / package.__name__)
    table = tmp_path / "crosscheck/description/properties.py"
    table.write_text(table.read_text("utf-8").replace('"gap_position"', '"slot_height"'), "utf-8")
    (tmp_path / "mine.py").write_text(SOLVER)

    def monopole(line):
        command = [sys.executable, "-m", "crosscheck", *line.split()]
        run = subprocess.run(command, cwd=tmp_path, env=os.environ, capture_output=True, text=True)
        assert run.returncode == 0, run.stderr + run.stdout
        return run.stdout

    wire = "--dipole --radius 0.001 --length 0.5 --gap 0.02"
    true = fastpath.solve(fastpath.Dipole(0.001, 0.5, fastpath.Gap(0.02, 0.1))).admittance.conductance
    record = json.loads(monopole(f"admittance {wire} --slot-height 0.1 --json"))
    assert record["slot_height"] == "0.1" and float(record["conductance"]) == pytest.approx(true, rel=1e-10)
    monopole(f"table {wire} --slot-height 0.05:0.1:2 --digits 8 --workers 1 -o table.csv")
    for source in ("table.csv", "--solver mine.py:solve --cases table.csv"):
        report = json.loads(monopole(f"validate {source} --json"))
        assert [(case["slot_height"], case["verdict"]) for case in report["cases"]] == [
            ("0.05", "pass"),
            ("0.1", "pass"),
        ]
