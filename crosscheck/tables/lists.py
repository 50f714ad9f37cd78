"""A user's list of geometries, as the rows of a request."""

from decimal import Context
from fractions import Fraction

from reference.problem import Geometry, InputError, choice

from ..reading import Entry, geometries, read_sheet, read_text
from .grid import DEFAULTS
from .quantities import METHODS, Row, require_method, require_off_resonance
from .rounding import decimal_text

#: Sizes with units seldom give a terminating decimal in wavelengths. They are rounded this many digits beyond
#: the table's own, and the row is computed for the decimals that it shows.
_BEYOND = 15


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
    require_off_resonance(row["radius"], row["length"], antenna.end)
    require_method(method, row["permittivity"])
    return {**row, "end": antenna.end, "method": method}


def _one_line(name: str) -> str:
    """A name with no control characters, so that a row is always one line."""
    return " ".join("".join(c if c.isprintable() else " " for c in name).split())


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
    return rows, sheet.notes
