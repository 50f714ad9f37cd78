"""An antenna in words, and as the named fields of a JSON document or a row of CSV."""

from collections.abc import Callable
from fractions import Fraction
from typing import Literal

from reference.problem import Antenna, Circuit, Coax, Gap, Load, Metal
from reference.problem.loads import SPEED_OF_LIGHT

from .port_figures import plain
from .units import FARADS, HENRIES, METRES, frequency_text, unit_for

#: Every name that `fields` can give, in its order.
FIELDS = (
    *("frequency_hz", "radius", "ratio", "length", "permittivity", "end", "dipole", "frill"),
    *("gap", "gap_position", "reading", "open_gap", "loads", "conductivity", "wire_impedance"),
)
#: More digits than anyone types.
ALL_DIGITS = 80
#: Leading digits of b/a that the thinnest gap spends on 1.000000000.
_THIN_GAP_DIGITS = 9
METRIC = {unit: METRES[unit] for unit in ("mm", "m")}


def _with_unit(value: Fraction, units: dict[str, Fraction], digits: int) -> str:
    unit = unit_for(abs(value), units)
    return f"{float(value / units[unit]):.{digits}g} {unit}"


def _load_words(load: Load, digits: int) -> str:
    if isinstance(circuit := load.impedance, Circuit):
        parts = (
            (circuit.resistance, {"ohm": Fraction(1)}),
            (circuit.inductance, HENRIES),
            (circuit.capacitance, FARADS),
        )
        words = [_with_unit(value, units, digits) for value, units in parts if value is not None]
        return " and ".join(words) + ("" if len(words) == 1 else " in parallel" if circuit.parallel else " in series")
    r, x = map(float, load.ohms)
    return f"{r:.{digits}g} {'-' if x < 0 else '+'} j{abs(x):.{digits}g} ohm" if x else f"{r:.{digits}g} ohm"


def _feed_words(antenna: Antenna, size: Callable[[Fraction], str], digits: int) -> str:
    if isinstance(feed := antenna.feed, Gap):
        place = "on the ground" if antenna.grounded else "in the middle"
        if feed.position is not None:
            place = f"at {size(feed.position)}"
        return f"{'open gap' if feed.open else 'gap'} of {size(feed.width)} {place}, {feed.reading} current"
    gap = float(feed.ratio - 1)
    ratio = f"1 + {gap:.{digits}g}" if gap < 1e-3 else f"{1 + gap:.{digits}g}"
    if not isinstance(feed, Coax):
        return f"frill, b/a = {ratio}"
    return (
        f"b/a = {ratio}, {'air' if feed.permittivity == 1 else f'permittivity {float(feed.permittivity):.{digits}g}'}"
    )


def described(
    antenna: Antenna,
    frequency: Fraction | None = None,
    *,
    metric: bool = False,
    swept: Literal["frequency", "length"] | None = None,
    digits: int = 6,
) -> str:
    """The antenna in one sentence.

    Args:
        antenna: In wavelengths.
        frequency: In hertz, if it is known.
        metric: Whether to give the sizes in metres, where there is a frequency.
        swept: A variable to leave out.
        digits: Of each number, up to 15.

    >>> from reference import Dipole
    >>> described(Dipole(0.001, 0.5, Gap(0.02)))
    'dipole, open tube, a = 0.001, length = 0.5 wavelengths; gap of 0.02 in the middle, mean current'
    """
    wavelength = SPEED_OF_LIGHT / frequency if frequency and metric else None

    def size(value: Fraction) -> str:
        return _with_unit(value * wavelength, METRIC, digits) if wavelength else f"{float(value):.{digits}g}"

    if antenna.arm is None:
        words = ["infinite monopole" if antenna.grounded else "infinite dipole"]
    else:
        words = [*["dipole"] * (not antenna.grounded), {"tube": "open tube", "rod": "solid rod"}[antenna.end]]
    words.append(f"a = {size(antenna.radius)}")
    if isinstance(antenna.length, Fraction) and swept != "length":
        words.append(f"{'h' if antenna.grounded else 'length'} = {size(antenna.length)}")
    body = ", ".join(words) + ("" if wavelength else " wavelengths")
    if frequency is not None and swept != "frequency":
        body += f" at {frequency_text(frequency)}"
    parts = [body, _feed_words(antenna, size, digits)]
    parts += [f"load of {_load_words(x, digits)} at {size(x.position)}, {size(x.width)} wide" for x in antenna.loads]
    if isinstance(wire := antenna.wire_impedance, Metal):
        parts.append(f"wire of {float(wire.conductivity):.{digits}g} S/m")
    elif wire:
        parts.append(f"wire of {float(wire[0]):.{digits}g} + j{float(wire[1]):.{digits}g} ohm per wavelength")
    return "; ".join(parts)


def _load_text(load: Load, size: Callable[[Fraction], str], digits: int) -> str:
    parts: dict[str, Fraction | None] = {"R": load.ohms.resistance, "X": load.ohms.reactance or None}
    if isinstance(circuit := load.impedance, Circuit):
        parts = {"R": circuit.resistance, "L": circuit.inductance, "C": circuit.capacitance}
    words = [f"{key}={plain(value, digits)}" for key, value in parts.items() if value is not None]
    words += [f"at={size(load.position)}", f"width={size(load.width)}"]
    return ",".join(words + ["parallel"] * (isinstance(circuit, Circuit) and circuit.parallel))


def fields(antenna: Antenna, digits: int = ALL_DIGITS, *, metres_at: Fraction | None = None) -> dict[str, str]:
    """The quantities that give this antenna back, as text with at most `digits` digits. Sizes are in wavelengths.

    A monopole on a cable has radius, ratio, length, permittivity and end. Another antenna has those of `FIELDS` that
    apply to it: a flag only if it is "true", and `frequency_hz` only if a circuit or a metal needs it.

    With `metres_at`, the antenna's frequency in hertz, each size is in metres and ends in "m", for any frequency.
    """

    def size(value: Fraction) -> str:
        return plain(value * SPEED_OF_LIGHT / metres_at, digits) + "m" if metres_at else plain(value, digits)

    feed, wire = antenna.feed, antenna.wire_impedance
    found = {
        "radius": size(antenna.radius),
        "length": size(antenna.length) if isinstance(antenna.length, Fraction) else "inf",
        "end": antenna.end,
        "dipole": "" if antenna.grounded else "true",
        "loads": ";".join(_load_text(load, size, digits) for load in antenna.loads),
    }
    if isinstance(feed, Gap):
        found["gap"], found["reading"], found["open_gap"] = size(feed.width), feed.reading, "true" * feed.open
        found["gap_position"] = "" if feed.position is None else size(feed.position)
    else:
        found["ratio"] = plain(feed.ratio, digits + _THIN_GAP_DIGITS * (feed.ratio < 1.1))
        found |= {"permittivity": plain(feed.permittivity, digits)} if isinstance(feed, Coax) else {"frill": "true"}
    if isinstance(wire, Metal):
        found["conductivity"] = plain(wire.conductivity, digits)
    elif wire:
        found["wire_impedance"] = ",".join(plain(part, digits) for part in wire)
    for part in (wire, *(load.impedance for load in antenna.loads)):
        if isinstance(part, Circuit | Metal) and not metres_at:
            found["frequency_hz"] = plain(part.frequency, ALL_DIGITS)
    return {name: found[name] for name in FIELDS if found.get(name)}
