"""A finite-element model of the antenna and its cable, on NGSolve. It uses Maxwell's equations and nothing else.

With the time factor exp(-i w t), the unknown u = r H_phi obeys

    div(grad u / (eps r)) + k^2 u / r = 0

in the (r, z) half-plane. On metal its normal derivative vanishes, which the weak form gives for nothing.
"""

import cmath
import math
from typing import Any

import ngsolve
from netgen import meshing

from reference.problem import FREE_SPACE_IMPEDANCE, AccuracyError, Geometry, Number, whole

from . import mesh

#: Lengths are in wavelengths.
K = math.tau
#: In the perfectly matched layer, r and z run into the complex plane in this direction.
STRETCH = cmath.rect(1, math.pi / 3)
#: About ten seconds and 1 GB.
MOST_UNKNOWNS = 400_000
MOST_ORDER, MOST_RINGS = 14, 30
#: More Gauss points than a polynomial needs, for the weight 1/r and the tapered cells of the rings.
_EXTRA_QUADRATURE = 4
#: Iterative refinement stops at a relative change this small. Every round must shrink the change by this factor.
_SETTLED, _CONTRACTION = 1e-9, 0.2


def _to_ngsolve(grid: mesh.Mesh, halvings: int) -> Any:
    made = meshing.Mesh(dim=2)
    vertices = dict.fromkeys(vertex for cell in grid.cells for vertex in cell)
    ids = {vertex: made.Add(meshing.MeshPoint(meshing.Pnt(*vertex[:2], 0))) for vertex in vertices}
    air, cable = (made.AddRegion(name, dim=2) for name in ("air", "cable"))
    axis, port = (made.AddRegion(name, dim=1) for name in ("axis", "port"))
    for cell in grid.cells:
        made.Add(meshing.Element2D(cable if min(z for _, z, _ in cell) < 0 else air, [ids[v] for v in cell]))
        for p, q in zip(cell, cell[1:] + cell[:1], strict=True):
            if p[0] == q[0] == 0 or p[1] == q[1] == grid.port:
                made.Add(meshing.Element1D([ids[p], ids[q]], index=axis if p[0] == 0 else port))
    for _ in range(halvings):
        made.Refine()
    return ngsolve.Mesh(made)


def _solve(form: Any, source: Any, field: Any) -> None:
    """Solve for `field`, with the unknowns inside each cell condensed out.

    Along a thin wire the matrix loses (wavelength / radius)^2 to rounding. `Apply` works from the gradients and
    does not, so iterative refinement wins those digits back.
    """
    outer = form.mat.Inverse(form.space.FreeDofs(True), inverse="sparsecholesky")
    identity = ngsolve.IdentityMatrix()
    inverse = (identity + form.harmonic_extension) @ outer @ (identity + form.harmonic_extension_trans)
    applied, change, residual = (source.CreateVector() for _ in range(3))
    residual.data, previous = source, math.inf
    while True:
        change.data = inverse * residual + form.inner_solve * residual
        field.data += change
        if not change.Norm() < _CONTRACTION * previous:
            raise AccuracyError("rounding spoils the finite-element model: the wire or the gap is too thin for it")
        if (previous := change.Norm()) <= _SETTLED * field.Norm():
            return
        form.Apply(field, applied)
        residual.data = source - applied


def _reflection(grid: mesh.Mesh, eps: float, order: int, halvings: int) -> complex:
    """The reflection coefficient of the TEM current, at the port.

    In a TEM wave u is constant across the cable. A unit wave comes in, and the reflected one leaves, where
    du/dn - i k sqrt(eps) u = -2 i k sqrt(eps).
    """
    domain = _to_ngsolve(grid, halvings)
    space = ngsolve.H1(domain, order=order, complex=True, dirichlet="axis")
    u, v = space.TnT()
    du, dv = ngsolve.grad(u), ngsolve.grad(v)
    beyond_r, beyond_z = ngsolve.x - grid.absorber[0], ngsolve.y - grid.absorber[1]
    sr, sz = ngsolve.IfPos(beyond_r, STRETCH, 1), ngsolve.IfPos(beyond_z, STRETCH, 1)
    r = ngsolve.x + (sr - 1) * beyond_r
    eps_r = domain.MaterialCF({"cable": eps}, default=1) * r
    dx, ds = ngsolve.dx(bonus_intorder=_EXTRA_QUADRATURE), ngsolve.ds("port", bonus_intorder=2 * MOST_ORDER)
    matched = -1j * K * math.sqrt(eps) / (eps * ngsolve.x)

    form = ngsolve.BilinearForm(space, symmetric=True, condense=True)
    form += (sz / sr / eps_r * du[0] * dv[0] + sr / sz / eps_r * du[1] * dv[1] - K**2 * sr * sz / r * u * v) * dx
    form += matched * u * v * ds
    field = ngsolve.GridFunction(space)
    _solve(form.Assemble(), ngsolve.LinearForm(2 * matched * v * ds).Assemble().vec, field.vec)
    # The mean of u with the weight 1/r is its TEM part.
    total, weight = (ngsolve.Integrate(f / ngsolve.x * ds, domain) for f in (field, 1))
    return complex(total / weight - 1)


def admittance(
    radius: Number,
    ratio: Number,
    length: Number = math.inf,
    permittivity: Number = 1,
    end: str = "tube",
    *,
    order: int = 7,
    rings: int = 14,
    halvings: int = 0,
) -> complex:
    """G + jB in siemens at the plane of the ground, in the engineering convention. It comes with no error estimate.

    `order` is the degree of the elements, and `rings` the number of layers of shrinking cells around each edge.
    Every cell is then halved both ways, `halvings` times. An antenna too large to mesh raises an `InputError`.
    """
    geometry = Geometry.of(radius, ratio, length, permittivity, end)
    order, rings = whole("order", order, 1, MOST_ORDER), whole("rings", rings, 0, MOST_RINGS)
    halvings = whole("halvings", halvings, 0, 5)
    grid = mesh.build(geometry, rings, MOST_UNKNOWNS // (order << halvings) ** 2)
    eps = float(geometry.permittivity)
    echo = _reflection(grid, eps, order, halvings) * cmath.exp(2j * K * math.sqrt(eps) * grid.port)
    line = math.tau * math.sqrt(eps) / (float(FREE_SPACE_IMPEDANCE) * math.log1p(geometry.ratio - 1))
    return (line * (1 + echo) / (1 - echo)).conjugate()
