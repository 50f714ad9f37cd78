"""A table, in whichever of the tabular formats its text turns out to be."""

import re
from collections.abc import Sequence
from dataclasses import replace

from reference.problem import InputError

from ...analysis.port_figures import CONVENTION
from ...description.properties import BY_NAME
from ...description.writing import FIELDS
from ...runtime.output import without_mark
from ..planes import PLANE_KEYS
from ..text import Text
from .delimited import Delimited
from .grid import Block, Field, Grid, Origin, grid_of, listing
from .headings import Vocabulary
from .json_rows import is_json, read_records
from .layout import cells_of, find_header
from .naming import Naming
from .plain import in_words
from .settings import settings_in_cells
from .sheet import Sheet
from .vocabulary import ADMITTANCES

#: The rows of a workbook's sheet that are searched for settings, if it holds no table.
_SETTINGS_ROWS = 500
_OURS = re.compile(r"(?:written by|format): monopole-admittance |convention: " + re.escape(CONVENTION))


def _is_property(setting: Field, comments: Sequence[str]) -> bool:
    """Whether a setting in a file of ours is a whole comment that gives a property, and no part of a sentence."""
    named = setting.heading in BY_NAME or setting.heading == "frequency_hz"
    return named and all(f"{setting.heading}: {cell}" in comments for cell in set(setting.cells))


def _as_given(field: Field) -> Field:
    """A column of a CSV of ours, without the marks that keep a spreadsheet from running a name."""
    return replace(field, cells=list(map(without_mark, field.cells))) if field.heading == "name" else field


def _has_table(page: Text, naming: Naming) -> bool:
    try:
        return find_header(page, naming).score > 1 or bool(naming.listed)
    except InputError:
        return False


def _read_workbook(text: Text, naming: Naming) -> Grid:
    """The sheets that hold a table follow each other. Any other sheet may hold settings."""
    pages = {title: Text(f"{text.name}, sheet {title!r}", content) for title, content in text.sheets.items()}
    tables = [title for title, page in pages.items() if _has_table(page, naming)] or list(pages)[:1]
    others = [title for title in pages if title not in tables]
    rows = [cells_of(line, "\t") for title in others for line in pages[title].lines[:_SETTINGS_ROWS]]
    settings: list[Field] = [setting for cells in rows for setting in settings_in_cells(cells)]
    blocks: list[Block] = []
    comments = [" ".join(filter(None, cells)) for cells in rows]
    for title in tables:
        table, sheet = Delimited(pages[title], naming), f"sheet {title!r}, " * (len(pages) > 1)
        comments += table.comments
        for block in table.blocks:
            place, *places = (sheet + place.replace("line", "row") for place in (block.place, *block.places))
            blocks.append(replace(block, place=place, places=places, settings=settings + block.settings))
    grid = replace(grid_of(text, blocks, naming), comments=comments)
    if others:
        grid.notes.append(f"Sheets that hold no table: {listing(others)}.")
    return grid


def read_grid(text: Text, vocabularies: Sequence[Vocabulary] = (ADMITTANCES,), columns: str | None = None) -> Grid:
    """The cells of a table in delimited text, JSON or a workbook. The content decides which, and not the file's name.

    Args:
        text: The file.
        vocabularies: Those that its headings may be in. They tell the header from a title.
        columns: The text of --columns.

    Raises:
        InputError: There is no table, or it has no rows, or is beyond the limits.
    """
    naming = Naming(vocabularies, columns)
    if text.sheets:
        grid = _read_workbook(text, naming)
    elif is_json(text):
        grid = read_records(text, naming)
    else:
        table = Delimited(in_words(text), naming)
        grid = replace(grid_of(text, table.blocks, naming), point=table.point, comments=table.comments)
    if any(map(_OURS.match, grid.comments)):  # Its other comments are prose, with rounded numbers.
        grid.fields = [x for x in grid.fields if x.origin is not Origin.COMMENT or _is_property(x, grid.comments)]
        grid.comments = [*grid.comments, "sizes in wavelengths"]
        if not text.sheets and not is_json(text):
            grid.fields = [_as_given(field) for field in grid.fields]
    elif set(FIELDS) <= set(grid.headings) and not any(" in " in comment for comment in grid.comments):
        grid.comments = [*grid.comments, "sizes in wavelengths"]  # Our columns, without our header.
    grid.fields = [field for field in grid.fields if field.origin is Origin.COLUMN or field.heading not in PLANE_KEYS]
    if not grid.places:
        raise text.error("there are no rows under the header", grid.place)
    return grid


def read_sheet(text: Text, columns: str | None = None) -> Sheet:
    """A table of antennas, with or without their admittances. `columns` is the text of --columns."""
    return Sheet(read_grid(text, columns=columns), ADMITTANCES)
