"""The `Grid`: a table of any format, as columns of text and the settings that stand beside them.

The readers of delimited text and of JSON produce blocks of rows. `grid_of` joins those into one grid, undoing the
layouts of HFSS and CST on the way, and applies --columns. `Sheet` then gives the grid's fields their meaning.
"""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from enum import Enum
from typing import NamedTuple

from reference.problem import shown

from ...description.writing import FIELDS_ALONE
from ...runtime.digits import count_of
from ..account import Account, Ledger, Omission, excerpt, joined_accounts
from ..text import MOST_ROWS, Text
from .headings import Vocabulary, folded
from .naming import Naming
from .vocabulary import PORT

MOST_COLUMNS = 500
#: The limit on a table's values: enough for thirty columns of the greatest number of rows.
MOST_VALUES = 30 * MOST_ROWS
#: HFSS's heading "re(Z(1,1)) [] - h='30mm'": the name of the trace, and what follows it.
_VARIATION = re.compile(r"(.*\]) - (.*)")
#: One variable in such a heading, and its value.
_VARIABLE = re.compile(r"([\w$]{1,60})='([^']*)'")


class Origin(Enum):
    """Where in the file a field stands. Each member's value is what a message calls such a field."""

    COLUMN = "column"
    #: A key beside the rows in JSON, or a cell of a one-row table of settings.
    KEY = "key"
    #: In a comment, or above the header.
    COMMENT = "setting"


class Line(NamedTuple):
    """The address of a line of text, or of a row of a workbook: its ledger, and its number counted from 1."""

    ledger: Ledger
    number: int


@dataclass(frozen=True, eq=False)
class Field:
    """A column or a setting, as text. Fields are compared and hashed by identity."""

    heading: str
    #: One for each row, or just one that holds for them all.
    cells: Sequence[str]
    origin: Origin = Origin.COLUMN
    #: Whether it sits in a block of settings.
    grouped: bool = False
    #: The name that --columns gives it, which is read in place of its heading; None if it has none.
    named: str | None = None
    #: The position of a column, counted from 1; 0 for a setting.
    position: int = 0
    #: The comments that a setting stands in. They count as left out unless it is used.
    lines: tuple[Line, ...] = ()
    #: Whether it is a key of JSON whose value looks like a table of results.
    holds_results: bool = False

    def __str__(self) -> str:
        if not self.heading and self.position:
            return f"column {self.position}"
        return f"the {self.origin.value} {shown(self.heading)}"

    def omission(self, why: str, *, results: bool = False) -> Omission:
        """The account's entry for leaving this field out. `results` says whether it may hold the solver's results."""
        return Omission(str(self), why, excerpt(next(filter(None, self.cells), "")), results)

    @property
    def varies(self) -> bool:
        """Whether its cells differ from row to row."""
        return len(set(self.cells)) > 1


@dataclass
class Block:
    """Consecutive rows that share a header and settings."""

    #: Where the header is.
    place: str
    headings: Sequence[str]
    settings: list[Field] = field(default_factory=list)
    #: Where each row is, for messages: "line 7".
    places: list[str] = field(default_factory=list)
    rows: list[Sequence[str]] = field(default_factory=list)


@dataclass
class Grid:
    """A whole table as text, before its headings are understood, with the record of how its file was read."""

    text: Text
    #: Where the header is.
    place: str
    #: Where each row is, for messages: "line 7".
    places: list[str]
    #: The columns, and then the settings.
    fields: list[Field]
    #: Whether the format suggests a decimal point. Only a text file with semicolons between its cells does not.
    point: bool = True
    #: The comments and titles, without their #.
    comments: list[str] = field(default_factory=list)
    #: What a user should know about how the file was read.
    notes: list[str] = field(default_factory=list)
    #: Whether `monopole` wrote it.
    ours: bool = False
    #: The ledger of its lines, under "". A workbook of several sheets has one for each, under "sheet 'name'".
    ledgers: dict[str, Ledger] = field(default_factory=dict)
    #: Where each of the comments is.
    comment_lines: dict[str, Line] = field(default_factory=dict)
    #: The account of whatever is neither a whole line nor one of the `fields`.
    settled: Account = Account()  # noqa: RUF009

    def leave_out(self, omissions: Iterable[Omission]) -> None:
        """Enter in the account some things that are left out, and are neither whole lines nor `fields`."""
        self.settled = joined_accounts([self.settled, Account(left_out=tuple(omissions))])

    @property
    def headings(self) -> list[str]:
        """The headings of the columns, in order and without those of the settings."""
        return [column.heading for column in self.fields if column.origin is Origin.COLUMN]

    @property
    def has_our_columns(self) -> bool:
        """Whether it describes its antennas in the columns of a golden table, with or without that table's header."""
        return set(FIELDS_ALONE) <= set(self.headings)

    def quantities(self, vocabulary: Vocabulary) -> set[str]:
        """The names of the vocabulary's quantities that its columns hold, in a unit that they can have."""
        meanings = (vocabulary.meaning(f.named or f.heading) for f in self.fields if f.origin is Origin.COLUMN)
        return {meaning.quantity.name for meaning in meanings if meaning and not meaning.strange}


def quoted_headings(headings: Sequence[str]) -> str:
    """Headings as a quoted list for a message: the first 20, each cut to 60 characters."""
    listed = ", ".join(repr(h if len(h) < 60 else h[:57] + "...") for h in headings[:20])
    return listed + ", ..." if len(headings) > 20 else listed


def trace_name(heading: str) -> str:
    """A heading without the setup or the variables that HFSS writes after it."""
    if "] - " not in heading:
        return heading
    match = _VARIATION.fullmatch(heading)
    return match[1] if match else heading


def _split_hfss_runs(text: Text, block: Block) -> list[Block]:
    """One block for each run of an HFSS sweep, with the run's variables as settings.

    HFSS sets the runs side by side, under headings such as "re(Z(1,1)) [] - h='30mm'". Columns that have no variables,
    such as the frequency, go to every run.
    """
    runs: dict[tuple[tuple[str, str], ...], list[int]] = {}
    for index, heading in enumerate(block.headings):
        suffix = heading[len(trace_name(heading)) :]
        runs.setdefault(tuple(_VARIABLE.findall(suffix)), []).append(index)
    if len(runs) > 2 and len(runs) * len(block.rows) > 2 * MOST_ROWS:
        text.limit_rows(MOST_ROWS + 1)
    names = [trace_name(heading) for heading in block.headings]
    shared = runs.pop((), [])
    if not runs:
        return [replace(block, headings=names)]
    return [
        Block(
            block.place,
            [names[index] for index in shared + own],
            block.settings + [Field(key, [value], Origin.COMMENT, grouped=True) for key, value in variables],
            [f"{place}, column {own[0] + 1}" for place in block.places] if len(runs) > 1 else block.places,
            [[row[index] for index in shared + own] for row in block.rows],
        )
        for variables, own in runs.items()
    ]


def _column_keys(block: Block, naming: Naming) -> list[str]:
    """For each column, its meaning and unit as a string to compare, or its heading if that is not understood.

    Headings may differ and still say the same, as where CST numbers its runs.
    """
    meanings = ((heading, naming.meaning(heading)) for heading in block.headings)
    return [f"{meaning.key} {meaning.unit}" if meaning else heading for heading, meaning in meanings]


def _side_by_side(blocks: list[Block], naming: Naming) -> list[Block]:
    """The blocks, with those merged that have the same first column and settings, and no other column in common.

    CST writes each curve, such as the real and the imaginary part, as a table of its own.
    """
    joined: list[Block] = []
    # By its settings, the index in `joined` of the latest block of each run.
    last: dict[tuple[tuple[str, str], ...], int] = {}
    for block in blocks:
        run = tuple((setting.heading, setting.cells[0]) for setting in block.settings)
        other = joined[last[run]] if run in last else None
        if other is not None and len(other.headings) < MOST_COLUMNS:
            axis, *own = _column_keys(block, naming)
            other_axis, *others = _column_keys(other, naming)
            same_points = [row[0] for row in block.rows] == [row[0] for row in other.rows]
            if axis == other_axis and same_points and not set(own) & set(others):
                rows: list[Sequence[str]] = [[*x, *y[1:]] for x, y in zip(other.rows, block.rows, strict=True)]
                joined[last[run]] = replace(other, headings=[*other.headings, *block.headings[1:]], rows=rows)
                continue
        last[run] = len(joined)
        joined.append(block)
    return joined


def _stacked(text: Text, blocks: list[Block], naming: Naming) -> list[Field]:
    """The fields of the blocks, set one below another. Raises `InputError` unless all have the same columns.

    The columns may come in any order. A setting that differs between the blocks gets a cell for each row.
    """
    first = blocks[0]
    keys = _column_keys(first, naming)
    rows: list[Sequence[str]] = []
    for block in blocks:
        own = keys if block.headings == first.headings else _column_keys(block, naming)
        if own == keys:
            rows += block.rows
        elif sorted(own) == sorted(keys) and len(set(own)) == len(own):
            order = [own.index(key) for key in keys]
            rows += ([row[index] for index in order] for row in block.rows)
        else:
            raise text.error(
                f"a second table starts here, with the columns {quoted_headings(block.headings)}, and the first has "
                f"{quoted_headings(first.headings)}; give each a file of its own",
                block.place,
            )
    columns = zip(*rows, strict=True) if rows else [()] * len(keys)
    pairs = enumerate(zip(first.headings, columns, strict=True), 1)
    fields = [Field(heading, cells, position=position) for position, (heading, cells) in pairs]
    if len(blocks) == 1:
        return fields + first.settings
    by_heading = [{setting.heading: setting for setting in block.settings} for block in blocks]
    settings = {setting.heading: setting for block in blocks for setting in block.settings}
    if len(settings) * len(rows) > MOST_VALUES:
        raise text.error(f"its rows and their settings have more than the limit of {MOST_VALUES} values")
    for key, setting in settings.items():
        cells: list[str] = []
        for found, block in zip(by_heading, blocks, strict=True):
            cells += [found[key].cells[0] if key in found else ""] * len(block.rows)
        statements = [found[key] for found in by_heading if key in found]
        lines = tuple({line for statement in statements for line in statement.lines})
        fields.append(replace(setting, cells=cells if len(set(cells)) > 1 else cells[:1], lines=lines))
    return fields


def _with_settings(blocks: list[Block], naming: Naming) -> list[Block]:
    """The blocks, with a separate table of one row and no results turned into settings of the others.

    Nothing changes unless there is exactly one such table, and its columns differ from those of the first other table.
    """

    def holds_settings(block: Block) -> bool:
        # A lower-case b or r may be a radius, and not the susceptance or the resistance.
        meanings = (naming.meaning(heading) for heading in block.headings if heading not in ("b", "r"))
        return len(block.rows) == 1 and not any(meaning and meaning.quantity in PORT for meaning in meanings)

    tables = [block for block in blocks if not holds_settings(block)]
    if not tables or len(blocks) - len(tables) != 1:
        return blocks
    (apart,) = filter(holds_settings, blocks)
    if _column_keys(apart, naming) == _column_keys(tables[0], naming):
        return blocks
    pairs = zip(apart.headings, apart.rows[0], strict=True)
    settings = [Field(heading, [cell], Origin.KEY, grouped=True) for heading, cell in pairs if heading or cell]
    return [replace(block, settings=[*apart.settings, *settings, *block.settings]) for block in tables]


def grid_of(text: Text, blocks: list[Block], naming: Naming) -> Grid:
    """The blocks of one file as one table, with the names that --columns gives.

    The caller adds the comments and the ledgers. Raises `InputError` if the blocks have different columns, if they are
    beyond the limits, or if --columns does not fit them.
    """
    blocks = [block for block in blocks if block.rows] or blocks[:1]
    if len(blocks) > 1:
        blocks = _with_settings(blocks, naming)
    if not naming.listed:
        blocks = [run for block in blocks for run in _split_hfss_runs(text, block)]
        if len({tuple(block.headings) for block in blocks}) > 1:
            blocks = _side_by_side(blocks, naming)
    places = [place for block in blocks for place in block.places]
    text.limit_rows(len(places))
    grid = Grid(text, blocks[0].place, places, _stacked(text, blocks, naming))
    if naming.listed or naming.renamed:
        _rename(grid, naming)
    return grid


def _rename(grid: Grid, naming: Naming) -> None:
    """Apply --columns to the grid in place: give the fields their names, and leave out those that it calls "-"."""
    headings = grid.headings
    if naming.listed and len(naming.listed) != len(headings):
        raise grid.text.error(
            f"--columns names {count_of(len(naming.listed), 'column')}, and there are {len(headings)}: "
            f"{quoted_headings(headings)}; the name - leaves one out",
            grid.place,
        )
    everything = [field.heading for field in grid.fields]
    for heading in naming.renamed:
        if folded(heading) not in map(folded, everything):
            raise grid.text.error(f"--columns names {shown(heading)}, and the file has {quoted_headings(everything)}")
    names = [naming.name_for(heading, everything) for heading in everything]
    names[: len(naming.listed)] = naming.listed
    unwanted = [field for field, name in zip(grid.fields, names, strict=True) if name == ""]
    grid.leave_out(field.omission("by --columns") for field in unwanted)
    grid.fields = [
        replace(field, heading=field.heading or name or "", named=name)
        for field, name in zip(grid.fields, names, strict=True)
        if name != ""
    ]
