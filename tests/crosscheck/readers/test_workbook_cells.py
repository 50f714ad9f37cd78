"""The text of a workbook's cells, and its limits. The workbooks are written here, part by part."""

import io
import zipfile

import pytest

from crosscheck.readers import archive, workbook
from reference.problem import InputError

MAIN = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"'
RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
PACKAGE = "http://schemas.openxmlformats.org/package/2006"
BOOK = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet.main+xml"
SPREADSHEET = '<fileVersion appName="xl"/>'


def cell(value):
    if not isinstance(value, str):
        return "<c/>" if value is None else f"<c><v>{value}</v></c>"
    return value if value.startswith("<c") else f'<c t="inlineStr"><is><t>{value}</t></is></c>'


def packed(rows, merged=(), head=SPREADSHEET, state="visible", parts=(), method=zipfile.ZIP_STORED):
    """A workbook of one sheet, 'a'. A cell is a number, text, None or its own XML."""
    data = "".join(f"<row>{''.join(map(cell, row))}</row>" for row in rows)
    merges = "".join(f'<mergeCell ref="{cells}"/>' for cells in merged)
    contents = {
        "[Content_Types].xml": f'<Types xmlns="{PACKAGE}/content-types">'
        f'<Override PartName="/xl/workbook.xml" ContentType="{BOOK}"/></Types>',
        "xl/workbook.xml": f'<workbook {MAIN} xmlns:r="{RELATIONS}">{head}<sheets>'
        f'<sheet name="a" sheetId="1" state="{state}" r:id="a"/></sheets></workbook>',
        "xl/_rels/workbook.xml.rels": f'<Relationships xmlns="{PACKAGE}/relationships">'
        f'<Relationship Id="a" Type="{RELATIONS}/worksheet" Target="a.xml"/></Relationships>',
        "xl/a.xml": f"<worksheet {MAIN}><sheetData>{data}</sheetData><mergeCells>{merges}</mergeCells></worksheet>",
    }
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", method) as zipped:
        for name, content in (contents | dict(parts)).items():
            zipped.writestr(name, content)
    return file.getvalue()


def read(data, most_bytes=10**6, most_lines=100):
    return workbook.read_book("book", data, most_bytes, most_lines)


def test_cells_become_lines_of_one_width():
    found = read(packed([['3"  of\nwire', "hidden=no", None, -0.125], [], [7]]))
    assert found == ({"a": '"3"" of wire"\thidden=no\t\t-0.125\n\n7\t\t\t'}, {}, ())


def test_notes_on_cells_are_said_to_be_unread():
    found = read(packed([[3]], parts={"xl/comments1.xml": "<comments/>"}))
    assert found.notes == ("The notes that are attached to the workbook's cells are not read.",)


def test_a_date_in_a_format_of_its_own_is_no_number_whatever_the_other_styles_are():
    styles = (
        f'<styleSheet {MAIN}><numFmts><numFmt numFmtId="164" formatCode="yyyy-mm-dd"/></numFmts><fills><fill/></fills>'
        '<cellXfs><xf/><xf numFmtId="164"><alignment horizontal="odd"/></xf></cellXfs></styleSheet>'
    )
    found = read(packed([[45413, '<c s="1"><v>45413</v></c>']], parts={"xl/styles.xml": styles}))
    assert found.sheets == {"a": "45413\t2024-05-01 00:00:00"}


@pytest.mark.parametrize(
    ("rows", "merged", "text"),
    [
        ([["x", "y", "rod"], ["GHz"], ["-3x"], [4], [5]], "C1:C4", "x y rod|GHz  |-3x  rod|4  rod|5  "),
        ([[3], [4, "rod"], [5]], "B2:B3", "3 |4 rod|5 rod"),
        ([[3, 4], [None, 5], [6, 7]], "A2:A3", "3 4| 5|6 7"),
        ([[3], [4]], "B1:B2", "3|4"),
        ([[3], [4]], "A3:A5", "3|4"),
    ],
)
def test_a_merged_cell_fills_the_rows_of_numbers_below_it(rows, merged, text):
    assert read(packed(rows, [merged])).sheets["a"] == text.replace(" ", "\t").replace("|", "\n")


ZERO, FIVE, UNSTORED = "<c><f>3-3</f><v>0</v></c>", "<c><f>3+2</f><v>5</v></c>", "<c><f>3+4</f></c>"
BLANK = '<c t="str"><f>IF(1,"")</f><v></v></c>'


@pytest.mark.parametrize(
    ("row", "head", "text"),
    [([3, ZERO], SPREADSHEET, "3\t0"), ([FIVE, ZERO, BLANK, None, 7], "", "5\t0\t\t\t7")],
    ids=["by a spreadsheet", "beside other results"],
)
def test_a_stored_zero_or_blank_may_be_a_true_result(row, head, text):
    assert read(packed([row], head=head)).sheets == {"a": text}


@pytest.mark.parametrize(
    ("layout", "message"),
    [
        ({"rows": [[0, ZERO]], "head": ""}, "row 1: a formula has no stored result, since '=3-3'"),
        ({"rows": [[ZERO]], "head": SPREADSHEET + '<calcPr fullCalcOnLoad="1"/>'}, "since '=3-3'"),
        ({"rows": [[ZERO, UNSTORED]], "head": ""}, "since '=3-3'"),
        ({"rows": [[ZERO, UNSTORED]]}, "since '=3+4'"),
        ({"rows": [[3], [4]], "merged": ["A1:A2"]}, "sheet 'a': the merged cells A1:A2 hide another value"),
        ({"rows": [[3]], "state": "hidden"}, "only its hidden sheet 'a' holds anything"),
        ({"rows": [[None, None]]}, "the workbook is empty"),
        ({"rows": [[None] * 500 + [3]]}, "sheet 'a': more than the limit of 500 columns"),
        ({"rows": [[3]], "method": zipfile.ZIP_BZIP2}, "it is packed in a way that no spreadsheet uses"),
        ({"rows": [[3]], "parts": {"b": " " * 10**6}}, "unpacks to more than the limit of 1 MB"),
    ],
)
def test_refusals(layout, message):
    with pytest.raises(InputError) as refusal:
        read(packed(**layout))
    assert message in str(refusal.value)


def test_another_zip_archive_is_named():
    with pytest.raises(InputError, match="this is a zip archive, or a workbook that is not"):
        read(packed([[3]]).replace(b"xl/workbook.xml", b"xl/workbook.bin"))


def test_empty_cells_beyond_the_last_column_are_passed_over():
    assert read(packed([[3] * 500 + [None]])).sheets["a"].split("\t") == ["3"] * 500


def test_empty_rows_may_fill_five_times_the_limit():
    row = '<row r="7"/>'
    assert read(packed([[3]], parts={"b": row * 3900}), 10_000).sheets == {"a": "3"}
    with pytest.raises(InputError, match="unpacks to more than"):
        read(packed([[3]], parts={"b": row * 4200}), 10_000)


def test_the_limit_on_rows():
    assert read(packed([[3]] * 5), most_lines=5).sheets
    with pytest.raises(InputError, match="span more than the limit of 4 rows"):
        read(packed([[3]] * 5), most_lines=4)


def test_shared_text_counts_each_time_that_it_is_used():
    types = zipfile.ZipFile(io.BytesIO(packed([]))).read("[Content_Types].xml").decode()
    override = f'<Override PartName="/s.xml" ContentType="{BOOK.replace("sheet.main", "sharedStrings")}"/></Types>'
    parts = {"[Content_Types].xml": types.replace("</Types>", override)}
    parts["s.xml"] = f"<sst {MAIN}><si><t>{'x' * 1000}</t></si></sst>"
    data = packed([['<c t="s"><v>0</v></c>']] * 5, parts=parts)
    assert read(data, 5000).sheets
    with pytest.raises(InputError, match="span more than the limit"):
        read(data, 4999)


@pytest.mark.parametrize(
    ("module", "limit", "enough", "merged", "words"),
    [
        (archive, "_MOST_PARTS", 4, [], "unpacks to more than"),
        (archive, "_MOST_STORED", 6, [], "more than the limit of 5 cells"),
        (workbook, "_MOST_SHEETS", 1, [], "more than the limit of 0 sheets"),
        (workbook, "_MOST_SPANNED", 6 + 4 * 3, [], "more than the limit of 17 cells"),  # As stored, and as padded.
        (workbook, "_MOST_SPANNED", 10 * 6, ["B1:B4", "C1:C4"], "more than the limit of 5 merged cells"),
    ],
    ids=["parts", "stored", "sheets", "spanned", "merged"],
)
def test_each_limit_may_be_reached_but_not_passed(module, limit, enough, merged, words, monkeypatch):
    data = packed([[3, 4, 5], [6], [7], [8]], merged)
    monkeypatch.setattr(module, limit, enough)
    assert read(data).sheets
    monkeypatch.setattr(module, limit, enough - 1)
    with pytest.raises(InputError, match=words):
        read(data)
