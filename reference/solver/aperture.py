"""The field in the aperture of the cable, the 1968 report's eq. [2], expanded in the cable's modes.

`Aperture` is the linear system for the amplitudes of those modes, which by itself solves the infinite monopole.
`Sources` gives the currents that the modes drive on the cylinder, through which `cable` couples that system to the tip.
A frill has the TEM mode alone, and needs only `infinite_tem` and `tem_source`.

Here rho = b kappa^2 tau D is the numerator in the integral for M. Admittances are in units of 1/zeta, in the convention
exp(-i w t).
"""

from ..numerics.arithmetic import Complex, Real, mp
from ..numerics.cauchy import Cauchy
from ..numerics.contour import Path, even_path
from ..numerics.linear import Doubles, Vector, doubles, refine, resolvent, times
from .annulus import Annulus, Waves
from .modes import EDGE_DECAY, summed_modes


def _integrate_slow(path: Path, annulus: Annulus, values: Vector) -> Complex:
    """The integral on G of values / kappa^2, where `values` tends to 1 beyond lam = 1/w.

    Such an integrand falls slowly. So 1/(lam^2 + s^2), which has the same tail, is taken out and integrated exactly.
    """
    s = 1 + 1 / annulus.w
    terms = [value / (lam**2 - 1) - 1 / (lam**2 + s * s) for value, lam in zip(values, path.lam, strict=True)]
    return mp.fdot(path.weight, terms) + mp.pi / (2 * s)


def infinite_tem(annulus: Annulus, E: float) -> Complex:
    """Y_TEM_inf of eq. [33], the admittance of the infinite monopole on a frill, in units of 1/zeta.

    The printed equation lacks the factor 2i; see docs/reference/report.md.
    """
    path = even_path(E, E / annulus.w, 3.0)
    return -4j / annulus.L * _integrate_slow(path, annulus, [1 - Waves(annulus, kappa).tau for kappa in path.kappa])


def tem_source(waves: list[Waves]) -> list[Complex]:
    """T_0 at the kappa of each of `waves`: the spectrum of the current that the TEM mode drives on an infinite tube."""
    norm = mp.sqrt(waves[0].annulus.L)
    return [(1 - wave.tau) / (norm * wave.kappa**2) for wave in waves]


class Aperture:
    """The linear system for the amplitudes c_n of the cable's higher modes, with c_0 = 1.

    Each c_n is scaled by the square root of its `impedance`, and M to match, so that the system of the infinite
    monopole is c = M c + `column`. Every vector c here holds those scaled amplitudes, for n >= 1.

    Args:
        annulus: The aperture's radii.
        permittivity: The relative permittivity of the cable's filling.
        E: The rules aim at an error of exp(-E).
        kept: How many of the first modes keep their term 1/theta_n; see `modes.summed_modes`.
        depth: The rules resolve the field down to exp(-2 depth) of the aperture's width from its edge.
        fine: Whether G must allow for poles on the diagonals, as the integrals of `potential` have.
    """

    def __init__(
        self, annulus: Annulus, permittivity: Real, E: float, kept: int = 0, depth: int = 0, fine: bool = False
    ) -> None:
        self.annulus, self.permittivity, self.E = annulus, permittivity, E
        self.modes = summed_modes(annulus, E, kept, depth)
        fade = 2 * mp.exp(depth) / annulus.w
        self.path = path = even_path(E, fade, EDGE_DECAY, diagonal=fade * mp.exp(depth + 5) if fine else mp.zero)
        coupling = [Waves(annulus, kappa).coupling for kappa in path.kappa]
        #: eta_n, scaled so that the cable's side of the system is the identity.
        self.eta = [mode.eta / mp.sqrt(self.impedance(mode.xi)) for mode in self.modes]
        #: lam^2 at the nodes of G.
        self.squares = [lam**2 for lam in path.lam]
        #: (2/pi) rho dlam / kappa^2. The TEM mode's spectrum is 1/kappa^2.
        self._tem = [2 / mp.pi * annulus.b * value for value in times(path.weight, coupling)]
        #: (2/pi) rho dlam.
        self._density = times(self._tem, [square - 1 for square in self.squares])
        #: 1 / (gamma_n^2 + lam^2), with a row for each mode and a column for each node.
        self._spectra = Cauchy([mode.gamma2 for mode in self.modes], self.squares)
        #: M_n0, by which the TEM mode drives each higher one.
        self.column = times(self.eta, self._spectra([value / mp.sqrt(annulus.b * annulus.L) for value in self._tem]))
        #: M_00 - i.
        self.corner = -2 / mp.pi * _integrate_slow(path, annulus, [1 - value / annulus.L for value in coupling])

    def impedance(self, xi: Complex) -> Complex:
        """The system's diagonal before scaling, 1/gamma + eps / sqrt(xi^2 - eps), at the radial wavenumber `xi`.

        It is a mode's response on both sides of the aperture, were the outside a cable too.
        """
        return 1 / mp.sqrt(xi**2 - 1) + self.permittivity / mp.sqrt(xi**2 - self.permittivity)

    def _radiate(self, c: Vector) -> list[Complex]:
        """(2/pi) rho dlam times the spectrum of the higher modes' field, at the nodes of G."""
        return times(self._density, self._spectra.transposed(times(self.eta, c)))

    def apply(self, c: Vector) -> list[Complex]:
        """The product M c, over the higher modes."""
        return times(self.eta, self._spectra(self._radiate(c)))

    def rough(self) -> Doubles:
        """M in doubles, for the preconditioner of `linear.refine`."""
        spectra = doubles(self.eta)[:, None] * self._spectra.rough()
        return (spectra * doubles(self._density)) @ spectra.T

    def amplitudes(self) -> list[Complex]:
        """Solve the system with no tip: the scaled c_n of the infinite monopole."""
        return refine(self.apply, resolvent(self.rough()), self.column, self.E)

    def field(self, c: Vector) -> list[Complex]:
        """(2/pi) rho dlam times the spectrum of the whole field, TEM mode included, at the nodes of G."""
        norm = mp.sqrt(self.annulus.b * self.annulus.L)
        return [higher + tem / norm for higher, tem in zip(self._radiate(c), self._tem, strict=True)]

    def admittance(self, c: Vector, reflected: Complex = mp.zero) -> Complex:
        """Y in units of 1/zeta, from the solved amplitudes `c`. `reflected` is the tip's part of (M c)_0."""
        return 2j * mp.pi / self.annulus.L * (self.corner + mp.fdot(self.column, c) + reflected)


class Sources:
    """The matrix of T_n(lam), the spectra of the currents that the modes drive on an infinite tube.

    Call it with the scaled amplitudes c_n to sum over the higher modes.

    Args:
        aperture: Gives the modes and their scaling.
        lam: The nodes of V at which the spectra are wanted.
        waves: The Bessel functions at those nodes.
        weights: If given, they multiply the alternating term 1/theta_n of the first modes, and the later modes lose
            that term.
    """

    def __init__(self, aperture: Aperture, lam: Vector, waves: list[Waves], weights: Vector = ()) -> None:
        annulus = aperture.annulus
        #: T_0 at the nodes.
        self.tem = tem_source(waves)
        self._tau = [wave.tau for wave in waves]
        self._eta = [mp.sqrt(annulus.b) * eta for eta in aperture.eta]
        #: 1/theta_n, for the first modes, which keep that term.
        self._whole = [mode.inverse_theta for mode in aperture.modes if mode.inverse_theta]
        if weights:
            self._whole = times(self._whole[: len(weights)], weights)
        squares = [z**2 for z in lam]
        gamma2 = [mode.gamma2 for mode in aperture.modes]
        self._all = Cauchy(squares, gamma2)
        self._kept = Cauchy(squares, gamma2[: len(self._whole)]) if self._whole else None

    def __call__(self, c: Vector) -> list[Complex]:
        """The sum of c_n T_n over the higher modes, at each node."""
        v = times(self._eta, c)
        total = [-value for value in times(self._tau, self._all(v))]
        if self._kept:
            whole = self._kept(times(self._whole, v[: len(self._whole)]))
            total = [x + y for x, y in zip(total, whole, strict=True)]
        return total

    def total(self, c: Vector) -> list[Complex]:
        """The sum of c_n T_n over all modes, with c_0 = 1 for the TEM mode, at each node."""
        return [tem + higher for tem, higher in zip(self.tem, self(c), strict=True)]

    def transposed(self, v: Vector) -> list[Complex]:
        """The sum of v T_n over the nodes, for each higher mode."""
        total = [-value for value in self._all.transposed(times(self._tau, v))]
        if self._kept:
            for n, value in enumerate(times(self._whole, self._kept.transposed(v))):
                total[n] += value
        return times(self._eta, total)

    def rough(self) -> Doubles:
        """T_n in doubles, with a row for each node and a column for each higher mode."""
        whole = doubles(self._whole + [0] * (len(self._eta) - len(self._whole)))
        return (whole - doubles(self._tau)[:, None]) * self._all.rough() * doubles(self._eta)
