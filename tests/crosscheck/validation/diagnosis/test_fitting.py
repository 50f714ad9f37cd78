"""The figures of mistakes, and the effective size of a mesh, are fitted to rows in which they were planted."""

import math

import numpy as np
import pytest
from solver_files import LIGHT, solved

from crosscheck.readers.samples import Segments
from crosscheck.validation.diagnosis.explanations import fitted, with_size_estimated, with_size_settled
from crosscheck.validation.diagnosis.factors import ComplexFactor, Factor
from crosscheck.validation.diagnosis.mistakes import FoundMistake, Slip
from crosscheck.validation.diagnosis.other_antennas import OtherAntenna, in_medium
from crosscheck.validation.diagnosis.port import SeriesResistance, ShuntCapacitance, down_line
from crosscheck.validation.diagnosis.sizes import ResizableAntenna, describe_size
from reference.problem import Coax, Monopole

Y = np.array([0.004 + 0.003j, 0.012 - 0.005j, 0.003 - 0.004j])
ROW = np.arange(1, 4)
CONJUGATE = Slip(FoundMistake("time_convention", ""), np.conj)


def figures(explanation):
    return [figure for made in explanation.made for figure in made.figures]


def whip(radius=0.001, length=0.1):
    return solved(Monopole(radius, length, Coax(2)), LIGHT * ROW)


def test_three_mistakes_are_fitted_together(evidence):
    found = evidence((np.exp(0.3 - 0.2j) / (1 / Y + 17)).conj(), Y)
    explanation = fitted(ResizableAntenna(found), [CONJUGATE, ComplexFactor(), SeriesResistance()])
    assert (figures(explanation), explanation.undone) == (pytest.approx([0.3, -0.2, 17]), pytest.approx(Y))
    assert explanation.without(explanation.made[2]).undone == pytest.approx(1 / (1 / Y + 17))


def test_the_best_factor_is_the_geometric_mean(evidence):
    found = evidence(Y * [4, 4, 13.5], Y)
    assert figures(fitted(ResizableAntenna(found), [Factor(found)])) == pytest.approx([6], rel=0.005)


@pytest.mark.parametrize("frequency", [None, 3])
def test_a_slip_is_undone_at_the_files_plane_and_a_resistor_at_the_feed(evidence, frequency):
    cable, plane = 59.9584916 * math.log(2), 0.2 * ROW
    in_file = down_line(1 / (1 / Y + 17), cable, plane * (frequency or 1)).conj()
    found = evidence(down_line(in_file, cable, -plane), Y, plane=list(plane))
    antenna = ResizableAntenna(found, frequency and OtherAntenna(None, lambda question: question, frequency=frequency))
    antenna.true = Y
    assert fitted(antenna, [SeriesResistance(), CONJUGATE]).undone == pytest.approx(Y)


@pytest.mark.parametrize(("count", "factor", "left"), [(3, 2.06, [2.06]), (2, 2.06, []), (3, 2.01, [])])
def test_a_factor_becomes_a_known_one_unless_enough_rows_say_otherwise(evidence, count, factor, left):
    found = evidence(factor * Y[:count], Y[:count])
    explanation = fitted(ResizableAntenna(found), [Factor(found)])
    assert figures(explanation) == pytest.approx(left)
    assert explanation.undone == pytest.approx(Y[:count] * (1 if left else factor / 2))


def test_a_small_change_of_size_is_estimated_from_the_slopes(evidence):
    found = evidence(1.3 * (whip(0.001002, 0.10003) + 2e-6j * ROW), whip())
    explanation = with_size_estimated(fitted(ResizableAntenna(found), [Factor(found)]))
    assert [*figures(explanation), *explanation.size] == pytest.approx([1.3, 0.03, 0.002, 0.002], rel=0.01)
    assert explanation.remainder.left < 1e-5
    assert explanation.at_stated_size().true is explanation.on_stated_antenna().true is found.true


def test_a_step_of_size_that_overshoots_is_shortened(evidence):
    """The antenna's ln(Y) is made to grow as x + x^3, so the slope at 0 puts x = 1.3 at 3.5."""

    def at(size):
        return Y * np.exp(0.01 * ROW * (size[0] + size[0] ** 3))

    antenna = ResizableAntenna(evidence(at([1.3]), Y))
    antenna.at = at
    assert with_size_settled(fitted(antenna, [])).size == pytest.approx([1.3, 0, 0], abs=1e-4)


def test_the_other_figures_are_fitted_again_beside_a_known_factor(evidence):
    found = evidence(2 / (1 / Y + 17), Y)
    known, resistor = fitted(ResizableAntenna(found), [Factor(found), SeriesResistance()]).made
    assert (known.mistake.kind, resistor.figures) == ("dipole", pytest.approx([17]))


def test_a_size_has_no_capacitance_beside_a_shunt_or_for_g_alone(evidence):
    found = evidence(whip(length=0.1003) + 0.001j, whip())
    size = with_size_estimated(fitted(ResizableAntenna(found), [ShuntCapacitance(found.length_units[0])])).size
    assert (size[0], size[2]) == (pytest.approx(0.3, rel=0.1), pytest.approx(0, abs=1e-9))
    assert ResizableAntenna(evidence(Y.real)).at([0, 0, 5]) == pytest.approx(whip().real)


def test_another_antenna_is_resized_in_its_own_right(evidence):
    antenna = ResizableAntenna(evidence(Y[:1]), in_medium(1.25))
    assert antenna.true == pytest.approx(1.25 * whip(0.00125, 0.125)[:1])
    assert antenna.at([3, math.log(1.2), 0]) == pytest.approx(1.25 * whip(0.0015, 0.128)[:1])
    refused = ResizableAntenna(evidence(Y[:1]), OtherAntenna(None, lambda question: None))
    assert np.isnan([refused.true, refused.at([3, 0, 0])]).all()


def test_no_mesh_changes_the_length_by_over_a_tenth_or_the_radius_over_sixfold(evidence):
    assert ResizableAntenna(evidence(Y)).bounded([-11, 2, 1e9]) == pytest.approx([-10, math.log(6), 1e9])
    endless = ResizableAntenna(evidence(Y[:1], antenna=Monopole(0.001, math.inf, Coax(2))))
    assert (endless.bounded([11, -2, 0]), endless.slopes[0, 0]) == (pytest.approx([11, -math.log(6), 0]), 0)


#: The third figure of a size, for 1 pF on each metre of radius.
PICOFARAD = math.tau * LIGHT * 1e-12
#: The other two figures. At a wavelength of 2 m, a radius is 2 mm.
CHANGES = -0.617, math.log(1.123)
SEGMENTS = "Segments do this at the tips and at the source, and shorter ones less."
MESH = "A mesh does this at edges and corners, and a finer one less."


@pytest.mark.parametrize(
    ("metres", "picofarads", "words", "more"),
    [
        (False, 0, "", {}),
        (False, -12.34, ", with 12.3 pF less at the feed for each metre of radius", {}),
        (True, 617, ", with 1.23 pF more at the feed", {"capacitance_f": 1.234e-12}),
        (True, -499.1, ", with 998 fF less at the feed", {"capacitance_f": -0.9982e-12}),
    ],
)
def test_a_size_in_words(evidence, metres, picofarads, words, more):
    found = describe_size(evidence(Y[:1], hertz=metres * LIGHT / 2), [*CHANGES, picofarads * PICOFARAD], 0.3, 0.01)
    changes = "1.2 mm shorter and 0.25 mm" if metres else "0.62 radii shorter and 0.12 radii"
    assert found.words.endswith(f"the values are those of an antenna {changes} larger in radius{words}. {MESH}")
    expected = {"error_before": 0.3, "error_after": 0.01, "length_change_radii": -0.617, "radius_change_radii": 0.123}
    expected |= {"length_change_m": -0.001234, "radius_change_m": 0.000246} if metres else {}
    assert found.figures == pytest.approx(expected | more, rel=1e-9, abs=0)


def test_a_size_in_cells(evidence):
    found = describe_size(evidence(Y[:1], hertz=LIGHT / 2, cell=0.0003333), [*CHANGES, 0], 0.3, 0.01)
    assert "1.2 mm (3.7 cells) shorter and 0.25 mm (0.74 cells) larger in radius, on cells of 0.333 mm." in found.words
    assert found.figures["length_change_cells"] == pytest.approx(-1.234 / 0.3333)


@pytest.mark.parametrize(
    ("radii", "fields", "words"),
    [
        (3.9, {"cell": 0.001}, f"antenna 3.9 radii longer and 0.5 radii smaller in radius. {MESH}"),
        (-4.1, {}, "That is more than a fine mesh makes, so look at the sizes in the model too."),
        (1, {"widthless": True}, SEGMENTS),
        (1, {"segments": Segments(5, 5, 5, True)}, SEGMENTS),
        (1, {"antenna": Monopole(0.001, math.inf, Coax(2))}, f"antenna 0.5 radii smaller in radius. {MESH}"),
    ],
)
def test_the_reason_for_a_size(evidence, radii, fields, words):
    found, size = evidence(Y[:1], **fields), [radii, math.log(0.5), 0]
    assert describe_size(found, size, 0.3, 0.01).words.endswith(words)
    found.results.measured = True
    assert describe_size(found, size, 0.3, 0.01).words.endswith("as it was built, and look at its connector.")
