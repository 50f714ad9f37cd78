"""A G that is negative or far off is said aloud, even where the complex value is within its tolerance."""

from functools import cache

import pytest
from solver_files import ROD, ROD_METRES, solved, words, write_sweep

from crosscheck import validate_file

#: The rod is so short here that G is under a thousandth of B.
HERTZ = (2e8, 4e8, 6e8)


@cache
def true():
    return solved(ROD_METRES, HERTZ)


def with_g(tmp_path, factors):
    return write_sweep(tmp_path / "run.csv", HERTZ, true().real * factors + 1j * true().imag)


@pytest.mark.parametrize(
    ("factors", "cautions"),
    [
        ([1, 1.9, 0.55], []),
        ([-1, -0.01, 1], ["G is negative in 2 rows"]),
        ([2.1, 0.45, 1e-6], ["G is wrong by its own size in 3 rows"]),
        ([-5, 5, 1], ["G is negative in 1 row", "G is wrong by its own size in 1 row"]),
    ],
)
def test_the_verdict_stays_and_its_line_counts_the_rows(tmp_path, factors, cautions):
    report = validate_file(with_g(tmp_path, factors), **ROD, tolerance=0.02)
    assert report.passed and report.to_dict()["cautions"] == cautions
    assert words(report).endswith("; ".join(["PASS: 3 passed", *cautions]))
    assert ("give --rtol in place of that tolerance" in words(report)) == bool(cautions)


def test_the_advice_makes_it_fail_and_a_negative_g_is_still_named(tmp_path):
    path = with_g(tmp_path, [-1, 3, 1])
    assert "give a small --rtol and no --atol" in words(validate_file(path, **ROD, atol=1e-5))
    report = validate_file(path, **ROD, rtol=0.02)
    assert words(report).endswith("FAIL: 1 passed, 2 failed; G is negative in 1 row")


def test_a_file_with_few_digits_is_not_accused(tmp_path):
    reflections = (1 - 50 * true()) / (1 + 50 * true())
    rows = [f"{f} {s.real:.4f} {s.imag:.4f}\n" for f, s in zip(HERTZ, reflections, strict=True)]
    (tmp_path / "run.s1p").write_text("# Hz S RI R 50\n" + "".join(rows))
    document = validate_file(tmp_path / "run.s1p", **ROD, tolerance=0.02).to_dict()
    assert min(float(case["conductance"]["value"]) for case in document["cases"]) < 0
    assert document["passed"] and document["cautions"] == []
