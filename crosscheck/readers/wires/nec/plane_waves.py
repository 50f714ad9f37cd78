"""Reads the directions of NEC's plane waves, and checks them against the EX card that asks for them.

NEC solves once for each direction. It names the direction under the heading EXCITATION, or under a PT 1 or PT 2 card in
each row of a receiving pattern. `job` starts a run for each `Incidence`.
"""

import re

from reference.problem import InputError

from ..printout import NO_NUMBER, NUMBER, PrintedPhasor, Rounded, cells, is_scientific, result
from ..reception import Incidence
from .cards import Card

_ANGLE = rf"[=:] *({NUMBER.pattern}) *DEG"
_PLANE_WAVE = re.compile(rf"PLANE WAVE[- ]+THETA{_ANGLE}, *PHI{_ANGLE}")
#: The lines above the rows of a receiving pattern repeat the EX card, and name the columns.
ABOVE_ROWS = ("ETA", "TYPE", "AXIAL RATIO", "THETA", "(DEG)")


def named_direction(line: str) -> tuple[Rounded, Rounded] | None:
    """Theta and phi in degrees, from a line under EXCITATION; None if it names no plane wave."""
    match = _PLANE_WAVE.match(line)
    return (result(match[1]), result(match[2])) if match else None


def receiving_row(line: str) -> tuple[tuple[Rounded, Rounded], str, PrintedPhasor]:
    """Theta and phi, the segment's number and its current in amperes. Raises `InputError` if the row is damaged."""
    words = cells(line)
    if (
        len(words) != 5
        or not is_scientific(words[2])
        or not words[4].isdigit()
        or NO_NUMBER.search(" ".join(words[:2]))
    ):
        raise InputError("the row of the receiving pattern is cut short or damaged")
    theta, phi, size, phase = map(result, words[:4])
    return (theta, phi), words[4], PrintedPhasor.polar(size, phase)


def incidence(card: Card | None, theta: Rounded, phi: Rounded) -> Incidence:
    """The wave of an EX card that comes from a printed direction. Raises `InputError` unless it is a linear one."""
    kind = card.integers[0] if card else 0
    if kind in (2, 3):
        raise InputError("the plane wave is elliptically polarised, and only a linear one (EX 1) is solved")
    asked_theta = card.step_at(theta, 0) if card else None
    asked_phi = card.step_at(phi, 1) if card else None
    if not (card and kind == 1 and asked_theta and asked_phi):
        raise InputError("the plane wave does not match an EX card; give the whole file")
    return Incidence(asked_theta, asked_phi, card.rounded(2))
