"""The corners of the supported range, against a bare quarter-wave monopole: the usual figures do not hold there."""

from dataclasses import replace

import pytest

import fastpath
import reference
from reference import Coax, Dipole, Gap, Load, Monopole

USUAL = Monopole(0.0159, 0.25, Coax(2))
CORNERS = {
    "the thinnest wire": Dipole(1e-8, 0.5, Gap(0.02)),
    "the shortest monopole": Monopole(1e-6, 1e-4, Coax(2), end="rod"),
    "the longest monopole": Monopole(0.0159, 1e4, Coax(2), end="rod"),
    "the thickest, lowest rod": Monopole(2, 0.02, Coax(1.1), end="rod"),
    "the widest cable": Monopole(3e-5, 0.25, Coax(1e4), end="rod"),
    "15 loads": Dipole(0.001, 0.5, Gap(0.01), loads=[Load((10, 10), 0.01, round(0.015 * n, 3)) for n in range(1, 16)]),
    "a gap beside the tip of the longest dipole": Dipole(1e-6, 2e4, Gap(1e-6, "9999.999999")),
}


@pytest.mark.parametrize(("package", "rounds"), [(fastpath, 3), (reference, 1)], ids=["fastpath", "reference"])
@pytest.mark.parametrize("name", CORNERS)
def test_a_corner(compare, package, rounds, name):
    corner, usual = lambda: package.solve(CORNERS[name]).admittance, lambda: package.solve(USUAL).admittance
    assert compare(f"{package.__name__}, {name} / the usual", corner, usual, None, rounds).conductance > 0


#: No two of these are equally wide, or equally far apart, so they share the fewest integrals.
UNEVEN = [Load((10, 10), 0.004 + n * n / 40_000, n / 33 + n**3 / 10**6 - 0.229) for n in range(15)]


@pytest.mark.parametrize("spacing", ["even", "uneven"])
def test_fifteen_loads_against_none(compare, spacing):
    loaded = CORNERS["15 loads"] if spacing == "even" else replace(CORNERS["15 loads"], loads=UNEVEN)
    job, bare = (lambda a=antenna: reference.solve(a).admittance for antenna in (loaded, replace(loaded, loads=())))
    assert compare(f"reference, 15 loads, {spacing} / none", job, bare, 5, 2).conductance > 0
