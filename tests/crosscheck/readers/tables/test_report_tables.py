"""Tables of the 1968 report's quantities: which quantity a file holds, and the inputs and claims of its rows."""

import math
import re

import pytest
from pytest import approx

from crosscheck.readers.account import Omission
from crosscheck.readers.formats import read_results
from crosscheck.readers.options import ReadingOptions
from crosscheck.readers.tables.report_rows import report_table
from crosscheck.readers.text import Text
from reference.problem import InputError


def read(*lines, **antenna):
    return read_results(Text("t", "\n".join(lines)), ReadingOptions(antenna))


def claims(sample):
    return [(x.result.name, approx(complex(x.number)), approx(x.slack), x.digits) for x in sample.of_report.claims]


@pytest.mark.parametrize(
    ("headings", "given", "with_results", "quantity"),
    [
        ("ratio,mode,root", [], True, "modal_root"),
        ("ratio,mode", [], False, "modal_root"),
        ("ratio,mode", [], True, None),
        ("ka,ratio,mode,kz", [], False, "modal_current"),
        ("radius,ratio,steps,G,B", [], True, "collocation"),
        ("radius,ratio,steps,length,G,B", [], True, None),
        ("radius,ratio,steps", [], False, None),
        ("radius,ratio,steps,row", [], False, "collocation_matrix"),
        ("radius,ratio,steps,twelfths,re,im", [], True, "gap_voltage"),
        ("radius,ratio,height,position,re,im", [], True, "gap_potential"),
        ("# quantity: feed_function\nradius,ratio,height,position,re,im", [], True, "feed_function"),
        ("radius,ratio,steps,position,distance,re,im", [], True, "gap_potential"),
        ("# quantity: feed_function\nradius,ratio,re,im", ["length"], True, "feed_function"),
        ("radius,ratio,pieces,node,re,im", ["length"], True, "piecewise_linear"),
        ("diameter,cable impedance,G TEM,B TEM", [], True, "feed_correction"),
        ("a,b/a,re(correction Y),im(correction Y)", [], True, "feed_correction"),
        ("mode,re,im,mine", [], True, None),
    ],
)
def test_the_columns_tell_the_quantity(headings, given, with_results, quantity):
    text = Text("t", headings + "\n" + ",".join("3" * len(headings.split(","))))
    found = report_table(text, None, given, with_results=with_results)
    assert (found and found[0]) == quantity


def test_a_root_is_real_and_a_row_out_of_range_is_skipped():
    results = read("name,ratio,mode,root", "a,2.50,3,6.2750", "b,0.5,3,6.2750", "c,2.5,3,nan")
    good, skipped, failed = results.samples
    assert (results.kind, good.name, good.of_report.cells) == (
        "table of modal_root",
        "a",
        {"ratio": "2.5", "mode": "3"},
    )
    assert claims(good) == [("root", 6.275, 5e-5, 5)]
    assert skipped.skipped
    assert results.account.left_out == (Omission("line 3", skipped.fault, results=True),)
    assert (failed.fault, failed.skipped) == ("root is 'nan'", False)


def test_an_admittance_is_claimed_in_siemens_as_g_less_i_b():
    good, failed = read("radius,ratio,steps,G (mS),B (uS)", "0.012345,2,6,7.25,4321", "0.01,2,6,7.25,").samples
    assert claims(good) == [("admittance", 7.25e-3 - 4321e-6j, math.hypot(5e-6, 0.5e-6), 4)]
    assert (good.largest_rounding, failed.largest_rounding) == (approx(0.5 / 12345), 0)
    assert failed.fault == "B (uS) is empty"


def test_a_zero_is_as_fine_as_the_part_beside_it():
    (sample,) = read("radius,ratio,steps,G,B", "0.01,2,6,0,0.00432").samples
    assert claims(sample) == [("admittance", -0.00432j, math.hypot(5e-6, 5e-6), 3)]
    (sample,) = read("radius,ratio,steps,G,B", "0.01,2,6,0.00725,0").samples
    assert claims(sample) == [("admittance", 0.00725, math.hypot(5e-6, 5e-6), 3)]


def test_options_supply_inputs_and_height_is_given_as_the_length():
    (sample,) = read("# quantity: feed_function", "radius,re,im", "0.01,0.25,-0.75", ratio="3", length="0.2").samples
    assert sample.of_report.cells == {"radius": "0.01", "ratio": "3", "height": "0.2"}
    assert claims(sample) == [("value", 0.25 - 0.75j, math.hypot(0.005, 0.005), 2)]
    (sample,) = read("radius,pieces,node,re,im", "0.01,4,3,0.25,-0.75", ratio="3", length="0.2").samples
    assert sample.of_report.cells == {"radius": "0.01", "ratio": "3", "length": "0.2", "pieces": "4", "node": "3"}


def test_table_ii_claims_y_and_then_the_results_beside_it():
    values = "7.25,4.75,7.5,5.125"
    headings = "radius,ratio,G (mS),B (mS),G TEM (mS),B TEM (mS)"
    good, skipped, failed = read(headings, f"0.01,2,{values}", f"-1,2,{values}", "0.01,2,nan,nan,7.5,5.125").samples
    tem = "tem_admittance", 7.5e-3 - 5.125e-3j, math.hypot(5e-5, 5e-7), 4
    assert claims(good) == [("admittance", 7.25e-3 - 4.75e-3j, math.hypot(5e-6, 5e-6), 3), tem]
    assert (skipped.skipped, skipped.of_report, claims(failed)) == (True, None, [tem])


def test_a_table_of_y_tem_needs_no_y():
    (sample,) = read("radius,ratio,G TEM,B TEM", "0.01,2,0.0075,0.0051").samples
    assert claims(sample) == [("tem_admittance", 0.0075 - 0.0051j, math.hypot(5e-5, 5e-5), 2)]


@pytest.mark.parametrize(("heading", "cell"), [("eps_r", "2.1"), ("length", "0.25"), ("frill", "true")])
def test_y_tem_beside_another_antenna_is_refused(heading, cell):
    with pytest.raises(InputError) as refusal:
        read(f"radius,ratio,{heading},G,B,G TEM,B TEM", f"0.01,2,{cell},3,4,5,6")
    assert str(refusal.value) == (
        "t, line 2: the column 'G TEM' belongs to an infinite monopole on an air cable, and this row has another "
        'antenna; give Y_TEM rows of its own, with the method tem, or leave it out with --columns "G TEM=-"'
    )


@pytest.mark.parametrize(
    ("headings", "options", "message"),
    [
        (
            "# by: me\nmode,root",
            {},
            "this looks like a table of modal_root, which needs the columns ratio, mode; those",
        ),
        ("function,ka,kb,kr1,re,im", {}, "of integral, which needs the columns function, region, ka, kb, kr1; those"),
        ("radius (mm),distance,re,im", {}, "the column 'radius (mm)' has a unit; the sizes of the report's quantities"),
        ("ratio,mode,root", {"ratio": "3"}, "the column 'ratio' and --ratio each set it: give only one of them"),
        ("ratio,mode,root,old real", {}, "the column 'old real' looks like a result, and is not understood"),
        ("radius,distance,re", {}, "the column 're' is not enough: this result needs the columns real and imaginary"),
        ("radius,distance,abs(value),arg(value)", {}, "the column 'abs(value)' is not enough"),
    ],
)
def test_refusals(headings, options, message):
    with pytest.raises(InputError, match=re.escape(message)):
        read(headings, ",".join("3" * len(headings.split(","))), **options)


def test_a_grade_and_an_unknown_column_change_nothing():
    results = read("ratio,mode,root,grade (mine),seconds", "2.5,3,6.2750,easy,12")
    assert [(x.why, x.results) for x in results.account.left_out] == [("not needed", False), ("not understood", False)]
