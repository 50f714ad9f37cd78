"""The wave that an antenna would reflect of any incident wave, to a part in ten thousand of its peak."""

from fractions import Fraction

import numpy as np

import fastpath
from reference.problem import AccuracyError, Coax, InputError

from .rational import Reals
from .reflection import require_causal, round_trip, supported_band
from .waves import Waves

#: The record is padded to so many times its length, for the ringing to die in.
_PADDED = 4
#: The share of the incident peak that may be left out at the top of the spectrum.
_NEGLECTED = 1e-4
#: Beyond this many frequencies, or wavelengths of antenna, it is not worth the wait.
_MOST_FREQUENCIES, _MOST_WAVELENGTHS = 20_000, 10


def true_reflection(waves: Waves) -> Reals | None:
    """At the times of `waves`; None if the record is not a whole pulse that lies in the supported range."""
    design, count = waves.design, _PADDED * len(waves.times)
    if waves.cut_short or design.length is None or abs(waves.incident[-1]) > 1e-3 * abs(waves.incident).max():
        return None
    spectrum, hertz = np.fft.rfft(waves.incident, count), np.fft.rfftfreq(count, waves.times[1] - waves.times[0])
    above = np.cumsum(abs(spectrum[::-1]))[::-1] * 2 / count
    hertz = hertz[: max(2, int((above > _NEGLECTED * abs(waves.incident).max()).sum()))]
    try:
        require_causal(design)
        lowest, highest = supported_band(design, hertz[-1])
        if not lowest < hertz[-1] < highest or len(hertz) > _MOST_FREQUENCIES:
            return None
        antenna, solved = design.antenna(Fraction(hertz[-1])), hertz[hertz > lowest]
        if antenna.length > _MOST_WAVELENGTHS:
            return None
        found = fastpath.sweep(antenna, factors=solved / hertz[-1], free_space_impedance=design.free_space_impedance)
    except (InputError, AccuracyError):
        return None
    y = np.interp(hertz, np.r_[0, solved], np.r_[0, found.to_complex("engineering")])
    line = float(design.line_impedance) if isinstance(design.feed, Coax) else waves.ohms
    s11 = (1 - line * y) / (1 + line * y) * np.exp(-2j * np.pi * hertz * round_trip(design, waves.plane))
    step = (line - waves.ohms) / (line + waves.ohms)
    return np.fft.irfft(spectrum[: len(hertz)] * (step + s11) / (1 + step * s11), count)[: len(waves.times)]
