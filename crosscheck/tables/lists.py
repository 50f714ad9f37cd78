"""A user's list of geometries, as the rows of a request."""

import re
import unicodedata
from contextlib import suppress
from decimal import Context
from fractions import Fraction

import numpy as np

from reference.problem import Geometry, InputError, choice, wave_impedance

from ..engineering.cavity import require_off_resonance
from ..readers import Entry, geometries, read_sheet, read_text
from .grid import DEFAULTS
from .quantities import METHODS, Row, require_method
from .rounding import decimal_text

#: Sizes with units seldom give a terminating decimal in wavelengths. They are rounded this many digits beyond
#: the table's own, and the row is computed for the decimals that it shows.
_BEYOND = 15
#: No tube below this radius resonates.
_THIN = Fraction("0.38")
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f\ud800-\udfff]")


def _decimal(value: Fraction, digits: int) -> str:
    if pow(10, value.denominator.bit_length(), value.denominator) == 0:
        return decimal_text(value)
    context = Context(prec=digits + _BEYOND)
    return f"{context.normalize(context.divide(value.numerator, value.denominator)):f}"


def _row(entry: Entry, method: str, digits: int) -> dict[str, str]:
    antenna = entry.geometry
    values = {name: getattr(antenna, name) for name in ("radius", "ratio", "length", "permittivity")}
    row = {name: "inf" if value is None else _decimal(value, digits) for name, value in values.items()}
    if any(len(cell) > digits + _BEYOND for cell in row.values()):  # Rounding may have crossed a limit.
        Geometry.of(row["radius"], row["ratio"], row["length"], row["permittivity"])
    if antenna.length is not None and antenna.end == "tube" and antenna.radius > _THIN:
        require_off_resonance(np.array([float(antenna.radius)]))
    require_method(method, row["permittivity"])
    return {**row, "end": antenna.end, "method": method}


def _one_line(name: str) -> str:
    """A name with no control characters, so that a row is always one line, and with its accents composed."""
    return " ".join(_CONTROL.sub(" ", unicodedata.normalize("NFC", name)).split())


def _impedance_notes(comments: list[str], zeta: Fraction) -> list[str]:
    """An old table, used as a list, does not pass its free-space impedance on."""
    for key, _, stated in (comment.partition(":") for comment in comments):
        with suppress(InputError):
            if key == "free_space_impedance" and wave_impedance(stated) != zeta:
                return [f"The file's {key} is not used; to keep it, give --free-space-impedance {stated.strip()}."]
    return []


def listed_rows(path: str, method: str | None, zeta: Fraction, digits: int) -> tuple[list[Row], list[str]]:
    """The file's rows, all checked, and notes on how it was read. `method` is the option --method."""
    sheet = read_sheet(read_text(path))
    if method is not None and "method" in sheet.columns:
        raise sheet.text.error("the column method and --method each set the method: give only one of them")
    default = DEFAULTS["method"] if method is None else choice("--method", method, METHODS)
    rows: list[Row] = []
    for entry, line in zip(geometries(sheet, zeta=zeta), sheet.rows, strict=True):
        try:
            row = _row(entry, line.cells.get("method", "").lower() or default, digits)
        except InputError as error:
            raise sheet.text.error(error, entry.place) from None
        rows.append({**row, "name": _one_line(entry.name)} if "name" in sheet.columns else row)
    return rows, sheet.notes + _impedance_notes(sheet.comments, zeta)
