"""Checks of both packages' admittance and current against the finite-element model in `witnesses.fem`.

That model meshes the real structure and shares no mathematics with the packages, so it would show a mistake that they
have in common. It needs the extra `fem`, so it is imported late, and without the extra these checks are skipped.
One line then says so for `meshed_surroundings` and `meshed_fields` too, which use the same model.
"""

import math
from collections.abc import Iterable
from fractions import Fraction
from functools import partial
from typing import NamedTuple

from reference.problem import Antenna, Coax, Dipole, Gap, Load, Monopole

from ..runtime.wide import relative
from .packages import FAST, Package
from .verdict import Check, Job, at_most, lacking

#: The polynomial degree of the elements.
ORDER = 9
#: The layers of shrinking cells around each edge.
RINGS = 18
#: The largest relative difference that passes, which is set by the accuracy of that mesh.
LIMIT = 5e-10
_PACKAGES = Package(12), FAST


class MeshedAntenna(NamedTuple):
    """An antenna to try, with the heights at which its current is compared and the fineness of its mesh."""

    antenna: Antenna
    #: Where the current is compared, as shares of the arm. Each adds to the mesh.
    shares: tuple[Fraction, ...] = ()
    order: int = ORDER
    rings: int = RINGS
    #: The angles of the plane waves, in degrees, whose currents are compared at those heights.
    angles: tuple[str, ...] = ()


# Heights, as shares of the arm. The negative ones are on a dipole's lower arm.
_FOOT = Fraction(0)
_ABOVE = Fraction("0.6")
_BELOW = Fraction("-0.6")
_RIM = Fraction(1)
_OTHER_RIM = Fraction(-1)

SUBJECTS = {
    "the infinite monopole": MeshedAntenna(Monopole("0.0159", math.inf, Coax(2))),
    "a tube": MeshedAntenna(Monopole("0.0159", "0.25", Coax(2)), (_FOOT, _ABOVE)),
    "a rod": MeshedAntenna(Monopole("0.0159", "0.25", Coax(2), end="rod"), (_FOOT, _ABOVE, _RIM)),
    "the infinite monopole on PTFE": MeshedAntenna(Monopole("0.05", math.inf, Coax(3, "2.1"))),
    "a rod on PTFE": MeshedAntenna(Monopole("0.005", "0.24", Coax("3.3", "2.1"), end="rod")),
    "a short tube on ceramic": MeshedAntenna(Monopole("0.05", "0.06", Coax(2, 10))),
    "a tube with two propagating modes inside": MeshedAntenna(Monopole(1, "0.6", Coax("1.2")), (_ABOVE,)),
    "a rod as thick, on PTFE": MeshedAntenna(Monopole(1, "0.6", Coax("1.2", "2.1"), end="rod")),
    "a lossy monopole on a gap": MeshedAntenna(
        Monopole("0.01", "0.25", Gap("0.02"), wire_impedance=(300, 300)), (_ABOVE,)
    ),
    "a loaded dipole, fed off centre and read at the centre of its gap": MeshedAntenna(
        Dipole("0.04", "0.62", Gap("0.08", "0.115", reading="centre"), loads=[Load((50, 100), "0.08", "-0.1")])
    ),
    "a cut rod": MeshedAntenna(Dipole("0.04", "0.5", Gap("0.05", "0.06", open=True), end="rod"), (_OTHER_RIM, _RIM)),
}
MORE_SUBJECTS = {
    "a thin wire": MeshedAntenna(Monopole("1e-6", "0.25", Coax("2.3"))),
    "a thin gap": MeshedAntenna(Monopole("0.05", "0.25", Coax("1.0001"), end="rod")),
    "a wide gap": MeshedAntenna(Monopole("0.001", "0.25", Coax(300), end="rod"), (_FOOT, _RIM)),
    "a stub": MeshedAntenna(Monopole("0.001", "0.002", Coax(2, "2.1"))),
    "a long tube on PTFE": MeshedAntenna(Monopole("0.01", "10.3", Coax("3.3", "2.1")), (_ABOVE,)),
    "the highest permittivity": MeshedAntenna(Monopole("0.01", "0.3", Coax("4.5", 100), end="rod"), (_FOOT,)),
    "a tube just below its first interior cut-off": MeshedAntenna(Monopole("0.3827", "0.5", Coax("1.2"))),
    "a tube just above it": MeshedAntenna(Monopole("0.3828", "0.5", Coax("1.2"))),
    "the thickest tube, as a low collar": MeshedAntenna(Monopole(2, "0.035", Coax("1.175"))),
    "the thickest tube, on PTFE": MeshedAntenna(Monopole(2, "1.3", Coax("1.1", "2.1"))),
    "the thickest rod": MeshedAntenna(Monopole(2, 1, Coax("1.175"), end="rod"), (_FOOT, _RIM)),
    "the current on the infinite monopole": MeshedAntenna(
        Monopole("0.0159", math.inf, Coax(2, "2.1")), (_FOOT, _ABOVE)
    ),
    "a thin half-wave dipole": MeshedAntenna(Dipole("0.001", "0.5", Gap("0.02", reading="centre")), (_BELOW,)),
    "a rod on a narrow gap": MeshedAntenna(Monopole("0.05", "0.25", Gap("1e-4"), end="rod"), (_FOOT, _RIM)),
    "the widest band, near a tip": MeshedAntenna(Dipole("0.05", "1.6", Gap(1, "-0.2")), (_BELOW, _ABOVE)),
    "a gap on a tube with modes inside": MeshedAntenna(Dipole(1, "1.2", Gap("0.2", "0.3")), (_BELOW,)),
    "a thick cut rod with a load in its gap": MeshedAntenna(
        Monopole(
            "0.5", "0.7", Gap("0.1", "0.3", reading="centre", open=True), end="rod", loads=[Load((3, 9), "0.1", "0.3")]
        ),
        (Fraction(3, 7), _RIM),
    ),
    "bands that touch": MeshedAntenna(
        Monopole(
            "0.02", "0.3", Gap("0.04"), end="rod", loads=[Load((0, 90), "0.02", "0.05"), Load((70, -30), "0.1", "0.11")]
        ),
        (Fraction(1, 5),),
    ),
    "a resistive wire": MeshedAntenna(Dipole("0.005", "0.9", Gap("0.03", "0.2"), wire_impedance=(1000, 0)), (_BELOW,)),
    "a reactive wire": MeshedAntenna(Monopole("0.001", "0.25", Gap("0.02"), wire_impedance=(0, 400)), (_ABOVE,)),
    "the slowest surface wave": MeshedAntenna(
        Monopole("0.05", "0.1", Gap("0.02"), wire_impedance=(0, 10_000)), order=11
    ),
    "the thickest, lossiest wire": MeshedAntenna(
        Dipole("0.05", "0.3", Gap("0.05", "0.04"), wire_impedance=(10_000, 10_000)), (_BELOW,), order=11
    ),
    "the thickest resistive wire": MeshedAntenna(
        Monopole("0.05", "0.2", Gap("0.05"), wire_impedance=(10_000, 0)), order=11
    ),
}


def listed(values: Iterable[Fraction | str | int]) -> str:
    """Heights or angles, as a check's detail shows them."""
    return ", ".join(f"{float(value):g}" for value in values)


def compare(name: str, subject: MeshedAntenna) -> list[Check]:
    """Solve `subject` by finite elements, and compare both packages' Y, currents and mutual values with the result.

    A difference in the current is relative to the current at the feed, where that is the larger. Under a plane wave it
    is relative to the largest current at the subject's heights.
    """
    from ..witnesses import fem

    antenna = subject.antenna
    heights = [share * (antenna.arm or 1) for share in subject.shares]
    meshed = fem.solve(antenna, heights, angles=subject.angles, order=subject.order, rings=subject.rings)
    admittances, currents, received, mutual = [], [], [], []
    for package in _PACKAGES:
        solution = package.module.solve(antenna, convention="physics", **package.options)
        admittances.append(relative(solution.admittance, meshed.admittance))
        pairs = zip(map(solution.current, heights), meshed.currents, strict=True)
        currents += [relative(*pair, scale=abs(meshed.admittance)) for pair in pairs]
        for angle, truths in zip(subject.angles, meshed.received, strict=True):
            values = [solution.received_current(z, angle) for z in heights]
            received += [relative(*pair, scale=max(map(abs, truths))) for pair in zip(values, truths, strict=True)]
        if meshed.mutual:
            y21, z21 = meshed.mutual
            mutual += [relative(solution.mutual_admittance, y21), relative(solution.mutual_impedance, z21)]
    lines = [
        (f"finite elements, {name}", admittances, f"both packages on {antenna}"),
        ("... and its current", currents, f"at z = {listed(heights)}"),
        ("... and its current under a plane wave", received, f"from {listed(subject.angles)} degrees"),
        ("... and its mutual admittance and impedance", mutual, "each relative to itself"),
    ]
    return [at_most(title, max(errors), LIMIT, detail) for title, errors, detail in lines if errors]


def import_error() -> str | None:
    """Why the model cannot be imported, or None if it can."""
    try:
        from ..witnesses import fem  # noqa: F401
    except ImportError as error:
        return str(error)
    return None


def jobs(full: bool) -> list[Job]:
    """One job for each of `SUBJECTS`; with `full`, for each of `MORE_SUBJECTS` too."""
    error = import_error()
    if error:
        return [partial(lacking, "the finite-element model", "fem", error)]
    return [partial(compare, *named) for named in (SUBJECTS | MORE_SUBJECTS if full else SUBJECTS).items()]
