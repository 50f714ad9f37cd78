"""Records what has become of each column and setting of a table, and makes the file's account from that.

Each `Sheet` keeps a `Usage`. Readers only say what they use, and what they leave out on purpose. Every other field is
listed as left out, and is flagged if it looks like results, so that nothing is dropped unnoticed.
"""

import re
from collections.abc import Iterable, Sequence
from itertools import islice, pairwise
from typing import NamedTuple

from reference.problem.units import HERTZ

from ..account import Account, Omission, Use, excerpt, joined_accounts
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
#: The usual spelling of units, by the lower-case one that the vocabularies have.
_SPELT = {unit.lower(): unit for unit in (*HERTZ, "S", "mS", "uS", "A", "mA", "uA", "V", "mV", "dBi", "dBd")}
_SPELT |= {unit.lower(): unit for unit in ("kV", "uV", "kA", "C", "mC", "uC", "nC", "pC", "fC")} | {"sm": "S/m"}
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
    """What the account calls a meaning, as in "conductance" or "phase of the reflection"."""
    quantity = meaning.quantity
    name = quantity.name.capitalize() if quantity.name[:2] in ("e_", "h_") else quantity.name.replace("_", " ")
    if not meaning.part:
        return name
    own_names = [own for own, part in quantity.part_names.items() if part == meaning.part and own.endswith("ance")]
    return own_names[0] if own_names else f"{_PARTS[meaning.part]} of the {name}"


def _unit(meaning: Meaning) -> str:
    """The unit that the account shows: the one that the file gives, or else the one that is assumed."""
    if meaning.part in ("db", "loss"):
        return "dB"
    if meaning.part == "phase":
        return meaning.unit or "degrees"
    unit = meaning.unit or next((usual for usual in _USUAL_UNITS if usual in meaning.quantity.units), "")
    if unit in ("s", "ms", "us") and not meaning.quantity.phasor:  # These are seconds, and not siemens.
        return unit
    return _SPELT.get(unit, unit)


def use_of(column: Column) -> Use:
    """The account's entry for a column that is used: what it is taken for, and in which unit."""
    unit = _unit(column.meaning)
    if column.meaning.quantity.in_rows and column.meaning.part not in ("db", "phase"):  # A near field or a charge.
        unit = unit and f"{unit}/{column.divisor or 'length'}"
    return Use(str(column), _in_words(column.meaning), unit)


def _has_numbers(field: Field) -> bool:
    """Whether any of a field's first filled cells is a number."""
    return any(NUMERIC.fullmatch(cell) for cell in islice(filter(None, field.cells), _SEARCHED))


def _is_result(meaning: Meaning | None) -> bool:
    """Whether a meaning is one that a solver computes: the VSWR, or anything complex but a reference impedance."""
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
        """The unused settings that look like results, if there are several.

        One, such as "impedance: 50", describes the run. Two, such as R and X, may be a row.
        """
        settings = (field for field in self._grid.fields if field.origin is not Origin.COLUMN)
        found = [x for x in settings if _has_numbers(x) and _is_result(self._vocabulary.meaning(x.heading))]
        found = [field for field in found if field not in self.columns]
        return found if len(found) > 1 else []

    def _reason(self, field: Field) -> LeftOutReason:
        """Why a field is left out that no reader has used, or given a reason for."""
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
        """The account of the grid's lines, and then of its fields. Comments whose settings are used are marked so."""
        grid = self._grid
        outside_rows = LeftOutReason("a result outside the rows", results=True)
        reasons = dict.fromkeys(self._results_in_settings(), outside_rows) | self.reasons
        taken = [field for field in grid.fields if field in self.used and field not in reasons]
        # A field that is used and has no meaning of its own is a setting that states units.
        used = [use_of(self.columns[field]) if field in self.columns else Use(str(field), "units") for field in taken]
        read_lines = {line for field in taken for line in field.lines}
        for line in read_lines:
            line.ledger.use(line.number, "settings")
        left_out = []
        for field in grid.fields:
            if field in self.used and field not in reasons:
                continue
            # A setting needs no entry of its own if its whole comment is listed as left out.
            in_listed_comment = bool(field.lines) and read_lines.isdisjoint(field.lines) and field not in reasons
            if not in_listed_comment and (field.heading or any(field.cells)):
                reason = reasons.get(field) or self._reason(field)
                left_out.append(field.omission(reason.why, results=reason.results))
        pages = (page.account().within(name) if name else page.account() for name, page in grid.ledgers.items())
        return joined_accounts([*pages, grid.settled, Account(tuple(used), (*left_out, *self.omissions))])

    def leave_out_rows(self, rows: Sequence[int], why: str, column: Column | None, results: bool) -> None:
        """List some rows as left out, in one entry of the account.

        Args:
            rows: Their indices, in order.
            why: The reason, in a few words.
            column: The column whose cells in those rows are meant; None for the whole rows.
            results: Whether they may hold the solver's results.
        """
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
