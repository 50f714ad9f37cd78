"""A pulse of 1,000 samples, against a sweep of a wire code."""

import numpy as np
import pytest
from baselines import pynec

import crosscheck
from fastpath import Coax, Dipole, Gap, Monopole

#: Each antenna, tau, and the last time.
PULSES = {
    "a rod on a cable": (Monopole("1mm", "10mm", Coax(2), end="rod"), "17.6ps", 900e-12),
    "a thin dipole": (Dipole("1mm", "1m", Gap("20mm")), "0.5ns", 100e-9),
}


@pytest.mark.parametrize("name", PULSES)
def test_a_pulse(compare, name):
    antenna, tau, stop = PULSES[name]
    pulse = compare(
        f"pulse of {name} / PyNEC, 21 segments, 1001 points",
        lambda: crosscheck.pulse(antenna, gaussian=tau, times=np.linspace(0, stop, 1000)),
        lambda: pynec(21, start=100, step=0.5, count=1001),
        5,
        rounds=3,
    )
    assert len(pulse.reflected) == 1000
