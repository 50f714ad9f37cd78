"""The coupling between a dipole and its twin, Y21 and Z21, with only the digits that are right.

`monopole admittance` adds these to its record. Signs are for exp(+j w t).
"""

from reference.problem import Antenna

from ..runtime.digits import DOUBLE_DIGITS, trusted
from .cells import PEAK_ERROR, from_fastpath, from_reference
from .values import Solver


def mutual_fields(antenna: Antenna, solver: Solver) -> dict[str, str]:
    """The parts of Y21 in siemens and of Z21 in ohms, as decimal text, for a dipole in wavelengths that has a twin."""
    y, z = solver.from_solution(
        antenna,
        lambda fast: (
            fast.mutual_admittance,
            from_fastpath(fast.mutual_impedance, PEAK_ERROR * abs(fast.mutual_impedance)),
        ),
        lambda slow: (slow.mutual_admittance, from_reference(slow.mutual_impedance)),
    )
    return {
        "mutual_conductance": trusted(y.conductance, y.conductance_error, y.digits or DOUBLE_DIGITS),
        "mutual_susceptance": trusted(y.susceptance, y.error, y.digits or DOUBLE_DIGITS),
        "mutual_resistance": trusted(z.value.real, z.error, z.digits),
        "mutual_reactance": trusted(-z.value.imag, z.error, z.digits),
    }
