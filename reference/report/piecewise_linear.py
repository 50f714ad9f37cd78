"""The report's piecewise-linear solution of eq. [32].

The matrix holds second differences of the kernel's second integral (primitive.py). A solution in doubles is refined
in integers.
"""

import math
from fractions import Fraction
from typing import Any

import numpy as np

from ..numerics.arithmetic import Complex, mp
from ..numerics.linear import Vector, from_integers, refine, to_integers
from ..numerics.precision import confirmed, digits_asked, export, radians, real
from ..problem import FREE_SPACE_IMPEDANCE, Admittance, Geometry, Number, wave_impedance
from ..problem.pieces import PiecewiseCurrent, mesh
from ..solver.model import smallness
from .primitive import primitive
from .ring import feed_at, feed_guard


def _matrix(geometry: Geometry, marks: list[int], E: float) -> tuple[Any, int]:
    """The matrix, as (real, imaginary) integers scaled by 2^bits, and bits. Its last column is that of C.

    By parts, the integral of a triangle times K_a(z - z') + K_a(z + z') is a second divided difference of
    Phi(z - z') + Phi(z + z'), whose slope is 0 at z' = 0.
    """
    a, step = radians(geometry.radius), geometry.finite_length() / marks[-1]
    unit, nodes = radians(step), np.array(marks)
    bits = mp.prec + 8 + 2 * max(0, -mp.mag(unit))
    direct, image = abs(nodes[:, None] - nodes), nodes[:, None] + nodes
    counts = np.union1d(direct, image)
    table, sizes = primitive(a, unit, counts, E, bits), np.diff(nodes).astype(object)[:, None]
    matrix = np.empty((len(marks), len(marks), 2), object)
    for m, row in enumerate(matrix):
        sums = table[np.searchsorted(counts, direct[m])] + table[np.searchsorted(counts, image[m])]
        row[:-1] = np.diff(np.diff(sums, axis=0) // sizes, axis=0, prepend=0)
        row[-1] = to_integers(-unit * mp.cos(unit * marks[m]), bits)
    return matrix, bits


def node_currents(geometry: Geometry, marks: list[int], E: float) -> list[Complex]:
    """The current at every node below the rim, in units of V/zeta. `marks` are in proportion to the heights."""
    step, L = geometry.finite_length() / marks[-1], mp.log1p(real(geometry.ratio - 1))
    heights = [step * mark for mark in marks]
    matrix, bits = _matrix(geometry, marks, E)
    re, im = matrix[:, :, 0], matrix[:, :, 1]
    # The equations are scaled until the identity, which `refine` adds and takes away, is the smaller part.
    point = min(int(abs(re[m, m]) + abs(im[m, m])).bit_length() for m in range(len(marks) - 1))
    factor = mp.ldexp(radians(step), bits - point)
    feed = feed_at(geometry, heights, E)
    right = [factor * (mp.sin(radians(z)) + f / L) for z, f in zip(heights, feed, strict=True)]

    def apply(x: Vector) -> list[Complex]:
        parts = np.array([to_integers(value, bits) for value in x], object)
        rows = zip(x, re @ parts, im @ parts, strict=True)
        return [old - from_integers(p[0] - q[1], p[1] + q[0], point + bits) for old, p, q in rows]

    rough = np.eye(len(marks)) - np.array([(row << 80 >> point).astype(float) @ [1, 1j] for row in matrix]) / 2.0**80
    return [4j * mp.pi * x for x in refine(apply, rough, right, E)[:-1]]


def piecewise_linear(
    radius: Number,
    ratio: Number,
    length: Number,
    pieces: Number,
    *,
    free_space_impedance: Number = FREE_SPACE_IMPEDANCE,
    digits: int = 30,
) -> PiecewiseCurrent:
    """The solution of eq. [32] for a tube whose current is linear on each of `pieces`.

    The equation is met at the nodes. The admittance tends to `tem_admittance` at order 2; `digits` are those of
    the discrete solution.

    Args:
        radius: a, in wavelengths.
        ratio: b/a.
        length: h, in wavelengths.
        pieces: Up to 1,024.
        free_space_impedance: In ohms, or the string "120pi".
        digits: The significant digits to confirm; 5 to 60.

    Returns:
        Y, and the current per volt at the nodes, in siemens and in the convention exp(-i w t).

    Raises:
        InputError: An argument is unusable or out of range.
        AccuracyError: A value could not be confirmed.

    >>> import mpmath
    >>> mpmath.nstr(piecewise_linear(0.0159, 2, 0.25, 16, digits=10).admittance.conductance, 10)
    '0.01696946302'
    """
    geometry, marks, digits = Geometry.of(radius, ratio, length), mesh(pieces), digits_asked(digits)
    h, zeta = geometry.finite_length(), wave_impedance(free_space_impedance)

    def compute(E: float) -> list[Complex]:
        current = [value / real(zeta) for value in node_currents(geometry, marks, E)]
        return [current[0].real, -current[0].imag, *current]

    guard = feed_guard(geometry) + 2 * math.log(marks[-1])
    (g, b, *current), _ = confirmed(
        compute, digits, "piecewise_linear", guard=guard, loss=3 * smallness(h, geometry.radius * geometry.ratio)
    )
    # Each part is within a quarter of a unit of its last digit.
    g_error, b_error = (export(mp.mpf(abs(float(x.real)) / (4 * 10**digits))) for x in (g, b))
    return PiecewiseCurrent(
        Admittance(g, b, max(g_error, b_error), g_error, digits),
        tuple(h * Fraction(mark, marks[-1]) for mark in marks),
        (*current, export(mp.mpc(0))),
    )
