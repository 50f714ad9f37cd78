"""The error of the ground's, or the twin's, own part of the impedance: Z with the surroundings, less Z without them.

A solver's mesh makes much the same error in both, and that can hide a far larger one in the small part that the
surroundings add. So where the rows hold the same wire, mesh and frequency both ways, `own_part_findings` reports it. It
has no part in the verdict.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from reference.problem import Twin
from reference.problem.words import described

from ..runtime.digits import DOUBLE_DIGITS
from .comparisons import Case, Deviation
from .findings import Finding, short_percent
from .labels import label

#: Sizes that a solver rounded for printing are the same if they agree to so many digits.
_ROUNDED_DIGITS = 4


class OwnPart(NamedTuple):
    """A row with surroundings and its partner in free space. Impedances are R + jX in ohms, with X > 0 inductive."""

    case: Case
    alone: Case
    #: Z less that in free space: the true one, and the solver's.
    true: complex
    yours: complex
    #: In ohms, how far rounding and the errors of the true values may have moved their difference.
    slack: float
    #: The solver's Z less the true one, in free space.
    miss_alone: complex

    @property
    def error(self) -> float:
        """The solver's error, as a share of the true part."""
        return abs(self.yours - self.true) / abs(self.true)

    @property
    def doubt(self) -> float:
        """The uncertainty of `error`."""
        return self.slack / abs(self.true)


def _admittance(case: Case) -> Deviation | None:
    """A row's admittance, if it has a true G and B and an impedance that is known to be finite."""
    y = case.deviation
    if y is None or case.sample.widthless or len(case.sample.parts) < 2:
        return None
    return y if min(abs(y.yours), abs(y.true)) > 2 * y.doubt else None


def _impedance_slack(y: Deviation) -> float:
    """The doubt of an admittance's error, as one of the impedance in ohms."""
    least = min(abs(y.yours), abs(y.true))
    return y.doubt / least / (least - y.doubt)


def _key(case: Case) -> Hashable:
    """What a row shares with the same run in free space."""
    sample = case.sample
    digits = _ROUNDED_DIGITS if sample.segments else DOUBLE_DIGITS - 2
    wire = described(replace(sample.model, surroundings=None), sample.hertz, digits=digits)
    return wire, f"{sample.mesh or 0:.{_ROUNDED_DIGITS}g}", sample.segments and sample.segments.reduced_kernel


def own_parts(cases: Sequence[Case]) -> list[OwnPart]:
    """The own part of each row with surroundings that has one partner in free space, in its file or else in any."""
    if not any(case.sample.antenna and case.sample.antenna.surroundings for case in cases):
        return []
    rows = [(case, y) for case, y in zip(cases, map(_admittance, cases), strict=True) if y]
    alone = defaultdict(list)
    for case, y in rows:
        if not case.sample.model.surroundings:
            alone[_key(case)].append((case, y))
    found = []
    for case, y in rows if alone else ():
        partners = alone[_key(case)] if case.sample.model.surroundings else []
        partners = [pair for pair in partners if pair[0].sample.file == case.sample.file] or partners
        if len({free.yours for _, free in partners}) == 1:
            partner, free = partners[0]
            true, yours = 1 / y.true - 1 / free.true, 1 / y.yours - 1 / free.yours
            slack = _impedance_slack(y) + _impedance_slack(free)
            if abs(true) > slack:  # Otherwise the surroundings are too far or too faint to show in these digits.
                found.append(OwnPart(case, partner, true, yours, slack, 1 / free.yours - 1 / free.true))
    return found


def _ohms(z: complex) -> str:
    return f"{z.real:.4g}{'-' if z.imag < 0 else '+'}j{abs(z.imag):.4g}"


def own_part_findings(cases: Sequence[Case]) -> Iterator[Finding]:
    """A finding for the rows over ground and one for those with a twin, each on the row that is most surely wrong."""
    by_name = defaultdict(list)
    for part in own_parts(cases):
        by_name["twin" if isinstance(part.case.sample.model.surroundings, Twin) else "ground"].append(part)
    for name, parts in by_name.items():
        worst = max(parts, key=lambda part: (not part.case.coarse, part.error - part.doubt))
        message = (
            f"Z less Z in free space is {_ohms(worst.yours)} ohms, for a true {_ohms(worst.true)}: an error of "
            f"{short_percent(worst.error)}, give or take {short_percent(worst.doubt)} ({label(worst.case.sample)})."
        )
        if len(parts) > 1:
            message += f" That is the worst of {len(parts)} runs; --json lists them all."
        runs = [
            {
                "case": part.case.label,
                "free_space_case": part.alone.label,
                "value": [part.yours.real, part.yours.imag],
                "true": [part.true.real, part.true.imag],
                "error": part.error,
                "uncertainty": part.doubt,
            }
            for part in parts
        ]
        figures = {"error": worst.error, "uncertainty": worst.doubt, "runs": runs}
        yield Finding(f"{name}_part", f"The {name}'s own part", f"{message} It has no part in the verdict.", figures)
