"""The admittances of many antennas at once, and of the report's monopole from its sizes."""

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
from .solver.model import Estimate, package

#: Antennas that a process takes at a time: about half a second of work.
_BATCH = 200


@own_settings
def estimates(antennas: Sequence[Antenna], zeta: Fraction, method: Method = "exact") -> list[Estimate]:
    """The admittance of each antenna in units of 1/zeta. Those on one cable share the work on it."""
    models, found = Models(zeta, method), {}
    for group in grouped([cable_key(antenna) for antenna in antennas]):
        found.update({row: models(antennas[row]).estimate() for row in group})
    return [found[row] for row in range(len(antennas))]


def _in_processes(antennas: Sequence[Antenna], zeta: Fraction, method: Method, workers: int) -> list[Estimate]:
    """`estimates`, shared out among processes if there are enough antennas to pay for starting them."""
    if workers == 1 or len(antennas) < 2 * _BATCH:
        return estimates(antennas, zeta, method)
    from joblib import Parallel, delayed  # Its processes neither fork this one nor run the caller's script again.

    order = [row for group in grouped([cable_key(antenna) for antenna in antennas]) for row in group]
    batches = [order[start : start + _BATCH] for start in range(0, len(order), _BATCH)]
    jobs = (delayed(estimates)([antennas[row] for row in batch], zeta, method) for batch in batches)
    found = dict(
        zip(order, chain.from_iterable(Parallel(min(workers, len(batches)), backend="loky")(jobs)), strict=True)
    )
    return [found[row] for row in range(len(antennas))]


def admittance_of(antenna: Antenna, zeta: Fraction, method: Method = "exact") -> Admittance:
    """`solve(antenna).admittance`, or its approximation [35]."""
    return package(Broadcast(), estimates([antenna], zeta, method), zeta)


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
    """The admittance of a `Monopole` on a `Coax`, at the ground plane; Y_a_inf of eq. [4] when `length` is infinite.

    Args:
        radius: a, in wavelengths.
        ratio: b/a.
        length: h, in wavelengths.
        permittivity: Relative, of the cable's filling.
        end: "tube" or "rod".
        method: "exact", or "report" for the approximation [35].
        free_space_impedance: In ohms, or the string "120pi".
        workers: The processes that share an array of 400 antennas or more. The results do not depend on it.

    Returns:
        G and B in siemens, with B > 0 capacitive, in the shape that the arguments broadcast to.

    Raises:
        InputError: An argument is unusable or out of range.
        AccuracyError: A value could not be confirmed.

    >>> round(admittance(0.0159, 2, 0.25).conductance, 13)
    0.0168524437173
    """
    call = Broadcast(radius=radius, ratio=ratio, length=length, permittivity=permittivity, end=end)
    method, zeta = choice("method", method, METHODS), wave_impedance(free_space_impedance)
    workers = whole("workers", workers, 1, 1024)
    return package(call, _in_processes(call.checked(coax_fed), zeta, method, workers), zeta)


@for_antenna_call("solve(antenna{at}).admittance, with a Frill as its feed")
def tem_admittance(
    radius: Numbers,
    ratio: Numbers,
    length: Numbers = math.inf,
    *,
    end: Ends = "tube",
    free_space_impedance: Number = FREE_SPACE_IMPEDANCE,
) -> Admittance:
    """The admittance of a `Monopole` on a `Frill`: Y_TEM of eq. [32], or Y_TEM_inf of eq. [33].

    The arguments, the result and the exceptions are those of `admittance`.

    >>> round(tem_admittance(0.0159, 2).susceptance, 13)
    0.0050700440127
    """
    call, zeta = Broadcast(radius=radius, ratio=ratio, length=length, end=end), wave_impedance(free_space_impedance)
    return package(call, estimates(call.checked(frill_fed), zeta), zeta)
