"""The signals of one run, from one table or from two, each at equal steps of time."""

import math
import re
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from reference.problem import shown
from reference.problem.units import SECONDS

from ...analysis.pulses.rational import Reals
from ..tables.grid import Grid, listing
from ..tables.headings import ColumnQuantity, Units, Vocabulary
from ..tables.naming import way_out
from ..tables.sheet import Sheet
from ..tables.vocabulary import ANTENNA

_TIMES: Units = {**SECONDS, **dict.fromkeys(("sec", "second", "seconds"), 1)}
_VOLTS: Units = {"v": 1, "volt": 1, "volts": 1, "mv": Fraction(1, 1000), "uv": Fraction(1, 10**6), "kv": 1000}
_AMPERES: Units = {"a": 1, "amp": 1, "amps": 1, "ma": Fraction(1, 1000), "ua": Fraction(1, 10**6)}
_WAVE = ("voltage", "wave", "pulse", "signal", "v", "u")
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
_FEWEST = 16
#: The tail of a pulse falls below any limit, and a run that blows up passes any.
_EXTREME = re.compile(r"([+-]?[0-9]{1,3}(?:[.,][0-9]{0,40})?)(?:[eEdD]|(?=[+-]))([+-]?)[1-9][0-9]{2}")
#: So many of a column's largest values show how many digits it has.
_LOOKED_AT = 25
#: Uneven steps are made even with no more than this many points.
_MOST_POINTS = 400_000


class Trace(NamedTuple):
    """One signal, in volts or amperes."""

    #: The time of the first value, and that between values, in seconds.
    start: float
    step: float
    values: Reals
    #: The root mean square error of a value, from its rounding.
    noise: float

    @property
    def times(self) -> Reals:
        return self.start + self.step * np.arange(len(self.values))

    def at(self, times: Reals) -> Reals:
        """The signal at other times. Beyond its ends it keeps their values."""
        if len(times) == len(self.values) and abs(times - self.times).max() <= 1e-9 * self.step:
            return self.values
        steps = np.arange(len(self.values), dtype=float)
        return _resampled(steps, self.values, (times - self.start) / self.step, 5)


def _resampled(x: Reals, y: Reals, at: Reals, degree: int) -> Reals:
    from scipy.interpolate import make_interp_spline  # SciPy takes longer to load than bad input may take to refuse.

    return make_interp_spline(x, y, degree)(np.clip(at, x[0], x[-1]))


@dataclass
class Record:
    """The tables of one run."""

    sheets: list[Sheet]

    @property
    def name(self) -> str:
        return " and ".join(sheet.text.name for sheet in self.sheets)

    @property
    def signals(self) -> dict[str, Sheet]:
        """The table that holds each."""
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

    def completed(self, other: "Record") -> bool:
        """Take in the signals of another file, if they are those that this lacks."""
        both = Record(self.sheets + other.sheets)
        if self.complete or other.complete or not both.pair or not self.signals.keys().isdisjoint(other.signals):
            return False
        self.sheets += other.sheets
        return True

    def require_pair(self) -> tuple[str, str]:
        if pair := self.pair:
            return pair
        sheet, name = self.sheets[0], next(iter(self.signals))
        other = "incident voltage"
        if "incident_current" not in self.signals:
            other = next(second if name == first else first for first, second in PAIRS if name in (first, second))
        raise sheet.error(
            f"this record has no {other} beside its {name}, among {listing(sheet.headings)}; give the file that holds "
            "it too, as openEMS's port_ut_1 goes with port_it_1, or name its column with --columns"
        )


def is_record(grid: Grid) -> bool:
    """A column of times may also be a solver's run time, beside its admittances."""
    found = grid.quantities(SIGNALS)
    return "time" in found and not found.isdisjoint(_NAMES) and "frequency" not in found


def record_of(grid: Grid) -> Record:
    def tamed(cell: str) -> str:
        match = _EXTREME.fullmatch(cell) if "0" <= cell[-3:-2] <= "9" else None
        return cell if not match else "0" if match[2] == "-" else "inf" if float(match[1].replace(",", ".")) else "0"

    fields = [replace(field, cells=list(map(tamed, field.cells))) for field in grid.fields]
    return Record([Sheet(replace(grid, fields=fields), SIGNALS)])


def _rounding(sheet: Sheet, name: str, values: Reals) -> float:
    """Half a unit of the last digit of the largest values. A short one has only lost its zeros."""
    column = sheet.columns[name]
    slacks = sorted(sheet.number(column, row).slack for row in np.argsort(-abs(values))[:_LOOKED_AT].tolist())
    typical = slacks[len(slacks) // 2] * float(column.scale or 1)
    largest = float(abs(values).max())
    return max(typical if len(np.unique(values)) > 3 else 0, 1e-16 * largest)


def _times(sheet: Sheet) -> Reals:
    column = sheet.columns["time"]
    if column.scale is None:
        raise sheet.error(f"{column} needs its unit, as in 'time (ns)'; {way_out(column.heading, 'time (ns)')}")
    times = np.array(sheet.floats("time"))
    if len(times) < _FEWEST:
        raise sheet.error(f"a record needs {_FEWEST} times or more, and this has {len(times)}")
    if len(bad := np.flatnonzero(~np.isfinite(times))):
        raise sheet.error(f"{column.heading} is {shown(column.cells[bad[0]])}", int(bad[0]))
    return times


def spoilt(sheet: Sheet, name: str) -> str:
    """Where a signal stops being a number, as when a run blows up; empty if it never does."""
    column = sheet.columns[name]
    if not len(bad := np.flatnonzero(~np.isfinite(sheet.floats(name)))):
        return ""
    if not (cell := column.cells[bad[0]]):
        raise sheet.error(f"{column.heading} is empty", int(bad[0]))
    return f"{column.heading} is {shown(cell)} on {sheet.places[bad[0]]}"


def trace_of(sheet: Sheet, name: str) -> Trace:
    """Times that are even but for their rounding are made exactly so. Any others are interpolated."""
    times, values = _times(sheet), np.array(sheet.floats(name))
    count, span, noise = len(times), times[-1] - times[0], _rounding(sheet, name, values) / math.sqrt(3)
    rows = np.arange(count) - (count - 1) / 2
    step = float(rows @ (times - times.mean()) / (rows @ rows))
    wobble = abs(times - times.mean() - step * rows).max()
    if step > 0 and wobble <= min(2 * _rounding(sheet, "time", times) + 1e-11 * span, 5 * step, span / 200):
        return Trace(float(times.mean() + step * rows[0]), step, values, noise)
    if len(bad := np.flatnonzero(np.diff(times) <= 1e-12 * abs(span))):
        raise sheet.error("the time does not rise here; give each run a file of its own", int(bad[0]) + 1)
    places = (times - times[0]) / span
    even = np.linspace(0, 1, min(math.ceil(1 / np.quantile(np.diff(places), 0.1)) + 1, _MOST_POINTS))
    fine, rough = (_resampled(places, values, even, degree) for degree in (5, 3))
    # The error of interpolation is no noise: it adds up from one value to the next.
    noise += float(abs(fine - rough).sum()) / math.sqrt(len(even))
    return Trace(float(times[0]), float(span * even[1]), fine, noise)
