"""Workbooks, as openpyxl writes them."""

import io
import zipfile

import pytest
from openpyxl import Workbook
from whip import GHZ, OHMS, ROD, assert_whip, notes, read, without

from reference.problem import InputError

TABLE = [["f (GHz)", "R (\u03a9)", "X (\u03a9)"], *([float(f), z.real, z.imag] for f, z in zip(GHZ, OHMS, strict=True))]


def workbook(**sheets):
    book = Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(file := io.BytesIO())
    return file.getvalue()


def edited(data, edit, name="xl/worksheets/sheet1.xml"):
    with (
        zipfile.ZipFile(io.BytesIO(data)) as old,
        zipfile.ZipFile(file := io.BytesIO(), "w", 8, compresslevel=1) as new,
    ):
        for part in old.namelist():
            new.writestr(part, edit(old.read(part)) if part == name else old.read(part))
    return file.getvalue()


@pytest.mark.parametrize(
    ("sheets", "given"),
    [
        ({"a": TABLE}, ROD),
        ({"a": [["A whip"], [], [None, "Length", 30, "mm"], [], *([None, *row] for row in TABLE)]}, without("length")),
        ({"a": [["f\n(GHz)", "Z"], *([f, f"{r}{x:+}i"] for f, r, x in TABLE[1:])]}, ROD),
        ({"notes": [["Solved on Monday"]], "empty": [], "results": TABLE}, ROD),
        ({"results": TABLE, "settings": list(ROD.items())}, {}),
        ({"settings": [list(ROD), list(ROD.values())], "results": TABLE}, {}),
        ({"low": TABLE[:2], "high": [TABLE[0], *TABLE[2:]]}, ROD),
    ],
)
def test_layouts(sheets, given):
    assert_whip(read(workbook(**sheets), given))


def test_a_row_is_named_as_the_spreadsheet_numbers_it():
    results = read(workbook(notes=[["Monday"]], data=[[], *TABLE, [2.8, "#DIV/0!", 1]]))
    assert (results.samples[3].place, results.samples[3].parts) == ("sheet 'data', row 6", ())
    assert "'notes'" in notes(results)


def test_a_sheet_that_understates_its_size_loses_no_row():
    assert_whip(read(edited(workbook(a=TABLE), lambda xml: xml.replace(b'ref="A1:C4"', b'ref="A1:B2"'))))


def test_a_formula_counts_by_its_stored_result():
    data = workbook(a=[*TABLE[:3], ["=A3+0.2", *TABLE[3][1:]]])
    with pytest.raises(InputError, match="row 4: a formula has no stored result"):
        read(data)
    stored = edited(data, lambda xml: xml.replace(b"<v />", b"<v>2.6</v>").replace(b"<v></v>", b"<v>2.6</v>"))
    assert_whip(read(stored))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("edit", "message"),
    [
        (lambda xml: xml + b" " * 51_000_000, "unpacks to more than the limit of 50 MB"),
        (lambda xml: xml.replace(b"</row>", b"<c/>" * 1_000_001 + b"</row>", 1), "limit of 1000000 cells"),
        (lambda xml: xml.replace(b'<row r="4"', b'<row r="999999999"'), "span more than the limit"),
        (lambda xml: xml.replace(b'r="C4"', b'r="XFD4"'), "limit of 500 columns"),
        (lambda xml: b'<!DOCTYPE x [<!ENTITY a "b">]>' + xml, "XML entities"),
        (lambda xml: xml[:-40], "cannot be read"),
    ],
    ids=["unpacked", "cells", "rows", "columns", "entities", "cut short"],
)
def test_limits_and_damage(edit, message):
    with pytest.raises(InputError, match=message):
        read(edited(workbook(a=TABLE), edit))


def test_what_is_no_table():
    with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
        archive.writestr("a.csv", "1")
    for data, message in (
        (file.getvalue(), "a zip archive"),
        (workbook(a=[]), "the workbook is empty"),
        (workbook(a=TABLE, b=[["radius", "G", "B"], [1, 2, 3], [1, 2, 3]]), "sheet 'b', row 1: a second table"),
    ):
        with pytest.raises(InputError, match=message):
            read(data)
