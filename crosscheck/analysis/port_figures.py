"""What an engineer reads off an admittance: G, B, R, X, S11, the return loss and the VSWR.

Each figure is given with only the digits that are right. To find its error, its formula is evaluated at the admittance,
at the four corners of the errors in G and in B, and at the point within them that is nearest to a match. All signs are
for exp(+j w t). `records` puts the figures in the output of `monopole admittance` and `monopole sweep`.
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
#: The relative error that the formulas' own rounding can add to their arguments and to their results. The key is the
#: dtype of the arrays: `object` for mpf.
_ROUNDING = {float: 4 * sys.float_info.epsilon, object: 4 * wide.eps}


def _figures(G: Any, B: Any, ohms: Any, log1p: Callable[[Any], Any]) -> dict[str, Any]:
    """Every figure by its name, in siemens, ohms and decibels, on a line of `ohms`.

    G and B are arrays of floats or of mpf, in siemens, and `log1p` is the function that suits them.
    """
    g, b = G * ohms, B * ohms
    square = G**2 + B**2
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
    """Each figure of each admittance, as decimal text that is within one unit of its last digit.

    Args:
        admittances: In siemens.
        ohms: The reference impedance of S11, the return loss and the VSWR.
        digits: None if the admittances are the fast path's. Otherwise they come from `reference`, and no figure has
            more digits than its admittance.

    Returns:
        By the name of each figure, a text for each admittance, in siemens, ohms or decibels. A figure with no right
            digit is a zero such as 0e-13, which bounds it. The return loss is None for a match that is perfect within
            the error. The VSWR is None unless G is positive, which eq. [35] does not ensure.
    """
    kind: Any
    log1p: Callable[[Any], Any]
    if digits is None:
        kind, number, log1p = float, float, np.log1p
        line = float(ohms)
    else:
        kind, number, log1p = object, wide.mpf, np.frompyfunc(wide.log1p, 1, 1)
        line = widened(ohms)
    rows = [(y.conductance, y.susceptance, y.conductance_error, y.error) for y in admittances]
    G, B, G_error, B_error = np.array([[number(x) for x in row] for row in rows], kind).T
    G_error, B_error = G_error + abs(G) * _ROUNDING[kind], B_error + abs(B) * _ROUNDING[kind]
    values = _figures(G, B, line, log1p)
    corners = [_figures(G + i * G_error, B + j * B_error, line, log1p) for i, j in product((-1, 1), repeat=2)]
    # Beside a match, the return loss peaks on a side of that box, and not at a corner.
    nearest = np.clip(1 / line, G - G_error, G + G_error), np.clip(0 * line, B - B_error, B + B_error)
    corners.append(_figures(*nearest, line, log1p))
    errors = {
        name: np.max([abs(corner[name] - value) for corner in corners], axis=0) + 2 * abs(value) * _ROUNDING[kind]
        for name, value in values.items()
    }
    # Where each of these two figures exists. The others always do.
    defined = {"return_loss": (abs(1 - G * line) > G_error * line) | (abs(B) > B_error), "vswr": G_error < G}
    most = [y.digits or DOUBLE_DIGITS for y in admittances]
    found = {}
    for name, value in values.items():
        cells = zip(value.tolist(), errors[name].tolist(), most, defined.get(name, np.ones(len(G))), strict=True)
        found[name] = [
            trusted(x, error, count) if known and math.isfinite(error) else None for x, error, count, known in cells
        ]
    return found
