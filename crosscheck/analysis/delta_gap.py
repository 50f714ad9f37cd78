"""The conductance of an antenna whose source has no width."""

from reference.problem import Antenna, exact

from ..runtime.digits import DOUBLE_DIGITS, trusted
from .values import Solver

#: The second feed is this many times as wide as the first.
WIDENED = 4


def limiting_conductance(thin: Antenna, wider: Antenna, solver: Solver) -> str:
    """G in siemens, as decimal text, from the same wire on the thinnest feed and on one `WIDENED` times as wide.

    G approaches its limit as the width or faster, so the difference of the two is more than the way that is left to
    go. Only the digits that this leaves are given.
    """
    near, far = solver.admittances([thin, wider])
    g, other = (exact("conductance", y.conductance) for y in (near, far))
    error = float(abs(g - other)) + float(near.conductance_error) + float(far.conductance_error)
    return trusted(g, error, solver.digits or DOUBLE_DIGITS)
