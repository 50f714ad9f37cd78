"""The warnings of a cable's TE11 mode, and of a conductance that S11 cannot hold."""

from types import SimpleNamespace

import numpy as np
import pytest

from crosscheck.cli import main
from reference import Admittance

#: TE11 starts where a wavelength is the mean circumference, 2 pi times 20.1 mm: at 2.374 GHz.
WIDE = "--radius 20mm --ratio 1.01 --length 30mm"
PULSE = f"pulse {WIDE} --time 0:1ns:2"


@pytest.fixture
def said(monkeypatch, capsys, tmp_path):
    """Run a command without its search, its drawing or its pulse."""
    waves = {"times": np.array([0, 1e-9]), "incident": np.array([1, -4e-10]), "reflected": np.array([-0.25, 6e-10])}
    pulse = SimpleNamespace(**waves, disagreement=0, precursor=0)
    monkeypatch.setattr("crosscheck.analysis.pulses.reflection.reflected_pulse", lambda *_: pulse)
    monkeypatch.setattr("crosscheck.cli.resonances.zeros_in", lambda *_: [])
    monkeypatch.setattr("crosscheck.plots.antenna.antenna_figure", lambda *_: None)
    monkeypatch.setattr("crosscheck.plots.style.save", lambda *_: None)
    monkeypatch.chdir(tmp_path)

    def run(line):
        assert main(line.split()) == 0
        return capsys.readouterr()

    return run


@pytest.mark.parametrize(
    ("line", "where"),
    [
        (f"current {WIDE} --frequency 3GHz --z 0", "2.374 GHz"),
        (f"pattern {WIDE} --frequency 3GHz --angle 90", "2.374 GHz"),
        (f"field {WIDE} --frequency 3GHz --r 1m --z 0", "2.374 GHz"),
        (f"resonances {WIDE} --frequency 1:3GHz", "2.374 GHz"),
        (f"plot impedance {WIDE} --frequency 1:3GHz", "2.374 GHz"),
        (f"plot current {WIDE} --frequency 3GHz", "2.374 GHz"),
        ("admittance --radius 0.2 --ratio 1.01", "0.7918 times this frequency"),
    ],
)
def test_every_command_warns_of_te11(said, line, where):
    assert said(line).err.startswith(
        f"monopole {line.split()[0]}: warning: the cable can carry its TE11 mode above {where}."
    )


def test_a_pulse_is_warned_of_if_its_spectrum_reaches_te11(said):
    """Omega tau is 3 there if tau is 3 times 20.1 mm over the speed of light, or 201 ps."""
    assert "TE11 mode above 2.374 GHz" in said(f"{PULSE} --gaussian 200ps").err
    assert said(f"{PULSE} --gaussian 202ps").err == said(f"{PULSE} --gaussian 1ms").err == ""


def test_a_voltage_that_rounds_to_nothing_has_no_sign(said):
    rows = said(f"{PULSE} --gaussian 1ns").out.splitlines()[-2:]
    assert rows == ["0.0,1.000000000,-0.250000000", "1e-09,0.000000000,0.000000001"]


@pytest.mark.parametrize(("share", "digits"), [(1.5e-9, None), (8e-10, 5), (3e-13, 2), (1e-20, 0)])
def test_a_touchstone_file_warns_once_s11_holds_fewer_than_six_digits_of_g(said, monkeypatch, share, digits):
    """A small G takes 4 times 50 ohms times G of the power. Of 15 digits, each decade of that share costs one."""
    values = [(Admittance(g, 0.0, 0.0, 0.0), None) for g in (0.01, share / 200)]
    monkeypatch.setattr("crosscheck.cli.sweep.solve_span", lambda *_, **__: values)
    err = said("sweep --radius 1mm --length 1m --gap 1cm --frequency 1:3MHz:2 --format touchstone").err
    assert err == "" if digits is None else "at 3 MHz" in err and f"holds about {digits} digits of G" in err
