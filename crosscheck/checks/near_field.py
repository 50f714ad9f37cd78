"""Checks of the near field and the charge, by the laws that they must obey.

Along the metal the electric field is that of the feed and the wire alone. Ampere's law gives the current, Faraday's law
holds around a loop, the charge is what the current leaves behind, and far out the field becomes the far field. Over a
cable's aperture it integrates to the potential f(r). The two packages agree.
"""

import math
from collections.abc import Sequence
from fractions import Fraction
from functools import partial
from typing import Any

import numpy as np

import fastpath
from fastpath.numerics.accuracy import EVERYDAY, tolerance_for
from reference.problem import FREE_SPACE_IMPEDANCE, Antenna, Coax, Dipole, Frill, Gap, Ground, Monopole

from ..runtime.wide import number, relative, wide, widened
from .along_wire import mean_between
from .metal import wire_ohms
from .packages import FAST, OF_FIELD, Answers, Package, SolutionQuestion, bands_of
from .verdict import Check, Job, at_most

#: Every one has a radius of 0.01 and an arm of 0.25 wavelengths, so that the same points suit all.
ANTENNAS: dict[str, Antenna] = {
    "a tube on a gap": Dipole("0.01", "0.5", Gap("0.04", "0.05")),
    "a rod on a cable": Monopole("0.01", "0.25", Coax(3, "2.1"), end="rod"),
    "a lossy wire": Monopole("0.01", "0.25", Gap("0.06"), wire_impedance=(300, 200)),
    "a tube on a cable": Monopole("0.01", "0.25", Coax(2)),
    "a rod on a frill": Dipole("0.01", "0.5", Frill(2), end="rod"),
}
#: r and z in wavelengths: over the aperture, above the tip, beside its rim, and far away.
POINTS = ("0.015", "0.002"), ("0.005", "0.26"), ("0.01000002", "0.25"), (6, 8)
_ZETA = widened(FREE_SPACE_IMPEDANCE)
#: A step inside the wall, as a share of the radius, that changes no digit.
_JUST_INSIDE = 1 - Fraction(1, 10**70)


def _largest(field: Sequence[Any]) -> Any:
    """The size against which a `NearField` is held, in volts per wavelength."""
    e_r, e_z, h_phi = map(number, field)
    return max(abs(e_r), abs(e_z), _ZETA * abs(h_phi))


def on_the_metal(package: Package, name: str, heights: Sequence[str]) -> list[Check]:
    """At these heights on the wall, E_z must be what is impressed there, and H_phi must give the current."""
    antenna = ANTENNAS[name]
    solution, a = package.solve(antenna), antenna.radius
    along, around = [], []
    for z in map(Fraction, heights):
        outer, current = solution.field(a, z), number(solution.current(z))
        inner = number(solution.field(a * _JUST_INSIDE, z).h_phi) if antenna.end == "tube" else 0
        impressed = -wide.fsum(1 / widened(band.width) for band in bands_of(antenna) if band.low < z < band.high)
        along.append(relative(outer.e_z, impressed + wide.conj(wire_ohms(antenna)) * current, _largest(outer)))
        h_phi = current / (2 * wide.pi * widened(a))
        around.append(relative(number(outer.h_phi) - inner, h_phi, _largest(outer) / _ZETA))
    flat = [(a / 2, antenna.finite_arm())] if antenna.end == "rod" else []
    if antenna.grounded:
        flat.append((4 * a, Fraction(0)))
    along += [relative(field.e_r, 0, _largest(field)) for field in (solution.field(*point) for point in flat)]
    limit = 3 * package.tolerance
    return [
        at_most(f"E along the metal of {name}, {package}", max(along), limit, "less the feed's and the wire's own"),
        at_most("... and Ampere's law", max(around), limit, "H_phi on the wall against the current"),
    ]


def faraday(name: str) -> list[Check]:
    """The fast path's E around a loop over the tip, which crosses the cylinder r = a, against the flux through it."""
    solution = fastpath.solve(ANTENNAS[name])
    t, weight = np.polynomial.legendre.leggauss(48)
    misses = []
    # Each loop spans r and z. The second lies over a cable's aperture, and crosses its outer edge.
    for (inner, outer), (low, high) in (((0, 0.03), (0.255, 0.3)), ((0.01, 0.04), (0.004, 0.028))):
        r, z = inner + (outer - inner) * (1 + t) / 2, low + (high - low) * (1 + t) / 2
        dr, dz = (outer - inner) / 2 * weight, (high - low) / 2 * weight
        across = dr @ solution.field(r[:, None], [high, low]).e_r
        upright = solution.field([[inner], [outer]], z).e_z @ dz
        flux = 1j * math.tau * float(_ZETA) * dr @ solution.field(r[:, None], z).h_phi @ dz
        terms = np.array([across[0], -across[1], upright[0], -upright[1], -flux])
        misses.append(abs(terms.sum()) / np.abs(terms).sum())
    return [at_most(f"Faraday's law beside {name}", max(misses), EVERYDAY, "around two loops, over their terms' size")]


def far_away(name: str) -> list[Check]:
    """The fast path's r E_theta at eight distances, extrapolated in 1/r, against its far field."""
    solution = fastpath.solve(ANTENNAS[name])
    distances = np.array([5, 10, 15, 20, 30, 45, 65, 100])  # Whole wavelengths, which add no phase.
    field = solution.field(4 * distances // 5, 3 * distances // 5)
    values = distances * (0.6 * field.e_r - 0.8 * field.e_z)
    limit = np.polynomial.Chebyshev.fit(1 / distances, values, len(distances) - 1)(0)
    miss = relative(limit, solution.far_field(math.degrees(math.atan2(4, 3))))
    return [at_most(f"far field of {name}, from its near field", miss, 1e-10, "extrapolated from 5 to 100 wavelengths")]


def potential(package: Package) -> list[Check]:
    """E_r of the infinite monopole, integrated over a part of its aperture, against the 1968 report's f(r)."""
    a, low, high = Fraction("0.0159"), Fraction(2, 5), Fraction(1, 2)
    solution = package.solve(Monopole(a, math.inf, Coax(2, "2.1")))
    count = (package.digits or 14) // 2 - 1  # Each node gains more than two digits, so far from the edge.
    volts = mean_between(lambda x: solution.field(a * (1 + x), 0).e_r, low, high, count) * widened(a * (high - low))
    f = [number(package.module.gap_potential(a, 2, x, permittivity="2.1", **package.options)) for x in (low, high)]
    miss = relative(volts, f[1] - f[0], 1)
    return [at_most(f"E_r in a cable's aperture, {package}", miss, package.tolerance, "integrated, against f(r)")]


def continuity(package: Package, antenna: Antenna) -> list[Check]:
    """The charge on a stretch of the wire must be what the currents at its two ends leave there."""
    solution, low, high = package.solve(antenna), Fraction("0.15"), Fraction("0.151")
    count = math.ceil((package.digits or 14) / 5) + 1  # Each node gains five digits on so short a stretch.
    charge = mean_between(solution.charge, low, high, count) * widened(high - low)
    before, after = (number(solution.current(z)) for z in (low, high))
    miss = relative(before + 1j * charge, after)
    return [at_most(f"continuity on {antenna}, {package}", miss, 2 * package.tolerance, "the charge against dI/dz")]


def agreement(name: str, points: Sequence[tuple[Any, Any]], digits: int) -> list[Check]:
    """Compare the packages' fields at these `points`, with the reference at so many `digits`."""
    antenna = ANTENNAS[name]
    fast, slow = Answers(FAST, antenna), Answers(Package(digits), antenna)
    questions = [SolutionQuestion(part, point=(Fraction(r), Fraction(z))) for r, z in points for part in OF_FIELD]
    worst = max(relative(fast(q), slow(q), fast.scale(q)) for q in questions)
    detail = f"worst relative difference at {len(points)} points, against {digits} digits"
    return [at_most(f"near field of {name}", worst, tolerance_for(antenna), detail)]


def jobs(full: bool) -> list[Job]:
    """The fast path on every antenna. The reference takes a few points at 14 digits, or with `full` all at 30."""
    slow, tube = Package(30 if full else 14), ANTENNAS["a tube on a gap"]
    heights = "0.003", "0.05", "0.2", "0.2499"
    charged = [*ANTENNAS.values(), Dipole("0.01", "0.5", Gap("0.04"), surroundings=Ground("0.3", permittivity=10))]
    found: list[Job] = [partial(potential, FAST), *(partial(continuity, FAST, antenna) for antenna in charged)]
    for name in ANTENNAS:
        found += [partial(on_the_metal, FAST, name, heights), partial(faraday, name), partial(far_away, name)]
    if not full:
        found.append(partial(on_the_metal, slow, "a tube on a gap", heights[1:2]))
        found.append(partial(agreement, "a tube on a gap", POINTS[1:], 14))
        return [*found, partial(agreement, "a tube on a cable", POINTS[:1], 14)]
    found += [partial(potential, Package(16)), partial(continuity, slow, tube), partial(continuity, slow, charged[-1])]
    found += [partial(on_the_metal, slow, name, heights[1:3]) for name in list(ANTENNAS)[:3]]
    return found + [partial(agreement, name, POINTS, 30 if name == "a tube on a gap" else 16) for name in ANTENNAS]
