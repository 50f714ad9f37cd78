"""The wave that an antenna would reflect of any incident wave, to a part in ten thousand of its peak.

The validation draws it beside the reflected wave that another solver recorded. It is an FFT of that solver's own
incident wave, multiplied by the true S11: good enough for a picture, but not confirmed as `reflection` is.
"""

from fractions import Fraction

import numpy as np

from reference.problem import AccuracyError, Coax, InputError
from reference.problem.lines import line_impedance
from reference.problem.sweeps import Sweep
from reference.problem.wavelengths import in_wavelengths

from ..values import Solver
from .rational import Reals
from .reflection import round_trip, supported_band
from .waves import Waves, require_causal

#: The record is padded to so many times its length, for the ringing to die in.
_PADDED = 4
#: The share of the incident peak that may be left out at the top of the spectrum.
_NEGLECTED = 1e-4
#: With more frequencies than this, the picture is not worth the wait.
_MOST_FREQUENCIES = 20_000
#: Nor is it for an antenna that is longer than this at the top of the spectrum.
_MOST_WAVELENGTHS = 10


def true_reflection(waves: Waves) -> Reals | None:
    """The true reflected voltage at the times of `waves`, in the unit of its incident voltage.

    It is None if the antenna is unknown or infinite, if the record is not a whole pulse, if the spectrum leaves the
    supported range or cannot be confirmed, or if the work would take too long.
    """
    antenna = waves.antenna
    count = _PADDED * len(waves.times)
    if antenna is None or antenna.arm is None:
        return None
    if waves.cut_short or abs(waves.incident[-1]) > 1e-3 * abs(waves.incident).max():
        return None
    spectrum = np.fft.rfft(waves.incident, count)
    hertz = np.fft.rfftfreq(count, waves.times[1] - waves.times[0])
    # The most that each frequency and all above it can add to the wave. The negligible top is dropped.
    above = np.cumsum(abs(spectrum[::-1]))[::-1] * 2 / count
    hertz = hertz[: max(2, int((above > _NEGLECTED * abs(waves.incident).max()).sum()))]
    try:
        require_causal(antenna)
        lowest, highest = supported_band(antenna, hertz[-1])
        if not lowest < hertz[-1] < highest or len(hertz) > _MOST_FREQUENCIES:
            return None
        if in_wavelengths(antenna, Fraction(hertz[-1])).length > _MOST_WAVELENGTHS:
            return None
        solved = hertz[hertz > lowest]
        found = Solver(waves.zeta, stand_in=None).sweep(Sweep(antenna, "frequencies"), solved)
    except (InputError, AccuracyError):
        return None
    # Below the supported range, Y is taken to fall linearly to 0 at zero frequency.
    y = np.interp(hertz, np.r_[0, solved], [0, *(complex(x.conductance, x.susceptance) for x in found)])
    line = float(line_impedance(antenna, waves.zeta)) if isinstance(antenna.feed, Coax) else waves.ohms
    s11 = (1 - line * y) / (1 + line * y) * np.exp(-2j * np.pi * hertz * round_trip(antenna, waves.plane))
    mismatch = (line - waves.ohms) / (line + waves.ohms)
    return np.fft.irfft(spectrum[: len(hertz)] * (mismatch + s11) / (1 + mismatch * s11), count)[: len(waves.times)]
