"""The 1968 report's solution of eq. [32] for the current on a finite tube, with a piecewise-linear current.

The current is a sum of triangles, one on each node of a mesh, and the equation is met at those nodes. The matrix holds
second differences of Phi, the kernel's second integral, which comes from `primitive`. A solution in doubles is refined
in integers. The public function is `piecewise_linear`.
"""

import math
from fractions import Fraction

import numpy as np

from ..numerics.arithmetic import Complex, mp
from ..numerics.linear import LongIntegers, Vector, from_integers, refine, resolvent, to_integers
from ..numerics.precision import confirmed, digits_asked, export, radians, real
from ..problem import FREE_SPACE_IMPEDANCE, Admittance, Geometry, Number, wave_impedance
from ..problem.pieces import PiecewiseCurrent, mesh
from ..solver.model import smallness
from .primitive import primitive
from .ring import feed_at, feed_guard


def _matrix(geometry: Geometry, marks: list[int], E: float) -> tuple[LongIntegers, int]:
    """The matrix of eq. [32] in fixed point, and the number of bits by which it is scaled.

    Each entry is a pair of integers, real and imaginary, along the last axis. There is a row for each node, a column
    for each node below the rim, and a last column for the constant C.

    By parts, the integral of a triangle times K_a(z - z') + K_a(z + z') is a second divided difference of
    Phi(z - z') + Phi(z + z'), whose slope is 0 at z' = 0.
    """
    a = radians(geometry.radius)
    unit = radians(geometry.finite_length() / marks[-1])  # The length of one mark, times k.
    nodes = np.array(marks)
    bits = mp.prec + 8 + 2 * max(0, -mp.mag(unit))
    direct, image = abs(nodes[:, None] - nodes), nodes[:, None] + nodes
    counts = np.union1d(direct, image)
    table = primitive(a, unit, counts, E, bits)
    sizes = np.diff(nodes).astype(object)[:, None]
    matrix = np.empty((len(marks), len(marks), 2), object)
    for m, row in enumerate(matrix):
        sums = table[np.searchsorted(counts, direct[m])] + table[np.searchsorted(counts, image[m])]
        row[:-1] = np.diff(np.diff(sums, axis=0) // sizes, axis=0, prepend=0)
        row[-1] = to_integers(-unit * mp.cos(unit * marks[m]), bits)
    return matrix, bits


def node_currents(geometry: Geometry, marks: list[int], E: float) -> list[Complex]:
    """The current at every node below the rim under the rule E, per volt and in units of 1/zeta.

    `marks` are whole numbers in proportion to the nodes' heights, from `mesh`.
    """
    step = geometry.finite_length() / marks[-1]
    L = mp.log1p(real(geometry.ratio - 1))
    heights = [step * mark for mark in marks]
    matrix, bits = _matrix(geometry, marks, E)
    re, im = matrix[:, :, 0], matrix[:, :, 1]
    # The equations are scaled until the identity, which `refine` adds and takes away, is the smaller part.
    point = min(int(abs(re[m, m]) + abs(im[m, m])).bit_length() for m in range(len(marks) - 1))
    factor = mp.ldexp(radians(step), bits - point)
    feed = feed_at(geometry, heights, E)
    right = [factor * (mp.sin(radians(z)) + f / L) for z, f in zip(heights, feed, strict=True)]

    def apply(x: Vector) -> list[Complex]:
        """x less the scaled matrix times x, with the complex product taken in integers."""
        parts = np.array([to_integers(value, bits) for value in x], object)
        result = []
        for old, (re_re, re_im), (im_re, im_im) in zip(x, re @ parts, im @ parts, strict=True):
            result.append(old - from_integers(re_re - im_im, re_im + im_re, point + bits))
        return result

    rough = np.eye(len(marks)) - np.array([(row << 80 >> point).astype(float) @ [1, 1j] for row in matrix]) / 2.0**80
    return [4j * mp.pi * x for x in refine(apply, resolvent(rough), right, E)[:-1]]  # The last unknown is C.


def piecewise_linear(
    radius: Number,
    ratio: Number,
    length: Number,
    pieces: Number,
    *,
    free_space_impedance: Number = FREE_SPACE_IMPEDANCE,
    digits: int = 30,
) -> PiecewiseCurrent:
    """Solve the 1968 report's eq. [32] for a tube on a frill, with a current that is linear on each piece of a mesh.

    The equation is met at the nodes. As the pieces grow in number, the admittance tends to `tem_admittance` at order 2;
    `digits` are those of the discrete solution.

    Args:
        radius: The monopole's radius a, in wavelengths.
        ratio: b/a, where b is the frill's outer radius.
        length: The monopole's height h, in wavelengths. It must be finite.
        pieces: The number of pieces, from 1 to 1,024.
        free_space_impedance: The impedance of free space, in ohms, or the string "120pi".
        digits: How many significant digits to confirm, from 5 to 60.

    Returns:
        A `PiecewiseCurrent`, with the admittance, the nodes' heights in wavelengths, and the current per volt at the
            nodes, in siemens and in the convention exp(-i w t).

    Raises:
        InputError: An argument is unusable or out of range.
        AccuracyError: A value could not be confirmed.

    Examples:
        >>> import mpmath
        >>> mpmath.nstr(piecewise_linear(0.0159, 2, 0.25, 16, digits=10).admittance.conductance, 10)
        '0.01696946302'
    """
    geometry = Geometry.of(radius, ratio, length)
    marks = mesh(pieces)
    digits = digits_asked(digits)
    h = geometry.finite_length()
    zeta = wave_impedance(free_space_impedance)

    def compute(E: float) -> list[Complex]:
        """G and B, so that each is confirmed to its own digits, and then the current at the nodes."""
        current = [value / real(zeta) for value in node_currents(geometry, marks, E)]
        return [current[0].real, -current[0].imag, *current]

    guard = feed_guard(geometry) + 2 * math.log(marks[-1])
    loss = 3 * smallness(h, geometry.radius * geometry.ratio)
    (g, b, *current), _ = confirmed(compute, digits, "piecewise_linear", guard=guard, loss=loss)
    # Each part is within a quarter of a unit of its last digit.
    g_error, b_error = (export(mp.mpf(abs(float(x.real)) / (4 * 10**digits))) for x in (g, b))
    return PiecewiseCurrent(
        Admittance(g, b, max(g_error, b_error), g_error, digits),
        tuple(h * Fraction(mark, marks[-1]) for mark in marks),
        (*current, export(mp.mpc(0))),
    )
