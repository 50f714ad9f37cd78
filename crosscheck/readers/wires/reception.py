"""A plane wave as NEC states it, and the same wave as `Solution.received_current` has it.

NEC's wave has 1 V/m, any linear polarisation, and its phase at the origin. Ours has 1 V a wavelength along the wire's
own theta, and its phase at a dipole's middle or a monopole's base. `runs` divides NEC's currents by the ratio.
"""

import cmath
import math
from typing import NamedTuple

from reference.problem import InputError

from .conductor import direction, dot
from .model import Wave, WireModel
from .printout import PrintedPhasor, Rounded

#: A wave with less than this share of its field along the wire is taken to have none.
_ACROSS = 1e-4


class Incidence(NamedTuple):
    """A linear plane wave of 1 V/m. Its angles are in degrees."""

    #: The direction that it comes from.
    theta: Rounded
    phi: Rounded
    #: The angle of its electric field, from theta's unit vector towards phi's.
    eta: Rounded

    def __str__(self) -> str:
        return f"a wave from theta {self.theta.value:g}, phi {self.phi.value:g}"

    def on(self, model: WireModel, wave: Wave) -> tuple[float, PrintedPhasor]:
        """Its angle in degrees from the wire's axis, and its E_theta there in volts a wavelength, in exp(+j w t).

        Raises `InputError` if the current that it drives has no true value, or if that value is 0.
        """
        theta, phi, eta = (angle.value for angle in self)
        wire, wavelength = model.conductor, float(wave.metres)
        if model.azimuth_zero:
            raise InputError("a plane wave is solved only for one wire in free space, or upright on or over the ground")
        if model.over_ground and direction(theta, phi)[2] < -1e-12:
            raise InputError("the plane wave comes from below the ground")
        # The unit vectors of theta and of phi are the directions a right angle further on.
        along_wire = math.cos(math.radians(eta)) * dot(direction(theta + 90, phi), wire.axis)
        along_wire += math.sin(math.radians(eta)) * dot(direction(90, phi + 90), wire.axis)
        if abs(along_wire) < _ACROSS:
            raise InputError("the plane wave has no electric field along the wire, so any solver's current is 0")
        angle = wire.angle(theta, phi)
        path = math.tau * dot(direction(theta, phi), model.origin) / wavelength
        field = -along_wire / math.sin(math.radians(angle)) * wavelength * cmath.exp(1j * path)
        # The rounding of the angles turns the field and tilts the wave's front. That of the sizes moves the wire.
        turn = math.radians(sum(x.slack for x in self)) + wire.near / wire.length
        reach = math.tau * math.hypot(*model.origin) / wavelength
        share = turn * (2 / abs(along_wire) + math.tau * wire.length / wavelength)
        share += (math.radians(self.theta.slack + self.phi.slack) + wave.rounding) * 2 * reach
        share += math.tau * wire.near / wavelength + wave.rounding
        return angle, PrintedPhasor(field, abs(field) * share)
