"""The kinds of golden table whose rows hold a near field, a received current or a mutual impedance.

Each is read off the `Solution` of the row's antenna. `quantities` does that with `reference`, to make a row, and the
checks do it with the fast path. The rows that the package ships are in `solution_cases`.
"""

from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from ..description.writing import FIELDS, FIELDS_ALONE
from .table import Row

_CONVENTION = "lengths in wavelengths; a dipole's length is from tip to tip; exp(+j w t)"


class SolutionKind(NamedTuple):
    """What one kind of table takes from a solution."""

    description: str
    #: Units and signs, in words, for the header.
    conventions: str
    #: The columns of the antenna, and of the place where the values are wanted.
    inputs: tuple[str, ...]
    #: The names of its complex values. Those in one group have the same unit, and end at the same decimal place.
    groups: tuple[tuple[str, ...], ...]
    #: Gives the values of a row, in that order, from the solution of either package.
    values: Callable[[Any, Row], Sequence[Any]]

    @property
    def outputs(self) -> tuple[str, ...]:
        """The columns of the results: the real and the imaginary part of each value."""
        return tuple(f"{name}_{part}" for group in self.groups for name in group for part in ("real", "imaginary"))


def _field(solution: Any, row: Row) -> Sequence[Any]:
    return tuple(solution.field(Fraction(row["r_wavelengths"]), Fraction(row["z_wavelengths"])))


def _received_current(solution: Any, row: Row) -> Sequence[Any]:
    return [solution.received_current(Fraction(row["z_wavelengths"]), Fraction(row["plane_wave_deg"]))]


SOLUTION_KINDS = {
    "near_field": SolutionKind(
        "The field beside an antenna",
        f"{_CONVENTION}; volts and amperes per wavelength, for a peak of one volt at the feed",
        (*FIELDS_ALONE, "r_wavelengths", "z_wavelengths"),
        (("e_r", "e_z"), ("h_phi",)),
        _field,
    ),
    "received_current": SolutionKind(
        "The current that a plane wave drives",
        f"{_CONVENTION}; amperes, with the gap shorted, for a wave whose E_theta is one volt a wavelength",
        (*FIELDS, "z_wavelengths", "plane_wave_deg"),
        (("current",),),
        _received_current,
    ),
    "mutual_impedance": SolutionKind(
        "The mutual impedance of a dipole and its twin",
        f"{_CONVENTION}; Z21 in ohms, for a current that is uniform around each wire",
        FIELDS,
        (("mutual_impedance",),),
        lambda solution, _: [solution.mutual_impedance],
    ),
}
