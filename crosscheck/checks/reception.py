"""Checks that reception and transmission are reciprocal.

The mean current that a plane wave drives through a shorted gap is -2i/zeta times that gap's far field, in the direction
that the wave comes from. The packages find the two by different routes: one solves the wire for a band, and the other
for a wave.
"""

import math
from dataclasses import replace
from functools import partial

from reference.problem import FREE_SPACE_IMPEDANCE, Antenna, Dipole, Gap, Ground, Load, Monopole

from ..runtime.wide import number, relative, widened
from .along_wire import mean_between
from .packages import FAST, Package, bands_of
from .verdict import Check, Job, at_most

_TUBE = Dipole("0.002", "0.5", Gap("0.001", "0.04"))
#: Their gaps are narrow, and clear of the tips and the loads, so that few points give the mean.
ANTENNAS: dict[str, Antenna] = {
    "a tube": _TUBE,
    "a tube over soil": replace(_TUBE, surroundings=Ground("0.3", permittivity=10, loss=3)),
    "a loaded rod on the ground": Monopole(
        "0.02", "0.4", Gap("0.001", "0.1"), end="rod", loads=[Load((50, 100), "0.02", "0.25")]
    ),
    "a lossy wire": Dipole("0.001", "1.3", Gap("0.001", "-0.2"), wire_impedance=(300, 300)),
    "a tube with modes inside": Dipole("0.9", "1.2", Gap("0.001", "0.3")),
    "a rod one radius above the sea": Dipole(
        "0.01", "0.5", Gap("0.001"), end="rod", surroundings=Ground("0.26", permittivity=81, loss=9000)
    ),
}
#: In degrees. The pole of a wave from the first lies beside the contour V, and the last grazes the ground.
ANGLES = 12, 55, 89


def reciprocity(package: Package, name: str, angles: tuple[int, ...] = ANGLES) -> list[Check]:
    """Compare reception with transmission on the antenna of this `name` in `ANTENNAS`."""
    antenna = ANTENNAS[name]
    solution, gap = package.solve(antenna), bands_of(antenna)[0]
    count = math.ceil((package.digits or 14) / 5) + 1  # Each node gains five digits on so narrow a band.
    misses = []
    for angle in angles:
        received = mean_between(partial(solution.received_current, angle=angle), *gap, count)
        misses.append(relative(received, -2j * number(solution.far_field(angle)) / widened(FREE_SPACE_IMPEDANCE)))
    # The fast path counts its digits from the mean of the pattern, of which these fields are a tenth or more.
    limit = package.tolerance * (2 if package.digits else 10)
    detail = f"the shorted gap's current against its far field, from {', '.join(map(str, angles))} degrees"
    return [at_most(f"reciprocity on {name}, {package}", max(misses), limit, detail)]


def jobs(full: bool) -> list[Job]:
    """The fast path on every antenna. The reference, at 30 digits, takes the first at one angle, or with `full` all."""
    found: list[Job] = [partial(reciprocity, FAST, name) for name in ANTENNAS]
    if full:
        return found + [partial(reciprocity, Package(30), name) for name in ANTENNAS]
    return [*found, partial(reciprocity, Package(30), "a tube", ANGLES[:1])]
