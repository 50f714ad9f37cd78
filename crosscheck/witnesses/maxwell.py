"""Maxwell's equations on a mesh, solved by NGSolve for `fem`. No Bessel function, Green's function or mode is used.

With the time factor exp(-i w t), the unknown u = r H_phi obeys

    div(grad u / (eps r)) + k^2 u / r = 0

in the (r, z) half-plane, and E_z = (i zeta / k r) du/dr in air. On metal the normal derivative of u vanishes, which the
weak form gives for nothing, and on the axis u = 0. The current is 2 pi times the rise of u across the wall. Where the
wall has air on both sides that rise is an unknown of its own, which is taken from u in the cells just inside.
"""

import cmath
import math
from typing import Any, get_args

import ngsolve
from netgen import meshing

from reference.problem import AccuracyError, Band

from .mesh import Boundary, Mesh, Point, Region

#: The wavenumber, since lengths are in wavelengths.
K = math.tau
#: In the perfectly matched layer, r and z run into the complex plane in this direction.
STRETCH = cmath.rect(1, math.pi / 3)
#: The order of quadrature beyond what a polynomial needs, for the weight 1/r and the tapered cells of the rings.
_EXTRA_QUADRATURE = 4
#: The same at the port.
_EXTRA_AT_PORT = 28
#: Iterative refinement stops at a relative change this small.
_SETTLED = 1e-9
#: Every round of it must shrink the change by this factor.
_CONTRACTION = 0.2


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


class Maxwell:
    """The equations on one mesh, factorised once for any number of sources.

    Impedances are in units of zeta, and currents for one volt in units of 1/zeta. A field is NGSolve's grid function
    with two components: u, and its rise across the wall.

    Args:
        grid: The mesh, in wavelengths.
        order: The degree of the elements.
        halvings: How often every cell is halved, both ways.
        eps: The relative permittivity of the cable's filling.
        wire: The impedance of a tube's wall per wavelength, as (R - iX)/zeta.
    """

    def __init__(self, grid: Mesh, order: int, halvings: int, eps: float = 1, wire: complex = 0) -> None:
        points = list(dict.fromkeys(point for cell in grid.cells for point in cell.corners))
        self._grid = grid
        self._vertices = {point: number for number, point in enumerate(points)}
        self._domain = domain = _to_ngsolve(grid, points, halvings)

        # The unknowns: u everywhere, and its rise on the sheets of the wall, which is zero at a rim.
        everywhere = ngsolve.H1(domain, order=order, complex=True, dirichlet="axis")
        within = ngsolve.H1(domain, order=order, complex=True, definedon="inside")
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
        sz = ngsolve.IfPos(ngsolve.IfPos(ngsolve.y, ngsolve.y, -ngsolve.y) - grid.absorber.z, STRETCH, 1)
        r = ngsolve.x + (sr - 1) * beyond_r
        du, dv = ngsolve.grad(u), ngsolve.grad(v)
        air, cable, inside = (ngsolve.dx(name, bonus_intorder=_EXTRA_QUADRATURE) for name in get_args(Region))
        self._port = ngsolve.ds("port", bonus_intorder=_EXTRA_AT_PORT)
        self._matched = -1j * K * math.sqrt(eps) / (eps * ngsolve.x)

        # The weak form: in the air, in the cable with its matched port, inside the wall, and on a wall with impedance.
        self._form = form = ngsolve.BilinearForm(self._space, symmetric=True, condense=True)
        form += (sz / sr * du[0] * dv[0] + sr / sz * du[1] * dv[1] - K**2 * sr * sz * u * v) / r * air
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

    def _solve(self, source: Any) -> Any:
        """The field, with the unknowns inside each cell condensed out.

        Along a thin wire the matrix loses (wavelength / radius)^2 to rounding. `Apply` works from the gradients and
        does not, so iterative refinement wins those digits back.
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
            if previous <= _SETTLED * field.vec.Norm():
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

    def mean_current(self, field: Any, band: Band) -> complex:
        """The mean of the current over a band of the wall, in a field from `fed_on`."""
        return math.tau * complex(self._mean_rise(band).InnerProduct(field.vec, conjugate=False))

    def current(self, field: Any, z: float, both_sides: bool) -> complex:
        """The current at the vertex of the wall at the height `z`, in wavelengths: on its outer side, or on both."""
        u, rise = field.components
        part = rise if both_sides else u
        return math.tau * complex(sum(part.vec[dof] for dof in self._dofs(part.space, Point(self._grid.radius, z))))
