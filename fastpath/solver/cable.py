"""A monopole on a cable or a frill: the aperture and the tip, coupled. Admittances are in units of 1/zeta."""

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
from .model import CONDUCTANCE, SHARED, TERM_ROUNDING, Estimate, Model
from .pattern import Hemisphere, Pattern
from .power import conductance, mutual_conductances
from .tip import Echo, Face, Tip
from .wire import Wire, wave, wave_sums

#: Above this ka, G is never so small that it must come from the far field.
_SLENDER = 0.6


class Cable:
    """All of an antenna but its length, with the work that every length can share."""

    def __init__(self, antenna: Antenna) -> None:
        self._antenna, geometry = antenna, antenna.geometry
        self.annulus, self._permittivity = Annulus.of(geometry.radius, geometry.ratio), float(geometry.permittivity)
        self._apertures: dict[tuple[float, int], Aperture] = {}

    @cached_property
    def wire(self) -> Wire:
        return Wire(self._antenna, FREE_SPACE_IMPEDANCE)

    def aperture(self, E: float, kept: int = 0) -> Aperture:
        if (E, kept) not in self._apertures:
            self._apertures[E, kept] = Aperture(self.annulus, self._permittivity, E, kept)
        return self._apertures[E, kept]

    def modes_reaching(self, length: Fraction | None, E: float) -> int:
        """How many modes of the cable have gamma_n h < E."""
        return int(math.hypot(1, E / (math.tau * float(length))) * self.annulus.w / math.pi + 0.25) if length else 0

    def magnitude(self) -> float:
        """About abs(Y_a_inf): the size of the terms whose sum is the admittance of any length."""
        a, w = self.annulus.a, self.annulus.w
        return 4 * (max(a, 1 / abs(math.log(a / 20))) + a * max(0, -math.log(w)))


def _alternating_weights(E: float) -> Array:
    """A smooth step down from 1, under which an alternating sum of analytic terms can be cut off."""
    width, middle = 2 * math.sqrt(E) / math.pi, 2 * E / math.pi + 2
    return special.erfc((np.arange(1, 2 * middle) - middle) / width) / 2


class ApertureFields:
    """The fields for `volts` across the annulus: of the TEM mode alone, or with the higher modes of `aperture`."""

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
        #: The coupled admittance; and the modes' scaled amplitudes over sqrt(L), TEM first.
        self.admittance, self._volts = 0j, np.array([self._norm], complex)
        if aperture:
            self.admittance, amplitudes = aperture.solve(reflection)
            self._volts = self._norm * np.concatenate(([1], amplitudes))

    @cached_property
    def echo(self) -> Echo:
        assert self._tip, "an infinite antenna has no echo"
        strengths = self._tip.strengths(self._arriving @ self._volts, self._coefficients @ self._volts)
        return Echo(self._tip, strengths, strengths)

    def incident(self, heights: Sequence[Fraction]) -> Array:
        distances, weights = [abs(z) for z in heights], _alternating_weights(self.E)
        path = endless_vee(self.E, 4 * self.E / self.annulus.w, math.tau * float(max(distances)))
        waves = Waves(self.annulus, path.kappa)
        sources = self.aperture.sources(path.lam, waves, weights) if self.aperture else tem_source(waves)[:, None]
        return -2j * wave_sums(path.offset, path.weight * (sources @ self._volts), distances)

    def on_rim(self, z: Fraction) -> complex:
        return self.echo.on_rim(z)

    def pattern(self) -> Pattern:
        direct = partial(radiated, self.annulus, self.aperture, self._volts)
        side = Hemisphere(self.echo, direct, self.annulus.b)
        return Pattern(side, side, self.grounded)


def tip_reflection(moments: Array, coefficients: Array) -> Array:
    """B_nm."""
    return (-2 / math.pi * moments.T) @ coefficients


class ApertureModel(Model):
    """What a cable and a frill have in common."""

    def __init__(self, antenna: Antenna, cable: Cable) -> None:
        super().__init__(antenna)
        self.cable, self.arm = cable, antenna.arm
        self._wire = cable.wire if self.arm else None
        self._solved: dict[tuple[float, Face, int | None], ApertureFields] = {}

    @abstractmethod
    def admittance(self, E: float) -> complex:
        """Y under one rule, in the convention exp(-i w t)."""

    @abstractmethod
    def radiated_conductance(self, E: float) -> float:
        """G from the far field, where it is not a difference of larger terms."""

    def conductance_scale(self) -> float:
        """What a G that can pass through 0 is measured against."""
        return 0.0

    def solved(self, E: float, probe: Fraction | None, kept: int | None) -> ApertureFields:
        """The fields with so many whole modes; with None, those of the TEM mode alone."""
        h, wire = self.arm, self._wire
        face = Face.of(wire, h, probe, E) if wire and h else Face()
        if (key := (E, face, kept)) not in self._solved:
            tip = Tip(wire, h, h, E, face) if wire and h else None
            aperture = None if kept is None else self.cable.aperture(E, kept)
            self._solved[key] = ApertureFields(self.cable.annulus, aperture, tip, E, self.antenna.grounded)
        return self._solved[key]

    def estimate(self) -> Estimate:
        y, change = confirmed(self.admittance, self.tolerance, "admittance")
        error = change + TERM_ROUNDING * self.cable.magnitude() + SHARED * self.tolerance * abs(y)
        h = self.arm
        if h is None or error < 0.1 * CONDUCTANCE * abs(y.real) or h > 1 or self.cable.annulus.a > _SLENDER:
            return Estimate(y.real, -y.imag, error, error)
        scale = self.conductance_scale()
        g, change = confirmed(self.radiated_conductance, CONDUCTANCE, "conductance", scale)
        return Estimate(g, -y.imag, error, min(error, change + SHARED * CONDUCTANCE * max(abs(g), scale)))


class CoaxModel(ApertureModel):
    """The fully coupled problem."""

    def fields(self, E: float, probe: Fraction | None = None) -> ApertureFields:
        kept = self.cable.modes_reaching(self.arm, E)
        # Near the base, the modes reach the wall before they die, and their sum alternates.
        return self.solved(E, probe, max(kept, len(_alternating_weights(E))) if probe else kept)

    def admittance(self, E: float) -> complex:
        return self.fields(E).admittance

    def radiated_conductance(self, E: float) -> float:
        return conductance(self.fields(E).pattern(), E)


class FrillModel(ApertureModel):
    """Eq. [32]. Its admittance is the current at the base."""

    def fields(self, E: float, probe: Fraction | None = None) -> ApertureFields:
        return self.solved(E, probe, None)

    def echo_at_base(self, E: float) -> complex:
        """Y_TEM - Y_TEM_inf."""
        return complex(self.fields(E).echo.along([Fraction(0)])[0]) if self.arm else 0j

    def admittance(self, E: float) -> complex:
        return infinite_tem(self.cable.annulus, E) / (1 if self.antenna.grounded else 2) + self.echo_at_base(E)

    def radiated_conductance(self, E: float) -> float:
        """By reciprocity, the current at the base is the reaction with a volt across a slit there."""
        fields, base = self.fields(E), Band(Fraction(0), Fraction(0))
        slit = DrivenBands(Bands(fields.echo.tip, [base], self.antenna.grounded, {}), np.ones(1))
        return float(mutual_conductances([slit.pattern()], [fields.pattern()], E)[0, 0])
