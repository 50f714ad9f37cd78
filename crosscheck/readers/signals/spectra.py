"""Fourier transforms of a record's signals, with estimates of their errors, and the choice of frequencies.

`admittances` treats three kinds of source. A pulse is transformed by `spectrum`, at the frequencies that `excited`
chooses. A step (`is_step`) is first `differenced` into a pulse. A steady sine (`tone_of`) is fitted by `steady_phasor`
at its one frequency.
"""

import math
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from ...analysis.pulses.rational import Complexes, Reals
from ..options import FrequencyBand
from .traces import Trace

#: The band that is judged is where the incident spectrum has at least this share of its peak.
STRONG = 0.1
#: --band may go down to this share.
WEAK = 0.01
#: Frequencies are multiples of a round step, which cuts the band into at least so many parts.
_FEWEST = 40
#: There are at most about so many frequencies.
_MOST = 1000
#: The share of a record that counts as its end.
_END = 0.1
#: Rounding errors add up at random. This many standard deviations are allowed for.
_SIGMAS = 4


class Spectrum(NamedTuple):
    """A signal's Fourier transform at some frequencies, in the convention exp(+j w t).

    Its unit is the signal's times seconds, or for a steady sine the signal's own.
    """

    values: Complexes
    #: How far each may be off: from rounding, and from what lies beyond the ends of the record.
    rounding: Reals
    truncation: Reals


def _transform(trace: Trace, values: Reals, hertz: Reals) -> Complexes:
    """The integral of `values` times exp(-j w t) over time, at each frequency. They start where the trace does.

    The values are laid out as a square, so that each frequency needs only about 2 sqrt(n) exponentials.
    """
    width = math.isqrt(len(values)) + 1
    blocks = np.resize(np.r_[values, np.zeros(width * width - len(values))], (width, width))
    turn = -1j * math.tau * trace.step * np.outer(hertz, np.arange(width))
    total = (np.exp(turn) @ blocks.T * np.exp(turn * width)).sum(axis=1)
    return total * trace.step * np.exp(-1j * math.tau * hertz * trace.start)


def _tail(trace: Trace, hertz: Reals, share: float) -> Reals:
    """An estimate, at each frequency, of the error in the spectrum from the record's stopping where it does.

    It is what the last `share` of the record adds to the spectrum, and what would follow if the signal went on dying
    away as it does: a geometric series, whose ratio comes from that stretch and the one before.
    """
    count = max(4, round(share * len(trace.values)))
    rise = np.sin(np.linspace(0, math.pi / 2, count)) ** 2
    last, earlier = trace.values[-count:], trace.values[-2 * count : -count]
    edge, late, early = (
        abs(_transform(trace, values, hertz))
        for values in (last * rise**2, 8 * last * rise * (1 - rise), 8 * earlier * rise * (1 - rise))
    )
    ratio = np.minimum(late / (early + 1e-300), 0.9)
    return edge + late * ratio / (1 - ratio)


def spectrum(trace: Trace, hertz: Reals, cut_short: bool) -> Spectrum:
    """The transform of a pulse at these frequencies, with its errors from rounding and from both ends of the record.

    The end of a record that is `cut_short` may hold less than a cycle, so several lengths of it are tried.
    """
    rounding = np.full(len(hertz), _SIGMAS * trace.noise * trace.step * math.sqrt(len(trace.values)))
    lengths = (0.7, 1, 1.5, 2) if cut_short else (1,)
    tail = np.max([_tail(trace, hertz, length * _END) for length in lengths], axis=0)
    head = 2 * abs(trace.values[0]) / (math.tau * hertz)
    return Spectrum(_transform(trace, trace.values, hertz), rounding, tail + head)


def ending(trace: Trace) -> float:
    """The largest magnitude in the last twentieth of a signal."""
    return float(abs(trace.values[-max(2, len(trace.values) // 20) :]).max())


def is_step(source: Trace) -> bool:
    """Whether the source settles at a level other than zero."""
    end = source.values[-max(2, round(_END * len(source.values))) :]
    return bool(abs(end.mean()) > WEAK * abs(source.values).max() and np.ptp(end) < 0.02 * abs(end.mean()))


def differenced(trace: Trace) -> Trace:
    """The change of a signal from each value to the next, which turns a step into a pulse."""
    return Trace(trace.start + trace.step / 2, trace.step, np.diff(trace.values), 2 * trace.noise)


def tone_of(source: Trace) -> float | None:
    """The source's frequency in hertz, if its last third is one steady sine of two cycles or more; else None."""
    x = source.values[-len(source.values) // 3 :]
    peak = abs(source.values).max()
    if not peak or abs(x).max() < 0.5 * peak:
        return None
    x = x / peak
    crossings = np.flatnonzero((x[1:] > 0) != (x[:-1] > 0))
    if len(crossings) < 4:
        return None
    # x[n + k] + x[n - k] = 2 cos(k w) x[n], which is best conditioned a quarter of a cycle apart.
    k = max(1, round(float(np.diff(crossings).mean()) / 2))
    middle, beside = x[k:-k], x[2 * k :] + x[: -2 * k]
    hertz = math.acos(np.clip(middle @ beside / (2 * middle @ middle), -1, 1)) / (math.tau * k * source.step)
    steady = hertz > 0 and steady_phasor(source, hertz).truncation[0] < WEAK * peak
    return hertz if steady else None


def steady_phasor(trace: Trace, hertz: float) -> Spectrum:
    """The complex amplitude of the sine that a signal settles to, as a spectrum of one frequency.

    It is fitted to the last sixth of the record. Its `truncation` is the scatter about that fit, plus the change from
    the sixth before, which shows how well the signal has settled.
    """
    count = len(trace.values) // 6 + 3
    found = []
    for rows in (slice(-count, None), slice(-2 * count, -count)):
        phase = math.tau * hertz * trace.times[rows]
        columns = np.c_[np.cos(phase), -np.sin(phase), np.ones(len(phase))]
        fit = np.linalg.lstsq(columns, trace.values[rows], rcond=None)[0]
        found.append((complex(*fit[:2]), float(np.std(trace.values[rows] - columns @ fit))))
    (last, scatter), (earlier, _) = found
    return Spectrum(np.array([last]), np.array([_SIGMAS * trace.noise]), np.array([abs(last - earlier) + scatter]))


class Excited(NamedTuple):
    """The frequencies at which a source is strong enough for the record to be judged."""

    hertz: list[Fraction]
    #: The lowest and the highest frequency in hertz at which the source is strong enough, before --band narrows them.
    band: tuple[float, float]
    #: The source's spectrum at the highest frequency that the samples can hold, as a share of its peak.
    folded: float


def _round_step(most: float) -> Fraction:
    """The largest step that is 1, 2 or 5 times a power of ten, and is no more than `most`."""
    power = Fraction(10) ** math.floor(math.log10(most))
    return next(power * factor for factor in (5, 2, 1, Fraction(1, 2)) if power * factor <= most)


def excited(source: Trace, asked: FrequencyBand | None) -> Excited:
    """The frequencies to judge, within the band that was `asked` for, if any. There may be none.

    The steps are round, so that the runs of a series share their frequencies.
    """
    levels = abs(np.fft.rfft(source.values, 8 * len(source.values)))
    duration = source.step * len(source.values)
    least = (WEAK if asked else STRONG) * levels.max()
    low, high = (np.flatnonzero(levels >= least)[[0, -1]] / (8 * duration)).tolist()
    # The record must hold half a cycle, and a cycle must have two and a half steps.
    low, high = max(low, 0.5 / duration), min(high, 0.4 / source.step)
    band = (low, high)
    if asked:
        low, high = max(low, float(asked.start)), min(high, float(asked.stop))
    hertz: list[Fraction] = []
    if asked and low <= high <= low * (1 + 1e-9):
        hertz = [asked.start if low == float(asked.start) else asked.stop]
    elif low < high:
        step = _round_step(max(min((high - low) / _FEWEST, 1 / duration), 2 * (high - low) / _MOST))
        hertz = [n * step for n in range(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1)]
    strong = abs(_transform(source, source.values, np.array(hertz, float))) >= least * source.step
    folded = float(levels[-len(levels) // 20 :].max() / levels.max())
    return Excited([f for f, kept in zip(hertz, strong, strict=True) if kept and f], band, folded)
