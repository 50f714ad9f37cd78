"""The admittances of many antennas in one call.

The public `admittance` and `tem_admittance` build the 1968 report's monopole from arrays of its sizes. Both hand their
antennas to `estimates`, which `crosscheck` also calls with antennas of any kind.
"""

import math
from collections.abc import Sequence
from fractions import Fraction
from itertools import chain

from reference.problem import FREE_SPACE_IMPEDANCE, Admittance, Antenna, Method, Number, choice, wave_impedance, whole
from reference.problem.antennas import coax_fed, frill_fed
from reference.problem.arguments import for_antenna_call
from reference.problem.geometry import METHODS

from .models import Models, cable_key
from .numerics.arrays import Broadcast, Ends, Numbers, grouped
from .numerics.settings import own_settings
from .solver.model import Estimate, as_admittance

#: Antennas that a process takes at a time: about half a second of work.
_BATCH = 200


@own_settings
def estimates(antennas: Sequence[Antenna], zeta: Fraction, method: Method = "exact") -> list[Estimate]:
    """Solve each antenna for its admittance. Antennas on the same cable share the work on that cable.

    Args:
        antennas: Antennas with their sizes in wavelengths.
        zeta: The impedance of free space, in ohms.
        method: "exact", or "report" for the approximation of eq. [35].

    Returns:
        An estimate for each antenna, in the order given and in units of 1/zeta.

    Raises:
        InputError: "report" is asked of an antenna without a cable, or a cavity is at a resonance.
        AccuracyError: A value could not be confirmed.
    """
    models = Models(zeta, method)
    found = {}
    for group in grouped([cable_key(antenna) for antenna in antennas]):
        found.update({row: models(antennas[row]).estimate() for row in group})
    return [found[row] for row in range(len(antennas))]


def _in_processes(antennas: Sequence[Antenna], zeta: Fraction, method: Method, workers: int) -> list[Estimate]:
    """`estimates`, shared out among processes if there are enough antennas to pay for starting them."""
    if workers == 1 or len(antennas) < 2 * _BATCH:
        return estimates(antennas, zeta, method)
    from joblib import Parallel, delayed  # Its processes neither fork this one nor run the caller's script again.

    # Antennas on one cable are put side by side, so that they tend to fall in the same batch.
    order = [row for group in grouped([cable_key(antenna) for antenna in antennas]) for row in group]
    batches = [order[start : start + _BATCH] for start in range(0, len(order), _BATCH)]
    jobs = (delayed(estimates)([antennas[row] for row in batch], zeta, method) for batch in batches)
    solved_batches = Parallel(min(workers, len(batches)), backend="loky")(jobs)
    found = dict(zip(order, chain.from_iterable(solved_batches), strict=True))
    return [found[row] for row in range(len(antennas))]


def admittance_of(antenna: Antenna, zeta: Fraction, method: Method = "exact") -> Admittance:
    """`estimates` for a single antenna in wavelengths, as an `Admittance` in siemens."""
    return as_admittance(Broadcast(), estimates([antenna], zeta, method), zeta)


@for_antenna_call("solve(antenna{at}).admittance")
def admittance(
    radius: Numbers,
    ratio: Numbers,
    length: Numbers = math.inf,
    *,
    permittivity: Numbers = 1,
    end: Ends = "tube",
    method: Method = "exact",
    free_space_impedance: Number = FREE_SPACE_IMPEDANCE,
    workers: int = 1,
) -> Admittance:
    """The admittance of a `Monopole` on a `Coax`, at the ground plane.

    For an infinite `length` it is `Y_a_inf` of the 1968 report's eq. [4]. The sizes, `permittivity` and `end` may be
    arrays.

    Args:
        radius: The monopole's radius a, in wavelengths.
        ratio: b/a, where b is the inside radius of the cable's outer conductor.
        length: The monopole's height h, in wavelengths, or `math.inf`.
        permittivity: The relative permittivity of the cable's filling.
        end: "tube" for an open tube, or "rod" for a solid rod with a flat end.
        method: "exact", or "report" for the 1968 report's approximation, eq. [35].
        free_space_impedance: The impedance of free space, in ohms, or the string "120pi".
        workers: How many processes share an array of 400 antennas or more. The results do not depend on it.

    Returns:
        An `Admittance` with G and B in siemens, in the shape that the arguments broadcast to. B > 0 is capacitive.

    Raises:
        InputError: An argument is unusable or out of range.
        AccuracyError: A value could not be confirmed.

    Examples:
        >>> round(admittance(0.0159, 2, 0.25).conductance, 13)
        0.0168524437173
    """
    call = Broadcast(radius=radius, ratio=ratio, length=length, permittivity=permittivity, end=end)
    method = choice("method", method, METHODS)
    zeta = wave_impedance(free_space_impedance)
    workers = whole("workers", workers, 1, 1024)
    return as_admittance(call, _in_processes(call.checked(coax_fed), zeta, method, workers), zeta)


@for_antenna_call("solve(antenna{at}).admittance, with a Frill as its feed")
def tem_admittance(
    radius: Numbers,
    ratio: Numbers,
    length: Numbers = math.inf,
    *,
    end: Ends = "tube",
    free_space_impedance: Number = FREE_SPACE_IMPEDANCE,
) -> Admittance:
    """The admittance of a `Monopole` on a `Frill`: the current at its base, per volt.

    The aperture then holds the cable's TEM field alone. This is `Y_TEM` of the 1968 report's eq. [32], or for an
    infinite `length` `Y_TEM_inf` of eq. [33]. The sizes and `end` may be arrays.

    Args:
        radius: The monopole's radius a, in wavelengths.
        ratio: b/a, where b is the frill's outer radius.
        length: The monopole's height h, in wavelengths, or `math.inf`.
        end: "tube" for an open tube, or "rod" for a solid rod with a flat end.
        free_space_impedance: The impedance of free space, in ohms, or the string "120pi".

    Returns:
        An `Admittance` with G and B in siemens, in the shape that the arguments broadcast to. B > 0 is capacitive.

    Raises:
        InputError: An argument is unusable or out of range.
        AccuracyError: A value could not be confirmed.

    Examples:
        >>> round(tem_admittance(0.0159, 2).susceptance, 13)
        0.0050700440127
    """
    call = Broadcast(radius=radius, ratio=ratio, length=length, end=end)
    zeta = wave_impedance(free_space_impedance)
    return as_admittance(call, estimates(call.checked(frill_fed), zeta), zeta)
