"""Which number of which stage a row of a table stands for, and which rows are out of range."""

import math

import pytest

from crosscheck.quantities.columns import cell_of
from crosscheck.quantities.entries import REPORT_QUANTITIES
from crosscheck.quantities.stages import STAGES, Element, StageCall, admittance_element, is_admittance
from crosscheck.quantities.truth import TrueValue
from crosscheck.runtime.wide import wide
from reference import Coax, Frill, InputError, Monopole

INF = math.inf
#: 1/64 is exact as a float, as are the other numbers that are compared with fractions here.
A = 0.015625


def cells(quantity, text):
    return dict(zip(REPORT_QUANTITIES[quantity].inputs, text.split(), strict=True))


def results(quantity, text):
    return REPORT_QUANTITIES[quantity].checked_results(cells(quantity, text))


@pytest.mark.parametrize(("errors", "total"), [((3e-9, 4e-9), 7e-9), ((0, 0), 0)])
def test_the_errors_of_a_difference_add_up(errors, total):
    known = {"admittance": (wide.mpc(7, -4), errors[0]), "tem_admittance": (wide.mpc(3, -9), errors[1])}
    found = [x.value(lambda y: TrueValue(*known[y.call.stage]), 377) for x in results("feed_correction", f"{A} 3")]
    assert found == [*known.values(), (4 + 5j, pytest.approx(total, rel=1e-12, abs=0))]


@pytest.mark.parametrize(
    ("quantity", "given", "name", "values"),
    [
        ("collocation_matrix", {"steps": "3", "column": "2"}, "row", "1 2 3 4"),
        ("gap_voltage", {"steps": "4"}, "twelfths", "1.5 4.5 7.5 10.5 12"),
        ("gap_voltage", {"steps": "inf"}, "twelfths", "1 3 5 7 9 11 12"),
        ("piecewise_linear", {"length": "0.25", "pieces": "3"}, "node", "0 1 2"),
        ("tail", {"function": "tem_tail", "ka": "0.1", "kb": "0.3", "cut": "30"}, "kr1", "0.1"),
    ],
)
def test_an_input_that_is_left_out_takes_its_usual_values(quantity, given, name, values):
    rows = REPORT_QUANTITIES[quantity].completed({"radius": "0.01", "ratio": "3"} | given)
    assert [row[name] for row in rows] == values.split()


@pytest.mark.parametrize(
    ("quantity", "text", "message"),
    [
        ("modal_root", "2.5 100001", "mode = 100001 is outside"),
        ("tail", "tem_tail 0.1 0.2 0.1 0.2 9 asymptotic", "cut = 9 is below the asymptotic form's limit"),
        ("collocation_matrix", "0.01 3 4 6 1", "row = '6' is outside"),
        ("collocation_matrix", "0.01 3 4 1 0", "column = '0' is outside"),
        ("gap_voltage", "0.01 3 4 9", "twelfths = 9 is on the edge of a step, where f has no one value"),
        ("gap_voltage", "0.01 3 4 12.5", "twelfths = '12.5' is outside"),
        ("gap_potential", "0.01 3 1.5", "position = 1.5 is outside"),
        ("ring_kernel", "0.01 0", "distance = 0 is outside"),
        ("feed_function", "0.01 3 -1", "height = -1 is"),
        ("piecewise_linear", "0.01 3 0.25 5 6", "node = '6' is outside"),
        ("modal_current", "0.1 3 0 0.2", "mode = 0 is outside"),
    ],
)
def test_a_row_that_is_out_of_range_is_refused(quantity, text, message):
    with pytest.raises(InputError, match=message):
        results(quantity, text)


@pytest.mark.parametrize(
    "call", [("collocation", (A, 3, 0)), ("piecewise_linear", (A, 3, 0.25, 0)), ("piecewise_linear", (A, 3, INF, 4))]
)
def test_a_call_that_the_packages_refuse_has_no_geometry(call):
    with pytest.raises(InputError):
        StageCall(*call).geometry()


@pytest.mark.parametrize(
    ("antenna", "method", "stage", "keywords"),
    [
        (Monopole(A, 0.25, Coax(3)), "exact", "admittance", {}),
        (Monopole(A, 0.25, Coax(3, 4), end="rod"), "exact", "admittance", {"permittivity": 4, "end": "rod"}),
        (Monopole(A, 0.25, Coax(3)), "report", "admittance", {"method": "report"}),
        (Monopole(A, INF, Coax(3), end="rod"), "report", "admittance", {}),
        (Monopole(A, 0.25, Coax(3, 4)), "tem", "tem_admittance", {}),
        (Monopole(A, 0.25, Frill(3)), "exact", "tem_admittance", {}),
    ],
)
def test_an_antennas_call_has_only_the_keywords_that_matter(antenna, method, stage, keywords):
    call = StageCall(stage, (A, 3, antenna.length), tuple(keywords.items()))
    assert admittance_element(antenna, method) == (call, 0)


def test_an_admittance_is_the_first_number_of_four_stages():
    found = [(name, n) for name in STAGES for n in (0, 1) if is_admittance(Element(StageCall(name, ()), n))]
    assert found == [(name, 0) for name in ("collocation", "piecewise_linear", "tem_admittance", "admittance")]


@pytest.mark.parametrize("name", ["mode", "steps", "row", "column", "pieces", "node"])
def test_a_count_is_a_whole_number(name):
    assert cell_of(name, "3.0e1") == "30"
    with pytest.raises(InputError, match=f"^{name} = '2.5' is not a whole number$"):
        cell_of(name, "2.5")
