"""The 1968 report's solution of eq. [32] for the current on a finite tube, with a piecewise-linear current.

The equation is met at the nodes of a mesh. Those at neighbouring nodes are nearly the same, so each is subtracted from
the next before anything is rounded. That leaves the integral of the kernel K_a over two pieces, times the current's
slope. On the contour V the kernel is a sum of waves exp(i lam x), whose integrals are elementary, however long or short
the pieces are. The public function is `piecewise_linear`.
"""

import math
from fractions import Fraction
from functools import cache, partial

import numpy as np
from scipy import linalg, special

from reference.problem import FREE_SPACE_IMPEDANCE, AccuracyError, Admittance, Geometry, Number, wave_impedance
from reference.problem.pieces import PiecewiseCurrent, mesh

from ..numerics.accuracy import ANYWHERE, EXPONENTS, confirmed, tolerance_for
from ..numerics.arrays import Array, Broadcast, Numbers
from ..numerics.bessel import scaled_i, scaled_k
from ..numerics.contour import vee
from ..numerics.settings import own_settings
from ..solver.model import CONDUCTANCE
from .ring import chords, turns

#: Below this kh the imaginary part of the matrix, which makes G, is too small to be taken from V.
_SHORT = 0.5
#: 1/(n + 2)!, the series of (exp(u) - 1 - u)/u^2 for abs(u) < 1/2.
_REMAINDER = 1 / special.factorial(np.arange(2, 17))
#: A wave below this exponent is dropped. Its phase is huge, and slow to reduce.
_DEAD = -60.0
#: A base that is nearer to a null than this share of the largest current is confirmed relative to that share.
#: Only pieces of many wavelengths put it there.
_NULL = 0.02
#: The rounding of an equation, relative to the size of its terms. Against the reference it is 2e-17 to 6e-17.
#: It matters on a long tube with a mode near cut-off, which magnifies it as h^3.
_ROUNDING = 1e-16
#: The share of the tolerance that is allowed for rounding which both rules have in common.
_SHARED = 0.2


class _Pieces:
    """The integrals over the pieces of one tube, under one rule.

    `marks` are whole numbers in proportion to the nodes' heights, so that distances between nodes are exact.
    """

    def __init__(self, geometry: Geometry, marks: list[int], E: float) -> None:
        self.geometry, self.E, self.marks = geometry, E, np.array(marks)
        self.a = math.tau * float(geometry.radius)
        #: The wavelengths that one mark stands for.
        self.unit = geometry.finite_length() / marks[-1]
        #: The nodes' heights in radians, and the same less whole turns.
        self.z, self.carrier = self._span(self.marks)
        #: The pieces' lengths in radians, and the same less whole turns.
        self.size, self.turn = self._span(np.diff(marks))
        # Where two pieces touch, the integral on V converges as 1/lam only. Beside the cut, I0 K0 grows as exp(2a).
        self.path = path = vee(E + 1.5 * self.a, E * math.exp(-E) * min(self.size.min(), self.a), 2 * self.z[-1])
        self.weight = path.weight * scaled_i(0, path.kappa * self.a) * scaled_k(0, path.kappa * self.a) / math.pi
        #: The mean of each wave over each piece, from the piece's lower end.
        self.mean = np.expm1(self._exponent(np.diff(marks))) / (1j * np.outer(self.size, path.lam))
        #: The size of the terms whose sum is a piece's effect on itself, times their Bessel functions' condition.
        self.spread = np.abs(self.mean) @ np.abs(self.weight) * (1 + self.a)

    def _span(self, counts: Array) -> tuple[Array, Array]:
        """k times these distances between marks, and the same less whole turns."""
        return math.tau * float(self.unit) * counts, np.array([turns(self.unit * n) for n in counts.tolist()])

    def _exponent(self, counts: Array) -> Array:
        """i lam x, less whole turns, for each distance and each wave."""
        x, turn = self._span(counts)
        exponent = 1j * (turn[:, None] + np.outer(x, self.path.offset))
        exponent[exponent.real < _DEAD] = -np.inf
        return exponent

    def _reaching(self, pieces: slice, counts: Array) -> Array:
        """The mean of each wave over each of these pieces, when it has first travelled `counts` marks to reach it."""
        return self.mean[pieces] * np.exp(self._exponent(counts))

    def _couple(self, matrix: Array, low: int, high: int) -> None:
        """Add to `matrix` the mean of K_a(z - z') for every two different pieces from `low` up to `high`.

        Each wave factors about a node between the two pieces, so the range is halved, and each half is treated alike.
        """
        if high - low > 1:
            middle = (low + high) // 2
            marks = self.marks
            lower, upper = slice(low, middle), slice(middle, high)
            down = self._reaching(lower, marks[middle] - marks[low + 1 : middle + 1])
            block = self._reaching(upper, marks[upper] - marks[middle]) @ (down * self.weight).T
            matrix[upper, lower] += block
            matrix[lower, upper] += block.T
            self._couple(matrix, low, middle)
            self._couple(matrix, middle, high)

    def _radiation(self) -> Array:
        """The imaginary part of the matrix, from sin(R)/R as an integral over real directions."""
        lam, weight = special.roots_legendre(math.ceil(self.E / 2 + 2 * self.a))
        sines = np.sin(np.outer(self.z[:-1] + self.size / 2, lam)) * np.sinc(np.outer(self.size / math.tau, lam))
        return sines * weight * special.j0(self.a * np.sqrt(1 - lam**2)) ** 2 @ sines.T

    def matrix(self) -> tuple[Array, Array]:
        """The means of K_a(z - z') - K_a(z + z') over every two pieces, and the mean of Int_0^z K_a over each piece."""
        u = 1j * np.outer(self.size, self.path.lam)
        triangle = (self.mean - 1) / u
        small = np.abs(u) < 0.5
        triangle[small] = np.polynomial.polynomial.polyval(u[small], _REMAINDER)
        own = triangle @ self.weight
        base = self._exponent(self.marks[:-1])
        image = self.mean * np.exp(base)
        matrix = np.diag(2 * own) - image * self.weight @ image.T
        self._couple(matrix, 0, len(own))
        if self.z[-1] < _SHORT:
            matrix.imag = self._radiation()
        return matrix, np.expm1(base) * self.mean @ (self.weight / (1j * self.path.lam)) + self.size * own

    def drive(self) -> tuple[Array, Array, complex]:
        """The right side of eq. [32]: the mean slopes of cos z and of sin z + f(z)/L over each piece, and f(0)/L."""
        rho, weight = chords(self.geometry.radius, self.geometry.ratio, self.z[1], self.E)
        weight = weight / math.log1p(float(self.geometry.ratio - 1))
        z, size = self.z[:, None], self.size[:, None]
        R = np.hypot(z, rho)
        lag = rho**2 / (R + z)
        gain = -size * (lag[:-1] + lag[1:]) / (R[:-1] + R[1:])  # The change in R - z along a piece.
        envelope = -1j * np.expm1(1j * lag) @ weight
        change = -1j * (np.exp(1j * lag[:-1]) * np.expm1(1j * gain)) @ weight
        wave = np.exp(1j * self.carrier)
        rise = wave[:-1] * np.expm1(1j * self.turn)
        return rise.real / self.size, (rise.imag + rise * envelope[:-1] + wave[1:] * change) / self.size, envelope[0]


def _from_rim(unknowns: Array) -> Array:
    """The current at each node below the rim: the sum of its falls on the pieces above. C, the last, is left out."""
    return np.cumsum(unknowns[-2::-1], axis=0)[::-1]


def node_currents(geometry: Geometry, marks: list[int], E: float) -> tuple[Array, float]:
    """The current at every node below the rim, per volt in units of 1/zeta, and an estimate of its rounding error.

    `marks` come from `mesh`, and the rule aims at an error of exp(-E). The unknowns are the current's fall on each
    piece, and the constant C of eq. [32].
    """
    pieces = _Pieces(geometry, marks, E)
    matrix, at_base = pieces.matrix()
    cosine, drive, drive_at_base = pieces.drive()
    system = np.block([[matrix, cosine[:, None]], [-2 * at_base, 1]])
    factors = linalg.lu_factor(system)
    unknowns = linalg.lu_solve(factors, -4j * math.pi * np.append(drive, drive_at_base))
    # To estimate the rounding, solve again with the sizes of each equation's terms as the right side.
    cancelled = pieces.spread * np.abs(unknowns[:-1])
    terms = np.abs(system) @ np.abs(unknowns) + np.append(cancelled, 0)
    shifts = linalg.lu_solve(factors, np.stack((terms, np.append(0 * cancelled, cancelled @ pieces.size)), axis=1))
    return _from_rim(unknowns), _ROUNDING * float(np.abs(_from_rim(shifts)).sum(axis=1).max())


def _solve(geometry: Geometry, marks: list[int]) -> tuple[Array, float, float]:
    """The confirmed current at every node, and the absolute errors of Y and of G, all in units of 1/zeta."""
    tolerance = tolerance_for(geometry)
    compute = cache(partial(node_currents, geometry, marks))
    first, rounding = compute(EXPONENTS[0])
    floor = _NULL * np.abs(first).max()
    size = max(abs(first[0]), floor)
    if rounding > 0.5 * ANYWHERE * size:
        raise AccuracyError(
            f"piecewise_linear: a mode near cut-off inside the tube magnifies rounding to {rounding / size:.1e}, "
            f"too near the fast path's {ANYWHERE:.0e}; use the reference"
        )
    current = confirmed(lambda E: compute(E)[0], tolerance, "piecewise_linear")[0]
    y, change = confirmed(lambda E: compute(E)[0][0], tolerance, "piecewise_linear", floor)
    g_error = error = change + rounding + _SHARED * tolerance * size
    if math.tau * geometry.finite_length() < _SHORT and error > _SHARED * CONDUCTANCE * abs(y.real):
        g, change = confirmed(lambda E: compute(E)[0][0].real, CONDUCTANCE, "conductance")
        g_error = min(error, abs(g - y.real) + change + _SHARED * CONDUCTANCE * abs(g))
    return np.concatenate(([y], current[1:], [0])), error, g_error


@own_settings
def piecewise_linear(
    radius: Numbers,
    ratio: Numbers,
    length: Numbers,
    pieces: Number,
    *,
    free_space_impedance: Number = FREE_SPACE_IMPEDANCE,
) -> PiecewiseCurrent:
    """Solve the 1968 report's eq. [32] for a tube on a frill, with a current that is linear on each piece of a mesh.

    The equation is met at the nodes. As the pieces grow in number, the admittance tends to `tem_admittance` at order 2.

    Args:
        radius: The monopole's radius a, in wavelengths.
        ratio: b/a, where b is the frill's outer radius.
        length: The monopole's height h, in wavelengths. It must be finite.
        pieces: The number of pieces, from 1 to 1,024. It is a single number, not an array.
        free_space_impedance: The impedance of free space, in ohms, or the string "120pi".

    Returns:
        A `PiecewiseCurrent`, with the admittance, the nodes' heights and the current at the nodes.

    Raises:
        InputError: An argument is unusable or out of range.
        AccuracyError: A value could not be confirmed.

    Examples:
        >>> round(1e3 * piecewise_linear(0.0159, 2, 0.25, 16).admittance.conductance, 8)
        16.96946302
    """
    zeta = float(wave_impedance(free_space_impedance))
    marks = mesh(pieces)
    call = Broadcast(radius=radius, ratio=ratio, length=length)
    call.limit(len(marks) - 1, "pieces")

    def check(radius: Number, ratio: Number, length: Number) -> tuple[Geometry, Fraction]:
        geometry = Geometry.of(radius, ratio, length)
        return geometry, geometry.finite_length()

    rows = call.checked(check)
    currents, *errors = zip(*(_solve(geometry, marks) for geometry, _ in rows), strict=True)
    y = call.pack([current[0] for current in currents]) / zeta
    error, g_error = (call.pack(column, float) / zeta for column in errors)
    heights = np.outer([float(h) for _, h in rows], np.array(marks) / marks[-1])
    shape = (*call.shape, len(marks))
    return PiecewiseCurrent(
        Admittance(y.real, -y.imag, error, g_error), heights.reshape(shape), np.reshape(currents, shape) / zeta
    )
