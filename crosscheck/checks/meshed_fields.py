"""Checks of both packages' near field and charge against the finite elements of `witnesses.fem`.

The model has no frill, and gives no field on the axis itself.
"""

import math
from functools import partial
from typing import NamedTuple

from reference.problem import FREE_SPACE_IMPEDANCE, Antenna, Coax, Dipole, Gap, Ground, Load, Monopole, NearField

from ..runtime.wide import relative
from .finite_elements import ORDER, RINGS, import_error, listed
from .packages import FAST, Package
from .verdict import Check, Job, at_most

#: The largest relative difference that passes. A gradient of the elements has fewer digits than their admittance.
LIMIT = 1e-7
_PACKAGES = Package(9), FAST


class ProbedAntenna(NamedTuple):
    """An antenna to try, with the places at which it is compared, in wavelengths."""

    antenna: Antenna
    #: Each point of the field as "r z", under a name for where it is.
    points: dict[str, str]
    #: The heights of the charge.
    charges: tuple[str, ...]
    #: A point very near an edge needs more than the usual rings.
    rings: int = RINGS


SUBJECTS = {
    "a tube on a gap": ProbedAntenna(
        Dipole("0.04", "0.5", Gap("0.04", "0.05")),
        {"beside the gap": "0.05 0.06", "on the wall": "0.04 -0.1", "inside": "0.02 0.22", "beyond a tip": "0.1 -0.4"},
        ("-0.1",),
    ),
    "a rod on PTFE": ProbedAntenna(
        Monopole("0.02", "0.25", Coax(3, "2.1"), end="rod"),
        {"over the aperture": "0.04 0.005", "above the face": "0.01 0.26"},
        ("0.1",),
    ),
}
MORE_SUBJECTS = {
    "a tube on a cable": ProbedAntenna(
        Monopole("0.0159", "0.25", Coax(2)),
        {
            "in the aperture": "0.024 0",
            "beside the aperture's edge": "0.0318 0.00001",
            "a wavelength away": "1 0.7",
        },
        ("0.001", "0.2499"),
        rings=22,
    ),
    "the infinite monopole on ceramic": ProbedAntenna(
        Monopole("0.05", math.inf, Coax(2, 10)),
        {"in the aperture": "0.09 0", "over it": "0.06 0.02", "on the wall": "0.05 0.6", "in the open": "0.5 0.3"},
        ("0.6",),
    ),
    "a lossy wire with a load": ProbedAntenna(
        Dipole(
            "0.01",
            "0.5",
            Gap("0.02", reading="centre"),
            loads=[Load((50, 100), "0.02", "0.1")],
            wire_impedance=(300, 300),
        ),
        {
            "on the load": "0.01 0.105",
            "on the wall": "0.01 -0.2",
            "inside": "0.005 -0.1",
        },
        ("0.004", "-0.2"),
    ),
    "a cut rod": ProbedAntenna(
        Dipole("0.04", "0.5", Gap("0.05", "0.06", open=True), end="rod"),
        {
            "in the gap": "0.02 0.07",
            "beside its edge": "0.04001 0.085",
            "on the face": "0.03 0.25",
            "below the other, near the axis": "0.002 -0.27",
            "on the wall by the rim": "0.04 -0.24999",
        },
        ("0.05", "-0.24999"),
        rings=24,
    ),
    "a tube with modes inside": ProbedAntenna(
        Dipole(1, "1.2", Gap("0.2", "0.3")),
        {"inside": "0.4 -0.1", "behind the gap": "0.99 0.3", "above the mouth": "0.5 0.9"},
        ("-0.3",),
    ),
    "a thick rod on a gap": ProbedAntenna(
        Monopole("0.5", "0.7", Gap("0.1"), end="rod"),
        {"on the face": "0.2 0.7", "above it": "0.45 1.1", "level with it": "0.6 0.7"},
        ("0.05", "0.4"),
    ),
    "a thin rod on a wide gap": ProbedAntenna(
        Monopole("0.011", "0.56", Gap("0.056"), end="rod"), {"above the face": "0.004 0.582"}, ("0.3",)
    ),
    "a short tube in a wide aperture": ProbedAntenna(
        Monopole("0.04", "0.08", Coax("3.2", 2)), {"above the rim": "0.04 0.09", "beside it": "0.04001 0.08"}, ("0.04",)
    ),
    "a tube over ground": ProbedAntenna(
        Dipole("0.04", "0.5", Gap("0.08"), surroundings=Ground("0.3", permittivity=10, loss=3)), {}, ("-0.249",)
    ),
}


def _difference(field: NearField, truth: NearField) -> float:
    """The largest difference in E_r, E_z and zeta H_phi, relative to the largest of the three."""
    units = 1, 1, float(FREE_SPACE_IMPEDANCE)
    size = max(abs(part) * unit for part, unit in zip(truth, units, strict=True))
    return max(relative(value, part, size / unit) for value, part, unit in zip(field, truth, units, strict=True))


def compare(name: str, subject: ProbedAntenna) -> list[Check]:
    """Solve `subject` by finite elements, and compare both packages' fields and charges with the result."""
    from ..witnesses import fem

    antenna, heights = subject.antenna, subject.charges
    points = [(r, z) for r, z in map(str.split, subject.points.values())]
    meshed = fem.solve(antenna, points=points, charges=heights, order=ORDER, rings=subject.rings)
    solved = [package.solve(antenna) for package in _PACKAGES]
    checks = []
    if points:
        errors = {
            where: max(_difference(solution.field(*point), truth) for solution in solved)
            for where, point, truth in zip(subject.points, points, meshed.fields, strict=True)
        }
        worst = max(errors, key=errors.__getitem__)
        detail = f"both packages at {len(points)} points by {antenna}; the worst is {worst}"
        checks.append(at_most(f"finite elements, the field of {name}", errors[worst], LIMIT, detail))
    pairs = list(zip(heights, meshed.charges, strict=True))
    error = max(relative(solution.charge(z), truth) for solution in solved for z, truth in pairs)
    return [*checks, at_most(f"finite elements, the charge on {name}", error, LIMIT, f"at z = {listed(heights)}")]


def jobs(full: bool) -> list[Job]:
    """One job for each of `SUBJECTS`; with `full`, for each of `MORE_SUBJECTS` too. None without the extra `fem`."""
    if import_error():
        return []
    return [partial(compare, *named) for named in (SUBJECTS | MORE_SUBJECTS if full else SUBJECTS).items()]
