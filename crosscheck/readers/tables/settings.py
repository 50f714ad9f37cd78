"""Finds settings in the text around a table: "length = 30 mm", or CST's "Parameters = {h=30; a=0.64}".

A setting is returned as a `Field` with one cell. These functions are called on comments, on titles and on the cells
beside a table. Anything of the form "key: value" is taken, and `Sheet` decides later whether it means something.
"""

import re

from reference.problem.geometry import ENDS

from .grid import Field, Origin
from .naming import Naming
from .vocabulary import ANTENNA

#: Longer lines are prose or data, and no settings.
_LONGEST = 20_000
_KEY = r"[^\W\d][\w $/.()\[\]-]{0,60}?"
#: "key = value" or "key: value".
_PAIR = re.compile(rf"\$?({_KEY})\s*+[:=]\s*+(.*)", re.DOTALL)
#: A key and a number with only a space between them, as in "radius 0.64 mm".
_SPACED = re.compile(r"([^\W\d]\w{0,60}(?: [(\[]\w{1,12}[)\]])?) ([0-9.][0-9.,eE+-]{0,60}(?: ?[^\W\d]{1,12})?)")
#: What divides two settings: a semicolon, or a comma or a space before another key.
_BETWEEN = re.compile(rf";|,(?= ?\$?{_KEY} ?[:=])|(?<=[^\s:=]) (?=\$?[^\W\d]\w{{0,60}}=)")
#: A key whose value is a block of settings.
_GROUP = re.compile(r"(?:param(?:eter)?s|settings|variables)", re.IGNORECASE)
#: The key of loads, whose value has commas, semicolons and equals signs of its own, and so is not split.
_LOADS = re.compile(r"loads?\s*[:=]", re.IGNORECASE)


def settings_in(line: str, grouped: bool = False) -> list[Field]:
    """The settings in a comment or a title. `grouped` is whether the text is the inside of a block of settings."""
    if len(line) > _LONGEST:
        return []
    line = " ".join(line.split())
    whole = _PAIR.fullmatch(line)
    if whole and not grouped and _GROUP.fullmatch(whole[1]):
        return settings_in(whole[2].strip("{}"), grouped=True)
    pieces = [line] if _LOADS.match(line) else [piece.strip() for piece in _BETWEEN.split(line)]
    found = []
    for piece in pieces:
        pair = _PAIR.fullmatch(piece) or _SPACED.fullmatch(piece)
        if not pair:
            continue
        if not _LOADS.match(piece):
            pair = _PAIR.fullmatch(pair[2]) or pair  # "wire: radius = 1 mm"
        value = pair[2].strip(" '\"").removesuffix(",")
        if value:
            found.append(Field(pair[1], [value], Origin.COMMENT, grouped))
    return found


def settings_in_cells(cells: list[str]) -> list[Field]:
    """The settings in a line that is no row of the table, and has been split into cells.

    A key, its value and perhaps a unit may each have a cell. Otherwise the cells are read together, as a comment is.
    """
    cells = [cell for cell in cells if cell]
    if len(cells) > 1 and re.fullmatch(rf"{_KEY}[:=]?", cells[0]):
        numeric = re.match(r"[+-]?\.?[0-9]", cells[1])
        if len(cells) == 2 or (numeric and len(cells) <= 4):
            unit = cells[2:3] if len(cells) > 2 and len(cells[2]) < 12 else []
            return [Field(cells[0].rstrip(":= "), [" ".join([cells[1], *unit])], Origin.COMMENT)]
    return settings_in(", ".join(cells))


def setting_beside(cells: list[str], naming: Naming) -> Field | None:
    """The property of the antenna that the filled cells of a row's margin give, as "end" and "rod" do; or None."""
    if len(cells) > 3 or not cells[0][:1].isalpha():
        return None
    settings = settings_in_cells(cells)
    if len(settings) != 1 or not all(
        cell.rstrip(":= ") in f"{settings[0].heading} {settings[0].cells[0]}" for cell in cells[1:]
    ):
        return None
    meaning = naming.meaning(settings[0].heading)
    return settings[0] if meaning and meaning.quantity in ANTENNA and meaning.key != "name" else None


def without_settings(headings: list[str], naming: Naming) -> tuple[list[str], Field | None]:
    """The headings, less any setting that stands on their line beyond an empty cell, and that setting or None.

    The setting's cells become empty headings, so that the header keeps its width.
    """
    start = next((index for index in range(2, len(headings)) if not headings[index]), len(headings))
    beyond = [heading for heading in headings[start:] if heading]
    setting = setting_beside(beyond, naming) if beyond else None
    if setting and (setting.cells[0][0] in "0123456789." or setting.cells[0].lower() in (*ENDS, "true", "yes")):
        return headings[:start] + [""] * (len(headings) - start), setting
    return headings, None
