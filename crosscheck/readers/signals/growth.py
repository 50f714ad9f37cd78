"""Whether a record grows at its end, as that of an unstable run does.

`admittances` asks before it transforms a record. One that grows has no spectrum, and becomes a single row that fails
with the fault `GROWS`.
"""

from collections.abc import Iterable

import numpy as np

from ...analysis.pulses.rational import Reals

#: The fault of such a record.
GROWS = "the record grows after its pulse has passed"
#: The record is cut into this many stretches.
_STRETCHES = 20
#: So many of the last stretches are its end.
_END = 5
#: Growth below this share of the peak does no harm, and may be the noise of rounding.
_FAINT = 1e-3
#: Steady growth is by this factor at least over the end, and never falls to this share of its fastest rate.
_GROWTH, _STEADY = 3, 0.6


def grows(signals: Iterable[Reals]) -> bool:
    """Whether the signals, all in volts, end in a burst or in steady growth. Only their finite starts are looked at.

    A record that is cut off while a pulse or an echo arrives rises too, but ever more slowly.
    """
    levels = np.zeros(_STRETCHES)  # The largest value of any signal in each stretch.
    for values in signals:
        finite = values[np.logical_and.accumulate(np.isfinite(values))]
        if len(finite) < 2 * _STRETCHES:
            return False
        levels = np.maximum(levels, [abs(stretch).max() for stretch in np.array_split(finite, _STRETCHES)])
    if levels[-1] > _GROWTH * levels[:-1].max():
        return True
    end = levels[-_END - 1 :]
    if not end.all() or end[-1] < max(_FAINT * levels.max(), _GROWTH * end[0]):
        return False
    rates = np.diff(np.log(end))
    return bool(rates.min() > _STEADY * rates.max())
