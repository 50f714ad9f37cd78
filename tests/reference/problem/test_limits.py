"""The everyday range, the limits that apply in metres, and the figures that a refusal gives."""

import math
from fractions import Fraction as F

import numpy as np
import pytest
from scipy.special import jv

from reference.problem import Circuit, Coax, Dipole, Gap, Geometry, Ground, InputError, Load, Metal, Monopole, Twin
from reference.problem.arguments import mode_number
from reference.problem.lines import parse_ohms
from reference.problem.pieces import mesh
from reference.problem.radii import Radii
from reference.problem.steps import sample_positions
from reference.problem.surroundings import echo_distance
from reference.problem.sweeps import Sweep
from reference.problem.wavelengths import frequency_for, in_wavelengths

GAP = Gap(0.02)
#: A wavelength is 4 m.
HERTZ = F(299_792_458, 4)


def dipole(radius=0.001, length=0.5, feed=GAP, **more):
    return Dipole(radius, length, feed, **more)


def metric(length="2m", **more):
    return Dipole("4mm", length, Gap("8cm"), **more)


#: By name: the limit, whether it is the least (-1) or the most (1), and what is built with it.
EVERYDAY = {
    "thin": ("1e-5", -1, lambda a: dipole(a)),
    "thick": ("0.2", 1, lambda a: Monopole(a, 1, Coax(2))),
    "short": ("0.05", -1, lambda h: Monopole(0.001, h, Coax(2))),
    "long": ("200", 1, lambda length: dipole(length=length)),
    "narrow cable": ("1.01", -1, lambda ratio: Monopole(0.001, math.inf, Coax(ratio))),
    "wide cable": ("100", 1, lambda ratio: Monopole(0.001, 1, Coax(ratio))),
    "filling": ("10", 1, lambda eps: Monopole(0.001, 1, Coax(2, eps))),
    "wide gap": ("0.1", 1, lambda width: dipole(feed=Gap(width))),
    "narrow load": ("1e-4", -1, lambda width: dipole(loads=[Load((5, 0), width, 0.1)])),
    "wire": ("300", 1, lambda x: dipole(wire_impedance=(5, x))),
    "far twin": ("10", 1, lambda d: dipole(surroundings=Twin(d))),
    "long twin": ("2", 1, lambda length: dipole(length=length, surroundings=Twin(1))),
    "high tip": ("10.25", 1, lambda z: dipole(surroundings=Ground(z))),
}


@pytest.mark.parametrize(("limit", "side", "build"), EVERYDAY.values(), ids=EVERYDAY)
def test_the_everyday_range_ends_at_each_limit(limit, side, build):
    assert build(F(limit)).everyday and not build(F(limit) * (1 + F(side, 10**6))).everyday


REFUSED = {
    "the gap's width = 0.02 has no unit": lambda: dipole("1mm", "1m"),
    "the gap's width = '0mm' is not above 0": lambda: Gap("0mm"),
    "width = 1e-9, below the limit radius/1e6 = 3e-9 m$": lambda: dipole("3mm", "1m", Gap("1nm")),
    "leaves 0.001 wavelengths, below the limit of a tenth of its width, 0.002$": lambda: dipole(feed=Gap(0.02, 0.239)),
    "length = 0.001 m is below the limit radius/100 = 0.003 m": lambda: Monopole("0.3m", "1mm", Gap("0.1mm")),
    "'1.1e18m' is outside the supported range at every frequency": lambda: Gap("1e18m", "1.1e18m"),
    "loads = .* is not a sequence of Load": lambda: dipole(loads=[Load((5, 0), 0.01, 0.1), (5, 0)]),
    "geometry is for an antenna in wavelengths": lambda: Monopole("1mm", "1m", Coax(2)).geometry,
    "everyday is for an antenna in wavelengths": lambda: metric().everyday,
    "feed is a Gap, and this quantity needs a cable": lambda: dipole().geometry,
    "this quantity needs a finite monopole": lambda: Geometry.of(0.01, 2).finite_length(),
    "its lower tip 0.4 m below the ground": lambda: metric(surroundings=Ground("0.6m")),
    "its lower tip 0.003 m above the ground": lambda: metric(surroundings=Ground("1.003m")),
    "the ground's height = 11001 .* to 11000 wavelengths": lambda: Ground(11_001),
    "resistance = 0 is outside": lambda: Circuit(resistance=0, inductance=1e-6, parallel=True),
    "capacitance = 0 alone is an open circuit": lambda: Circuit(1e6, capacitance=0, parallel=True).ohms,
    "an antenna in metres needs a frequency: give at": lambda: frequency_for(metric(), None, "at"),
    "an antenna in metres needs a frequency$": lambda: in_wavelengths(metric(), None),
    "x = 2000000000 is outside .* to 1000000000 ohms": lambda: parse_ohms("x", 2e9),
    "n = 0 is outside .* 1 to 100000$": lambda: mode_number("n", 0),
    "pieces = 0 is outside .* 1 to 1024$": lambda: mesh(0),
    r"cut = 0 is outside .* 0.001 to 1\.0*e\+20$": lambda: Radii.of_gap(3, 5).cut(0, "exact"),
    "length = 30000 is outside": lambda: Sweep(dipole(), "lengths").checked([F(1), F(30_000), F(2)]),
    "length = inf is not supported on a gap": lambda: Sweep(dipole(), "lengths").checked([F(1), None]),
}


@pytest.mark.parametrize("message", REFUSED)
def test_a_refusal_gives_its_figures_in_the_antennas_unit(message):
    with pytest.raises(InputError, match=message):
        REFUSED[message]()


def test_a_load_may_touch_the_gap_from_either_side():
    assert len(dipole(loads=[Load((5, 0), 0.02, z) for z in (-0.02, 0.02)]).loads) == 2


def test_limits_in_wavelengths_wait_for_a_frequency():
    antenna = metric("12m", wire_impedance=("20ohm/m", "1.5kohm/m"), surroundings=Twin("600m"))
    assert (str(antenna.arm), str(echo_distance(antenna.surroundings)), echo_distance(None)) == ("6 m", "600 m", 0)
    assert in_wavelengths(antenna, HERTZ) == dipole(length=3, wire_impedance=(80, 6000), surroundings=Twin(150))


def test_a_sweep_of_length_may_include_the_infinite_monopole():
    sweep = Sweep(Monopole("4mm", "1m", Coax(3)), "lengths", HERTZ)
    assert sweep.at(sweep.point("inf")) == Monopole(0.001, math.inf, Coax(3))


def test_a_part_that_a_circuit_lacks_adds_nothing():
    """At 1 MHz, 1 uH is 2 pi ohms and 1 uF is 1 / (2 pi) ohms."""
    assert complex(*Circuit(1e6, resistance=0, inductance="1uH").ohms) == pytest.approx(1j * math.tau)
    assert complex(*Circuit(1e6, capacitance="1uF", parallel=True).ohms) == pytest.approx(-1j / math.tau)
    assert Load(np.array([5, -7]), 0.01, 0).ohms == (5, -7)


@pytest.mark.parametrize("skin_depths", [0.5, 2, 30])
def test_a_metals_rough_resistance_is_near_that_of_kelvins_round_wire(skin_depths):
    depth = 1 / math.sqrt(math.pi * HERTZ * 4e-7 * math.pi * 5.8e7)
    a, k = skin_depths * depth, (1 - 1j) / depth
    per_metre = (k * jv(0, k * a) / jv(1, k * a)).real / (math.tau * a * 5.8e7)
    assert Metal(HERTZ, conductivity="copper").rough_resistance(F(a / 4)) == pytest.approx(4 * per_metre, rel=0.02)


def test_the_reports_steps_are_matched_at_their_middles_and_at_the_outer_wall():
    assert sample_positions(3) == (F(1, 6), F(1, 2), F(5, 6), 1)
