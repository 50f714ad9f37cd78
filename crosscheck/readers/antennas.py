"""The antenna that each row of a table describes, with the file's settings and the options."""

import re
from collections.abc import Mapping
from fractions import Fraction
from itertools import pairwise
from typing import Any, NamedTuple

from reference.problem import FREE_SPACE_IMPEDANCE, Antenna, Geometry, InputError, shown, within
from reference.problem.geometry import RATIO
from reference.problem.loads import FREQUENCY

from ..engineering.design import Design
from ..engineering.named_quantities import QUANTITIES, SIZES, design_from, option
from ..engineering.units import Size
from .numerals import is_missing
from .samples import grain
from .swept import Swept
from .tables.columns import Column
from .tables.grid import listing
from .tables.leftovers import refuse_leftovers
from .tables.naming import way_out
from .tables.sheet import Sheet
from .tables.sources import PARTS, Context, Sources, Stated

__all__ = ["QUANTITIES", "THIN_GAP", "Described", "Description", "Entry", "geometries", "option"]

#: b/a that stands for the limit of a vanishing gap: G approaches it as the square of the gap.
THIN_GAP = RATIO[0]
#: And the band that does, away from the base or on a lossy wire. It is the narrowest that every radius allows.
_THIN_BAND = Size(Fraction("2e-6"), physical=False)
#: Sizes that are the same in any unit.
_NO_UNIT = re.compile(r"[+-]?0*+[.,]?0*+|\+?inf\w*|\u221e", re.IGNORECASE)
_FEEDS = (
    "--ratio or --cable-impedance for a cable, --gap WIDTH for a gap or a lumped port, --frill with --ratio, "
    "or --delta-gap for a source of no width"
)


class Entry(NamedTuple):
    """One row of a list of antennas."""

    #: Where it is, for messages: "line 7".
    place: str
    #: From the column `name` or `label`; empty without one.
    name: str
    antenna: Antenna

    @property
    def geometry(self) -> Geometry:
        return self.antenna.geometry


class Described(NamedTuple):
    """What a row says of its antenna."""

    place: str
    name: str
    hertz: Fraction | None = None
    antenna: Antenna | None = None
    #: Why there is no antenna.
    reason: str = ""
    #: Whether that is because the solver printed NaN or the like, and not because the row is out of range.
    broken: bool = False
    #: Whether the feed stands for a source of no width.
    widthless: bool = False
    #: The relative rounding of inputs that look rounded.
    grain: float = 0
    design: Design | None = None


class _Shared(NamedTuple):
    """What rows with the same cells have in common, whatever their frequency. See `Described`."""

    swept: Swept | None
    reason: str = ""
    broken: bool = False
    widthless: bool = False
    grain: float = 0


class Description:
    """The antennas of a sheet.

    Args:
        sheet: Its notes gain what a user should know of how they were read.
        given: The text of the options, by quantity; None where the command has no such options.
        zeta: The impedance of free space, in ohms.
        thin_gap: Whether a row that has no gap is fed by a source of no width.
        lacking: What a message says of the file where a part is missing, if not that it has no such column.

    Raises:
        InputError: A part is missing, or is given twice, or something that could describe the antenna is not
            understood, or a size may be in metres and does not say so.
    """

    def __init__(
        self,
        sheet: Sheet,
        given: Mapping[str, str] | None = None,
        zeta: Fraction = FREE_SPACE_IMPEDANCE,
        thin_gap: bool = False,
        lacking: str = "",
    ) -> None:
        self.sheet, self._zeta, self._thin_gap = sheet, zeta, thin_gap
        self._sources = sources = Sources(sheet, given or {})
        if thin_gap and "gap" not in sources:
            for part in ("ratio", "permittivity", "frill"):
                if part in sources.options:
                    raise sheet.error(f"{sources.options[part]} does not apply: a delta-gap feed has no cable")
        cable = "ratio" in sources and not thin_gap
        refuse_leftovers(sheet, {p for p in PARTS if p not in sources and (cable or p != "permittivity")})
        self._require_parts(given is not None, lacking)
        #: Whether nothing says if the antenna is a tube or a rod, or how long it is.
        self.end_assumed, self.infinite_assumed = "end" not in sources, "length" not in sources
        self._check_units()
        self._parts = [part for part in PARTS if part != "frequency" and part in sources]
        self._varying = [c for part in self._parts for c in sources.columns.get(part, ()) if c.in_rows]
        self._known: dict[tuple[Any, ...], _Shared] = {}

    def _require_parts(self, has_options: bool, lacking: str) -> None:
        sources, found = self._sources, listing([heading for heading in self.sheet.headings if heading])
        if "radius" not in sources:
            column, options = "radius", f"--radius, --length and the feed: {_FEEDS}"
            options = "--radius" if "ratio" in sources or "gap" in sources or self._thin_gap else options
        elif "ratio" not in sources and "gap" not in sources and not self._thin_gap:
            column, options = "ratio or gap", _FEEDS
        else:
            return
        if lacking:
            raise self.sheet.text.error(f"{lacking}: give {options}")
        hint = f"add one, or give {options}" if has_options else "add one, or name it with --columns"
        raise self.sheet.error(f"there is no column {column} among {found}; {hint}")

    def _check_units(self) -> None:
        """Refuse a frequency that has no unit, and sizes that may be in metres but do not say so."""
        sheet, sources = self.sheet, self._sources
        used = {part: columns[0] for part, columns in sources.columns.items() if part not in sources.options}
        sizes = {part: column for part, column in used.items() if column.quantity in SIZES}
        options = [stated for stated in sources.options.values() if isinstance(stated.value, Size)]
        self._physical = any(c.scale for c in sizes.values()) or any(stated.value.physical for stated in options)
        every = [column for columns in sources.columns.values() for column in columns if column.quantity in SIZES]
        electrical = any(c.quantity in ("ka", "kh") for columns in sources.columns.values() for c in columns)
        kinds = {c.scale is None for c in every if c.in_rows} | {not stated.value.physical for stated in options}
        #: Whether a design depends on the frequency, as where metres must be compared with wavelengths.
        self._mixed = len(kinds | {c.scale is None for c in sizes.values()} | ({True} if electrical else set())) > 1
        bare = [c for c in sizes.values() if c.bare and not all(map(_NO_UNIT.fullmatch, c.cells))]
        doubtful = [f"{shown(c.heading)}" for c in bare] + [
            str(s) for s in options if not s.value.physical and s.value[0]
        ]
        frequency = used.get("frequency")
        if frequency and frequency.bare and self._physical:
            unit = "m" if frequency.quantity == "wavelength" else "MHz"
            named = f"{frequency.quantity} ({unit})"
            raise sheet.error(f"{frequency} needs its unit, as in '{named}'; {way_out(frequency.heading, named)}")
        twice = any(c.scale and not c.letter for part in sizes if sizes[part] in bare for c in sources.columns[part])
        proven = len(doubtful) == len(bare) and (twice or self._follow(frequency, bare))
        if doubtful and (self._physical or ("frequency" in sources and not proven)):
            named = (
                f"'radius (m)' or 'radius (wavelengths)'; or {way_out(bare[0].heading, bare[0].quantity + ' (m)')}"
                if bare
                else "--radius 0.64mm"
            )
            raise sheet.error(
                f"{doubtful[0]} has no unit, so it counts wavelengths, but there is a frequency or a size in metres "
                f"beside it; each size needs a unit, as in {named}"
            )
        if frequency and frequency.bare:
            sheet.notes.append(f"The frequency is not used, since {frequency} has no unit.")
            sources.columns["frequency"] = [column for column in sources.columns["frequency"] if not column.bare]

    def _follow(self, frequency: Column | None, sizes: list[Column]) -> bool:
        """Whether these sizes grow in proportion to a swept frequency, as only sizes in wavelengths do."""
        sheet = self.sheet
        if frequency and frequency.quantity == "wavelength":
            return frequency.bare and set(frequency.cells) <= {"1", "1.0"}
        radius = next((column for column in sizes if column.quantity in PARTS["radius"]), None)
        if not frequency or not radius or not frequency.field.varies:
            return False
        pairs = list(zip(*(sheet.floats(column.meaning.key) for column in (frequency, radius)), strict=True))
        steps = [(f / g, a / b) for (f, a), (g, b) in pairwise(pairs) if f != g and min(g, b) > 0]
        following = sum(abs(size - factor) < 0.1 * abs(factor - 1) for factor, size in steps)
        return 2 * following > len(steps)  # At the other steps, the next antenna may start.

    def _hertz(self, row: int) -> Stated | None:
        if not (said := self._sources.stated("frequency", row)):
            return None
        if len(said) > 1:
            self._sources.reconcile("frequency", said, row, Context(None, self._zeta, {}))
        return said[0]

    def _values(self, row: int, hertz: Fraction | None) -> tuple[dict[str, Any], float]:
        """The row's quantities for `design_from`, and their grain."""
        sources = self._sources
        said = {part: stated for part in self._parts if (stated := sources.stated(part, row))}
        if "radius" not in said:
            raise self.sheet.error(f"{sources.columns['radius'][0].heading} is empty", row)
        chosen = {part: stated[0] for part, stated in said.items()}
        for part, stated in said.items():
            sources.reconcile(part, stated, row, Context(hertz, self._zeta, chosen))
        values = {stated.quantity: stated.value for stated in chosen.values()}
        places = (size for load in values.get("loads", ()) for size in (load.position, load.width) if size)
        if self._physical and any(size.value and not size.physical for size in places):
            raise self.sheet.error(f"{chosen['loads']} has a size with no unit, beside sizes that have one", row)
        if feed := values.pop("feed", None):
            has_gap = "gap" in values or (self._thin_gap and feed == "gap")
            if (feed == "gap") != has_gap or values.get("frill", feed == "frill") != (feed == "frill"):
                need = "needs the gap's width" if feed == "gap" and not has_gap else "contradicts the rest of the row"
                raise self.sheet.error(f"{chosen['feed']} says {feed}, which {need}", row)
            values["frill"] = feed == "frill"
        if "gap" not in values and values.get("reading") == "mean" and "reading" not in sources.options:
            del values["reading"]
        sized = (chosen[part].number for part in ("radius", "length") if part in chosen)
        return values, grain(number for number in sized if number and number.digits > 4)

    def _design(self, row: int, hertz: Fraction | None) -> _Shared:
        key = (*(column.cells[row] for column in self._varying), hertz if self._mixed else None)
        if known := self._known.get(key):
            return known
        spoilt = [c for c in self._varying if not c.meaning.quantity.word and _is_nan(c.cells[row])]
        if spoilt:
            return _Shared(None, f"{spoilt[0].heading} is {shown(spoilt[0].cells[row])}", broken=True)
        values, rounding = self._values(row, hertz)
        widthless = self._thin_gap and "gap" not in values
        try:
            values = _with_thin_gap(values) if widthless else values
            values |= {"frequency": hertz if self._mixed else None, "free_space_impedance": self._zeta}
            found = _Shared(Swept(design_from(values, self._sources.name)), widthless=widthless, grain=rounding)
        except InputError as error:
            found = _Shared(None, str(error))
        self._known[key] = found
        return found

    def design(self) -> Design:
        """The one antenna of a sheet whose rows are no frequencies, such as a record in time."""
        for column in self._varying:
            if column.field.varies:
                raise self.sheet.error(f"{column} changes from row to row; give each antenna a file of its own")
        if not (found := self._design(0, None)).swept:
            raise self.sheet.text.error(found.reason)
        return found.swept.design

    def _row(self, row: int, place: str, name: str, frequency: Column | None) -> Described:
        if frequency and _is_nan(cell := frequency.cells[row]):
            return Described(place, name, reason=f"{frequency.heading} is {shown(cell)}", broken=True)
        stated = self._hertz(row)
        hertz = stated.value if stated else None
        try:
            if hertz is not None and not 1e-3 < float(hertz) < 1e15:
                if hertz <= 0:
                    raise InputError(f"frequency = {shown(hertz)} is not above 0")
                within("frequency", hertz, *FREQUENCY, "Hz")
        except InputError as error:
            return Described(place, name, reason=str(error))
        shared = self._design(row, hertz)
        if not (swept := shared.swept):
            return Described(place, name, hertz, reason=shared.reason, broken=shared.broken)
        if hertz is None and frequency and self._physical:
            raise self.sheet.error(f"{frequency.heading} is empty", row)
        try:
            antenna = swept.antenna(hertz)
        except InputError as error:
            return Described(place, name, hertz, reason=str(error))
        rounding = shared.grain
        if stated and stated.number and stated.number.digits > 4:
            rounding = max(rounding, grain([stated.number]))
        return Described(place, name, hertz, antenna, "", False, shared.widthless, rounding, swept.design)

    def rows(self) -> list[Described]:
        """Every row's antenna, or the reason that it has none. Raises `InputError` if every row is out of range."""
        sheet, sources = self.sheet, self._sources
        if self._physical and "frequency" not in sources:
            raise sheet.error(
                "a size has a unit of length, which needs a frequency, and there is none among "
                f"{listing(sheet.headings)}; name its column with --columns, or add one such as 'f (GHz)'"
                + ", or give --frequency"
                * bool(sources.options)
            )
        names = sheet.cells("name") if "name" in sheet.columns else [""] * len(sheet.places)
        frequency = next(iter(sources.columns.get("frequency", ())), None)
        found = [self._row(n, *row, frequency) for n, row in enumerate(zip(sheet.places, names, strict=True))]
        if not any(row.antenna or row.broken for row in found):
            worst = next((n for n, row in enumerate(found) if row.hertz), 0)
            raise sheet.error(found[worst].reason + "; no other row can be used either" * (len(found) > 1), worst)
        return found


def _is_nan(cell: str) -> bool:
    return bool(cell) and not cell[-1].isdigit() and is_missing(cell) and "inf" not in cell.lower() and cell != "\u221e"


def _with_thin_gap(values: dict[str, Any]) -> dict[str, Any]:
    """The same wire on a feed so narrow that its G is that of a source with no width."""
    if values.get("loads"):
        raise InputError("a load needs --gap WIDTH: its effect depends on B, which a source of no width does not have")
    wire = {key: x for key, x in values.items() if key not in (*PARTS["ratio"], "permittivity", "frill")}
    if any(wire.get(quantity) for quantity in ("gap_position", *PARTS["wire"])):
        return wire | {"gap": _THIN_BAND}
    return wire | {"ratio": THIN_GAP, "frill": bool(wire.get("dipole")), "reading": None}


def geometries(sheet: Sheet, zeta: Fraction = FREE_SPACE_IMPEDANCE, thin_gap: bool = False) -> list[Entry]:
    """Every antenna of a list, or an error that names the first row at fault. With `thin_gap` no feed is needed."""
    entries = []
    for row in Description(sheet, None, zeta, thin_gap).rows():
        if row.antenna is None:
            raise sheet.text.error(row.reason, row.place)
        entries.append(Entry(row.place, row.name, row.antenna))
    return entries
