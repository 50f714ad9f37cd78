"""A long sweep to CSV, against the same to Touchstone."""

import pytest

from crosscheck.cli import main

DIPOLE = "--dipole --radius 1mm --length 0.987m --gap 10mm --frequency 100:200MHz:10000"
ANTENNAS = {"a dipole": DIPOLE, "a loaded copper dipole": f"{DIPOLE} --conductivity copper --load R=5,L=10nH,at=0.2m"}


@pytest.mark.parametrize("name", ANTENNAS)
def test_csv(compare, tmp_path, name):
    def sweep(file):
        return main(["sweep", *ANTENNAS[name].split(), "--output", str(tmp_path / file)])

    status = compare(f"10,000 points of {name}: CSV / Touchstone", lambda: sweep("y.csv"), lambda: sweep("y.s1p"), 2, 5)
    assert status == 0
