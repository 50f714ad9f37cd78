"""The corners of the supported range, against a bare quarter-wave monopole: the usual figures do not hold there."""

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
