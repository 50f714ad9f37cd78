"""The reflected pulse, with a resistor or a capacitor in place of the antenna, so that the wave is known."""

import math
from dataclasses import replace
from fractions import Fraction as F

import numpy as np
import pytest
from scipy.integrate import quad
from scipy.special import erfc

from crosscheck import pulse
from crosscheck.analysis.pulses import reflection
from crosscheck.analysis.pulses.fourier import panels_of
from crosscheck.analysis.pulses.interface import excitation_of
from crosscheck.analysis.pulses.rational import rational_fit
from crosscheck.analysis.pulses.response import true_reflection
from crosscheck.analysis.pulses.spectrum import Reflector, Spectra, spectra
from crosscheck.analysis.pulses.waves import Waves
from crosscheck.analysis.values import Solver
from reference import AccuracyError, Admittance, Coax, Dipole, Gap, Ground, InputError, Monopole, Twin
from reference.problem import PI

C = 299792458
#: Its cable has 30 ln 2 ohms if free space has 120 pi, and a wave goes down `PLANE` and back in 6 ns.
WHIP, CABLE, PLANE = Monopole("1mm", "3cm", Coax(2, permittivity=4)), 30 * math.log(2), F("1.5e-9") * C
DIPOLE = Dipole("1mm", "3cm", Gap("1mm"))
NS = np.arange(-20, 60, 0.5)


@pytest.fixture
def load(monkeypatch):
    """Sets the conductance and the capacitance that every antenna of 1 mm radius then has."""

    def connect(siemens, farads):
        def at(hertz):
            return Admittance(siemens, math.tau * hertz * farads, 0, 0)

        monkeypatch.setattr(Solver, "admittance", lambda _, antenna: at(float(antenna.radius) * 1000 * C))
        monkeypatch.setattr(Solver, "sweep", lambda _, __, points: list(map(at, points)))

    return connect


def gaussian(ns):
    return np.exp(-(ns**2) / 8)  # tau is 2 ns.


def from_capacitor(ns):
    """With RC = 2 ns: twice the capacitor's low-pass response, less the incident wave."""
    return math.sqrt(math.tau) * np.exp(0.5 - ns / 2) * erfc((1 - ns / 2) / math.sqrt(2)) - gaussian(ns)


def from_two_mismatches(ns):
    """A third is reflected at the joint, and 8/9 goes through and back. The end reflects a half."""
    return gaussian(ns) / 3 + sum(4 / 9 * (-1 / 6) ** n * gaussian(ns - 6 * (n + 1)) for n in range(20))


CASES = [
    (WHIP, (0, 2e-9 / CABLE), None, from_capacitor(NS - 6)),
    (DIPOLE, (0, 2e-9 / 75), 75, from_capacitor(NS - 3)),  # Its line is filled with air.
    (WHIP, (1 / (3 * CABLE), 0), CABLE / 2, from_two_mismatches(NS)),
    (Monopole("1mm", math.inf, WHIP.feed), (1 / (3 * CABLE), 0), None, gaussian(NS - 6) / 2),
]


@pytest.mark.parametrize(("antenna", "circuit", "ohms", "wave"), CASES)
def test_a_pulse_comes_back_from_down_the_line(load, antenna, circuit, ohms, wave):
    load(*circuit)
    line = {"reference_impedance": ohms, "reference_plane": f"{float(PLANE)}m", "free_space_impedance": "120pi"}
    found = pulse(antenna, gaussian="2ns", times="-20:59.5ns:160", **line)
    assert abs(found.reflected - wave).max() < 2e-9 and abs(found.incident - gaussian(NS)).max() < 1e-14
    assert found.times == pytest.approx(NS * 1e-9, abs=1e-20) and max(found.disagreement, found.precursor) < 1e-9


def waves(antenna, ohms=75, **changes):
    return replace(Waves(antenna, 120 * PI, ohms, PLANE, NS * 1e-9, -300 * gaussian(NS), NS, False), **changes)


@pytest.mark.parametrize(("antenna", "circuit", "ohms", "wave"), CASES[:3])
def test_a_recorded_wave_is_reflected_in_its_own_unit(load, antenna, circuit, ohms, wave):
    load(*circuit)
    # At zero frequency an antenna is open, and the resistor is not. That shifts its wave by a constant.
    miss = true_reflection(waves(antenna, ohms or CABLE)) / -300 - wave
    assert np.ptp(miss) < 2e-4 and (circuit[0] or abs(miss).max() < 1e-4)


@pytest.mark.parametrize(
    ("record", "drawn"),
    [
        (waves(None), False),
        (waves(CASES[3][0]), False),
        (waves(WHIP, cut_short=True), False),
        (waves(WHIP, incident=-300 * gaussian(NS - 52.2)), False),  # It ends at 0.0013 of its peak.
        (waves(WHIP, incident=-300 * gaussian(NS - 51.9)), True),
        (waves(replace(DIPOLE, wire_impedance=(5, 0))), False),
        (waves(WHIP, times=NS * 1e-3), False),  # Below the supported range.
        (waves(WHIP, times=NS * 1e-13), False),
        (waves(WHIP.with_length("9m")), True),  # All but 1e-4 of the pulse is below 0.31 GHz.
        (waves(WHIP.with_length("10.2m")), False),
    ],
)
def test_a_record_has_a_true_wave_only_if_it_is_whole_and_in_range(load, record, drawn):
    load(0, 1e-11)
    assert (true_reflection(record) is not None) == drawn


@pytest.mark.parametrize(
    ("levels", "cause"),
    [((0, 3e-9), "two rules for the reflected pulse differ by 3.0e-09"), ((-3e-9, -4e-9), "not causal: 3.5e-09")],
)
def test_two_rules_must_agree_and_be_quiet_before_the_pulse(monkeypatch, levels, cause):
    def spectrum(level):
        return panels_of(lambda x: level * 1e9 + 0j * x, 0, 1e-9, 4, 1)  # So narrow that its wave is a constant.

    monkeypatch.setattr(reflection, "spectra", lambda *_: (1, [Spectra(*map(spectrum, levels))]))
    with pytest.raises(AccuracyError, match=cause):
        pulse(WHIP, gaussian="2ns", times=[0])


def test_the_supported_band_is_found_from_anywhere():
    """From an arm of 1e-4 wavelengths to a radius of 2."""
    rod = Dipole("1mm", "2cm", Gap("0.1mm"))
    for near in (1e-9, 1e9, 1e20):
        assert reflection.supported_band(rod, near) == pytest.approx((C / 100, 2000 * C), rel=1e-7)
    with pytest.raises(InputError, match="radius"):
        reflection.supported_band(Monopole("1e-9m", "1e4m", Coax(2)), 1e6)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        # 6.2/(2 pi tau) reaches 2000 c at 1.6457 ps.
        ({"gaussian": "1.64ps"}, "^gaussian = 1.64 ps is too short .* will do is 1.65 ps. .* range: .*radius"),
        ({"gaussian": "9e-19s"}, "^gaussian = .* outside"),
        ({"gaussian": 1000001}, "^gaussian = .* outside"),
        ({"times": [0, -1000001]}, "^times = .* outside"),
        ({"times": [0, "-2.001ms"]}, "beyond the limit of 1e6 times gaussian"),
        ({"times": b"12"}, "is not a sequence of 1 to 100000 times"),
        ({"times": range(100_001)}, "is not a sequence of 1 to 100000 times"),
    ],
)
def test_a_pulse_beyond_a_limit_is_refused(arguments, cause):
    with pytest.raises(InputError, match=cause):
        pulse(Dipole("1mm", "2cm", Gap("0.1mm")), **{"gaussian": "2ns", "times": [0]} | arguments)


@pytest.mark.parametrize(
    ("beside", "name"),
    [(Ground("1m", permittivity=4, loss=3), "ground_loss"), (Twin("1m", (0, 5)), "twin_termination")],
)
def test_surroundings_with_a_fixed_loss_or_reactance_are_refused(beside, name):
    with pytest.raises(InputError, match=f"{name} .*has no meaning in time"):
        pulse(replace(DIPOLE, surroundings=beside), gaussian="2ns", times=[0])


def test_times_may_reach_their_limit_and_are_1001_unless_counted():
    found = excitation_of(DIPOLE, F(377), "1s", "-1e6:1e6s", None, 0, str)
    assert found[2:] == (1, list(range(-(10**6), 10**6 + 1, 2000)), 50, 0)


def test_a_rational_fit_has_the_lowest_degree_that_will_do_or_the_highest_that_is_determined():
    def two_poles(x):
        return 3 / (x - 1 - 0.3j) + 5j / (x + 4j)

    x, between = np.linspace(0, 3, 11), np.array([0, 1.01, 7])
    fit = rational_fit(x, two_poles(x), 1e-12)
    assert len(fit.nodes) == 3 and fit(between) == pytest.approx(two_poles(between), rel=1e-11)
    assert [len(rational_fit(x[:n], np.exp(9j * x[:n] ** 2), 0).nodes) for n in (9, 10, 11)] == [4, 5, 5]


def test_panels_integrate_and_transform_a_decay():
    panels = panels_of(lambda x: np.exp((3j - 9) * x), 1 / 8, 7, 10, 3)
    nodes, weights = panels.rule()
    assert weights @ nodes**2 == pytest.approx((343 - 1 / 512) / 3) and len(panels.middles) < 40
    times = np.array([-40, 0, 0.7, 1e4])
    rate = 9 - 1j * (3 + times)
    assert panels.transform(times) == pytest.approx(np.exp(-rate / 8) / rate, abs=1e-12)


@pytest.mark.parametrize(
    ("s11", "lowest", "finite", "wavelengths", "planned", "most_solves"),
    [
        (lambda x: np.exp(-4j * x), 0.3, True, 5, 3, 130),
        (lambda x: np.exp(-9j * x), 1e-3, True, 1, 1, 70),
        (lambda x: 1 / (1 + 0.1j * x), 7, True, 5, 1, 16),  # All of the pulse is below the range.
        (lambda x: 1 / (3 - np.log(1j * x)), 1e-3, False, 3, 3, 100),  # As slow to level off as an infinite antenna.
    ],
)
def test_both_spectra_come_from_few_solves_within_the_range(s11, lowest, finite, wavelengths, planned, most_solves):
    reflector = Reflector(s11, lambda _, y: y, lowest, 30, finite)
    count, stretches = spectra(reflector, wavelengths)
    found = sum(np.array([rule.transform(np.array([3.0])).real for rule in stretch]) for stretch in stretches)
    wave, _ = quad(lambda x: (s11(x) * np.exp(3j * x - x * x / 2)).real, 0, 8, epsabs=1e-11, limit=200)
    assert count == planned and abs(found - wave * math.sqrt(2 / math.pi)).max() < 2e-9
    assert lowest <= min(reflector.known) < max(reflector.known) <= 30 and len(reflector.known) <= most_solves


def test_noise_is_refused(monkeypatch):
    monkeypatch.setattr("crosscheck.analysis.pulses.spectrum._MOST_SAMPLES", 16)
    _, stretches = spectra(
        Reflector(lambda x: 0.5 + (x > 4) * np.exp(1e12j * x) / 1e4, lambda _, y: y, 0.01, 7, True), 1
    )
    with pytest.raises(AccuracyError, match="two fits of S11 do not agree"):
        list(stretches)
