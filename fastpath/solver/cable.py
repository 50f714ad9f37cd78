"""The models of an antenna on a cable or a frill, which couple the aperture to the tip.

`Cable` holds the work that does not depend on the length. `ApertureFields` solves one antenna under one rule: the
aperture's modes drive waves up the wire, the tip reflects them, and on a cable the echo changes the modes' amplitudes.
`CoaxModel` and `FrillModel` run it under successive rules to confirm the admittance.

Admittances and currents are in units of 1/zeta, in the convention exp(-i w t).
"""

import math
from abc import abstractmethod
from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property, partial

import numpy as np
from scipy import special

from reference.problem import FREE_SPACE_IMPEDANCE, Antenna, Band

from ..numerics.accuracy import confirmed
from ..numerics.arrays import Array
from ..numerics.contour import endless_vee
from .annulus import Annulus, Waves
from .aperture import Aperture, infinite_tem, tem_source
from .aperture_pattern import radiated
from .bands import Bands, DrivenBands
from .model import CONDUCTANCE, SHARED_ROUNDING, TERM_ROUNDING, Estimate, Model
from .pattern import Hemisphere, Pattern
from .power import conductance, mutual_conductances
from .tip import Echo, Face, Tip
from .wire import Wire, wave, wave_sums

#: Above this ka, G is never so small that it must come from the far field.
_SLENDER = 0.6


class Cable:
    """An antenna on a cable or a frill, apart from its length. It keeps the work that every length can share."""

    def __init__(self, antenna: Antenna) -> None:
        self._antenna = antenna
        geometry = antenna.geometry
        self.annulus = Annulus.of(geometry.radius, geometry.ratio)
        self._permittivity = float(geometry.permittivity)
        self._apertures: dict[tuple[float, int], Aperture] = {}

    @cached_property
    def wire(self) -> Wire:
        """The conductor. On these feeds it has no impedance of its own, so the value of zeta plays no part."""
        return Wire(self._antenna, FREE_SPACE_IMPEDANCE)

    def aperture(self, E: float, kept: int = 0) -> Aperture:
        """The aperture's system under the rule E, for `kept` modes that reach the tip. Each is built only once."""
        if (E, kept) not in self._apertures:
            self._apertures[E, kept] = Aperture(self.annulus, self._permittivity, E, kept)
        return self._apertures[E, kept]

    def modes_reaching(self, length: Fraction | None, E: float) -> int:
        """How many of the cable's modes reach a tip at `length` wavelengths: those with gamma_n h < E.

        None stands for an infinite antenna, whose tip no mode reaches.
        """
        return int(math.hypot(1, E / (math.tau * float(length))) * self.annulus.w / math.pi + 0.25) if length else 0

    def magnitude(self) -> float:
        """About abs(Y_a_inf): the size of the terms whose sum is the admittance of any length."""
        a, w = self.annulus.a, self.annulus.w
        return 4 * (max(a, 1 / abs(math.log(a / 20))) + a * max(0, -math.log(w)))


def _alternating_weights(E: float) -> Array:
    """Weights for n = 1, 2, ... that step smoothly from 1 to 0, to cut off an alternating sum of analytic terms."""
    width, middle = 2 * math.sqrt(E) / math.pi, 2 * E / math.pi + 2
    return special.erfc((np.arange(1, 2 * middle) - middle) / width) / 2


class ApertureFields:
    """The fields of an antenna with one volt on its aperture, under one rule. It follows the protocol `Fields`.

    Args:
        annulus: The aperture's radii.
        aperture: The cable's higher modes, or None for a frill, which has the TEM mode alone.
        tip: The tip, or None for an infinite antenna.
        E: The rules aim at an error of exp(-E).
        grounded: Whether the antenna is a monopole, and not a dipole.
    """

    def __init__(self, annulus: Annulus, aperture: Aperture | None, tip: Tip | None, E: float, grounded: bool) -> None:
        self.annulus, self.aperture, self._tip, self.E, self.grounded = annulus, aperture, tip, E, grounded
        # A dipole's volt is shared between its arms.
        self._norm = (1 if grounded else 0.5) / math.sqrt(annulus.L)
        reflection = None
        if tip:
            waves = Waves(annulus, tip.path.kappa, tip.wall.k0a)
            sources = aperture.sources(tip.path.lam, waves) if aperture else tem_source(waves)[:, None]
            self._arriving = sources * (tip.path.weight * wave(tip.path.offset, tip.length))[:, None]
            moments = tip.moments(self._arriving)
            self._coefficients = tip.respond(moments)
            reflection = tip_reflection(moments, self._coefficients)
        #: The admittance that the cable sees. It stays 0 for a frill.
        self.admittance = 0j
        #: The modes' scaled amplitudes over sqrt(L), TEM first.
        self.volts = np.array([self._norm], complex)
        if aperture:
            self.admittance, amplitudes = aperture.solve(reflection)
            self.volts = self._norm * np.concatenate(([1], amplitudes))

    @cached_property
    def echo(self) -> Echo:
        """What the tip and its image send back. The antenna must be finite."""
        assert self._tip, "an infinite antenna has no echo"
        strengths = self._tip.strengths(self._arriving @ self.volts, self._coefficients @ self.volts)
        return Echo(self._tip, strengths, strengths)

    def incident(self, heights: Sequence[Fraction]) -> Array:
        """The current that the aperture's field would drive on the infinite cylinder, at heights in wavelengths."""
        distances = [abs(z) for z in heights]
        weights = _alternating_weights(self.E)
        path = endless_vee(self.E, 4 * self.E / self.annulus.w, math.tau * float(max(distances)))
        waves = Waves(self.annulus, path.kappa)
        sources = self.aperture.sources(path.lam, waves, weights) if self.aperture else tem_source(waves)[:, None]
        return -2j * wave_sums(path.offset, path.weight * (sources @ self.volts), distances)

    def on_rim(self, z: Fraction) -> complex:
        """The current on a rod's rim, all of which is in the echo."""
        return self.echo.on_rim(z)

    def pattern(self) -> Pattern:
        """The far field, which is the same in both hemispheres of a dipole."""
        direct = partial(radiated, self.annulus, self.aperture, self.volts)
        side = Hemisphere(self.echo, direct, self.annulus.b)
        return Pattern(side, side, self.grounded)


def tip_reflection(moments: Array, coefficients: Array) -> Array:
    """The matrix B_nm: how the tip's echo of mode m acts on mode n, from `Tip.moments` and `Tip.respond`."""
    return (-2 / math.pi * moments.T) @ coefficients


class ApertureModel(Model):
    """What the models of a cable and a frill have in common: solving under each rule, and confirming Y and G."""

    def __init__(self, antenna: Antenna, cable: Cable) -> None:
        super().__init__(antenna)
        self.cable = cable
        self.arm = antenna.arm
        self._wire = cable.wire if self.arm else None
        self._solved: dict[tuple[float, Face, int | None], ApertureFields] = {}

    @abstractmethod
    def admittance(self, E: float) -> complex:
        """Y under one rule, in the convention exp(-i w t)."""

    @abstractmethod
    def radiated_conductance(self, E: float) -> float:
        """G from the far field, where it is not a difference of larger terms."""

    def conductance_scale(self) -> float:
        """The least size against which the error of G is measured. It is 0 unless G can pass through 0."""
        return 0.0

    def solved(self, E: float, probe: Fraction | None, kept: int | None) -> ApertureFields:
        """The fields under the rule E, which are solved only once.

        `probe` is as in `Model.fields`. `kept` is the number of modes that are kept one by one, or None for the TEM
        mode alone.
        """
        h, wire = self.arm, self._wire
        face = Face.of(wire, h, probe, E) if wire and h else Face()
        key = E, face, kept
        if key not in self._solved:
            tip = Tip(wire, h, h, E, face) if wire and h else None
            aperture = None if kept is None else self.cable.aperture(E, kept)
            self._solved[key] = ApertureFields(self.cable.annulus, aperture, tip, E, self.antenna.grounded)
        return self._solved[key]

    def estimate(self) -> Estimate:
        """The confirmed admittance. On a short, slender antenna, a G too small to trust is taken from the far field."""
        y, change = confirmed(self.admittance, self.tolerance, "admittance")
        error = change + TERM_ROUNDING * self.cable.magnitude() + SHARED_ROUNDING * self.tolerance * abs(y)
        h = self.arm
        if h is None or error < 0.1 * CONDUCTANCE * abs(y.real) or h > 1 or self.cable.annulus.a > _SLENDER:
            return Estimate(y.real, -y.imag, error, error)
        scale = self.conductance_scale()
        g, change = confirmed(self.radiated_conductance, CONDUCTANCE, "conductance", scale)
        return Estimate(g, -y.imag, error, min(error, change + SHARED_ROUNDING * CONDUCTANCE * max(abs(g), scale)))


class CoaxModel(ApertureModel):
    """A monopole on a cable, with every mode of the aperture coupled to the tip."""

    def fields(self, E: float, probe: Fraction | None = None) -> ApertureFields:
        """The fields with the modes that reach the tip kept one by one, and enough of them for a `probe` too."""
        kept = self.cable.modes_reaching(self.arm, E)
        # Near the base, the modes reach the wall before they die, and their sum alternates.
        return self.solved(E, probe, max(kept, len(_alternating_weights(E))) if probe else kept)

    def admittance(self, E: float) -> complex:
        """The Y that the cable sees at the ground plane, under one rule."""
        return self.fields(E).admittance

    def radiated_conductance(self, E: float) -> float:
        """G as twice the radiated power, since nothing is lost."""
        return conductance(self.fields(E).pattern(), E)


class FrillModel(ApertureModel):
    """An antenna on a frill, as in the 1968 report's eq. [32]. Its admittance is the current at the base."""

    def fields(self, E: float, probe: Fraction | None = None) -> ApertureFields:
        """The fields of the TEM mode alone."""
        return self.solved(E, probe, None)

    def echo_at_base(self, E: float) -> complex:
        """What the tips add to the current at the base: Y_TEM - Y_TEM_inf. It is 0 for an infinite antenna."""
        return complex(self.fields(E).echo.along([Fraction(0)])[0]) if self.arm else 0j

    def admittance(self, E: float) -> complex:
        """The infinite antenna's Y, which for a dipole is half the monopole's, plus the echo."""
        return infinite_tem(self.cable.annulus, E) / (1 if self.antenna.grounded else 2) + self.echo_at_base(E)

    def radiated_conductance(self, E: float) -> float:
        """G from the far field. By reciprocity, the current at the base is the reaction with a volt on a slit there."""
        fields = self.fields(E)
        base = Band(Fraction(0), Fraction(0))
        slit = DrivenBands(Bands(fields.echo.tip, [base], self.antenna.grounded, {}), np.ones(1))
        return float(mutual_conductances([slit.pattern()], [fields.pattern()], E)[0, 0])
