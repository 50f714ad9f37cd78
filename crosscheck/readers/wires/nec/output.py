"""Goes through a NEC output line by line, and hands each card, heading and row to the `Job` that it belongs to.

`formats` calls `is_nec` and `read_nec`. A file may hold several jobs, each of which starts with its structure. Only
what the program says about its model counts. The comments are the user's, and may say anything.
"""

import re
from collections.abc import Iterator

from reference.problem import InputError

from ...account import Ledger, Omission
from ...options import ReadingOptions
from ...samples import Results
from ...text import Text
from ..printout import tidy
from ..runs import Missing, WireRun, wire_results
from ..sections import BROKEN_OFF, preamble
from .cards import Echo
from .job import INPUT, Job

_BANNER = re.compile(r"NUMERICAL ELECTROMAGNETICS CODE *(?:\(([\w.+ -]{1,20})\))?")
#: Words between dashes, as in "- - - POWER BUDGET - - -".
_HEADING = re.compile(r"-[- ]{2,}+([A-Z][A-Z ]*[A-Z]) *+-[- ]*+")
_STRUCTURE = "STRUCTURE SPECIFICATION"
#: Lines that say how the program works, and the top of a banner's frame.
_REMARK = re.compile(
    r"-[- ]*MATRIX TIMING|FILL ?[=:]|[A-Z ]*\bTIME\b|ALLOCATE|APPROXIMATE INTEGRATION|THAT ARE MORE THAN"
    r"|WHEN MULTIPLE FREQ|LAST CARD READ|THE EXTENDED THIN|RANGE ?[=:]|EXP\(-JKR\)|[_|* ]+$"
)
#: These lines are whole even with no line end. The second is nec2c's complaint when a deck has no EN card.
_WHOLE = ("PERCENT", "TOO SHORT OR MISSING.")


def is_nec(text: Text) -> bool:
    """Whether the file has NEC's heading for a structure, or that for input parameters."""
    return f"{_STRUCTURE} -" in text.content or f"{INPUT} -" in text.content


class _Output:
    """The jobs of a file, one after another."""

    def __init__(self, text: Text) -> None:
        self._text = text
        self.ledger = Ledger(text)
        #: For each job that has neither an EN card nor an NX card, the cards that may have followed.
        self.unseen: list[Omission] = []
        self._job: Job | None = None
        self._preamble = preamble(self.ledger)
        #: Whether the file's last line is broken off.
        self._cut = False

    def runs(self) -> Iterator[WireRun | Missing]:
        """Each run, and each thing that is missing, in order. Raises `InputError` at a line that is damaged."""
        number = 0
        try:
            for number, raw in enumerate(self._text.lines, 1):
                line = tidy(raw)
                if not line:
                    continue
                match = _HEADING.fullmatch(line)
                heading = match[1] if match else ""
                if heading == _STRUCTURE or "NUMERICAL ELECTROMAGNETICS CODE" in line:
                    yield from self._end_job()
                    self._job = Job(self.ledger) if heading else None
                if self._job:
                    self._read(self._job, number, line, heading)
                    if heading:
                        yield from self._job.finished()
                elif heading == INPUT:
                    raise InputError("there is no structure specification before these results; give the whole file")
                else:
                    self._preamble.enter(number, line)
            yield from self._end_job()
        except InputError as error:
            raise self._text.error(error, number) from None

    def _read(self, job: Job, number: int, line: str, heading: str) -> None:
        """Give a tidied line to the job. `heading` holds its words if it is a heading.

        A last line with no line end, in the output of a card that computes, is taken to be broken off.
        """
        job.number = number
        may_be_cut = number == len(self._text.lines) and job.computing
        try:
            echo = Echo.of(line)
            if echo:
                job.read_card(echo)
                self.ledger.use(number, "cards")
            elif may_be_cut and not line.endswith(_WHOLE):
                self._cut = True
            elif _REMARK.match(line):
                self.ledger.leave_out(number, "timings and remarks")
            elif heading:
                if heading != _STRUCTURE:
                    job.begin(heading)
                job.section.enter_heading(number, line)
            else:
                job.section.enter(number, line)
        except InputError:
            if not may_be_cut:
                raise
            self._cut = True
        if self._cut:
            self.ledger.leave_out(number, BROKEN_OFF)

    def _end_job(self) -> Iterator[WireRun | Missing]:
        """Close the present job, if there is one, and yield what it has left."""
        job = self._job
        if job:
            job.end(self._cut)
            yield from job.finished()
            if not job.echo or job.echo.name not in ("EN", "NX"):
                place = f"any cards after line {job.number}"
                self.unseen.append(Omission(place, "the output ends before an EN card", results=True))


def read_nec(text: Text, options: ReadingOptions) -> Results:
    """Every run in a NEC output. An `InputError` names the line at which the file is damaged."""
    banner = _BANNER.search(text.content[:5000])
    program = banner[1] if banner and banner[1] else "NEC"
    output = _Output(text)
    results = wire_results(text, f"{program} output", output.runs(), options, output.ledger)
    account = output.ledger.account()
    results.account = account._replace(left_out=(*account.left_out, *output.unseen))
    return results
