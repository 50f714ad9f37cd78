"""Checks of a dipole over ground or beside a twin, by what must hold whatever the method.

Ground of permittivity 1 is no ground. What goes in at the gap is radiated, or heats a twin's termination. The pattern
is that of the current and of its image, and integrates to the radiated power. The two packages agree.
"""

from dataclasses import replace
from fractions import Fraction
from functools import partial

import numpy as np

import fastpath
from fastpath.numerics.accuracy import tolerance_for
from reference.problem import FREE_SPACE_IMPEDANCE, Antenna, Dipole, Gap, Ground, Load, Metal, Twin
from reference.problem.arguments import widest_angle

from ..runtime.wide import number, relative, wide, widened
from .agreement import solutions
from .along_wire import Current
from .packages import FAST, Package, quantities_of
from .verdict import Check, Job, at_most

_OFFSET = Dipole("0.002", "0.5", Gap("0.02", "0.04"))
_ROD = Dipole("0.01", "0.5", Gap("0.04", "0.05"), end="rod")
UPRIGHT = replace(_OFFSET, surroundings=Ground("0.3"))
LYING = replace(_OFFSET, surroundings=Ground("0.15", "horizontal"))
ON_SOIL = replace(_OFFSET, surroundings=Ground("0.15", "horizontal", permittivity=13, loss=3))
PAIR = replace(_OFFSET, surroundings=Twin("0.3", (50, 30)))

#: The antennas on which the packages are compared, by the name that is printed. The full run adds `MORE_ANTENNAS`.
ANTENNAS: dict[str, Antenna] = {
    "a vertical dipole over soil": replace(_OFFSET, surroundings=Ground("0.3", permittivity=10, loss=3)),
    "a horizontal dipole over soil": ON_SOIL,
    "a dipole with a terminated twin": PAIR,
}
MORE_ANTENNAS: dict[str, Antenna] = {
    "a rod one radius above the sea": replace(_ROD, surroundings=Ground("0.26", permittivity=81, loss=9000)),
    "a loaded copper dipole high above ground that is nearly air": Dipole(
        "0.001",
        "0.62",
        Gap("0.03", "0.115", reading="centre"),
        loads=[Load((50, 100), "0.02", "-0.1")],
        wire_impedance=Metal("3e8", conductivity="5.8e7"),
        surroundings=Ground(1000, permittivity="1.000001"),
    ),
    "the lowest horizontal dipole, over lossless ground": Dipole(
        "0.001", "0.5", Gap("0.02"), surroundings=Ground("0.01", "horizontal", permittivity=4)
    ),
    "the longest dipole with the farthest twin": Dipole("0.01", 10, Gap("0.1", 1), surroundings=Twin(200)),
}


def no_ground(package: Package, antenna: Antenna) -> list[Check]:
    """Put ground of permittivity 1 in the place of the antenna's own, and compare it with no ground at all."""
    ground = antenna.surroundings
    assert isinstance(ground, Ground)
    over_air = package.solve(replace(antenna, surroundings=Ground(ground.height, ground.orientation, permittivity=1)))
    alone = package.solve(replace(antenna, surroundings=None))
    # At the azimuth 0, a direction 50 degrees from the zenith is 40 from a horizontal wire.
    off_axis = 50 if ground.orientation == "vertical" else 40
    miss = max(relative(over_air.admittance, alone.admittance), relative(over_air.gain(50), alone.gain(off_axis)))
    name = f"ground of permittivity 1 below a {ground.orientation} dipole, {package}"
    return [at_most(name, miss, 3 * package.tolerance, "its Y and gain against those in free space")]


def balance(package: Package, antenna: Antenna) -> list[Check]:
    """The power that goes into a lossless dipole over perfect ground must all be radiated."""
    solution = package.solve(antenna)
    y = number(solution.admittance)
    miss = abs(2 * wide.mpf(solution.radiated_power) - y.real) / abs(y)
    assert isinstance(antenna.surroundings, Ground)
    name = f"power balance of a {antenna.surroundings.orientation} dipole over perfect ground, {package}"
    return [at_most(name, miss, 3 * package.tolerance, "twice the radiated power less G, over abs(Y)")]


def two_port(package: Package, antenna: Antenna) -> list[Check]:
    """A lossless dipole with a terminated twin, against the two-port that the shorted pair makes."""
    twin = antenna.surroundings
    assert isinstance(twin, Twin)
    solution = package.module.solve(antenna, convention="physics", **package.options)
    load = wide.mpc(widened(twin.termination.resistance), -widened(twin.termination.reactance))
    y, y21, z21 = (number(x) for x in (solution.admittance, solution.mutual_admittance, solution.mutual_impedance))
    y11 = package.admittance(replace(antenna, surroundings=Twin(twin.spacing)))
    z11 = (1 - z21 * y21) / y11
    heat = load.real * abs(y21 / (1 + load * y11)) ** 2
    radiated = 2 * wide.mpf(solution.radiated_power)
    power = max(abs(radiated + heat - y.real) / abs(y), relative(solution.efficiency, radiated / y.real))
    limit = 10 * package.tolerance
    return [
        at_most(f"power balance beside a twin, {package}", power, limit, "radiated plus the termination's, against G"),
        at_most("... and its impedance", relative(1 / y, z11 - z21 * z21 / (z11 + load)), limit, "from Z11 and Z21"),
    ]


def whole_pattern(antenna: Antenna) -> list[Check]:
    """The fast path's directivity, integrated over every direction in the air by a plain rule, must give 4 pi."""
    t, weight = np.polynomial.legendre.leggauss(60)
    theta = widest_angle(antenna) * (1 + t) / 2
    directivity = fastpath.solve(antenna).directivity(theta[:, None], np.arange(0, 360, 10))
    mean = np.radians(widest_angle(antenna)) / 4 * weight @ (np.sin(np.radians(theta)) * directivity.mean(axis=1))
    return [at_most(f"mean directivity with {antenna.surroundings}", abs(mean - 1), tolerance_for(antenna), "less 1")]


def by_image(antenna: Antenna) -> list[Check]:
    """The fast path's far field of a horizontal dipole, from its current and Fresnel's coefficients."""
    ground = antenna.surroundings
    assert isinstance(ground, Ground) and ground.permittivity
    solution, current = fastpath.solve(antenna), Current(FAST, antenna, nearer=True)
    eps, k = wide.mpc(widened(ground.permittivity), widened(ground.loss)), 2 * wide.pi
    misses = []
    for angle, azimuth in ((20, 30), (65, 200), (88, 100)):
        theta, phi = wide.radians(angle), wide.radians(azimuth)
        c, along = wide.cos(theta), wide.sin(theta) * wide.cos(phi)
        moment = current.integral(lambda node, x=along: node.current * wide.expj(-k * x * node.height))  # type: ignore[misc]
        moment *= 0.5j * widened(FREE_SPACE_IMPEDANCE) * wide.j0(k * widened(antenna.radius) * wide.sqrt(1 - along**2))
        q, delay = wide.sqrt(eps - 1 + c * c), wide.expj(2 * k * widened(ground.height) * c)
        e_theta = moment * c * wide.cos(phi) * (1 - delay * (eps * c - q) / (eps * c + q))
        e_phi = -moment * wide.sin(phi) * (1 + delay * (c - q) / (c + q))
        misses.append(relative(solution.far_field(angle, azimuth), e_theta, abs(moment)))
        misses.append(relative(solution.far_field(angle, azimuth, "phi"), e_phi, abs(moment)))
    detail = "E_theta and E_phi in three directions"
    return [at_most("far field over real ground, from the current", max(misses), tolerance_for(antenna), detail)]


def jobs(full: bool) -> list[Job]:
    """With `full`, the reference works to 30 digits, and on more antennas."""
    digits = 30 if full else 14
    slow = Package(digits)
    found: list[Job] = [partial(whole_pattern, antenna) for antenna in ANTENNAS.values()]
    found.append(partial(by_image, ON_SOIL))
    for package in (FAST, slow):
        found += [partial(check, package, antenna) for check in (no_ground, balance) for antenna in (UPRIGHT, LYING)]
        found.append(partial(two_port, package, PAIR))
    if full:
        found.append(partial(balance, slow, replace(_ROD, surroundings=Ground("0.26"))))
    for name, antenna in (ANTENNAS | MORE_ANTENNAS if full else ANTENNAS).items():
        found.append(partial(solutions, name, antenna, digits, quantities_of(antenna), [Fraction(7, 10)]))
    return found
