"""An antenna on a gap as a network: its distinct bands, the impedance on each, and where currents are read.

The `GapModel` of each package starts from this. Loads that share a band are merged, and so is a load on the gap itself,
so that each band is one port of the network.
"""

from dataclasses import dataclass
from fractions import Fraction

from .antennas import Antenna
from .feeds import Band, Gap
from .loads import Impedance


@dataclass(frozen=True)
class Ports:
    """The ports of an antenna in wavelengths. The three tuples run in step, with an entry for each distinct band."""

    #: The feed's band comes first.
    bands: tuple[Band, ...]
    #: In ohms, with X > 0 inductive. Loads on one band are in series, and a gap without one has 0.
    impedances: tuple[Impedance, ...]
    #: Where each band's current is read: over the whole of it, or at its centre.
    probes: tuple[Band, ...]
    #: The least distance from a band to a tip, in wavelengths.
    clearance: Fraction

    @classmethod
    def of(cls, antenna: Antenna, gap: Gap) -> "Ports":
        """The ports of a finite antenna in wavelengths, whose feed is `gap`."""
        feed = gap.band(antenna.grounded)
        no_load = Impedance(Fraction(0), Fraction(0))
        series = {feed: no_load}
        for load in antenna.loads:
            before = series.get(load.band, no_load)
            more = load.ohms
            series[load.band] = Impedance(before.resistance + more.resistance, before.reactance + more.reactance)
        bands = tuple(series)
        probes = bands if gap.reading == "mean" else tuple(band.centre for band in bands)
        farthest = max(max(band.high, -band.low) for band in bands)
        return cls(bands, tuple(series.values()), probes, antenna.finite_arm() - farthest)

    @property
    def centred(self) -> bool:
        """Whether the currents are read at the bands' centres."""
        return self.probes != self.bands

    @property
    def lossless(self) -> bool:
        """Whether the loads turn no power into heat."""
        return not any(z.resistance for z in self.impedances)
