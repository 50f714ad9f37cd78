"""Checks that a package's far field is the field that its own current radiates.

The current is integrated along the wire by `along_wire`, and the result is compared with `Solution.far_field`. Only
tubes are tried. A rod's end face radiates too, so rods are left to the finite elements.
"""

from collections.abc import Sequence
from fractions import Fraction
from functools import partial
from typing import Any

from reference.problem import FREE_SPACE_IMPEDANCE, Antenna, Coax, Dipole, Frill, Gap, Load, Monopole

from ..runtime.wide import number, wide, widened
from .along_wire import Current, CurrentNode
from .packages import FAST, Package
from .power import LOSSY_STUB
from .verdict import Check, Job, at_most

TUBES = (
    Monopole("0.0159", "0.25", Gap("0.02")),
    Dipole("0.005", "1.62", Gap("0.03", "0.115"), loads=[Load((50, 80), "0.1", "-0.7")], wire_impedance=(100, 300)),
    Dipole("0.9", "1.2", Gap("0.3", "-0.2", reading="centre")),
    Monopole("0.05", "0.6", Frill(3)),
    Dipole("0.01", "0.8", Frill(2)),
)
#: Long, so that its lobes cannot pass for the field of its small aperture.
ON_CABLE = Monopole("0.01", "1.3", Coax(3, "2.1"))
#: The terms in sin(theta)^2 that give the field of that aperture to 1e-14.
_APERTURE_TERMS = 4
#: The fields are compared at this many evenly spaced angles.
_ANGLES = 15


def _radiated(antenna: Antenna, current: Current, angle: Fraction) -> Any:
    """r E_theta exp(-ikr) in volts, `angle` degrees from the axis: that of the current, its image and any frill."""
    sine, cosine = wide.sinpi(widened(angle / 180)), wide.cospi(widened(angle / 180))
    k = 2 * wide.pi
    ring = wide.besselj(0, k * widened(antenna.radius) * sine)

    def element(sample: CurrentNode) -> Any:
        phase = k * sample.height * cosine
        return sample.current * (2 * wide.cos(phase) if antenna.grounded else wide.expj(-phase))

    field = -0.5j * widened(FREE_SPACE_IMPEDANCE) * sine * ring * current.integral(element)
    feed = antenna.feed
    if isinstance(feed, Frill):
        outer = wide.besselj(0, k * widened(antenna.radius * feed.ratio) * sine)
        field += (outer - ring) / (sine * wide.log(widened(feed.ratio))) * (1 if antenna.grounded else 0.5)
    return field


def miss(package: Package, antenna: Antenna) -> float:
    """The mean difference between the package's far field and that of its current, over the mean field.

    The field across a cable's aperture is not known here. Its far field is a quickly falling series in odd powers of
    sin(theta), whose first terms are fitted to the difference and taken away.
    """
    current = Current(package, antenna, nearer=True)
    solution = package.solve(antenna)
    angles = [Fraction((90 if antenna.grounded else 180) * (2 * n + 1), 2 * _ANGLES) for n in range(_ANGLES)]
    fields = [number(solution.far_field(angle)) for angle in angles]
    left = wide.matrix([x - _radiated(antenna, current, angle) for x, angle in zip(fields, angles, strict=True)])
    if isinstance(antenna.feed, Coax):
        sines = [wide.sinpi(widened(angle / 180)) for angle in angles]
        series = wide.matrix([[sine ** (2 * n + 1) for n in range(_APERTURE_TERMS)] for sine in sines])
        left -= series * wide.lu_solve(series, left)
    return float(wide.norm(left, 1) / wide.norm(wide.matrix(fields), 1))


def radiates(package: Package, what: str, antennas: Sequence[Antenna]) -> list[Check]:
    """Check the sum of `miss` over `antennas` against the package's tolerance. `what` names them in the line."""
    worst = wide.norm([miss(package, antenna) for antenna in antennas], 1)
    detail = f"relative difference over {_ANGLES} angles"
    if len(antennas) > 1:
        detail += f", summed over {len(antennas)}"
    return [at_most(f"the current radiates the far field, {what}, {package}", worst, package.tolerance, detail)]


def jobs(full: bool) -> list[Job]:
    """The fast path on every kind of feed; with `full`, also `reference` on one short antenna."""
    found: list[Job] = [partial(radiates, FAST, "gaps and frills", TUBES), partial(radiates, FAST, "cable", [ON_CABLE])]
    if full:
        found.append(partial(radiates, Package(30), "gap", [LOSSY_STUB]))
    return found
