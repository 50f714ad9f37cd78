"""Chang and Harrison, "Precise Admittance of a Monopole" (1968), in NumPy and SciPy, with its misprints corrected.

Numbers in brackets are the report's equations. The time factor is exp(-i w t), so an admittance is G - iB, in siemens.
`radius`, `distance` and `height` are in wavelengths, and `ratio` is b/a. A, B, R and X are radii times k.
A `region` is "exterior" or "coax".
"""

from functools import lru_cache

import numpy as np
from scipy import special
from scipy.special import i0e, i1e, k0e, k1e

ZETA = 376.730313412  # The impedance of free space, in ohms.
K = 2 * np.pi  # The wavenumber, per wavelength.
LAMBDA_1 = 0.6  # Where [27], [28] and [34] change their variable.
LAMBDA_2 = 1e-5  # How near they come to the branch point. Their error goes as its square.
REACH = 300  # lambda_3, where Appendix B takes over, times the smaller of A and B - A.
MODES = 2000  # The terms of [30] and [31] before the tail.

# The gap is b - a, in wavelengths, and the spacing is abs(R1 - R2) / B.
RANGES = {"radius": (4e-4, 0.21), "ratio": (1.009, 21), "gap": (0, 0.21), "height": (1e-4, 10), "spacing": (3e-5, 1)}

J = (special.j0, special.j1)
Y = (special.y0, special.y1)
NODES, WEIGHTS = np.polynomial.legendre.leggauss(12)


def _guard(**sizes: float) -> None:
    """Refuse a size for which the fixed rules of this file have not been tried."""
    for name, size in sizes.items():
        low, high = RANGES[name]
        if not low <= size <= high:
            raise NotImplementedError(f"the {name} must be from {low} to {high}")


def _radii(radius: float, ratio: float) -> tuple[float, float]:
    """A and B of a cable that is within range."""
    _guard(radius=radius, ratio=ratio, gap=radius * (ratio - 1))
    return K * radius, K * radius * ratio


def _doubling(start: float, stop: float) -> np.ndarray:
    """The edges of panels that at most double in width from one to the next."""
    return np.geomspace(start, stop, 2 + int(np.log2(stop / start)))


def _gauss(*edges: float | np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The nodes and weights of Gauss-Legendre panels between all the edges given."""
    ends = np.unique(np.hstack(edges))[:, None]
    half = (ends[1:] - ends[:-1]) / 2
    return (ends[:-1] + half * (1 + NODES)).ravel(), (half * WEIGHTS).ravel()


def _hankel(n: int, x: np.ndarray) -> np.ndarray:
    """H_n of the first kind, for real x."""
    return J[n](x) + 1j * Y[n](x)


def _bracket(n: int, xi: np.ndarray, wall: float, X: float) -> np.ndarray:
    """Y_0(xi wall) J_n(xi X) - J_0(xi wall) Y_n(xi X), for real xi. The bracket with H for Y is i times this."""
    return Y[0](xi * wall) * J[n](xi * X) - J[0](xi * wall) * Y[n](xi * X)


def _slope(xi: np.ndarray, A: float, B: float) -> np.ndarray:
    """The derivative of D/i with respect to xi."""
    return B * _bracket(1, xi, A, B) - A * _bracket(1, xi, B, A)


@lru_cache
def _roots(ratio: float, count: int) -> np.ndarray:
    """The roots of [A-2], by Newton's method from their limit [29]."""
    roots = np.pi * np.arange(1, count + 1) / (ratio - 1)
    for _ in range(6):
        roots -= _bracket(0, roots, ratio, 1) / _slope(roots, 1, ratio)
    return roots


def modal_roots(ratio: float, count: int) -> np.ndarray:
    """The first `count` roots k_n a of [A-2]."""
    _guard(ratio=ratio)
    return _roots(ratio, count).copy()


def _ray(B: float) -> tuple[np.ndarray, np.ndarray]:
    """xi and the weights for an integral over C, as twice that along lambda = t exp(-i pi/4)."""
    end = 1e6 / B
    t, dt = _gauss(0, _doubling(0.5, end))
    s, ds = _gauss(0, 1)  # The rest of the ray is t = end / s.
    t, dt = np.append(t, end / s), np.append(dt, end * ds / s**2)
    return np.sqrt(1 + 1j * t**2), 2 * np.exp(-0.25j * np.pi) * dt


def _scaled_bracket(xi: np.ndarray, inner: float, outer: float) -> np.ndarray:
    """H_0(xi inner) J_0(xi outer) - J_0(xi inner) H_0(xi outer), times exp(i xi (outer - inner)) to keep it finite."""
    x, y = xi * inner, xi * outer
    growing = special.hankel1e(0, x) * special.jve(0, y) * np.exp(1j * y.real)
    decaying = special.hankel1e(0, y) * special.jve(0, x) * np.exp(1j * x.real)
    return growing - decaying * np.exp(2j * xi * (outer - inner))


def kernel(region: str, A: float, B: float, R1: float, R2: float) -> complex:
    """K(R1, R2) of [10] or [11], for R1 != R2."""
    _guard(radius=A / K, ratio=B / A, gap=(B - A) / K, spacing=abs(R1 - R2) / B)
    inner, outer = sorted((R1, R2))
    xi, dlam = _ray(B)
    if region == "exterior":
        outward = special.hankel1e(0, xi * outer) / special.hankel1e(0, xi * A)
    else:
        outward = _scaled_bracket(xi, outer, B) / _scaled_bracket(xi, A, B)
    integrand = _scaled_bracket(xi, A, inner) * outward * np.exp(1j * xi * (outer - inner))
    return complex(integrand @ dlam / 4)


def edge_term(region: str, A: float, B: float, R: float) -> complex:
    """M(R) of [12] or [13]."""
    _guard(radius=A / K, ratio=B / A, gap=(B - A) / K)
    xi, dlam = _ray(B)
    if region == "exterior":
        outward = -B / 4 * special.hankel1e(1, xi * B) / (xi * special.hankel1e(0, xi * A))
    else:
        outward = 1j / (2 * np.pi * xi**2 * _scaled_bracket(xi, A, B))
    return complex((_scaled_bracket(xi, A, R) * outward * np.exp(1j * xi * (B - R))) @ dlam)


def _decay(s: int, R: float, cut: float) -> float:
    """R^(s-1) E_s(cut R), with E_s of [B-1]: the integral of exp(-R x) x^(-s) from `cut` on."""
    if R == 0:
        return cut ** (1 - s) / (s - 1)
    return cut ** (1 - s) * special.expn(s, cut * R)


def _moment_tail(sign: int, A: float, XL: float, XK: float, cut: float) -> complex:
    """[B-2] and [B-3], which differ in one sign."""
    plus = XL + XK - 2 * A
    minus = abs(XL - XK)
    q_plus = 3 / (8 * XK) + 1 / (4 * A) - 1 / (8 * XL)
    q_minus = 3 / (8 * XK) + 1 / (8 * XL)
    reflected = _decay(2, plus, cut) + q_plus * _decay(3, plus, cut)
    direct = sign * _decay(2, minus, cut) - q_minus * _decay(3, minus, cut)
    return complex(-2j / np.pi * (reflected + direct) / np.sqrt(4 * XL * XK))


def beta_tail(A: float, B: float, XL: float, XK: float, cut: float) -> complex:
    """C1 of [B-2], with lambda_3 = `cut`."""
    _guard(radius=A / K, ratio=B / A, gap=(B - A) / K)
    return _moment_tail(-1, A, XL, XK, cut)


def mu_tail(A: float, B: float, XL: float, XK: float, cut: float) -> complex:
    """C2 of [B-3], with lambda_3 = `cut`."""
    _guard(radius=A / K, ratio=B / A, gap=(B - A) / K)
    return _moment_tail(1, A, XL, XK, cut)


def tem_tail(A: float, B: float, cut: float) -> complex:
    """C3 of [B-4], with lambda_3 = `cut`."""
    _guard(radius=A / K, ratio=B / A, gap=(B - A) / K)
    first, second = _decay(2, B - A, cut), _decay(3, B - A, cut)
    return complex(np.sqrt(A / B) * (first + (1 / A - 1 / B) / 8 * second) - np.arcsinh(1 / cut))


@lru_cache
def _radiating() -> tuple[np.ndarray, np.ndarray]:
    """xi and the weights in lambda for the first two integrals of [27], [28] and [34], where xi is real."""
    lam, dlam = _gauss(0, LAMBDA_1)
    xi, dxi = _gauss(_doubling(LAMBDA_2, np.sqrt(1 - LAMBDA_1**2)))
    return np.append(np.sqrt(1 - lam**2), xi), np.append(dlam, xi * dxi / np.sqrt(1 - xi**2))


def _branch_term(A: float) -> complex:
    """T, the last brace of [27] and [34]: the share of abs(xi) < lambda_2."""
    x, dx = _gauss(0, LAMBDA_2)
    log = np.log(A * x / 2) + np.euler_gamma
    integrand = (1 / np.sqrt(1 - x**2) - 1) / (log - 0.5j * np.pi) + (1 - 1 / np.sqrt(1 + x**2)) / log
    return integrand @ (dx / x) + np.log(1 - 0.5j * np.pi / (np.log(A * LAMBDA_2 / 2) + np.euler_gamma))


def _exterior_beta(A: float, B: float, XL: float, XK: float) -> complex:
    """[27]. The third integral is written in scaled I and K."""
    xi, dlam = _radiating()
    radiating = (1j * _bracket(0, xi, A, XL) * _hankel(1, xi * XK) / (xi * _hankel(0, xi * A))) @ dlam
    cut = REACH / min(A, B - A)
    x, dx = _gauss(_doubling(LAMBDA_2, cut))  # The third integral of [27].
    bracket = i0e(x * XL) - i0e(x * A) * k0e(x * XL) / k0e(x * A) * np.exp(-2 * x * (XL - A))
    evanescent = 2j / np.pi * (bracket * k1e(x * XK) * np.exp(-x * (XK - XL)) / np.sqrt(1 + x**2)) @ dx
    C1 = beta_tail(A, B, XL, XK, cut)
    return XK / 2 * (radiating + evanescent + C1) + 1j / np.pi * _branch_term(A) * np.log(XL / A)


def _exterior_mu(A: float, B: float, XL: float, XK: float) -> complex:
    """[28], with the terms that do not depend on XK."""
    xi, dlam = _radiating()
    radiating = (1j * _bracket(1, xi, A, XK) * _hankel(0, xi * XL) / (xi * _hankel(0, xi * A))) @ dlam
    cut = REACH / min(A, B - A)
    x, dx = _gauss(_doubling(LAMBDA_2, cut))
    bracket = i1e(x * XK) + i0e(x * A) * k1e(x * XK) / k0e(x * A) * np.exp(-2 * x * (XK - A))
    evanescent = -2j / np.pi * (bracket * k0e(x * XL) * np.exp(-x * (XL - XK)) / np.sqrt(1 + x**2)) @ dx
    C2 = mu_tail(A, B, XL, XK, cut)
    indentations = 0.5  # [25]
    pole = np.log((1 + np.sqrt(1 + LAMBDA_2**2)) / (1 + np.sqrt(1 - LAMBDA_2**2)))
    without_XK = indentations + 1j / np.pi * (np.log(XL / A) * _branch_term(A) + pole)
    return XK / 2 * (radiating + evanescent + C2) + without_XK


def _series_tail(A: float, B: float, XL: float, XK: float) -> complex:
    """The last sum of [30] and [31]: the sum over every p, which is a pair of dilogarithms, less its first terms."""
    tL, tK = (XL - A) / (B - A), (XK - A) / (B - A)
    p = np.arange(1, MODES + 1)
    whole = special.spence(1 - np.exp(1j * np.pi * np.array([tL + tK, tL - tK]))).imag.mean()
    rest = whole - np.sum(np.cos(p * np.pi * tK) * np.sin(p * np.pi * tL) / p**2)
    return 1j / np.pi**2 * (B - A) * np.sqrt(XK / XL) * rest


def _higher_modes(A: float, B: float, XL: float, XK: float) -> complex:
    """The residues of the TM modes in [30]. Those in [31] are the same, term by term."""
    xi = _roots(B / A, MODES) / A
    lam = -1j * np.sqrt(xi**2 - 1)
    derivative = -lam / xi * _slope(xi, A, B)
    terms = _bracket(1, xi, B, XK) * _bracket(0, xi, A, XL) / (xi * derivative)
    return np.pi / 2 * XK * terms.sum() + _series_tail(A, B, XL, XK)


def beta(region: str, A: float, B: float, XL: float, XK: float) -> complex:
    """The moment [18] or [19], for XL <= XK, by [27] or [30]."""
    _guard(radius=A / K, ratio=B / A, gap=(B - A) / K)
    if region == "exterior":
        return complex(_exterior_beta(A, B, XL, XK))
    return complex(-np.log(XL / A) / (2 * np.log(B / A)) + _higher_modes(A, B, XL, XK))


def mu(region: str, A: float, B: float, XL: float, XK: float) -> complex:
    """The moment [20] or [21], for XL >= XK, by [28] or [31]."""
    _guard(radius=A / K, ratio=B / A, gap=(B - A) / K)
    if region == "exterior":
        return complex(_exterior_mu(A, B, XL, XK))
    return complex(np.log(B / XL) / (2 * np.log(B / A)) + _higher_modes(A, B, XL, XK))


def collocation_matrix(radius: float, ratio: float, steps: int) -> np.ndarray:
    """alpha of [16], by [22]. The rows are the steps' middles, then B; the columns are the steps, then M."""
    A, B = _radii(radius, ratio)
    X = np.linspace(A, B, 2 * steps + 1)
    edges = X[::2]
    alpha = np.zeros((steps + 1, steps + 1), complex)
    for region in ("exterior", "coax"):
        for m, R in enumerate([*X[1::2], B]):
            moments = [mu(region, A, B, R, XK) if XK <= R else beta(region, A, B, R, XK) for XK in edges]
            alpha[m, :steps] += np.diff(moments)
            if m < steps:
                alpha[m, m] += mu(region, A, B, R, R) - beta(region, A, B, R, R)
            alpha[m, steps] += edge_term(region, A, B, R)
    return alpha


def collocation(radius: float, ratio: float, steps: int) -> complex:
    """The admittance of the infinite monopole with N = `steps`, by [16] and [4]."""
    alpha = collocation_matrix(radius, ratio, steps)
    positions = np.append((np.arange(steps) + 0.5) / steps, 1)
    f = np.linalg.solve(alpha, ZETA / (2 * np.pi) * np.log(1 + (ratio - 1) * positions))
    return complex(2 / f[-1] - 2 * np.pi / (ZETA * np.log(ratio)))


def ring_kernel(radius: float, distance: float) -> complex:
    """K_a of [32]: the mean of exp(ikR)/R between two rings of the tube."""
    _guard(radius=radius)
    angle, dangle = _gauss(0, _doubling(min(distance / radius, 1) / 2, np.pi))
    R = np.hypot(distance, 2 * radius * np.sin(angle / 2))
    return complex((np.exp(1j * K * R) / R) @ dangle / np.pi)


def feed_function(radius: float, ratio: float, height: float) -> complex:
    """f(z) of [32]. For each point of a ring, the integral along the axis is a pair of exponential integrals."""
    A, B = _radii(radius, ratio)
    z = K * height
    angle, dangle = _gauss(0, _doubling(1e-14, np.pi))
    total = -2 * np.log(ratio) * np.exp(1j * z)  # What the two rings leave at infinity.
    for sign, ring in ((1, A), (-1, B)):
        chord = np.hypot(ring - A, 2 * np.sqrt(A * ring) * np.sin(angle / 2))
        path = np.hypot(chord, z) + z
        waves = np.exp(-1j * z) * special.exp1(-1j * path) + np.exp(1j * z) * special.exp1(-1j * chord**2 / path)
        total += sign * waves @ dangle / np.pi
    return complex(total / 2j)


def tem_admittance(radius: float, ratio: float) -> complex:
    """The admittance of the infinite monopole when the cable's mouth holds the TEM field alone, by [34]."""
    A, B = _radii(radius, ratio)
    xi, dlam = _radiating()
    radiating = ((1 - _hankel(0, xi * B) / _hankel(0, xi * A)) / xi**2) @ dlam
    cut = REACH / min(A, B - A)
    x, dx = _gauss(_doubling(LAMBDA_2, cut))
    evanescent = ((k0e(x * B) / k0e(x * A) * np.exp(-x * (B - A)) - 1) / (x * np.sqrt(1 + x**2))) @ dx
    C3 = tem_tail(A, B, cut)
    return complex(4j / (ZETA * np.log(ratio)) * (radiating + evanescent + C3) - 4j / ZETA * _branch_term(A))


def modal_current(radius: float, ratio: float, mode: int, height: float) -> complex:
    """k I_tn(z) / I_on of [A-7], for TM0n with n = `mode`. The second integral's pole is cancelled by a zero of Q."""
    A, B = _radii(radius, ratio)
    _guard(height=height)
    z = K * height
    g_squared = (modal_roots(ratio, mode)[-1] / A) ** 2 - 1

    def Q(x: np.ndarray) -> np.ndarray:
        return _bracket(0, x, A, B) / np.abs(_hankel(0, x * A)) ** 2

    angle, dangle = _gauss(0, _doubling(1e-6, np.pi / 2), np.arange(0, np.pi / 2, 4 / z))
    lam, xi = np.cos(angle), np.sin(angle)
    travelling = (Q(xi) * np.exp(1j * lam * z) / (lam**2 + g_squared)) @ (xi * dangle)
    lam, dlam = _gauss(0, _doubling(0.1, 30 / z), np.arange(0, 30 / z, np.pi / (B - A)))
    damped = (Q(np.sqrt(1 + lam**2)) * np.exp(-lam * z) / (lam**2 - g_squared)) @ dlam
    return complex(travelling + 1j * damped)
