"""A constant factor is measured, and gets a name of its own only if it is near enough to a known one."""

import cmath
import math

import numpy as np
import pytest

from crosscheck.readers.samples import Segments
from crosscheck.validation.diagnosis.factors import ComplexFactor, Factor, UnevenSegments, factors
from crosscheck.validation.diagnosis.mistakes import COMMON, EXPECTED, NO_FIGURES, ODDS
from reference.problem import PI, Coax, Dipole, Gap, Monopole

Y = np.array([0.004 + 0.003j, 0.012 - 0.005j, 0.003 - 0.004j])
CABLE, ROUNDED_SPACE = 59.9584916 * math.log(2), 376.730313412 / (120 * math.pi)
DIPOLE = {"antenna": Dipole(0.001, 0.4, Gap(0.01))}
TWO = "A dipole's factor of 2"


def known(evidence, factor, left=0):
    return Factor(evidence).special_case(np.array([factor]), left)


@pytest.mark.parametrize(
    ("factor", "fields", "name", "words"),
    [
        (0.5, {}, "dipole", f"{TWO}: these are the dipole's admittances, and the monopole's are twice them."),
        (2, {}, "dipole", f"{TWO}, applied once too often: the admittances are twice the true ones."),
        (0.5, DIPOLE, "dipole", f"{TWO}, applied once too often: the admittances are half the true ones."),
        (2, DIPOLE, "dipole", f"{TWO}: these are the admittances of one arm on a ground plane"),
        (1000, {}, "millisiemens", "mS for S: the values are 1000 times too large."),
        (0.001, {}, "millisiemens", "S for mS: the values are 1000 times too small."),
        (-1, {}, "factor", "A factor of -1: the voltage or the current of the port is counted the other way round."),
        (-1, {"widthless": True}, "factor", "A factor of -1: G is negated."),
    ],
)
def test_a_common_factor_has_its_own_words(evidence, factor, fields, name, words):
    (slip,) = known(evidence(Y, **fields), factor)
    found = slip.describe(NO_FIGURES, 3)
    assert (found.name, found.words[: len(words)], slip.odds(NO_FIGURES)) == (name, words, COMMON)
    assert found.figures == ({"real": -1, "imaginary": 0} if factor < 0 else {})
    assert slip.undo(factor * Y, NO_FIGURES) == pytest.approx(Y)


def test_the_other_impedance_of_free_space(evidence):
    found = evidence(Y)
    (rounded,) = known(found, ROUNDED_SPACE)
    found.results.zeta = 120 * PI
    (measured,) = known(found, 1 / ROUNDED_SPACE)
    for slip, ohms in ((rounded, "120pi"), (measured, "376.730313412")):
        words, option = f"A free-space impedance of {ohms} ohms.", f"--free-space-impedance {ohms}"
        assert (*slip.description, slip.odds(NO_FIGURES)) == ("free_space_impedance", words, {}, option, ODDS)


@pytest.mark.parametrize(
    ("stated", "factor", "words", "ohms", "option"),
    [
        (75, CABLE / 75, "the cable's 41.6 ohms, but was converted with 75", CABLE, "--reference-impedance cable"),
        (73.21, 50 / 73.21, "50 ohms, but was converted with 73.2", 50, "--reference-impedance 50"),
        (50.12345, 50 / 50.12345, "50 ohms, but was converted with 50.123", 50, "--reference-impedance 50"),
        (None, CABLE / 50, "the cable's 41.6 ohms, but was converted with 50", CABLE, ""),
        (None, 50 / CABLE, "50 ohms, but was converted with 41.6", 50, ""),
    ],
)
def test_a_known_reference_impedance(evidence, stated, factor, words, ohms, option):
    (slip,) = known(evidence(Y, reference=stated), factor)
    words = f"A wrong reference impedance: S11 refers to {words} ohms."
    assert slip.description == ("reference_impedance", words, {"reference_ohms": pytest.approx(ohms)}, option)


def test_ohms_that_were_not_normalised_and_cables_that_differ(evidence):
    (slip,) = known(evidence(Y, reference=73.216, **DIPOLE), 1 / 73.216)
    assert "but the file says that it is normalised to 73.22 ohms. Write R 1" in slip.description.words
    cables = [Monopole(0.001, 0.2, Coax(ratio)) for ratio in (2, 4, 8)]
    (slip,) = known(evidence(Y, reference=75, antenna=cables), 2 * CABLE / 75)
    assert "refers to the impedance of each row's cable, but was converted with 75 ohms." in slip.description.words
    assert slip.undo(Y * [1, 2, 3] * CABLE / 75, NO_FIGURES) == pytest.approx(Y)


@pytest.mark.parametrize(
    ("factor", "left", "margin"),
    [(2, 0, 0.02 * math.log(2)), (2, 0.005, 0.025), (2, 1, 0.05), (ROUNDED_SPACE, 1, 0.15 * 6.92e-4)],
)
def test_the_closer_the_fit_the_nearer_a_known_factor_must_be(evidence, factor, left, margin):
    matches = [bool(known(evidence(Y), factor * math.exp(x * margin), left)) for x in (-1.05, -0.95, 0.95, 1.05)]
    assert matches == [False, True, True, False]


@pytest.mark.parametrize(
    ("factor", "stated", "admittances", "impedances"),
    [
        (-3, None, "-3", "-0.333"),
        (1.00031234, None, "1.00031", "0.999688"),
        (19 / 75, 75, "0.253", "3.95"),
        (610 / 75, 75, "8.13", "0.123"),
        (1.2345, [75, 75, 50], "1.23", "0.81"),
    ],
)
def test_any_other_factor_is_measured(evidence, factor, stated, admittances, impedances):
    mistake = Factor(evidence(Y, reference=stated))
    figures = mistake.guess(Y * factor * [1, 9, 1], Y)
    words = (
        f"A constant factor: the admittances are {admittances} times the true ones, and the impedances {impedances} "
        "times. Look at how the port's voltage and current are scaled."
    )
    assert mistake.describe(figures, 3) == ("factor", words, {"real": pytest.approx(factor), "imaginary": 0}, "")
    assert mistake.undo(Y * factor, figures) == pytest.approx(Y)


@pytest.mark.parametrize(("ohms", "text"), [(20.34, "20.3"), (590.4, "590"), (75.09259, "75.093")])
def test_a_factor_that_leads_to_a_line_in_use_is_a_reference_impedance(evidence, ohms, text):
    name, words, figures, option = Factor(evidence(Y[:1], reference=75)).describe(np.array([ohms / 75]), 3)
    assert words == f"A wrong reference impedance: S11 refers to about {text} ohms, but was converted with 75 ohms."
    assert (name, option) == ("reference_impedance", f"--reference-impedance {text}")
    assert figures == {"reference_ohms": pytest.approx(ohms)}


def test_a_complex_factor_has_a_size_and_an_angle():
    mistake, factor = ComplexFactor(), cmath.rect(1.2345, math.radians(-32.14))
    figures = mistake.guess(Y * factor, Y)
    name, words, parts, _ = mistake.describe(figures, 3)
    assert words.startswith("A constant factor: the admittances are 1.23 times the true ones, and turned by -32.1 deg")
    assert (name, parts) == ("factor", pytest.approx({"real": factor.real, "imaginary": factor.imag}))
    assert (mistake.undo(Y * factor, figures), mistake.figure_count) == (pytest.approx(Y), len(figures))


def test_no_unit_is_off_by_over_ten_million(evidence):
    sizes = 0.9e-7, 1.1e-7, 0.9e7, 1.1e7
    assert [Factor(evidence(Y)).odds([-x]) for x in sizes] == [math.inf, ODDS, ODDS, math.inf]
    assert [ComplexFactor().odds([math.log(x), 0]) for x in sizes] == [math.inf, ODDS * ODDS, ODDS * ODDS, math.inf]


@pytest.mark.parametrize(
    ("fields", "kinds"),
    [
        ({}, [Factor, ComplexFactor]),
        ({"widthless": True}, [Factor]),
        ({"segments": Segments(3, 14, 10, True)}, [Factor]),
        ({"segments": Segments(3, 16, 10, True)}, [UnevenSegments]),
        ({"segments": [Segments(3, 16, 10, True), None, None]}, [Factor, ComplexFactor]),
    ],
)
def test_which_factors_are_tried(evidence, fields, kinds):
    assert [type(mistake) for mistake in factors(evidence(Y, **fields))] == kinds


def test_uneven_segments_account_for_any_positive_factor(evidence):
    (mistake,) = factors(evidence(Y, segments=Segments(3, 4, 12, True)))
    words = (
        "Uneven segments: the source's segment is 0.33 times as long as its neighbour, and the admittance is 1.23 "
        "times the true one. Give both neighbours the source's length."
    )
    assert mistake.describe([1.234], 6) == ("uneven_segments", words, {"length_ratio": 1 / 3, "factor": 1.234}, "")
    assert (mistake.odds([0.5]), mistake.odds([-0.5]), mistake.special_case([2], 0)) == (EXPECTED, math.inf, ())
