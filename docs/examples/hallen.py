"""A small moment-method solver for a centre-fed dipole: Hallen's equation with the exact kernel, and pulse functions.

Sizes are in wavelengths, and the time factor is exp(+j w t).
"""

import numpy as np
from scipy.linalg import toeplitz

ZETA = 376.730313412  # The impedance of free space, in ohms.
K = 2 * np.pi  # The wavenumber, per wavelength.


def _kernel_integrals(radius: float, step: float, count: int) -> np.ndarray:
    """exp(-jkR)/R, averaged around the tube and integrated over a pulse that is 0, 1, 2, ... steps away."""
    nodes, weights = np.polynomial.legendre.leggauss(32)
    t = (nodes + 1) / 2
    chord = 2 * radius * np.sin(np.pi * t**3 / 2)  # The angle pi t^3 crowds the nodes at the singularity.
    z = step * np.arange(count)[:, None]
    static = np.arcsinh((z + step / 2) / chord) - np.arcsinh((z - step / 2) / chord)
    distance = np.hypot(z, chord)
    rest = step * (np.exp(-1j * K * distance) - 1) / distance
    return (static + rest) @ (1.5 * t**2 * weights)


def solve(radius: float, length: float, dipole: bool, gap: float, mesh_size: float) -> complex:
    """G + jB in siemens: the mean current over the gap, for one volt across it."""
    if not dipole:
        raise NotImplementedError("only dipoles are solved")
    count = 2 * round(length / 2 / mesh_size) + 1
    z, step = np.linspace(-length / 2, length / 2, count, retstep=True)
    in_gap = gap * ((np.arange(200) + 0.5) / 200 - 0.5)
    drive = -2j * np.pi / ZETA * np.sin(K * abs(z[:, None] - in_gap)).mean(axis=1)

    # The current is zero at the tips, so their two columns serve for the free waves instead.
    integrals = _kernel_integrals(radius, step, count)
    matrix = toeplitz(integrals, integrals)
    matrix[:, 0], matrix[:, -1] = np.cos(K * z), np.sin(K * z)
    current = np.linalg.solve(matrix, drive)
    return complex(np.interp(in_gap, z[1:-1], current[1:-1]).mean())
