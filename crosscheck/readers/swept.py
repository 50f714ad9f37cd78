"""One antenna of a file at many frequencies, without checking its limits at every one of them."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from fractions import Fraction
from typing import Any, TypeVar

from reference.problem import Antenna, Gap, InputError, Metal
from reference.problem.loads import PerWavelength
from reference.problem.values import Value
from reference.problem.wavelengths import in_wavelengths

from ..description.building import Parsed, antenna_at_its_frequency

#: How far beyond a frequency the limits are tried, so that those which follow it need no check.
_AHEAD = Fraction(5, 4)
_Kind = TypeVar("_Kind", bound=Value)


def _with(value: _Kind, **fields: object) -> _Kind:
    """A copy with other fields, which are known to be in range."""
    copy = object.__new__(type(value))
    vars(copy).update(vars(value), **fields)
    return copy


class SweptAntennaBuilder:
    """Checking an antenna takes longer than reading its row. But each limit is on a size or a resistance that only
    grows, or only falls, with the frequency: an antenna that is in range at two frequencies is so between them.
    """

    def __init__(self, properties: Mapping[str, Any], zeta: Fraction, name: Callable[[str], str]) -> None:
        """The arguments are those of `antenna_from`, with no frequency among the properties."""
        self._parsed, self._zeta, self._name = Parsed(properties), zeta, name
        #: The antenna, if all of its sizes are in metres.
        self.in_metres = self._parsed.antenna(zeta, name) if self._parsed.all_in_metres else None
        self._first: tuple[Fraction, Antenna] | None = None
        self._last: tuple[Fraction | None, Antenna] | None = None
        self._low = self._high = 0.0

    def antenna(self, hertz: Fraction | None) -> Antenna:
        """The antenna in wavelengths at this frequency. Raises `InputError` if it is out of range there."""
        if self._first and hertz and self._low < float(hertz) < self._high:
            return self._scaled(*self._first, hertz)
        if not self._last or self._last[0] != hertz:
            self._last = hertz, self._checked(hertz)
        return self._last[1]

    def _checked(self, hertz: Fraction | None) -> Antenna:
        if self.in_metres is None and hertz is None:
            return self._parsed.antenna(self._zeta, self._name)
        if self.in_metres is None or hertz is None:
            return antenna_at_its_frequency({**self._parsed.typed, "frequency": hertz}, self._zeta, self._name)
        antenna = in_wavelengths(self.in_metres, hertz)
        # A load may resonate, and ohms per metre are not the same per wavelength.
        if antenna.loads or not isinstance(antenna.wire_impedance, Metal | PerWavelength | None):
            return antenna
        if not self._first:
            self._first, self._low, self._high = (hertz, antenna), float(hertz), float(hertz)
            return antenna
        with suppress(InputError):
            further = hertz * _AHEAD if float(hertz) >= self._high else hertz / _AHEAD
            in_wavelengths(self.in_metres, further)
            hertz = further
        self._low, self._high = min(self._low, float(hertz)), max(self._high, float(hertz))
        return antenna

    @staticmethod
    def _scaled(start: Fraction, antenna: Antenna, hertz: Fraction) -> Antenna:
        above, below = hertz.numerator * start.denominator, hertz.denominator * start.numerator

        def scaled(size: Fraction) -> Fraction:
            return Fraction(size.numerator * above, size.denominator * below)

        feed, wire, length = antenna.feed, antenna.wire_impedance, antenna.length
        if isinstance(feed, Gap):
            feed = _with(feed, width=scaled(feed.width), position=feed.position and scaled(feed.position))
        return _with(
            antenna,
            radius=scaled(antenna.radius),
            length=scaled(length) if isinstance(length, Fraction) else length,
            feed=feed,
            wire_impedance=_with(wire, frequency=hertz) if isinstance(wire, Metal) else wire,
        )
