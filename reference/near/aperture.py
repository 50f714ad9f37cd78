"""The field that a cable's aperture, or a frill, makes beside an infinite cylinder. `wall` adds that of the tips.

Let sigma = sqrt(b) Sum c_n eta_n / (sqrt(L) (gamma_n^2 + lam^2)), and u = I1(kappa r) K0a + K1(kappa r) I0a. Then

    zeta H_phi = -(i/pi) Int_C kappa sigma exp(i lam z) D K1(kappa r) / K0a dlam,          for r > b
    zeta H_phi = (i/pi) Int_C kappa sigma exp(i lam z) tau u dlam + the modes' field,      for r < b

The modes are the cable's own, continued upwards in air. Their sum converges slowly, so after the first few it is an
integral around their roots, as in `potential`.

A field is the list of E_r, E_z and zeta H_phi, per radian, for one volt and in the convention exp(-i w t).
"""

import math
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from ..numerics.arithmetic import Complex, mp
from ..numerics.bessel import scaled
from ..numerics.cauchy import cauchy_sum
from ..numerics.contour import kappa_of
from ..numerics.linear import Doubles, Vector, combined, times
from ..numerics.polyline import polyline, ray
from ..numerics.precision import radians
from ..solver.annulus import Annulus, Waves
from ..solver.aperture import Aperture
from ..solver.cable import ApertureFields
from ..solver.modes import root
from ..solver.tip import Echo
from ..solver.wire import wave
from .nodes import carried
from .troughs import Trough

#: The angle in degrees at which the contours rise. It leaves the sum over the modes 67.5 degrees of its usual 83.
_SHALLOW = 22.5
#: So the cable must be solved under a rule that is finer by this factor.
FINER = 1.25
#: The outer integral holds over the aperture too, where z is above this many times b - r. The inner one would cancel.
_STEEP_ENOUGH = 6


class ApertureField:
    """The direct field of `fields` at a point r, z >= 0 outside the cylinder, whose radius is `inner`.

    `outer` is the aperture's other radius, and all four are in wavelengths. `echo` is that of `fields`, or None on an
    infinite antenna.
    """

    def __init__(
        self, fields: ApertureFields, echo: Echo | None, inner: Fraction, outer: Fraction, r: Fraction, z: Fraction
    ) -> None:
        self._fields, self._echo, self._annulus, self._z = fields, echo, fields.annulus, z
        self._is_over = z < _STEEP_ENOUGH * (outer - r)
        self._r, self._away = radians(r), radians(r - outer)
        #: From the inner conductor to the point.
        self._part = Annulus(self._annulus.a, radians(r - inner))

    def __call__(self) -> list[Complex]:
        """The field at the point."""
        annulus, aperture = self._annulus, self._fields.aperture
        poles = [1j * math.sqrt(aperture.modes[0].gamma2) * 1.2**n for n in range(220)] if aperture else []
        away = -self._away if self._is_over else self._away
        trough = Trough(
            float(max(self._r, annulus.b)), float(away), [float(radians(self._z))], _SHALLOW, self._fields.E, poles
        )
        lam, kappa = [1 + offset for offset in trough.offsets], [kappa_of(offset) for offset in trough.offsets]
        across = [Waves(annulus, k) for k in kappa]
        density = times(times(trough.weights, self._spectrum(lam)), wave(lam, self._z))
        density = [value * w.kappa / (mp.pi * w.k0a) for value, w in zip(density, across, strict=True)]
        if not self._is_over:
            density = [-value * w.kappa * w.cross for value, w in zip(density, across, strict=True)]
            return carried(kappa, density, times(density, lam), self._r, self._away, regular=False)
        density = [value * w.k0b for value, w in zip(density, across, strict=True)]
        u, curl = zip(*map(self._standing, across), strict=True)
        tem = self._fields.volts[0] * mp.expj(radians(self._z)) / (mp.sqrt(annulus.L) * self._r)
        field = [1j * mp.fdot(times(density, lam), u) + tem, -mp.fdot(density, curl), 1j * mp.fdot(density, u) + tem]
        if aperture:
            field = combined([field, self._first_modes(aperture), self._later_modes(aperture)], [1, 1, 1])
        return field

    def _spectrum(self, lam: Vector) -> list[Complex]:
        """sigma at each lam."""
        volts, aperture, squares = self._fields.volts, self._fields.aperture, [z * z for z in lam]
        tem = [volts[0] / (mp.sqrt(self._annulus.L) * (square - 1)) for square in squares]
        if not aperture:
            return tem
        higher = cauchy_sum(squares, [mode.gamma2 for mode in aperture.modes], times(volts[1:], aperture.eta))
        return combined([tem, higher], [1, mp.sqrt(self._annulus.b)])

    def _standing(self, across: Waves, part: Annulus | None = None) -> tuple[Complex, Complex]:
        """u and (r u)'/r, each times exp(-kappa w), at the point or at the outer radius of `part`."""
        part, kappa = part or self._part, across.kappa
        i1, k1 = scaled(1, kappa * part.b)
        fall = mp.exp(kappa * (part.w - self._annulus.w))
        u = i1 * across.k0a + k1 * across.i0a * mp.exp(-2 * kappa * part.w)
        return u * fall, kappa * Waves(part, kappa, (across.i0a, across.k0a)).cross * fall

    def _rising(self, xi: Vector, amplitudes: Vector, shapes: Vector, curls: Vector) -> list[Complex]:
        """The sum of modes whose E_r is amplitude * shape * exp(-gamma z). A curl is (r shape)'/r."""
        gammas = [mp.sqrt(z * z - 1) for z in xi]
        waves = times(amplitudes, wave([1j * gamma for gamma in gammas], self._z))
        over_gamma = [value / gamma for value, gamma in zip(waves, gammas, strict=True)]
        return [mp.fdot(waves, shapes), mp.fdot(over_gamma, curls), -1j * mp.fdot(over_gamma, shapes)]

    def _first_modes(self, aperture: Aperture) -> list[Complex]:
        """The field of the modes that are kept one by one."""
        xi = [mode.xi for mode in aperture.modes if mode.inverse_theta]
        across = [Waves(self._annulus, mp.mpc(0, -z)) for z in xi]
        at_edge = [self._standing(waves, self._annulus)[0] * mp.sqrt(self._annulus.b) for waves in across]
        amplitudes = [v * eta / u for v, eta, u in zip(self._fields.volts[1:], aperture.eta, at_edge, strict=False)]
        shapes, curls = zip(*map(self._standing, across), strict=True)
        return self._rising(xi, amplitudes, shapes, curls)

    def _later_modes(self, aperture: Aperture) -> list[Complex]:
        """The field of the rest of the modes, as an integral along two rays that pass either side of their roots."""
        annulus, E = self._annulus, self._fields.E
        kept = sum(1 for mode in aperture.modes if mode.inverse_theta)
        start, spacing = float(root(annulus, mp.mpf(kept + 0.5))), math.pi / float(annulus.w)
        within, z = float(-self._away), float(radians(self._z))

        def growth(xi: Doubles, gamma: Doubles) -> NDArray[np.float64]:
            return -np.abs(xi.imag) * within - gamma.real * z

        corners = ray(start - 1, _SHALLOW, spacing / 2, 3 * (E + 10) / (within + z), E)
        poles = [start - 1 + spacing * share for share in (-0.5, *(0.5 * 1.2**n for n in range(220)))]
        offsets, weights = polyline(corners, poles, growth, E)
        if not offsets:  # They have all died away.
            return [mp.zero] * 3
        xi = [1 + offset for offset in offsets]
        across = [Waves(annulus, -1j * z) for z in xi]
        scales = [w / (mp.pi * mp.sqrt(annulus.b) * waves.cross) for w, waves in zip(weights, across, strict=True)]
        shapes, curls = (times(part, scales) for part in zip(*map(self._standing, across), strict=True))
        xi, shapes, curls = ([*upper, *(value.conjugate() for value in upper)] for upper in (xi, shapes, curls))
        return self._rising(xi, self._amplitudes(aperture, xi), shapes, curls)

    def _amplitudes(self, aperture: Aperture, xi: Vector) -> list[Complex]:
        """S(xi), with c_n / sqrt(L) = eta_n S(xi_n) for the modes that do not reach the tip, by their equation."""
        annulus, volts, gamma2 = self._annulus, self._fields.volts, [z * z - 1 for z in xi]
        field = [volts[0] * value for value in aperture.field(self._fields.amplitudes)]
        totals = cauchy_sum(gamma2, aperture.squares, field)
        if self._echo:
            tip = self._echo.tip
            path = tip.path
            back = times(times(path.weight, wave(path.lam, tip.length)), tip.spectrum(self._echo.top, path.lam))
            at_a = zip(back, tip.plus, path.kappa, tip.wall.bessel, strict=False)
            back = [x * plus * Waves(annulus, kappa, bessel).tau for x, plus, kappa, bessel in at_a]
            returned = cauchy_sum(gamma2, [z * z for z in path.lam], back)
            totals = combined([totals, returned], [1, -2 / mp.pi * mp.sqrt(annulus.b)])
        return [total / aperture.impedance(z) for total, z in zip(totals, xi, strict=True)]
