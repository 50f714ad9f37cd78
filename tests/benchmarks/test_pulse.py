"""A pulse of 1,000 samples, against a sweep of a wire code."""

from fractions import Fraction

import numpy as np
import pytest
from baselines import pynec

from crosscheck.engineering.named_quantities import design_from
from crosscheck.engineering.pulses.reflection import reflected_pulse

#: Each antenna, tau, and the last time.
PULSES = {
    "a rod on a cable": ({"radius": "1mm", "ratio": "2", "length": "10mm", "end": "rod"}, "17.6e-12", 900e-12),
    "a thin dipole": ({"radius": "1mm", "length": "1m", "gap": "20mm", "dipole": "true"}, "0.5e-9", 100e-9),
}


@pytest.mark.parametrize("name", PULSES)
def test_a_pulse(compare, name):
    quantities, tau, stop = PULSES[name]
    pulse = compare(
        f"pulse of {name} / PyNEC, 21 segments, 1001 points",
        lambda: reflected_pulse(design_from(quantities), Fraction(tau), np.linspace(0, stop, 1000)),
        lambda: pynec(21, start=100, step=0.5, count=1001),
        5,
        rounds=3,
    )
    assert len(pulse.reflected) == 1000
