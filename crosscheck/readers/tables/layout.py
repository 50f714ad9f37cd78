"""Splits the lines of a text table into cells, and finds its header.

The separator is not known beforehand. So each line near the top is split in every way that might make it a header, and
each way is scored by the number of known quantities that it names. `find_header` takes the best one that fits the first
row. `delimited` calls it, and uses the other functions for any further headers among the rows.
"""

import csv
import re
from collections import deque
from collections.abc import Iterator
from itertools import chain
from typing import NamedTuple

from ...runtime.digits import count_of
from ..numerals import NOT_FINITE, is_missing
from ..text import Text
from .grid import MOST_COLUMNS, trace_name
from .headings import lone_part, unit_word
from .naming import EXAMPLE, Naming

#: In the order that they are tried. The space must stay last.
_SEPARATORS = "\t;,| "
#: The header is looked for in this many characters of comments, and in twice as many of other lines.
_SEARCHED = 100_000
#: A short line is counted as if this many of them filled `_SEARCHED`, which limits the lines that are tried too.
_PREAMBLE = 2000
#: Beyond `_SEARCHED`, only this many lines at the end of each run of comments are tried.
_LAST_COMMENTS = 5
#: The limit on the characters of one line.
WIDEST = 20_000
#: A cell that looks like a number: real or complex, with either decimal mark, and perhaps a unit such as MHz or mm.
NUMERIC = re.compile(
    r"'?\(?[+\u2212-]?[.,]?[0-9][0-9.,]*+(?:[eEdDqQ]?[+\u2212-]?[0-9]+)?"
    r"(?:[ij]| ?[+\u2212\u2220,-][0-9.,eEdD+ ij\u2212\u00b0-]++| ?(?:[kMG]?Hz|[mc]?m))?\)?|inf",
    re.IGNORECASE,
)
#: A line with no content: only separators, a rule such as "-----", a Markdown fence, or BEGIN or END.
BLANK = re.compile(r'[\s,;|"]*+|[\s|:=+-]*+|```\w*|END|BEGIN(?: \w+)?')
#: The start of a comment, which a spreadsheet may have put in quotation marks.
COMMENT = re.compile(r'\s*+(?:#|%|!|//|"# )')
#: A remark after a row's last number, as in "36.5  # not converged".
_REMARK = re.compile(r"(?<=[0-9]) {1,100}# [^,;\t|]*$")
#: The mark of a comment, while the header is sought. A # that is a cell of its own is a heading, and no mark.
_MARK = re.compile(r"\s*(?:#(?![,;\t])|%|!|//)")
#: In a table laid out with spaces: a cell, which may be a complex number with spaces in it.
_CELL = re.compile(r'"([^"]*)"|(\([^()]{1,200}\)(?!\S)|\S+(?: [+-] ?(?:[ij][0-9.]\S*|[0-9.]\S*[ij](?!\S)))?)')
#: In such a table: a heading of one word, with any unit in brackets or after a slash.
_HEADING = re.compile(r'"([^"]*)"|((?:\([^()]{0,20}\)|\[[^\[\]]{0,20}\]|\S)++(?:\s+[(\[][^()\[\]]{0,20}[)\]]| / \S+)?)')
#: Some antenna analysers put their header between slashes.
_SLASHED = re.compile(r'\s*+/(".*")/\s*+')
#: Two ways to divide headings of several words: at wide spaces, or at those and after closing brackets.
_HEADING_BREAKS = re.compile(r"\s{2,}"), re.compile(r"\s{2,}|(?<=[)\]])\s(?![(\[])")


class Header(NamedTuple):
    """One way to read a line as a table's header."""

    #: How many different things its headings are known to name.
    score: int
    #: The number of its last line, counted from 1; 0 if the table has no header.
    number: int
    #: One character. A space stands for any run of white space.
    separator: str
    headings: list[str]
    #: The lines before its last, if that is a row of units.
    above: tuple[int, ...] = ()

    @property
    def lines(self) -> tuple[int, ...]:
        """The numbers of all its lines, with any row of units; none if the table has no header."""
        return (*self.above, self.number) if self.number else ()

    @property
    def place(self) -> str:
        """Where it is, for messages; empty if the table has no header."""
        return f"line {self.number}" if self.number else ""


def remark_in(line: str) -> str:
    """The remark, with its #, that follows the last number of a row; empty if there is none."""
    found = _REMARK.search(line) if "#" in line and '"' not in line else None
    return found[0].strip() if found else ""


def cells_of(line: str, separator: str, more: Iterator[str] | None = None) -> list[str]:
    """The cells of the row that starts with `line`, without any remark at its end.

    A quoted cell may run on into the lines of `more`, which are then consumed.
    """
    if "#" in line and '"' not in line:
        line = _REMARK.sub("", line)
    if separator == " ":
        plain = '"' not in line and "(" not in line and "j" not in line and "i" not in line
        return line.split() if plain else [quoted or bare for quoted, bare in _CELL.findall(line)]
    if '"' not in line:
        cells = line.split(separator)
    else:
        lines = (f"{part}\n" for part in chain([line], more or ()))
        cells = next(csv.reader(lines, delimiter=separator, skipinitialspace=True))
    return [cell.strip() for cell in cells]


def has_numbers(cells: list[str]) -> bool:
    """Whether any cell looks like a number."""
    return any(NUMERIC.fullmatch(cell) for cell in cells)


def mostly_numbers(cells: list[str]) -> bool:
    """Whether there are numbers, and they fill at least half of the cells that are not empty, NaN or the like."""
    numbers = sum(bool(NUMERIC.fullmatch(cell)) for cell in cells)
    missing = sum(not cell or bool(NOT_FINITE.fullmatch(cell)) for cell in cells)
    return numbers > 0 and 2 * numbers >= len(cells) - missing


def _rejoined(headings: list[str]) -> list[str]:
    """The headings, with those such as re(S(1,1)) and S1,1 put together again that were split at an unquoted comma."""
    joined: list[str] = []
    for heading in headings:
        last = joined[-1] if joined else ""
        if last.count("(") > last.count(")") or (re.search(r"(?<![a-z])[SYZ][0-9]$", last) and heading[:1].isdigit()):
            joined[-1] += "," + heading
        else:
            joined.append(heading)
    return joined


def candidates(number: int, line: str, naming: Naming) -> list[Header]:
    """Every way to split the line of this `number` into headings, each with its score. The line may be a comment."""
    line = line.lstrip("#%!/ ") if _MARK.match(line) else line
    slashed = _SLASHED.fullmatch(line)
    if slashed:
        line = slashed[1]
    splits = [(separator, cells_of(line, separator)) for separator in _SEPARATORS[:-1] if separator in line]
    splits = [(separator, _rejoined(cells) if separator == "," else cells) for separator, cells in splits]
    spaced = [[quoted or bare for quoted, bare in _HEADING.findall(line)]]
    spaced += [breaks.split(line.strip()) for breaks in _HEADING_BREAKS]
    splits += [(" ", headings) for headings in spaced if not has_numbers(headings)]
    found = []
    for separator, headings in splits:
        if len(headings) <= MOST_COLUMNS:
            meanings = (naming.meaning(trace_name(heading)) or lone_part(heading) for heading in headings)
            found.append(Header(len({meaning.key for meaning in meanings if meaning}), number, separator, headings))
    return found


def fitting(headers: list[Header], line: str, naming: Naming) -> Header | None:
    """Of the `headers` that `line` could be a row of, the one with the best score, and then the latest; or None.

    The result has the separator of the row, which may differ from that of the header's own line.
    """
    split = {separator: cells_of(line, separator) for separator in _SEPARATORS}
    numeric = {separator: mostly_numbers(cells) for separator, cells in split.items()}

    def fits(header: Header) -> bool:
        """Whether the line is as wide as the header, with numbers in most cells or in the known columns."""
        cells = split[header.separator]
        if len(cells) != len(header.headings):
            return False
        if numeric[header.separator] or header.score < 2:
            return numeric[header.separator]
        meanings = map(naming.meaning, header.headings)
        known = [cell for cell, meaning in zip(cells, meanings, strict=True) if meaning and not meaning.quantity.word]
        return len(known) > 1 and all(NUMERIC.fullmatch(cell) for cell in known if cell) and any(known)

    found = [header for header in headers if fits(header)]
    if not found:
        with_any_separator = [header._replace(separator=other) for header in headers for other in _SEPARATORS]
        found = [header for header in with_any_separator if fits(header)]
    return max(found, key=lambda header: (header.score, header.number), default=None)


def with_units(header: Header, number: int, line: str, naming: Naming) -> Header | None:
    """The header joined with the line of this `number`, if that is a row of units; otherwise None.

    "f,R" above "MHz,ohm" gives the headings "f (MHz)" and "R (ohm)".
    """
    cells = cells_of(line.lstrip("#%! "), header.separator)
    if len(cells) != len(header.headings) or not any(cells):
        return None
    known = {"", "1", "db", "dbi", "deg", "rad"}.union(*(vocabulary.units for vocabulary in naming.vocabularies))
    if not all(unit_word(cell) in known for cell in cells) or has_numbers([cell for cell in cells if cell != "1"]):
        return None
    if set(cells) <= {"1", ""}:
        return None
    units = (cell.strip("()[] ") for cell in cells)
    headings = [
        f"{heading} ({unit})" if unit.strip("-") and not re.search(rf"[\W_]{re.escape(unit)}\W?$", heading) else heading
        for heading, unit in zip(header.headings, units, strict=True)
    ]
    return header._replace(number=number, headings=headings, above=header.lines)


def _searched_lines(text: Text) -> Iterator[tuple[int, str]]:
    """The lines that may be the header or the first row, with their numbers, up to the limits of the search.

    Comments have a limit of their own, so that no amount of them hides the header.
    """
    held: deque[tuple[int, str]] = deque(maxlen=_LAST_COMMENTS)
    comments, others = 0, 0  # The characters counted so far.
    for number, line in enumerate(text.lines, 1):
        if len(line) > WIDEST or BLANK.fullmatch(line):
            continue
        cost = max(len(line), _SEARCHED // _PREAMBLE)
        if _MARK.match(line):
            comments += cost
            if comments > _SEARCHED:
                held.append((number, line))
            else:
                yield number, line
            continue
        others += cost + sum(len(comment) for _, comment in held)
        if others > 2 * _SEARCHED:
            return
        yield from held
        held.clear()
        yield number, line


def _has_names(header: Header) -> bool:
    """Whether a line may be a header: it is no setting, and no row of numbers, of NaN or of damaged numbers."""
    if header.score < 2 and re.match(r"[\w ]+(?::| =)(?: |$)", " ".join(header.headings[:2])):
        return False
    spoilt = (is_missing(cell) or re.match(r"[-+]?[0-9]*\.[0-9]", cell) for cell in header.headings)
    return not has_numbers(header.headings) and not all(spoilt)


def find_header(text: Text, naming: Naming) -> Header:
    """The header of a text table: the line that names the most columns of the first row.

    It may be a comment, as NumPy's savetxt writes it. If no line names two known things, the line before the first row
    is taken, so that a message can show it and --columns can rename it. A table with no header at all needs --columns
    to list its columns, and then gets a `Header` whose `number` is 0.

    Raises `InputError` if no header is found, or if there are too many columns.
    """
    known: list[Header] = []  # The candidates so far that name at least two things.
    previous: list[Header] = []  # The ways to read the last line that had any.
    fallback = None  # What stands above the first row of numbers, in case no known header fits a row.
    for number, line in _searched_lines(text):
        joined = (with_units(header, number, line, naming) for header in previous if header.score)
        units = [header for header in joined if header]
        if units:
            known = [*known, *(header for header in units if header.score > 1)]
            previous = units
            continue
        if not _MARK.match(line):
            best = None if naming.listed else fitting(known, line, naming)
            if best:
                return best
            separator = _row_separator(line, naming) if fallback is None else None
            if separator:
                unnamed = Header(0, 0, separator, [""] * len(cells_of(line, separator)))
                if len(unnamed.headings) > MOST_COLUMNS:
                    raise text.error(f"more than the limit of {MOST_COLUMNS} columns", number)
                above = [header for header in (*known, *previous) if _has_names(header)]
                if naming.listed:
                    as_wide = [header for header in above if len(header.headings) == len(naming.listed)]
                    several = [header for header in above if len(header.headings) > 1]
                    return fitting(as_wide, line, naming) or fitting(several, line, naming) or unnamed
                fallback = fitting(above, line, naming) or unnamed
        found = [header for header in candidates(number, line, naming) if any(map(unit_word, header.headings))]
        if found:
            previous = found
            known = [*known, *(header for header in found if header.score > 1)][-40:]
    uncommented = [header for header in known if not _MARK.match(text.lines[header.number - 1])]
    if fallback and fallback.number and (len(fallback.headings) > 1 or not uncommented):
        return fallback
    if uncommented:
        return max(uncommented, key=lambda header: header.score)
    if fallback:
        raise text.error(
            f"no header was found; name its {count_of(len(fallback.headings), 'column')} in a first line, "
            f"or as in {EXAMPLE}"
        )
    if max(map(len, text.lines)) > WIDEST:
        raise text.error(f"no header was found, and it has lines that are longer than the limit of {WIDEST} characters")
    raise text.error(
        "no header was found, and no rows of numbers; a table starts with a line such as f (GHz),R,X or "
        "radius,ratio,length,G,B"
    )


def _row_separator(line: str, naming: Naming) -> str | None:
    """The first separator that makes the line a row of numbers; None if none does."""
    return next((separator for separator in _SEPARATORS if _is_row(cells_of(line, separator), naming)), None)


def _is_row(cells: list[str], naming: Naming) -> bool:
    """Whether these are the cells of a row, judged with no header. "radius, 1" is a setting."""
    if len(cells) == len(naming.listed):
        meanings = map(naming.meaning, naming.listed)
        named = [cell for cell, meaning in zip(cells, meanings, strict=True) if meaning and not meaning.quantity.word]
        if named:
            return has_numbers(named) and all(
                not cell or NUMERIC.fullmatch(cell) or NOT_FINITE.fullmatch(cell) for cell in named
            )
    numbers = sum(2 if cell[-1] in "ij" else 1 for cell in cells if NUMERIC.fullmatch(cell))  # A complex one is two.
    return mostly_numbers(cells) and numbers > 1
