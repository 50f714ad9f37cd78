"""What is said of a series of meshes: its title, its table, and where it is heading."""

import pytest
from outcomes import BY_PARTS, WHOLE, WIRE_WORDS, meshes, outcome, row, series

from crosscheck.validation.display import page_tables, phrases
from crosscheck.validation.series import Run
from crosscheck.validation.tolerances import Tolerance
from crosscheck.validation.trends import CONVERGES, DIVERGES, ELSEWHERE, UNCLEAR, Trend


def trends(tolerance=WHOLE, widthless=False, **more):
    one = series(*meshes(0.3, 0.1, widthless=widthless), **more)
    return list(phrases.trends(outcome(tolerance=tolerance, series=[one]), one))


@pytest.mark.parametrize(
    ("mesh", "more", "name"),
    [
        (0.25, {}, "0.25"),
        (1 / 21, {"file": "a.out"}, "1/21 (a.out)"),
        (0.123456, {}, "0.1235"),
        (1 / 20.7, {}, "0.04831"),
        (1.23456e10, {}, "1.235e+10"),
        (0.00123456, {"cell": 0.00123456}, "1.235 mm"),
    ],
)
def test_a_run_is_named_by_its_mesh(mesh, more, name):
    assert phrases.run_name(Run(mesh, (row(**more),))) == name


@pytest.mark.parametrize(("places", "name"), [("aa", "3 (a)"), ("aba", "3 (a)"), ("abb", "3")])
def test_a_swept_run_is_named_by_what_its_ends_share(places, name):
    assert phrases.run_name(Run(3, tuple(row(place=f"{x}, line {n}") for n, x in enumerate(places)))) == name


def test_a_series_has_a_row_for_each_mesh():
    one = series(*meshes(0.25, 0.004, 4e-5))
    title, (headings, rows), sentences = page_tables.of_series(outcome(series=[one]), one)
    assert (title, headings) == (f"Series of 3 meshes: {WIRE_WORDS}", ["mesh", "Y error", "S11 error"])
    texts = [[cell.text for cell in cells] for cells in rows]
    assert texts == [["0.4", "25.0%", "0.14"], ["0.2", "0.40%", "0.0025"], ["0.1", "0.0040%", "2.5e-05"]]
    assert sentences == ["Y converges to the true value"]
    assert phrases.mesh_rows(series(*meshes(0.25, widthless=True))) == [["mesh", "G error"], ["0.4", "25.0%"]]


def test_a_swept_series_has_its_worst_errors_and_counts_the_points_of_its_finest_run():
    coarse, fine = [row(0.25, mesh=3)], [row(0.001, mesh=1), row(0.007, mesh=1, place="line 3")]
    swept = series(coarse, fine, variable="factors")
    assert phrases.series_title(swept) == f"Series of 2 meshes at 2 frequencies: {WIRE_WORDS}"
    assert phrases.mesh_rows(swept) == [
        ["mesh", "worst Y error", "rms", "worst S11 error"],
        ["3", "25.0%", "25.0%", "0.14"],
        ["1", "0.70%", "0.50%", "0.0044"],
    ]


@pytest.mark.parametrize(
    ("trend", "variable", "text"),
    [
        (Trend(CONVERGES, 0.5), None, "converges to the true value (observed order 0.50)"),
        (Trend(CONVERGES, 0), None, "stays within the tolerance, though its error does not fall (observed order 0.00)"),
        (Trend(DIVERGES, -1.5), None, "diverges: its error grows as the mesh is refined (observed order -1.50)"),
        (
            Trend(UNCLEAR, None, None, 0.03, 0),
            "lengths",
            "shows no clear limit yet (extrapolated error 3.0% at worst, 0 rms)",
        ),
        (
            Trend(ELSEWHERE, None, 1.987, 0.03, 0.02),
            None,
            "converges, but not to the true value (order 1.99 from the runs alone; extrapolated error 3.0%)",
        ),
    ],
)
def test_where_a_series_is_heading(trend, variable, text):
    assert trends(whole=trend, variable=variable) == [f"Y {text}"]


def test_each_quantity_that_is_judged_has_its_trend():
    def letters(*arguments, **more):
        return [sentence.split()[0] for sentence in trends(*arguments, **more)]

    _, s11 = trends(Tolerance(s11=0.1), s11=Trend(UNCLEAR, None, None, 0.03, 0.02), variable="factors")
    assert s11 == "S11 shows no clear limit yet (extrapolated error 0.030 at worst, 0.020 rms)"
    good, wrong = Trend(CONVERGES, None), Trend(ELSEWHERE, None)
    assert letters(BY_PARTS) == ["Y", "G", "B"]
    assert letters(BY_PARTS, variable="factors", parts=(good, wrong)) == ["Y", "B"]
    assert letters(BY_PARTS, True, variable="factors", parts=(good,)) == letters(WHOLE, True, parts=(good,)) == ["G"]


@pytest.mark.parametrize(
    ("covers", "fails", "variable", "text"),
    [
        (1, 0, None, "3.0%; true error 2.0%, so the index can be trusted here"),
        (0, 1, None, "3.0%; true error 2.0%, so the index is too hopeful"),
        (
            0.5,
            0.07,
            "factors",
            "3.0% at worst; true error 2.0% at worst, so the index is too hopeful on 7% of the rows",
        ),
        (0, 0, "factors", "it is too close to tell on 100% of the rows"),
        (
            2 / 3,
            0,
            "factors",
            "2.0% at worst: within the doubt of the values, it is too close to tell on 34% of the rows",
        ),
    ],
)
def test_whether_the_convergence_index_can_be_trusted(covers, fails, variable, text):
    _, index = trends(
        whole=Trend(UNCLEAR, None, error=0.02, gci=0.03, gci_covers=covers, gci_fails=fails), variable=variable
    )
    assert index.startswith("Grid convergence index of Y: 3.0%") and index.endswith(text)


def test_the_index_is_that_of_g_if_rtol_judges_nothing_else():
    whole, g = Trend(UNCLEAR, None, error=0.02), Trend(UNCLEAR, None, error=0.04, gci=0.05, gci_covers=1)
    none = "The runs alone give no grid convergence index for Y: they do not change steadily enough"
    assert trends(BY_PARTS, whole=whole, parts=(g, g))[-1] == trends(whole=whole, parts=(g,))[-1] == none
    assert trends(BY_PARTS, whole=whole, parts=(g,))[-1].startswith(
        "Grid convergence index of G: 5.0%; true error 4.0%"
    )
