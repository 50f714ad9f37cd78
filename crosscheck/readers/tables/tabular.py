"""Turns a file into a `Grid`, whichever of the tabular formats it is in.

`read_grid` is the way into this package. It hands the text to `delimited` or to `json_rows`, joins the sheets of a
workbook, and recognises the files that `monopole` itself wrote.
"""

import re
from collections.abc import Sequence
from dataclasses import replace

from reference.problem import InputError

from ...analysis.port_figures import CONVENTION
from ...description.properties import BY_NAME
from ...runtime.output import without_mark
from ..account import Account, Omission, Use, excerpt, joined_accounts
from ..planes import PLANE_KEYS
from ..text import Text
from .comments import Comments
from .delimited import Delimited
from .grid import Block, Field, Grid, Origin, grid_of
from .headings import Vocabulary
from .json_rows import is_json, read_records
from .layout import NUMERIC, cells_of, find_header
from .naming import Naming
from .plain import in_words
from .settings import settings_in_cells
from .sheet import Sheet
from .vocabulary import ADMITTANCES

#: The rows of a workbook's sheet that are searched for settings, if it holds no table.
_SETTINGS_ROWS = 500
#: Up to this many remarks at the ends of rows are listed one by one in the account.
_LISTED_REMARKS = 5
#: The start of a comment that shows that `monopole` wrote the file.
_OURS = re.compile(r"(?:written by|format): monopole-admittance |convention: " + re.escape(CONVENTION))


def _is_property(setting: Field, comments: Sequence[str]) -> bool:
    """Whether a setting in a file that `monopole` wrote is a whole comment, "name: value", that gives a property."""
    named = setting.heading in BY_NAME or setting.heading == "frequency_hz"
    return named and all(f"{setting.heading}: {cell}" in comments for cell in set(setting.cells))


def _with_names_unmarked(field: Field) -> Field:
    """A column of a CSV that `monopole` wrote, without the marks that keep a spreadsheet from running a name."""
    return replace(field, cells=list(map(without_mark, field.cells))) if field.heading == "name" else field


def _has_table(page: Text, naming: Naming) -> bool:
    """Whether a sheet of a workbook has a header that names two known things, or that fits the list of --columns."""
    try:
        return find_header(page, naming).score > 1 or bool(naming.listed)
    except InputError:
        return False


def _remarks(table: Delimited) -> list[Omission]:
    """The account's entries for the remarks at the ends of rows.

    A remark that may hold results is always listed. If there are many others, the first stands for them all.
    """
    like_rows = [remark for remark in table.remarks if remark.results]
    words = [remark for remark in table.remarks if not remark.results]
    if len(words) > _LISTED_REMARKS:
        words = [words[0]._replace(place=f"{words[0].place} and of {len(words) - 1} more", why="remarks")]
    return like_rows + words


def _read_delimited(text: Text, naming: Naming) -> Grid:
    """The grid of a text file, with its comments, its notes and the ledger of its lines."""
    table = Delimited(in_words(text), naming)
    grid = grid_of(text, table.blocks, naming)
    grid.point = table.point
    grid.notes = table.notes
    grid.ledgers = {"": table.ledger}
    grid.comments = table.comments.texts
    grid.comment_lines = table.comments.lines
    grid.leave_out(_remarks(table))
    return grid


def _without_table(page: Text, naming: Naming) -> Comments:
    """The rows of a sheet that holds no table, as comments. Numbers that are not settings are flagged as results."""
    comments = Comments(page, naming, "row")
    for number, line in enumerate(page.lines[:_SETTINGS_ROWS], 1):
        cells = [cell for cell in cells_of(line, "\t") if cell]
        if cells:
            settings = settings_in_cells(cells)
            numbers = sum(bool(NUMERIC.fullmatch(cell)) for cell in cells)
            comments.add(number, " ".join(cells), settings, "text", like_row=numbers > len(settings))
    return comments


def _hidden(title: str, content: str) -> Omission:
    """The account's entry for a hidden sheet, which may hold results if it has any number."""
    numbers = any(NUMERIC.fullmatch(cell) for cell in content.split())
    return Omission(f"the sheet {title!r}", "hidden", excerpt(content.strip()), numbers)


def _read_workbook(text: Text, naming: Naming) -> Grid:
    """The grid of a workbook. The tables of its sheets are joined, and any other sheet may hold settings for them."""
    pages = {title: Text(f"{text.name}, sheet {title!r}", content) for title, content in text.sheets.items()}
    titles = [title for title, page in pages.items() if _has_table(page, naming)] or list(pages)[:1]
    tables = {title: Delimited(pages[title], naming, "row") for title in titles}
    others = {title: _without_table(page, naming) for title, page in pages.items() if title not in tables}
    settings = [setting for comments in others.values() for setting in comments.take_settings()]
    blocks: list[Block] = []
    for title, table in tables.items():
        sheet = f"sheet {title!r}, " if len(pages) > 1 else ""
        for block in table.blocks:
            place, *places = (sheet + place.replace("line", "row") for place in (block.place, *block.places))
            blocks.append(replace(block, place=place, places=places, settings=settings + block.settings))
    grid = grid_of(text, blocks, naming)
    grid.notes += text.notes
    for title in pages:
        name = f"sheet {title!r}" if len(pages) > 1 else ""
        comments = tables[title].comments if title in tables else others[title]
        grid.ledgers[name] = comments.ledger
        grid.comments += comments.texts
        grid.comment_lines |= comments.lines
        if title in tables:
            remarks = Account(left_out=tuple(_remarks(tables[title])))
            grid.leave_out((remarks.within(name) if name else remarks).left_out)
            grid.notes += tables[title].notes
    grid.leave_out(_hidden(title, content) for title, content in text.hidden.items())
    return grid


def _remove_reference_plane(grid: Grid) -> None:
    """Take any setting that states the reference plane out of the fields, and enter it in the account as used.

    `planes.plane_of` reads that setting from the file's text, so the readers of tables must not see it as unknown.
    """
    planes = [field for field in grid.fields if field.origin is not Origin.COLUMN and field.heading in PLANE_KEYS]
    grid.fields = [field for field in grid.fields if field not in planes]
    for field in planes:
        use = Use(str(field), "reference plane", PLANE_KEYS[field.heading] or "wavelengths")
        grid.settled = joined_accounts([grid.settled, Account((use,))])
        for line in field.lines:
            line.ledger.use(line.number, "settings")


def read_grid(text: Text, vocabularies: Sequence[Vocabulary] = (ADMITTANCES,), columns: str | None = None) -> Grid:
    """The cells of a table in delimited text, JSON or a workbook. The content decides which, and not the file's name.

    Args:
        text: The file.
        vocabularies: The vocabularies that its headings may be in. Known headings tell the header from a title.
        columns: The text of --columns; None if the option is not given.

    Raises:
        InputError: There is no table, or it has no rows, is malformed or is beyond the limits.
    """
    naming = Naming(vocabularies, columns)
    if text.sheets:
        grid = _read_workbook(text, naming)
    elif is_json(text):
        grid = read_records(text, naming)
    else:
        grid = _read_delimited(text, naming)
    grid.ours = any(map(_OURS.match, grid.comments))
    if grid.ours:  # Its other comments are prose, with rounded numbers.
        grid.fields = [x for x in grid.fields if x.origin is not Origin.COMMENT or _is_property(x, grid.comments)]
        grid.comments = [*grid.comments, "sizes in wavelengths"]
        if not text.sheets and not is_json(text):
            grid.fields = [_with_names_unmarked(field) for field in grid.fields]
    elif grid.has_our_columns and not any(" in " in comment for comment in grid.comments):
        grid.comments = [*grid.comments, "sizes in wavelengths"]  # Our columns, without our header.
    _remove_reference_plane(grid)
    if not grid.places:
        raise text.error("there are no rows under the header", grid.place)
    return grid


def read_sheet(text: Text, columns: str | None = None) -> Sheet:
    """A table of antennas, with or without their admittances, with its headings understood.

    `columns` is the text of --columns, or None. Raises `InputError` as `read_grid` and `Sheet` do.
    """
    return Sheet(read_grid(text, columns=columns), ADMITTANCES)
