"""The sentences on errors, resonances, causes and verdicts that the terminal and the page share."""

from fractions import Fraction

import pytest
from outcomes import BY_PARTS, WHOLE, WIRE, WIRE_WORDS, bare_row, meshes, outcome, row, sample, series, stage_row, value

from crosscheck.validation.diagnosis.causes import Cause
from crosscheck.validation.display import causes, phrases
from crosscheck.validation.findings import Finding
from crosscheck.validation.outcome import Gate
from crosscheck.validation.resonance_shifts import ResonanceShift
from crosscheck.validation.tolerances import Measure, Tolerance
from crosscheck.validation.trends import DIVERGES, UNCLEAR, Trend
from reference.problem import Dipole, Gap, Ground, Load


def lead(*cases, most=6, **more):
    return list(phrases.lead(outcome(*cases, **more), most))


def test_the_heading_has_the_tolerances_that_give_the_verdict():
    both = outcome(row(), row(), tolerance=Tolerance(whole=0.02, s11=0.005))
    assert phrases.subject(both) == "table, 2 cases, tolerance 0.02, S11 tolerance 0.005"
    assert (
        phrases.subject(outcome(row(), tolerance=Tolerance(1e-4, 3e-9))) == "table, 1 case, rtol 0.0001, atol 3e-09 S"
    )


def test_an_antenna_is_described_without_what_is_nominal_or_varies():
    def words(series=None, antenna=WIRE, **more):
        return phrases.antenna(sample(antenna=antenna, **more), series)

    hertz, body = Fraction(299_792_458 * 3), "dipole, open tube, a = 0.001, length = 0.5 wavelengths"  # Of 1/3 m.
    assert words(series_key="wire") == words(series(*meshes(0))) == WIRE_WORDS
    assert words(widthless=True) == words(series(*meshes(0)), series_key="wire") == body
    assert words(series(variable="lengths")) == WIRE_WORDS.replace(", length = 0.5", "")
    assert words(hertz=hertz).startswith("dipole, open tube, a = 0.333333 mm, length = 166.667 mm at 899.377")
    rounded = words(series(variable="factors"), hertz=hertz, perturbed_antennas=(WIRE,))
    assert rounded.startswith("dipole, open tube, a = 0.3333 mm, length = 166.7 mm; gap")
    raised = Dipole(0.001, 0.5, Gap(0.02), loads=[Load((50, 0), 0.02, 0.1)], surroundings=Ground(3))
    assert words(antenna=raised, widthless=True) == f"{body}; vertical, its middle 3 above perfect ground"
    assert [phrases.antenna(stage_row(value("mu", 2), name=x).sample) for x in ("a", "a, ratio = 3")] == [
        "ratio = 3",
        "",
    ]


@pytest.mark.parametrize(
    ("errors", "text", "verdict"),
    [
        ([(0.03, 0, "z = 3")], "3.0% (z = 3)", "fail"),
        ([(0.001, 0, ""), (0.007, 0, "z = 3")], "0.70% at worst (line 1, z = 3), 0.50% rms", "pass"),
        ([(0.001, 0, ""), (0.007, 0.006, "")], "0.70% at worst (line 1)", "undecided"),
        ([(0.001, 0, ""), (float("inf"), 0, "")], "unbounded at worst (line 1)", "fail"),
        ([(0.001, 0.003, "")], "under 0.40%", "pass"),
        ([(0, 0, "")], "0", "pass"),
        ([(0.25, 0.75, "")], "25.0%; the values are too uncertain to confirm that", "undecided"),
        ([(0.02, 0, ""), (0.14, 0.135, "")], "14.0% at worst (line 1); the verdict is another row's (line 0)", "fail"),
    ],
)
def test_a_measure_is_summed_up_by_its_worst_row(errors, text, verdict):
    measures = [Measure("current", "Current", error, doubt, 0.01, where=where) for error, doubt, where in errors]
    assert lead(*(bare_row(x, place=f"line {n}") for n, x in enumerate(measures))) == [("Current error", text, verdict)]


@pytest.mark.parametrize(("ohms", "line"), [(50.004, "50 ohms"), (50.006, "each row's own line")])
def test_s11_is_against_one_line_if_the_rows_agree_to_four_digits(ohms, line):
    _, s11 = lead(row(0.004, place="line 7"), row(0, ohms=ohms), row(0, ohms=75, coarse=True))
    assert s11 == ("S11 error", f"0.0025 at worst (line 7), 0.0018 rms, against {line}", None)


def test_measures_that_say_nothing_are_left_out():
    def titles(*cases):
        return [paragraph.title.removesuffix(" error") for paragraph in lead(*cases)]

    assert titles(row(widthless=True), bare_row(fault="NaN")) == ["G"]
    assert titles(row(0, Tolerance(s11=0.1), widthless=True)) == titles(row(widthless=True), row()) == ["G", "S11"]
    efficiencies = [Measure("efficiency", "Efficiency", *x, 0.01) for x in ((0, 0.001), (0, 0.1), (0.001, 0))]
    assert [titles(bare_row(x)) for x in efficiencies] == [[], ["Efficiency"], ["Efficiency"]]


def shifted(true, shift, yours=None, doubt=0, hertz=True):
    return ResonanceShift(hertz, hertz, true, shift, yours, doubt, None)


@pytest.mark.parametrize(
    ("found", "text"),
    [
        (shifted(123456789, 0.02, doubt=0.0019), "123.46 MHz; yours is 2.0% high"),
        (shifted(123456789, -2e-5, doubt=2.1e-6), "123.4568 MHz; yours is about 0.0020% low"),
        (shifted(123456789, -9e-7), "123.4568 MHz; yours is within 1e-06 of that"),
        (shifted(0.123456789, None, hertz=False), "a length of 0.12346 wavelengths; your sweep has none near it"),
        (shifted(0.123456789, 2e-4, hertz=False), "a length of 0.123457 wavelengths; yours is 0.020% long"),
        (shifted(0.123456789, -0.02, hertz=False), "a length of 0.12346 wavelengths; yours is 2.0% short"),
        (shifted(None, None, 123456789), "yours has one at 123.46 MHz, and the true antenna has none near it"),
    ],
)
def test_a_resonance_has_the_digits_that_show_its_shift(found, text):
    assert lead(resonances=[found]) == [("Resonance" if found.series else "Antiresonance", text, None)]


@pytest.mark.parametrize(
    ("shifts", "text"),
    [
        ([0.01, -0.03], "2, shifted by at most 3.0%"),
        ([None, 0.01, None], "3, shifted by at most 1.0%, of which 2 have no counterpart"),
        ([None, None], "2, of which 2 have no counterpart"),
    ],
)
def test_further_resonances_are_summed_up(shifts, text):
    _, rest = lead(resonances=[shifted(1e8, shift) for shift in (0.2, *shifts)], most=1)
    assert rest == ("More resonances", f"{text}; --json lists them all", None)


def test_rows_without_values_are_told_of_by_run_and_by_reason():
    lost = series(*meshes(0, 0), lost=[[bare_row(fault="NaN", mesh=0.05) for _ in range(2)]])
    faults = [bare_row(fault=fault, place=f"line {n}") for n, fault in enumerate(["inf", "empty", "empty", "text"])]
    report = outcome(*faults, bare_row(fault="too thick", skipped=True), series=[lost])
    assert list(phrases.without_values(report, 1)) == [
        ("No values", "the run on mesh 0.05 has none, and is left out of the series", "fail"),
        ("No value", "line 0: inf", "fail"),
        ("No value", "3 more rows, for other reasons; --json and --csv list them all", None),
        ("Skipped", "line 2: too thick", None),
    ]


def test_a_verdict_names_a_field_that_alone_keeps_its_row_from_passing():
    good, bad = (Measure("electric_field", "E", error, 0, 0.01) for error in (0, 0.5))
    cases = [row(measures=[bad]), row(0.25, measures=[bad]), row(measures=[good]), bare_row(bad), row(coarse=True)]
    words = ["FAIL (electric field)", "FAIL", "pass", "FAIL", "(coarser)"]
    assert [phrases.case_verdict(case, None) for case in cases] == words
    assert phrases.case_verdict(row(0.25), "pass") == "pass"  # That of its G or its B.


def test_g_and_b_each_have_their_worst_row_under_rtol():
    rows = row(0, BY_PARTS, yours=("1.224e-2", "-1.6e-2")), row(0, BY_PARTS, yours=("1.2e-2", "-1.8e-2"), name="stub")
    assert list(phrases.part_verdicts(outcome(*rows, tolerance=BY_PARTS))) == [
        ("G", "worst error 2.0e-02, 2 digits right, at line 2", "fail"),
        ("B", "worst error 1.2e-01, 1 digit right, at line 2, stub", "fail"),
    ]
    assert not list(phrases.part_verdicts(outcome(row(0.25))))


def test_the_tally_has_all_that_bears_on_the_verdict():
    diverging, runs = Trend(DIVERGES, None), meshes(0.3, 0)
    found = [
        series(*runs, whole=diverging, misses=True),
        *(series(*runs, whole=diverging) for _ in "ab"),
        series(*runs),
    ]
    gates = [Gate("at_least", False, "too few"), Gate("order", True, "enough")]
    report = outcome(row(0.25), series=found, tolerance=WHOLE._replace(s11=0.1), gates=gates, cautions=["take care"])
    assert phrases.tally(report) == (
        "4 passed, 1 failed; 4 on coarser meshes not counted; 1 series heading for a wrong value; 2 series diverging; "
        "--at-least is not met; take care"
    )
    assert list(phrases.gates(report)) == [("--at-least", "too few", "fail"), ("--order", "enough", "pass")]


@pytest.mark.parametrize(
    ("before", "tolerance", "support", "text"),
    [
        (0.25, 0.01, (0, 0, float("nan")), ""),
        (0.25, 0.01, (1, 1, 0.019), " That explains the one row, and leaves an error of at most 1.9%."),
        (
            0.25,
            0.01,
            (2, 2, 0.021),
            " That takes the largest error on all 2 rows tried from 25% to 2.1%, which is left.",
        ),
        (
            0.25,
            0.01,
            (3, 5, 0.2, {"stage": "mu"}),
            " That explains 3 of the 5 rows tried, and leaves an error of at most 20%.",
        ),
        # What is left is little if it is a tenth of the error; or half of it, and within the tolerance.
        (0.05, 0.001, (1, 1, 0.0049), " That explains the one row, and leaves an error of at most 0.49%."),
        (0.05, 0.001, (1, 1, 0.0051), " That takes the largest error on the one row from 5% to 0.51%, which is left."),
        (0.05, 0.04, (1, 1, 0.024), " That explains the one row, and leaves an error of at most 2.4%."),
        (0.05, 0.04, (1, 1, 0.026), " That takes the largest error on the one row from 5% to 2.6%, which is left."),
    ],
)
def test_a_cause_explains_an_error_only_if_it_leaves_little(before, tolerance, support, text):
    rows, cause = [row(before / 9), row(before)], Cause("sign", "A sign is wrong.", *support)
    report = outcome(*rows, tolerance=Tolerance(whole=tolerance), causes=[cause], mended=[(x, 0j) for x in rows])
    assert list(causes.explanations(report)) == [("Likely cause", f"A sign is wrong.{text}", None)]


def test_mistakes_made_together_share_their_support_and_findings_follow():
    found = [Cause("", "One.", 3, 3, 0.001), Cause("", "Two.", 3, 3, 0.001), Cause("", "Three.", 0, 0, 0)]
    report = outcome(row(0.25), causes=found, findings=[Finding("a", "Hint", "Look."), Finding("b", "Plot", "")])
    both = "Two. All this explains all 3 rows tried, and leaves an error of at most 0.1%."
    assert [paragraph.text for paragraph in causes.explanations(report)] == ["One.", both, "Three.", "Look."]


UNKNOWN = ["No known cause explains these errors."]
SHRINKING = ["The errors shrink towards nothing as the mesh is refined, so a finer mesh should do better."]


@pytest.mark.parametrize(
    ("report", "texts"),
    [
        (outcome(row(), row(0.25), findings=[Finding("hint", "", "")]), UNKNOWN),
        (outcome(stage_row(value("mu", 5), value("mu", None, fault="NaN"))), UNKNOWN),
        (outcome(row(), bare_row(fault="NaN")), []),
        (outcome(row(0.25), findings=[Finding("hint", "", ""), Finding("rival_causes", "", "")]), []),
        (outcome(series=[series(*meshes(0.4, 0.2))]), SHRINKING),
        (outcome(series=[series(*meshes(0.4, 0.2)), series(*meshes(0.2), whole=Trend(UNCLEAR, None))]), UNKNOWN),
    ],
)
def test_values_that_fail_with_no_cause_are_said_to(report, texts):
    assert [paragraph.text for paragraph in causes.explanations(report)] == texts
