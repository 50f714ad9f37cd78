"""`crosscheck.to_network`: a sweep's admittances as a scikit-rf Network.

It solves nothing. It converts results of either package to S11, so that a user can go on with scikit-rf's own plots,
circuits and files.
"""

from collections.abc import Sequence
from fractions import Fraction
from itertools import pairwise
from typing import Any

from reference.problem import Admittance, InputError, Number, shown
from reference.problem.lines import parse_ohms
from reference.problem.units import SHOWN_HERTZ, parse_frequency, unit_for


def _reflections(sweep: Any, ohms: Fraction) -> list[complex]:
    """S11 on a line of `ohms`, for exp(+j w t), of one `Admittance` that may hold arrays, or of a list of them."""
    if isinstance(sweep, Admittance):
        shape = getattr(sweep.conductance, "shape", ())
        if len(shape) > 1:
            raise InputError(f"sweep has the shape {shape}; a Network takes one axis, the frequency")
        found = sweep.reflection(ohms, "engineering")
        return list(map(complex, found if shape else [found]))
    if not isinstance(sweep, list | tuple) or not sweep or not all(isinstance(y, Admittance) for y in sweep):
        raise InputError(f"sweep = {shown(sweep)} is neither an Admittance nor a list of one or more")
    return [s11 for y in sweep for s11 in _reflections(y, ohms)]


def to_network(sweep: Admittance | Sequence[Admittance], frequencies: Any, *, reference_impedance: Number = 50) -> Any:
    """Convert an antenna's admittances to a one-port scikit-rf `Network`.

    Args:
        sweep: The admittances, in siemens: what `sweep`, `frequency_sweep` or `admittance` returned, from either
            package, or a list of such results.
        frequencies: One for each admittance, in rising order: numbers of hertz, text such as `"2.4GHz"`, or an
            `skrf.Frequency`.
        reference_impedance: The impedance that S11 refers to, in ohms.

    Returns:
        An `skrf.Network`. Its S11 is in double precision, in the engineering convention `exp(+j w t)`.

    Raises:
        InputError: An argument is unusable, or there is not one frequency for each admittance.

    Examples:
        >>> import fastpath
        >>> sweep = fastpath.frequency_sweep(0.0159, 2, 0.25, [1, 1.1])
        >>> float(to_network(sweep, ["1GHz", "1.1GHz"]).y[0, 0, 0].real.round(10))
        0.0168524437
    """
    ohms = parse_ohms("reference_impedance", reference_impedance)
    s11 = _reflections(sweep, ohms)
    given = getattr(frequencies, "f", frequencies)
    try:
        count = len(given) if not isinstance(given, str | bytes) else None
    except (TypeError, OverflowError):
        count = None
    if count != len(s11):
        raise InputError(f"frequencies = {shown(frequencies)} is not a sequence of {len(s11)}, one for each admittance")
    hertz = [float(parse_frequency("frequencies", value)) for value in given]
    for before, after in pairwise(hertz):
        if after <= before:
            raise InputError(f"frequencies must rise, but {after!r} Hz follows {before!r} Hz")
    import skrf  # It takes longer to load than bad input may take to refuse.

    frequency = skrf.Frequency.from_f(hertz, unit="Hz")
    frequency.unit = unit_for(hertz[-1], SHOWN_HERTZ)
    return skrf.Network(frequency=frequency, s=[[[value]] for value in s11], z0=float(ohms), name="monopole")
