"""The field in the aperture, where the cable meets the ground plane: the 1968 report's eq. [2].

The field is expanded in the cable's modes, with amplitudes c_n. Matching it to the space outside gives a linear system
with the matrix M_nm of `fastpath.solver`, whose entries are integrals on the contour G. Solved alone, it gives
the infinite monopole's admittance; `cable` adds the tip's reflection for a finite one.

Admittances here are in units of 1/zeta, in the convention exp(-i w t).
"""

import math

import numpy as np

from ..numerics.arrays import Array
from ..numerics.contour import Path, even_path
from ..numerics.linear import solve
from .annulus import Annulus, Waves
from .modes import EDGE_DECAY, Modes


def _integrate_slow(path: Path, annulus: Annulus, values: Array) -> complex:
    """The integral on G of values / kappa^2, where `values` tends to 1 beyond lam = 1/(b - a).

    That converges slowly, so a function with the same tail is subtracted, and its integral is added exactly.
    """
    s = 1 + 1 / annulus.w
    return complex(path.weight @ (values / path.kappa**2 - 1 / (path.lam**2 + s * s))) + math.pi / (2 * s)


def infinite_tem(annulus: Annulus, E: float) -> complex:
    """Y_TEM_inf of eq. [33], the infinite monopole's admittance on a frill.

    The printed equation lacks the factor 2i; see docs/reference/report.md.
    """
    path = even_path(E, 10 / annulus.w, 2.0)
    return -4j / annulus.L * _integrate_slow(path, annulus, Waves(annulus, path.kappa).drop)


def tem_source(waves: Waves) -> Array:
    """T_0(lam), the spectrum of the current that the TEM mode drives on an infinite tube, at the nodes of `waves`."""
    return waves.drop / (math.sqrt(waves.annulus.L) * waves.kappa**2)


class Aperture:
    """The linear system for the amplitudes c_n of the cable's higher modes, with c_0 = 1 for the TEM mode.

    Args:
        annulus: The cable's cross-section.
        permittivity: The relative permittivity of its filling.
        E: The rules aim at an error of exp(-E).
        kept: How many modes reach the tip, and so must be kept one by one; see `Modes`.
        depth: The rules resolve the field down to exp(-2 depth) (b - a) from the edge r = b.
        fine: Whether G must allow for poles on the diagonals, which the potential's integral brings.
    """

    def __init__(
        self, annulus: Annulus, permittivity: float, E: float, kept: int = 0, depth: int = 0, fine: bool = False
    ) -> None:
        self.annulus, self.permittivity = annulus, permittivity
        self.modes = modes = Modes(annulus, E, kept, depth)
        fade = 2 * math.exp(depth) / annulus.w
        self.path = path = even_path(E, fade, EDGE_DECAY, diagonal=fade * math.exp(depth + 4) if fine else 0.0)
        self.waves = waves = Waves(annulus, path.kappa, with_i=True)
        #: eta_n, scaled so that the cable's side of the system is the identity.
        self.eta = modes.eta / np.sqrt(self.impedance(modes.xi))
        tem = (2 / math.pi * annulus.b) * path.weight * waves.coupling
        #: (2/pi) rho dlam on G, where rho = b kappa^2 tau D.
        self.density = tem * path.kappa**2
        #: eta_n / (gamma_n^2 + lam^2): a row for each higher mode, and a column for each node of G.
        self.spectra = self.eta[:, None] / (modes.gamma2[:, None] + path.lam**2)
        #: M_nm for n, m >= 1. `column` is M_n0, and `corner` is M_00 - i.
        self.matrix = (self.spectra * self.density) @ self.spectra.T
        self.column = self.spectra @ tem / math.sqrt(annulus.b * annulus.L)
        self.corner = -2 / math.pi * _integrate_slow(path, annulus, -waves.coupling_excess)

    def impedance(self, xi: Array) -> Array:
        """The diagonal of the unscaled system at the roots `xi`: 1/gamma + eps / sqrt(xi^2 - eps).

        It is each mode's response on both sides of the aperture, were the outside a cable too.
        """
        root = math.sqrt(self.permittivity)
        return 1 / np.sqrt((xi - 1) * (xi + 1)) + self.permittivity / np.sqrt((xi - root) * (xi + root))

    def sources(self, lam: Array, waves: Waves, weights: Array | None = None) -> Array:
        """T_n(lam), the spectrum of the current that each mode drives on an infinite tube.

        There is a row for each `lam`, at which `waves` must be, and a column for each mode, TEM first. The term
        1/theta_n alternates in sign, and is tapered off by `weights` if they are given.
        """
        modes = self.modes
        constant = self.modes.inverse_theta
        if weights is not None:
            constant = constant * np.pad(weights, (0, len(constant) - len(weights)))
        T = np.empty((len(lam), len(self.eta) + 1), complex)
        T[:, 0] = tem_source(waves)
        T[:, 1:] = (constant - waves.tau[:, None]) / (modes.gamma2 + (lam * lam)[:, None])
        T[:, 1:] *= math.sqrt(self.annulus.b) * self.eta
        return T

    def solve(self, reflection: Array | None = None) -> tuple[complex, Array]:
        """The admittance Y, and the scaled amplitudes c_n for n >= 1.

        `reflection` is the tip's matrix B_nm, TEM first, or None for the infinite monopole.
        """
        system, column, corner = -self.matrix, self.column, self.corner
        if reflection is not None:
            system += reflection[1:, 1:]
            column, corner = column - reflection[1:, 0], corner - reflection[0, 0]
        system.flat[:: len(system) + 1] += 1
        c = solve(system.T, column)  # It is symmetric, and LAPACK wants columns.
        return complex(1j * math.tau / self.annulus.L * (corner + column @ c)), c

    def correction(self) -> complex:
        """Y_a_inf - Y_TEM_inf: what the higher modes add to the infinite monopole's admittance on a frill.

        The part that the two have in common is cancelled under the integral sign.
        """
        tem = 4 * self.path.weight @ (self.waves.cross_excess / self.path.kappa**2)
        return complex(1j / self.annulus.L * (tem + math.tau * self.column @ self.solve()[1]))
