"""The errors of currents, patterns and efficiency, on planted ones."""

import math
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest

import fastpath
from crosscheck.readers.fields import Curve, Efficiency, Fields, Spot
from crosscheck.readers.samples import Sample
from crosscheck.validation.fields import measures
from crosscheck.validation.fields.width import equivalent_width
from reference.problem import FREE_SPACE_IMPEDANCE as ZETA
from reference.problem import Coax, Dipole, Gap, Load, Monopole

LOADED = Dipole(0.001, 0.7, Gap(0.02, 0.1, reading="centre"), loads=[Load((50, 30), 0.02, -0.1)])
BARE = Monopole(0.001, 0.24, Gap(0.01, reading="centre"))


def measured(antenna, *curves, allowed=0.01, efficiency=None, perturbed=()):
    sample = Sample("", "", antenna, fields=Fields(curves, efficiency), perturbed_antennas=perturbed)
    return measures.field_measures(sample, ZETA, allowed)


def curve(quantity, places, values, slack=0, phased=False):
    return Curve.of(quantity, [Spot(*pair, slack) for pair in zip(places, values, strict=True)], phased)


def test_a_short_dipole_has_the_pattern_of_the_textbooks():
    angles = np.arange(0, 181, 15.0)
    short, sine = Dipole(1e-6, 1e-3, Gap(1e-5)), np.abs(np.sin(np.radians(angles)))
    for quantity, peak, error in (("gain", 1.5, 0), ("directivity", 1.5, 0), ("shape", 7, 0), ("gain", 1.64, 0.0456)):
        (found,) = measured(short, curve(quantity, angles, math.sqrt(peak) * sine))
        assert (found.name, found.error) == ("pattern", pytest.approx(error, abs=1e-4))


def test_a_planted_error_is_found_where_it_is():
    z = np.linspace(-0.35, 0.35, 141)
    current = fastpath.solve(LOADED).current(z.round(12))
    assert measured(LOADED, curve("current", z, current, phased=True))[0].error < 1e-9
    assert measured(LOADED, curve("current", z, abs(current)))[0].error < 1e-9
    assert measured(LOADED, curve("current", -z, current, phased=True))[0].verdict == "fail"
    current[20] += 0.02j * np.abs(current).max()
    (found,) = measured(LOADED, curve("current", z, current, phased=True))
    assert (found.error, found.where, found.verdict) == (pytest.approx(0.02, rel=1e-3), "z = -0.25 wavelengths", "fail")


def test_a_null_is_judged_against_the_peak_that_was_not_printed():
    (found,) = measured(BARE, curve("gain", [0], [0.001]))
    assert found.error == pytest.approx(0.001 / math.sqrt(fastpath.solve(BARE).gain(90)))


def test_the_worse_of_two_patterns_counts_and_nan_fails():
    solution, angles = fastpath.solve(LOADED), [30, 60, 120]
    right = curve("directivity", angles, np.sqrt(solution.directivity(angles)))
    assert [m.verdict for m in measured(LOADED, right)] == ["pass"]
    assert [m.verdict for m in measured(LOADED, right, replace(right, quantity="gain"))] == ["fail"]
    (found,) = measured(LOADED, curve("gain", angles, [1, math.nan, 1]), allowed=1)
    assert (found.verdict, found.where) == ("fail", "60 degrees from the axis, where it is not a number")


@pytest.mark.parametrize(
    ("factor", "slack", "verdict"),
    [(1.009, 0, "pass"), (0.989, 0, "fail"), (1.009, 0.005, "undecided"), (math.nan, 0, "fail")],
)
def test_efficiency(factor, slack, verdict):
    printed = Efficiency(factor * fastpath.solve(LOADED).efficiency, slack)
    assert measured(LOADED, efficiency=printed)[0].verdict == verdict
    assert measured(LOADED, efficiency=printed, allowed=None)[0].verdict is None


@pytest.mark.parametrize("antenna", [BARE, LOADED])
def test_a_solver_does_not_fail_for_the_rounding_of_its_geometry(antenna):
    real = antenna.with_length(antenna.length * Fraction("1.001"))
    z = np.array([0.05, 0.15, 0.2])
    exact = curve("current", z, fastpath.solve(real).current(z * 1.001), phased=True)
    assert measured(antenna, exact, allowed=1e-3)[0].verdict == "fail"
    assert measured(antenna, exact, allowed=1e-3, perturbed=(real,))[0].verdict == "undecided"


@pytest.mark.parametrize("radius", [1e-8, 1e-3, 0.02])
@pytest.mark.parametrize("length", [0.05, 0.24, 0.247, 0.48, 1.745])
def test_the_bound_that_spares_solutions_holds_at_resonances(radius, length):
    antenna = Monopole(radius, length, Gap(length / 20, reading="centre"))
    moved = antenna.with_length(antenna.length * Fraction("1.00001"))
    z = np.linspace(0.01, 0.99, 15) * length
    one, other = fastpath.solve(antenna).current(z), fastpath.solve(moved).current(z * 1.00001)
    assert np.abs(one - other).max() / np.abs(one).max() < measures._sensitivity(antenna, moved)


@pytest.mark.parametrize(
    ("antenna", "gap"),
    [
        (Monopole(0.003, 0.24, Coax("1.000000001")), Gap(0.004, reading="centre")),
        (Dipole(0.003, 0.6, Gap(1e-8)), Gap(1e-5, reading="centre")),
        (replace(LOADED, feed=Gap(1e-8, 0.1)), Gap(0.03, 0.1, reading="centre")),
    ],
)
def test_the_equivalent_width_is_that_of_the_gap_that_made_b(antenna, gap):
    b = fastpath.solve(replace(antenna, feed=gap)).admittance.susceptance
    assert equivalent_width(antenna, b, ZETA) == pytest.approx(float(gap.width), rel=1e-3)
    assert equivalent_width(antenna, b + 0.1, ZETA) is None
