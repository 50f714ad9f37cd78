"""What a reader leaves out is said in one short note, on the verdict's line if it may be results, and in the JSON."""

from xml.etree import ElementTree

from solver_files import words

from crosscheck.readers.account import Account, Omission
from crosscheck.readers.samples import Reading, Results, Sample
from crosscheck.validation.judging import Rules
from crosscheck.validation.reports import Report
from crosscheck.validation.tolerances import Tolerance
from reference import Coax, Monopole

#: From row 1 of MANY_DIGITS in tests/support/expected.py.
PARTS = Reading.derived(7.35298271e-3, 1e-11), Reading.derived(4.78494919e-3, 1e-11)
ROW = Sample("line 2", "", Monopole("0.0159", float("inf"), Coax(2)), PARTS)


def report_with(*left_out, rows=(ROW,)):
    return Report.of(Results("run", "table", list(rows), account=Account((), left_out)), Rules(Tolerance()))


def on_line(number, why, results=False):
    return Omission(f"line {number}", why, "text", results, range(number, number + 1))


def test_a_few_omissions_are_each_named():
    report = report_with(on_line(7, "a comment"), Omission("the column 'remark'", "not understood", "fine"))
    assert report.notes == ["Left out: the column 'remark' (not understood); line 7 (a comment)."]
    assert str(report).endswith("PASS: 1 passed") and report.to_dict()["cautions"] == []
    assert report.to_dict()["left_out"][0] == {
        "place": "line 7",
        "why": "a comment",
        "excerpt": "text",
        "results": False,
    }
    assert report_with().notes == []


def test_comments_alone_take_one_clause():
    report = report_with(on_line(1, "a title"), *(on_line(n, "a comment") for n in range(3, 99, 2)))
    assert report.notes == ["Left out: comments, titles and the like, in 49 places; `monopole read` lists them all."]


def test_results_come_first_however_much_else_there_is():
    others = [on_line(n, f"reason {n % 50}") for n in range(1000)]
    report = report_with(*others, on_line(1001, "a comment", results=True))
    (note,) = report.notes
    assert note.startswith(
        "Left out: line 1001 (a comment); line 0, line 50, line 100, line 150 and 16 more (reason 0)"
    )
    assert note.endswith("; and 920 more; `monopole read` lists them all.") and len(note) < 400
    assert len(report.to_dict()["left_out"]) == 1001


def test_the_verdict_s_line_and_junit_name_skipped_rows_and_left_out_results():
    left_out = Omission("the sheet 'old'", "hidden", "", True), on_line(3, "no sizes", results=True)
    report = report_with(*left_out, rows=(ROW, Sample.skip("line 3", "no sizes")))
    caution = "not judged: the sheet 'old' (hidden)"
    assert words(report).endswith(f"PASS: 1 passed, 1 skipped; {caution}") and report.to_dict()["cautions"] == [caution]
    skipped = ElementTree.fromstring(report.to_junit()).iter("skipped")
    assert [element.get("message") for element in skipped] == ["no sizes", caution]
