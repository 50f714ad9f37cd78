"""Maxwell's equations on a mesh, solved by NGSolve for `fem`. No Bessel function, Green's function or mode is used.

With the time factor exp(-i w t), the unknown u = r H_phi obeys

    div(grad u / (eps r)) + k^2 u / r = 0

in the (r, z) half-plane, and (E_r, E_z) = (i zeta / k r) (-du/dz, du/dr) in air. On metal the normal derivative of u
vanishes, which the weak form gives for nothing, and on the axis u = 0. The current is 2 pi times the rise of u across
the wall. Where the wall has air on both sides that rise is an unknown of its own, which is taken from u in the cells
just inside.
"""

import cmath
import math
from collections.abc import Iterable, Sequence
from itertools import product
from typing import Any, NamedTuple, get_args

import ngsolve
import numpy as np
from netgen import meshing
from scipy import sparse

from reference.problem import AccuracyError, Band, NearField

from .mesh import Boundary, Mesh, Point, Region

#: The wavenumber, since lengths are in wavelengths.
K = math.tau
#: In the perfectly matched layer, r and z run into the complex plane in this direction.
STRETCH = cmath.rect(1, math.pi / 3)
#: The order of quadrature beyond what a polynomial needs, for the weight 1/r and the tapered cells of the rings.
_EXTRA_QUADRATURE = 4
#: The same at the port, and for an incident wave.
_EXTRA_AT_SOURCE = 28
#: Iterative refinement stops at a relative change this small.
_SETTLED = 1e-9
#: Every round of it must shrink the change by this factor.
_CONTRACTION = 0.2
#: Around a point where the field is read, the degree is higher by this, since a gradient converges half as fast as Y.
_EXTRA_DEGREE = 6
#: The rounds of Newton's method that find a point within its cell.
_NEWTON_ROUNDS = 8


class WallRule(NamedTuple):
    """A quadrature rule along a tube's wall, in wavelengths."""

    heights: np.ndarray
    weights: np.ndarray
    #: The matrix that turns a field's unknowns into the rise of u at `heights`.
    rise: Any


def _to_ngsolve(grid: Mesh, points: list[Point], halvings: int) -> Any:
    """The mesh in NGSolve's form, with its vertices numbered as in `points`, and every cell halved so often."""
    made = meshing.Mesh(dim=2)
    ids = {point: made.Add(meshing.MeshPoint(meshing.Pnt(*point, 0))) for point in points}
    regions = {name: made.AddRegion(name, dim=2) for name in get_args(Region)}
    boundaries = {name: made.AddRegion(name, dim=1) for name in get_args(Boundary)}
    for cell in grid.cells:
        made.Add(meshing.Element2D(regions[cell.region], [ids[point] for point in cell.corners]))
    for (p, q), name in grid.boundaries().items():
        made.Add(meshing.Element1D([ids[p], ids[q]], index=boundaries[name]))
    for _ in range(halvings):
        made.Refine()
    return ngsolve.Mesh(made)


def _space(domain: Any, order: int, finer: Sequence[int], **options: str) -> Any:
    """Continuous elements of this `order`, and of `_EXTRA_DEGREE` more in the cells whose numbers are in `finer`."""
    space = ngsolve.H1(domain, order=order, complex=True, order_policy=ngsolve.ORDER_POLICY.VARIABLE, **options)
    for number in finer:
        cell = domain[ngsolve.ElementId(ngsolve.VOL, number)]
        if space.GetDofNrs(cell):
            for node in (*cell.edges, ngsolve.NodeId(ngsolve.ELEMENT, number)):
                space.SetOrder(node, order + _EXTRA_DEGREE)
    space.UpdateDofTables()
    return space


class Maxwell:
    """The equations on one mesh, factorised once for any number of sources.

    Impedances are in units of zeta, and currents for one volt in units of 1/zeta. A field is NGSolve's grid function
    with two components: u, and its rise across the wall.

    Args:
        grid: The mesh, in wavelengths.
        order: The degree of the elements.
        halvings: How often every cell is halved, both ways.
        eps: The relative permittivity of the cable's filling, or of the soil.
        wire: The impedance of a tube's wall per wavelength, as (R - iX)/zeta.
        points: Where `field_at` or `charge` will be asked for, which needs `halvings` to be 0.
    """

    def __init__(
        self, grid: Mesh, order: int, halvings: int, eps: complex = 1, wire: complex = 0, points: Sequence[Point] = ()
    ) -> None:
        vertices = list(dict.fromkeys(point for cell in grid.cells for point in cell.corners))
        self._grid = grid
        self._vertices = {point: number for number, point in enumerate(vertices)}
        self._domain = domain = _to_ngsolve(grid, vertices, halvings)

        # The unknowns: u everywhere, and its rise on the sheets of the wall, which is zero at a rim.
        finer = grid.cells_around(points)
        everywhere = _space(domain, order, finer, dirichlet="axis")
        within = _space(domain, order, finer, definedon="inside")
        on_sheet = within.GetDofs(domain.Boundaries("sheet"))
        for rim in grid.rims:
            for dof in self._dofs(within, rim):
                on_sheet[dof] = False
        self._space = everywhere * ngsolve.Compress(within, on_sheet)
        (u, rise), (v, test_rise) = self._space.TnT()
        self._test_u, self._test_rise = v, test_rise

        # The perfectly matched layer: sr and sz are the stretch of each coordinate, and r is the stretched radius.
        beyond_r = ngsolve.x - grid.absorber.r
        sr = ngsolve.IfPos(beyond_r, STRETCH, 1)
        sz = ngsolve.IfPos((ngsolve.y - grid.absorber.z) * (ngsolve.y - grid.bottom), STRETCH, 1)
        r = ngsolve.x + (sr - 1) * beyond_r
        du, dv = ngsolve.grad(u), ngsolve.grad(v)
        air, cable, inside, soil = (ngsolve.dx(name, bonus_intorder=_EXTRA_QUADRATURE) for name in get_args(Region))
        self._port = ngsolve.ds("port", bonus_intorder=_EXTRA_AT_SOURCE)
        self._matched = -1j * K * cmath.sqrt(eps) / (eps * ngsolve.x)

        # The weak form: in the air, the soil, the cable with its matched port, the inside, and a wall with impedance.
        self._form = form = ngsolve.BilinearForm(self._space, symmetric=True, condense=True)
        for region, medium in (air, 1), (soil, eps):
            form += ((sz / sr * du[0] * dv[0] + sr / sz * du[1] * dv[1]) / medium - K**2 * sr * sz * u * v) / r * region
        form += (du * dv / eps - K**2 * u * v) / ngsolve.x * cable + self._matched * u * v * self._port
        slopes = (du - ngsolve.grad(rise)) * (dv - ngsolve.grad(test_rise))
        form += (slopes - K**2 * (u - rise) * (v - test_rise)) / ngsolve.x * inside
        if wire:
            form += -1j * K * math.tau * wire * rise * test_rise * ngsolve.ds("sheet")
        form.Assemble()
        outer = form.mat.Inverse(self._space.FreeDofs(True), inverse="sparsecholesky")
        identity = ngsolve.IdentityMatrix()
        self._inverse = (identity + form.harmonic_extension) @ outer @ (identity + form.harmonic_extension_trans)

    def _dofs(self, space: Any, point: Point) -> list[int]:
        """The numbers of the unknowns that `space` has at a vertex of the mesh."""
        return [dof for dof in space.GetDofNrs(ngsolve.NodeId(ngsolve.VERTEX, self._vertices[point])) if dof >= 0]

    def _solve(self, source: Any, refined: bool = True) -> Any:
        """The field, with the unknowns inside each cell condensed out.

        Along a thin wire the matrix loses (wavelength / radius)^2 to rounding. `Apply` works from the gradients and
        does not, so iterative refinement wins those digits back. It takes most of the time, and may be left out.
        """
        field = ngsolve.GridFunction(self._space)
        applied, change, residual = (source.CreateVector() for _ in range(3))
        residual.data = source
        previous = math.inf
        while True:
            change.data = self._inverse * residual + self._form.inner_solve * residual
            field.vec.data += change
            if not change.Norm() < _CONTRACTION * previous:
                raise AccuracyError("rounding spoils the finite-element model: the wire or the gap is too thin for it")
            previous = change.Norm()
            if not refined or previous <= _SETTLED * field.vec.Norm():
                return field
            self._form.Apply(field.vec, applied)
            residual.data = source - applied

    def fed_from_port(self) -> Any:
        """The field of a TEM wave, with u = 1 across the cable, that comes in at the port.

        The reflected wave leaves there, since du/dn - i k sqrt(eps) u = -2 i k sqrt(eps).
        """
        return self._solve(ngsolve.LinearForm(2 * self._matched * self._test_u * self._port).Assemble().vec)

    def at_port(self, field: Any) -> complex:
        """The TEM part of u at the port, which is its mean with the weight 1/r."""
        total, weight = (ngsolve.Integrate(f / ngsolve.x * self._port, self._domain) for f in (field.components[0], 1))
        return complex(total / weight)

    def _mean_rise(self, band: Band) -> Any:
        """The functional that averages the rise of u over a band."""
        within = ngsolve.IfPos((ngsolve.y - float(band.low)) * (float(band.high) - ngsolve.y), 1 / float(band.width), 0)
        mean = ngsolve.LinearForm(self._space)
        mean += within * self._test_u * ngsolve.ds("face") + within * self._test_rise * ngsolve.ds("sheet")
        return mean.Assemble().vec

    def fed_on(self, band: Band) -> Any:
        """The field of one volt across a band."""
        source = self._mean_rise(band)
        source *= -1j * K
        return self._solve(source)

    def lit_by(self, wave: NearField) -> Any:
        """The field that the antenna scatters from an incident `wave`, with the wave's own u added along the wall.

        The scattered field cancels the wave's tangential E on the metal. Only currents may be read from the result.
        """
        wall, floor, ceiling, sheet = (
            ngsolve.ds(name, bonus_intorder=_EXTRA_AT_SOURCE) for name in ("face", "floor", "ceiling", "sheet")
        )
        source = ngsolve.LinearForm(self._space)
        source += -1j * K * wave.e_z * self._test_u * wall - 1j * K * wave.e_z * self._test_rise * sheet
        on_flat = 1j * K * wave.e_r * self._test_u
        source += on_flat * floor - on_flat * ceiling
        field = self._solve(source.Assemble().vec)
        incident = ngsolve.GridFunction(self._space)
        along = self._domain.Boundaries("face|sheet")
        incident.components[0].Set(ngsolve.x * wave.h_phi, definedon=along, dual=True, bonus_intorder=_EXTRA_AT_SOURCE)
        return self.combined([1, 1], [field, incident])

    def wall_rule(self, longest: float) -> WallRule:
        """Gauss's rule along a tube's wall, on panels that lie within cells and are at most `longest` wavelengths."""
        space = self._space.components[1]
        first = self._space.Range(1).start
        heights: list[float] = []
        weights = []
        entries = []  # Of the matrix: each one's row, column and value.
        for side in self._domain.Boundaries("sheet").Elements():
            name = ngsolve.ElementId(side)
            shapes, place = space.GetFE(name), self._domain.GetTrafo(name)
            nodes, shares = np.polynomial.legendre.leggauss(shapes.order + _EXTRA_QUADRATURE)
            length = place(0.5).measure
            panels = math.ceil(length / longest)
            for panel, (node, share) in product(range(panels), zip(nodes, shares, strict=True)):
                along = (panel + (1 + node) / 2) / panels
                shaped = zip(space.GetDofNrs(name), shapes.CalcShape(along), strict=True)
                entries += [(len(heights), first + dof, value) for dof, value in shaped if dof >= 0]
                heights.append(place(along).point[1])
                weights.append(share * length / (2 * panels))
        rows, columns, values = zip(*entries, strict=True)
        rise = sparse.coo_array((values, (rows, columns)), shape=(len(heights), self._space.ndof))
        return WallRule(np.array(heights), np.array(weights), rise)

    def impressed(self, rule: WallRule, e_z: np.ndarray, refined: bool) -> Any:
        """The field of the current that `e_z`, in volts per wavelength at the rule's heights, drives on a tube."""
        source = ngsolve.GridFunction(self._space).vec.CreateVector()
        source.FV().NumPy()[:] = rule.rise.T @ (-1j * K * rule.weights * e_z)
        return self._solve(source, refined)

    def currents_on(self, rule: WallRule, field: Any) -> np.ndarray:
        """A tube's current at each of the rule's heights."""
        return math.tau * (rule.rise @ field.vec.FV().NumPy())

    def combined(self, weights: Iterable[complex], fields: Sequence[Any]) -> Any:
        """The sum of some fields, each times its weight."""
        total = ngsolve.GridFunction(self._space)
        for weight, field in zip(weights, fields, strict=True):
            total.vec.data += complex(weight) * field.vec
        return total

    def mean_current(self, field: Any, band: Band) -> complex:
        """The mean of the current over a band of the wall."""
        return math.tau * complex(self._mean_rise(band).InnerProduct(field.vec, conjugate=False))

    def current(self, field: Any, z: float, both_sides: bool) -> complex:
        """The current at the vertex of the wall at the height `z`, in wavelengths: on its outer side, or on both."""
        u, rise = field.components
        part = rise if both_sides else u
        return math.tau * complex(sum(part.vec[dof] for dof in self._dofs(part.space, Point(self._grid.radius, z))))

    def _value(self, function: Any, cell: int, point: Point) -> Any:
        """A function at a point of a given cell. NGSolve's own search cannot tell the tiny cells apart."""
        place = self._domain.GetTrafo(ngsolve.ElementId(ngsolve.VOL, cell))
        local = np.array([0.5, 0.5])
        for _ in range(_NEWTON_ROUNDS):
            reached = place(*local)
            local += np.linalg.solve(np.array(reached.jacobi), np.subtract(point, reached.point))
        return function(place(*local))

    def field_at(self, field: Any, point: Point) -> NearField:
        """The field at a point off the axis. On the wall it is that of the outer side."""
        cell = self._grid.cell_at(point)
        u, rise = field.components
        value, slope = u, ngsolve.grad(u)
        if self._grid.cells[cell].region == "inside":
            value, slope = u - rise, slope - ngsolve.grad(rise)
        along_r, along_z = self._value(slope, cell, point)
        h_phi = self._value(value, cell, point) / point.r
        return NearField(-1j * along_z / (K * point.r), 1j * along_r / (K * point.r), h_phi)

    def charge(self, field: Any, z: float, both_sides: bool) -> complex:
        """Omega times the charge per wavelength, -i dI/dz, at the height `z`: on the wall's outer side, or on both."""
        point = Point(self._grid.radius, z)
        u, rise = field.components
        cell = self._grid.cell_at(point, "inside" if both_sides else "air")
        _, slope = self._value(ngsolve.grad(rise if both_sides else u), cell, point)
        return -1j * math.tau * complex(slope)
