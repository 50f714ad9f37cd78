"""How explanations are scored and chosen among, and which of their parts are then named as causes."""

import math
from dataclasses import replace

import numpy as np
import pytest

from crosscheck.readers.account import Account
from crosscheck.readers.samples import Results, Segments
from crosscheck.validation.diagnosis import causes, choice
from crosscheck.validation.diagnosis.explanations import Explanation, FittedMistake
from crosscheck.validation.diagnosis.factors import ComplexFactor, Factor
from crosscheck.validation.diagnosis.mistakes import NO_FIGURES, FoundMistake, Slip
from crosscheck.validation.diagnosis.other_antennas import OtherAntenna
from crosscheck.validation.diagnosis.port import SeriesResistance, ShuntResistance
from crosscheck.validation.diagnosis.sizes import ResizableAntenna

#: Four unlike rows, which hold seven independent numbers.
Y = np.array([0.004 + 0.003j, 0.012 - 0.005j, 0.003 - 0.004j, 0.03 + 0.01j])
#: An error that no factor can remove.
RIPPLE = np.array([1, -1, 1, -1])
WIRE_CODE = {"segments": Segments(5, 5, 5, True)}


def explained(evidence, other=0, size=None, factor=0, **slips):
    """An explanation in which each part multiplies the values by the exponential of its argument."""
    made = [FittedMistake(Factor(evidence), np.exp([factor]))] if factor else []
    for name, x in slips.items():
        slip = Slip(FoundMistake(name, f"{name}.", options=f"--{name}"), lambda values, x=x: values / np.exp(x))
        made.append(FittedMistake(slip, NO_FIGURES))
    antenna = OtherAntenna(FoundMistake("other", "other."), lambda question: question, figure_count=1, odds=30)
    antenna = ResizableAntenna(evidence, antenna if other else None)
    antenna.true = evidence.true * np.exp(other)
    if size is None:
        return Explanation(antenna, antenna.true, tuple(made))
    return Explanation(antenna, antenna.true * np.exp(size), tuple(made), np.zeros(3))


@pytest.mark.parametrize(
    ("parts", "cost"),
    [
        ({"slip": 0.5}, 100),
        ({"factor": 0.5}, 100 * 50),
        ({"other": 0.5}, 30 * 50),
        ({"size": 0.5}, 40 * 50**3),
        ({"slip": 0.2, "factor": 0.3}, 100 * 100 * 30),
        ({"slip": 0.495, "size": 0.005}, 100 * 40),
    ],
)
def test_the_score_is_the_gain_of_seven_numbers_less_the_odds_and_the_figures(evidence, parts, cost):
    found = evidence(Y * np.exp(0.5 + 0.01 * RIPPLE), Y)
    assert choice.score(explained(found, **parts)) == pytest.approx(math.log(math.hypot(50, 1) ** 7 / cost))


def test_a_wild_value_counts_as_an_error_of_one_and_a_row_with_none_does_not_count(evidence):
    found = evidence(Y * np.exp(-6 + 0.01 * RIPPLE), Y)
    most, half = (explained(found, slip=np.array([-6, -6, x, math.nan])) for x in (-6, math.nan))
    with np.errstate(all="ignore"):
        assert choice.score(most) == pytest.approx(math.log(100 ** (7 * 3 / 4) / 100))
        assert choice.score(half, credible_only=False) == -math.inf


@pytest.mark.parametrize(
    ("parts", "credible", "too_much"),
    [
        ({"factor": 0.1}, 0.029, 0.031),
        ({"factor": 0.9}, 0.099, 0.102),  # A ninth of the error before.
        ({"slip": 0.4, "second": 0.5}, 0.099, 0.102),
        ({"slip": 0.4, "factor": 0.5}, 0.029, 0.031),
        ({"size": 0.5}, 0.0145, 0.0155),
        ({"slip": 0.01}, 0.0118, 0.0123),  # It must make the error 1.3 times smaller.
    ],
)
def test_how_much_error_a_credible_explanation_may_leave(evidence, parts, credible, too_much):
    good, bad = (
        explained(evidence(Y * np.exp(sum(parts.values()) + left * RIPPLE), Y), **parts)
        for left in (credible, too_much)
    )
    assert choice.score(good) > choice.score(bad, credible_only=False) > choice.score(bad) == -math.inf


def test_a_credible_explanation_mends_a_failure_without_a_size_and_leaves_g_alone(evidence):
    assert choice.score(explained(evidence(Y * 1.5, Y, tolerance=0.6), slip=math.log(1.5))) == -math.inf
    assert choice.score(explained(evidence(Y * np.exp(0.2), Y), slip=0.16, size=0.04)) == -math.inf
    # G is 0.05% off, and its rounding is as much again.
    values = 0.9995 * Y.real + 1.5j * Y.imag
    found = evidence(values, Y, slack=list(0.0005 * Y.real / math.sqrt(2)))
    scores = [choice.score(explained(found, slip=np.log(values / (Y - x * Y.real)))) for x in (0.0095, 0.0105)]
    assert scores[0] > scores[1] == -math.inf


def test_which_mistakes_are_tried_together():
    slip, loner = Slip(FoundMistake("slip", ""), np.conj), ComplexFactor()
    series, shunt, other = SeriesResistance(), ShuntResistance(), OtherAntenna(None, None)
    allowed = [([slip, series], None), ([slip, loner], None), ([series], other), ([slip], other._replace(alone=True))]
    barred = [
        ([series, shunt], None),
        ([series, loner], None),
        ([loner], other),
        ([series], other._replace(alone=True)),
    ]
    assert [choice._go_together(*pair) for pair in allowed + barred] == [True] * 4 + [False] * 4


def diagnosed(cases, **fields):
    return causes.likely_causes(Results("run", "table", [], **fields), cases, [])


@pytest.mark.parametrize(("odds", "names"), [(9.5, ["best", "rival"]), (10.5, ["best"])])
def test_a_rival_is_close_if_the_odds_against_it_are_under_ten(evidence, monkeypatch, odds, names):
    found = evidence(Y * np.exp(0.5 + 0.01 * RIPPLE), Y, mesh=[1, 2, 3, 4], **WIRE_CODE)
    slips = explained(found, poor=0.4, rival=0.5 + 0.01 * RIPPLE * (1 - odds ** (1 / 7)), best=0.5).made
    monkeypatch.setattr(choice, "slips", lambda _: [made.mistake for made in slips])
    for others in ("factors", "other_antennas"):
        monkeypatch.setattr(choice, others, lambda _: [])
    assert [[made.mistake.kind for made in x.made] for x in choice.contenders(found)] == [[name] for name in names]


@pytest.fixture
def named(rows, monkeypatch):
    """Diagnoses rows whose error is `error`, given the parts of the best explanation and of its rivals."""

    def named(error, *rivals, **fields):
        monkeypatch.setattr(causes, "contenders", lambda found: [explained(found, **parts) for parts in rivals])
        return diagnosed(rows(Y * np.exp(error), Y), **fields)

    return named


@pytest.mark.parametrize(
    ("rivals", "names", "left"),
    [
        ([{"a": 0.4, "b": 0.031}], ["a", "b"], 0),
        ([{"a": 0.4, "b": 0.029}], ["a"], 0.029),
        ([{"a": 0.01, "b": 0.02}], ["b"], 0.01),
        ([{"a": 0.4, "other": 0.031}], ["a", "other"], 0),
        ([{"a": 0.4, "other": 0.029}], ["a"], 0.029),
        ([{"a": 0.4, "size": 0.1}], ["a"], 0.1),
        ([{"size": 0.1}], ["effective_size"], 0),
        ([{"a": 0.4, "b": 0.1}, {"a": 0.45}], ["a"], 0.05),
    ],
)
def test_only_notable_parts_that_all_rivals_share_are_named_and_undone(named, rivals, names, left):
    found = named(sum(rivals[0].values()), *rivals)
    expected = [(name, 4, 4, pytest.approx(math.expm1(left), abs=1e-12)) for name in names]
    assert ([(x.name, x.explained, x.tried, x.remainder) for x in found.causes], found.findings) == (expected, [])
    assert [case.label for case, _ in found.mended] == ["line 1", "line 2", "line 3", "line 4"]
    assert [value for _, value in found.mended] == pytest.approx(Y * math.exp(left))


@pytest.mark.parametrize(("left", "text"), [(0.02, "1.65"), (2e-4, "1.649"), (2e-5, "1.6487"), (1e-9, "1.64872")])
def test_a_closer_fit_is_given_to_more_digits(named, left, text):
    (cause,) = named(0.5 + left * RIPPLE, {"factor": 0.5}).causes
    assert f"admittances are {text} times" in cause.message
    assert (cause.figures["real"], cause.remainder) == pytest.approx((math.exp(0.5), math.expm1(left)))


def test_rivals_that_differ_are_a_hint_and_only_a_file_is_advised_options(named):
    found = named(0.5, *({"a": 0.3, name: 0.2} for name in "bcbde"))
    words = "These rows cannot tell which of these is the cause; a wider sweep may. b. Or else: c. Or else: d."
    assert [(x.name, x.message, x.figures) for x in found.findings] == [("rival_causes", words, {"causes": [*"bcde"]})]
    assert [(cause.message, cause.remainder) for cause in found.causes] == [("a.", pytest.approx(math.expm1(0.2)))]
    found = named(0.5, {"a": 0.5}, {"other": 0.5}, account=Account(used=("line 1",)))
    assert (found.causes, found.mended) == ((), ())
    assert found.findings[0].message.endswith("may. a. To allow for it, give --a. Or else: other.")


@pytest.mark.parametrize(("with_b", "without", "tried"), [(3, 2, 3), (2, 2, 4), (32, 0, 32)])
def test_which_rows_are_tried(rows, monkeypatch, with_b, without, tried):
    monkeypatch.setattr(causes, "contenders", lambda found: [explained(found, slip=math.log(3))])
    cases = rows([3 * Y[0]] * with_b + [3 * Y[0].real] * without, [Y[0]] * (with_b + without))
    ignored = [replace(cases[0], coarse=True), replace(cases[0], truth=None), replace(cases[0], parts=())]
    (cause,) = diagnosed(ignored + cases).causes
    assert cause.tried == tried
    assert diagnosed(ignored + rows(Y)) == ((), (), ())
