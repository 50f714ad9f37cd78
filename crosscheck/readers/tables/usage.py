"""What has become of each column and setting of a table. Those that no reader has used are found by subtraction."""

import re
from collections.abc import Iterable, Sequence
from itertools import islice, pairwise
from typing import NamedTuple

from reference.problem.units import HERTZ

from ..account import Account, Omission, Use, excerpt, together
from .columns import Column
from .grid import Field, Grid, Origin
from .headings import Meaning, Vocabulary, words_of, written_unit
from .layout import NUMERIC
from .vocabulary import ADMITTANCES, OHMS, PORT

_PARTS = {
    "real": "real part",
    "imaginary": "imaginary part",
    "magnitude": "magnitude",
    "db": "magnitude",
    "loss": "loss",
    "phase": "phase",
}
#: The tables of units are in lower case.
_SPELT = {unit.lower(): unit for unit in (*HERTZ, "S", "mS", "uS", "A", "mA", "uA", "V", "mV", "dBi", "dBd")}
_SPELT["sm"] = "S/m"
#: A column with no unit is read in the first of these that its quantity has.
_USUAL_UNITS = ("wavelengths", "ohm", "siemens", "degrees", "a", "v", "sm")
#: A heading with one of these words says something about a result, or about the mesh, and holds no result.
_ABOUT_RESULTS = re.compile(r"err(or)?s?|tol(erance)?|uncertainty|std|residual|mesh|grid|cells?|n|size|step|time")
#: So many of a column's cells are searched for a number.
_SEARCHED = 1000


class LeftOutReason(NamedTuple):
    """Why a column or a setting is left out."""

    why: str
    #: Whether it may hold results of the solver.
    results: bool = False


def _in_words(meaning: Meaning) -> str:
    """As in "conductance", or "phase of the reflection"."""
    quantity = meaning.quantity
    name = quantity.name.replace("_", " ")
    if not meaning.part:
        return name
    own_names = [own for own, part in quantity.part_names.items() if part == meaning.part and own.endswith("ance")]
    return own_names[0] if own_names else f"{_PARTS[meaning.part]} of the {name}"


def _unit(meaning: Meaning) -> str:
    if meaning.part in ("db", "loss"):
        return "dB"
    if meaning.part == "phase":
        return meaning.unit or "degrees"
    unit = meaning.unit or next((usual for usual in _USUAL_UNITS if usual in meaning.quantity.units), "")
    if unit in ("s", "ms", "us") and not meaning.quantity.phasor:  # These are seconds, and not siemens.
        return unit
    return _SPELT.get(unit, unit)


def use_of(column: Column) -> Use:
    """What a column is taken for, in plain words."""
    return Use(str(column), _in_words(column.meaning), _unit(column.meaning))


def _has_numbers(field: Field) -> bool:
    return any(NUMERIC.fullmatch(cell) for cell in islice(filter(None, field.cells), _SEARCHED))


def _is_result(meaning: Meaning | None) -> bool:
    if meaning is None or meaning.quantity.name == "reference_impedance":
        return False
    return meaning.quantity.phasor or meaning.quantity in PORT


def _counts_rows(cells: Sequence[str]) -> bool:
    """Whether a column is an index, such as pandas and R write."""
    if not all(cell.isdecimal() and len(cell) < 10 for cell in cells):
        return False
    return all(int(first) < int(second) for first, second in pairwise(cells))


def names_result(heading: str, vocabularies: Iterable[Vocabulary]) -> bool:
    """Whether a heading that is not understood suggests a result, as "R2" and "fine mesh (ohm)" do."""
    if written_unit(heading) in OHMS or re.search(r"(?<![a-z])s.?1.?1|[(\[](?:mS|uS|S)[)\]]", heading, re.ASCII):
        return True
    words = [word for word in words_of(heading.replace("S11", "reflection")) if word not in ("s", "st", "i")]
    if heading.lower() in ("x", "y", "z", "r") or any(map(_ABOUT_RESULTS.fullmatch, words)):
        return False
    return any(_is_result(vocabulary.meaning(word)) for vocabulary in vocabularies for word in words)


class Usage:
    """What the readers have said of the fields of one grid. A reason to leave one out prevails over its use."""

    def __init__(self, grid: Grid, vocabulary: Vocabulary) -> None:
        self._grid, self._vocabulary = grid, vocabulary
        #: Every field that was understood.
        self.columns: dict[Field, Column] = {}
        self.used: set[Field] = set()
        self.reasons: dict[Field, LeftOutReason] = {}
        #: Rows, and single cells, that are left out.
        self.omissions: list[Omission] = []

    def _results_in_settings(self) -> list[Field]:
        """One setting such as "impedance: 50" describes the run. Two, such as R and X, may be a row."""
        settings = (field for field in self._grid.fields if field.origin is not Origin.COLUMN)
        found = [x for x in settings if _has_numbers(x) and _is_result(self._vocabulary.meaning(x.heading))]
        found = [field for field in found if field not in self.columns]
        return found if len(found) > 1 else []

    def _reason(self, field: Field) -> LeftOutReason:
        """Why a field that nobody has spoken of is left out."""
        if not any(field.cells):
            return LeftOutReason("empty")
        numbers = field.origin is Origin.COLUMN and _has_numbers(field)
        if field in self.columns:
            return LeftOutReason("not needed", numbers and _is_result(self.columns[field].meaning))
        if not field.heading:
            return LeftOutReason("no heading", numbers and not _counts_rows(field.cells))
        named = numbers and names_result(field.named or field.heading, (self._vocabulary, ADMITTANCES))
        if named or field.holds_results:
            return LeftOutReason("not understood", results=True)
        return LeftOutReason("not needed" if self._grid.ours else "not understood")

    def account(self) -> Account:
        """The lines of the grid, and then its fields."""
        grid, used, left_out = self._grid, [], []
        reasons = (
            dict.fromkeys(self._results_in_settings(), LeftOutReason("a result outside the rows", True)) | self.reasons
        )
        taken = [field for field in grid.fields if field in self.used and field not in reasons]
        for field in taken:
            used.append(use_of(self.columns[field]) if field in self.columns else Use(str(field), "units"))
        read_lines = {line for field in taken for line in field.lines}
        for line in read_lines:
            line.ledger.use(line.number, "settings")
        for field in grid.fields:
            if field in self.used and field not in reasons:
                continue
            in_listed_comment = bool(field.lines) and read_lines.isdisjoint(field.lines) and field not in reasons
            if not in_listed_comment and (field.heading or any(field.cells)):
                reason = reasons.get(field) or self._reason(field)
                left_out.append(field.omission(reason.why, results=reason.results))
        pages = (page.account().within(name) if name else page.account() for name, page in grid.ledgers.items())
        return together([*pages, grid.settled, Account(tuple(used), (*left_out, *self.omissions))])

    def leave_out_rows(self, rows: Sequence[int], why: str, column: Column | None, results: bool) -> None:
        """List some rows by their indices, or only their cells in one column."""
        if not rows:
            return
        place = self._grid.places[rows[0]]
        if len(rows) > 1:
            place += f" with {len(rows) - 1} more, up to {self._grid.places[rows[-1]]}"
        if column:
            omission = Omission(f"{column} on {place}", why, excerpt(column.cells[rows[0]]), results)
        else:
            omission = Omission(place, why, results=results)
        if omission not in self.omissions:
            self.omissions.append(omission)
