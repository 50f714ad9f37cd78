"""The short cut through a sweep gives what the design itself gives, up to its limits and beyond."""

import random
from fractions import Fraction

import pytest
from whip import ROD, without

from crosscheck.engineering.named_quantities import design_from
from crosscheck.readers.swept import Swept
from reference.problem import InputError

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
        WIRE | {"loads": "L=1nH"},
    ],
)
def test_every_frequency_in_any_order(given):
    design, rising = design_from(given), [Fraction(round(1e4 * 1.15**n), 7) for n in range(150)]
    expected = {hertz: outcome(design.antenna, hertz) for hertz in rising}
    assert isinstance(expected[rising[0]], str) and isinstance(expected[rising[-1]], str)
    for order in (rising, rising[::-1], random.Random(1).sample(rising, len(rising))):
        swept = Swept(design)
        assert {hertz: outcome(swept.antenna, hertz) for hertz in order} == expected
