"""Reads the directions of a table of a pattern, and makes its samples.

`curves` tells such a table from others, has `patterns` read its values, and then calls `pattern_samples`.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction

from reference.problem.arguments import widest_angle
from reference.problem.lines import USUAL_LINE, line_impedance
from reference.problem.surroundings import parallel_distance

from ..antennas import RowAntenna
from ..fields import Curve, Fields, Spot
from ..options import ReadingOptions
from ..ports import REFERENCE_ADVICE
from ..samples import Sample
from .admittances import references_of
from .amplitudes import Values
from .grid import quoted_headings
from .positions import degrees_of
from .runs import NO_NUMBER, samples_of
from .sheet import Sheet


def _references(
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
    """Each row's theta, from -180 to 180 degrees; NaN where it is missing."""
    column = sheet.columns.get("theta") or sheet.columns.get("elevation")
    if not column:
        raise sheet.error(
            "a pattern needs theta, the angle from the wire's axis, "
            f"and has none among {quoted_headings(sheet.headings)}; "
            "add a column 'theta (deg)', or name it with --columns"
        )
    return [math.remainder(x if column.quantity == "theta" else 90 - x, 360) for x in degrees_of(sheet, column)]


def _azimuths(sheet: Sheet, rows: Sequence[RowAntenna]) -> list[float]:
    """Each row's phi in degrees; NaN where it is missing, and 0 where the pattern does not depend on it."""
    column = sheet.columns.get("phi")
    matters = [bool(row.antenna and parallel_distance(row.antenna.surroundings)) for row in rows]
    if not any(matters):
        if column:
            sheet.leave_out(column, "the true pattern is the same at every azimuth")
        return [0] * len(rows)
    if not column:
        raise sheet.error(
            "the pattern of a horizontal dipole or a twin needs phi, the azimuth from the wire or from the twin, and "
            f"has none among {quoted_headings(sheet.headings)}; add a column 'phi (deg)', or name it with --columns"
        )
    return [phi if needed else 0 for phi, needed in zip(degrees_of(sheet, column), matters, strict=True)]


def pattern_samples(
    sheet: Sheet, rows: Sequence[RowAntenna], values: list[Values], options: ReadingOptions, zeta: Fraction
) -> list[Sample]:
    """The samples of a table whose `values` are from `patterns_of`: one for each antenna and mesh."""
    angles = _angles(sheet)
    azimuths = _azimuths(sheet, rows)
    lines: Sequence[complex | None] = ()
    if any(row.widthless for row in rows):
        values = _with_true_mismatch(sheet, values)
    else:
        lines = _references(sheet, options, rows, zeta, any(each.quantity == "realised gain" for each in values))

    def why_none(index: int) -> str:
        antenna = rows[index].antenna
        if antenna is None or math.isnan(angles[index] + azimuths[index]):
            return f"the angle {NO_NUMBER}"
        if antenna.arm is None:
            return "an infinite antenna has no pattern; give its length"
        return "the direction is below the ground" if abs(angles[index]) > widest_angle(antenna) else ""

    def placed(spots: Sequence[Spot], phased: bool, indices: list[int]) -> Iterator[Spot]:
        antenna = rows[indices[0]].antenna
        half_turn = 180 if antenna and parallel_distance(antenna.surroundings) else 0
        for index in indices if spots else ():
            spot, angle, azimuth = spots[index], angles[index], azimuths[index]
            if angle < 0:  # Past the axis is the opposite azimuth, where both unit vectors point the other way.
                yield Spot(-angle, -spot.value if phased else spot.value, spot.slack, (azimuth + half_turn) % 360)
            else:
                yield Spot(abs(angle), spot.value, spot.slack, azimuth % 360)

    def fields_of(indices: list[int]) -> Fields:
        curves = []
        for each in values:
            spots, cross = (placed(spots, each.phased, indices) for spots in (each.spots, each.cross))
            curves.append(replace(Curve.of(each.quantity, spots, each.phased, cross), part=each.part))
        return Fields(tuple(curves))

    return samples_of(sheet, rows, why_none, fields_of, lines)
