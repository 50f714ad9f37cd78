"""The wave that an antenna would reflect of any incident wave, to a part in ten thousand of its peak."""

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
#: Beyond this many frequencies, or wavelengths of antenna, it is not worth the wait.
_MOST_FREQUENCIES, _MOST_WAVELENGTHS = 20_000, 10


def true_reflection(waves: Waves) -> Reals | None:
    """At the times of `waves`; None if the record is not a whole pulse that lies in the supported range."""
    antenna, count = waves.antenna, _PADDED * len(waves.times)
    if antenna is None or antenna.arm is None:
        return None
    if waves.cut_short or abs(waves.incident[-1]) > 1e-3 * abs(waves.incident).max():
        return None
    spectrum, hertz = np.fft.rfft(waves.incident, count), np.fft.rfftfreq(count, waves.times[1] - waves.times[0])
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
    y = np.interp(hertz, np.r_[0, solved], [0, *(complex(x.conductance, x.susceptance) for x in found)])
    line = float(line_impedance(antenna, waves.zeta)) if isinstance(antenna.feed, Coax) else waves.ohms
    s11 = (1 - line * y) / (1 + line * y) * np.exp(-2j * np.pi * hertz * round_trip(antenna, waves.plane))
    step = (line - waves.ohms) / (line + waves.ohms)
    return np.fft.irfft(spectrum[: len(hertz)] * (step + s11) / (1 + step * s11), count)[: len(waves.times)]
