"""The transforms and the choice of frequencies, on signals whose spectra are known in closed form."""

import cmath
import math
from fractions import Fraction

import numpy as np
import pytest

from crosscheck.readers.options import FrequencyBand, parse_band
from crosscheck.readers.signals import spectra
from crosscheck.readers.signals.growth import grows
from crosscheck.readers.signals.traces import Trace

NS = 1e-9


def trace(values, step=NS):
    return Trace(5 * NS, step, np.array(values, float), 0.003)


def blips(count, heights, step=NS):
    """Zeros, but for the `heights` at some indices."""
    values = np.zeros(count)
    values[list(heights)] = list(heights.values())
    return trace(values, step)


def test_a_gaussian_has_a_gaussian_spectrum_and_the_rounding_of_a_random_walk():
    t, hertz = (5 + np.arange(400)) * NS, np.array([7e6, 31e6, 55e6])
    found = spectra.spectrum(trace(-3 * np.exp(-(((t - 90 * NS) / (6 * NS)) ** 2) / 2)), hertz, False)
    omega = math.tau * hertz
    true = -3 * 6 * math.sqrt(math.tau) * np.exp(-((omega * 6 * NS) ** 2) / 2 - 1j * omega * 90 * NS)
    assert found.values / NS == pytest.approx(true)
    assert found.rounding / NS == pytest.approx([4 * 0.003 * 20] * 3)  # Four deviations of a sum of 400 errors.
    assert found.truncation / NS == pytest.approx([0] * 3)


def test_a_first_value_may_have_lasted_for_half_a_cycle_before_the_record():
    found = spectra.spectrum(blips(100, {0: -3}), np.array([1e7, 5e7]), False)
    assert found.truncation / NS == pytest.approx([300 / math.pi, 60 / math.pi])


@pytest.mark.parametrize(("earlier", "to_come"), [(15, 1 / 4), (-6, 1), (3, 9), (1, 9)])
def test_the_end_goes_on_dying_away_as_it_does_but_by_a_tenth_at_least(earlier, to_come):
    """The last tenth has an area of 3000, tapered by sin^4, whose mean is 3/8. A ratio r adds r / (1 - r) of it."""
    found = spectra.spectrum(trace(np.repeat([0] * 8 + [earlier, 3], 1000)), np.array([1.0]), False)
    assert found.truncation / NS == pytest.approx([3000 * (3 / 8 + to_come)], rel=2e-3)


@pytest.mark.parametrize(
    ("back", "cut_short", "weight"),
    [(1, False, 1), (1000, False, 0), (500, False, 18.25), *((back, True, 18.25) for back in (350, 500, 750, 1000))],
)
def test_more_lengths_of_the_end_are_tried_if_the_record_is_cut_short(back, cut_short, weight):
    """In the middle of the end, the taper is 1/4 and the bell is 2, and the bell is taken nine times more."""
    found = spectra.spectrum(blips(10_000, {-back: -3}), np.array([1e7]), cut_short)
    assert found.truncation / NS == pytest.approx([3 * weight], rel=1e-3, abs=1e-9)


@pytest.mark.parametrize(("count", "last"), [(420, 21), (16, 2)])
def test_the_ending_is_the_last_twentieth_or_two_values(count, last):
    assert spectra.ending(blips(count, {-last - 1: 9, -last: -7, -1: 3})) == 7


@pytest.mark.parametrize(
    ("end", "is_step"),
    [
        ([0.06] * 10, True),
        ([-0.06] * 10, True),
        ([0.04] * 10, False),
        ([-3.05] + [-3] * 9, True),
        ([-3.07] + [-3] * 9, False),
    ],
)
def test_a_step_ends_above_a_hundredth_of_its_peak_and_level_to_a_fiftieth(end, is_step):
    assert spectra.is_step(trace([0] * 89 + [-5] + end)) is is_step


def test_differences_lie_between_the_times_and_have_the_noise_of_both():
    found = spectra.differenced(trace([3, 7, 2, 2]))
    assert found.times / NS == pytest.approx([5.5, 6.5, 7.5])
    assert (found.values.tolist(), found.noise) == ([4, -5, 0], 0.006)


def sine(period):
    return 7 * np.sin(math.tau * np.arange(600) / period + 0.4)


@pytest.mark.parametrize("period", [2.7, 11.3, 100])
def test_the_frequency_of_a_sine_is_found_from_few_digits(period):
    assert spectra.tone_of(trace(sine(period).round(2))) == pytest.approx(1e9 / period, rel=3e-4)


@pytest.mark.parametrize(
    ("values", "steady"),
    [
        (np.r_[-13, sine(20)[1:]], True),
        (np.r_[-15, sine(20)[1:]], False),
        (sine(20) * np.repeat([1, 0.993], [500, 100]), True),
        (sine(20) * np.repeat([1, 0.985], [500, 100]), False),
        (np.r_[sine(7)[:390], sine(20)[390:]], True),
        (sine(140), False),
        (np.zeros(600), False),
    ],
)
def test_a_tone_ends_with_two_cycles_at_half_the_peak_and_steady_to_a_hundredth(values, steady):
    assert spectra.tone_of(trace(values)) == (pytest.approx(5e7, rel=1e-3) if steady else None)


def test_a_steady_phasor_is_in_doubt_by_its_last_change_and_its_scatter():
    rows = np.arange(582)
    amplitudes = np.repeat([9, 2.5, 3], [382, 100, 100])
    values = 0.7 + amplitudes * np.cos(math.tau * (5 + rows) / 10 - 0.6) + 0.02 * (-1) ** rows
    found = spectra.steady_phasor(trace(values), 1e8)
    assert np.concatenate(found) == pytest.approx([cmath.rect(3, -0.6), 4 * 0.003, 0.5 + 0.02])


@pytest.mark.parametrize(("band", "level"), [(None, 0.1), (parse_band("0:1GHz"), 0.01)])
def test_the_band_of_a_modulated_gaussian(band, level):
    t = np.arange(-250, 250)
    found = spectra.excited(trace(3 * np.cos(math.tau * t / 5) * np.exp(-((t / 10) ** 2) / 2)), band)
    reach = math.sqrt(-2 * math.log(level)) / (math.tau * 10 * NS)
    low, high = found.band  # They are found to an eighth of 1 / 500 ns.
    assert 0 <= low - (2e8 - reach) < 2.5e5 and 0 <= 2e8 + reach - high < 2.5e5


@pytest.mark.parametrize(
    ("count", "band", "first", "last", "step"),
    [
        # A fortieth of the band, rounded down.
        (100, "100MHz:300MHz", 100, 300, 5),
        (100, "101MHz:299MHz", 102, 298, 2),
        (100, "100MHz:179MHz", 100, 179, 1),
        # One over the duration is less.
        (250, "0:1GHz", 2, 400, 2),
        (800, "0:1GHz", 1, 400, 1),
        # That would give more than a thousand.
        (3000, "100MHz:350MHz", 100, 350, 0.5),
        (3000, "100MHz:349MHz", 100, 349, 0.2),
    ],
)
def test_an_impulse_is_judged_at_round_steps(count, band, first, last, step):
    found = spectra.excited(blips(count, {9: -3}), parse_band(band))
    assert found.hertz == list(range(first * 10**6, last * 10**6 + 1, round(step * 10**6)))
    # The record holds half a cycle of the lowest, and a cycle of the highest has two and a half steps.
    assert (*found.band, found.folded) == pytest.approx((0.5e9 / count, 4e8, 1))


@pytest.mark.parametrize(
    ("start", "stop", "hertz"),
    [
        ("0.07", "0.58", [Fraction(n, 100) for n in range(7, 59)]),
        ("0.333", "0.333", [Fraction("0.333")]),
        ("0", "0.01", [Fraction("0.01")]),
        ("0.8", "9", [Fraction("0.8")]),
        ("0.81", "9", []),
    ],
)
def test_the_ends_of_a_band_are_included(start, stop, hertz):
    assert spectra.excited(blips(100, {9: 3}, 0.5), FrequencyBand(Fraction(start), Fraction(stop))).hertz == hertz


def test_the_notches_of_a_source_are_left_out():
    """Two impulses 4 ns apart have abs(cos(pi f 4 ns)), which is 0.063 at 5 MHz from a null and 0.125 at 10 MHz."""
    found = spectra.excited(blips(100, {9: 3, 13: 3}), None)
    assert {5 * 10**6 * n for n in range(1, 81)} - set(found.hertz) == {
        megahertz * 10**6 for megahertz in (120, 125, 130, 370, 375, 380)
    }


def test_what_may_fold_is_the_top_twentieth_of_the_spectrum():
    folded = spectra.excited(blips(400, {9: 3, 10: 3}), None).folded
    assert folded == pytest.approx(math.cos(0.95 * math.pi / 2), rel=1e-3)


@pytest.mark.parametrize(
    ("end", "growing"),
    [
        ([0, -3100], True),
        ([0, 2900], False),
        ([1500, 3100], False),
        ([16, 20, 25, 32, 40, 50], True),
        ([20, 24, 29, 35, 42, 50], False),  # By less than three times.
        ([0.04, 0.08, 0.16, 0.32, 0.64, 1.28], True),
        ([0.03, 0.06, 0.12, 0.24, 0.48, 0.96], False),  # Below a thousandth of the peak.
        ([3, 6, 12, 24, 48, 75], True),  # The last rate is log2(75 / 48) = 0.64 of the others.
        ([3, 6, 12, 24, 48, 70], False),  # It is 0.54.
        ([6, 6, 12, 24, 48, 96], False),
        ([3, 0, 12, 24, 48, 96], False),
    ],
)
def test_growth_is_a_burst_of_three_times_the_peak_or_is_steady(end, growing):
    """Each level lasts for a twentieth of the record."""
    levels = [0, 1000] + [0] * (18 - len(end)) + end
    assert grows([np.repeat(levels, 2), np.zeros(40)]) is growing
