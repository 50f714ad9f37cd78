"""The antenna that each row of a table describes, from its columns, the file's settings and the options.

`tables.sources` finds what each of those says of each part of the antenna (radius, length, feed and so on).
`SheetAntennas` checks that they are complete and agree, and builds the antenna in wavelengths at the row's frequency.
Tables of results, Touchstone files and records in time all use it, and `geometries` uses it for a plain list of
antennas.
"""

from collections import Counter
from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import cache
from typing import Any, NamedTuple

from reference.problem import FREE_SPACE_IMPEDANCE, Antenna, InputError, Metres, shown, within
from reference.problem.units import FREQUENCY

from ..description.thin_gap import with_thin_gap
from .numerals import is_missing
from .samples import largest_rounding
from .swept import SweptAntennaBuilder
from .tables.columns import Column
from .tables.grid import quoted_headings
from .tables.headings import words_of
from .tables.leftovers import refuse_leftovers
from .tables.scales import scales_of
from .tables.sheet import Sheet
from .tables.sources import PARTS, RowContext, Sources, Stated

#: What a spreadsheet calls a last row that sums up the others.
_SUMMARIES = ("total", "totals", "sum", "average", "mean")
#: The options that give a feed, for messages.
_FEEDS = (
    "--ratio or --cable-impedance for a cable, --gap WIDTH for a gap or a lumped port, --frill with --ratio, "
    "or --delta-gap for a source of no width"
)


class ListedAntenna(NamedTuple):
    """One row of a list of antennas."""

    #: Where it is, for messages: "line 7".
    place: str
    #: From the column `name` or `label`; empty without one.
    name: str
    antenna: Antenna


class RowAntenna(NamedTuple):
    """What a row says of its antenna: the antenna itself, or the reason that it has none."""

    #: Where the row is, for messages, and its label.
    place: str
    name: str
    #: None if the row has no usable frequency.
    hertz: Fraction | None = None
    #: In wavelengths.
    antenna: Antenna | None = None
    #: Why there is no antenna.
    reason: str = ""
    #: Whether that is because the solver printed NaN or the like, and not because the row is out of range.
    broken: bool = False
    #: Whether the feed stands for a source of no width.
    widthless: bool = False
    #: The relative rounding of inputs that look rounded.
    largest_rounding: float = 0


class _Shared(NamedTuple):
    """What rows with the same cells have in common, whatever their frequency. See `RowAntenna`."""

    #: Builds their antenna at any frequency; None if there is a `reason`.
    swept: SweptAntennaBuilder | None
    reason: str = ""
    broken: bool = False
    widthless: bool = False
    largest_rounding: float = 0


class SheetAntennas:
    """Builds the antenna of each row of a sheet.

    Args:
        sheet: The table. Its notes gain what a user should know of how the antennas were read.
        given: The text of the options, by quantity; None where the command has no such options.
        zeta: The impedance of free space, in ohms.
        thin_gap: Whether a row that has no gap is fed by a source of no width, as --delta-gap asks.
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
        self.sheet = sheet
        self._zeta = zeta
        self._thin_gap = thin_gap
        self._sources = sources = Sources(sheet, given or {})
        if thin_gap and "gap" not in sources:
            for part in ("ratio", "permittivity", "frill"):
                if part in sources.options:
                    raise sheet.error(f"{sources.options[part]} does not apply: a delta-gap feed has no cable")
        cable = "ratio" in sources and not thin_gap
        refuse_leftovers(sheet, {p for p in PARTS if p not in sources and (cable or p != "permittivity")})
        self._require_parts(given is not None, lacking)
        #: Whether nothing says if the antenna is a tube or a rod.
        self.end_assumed = "end" not in sources
        #: Whether nothing says how long it is.
        self.infinite_assumed = "length" not in sources
        #: Whether some size is in metres, and whether others are in wavelengths as well.
        self._physical, self._mixed = scales_of(sources)
        self._parts = [part for part in PARTS if part != "frequency" and part in sources]
        #: The columns that describe the antenna and have a cell in each row, as a setting does not.
        self._varying = [c for part in self._parts for c in sources.columns.get(part, ()) if c.in_rows]
        for column in (c for c in self._varying if c.quantity in ("permittivity", "end") and "" in c.cells):
            if column.quantity == "end" or (cable and "gap" not in sources and "frill" not in sources):
                usual = "a tube" if column.quantity == "end" else "1"
                sheet.notes.append(f"Where {column} is empty, it is taken to be {usual}.")
        if thin_gap:
            for column in sources.columns.get("ratio", ()):
                sheet.leave_out(column, "--delta-gap has no cable")
        self._numeric = [column for column in self._varying if not column.meaning.quantity.word]
        #: Gives what a message calls a property.
        self._name = cache(sources.name)
        #: The cells of each row that describe its antenna, if any do, and those that more than one row has.
        self._cells = list(zip(*(column.cells for column in self._varying), strict=True))
        self._recurring = {cells for cells, count in Counter(self._cells).items() if count > 1}
        #: The columns of lengths that are headed h, which is ambiguous for a dipole.
        self._heights = [column for column in sources.columns.get("length", ()) if _is_height(column)]
        self._names = sheet.cells("name") if "name" in sheet.columns else [""] * len(sheet.places)
        self._frequency = next(iter(sources.columns.get("frequency", ())), None)
        #: What `_shared` has found so far.
        self._known: dict[tuple[Any, ...], _Shared] = {}

    def _require_parts(self, has_options: bool, lacking: str) -> None:
        """Raise `InputError`, with the options that would help, unless the radius and the feed are both given."""
        sources = self._sources
        found = quoted_headings([heading for heading in self.sheet.headings if heading])
        has_feed = "ratio" in sources or "gap" in sources or self._thin_gap
        if "radius" not in sources:
            column = "radius"
            options = "--radius" if has_feed else f"--radius, --length and the feed: {_FEEDS}"
        elif not has_feed:
            column = "ratio or gap"
            options = _FEEDS
        else:
            return
        if lacking:
            raise self.sheet.text.error(f"{lacking}: give {options}")
        hint = f"add one, or give {options}" if has_options else "add one, or name it with --columns"
        raise self.sheet.error(f"there is no column {column} among {found}; {hint}")

    def _hertz(self, row: int) -> Stated | None:
        """The row's frequency from its most trusted source, once the others are seen to agree; None if it has none."""
        said = self._sources.stated("frequency", row)
        if not said:
            return None
        if len(said) > 1:
            self._sources.reconcile("frequency", said, row, RowContext(None, self._zeta, {}))
        return said[0]

    def _values(self, row: int, hertz: Fraction | None) -> tuple[dict[str, Any], float]:
        """The row's quantities as `antenna_from` takes them, and the relative rounding of its radius and length.

        Raises `InputError` if the row is ambiguous, or contradicts itself.
        """
        sources = self._sources
        values: dict[str, Any] = {}
        chosen: dict[str, Stated] = {}
        repeated: dict[str, list[Stated]] = {}
        for part in self._parts:
            said = sources.stated(part, row)
            if said:
                chosen[part] = first = said[0]
                values[first.quantity] = first.value
            if len(said) > 1:
                repeated[part] = said
        if "radius" not in chosen:
            raise self.sheet.error(f"{sources.columns['radius'][0].heading} is empty", row)
        for part, said in repeated.items():
            sources.reconcile(part, said, row, RowContext(hertz, self._zeta, chosen))
        arm = chosen.get("length")
        if arm and arm.column and arm.column in self._heights and values.get("dipole"):
            raise self.sheet.error(
                f"{arm.column} may be one arm of the dipole or its whole length; give the length from tip to tip, "
                f'under the heading length or with --columns "{arm.column.heading}=length"'
            )
        if self._physical and "loads" in values:
            places = (size for load in values["loads"] for size in (load.position, load.width) if size)
            if any(not isinstance(size, Metres) for size in places):
                raise self.sheet.error(f"{chosen['loads']} has a size with no unit, beside sizes that have one", row)
        feed = values.pop("feed", None)
        if feed:
            has_gap = "gap" in values or (self._thin_gap and feed == "gap")
            if (feed == "gap") != has_gap or values.get("frill", feed == "frill") != (feed == "frill"):
                need = "needs the gap's width" if feed == "gap" and not has_gap else "contradicts the rest of the row"
                raise self.sheet.error(f"{chosen['feed']} says {feed}, which {need}", row)
            values["frill"] = feed == "frill"
        if "gap" not in values and values.get("reading") == "mean" and "reading" not in sources.options:
            del values["reading"]
        return values, self._input_rounding(chosen["radius"], arm)

    def _input_rounding(self, *inputs: Stated | None) -> float:
        """The largest relative rounding of those inputs that look rounded. See `samples.largest_rounding`."""
        numbers = [stated.number for stated in inputs if stated and stated.number and stated.number.digits > 4]
        return largest_rounding(numbers) if numbers else 0

    def _shared(self, row: int, hertz: Fraction | None) -> _Shared:
        """The part of a row's description that is worked out only once for all the rows that have the same cells."""
        cells = self._cells[row] if self._varying else ()
        key = (cells, hertz if self._mixed else None)
        known = self._known.get(key)
        if known:
            return known
        for column in self._numeric:
            if _is_nan(column.cells[row]):
                return _Shared(None, f"{column.heading} is {shown(column.cells[row])}", broken=True)
        values, rounding = self._values(row, hertz)
        widthless = self._thin_gap and "gap" not in values
        try:
            swept = SweptAntennaBuilder(with_thin_gap(values) if widthless else values, self._zeta, self._name)
            found = _Shared(swept, widthless=widthless, largest_rounding=rounding)
        except InputError as error:
            found = _Shared(None, str(error))
        if not cells or cells in self._recurring:  # Keeping the others too would only fill the memory.
            self._known[key] = found
        return found

    def only_antenna(self) -> SweptAntennaBuilder:
        """The one antenna of a sheet whose rows are not frequencies, such as a record in time.

        Raises `InputError` if it changes from row to row, is out of range, or has no sizes in metres.
        """
        for column in self._varying:
            if column.field.varies:
                raise self.sheet.error(f"{column} changes from row to row; give each antenna a file of its own")
        found = self._shared(0, None)
        if not found.swept:
            raise self.sheet.text.error(found.reason)
        if not self._physical:
            raise self.sheet.text.error("a record in time needs sizes with units, such as --radius 1mm")
        return found.swept

    def row(self, row: int) -> RowAntenna:
        """The antenna of the row of this index, or the reason that it has none."""
        place, name = self.sheet.places[row], self._names[row]
        frequency = self._frequency
        if frequency:
            cell = frequency.cells[row]
            if is_missing(cell) and (cell or self._physical):  # Sizes in wavelengths need no frequency.
                reason = f"{frequency.heading} is {shown(cell) if cell else 'empty'}"
                return RowAntenna(place, name, reason=reason, broken=True)
        stated = self._hertz(row)
        hertz = stated.value if stated else None
        try:
            if hertz is not None and not 1e-3 < float(hertz) < 1e15:
                if hertz <= 0:
                    raise InputError(f"frequency = {shown(hertz)} is not above 0")
                within("frequency", hertz, *FREQUENCY, "Hz")
        except InputError as error:
            return RowAntenna(place, name, reason=str(error))
        shared = self._shared(row, hertz)
        swept = shared.swept
        if not swept:
            return RowAntenna(place, name, hertz, reason=shared.reason, broken=shared.broken)
        try:
            antenna = swept.antenna(hertz)
        except InputError as error:
            return RowAntenna(place, name, hertz, reason=str(error))
        rounding = max(shared.largest_rounding, self._input_rounding(stated)) if stated else shared.largest_rounding
        return RowAntenna(place, name, hertz, antenna, widthless=shared.widthless, largest_rounding=rounding)

    def rows(self, only: Sequence[int] | None = None) -> list[RowAntenna]:
        """Every `row`, or only those of these indices, which must end with the sheet's last.

        A last row with a name such as "total" gets no antenna. Rows that are skipped are entered in the sheet's
        account.

        Raises:
            InputError: Sizes in metres have no frequency, or every row would be skipped.
        """
        sheet, sources = self.sheet, self._sources
        if self._physical and "frequency" not in sources:
            or_option = ", or give --frequency" if sources.options else ""
            raise sheet.error(
                "a size has a unit of length, which needs a frequency, and there is none among "
                f"{quoted_headings(sheet.headings)}; name its column with --columns, "
                f"or add one such as 'f (GHz)'{or_option}"
            )
        indices = range(len(sheet.places)) if only is None else only
        last_name = self._names[-1]
        found = list(map(self.row, indices))
        if len(sheet.places) > 1 and last_name.lower().rstrip(":") in _SUMMARIES:
            found[-1] = RowAntenna(sheet.places[-1], last_name, reason="by its name, this row sums up the others")
        if not any(row.antenna or row.broken for row in found):
            quoted = next((n for n, row in enumerate(found) if row.hertz), 0)
            others = "; no other row can be used either" if len(found) > 1 else ""
            raise sheet.error(found[quoted].reason + others, indices[quoted])
        skipped = [(index, row) for index, row in zip(indices, found, strict=True) if not (row.antenna or row.broken)]
        if skipped:
            sheet.leave_out_rows([index for index, _ in skipped], skipped[0][1].reason)
        return found


class ExactSheetAntennas(SheetAntennas):
    """`SheetAntennas` for a list whose numbers are meant exactly as they stand, so that none counts as rounded."""

    def _input_rounding(self, *inputs: Stated | None) -> float:
        return 0


def _is_height(length: Column) -> bool:
    """Whether the heading says h. The books' h of a dipole is one arm, and `length` is from tip to tip."""
    says_h = not {"h", "height"}.isdisjoint(words_of(length.heading))
    return says_h and length.field.named is None and length.quantity == "length"


def _is_nan(cell: str) -> bool:
    """Whether a cell holds NaN or the like. An empty cell does not, nor does infinity, which is a valid length."""
    return bool(cell) and not cell[-1].isdigit() and is_missing(cell) and "inf" not in cell.lower() and cell != "\u221e"


def geometries(sheet: Sheet, zeta: Fraction = FREE_SPACE_IMPEDANCE, thin_gap: bool = False) -> list[ListedAntenna]:
    """Every antenna of a list, or an error that names the first row at fault. With `thin_gap` no feed is needed."""
    entries = []
    for row in ExactSheetAntennas(sheet, None, zeta, thin_gap).rows():
        if row.antenna is None:
            raise sheet.text.error(row.reason, row.place)
        entries.append(ListedAntenna(row.place, row.name, row.antenna))
    return entries
