"""The text and the page's tables of an assessment, row by row."""

import re
from dataclasses import replace

import pytest
from outcomes import BY_PARTS, WHOLE, WIRE, WIRE_WORDS, bare_row, meshes, outcome, row, series, stage_row, value

from crosscheck.readers.account import Omission
from crosscheck.runtime.terminal import as_text
from crosscheck.validation.display import page, page_tables, stages, terminal
from crosscheck.validation.display.page_tables import PageCell
from crosscheck.validation.outcome import Gate
from crosscheck.validation.resonance_shifts import ResonanceShift
from crosscheck.validation.tolerances import Measure, Tolerance

#: G is 2% high, and B has the wrong sign.
WRONG = row(0, BY_PARTS, yours=("1.22400e-2", "1.6e-2"), name="stub")
#: The true value of each is 2 + j, whose modulus is 2.236.
STAGES = outcome(
    stage_row(value("modal_roots", 2, 2, name="root", within=1e-5), grade="easy"),
    stage_row(value("modal_roots", 2.01, 2, name="root"), grade="hard"),
    stage_row(value("beta", 2.5 + 1j), grade="hard"),
    stage_row(value("mu", 2.1 + 1j), value("mu", 2.2 + 1j), grade="easy", name="worse"),
    stage_row(value("mu", 9), grade="hard"),
    stage_row(value("tem_tail", None, fault="NaN"), grade="easy"),
    stage_row(value("ring_kernel", 2.0003 + 1j, digits=3), grade="easy", name="ratio = 3"),
    tolerance=BY_PARTS,
)


def sections(report, width=80):
    return [section.splitlines() for section in as_text(*terminal.blocks(report), width=width).split("\n\n")]


def test_an_assessment_from_its_heading_to_its_verdict():
    rows = row(0.25, place="a.csv, line 2"), row(0.004, place="a.csv, line 3"), bare_row(fault="NaN", place="line 4")
    assert sections(outcome(*rows, notes=["Mind the gap."], gates=[Gate("at_least", True, "3 cases")])) == [
        ["run.csv: table, 3 cases, tolerance 0.01"],
        [
            "Y error: FAIL; 25.0% at worst (a.csv, line 2), 17.7% rms",
            "S11 error: 0.14 at worst (a.csv, line 2), 0.098 rms, against 50 ohms",
        ],
        [
            "a.csv   your Z (ohm)  true Z (ohm)  error  S11     verdict",
            "line 2  24+j32        30+j40        25.0%  0.14    FAIL",
            "line 3  29.88+j39.84  30+j40        0.40%  0.0025  pass",
        ],
        ["No value: FAIL; line 4: NaN", "Note: Mind the gap.", "No known cause explains these errors."],
        ["--at-least: pass; 3 cases", "FAIL: 1 passed, 2 failed"],
    ]


def test_g_and_b_have_a_line_each_and_their_label_one_of_its_own_if_room_is_short():
    report = outcome(WRONG, tolerance=BY_PARTS)
    beside = [
        "case              yours (S)      true (S)    error    digits  verdict",
        "line 2, stub  G   1.2[2]40e-02   1.2000e-02  2.0e-02  2       FAIL",
        "              B  [+]1.6e-02     -1.6000e-02  2.0e+00  0       FAIL",
    ]
    assert sections(report, len(beside[0]))[2] == beside
    first, second, third = (line[12:] for line in beside)
    assert sections(report, len(beside[0]) - 1)[2] == ["case", first, "line 2, stub", second, third]


@pytest.mark.parametrize(
    ("tolerance", "widthless", "digits", "headings"),
    [
        (Tolerance(1e-30), False, 14, "case yours (S) true (S) error digits verdict"),
        (Tolerance(1e-30), False, 15, "case yours over true (S) error digits verdict"),
        (WHOLE, False, 17, "case yours over true Z (ohm) error S11 verdict"),
        (WHOLE, True, 17, "case yours over true error S11 verdict"),
        (WHOLE, True, 3, "case yours true error S11 verdict"),
    ],
)
def test_long_values_stand_above_the_true_ones(tolerance, widthless, digits, headings):
    yours = [f"{start}{'3' * (digits - 1)}e-2" for start in ("1.", "-1.")]
    case = row(0, tolerance, yours=yours, true=("1/75", "-1/75"), within=(1e-40, 1e-40), widthless=widthless)
    first, *lines = sections(outcome(case, tolerance=tolerance), 200)[2]
    assert " ".join(first.split()) == headings
    assert len(lines) == (2 if tolerance.by_parts else 1) * (2 if "over" in headings else 1)


def test_a_table_is_of_impedances_if_any_row_has_one_and_a_long_common_label_stands_above_it():
    rows = row(place="results.csv, line 2"), row(place="results.csv, line 3", widthless=True)
    title, headings, *_ = sections(outcome(*rows))[2]
    assert title == "results.csv" and headings.startswith("case    your Z (ohm)")
    rows = row(place="ab.csv, line 2"), row(place="ab.csv, 3")
    assert sections(outcome(*rows))[2][0].startswith("ab.csv  your Z (ohm)")


def test_one_long_impedance_puts_all_above_the_true_ones():
    close = row(yours=("1.20000001e-2", "-1.6e-2"), within=(1e-30, 1e-30))  # Its Z has eleven digits in each part.
    _, first, second, _, _ = sections(outcome(row(0.25), close), 200)[2]
    assert first.split() == ["line", "2", "24+j32", "25.0%", "0.14", "FAIL"] and second.split() == ["30+j40"]


def test_a_paragraph_hangs_from_its_first_line():
    paragraph = terminal.HangingParagraph("aaa bbb cccc ddd eeeee", indent=3)
    assert as_text(paragraph, width=13).splitlines() == ["   aaa bbb", "     cccc ddd", "     eeeee"]
    assert as_text(terminal.HangingParagraph("aaaa bbbb"), width=10) == "aaaa\n  bbbb"


@pytest.mark.parametrize(("count", "step", "listed"), [(24, 0.1, 24), (25, 0.1, 5), (25, 1e-4, 3)])
def test_of_over_24_rows_only_the_worst_are_listed(count, step, listed):
    _, *lines = sections(outcome(*(row(n * step, place=f"#{n}") for n in range(count))))[2]
    if listed < count:
        assert lines.pop() == f"These are the worst {listed} of 25; --json and --csv list all."
    assert [line.split()[0] for line in lines] == [f"#{n}" for n in range(count - listed, count)]


def test_a_lone_series_has_its_table_and_its_coarser_rows_are_listed():
    _, _, (*_, headings, coarse, fine, trend), (_, first, second), _ = sections(
        outcome(series=[series(*meshes(0.25, 0.004))])
    )
    assert [headings, coarse, fine] == [
        "  mesh  Y error  S11 error",
        "  0.4   25.0%    0.14",
        "  0.2   0.40%    0.0025",
    ]
    assert trend == "  Y converges to the true value" and first.endswith("(coarser)") and second.endswith("pass")


def test_of_sweeps_only_the_finest_mesh_is_listed():
    found = [series(*meshes(0.25, 0.004), variable="factors"), series(*meshes(0.5, 0.003))]
    _, _, told, (_, *rows, last), _ = sections(outcome(series=found))
    assert [line.split()[0] for line in told if "%" in line] == ["0.4", "0.2"]
    assert len(rows) == 2 and last == "These are the rows on the finest mesh; --json and --csv list all."


def test_of_many_series_those_that_miss_and_then_the_worst_are_told_of():
    found = [series(*meshes(*[1 - n / 10] * n, n / 100), misses=n == 1) for n in range(1, 9)]
    told = "\n".join(sections(outcome(series=found))[2])
    assert re.findall(r"Series of (\d)", told) == list("256789") and "%" not in told
    assert told.endswith("These are the worst 6 of 8 series; --json lists them all.")


def test_the_stages_have_a_table_a_first_wrong_one_and_examples():
    _, (_, *table), told, examples, *_ = sections(STAGES)
    assert table == [
        "stage        equations  error    easy  hard  verdict",
        "modal_roots  [A-2]      5.0e-03  5+    2     FAIL",
        "beta         [18][19]   2.2e-01  -     0     FAIL",
        "mu           [20][21]   3.2e+00  1     0     FAIL",
        "tem_tail     [B-4]      -        0     -     FAIL",
        "ring_kernel  [32]       1.3e-04  3     -     undecided",
    ]
    assert told == [
        "First wrong stage: mu, equations [20], [21].",
        "Built from wrong stages: beta (from modal_roots). Mend those first.",
        "Also wrong: modal_roots, from the hard cases on; tem_tail.",
    ]
    assert examples == [
        "value at line 2, worse (ratio = 3)",
        "  yours 2.2000e+00, 1.0000e+00",
        "  true  2.0000e+00, 1.0000e+00; error 8.9e-02",
        "line 2 (ratio = 3)",
        "  yours 2.0100e+00",
        "  true  2.0000e+00; error 5.0e-03",
        "line 2 (ratio = 3)",
        "  yours 2.5000e+00, 1.0000e+00",
        "  true  2.0000e+00, 1.0000e+00; error 2.2e-01",
    ]
    undecided = ("line 2, ratio = 3", "2.00e+00, 1.00e+00", "2.00000e+00, 1.00000e+00", "1.3e-04")
    assert list(stages.wrong_values(STAGES, 9))[3:] == [undecided]
    assert [cells[-1] for cells in page_tables.of_stages(STAGES).rows[3:]] == [
        PageCell("FAIL", "fail"),
        PageCell("undecided", "undecided"),
    ]


def test_right_stages_have_a_column_for_each_grade_and_no_paragraph():
    grades = ["easy", "moderate", "hard", "cruel"]
    report = outcome(*(stage_row(value("mu", 2 + 1j), grade=grade) for grade in reversed(grades)))
    assert stages.stage_rows(report)[0][3:-1] == grades and not list(stages.stage_lines(report))


def test_ungraded_stages_have_one_column_of_digits():
    rows = stage_row(value("feed_function", 3), grade="easy"), stage_row(value("ring_kernel", 2 + 1j, digits=6))
    assert [cells[3] for cells in stages.stage_rows(outcome(*rows))] == ["digits", "6", "0"]
    rows = stage_row(value("feed_function", 3)), stage_row(value("mu_tail", 3)), stage_row(value("mu", 3))
    first, *_ = stages.stage_lines(outcome(*rows))
    assert first.text == "mu, equations [20], [21]. It is built from mu_tail, which is wrong too."
    assert [line.text for line in stages.stage_lines(outcome(rows[0]))] == ["feed_function, equation [32]."]


def numbers(*texts):
    return [PageCell(text, "number") for text in texts]


def test_the_pages_table_of_g_and_b():
    tem = value("tem_admittance", 2.5 + 1j, name="tem_admittance")
    staged = replace(WRONG, coarse=True, values=(value("admittance", 2, name="admittance"), tem))
    table = page_tables.of_cases(outcome(WRONG, staged, bare_row(fault="NaN"), tolerance=BY_PARTS))
    assert table.headings == ["", "Case", "", "Yours (S)", "True (S)", "Error", "Digits", "Verdict"]
    (*first, (g, b)), (*_, (coarse, _, of_stage)), (*_, faulty) = table.entries
    fail = PageCell("FAIL", "fail")
    assert first == [1, "line 2, stub", WIRE_WORDS] and table.caption.startswith("B > 0 is capacitive.")
    assert g == [
        PageCell("G"),
        PageCell(" 1.2", "number", 1, "2", "40e-02"),
        *numbers(" 1.2000e-02", "2.0e-02", "2"),
        fail,
    ]
    assert b == [
        PageCell("B"),
        PageCell("", "number", 1, "+", "1.6e-02"),
        *numbers("-1.6000e-02", "2.0e+00", "0"),
        fail,
    ]
    assert coarse[-1] == PageCell("(coarser)", "quiet") and faulty == [[PageCell("NaN", "text", 5), fail]]
    pairs = [PageCell(g, "number", below="-1.0000e+00") for g in ("2.5000e+00", "2.0000e+00")]
    assert of_stage == [*numbers("TEM"), *pairs, *numbers("2.2e-01", "0"), fail]


def test_the_pages_table_of_impedances():
    current = bare_row(Measure("current", "Current", 0.003, 0, 0.01))
    declined = stage_row(value("mu", None, fault="declined", skipped=True))
    table = page_tables.of_cases(outcome(row(0.25, coarse=True), current, declined))
    assert table[:2] == ("", ["", "Case", "Your Z (ohm)", "True Z (ohm)", "Error", "S11", "Verdict"])
    assert [entry.rows for entry in table.entries] == [
        [[*numbers("24+j32", "30+j40", "25.0%", "0.14"), PageCell("(coarser)", "quiet")]],
        [[*numbers("", "", "Current 0.30%", ""), PageCell("pass", "pass")]],
        [[PageCell("declined", "text", 4), PageCell("skipped", "skipped")]],
    ]
    (entry,) = page_tables.of_cases(outcome(bare_row(fault="thick", skipped=True, antenna=None))).entries
    assert entry.rows == [[PageCell("thick", "text", 4), PageCell("skipped", "skipped")]]
    (entry,) = page_tables.of_cases(outcome(current, tolerance=BY_PARTS)).entries
    assert entry.rows == [[PageCell("Current 0.30%", "text", 5), PageCell("pass", "pass")]]


def test_the_pages_table_of_stages_alone_has_no_unit():
    root = value("modal_roots", 2.01, 2, name="root")
    table = page_tables.of_cases(outcome(stage_row(root)))
    assert table.headings == ["", "Case", "Yours", "True", "Error", "", "Verdict"]
    assert table.entries[0].rows == [[*numbers("2.0100e+00", "2.0000e+00", "5.0e-03", ""), PageCell("FAIL", "fail")]]
    assert page_tables.of_cases(STAGES).headings[2:] == ["", "Yours", "True", "Error", "Digits", "Verdict"]
    assert "Your Z (ohm)" in page_tables.of_cases(outcome(stage_row(root, antenna=WIRE))).headings


def test_the_page_lists_500_cases_and_omissions_that_may_hold_results_first():
    table = page_tables.of_cases(
        outcome(bare_row(skipped=True, fault="no"), *[bare_row(fault="NaN", antenna=None)] * 500)
    )
    assert (len(table.entries), table.total) == (500, 501) and table.entries[0].number > 1
    left_out = [
        Omission("line 1", "a comment", "# a"),
        Omission("line 2", "text"),
        Omission("line 9", "hidden", "1 2", True),
    ]
    assert page_tables.of_omissions(left_out, 2).rows == [
        [PageCell("line 9"), PageCell("hidden; it may hold results", "text undecided"), *numbers("1 2")],
        [PageCell("line 1"), PageCell("a comment"), *numbers("# a")],
    ]


def test_the_page_lists_six_resonances_and_twelve_reasons():
    resonances = [ResonanceShift(True, True, 1e8, 0.01, 1.01e8, 0, None)] * 9
    html = page.as_html(outcome(*(bare_row(fault="x" * n) for n in range(1, 17)), resonances=resonances))
    assert "3, shifted by at most 1.0%" in html and "4 more rows, for other reasons" in html


def test_a_fragment_is_the_pages_style_and_body_with_texts_escaped_and_clipped():
    html = page.as_html(replace(STAGES, notes=["<i>\x1b", "x" * 3000]))
    assert html.startswith("<!doctype html>") and html.endswith("</html>\n") and "<h2>Stages</h2>" in html
    fragment = page.as_fragment(html)
    assert (
        fragment.startswith("<style>") and "</style><div class=" in fragment and fragment.endswith("</footer>\n</div>")
    )
    assert r"&lt;i&gt;\x1b" in fragment and len(re.search(r"x+\.\.\.x+", fragment)[0]) == 2000
