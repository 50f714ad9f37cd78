"""The notes and the cautions that go with a verdict, for rows whose errors are chosen."""

from dataclasses import replace
from fractions import Fraction
from types import SimpleNamespace

import pytest
from made_rows import TRUE, WIRE, case, results

import fastpath
from crosscheck.readers.account import Account, Omission
from crosscheck.readers.samples import Reading, Sample
from crosscheck.validation.cautions import cautions_on
from crosscheck.validation.comparisons import Case
from crosscheck.validation.findings import short_percent
from crosscheck.validation.notes import notes_on
from crosscheck.validation.tolerances import Measure, Tolerance
from crosscheck.validation.truth import Question
from reference import Coax, Dipole, Frill, Gap, Monopole
from reference.problem import PI

CABLE = Monopole("0.01", "0.25", Coax(3))
BY_PARTS, WHOLE, S11 = Tolerance(0.01), Tolerance(whole=0.01), Tolerance(s11=0.01)
SKIPPED, NAN = Case.of(Sample.skip("line 9", "0 Hz")), Case.of(Sample("line 9", "", WIRE, fault="NaN"))


def notes(cases, tolerance=BY_PARTS, **fields):
    return notes_on(results(*(x.sample for x in cases), **fields), cases, tolerance)


def test_rows_whose_g_alone_is_judged_are_explained():
    no_width = (
        "A source with no width has no true susceptance, so its conductance alone is judged, against the limit of a "
        "vanishing gap."
    )
    right = case(TRUE)
    assert notes([right, SKIPPED]) == []
    assert notes([right, case(TRUE, widthless=True)]) == [no_width]
    assert notes([case(TRUE, widthless=True)], S11) == [f"{no_width} Its S11 is taken with B tuned out."]
    stated = replace(right, parts=right.parts[:1])
    narrowed = replace(stated, question=Question(replace(WIRE, feed=Frill(2))))
    advice = ". --tolerance judges the complex value, on the feed that the solver states."
    assert notes([stated]) == [f"--rtol judges G alone here{advice}"]
    assert notes([stated, narrowed]) == [f"--rtol judges G alone here, against the limit of a vanishing gap{advice}"]


def test_an_assumed_end_is_weighed_where_it_may_matter():
    tube, rod = (fastpath.admittance(0.01, 3, 0.25, end=end).to_complex("engineering") for end in ("tube", "rod"))
    start = "The end is assumed to be an open tube. A solid rod (--end rod) moves the true"
    of_g, of_y = f"{start} G by {abs(rod.real - tube.real) / tube.real:.1e}", f"{abs(rod - tube) / abs(tube):.1e}"

    def said(cases, tolerance=BY_PARTS, end_assumed=True, **fields):
        return [x for x in notes(cases, tolerance, end_assumed=end_assumed, **fields) if "--end" in x]

    right, wrong = (case(tube * factor, tube, BY_PARTS, antenna=CABLE) for factor in (1, 1.5))
    assert said([wrong]) == said([right], delta_gap=True) == [f"{of_g}."]
    assert said([case(TRUE), wrong]) == [f"{of_g} at the largest error."]
    assert said([wrong], WHOLE) == [f"{start} Y by {of_y}."]
    assert said([case(2 * tube, tube, WHOLE, antenna=CABLE, widthless=True)], WHOLE) == [f"{of_g}."]
    assert said([right]) == said([wrong], end_assumed=False) == said([right], WHOLE, delta_gap=True) == []
    infinite, cut = CABLE.with_length("inf"), Dipole("0.01", "0.5", Gap("0.01", open=True), end="rod")
    resonant_as_a_tube = Monopole("0.38273987478", "0.5", Coax("1.2"), end="rod")
    assert [said([case(1.5 * TRUE, antenna=x), NAN]) for x in (infinite, cut, resonant_as_a_tube)] == [[]] * 3


def test_the_notes_say_what_the_true_values_are():
    fast, slow = case(TRUE), case(TRUE, errors=(1e-20, 1e-20))
    assert notes([fast], zeta=120 * PI, notes=["First."]) == ["First.", "The free-space impedance is 120 pi ohms."]
    assert notes([fast], zeta=Fraction(377)) == ["The free-space impedance is 377 ohms."]
    assert notes([case(TRUE, antenna=CABLE, method=method) for method in ("tem", "exact", "report", "tem")]) == [
        "Rows whose method is tem (2) are judged against the admittance under TEM excitation.",
        "Rows whose method is report (1) are judged against the report's approximation [35].",
    ]
    assert notes([slow, SKIPPED]) == ["The true values are the reference's."]
    values = SimpleNamespace(source="fastpath", true=True), SimpleNamespace(source=None, true=None)
    for other in (fast, replace(fast, truth=None, values=values)):
        assert notes([slow, other, slow]) == [
            "The true values of 2 of the rows are the reference's, and the rest the fast path's."
        ]
    assert notes([SKIPPED, SKIPPED]) == ["The solver skipped every case, so nothing was judged."]


@pytest.mark.parametrize("unused", [{"rtol": 0.5}, {"atol": 0.5}])
def test_a_tolerance_that_is_not_used_is_named(unused):
    assert notes([case(TRUE)], Tolerance(**unused)) == notes([case(TRUE)], WHOLE) == []
    assert notes([case(TRUE)], WHOLE._replace(**unused)) == [
        "--rtol and --atol are not used beside --tolerance or --s11-tolerance."
    ]


def test_undecided_rows_are_told_what_would_pass_with_a_margin_of_six_per_cent():
    start = "Too few digits to decide {} of the values, given the rounding of the results"
    advice = ". Print more digits; as it stands, everything passes at "
    vague = case(TRUE + 1.2e-4, tolerance=BY_PARTS, slack=(4.2e-4, 1e-4), errors=(6e-5, 1e-30))  # G is within 5%.
    assert notes([vague, case(TRUE)])[1:] == [f"{start.format(2)}{advice}--rtol 0.053."]
    assert notes([vague, NAN])[1:] == [f"{start.format(2)}."]
    assert notes([vague], doubt="The record is short.")[1:] == ["The record is short."]
    assert notes([case(TRUE), NAN], doubt="The record is short.") == []
    assert notes([case(TRUE, slack=(0.0061, 0))]) == [f"{start.format(1)}."]  # Over half of G.
    measures = (
        Measure("pattern", "", 0.01, 0.02, 0.02),
        Measure("s11", "", 0.03, 0.04, 0.02),
        Measure("", "", 9, 9, None),
    )
    row = Case.of(Sample("", "", WIRE, perturbed_antennas=(WIRE,)), measures=measures)
    for tolerance, option in ((WHOLE, "--tolerance"), (BY_PARTS, "--rtol")):
        assert notes([row, case(TRUE, tolerance=Tolerance(s11=0.01))], tolerance) == [
            f"{start.format(2)} and of the geometry{advice}{option} 0.032 --s11-tolerance 0.074."
        ]
    wide = Case.of(row.sample, measures=(measures[0], Measure("s11", "", 0.3, 0.3, 0.02)))
    assert notes([wide], WHOLE) == [f"{start.format(2)} and of the geometry."]


SMALL = (
    "--rtol holds G and B each to its own size, and in {} of the failures one of them is small beside the other. "
    "--tolerance judges the complex value instead{}."
)
ZERO = (
    "In {} of the failures B is near its zero, and is within rtol of abs(Y). --atol allows an error in siemens there."
)


@pytest.mark.parametrize(
    ("true", "miss", "expected"),
    [
        (0.007 + 0.024j, 0.001, [SMALL.format(2, ": 0.042 would hold every value of Y")]),  # 4% of Y is 14% of G.
        (0.024 - 0.007j, 0.001j, [SMALL.format(2, ": 0.042 would hold every value of Y")]),
        (0.024 - 0.007j, 0.0002j, [SMALL.format(2, ": 0.0085 would hold every value of Y")]),
        (TRUE, 0.001j, []),  # The error of B is only 2.6 times that of Y.
        (0.024 - 0.007j, 0.013j, []),  # Y is off by 52%.
        (0.02 - 0.0019j, 0.00019j, [SMALL.format(2, ": 0.01 would hold every value of Y"), ZERO.format(2)]),
        (0.02 - 0.0021j, 0.00019j, [SMALL.format(2, ": 0.01 would hold every value of Y")]),
        (0.02 - 0.0019j, 0.00021j, [SMALL.format(2, ": 0.011 would hold every value of Y")]),
        (0.02 - 0.0019j, 0.001, []),
    ],
)
def test_a_failure_that_is_due_to_a_small_part_points_to_another_tolerance(true, miss, expected):
    row = case(true + miss, true, BY_PARTS)
    assert (row.verdict, notes([row, case(TRUE), row, NAN])) == ("fail", expected)


def test_the_tolerance_that_is_offered_must_hold_every_row_with_its_doubt():
    small = case(0.008 + 0.024j, 0.007 + 0.024j, BY_PARTS, slack=(0.00025, 0))
    assert notes([small]) == [SMALL.format(1, ": 0.053 would hold every value of Y")]
    assert notes([small, case(1.6 * TRUE)]) == [SMALL.format(1, "")]
    assert notes([replace(small, coarse=True), case(TRUE)]) == notes([small], WHOLE) == []


@pytest.mark.parametrize(("misses", "said"), [([1.29e-5], True), ([1.31e-5], False), ([1.29e-5, 1.31e-5], False)])
def test_rounded_sizes_are_suspected_if_a_hundred_times_their_rounding_covers_every_failure(misses, said):
    rows = [case(TRUE + miss, largest_rounding=1e-5) for miss in misses]
    assert [note.startswith("Sizes and frequencies count as exact.") for note in notes(rows)] == [True] * said


def with_g(g, true=0.001, tolerance=None, **fields):
    return case(g + 1j, true + 1j, tolerance or WHOLE, **fields)


@pytest.mark.parametrize(
    ("g", "true", "slack", "error", "fault"),
    [
        (-1e-4, 1e-3, 9e-5, 1e-30, "negative"),
        (-1e-4, 1e-3, 1e-4, 1e-30, "wrong by its own size"),
        (-1e-4, 1e-3, 0, 1e-3, None),
        (-1e-3, -3e-3, 0, 1e-30, "wrong by its own size"),
        (-1.9e-3, -1e-3, 0, 1e-30, None),
        (-1.6e-3, -3e-3, 0, 1e-30, None),
        (2.61e-3, 1e-3, 1e-4, 2e-4, "wrong by its own size"),  # 2.61 is over twice 1, with twice the doubt of 0.3.
        (2.59e-3, 1e-3, 1e-4, 2e-4, None),
        (4.9e-4, 1e-3, 0, 1e-30, "wrong by its own size"),
    ],
)
def test_g_is_accused_only_beyond_its_doubt(g, true, slack, error, fault):
    row = with_g(g, true, slack=(slack, 0), errors=(error, 1e-30))
    assert cautions_on(results(), [row, replace(row, coarse=True), NAN]) == (
        [f"G is {fault} in 1 row"] if fault else []
    )


def test_each_alarm_has_its_worst_row_and_the_last_has_the_advice():
    rows = [with_g(g, place=f"line {n}") for n, g in enumerate((-0.001, -0.002346, 0.004567, 0.003))]
    negative = (
        "G is negative in 2 rows. At line 1 it is -2.35e-03 S, for a true 1.00e-03 S. R is then negative too: the "
        "antenna would give out power, which no passive one does."
    )
    failed = [replace(row, verdict="fail") for row in rows]
    assert notes(failed, WHOLE) == [negative]
    assert notes([*failed[:3], rows[3]], WHOLE) == [
        negative,
        "G is wrong by its own size in 2 rows. At line 2 it is 4.57e-03 S, for a true 1.00e-03 S. The power that the "
        "antenna takes in is then off by a factor of two or more. A tolerance on Y or on S11 hardly sees G where it is "
        "small. To hold G to its own size, give --rtol in place of that tolerance.",
    ]
    first, last = notes(rows, BY_PARTS)
    assert first == negative and last.endswith(
        "allows this. To hold G to its own size, give a small --rtol and no --atol."
    )


@pytest.mark.parametrize(("count", "more"), [(3, ""), (5, " and 2 more")])
def test_three_omissions_are_named_beside_the_verdict(count, more):
    left_out = Omission("line 9", "a title"), *(Omission(f"sheet {n}", "hidden", results=True) for n in range(count))
    assert cautions_on(results(account=Account((), left_out)), [case(TRUE)]) == [
        f"not judged: sheet 0 (hidden), sheet 1 (hidden), sheet 2 (hidden){more}"
    ]


def test_a_missing_phase_is_a_caution_if_the_magnitude_was_judged():
    row = Sample("", "", WIRE, s11_magnitude=Reading(Fraction(1, 2), 0, 1))
    judged = Case.of(row, measures=(Measure("s11_magnitude", "", 0, 0, 1),))
    assert cautions_on(results(), [NAN, judged]) == ["abs(S11) alone is judged, and not its phase"]
    assert cautions_on(results(), [Case.of(row)]) == []


def test_a_short_percentage_has_two_digits():
    errors = 9.9e-5, 1e-4, 0.01234, 0.994, 0.995, 1, 1.5, 12.34
    texts = "9.9e-05", "0.01%", "1.2%", "99%", "9.9e-01", "100%", "150%", "1234%"
    assert tuple(map(short_percent, errors)) == texts
