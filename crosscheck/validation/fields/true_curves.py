"""The true values of a solver's current or pattern, and their peak, for `measures` and `pictures`.

They come from the fast path alone, and complex ones are in exp(-i w t), as a `Spot`'s are.
"""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

import fastpath
from reference.problem import Antenna, Ground
from reference.problem.arguments import widest_angle
from reference.problem.lines import USUAL_LINE
from reference.problem.surroundings import parallel_distance

from ...readers.fields import Curve, Spot, is_horizontal

Values = NDArray[np.complex128]
#: Points of a curve: z in wavelengths for a current, or the polar angle in degrees for a pattern.
Places = NDArray[np.float64]

#: The accuracy that the fast path promises, as a share of the peak.
OUR_ERROR = 1e-10
#: The true peak is sought at so many points of an arm, or of a quadrant of the pattern.
_POINTS = 12
#: So many are added for each wavelength of the arm, and of the height above the ground.
_POINTS_A_WAVELENGTH = 16
#: There are never more than this.
_MOST_POINTS = 400
#: Where a pattern depends on the azimuth, its peak is sought at these degrees. The other half mirrors them.
_AZIMUTHS = np.linspace(0, 180, 13)
#: A wave along the wire drives no current. So the peak is at least this share of that for a wave from this angle.
_LEAST_RECEIVED, _USUAL_WAVE = 0.1, 60


def _count(wavelengths: float) -> int:
    return min(_POINTS + math.ceil(_POINTS_A_WAVELENGTH * wavelengths), _MOST_POINTS)


def even_heights(antenna: Antenna, printed: Places, density: int = 1) -> Places:
    """Evenly spaced z over the whole wire, enough to show a peak, times `density`. None is at z = 0 or on a tip.

    An infinite wire is covered as far as the `printed` heights go, and for at least half a wavelength.
    """
    arm = float(antenna.arm or max(np.abs(printed).max(), 0.5))
    count = density * _count(arm)
    half = (np.arange(count) + 0.5) / count
    return arm * (half if antenna.grounded else np.concatenate((-half[::-1], half)))


def even_places(curve: Curve, antenna: Antenna, density: int = 1) -> Places:
    """Evenly spaced places over the whole wire or the whole pattern, enough to show its peak, times `density`."""
    if curve.on_wire:
        return even_heights(antenna, np.array([spot.where for spot in curve.spots]), density)
    height = antenna.surroundings.height if isinstance(antenna.surroundings, Ground) else 0
    widest = widest_angle(antenna)
    return np.linspace(0, widest, density * _count(float(antenna.finite_arm() + height)) * widest // 90 + 1)


def _missing(points: Places, places: Places) -> Places:
    """Those of evenly spaced `points` that have none of the sorted `places` within a step."""
    step = points[1] - points[0]
    return points[np.searchsorted(places, points - step) == np.searchsorted(places, points + step)]


def accepted_share(solution: fastpath.Solution, line: complex | None) -> float:
    """1 - abs(S11)^2: the share of the incident power that the antenna takes from a line of `line` ohms, or else 50."""
    y = complex(solution.admittance.conductance, solution.admittance.susceptance)
    ohms = line or complex(USUAL_LINE)
    return 4 * ohms.real * y.real / abs(1 + ohms * y) ** 2


def _currents(curve: Curve, solution: fastpath.Solution, places: Places) -> Values:
    """The true current, or received current, at these z."""
    arm = solution.antenna.arm
    # A tip stays a tip, though its height is rounded to a double.
    heights = [z if arm is None or abs(z) < arm * (1 - 1e-12) else arm * int(np.sign(z)) for z in places.tolist()]
    exact = np.array(heights, dtype=object)
    if curve.wave_angle is None:
        return np.asarray(solution.current(exact))
    return np.asarray(solution.received_current(exact, curve.wave_angle))


def _pattern(curve: Curve, solution: fastpath.Solution, angles: Places, azimuths: Places | float) -> Values:
    """The true far field, or the square root of the true gain or directivity, in the curve's part."""
    part = curve.part or ("theta" if curve.quantity == "far field" else "total")
    if curve.quantity == "far field" and part != "total":
        return np.asarray(solution.far_field(angles, azimuths, part))
    if curve.quantity == "far field":
        return np.hypot(*(np.abs(solution.far_field(angles, azimuths, x)) for x in ("theta", "phi"))) + 0j
    power = solution.gain if curve.quantity in ("gain", "realised gain") else solution.directivity
    roots = np.sqrt(power(angles, azimuths)) + 0j
    if part == "total":
        return np.asarray(roots)
    theta, phi = (np.abs(solution.far_field(angles, azimuths, x)) for x in ("theta", "phi"))
    return np.asarray(roots * (theta if part == "theta" else phi) / np.maximum(np.hypot(theta, phi), 1e-300))


def true_values(
    curve: Curve, solution: fastpath.Solution, places: Places, line: complex | None = None, azimuths: Places | float = 0
) -> Values:
    """The true values of the curve's quantity, as magnitudes unless the curve has phases.

    Args:
        curve: Says which quantity is wanted. Its own values are not used.
        solution: The antenna's solution, in wavelengths and in exp(-i w t).
        places: z in wavelengths for a current, or else polar angles in degrees.
        line: The reference impedance of a realised gain, in ohms; None for 50.
        azimuths: In degrees, for a pattern.

    Returns:
        Amperes for a current, or r E in volts for a far field, both for one volt at the feed. For a gain or a
        directivity it is the square root, and for a shape the square root of the directivity.
    """
    values = _currents(curve, solution, places) if curve.on_wire else _pattern(curve, solution, places, azimuths)
    if curve.quantity == "realised gain":
        values = values * math.sqrt(accepted_share(solution, line))
    return np.asarray(values if curve.phased else np.abs(values), complex)


def true_spots(curve: Curve, solution: fastpath.Solution, line: complex | None, stretch: float = 1) -> Values:
    """The true values at the curve's spots, and then at those of its `cross`. A current's z is times `stretch`."""

    def at(spots: Sequence[Spot], wanted: Curve) -> Values:
        places, azimuths = np.array([(spot.where, spot.azimuth) for spot in spots], float).T
        return true_values(wanted, solution, places * stretch if curve.on_wire else places, line, azimuths)

    across = np.zeros(len(curve.cross), complex)
    if curve.cross and is_horizontal(solution.antenna):
        across = at(curve.cross, replace(curve, part="phi"))
    return np.concatenate((at(curve.spots, curve), across))


def true_peak(curve: Curve, solution: fastpath.Solution, line: complex | None, at_spots: Values) -> float:
    """The peak of the true curve, which may lie where the solver printed nothing. `at_spots` is from `true_spots`.

    For one part of a pattern, it is the peak of the whole.
    """
    antenna = solution.antenna
    places = even_places(curve, antenna)
    if curve.wave_angle is not None:
        usual = true_values(replace(curve, wave_angle=_USUAL_WAVE), solution, places)
        at_spots = np.append(at_spots, _LEAST_RECEIVED * usual)
    if curve.on_wire or not (parallel_distance(antenna.surroundings) or curve.part == "phi"):
        places = _missing(places, np.array([spot.where for spot in curve.spots]))
        others = true_values(curve, solution, places, line) if len(places) else at_spots
    else:
        others = true_values(replace(curve, part="total"), solution, places[:, None], line, _AZIMUTHS)
    return float(max(np.abs(at_spots).max(), np.abs(others).max()))
