"""One antenna of a file at many frequencies, without checking its limits at every one of them.

Converting an antenna to wavelengths and checking its range takes longer than reading its row. `antennas` therefore
keeps a `SweptAntennaBuilder` for each distinct antenna of a file.
"""

from collections.abc import Callable, Mapping
from contextlib import suppress
from fractions import Fraction
from typing import Any, TypeVar

from reference.problem import Antenna, Gap, InputError, Metal
from reference.problem.loads import PerWavelength
from reference.problem.values import Value
from reference.problem.wavelengths import in_wavelengths

from ..description.building import Parsed, antenna_at_its_frequency

#: The limits are also tried this factor beyond a frequency, so that the rows which follow it need no check.
_AHEAD = Fraction(5, 4)
_Kind = TypeVar("_Kind", bound=Value)


def _with(value: _Kind, **fields: object) -> _Kind:
    """A copy of `value` with other fields. It skips the constructor's checks, so they must be known to be in range."""
    copy = object.__new__(type(value))
    vars(copy).update(vars(value), **fields)
    return copy


class SweptAntennaBuilder:
    """Gives one antenna in wavelengths at any frequency, and remembers a band in which it is known to be in range.

    Each limit is on a size or a resistance that only grows, or only falls, with the frequency. So an antenna that is in
    range at two frequencies is in range between them, and there it is merely scaled. An antenna with loads,
    surroundings or a wire impedance in ohms per metre is checked at every frequency.
    """

    def __init__(self, properties: Mapping[str, Any], zeta: Fraction, name: Callable[[str], str]) -> None:
        """The arguments are those of `antenna_from`, with no frequency among the properties."""
        self._parsed = Parsed(properties)
        self._zeta = zeta
        self._name = name
        #: The antenna, if all of its sizes are in metres.
        self.in_metres = self._parsed.antenna(zeta, name) if self._parsed.all_in_metres else None
        #: The first frequency that passed, with its antenna, from which the others are scaled.
        self._first: tuple[Fraction, Antenna] | None = None
        #: The latest frequency that was checked, with its antenna.
        self._last: tuple[Fraction | None, Antenna] | None = None
        #: In hertz, the band that needs no more checks.
        self._low = self._high = 0.0

    def antenna(self, hertz: Fraction | None) -> Antenna:
        """The antenna in wavelengths at this frequency. Raises `InputError` if it is out of range there."""
        if self._first and hertz and self._low < float(hertz) < self._high:
            return self._scaled(*self._first, hertz)
        if self._last:
            last_hertz, last_antenna = self._last
            if last_hertz == hertz:
                return last_antenna
        antenna = self._checked(hertz)
        self._last = hertz, antenna
        return antenna

    def _checked(self, hertz: Fraction | None) -> Antenna:
        """The antenna at `hertz`, with every limit checked. Where it can be scaled, this widens the known band."""
        if self.in_metres is None and hertz is None:
            return self._parsed.antenna(self._zeta, self._name)
        if self.in_metres is None or hertz is None:
            return antenna_at_its_frequency({**self._parsed.typed, "frequency": hertz}, self._zeta, self._name)
        antenna = in_wavelengths(self.in_metres, hertz)
        # A load may resonate, ohms per metre are not the same per wavelength, and `_scaled` knows no surroundings.
        if (
            antenna.loads
            or antenna.surroundings
            or not isinstance(antenna.wire_impedance, Metal | PerWavelength | None)
        ):
            return antenna
        if not self._first:
            self._first = hertz, antenna
            self._low = self._high = float(hertz)
            return antenna
        with suppress(InputError):
            further = hertz * _AHEAD if float(hertz) >= self._high else hertz / _AHEAD
            in_wavelengths(self.in_metres, further)
            hertz = further
        self._low, self._high = min(self._low, float(hertz)), max(self._high, float(hertz))
        return antenna

    @staticmethod
    def _scaled(start: Fraction, antenna: Antenna, hertz: Fraction) -> Antenna:
        """The antenna at `hertz`, with no checks, from the same `antenna` in wavelengths at `start` hertz."""
        above, below = hertz.numerator * start.denominator, hertz.denominator * start.numerator

        def scaled(size: Fraction) -> Fraction:
            return Fraction(size.numerator * above, size.denominator * below)

        feed, wire, length = antenna.feed, antenna.wire_impedance, antenna.length
        if isinstance(feed, Gap):
            position = scaled(feed.position) if feed.position else feed.position
            feed = _with(feed, width=scaled(feed.width), position=position)
        return _with(
            antenna,
            radius=scaled(antenna.radius),
            length=scaled(length) if isinstance(length, Fraction) else length,
            feed=feed,
            wire_impedance=_with(wire, frequency=hertz) if isinstance(wire, Metal) else wire,
        )
