"""The field that a cable's aperture, or a frill, makes beside an infinite cylinder. `wall` adds that of the tips.

Outside the aperture's outer edge it is one integral, whose source is that edge. Over the aperture it is another, plus
the cable's own modes, continued upwards in air. Their sum converges slowly, so after the first few it is an integral
around their roots. reference/near/aperture.py gives the equations.

A field is an array with the rows E_r, E_z and zeta H_phi, per radian, for one volt and in the convention exp(-i w t).
"""

import math
from fractions import Fraction

import numpy as np

from ..numerics.arrays import Array
from ..numerics.bessel import scaled, scaled_k
from ..numerics.cauchy import cauchy
from ..numerics.contour import kappa_of
from ..numerics.polyline import polyline, ray
from ..solver.annulus import Annulus, Waves
from ..solver.cable import ApertureFields
from ..solver.modes import roots
from ..solver.tip import Echo
from ..solver.wire import wave
from .nodes import bessel_kernels, waves_at
from .points import Points
from .troughs import Trough, decaying, neighbours, outermost, summed

#: The angle in degrees at which the contours rise. It leaves the sum over the modes 67.5 degrees of its usual 83.
_SHALLOW = 22.5
#: So the cable must be solved under a rule that is finer by this factor.
FINER = 1.25
#: The outer integral holds over the aperture too, where z is above this many times b - r. The inner one would cancel.
_STEEP_ENOUGH = 6.0


def _standing(annulus: Annulus, kappa: Array, beyond: Array, within: Array) -> tuple[Array, Array]:
    """The waves that have no E_z on the inner conductor, with a row for each r = a + `beyond` = b - `within`.

    They are u = I1(kappa r) K0a + K1(kappa r) I0a and kappa X = (r u)'/r, each times exp(-kappa w).
    """
    i0a, k0a = scaled(0, kappa * annulus.a)
    i1, k1 = scaled(1, np.outer(annulus.a + beyond, kappa))
    fall = decaying(-np.outer(within, kappa))
    u = i1 * k0a + k1 * i0a * decaying(-2 * np.outer(beyond, kappa))
    cross = [Waves(Annulus(annulus.a, width), kappa).cross if width else 0 * kappa for width in beyond.tolist()]
    return u * fall, kappa * np.array(cross) * fall


class ApertureField:
    """The direct field of `fields`, whose aperture lies between the radii `inner` and `outer` in wavelengths.

    `echo` is that of `fields`, or None on an infinite antenna.
    """

    def __init__(self, fields: ApertureFields, echo: Echo | None, inner: Fraction, outer: Fraction) -> None:
        self._fields, self._echo, self._inner, self._outer = fields, echo, inner, outer
        self._annulus, self._E = fields.annulus, fields.E

    def __call__(self, points: Points) -> Array:
        """The field at `points`, which must lie outside the cylinder, and on or above the plane z = 0."""
        r, z, away = points.outside(Fraction(0)), points.above(Fraction(0)), points.outside(self._outer)
        over = z < -_STEEP_ENOUGH * away
        field = np.zeros((3, len(points)), complex)
        for group in neighbours(r, z):
            for rows, integral in ((group[~over[group]], self._outer_integral), (group[over[group]], self._over)):
                if len(rows):
                    field[:, rows] = integral(points.chosen(rows))
        return field

    def _spectrum(self, offset: Array) -> Array:
        """The sum of sqrt(b) c_n eta_n / (gamma_n^2 + lam^2) over all the modes, at lam = 1 + offset."""
        volts, aperture = self._fields.volts, self._fields.aperture
        total = volts[0] / (math.sqrt(self._annulus.L) * offset * (offset + 2))
        if aperture:
            weights = math.sqrt(self._annulus.b) * volts[1:] * aperture.eta
            total += cauchy((1 + offset) ** 2, aperture.modes.gamma2) @ weights
        return total

    def _trough(self, points: Points, away: Array) -> tuple[Array, Array]:
        """The nodes, as lam - 1, and the weights of a trough from the outer edge to `points`."""
        poles = np.empty(0, complex)
        if self._fields.aperture:
            poles = 1j * math.sqrt(self._fields.aperture.modes.gamma2[0]) * 1.2 ** np.arange(200)
        widest = np.maximum(points.outside(Fraction(0)), self._annulus.b)
        return Trough(widest, away, points.above(Fraction(0)), _SHALLOW, self._E, poles).rule

    def _outer_integral(self, points: Points) -> Array:
        """The field outside the aperture, or well above it."""
        offset, weight = self._trough(points, points.outside(self._outer))
        kappa = kappa_of(offset)
        across = Waves(self._annulus, kappa)
        density = -weight * kappa**2 * self._spectrum(offset) * across.cross / (math.pi * across.k0a)
        r, away = points.radii_from(Fraction(0)), points.radii_from(self._outer)
        # Over the aperture the kernel grows, so there it is joined with the wave that falls faster.
        inward = np.flatnonzero(away[points.i] < 0)
        kernels = bessel_kernels(1 + offset, kappa, r, np.maximum(away, 0), regular=False)
        field = summed(kernels, waves_at(offset, points.heights) * density, points.i, points.j)
        if len(inward):
            z, i = points.above(Fraction(0))[inward], points.i[inward]
            waves = decaying(1j * np.outer(z, offset) - np.outer(away[i], kappa)) * np.exp(1j * z)[:, None] * density
            field[:, inward] = summed(kernels, waves, i, np.arange(len(inward)))
        return field

    def _over(self, points: Points) -> Array:
        """The field over the aperture, and near it."""
        annulus = self._annulus
        offset, weight = self._trough(points, -points.outside(self._outer))
        lam, kappa = 1 + offset, kappa_of(offset)
        across = Waves(annulus, kappa)
        density = weight * kappa * self._spectrum(offset) * across.k0b / (math.pi * across.k0a)
        u, curl = _standing(annulus, kappa, points.radii_from(self._inner), -points.radii_from(self._outer))
        kernels = np.array([1j * lam * u, -curl, 1j * u])
        field = summed(kernels, waves_at(offset, points.heights) * density, points.i, points.j)
        tem = self._fields.volts[0] / math.sqrt(annulus.L) * np.exp(1j * points.above(Fraction(0)))
        field[[0, 2]] += tem / points.outside(Fraction(0))
        if self._fields.aperture:
            field += self._first_modes(points) + self._later_modes(points)
        return field

    @staticmethod
    def _rising(points: Points, xi: Array, amplitude: Array, shape: Array, curl: Array) -> Array:
        """The sum of modes whose E_r is amplitude * shape * exp(-gamma z). `curl` is (r shape)'/r."""
        gamma = np.sqrt((xi - 1) * (xi + 1))
        waves = amplitude * decaying(-np.outer(points.heights_from(Fraction(0)), gamma + 0j))
        return summed(np.array([shape, curl / gamma, shape / (1j * gamma)]), waves, points.i, points.j)

    def _first_modes(self, points: Points) -> Array:
        """The field of the modes that are kept one by one."""
        annulus, aperture = self._annulus, self._fields.aperture
        assert aperture
        kept = slice(np.count_nonzero(aperture.modes.inverse_theta))
        xi = aperture.modes.xi[kept]
        # At a real xi the standing wave is the real part of an outgoing one, so K alone serves. The last row is b.
        kappa, beyond = -1j * xi, np.append(points.radii_from(self._inner), annulus.w)
        z = np.outer(annulus.a + beyond, kappa)
        phase = np.exp(-np.outer(beyond, kappa)) * scaled_k(0, kappa * annulus.a).conj()
        shape, curl = (scaled_k(1, z) * phase).real, (-kappa * scaled_k(0, z) * phase).real
        at_edge = self._fields.volts[1:][kept] * aperture.eta[kept] / math.sqrt(annulus.b)
        return self._rising(points, xi, at_edge / shape[-1], shape[:-1], curl[:-1])

    def _later_modes(self, points: Points) -> Array:
        """The field of the rest of the modes, as an integral along two rays that pass either side of their roots."""
        annulus, aperture = self._annulus, self._fields.aperture
        assert aperture
        kept = np.count_nonzero(aperture.modes.inverse_theta)
        spacing = math.pi / annulus.w
        start = float(roots(annulus, np.array([kept + 0.5]))[0][0])
        within, z = outermost(-points.outside(self._outer), points.above(Fraction(0)))

        def growth(xi: Array, gamma: Array) -> Array:
            return (-np.abs(xi.imag[..., None]) * within - gamma.real[..., None] * z).max(axis=-1)

        corners = ray(start - 1, _SHALLOW, spacing / 2, 3 * (self._E + 10) / float((within + z).min()), self._E)
        poles = start + spacing * np.append([-0.5], 0.5 * 1.2 ** np.arange(200))
        offset, weight = polyline(corners, np.append(poles, math.sqrt(aperture.permittivity)) - 1, growth, self._E)
        if not len(offset):  # They have all died away.
            return np.zeros((3, len(points)))
        xi = 1 + offset
        u, curl = _standing(annulus, -1j * xi, points.radii_from(self._inner), -points.radii_from(self._outer))
        scale = weight / (math.pi * math.sqrt(annulus.b) * Waves(annulus, -1j * xi).cross)
        both = np.append(xi, xi.conj())
        shape, curl = (np.concatenate((part * scale, (part * scale).conj()), axis=1) for part in (u, curl))
        return self._rising(points, both, self._amplitude(both), shape, curl)

    def _amplitude(self, xi: Array) -> Array:
        """S(xi), with c_n = eta_n S(xi_n) for the modes that do not reach the tip, by the cable's equation."""
        annulus, aperture = self._annulus, self._fields.aperture
        assert aperture
        gamma2, lam = (xi - 1) * (xi + 1), aperture.path.lam
        total = cauchy(gamma2, lam * lam) @ (aperture.density * self._spectrum(lam - 1)) / math.sqrt(annulus.b)
        if self._echo:
            tip = self._echo.tip
            path, count = tip.path, len(tip.path.lam)
            back = (
                path.weight * wave(path.offset, tip.length) * tip.plus[:count] * tip.spectrum(self._echo.top, path.lam)
            )
            back *= Waves(annulus, path.kappa).tau * (2 / math.pi * math.sqrt(annulus.b))
            total -= cauchy(gamma2, path.lam**2) @ back
        return total / aperture.impedance(xi)
