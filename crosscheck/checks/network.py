"""Checks that the gap and the loads of an antenna behave as the ports of a network.

The mutual admittance of two bands is reciprocal, and loads on the feed's own band add in series. A very narrow gap also
has the admittance of a cable with a very narrow aperture, apart from a known step in B, which ties the two feeds
together.
"""

from dataclasses import replace
from fractions import Fraction
from functools import partial
from typing import Any

from reference.problem import FREE_SPACE_IMPEDANCE, Antenna, Band, Circuit, Coax, Dipole, End, Gap, Load, Monopole
from reference.problem.feeds import READINGS, Reading
from reference.problem.geometry import ENDS

from ..runtime.wide import relative, wide, widened
from .along_wire import Current
from .packages import FAST, Package, bands_of
from .verdict import Check, Job, at_most

#: Each is fed in turn on its gap and on its first load, which is a short circuit.
TWO_PORTS = (
    Dipole("0.02", "0.62", Gap("0.03", "0.115"), loads=[Load((0, 0), "0.08", "-0.2")]),
    Monopole("0.02", "0.4", Gap("0.02"), end="rod", loads=[Load((0, 0), "0.1", "0.33")]),
    Monopole("0.9", "0.6", Gap("0.2", "0.1"), loads=[Load((0, 0), "0.05", "0.225")]),
    Dipole(
        "0.001",
        "2.3",
        Gap("0.001", "0.9"),
        loads=[Load((0, 0), "0.1", "-0.4"), Load((30, 200), "0.02", "0")],
        wire_impedance=(200, 300),
    ),
)
#: The antennas to which `series` adds its loads.
IN_SERIES = (
    Monopole("0.01", "0.25", Gap("0.02", reading="centre")),
    Dipole("0.02", "0.62", Gap("0.04", "0.115", open=True), end="rod"),
    Dipole("0.001", "0.7", Gap("0.01", "-0.1"), loads=[Load((5, 60), "0.01", "0.2")], wire_impedance=(30, 30)),
)
#: The monopole of `narrowing`, in wavelengths. It is so thin that the inside of the tube leaks nothing.
_RADIUS = Fraction("0.01")
_LENGTH = "0.25"
#: Two widths of the gap, in wavelengths, from which to extrapolate to none.
_NARROW = (Fraction("1e-8"), Fraction("2e-8"))


def _mutual(package: Package, antenna: Antenna, fed: Band, read: Band) -> Any:
    """The mutual admittance in siemens: the mean current on the shorted band `read`, for one volt on `fed`."""
    short = Load((0, 0), read.width, read.middle)
    antenna = replace(antenna, feed=Gap(fed.width, fed.middle), loads=(short, *antenna.loads[1:]))
    return Current(package, antenna, [read]).mean(read)


def reciprocity(package: Package, *antennas: Antenna) -> list[Check]:
    """Check that the mutual admittance of each antenna's gap and first load is the same in both directions."""
    misses = []
    for antenna in antennas:
        one, other = bands_of(antenna)[:2]
        misses.append(relative(_mutual(package, antenna, one, other), _mutual(package, antenna, other, one)))
    detail = f"the mean current on either band with the other fed; worst relative difference in {len(misses)}"
    return [at_most(f"mutual admittances are reciprocal, {package}", max(misses), package.tolerance, detail)]


def series(package: Package, *antennas: Antenna) -> list[Check]:
    """Check that loads on the feed's own band add their ohms to the antenna's impedance.

    There are three: a pair (R, X), and R, L and C in series and in parallel.
    """
    hertz = "3e8"
    R, L, C = "37.1", "1.3e-7", "3.3e-12"  # Ohms, henries and farads.
    jw = 2j * wide.pi * wide.mpf(hertz)
    r, l, c = map(wide.mpf, (R, L, C))
    ohms = (5 - 20j) + (r + jw * l + 1 / (jw * c)) + 1 / (1 / r + 1 / (jw * l) + jw * c)
    circuits = [Circuit(hertz, resistance=R, inductance=L, capacitance=C, parallel=x) for x in (False, True)]
    misses = []
    for antenna in antennas:
        band = bands_of(antenna)[0]
        more = [Load((5, -20), band.width, band.middle), *(Load(x, band.width, band.middle) for x in circuits)]
        loaded = package.admittance(replace(antenna, loads=(*antenna.loads, *more)))
        misses.append(relative(1 / loaded, 1 / package.admittance(antenna) + wide.conj(ohms)))
    name = f"loads on the feed's band are in series, {package}"
    detail = f"worst relative difference in {len(misses)}"
    return [at_most(name, max(misses), package.tolerance, detail)]


def narrowing(package: Package, end: End, reading: Reading) -> list[Check]:
    """Compare a gap of width d on the ground with a cable that has b - a = d, in the limit of small d.

    On each face of the wall, a wave of large wavenumber mu drives a current of a/mu. So B grows as (4ka/zeta) ln(1/d)
    on a rod, and twice as fast on a tube. The gap weights that wave by sinc(mu d)^2, or by sinc(mu d) cos(mu d/2) at
    its centre, and a frill by (1 - exp(-mu d))/(mu d). The integrals of the differences and eq. [36] give the constant.
    """
    gaps = [package.admittance(Monopole(_RADIUS, _LENGTH, Gap(d, reading=reading), end=end)) for d in _NARROW]
    cables = [package.admittance(Monopole(_RADIUS, _LENGTH, Coax(1 + d / _RADIUS), end=end)) for d in _NARROW]
    unit = 8 * wide.pi * widened(_RADIUS / FREE_SPACE_IMPEDANCE)  # 4ka/zeta, in siemens.
    name = f"{end}, {reading}, {package}"
    faces = 2 if end == "tube" else 1
    # The gap's Y less the cable's, extrapolated linearly to d = 0.
    excess = 2 * (gaps[0] - cables[0]) - (gaps[1] - cables[1])
    growth = (gaps[1] - gaps[0]).imag / (unit * wide.log(2))
    checks = [
        at_most(f"a narrow gap has a thin cable's G, {name}", abs(excess.real / cables[0].real), 1e-10, "in the limit"),
        at_most(f"... and B grows as ln(1/d), {name}", relative(growth, faces), 1e-5, "at d/a = 1e-6"),
    ]
    if end == "rod":
        constant = 0.5 - wide.log(2) if reading == "mean" else wide.log(2) - 0.75 * wide.log(3)
        miss = abs(excess.imag / unit + constant + wide.log(4 / wide.pi))
        checks.append(at_most(f"... a known step from the cable's B, {name}", miss, 1e-10, "in units of 4ka/zeta"))
    return checks


def jobs(full: bool) -> list[Job]:
    """Every check on the fast path and one on `reference`; with `full`, every kind of check on `reference` too."""
    packages = (FAST, Package(14)) if full else (FAST,)
    return [
        partial(reciprocity, FAST, *TWO_PORTS),
        *([partial(reciprocity, Package(30), TWO_PORTS[0])] if full else []),
        partial(series, FAST, *IN_SERIES),
        *(partial(series, Package(30), antenna) for antenna in (IN_SERIES if full else IN_SERIES[:1])),
        *(partial(narrowing, package, end, reading) for package in packages for end in ENDS for reading in READINGS),
    ]
