"""One design at many frequencies, without checking its limits at every one of them."""

from contextlib import suppress
from fractions import Fraction
from typing import TypeVar

from reference.problem import Antenna, Gap, InputError, Metal
from reference.problem.values import Value

from ..engineering.design import Design, Port

#: How far beyond a frequency the limits are tried, so that those which follow it need no check.
_AHEAD = Fraction(5, 4)
_Kind = TypeVar("_Kind", bound=Value)


def _with(value: _Kind, **fields: object) -> _Kind:
    """A copy with other fields, which are known to be in range."""
    copy = object.__new__(type(value))
    vars(copy).update(vars(value), **fields)
    return copy


class Swept:
    """Checking an antenna takes longer than reading its row. But each limit is on a size or a resistance that only
    grows, or only falls, with the frequency: an antenna that is in range at two frequencies is so between them.
    """

    def __init__(self, design: Design) -> None:
        self.design = design
        sizes = [design.radius, design.length]
        sizes += [design.feed.width, design.feed.position] if isinstance(design.feed, Port) else []
        #: A load may resonate, and a size in wavelengths does not scale.
        self._scales = not design.loads and all(size.physical or not size.value for size in sizes if size)
        self._first: tuple[Fraction, Antenna] | None = None
        self._low = self._high = 0.0

    def antenna(self, hertz: Fraction | None) -> Antenna:
        """As `Design.antenna`."""
        if hertz is None or not self._scales:
            return self.design.antenna(hertz)
        if self._first and self._low < float(hertz) < self._high:
            return self._scaled(*self._first, hertz)
        antenna = self.design.antenna(hertz)
        if not self._first:
            self._first, self._low, self._high = (hertz, antenna), float(hertz), float(hertz)
            return antenna
        with suppress(InputError):
            further = hertz * _AHEAD if float(hertz) >= self._high else hertz / _AHEAD
            self.design.antenna(further)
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
