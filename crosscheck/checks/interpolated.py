"""Checks that the fast path's long sweeps, which it interpolates, are as right as its single solves.

Each point of a sweep is compared with an antenna that is built here at that frequency or length, and solved by itself.
So the checks also cover the way in which a sweep scales sizes, loads and the wire's impedance.
"""

import math
from collections.abc import Callable
from fractions import Fraction
from functools import partial
from typing import NamedTuple

import numpy as np

import fastpath
import reference
from fastpath.numerics.accuracy import ANYWHERE
from reference.problem import Admittance, Antenna, Circuit, Coax, Dipole, Gap, Load, Metal, Monopole

from ..runtime.wide import relative
from .verdict import Check, Job, at_least, at_most

#: From 0.5 to 1.5: lengths in wavelengths, or factors of the frequency.
_POINTS = [Fraction(1, 2) + Fraction(n, 240) for n in range(241)]
_DIGITS = 12


class SweptAntenna(NamedTuple):
    """One sweep, stated twice: as separate antennas, and as a call of a package's sweep."""

    #: The antenna at one point of the sweep.
    at: Callable[[Fraction], Antenna]
    #: The sweep over these points, by one package, with its options.
    swept: Callable[..., Admittance | list[Admittance]]


def _loaded(factor: Fraction) -> Antenna:
    """A copper monopole that is loaded by a series circuit, at `factor` times 300 MHz."""
    hertz = 3 * 10**8 * factor
    mm = factor / 1000  # A thousandth of the wavelength at 300 MHz, in wavelengths at `hertz`.
    coil = Load(Circuit(hertz, resistance=2, inductance="1e-7", capacitance="2e-11"), 10 * mm, 120 * mm)
    return Monopole(mm, 250 * mm, Gap(10 * mm), loads=[coil], wire_impedance=Metal(hertz, conductivity="5.8e7"))


def _resistive(factor: Fraction) -> Antenna:
    """A dipole at `factor` times its frequency. Its wire keeps its ohms per metre, and its load its ohms."""
    mm = factor / 1000
    load = Load((20, -40), 30 * mm, -200 * mm)
    return Dipole(2 * mm, 700 * mm, Gap(20 * mm, 100 * mm), loads=[load], wire_impedance=(90 / factor, 60 / factor))


def _dipole(length: Fraction) -> Antenna:
    return Dipole("0.001", length, Gap("0.02", "0.1", reading="centre"))


_ONE = Fraction(1)
SUBJECTS = {
    "length sweep": SweptAntenna(
        lambda h: Monopole("0.0159", h, Coax(2, "2.1")),
        lambda p, points, **digits: p.length_sweep("0.0159", 2, points, permittivity="2.1", **digits),
    ),
    "frequency sweep": SweptAntenna(
        lambda k: Monopole(k / 100, k / 4, Coax(3, "2.1"), end="rod"),
        lambda p, points, **digits: p.frequency_sweep(
            "0.01", 3, "0.25", points, permittivity="2.1", end="rod", **digits
        ),
    ),
    "length sweep of a dipole": SweptAntenna(
        _dipole, lambda p, points, **digits: p.sweep(_dipole(_ONE), lengths=points, **digits)
    ),
    "frequency sweep of a loaded copper monopole": SweptAntenna(
        _loaded, lambda p, points, **digits: p.sweep(_loaded(_ONE), factors=points, **digits)
    ),
    "frequency sweep of a resistive dipole": SweptAntenna(
        _resistive, lambda p, points, **digits: p.sweep(_resistive(_ONE), factors=points, **digits)
    ),
}


def sweep(name: str) -> list[Check]:
    """Check the sweep `name` of `SUBJECTS` against single solves, and its worst point against `reference`.

    At least half of the points must have been interpolated, or the check would prove nothing. They can be told apart
    because a point that the sweep has solved equals the single solve to rounding, and states no larger an error.
    """
    subject = SUBJECTS[name]
    swept = subject.swept(fastpath, _POINTS)
    assert isinstance(swept, Admittance)
    alone = [fastpath.solve(subject.at(point)).admittance for point in _POINTS]
    values, truths = swept.to_complex("physics"), np.array([y.to_complex("physics") for y in alone])
    misses = np.nan_to_num(np.abs(values - truths), nan=math.inf)
    interpolated = (misses > 0) & (swept.error > 2 * np.array([y.error for y in alone]))
    worst = int((misses / np.abs(truths)).argmax())
    exact = subject.swept(reference, [_POINTS[worst]], digits=_DIGITS)
    assert isinstance(exact, list)
    return [
        at_most(name, misses[worst] / abs(truths[worst]), ANYWHERE, f"worst of {len(_POINTS)}, each solved by itself"),
        at_least("... was interpolated", interpolated.mean(), 0.5, "share of its points"),
        at_most("... within its error estimate", (misses / swept.error).max(), 1, "true error over .error, at worst"),
        at_most(
            "... and agrees with the reference's", relative(values[worst], exact[0]), ANYWHERE, "at the worst point"
        ),
    ]


def jobs(full: bool) -> list[Job]:
    """One job for each of `SUBJECTS`. The full run adds nothing."""
    return [partial(sweep, name) for name in SUBJECTS]
