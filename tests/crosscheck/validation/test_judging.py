"""Which true value a row is set beside, and when a better one is sought."""

from dataclasses import replace
from fractions import Fraction

import pytest
from made_rows import TRUE, WIRE, case, results, sample, truth

import fastpath
from crosscheck.description.thin_gap import STAND_IN_RATIO
from crosscheck.readers.fields import Curve, Efficiency, Fields, Spot
from crosscheck.readers.samples import Reading, Sample
from crosscheck.validation import judging
from crosscheck.validation.judging import Rules, digits_for, judged
from crosscheck.validation.tolerances import Tolerance
from crosscheck.validation.truth import (
    Question,
    Truth,
    fastpath_answers,
    input_rounding_errors,
    other_end,
    resized,
)
from reference import Coax, Dipole, Frill, Gap, InputError, Load, Monopole
from reference.problem import FREE_SPACE_IMPEDANCE as ZETA
from reference.problem import Admittance, Ground

CABLE = Monopole("0.01", "0.25", Coax(3))
RESONANT = Monopole("0.38273987478", "0.5", Coax("1.2"))
ON_FRILL = Question(replace(WIRE, feed=Frill(STAND_IN_RATIO)))


def solved(antenna):
    return fastpath.solve(antenna).admittance.to_complex("engineering")


@pytest.mark.parametrize(("rtol", "digits"), [(0.02, 16), (3e-13, 17), (3e-20, 24), (1e-58, 60)])
def test_the_reference_is_asked_for_four_digits_beyond_the_tolerance(rtol, digits):
    assert digits_for(Tolerance(rtol)) == digits


@pytest.fixture
def sources(monkeypatch):
    """Judges one row with true values of three grades, and tells which it took. The coarsest is in doubt by 1%."""

    def sources(row, tolerance, fast_error=1e-4, reference=None):
        fast, best = truth(TRUE, (fast_error, 1e-30)), reference or truth(TRUE, source="reference")
        monkeypatch.setattr(judging, "interpolated", lambda *_: {0: truth(TRUE, (1.2e-4, 1e-30), interpolated=True)})
        monkeypatch.setattr(judging, "fastpath_answers", lambda questions, *_, **__: [fast] * len(questions))
        monkeypatch.setattr(judging, "reference_answers", lambda questions, *_: [best] * len(questions))
        (found,) = judged(results(row), Rules(tolerance))
        return found.verdict, "sweep" if found.truth.interpolated else found.truth.source

    return sources


@pytest.mark.parametrize("tolerance", [Tolerance(0.05), Tolerance(whole=6 / 130, s11=1), Tolerance(s11=0.06 / 2.62)])
@pytest.mark.parametrize(
    ("miss", "slack", "expected"),
    [
        (4e-4, 0, ("pass", "sweep")),
        (4.9e-4, 0, ("pass", "fastpath")),
        (5.5e-4, 0, ("pass", "reference")),
        (6.5e-4, 0, ("fail", "reference")),
        (8e-4, 0, ("fail", "sweep")),
        (5.9e-4, 0.9e-4, ("undecided", "reference")),
        (5.9e-4, 1.5e-4, ("undecided", "sweep")),
    ],
)
def test_a_true_value_is_refined_only_as_far_as_the_verdict_needs(sources, tolerance, miss, slack, expected):
    """Each tolerance allows about 6e-4 S in G: abs(1 + 50 Y) squared is 2.62."""
    assert sources(sample(TRUE + miss, (slack, 0)), tolerance, fast_error=0.95e-4) == expected


def test_the_fast_path_s_value_stays_if_the_reference_refuses(sources):
    assert sources(sample(TRUE + 5.5e-4), Tolerance(0.05), reference=InputError("no")) == ("undecided", "fastpath")


@pytest.mark.parametrize(("rtol", "source"), [(1e-8, "sweep"), (9e-9, "fastpath")])
def test_a_fine_tolerance_takes_nothing_from_a_sweep(sources, rtol, source):
    assert sources(sample(2 * TRUE), Tolerance(rtol)) == ("fail", source)


@pytest.mark.parametrize(
    ("miss", "slack", "expected"),
    [(0.03, 0, ("fail", "sweep")), (0.0195, 0, ("pass", "reference")), (0.02, 0.006, ("undecided", "sweep"))],
)
def test_so_is_that_of_a_magnitude(sources, miss, slack, expected):
    """On 50 ohms, S11 is (0.4 + 0.25j) / (1.6 - 0.25j). An error of 1.2e-4 S moves it by 0.0046."""
    printed = Reading(Fraction(abs((0.4 + 0.25j) / (1.6 - 0.25j)) + miss), slack, 4)
    assert sources(Sample("", "", WIRE, s11_magnitude=printed), Tolerance(s11=0.02)) == expected


@pytest.mark.parametrize(
    ("antenna", "feed"),
    [
        (WIRE, Frill(STAND_IN_RATIO)),
        (Monopole("0.001", "0.25", Gap("0.02")), Coax(STAND_IN_RATIO)),
        (Monopole("0.001", "0.25", Gap("0.02", "0.1")), None),
        (replace(WIRE, feed=Gap("0.02", "-0.1")), None),
        (replace(WIRE, loads=[Load((50, 0), "0.01", "0.1")]), None),
        (replace(WIRE, wire_impedance=(3, 4)), None),
        (replace(WIRE, surroundings=Ground(1)), None),
        (CABLE, None),
    ],
)
def test_a_wire_code_s_g_is_held_to_a_vanishing_feed_only_on_a_plain_wire(antenna, feed):
    asked = Question(replace(antenna, feed=feed or antenna.feed))
    known = {asked: truth(0.015 + 1j, (7e-9, 1))} | {Question(antenna): truth(TRUE, (3e-9, 1e-9))}
    (row,) = judged(results(sample(0.015 - 0.005j, antenna=antenna), delta_gap=True), Rules(Tolerance(), known=known))
    (g,) = row.parts
    assert (row.question, g.truth, g.truth_error) == ((asked, 0.015, 7e-9) if feed else (asked, 0.012, 3e-9))
    assert (row.verdict, row.measures[0].error) == ("pass" if feed else "fail", pytest.approx(3 / 13))


@pytest.mark.parametrize(("by_image", "allowed"), [(False, 1.8e-4), (True, 1.5e-4)])
def test_a_dipole_has_half_the_atol_of_its_image_monopole(by_image, allowed):
    rules = Rules(Tolerance(0.01, 6e-5), known={Question(WIRE): truth(TRUE), ON_FRILL: truth(TRUE)})
    (row,) = judged(results(sample(TRUE, by_image=by_image), delta_gap=True), rules)
    assert row.parts[0].allowed == pytest.approx(allowed)


def test_a_source_of_no_width_has_its_errors_as_shares_of_g():
    row = case(0.0126 + 7j, tolerance=Tolerance(whole=0.06), widthless=True)
    (g,), y = row.parts, row.measures[0]
    assert (row.verdict, y.label, y.error, g.allowed, g.slack) == pytest.approx(("pass", "G", 0.05, 7.2e-4, 0))


@pytest.mark.parametrize("delta_gap", [False, True])
def test_rounded_inputs_add_their_effect_to_the_slack(delta_gap):
    others = CABLE.with_length("0.2501"), CABLE.with_length("0.2498")
    steps = [solved(other) - solved(CABLE) for other in others]
    row = sample(solved(CABLE), (1e-6, 2e-6), CABLE, perturbed_antennas=others)
    (found,) = judged(results(row, delta_gap=delta_gap), Rules(Tolerance()))
    slacks = 1e-6 + 1.05 * sum(abs(x.real) for x in steps), 2e-6 + 1.05 * sum(abs(x.imag) for x in steps)
    assert [part.slack for part in found.parts] == pytest.approx(slacks[: 1 if delta_gap else 2])


def test_an_input_that_may_be_unsupported_leaves_any_value_possible():
    row = sample(TRUE, perturbed_antennas=(RESONANT,))
    assert input_rounding_errors([row], [truth(TRUE)], ZETA) == [(float("inf"), float("inf"))]


HALF_LOST = Fields(efficiency=Efficiency(0.5, 0))
#: A wire radiates nothing along its axis, so any solver gets this right.
ON_AXIS = Fields((Curve.of("gain", [Spot(0, 0, 0)]),))


@pytest.mark.parametrize(
    ("fields", "with_y", "tolerance", "verdict", "allowed"),
    [
        (HALF_LOST, True, Tolerance(0.03), "pass", None),
        (HALF_LOST, True, Tolerance(whole=0.04), "fail", 0.04),
        (HALF_LOST, False, Tolerance(0.03), "fail", 0.03),
        (HALF_LOST, False, Tolerance(whole=0.04, s11=0.01), "fail", 0.04),
        (HALF_LOST, False, Tolerance(s11=0.01), "skipped", None),
        (ON_AXIS, False, Tolerance(0.03), "skipped", None),
        (replace(ON_AXIS, efficiency=Efficiency(0.5, 0)), False, Tolerance(0.03), "fail", 0.03),
    ],
)
def test_what_else_a_row_holds_is_judged_by_the_tolerance_that_suits_it(fields, with_y, tolerance, verdict, allowed):
    row = sample(TRUE, fields=fields) if with_y else Sample("", "", WIRE, fields=fields)
    _, found = judged(results(sample(TRUE), row), Rules(tolerance, known={Question(WIRE): truth(TRUE)}))
    assert (found.verdict, found.measures[-1].allowed if found.measures else None) == (verdict, allowed)


def test_rows_that_nothing_can_judge_are_refused_with_the_name_of_their_file():
    magnitude = Sample("line 2", "", WIRE, s11_magnitude=Reading(Fraction(1, 2), 0, 1))
    with pytest.raises(InputError, match=r"^run: the table gives abs\(S11\) alone"):
        judged(results(magnitude), Rules(Tolerance()))
    with pytest.raises(InputError, match=r"^run: the report's stages have no S11"):
        judged(results(Sample("line 2", "", None, of_report=True)), Rules(Tolerance(s11=0.1)))
    with pytest.raises(InputError, match=r"^run, line 2: radius .* resonates"):
        judged(results(sample(TRUE, antenna=RESONANT, perturbed_antennas=(WIRE,))), Rules(Tolerance()))
    rows = results(replace(magnitude, fault="NaN"), Sample.skip("line 3", "0 Hz"))
    assert [(x.verdict, x.sample.fault) for x in judged(rows, Rules(Tolerance(s11=0.1)))] == [
        ("fail", "NaN"),
        ("skipped", "0 Hz"),
    ]


@pytest.mark.parametrize(
    ("antenna", "method", "question"),
    [
        (CABLE, "exact", (CABLE, "exact")),
        (CABLE, "report", (CABLE, "report")),
        (CABLE, "tem", (replace(CABLE, feed=Frill(3)), "exact")),
        (WIRE, "tem", (WIRE, "exact")),
    ],
)
def test_a_row_s_method_decides_its_question(antenna, method, question):
    assert Question.of(sample(TRUE, antenna=antenna, method=method)) == question


def test_answers_come_in_the_order_of_the_questions_with_refusals_in_their_places():
    questions = [Question(CABLE), Question(RESONANT), Question(CABLE, "report"), Question(WIRE), Question(CABLE)]
    first, refusal, approximate, wire, again = fastpath_answers(questions, ZETA)
    by_report = fastpath.admittance(0.01, 3, 0.25, method="report").to_complex("engineering")
    assert list(map(complex, (first, approximate, wire))) == pytest.approx([solved(CABLE), by_report, solved(WIRE)])
    assert (again, type(refusal), first.source, first.interpolated) == (first, InputError, "fastpath", False)


def test_a_truth_has_the_errors_that_its_package_states():
    assert Truth.of(Admittance(0.25, -0.5, 7e-9, 3e-9)) == ((0.25, -0.5), (3e-9, 7e-9), "fastpath", False)
    found = Truth.of(Admittance(-0.25, -0.5, 0, 0, digits=5))
    assert found == ((-0.25, -0.5), pytest.approx((2.5e-5, 5e-5)), "reference", False)


@pytest.mark.parametrize(("other", "agrees"), [(-4 + 6j, True), (-4.1, False), (4.1, False), (6.1j, False)])
def test_two_truths_agree_within_the_sum_of_their_errors(other, agrees):
    assert truth(20 + 30j, (1, 2)).agrees_with(truth(20 + 30j + other, (3, 4))) == agrees


def test_an_antenna_is_altered_only_into_one_that_exists():
    assert resized(CABLE) == CABLE
    assert resized(CABLE, 3, 4, 7) == Monopole("0.03", "1.75", Coax(12))
    assert resized(WIRE, 3, 5, 7) == Dipole("0.003", "3.5", Gap("0.02"))
    assert resized(CABLE, ratio=Fraction(1, 5)) is None
    assert (other_end(CABLE).end, other_end(other_end(CABLE))) == ("rod", CABLE)
    assert other_end(Dipole("0.01", "0.5", Gap("0.01", open=True), end="rod")) is None
