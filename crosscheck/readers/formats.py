"""The entry point for results: tells a file's format from its content, and calls the reader of that format.

MININEC, NEC and Touchstone are tried first, and anything else is taken for a table. A table holds a quantity of the
1968 report, a record in time, currents or charges, a pattern, a near field, or admittances. `validate` and
`monopole read` call `read_files`.
"""

from collections.abc import Iterable, Iterator

from reference.problem import InputError

from .foreign import hint_for, refuse_foreign
from .options import ReadingOptions
from .planes import plane_of
from .samples import Results
from .signals.admittances import read_record
from .signals.traces import SIGNALS, Record, is_record, record_of
from .tables.admittances import read_admittances
from .tables.currents import CURRENTS
from .tables.curves import PATTERNS, is_curve, read_curves
from .tables.near_fields import NEAR_FIELDS
from .tables.report_rows import report_table
from .tables.report_values import read_report_values
from .tables.tabular import read_grid
from .tables.vocabulary import ADMITTANCES
from .text import Text
from .touchstone.networks import ScikitNetwork, read_network
from .touchstone.one_port import read_touchstone
from .touchstone.syntax import is_touchstone
from .wires.mininec import is_mininec, read_mininec
from .wires.nec import is_nec, read_nec

#: The headings that are known, for every kind of table.
_VOCABULARIES = (ADMITTANCES, SIGNALS, CURRENTS, PATTERNS, NEAR_FIELDS)


def _in_its_format(text: Text, options: ReadingOptions) -> Results | Record:
    """A file's results, or a `Record` in time, which may still need the signal in another file."""
    if is_mininec(text):
        return read_mininec(text, options)
    if is_nec(text):
        return read_nec(text, options)
    if is_touchstone(text):
        return read_touchstone(text, options)
    refuse_foreign(text)
    try:
        return _as_table(text, options)
    except InputError as error:
        hint = hint_for(text)
        if hint:
            raise InputError(f"{str(error).rstrip('.')}. {hint}") from None
        raise


def _as_table(text: Text, options: ReadingOptions) -> Results | Record:
    """Read a table by the kind that its headings show."""
    given = options.antenna.keys() - {"free_space_impedance"}
    of_report = report_table(text, options.columns, given, with_results=True)
    if of_report:
        return read_report_values(*of_report, options)
    grid = read_grid(text, _VOCABULARIES, options.columns)
    if is_record(grid):
        return record_of(grid)
    if is_curve(grid):
        return read_curves(grid, options)
    return read_admittances(grid, options)


def _read(source: Text | ScikitNetwork, options: ReadingOptions) -> Results | Record:
    """One source's results with their reference plane, or its `Record` in time."""
    if not isinstance(source, Text):
        return read_network(source, options)
    found = _in_its_format(source, options)
    if isinstance(found, Results):
        found.plane = plane_of(source, options)
    return found


def _joins_earlier(record: Record, waiting: list[Results | Record]) -> bool:
    """Add a record's signals to the first waiting record that lacks them, and say whether there was one."""
    return any(isinstance(earlier, Record) and earlier.take_in(record) for earlier in waiting)


def _finished(run: Results | Record, options: ReadingOptions) -> Results:
    """The results of a run to which no more files will be added."""
    return run if isinstance(run, Results) else read_record(run, options)


def read_files(texts: Iterable[Text | ScikitNetwork], options: ReadingOptions) -> Iterator[Results]:
    """The results of each run, in order. Two files that each hold one signal in time are one run.

    A scikit-rf Network may stand in the place of a file's text.

    Raises `InputError`, with the file's name and the place, if a file is in no format or cannot be used.
    """
    # A record that lacks a signal holds back the runs after it, so that their order is kept.
    waiting: list[Results | Record] = []
    for text in texts:
        found = _read(text, options)
        if not (isinstance(found, Record) and _joins_earlier(found, waiting)):
            waiting.append(found)
        while waiting and (isinstance(waiting[0], Results) or waiting[0].complete):
            yield _finished(waiting.pop(0), options)
    for run in waiting:
        yield _finished(run, options)


def read_results(text: Text, options: ReadingOptions) -> Results:
    """`read_files` for one file."""
    return next(read_files([text], options))
