"""The cautions that are printed on the verdict's own line, where the verdict alone would claim too much.

An example is "G is negative in 9 rows" after a pass. `outcome` collects them, and they never change the verdict.
"""

from collections.abc import Sequence

from ..readers.account import Omission
from ..readers.left_out import besides_skipped
from ..readers.samples import Results
from .comparisons import Case
from .conductance import alarms

#: So many places are named in one phrase.
_NAMED = 3


def _first_few(omissions: Sequence[Omission]) -> str:
    """The place and the reason of the first few omissions, and how many more there are."""
    named = ", ".join(f"{omission.place} ({omission.why})" for omission in omissions[:_NAMED])
    return named if len(omissions) <= _NAMED else f"{named} and {len(omissions) - _NAMED} more"


def cautions_on(results: Results, cases: Sequence[Case]) -> list[str]:
    """Short phrases on results that were not judged, on a missing phase, and on a G that is negative or far off.

    Each follows the verdict after a semicolon.
    """
    cautions = []
    unjudged = [omission for omission in besides_skipped(results) if omission.results]
    if unjudged:
        cautions.append(f"not judged: {_first_few(unjudged)}")
    if any(case.sample.s11_magnitude and case.measures for case in cases):
        cautions.append("abs(S11) alone is judged, and not its phase")
    return cautions + [alarm.caution for alarm in alarms(cases)]
