"""The field that a ring of current on a tube causes along a parallel twin, or along the tube itself by way of a ground.

Each function gives the axial E, in volts per wavelength, for a current of 1/zeta amperes over a length of one
wavelength, at some `offsets` along the wire. It is the field of a point source, averaged round both rings by the
trapezoid rule. The time factor is exp(-i w t), and lengths are in wavelengths.
"""

import cmath
import math
from collections.abc import Iterable
from itertools import pairwise

import numpy as np
from scipy import special

from .maxwell import K

#: The points on a ring, beyond four for each radian of phase across its radius. Each gains a factor of 20 or more.
_RING_POINTS = 10
#: Sommerfeld's integrals end where their waves have fallen by exp(-this).
_DECAY = 36
#: They use Gauss's rule of so many nodes, on panels that span at most so many radians of phase, ...
_NODES = 16
_RADIANS = 12
#: ... and that shrink threefold, so many times, towards each singularity.
_GRADES = 18


def _ring(radius: float) -> np.ndarray:
    """Equally spaced angles round a ring. Their number is even."""
    count = _RING_POINTS + 2 * round(2 * K * radius)
    return math.tau * np.arange(count) / count


def through_air(radius: float, distance: float, offsets: np.ndarray) -> np.ndarray:
    """The field on a parallel tube whose axis is `distance` away."""
    ring = radius * np.exp(1j * _ring(radius))
    across = np.abs(distance + ring[:, None] - ring).reshape(-1, 1)
    path = np.hypot(across, offsets)
    along = (offsets / path) ** 2
    pattern = K**2 * (1 - along) + (3 * along - 1) * (1 / path**2 - 1j * K / path)
    return np.mean(1j / K * pattern * np.exp(1j * K * path) / (4 * math.pi * path), axis=0)


def _graded_rule(end: float, singular: Iterable[float], widest: float) -> tuple[np.ndarray, np.ndarray]:
    """Nodes and weights from 0 to `end`, on panels up to `widest` that shrink towards each of the `singular` places."""
    steps = [sign * widest / 3**n for n in range(_GRADES) for sign in (-1, 1)]
    marks = {place + step for place in singular for step in (0, *steps)}
    marks |= set(np.linspace(0, end, math.ceil(end / widest) + 1))
    low, high = np.transpose(list(pairwise(sorted(mark for mark in marks if 0 <= mark <= end))))
    nodes, weights = np.polynomial.legendre.leggauss(_NODES)
    half = (high - low)[:, None] / 2
    return (low[:, None] + half * (1 + nodes)).ravel(), (half * weights).ravel()


def by_ground(radius: float, height: float, eps: complex, offsets: np.ndarray) -> np.ndarray:
    """The field that a ground of relative permittivity `eps` returns to a horizontal tube at this `height`.

    It is Sommerfeld's integral over the horizontal wavenumber lam, taken along the real axis. With kz^2 = k^2 - lam^2,
    and for a point at the distance rho and the bearing psi from the source, with Z the sum of their heights:

        -1/(8 pi k) Int [k^2 R_TE (J0 + J2 cos 2 psi) - kz^2 R_TM (J0 - J2 cos 2 psi)] exp(i kz Z) lam dlam / kz

    The variable is kz for the waves that travel, and kz/i for those that decay. R_TM has a pole near kz = 0.
    """
    widest = _RADIANS / (2 * height + offsets.max())
    # Where lam nears 0 the phase of J0 runs quickly in kz, so the rule is graded there too.
    travelling, travelling_weights = _graded_rule(K, [0, K], widest / 4)
    branch = K * cmath.sqrt(eps - 1).real
    decaying, decaying_weights = _graded_rule(_DECAY / (2 * height - 2 * radius), [0, branch], widest)
    kz = np.concatenate([travelling, 1j * decaying])
    weights = np.concatenate([travelling_weights, -1j * decaying_weights]) / (-8 * math.pi * K)
    lam = np.sqrt((K**2 - kz**2).real)
    refracted = np.sqrt(K**2 * (eps - 1) + (kz**2).real)
    te = K**2 * (kz - refracted) / (kz + refracted)
    tm = kz**2 * (eps * kz - refracted) / (eps * kz + refracted)

    # Pairs of points on the two rings that lie equally far apart sideways share their Bessel functions.
    angles = _ring(radius)
    sideways = np.abs(np.sin(angles)[:, None] - np.sin(angles)).ravel().round(14)
    sums = 2 * height + radius * (np.cos(angles)[:, None] + np.cos(angles)).ravel()
    total = np.zeros(len(offsets), complex)
    for side in np.unique(sideways):
        waves = weights * np.exp(1j * np.outer(sums[sideways == side], kz)).sum(axis=0)
        place = offsets + 1j * radius * side
        phase = np.outer(np.abs(place), lam)
        j0 = special.j0(phase)
        j2 = np.divide(2 * special.j1(phase), phase, out=np.ones_like(phase), where=phase > 0) - j0
        total += j0 @ (waves * (te - tm)) + np.cos(2 * np.angle(place)) * (j2 @ (waves * (te + tm)))
    return total / len(sums)
