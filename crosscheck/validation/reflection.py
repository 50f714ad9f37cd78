"""The reflection coefficient S11 = (1 - Z0 Y)/(1 + Z0 Y): its reference impedance Z0, its error, and de-embedding.

`judging` takes each row's Z0 and its error of S11 from here. Before that, `rows` calls `de_embedded` to move values
that were taken down the cable up to the ground plane. Y is G + jB in siemens, with B > 0 capacitive.
"""

import math
import sys
from dataclasses import replace
from fractions import Fraction
from typing import Literal

from reference.problem import Coax, InputError, Metres
from reference.problem.lines import USUAL_LINE
from reference.problem.units import SPEED_OF_LIGHT

from ..readers.planes import Plane
from ..readers.samples import Reading, Sample, slacks
from ..runtime.digits import digits_to_show
from .tolerances import Measure
from .truth import Truth

#: The relative error that is allowed for a few operations in doubles.
_DOUBLE = 8 * sys.float_info.epsilon
#: Impedances that differ by less than this share are one, printed to fewer digits.
_SAME_OHMS = 1e-9


def _cable(sample: Sample, option: str) -> Coax:
    """The row's cable. If it has none, the InputError names the `option` that needs one."""
    feed = None if sample.widthless else sample.model.feed
    if not isinstance(feed, Coax):
        raise InputError(f"{option} needs a cable as the feed, and {sample.place or sample.name} has none")
    return feed


def _cable_ohms(cable: Coax, zeta: Fraction) -> float:
    """The cable's characteristic impedance, zeta ln(b/a) / (2 pi sqrt(permittivity))."""
    ratio = cable.ratio
    excess = (ratio.numerator - ratio.denominator) / ratio.denominator  # b/a - 1, which keeps its digits near 0.
    return float(zeta) * math.log1p(excess) / (math.tau * math.sqrt(cable.permittivity))


def reference_ohms(sample: Sample, zeta: Fraction, asked: Fraction | Literal["cable"] | None) -> float:
    """A row's reference impedance in ohms: what was `asked` for, or else the file's own, the cable's, or 50.

    `zeta` is the impedance of free space in ohms. It is an InputError to ask for "cable" if the row has none.
    """
    if asked is None and sample.reference:
        return sample.reference.real
    if isinstance(asked, Fraction):
        return float(asked)
    if asked or (isinstance(sample.model.feed, Coax) and not sample.widthless):
        return _cable_ohms(_cable(sample, "--reference-impedance cable"), zeta)
    return float(USUAL_LINE)


def s11_error(true: complex, miss: complex, doubt: float, ohms: float) -> tuple[float, float]:
    """The error of S11 that follows from an error of Y, and the doubt of that error. Either may be infinite.

    The error is abs(S11 - true S11) = 2 Z0 abs(miss) / abs((1 + Z0 Y)(1 + Z0 true)), where Y = true + miss.

    Args:
        true: The true admittance, in siemens.
        miss: The solver's admittance less the true one.
        doubt: How far `miss` may be off, in siemens.
        ohms: The reference impedance Z0.
    """
    your_denominator = abs(1 + ohms * (true + miss))
    true_denominator = abs(1 + ohms * true)
    if not your_denominator:
        return math.inf, (math.inf if doubt else 0)
    error = 2 * ohms * abs(miss) / your_denominator / true_denominator
    smaller = min(your_denominator, true_denominator)
    least = smaller - ohms * doubt  # The least that a denominator can be, given the doubt.
    return error, (2 * ohms * doubt / least / smaller if least > 0 else math.inf)


def magnitude_error(sample: Sample, printed: Reading, truth: Truth, allowed: float) -> Measure:
    """The error of a row that gives abs(S11) alone, as `printed`, on its own reference impedance or else 50 ohms.

    `allowed` is the largest difference from the true abs(S11) that passes.
    """
    y = complex(truth)
    ohms = (sample.reference or complex(USUAL_LINE)).real
    true = abs((1 - ohms * y) / (1 + ohms * y))
    _, truth_error = s11_error(y, 0, math.hypot(*truth.errors), ohms)
    error = abs(float(printed.value) - true)
    doubt = printed.slack + truth_error + _DOUBLE
    digits = digits_to_show(true, max(error, doubt), 6)
    where = f"{float(printed.value):.{digits}g} against {true:.{digits}g}, on {ohms:.4g} ohms"
    return Measure("s11_magnitude", "abs(S11)", error, doubt, allowed, relative=False, where=where)


def de_embedded(sample: Sample, plane: Plane, zeta: Fraction) -> Sample:
    """The row at the ground plane, from its value at the reference plane `plane`, down a lossless line.

    For a line of impedance Z0 and electrical length t, on which the admittance `seen` was taken,

        Y = (seen cos t - j sin t / Z0) / (cos t - j Z0 seen sin t).

    The rounding of the printed values is carried through this formula. `zeta` is the impedance of free space in ohms.

    Raises:
        InputError: The row has no cable, the plane's unit or distance does not suit it, or it gives G alone, or
            abs(S11) alone on another impedance than the line's.
    """
    if sample.fault or not (sample.parts or sample.s11_magnitude):
        return sample
    if plane.air_line and not isinstance(sample.model.feed, Coax):
        ohms = float(plane.air_line)
        refractive_index = 1.0
    else:
        cable = _cable(sample, "--reference-plane")
        ohms = _cable_ohms(cable, zeta)
        refractive_index = math.sqrt(cable.permittivity)
    if sample.s11_magnitude:  # It is the same all along the line that it is referred to.
        if abs((sample.reference or 0) / ohms - 1) > _SAME_OHMS:
            raise InputError(
                f"--reference-plane cannot move abs(S11) alone, unless it is referred to the line's own {ohms:.6g} "
                "ohms: give --reference-impedance cable if it is, or export the phase too"
            )
        return sample
    if len(sample.parts) < 2:
        raise InputError("--reference-plane cannot move G alone: give B too")
    in_metres = isinstance(plane.distance, Metres)
    if in_metres != (sample.hertz is not None):
        raise InputError(
            "--reference-plane has a unit of length, which needs a frequency; give it in wavelengths"
            if in_metres
            else "--reference-plane needs a unit, such as mm, because the file has frequencies"
        )
    wavelengths = plane.distance
    if sample.hertz is not None:
        wavelengths *= sample.hertz / SPEED_OF_LIGHT
    if abs(wavelengths) > 10**6:
        raise InputError("--reference-plane is beyond the limit of 1e6 wavelengths")
    phase = math.tau * refractive_index * float(wavelengths)
    g, b = sample.parts
    cosine, sine = math.cos(phase), math.sin(phase)
    seen = complex(g.value, b.value)
    denominator = cosine - 1j * ohms * seen * sine
    if abs(denominator) < 1e-100:
        return replace(sample, parts=(), fault="at the ground plane the data are those of a short circuit")
    y = (seen * cosine - 1j * sine / ohms) / denominator
    distance_to_pole = abs(denominator / ohms / sine) if sine else math.inf
    g_slack, b_slack = slacks(1 / denominator / denominator, (g.slack, 1j * b.slack), distance_to_pole)
    of_doubles = _DOUBLE * (1 + abs(phase)) * (1 + abs(ohms * y)) ** 2 / ohms
    parts = Reading.derived(y.real, g_slack + of_doubles), Reading.derived(y.imag, b_slack + of_doubles)
    return replace(sample, parts=parts, plane=phase)
