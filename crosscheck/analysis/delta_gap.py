"""The conductance of an antenna whose source has no width, for `monopole admittance --delta-gap`.

The solvers need a feed of some width. So the wire is solved on two very narrow feeds from `description.thin_gap`, and
their difference shows how many digits of the limit are known.
"""

from reference.problem import Antenna, exact

from ..runtime.digits import DOUBLE_DIGITS, trusted
from .values import Solver

#: The second feed is this many times as wide as the first.
WIDENED = 4


def limiting_conductance(thin: Antenna, wider: Antenna, solver: Solver) -> str:
    """G in siemens, as decimal text, from the same wire on the thinnest feed and on one `WIDENED` times as wide.

    Both antennas are in wavelengths. G approaches its limit in proportion to the width, or faster, so the two values
    differ by more than the first differs from the limit. That difference counts as an error, and decides the digits.
    """
    near, far = solver.admittances([thin, wider])
    g, other = (exact("conductance", y.conductance) for y in (near, far))
    error = float(abs(g - other)) + float(near.conductance_error) + float(far.conductance_error)
    return trusted(g, error, solver.digits or DOUBLE_DIGITS)
