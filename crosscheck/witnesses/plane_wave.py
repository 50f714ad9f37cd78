"""The incident field of a plane wave, for `fem`: its mean around the axis, which alone drives a net current.

The mean is taken over equally spaced azimuths. The time factor is exp(-i w t), and lengths are in wavelengths.
"""

import cmath
import math

import ngsolve

from reference.problem import Antenna, Ground, NearField

from .maxwell import K
from .mesh import permittivity_of

#: The azimuths in a quarter turn, beyond one for each radian of phase across the radius.
_SPARE_AZIMUTHS = 6


def _reflection(antenna: Antenna, cosine: float) -> complex:
    """The reflected wave over the incident one at z = 0, for the `cosine` of the angle from the zenith."""
    ground = antenna.surroundings
    if not isinstance(ground, Ground):
        return 1 if antenna.grounded else 0
    delay = cmath.exp(2j * K * cosine * float(ground.height))
    eps = permittivity_of(ground)
    if eps is None:
        return delay
    refracted = cmath.sqrt(eps - 1 + cosine**2)
    return delay * (eps * cosine - refracted) / (eps * cosine + refracted)


def incident(antenna: Antenna, degrees: float) -> NearField:
    """E_r, E_z and zeta H_phi, as NGSolve's functions, of a wave from `degrees` off the axis and of its reflection.

    At z = 0 the direct wave has E_theta = 1. From the azimuth 0, it is E = (cos, 0, -sin) and zeta H = (0, -1, 0),
    times exp(-i k (x sin + z cos)). The reflected wave is one from 180 - `degrees`.
    """
    sine, cosine = math.sin(math.radians(degrees)), math.cos(math.radians(degrees))
    count = _SPARE_AZIMUTHS + math.ceil(K * float(antenna.radius))
    turns = [math.cos(math.pi / 2 * (n + 0.5) / count) for n in range(count)]
    # The means of exp(-i k x sin), and of that times cos(azimuth). Opposite azimuths are paired, so nothing cancels.
    plain = sum(ngsolve.cos(K * sine * turn * ngsolve.x) for turn in turns) / count
    weighted = -1j * sum(turn * ngsolve.sin(K * sine * turn * ngsolve.x) for turn in turns) / count
    down = ngsolve.exp(-1j * K * cosine * ngsolve.y)
    up = _reflection(antenna, cosine) * ngsolve.exp(1j * K * cosine * ngsolve.y)
    return NearField(cosine * weighted * (down - up), -sine * plain * (down + up), -weighted * (down + up))
