"""Deals with a table that gives no complex Y, Z or S11.

Two parts can be judged alone: G where the source has no width, and abs(S11). `admittances` falls back on `lone_form`,
which finds one of those, or else refuses the file with a message that says what is missing.
"""

from .columns import Column
from .grid import quoted_headings
from .naming import EXAMPLE, columns_advice
from .phasors import Form
from .sheet import Sheet, misfit
from .vocabulary import PORT

#: The columns that give abs(S11), in the order that they are preferred.
_OF_S11 = ("reflection.magnitude", "reflection.db", "reflection.loss", "vswr")
_SYMBOLS = {"admittance": "Y", "impedance": "Z", "reflection": "S11"}
_OWN_NAMES = {
    "admittance.real": "the conductance G",
    "admittance.imaginary": "the susceptance B",
    "impedance.real": "the resistance R",
    "impedance.imaginary": "the reactance X",
}
_PARTS = {"real": "real part", "imaginary": "imaginary part", "phase": "phase"}
_PARTNERS = {"real": "imaginary", "imaginary": "real", "phase": "magnitude"}


def _name(quantity: str, part: str) -> str:
    """What a message calls a part of a quantity: "the reactance X", or "the phase of S11"."""
    return _OWN_NAMES.get(f"{quantity}.{part}", f"the {_PARTS.get(part, 'magnitude')} of {_SYMBOLS[quantity]}")


def _half_alone(column: Column) -> str:
    """The message that says why this column, one part of a complex quantity, cannot be judged alone."""
    quantity, part = column.quantity, column.meaning.part
    if not part and quantity == "reflection":
        return (
            f"{column} holds real numbers, which may be abs(S11), its decibels or its real part; "
            f"{columns_advice(column.heading, 'dB(S11)')}"
        )
    if not part:
        return f"{column} holds real numbers, and the results need both parts of {_SYMBOLS[quantity]}"
    return (
        f"{column} gives {_name(quantity, part)} alone, and {_name(quantity, _PARTNERS.get(part, 'phase'))} is "
        "missing: the tolerances are on G, B, Y and S11, and none of those follows from it; export both parts"
    )


def lone_form(sheet: Sheet, delta_gap: bool) -> Form:
    """The form of G alone, if the source has no width (`delta_gap`), or else that of abs(S11) alone.

    Raises `InputError` if the table has neither.
    """
    if delta_gap and "admittance.real" in sheet.columns:
        return Form("real", (sheet.columns["admittance.real"],))
    for field, meaning in sheet.strangers:
        if meaning and meaning.strange and meaning.quantity in PORT and field.heading in sheet.headings:
            raise sheet.error(misfit(field, meaning))
    for key in _OF_S11:
        if key in sheet.columns:
            return Form("magnitude", (sheet.columns[key],))
    found = f"The headings found are {quoted_headings(sheet.headings)}"
    halves = [column for column in sheet.columns.values() if column.meaning.quantity in PORT]
    if halves and "admittance.real" not in sheet.columns:
        raise sheet.error(f"{_half_alone(halves[0])}. {found}; --columns names one that is not understood")
    raise sheet.error(
        "the results need the columns G and B, or R and X, or both parts of Y, Z or S11, such as re(S11) and im(S11). "
        f"{found}; name them in order, with - for one to leave out, as in {EXAMPLE}"
    )
