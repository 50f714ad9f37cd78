"""An antenna in one sentence."""

from fractions import Fraction

import pytest

from reference.problem import Circuit, Coax, Dipole, Frill, Gap, Load, Monopole, Twin
from reference.problem.loads import PerWavelength
from reference.problem.words import described

METRIC = "open tube, a = 1 mm, h = 3 m; gap of 20 mm on the ground, mean current"
SENTENCES = {
    "infinite monopole, a = 0.0123457 wavelengths; b/a = 3, air": Monopole(0.0123456789, "inf", Coax(3)),
    "infinite dipole, a = 0.01 wavelengths; frill, b/a = 1.001": Dipole(0.01, "inf", Frill(1.001)),
    "solid rod, a = 0.01, h = 3 wavelengths; b/a = 1 + 0.0009, permittivity 2": (
        Monopole(0.01, 3, Coax(1.0009, 2), end="rod")
    ),
    "dipole, solid rod, a = 0.01, length = 3 wavelengths; open gap of 0.02 at -0.4, centre current": (
        Dipole(0.01, 3, Gap(0.02, -0.4, reading="centre", open=True), end="rod")
    ),
    "dipole, open tube, a = 0.01, length = 3 wavelengths; gap of 0.02 in the middle, mean current; "
    "wire of 3 + j4 ohm per wavelength; a twin at 5, terminated in 0 + j0.5 ohm": (
        Dipole(0.01, 3, Gap(0.02), wire_impedance=(3, 4), surroundings=Twin(5, (0, 0.5)))
    ),
    f"{METRIC}; load of 30 nH at 1 m, 5 mm wide; wire of 3 + j4 ohm per metre": (
        Monopole("1mm", "3m", Gap("2cm"), loads=[Load(Circuit(inductance="30nH"), "5mm", "1m")], wire_impedance=(3, 4))
    ),
    f"{METRIC}; wire of 3 + j4 ohm per wavelength": Monopole(
        "1mm", "3m", Gap("2cm"), wire_impedance=PerWavelength(3, 4)
    ),
}


@pytest.mark.parametrize("sentence", SENTENCES)
def test_each_part_has_its_words(sentence):
    assert described(SENTENCES[sentence]) == sentence


def test_a_frequency_alone_leaves_the_sizes_in_wavelengths():
    words = described(Monopole(0.01, 3, Coax(3)), Fraction(7_000_000))
    assert words == "open tube, a = 0.01, h = 3 wavelengths at 7 MHz; b/a = 3, air"
