"""The antennas and the media that a solver may have solved in place of the stated one."""

import math
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest
from solver_files import LIGHT

import fastpath
from crosscheck.readers.samples import Segments
from crosscheck.validation.diagnosis import other_antennas as others
from crosscheck.validation.diagnosis.lossy_air import LossyAir, lossy_air
from crosscheck.validation.diagnosis.mistakes import COMMON, EXPECTED, ODDS
from crosscheck.validation.truth import Question
from reference.problem import Coax, Dipole, Frill, Gap, Load, Metal, Monopole, Twin

WHIP, ENDLESS = Monopole("0.002", "0.3", Coax(3)), Monopole("0.002", math.inf, Coax(3))
MAST = Monopole("0.002", "0.3", Gap("0.01"), loads=[Load((5, 3), "0.01", "0.1")])
DIPOLE = Dipole("0.002", "0.6", Gap("0.01"))
WIRE_CODE = {"segments": Segments(5, 5, 5, True)}


@pytest.fixture
def tried(evidence, monkeypatch):
    """Lists the other antennas for these stated ones. A search is cut short at the figure 1.25 or 0.25."""
    monkeypatch.setattr(others, "_best_of", lambda family, figures, _: family(int(figures[0]) + 0.25))

    def tried(*antennas, name=None, **fields):
        found = others.other_antennas(evidence([0.01j + 0.01] * len(antennas), antenna=list(antennas), **fields))
        return [other for other in found if name in (None, other.description.name)]

    return tried


def solved(other, antenna):
    question = other.change(Question(antenna))
    return question and question.antenna


@pytest.mark.parametrize(
    ("antennas", "fields", "names"),
    [
        ([WHIP], {"hertz": LIGHT}, "other_end dipole medium tem_excitation equation_35 diameter frequency_unit"),
        ([WHIP], {"method": "tem"}, "other_end dipole medium diameter"),
        ([WHIP], {"widthless": True}, "other_end dipole gap_position medium diameter"),
        ([WHIP], WIRE_CODE, "other_end"),
        ([ENDLESS], {}, "tem_excitation diameter"),
        ([WHIP, ENDLESS], {"method": ["tem", "exact"]}, "other_end dipole tem_excitation equation_35 diameter"),
        ([MAST, replace(WHIP, feed=Frill(3), length=math.inf)], {"widthless": True}, "other_end dipole diameter"),
        ([WHIP, MAST], {}, "other_end dipole medium diameter"),
        ([replace(DIPOLE, surroundings=Twin(0.3))], {}, "other_end dipole gap_position diameter"),
    ],
)
def test_which_antennas_are_tried(tried, antennas, fields, names):
    assert list(dict.fromkeys(other.description.name for other in tried(*antennas, **fields))) == names.split()


@pytest.mark.parametrize(
    ("ends", "words", "option"),
    [
        (["tube"], "A rod for a tube: the values are those of the other end.", "--end rod"),
        (["rod"], "A tube for a rod: the values are those of the other end.", "--end tube"),
        (["rod", "tube"], "Ends swapped: the rods have the values of tubes, and the tubes of rods.", ""),
    ],
)
def test_the_other_end(tried, ends, words, option):
    (other,) = tried(*(replace(WHIP, end=end) for end in ends), name="other_end")
    assert (other.description, other.odds, solved(other, WHIP).end) == (("other_end", words, {}, option), COMMON, "rod")


def test_a_dipoles_length_and_its_arm(tried):
    def found(antenna):
        lead = "A dipole's full length: the values are those of "
        listed = tried(antenna, name="dipole")
        return [(x.description.words.removeprefix(lead).split(".")[0], solved(x, antenna), x.factor) for x in listed]

    assert found(WHIP) == [
        ("a dipole whose length from tip to tip is the one given", replace(WHIP, length="0.15"), 0.5),
        ("a monopole half as long", replace(WHIP, length="0.15"), 1),
        ("a monopole twice as long", replace(WHIP, length="0.6"), 1),
    ]
    assert found(MAST)[0][1:] == (Dipole("0.002", "0.3", Gap("0.01"), loads=MAST.loads), 1)
    assert "It has twice the impedance of a monopole" in tried(WHIP, MAST, name="dipole")[0].description.words
    monopole = Monopole("0.002", "0.6", Gap("0.01"))
    assert found(DIPOLE) == [
        ("one twice as long", replace(DIPOLE, length="1.2"), 1),
        ("one half as long", replace(DIPOLE, length="0.3"), 1),
        ("A monopole for a dipole: the values are those of a monopole of this height", monopole, 1),
    ]
    assert len(found(replace(DIPOLE, surroundings=Twin(0.3)))) == 2


def test_a_diameter_for_a_radius(tried):
    def found(antenna, **fields):
        lead = "A diameter for a radius: the values are those of "
        listed = tried(antenna, name="diameter", **fields)
        return {x.description.words.removeprefix(lead): solved(x, antenna) for x in listed}

    assert {words: (1000 * x.radius, 1000 * x.radius * x.feed.ratio) for words, x in found(WHIP).items()} == {
        "both radii twice as large.": (4, 12),
        "both radii half as large.": (1, 3),
        "twice the inner radius.": (4, 6),
        "half the inner radius.": (1, 6),
        "twice the outer radius.": (2, 12),
        "half the outer radius.": (2, 3),
    }
    assert (
        list(found(DIPOLE)) == list(found(WHIP, widthless=True)) == ["a wire twice as large.", "a wire half as large."]
    )
    assert found(replace(WHIP, feed=Coax(2)))["twice the inner radius."] is None


def test_frequencies_in_another_unit(tried):
    found = tried(WHIP, hertz=LIGHT, name="frequency_unit")
    factors = [1e3, 1e-3, 1e6, 1e-6, 1e9, 1e-9, math.tau, 1 / math.tau]
    assert [x.frequency for x in found] == [x.description.figures["factor"] for x in found] == pytest.approx(factors)
    words = "Wrong frequencies: the values are those at frequencies 1000 times lower. Look at their unit."
    assert (found[1].description.words, found[1].alone) == (words, True)
    assert (solved(found[1], WHIP), solved(found[5], WHIP)) == (Monopole("2e-6", "3e-4", Coax(3)), None)
    # Nothing is raised to over 20 wavelengths, unless it is infinite.
    raised = [solved(found[0], Monopole("1e-5", h, Coax(3))) for h in ("0.0199", "0.0201", math.inf)]
    assert [x and x.radius for x in raised] == [Fraction("0.01"), None, Fraction("0.01")]
    assert solved(found[1], Monopole(0.1, 9000, Coax(3))).length == 9


def test_a_source_that_is_elsewhere(tried):
    (other,) = tried(DIPOLE, hertz=LIGHT / 1.234, name="gap_position")
    words = "The source is elsewhere: the values are those of a gap 25.0% of the way from the middle to the tip."
    figures = pytest.approx({"share_of_arm": 0.25, "position_m": 0.075 * 1.234})
    assert (other.description, other.figure_count) == (("gap_position", words, figures, "--gap-position 92.55mm"), 1)
    assert solved(other, DIPOLE).feed == Gap("0.01", "0.075")
    (other,) = tried(WHIP, WHIP, hertz=[LIGHT, 2 * LIGHT], widthless=True, name="gap_position")
    assert other.description[1:] == (words.replace("middle", "ground"), {"share_of_arm": 0.25}, "")
    assert solved(other, WHIP).feed == Gap("0.002", "0.075")


@pytest.mark.parametrize(("filling", "relative"), [("3.125", 2), ("1.5", 1)])
def test_a_medium_makes_the_antenna_larger(filling, relative):
    other = others.in_medium(1.25)
    assert solved(other, replace(WHIP, feed=Coax(3, filling))) == Monopole("0.0025", "0.375", Coax(3, relative))
    assert "in a permittivity of 1.56. Look" in other.description.words
    assert (other.description.figures, *other[2:]) == ({"permittivity": 1.5625}, 1.25, 1, ODDS, True, 1)


@pytest.mark.parametrize(
    ("depths", "fields", "odds"), [(3.14, {}, [ODDS]), (24.2, WIRE_CODE, [EXPECTED]), (26, {}, [])]
)
def test_the_limit_of_the_skin_effect_on_a_wire_too_thin_for_it(tried, depths, fields, odds):
    skin = 0.002 / depths  # In metres, at a wavelength of one metre.
    conductivity = 1 / (math.pi * LIGHT * 4e-7 * math.pi * skin**2)
    wire = replace(DIPOLE, wire_impedance=Metal(LIGHT, conductivity=conductivity))
    found = tried(wire, DIPOLE, name="skin_effect_limit", **fields)
    assert [other.odds for other in found] == odds
    for other in found:
        _, words, figures, _ = other.description
        assert f"the wire's radius is only {depths:.2g} skin depths" in words
        assert (figures, "nec2c" in words) == ({"skin_depths": pytest.approx(depths)}, bool(fields))
        ohms, impedance = 1 / (conductivity * skin * math.tau * 0.002), solved(other, wire).wire_impedance
        assert [float(impedance.resistance), float(impedance.reactance)] == pytest.approx([ohms, ohms])
        assert solved(other, DIPOLE) == DIPOLE


def test_lossy_air_makes_a_short_antenna_a_leaky_capacitor(evidence):
    """Y = j w C (1 - j tan(delta)). With a constant conductivity, tan(delta) falls as the frequency rises."""
    antennas = [Monopole(1e-5 * n, 1e-3 * n, Frill(3)) for n in (1, 4)]
    true = np.array([fastpath.solve(antenna).admittance.to_complex("engineering") for antenna in antennas])
    mistakes = lossy_air(evidence(true, antenna=antennas, hertz=[1e6, 4e6]))
    for mistake, shares in zip(mistakes, (1, np.array([2.5, 0.625])), strict=True):
        values = true * (1 - 0.0432j * shares)
        assert mistake.guess(values, true) == pytest.approx([0.0432], rel=2e-3)
        assert mistake.undo(values, [0.0432]) == pytest.approx(true, rel=3e-4)
        assert (mistake.figure_count, mistake.at_feed, mistake.alone) == (1, True, True)
    assert len(list(lossy_air(evidence(true[:1], antenna=antennas[0])))) == 1


def test_which_losses_are_likely(evidence):
    for fields in ({"widthless": True}, WIRE_CODE, {"antenna": replace(DIPOLE, surroundings=Twin(0.3))}):
        assert list(lossy_air(evidence([0.01j + 0.01], **fields))) == []
    mistake = LossyAir(1, 1, 1)
    assert [mistake.odds([x]) for x in (-0.01, 0.01, 0.49, 0.51)] == [math.inf, ODDS, ODDS, math.inf]
    name, words, figures, _ = mistake.describe([0.0432], 6)
    assert (name, "a loss tangent of about 0.043. " in words, figures) == ("medium", True, {"loss_tangent": 0.0432})
