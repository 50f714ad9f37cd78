"""The description of an antenna in one sentence.

`described` writes it, for the text of a `Solution`, and for the headings and titles that `crosscheck` prints and draws.
"""

from collections.abc import Callable
from fractions import Fraction
from typing import Literal

from .antennas import Antenna
from .feeds import Coax, Gap
from .loads import Circuit, Impedance, Load, Metal, PerWavelength
from .surroundings import Twin
from .units import FARADS, HENRIES, SHOWN_METRES, SPEED_OF_LIGHT, frequency_text, with_unit

_ENDS = {"tube": "open tube", "rod": "solid rod"}


def _ohms_words(impedance: Impedance, digits: int) -> str:
    """A pair (R, X), as in "50 + j20 ohm"."""
    r, x = map(float, impedance)
    return f"{r:.{digits}g} {'-' if x < 0 else '+'} j{abs(x):.{digits}g} ohm" if x else f"{r:.{digits}g} ohm"


def _load_words(load: Load, digits: int) -> str:
    """A load's impedance, as in "50 + j20 ohm" or "50 nH and 3 pF in parallel"."""
    circuit = load.impedance
    if not isinstance(circuit, Circuit):
        return _ohms_words(circuit, digits)
    parts = ((circuit.resistance, {"ohm": Fraction(1)}), (circuit.inductance, HENRIES), (circuit.capacitance, FARADS))
    words = [with_unit(value, units, digits) for value, units in parts if value is not None]
    if len(words) == 1:
        return words[0]
    return f"{' and '.join(words)} in {'parallel' if circuit.parallel else 'series'}"


def _feed_words(antenna: Antenna, size: Callable[[Fraction], str], digits: int) -> str:
    """The feed, as in "b/a = 2, air". `size` writes a size in the unit of the whole sentence."""
    feed = antenna.feed
    if isinstance(feed, Gap):
        place = "on the ground" if antenna.grounded else "in the middle"
        if feed.position is not None:
            place = f"at {size(feed.position)}"
        return f"{'open gap' if feed.open else 'gap'} of {size(feed.width)} {place}, {feed.reading} current"
    excess = float(feed.ratio - 1)
    ratio = f"1 + {excess:.{digits}g}" if excess < 1e-3 else f"{1 + excess:.{digits}g}"
    if not isinstance(feed, Coax):
        return f"frill, b/a = {ratio}"
    filling = "air" if feed.permittivity == 1 else f"permittivity {float(feed.permittivity):.{digits}g}"
    return f"b/a = {ratio}, {filling}"


def _wire_words(antenna: Antenna, digits: int) -> list[str]:
    """The wire's impedance as a list of one phrase, or an empty list for a perfect conductor."""
    wire = antenna.wire_impedance
    if wire is None:
        return []
    if isinstance(wire, Metal):
        return [f"wire of {float(wire.conductivity):.{digits}g} S/m"]
    length = "metre" if antenna.in_metres and not isinstance(wire, PerWavelength) else "wavelength"
    return [f"wire of {float(wire.resistance):.{digits}g} + j{float(wire.reactance):.{digits}g} ohm per {length}"]


def _surroundings_words(antenna: Antenna, size: Callable[[Fraction], str], digits: int) -> list[str]:
    """The ground or the twin as a list of one phrase, or an empty list in free space."""
    beside = antenna.surroundings
    if beside is None:
        return []
    if isinstance(beside, Twin):
        gap = f"terminated in {_ohms_words(beside.termination, digits)}" if any(beside.termination) else "shorted"
        return [f"a twin at {size(beside.spacing)}, {gap}"]
    ground = "perfect ground"
    if beside.permittivity is not None:
        ground = f"ground of permittivity {float(beside.permittivity):.{digits}g}"
    if beside.conductivity is not None:
        ground += f" and {float(beside.conductivity):.{digits}g} S/m"
    elif beside.loss:
        ground += f" - j{float(beside.loss):.{digits}g}"
    return [f"{beside.orientation}, its middle {size(beside.height)} above {ground}"]


def described(
    antenna: Antenna,
    frequency: Fraction | None = None,
    *,
    metric: bool = False,
    without: Literal["frequency", "length", "feed"] | None = None,
    digits: int = 6,
) -> str:
    """The antenna in one sentence.

    Args:
        antenna: The antenna, in metres or in wavelengths.
        frequency: Its frequency in hertz, if that is known.
        metric: Whether to give the sizes of an antenna in wavelengths in metres. That needs a frequency.
        without: A part to leave out: the frequency or the length where it is swept, or the feed where it is nominal.
        digits: The most significant digits of each number, up to 15.

    Examples:
        >>> from reference import Dipole
        >>> described(Dipole(0.001, 0.5, Gap(0.02)))
        'dipole, open tube, a = 0.001, length = 0.5 wavelengths; gap of 0.02 in the middle, mean current'
    """
    metres_each = None  # The metres in one of the antenna's units; None to write wavelengths.
    if antenna.in_metres:
        metres_each = Fraction(1)
    elif metric and frequency:
        metres_each = SPEED_OF_LIGHT / frequency

    def size(value: Fraction) -> str:
        return with_unit(value * metres_each, SHOWN_METRES, digits) if metres_each else f"{float(value):.{digits}g}"

    if antenna.arm is None:
        words = ["infinite monopole" if antenna.grounded else "infinite dipole"]
    else:
        words = [_ENDS[antenna.end]] if antenna.grounded else ["dipole", _ENDS[antenna.end]]
    words.append(f"a = {size(antenna.radius)}")
    if isinstance(antenna.length, Fraction) and without != "length":
        words.append(f"{'h' if antenna.grounded else 'length'} = {size(antenna.length)}")
    body = ", ".join(words) + ("" if metres_each else " wavelengths")
    parts = [f"{body} at {frequency_text(frequency)}" if frequency and without != "frequency" else body]
    if without != "feed":
        parts.append(_feed_words(antenna, size, digits))
    parts += [f"load of {_load_words(x, digits)} at {size(x.position)}, {size(x.width)} wide" for x in antenna.loads]
    return "; ".join(parts + _wire_words(antenna, digits) + _surroundings_words(antenna, size, digits))
