"""Tells which runs of a wire code are one antenna on different meshes.

A wire code's source and loads are one segment wide, so refining the mesh changes the antenna a little. `runs` puts a
`Layout` in each sample's `series_key`, so that the validator still sees such runs as one series.
"""

from fractions import Fraction

from reference.problem import Antenna, Gap, Ground, Impedance, Metal, Twin

#: Two loads are the same if they differ by no more than this share of their mean, plus `_SAME_OHMS`.
_SAME = 0.01
_SAME_OHMS = 0.2


def _surroundings_key(antenna: Antenna) -> tuple[str, ...]:
    """The kind of the surroundings, and their numbers to four digits; empty in free space."""
    beside = antenna.surroundings
    if isinstance(beside, Ground):
        numbers = beside.height, beside.permittivity or 0, beside.conductivity or 0
        return beside.orientation, *(f"{float(number):.3e}" for number in numbers)
    return ("twin", f"{float(beside.spacing):.3e}") if beside else ()


class Layout:
    """A key that is equal for two meshes of one antenna at one frequency.

    The radius, the length and the surroundings must agree to four digits, and the loads' impedances nearly. The bands
    of the source and the loads may shrink with the segments, and move by no more than one.
    """

    def __init__(self, antenna: Antenna, hertz: Fraction, segments: int) -> None:
        assert isinstance(antenna.feed, Gap)
        wire = antenna.wire_impedance
        loads = sorted(antenna.loads, key=lambda load: load.position)
        sizes = (f"{float(size):.3e}" for size in (antenna.radius, antenna.length))
        metal = wire if isinstance(wire, Metal) else False
        #: What must be exactly equal.
        self._exact = (antenna.grounded, antenna.end, hertz, *sizes, len(loads), metal, _surroundings_key(antenna))
        bands = antenna.feed.band(antenna.grounded), *(load.band for load in loads)
        segment = float(antenna.length) / segments
        #: The middle of each band, and how far from there another mesh may put it, in wavelengths.
        self._places = [(float(band.middle), max(float(band.width), segment) / 2) for band in bands]
        of_wire = wire if isinstance(wire, Impedance) else (0, 0)
        termination = antenna.surroundings.termination if isinstance(antenna.surroundings, Twin) else (0, 0)
        #: The wire's own impedance, the twin's termination, and then the impedance of each load.
        self._ohms = [complex(*of_wire), complex(*termination), *(complex(*load.ohms) for load in loads)]

    def __hash__(self) -> int:
        return hash(self._exact)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Layout) or self._exact != other._exact:
            return False
        places = zip(self._places, other._places, strict=True)
        if not all(abs(z - z2) <= reach + reach2 for (z, reach), (z2, reach2) in places):
            return False
        ohms = zip(self._ohms, other._ohms, strict=True)
        return all(abs(one - two) <= _SAME * abs(one + two) / 2 + _SAME_OHMS for one, two in ohms)
