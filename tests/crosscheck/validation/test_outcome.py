"""What is made of a run as a whole: its summaries, its verdict, and the demands on it."""

import json
import math
from dataclasses import replace

import pytest
from made_rows import TRUE, WIRE, case, outcome

from crosscheck.readers.samples import Sample
from crosscheck.validation.baselines import baseline_of, regressions
from crosscheck.validation.comparisons import Case
from crosscheck.validation.display.document import as_document
from crosscheck.validation.display.phrases import antenna
from crosscheck.validation.gates import Demands, demands_of, gates_of
from crosscheck.validation.outcome import Gate, highlights
from crosscheck.validation.series import find_series
from crosscheck.validation.tolerances import Tolerance
from reference import InputError

WHOLE = Tolerance(whole=0.05)
SKIPPED = Case.of(Sample.skip("line 9", "0 Hz"))


def off(error, doubt=0, tolerance=WHOLE, **fields):
    """A row with this relative error of Y, and of G and B too. Its doubt is a share of abs(Y), and lies in G."""
    return case(TRUE * (1 + error), tolerance=tolerance, slack=(0.013 * doubt, 0), **fields)


PASSES, FAILS, VAGUE, COARSE = off(0.02), off(0.06), off(0.09, 0.07), replace(off(0.5), coarse=True)


def test_a_summary_has_the_largest_error_and_the_row_that_decides():
    y, s11 = outcome([PASSES, VAGUE, COARSE, FAILS, SKIPPED], WHOLE).summaries()
    assert (y.case, y.worst, y.deciding) == (VAGUE, VAGUE.measures[0], (FAILS, FAILS.measures[0]))
    assert (y.rows, y.rms, y.bound) == pytest.approx((3, 0.11 / math.sqrt(3), 0.16))  # 2, 6 and 9 make 11.
    assert (y.verdict, s11.verdict, s11.deciding[0]) == ("fail", None, VAGUE)
    assert outcome([off(0.04), off(0.03, 0.03)], WHOLE).summaries()[0].verdict == "undecided"


@pytest.mark.parametrize(
    ("cases", "met", "verdict", "counts"),
    [
        ([PASSES, COARSE, SKIPPED, PASSES], [True], "pass", [2, 0, 0, 1]),
        ([PASSES], [True, False], "fail", [1, 0, 0, 0]),
        ([PASSES, VAGUE], [], "undecided", [1, 0, 1, 0]),
        ([VAGUE, FAILS], [], "fail", [0, 1, 1, 0]),
        ([SKIPPED], [], "undecided", [0, 0, 0, 1]),
    ],
)
def test_the_verdict_on_a_run(cases, met, verdict, counts):
    found = outcome(cases, gates=[Gate("order", x, "") for x in met])
    assert (found.verdict, found.passed, list(found.counts.values())) == (verdict, verdict == "pass", counts)


def test_the_worst_part_is_the_one_furthest_beyond_what_it_is_allowed():
    tolerance = Tolerance(0.01)
    large, small = case(0.51 + 1j, 0.5 + 1j, tolerance), case(0.0103 + 1j, 0.01 + 1j, tolerance, widthless=True)
    vague = off(0.09, 0.2, tolerance)
    found = outcome([large, vague, small, SKIPPED], tolerance)
    assert (found.worst(0), found.worst(1)) == ((small, small.parts[0]), (vague, vague.parts[1]))
    assert outcome([small]).worst(1) is None


def test_the_cases_that_are_listed_are_the_worst_that_count_in_their_own_order():
    cases = [COARSE, SKIPPED, PASSES, off(0.04), VAGUE, FAILS]
    assert [highlights(cases, most) for most in range(1, 7)] == [cases[-most:] for most in range(1, 7)]


def test_coarse_and_skipped_cases_are_not_among_those_that_were_judged():
    run = outcome([PASSES, COARSE, SKIPPED, FAILS, VAGUE])
    assert gates_of(run, Demands()) == []
    for least in (0, 3, 4):
        message = f"3 cases judged, and at least {least} asked for"
        assert gates_of(run, demands_of(least, None, None)) == [("at_least", least < 4, message)]


def order_gate(order, *runs, doubt=0, tolerance=WHOLE, lengths=None, **fields):
    """Each of `runs` has the errors of one antenna, on meshes that shrink by three. The message has NAME for that."""
    antennas = [replace(WIRE, radius=WIRE.radius * (n + 1)) for n in range(len(runs))]
    cases = [
        off(error, doubt, tolerance, mesh=3.0**-n, antenna=wire.with_length(length), **fields)
        for wire, errors in zip(antennas, runs, strict=True)
        for n, error in enumerate(errors)
        for length in lengths or ["0.5"]
    ]
    series = find_series(cases, tolerance)
    (gate,) = gates_of(outcome(cases, tolerance, series), demands_of(None, order, None))
    message = gate.message.removeprefix(f"order {order} or more is asked for: ")
    for one in series:
        message = message.replace(antenna(one.cases[-1].sample, one), "NAME")
    return gate.met, message


BOUND = "the digits show no more than that the order is at least {}, so more digits or coarser meshes are needed (NAME)"


@pytest.mark.parametrize("lengths", [None, ["0.4", "0.5", "0.6"]])
@pytest.mark.parametrize(
    ("order", "errors", "doubt", "expected"),
    [
        (2, (0.081, 0.009, 0.001), 0, (True, "the lowest is 2.00")),
        (2, (0.081, 0.009, 0.001003), 0, (True, "the lowest is 2.00")),  # 1.997 is shown as 2.00.
        (2, (0.081, 0.009, 0.00104), 0, (False, "Y has order 1.96 (NAME)")),
        (2, (0.081, 0.009, 0.001), 3e-4, (True, "the lowest is 2.00")),
        (3, (0.081, 0.009, 0.001), 3e-4, (False, "Y has order 2.00 from the runs alone (NAME)")),
        (2, (0.5, 0.028, 0.002), 0.001, (True, "the lowest is 2.64")),  # The changes are 472 and 26.
        (2, (0.028, 0.028, 0.002), 0.001, (True, "the lowest is 2.00")),  # At least 27, and then at most 3.
        (2, (0.028, 0.028, 0.002003), 0.001, (True, "the lowest is 2.00")),
        (3, (0.028, 0.002, 0.002), 0.001, (False, BOUND.format("2.00"))),
        (2, (0.028, 0.028, 0.0021), 0.001, (False, BOUND.format("1.97"))),
        (1, (0.0041, 0.0021, 0), 0.001, (False, BOUND.format("0.00"))),
        (1, (0.0039, 0.001, 0), 0.001, (False, "every error is lost in rounding, so coarser meshes are needed (NAME)")),
        (1, (0.1, 0.9, 0.1), 0, (False, "order 2.00, but it does not clearly converge to the true value (NAME)")),
        (1, (0.009, 0.001), 0, (False, "there is no series of three meshes or more, so no order can be observed")),
    ],
)
def test_the_order_that_a_series_shows(order, errors, doubt, expected, lengths):
    met, message = order_gate(order, errors, doubt=doubt, lengths=lengths)
    assert (met, message.replace("-0.00", "0.00")) == expected


def test_the_order_of_g_is_taken_where_that_alone_is_judged():
    options = {"tolerance": Tolerance(0.05), "widthless": True}
    assert order_gate(2, (0.09, 0.03, 0.01), **options) == (False, "G has order 1.00 (NAME)")
    assert order_gate(2, (0.09, 0.03, 0.01), tolerance=Tolerance(0.05)) == (False, "Y has order 1.00 (NAME)")
    half = {"doubt": 6e-6 / 0.013, "errors": (6e-6, 1e-30)}  # Together they are 0.1% of G.
    assert order_gate(3, (0.028, 0.002, 0.002), **half, **options) == (False, BOUND.format("2.00"))


def test_every_series_must_have_the_order_and_three_that_lack_it_are_named():
    first, second, third = (0.09, 0.03, 0.01), (0.081, 0.009, 0.001), (0.729, 0.027, 0.001)
    assert order_gate(1, third, second) == (True, "the lowest is 2.00")
    named = "; ".join(["Y has order 1.00 (NAME)"] * 3)
    assert order_gate(2, second, *[first] * 3) == (False, named)
    assert order_gate(2, *[first] * 5) == (False, f"{named}; and 2 more")


@pytest.mark.parametrize(("at_least", "order"), [(-1, None), (2.5, None), (None, 0.009), (None, 100.5)])
def test_unusable_demands_are_refused(at_least, order):
    assert demands_of(10**9, "0.01", None) == (10**9, 0.01, None)
    with pytest.raises(InputError, match="^order" if order else "^at_least"):
        demands_of(at_least, order, None)


def entry(error, uncertainty=0, verdict="pass"):
    return {"error": error, "uncertainty": uncertainty, "verdict": verdict}


def document(*cases):
    usual = {"place": "line 2", "radius": "0.001", "counted": True, "conductance": None}
    return {"cases": [usual | x for x in cases]}


def worse(before, after, tolerance=0.01):
    return regressions(baseline_of(document(*before)), document(*after), tolerance)


@pytest.mark.parametrize(
    ("before", "after", "tolerance", "change"),
    [
        (entry(3, 1), entry(10, 2), 0.01, None),
        (entry(3, 1), entry(10.4, 2), 0.01, "from 3 to 10"),
        (entry(3, None), entry(99), 0.01, None),
        (entry(3, verdict=None), entry(7, verdict=None), 0.01, None),
        (entry(3, verdict=None), entry(7), 0.01, "from 3 to 7"),
        (entry(3), entry(7, verdict=None), 0.01, "from 3 to 7"),
        (entry(0), entry(9e-14), 0.01, None),
        (entry(0), entry(1.1e-13), 0.01, "from 0 to 1.1e-13"),
        (entry(0), entry(2.99e-14), 3e-12, None),
        (entry(0), entry(3.01e-14), 3e-12, "from 0 to 3e-14"),
    ],
)
def test_an_error_is_worse_if_it_has_surely_doubled_and_is_no_rounding(before, after, tolerance, change):
    expected = [f"line 2: the error of its s11 went {change}"] if change else []
    assert worse([{"s11": before}], [{"s11": after}], tolerance) == expected


def test_g_and_b_count_as_one_by_the_worse_of_the_two():
    def parts(g, b):
        return [{"name": "rod", "conductance": entry(g), "susceptance": entry(b)}]

    assert worse(parts(1, 5), parts(9, 1)) == []
    assert worse(parts(1, 5), parts(11, 3)) == ["line 2, rod: the error of its G or B went from 5 to 11"]
    assert worse(parts(1, 5), parts(1, None)) == ["line 2, rod: its G or B is no longer judged"]


def test_cases_are_matched_by_their_problem_and_by_what_they_hold():
    def stage(x, error):
        values = [{"stage": "beta", "name": "value", **entry(error)}]
        return {"radius": None, "quantity": "integral", "inputs": {"x": x}, "values": values}

    current, pattern = {"current": entry(1)}, {"pattern": entry(5)}
    before = [current, pattern, stage("0.3", 1), stage("0.4", 5), {"s11": entry(1)}, {"s11": entry(5)}]
    assert worse(before, [stage(0.4, 5), stage("3e-1", 1), pattern, *before[4:], current | {"radius": 1e-3}]) == []
    assert worse([stage("0.3", 1)], [stage("0.3", 3)]) == ["line 2: the error of its beta value went from 1 to 3"]
    for other in ({"counted": False}, {"radius": "0.00100000001"}):
        assert worse([current], [current | other]) == ["line 2: it is no longer judged"]
    with_y = {"conductance": entry(1), "inputs": {"x": 1}}
    assert worse([with_y | current], [with_y | {"inputs": {}}]) == ["line 2: its current is no longer judged"]


def test_the_baseline_s_gate_counts_the_cases_that_got_worse(tmp_path):
    (tmp_path / "old.json").write_text(json.dumps(as_document(outcome([off(0.01)] * 2, WHOLE))))
    demands = demands_of(None, None, tmp_path / "old.json")
    cases = f"of the 2 cases of {tmp_path / 'old.json'} got worse"
    assert gates_of(outcome([off(0.01)] * 2, WHOLE), demands) == [("baseline", True, f"none {cases}")]
    assert gates_of(outcome([off(0.01)], WHOLE), demands) == [
        ("baseline", False, f"1 {cases}: line 2: it is no longer judged")
    ]


@pytest.mark.parametrize(
    ("given", "message"),
    [
        (7, "baseline = 7 is not the JSON"),
        (document({"s11": entry("large")}), "is not the JSON"),
        ({"cases": [{"counted": True, "s11": entry(1)}]}, "is not the JSON"),
        (document({"s11": entry(None)}), "the baseline judged no case"),
    ],
)
def test_a_baseline_that_cannot_serve_is_refused_at_once(given, message):
    with pytest.raises(InputError, match=message):
        baseline_of(given)
