"""Reads a solver's currents or pattern from a table that has a height or an angle, and a value, in each row.

`formats` asks `is_curve` whether a grid is such a table, and then calls `read_curves`. This module reads the heights
and the angles, and gathers the rows of each antenna and mesh into one `Sample`. The values come from `amplitudes` for a
current, and from `patterns` for a pattern.
"""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from fractions import Fraction

from reference.problem import Antenna, Gap, shown
from reference.problem.lines import USUAL_LINE, line_impedance
from reference.problem.units import SPEED_OF_LIGHT

from ..antennas import RowAntenna, SheetAntennas
from ..fields import Curve, Fields, Spot
from ..options import ReadingOptions
from ..ports import REFERENCE_ADVICE, without_antenna
from ..samples import Results, Sample, impedance_of_space
from .admittances import RowMesh, meshes_of, references_of
from .amplitudes import Values, amplitudes_of
from .grid import Grid, Origin, quoted_headings
from .headings import ColumnQuantity, Meaning, Vocabulary
from .naming import columns_advice
from .patterns import RESULTS, patterns_of
from .sheet import Sheet
from .vocabulary import ADMITTANCES, ANTENNA, LENGTHS, PORT, REFERENCE

#: Both have the factor 1, since `_angles` converts radians itself.
_ANGLES = {**dict.fromkeys(("deg", "degree", "degrees"), 1), **dict.fromkeys(("rad", "radians"), 1)}

#: The vocabulary of a table of currents. The unit "h" of z is the length of one arm.
CURRENTS = Vocabulary(
    ColumnQuantity("z", ("position",), {**LENGTHS, "h": None}),
    ColumnQuantity(
        "current", ("i", "iz"), {"a": 1, "amps": 1, "ma": Fraction("1e-3"), "ua": Fraction("1e-6")}, phasor=True
    ),
    *ANTENNA,
)
#: The vocabulary of a table of a pattern.
PATTERNS = Vocabulary(
    ColumnQuantity("theta", ("\u03b8", "angle", "zenith"), _ANGLES),
    ColumnQuantity("elevation", ("elev", "el"), _ANGLES, fillers=("angle",)),
    ColumnQuantity("phi", ("\u03c6", "azimuth", "az"), _ANGLES, fillers=("angle",)),
    *RESULTS,
    REFERENCE,
    *ANTENNA,
)
#: In wavelengths. Nearer than this to a source of no width, the current depends on the width.
_AT_THE_SOURCE = 1e-5
#: If more than this share of the rows lie off the wire, z is measured in some other way, and the file is refused.
_STRAY = 0.2


def _has_heights(grid: Grid, beside_current: bool) -> bool:
    """Whether a column z holds real numbers, and has a current beside it or a unit that no impedance has."""
    for column in (column for column in grid.fields if column.origin is Origin.COLUMN):
        meaning = CURRENTS.meaning(column.named or column.heading)
        if meaning and meaning.quantity.name == "z" and not meaning.strange:
            real = not any(re.search(r"[0-9.] ?[ij]|[ij] ?[0-9]|[(<\u2220]", cell) for cell in column.cells[:20])
            return real and (beside_current or meaning.unit not in ("", "in"))
    return False


def _meanings(grid: Grid, vocabulary: Vocabulary) -> list[Meaning]:
    """The meanings of the columns that the vocabulary knows, except x and y, which are taken for coordinates."""
    names = (field.named or field.heading for field in grid.fields if field.origin is Origin.COLUMN)
    meanings = (vocabulary.meaning(name) for name in names if name not in ("x", "y"))
    return [meaning for meaning in meanings if meaning and not meaning.strange]


def _curve_vocabulary(grid: Grid) -> Vocabulary | None:
    """`CURRENTS` or `PATTERNS`, whichever the table's columns suggest; None if it is neither.

    A table with only angles or only gains counts as a pattern, so that its refusal says what a pattern lacks, unless it
    has a column of Y, Z, S11 or the VSWR.
    """
    if _has_heights(grid, "current" in grid.quantities(CURRENTS)):
        return CURRENTS
    has_angles = not grid.quantities(PATTERNS).isdisjoint(("theta", "elevation"))
    has_values = any(meaning.quantity in RESULTS and not meaning.letter for meaning in _meanings(grid, PATTERNS))
    if has_angles and has_values:
        return PATTERNS
    if any(meaning.quantity in PORT for meaning in _meanings(grid, ADMITTANCES)):
        return None
    says_theta = any(re.search("theta|\u03b8|elev|zenith", heading.lower()) for heading in grid.headings)
    return PATTERNS if has_values or (has_angles and says_theta) else None


def is_curve(grid: Grid) -> bool:
    """Whether a table holds currents or a pattern. If it has two parts of Y, Z or S11 too, those are read instead."""
    if not _curve_vocabulary(grid):
        return False
    return sum(bool(meaning.part) for meaning in _meanings(grid, ADMITTANCES) if meaning.quantity in PORT) < 2


def _currents(sheet: Sheet) -> list[Values]:
    """The currents that a table states. Raises `InputError` if it has neither their magnitude nor both parts."""
    found = amplitudes_of(sheet, "current", "current")
    if not found:
        raise sheet.error(
            "the current needs both of its parts, or its magnitude. "
            f"The headings found are {quoted_headings(sheet.headings)}; "
            'name them in order, as in --columns "z (mm),re(I) (A),im(I) (A)"'
        )
    return found


def _pattern_references(
    sheet: Sheet, options: ReadingOptions, rows: Sequence[RowAntenna], zeta: Fraction, realised: bool
) -> Sequence[complex | None]:
    """Each row's reference impedance in ohms, for a pattern: the one that is stated, or else the cable's, or 50.

    The file's own is only looked for if it has a `realised` gain, or if --reference-impedance is given.
    """
    usual = [complex(line_impedance(row.antenna, zeta)) if row.antenna else 0 for row in rows]
    if not realised and options.reference_impedance is None:
        return usual
    stated = references_of(sheet, options, rows, zeta)
    if stated is None:
        line = "the antenna's own cable" if set(usual) - {0, USUAL_LINE} else f"a line of {USUAL_LINE} ohms"
        sheet.notes.append(f"The realised gain is assumed to be for {line}. If it is not, give {REFERENCE_ADVICE}.")
    for index, (row, ohms) in enumerate(zip(rows, stated or (), strict=False)):
        if row.antenna and not ohms.real > 0:
            raise sheet.error("the reference impedance has no positive real part, so the port carries no power", index)
    return stated or usual


def _with_true_mismatch(sheet: Sheet, values: list[Values]) -> list[Values]:
    """The curves that can be judged where the source has no width: all but the realised gain."""
    why = "a source with no width has no true mismatch"
    others = [each for each in values if each.quantity != "realised gain"]
    if not others:
        raise sheet.error(f"{why}, and so no true realised gain; export the gain, or give the gap's width with --gap")
    for column in sheet.understood:
        if column.quantity.startswith("realised_gain"):
            sheet.leave_out(column, why, results=True)
    return others


def _angles(sheet: Sheet) -> list[float]:
    """Each row's theta, the angle from the wire's axis, from -180 to 180 degrees; NaN where it is missing."""
    column = sheet.columns.get("theta") or sheet.columns.get("elevation")
    if not column:
        raise sheet.error(
            "a pattern needs theta, the angle from the wire's axis, "
            f"and has none among {quoted_headings(sheet.headings)}; "
            "add a column 'theta (deg)', or name it with --columns"
        )
    if "phi" in sheet.columns:
        sheet.leave_out(sheet.columns["phi"], "the true pattern is the same at every azimuth")
    angles = sheet.floats(column.meaning.key)
    if column.meaning.unit.startswith("rad"):
        # Pi, as printed, may be a little over.
        angles = [math.degrees(angle) for angle in angles]
        angles = [90.0 * round(a / 90) if abs(math.remainder(a, 90)) < 0.01 else a for a in angles]
    elif column.bare:
        if 0 < max((abs(angle) for angle in angles if math.isfinite(angle)), default=0) < 6.3:
            name = f"{column.quantity} (deg)"
            raise sheet.error(f"{column} may be in degrees or in radians; {columns_advice(column.heading, name)}")
        sheet.notes.append(f"The column {shown(column.heading)} has no unit, and is read as degrees.")
    return [math.remainder(angle if column.quantity == "theta" else 90 - angle, 360) for angle in angles]


def _heights(sheet: Sheet, rows: Sequence[RowAntenna]) -> list[float]:
    """Each row's z in wavelengths; NaN where it is missing, or the row has no antenna.

    A z that is beyond a tip by no more than its rounding is moved to the tip.
    """
    column = sheet.columns["z"]
    if column.bare and any(row.hertz for row in rows):
        problem = f"{column} has no unit, but there is a frequency"
        raise sheet.error(f"{problem}; {columns_advice(column.heading, 'z (mm)')}, or as 'z (wavelengths)'")
    heights = []
    for number, row in zip(sheet.numbers("z"), rows, strict=True):
        if not number or not row.antenna:
            heights.append(math.nan)
            continue
        arm = row.antenna.arm
        if (column.scale and not row.hertz) or (column.meaning.unit == "h" and not arm):
            raise sheet.error(f"{column} needs {'a frequency' if column.scale else 'a length'}, and there is none")
        if arm and column.meaning.unit == "h":
            scale = float(arm)
        elif column.scale and row.hertz:
            scale = float(column.scale * row.hertz / SPEED_OF_LIGHT)
        else:
            scale = 1.0
        z = float(number.value) * scale
        if arm and 0 < abs(z) - arm <= min(number.slack * scale + 1e-12 * arm, 1e-3 * arm):
            z = math.copysign(arm, z)
        heights.append(z)
    return heights


def _why_no_true_value(row: RowAntenna, antenna: Antenna, where: float, current: bool) -> str:
    """Why a row has no true value; empty if it has one. `where` is z in wavelengths, or theta in degrees."""
    if not current:
        if antenna.arm is None:
            return "an infinite antenna has no pattern; give its length"
        return "the direction is below the ground" if antenna.grounded and abs(where) > 90 else ""
    if abs(where) > float(antenna.arm or 10**4) or (antenna.grounded and where < 0):
        return f"z is not on the wire: it is measured from {'the ground' if antenna.grounded else 'the middle'}"
    feed = antenna.feed.band(antenna.grounded).middle if isinstance(antenna.feed, Gap) else 0
    at_source = row.widthless and abs(where - feed) < _AT_THE_SOURCE
    return "the current at a source of no width has no true value" if at_source else ""


@dataclass
class _Run:
    """The rows of one antenna on one mesh."""

    first: RowAntenna
    last: RowAntenna
    mesh: RowMesh
    #: The reference impedance of a pattern's mismatch, in ohms; None for currents, and for a source of no width.
    line: complex | None
    #: By the index of each row, its z in wavelengths or its theta in degrees.
    places: dict[int, float] = field(default_factory=dict)

    def _spots(self, spots: Sequence[Spot], values: Values) -> Iterator[Spot]:
        """Those of a whole column's `spots` that belong to this run, each at its own z or theta."""
        if not spots:
            return
        for row, where in self.places.items():
            spot = spots[row]
            if values.quantity == "current":
                yield spot._replace(where=where)
            else:  # Past the axis, the unit vector of theta points the other way.
                yield Spot(abs(where), -spot.value if values.phased and where < 0 else spot.value, spot.slack)

    def sample(self, values: Sequence[Values]) -> Sample:
        """The run as one sample, with a curve for each of the `values`."""
        first, last = self.first, self.last
        curves = (Curve.of(v.quantity, self._spots(v.spots, v), v.phased, self._spots(v.cross, v)) for v in values)
        return Sample(
            first.place if first is last else f"{first.place} to {last.place.rpartition(' ')[2]}",
            first.name,
            first.antenna,
            hertz=first.hertz,
            mesh=self.mesh.size,
            cell=self.mesh.metres,
            reference=self.line,
            fields=Fields(tuple(curves)),
        )


def read_curves(grid: Grid, options: ReadingOptions) -> Results:
    """The results of a table for which `is_curve` holds. The wire lies along z.

    There is one sample for each antenna and mesh, and then one for each row that is skipped or has a fault. Raises
    `InputError` if the table has no curve that can be judged, or does not describe its antennas.
    """
    vocabulary = _curve_vocabulary(grid) or CURRENTS
    sheet = Sheet(grid, vocabulary)
    current = vocabulary is CURRENTS
    zeta = impedance_of_space(grid.text, sheet.comments, options.antenna.get("free_space_impedance"))
    values = _currents(sheet) if current else patterns_of(sheet)
    description = SheetAntennas(sheet, options.antenna, zeta, options.delta_gap)
    rows = description.rows()
    places = _heights(sheet, rows) if current else _angles(sheet)
    lines: Sequence[complex | None] = [None] * len(rows)
    if any(row.widthless for row in rows):
        values = _with_true_mismatch(sheet, values)
    elif not current:
        lines = _pattern_references(
            sheet, options, rows, zeta, any(each.quantity == "realised gain" for each in values)
        )
    runs: dict[object, _Run] = {}
    others: list[Sample] = []
    for index, (row, where, mesh, line) in enumerate(zip(rows, places, meshes_of(sheet), lines, strict=True)):
        if row.antenna is None:
            others.append(without_antenna(row))
            continue
        if math.isnan(where):
            others.append(
                Sample(row.place, row.name, row.antenna, fault=f"{'z' if current else 'the angle'} is no number")
            )
            continue
        reason = _why_no_true_value(row, row.antenna, where, current)
        if reason:
            others.append(Sample.skip(row.place, reason, row.name, row.hertz))
        else:
            run = runs.setdefault((row.antenna, row.name, mesh, line), _Run(row, row, mesh, line))
            run.last = row
            run.places[index] = where
    stray = [sample for sample in others if sample.fault.startswith("z is not")]
    if len(stray) > max(_STRAY * len(rows), 1):
        raise grid.text.error(f"in {len(stray)} of the {len(rows)} rows, {stray[0].fault}", stray[0].place)
    if description.infinite_assumed:
        sheet.notes.append("No length is given, so the antenna is taken to be infinite.")
    kind = "table of currents" if current else "table of a pattern"
    samples = [run.sample(values) for run in runs.values()]
    notes = list(dict.fromkeys(sheet.notes))
    results = Results(grid.text.name, kind, samples + others, notes, zeta, end_assumed=description.end_assumed)
    results.account = sheet.account()
    return results
