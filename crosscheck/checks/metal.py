"""Checks of the impedance that each package gives the wire of a `Metal`.

It is compared with the formula in mpmath's own Bessel functions, and with the two textbook limits of a thin and of a
thick wire. Everything is worked out here in SI units and the engineer's sign, R + jX, and only then put per wavelength.
`wire_ohms` also gives the other checks a wire's impedance that does not come from either package.
"""

from dataclasses import replace
from fractions import Fraction
from functools import partial
from typing import Any

import fastpath.solver.surface_wave
import reference.solver.surface_wave
from reference.numerics.precision import export, working
from reference.problem import FREE_SPACE_IMPEDANCE, Antenna, Gap, Metal, Monopole, exact
from reference.problem.loads import hertz_of

from ..runtime.wide import number, relative, wide, widened
from .packages import FAST, Package
from .verdict import Check, Job, at_most

#: The speed of light, in metres per second.
_LIGHT = 299_792_458
#: The permeability of free space, in henries per metre.
_MU = widened(FREE_SPACE_IMPEDANCE) / _LIGHT
_COPPER = Metal("1e8", conductivity="5.8e7")


def _wavelength(metal: Metal) -> Any:
    """The wavelength in metres, at the metal's frequency."""
    return _LIGHT / widened(hertz_of(metal))


def _skin_depth(metal: Metal) -> Any:
    """The skin depth in metres."""
    return 1 / wide.sqrt(wide.pi * widened(hertz_of(metal)) * _MU * widened(metal.conductivity))


def _ohms(metal: Metal, radius: Fraction) -> Any:
    """R + jX in ohms per wavelength of a round wire, whose `radius` is in wavelengths.

    Per metre it is k J0(ka) / (2 pi a sigma J1(ka)), with the metal's own k = (1 - j) over the skin depth.
    """
    a = widened(radius) * _wavelength(metal)
    k = (1 - 1j) / _skin_depth(metal)
    per_metre = k * wide.besselj(0, k * a) / (2 * wide.pi * a * widened(metal.conductivity) * wide.besselj(1, k * a))
    return per_metre * _wavelength(metal)


def wire_ohms(antenna: Antenna) -> Any:
    """R + jX of the antenna's wire in ohms per wavelength, as a `wide` number; 0 for a perfect conductor."""
    wire = antenna.wire_impedance
    if isinstance(wire, Metal):
        return _ohms(wire, antenna.radius)
    return wide.mpc(*map(widened, wire)) if wire else wide.mpc(0)


def _in_package(package: Package, radius: Fraction) -> Any:
    """A package's R + jX of copper wire in ohms per wavelength, from the -(X + iR)/zeta with which it works."""
    shift: Any
    if package.digits is None:
        shift = complex(fastpath.solver.surface_wave.shift_of(_COPPER, radius, FREE_SPACE_IMPEDANCE))
    else:
        with working(4 * package.digits):
            shift = export(reference.solver.surface_wave.shift_of(_COPPER, radius, FREE_SPACE_IMPEDANCE))
    return wide.conj(1j * number(shift)) * widened(FREE_SPACE_IMPEDANCE)


def impedance(package: Package) -> list[Check]:
    """Check a package's impedance of copper wire against the formula, and against its two limits.

    x is the radius in skin depths. The limit of a thin wire is off by x^4/48, and that of a thick one by about
    3/(16 x^2).
    """
    metres = _wavelength(_COPPER)
    sigma = widened(_COPPER.conductivity)
    radii = {x: exact("radius", x * _skin_depth(_COPPER) / metres) for x in (0.01, 0.3, 1, 2, 5, 12, 30, 100, 1e4)}
    found = {x: _in_package(package, radius) for x, radius in radii.items()}
    steady = {x: 1 / (wide.pi * widened(radius) ** 2 * metres * sigma) for x, radius in radii.items()}
    internal = 2j * wide.pi * widened(hertz_of(_COPPER)) * _MU / (8 * wide.pi) * metres
    worst = max(relative(found[x], _ohms(_COPPER, radius)) for x, radius in radii.items())
    return [
        at_most(
            f"a metal's impedance against mpmath's J0/J1, {package}",
            worst,
            10.0 ** -(package.digits or 14),
            "worst relative difference, from 0.01 to 1e4 skin depths",
        ),
        at_most(
            f"... tends to the steady resistance and internal inductance, {package}",
            relative(found[0.01], steady[0.01] + internal),
            0.01**4 / 47,
            "at a radius of 0.01 skin depths",
        ),
        at_most(
            f"... and to that of a skin, with its curvature, {package}",
            relative(found[1e4], steady[1e4] * ((1 + 1j) * 1e4 / 2 + 1 / 4)),
            0.2 / 1e4**2,
            "at a radius of 1e4 skin depths",
        ),
    ]


def solved(package: Package) -> list[Check]:
    """Check that a copper monopole has the admittance of one whose wire is given the same (R, X) directly.

    The wire is 4.5 skin depths in radius, far from either limit.
    """
    antenna = Monopole("1e-5", "0.24", Gap("0.02"), wire_impedance=_COPPER)
    ohms = wire_ohms(antenna)
    pair = replace(antenna, wire_impedance=(ohms.real, ohms.imag))  # type: ignore[arg-type]
    miss = relative(package.admittance(antenna), package.admittance(pair))
    return [at_most(f"a copper monopole is one with that (R, X), {package}", miss, package.tolerance)]


def jobs(full: bool) -> list[Job]:
    """Both checks on both packages. The full run adds nothing."""
    return [partial(check, package) for check in (impedance, solved) for package in (FAST, Package(30))]
