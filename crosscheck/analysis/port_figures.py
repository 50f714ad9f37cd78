"""What an engineer reads off an admittance, each figure with only the digits that are right.

Each formula is evaluated at the admittance, and at the four corners of its errors in G and in B. All signs are for
exp(+j w t).
"""

import math
import sys
from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import product
from typing import Any

import numpy as np

from reference.problem import Admittance

from ..runtime.digits import DOUBLE_DIGITS, trusted
from ..runtime.wide import wide, widened

CONVENTION = "exp(+j w t): Y = G + jB and Z = R + jX, so B > 0 is capacitive"
#: What the formulas' own rounding can do, relative to their arguments and to their results.
_ROUNDING = {float: 4 * sys.float_info.epsilon, object: 4 * wide.eps}


def _figures(G: Any, B: Any, ohms: Any, log1p: Callable[[Any], Any]) -> dict[str, Any]:
    """In siemens, ohms and decibels, for arrays of floats or of mpf."""
    g, b, square = G * ohms, B * ohms, G**2 + B**2
    # abs(S11)^2 = reflected/incident, and incident - reflected = 4g: a tiny G is never taken as a difference.
    incident, reflected = (1 + g) ** 2 + b**2, (1 - g) ** 2 + b**2
    return {
        "conductance": G,
        "susceptance": B,
        "resistance": G / square,
        "reactance": -B / square,
        "reflection_real": (1 - g**2 - b**2) / incident,
        "reflection_imaginary": -2 * b / incident,
        "reflection_magnitude": (reflected / incident) ** 0.5,
        "return_loss": 10 * log1p(4 * g / np.where(reflected > 0, reflected, 1)) / log1p(9),
        "vswr": (incident**0.5 + reflected**0.5) ** 2 / (4 * np.where(g > 0, g, 1)),
    }


def readings(admittances: Sequence[Admittance], ohms: Fraction, digits: int | None = None) -> dict[str, list[Any]]:
    """Each figure of each admittance on a line of `ohms`, as decimal text that is within one unit of its last digit.

    With `digits`, the admittances are the reference's, and no figure has more. A figure with no right digit is a zero
    such as 0e-13, which bounds it. The return loss is None for a match that is perfect within the error, and the VSWR
    is None unless G is positive, which eq. [35] does not ensure.
    """
    kind: Any = float if digits is None else object
    number, log1p = (float, np.log1p) if digits is None else (wide.mpf, np.frompyfunc(wide.log1p, 1, 1))
    line = float(ohms) if digits is None else widened(ohms)
    rows = [(y.conductance, y.susceptance, y.conductance_error, y.error) for y in admittances]
    G, B, G_error, B_error = np.array([[number(x) for x in row] for row in rows], kind).T
    G_error, B_error = G_error + abs(G) * _ROUNDING[kind], B_error + abs(B) * _ROUNDING[kind]
    values = _figures(G, B, line, log1p)
    corners = [_figures(G + i * G_error, B + j * B_error, line, log1p) for i, j in product((-1, 1), repeat=2)]
    errors = {
        name: np.max([abs(corner[name] - value) for corner in corners], axis=0) + 2 * abs(value) * _ROUNDING[kind]
        for name, value in values.items()
    }
    defined = {"return_loss": (abs(1 - G * line) > G_error * line) | (abs(B) > B_error), "vswr": G_error < G}
    most = [y.digits or DOUBLE_DIGITS for y in admittances]
    found = {}
    for name, value in values.items():
        cells = zip(value.tolist(), errors[name].tolist(), most, defined.get(name, np.ones(len(G))), strict=True)
        found[name] = [
            trusted(x, error, count) if known and math.isfinite(error) else None for x, error, count, known in cells
        ]
    return found
