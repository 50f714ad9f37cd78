"""Which explanation is chosen for wrong values that are made up here, and the words in which it is told."""

import math
from dataclasses import replace
from fractions import Fraction
from functools import cache

import pytest

from crosscheck.quantities.entries import Result
from crosscheck.quantities.stages import Element, StageCall
from crosscheck.quantities.truth import TrueValue
from crosscheck.readers.claims import Claim, ReportRow
from crosscheck.readers.samples import Reading, Sample
from crosscheck.runtime.wide import wide
from crosscheck.validation.comparisons import Case, Comparison, Deviation
from crosscheck.validation.stages import explanations
from crosscheck.validation.stages.as_printed import AsPrinted
from crosscheck.validation.stages.causes import errata_of_antennas, stage_causes
from crosscheck.validation.stages.explanations import best_explanation
from crosscheck.validation.stages.mistakes import MISTAKES
from crosscheck.validation.stages.values import CheckedValue
from crosscheck.validation.stages.verdicts import stage_verdicts
from crosscheck.validation.tolerances import Measure, Tolerance
from reference import FREE_SPACE_IMPEDANCE, Coax, Frill, Gap, Monopole

ZETA = FREE_SPACE_IMPEDANCE


def element(stage, *arguments, place=0):
    return Element(StageCall(stage, tuple(Fraction(str(x)) if isinstance(x, float) else x for x in arguments)), place)


#: No mistake but a factor or the time convention is known for this stage.
RINGS = [element("ring_kernel", 0.02, distance) for distance in (0.1, 0.15, 0.2, 0.3, 0.35)]
TEMS = [Element(StageCall("tem_admittance", (Fraction("0.02"), ratio, math.inf))) for ratio in (2, 3, 4)]
TAILS = [element("tem_tail", 0.4, 0.7, cut) for cut in (3, 4, 5)]


def integrals(stage, region, *pairs):
    return [element(stage, region, 0.4, 1.3, *pair) for pair in pairs or [(0.5, 0.6), (0.7, 0.9), (0.6, 1.1)]]


@cache
def made(element, *keys, figure=math.nan):
    return AsPrinted(keys, ZETA, figure)(element)


def judged(element, number, slack=0, rtol=1e-6, name="value"):
    claim = Claim(Result(name, (element,)), wide.mpc(number), slack * abs(made(element)))
    return CheckedValue.of(claim, TrueValue(wide.mpc(made(element)), 0), "fastpath", Tolerance(rtol))


def times(elements, *factors, conjugated=False, **options):
    true = [made(x).conjugate() if conjugated else made(x) for x in elements]
    return [judged(x, y * factor, **options) for x, y, factor in zip(elements, true, factors, strict=False)]


def mistaken(elements, *keys, figure=math.nan, **options):
    return [judged(x, made(x, *keys, figure=figure), **options) for x in elements]


@pytest.fixture
def only(monkeypatch):
    """Narrows the search to these mistakes, which is far quicker."""
    return lambda *keys: monkeypatch.setattr(explanations, "MISTAKES", [x for x in MISTAKES if x.key in keys])


def keys_of(match):
    return [mistake.key for mistake in match.explanation.mistakes]


@pytest.mark.parametrize(
    ("factor", "conjugated", "cost"), [(3 - 4j, False, 10 * 20), (None, True, 10), (3 - 4j, True, 10 * 10 * 20)]
)
def test_each_slip_costs_ten_times_and_a_fitted_number_twenty(factor, conjugated, cost):
    match = best_explanation(times(RINGS, *[factor or 1] * 3, conjugated=conjugated), ZETA)
    assert (keys_of(match), match.explanation.conjugated) == ([], conjugated)
    assert match.explanation.factor == (factor and pytest.approx(factor))
    assert match[1:] == (3, 3, pytest.approx(0, abs=1e-14), pytest.approx(1e-6 * cost, rel=2e-3), True)


@pytest.mark.parametrize(
    ("factors", "options", "outcome"),
    [
        ([3, 3, 1e9, 3j, 3], {}, (3, 5)),
        ([3, 3, 1e9, -7], {}, None),  # Half are not enough.
        ([3], {}, None),  # Any one value has a factor.
        ([3, 3], {}, (2, 2)),
        ([3, 3.003], {}, None),  # Two must agree to the tolerance,
        ([3, 3.003], {"slack": 0.003}, (2, 2)),  # or to their rounding.
        ([3, 3.003, 2.997], {}, (3, 3)),
        ([1.009, 1.01, 1.011], {"slack": 0.001}, (3, 3)),
        # The error is about 2/3 of the larger value, so 1/30 of that value may be left.
        ([3, 3, 3, 3.1, 3.11], {}, (4, 5)),
        ([3, 3, 3, 1], {}, None),  # It would spoil the value that passes.
        ([0, 0, 0], {}, None),
        ([1 + 2e-6, 1 + 2.5e-6, 1 + 3e-6], {}, None),  # The middle one is within the tolerance of all, by chance.
        ([1 + 1.5e-6] * 3 + [1], {}, (3, 4)),  # Up to twice the tolerance spoils nothing.
        ([1 + 2.5e-6] * 3 + [1], {}, None),
        ([1 + 1.5e-6] * 3 + [1 + 0.9e-6], {}, (4, 4)),
    ],
)
def test_a_factor_holds_if_it_explains_most_failures_and_spoils_no_pass(factors, options, outcome):
    match = best_explanation(times(RINGS, *factors, **options), ZETA)
    assert (match and (match.explained, match.tried)) == outcome


def test_a_value_that_is_not_explained_counts_with_its_whole_error():
    """Two leave 1e-3 and 1e-5, and the third has the wrong sign, which is an error of 2."""
    values = times(RINGS, 1 - 1e-3, 1 - 1e-5, conjugated=True) + times(RINGS[2:], -1)
    match = best_explanation(values, ZETA)
    assert match[1:] == (2, 3, pytest.approx(1e-3), pytest.approx(10 * (1e-3 * 1e-5 * 2) ** (1 / 3)), False)


@pytest.mark.parametrize(
    ("rtol", "error", "holds"),
    [(1e-6, 7.2e-4, True), (1e-6, 7.4e-4, False), (1e-3, 1.3e-3, True), (1e-3, 1.5e-3, False)],
)
def test_a_mistake_must_leave_a_twentieth_or_else_half_and_within_the_tolerance(only, rtol, error, holds):
    """120 pi lowers Y by 6.9e-4."""
    only("120 pi")
    values = times(TEMS[:1], 1 - error, rtol=rtol)
    assert bool(best_explanation(values, ZETA)) == holds


@pytest.mark.parametrize(("left", "complete"), [(5e-10, True), (5e-9, False)])
def test_an_explanation_is_complete_if_it_leaves_every_value_within_a_billionth(left, complete):
    assert best_explanation(times(RINGS, 1, 1, 1 + left, conjugated=True, rtol=1e-12), ZETA).complete == complete


def test_a_result_has_the_mistakes_of_every_stage_that_it_needs(only):
    only("33")
    result, true = Result("value", (RINGS[0], TEMS[0]), lambda _, x, y: x * y), made(RINGS[0]) * made(TEMS[0])
    value = CheckedValue.of(Claim(result, true / 2j), TrueValue(true, 0), "fastpath", Tolerance())
    assert keys_of(best_explanation([value], ZETA)) == ["33"]


def test_eight_failures_and_four_passes_are_tried_from_all_through_the_list():
    """The limit [29] is within 1e-6 of the roots from the 80th on. Two of every three low modes are wild."""
    low, high = ([element("modal_roots", 2.0, n, place=n - 1) for n in x] for x in (range(1, 25), range(90, 96)))
    values = [judged(x, 1e3 if x.place % 3 else math.pi * (x.place + 1)) for x in low]
    match = best_explanation(values + mistaken(high, "29"), ZETA)
    assert (keys_of(match), match.explained, match.tried) == (["29"], 12, 12)


def test_a_value_that_diverges_as_printed_is_no_evidence(only):
    only("11")
    right, *diverging = integrals("kernel", "coax", (0.5, 0.9), (0.9, 1.0), (1.0, 1.1))
    match = best_explanation(mistaken([right], "11") + times(diverging, 1e30, 1e40), ZETA)
    assert (keys_of(match), match.explained, match.tried) == (["11"], 1, 3)


@pytest.mark.parametrize(
    ("elements", "keys", "figure", "others"),
    [
        (TAILS, ["B-4 factors", "B-4 sign", "B-4 asinh"], math.nan, ["B-1"]),
        (integrals("beta", "coax"), ["30", "no series tail"], 13, []),
        (integrals("beta", "exterior"), ["27", "27 from 2"], 3e-4, []),
        (TEMS, ["34"], 1.5e-16, ["33"]),
        (TEMS, ["34"], 0.4, []),
        (TEMS, ["cut axis A"], 37.0, []),
    ],
)
def test_mistakes_are_found_together_and_their_figure_is_fitted(only, elements, keys, figure, others):
    only(*keys, *others)
    match = best_explanation(mistaken(elements, *keys, figure=figure), ZETA)
    assert (keys_of(match), match.explanation.conjugated, match.complete) == (keys, False, True)
    assert match.explanation.figure == pytest.approx(figure, rel=1e-4, abs=0, nan_ok=True)


def test_a_figure_is_fitted_to_the_worst_values_in_either_convention(only):
    only("34")
    values = [judged(x, made(x, "34", figure=3e-4).conjugate()) for x in TEMS]
    match = best_explanation([*times(TEMS, 1.01), *values], ZETA)
    assert (match.explanation[1:3], match.explained) == ((pytest.approx(3e-4, rel=1e-4), True), 3)


def test_a_cut_comes_alone(only):
    only("33", "cut axis A")
    match = best_explanation(mistaken(TEMS, "33", "cut axis A", figure=30.0), ZETA)
    assert "cut axis A" not in keys_of(match)


def causes_of(*groups, grades=(), parts=()):
    grades = iter(grades)
    rows = [(ReportRow("", {}, grade=next(grades, "")), value) for group in groups for value in group]
    cases = [
        Case(Sample("", "", None, of_report=row), x.verdict, None, (), (), None, None, values=(x,)) for row, x in rows
    ]
    return stage_causes(stage_verdicts([replace(case, parts=parts) for case in cases]), ZETA)


@pytest.mark.parametrize(
    ("factor", "text"),
    [
        (-math.pi, "-3.1416"),
        (1e-7 - 4j / 3, "-1.3333i"),
        (1 / 3 - 200j / 3, "(0.33333 - 66.667i)"),
        (-3000 + 0.04j, "(-3000 + 0.04i)"),
        (-3000 + 0.02j, "-3000"),
        (1.000123456, "1.000123"),
    ],
)
def test_a_factor_is_written_with_the_digits_that_tell_it_from_1(factor, text):
    (cause,) = causes_of(times(RINGS, factor, factor, factor))
    assert cause[:4] == ("factor", f"The values are {text} times the true ones. It shows in ring_kernel.", 3, 3)
    assert cause.figures == pytest.approx({"real": factor.real, "imaginary": factor.imag, "stage": "ring_kernel"})


def test_the_faults_of_one_equation_are_one_cause():
    (cause,) = causes_of(mistaken(TAILS, "B-4 sign", "B-4 asinh"))
    assert cause.message == (
        "This is equation [B-4] as printed, and its second term must be added, and not subtracted; and -1/lambda is "
        "only the leading term of -asinh(1/lambda). It shows in tem_tail."
    )
    assert (cause.name, cause.figures) == ("erratum", {"equation": "B-4", "stage": "tem_tail"})


def test_a_fitted_figure_is_in_the_words_and_the_figures(only):
    only("no series tail")
    (cause,) = causes_of(mistaken(integrals("beta", "coax"), "no series tail", figure=13))
    assert cause.message.startswith("The sum over the cable's modes stops after about 13 of them.")
    assert (cause.name, cause.figures) == ("truncation", {"modes": 13, "stage": "beta"})


def test_conjugates_of_imaginary_values_are_the_time_convention_only_if_others_are_too(only):
    only()
    kernels = times(integrals("kernel", "coax"), -1, -1, -1)
    assert [(x.name, x.figures["real"]) for x in causes_of(kernels, times(RINGS, 3, 3))] == [
        ("factor", -1),
        ("factor", pytest.approx(3)),
    ]
    (cause,) = causes_of(kernels, times(RINGS, 1, 0.999, conjugated=True))
    assert cause.message.endswith("where Y = G - iB. It shows in kernel (coax), ring_kernel.")
    assert (cause.name, *cause[2:]) == ("time_convention", 5, 5, pytest.approx(1e-3), {"stage": "kernel"})


def test_a_cause_is_sought_up_to_the_easiest_grade_that_fails():
    (cause,) = causes_of(times(RINGS, 3, 3, 7j, -5, 1), grades=["moderate", "moderate", "hard", "hard", "cruel"])
    assert (cause.name, cause.explained, cause.tried) == ("factor", 2, 2)
    assert causes_of(times(RINGS, 1, 1)) == causes_of(times(RINGS, 3, 7j)) == []


def test_a_missing_value_and_an_admittance_that_is_judged_as_an_antennas_are_left_out(only):
    only("33")
    missing = CheckedValue.without_number(Claim(Result("admittance", (TEMS[1],)), fault="NaN"))
    y, tem = (mistaken(TEMS[:1], "33", name=name) for name in ("admittance", "tem_admittance"))
    assert [x.tried for x in causes_of(y, [missing])] == [1]
    assert [len(causes_of(values, parts=("G", "B"))) for values in (y, tem)] == [0, 1]


def test_finite_and_infinite_antennas_are_explained_apart(only):
    only("33")
    finite = [element("tem_admittance", 0.02, 3.0, length) for length in (0.1, 0.2)]
    found = causes_of(mistaken(TEMS[:1], "33"), times(finite, 3, 3))
    assert [(x.name, x.explained, x.tried) for x in found] == [("erratum", 1, 1), ("factor", 2, 2)]


def antenna_case(antenna, true, yours, verdict="fail", rtol=1e-6, count=2, coarse=False, **sample):
    """A row of G and B, from admittances in the report's convention."""
    pairs = [(yours.real, true.real), (-yours.imag, -true.imag)][:count]
    parts = [Comparison.of(Reading(Fraction(x), 0, 16), Fraction(y), 0, 0, Tolerance(rtol)) for x, y in pairs]
    measures = [Measure("admittance", "Y", abs(yours / true - 1), 0, None)]
    row = Sample("", "", antenna, **sample)
    return Case(row, verdict, None, parts, measures, Deviation.of(parts, 50), None, coarse)


FRILL = Monopole(0.02, "inf", Frill(3))


@pytest.mark.parametrize(
    ("antenna", "factor", "options", "equations"),
    [
        (FRILL, 1 / 2j, {}, ["33"]),
        (Monopole(0.02, "inf", Coax(3)), 1 / 2j, {"method": "tem"}, ["33"]),
        (FRILL, 1 / 2j, {"rtol": 1.2}, ["33"]),  # The error is 1.12 of Y, and G is 0.9 of Y.
        (FRILL, 1 / 2j, {"rtol": 1.4}, []),
        (FRILL, 1 / 2j, {"verdict": "undecided"}, []),
        (FRILL, 1 / 2j, {"count": 1}, []),
        (FRILL, 1 / 2j, {"coarse": True}, []),
        (FRILL, 1 / 2j, {"widthless": True}, []),
        (Monopole(0.02, 0.25, Gap(0.02)), 1 / 2j, {"method": "report"}, []),
        (FRILL, float(ZETA) / (120 * math.pi), {}, []),  # Other causes are left to the diagnosis of antennas.
    ],
)
def test_an_erratum_is_found_in_a_failed_g_and_b_of_the_infinite_monopole(antenna, factor, options, equations):
    true = made(TEMS[1])
    passing = antenna_case(Monopole(0.02, 0.25, Frill(3)), true, true, "pass")
    found = errata_of_antennas([passing, antenna_case(antenna, true, true * factor, **options)], ZETA)
    assert [(x.figures["equation"], x.tried) for x in found] == [(equation, 1) for equation in equations]


def test_an_erratum_of_y_tem_is_found_in_35(only):
    only("33")
    by_35 = Element(element("admittance", 0.02, 3.0, 0.1).call.with_keyword("method", "report"))
    case = antenna_case(Monopole(0.02, 0.1, Coax(3)), made(by_35), made(by_35, "33"), method="report")
    assert [x.figures for x in errata_of_antennas([case], ZETA)] == [{"equation": "33", "stage": "admittance"}]


def test_an_erratum_is_not_named_if_it_would_spoil_a_row_that_passes():
    true = made(TEMS[1])
    wrong, right, coarse = (
        antenna_case(FRILL, true, y, verdict, rtol)
        for y, verdict, rtol in ((true / 2j, "fail", 1e-6), (true, "pass", 1e-6), (true / 2j, "pass", 2))
    )
    assert [len(errata_of_antennas([wrong, other], ZETA)) for other in (right, coarse)] == [0, 1]
