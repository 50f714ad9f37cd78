"""Properties over the whole supported range."""

import pytest
from hypothesis import given, settings
from strategies import antennas

import fastpath
import reference
from crosscheck.runtime.wide import number, relative
from reference.problem import Geometry


@settings(max_examples=150)
@given(antennas())
def test_passive_and_as_accurate_as_promised(antenna):
    y = fastpath.admittance(**antenna)
    assert y.conductance_error < 1e-6 * y.conductance
    assert y.error < (1e-12 if Geometry.of(**antenna).everyday else 1e-10) * abs(y.to_complex("physics"))


@given(antennas(finite=True))
def test_what_the_feed_delivers_is_radiated(antenna):
    y = fastpath.admittance(**antenna)
    assert abs(2 * fastpath.radiated_power(**antenna) - y.conductance) < y.conductance_error


@pytest.mark.slow
@settings(max_examples=12)
@given(antennas())
def test_the_packages_agree(antenna):
    y, truth = fastpath.admittance(**antenna), reference.admittance(**antenna, digits=13)
    assert truth.conductance > 0
    assert abs(number(y) - number(truth)) < y.error
    assert relative(y.conductance, truth.conductance) < 1e-6
