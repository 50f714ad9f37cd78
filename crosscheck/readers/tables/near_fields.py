"""Reads a solver's near field from a table that has a point, and parts of E or of H, in each row.

The wire lies along z. A point is r and z, or x, y and z, and the parts are along r, phi and z, or along x, y and z.
`formats` asks `is_near_field` whether a grid is such a table, and `curves` calls `near_field_samples`.
"""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cache
from typing import Literal, NamedTuple

from reference.problem import InputError, shown
from reference.problem.arguments import require_alone
from reference.problem.units import SPEED_OF_LIGHT

from ..antennas import RowAntenna
from ..fields import FieldMap, FieldPoint, Fields, Spot
from ..places import Space
from ..samples import Sample
from .amplitudes import columns_of, complex_spots, magnitudes_of
from .columns import DIVISORS, Column
from .grid import Grid, Origin, quoted_headings
from .headings import ColumnQuantity, Vocabulary, folded, words_of
from .naming import columns_advice
from .phasors import form_of
from .positions import (
    ANGLES,
    AT_THE_SOURCE,
    COORDINATES,
    Position,
    degrees_of,
    is_physical,
    positions_of,
    source_height,
)
from .runs import NO_NUMBER, samples_of
from .sheet import Sheet
from .vocabulary import ANTENNA, LENGTHS

#: By the direction of a part, what headings call it. The total is the size of the whole vector.
_DIRECTIONS = {
    "r": ("r", "rho", "\u03c1"),
    "phi": ("phi", "\u03c6"),
    **{axis: (axis,) for axis in "xyz"},
    "total": ("total", "tot", "norm", "field", ""),
}
_PREFIXES = {"k": Fraction(1000), "": Fraction(1), "m": Fraction("1e-3"), "u": Fraction("1e-6")}
#: Headings that may well be something else: a permittivity, a frequency, or a length in radii.
_AMBIGUOUS = ("e", "er", "hz", "h/a", "h (a)")
#: Inside a tube, the field within so many radii of a source of no width depends on how that source is modelled.
_INNER_REACH = 10


def _parts(letter: str, unit: str) -> Iterator[ColumnQuantity]:
    """The quantities of the field whose symbol is `letter`, such as "e_z", with the multiples of its `unit`."""
    units = {prefix + unit: factor for prefix, factor in _PREFIXES.items()}
    for direction, words in _DIRECTIONS.items():
        aliases = [letter + word for word in words] + ([f"norm{letter}"] if direction == "total" else [])
        fillers = (*DIVISORS, "per", "field")
        yield ColumnQuantity(f"{letter}_{direction}", tuple(aliases), units, phasor=True, fillers=fillers, in_rows=True)


_PARTS = (*_parts("e", "v"), *_parts("h", "a"))
#: The vocabulary of a table of near fields. A bare h is the antenna's length, so the total H comes after that.
NEAR_FIELDS = Vocabulary(
    ColumnQuantity("r", ("rho", "\u03c1"), COORDINATES),
    *(ColumnQuantity(axis, (), COORDINATES, fillers=("position", "pos")) for axis in "xyz"),
    ColumnQuantity("phi", ("\u03c6", "azimuth"), ANGLES),
    *_PARTS[:-1],
    *ANTENNA,
    _PARTS[-1],
)


class _Point(NamedTuple):
    """Where one row's values are, as in a `FieldPoint`."""

    r: float
    z: float
    slack: float
    turn: float


class _FieldPart(NamedTuple):
    """What a table says of one part of a field, with a spot for each row."""

    #: The spots, and a second list if the table gives a magnitude and a phase too that disagree with them.
    statements: list[list[Spot]]
    phased: bool
    #: The column of its sizes, whose heading has the unit.
    column: Column


def is_near_field(grid: Grid) -> bool:
    """Whether a table has columns of coordinates, and one that is plainly a part of E or of H."""
    names = [field.named or field.heading for field in grid.fields if field.origin is Origin.COLUMN]
    meanings = [NEAR_FIELDS.meaning(name) for name in names if folded(name) not in _AMBIGUOUS]
    known = [meaning for meaning in meanings if meaning and not meaning.strange]
    # A bare R or X may be a resistance or a reactance.
    has_places = any(meaning.key == "z" or (meaning.key in ("r", "x", "y") and meaning.unit) for meaning in known)
    return has_places and any(meaning.quantity in _PARTS for meaning in known)


def _points(sheet: Sheet, rows: Sequence[RowAntenna], exact: bool) -> list[_Point]:
    """Each row's point. Raises `InputError` if the table does not say where its points are."""
    across = [name for name in "xy" if name in sheet.columns]
    if "z" not in sheet.columns or not (across or "r" in sheet.columns):
        raise sheet.error(
            f"a near field needs r and z, or x, y and z, with the wire along z. The headings found are "
            f'{quoted_headings(sheet.headings)}; name them in order, as in --columns "r (mm),z (mm),re(Ez),im(Ez)"'
        )
    heights = positions_of(sheet, "z", rows, exact)
    if len(across) < 2 and "r" in sheet.columns:
        cartesian = any(columns_of(sheet, f"{letter}_{axis}") for letter in "eh" for axis in "xy")
        if across or (cartesian and "phi" not in sheet.columns):
            raise sheet.error("beside r, a column x or y, or a part along one, needs both x and y, or else phi alone")
        turns = degrees_of(sheet, sheet.columns["phi"]) if cartesian else [0] * len(rows)
        triples = zip(positions_of(sheet, "r", rows, exact), heights, turns, strict=True)
        return [_Point(r.value, z.value, math.hypot(r.doubt, z.doubt), math.radians(turn)) for r, z, turn in triples]
    if len(across) < 2:
        sheet.notes.append(f"There is no {'y' if across == ['x'] else 'x'}, so it is taken to be 0.")
    zeros = [Position(0)] * len(rows)
    xs, ys = (positions_of(sheet, name, rows, exact) if name in across else zeros for name in "xy")
    return [
        _Point(
            math.hypot(x.value, y.value), z.value, math.hypot(x.doubt, y.doubt, z.doubt), math.atan2(y.value, x.value)
        )
        for x, y, z in zip(xs, ys, heights, strict=True)
    ]


def parts_of(sheet: Sheet) -> dict[str, _FieldPart]:
    """By the name of its quantity, each part of E or H that a table states. Raises `InputError` if there is none."""
    parts = {}
    for name in (quantity.name for quantity in _PARTS):
        sizes = [column for column in columns_of(sheet, name) if column.meaning.part != "phase"]
        for column in sizes:  # A length that divides nothing is part of some other unit, as the first m of "m A/m" is.
            if sum(word in DIVISORS for word in words_of(column.field.named or column.heading)) > bool(column.divisor):
                raise sheet.error(f"{column} has no unit such as V/m or mA/cm; {columns_advice(column.heading)}")
        divisors = {column.divisor for column in sizes} - {""}
        if len(divisors) > 1:
            raise sheet.error(f"{sizes[0]} and {sizes[-1]} are not per the same length; give them one unit")
        form = None if name.endswith("total") else form_of(sheet, name)
        statements = complex_spots(sheet, form) if form else magnitudes_of(sheet, name)
        if statements:
            parts[name] = _FieldPart(statements, bool(form), max(sizes, key=lambda column: column.divisor))
    if not parts:
        raise sheet.error(
            "a part of a near field needs both its real and its imaginary part, or its magnitude. The headings found "
            f'are {quoted_headings(sheet.headings)}; name them in order, as in --columns "r (mm),z (mm),re(Ez),im(Ez)"'
        )
    phases = ", in exp(+j w t)" if any(part.phased for part in parts.values()) else ""
    sheet.notes.append(f"The field is taken to be for one volt at the feed{phases}.")
    return parts


def _per_wavelength(sheet: Sheet, column: Column, row: RowAntenna) -> float:
    """What takes a column's values, in volts or amperes per its own length, to those per wavelength."""
    divisor = column.divisor
    if not divisor:
        divisor = "m" if is_physical(sheet.columns["z"], row) else "wavelength"
        length = "metre" if divisor == "m" else divisor
        sheet.notes.append(f"A field with no unit is read in volts or amperes per {length}.")
    metres = LENGTHS[divisor]
    if metres is None:
        return 1
    if not row.hertz:
        raise sheet.error(f"{shown(column.heading)} is per {divisor}, which needs a frequency, and there is none")
    return float(SPEED_OF_LIGHT / row.hertz / metres)


def _vectors(parts: dict[str, _FieldPart], letter: str) -> Iterator[list[_FieldPart | None]]:
    """The ways in which a table states one field, each as its parts in the order of a `FieldPoint`'s.

    Parts with a phase and parts without are judged apart. A vector along x, y and z has one of the first two.
    """
    cartesian, cylindrical = ([parts.get(f"{letter}_{x}") for x in axes] for axes in ("xyz", ("r", "phi", "z")))
    for vector in (cartesian, cylindrical):
        if any(vector[:2]) or (vector is cylindrical and not any(cartesian[:2])):
            for phased in (True, False):
                alike = [part if part and part.phased == phased else None for part in vector]
                if any(alike):
                    yield alike
    if f"{letter}_total" in parts:
        yield [parts[f"{letter}_total"], None, None]


def _maps(
    sheet: Sheet, parts: dict[str, _FieldPart], quantity: Literal["E", "H"], points: dict[int, _Point], row: RowAntenna
) -> Iterator[FieldMap]:
    """The maps of one field for a run. `points` has those of its rows by their indices, and `row` is its first."""
    for vector in _vectors(parts, quantity.lower()):
        given = [part for part in vector if part]
        directions = {part.column.quantity[2:] for part in given}
        factors = [_per_wavelength(sheet, part.column, row) if part else 0 for part in vector]
        for statement in range(max(len(part.statements) for part in given)):
            columns = [part.statements[statement % len(part.statements)] if part else None for part in vector]
            found = []
            for index, point in points.items():
                pairs = [(spots[index] if spots else None, k) for spots, k in zip(columns, factors, strict=True)]
                first, second, third = (spot.value * k if spot else None for spot, k in pairs)
                slack = math.hypot(*(spot.slack * k for spot, k in pairs if spot))
                turn = point.turn if directions & {"x", "y"} else 0
                found.append(FieldPoint(point.r, point.z, (first, second, third), slack, point.slack, turn))
            yield FieldMap(quantity, tuple(found), given[0].phased, total=directions == {"total"})


def near_field_samples(
    sheet: Sheet, rows: Sequence[RowAntenna], parts: dict[str, _FieldPart], exact: bool
) -> list[Sample]:
    """The samples of a table whose `parts` are from `parts_of`: one for each antenna and mesh.

    With `exact`, its coordinates never count as rounded.
    """
    points = _points(sheet, rows, exact)
    space_of = cache(Space)

    def why_none(index: int) -> str:
        antenna, point = rows[index].antenna, points[index]
        if antenna is None or math.isnan(point.r + point.z + point.turn):
            return f"a coordinate {NO_NUMBER}"
        try:
            require_alone(antenna, "a near field")
        except InputError as error:
            return str(error)
        if rows[index].widthless:
            radius, along = float(antenna.radius), abs(point.z - source_height(antenna))
            inside = point.r < radius * (1 - 1e-9) - point.slack and along < _INNER_REACH * radius
            if inside or math.hypot(point.r - radius, along) < AT_THE_SOURCE:
                return "the field at a source of no width, or inside the wire beside it, has no true value"
        return space_of(antenna).why_no_field(point.r, point.z, point.slack)

    def fields_of(indices: list[int]) -> Fields:
        own, row = {index: points[index] for index in indices}, rows[indices[0]]
        return Fields(maps=(*_maps(sheet, parts, "E", own, row), *_maps(sheet, parts, "H", own, row)))

    return samples_of(sheet, rows, why_none, fields_of)
