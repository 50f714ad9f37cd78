"""`monopole pulse`, against a plain quadrature in which every frequency is solved."""

import json
import math
import re
from dataclasses import replace

import numpy as np
import pytest

import fastpath
from crosscheck.analysis.pulses import reflection, spectrum
from crosscheck.cli import main
from fastpath import Coax, Dipole, Gap, Load, Monopole
from reference.problem import Circuit

LIGHT, ZETA = 299792458, 376.730313412
ROD = "--radius 1mm --outer-radius 2mm --length 10mm --end rod"
DIPOLE = "--dipole --radius 1mm --length 1m --gap 20mm"
CABLE = ZETA * math.log(2) / math.tau


@pytest.fixture
def pulse(capsys):
    def pulse(options):
        assert main(["pulse", *options.split()]) == 0
        header, *rows = (line for line in capsys.readouterr().out.splitlines() if not line.startswith("#"))
        assert header == "time_s,incident,reflected"
        return np.array([row.split(",") for row in rows], float).T

    return pulse


def gauss(edges, order):
    nodes, weights = np.polynomial.legendre.leggauss(order)
    halves = np.diff(edges)[:, None] / 2
    return (edges[:-1, None] + halves * (1 + nodes)).ravel(), (halves * weights).ravel()


def admittances(antenna, hertz):
    """`antenna` has its sizes in metres, which are wavelengths at 299.79 MHz."""
    return np.array([fastpath.solve(antenna.scaled(f / LIGHT)).admittance.to_complex("engineering") for f in hertz])


def wave(s11, x, weights, times):
    return math.sqrt(2 / math.pi) * (np.exp(1j * np.outer(times, x)) @ (s11 * np.exp(-x * x / 2) * weights)).real


def s11(y, ohms):
    return (1 - ohms * y) / (1 + ohms * y)


@pytest.mark.parametrize("index", [1, 1.5], ids=["air", "filled"])
def test_a_rod_on_its_cable_and_on_another_line(pulse, index):
    tau, (x, weights) = 40e-12, gauss(np.linspace(0, 6.4, 9), 16)
    y = admittances(Monopole(0.001, 0.01, Coax(2, index**2), end="rod"), x / (math.tau * tau))
    options, cable = f"{ROD} --permittivity {index**2} --gaussian 40ps --time -320ps:600ps:47", CABLE / index
    times, incident, reflected = pulse(options)
    assert times == pytest.approx(np.linspace(-320e-12, 600e-12, 47), abs=1e-24)
    assert abs(incident - np.exp(-((times / tau) ** 2) / 2)).max() < 1e-9
    assert abs(reflected - wave(s11(y, cable), x, weights, times / tau)).max() < 3e-9
    tangent = 1j * np.tan(x / tau * 0.004 * index / LIGHT)
    further = (y + tangent / cable) / (1 + y * cable * tangent)
    for option, ohms in (("", cable), ("--reference-impedance 50", 50)):
        *_, reflected = pulse(f"{options} --reference-plane 4mm {option}")
        assert abs(reflected - wave(s11(further, ohms), x, weights, times / tau)).max() < 3e-9


def test_a_dipole_refers_to_50_ohms(pulse):
    tau, (x, weights) = 4e-9, gauss(np.linspace(0, 6.4, 13), 12)
    y = admittances(Dipole(0.001, 1, Gap(0.02)), x / (math.tau * tau))
    times, _, reflected = pulse(f"{DIPOLE} --gaussian 4ns --time -20ns:60ns:41")
    assert abs(reflected - wave(s11(y, 50), x, weights, times / tau)).max() < 3e-9


@pytest.mark.slow
def test_an_infinite_monopole_has_a_long_tail(pulse):
    """Its S11 nears 1 only as 1/ln(f). Below the range it is held constant here, which costs 2e-9."""
    tau, lowest = 20e-12, 1.0001e-5 * LIGHT * math.tau * 20e-12
    x, weights = gauss(np.r_[np.geomspace(lowest, 0.5, 14), np.linspace(1, 6.4, 7)], 12)
    x, weights = np.r_[lowest, x], np.r_[lowest, weights]
    y = admittances(Monopole(0.001, math.inf, Coax(2, 2.1)), x / (math.tau * tau))
    times, _, reflected = pulse("--radius 1mm --ratio 2 --permittivity 2.1 --gaussian 20ps --time -200ps:300ps:51")
    assert abs(reflected - wave(s11(y, CABLE / math.sqrt(2.1)), x, weights, times / tau)).max() < 5e-9
    assert reflected[-1] > 1e-3


def test_a_coil_rings_for_a_thousand_pulse_widths(pulse):
    """The bare dipole's Y is a polynomial here, and the trapezoid rule repeats only after the ringing has died."""
    tau, step = 20e-9, 1e-3
    x, nodes = np.arange(step / 2, 6.4, step), 3.2 + 3.2 * np.polynomial.chebyshev.chebpts1(16)
    bare = admittances(Dipole(0.001, 1, Gap(0.02)), nodes / (math.tau * tau))
    z = 1 / (x * np.polynomial.Chebyshev.fit(nodes, bare / nodes, 15)(x)) + 1j * x / tau * 1e-4
    times, _, reflected = pulse(f"{DIPOLE} --load L=100uH --gaussian 20ns --time 0:25us:201")
    assert abs(reflected - wave(s11(1 / z, 50), x, step, times / tau)).max() < 3e-9
    assert abs(reflected[-20:]).max() > 1e-6


@pytest.mark.slow
def test_a_trap_follows_the_frequency(pulse):
    tau, (x, weights) = 4e-9, gauss(np.linspace(0, 6.4, 25), 8)
    trap = Circuit(LIGHT, resistance=300, inductance=1e-7, capacitance=2e-11, parallel=True)
    y = admittances(Dipole(0.001, 1, Gap(0.02), loads=[Load(trap, 0.02, 0.3)]), x / (math.tau * tau))
    times, _, reflected = pulse(
        f"{DIPOLE} --load R=300,L=100nH,C=20pF,parallel,at=0.3m --gaussian 4ns --time 0:40ns:21 "
        "--reference-impedance 300"
    )
    assert abs(reflected - wave(s11(y, 300), x, weights, times / tau)).max() < 3e-9


def test_a_pulse_that_lies_below_the_range_sees_a_capacitor(pulse):
    """To first order S11 is 1 - 2 j omega C Z, and the second order is 1e-10 here."""
    farads = admittances(Monopole(0.001, 0.01, Coax(2), end="rod"), [4e6])[0].imag / (math.tau * 4e6)
    times, incident, reflected = pulse(f"{ROD} --gaussian 2us --time -6us:6us:13")
    assert abs(reflected - incident * (1 + 2 * farads * CABLE * times / 2e-6**2)).max() < 2e-9
    assert abs(reflected - incident).max() > 1e-6


def test_a_short_pulse_is_refused_with_the_shortest_that_will_do(pulse, capsys):
    stub = "--radius 1mm --ratio 5 --length 2mm --end rod --time 0:1ns:2 --gaussian"
    assert main(["pulse", *stub.split(), "1ps"]) == 2
    shortest = float(re.search(r"the shortest that will do is ([0-9.]+) ps", capsys.readouterr().err)[1])
    assert main(["pulse", *stub.split(), f"{0.99 * shortest}ps"]) == 2
    assert pulse(f"{stub} {shortest}ps").shape == (3, 2)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (f"{ROD} --time 0:1ns", "--gaussian is missing"),
        (f"{ROD} --gaussian 20ps", "--time is missing"),
        (f"{ROD} --gaussian 20 --time 0:1ns", "needs a unit"),
        (f"{ROD} --gaussian -20ps --time 0:1ns", "not above 0"),
        (f"{ROD} --gaussian 20ps --time 1ns", "is not START:STOP"),
        (f"{ROD} --gaussian 20ps --time 1ns:0", "does not rise"),
        (f"{ROD} --gaussian 20ps --time 0:1ns:1e9", "COUNT"),
        (f"{ROD} --gaussian 20ps --time 0:1s", "beyond the limit"),
        (f"{ROD} --gaussian 20ps --time 0:1ns --frequency 1GHz", "leave out --frequency"),
        (f"{ROD} --gaussian 20ps --time 0:1ns --reference-plane 0.1", "needs a unit"),
        (f"{ROD} --gaussian 20ps --time 0:1ns --reference-plane 1000m --reference-impedance 50", "not matched"),
        ("--radius 0.01 --ratio 2 --gaussian 20ps --time 0:1ns", "sizes with units"),
        (f"{DIPOLE} --load X=50 --gaussian 1ns --time 0:1ns", "give its L or its C"),
        (f"{DIPOLE} --wire-impedance 10,0 --gaussian 1ns --time 0:1ns", "--conductivity"),
        (f"{DIPOLE} --gap-position 2m --gaussian 1ns --time 0:1ns", "runs off the wire"),
    ],
)
def test_unusable_input_is_named(capsys, options, words):
    assert main(["pulse", *options.split()]) == 2
    assert words in " ".join(capsys.readouterr().err.split())


def test_json_has_the_same_rows(capsys):
    assert main(["pulse", *f"{ROD} --gaussian 1ns --time 0:1ns:2 --json".split()]) == 0
    document = json.loads(capsys.readouterr().out)
    assert [row["incident"] for row in document["rows"]] == ["1.000000000", f"{math.exp(-0.5):.9f}"]


def test_causality_catches_the_wrong_time_convention(monkeypatch, capsys):
    """Both rules agree on it."""
    true = reflection.Solver.admittance

    def conjugate(*arguments):
        y = true(*arguments)
        return replace(y, susceptance=-y.susceptance)

    monkeypatch.setattr(reflection.Solver, "admittance", conjugate)
    assert main(["pulse", *f"{ROD} --gaussian 50ps --time 0:1ns:2".split()]) == 1
    assert "not causal" in capsys.readouterr().err


def test_the_second_rule_catches_a_poor_fit(monkeypatch, capsys):
    monkeypatch.setattr(spectrum, "AGREEMENT", 1)
    assert main(["pulse", *f"{ROD} --gaussian 30ps --time 0:1ns:20".split()]) == 1
    assert "two rules" in capsys.readouterr().err
