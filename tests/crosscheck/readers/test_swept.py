"""The short cut through a sweep gives what the antenna itself gives, up to its limits and beyond."""

import random
from fractions import Fraction
from functools import partial

import pytest
from whip import ROD, without

from crosscheck.description.building import antenna_from
from crosscheck.readers.swept import SweptAntennaBuilder
from reference.problem import FREE_SPACE_IMPEDANCE, InputError
from reference.problem.wavelengths import in_wavelengths

WIRE = {"radius": "0.64mm", "length": "30mm", "gap": "1mm", "dipole": "true"}


def outcome(antenna_at, hertz):
    try:
        return (antenna := antenna_at(hertz)), hash(antenna)
    except InputError as error:
        return str(error)


@pytest.mark.parametrize(
    "given",
    [
        ROD,
        without("length"),
        WIRE | {"gap_position": "-3mm", "conductivity": "1e5"},
        WIRE | {"wire_impedance": "3,4"},
        WIRE | {"wire_impedance": "3ohm/m,4ohm/m"},
        WIRE | {"loads": "L=1nH"},
    ],
)
def test_every_frequency_in_any_order(given):
    antenna, rising = antenna_from(given), [Fraction(round(1e4 * 1.15**n), 7) for n in range(150)]
    expected = {hertz: outcome(partial(in_wavelengths, antenna), hertz) for hertz in rising}
    assert isinstance(expected[rising[0]], str) and isinstance(expected[rising[-1]], str)
    for order in (rising, rising[::-1], random.Random(1).sample(rising, len(rising))):
        swept = SweptAntennaBuilder(given, FREE_SPACE_IMPEDANCE, str)
        assert {hertz: outcome(swept.antenna, hertz) for hertz in order} == expected
