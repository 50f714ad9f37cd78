"""How closely a column must repeat the judged results, and what becomes of one that does not."""

import pytest

from crosscheck.readers.options import ReadingOptions
from crosscheck.readers.tables.admittances import read_admittances
from crosscheck.readers.tables.phasors import Phasor
from crosscheck.readers.tables.repeats import agrees
from crosscheck.readers.tables.tabular import read_grid, read_sheet
from crosscheck.readers.text import Text
from reference.problem import InputError

#: R = 30 +- 0.47 and X = 40 +- 0.1. The corners have moduli of 49.639 to 50.363, and phases up to 53.632 degrees.
BOX = Phasor(30 + 40j, (0.47, 0.1j))
#: The same value, known to 0.5 along its direction 0.6 + 0.8j, and to 0.05 across it.
NEEDLE = Phasor(30 + 40j, (0.3 + 0.4j, -0.04 + 0.03j))


def holds(heading, cells, judged):
    sheet = read_sheet(Text("t", "\n".join([f"{heading},name", *(f"{cell},a" for cell in cells)])))
    return agrees(sheet, next(column for column in sheet.understood if column.heading == heading), judged)


def left_out(*lines):
    options = ReadingOptions({"radius": "0.001", "ratio": "2", "length": "0.25"})
    account = read_admittances(read_grid(Text("t", "\n".join(lines))), options).account
    return [(omission.place, omission.why, omission.results) for omission in account.left_out]


@pytest.mark.parametrize(
    ("judged", "heading", "near", "far"),
    [
        (BOX, "R", ["30.46", "29.54", "30.5"], ["30.48", "29.52", "30.6"]),
        (BOX, "X (kohm)", ["0.040099", "0.039901"], ["0.040102", "0.039898"]),
        (BOX, "abs(Z)", ["50.360", "49.640"], ["50.370", "49.630"]),
        (BOX, "phase(Z) (deg)", ["53.630", "-306.87"], ["53.640", "0.9273"]),
        (BOX, "phase(Z) (rad)", ["0.9355"], ["0.9365", "53.13"]),
        (BOX, "phase(Z)", ["53.13", "0.9273"], ["54.13"]),
        (BOX, "Z", ["30.46+40.09j", "30.5+40.1j"], ["30.49+40.00j", "29.51+40.00j", "30.00+40.12j", "30.00+39.88j"]),
        (NEEDLE, "abs(Z)", ["50.49", "49.51"], ["50.52", "49.48"]),
        (NEEDLE, "phase(Z) (deg)", ["53.18"], ["53.20"]),  # 0.05 in 50 is 0.057 degrees.
        (NEEDLE, "Z", ["30.29+40.39j", "29.968+40.024j"], ["30.312+40.416j", "29.944+40.042j", "30.056+39.958j"]),
        (Phasor(0, (0.3, 0.4j)), "abs(Z)", ["0.49"], ["0.52"]),
    ],
)
def test_a_column_agrees_as_far_as_the_rounding_of_both_reaches(judged, heading, near, far):
    assert [cell for cell in near + far if holds(heading, [cell], [judged])] == near


@pytest.mark.parametrize(
    ("heading", "cells", "values", "expected"),
    [
        ("S11", ["0.000", "-20.00"], [1, 0.1], True),  # One negative number makes them all decibels.
        ("S11", ["0.000", "0.100"], [0, 0.1], True),
        ("R", ["", "99", "30"], [50, None, 30], True),
        ("phase(S11)", ["nan"], [0], True),
        ("phase(S11)", ["nan"], [0.5], False),
        ("abs(S11)", ["nan"], [0], False),
    ],
)
def test_cells_that_depend_on_their_column_or_hold_no_number(heading, cells, values, expected):
    assert holds(heading, cells, [None if value is None else Phasor(value, (0, 0)) for value in values]) == expected


@pytest.mark.parametrize(
    ("name", "heading", "cell", "innocent"),
    [
        # The modulus is 0.005 and the phase 0.92729522. S11 is measured against 1, and Z against its own size.
        ("S11", "abs(S11)", "0.00500090000", True),
        ("S11", "abs(S11)", "0.00500110000", False),
        ("Z", "abs(Z)", "0.00500000450", True),
        ("Z", "abs(Z)", "0.00500000550", False),
        ("Z", "phase(Z) (rad)", "0.92729612", True),
        ("Z", "phase(Z) (rad)", "0.92729632", False),
        ("Z", "impedance", "0.003100+0.004000j", False),
    ],
)
def test_single_precision_excuses_a_millionth(name, heading, cell, innocent):
    lines = f"re({name}),im({name}),{heading}", f"0.003000000000000,0.004000000000000,{cell}"
    if innocent:
        why = f"it differs from 're({name})' and 'im({name})', if only as single precision does"
        assert left_out(*lines) == [(f"the column '{heading}'", why, True)]
    else:
        with pytest.raises(InputError, match=r"line 2: the column .* contradicts"):
            left_out(*lines)


def test_the_refusal_quotes_the_first_wrong_row_and_not_the_worst():
    with pytest.raises(InputError, match=r"line 3: the column 'abs\(Z\)' contradicts 'R' and 'X': it holds '51\.0';"):
        left_out("R,X,abs(Z)", "30.0,40.0,50.0", "30.0,40.0,51.0", "30.0,40.0,90.0")


@pytest.mark.parametrize(
    ("heading", "cell", "checked"),
    [("dB(S11)", "-6.02", True), ("VSWR", "3.00", True), ("re(S11)", "0.30", False), ("abs(Z)", "150.0", False)],
)
def test_the_magnitude_of_s11_checks_only_its_own_kind(heading, cell, checked):
    unchecked = [(f"the column '{heading}'", "'abs(S11)' alone cannot check it", True)]
    assert left_out(f"abs(S11),{heading}", f"0.500,{cell}", "0.500,") == ([] if checked else unchecked)


def test_a_column_of_nan_is_used_if_that_is_what_it_should_hold():
    assert left_out("re(S11),im(S11),phase(S11)", "0.0,0.0,nan") == []
