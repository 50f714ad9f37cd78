"""A horizontal dipole or a pair of twins, for `fem`: one tube's finite elements, coupled in physical space.

The elements give the current that any impressed field drives on the tube alone. `coupling` gives the field that this
current impresses in turn, by way of the twin or the ground, and GMRES finds the field that reproduces itself. As in the
packages, the current is taken to be uniform around the wire. Nothing is transformed along it.
"""

import math
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from scipy.interpolate import make_interp_spline

from reference.problem import AccuracyError, Antenna, Ground

from . import coupling
from .maxwell import Maxwell
from .mesh import permittivity_of
from .ports import Ports

#: The coupling is sampled so many times in a wavelength, or more, and so many times in the distance between the wires.
_PER_WAVELENGTH = 50
_PER_DISTANCE = 16
#: The degree of the spline through those samples.
_DEGREE = 11
#: The impressed field must reproduce itself to this share of its size, within so many runs of GMRES of so many steps.
_RESIDUAL = 1e-11
_MOST_RUNS = 5
_MOST_STEPS = 60


def _between_points(field_at: Callable[[np.ndarray], np.ndarray], distance: float, heights: np.ndarray) -> np.ndarray:
    """The coupling between every two `heights`, interpolated from `field_at` some offsets. It is even in the offset."""
    step = min(1 / _PER_WAVELENGTH, distance / _PER_DISTANCE)
    offsets = step * np.arange(math.ceil(np.ptp(heights) / step) + _DEGREE)
    samples = field_at(offsets)
    spline = make_interp_spline(np.r_[-offsets[:0:-1], offsets], np.r_[samples[:0:-1], samples], _DEGREE)
    lower = np.tril_indices(len(heights))
    matrix = np.empty((len(heights), len(heights)), complex)
    matrix[lower] = matrix.T[lower] = spline(heights[lower[0]] - heights[lower[1]])
    return matrix


def _gmres(operator: Callable[[np.ndarray], np.ndarray], target: np.ndarray, allowed: float) -> np.ndarray:
    """The x whose `operator(x)` is within `allowed` of `target`, or as near as `_MOST_STEPS` steps come.

    SciPy's own takes its tolerance under different names in the versions that the project supports.
    """
    basis = np.empty((len(target), 0), complex)
    images = basis.copy()
    residual = target
    for _ in range(_MOST_STEPS):
        basis = np.column_stack([basis, residual / np.linalg.norm(residual)])
        images = np.column_stack([images, operator(basis[:, -1])])
        weights = np.linalg.lstsq(images, target, rcond=None)[0]
        residual = target - images @ weights
        if np.linalg.norm(residual) <= allowed:
            break
    return basis @ weights


class CoupledTube:
    """A dipole whose twin, or whose image in the ground, is `distance` wavelengths away."""

    def __init__(self, antenna: Antenna, distance: float, model: Maxwell, ports: Ports) -> None:
        self._model, self._ports = model, ports
        self._rule = rule = model.wall_rule(distance / 2)
        radius, ground = float(antenna.radius), antenna.surroundings
        eps = permittivity_of(ground) if isinstance(ground, Ground) else None
        if eps is None:
            field_at = partial(coupling.through_air, radius, distance)
        else:
            field_at = partial(coupling.by_ground, radius, distance / 2, eps)
        self._matrix = _between_points(field_at, distance, rule.heights) * rule.weights
        self._alone = ports.fed()
        self._image_sign = -1 if eps is None else 1

    def _returned(self, field: Any) -> np.ndarray:
        """The E that comes back to the wall from the current of a `field`."""
        return self._matrix @ self._model.currents_on(self._rule, field)

    def _driven(self, e_z: np.ndarray, refined: bool) -> Any:
        """The field of the loaded tube, with its gap shorted, under an impressed `e_z`."""
        return self._ports.loaded(self._model.impressed(self._rule, e_z, refined))

    def fed(self, sign: int) -> Any:
        """The field of one volt at the gap, when the twin's gap has `sign` volts.

        GMRES works with the quick, unrefined solutions. What it then leaves of the true residual goes to another run.
        """

        def unreturned(e_z: np.ndarray) -> np.ndarray:
            return e_z - sign * self._returned(self._driven(e_z, refined=False))

        field = self._alone
        e_z = np.zeros(len(self._matrix), complex)
        allowed = _RESIDUAL * float(np.linalg.norm(self._returned(field)))
        for _ in range(_MOST_RUNS):
            residual = sign * self._returned(field) - e_z
            if np.linalg.norm(residual) <= allowed:
                return field
            change = _gmres(unreturned, residual, allowed / 10)
            e_z += change
            field = self._model.combined([1, 1], [field, self._driven(change, refined=True)])
        raise AccuracyError("the coupling of the finite-element model to its twin or its image does not settle")

    def over_ground(self) -> Any:
        """The field of one volt at the gap of a horizontal dipole. A perfect ground acts as a twin fed with -1."""
        return self.fed(self._image_sign)
