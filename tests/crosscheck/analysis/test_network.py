import math

import numpy as np
import pytest
import skrf
from expected import FINITE_ELEMENTS

import fastpath
import reference
from crosscheck import to_network

TRUTH = {row[2]: complex(*row[4:]) for row in FINITE_ELEMENTS if row[:2] == ("0.0159", "2") and row[3] == "tube"}
SWEEP = fastpath.frequency_sweep(0.0159, 2, 0.25, [1, 1.5])


@pytest.mark.parametrize(
    "frequencies", [[1e9, 1.5e9], np.array([1e9, 1.5e9]), ("1GHz", "1500 MHz"), skrf.Frequency(1, 1.5, 2, "GHz")]
)
def test_a_fast_sweep(frequencies):
    network = to_network(SWEEP, frequencies, reference_impedance=75)
    assert network.f.tolist() == [1e9, 1.5e9] and network.frequency.unit == "GHz" and (network.z0 == 75).all()
    assert network.y[0, 0, 0] == pytest.approx(TRUTH["0.25"], rel=1e-10)
    np.testing.assert_allclose(network.z[:, 0, 0], SWEEP.impedance("engineering"), rtol=1e-12)


def test_a_sweep_of_the_reference_and_a_single_value():
    for sweep in (reference.frequency_sweep(0.0159, 2, math.inf, [1], digits=6), fastpath.admittance(0.0159, 2)):
        network = to_network(sweep, [1e9])
        assert network.y[0, 0, 0] == pytest.approx(TRUTH["inf"], rel=1e-6) and network.z0[0, 0] == 50


@pytest.mark.parametrize(
    "frequencies",
    [
        [],
        [1e9],
        1e9,
        None,
        "12",
        range(10**30),
        [2e9, 1e9],
        [1, 1],
        [-1, 1],
        [1, math.nan],
        [1, "1e999999999"],
        [1, 2j],
    ],
)
def test_bad_frequencies(frequencies):
    with pytest.raises(reference.InputError, match=r"^frequencies"):
        to_network(SWEEP, frequencies)


@pytest.mark.parametrize("sweep", [None, [], [1j, 2j], "ab", fastpath.admittance(0.0159, [[2], [3]])])
def test_bad_sweeps(sweep):
    with pytest.raises(reference.InputError, match=r"^sweep"):
        to_network(sweep, [1, 2])


@pytest.mark.parametrize("ohms", [0, -50, math.inf, math.nan, 50j, "1e999999999", [50]])
def test_bad_impedances(ohms):
    with pytest.raises(reference.InputError, match=r"^reference_impedance"):
        to_network(SWEEP, [1, 2], reference_impedance=ohms)
