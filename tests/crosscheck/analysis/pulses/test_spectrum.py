"""The fit and the transform, on a resonator whose pulse is known in closed form."""

import math

import numpy as np
import pytest
from scipy.special import wofz

from crosscheck.analysis.pulses import spectrum
from crosscheck.analysis.pulses.spectrum import Reflector, spectra
from reference.problem import AccuracyError, InputError


def resonator(centre, width):
    """An S11 that turns once round the unit circle within `width` of `centre`, and its answer to the pulse."""
    pole = complex(-width, centre)
    residue = -2 * width * pole / (1j * centre)

    def s11(x):
        return 1 + residue / (1j * x - pole) + residue.conjugate() / (1j * x - pole.conjugate())

    def wave(t):
        z = -(t + pole) / math.sqrt(2)
        early = np.exp(-t * t / 2) * wofz(1j * np.where(z.real > 0, z, -z))
        ringing = np.where(z.real > 0, early, 2 * np.exp(pole * np.maximum(t, 0) + pole * pole / 2) - early)
        return np.exp(-t * t / 2) + 2 * (residue * math.sqrt(math.pi / 2) * ringing).real

    return s11, wave


def transformed(s11, times, lowest=1e-3):
    _, stretches = spectra(Reflector(s11, lambda _, y: y, lowest, 10, finite=True), 1)
    return sum(np.array([rule.transform(times).real for rule in found]) for found in stretches)


@pytest.mark.parametrize(("centre", "width"), [(1.3, 0.3), (1.3, 1e-3), (2.1, 1e-6), (0.7, 3e-8), (2e-4, 1e-5)])
def test_slow_ringing_is_right_at_every_time(centre, width):
    """The last resonance lies below the range that can be solved."""
    s11, wave = resonator(centre, width)
    times = np.r_[np.linspace(-9, 30, 79), np.geomspace(31, 1e6, 60)]
    assert abs(wave(times)[times > 10]).max() > 2e-8
    assert abs(transformed(s11, times) - wave(times)).max() < 2e-9


def test_a_refused_sample_is_taken_beside_it():
    s11, wave = resonator(1.3, 0.3)
    asked = []

    def solve(x):
        asked.append(x)
        if len(asked) == 5:
            raise InputError("the inside of the tube resonates")
        return s11(x)

    times = np.linspace(-3, 9, 13)
    assert abs(transformed(solve, times) - wave(times)).max() < 2e-9
    assert 0 < asked[4] - asked[5] < 1e-5


def test_what_cannot_be_continued_below_the_range_is_refused(monkeypatch):
    monkeypatch.setattr(spectrum, "_MOST_SAMPLES", 24)
    with pytest.raises(AccuracyError, match="below the supported range"):
        transformed(lambda x: np.exp(-30j * x), np.zeros(1), lowest=4)
