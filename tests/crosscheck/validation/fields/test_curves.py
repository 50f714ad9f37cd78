"""True currents and patterns, their peaks, and the doubt and the place of a curve's error."""

import math
from dataclasses import replace
from functools import cache

import numpy as np
import pytest

import fastpath
from crosscheck.readers.fields import Curve, Efficiency, Fields, Spot
from crosscheck.readers.samples import Sample
from crosscheck.validation.fields.measures import field_measures
from crosscheck.validation.fields.true_curves import even_heights, even_places, true_peak, true_spots
from reference.problem import FREE_SPACE_IMPEDANCE as ZETA
from reference.problem import Coax, Dipole, Gap, Ground, Load, Monopole, Twin

#: Its gain is 1.5 sin(theta)^2.
SHORT, PEAK = Dipole(1e-5, 1e-3, Gap(1e-4)), math.sqrt(1.5)
BARE = Dipole(0.001, 0.2, Gap(0.01))
LOSSY, LYING = replace(BARE, loads=[Load((9, 0), 0.01, 0.05)]), replace(BARE, surroundings=Ground(0.3, "horizontal"))
STANDING, ACROSS = replace(BARE, surroundings=Ground(0.2)), "in the cross-polar part"
solve = cache(fastpath.solve)


def curve(quantity, *spots, cross=(), **more):
    return Curve(quantity, tuple(Spot(*x) for x in spots), cross=tuple(Spot(*x) for x in cross), **more)


def measured(antenna, printed, allowed=0.01, perturbed=()):
    fields = Fields((printed,)) if isinstance(printed, Curve) else Fields(efficiency=printed)
    return field_measures(Sample("", "", antenna, fields=fields, perturbed_antennas=perturbed), ZETA, allowed)[0]


def test_even_places_cover_the_wire_or_the_pattern_and_grow_with_its_size():
    endless = Monopole(0.001, math.inf, Coax(2))
    for antenna, printed, low, high in ((BARE, 9, -0.1, 0.1), (endless, 0.1, 0, 0.5), (endless, 3, 0, 3)):
        z = even_heights(antenna, np.array([0, printed]), 3)
        assert z == pytest.approx(np.linspace(low, high, 2 * len(z) + 1)[1::2])
        assert z[1] - z[0] < min(high / 36, 1 / 48)
    for antenna, widest, fewest in ((BARE, 180, 3 * 24), (replace(BARE, surroundings=Ground(5)), 90, 3 * 16 * 5)):
        angles = even_places(curve("gain"), antenna, 3)
        assert (angles[0], angles[-1], fewest < len(angles) < 1.3 * fewest) == (0, widest, True)


@pytest.mark.parametrize("line", [None, 75 + 20j])
def test_a_gain_counts_the_loss_and_a_realised_gain_the_mismatch(line):
    solution, ohms = solve(LOSSY), line or 50
    z = 1 / solution.admittance.to_complex("engineering")
    kinds = "directivity", "shape", "gain", "realised gain"
    found = np.ravel([true_spots(curve(kind, (50, 0, 0)), solution, line, stretch=2) for kind in kinds]) ** 2
    shares = [1, 1, solution.efficiency, solution.efficiency * (1 - abs((z - ohms.conjugate()) / (z + ohms)) ** 2)]
    assert found / solution.directivity(50) == pytest.approx(shares)


def test_the_parts_of_a_lying_dipoles_pattern():
    solution, spot = solve(LYING), (50, 0, 0, 30)
    theta, phi = (solution.far_field(50, 30, part) for part in ("theta", "phi"))
    field = curve("far field", spot, cross=[spot], phased=True)
    assert true_spots(field, solution, None) == pytest.approx([theta, phi])
    assert true_spots(curve("far field", spot, part="total"), solution, None) ** 2 == pytest.approx(
        abs(theta) ** 2 + abs(phi) ** 2
    )
    one, other = true_spots(curve("gain", spot, cross=[spot], part="theta"), solution, None) ** 2
    assert (one + other, one / other) == pytest.approx((solution.gain(50, 30), abs(theta / phi) ** 2))


def test_a_peak_is_of_the_whole_curve_wherever_it_lies():
    z, twins = np.linspace(-0.1, 0.1, 41), replace(BARE, surroundings=Twin(0.1))
    strongest = solve(twins).gain(90, np.arange(0, 181, 15)).max()
    for antenna, printed, peak in (
        (SHORT, curve("gain", (10, 0, 0), part="phi"), PEAK),
        (twins, curve("gain", (90, 0, 0, 90)), math.sqrt(strongest)),
        (BARE, curve("received current", (0.09, 0, 0), wave_angle=70), abs(solve(BARE).received_current(z, 70)).max()),
        (BARE, curve("received current", (0, 0, 0), wave_angle=0), abs(solve(BARE).received_current(z, 60)).max() / 10),
    ):
        at_spots = true_spots(printed, solve(antenna), None)
        assert true_peak(printed, solve(antenna), None, at_spots) == pytest.approx(peak, rel=0.005)


@pytest.mark.parametrize(
    ("printed", "error", "doubt", "truth"),
    [
        (curve("gain", (30, 0.53 * PEAK, 0.004 * PEAK), (90, PEAK, 0)), 0.03, 0.004, PEAK),
        (curve("gain", (30, 0.53 * PEAK, 0), (90, 1.01 * PEAK, 0.07 * PEAK)), 0.03, 0.05, PEAK),
        # The rounding of the value that gives a shape its scale, 1%, is added to that of the other.
        (curve("shape", (30, 0.55 * 7, 0.002 * 7), (90, 7, 0.07)), 0.05, 0.002 + 0.0055, 7),
        (curve("shape", (30, 3.5, 0), (90, 7, 0), cross=[(90, 14, 0)]), 2, 0, 7),
        (curve("shape", (30, 0, 0), (90, 0, 0)), 1, 0, PEAK),
    ],
)
def test_the_error_of_a_pattern_and_its_doubt(printed, error, doubt, truth):
    found = measured(SHORT, printed)
    assert [found.error, found.doubt, *found.truth] == pytest.approx([error, doubt, truth / 2, truth], abs=1e-5)


@pytest.mark.parametrize(
    ("antenna", "printed", "where"),
    [
        (BARE, curve("received current", (0.012345, 9, 0), wave_angle=45.678), "for a wave from 45.68 degrees"),
        (SHORT, curve("gain", (30, 0.6, 0), cross=[(12.3456, 9, 0)]), f"12.35 degrees from the axis, {ACROSS}"),
        (SHORT, curve("gain", (30, 9, 0), part="phi"), f"30 degrees from the axis, {ACROSS}"),
        (LYING, curve("gain", (30, 9, 0, 12.3456), part="theta"), "zenith, at azimuth 12.35, in the part along theta"),
        (LYING, curve("gain", (30, 1, 0), cross=[(40, 9, 0)]), "at azimuth 0, in the part along phi"),
    ],
)
def test_where_the_error_is_largest(antenna, printed, where):
    found = measured(antenna, printed)
    assert (found.where[-len(where) :], found.across, found.verdict) == (where, bool(printed.cross), "fail")


@pytest.mark.parametrize(
    ("printed", "verdict", "idle"),
    [
        (curve("gain", (0.5, 0.01, 0)), None, "the true pattern is 0 at every angle"),  # It is 0.9% of its peak.
        (curve("gain", (0.5, 0.1, 0)), "fail", ""),
        (curve("gain", (0, 0, 0), (0.65, 0.01, 0)), "pass", ""),
        (curve("current", (-0.0005, 0, 0), (0.0005, 0, 0)), None, "the true current is 0 at every position"),
        (curve("shape", (0, 7, 0)), None, "a pattern's shape is scaled to fit"),
        (curve("shape", (0, 0, 0), (83, 7, 0), (90, 7, 0)), None, "a pattern's shape is scaled to fit"),
        (curve("shape", (81, 6.9, 0), (90, 7, 0)), "pass", ""),
    ],
)
def test_a_curve_that_could_not_be_wrong_is_not_passed(printed, verdict, idle):
    found = measured(SHORT, printed)
    assert (found.verdict, found.idle.split(",")[0].removesuffix(" that is given")) == (verdict, idle)


def test_of_two_patterns_the_worse_verdict_counts_before_the_larger_error():
    idle, right = curve("gain", (0, 0.011, 0)), curve("gain", (90, 1.005 * PEAK, 0))
    unsure, less_sure, wrong = (curve("gain", (90, x * PEAK, slack)) for x, slack in ((1, 1), (1.5, 1), (1.1, 0)))
    for worse, better in ((right, idle), (unsure, right), (wrong, less_sure)):
        sample = Sample("", "", SHORT, fields=Fields((worse, better)))
        assert [measure.curve for measure in field_measures(sample, ZETA, 0.01)] == [worse]


def test_a_curve_with_no_true_values_is_undecided():
    found = measured(Monopole(0.001, math.inf, Coax(2)), curve("gain", (30, 1, 0)))
    assert (found.name, found.error, found.verdict, found.where[:16]) == ("pattern", 0, "undecided", "not known, since")


@pytest.mark.parametrize(
    ("antenna", "change"),
    [
        (BARE, {"length": 0.1998}),
        (BARE, {"radius": 0.00099}),
        (BARE, {"feed": Gap(0.0101)}),
        (LOSSY, {"loads": [Load((19, 0), 0.01, 0.05)], "radius": 0.001000001}),
        (STANDING, {"surroundings": Ground(0.21)}),
    ],
)
def test_a_rounded_size_adds_to_the_doubt_what_it_does_to_the_current(antenna, change):
    other = replace(antenna, **change)
    true, moved = solve(antenna).current(0.003), solve(other).current(0.003 * float(other.length / antenna.length))
    printed = curve("current", (0.003, 1.1 * true, 0), phased=True)
    error = measured(antenna, printed).error
    doubt = error * abs(moved / true - 1) / 0.1
    assert measured(antenna, printed, error - 0.9 * doubt, (other,)).doubt == pytest.approx(doubt, rel=1e-3)


def test_an_efficiency_has_a_relative_error_and_is_shown_beside_the_truth():
    other = replace(LOSSY, loads=[Load((9.1, 0), 0.01, 0.05)])
    true, moved = solve(LOSSY).efficiency, solve(other).efficiency
    found = measured(LOSSY, Efficiency(0.99 * true, 0.002 * true), perturbed=(other,))
    assert (found.error, found.doubt) == pytest.approx((0.01, 0.002 + 1 - moved / true))
    assert found.where == f"{99 * true:.3f}% against {100 * true:.3f}%"
    wheres = [measured(BARE, Efficiency(x, 0)).where for x in (0.9, 0.99999877, math.nan)]
    assert wheres == ["90.000% against 100.00%", "99.999877% against 100.00000%", "no number against 100.00%"]


def test_a_received_current_always_allows_for_rounded_sizes():
    other = replace(BARE, radius=0.00099)
    true, moved = (solve(antenna).received_current(0, 70) for antenna in (BARE, other))
    found = measured(BARE, curve("received current", (0, 3 * abs(true), 0), wave_angle=70), perturbed=(other,))
    assert (found.name, found.label) == ("received_current", "Received current")
    assert (found.error, found.doubt) == pytest.approx((2, abs(abs(moved / true) - 1)), rel=0.01)


def test_a_tip_that_is_rounded_to_a_double_still_has_no_current():
    tips = curve("current", (-0.1 - 1e-15, 0, 0), (0.1 - 1e-15, 0, 0))
    assert true_spots(tips, solve(BARE), None) == pytest.approx([0, 0], abs=1e-14)
