"""What the account of a table says of each column and setting: its meaning and unit, or why it is left out."""

import pytest

from crosscheck.readers.account import Omission
from crosscheck.readers.signals.traces import SIGNALS
from crosscheck.readers.tables.near_fields import NEAR_FIELDS
from crosscheck.readers.tables.sheet import Sheet
from crosscheck.readers.tables.tabular import read_grid
from crosscheck.readers.tables.usage import use_of
from crosscheck.readers.tables.vocabulary import ADMITTANCES
from crosscheck.readers.text import Text


def sheet_of(content, vocabulary=ADMITTANCES):
    return Sheet(read_grid(Text("t", content), [vocabulary]), vocabulary)


@pytest.mark.parametrize(
    ("vocabulary", "heading", "meaning", "unit"),
    [
        (ADMITTANCES, "re(Y)", "conductance", "siemens"),
        (ADMITTANCES, "B (ms)", "susceptance", "mS"),
        (ADMITTANCES, "X", "reactance", "ohm"),
        (ADMITTANCES, "abs(Z) (kohm)", "magnitude of the impedance", "kohm"),
        (ADMITTANCES, "dB(S11)", "magnitude of the reflection", "dB"),
        (ADMITTANCES, "return loss", "loss of the reflection", "dB"),
        (ADMITTANCES, "arg(Z)", "phase of the impedance", "degrees"),
        (ADMITTANCES, "arg(Z) (rad)", "phase of the impedance", "radians"),
        (ADMITTANCES, "gap_position", "gap position", "wavelengths"),
        (ADMITTANCES, "f (ghz)", "frequency", "GHz"),
        (ADMITTANCES, "VSWR", "vswr", ""),
        (SIGNALS, "time (ms)", "time", "ms"),
        (NEAR_FIELDS, "re(Ez) (mV/cm)", "real part of the E_z", "mV/cm"),
        (NEAR_FIELDS, "abs(Hphi)", "magnitude of the H_phi", "A/length"),
        (NEAR_FIELDS, "arg(Ez)", "phase of the E_z", "degrees"),
    ],
)
def test_a_used_column_is_listed_with_its_meaning_and_unit(vocabulary, heading, meaning, unit):
    (column,) = (c for c in sheet_of(f"ratio,{heading}\n2,3", vocabulary).understood if c.heading == heading)
    assert use_of(column)[:3] == (f"the column '{heading}'", meaning, unit)


def test_a_column_is_used_once_it_is_read_unless_there_is_a_reason_against_it():
    sheet = sheet_of("# units: mm\nname,radius,ratio,R,X,G,B\na,1.5,2.5,,4.5,5.5,6.5")
    sheet.cells("name")
    sheet.floats("radius")
    sheet.number(sheet.columns["ratio"], 0)
    sheet.numbers("impedance.real")
    sheet.numbers("admittance.real")
    sheet.leave_out(sheet.columns["admittance.real"], "a gain")
    account = sheet.account()
    assert [use[:3] for use in account.used] == [
        ("line 1", "settings", ""),
        ("line 2", "the header", ""),
        ("line 3", "rows", ""),
        ("the column 'name'", "name", ""),
        ("the column 'radius'", "radius", "mm"),
        ("the column 'ratio'", "ratio", ""),
        ("the column 'R'", "resistance", "ohm"),
        ("the setting 'units'", "units", ""),
    ]
    assert account.left_out == (
        Omission("the column 'X'", "not needed", "4.5", results=True),
        Omission("the column 'G'", "a gain", "5.5"),
        Omission("the column 'B'", "not needed", "6.5", results=True),
    )


@pytest.mark.parametrize(
    ("heading", "cells", "why", "results"),
    [
        ("ratio", "2,3,4", "not needed", False),
        ("VSWR", "low,,2.5", "not needed", True),
        ("VSWR", "low,low,high", "not needed", False),
        ("VSWR", ",,", "empty", False),
        ("fine mesh (ohm)", "36,37,38", "not understood", True),
        ("fine mesh (mS)", "36,37,38", "not understood", True),
        ("seconds", "36,37,38", "not understood", False),
        ("", "1,2,999999999", "no heading", False),  # An index.
        ("", "1,2,1000000000", "no heading", True),
        ("", "1,2,2", "no heading", True),
        ("", ",36.5,", "no heading", True),
        ("", ",,", None, False),
    ],
)
def test_a_column_that_is_not_read_is_flagged_if_it_may_hold_results(heading, cells, why, results):
    sheet = sheet_of("\n".join([f"{heading},R,X", *(f"{cell},3,4" for cell in cells.split(","))]))
    found = [(x.why, x.results) for x in sheet.account().left_out if x.place[-3:] not in ("'R'", "'X'")]
    assert found == ([(why, results)] if why else [])


@pytest.mark.parametrize(
    ("keys", "why", "results"),
    [
        ('"R": 36, "X": 21', "a result outside the rows", True),
        ('"R": 36, "seconds": 21', "not understood", False),
        ('"R": 36, "X": "none"', "not understood", False),
    ],
)
def test_two_results_among_the_settings_may_be_a_row(keys, why, results):
    account = sheet_of(f'{{{keys}, "rows": [{{"G": 3, "B": 4}}]}}').account()
    assert [(x.why, x.results) for x in account.left_out if "key" in x.place] == [(why, results)] * 2


def test_an_unknown_column_in_our_own_file_is_just_not_needed():
    account = sheet_of("# written by: monopole-admittance 1\nR,X,seconds\n3,4,5").account()
    assert account.left_out[-1] == Omission("the column 'seconds'", "not needed", "5")


def test_the_rows_of_a_workbook_are_listed_under_their_sheets():
    grid = read_grid(Text("t", "", sheets={"run": "R\tX\n3\t4", "about": "mine"}))
    account = Sheet(grid, ADMITTANCES).account()
    assert [use.place for use in account.used] == ["sheet 'run', row 1", "sheet 'run', row 2"]
    assert account.left_out[0].place == "sheet 'about', row 1"


def test_rows_and_cells_that_are_left_out_share_one_entry():
    sheet = sheet_of("R,X\n3,\n3,5\n3,6\n3,7\n3,8")
    sheet.leave_out_rows([2], "one")
    sheet.leave_out_rows([0, 1, 2, 4], "four")
    sheet.leave_out_cells(sheet.columns["impedance.imaginary"], [0, 1, 3], "two are filled")
    assert sheet.account().left_out[-3:] == (
        Omission("line 4", "one", results=True),
        Omission("line 2 with 3 more, up to line 6", "four", results=True),
        Omission("the column 'X' on line 3 with 1 more, up to line 5", "two are filled", "5"),
    )
