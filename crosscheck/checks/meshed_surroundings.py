"""Checks of a dipole over ground or beside a twin, and of reception, against the finite elements of `witnesses.fem`.

An upright dipole is meshed with its ground. A horizontal one, or a twin, is meshed alone and coupled in physical space.
The comparison and its limit are those of `finite_elements`.
"""

from fractions import Fraction
from functools import partial
from typing import Any

from reference.problem import Dipole, Gap, Ground, Load, Monopole, Twin

from .finite_elements import MeshedAntenna, compare, import_error
from .verdict import Job

# Heights, as shares of the arm. The negative ones are on a dipole's lower arm.
_BELOW = (Fraction("-0.6"),)
_BOTH_ARMS = Fraction("-0.6"), Fraction("0.6")
_WITH_RIMS = Fraction(-1), Fraction("-0.6"), Fraction(1)
_FROM_FOOT = Fraction(0), Fraction("0.6"), Fraction(1)

_GAP = Gap("0.04", "0.05")
_AT_CENTRE = Gap("0.04", "0.05", reading="centre")
_LOADS = [Load((50, 100), "0.04", "-0.09")]
#: A quicker mesh, which is still well within the limit for most subjects.
_coarser = partial(MeshedAntenna, order=8, rings=17)


def _half_wave(radius: str, beside: Ground | Twin | None, gap: Gap = _GAP, **options: Any) -> Dipole:
    """A dipole half a wavelength long, fed off centre. The `options` are those of `Dipole`."""
    return Dipole(radius, "0.5", gap, surroundings=beside, **options)


SUBJECTS = {
    "a lossy tube, a radius above dry ground": _coarser(
        _half_wave("0.04", Ground("0.29", permittivity=10, loss=3), wire_impedance=(300, 300)), _BELOW, angles=("55",)
    ),
    "a horizontal dipole over dry ground": _coarser(
        _half_wave("0.01", Ground("0.15", "horizontal", permittivity=13, loss=3)), _BELOW
    ),
    "a terminated twin": _coarser(_half_wave("0.01", Twin("0.3", (50, -20))), _BELOW),
}
MORE_SUBJECTS = {
    "a thin tube, a radius above sea water": MeshedAntenna(
        _half_wave("0.001", Ground("0.251", permittivity=81, loss=9000)), _BELOW, angles=("89.9",)
    ),
    "a rod, a radius above perfect ground": MeshedAntenna(_half_wave("0.04", Ground("0.29"), end="rod"), _WITH_RIMS),
    "a tube over ground that is nearly air": _coarser(
        _half_wave("0.04", Ground("0.3", permittivity="1.0001")), _BELOW, angles=("89.5",)
    ),
    "a loaded tube over lossless ground, read at the centre of its gap": _coarser(
        _half_wave("0.04", Ground("0.29", permittivity=81), _AT_CENTRE, loads=_LOADS), _BELOW, angles=("83.66",)
    ),
    "a cut rod over the densest ground": MeshedAntenna(
        _half_wave("0.04", Ground("0.3", permittivity=1000, loss=10**8), Gap("0.05", "0.06", open=True), end="rod"),
        _BELOW,
        rings=24,  # The edges of a band get half of them, and here those are corners of the metal.
        angles=("70",),
    ),
    "a tube with modes inside, over ground": MeshedAntenna(
        Dipole(1, "1.2", Gap("0.2", "0.3"), surroundings=Ground("1.6", permittivity=4, loss=1)),
        _BOTH_ARMS,
        angles=("10", "60"),
    ),
    "a thick rod over ground": MeshedAntenna(
        Dipole("0.5", 1, Gap("0.2", "0.2"), end="rod", surroundings=Ground(1, permittivity=4)),
        _WITH_RIMS,
        angles=("60",),
    ),
    "a long resistive wire, high over ground": _coarser(
        Dipole("0.02", "2.2", Gap("0.1"), wire_impedance=(1000, 0), surroundings=Ground(5, permittivity=13, loss=30)),
        _BELOW,
        angles=("15",),
    ),
    "a receiving tube, terminated in its gap": _coarser(
        _half_wave("0.005", None, loads=[Load((73, -42), "0.04", "0.05")]),
        _BOTH_ARMS,
        angles=("0.001", "25", "90", "170"),
    ),
    "a loaded, receiving rod on the ground": MeshedAntenna(
        Monopole("0.05", "0.3", Gap("0.04"), end="rod", loads=[Load((50, 100), "0.04", "0.1")]),
        _FROM_FOOT,
        angles=("15",),
    ),
    "a receiving reactive wire on the ground": _coarser(
        Monopole("0.002", "0.3", Gap("0.04"), wire_impedance=(0, 400)), _FROM_FOOT, angles=("5", "60")
    ),
    "the lowest horizontal dipole, over dry ground": _coarser(
        _half_wave("0.001", Ground("0.01", "horizontal", permittivity=13, loss=3))
    ),
    "a loaded horizontal dipole over perfect ground, read at the centre of its gap": _coarser(
        _half_wave("0.01", Ground("0.1", "horizontal"), _AT_CENTRE, loads=_LOADS), _BELOW
    ),
    "a horizontal lossy wire over sea water": _coarser(
        _half_wave("0.005", Ground("0.05", "horizontal", permittivity=81, loss=9000), wire_impedance=(300, 300))
    ),
    "a long horizontal dipole over lossless ground": _coarser(
        Dipole("0.01", "2.3", Gap("0.1", "0.4"), surroundings=Ground("0.1", "horizontal", permittivity=4)), _BELOW
    ),
    "a thick horizontal tube": MeshedAntenna(
        Dipole("0.5", "1.2", Gap("0.2", "0.3"), surroundings=Ground(5, "horizontal", permittivity=13, loss=3))
    ),
    "the closest twin": _coarser(_half_wave("0.001", Twin("0.02"))),
    "loaded, lossy twins, read at the centres of their gaps": _coarser(
        _half_wave("0.01", Twin("0.2", (0, -300)), _AT_CENTRE, loads=_LOADS, wire_impedance=(100, 200)), _BELOW
    ),
    "the farthest twin": MeshedAntenna(_half_wave("0.04", Twin(200))),
}


def jobs(full: bool) -> list[Job]:
    """One job for each of `SUBJECTS`; with `full`, for each of `MORE_SUBJECTS` too. None without the extra `fem`."""
    if import_error():
        return []
    return [partial(compare, *named) for named in (SUBJECTS | MORE_SUBJECTS if full else SUBJECTS).items()]
