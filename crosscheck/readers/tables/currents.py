"""Reads a solver's currents or charges from a table that has a height on the wire in each row.

A column or a setting `plane_wave` makes the current a received one. `curves` tells such a table from others, and calls
`current_samples`.
"""

import math
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from reference.problem import Antenna, InputError
from reference.problem.arguments import require_receiver, widest_angle
from reference.problem.units import SPEED_OF_LIGHT

from ..antennas import RowAntenna
from ..fields import Curve, Fields, Spot
from ..places import Space
from ..samples import Sample
from .amplitudes import Values, amplitudes_of, columns_of
from .grid import quoted_headings
from .headings import ColumnQuantity, Vocabulary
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
from .vocabulary import ANTENNA

_COULOMBS = {f"{prefix}c": Fraction(1, 1000**power) for power, prefix in enumerate(("", "m", "u", "n", "p", "f"))}
#: The vocabulary of a table of currents or of charges.
CURRENTS = Vocabulary(
    ColumnQuantity("z", ("position",), COORDINATES),
    ColumnQuantity(
        "current", ("i", "iz"), {"a": 1, "amps": 1, "ma": Fraction("1e-3"), "ua": Fraction("1e-6")}, phasor=True
    ),
    ColumnQuantity("charge", ("q",), _COULOMBS, phasor=True, fillers=("m", "per", "line", "density"), in_rows=True),
    ColumnQuantity("plane_wave", ("incidence",), ANGLES, fillers=("angle", "of", "theta")),
    *ANTENNA,
)
#: If more than this share of the rows lie off the wire, z is measured in some other way, and the file is refused.
_STRAY = 0.2


def values_on_wire(sheet: Sheet) -> list[Values]:
    """The currents and charges that a table states. Raises `InputError` if none has a magnitude or both parts."""
    found = []
    if columns_of(sheet, "current") and "plane_wave" in sheet.columns:
        found += amplitudes_of(sheet, "current", "received current")
    elif columns_of(sheet, "current"):
        found += amplitudes_of(sheet, "current", "current")
    for column in columns_of(sheet, "charge"):
        if "plane_wave" in sheet.columns:
            sheet.leave_out(column, "the charge under a plane wave has no true value here", results=True)
        elif column.letter:
            sheet.leave_out(column, "one letter may be anything", results=True)
    if "plane_wave" not in sheet.columns and any(not column.letter for column in columns_of(sheet, "charge")):
        found += amplitudes_of(sheet, "charge", "charge")
    if not found:
        raise sheet.error(
            "the current needs both of its parts, or its magnitude. "
            f"The headings found are {quoted_headings(sheet.headings)}; "
            'name them in order, as in --columns "z (mm),re(I) (A),im(I) (A)"'
        )
    return found


def _on_tip(z: Position, antenna: Antenna | None) -> Position:
    """A height, moved to the tip if it is beyond it by no more than its rounding."""
    arm = float(antenna.arm or 0) if antenna else 0
    if 0 < abs(z.value) - arm <= min(z.slack + 1e-12 * arm, 1e-3 * arm):
        return z._replace(value=math.copysign(arm, z.value))
    return z


def _why_no_wave(antenna: Antenna, angle: float) -> str:
    """Why there is no true current under a plane wave from `angle` degrees; empty if there is one."""
    if math.isnan(angle):
        return f"the wave's angle {NO_NUMBER}"
    try:
        require_receiver(antenna, "a received current")
    except InputError as error:
        return str(error)
    widest = widest_angle(antenna)
    return "" if 0 <= angle <= widest else f"the wave's angle is not between 0 and {widest} degrees"


def _factor(sheet: Sheet, values: Values, row: RowAntenna) -> float:
    """What takes a run's values to the units of a `Curve`. What is assumed for that is added to the sheet's notes."""
    physical = is_physical(sheet.columns["z"], row)
    if values.quantity == "received current":
        sheet.notes.append(f"The wave's E_theta is taken to be one volt a {'metre' if physical else 'wavelength'}.")
        return float(row.hertz / SPEED_OF_LIGHT) if physical and row.hertz else 1
    if values.quantity == "charge":
        coulombs = any(column.scale for column in columns_of(sheet, "charge"))
        if not coulombs:
            unit = "coulombs per metre" if physical else "omega times the charge per wavelength"
            sheet.notes.append(f"The charge has no unit, and is read as {unit}.")
        return math.tau * SPEED_OF_LIGHT if coulombs or physical else 1  # Omega times the wavelength.
    return 1


def current_samples(sheet: Sheet, rows: Sequence[RowAntenna], values: Sequence[Values], exact: bool) -> list[Sample]:
    """The samples of a table whose `values` are from `values_on_wire`: one for each antenna, mesh and wave.

    With `exact`, its heights never count as rounded. Raises `InputError` if many of its heights are off the wire.
    """
    heights = [_on_tip(z, row.antenna) for z, row in zip(positions_of(sheet, "z", rows, exact), rows, strict=True)]
    waves = degrees_of(sheet, sheet.columns["plane_wave"]) if "plane_wave" in sheet.columns else []
    only_charge = all(each.quantity == "charge" for each in values)

    def why_none(index: int) -> str:
        antenna, z = rows[index].antenna, heights[index]
        if antenna is None or math.isnan(z.value):
            return f"z {NO_NUMBER}"
        if abs(z.value) > float(antenna.arm or 10**4) or (antenna.grounded and z.value < 0):
            return f"z is not on the wire: it is measured from {'the ground' if antenna.grounded else 'the middle'}"
        if waves:
            return _why_no_wave(antenna, waves[index])
        if rows[index].widthless and abs(z.value - source_height(antenna)) < AT_THE_SOURCE:
            return f"the {'charge' if only_charge else 'current'} at a source of no width has no true value"
        return Space(antenna).why_no_charge(z.value, z.doubt) if only_charge else ""

    def curve(each: Values, indices: list[int]) -> Curve:
        factor = _factor(sheet, each, rows[indices[0]])
        spots = []
        for index in indices:
            spot, z = each.spots[index], heights[index]
            spots.append(Spot(z.value, factor * spot.value, factor * spot.slack, place_slack=z.doubt))
        return replace(Curve.of(each.quantity, spots, each.phased), wave_angle=waves[indices[0]] if waves else None)

    def fields_of(indices: list[int]) -> Fields:
        return Fields(tuple(curve(each, indices) for each in values))

    samples = samples_of(sheet, rows, why_none, fields_of, keys=waves)
    stray = [sample for sample in samples if sample.fault.startswith("z is not")]
    if len(stray) > max(_STRAY * len(rows), 1):
        raise sheet.text.error(f"in {len(stray)} of the {len(rows)} rows, {stray[0].fault}", stray[0].place)
    return samples
