"""A short note on what a file holds besides the rows that are judged.

The assessment prints it, as in "Left out: line 1 (a comment); the sheet 'old' (hidden)." It sums up the omissions of
the file's `Account`, which `monopole read` gives in full.
"""

import re
from collections import defaultdict
from collections.abc import Sequence

from .account import Omission
from .samples import Results

#: The note gives at most so many reasons.
_REASONS = 5
#: It names at most so many places for each reason.
_PLACES = 4
#: The reasons for which lines are left out that were only ever meant for a person to read.
_PROSE = re.compile(r"comment|title|banner|timing|a rule")
_SEE_ALL = "`monopole read` lists them all"


def besides_skipped(results: Results) -> list[Omission]:
    """What is left out, except for the rows that are skipped: the assessment counts and explains those already."""
    skip_reasons = {sample.fault for sample in results.samples if sample.skipped}
    return [omission for omission in results.account.left_out if omission.why not in skip_reasons]


def _by_reason(omissions: Sequence[Omission]) -> list[list[Omission]]:
    """The omissions in groups that share a reason. Those that may hold results come first, and prose comes last."""
    alike = defaultdict(list)
    for omission in sorted(omissions, key=lambda omission: (not omission.results, _is_prose(omission))):
        alike[omission.results, omission.why].append(omission)
    return list(alike.values())


def _is_prose(omission: Omission) -> bool:
    """Whether it is lines that were only meant for a person to read, such as a comment or a title."""
    return bool(omission.lines and not omission.results and _PROSE.search(omission.why))


def _clause(alike: Sequence[Omission]) -> str:
    """The words for omissions that share a reason, as in "line 1, line 9 (a comment)"."""
    places = ", ".join(omission.place for omission in alike[:_PLACES])
    if len(alike) > _PLACES:
        places += f" and {len(alike) - _PLACES} more"
    return f"{places} ({alike[0].why})"


def left_out_notes(omissions: Sequence[Omission]) -> list[str]:
    """A list of one note, of bounded length, that sums up the omissions; empty if there are none."""
    if not omissions:
        return []
    if len(omissions) > 2 and all(map(_is_prose, omissions)):
        return [f"Left out: comments, titles and the like, in {len(omissions)} places; {_SEE_ALL}."]
    groups = _by_reason(omissions)
    clauses = [_clause(alike) for alike in groups[:_REASONS]]
    rest = sum(map(len, groups[_REASONS:]))
    if rest:
        clauses.append(f"and {rest} more")
    if rest or any(len(alike) > _PLACES for alike in groups):
        clauses.append(_SEE_ALL)
    return [f"Left out: {'; '.join(clauses)}."]
