"""Which runs of a wire code are one antenna on different meshes."""

from fractions import Fraction

from reference.problem import Antenna, Gap, Impedance, Metal

#: Loads are the same if they differ by less than this share of themselves, or by so many ohms.
_SAME, _SAME_OHMS = 0.01, 0.2


class Layout:
    """Equal for two meshes of one antenna: its bands shrink with the segments, and move by no more than one."""

    def __init__(self, antenna: Antenna, hertz: Fraction, segments: int) -> None:
        assert isinstance(antenna.feed, Gap)
        wire, loads = antenna.wire_impedance, sorted(antenna.loads, key=lambda load: load.position)
        sizes = (f"{float(size):.3e}" for size in (antenna.radius, antenna.length))
        self._exact = (antenna.grounded, antenna.end, hertz, *sizes, len(loads), isinstance(wire, Metal) and wire)
        bands = antenna.feed.band(antenna.grounded), *(load.band for load in loads)
        segment = float(antenna.length) / segments
        self._places = [(float(band.middle), max(float(band.width), segment) / 2) for band in bands]
        self._ohms = [complex(*z) for z in (wire if isinstance(wire, Impedance) else (0, 0), *(x.ohms for x in loads))]

    def __hash__(self) -> int:
        return hash(self._exact)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Layout) or self._exact != other._exact:
            return False
        places, ohms = zip(self._places, other._places, strict=True), zip(self._ohms, other._ohms, strict=True)
        return all(abs(z - z2) <= reach + reach2 for (z, reach), (z2, reach2) in places) and all(
            abs(one - two) <= _SAME * abs(one + two) / 2 + _SAME_OHMS for one, two in ohms
        )
