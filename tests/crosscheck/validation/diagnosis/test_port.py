"""Each mistake at a port is planted with a known size, and is then measured, undone and put into words."""

import math

import numpy as np
import pytest
from solver_files import LIGHT

from crosscheck.readers.samples import Segments
from crosscheck.validation.diagnosis import port
from crosscheck.validation.diagnosis.mistakes import COMMON, NO_FIGURES, ODDS
from reference.problem import Coax, Gap, Monopole

Y = np.array([0.004 + 0.003j, 0.012 - 0.005j, 0.003 - 0.004j, 0.03 + 0.01j, 0.002 + 0.009j])
HERTZ = np.array([0.31e9, 0.47e9, 0.59e9, 0.83e9, 1.01e9])
S, ROW = 2j * math.pi * HERTZ, np.arange(1, 6)
SWEPT = {"hertz": HERTZ.tolist()}
#: Its cable has 59.958 ln(e) / 1.5 ohms, and waves in it are 1.5 times as short as in air.
FILLED, CABLE = Monopole(0.001, 0.2, Coax(math.e, 2.25)), 59.9584916 / 1.5
GAP = Monopole(0.001, 0.2, Gap(0.01))


def tried(evidence, kind):
    return [mistake for mistake in port.port_errors(evidence) if isinstance(mistake, kind)]


def measured(mistake, values):
    figures = mistake.guess(values, Y)
    assert (mistake.undo(values, figures), mistake.figure_count) == (pytest.approx(Y), len(figures))
    return mistake.describe(figures, 3)


def delayed(ohms, wavelengths):
    """Y at the far end of a line, whose S11 lags by the way there and back."""
    s11 = (1 - ohms * Y) / (1 + ohms * Y) * np.exp(-4j * math.pi * wavelengths)
    return (1 - s11) / (1 + s11) / ohms


@pytest.mark.parametrize(
    ("seconds", "words"),
    [(12.34e-12, "early for its voltage. Take 12.3 ps off"), (-12.34e-12, "late for its voltage. Add 12.3 ps to")],
)
def test_a_delay(evidence, seconds, words):
    (mistake,) = tried(evidence(Y, **SWEPT), port.Delay)
    words = (
        f"A delay: the current is sampled 12.3 ps too {words} the current's times, or take both at the same instants."
    )
    found = measured(mistake, Y * np.exp(-S * seconds))
    assert found == ("delay", words, {"delay_s": pytest.approx(seconds, abs=1e-20)}, "")
    (of_record,) = tried(evidence(Y, waves=[object()] + [None] * 4, **SWEPT), port.Delay)
    assert (mistake.odds([seconds]), of_record.odds([seconds])) == (ODDS, COMMON)


@pytest.mark.parametrize(
    ("kind", "values", "words", "figures"),
    [
        (port.SeriesResistance, 1 / (1 / Y + 7.312), "of 7.31 ohms lies in series", {"resistance_ohms": 7.312}),
        (port.ShuntResistance, Y + 1 / 312.4, "of 312 ohms lies across the feed", {"resistance_ohms": 312.4}),
        (port.SeriesInductance, 1 / (1 / Y + S * 3.456e-9), "of 3.46 nH lies in series", {"inductance_h": 3.456e-9}),
        (port.ShuntCapacitance, Y - S * 0.1234e-12, "at the feed: -0.123 pF. Look", {"capacitance_f": -0.1234e-12}),
    ],
)
def test_a_lumped_element(evidence, kind, values, words, figures):
    (mistake,) = tried(evidence(Y, **SWEPT), kind)
    found = measured(mistake, values)
    assert (words in found.words, mistake.at_feed) == (True, True)
    assert found.figures == pytest.approx(figures, rel=1e-9, abs=0)


@pytest.mark.parametrize(
    ("unit", "sizes", "qualifier"),
    [(0, 1, "if all rows are at one frequency"), (1, ROW / 1000, "for each wavelength of radius")],
)
def test_a_reactance_without_frequencies(evidence, unit, sizes, qualifier):
    found = measured(tried(evidence(Y), port.SeriesInductance)[unit], 1 / (1 / Y + 45.67j * sizes))
    assert found.words.startswith(f"An inductance of 45.7 ohms, {qualifier}, lies in series with the feed")
    other = measured(tried(evidence(Y), port.ShuntCapacitance)[unit], Y + 0.004567j * sizes)
    assert other.words.startswith(f"A constant shunt capacitance at the feed: 4.57 mS of susceptance, {qualifier}. ")
    assert found.figures == other.figures == {}


def test_only_an_element_that_a_port_could_have_is_likely(evidence):
    ohms, odds = [-0.1, 0.1, 9900, 10100], [math.inf, ODDS, ODDS, math.inf]
    assert [port.SeriesResistance().odds([x]) for x in ohms] == odds
    assert [tried(evidence(Y), port.SeriesInductance)[1].odds([x / 0.005]) for x in ohms] == odds
    assert [port.ShuntResistance().odds([x]) for x in (-0.001, 0.001)] == [math.inf, ODDS]


@pytest.mark.parametrize(("left", "near", "far"), [(1, 51.9, 52.1), (0.002, 49.55, 49.45)])
def test_a_resistance_near_50_ohms_is_the_sources_own(left, near, far):
    assert port.SeriesResistance().special_case([far], left) == ()
    (slip,) = port.SeriesResistance().special_case([near], left)
    assert (slip.description.figures, slip.odds(NO_FIGURES), slip.at_feed) == ({"resistance_ohms": 50}, COMMON, True)
    assert slip.undo(1 / (1 / Y + 50), NO_FIGURES) == pytest.approx(Y)


@pytest.mark.parametrize(
    ("allowed", "shift", "words", "option"),
    [
        (0, 0.01234, "12.3 mm down the cable.", "12.3mm"),
        (0, -0.01234, "12.3 mm beyond the end of the cable. De-embed the port to the feed.", ""),
        (0, 0.7771, "777 mm down the cable.", "777mm"),
        (0.1234567, -0.001, "122.46 mm down the cable, and not 123.457 mm.", "122.46mm"),
    ],
)
def test_a_reference_plane_in_a_cable(evidence, allowed, shift, words, option):
    per_metre = 1.5 * HERTZ / LIGHT
    found = evidence(Y, antenna=FILLED, reference=75, plane=list(math.tau * per_metre * allowed), **SWEPT)
    (mistake,) = tried(found, port.ShiftedPlane)
    words, figures = f"A shifted reference plane: the values are those {words}", {"distance_m": allowed + shift}
    expected = "reference_plane", words, pytest.approx(figures), option and f"--reference-plane {option}"
    assert (measured(mistake, delayed(CABLE, per_metre * shift)), mistake.at_feed) == (expected, True)


@pytest.mark.parametrize(
    ("fields", "wavelengths", "distance", "figures"),
    [
        (SWEPT, 0.03 * HERTZ / LIGHT, "30 mm down", {"distance_m": 0.03}),
        ({}, 0.47, "0.03 wavelengths beyond the end of", {}),
    ],
)
def test_the_nearest_reference_plane_on_an_air_line(evidence, fields, wavelengths, distance, figures):
    (mistake,) = tried(evidence(Y, antenna=GAP, reference=75, **fields), port.ShiftedPlane)
    words = (
        f"A shifted reference plane: the values are those {distance} an air line of the reference impedance. "
        "De-embed the port to the feed."
    )
    assert measured(mistake, delayed(75, wavelengths)) == ("reference_plane", words, pytest.approx(figures), "")


@pytest.mark.parametrize("wild", [1, 4])
def test_a_far_plane_is_found_despite_a_wild_row_but_is_less_likely(evidence, wild):
    (mistake,) = tried(evidence(Y, antenna=GAP, reference=75, **SWEPT), port.ShiftedPlane)
    values = delayed(75, -5.3 * HERTZ / LIGHT)
    values[wild] = 1e-5j
    assert mistake.guess(values, Y) == pytest.approx([-5.3])
    # Three half wavelengths on either side were six more chances to fit.
    assert mistake.odds([-1.5 * LIGHT / HERTZ[2]]) == pytest.approx(7 * ODDS)


def test_which_mistakes_of_a_port_are_tried(evidence):
    kinds = [mistake.kind for mistake in port.port_errors(evidence(Y, **SWEPT))]
    assert kinds == ["delay", "reactance", "resistance", "resistance", "reactance", "reactance"]
    assert tried(evidence(Y, antenna=GAP), (port.Delay, port.ShiftedPlane)) == []
    assert [*port.port_errors(evidence(Y.real)), *port.port_errors(evidence(Y, segments=Segments(5, 5, 5, True)))] == []
