"""Every unit that a heading may have is worth what SI says, in every kind of table."""

import gc
from fractions import Fraction

import pytest

import crosscheck.readers.formats  # noqa: F401  It loads every vocabulary.
from crosscheck.readers.tables.headings import ColumnQuantity

POWERS = {"": 0, "f": -15, "p": -12, "n": -9, "u": -6, "m": -3, "c": -2, "k": 3, "g": 9, "t": 12}
POWERS |= {"nano": -9, "micro": -6, "milli": -3, "centi": -2}
BASES = "m metre metres meter meters hz hertz s sec second seconds ohm ohms \u03c9 sie siemens mho mhos sm v volt volts"
BASES += " a amp amps c dbi dbd ratio deg degree degrees rad radians"
WORTH = {prefix + base: Fraction(10) ** power for base in BASES.split() for prefix, power in POWERS.items()}
WORTH |= dict.fromkeys(("in", "inch", "inches"), Fraction("0.0254")) | {"mhz": 10**6}
WORTH |= dict.fromkeys(("mil", "mils"), Fraction("0.0000254")) | dict.fromkeys(("ft", "feet"), Fraction("0.3048"))
#: These depend on the antenna.
WORTH |= dict.fromkeys(("wavelength", "wavelengths", "lambda", "lambda0", "\u03bb", "\u03bb0", "wl", "h"))


def quantities():
    return [found for found in gc.get_objects() if type(found) is ColumnQuantity]


def test_each_unit_has_its_value():
    for quantity in quantities():
        assert dict(quantity.units) == {unit: WORTH[unit] for unit in quantity.units}, quantity.name


@pytest.mark.parametrize(
    ("name", "units"),
    [
        ("radius", "wavelengths nm um mm cm m km mil in ft"),
        ("frequency", "hz khz mhz ghz thz"),
        ("impedance", "ohm kohm"),
        ("admittance", "s ms us"),
        ("current", "a ma ua"),
        ("charge", "c mc uc nc pc fc"),
        ("far_field", "v mv uv"),
        ("e_z", "kv v mv uv"),
        ("h_phi", "ka a ma ua"),
        ("time", "s ms us ns ps fs"),
    ],
)
def test_the_usual_units_are_there(name, units):
    assert any(quantity.name == name and set(units.split()) <= quantity.units.keys() for quantity in quantities())
