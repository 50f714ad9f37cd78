"""From a claim to its verdict and its digits, and from those to the verdict on a stage. True values are made up."""

from dataclasses import replace
from fractions import Fraction

import pytest

from crosscheck.quantities.entries import Result
from crosscheck.quantities.stages import Element, StageCall
from crosscheck.quantities.truth import TrueValue
from crosscheck.readers.claims import Claim, ReportRow
from crosscheck.readers.samples import Results, Sample
from crosscheck.runtime.wide import wide
from crosscheck.validation.comparisons import Case
from crosscheck.validation.stages import judging
from crosscheck.validation.stages.judging import with_forms_settled, with_values
from crosscheck.validation.stages.values import CheckedValue
from crosscheck.validation.stages.verdicts import first_wrong, notes_on_stages, stage_verdicts
from crosscheck.validation.tolerances import Tolerance
from reference import AccuracyError, Coax, Monopole

PERCENT = Tolerance(0.01)


def claim(number, stage="kernel", *arguments, name="value", slack=0, digits=9, **others):
    result = Result(name, (Element(StageCall(stage, arguments)),))
    return Claim(result, None if number is None else wide.mpc(number), slack, digits, **others)


def checked(claim, true=50, error=0, tolerance=PERCENT):
    return CheckedValue.of(claim, TrueValue(wide.mpc(true), error), "fastpath", tolerance)


def sample(*claims, quantity="integral", grade="", cells=(), **others):
    return Sample("", "", None, of_report=ReportRow(quantity, dict(cells), claims, grade), **others)


def case(value, **others):
    return replace(Case.of(sample(value.claim, **others)), values=(value,))


@pytest.mark.parametrize(
    ("number", "true", "figures", "verdict", "better", "digits"),
    [
        (30 - 40.2j, 30 - 40j, (0.004, 0.002, 0.003, 0.005), "pass", False, (2, 2)),
        (30 - 40.3j, 30 - 40j, (0.006, 0.002, 0.003, 0.005), "undecided", True, (2, 2)),
        (30 - 40.8j, 30 - 40j, (0.016, 0.002, 0.003, 0.005), "fail", False, (1, 2)),
        (-0.3, 0, (0.3, 0.1, 0.15, 0.25), "fail", False, (0, 0)),
        ("1e400", 50, (1e300, 0.002, 0.003, 0.005), "fail", False, (0, 2)),
    ],
)
def test_errors_are_shares_of_the_true_modulus(number, true, figures, verdict, better, digits):
    value = checked(claim(number, slack=0.1), true, 0.15)
    assert (value.error, value.slack, value.truth_error, value.doubt) == pytest.approx(figures)
    assert (value.verdict, value.needs_better_truth, (value.digits, value.known_digits)) == (verdict, better, digits)


def test_no_more_digits_are_right_than_were_given_or_can_be_known():
    assert [checked(claim(50, digits=digits), 50, 1e-70).digits for digits in (7, 90)] == [7, 60]
    assert checked(claim(50)).known_digits == 60
    assert CheckedValue.without_number(claim(None)).doubt == 0
    assert checked(claim(50.004), 50, 0.003).digits == 3  # 8e-5 and 6e-5 together are over 1e-4.


@pytest.mark.parametrize(
    ("stage", "name", "tolerance", "allowed"),
    [
        ("kernel", "value", Tolerance(0.01, atol=3), 0.01),
        ("piecewise_linear", "value", Tolerance(0.01, atol=3), 0.07),
        ("kernel", "correction", Tolerance(0.01, atol=3), 0.07),
        ("admittance", "admittance", Tolerance(0.01, atol=3, whole=0.3, s11=0.2), 0.3),
    ],
)
def test_atol_is_for_admittances_that_rtol_judges(stage, name, tolerance, allowed):
    assert checked(claim(50, stage, name=name), tolerance=tolerance).allowed == pytest.approx(allowed)


@pytest.mark.parametrize(
    ("name", "number", "digits", "texts"),
    [
        ("value", 1.2345 - 678.91j, 4, ["1.2e+00", "-6.789e+02"]),
        ("value", -678.91 + 0.31j, 4, ["-6.789e+02", "3e-01"]),
        ("value", -678.91 + 0.031j, 4, ["-6.789e+02", "0"]),
        ("value", 0.0678, 0, ["7e-02", "0"]),
        ("admittance", 0.003 - 0.04j, 2, ["3e-03", "4.0e-02"]),
        ("root", 3.14159, 3, ["3.14e+00"]),
        ("root", 3.14159 + 0.5j, 3, ["3.14e+00", "5.0e-01"]),
    ],
)
def test_both_parts_are_written_to_one_decimal_place(name, number, digits, texts):
    assert checked(claim(50, name=name)).texts(wide.mpc(number), digits) == texts


def wrong(stage, grade, number=70):
    return case(checked(claim(number, stage)), grade=grade)


def test_a_stage_follows_from_the_wrong_ones_that_it_uses_and_that_fail_as_early():
    cases = [wrong("collocation", "hard"), wrong("beta", "cruel"), wrong("beta", "moderate"), wrong("mu", "easy", 50)]
    cases += [wrong("modal_roots", "hard"), wrong("tem_tail", "moderate"), replace(wrong("mu", "easy"), coarse=True)]
    stages = stage_verdicts(cases)
    assert [(x.name, x.verdict, x.easiest_failure, x.follows) for x in stages] == [
        ("modal_roots", "fail", 2, ()),
        ("beta", "fail", 1, ()),
        ("mu", "pass", None, ()),
        ("tem_tail", "fail", 1, ()),
        ("collocation", "fail", 2, ("modal_roots", "beta")),
    ]
    assert (first_wrong(stages).name, first_wrong(stages[2:3])) == ("beta", None)


def test_a_users_own_row_is_as_easy_as_any():
    stages = stage_verdicts([wrong("modal_roots", "moderate"), wrong("beta", "")])
    assert (first_wrong(stages).name, stages[1].easiest_failure, stages[1].follows) == ("beta", 0, ())


def test_the_worst_value_has_the_fewest_digits_and_then_the_largest_error():
    cases = [wrong("mu", "easy", number) for number in (50.01, 51, 52, 50.1)]
    for grade, skipped in (("hard", False), ("cruel", True)):
        cases.append(case(CheckedValue.without_number(claim(None, "mu", digits=0, skipped=skipped)), grade=grade))
    (stage,) = stage_verdicts(cases)
    assert (stage.worst("easy").case, stage.worst().case, stage.worst("cruel")) == (cases[2], cases[4], None)
    assert stage.error == pytest.approx(0.04)


ROUNDED = "Inputs count as exact. If they were rounded for printing"


@pytest.mark.parametrize(
    ("claims", "rounding", "notes"),
    [
        # The larger needs 0.004 + 0.09, and 6% is added so that two digits of that are enough.
        (
            [claim(50.2, slack=4.5), claim(50, slack=1)],
            0,
            [
                "Too few digits to decide 2 of the stages' values. "
                "Print more digits; as they stand, they pass at --rtol 0.1."
            ],
        ),
        ([claim(51), claim(53), claim(50)], 7e-4, [ROUNDED]),
        ([claim(51), claim(53)], 5e-4, []),
        ([claim(53), claim(50)], 5e-4, []),
        ([claim(50)], 5e-4, []),
        ([claim(50, "piecewise_linear"), claim(70)], 0, []),
        ([claim(70, "piecewise_linear"), claim(50)], 0, ["The report gives no mesh for [32]"]),
    ],
)
def test_the_notes_on_the_stages(claims, rounding, notes):
    found = notes_on_stages(stage_verdicts([case(checked(x), largest_rounding=rounding) for x in claims]))
    assert [note[: len(start)] for note, start in zip(found, notes, strict=True)] == notes


def test_no_tolerance_is_advised_for_a_value_with_no_digit():
    notes = notes_on_stages(stage_verdicts([case(checked(claim(50, slack=30)))]))
    assert notes == ["Too few digits to decide 1 of the stages' values."]


@pytest.fixture
def asked(monkeypatch):
    """A call's first argument is its true value, and its second the fast path's error. A third is the two terms."""
    asked = []

    def true_value(element, zeta, digits):
        true, error, *two_terms = element.call.arguments
        asked.append((true, digits))
        number = two_terms[0] if element.call.keywords else true
        if number is None or (error is None and digits is None):
            raise AccuracyError("two rules differ")
        return TrueValue(wide.mpc(number), 0 if digits else error)

    monkeypatch.setattr(judging, "true_value", true_value)
    monkeypatch.setattr(judging, "run_jobs", lambda jobs, workers: enumerate(job() for job in jobs))
    return asked


def judge(samples, known=()):
    return with_values([Case.of(x) for x in samples], Fraction(300), PERCENT, dict(known), 23, 1)


def test_the_reference_is_asked_only_where_the_fast_path_cannot_decide(asked):
    claims = [claim(3 - 4j, "mu", 3 - 4j, 0), claim(5.5, "mu", 5, 1), claim(6, "mu", 6, None), claim(7, "mu", 7, 1)]
    claims += [claim(8, "mu", 8, 0, slack=1), claim(9, "mu", None, 0), claim(None, "mu", 10, 0, fault="NaN")]
    cases = judge(map(sample, claims), {claims[3].result.needs[0]: TrueValue(wide.mpc(7), 0)})
    assert [(x.verdict, x.values[0].source) for x in cases] == [
        *[("pass", "fastpath"), ("fail", "reference"), ("pass", "reference"), ("pass", "reference")],
        *[("undecided", "fastpath"), ("skipped", None), ("fail", None)],
    ]
    assert asked == [(x, None) for x in (3 - 4j, 5, 6, 8, None)] + [(x, 23) for x in (5, 6, None)]
    assert [x.sample.fault for x in cases if x.sample.skipped] == ["no true value could be confirmed"]


def test_a_result_of_two_numbers_takes_the_best_that_is_known_of_each(asked):
    first, second, lost = (Element(StageCall("mu", (true, 0.001))) for true in (9, 4, None))
    claims = [Claim(Result("value", (first, x), lambda _, y, z: y - z), wide.mpc(5)) for x in (second, lost)]
    (found,) = judge([sample(*claims)], {first: TrueValue(wide.mpc(9), 0)})
    assert [(x.verdict, x.source) for x in found.values] == [("pass", "fastpath"), ("skipped", None)]
    assert found.values[0].true == (5, pytest.approx(0.001))


def test_a_row_keeps_the_verdict_on_its_antenna_and_its_own_reason(asked):
    antenna = replace(sample(claim(5, "mu", 5, 0)), antenna=Monopole(0.02, 0.25, Coax(3)))
    declined = sample(claim(None, fault="too near", skipped=True), skipped=True, fault="its own")
    cases = judge([antenna, declined, Sample("", "", None)])
    assert [(x.verdict, x.sample.fault, len(x.values)) for x in cases] == [
        *[("fail", "", 1), ("skipped", "its own", 1), ("fail", "", 0)]
    ]


def settled(*samples):
    """Whether each claim is then held to the two terms, and the notes."""
    results = with_forms_settled(Results("", "", [Sample("", "", None), *samples], ["Read."]))
    return [bool(x.of_report.claims[0].result.call.keywords) for x in results.samples[1:]], results.notes


def tail(number, integral=50, two_terms=60, stage="mu_tail", quantity="tail", **others):
    return sample(claim(number, stage, integral, 0, two_terms), quantity=quantity, **others)


@pytest.mark.parametrize(
    ("samples", "follows"),
    [
        ([tail(59.1)], [True]),  # 0.9 from the two terms, and 9.1 from the integral.
        ([tail(59.05)], [False]),
        ([tail(50)], [False]),
        ([tail(60), tail(50), tail(60)], [True] * 3),
        ([tail(60, cells={"form": "exact"}), tail(60, quantity="integral"), tail(None)], [False] * 3),
        ([tail(60), tail(7, 0), tail(7, 7, 7), tail(7, None), tail(7, 7, None)], [True] + [False] * 4),
        ([tail(50 + 2e-11, 50, 50 + 2e-11)], [False]),
        ([tail(50 + 7e-11, 50, 50 + 7e-11)], [True]),
    ],
)
def test_a_tail_is_held_to_the_two_terms_if_most_values_are_ten_times_nearer_to_them(asked, samples, follows):
    found, notes = settled(*samples)
    assert (found, len(notes)) == (follows, 1 + any(follows))


def test_each_tail_has_its_own_form_and_the_note_gives_the_largest_difference(asked):
    samples = tail(60), tail(35, 50, 35), tail(50, stage="beta_tail"), tail(55, 50, 55, "tem_tail")
    note = (
        "Judged against Appendix B's two terms, as corrected, since your values follow those: mu_tail, tem_tail. "
        "The two terms are up to 3.0e-01 from the integral itself."
    )
    assert settled(*samples) == ([True, True, False, True], ["Read.", note])
