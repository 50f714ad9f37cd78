"""The 1968 report's solution of its integral equation [9] with step functions, eqs. [15]-[17] and [22].

The potential f across the infinite monopole's aperture is taken as constant on each of N equal steps, and the equation
is matched at their middles and at B. The public `collocation` solves that system, and `collocation_matrix` gives its
matrix. U, W, P and Q are the waves of `radial`.

As printed, the system loses a factor B - A to cancellation, and eq. [4] another ln(B/A). So the part of every moment
that is proportional to ln(XL/A) (1 - W(B)) is integrated apart. It gives the cable's own admittance and Y_TEM_inf, and
what is left is a system for f / f(B) and Y_a_inf - Y_TEM_inf.
"""

import math
from functools import cache, partial

import numpy as np

from reference.problem import FREE_SPACE_IMPEDANCE, Admittance, Geometry, Number, wave_impedance
from reference.problem.steps import Collocation, sample_nodes, sample_positions, step_count

from ..numerics.accuracy import confirmed, tolerance_for
from ..numerics.arrays import Array, Broadcast, Numbers
from ..numerics.contour import even_path
from ..numerics.panels import DEAD
from ..numerics.settings import own_settings
from ..solver.annulus import Annulus
from ..solver.aperture import infinite_tem
from .radial import Radial, departure

#: The share of the tolerance that is put down to rounding which both rules have in common.
_SHARED = 0.1


class _Grid:
    """The points of matching, which are the rows, and the ends of the steps, which are the columns.

    Both are counted in half-steps from A.
    """

    def __init__(self, annulus: Annulus, steps: int) -> None:
        self.annulus = annulus
        #: The number of half-steps from A to B.
        self.last = 2 * steps
        #: The width of a half-step, in radians.
        self.delta = annulus.w / (2 * steps)
        self.rows = np.array(sample_nodes(steps))
        self.columns = np.arange(0, 2 * steps + 1, 2)
        #: ln(X/A) at the rows (g) and at the columns (y), each as a column vector.
        self.g, self.y = (np.log1p(j[:, None] * (self.delta / annulus.a)) for j in (self.rows, self.columns))
        #: Where the moment is beta, and not mu - 1/2.
        self.beyond = self.columns >= self.rows[:, None]


def _long_waves(grid: _Grid, kappa: Array, weight: Array) -> Array:
    """What the nodes of G with abs(kappa) (B - A) < 1 add to the moments of both regions, from power series.

    With C the wave that leaves A as 1, W = C - q U and Q = q P - X C', where q = Q(A).
    """
    annulus = grid.annulus
    g = grid.g
    y = grid.y
    z = kappa * grid.annulus.a
    c, u = departure(0, g, z), departure(1, g, z)
    p = departure(1, y, z, slope=True)
    s = departure(0, y, z, slope=True) / np.where(y > 0, y, 1)
    waves = Radial(annulus, kappa)
    q = waves.outer("exterior", waves.ring(1, 0.0), annulus.w) + (1 + c[-1]) / (annulus.L * (1 + u[-1]))
    bend = 2 * c[-1] / annulus.L
    beta = (g * u * weight) @ (q * (1 + p) - 2 * s).T + g * ((q * (p - u[-1]) - 2 * s + bend) @ weight)
    mu = ((q * g * (1 + u) - 2 * (1 + c)) * weight) @ p.T + (g * (q * (u - u[-1]) + bend) - 2 * c) @ weight[:, None]
    return np.where(grid.beyond, beta, mu)


def _short_waves(grid: _Grid, kappa: Array, weight: Array, E: float) -> Array:
    """What the other nodes of G add to the moments of both regions, from Bessel functions."""
    annulus = grid.annulus
    waves = Radial(grid.annulus, kappa)

    def both(order: int, j: Array) -> tuple[Array, Array]:
        """The scaled U and W (order 0), or P and Q (order 1), at the half-steps `j`, with both regions summed."""
        inside, outside = j[:, None] * grid.delta, (grid.last - j[:, None]) * grid.delta
        ring = waves.ring(order, inside)
        return waves.inner(ring, inside), waves.outer("exterior", ring, outside) + waves.outer("coax", ring, outside)

    (U, W), (P, Q) = both(0, grid.rows), both(1, grid.columns)
    moments = np.where(grid.beyond, 0, 2 * weight.sum())
    moments -= grid.g * (weight @ (2 - waves.at_b.k / waves.at_a.k * np.exp(-annulus.w * kappa)) / annulus.L)
    steps = len(grid.rows) - 1
    row = np.arange(steps)
    for offset in range(steps):  # One diagonal on either side: they share exp(-kappa distance).
        distance = (2 * offset + 1) * grid.delta
        n = int(np.searchsorted(kappa.real, (E + DEAD) / distance))
        fallen = weight[:n] * np.exp(-distance * kappa[:n])
        count = steps - offset
        moments[row[:count], row[offset:] + 1] += (U[:count, :n] * Q[offset + 1 :, :n]) @ fallen
        moments[row[offset:], row[:count]] -= (W[offset:steps, :n] * P[:count, :n]) @ fallen
    distances = (grid.last - grid.columns[:-1, None]) * grid.delta
    moments[-1, :-1] -= (P[:-1] * np.exp(-distances * kappa)) @ (weight * W[-1])
    moments[-1, -1] += weight @ (U[-1] * Q[-1])
    return moments


def _moments(grid: _Grid, E: float) -> Array:
    """The moments of both regions, less the part that is integrated apart. That part is the same along each row."""
    path = even_path(E, 4 * grid.last / grid.annulus.w, 1.0)
    kappa = path.kappa
    weight = 1j / math.pi * path.weight / path.kappa**2
    long = np.abs(kappa) * grid.annulus.w < 1
    return _long_waves(grid, kappa[long], weight[long]) + _short_waves(grid, kappa[~long], weight[~long], E)


def _solve(annulus: Annulus, steps: int, E: float) -> Array:
    """f / f(B) at the middles of the steps, and Y in units of 1/zeta."""
    grid = _Grid(annulus, steps)
    moments = _moments(grid, E)
    system = np.hstack((np.diff(moments), grid.g / (-4 * math.pi)))
    solution = np.linalg.solve(system, moments[:, -1])
    solution[-1] += infinite_tem(annulus, E)
    return solution


def _confirmed(geometry: Geometry, steps: int) -> tuple[complex, float, Array]:
    """Y, its absolute error, and f at the points of matching, all for zeta = 1."""
    annulus = Annulus.of(geometry.radius, geometry.ratio)
    tolerance = tolerance_for(geometry)
    solve = partial(_solve, annulus, steps)
    found = []

    def scaled(E: float) -> Array:
        """Y in units of its own size, so that one test serves it and f / f(B)."""
        found.append(solve(E))
        return np.append(found[-1][:-1], found[-1][-1] / abs(found[0][-1]))

    confirmed(scaled, tolerance, "collocation")
    y = complex(found[-1][-1])
    error = abs(y - found[-2][-1]) + _SHARED * tolerance * abs(y)
    return y, error, np.append(found[-1][:-1], 1) * 2 / (y + math.tau / annulus.L)  # Eq. [4], corrected.


@own_settings
def collocation(
    radius: Numbers, ratio: Numbers, steps: int, *, free_space_impedance: Number = FREE_SPACE_IMPEDANCE
) -> Collocation:
    """Solve the 1968 report's eq. [16] with N step functions, for the infinite monopole on an air cable.

    The admittance `Y_a_inf` follows by eq. [4]. Its distance from the true value falls as N^(-4/3).

    Args:
        radius: The monopole's radius a, in wavelengths.
        ratio: b/a, where b is the inside radius of the cable's outer conductor.
        steps: The number of steps N, from 1 to 512.
        free_space_impedance: The impedance of free space, in ohms, or the string "120pi".

    Returns:
        A `Collocation`, with the admittance and the potential f at the points of matching.

    Raises:
        InputError: An argument is unusable or out of range.
        AccuracyError: A value could not be confirmed.

    Examples:
        >>> round(collocation(0.0159, 2, 6).admittance.susceptance, 13)
        0.0047669943586
    """
    count = step_count(steps)
    zeta = float(wave_impedance(free_space_impedance))
    call = Broadcast(radius=radius, ratio=ratio)
    call.limit(count, "steps")
    y, errors, f = zip(*(_confirmed(geometry, count) for geometry in call.checked(Geometry.of)), strict=True)
    admittance, error = call.pack(y) / zeta, call.pack(errors, float) / zeta
    return Collocation(
        Admittance(admittance.real, -admittance.imag, error, error),
        np.array(sample_positions(count), float),
        zeta * np.reshape(f, (*call.shape, count + 1)),
    )


def _matrix(geometry: Geometry, steps: int) -> Array:
    """alpha of eq. [17], confirmed in two parts: across a thin aperture the steps' columns are far smaller than M."""
    annulus = Annulus.of(geometry.radius, geometry.ratio)
    tolerance = tolerance_for(geometry)
    grid = _Grid(annulus, steps)
    moments = cache(partial(_moments, grid))

    def edge_terms(E: float) -> Array:
        apart = grid.g * (infinite_tem(annulus, E) + math.tau / annulus.L) / (4 * math.pi)
        return apart - moments(E)[:, -1:]

    over_steps, _ = confirmed(lambda E: np.diff(moments(E)), tolerance, "collocation_matrix")
    return np.hstack((over_steps, confirmed(edge_terms, tolerance, "collocation_matrix")[0]))


@own_settings
def collocation_matrix(radius: Numbers, ratio: Numbers, steps: int) -> Array:
    """The matrix alpha of the 1968 report's eqs. [17] and [22], summed over the half space and the cable.

    Row m belongs to the point of matching `R_m`, and the last row to B. Column n holds the integral of K R' over step
    n, and the last column holds `M(R_m)`.

    Args:
        radius: The monopole's radius a, in wavelengths.
        ratio: b/a, where b is the inside radius of the cable's outer conductor.
        steps: The number of steps N, from 1 to 512.

    Returns:
        An array with N + 1 rows of N + 1 complex numbers on its last two axes. They have no unit, and are in the
            convention exp(-i w t).

    Raises:
        InputError: An argument is unusable or out of range.
        AccuracyError: A value could not be confirmed.

    Examples:
        >>> collocation_matrix(0.0159, [2, 3], 6).shape
        (2, 7, 7)
    """
    count = step_count(steps)
    call = Broadcast(radius=radius, ratio=ratio)
    call.limit((count + 1) ** 2, "(steps + 1)^2")
    matrices = [_matrix(geometry, count) for geometry in call.checked(Geometry.of)]
    return np.reshape(matrices, (*call.shape, count + 1, count + 1))
