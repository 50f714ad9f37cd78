"""Each limit in the manual's table of the range is itself supported, and a millionth beyond it is refused."""

from fractions import Fraction as F

import pytest

import fastpath
from reference import Circuit, Coax, Dipole, Frill, Gap, Ground, InputError, Load, Metal, Monopole, Twin

GAP = Gap("0.02")


def dipole(radius="0.001", length="0.5", feed=GAP, **more):
    return Dipole(radius, length, feed, **more)


#: By name: the limit, whether it is the least (-1) or the most (1), and what is built with it.
LIMITS = {
    "the thinnest wire": ("1e-8", -1, lambda a: Monopole(a, 1, Coax(2))),
    "the thickest wire": ("2", 1, lambda a: Monopole(a, 1, Coax("1.1"))),
    "the shortest arm": ("1e-4", -1, lambda h: Monopole("1e-6", h, Coax(2))),
    "the longest arm": ("1e4", 1, lambda h: Monopole("0.01", h, Coax(2))),
    "the longest dipole": ("2e4", 1, lambda length: dipole(length=length)),
    "an arm against the radius": ("0.01", -1, lambda h: Monopole(1, h, Coax("1.01"))),
    "an arm against the aperture": ("0.02", -1, lambda h: Monopole("0.1", h, Coax(3))),
    "the narrowest cable": ("1e-9", -1, lambda excess: Monopole("0.01", 1, Coax(1 + excess))),
    "the widest cable": ("1e4", 1, lambda ratio: Monopole("1e-6", 1, Coax(ratio))),
    "the widest frill": ("1e4", 1, lambda ratio: dipole("1e-6", 1, Frill(ratio))),
    "the widest aperture": ("0.175", 1, lambda a: Monopole(a, 1, Coax(2, 4))),
    "the least permittivity": ("1", -1, lambda eps: Monopole("0.01", 1, Coax(2, eps))),
    "the most permittivity": ("100", 1, lambda eps: Monopole("0.01", 1, Coax(2, eps))),
    "the narrowest gap": ("1e-8", -1, lambda width: dipole(feed=Gap(width))),
    "the widest gap": ("1", 1, lambda width: dipole(length=5, feed=Gap(width))),
    "a gap against the radius": ("1e-7", -1, lambda width: dipole("0.1", feed=Gap(width))),
    "a gap beside the top": ("0.238", 1, lambda z: dipole(feed=Gap("0.02", z))),
    "a gap beside the bottom": ("0.238", 1, lambda z: dipole(feed=Gap("0.02", -z))),
    "a load beside the gap": ("0.015", -1, lambda z: dipole(loads=[Load((1, 0), "0.01", z)])),
    "a load beside the ground": (
        "0.01",
        -1,
        lambda z: Monopole("0.001", 1, Gap("0.02", "0.3"), loads=[Load((1, 0), "0.02", z)]),
    ),
    "a load's R": ("1e18", 1, lambda r: Load((r, 0), "0.01", 0)),
    "a load's X": ("1e18", 1, lambda x: Load((0, x), "0.01", 0)),
    "a load's -X": ("1e18", 1, lambda x: Load((0, -x), "0.01", 0)),
    "a wire's R": ("1e4", 1, lambda r: dipole(wire_impedance=(r, 0))),
    "a wire's X": ("1e4", 1, lambda x: dipole(wire_impedance=(0, x))),
    "a lossy wire's radius": ("0.05", 1, lambda a: dipole(a, wire_impedance=(1, 1))),
    "the lowest tip": ("0.001", -1, lambda z: dipole(surroundings=Ground(z + F(1, 4)))),
    "the highest tip": ("1000", 1, lambda z: dipole(surroundings=Ground(z + F(1, 4)))),
    "a twin against the radius": ("0.2", -1, lambda d: dipole("0.01", surroundings=Twin(d))),
    "a twin against the length": ("0.08", -1, lambda d: dipole(length=2, surroundings=Twin(d))),
    "the farthest twin": ("200", 1, lambda d: dipole(surroundings=Twin(d))),
    "the longest twin": ("10", 1, lambda length: dipole(length=length, surroundings=Twin(1))),
    "the nearest image": ("0.1", -1, lambda z: dipole("0.01", surroundings=Ground(z, "horizontal"))),
    "the farthest image": ("100", 1, lambda z: dipole(surroundings=Ground(z, "horizontal"))),
    "the thinnest ground": ("1", -1, lambda eps: Ground(1, permittivity=eps)),
    "the densest ground": ("1000", 1, lambda eps: Ground(1, permittivity=eps)),
    "the lossiest ground": ("1e8", 1, lambda loss: Ground(1, permittivity=2, loss=loss)),
    "the lowest frequency": ("1e-3", -1, lambda hertz: Circuit(hertz, resistance=1)),
    "the highest frequency": ("1e15", 1, lambda hertz: Circuit(hertz, resistance=1)),
    "the least conductivity": ("1e-6", -1, lambda sigma: Metal(1, conductivity=sigma)),
    "the most conductivity": ("1e30", 1, lambda sigma: Metal(1, conductivity=sigma)),
    "the least zeta": ("1e-6", -1, lambda ohms: fastpath.solve(dipole(), free_space_impedance=ohms)),
    "the most zeta": ("1e6", 1, lambda ohms: fastpath.solve(dipole(), free_space_impedance=ohms)),
    "the farthest point": ("100", 1, lambda r: fastpath.solve(dipole()).field(r, 0)),
    "the highest point": ("100", 1, lambda z: fastpath.solve(dipole()).field(1, z + F(1, 4))),
    "the top of the wire": ("0.25", 1, lambda z: fastpath.solve(dipole()).current(z)),
    "the bottom of the wire": ("0.25", 1, lambda z: fastpath.solve(dipole()).current(-z)),
    "a dipole's widest angle": ("180", 1, lambda angle: fastpath.solve(dipole()).far_field(angle)),
    "the horizon": ("90", 1, lambda angle: fastpath.solve(dipole(surroundings=Ground(1))).far_field(angle)),
}


@pytest.mark.parametrize(("limit", "side", "build"), LIMITS.values(), ids=LIMITS)
def test_a_limit_is_inside_and_what_is_beyond_it_is_not(limit, side, build):
    build(F(limit))
    with pytest.raises(InputError):
        build(F(limit) * (1 + F(side, 10**6)))
