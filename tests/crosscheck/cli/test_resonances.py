import json
from decimal import Decimal

import pytest

import fastpath
from crosscheck.cli import main

#: A wavelength is 1 m.
DIPOLE = "--dipole --radius 1mm --gap 1cm --frequency 299.792458MHz"


def test_the_text_and_the_document_name_one_place(capsys):
    assert main(["resonances", *DIPOLE.split(), "--length", "40cm:50cm", "--json"]) == 0
    (found,) = json.loads(capsys.readouterr().out)["resonances"]
    antenna = fastpath.Dipole(0.001, found["length_m"], fastpath.Gap(0.01))
    z = fastpath.solve(antenna).admittance.impedance("engineering")
    assert z == pytest.approx(float(found["resistance"]), rel=1e-10)
    assert main(["resonances", *DIPOLE.split(), "--length", "40cm:50cm"]) == 0
    heading, (kind, millimetres, ohms) = (line.split() for line in capsys.readouterr().out.splitlines()[-2:])
    assert heading == ["kind", "length", "(mm)", "R", "(ohm)"] and kind == found["kind"] == "series"
    assert (Decimal(millimetres), Decimal(ohms)) == (1000 * Decimal(found["length_m"]), Decimal(found["resistance"]))


def test_a_range_with_none_says_so(capsys):
    assert main(["resonances", *DIPOLE.split(), "--length", "20cm:30cm"]) == 0
    assert "X is nowhere zero for a length from 200 to 300 mm" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("--length 1m", "no range to search"),
        ("--length 1m:2m:11", "no COUNT"),
        ("--length 1m:2m --method report", "needs a cable"),
        ("--length 1cm:2m", "too near a tip"),
    ],
)
def test_refusals(capsys, options, cause):
    assert main(["resonances", *DIPOLE.split(), *options.split()]) == 2
    assert cause in capsys.readouterr().err
