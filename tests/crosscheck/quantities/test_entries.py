"""Which number of which stage a row of a table stands for, and which rows are out of range."""

import math
from fractions import Fraction

import pytest

from crosscheck.quantities.columns import cell_of
from crosscheck.quantities.entries import REPORT_QUANTITIES, number_in
from crosscheck.quantities.stages import STAGES, Element, StageCall, admittance_element, is_admittance
from crosscheck.quantities.truth import TrueValue
from crosscheck.runtime.wide import wide
from reference import Coax, Dipole, Frill, Gap, InputError, Monopole

INF = math.inf
#: 1/64 is exact as a float, as are the other numbers that are compared with fractions here.
A = 0.015625


def cells(quantity, text):
    return dict(zip(REPORT_QUANTITIES[quantity].inputs, text.split(), strict=True))


def results(quantity, text):
    return REPORT_QUANTITIES[quantity].checked_results(cells(quantity, text))


@pytest.mark.parametrize(
    ("quantity", "text", "call", "place"),
    [
        ("modal_root", "2.5 7", ("modal_roots", (2.5, 7)), 6),
        ("integral", "mu coax 1 2 1.75 1.25", ("mu", ("coax", 1, 2, 1.75, 1.25)), 0),
        ("integral", "edge_term coax 1 2 1.25 2", ("edge_term", ("coax", 1, 2, 1.25)), 0),
        ("tail", "beta_tail 1 2 1.25 1.5 30 exact", ("beta_tail", (1, 2, 1.25, 1.5, 30)), 0),
        ("tail", "tem_tail 1 2 1 2 30 asymptotic", ("tem_tail", (1, 2, 30), (("form", "asymptotic"),)), 0),
        ("collocation_matrix", f"{A} 3 4 3 5", ("collocation_matrix", (A, 3, 4)), 14),
        ("collocation_matrix", f"{A} 3 4 1 1", ("collocation_matrix", (A, 3, 4)), 0),
        ("collocation", f"{A} 3 4", ("collocation", (A, 3, 4)), 0),
        # Four steps are each three twelfths wide. Y comes before them, and f(b) after.
        ("gap_voltage", f"{A} 3 4 0.5", ("collocation", (A, 3, 4)), 1),
        ("gap_voltage", f"{A} 3 4 8", ("collocation", (A, 3, 4)), 3),
        ("gap_voltage", f"{A} 3 4 12", ("collocation", (A, 3, 4)), 5),
        ("gap_potential", f"{A} 3 0.75", ("gap_potential", (A, 3, 0.75)), 0),
        ("piecewise_linear", f"{A} 3 0.25 5 3", ("piecewise_linear", (A, 3, 0.25, 5)), 3),
        ("piecewise_linear", f"{A} 3 0.25 1 0", ("piecewise_linear", (A, 3, 0.25, 1)), 0),
    ],
)
def test_a_row_is_one_number_of_one_call(quantity, text, call, place):
    (result,) = results(quantity, text)
    assert (result.needs, result.formula) == ((Element(StageCall(*call), place),), None)


def test_a_modal_current_is_asked_for_in_wavelengths():
    (result,) = results("modal_current", f"{math.tau * 0.03} 2.5 4 {math.tau * 0.7}")
    assert list(map(float, result.call.arguments)) == pytest.approx([0.03, 2.5, 4, 0.7])


def test_the_converged_voltage_is_that_of_a_line_with_the_antenna_as_its_load():
    """With b/a = e^3 and zeta = 100 pi/3, the cable has 50 ohms. An incident 1 A then brings 50 V."""
    (result,) = results("gap_voltage", f"{A} {math.e**3} inf 9")
    assert (result.call.stage, result.call.arguments[2]) == ("gap_potential", 0.75)
    load = 30 - 40j
    known = {"gap_potential": TrueValue(wide.mpc(0.7), 1e-6), "admittance": TrueValue(wide.mpc(1 / load), 0)}
    number, error = result.value(lambda element: known[element.call.stage], Fraction(100 * math.pi / 3))
    at_the_edge = 50 * (1 + (load - 50) / (load + 50))
    assert (complex(number), error) == pytest.approx((0.7 * at_the_edge, 1e-6 * abs(at_the_edge)))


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


def test_an_input_with_no_usual_value_is_needed():
    with pytest.raises(InputError, match=r"^kb is missing$"):
        REPORT_QUANTITIES["tail"].completed({"function": "tem_tail", "ka": "0.1", "cut": "30"})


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


def test_roots_need_no_cable_and_a_ring_no_ratio():
    assert StageCall("modal_roots", (Fraction(10_000), 3)).geometry().ratio == 10_000
    assert StageCall("ring_kernel", (Fraction(2), Fraction(3))).geometry().radius == 2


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


@pytest.mark.parametrize("antenna", [Monopole(A, 0.25, Gap(0.02)), Dipole(A, 0.5, Frill(3))])
def test_no_stage_has_a_gap_or_a_dipole(antenna):
    with pytest.raises(InputError, match="only monopoles on a cable or a frill"):
        admittance_element(antenna)


def test_an_admittance_is_the_first_number_of_four_stages():
    found = [(name, n) for name in STAGES for n in (0, 1) if is_admittance(Element(StageCall(name, ()), n))]
    assert found == [(name, 0) for name in ("collocation", "piecewise_linear", "tem_admittance", "admittance")]


def test_a_capacitive_susceptance_is_a_negative_imaginary_part():
    row = {"real": "3", "imaginary": "4", "tem_conductance": "5", "tem_susceptance": "6", "root": "7"}
    assert [number_in(row, name) for name in ("value", "tem_admittance", "root")] == [3 + 4j, 5 - 6j, 7]


@pytest.mark.parametrize("name", ["mode", "steps", "row", "column", "pieces", "node"])
def test_a_count_is_a_whole_number(name):
    assert cell_of(name, "3.0e1") == "30"
    with pytest.raises(InputError, match=f"^{name} = '2.5' is not a whole number$"):
        cell_of(name, "2.5")


def test_a_cell_is_a_decimal_or_a_word_and_only_steps_may_be_endless():
    assert [cell_of("kz", "1.50e-3"), cell_of("form", " Exact"), cell_of("steps", "INF")] == ["0.0015", "exact", "inf"]
    with pytest.raises(InputError, match="mode = 'inf'"):
        cell_of("mode", "inf")
