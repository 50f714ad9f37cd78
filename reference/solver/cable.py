"""The models of an antenna on a cable or a frill, in which the aperture and the tip are solved together.

`Cable` holds what does not depend on the length, so that a sweep can share it. `ApertureFields` is the solution under
one rule. `CoaxModel` and `FrillModel` make those solutions and take the admittance from them, in units of 1/zeta.

The term 1/theta_n of T_n alternates in sign with n, and contributes exp(-gamma_n z) at the height z. It is kept for the
modes that reach the tip, and summed under a smooth cut-off for the current near the base.
"""

import math
from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property, partial

import numpy as np

from ..numerics.arithmetic import Complex, Real, mp
from ..numerics.contour import endless_vee, vee
from ..numerics.linear import Vector, doubles, refine, resolvent, times
from ..numerics.precision import radians, real
from ..numerics.recent import Recent
from ..problem import FREE_SPACE_IMPEDANCE, Antenna
from .annulus import Annulus, Waves, thin_guard
from .aperture import Aperture, Sources, infinite_tem, tem_source
from .aperture_pattern import radiated
from .model import Model, smallness
from .pattern import Hemisphere, Pattern
from .tip import Echo, Face, Tip
from .wire import PLACES, Wire, wave, wave_sums


class Cable:
    """All of an antenna on a cable or a frill but its length, with the work that every length can share."""

    def __init__(self, antenna: Antenna) -> None:
        self._antenna, self._geometry = antenna, antenna.geometry
        # Two rules, and two more for a length that needs finer ones.
        self._apertures: Recent[Aperture] = Recent(4)

    @property
    def annulus(self) -> Annulus:
        """The aperture's radii at the working precision. The radius is rounded as `Wire` rounds it."""
        return Annulus.of(round(self._geometry.radius, PLACES), self._geometry.ratio)

    @cached_property
    def wire(self) -> Wire:
        """The cylinder. It has no impedance on these feeds, so the impedance of free space does not matter to it."""
        return Wire(self._antenna, FREE_SPACE_IMPEDANCE)

    def aperture(self, E: float, kept: int = 0) -> Aperture:
        """The system for the cable's modes under the rule E, of which the first `kept` keep their term 1/theta_n."""
        return self._apertures.get(
            (E, kept), lambda: Aperture(self.annulus, real(self._geometry.permittivity), E, kept)
        )

    def modes_reaching(self, length: Fraction | None, E: float) -> int:
        """How many modes of the cable reach a tip at `length` wavelengths, by having gamma_n h < E.

        None, the infinite length, gives 0.
        """
        return int(mp.hypot(1, E / radians(length)) * self.annulus.w / mp.pi + 0.25) if length else 0


def _alternating_terms(E: float) -> int:
    """How many terms of an alternating sum give it to exp(-E), under `_alternating_weights`."""
    return math.ceil(4 * E / math.pi) + 3


def _alternating_weights(E: float) -> list[Real]:
    """Weights that step smoothly down from 1, under which an alternating sum of analytic terms can be cut off."""
    count = _alternating_terms(E)
    width = 2 * mp.sqrt(E) / mp.pi
    return [mp.erfc((n - mp.mpf(count + 1) / 2) / width) / 2 for n in range(1, count + 1)]


class ApertureFields:
    """The solution under one rule, for a volt across the aperture. It is the `model.Fields` of a cable or a frill.

    Args:
        annulus: The aperture's radii.
        aperture: The system for the cable's higher modes, or None for a frill, which has the TEM mode alone.
        tip: The tip, or None for an infinite antenna.
        E: The rules aim at an error of exp(-E).
        grounded: True for a monopole, and False for a dipole.
    """

    def __init__(self, annulus: Annulus, aperture: Aperture | None, tip: Tip | None, E: float, grounded: bool) -> None:
        self.annulus, self.aperture, self._tip, self.E, self.grounded = annulus, aperture, tip, E, grounded
        # A dipole's volt is shared between its arms.
        self._norm = (1 if grounded else 0.5) / mp.sqrt(annulus.L)
        #: The scaled c_n for n >= 1. A frill has none.
        self.amplitudes: Vector = aperture.amplitudes() if aperture and not tip else ()
        #: The tip's part of (M c)_0.
        self.reflected: Complex = mp.zero
        if tip:
            at_a = zip(tip.path.kappa, tip.wall.bessel, strict=True)
            waves = [Waves(annulus, kappa, bessel) for kappa, bessel in at_a]
            # exp(i mu h) dmu, which carries a wave from the base to the tip.
            launch = times(tip.path.weight, wave(tip.path.lam, tip.length))
            if aperture:
                self._couple(aperture, tip, Sources(aperture, tip.path.lam, waves), launch)
            else:
                self._arriving = times(launch, tem_source(waves))
                self._X = tip.respond(self._arriving)

    def _couple(self, aperture: Aperture, tip: Tip, sources: Sources, launch: Vector) -> None:
        """Solve for the c_n and for X at the tip's nodes together, as one vector with the c_n first."""
        modes = len(aperture.eta)
        on_path = len(launch)  # The tip's first nodes are those of V, and the rest are poles.
        # What carries X back from the tip to the aperture.
        back = [2 / mp.pi * x for x in times(launch, tip.plus[:on_path])]

        def apply(x: Vector) -> list[Complex]:
            c, X = x[:modes], x[modes:]
            returned = sources.transposed(times(back, X[:on_path]))
            at_aperture = [m + b for m, b in zip(aperture.apply(c), returned, strict=True)]
            at_tip = tip.apply(X, times(launch, sources(c)))
            return at_aperture + at_tip

        # The same operator in doubles.
        T = sources.rough()
        echo, entry = tip.rough()
        returned = np.pad(T.T * doubles(back), ((0, 0), (0, len(tip.mu) - on_path)))
        rough = np.block([[aperture.rough(), returned], [(entry[:, :on_path] * doubles(launch)) @ T, echo]])
        x = refine(apply, resolvent(rough), aperture.column + tip.apply((), times(launch, sources.tem)), self.E)
        self.amplitudes, self._X = x[:modes], x[modes:]
        self.reflected = mp.fdot(times(sources.tem, back), self._X[:on_path])
        self._arriving = times(launch, sources.total(self.amplitudes))

    @cached_property
    def volts(self) -> list[Complex]:
        """The modes' scaled amplitudes over sqrt(L), TEM first."""
        return [self._norm * c for c in (mp.one, *self.amplitudes)]

    @cached_property
    def echo(self) -> Echo:
        """What the tips send back, which is the same at both. The antenna must be finite."""
        assert self._tip, "an infinite antenna has no echo"
        strengths = [self._norm * s for s in self._tip.strengths(self._X, self._arriving)]
        return Echo(self._tip, strengths, strengths)

    def incident(self, heights: Sequence[Fraction]) -> list[Complex]:
        """The current that the aperture's field drives on the infinite cylinder, at each height in wavelengths."""
        distances = [abs(z) for z in heights]
        fade = 4 * self.E / self.annulus.w
        nearest, farthest = radians(min(distances)), radians(max(distances))
        # At the base, or very near it, exp(i mu z) does not end the integrand.
        path = vee(self.E, nearest, farthest) if nearest * fade > 1e-6 else endless_vee(self.E, fade, farthest)
        waves = [Waves(self.annulus, kappa) for kappa in path.kappa]
        if self.aperture:
            drive = Sources(self.aperture, path.lam, waves, _alternating_weights(self.E)).total(self.amplitudes)
        else:
            drive = tem_source(waves)
        return [-2j * self._norm * total for total in wave_sums(path.lam, times(path.weight, drive), distances, self.E)]

    def pattern(self) -> Pattern:
        """The far field, which is symmetric about the plane z = 0. The antenna must be finite."""
        side = Hemisphere(self.echo, partial(radiated, self.annulus, self.aperture, self.volts), self.annulus.b)
        return Pattern(side, side, self.grounded)


class ApertureModel(Model):
    """What the models of a cable and a frill have in common: they make `ApertureFields`, and keep the last few."""

    def __init__(self, antenna: Antenna, cable: Cable, zeta: Fraction) -> None:
        self.cable = cable
        #: h in wavelengths, or None for an infinite antenna.
        self.arm = antenna.arm
        ratio = antenna.geometry.ratio
        self._wire = cable.wire if self.arm else None
        guard = thin_guard(ratio) + (self._wire.interior.guard if self._wire else 0)
        super().__init__(antenna, zeta, guard, 4 * smallness(self.arm, antenna.radius * ratio))
        self._solved: Recent[ApertureFields] = Recent(6)

    def solved(self, E: float, probe: Fraction | None, kept: int | None) -> ApertureFields:
        """The fields under the rule E, for the `probe` of `Model.fields`.

        The first `kept` modes of the cable keep their term 1/theta_n. With None there are no higher modes at all.
        """
        h, wire = self.arm, self._wire
        face = Face.of(wire, h, probe, E) if wire and h else Face()

        def solve() -> ApertureFields:
            aperture = None if kept is None else self.cable.aperture(E, kept)
            tip = Tip(wire, h, h, E, face) if wire and h else None
            return ApertureFields(self.cable.annulus, aperture, tip, E, self.antenna.grounded)

        return self._solved.get((E, face, kept), solve)


class CoaxModel(ApertureModel):
    """The exact model of a monopole on a cable: all the cable's modes, coupled to the echo from the tip."""

    def fields(self, E: float, probe: Fraction | None = None) -> ApertureFields:
        """The solution with the cable's higher modes. See `Model.fields`."""
        kept = self.cable.modes_reaching(self.arm, E)
        # Near the base, the modes reach the wall before they die, and their sum alternates.
        return self.solved(E, probe, max(kept, _alternating_terms(E)) if probe else kept)

    def admittance(self, E: float) -> Complex:
        """The Y that the cable's TEM wave sees at the ground plane, in units of 1/zeta."""
        fields = self.fields(E)
        assert fields.aperture
        return fields.aperture.admittance(fields.amplitudes, fields.reflected)


class FrillModel(ApertureModel):
    """The model of an antenna on a frill, eq. [32]: the aperture holds the TEM field alone, whatever the echo."""

    def fields(self, E: float, probe: Fraction | None = None) -> ApertureFields:
        """The solution with no higher modes. See `Model.fields`."""
        return self.solved(E, probe, None)

    def echo_at_base(self, E: float) -> Complex:
        """Y_TEM - Y_TEM_inf: the current that the tips send back to the base. It is 0 for an infinite antenna."""
        return self.fields(E).echo.along([Fraction(0)])[0] if self.arm else mp.zero

    def admittance(self, E: float) -> Complex:
        """The current at the base for one volt, in units of 1/zeta. A dipole has half that of a monopole."""
        return infinite_tem(self.cable.annulus, E) / (1 if self.antenna.grounded else 2) + self.echo_at_base(E)
