"""The field in the mouth of the cable, eq. [2], expanded in the cable's modes.

Admittances here are in units of 1/zeta, in the convention exp(-i w t).
"""

from typing import Any

from ..numerics.arithmetic import Complex, Real, mp
from ..numerics.cauchy import Cauchy
from ..numerics.contour import Path, even_path
from ..numerics.linear import Vector, doubles, refine, times
from .annulus import Annulus, Waves
from .modes import EDGE_DECAY, summed_modes


def _integrate_slow(path: Path, gap: Annulus, values: Vector) -> Complex:
    """The integral on G of values / kappa^2, where `values` tends to 1 beyond lam = 1/w.

    A model with the same tail is taken out and integrated exactly.
    """
    s = 1 + 1 / gap.w
    terms = [value / (lam**2 - 1) - 1 / (lam**2 + s * s) for value, lam in zip(values, path.lam, strict=True)]
    return mp.fdot(path.weight, terms) + mp.pi / (2 * s)


def infinite_tem(gap: Annulus, E: float) -> Complex:
    """Y_TEM_inf, eq. [33]. The printed equation lacks the factor 2i; see docs/reference/report.md."""
    path = even_path(E, E / gap.w, 3.0)
    return -4j / gap.L * _integrate_slow(path, gap, [1 - Waves(gap, kappa).tau for kappa in path.kappa])


def tem_source(waves: list[Waves]) -> list[Complex]:
    """T_0(lam), the current that the TEM mode drives on an infinite tube."""
    norm = mp.sqrt(waves[0].gap.L)
    return [(1 - wave.tau) / (norm * wave.kappa**2) for wave in waves]


class Aperture:
    """The linear system for the amplitudes c_n of the higher modes, with c_0 = 1.

    `kept` modes reach the tip. The rules resolve the field down to exp(-2 depth) gap widths from the edge.
    """

    def __init__(
        self, gap: Annulus, permittivity: Real, E: float, kept: int = 0, depth: int = 0, fine: bool = False
    ) -> None:
        self.gap, self.permittivity, self.E = gap, permittivity, E
        self.modes = summed_modes(gap, E, kept, depth)
        fade = 2 * mp.exp(depth) / gap.w
        self.path = path = even_path(E, fade, EDGE_DECAY, diagonal=fade * mp.exp(depth + 5) if fine else mp.zero)
        coupling = [Waves(gap, kappa).coupling for kappa in path.kappa]
        #: eta_n, scaled so that the cable's side of the system is the identity.
        self.eta = [mode.eta / mp.sqrt(self.impedance(mode.xi)) for mode in self.modes]
        self.squares = [lam**2 for lam in path.lam]
        #: (2/pi) rho dlam / kappa^2, and (2/pi) rho dlam.
        self._tem = [2 / mp.pi * gap.b * value for value in times(path.weight, coupling)]
        self._density = times(self._tem, [square - 1 for square in self.squares])
        self._spectra = Cauchy([mode.gamma2 for mode in self.modes], self.squares)
        #: M_n0 and M_00 - i.
        self.column = times(self.eta, self._spectra([value / mp.sqrt(gap.b * gap.L) for value in self._tem]))
        self.corner = -2 / mp.pi * _integrate_slow(path, gap, [1 - value / gap.L for value in coupling])

    def impedance(self, xi: Complex) -> Complex:
        """The diagonal of the system: each mode's response on both sides, were the outside a cable too."""
        return 1 / mp.sqrt(xi**2 - 1) + self.permittivity / mp.sqrt(xi**2 - self.permittivity)

    def _radiate(self, c: Vector) -> list[Complex]:
        return times(self._density, self._spectra.transposed(times(self.eta, c)))

    def apply(self, c: Vector) -> list[Complex]:
        """M c, over the higher modes."""
        return times(self.eta, self._spectra(self._radiate(c)))

    def rough(self) -> Any:
        """M in doubles."""
        spectra = doubles(self.eta)[:, None] * self._spectra.rough()
        return (spectra * doubles(self._density)) @ spectra.T

    def amplitudes(self) -> list[Complex]:
        """The scaled c_n of the infinite monopole."""
        return refine(self.apply, self.rough(), self.column, self.E)

    def field(self, c: Vector) -> list[Complex]:
        """(2/pi) rho dlam times the spectrum of the whole field, TEM mode included."""
        norm = mp.sqrt(self.gap.b * self.gap.L)
        return [higher + tem / norm for higher, tem in zip(self._radiate(c), self._tem, strict=True)]

    def admittance(self, c: Vector, reflected: Complex = mp.zero) -> Complex:
        """Y, where `reflected` is the tip's part of (M c)_0."""
        return 2j * mp.pi / self.gap.L * (self.corner + mp.fdot(self.column, c) + reflected)


class Sources:
    """T_n(lam), the current that each mode drives on an infinite tube, at the nodes of V.

    The alternating term 1/theta_n is cut off by `weights`, if they are given.
    """

    def __init__(self, aperture: Aperture, lam: Vector, waves: list[Waves], weights: Vector = ()) -> None:
        gap = aperture.gap
        self.tem = tem_source(waves)
        self._tau = [wave.tau for wave in waves]
        self._eta = [mp.sqrt(gap.b) * eta for eta in aperture.eta]
        self._whole = [mode.inverse_theta for mode in aperture.modes if mode.inverse_theta]
        if weights:
            self._whole = times(self._whole[: len(weights)], weights)
        squares, gamma2 = [z**2 for z in lam], [mode.gamma2 for mode in aperture.modes]
        self._all = Cauchy(squares, gamma2)
        self._kept = Cauchy(squares, gamma2[: len(self._whole)]) if self._whole else None

    def __call__(self, c: Vector) -> list[Complex]:
        """Sum of c_n T_n over the higher modes."""
        v = times(self._eta, c)
        total = [-value for value in times(self._tau, self._all(v))]
        if self._kept:
            whole = self._kept(times(self._whole, v[: len(self._whole)]))
            total = [x + y for x, y in zip(total, whole, strict=True)]
        return total

    def total(self, c: Vector) -> list[Complex]:
        """The same with the TEM mode."""
        return [tem + higher for tem, higher in zip(self.tem, self(c), strict=True)]

    def transposed(self, v: Vector) -> list[Complex]:
        """Sum of v T_n over the nodes, for each higher mode."""
        total = [-value for value in self._all.transposed(times(self._tau, v))]
        if self._kept:
            for n, value in enumerate(times(self._whole, self._kept.transposed(v))):
                total[n] += value
        return times(self._eta, total)

    def rough(self) -> Any:
        """T_n in doubles, a column for each higher mode."""
        whole = doubles(self._whole + [0] * (len(self._eta) - len(self._whole)))
        return (whole - doubles(self._tau)[:, None]) * self._all.rough() * doubles(self._eta)
