"""Works out what the columns of a pattern mean: a gain or a field, whole or in the parts of its polarisation.

A wire along z radiates E_theta alone. So the total and the theta part are each judged against the true pattern, and the
phi part against zero. A horizontal dipole's three each have true values of their own. Other parts are known by name,
and are not judged. `curves` puts `RESULTS` in its vocabulary, and calls `patterns_of` for the values.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

from reference.problem import shown

from ..fields import Plotted, Polarisation, Spot
from .amplitudes import Values, amplitudes_of, columns_of, in_decibels, magnitudes_of, per_metre
from .columns import Column
from .grid import quoted_headings
from .headings import ColumnQuantity, Units
from .naming import columns_advice
from .sheet import Sheet

_GAINS: Units = {"dbi": 1, "dbd": 1, "ratio": 1}
_VOLTS: Units = {"v": 1, "mv": Fraction("1e-3"), "uv": Fraction("1e-6")}


class _Measure(NamedTuple):
    """A way to state a pattern. Its total is the quantity of this name, and each of its parts is another."""

    name: str
    #: What its curve is judged as.
    plotted: Plotted
    aliases: tuple[str, ...]
    units: Units
    fillers: tuple[str, ...] = ()


class _Part(NamedTuple):
    """A part of the polarisation."""

    #: What headings call it.
    words: tuple[str, ...]
    #: What a message calls a part that is not judged; empty for theta and phi.
    kind: str = ""


_MEASURES = (
    _Measure("far_field", "far field", ("e", "efield"), _VOLTS, ("m", "r")),
    _Measure("gain", "gain", (), _GAINS, ("power",)),
    _Measure("realised_gain", "realised gain", ("realizedgain", "gainrealized", "gainrealised", "grlz"), _GAINS),
    _Measure("directivity", "directivity", ("dir",), _GAINS, ("power",)),
    _Measure("pattern", "shape", ("normalizedgain", "normalisedgain"), {}, ("normalized", "normalised")),
)
_PARTS = {
    "theta": _Part(("theta", "\u03b8")),
    "phi": _Part(("phi", "\u03c6")),
    **{axis: _Part((axis,), "a Cartesian part") for axis in "xyz"},
    "left": _Part(("left", "lhcp", "lcp"), "a circular part"),
    "right": _Part(("right", "rhcp", "rcp"), "a circular part"),
    "copolar": _Part(("copolar", "copol", "co", "l3x"), "a Ludwig part"),
    "crosspolar": _Part(("crosspolar", "crosspol", "cross", "xpol", "l3y"), "a Ludwig part"),
    "horizontal": _Part(("horizontal", "horiz", "hor"), "a horizontal part"),
    "vertical": _Part(("vertical", "verti", "vert"), "a vertical part"),
}
_EXPORT = "export the total, or the parts along theta and phi"


def _names(measure: _Measure, words: tuple[str, ...]) -> tuple[str, ...]:
    """The measure's names with one of these words before or after. HFSS writes rETheta for r E_theta."""
    stems = (measure.name.replace("_", ""), *measure.aliases)
    names = []
    for stem in stems:
        for word in words:
            names += [stem + word, word + stem]
    if "e" in stems:
        names += [f"re{word}" for word in words]
    return tuple(names)


def _quantities() -> Iterator[ColumnQuantity]:
    """A quantity for each measure's total, for each part of each measure, and for parts that name no measure."""
    for measure in _MEASURES:
        names = {measure.name: (*measure.aliases, *_names(measure, ("total", "tot")))}
        names |= {f"{measure.name}_{name}": _names(measure, part.words) for name, part in _PARTS.items()}
        for name, aliases in names.items():
            yield ColumnQuantity(name, aliases, measure.units, phasor=True, fillers=(*measure.fillers, "total"))
    # CST names the measure in the heading of the total alone: Abs(Dir.), and then Abs(Theta) and Abs(Phi).
    for name, part in _PARTS.items():
        if len(name) > 1:
            yield ColumnQuantity(f"polarisation_{name}", part.words, {**_GAINS, **_VOLTS}, phasor=True, fillers=("m",))


#: Every quantity that a pattern's values may be.
RESULTS = tuple(_quantities())


def _name_of_part(sheet: Sheet, measure: _Measure, part: str) -> str:
    """The name of the quantity that holds a part of a measure, such as "gain_theta".

    A column that names no measure, such as CST's Abs(Theta), is taken if this is the table's only total and its unit
    fits.
    """
    own = f"{measure.name}_{part}"
    totals = [other for other in _MEASURES if columns_of(sheet, other.name)]
    if columns_of(sheet, own) or totals != [measure]:
        return own
    unnamed = columns_of(sheet, f"polarisation_{part}")
    fits = all(column.bare or column.meaning.unit in (*measure.units, "degrees", "radians") for column in unnamed)
    return f"polarisation_{part}" if fits else own


def _powers(sheet: Sheet, name: str, plotted: Plotted) -> list[Values]:
    """The curves in the columns of the quantity `name`, which is a power such as a gain, as its square roots.

    A normalised pattern that is not in decibels is refused, since it may be a field or a power.
    """
    for column in columns_of(sheet, name):
        if column.meaning.part not in ("", "magnitude") or in_decibels(column):
            continue
        if plotted == "shape":
            problem = f"{column} may be a field or a power; name it 'gain (ratio)', 'E_theta (V/m)' or 'pattern (dB)'"
            raise sheet.error(f"{problem}, in the file or with --columns")
        if column.bare:
            sheet.notes.append(f"The column {shown(column.heading)} has no unit, and is read as a ratio, not in dB.")
    return [Values(plotted, spots) for spots in magnitudes_of(sheet, name, power=True)]


def _per_metre_flags(sheet: Sheet, name: str) -> set[bool]:
    """For the columns of a field, whether each is in V/m."""
    return {per_metre(column) for column in columns_of(sheet, name) if column.meaning.part != "phase"}


def _cross_parts(sheet: Sheet, measure: _Measure, names: list[str]) -> list[Sequence[Spot]]:
    """The magnitudes of a measure's phi part: a list of spots for each time that the table states it.

    `names` are the quantities that it is judged beside. If there are none, or their unit differs, it is left out.
    """
    phi = _name_of_part(sheet, measure, "phi")
    if not any(any(column.cells) for column in columns_of(sheet, phi)):
        return []
    if names and measure.plotted != "far field":
        return [values.spots for values in _powers(sheet, phi, measure.plotted)]
    if names and all(_per_metre_flags(sheet, name) == _per_metre_flags(sheet, phi) for name in names):
        return [*magnitudes_of(sheet, phi)]
    for column in columns_of(sheet, phi):
        sheet.leave_out(column, "a cross-polar part, with no total or theta part in its unit", results=True)
    return []


def _curves(sheet: Sheet, measure: _Measure, name: str) -> list[Values]:
    """The curves in the columns of the quantity `name`, which is a measure's total or one of its parts."""
    columns = columns_of(sheet, name)
    if any(column.letter for column in columns):
        for column in columns:
            sheet.leave_out(column, "one letter may be anything", results=True)
        return []
    if columns and measure.plotted == "far field":
        return amplitudes_of(sheet, name, "far field")
    return _powers(sheet, name, measure.plotted)


def _values_by_parts(sheet: Sheet, measure: _Measure) -> list[Values]:
    """The total and both parts of one measure, each as a curve of its own. A field that has a phase is no total.

    The parts of a shape stay together, since they share one scale.
    """
    names: dict[Polarisation, str] = {"total": measure.name}
    names["theta"], names["phi"] = (_name_of_part(sheet, measure, part) for part in ("theta", "phi"))
    found = [
        values._replace(part="theta" if part == "total" and values.phased else part)
        for part, name in names.items()
        for values in _curves(sheet, measure, name)
    ]
    shapes = [values for values in found if values.quantity == "shape"]
    crosses = [values for values in shapes if values.part == "phi"]
    if not 0 < len(crosses) < len(shapes):
        return found
    joined = [values._replace(cross=cross.spots) for values in shapes if values.part != "phi" for cross in crosses]
    return joined + [values for values in found if values.quantity != "shape"]


def _values(sheet: Sheet, measure: _Measure) -> list[Values]:
    """The total and the theta part of one measure, each with the phi part."""
    found = {name: _curves(sheet, measure, name) for name in (measure.name, _name_of_part(sheet, measure, "theta"))}
    crosses = _cross_parts(sheet, measure, [name for name in found if found[name]]) or [()]
    curves = [values for own in found.values() for values in own]
    return [values._replace(cross=cross) for values in curves for cross in crosses]


def _unjudged_kind(column: Column) -> str:
    """The kind of part that a column holds, such as "a circular part", if that is never judged; otherwise empty."""
    part = _PARTS.get(column.quantity.rpartition("_")[2])
    return part.kind if part else ""


def _refusal(sheet: Sheet, columns: list[Column]) -> str:
    """The message that says why a table of a pattern has nothing to judge."""
    for column in columns:
        if _unjudged_kind(column):
            return f"{column} is {_unjudged_kind(column)} of a pattern, which is not judged; {_EXPORT}"
    if columns and all(column.quantity.endswith("_phi") for column in columns):
        return f"{columns[0]} is the cross-polar part of a pattern, whose true value is 0 at every angle; {_EXPORT}"
    if columns and columns[0].quantity.startswith("polarisation"):
        problem = f"{columns[0]} may be part of a pattern's gain, its directivity or its field"
        return f"{problem}; {columns_advice(columns[0].heading, 'gain_theta (dBi)')}"
    return (
        "a pattern needs a gain, a realised gain or a directivity, or else the magnitude or both parts of E_theta. "
        f"The headings found are {quoted_headings(sheet.headings)}; name them in order, as in "
        '--columns "theta (deg),gain (dBi)"'
    )


def patterns_of(sheet: Sheet, by_parts: bool) -> list[Values]:
    """Every pattern that a table states. Raises `InputError`, with the reason, if none can be judged.

    `by_parts` is whether it may be of a horizontal dipole, whose part along phi is judged as the others are.
    """
    columns = [column for column in sheet.understood if column.meaning.quantity in RESULTS]
    read = _values_by_parts if by_parts else _values
    found = [values for measure in _MEASURES for values in read(sheet, measure)]
    if not found:
        raise sheet.error(_refusal(sheet, columns))
    for column in columns:
        if _unjudged_kind(column):
            sheet.leave_out(column, _unjudged_kind(column), results=True)
    return found
