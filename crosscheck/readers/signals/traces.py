"""The signals of one run in time, from one table or from two, each put on equal steps of time.

`formats` makes a `Record` of any table for which `is_record` holds, and joins two files that each hold part of one run.
`admittances` then asks `trace_of` for each signal, as a `Trace`: its values, with the noise of their rounding.
"""

import math
import re
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from reference.problem import shown
from reference.problem.units import SECONDS

from ...analysis.pulses.rational import Reals
from ..tables.grid import Grid, quoted_headings
from ..tables.headings import ColumnQuantity, Units, Vocabulary
from ..tables.naming import columns_advice
from ..tables.sheet import Sheet
from ..tables.vocabulary import ANTENNA

_TIMES: Units = {**SECONDS, **dict.fromkeys(("sec", "second", "seconds"), 1)}
_VOLTS: Units = {"v": 1, "volt": 1, "volts": 1, "mv": Fraction(1, 1000), "uv": Fraction(1, 10**6), "kv": 1000}
_AMPERES: Units = {"a": 1, "amp": 1, "amps": 1, "ma": Fraction(1, 1000), "ua": Fraction(1, 10**6)}
#: Words that add nothing to the heading of a wave.
_WAVE = ("voltage", "wave", "pulse", "signal", "v", "u")
#: The headings that a record may have.
SIGNALS = Vocabulary(
    ColumnQuantity("time", ("t",), _TIMES),
    ColumnQuantity("incident", ("inc", "vinc", "uinc", "vi", "forward", "vfwd"), _VOLTS, fillers=_WAVE),
    ColumnQuantity("reflected", ("ref", "refl", "vref", "vrefl", "uref", "vr", "backward"), _VOLTS, fillers=_WAVE),
    ColumnQuantity(
        "voltage", ("v", "u", "ut", "total", "vtot", "vtotal", "utot"), _VOLTS, fillers=("port", "feed", "total")
    ),
    ColumnQuantity("current", ("i", "it", "itot"), _AMPERES, fillers=("port", "feed", "total")),
    ColumnQuantity("incident_current", ("iinc", "i_inc"), _AMPERES),
    *ANTENNA,
)
#: What a run may have recorded, in the order that they are preferred.
PAIRS = (("incident", "reflected"), ("voltage", "current"), ("incident", "voltage"))
_NAMES = ("incident", "reflected", "voltage", "current", "incident_current")
#: A record needs at least so many times.
_FEWEST = 16
#: A number with an exponent of three digits: its mantissa, and the exponent's sign. The tail of a pulse falls below the
#: limits on a number, and a run that blows up passes them.
_EXTREME = re.compile(r"([+-]?[0-9]{1,3}(?:[.,][0-9]{0,40})?)(?:[eEdD]|(?=[+-]))([+-]?)[1-9][0-9]{2}")
#: So many of a column's largest values show how many digits it has.
_LOOKED_AT = 25
#: Uneven steps are made even with no more than this many points.
_MOST_POINTS = 400_000


class Trace(NamedTuple):
    """One signal at equal steps of time, in volts or amperes."""

    #: The time of the first value, and that between values, in seconds.
    start: float
    step: float
    values: Reals
    #: The root mean square error of a value, from its rounding.
    noise: float

    @property
    def times(self) -> Reals:
        """The time of each value, in seconds."""
        return self.start + self.step * np.arange(len(self.values))

    def at(self, times: Reals) -> Reals:
        """The signal at other times in seconds, by a spline. Beyond its ends it keeps their values."""
        if len(times) == len(self.values) and abs(times - self.times).max() <= 1e-9 * self.step:
            return self.values
        steps = np.arange(len(self.values), dtype=float)
        return _resampled(steps, self.values, (times - self.start) / self.step, 5)


def _resampled(x: Reals, y: Reals, at: Reals, degree: int) -> Reals:
    """The spline of this degree through (x, y), at the points `at`. Those beyond the ends are moved to the ends."""
    from scipy.interpolate import make_interp_spline  # SciPy takes longer to load than bad input may take to refuse.

    return make_interp_spline(x, y, degree)(np.clip(at, x[0], x[-1]))


@dataclass
class Record:
    """The tables that hold the signals of one run: one for each file."""

    sheets: list[Sheet]

    @property
    def name(self) -> str:
        """The names of its files, for messages."""
        return " and ".join(sheet.text.name for sheet in self.sheets)

    @property
    def signals(self) -> dict[str, Sheet]:
        """The table that holds each signal, by the signal's name, such as "incident" or "current"."""
        return {name: sheet for sheet in self.sheets for name in _NAMES if name in sheet.columns}

    @property
    def pair(self) -> tuple[str, str] | None:
        """The two signals that the admittance is taken from, if the record has them.

        Beside an incident current, as Palace writes it, the current is that of the port's own resistor.
        """
        names = set(self.signals)
        if "incident_current" in names:
            names.discard("current")
        return next((pair for pair in PAIRS if set(pair) <= names), None)

    @property
    def complete(self) -> bool:
        """Whether no other file could add to it. Palace's voltages are a pair, but its currents give the ohms."""
        if self.pair == ("incident", "voltage"):
            return "incident_current" in self.signals
        return self.pair is not None

    def take_in(self, other: "Record") -> bool:
        """Add the tables of another file if its signals are those that this record lacks, and say whether they were."""
        both = Record(self.sheets + other.sheets)
        if self.complete or other.complete or not both.pair or not self.signals.keys().isdisjoint(other.signals):
            return False
        self.sheets += other.sheets
        return True

    def require_pair(self) -> tuple[str, str]:
        """The `pair` of signals. Raises `InputError`, which names the one that is missing, if there is none."""
        pair = self.pair
        if pair:
            return pair
        sheet = self.sheets[0]
        name = next(iter(self.signals))
        other = "incident voltage"
        if "incident_current" not in self.signals:
            other = next(second if name == first else first for first, second in PAIRS if name in (first, second))
        raise sheet.error(
            f"this record has no {other} beside its {name}, among {quoted_headings(sheet.headings)}; "
            "give the file that holds it too, as openEMS's port_ut_1 goes with port_it_1, "
            "or name its column with --columns"
        )


def is_record(grid: Grid) -> bool:
    """Whether a table is a record in time: it has times and a signal, and no frequency.

    Times alone would not tell, since they may be a solver's run times, beside its admittances.
    """
    found = grid.quantities(SIGNALS)
    return "time" in found and not found.isdisjoint(_NAMES) and "frequency" not in found


def _within_limits(cell: str) -> str:
    """The cell as it is, unless its exponent has three digits: then "0" if it is tiny, and "inf" if it is huge."""
    match = _EXTREME.fullmatch(cell) if "0" <= cell[-3:-2] <= "9" else None  # The quick test spares most cells.
    if not match:
        return cell
    mantissa, exponent_sign = match.groups()
    if exponent_sign == "-":
        return "0"
    return "inf" if float(mantissa.replace(",", ".")) else "0"


def record_of(grid: Grid) -> Record:
    """The record in a table for which `is_record` holds. It may still lack a signal that another file has."""
    fields = [replace(field, cells=list(map(_within_limits, field.cells))) for field in grid.fields]
    return Record([Sheet(replace(grid, fields=fields), SIGNALS)])


def _rounding(sheet: Sheet, name: str, values: Reals) -> float:
    """Half a unit of the last digit of a column's largest values, in volts, amperes or seconds.

    Their median is taken, since a short one has only lost its zeros. A column of three distinct values or fewer, such
    as an ideal step, is taken to be as exact as a double.
    """
    column = sheet.columns[name]
    slacks = sorted(sheet.number(column, row).slack for row in np.argsort(-abs(values))[:_LOOKED_AT].tolist())
    typical = slacks[len(slacks) // 2] * float(column.scale or 1)
    largest = float(abs(values).max())
    return max(typical if len(np.unique(values)) > 3 else 0, 1e-16 * largest)


def _times(sheet: Sheet) -> Reals:
    """The column of times, in seconds. Raises `InputError` if it has no unit, too few rows, or a NaN or the like."""
    column = sheet.columns["time"]
    if column.scale is None:
        raise sheet.error(f"{column} needs its unit, as in 'time (ns)'; {columns_advice(column.heading, 'time (ns)')}")
    times = np.array(sheet.floats("time"))
    if len(times) < _FEWEST:
        raise sheet.error(f"a record needs {_FEWEST} times or more, and this has {len(times)}")
    bad = np.flatnonzero(~np.isfinite(times))
    if len(bad):
        raise sheet.error(f"{column.heading} is {shown(column.cells[int(bad[0])])}", int(bad[0]))
    return times


def non_finite_fault(sheet: Sheet, name: str) -> str:
    """Words for where a signal stops being a number, as when a run blows up; empty if it never does.

    Raises `InputError` if that first cell is merely empty.
    """
    column = sheet.columns[name]
    bad = np.flatnonzero(~np.isfinite(sheet.floats(name)))
    if not len(bad):
        return ""
    cell = column.cells[int(bad[0])]
    if not cell:
        raise sheet.error(f"{column.heading} is empty", int(bad[0]))
    return f"{column.heading} is {shown(cell)} on {sheet.places[bad[0]]}"


def trace_of(sheet: Sheet, name: str) -> Trace:
    """The signal `name` of a table, at equal steps of time.

    Times that are even but for their rounding are made exactly so. Any others are interpolated, and the error of that
    is added to the noise. Raises `InputError` if the times are unusable, or do not rise.
    """
    times, values = _times(sheet), np.array(sheet.floats(name))
    count = len(times)
    span = times[-1] - times[0]
    noise = _rounding(sheet, name, values) / math.sqrt(3)  # The root mean square of an evenly spread error.
    # Fit a straight line to the times, against the rows counted from the middle one.
    rows = np.arange(count) - (count - 1) / 2
    step = float(rows @ (times - times.mean()) / (rows @ rows))
    unevenness = abs(times - times.mean() - step * rows).max()
    if step > 0 and unevenness <= min(2 * _rounding(sheet, "time", times) + 1e-11 * span, 5 * step, span / 200):
        return Trace(float(times.mean() + step * rows[0]), step, values, noise)
    bad = np.flatnonzero(np.diff(times) <= 1e-12 * abs(span))
    if len(bad):
        raise sheet.error("the time does not rise here; give each run a file of its own", int(bad[0]) + 1)
    places = (times - times[0]) / span
    even = np.linspace(0, 1, min(math.ceil(1 / np.quantile(np.diff(places), 0.1)) + 1, _MOST_POINTS))
    quintic, cubic = (_resampled(places, values, even, degree) for degree in (5, 3))
    # The error of interpolation is no noise: it adds up from one value to the next.
    noise += float(abs(quintic - cubic).sum()) / math.sqrt(len(even))
    return Trace(float(times[0]), float(span * even[1]), quintic, noise)
