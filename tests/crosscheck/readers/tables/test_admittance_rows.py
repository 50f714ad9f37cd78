"""What each row of a table of Y, Z or S11 becomes: its G and B, its reference impedance, its mesh and its method."""

from fractions import Fraction

import pytest

from crosscheck.readers.formats import read_results
from crosscheck.readers.options import ReadingOptions
from crosscheck.readers.ports import REFERENCE_ADVICE, UNDEFINED_WAVES
from crosscheck.readers.text import Text
from reference.problem import InputError

WHIP = {"radius": "0.01", "ratio": "3", "length": "0.25"}


def read(content, antenna=WHIP, **options):
    return read_results(Text("file", content), ReadingOptions(antenna, **options))


def refusal(content, antenna=WHIP, **options):
    with pytest.raises(InputError) as caught:
        read(content, antenna, **options)
    return str(caught.value)


def admittances(results):
    return [complex(*(float(part.value) for part in sample.parts)) for sample in results.samples]


def left_out(results):
    return [(omission.place, omission.why, omission.results) for omission in results.account.left_out]


@pytest.mark.parametrize(
    ("content", "y", "unjudged"),
    [
        ("re(S11),im(S11),R,X\n0.500,0.300,30.0,40.0", 0.012 - 0.016j, ["re(S11)", "im(S11)"]),
        ("G,B,resistance,reactance\n7.00,3.00,30.0,40.0", 0.012 - 0.016j, ["G", "B"]),
        ("abs(Z) (kohm),phase(Z) (deg)\n0.0400,-90.0", 0.025j, []),
    ],
)
def test_the_columns_that_are_judged(content, y, unjudged):
    results = read(content)
    assert admittances(results) == pytest.approx([y])
    assert [place for place, *_ in left_out(results)] == [f"the column {name!r}" for name in unjudged]


def test_s11_is_assumed_to_be_on_50_ohms():
    results = read("re(S11),im(S11)\n0.200,0.000")  # Z = 50 * 1.2 / 0.8.
    assert admittances(results) == pytest.approx([1 / 75])
    assert (results.reference_assumed, results.doubt) == (True, "")
    assert results.notes == [f"S11 is assumed to be referred to 50 ohms. If it is not, give {REFERENCE_ADVICE}."]


def test_each_row_has_its_own_reference_impedance_and_needs_a_positive_one():
    results = read("re(S11),im(S11),Z0 (kohm)\n0.2,0,0.1\n0.2,0,0.0005\n0.2,0,0\n0.2,0,-0.1\nNaN,0,0.1")
    assert admittances(results)[:2] == pytest.approx([1 / 150, 1 / 0.75])
    assert (results.notes, results.reference_assumed, results.doubt) == ([], False, "")
    powerless = ("the port impedance has no positive real part, so the port carries no power", True)
    faults = [(sample.fault, sample.skipped) for sample in results.samples[2:]]
    assert faults == [powerless, powerless, ("re(S11) is 'NaN'", False)]


@pytest.mark.parametrize(
    ("comment", "doubts"), [("# A run", [UNDEFINED_WAVES]), ("# S-parameter uses the power definition", [])]
)
def test_one_complex_reference_impedance_needs_a_definition_of_s11(comment, doubts):
    results = read(f"{comment}\nre(S11),im(S11),re(Z0),im(Z0)\n0.2,0.1,50,0\n0.2,0.1,50,-5\n0.2,0.1,,")
    assert (results.notes, results.doubt) == (doubts, "".join(doubts))
    assert [sample.reference for sample in results.samples] == [50, 50 - 5j, None]


@pytest.mark.parametrize("heading", ["im(Z0)", "Z0 (mm)"])
def test_a_reference_impedance_that_is_not_whole_is_not_replaced_by_50_ohms(heading):
    assert refusal(f"re(S11),im(S11),{heading}\n0.2,0.1,0") == (
        f"file, line 1: the column {heading!r} does not give the reference impedance whole; give {REFERENCE_ADVICE}"
    )


def test_abs_s11_alone_has_its_rounding_and_needs_a_real_reference_impedance():
    results = read("abs(S11),re(Z0),im(Z0)\n0.25,75,0\n0.25,75,5")
    real, other = results.samples
    assert (real.parts, real.fault, real.s11_magnitude.value) == ((), "", 0.25)
    assert 0.005 <= real.s11_magnitude.slack < 0.005 + 1e-14
    assert other.skipped
    assert other.fault == "abs(S11) alone is judged only on a real reference impedance; export its phase too"
    assert results.notes[-1].startswith("'abs(S11)' gives abs(S11) alone, so the phase is not tested")


def test_the_option_is_needed_only_where_there_is_an_s11():
    ohms = Fraction(75)
    assert read("R,X\n225.0,0.0").notes == []
    notes = read("R,X\n225.0,0.0", reference_impedance=ohms).notes
    assert notes == ["--reference-impedance is not needed to read 'R' and 'X'."]
    # On 75 ohms, S11 = 150 / 300.
    results = read("R,X,abs(S11),abs(Z)\n225.0,0.0,0.500,225.0", reference_impedance=ohms)
    assert (results.notes, left_out(results)) == ([], [])


def test_a_row_with_a_fault_may_hold_anything_in_its_other_columns():
    results = read("radius,R,X,G,B\n0.01,30.0,40.0,0.012,-0.016\n7,30.0,40.0,5,5", {"ratio": "3"})
    assert [sample.skipped for sample in results.samples] == [False, True]
    results = read("radius,impedance,G,B\n0.01,30.0+40.0j,0.012,-0.016\n0.01,0+0j,5,5", {"ratio": "3"})
    assert [sample.fault for sample in results.samples] == ["", "the impedance is zero"]
    assert results.notes == ["No length is given, so the antenna is taken to be infinite."]


@pytest.mark.parametrize(("rows", "end"), [(1, "carries no power"), (2, "; no other row can be used either")])
def test_a_table_with_no_usable_row_is_refused_for_its_last(rows, end):
    message = refusal("re(S11),im(S11),Z0" + "\n0.2,0.1,0" * rows)
    assert message.startswith(f"file, line {rows + 1}: the port impedance has no positive real part")
    assert message.endswith(end)


@pytest.mark.parametrize(
    ("columns", "cells", "size", "metres"),
    [
        ("segments", "8", 1 / 8, None),
        ("mesh_size (um)", "250", 250, 250e-6),
        ("mesh_size", "0.25", 0.25, 0.25e-3),  # In the unit of the radius.
        ("mesh_size (wavelengths)", "0.03", 0.03, None),
        ("mesh_size (cm),segments", "0.4,8", 0.4, 0.004),
        ("mesh_size (cm),segments", ",8", 1 / 8, None),
        ("segments", "", None, None),
    ],
)
def test_the_mesh(columns, cells, size, metres):
    (sample,) = read(f"f (GHz),radius (mm),{columns},R,X\n1,2,{cells},30,40", {"ratio": "3"}).samples
    assert (sample.mesh, sample.cell) == pytest.approx((size, metres))


@pytest.mark.parametrize("count", ["0", "-4"])
def test_a_mesh_must_have_a_size(count):
    assert refusal(f"segments,R,X\n8,30,40\n{count},30,40") == f"file, line 3: segments = '{count}' is not above 0"


def test_each_row_may_name_its_method():
    results = read("R,X,method\n30,40,Report\n30,40,\n30,40,tem")
    assert ([sample.method for sample in results.samples], left_out(results)) == (["report", "exact", "tem"], [])
    results = read("R,X,method\n30,40,report\n30,40,FDTD")
    assert [sample.method for sample in results.samples] == ["exact", "exact"]
    assert left_out(results) == [("the column 'method'", "it holds other words than exact, report, tem", False)]


@pytest.mark.parametrize("word", ["tem", "TEM"])
def test_the_option_may_repeat_the_method_but_not_contradict_it(word):
    content = f"R,X,method\n30,40,{word}"
    assert read(content, method="tem").samples[0].method == "tem"
    assert refusal(content, method="report") == (
        "file, line 1: the column 'method' and --method report differ: give only one of them"
    )


def test_g_alone_will_do_only_if_no_row_has_a_gap():
    wire = {"radius": "0.001", "length": "0.25"}
    (sample,) = read("G (mS),gap\n12.5,", wire, delta_gap=True).samples
    assert [part[:2] for part in sample.parts] == [(Fraction("0.0125"), pytest.approx(5e-5))]
    message = refusal("G (mS),gap\n12.5,\n12.5,0.01", wire, delta_gap=True)
    assert message.startswith("file, line 1: the results need the columns G and B")


@pytest.mark.parametrize("rows", ["12.5,,30,40", "12.5,3.5,30,40\n12.5,,30,40"])
def test_a_row_of_g_alone_cannot_check_an_impedance(rows):
    results = read(f"G (mS),B (mS),R,X\n{rows}", {"radius": "0.001", "length": "0.25"}, delta_gap=True)
    assert left_out(results) == [(f"the column {name!r}", "'G (mS)' alone cannot check it", True) for name in "RX"]


def test_only_a_column_with_a_value_is_a_pattern_that_is_left_out():
    results = read('{"gain at 45": 3, "rows": [{"R": 3, "X": 4, "max gain": 5, "min gain": ""}, {"R": 3, "X": 4}]}')
    flagged = [(place, why) for place, why, may_hold_results in left_out(results) if "pattern" in why]
    assert flagged == [("the column 'max gain'", "a pattern is judged only in a table of its own")]


def test_real_numbers_are_no_impedance():
    assert refusal("name,Z,radius\na,50,0.01").startswith(
        "file, line 1: the column 'Z' holds real numbers, and the results need both parts of Z. The headings found are"
    )
