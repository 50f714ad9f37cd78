"""`crosscheck.resonances` and `crosscheck.pulse`, against plain solutions and a plain Fourier sum."""

import json
import math
import pickle

import numpy as np
import pytest

import crosscheck
import fastpath
from crosscheck.cli import main
from fastpath import Dipole, Gap, InputError, Load, Metal, metres

DIPOLE = Dipole("1mm", "0.987m", Gap("10mm"), wire_impedance=Metal(conductivity="copper"))
OPTIONS = "--dipole --radius 1mm --length 0.987m --gap 10mm"


def test_the_reactance_is_zero_at_each_resonance():
    found = crosscheck.resonances(DIPOLE, frequency=("100MHz", 3e8))
    assert [x.kind for x in found] == ["series", "parallel"] and found == pickle.loads(pickle.dumps(found))
    assert b"analysis" not in pickle.dumps(found)
    for x in found:
        assert fastpath.solve(DIPOLE, frequency=x.frequency).impedance == pytest.approx(x.resistance, rel=1e-8)
        assert x.length == DIPOLE.length


@pytest.mark.parametrize(
    ("antenna", "length", "frequency"),
    [(DIPOLE, "0.9:1.1m", "145MHz"), (Dipole(0.001, 1, Gap(0.01)), (0.4, 0.6), None)],
)
def test_a_resonant_length_can_be_given_back(antenna, length, frequency):
    (x,) = crosscheck.resonances(antenna, length=length, frequency=frequency)
    solution = fastpath.solve(antenna.with_length(x.length), frequency=x.frequency, convention="engineering")
    assert solution.impedance == pytest.approx(x.resistance, rel=1e-8)


@pytest.mark.slow
def test_the_digits_of_a_resonance_are_those_of_the_command(capsys):
    (x,) = crosscheck.resonances(Dipole("1mm", "0.987m", Gap("10mm")), frequency="140:150MHz", digits=20)
    assert main(f"resonances {OPTIONS} --frequency 140:150MHz --digits 20 --workers 1 --json".split()) == 0
    (printed,) = json.loads(capsys.readouterr().out)["resonances"]
    assert str(x.frequency).replace(".", "") == printed["frequency_hz"].partition("e")[0].replace(".", "")


def test_a_fixed_wire_impedance_is_per_metre_in_python_and_per_wavelength_in_the_command(capsys):
    def command(wire):
        assert (
            main(f"sweep {OPTIONS} --wire-impedance {wire} --frequency 149.896229:299.792458MHz:2 --json".split()) == 0
        )
        return [float(row["resistance"]) for row in json.loads(capsys.readouterr().out)["rows"]]

    def python(ohms):
        wire = Dipole("1mm", "0.987m", Gap("10mm"), wire_impedance=(ohms, 0))
        return fastpath.sweep(wire, frequencies=[149896229, 299792458]).impedance("engineering").real

    assert command("10ohm/m") == pytest.approx(python(10), rel=1e-9)
    assert command("20") == pytest.approx([python(10)[0], python(20)[1]], rel=1e-9)


def test_a_pulse_is_the_fourier_integral_of_s11(capsys, tmp_path):
    lossy = Dipole("1mm", "0.3m", Gap("10mm"), loads=[Load((200, 0), "10mm", 0)])
    found = crosscheck.pulse(lossy, gaussian="1ns", times=[-1e-9, 0, "2ns", "5 ns"], reference_impedance=75)
    hertz = (np.arange(1000) + 0.5) * 1e6
    s11 = fastpath.sweep(lossy, frequencies=hertz).reflection(75, "engineering")
    spectrum = s11 * np.exp(-((math.tau * hertz * 1e-9) ** 2) / 2) * 1e-9 * math.sqrt(math.tau)
    expected = 2e6 * (np.exp(1j * math.tau * np.outer(found.times, hertz)) @ spectrum).real
    assert found.reflected == pytest.approx(expected, abs=1e-7) and found.incident[0] == pytest.approx(math.exp(-0.5))
    assert pickle.loads(pickle.dumps(found)).times.tolist() == [-1e-9, 0, 2e-9, 5e-9]
    options = "--dipole --radius 1mm --length 0.3m --gap 10mm --load R=200 --reference-impedance 75 --gaussian 1ns"
    path = tmp_path / "p.csv"
    assert main(["pulse", *options.split(), "--time", "0:2ns:2", "-o", str(path)]) == 0
    assert float(path.read_text().rpartition(",")[2]) == pytest.approx(expected[2], abs=1e-7)
    assert not capsys.readouterr().out


def test_the_reports_approximation_has_resonances_of_its_own():
    monopole = fastpath.Monopole(0.0159, 1, fastpath.Coax(2))
    (x,) = crosscheck.resonances(monopole, length=(0.2, 0.3), method="report")
    by_35, exact = (fastpath.admittance(0.0159, 2, x.length, method=method) for method in ("report", "exact"))
    assert abs(by_35.susceptance) < 1e-10 < 1e-7 < abs(exact.susceptance)


BARE = Dipole(0.001, 0.5, Gap(0.01))


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: crosscheck.resonances(DIPOLE, frequency="145MHz"), "give frequency or length as a range"),
        (lambda: crosscheck.resonances(DIPOLE, frequency=(1e8, 2e8, 5)), "no COUNT"),
        (lambda: crosscheck.resonances(DIPOLE, frequency=(2e8, 1e8)), "does not rise"),
        (lambda: crosscheck.resonances(DIPOLE, length=("0.9m", "1m")), "needs a frequency"),
        (lambda: crosscheck.resonances(DIPOLE, length=(0.4, 0.5), frequency=1e8), "has no unit"),
        (lambda: crosscheck.resonances(BARE, frequency=(1e8, 2e8)), "needs an antenna in metres"),
        (lambda: crosscheck.resonances(0.001, frequency=(1e8, 2e8)), "is not a Monopole or a Dipole"),
        (lambda: crosscheck.pulse(BARE, gaussian="1ns", times=[0]), "needs sizes with units"),
        (lambda: crosscheck.pulse(DIPOLE, gaussian="1", times=[0]), "gaussian = '1' needs a unit"),
        (lambda: crosscheck.pulse(DIPOLE, gaussian="1fs", times=[0]), "^gaussian = 1 fs is too short"),
        (lambda: crosscheck.pulse(DIPOLE, gaussian="1ns", times=[1, 2]), "^times = .* beyond the limit"),
        (lambda: crosscheck.pulse(DIPOLE, gaussian="1ns", times=0), "times = 0 is not a sequence"),
        (lambda: crosscheck.pulse(DIPOLE, gaussian="1ns", times=[0], reference_plane=0.1), "needs a unit"),
        (lambda: crosscheck.pulse(DIPOLE, gaussian=metres(1), times=[0]), "is in metres"),
    ],
)
def test_refusals_name_the_argument(call, cause):
    with pytest.raises(InputError, match=cause):
        call()
