"""General errors of the port: a delay, a shifted reference plane, and an impedance in series or in shunt.

A figure that goes with the frequency is given for a length of one of its `Ruler`'s units. A plane, an
inductance and a capacitance are of one kind, since any two of them together fit almost any small lossless network.
"""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from fastpath.numerics.arrays import Array
from reference.problem.lines import USUAL_LINE
from reference.problem.units import SPEED_OF_LIGHT

from .evidence import Evidence, Ruler, median
from .mistakes import COMMON, ODDS, FoundMistake, Mistake, Slip, odds_if

#: The reference plane is looked for within this many half wavelengths of the ground plane.
_TURNS = 40
#: No source or lead has more ohms than this, and one within this share of the usual ones has those.
_MOST_OHMS, _NEARLY = 1e4, 0.04
#: Ohms for each wavelength in a metre, times this, are henries; and siemens are farads.
_PER_RADIAN = 1 / (math.tau * SPEED_OF_LIGHT)
_IN_EVERY_ROW = {"wavelengths": "if all rows are at one frequency", "radii": "for each wavelength of radius"}


def along(admittances: Array, ohms: Array, phase: Array) -> Array:
    """The admittances at `phase` radians further down a line of `ohms`."""
    tangent = 1j * np.tan(phase)
    return (admittances + tangent / ohms) / (1 + admittances * ohms * tangent)


class Delay(Mistake):
    """The current is sampled before its stated time, so that it seems to lag. The figure is in seconds."""

    kind, figure_count = "delay", 1

    def __init__(self, hertz: Array, of_record: bool) -> None:
        self._radians, self._of_record = math.tau * hertz, of_record

    def undo(self, values: Array, figures: Array) -> Array:
        return values * np.exp(1j * self._radians * figures[0])

    def guess(self, values: Array, true: Array) -> Array:
        return np.array([median(np.angle(true / values) / self._radians)])

    def odds(self, figures: Array) -> float:
        """On Yee's grid, the current is half a step from the voltage unless something is done about it."""
        return COMMON if self._of_record else ODDS

    def describe(self, figures: Array, digits: int) -> FoundMistake:
        seconds = float(figures[0])
        amount = f"{abs(seconds) * 1e12:.{digits}g} ps"
        advice = f"Take {amount} off the current's times" if seconds > 0 else f"Add {amount} to the current's times"
        words = (
            f"A delay: the current is sampled {amount} too {'early' if seconds > 0 else 'late'} for its voltage. "
            f"{advice}, or take both at the same instants."
        )
        return FoundMistake("delay", words, {"delay_s": seconds})


class ShiftedPlane(Mistake):
    """The values are those further down a line. The figure is how far, beyond any plane that was allowed for."""

    kind, figure_count, at_feed = "reactance", 1, True

    def __init__(self, evidence: Evidence, ruler: Ruler, ohms: Array) -> None:
        self._unit, self._ohms, self._in_cable = ruler.unit, ohms, evidence.cable is not None
        #: Of one unit of length, in radians.
        self._phase = math.tau * evidence.index * ruler.wavelengths
        self._allowed_for = median(evidence.plane / self._phase)

    def undo(self, values: Array, figures: Array) -> Array:
        return along(values, self._ohms, -figures[0] * self._phase)

    def guess(self, values: Array, true: Array) -> Array:
        """Each row gives the distance but for a number of half wavelengths: take the nearest that fits about best."""
        ohms, phase = self._ohms, self._phase
        turn = (1 - true * ohms) / (1 + true * ohms) * (1 + values * ohms) / (1 - values * ohms)
        nearest = np.angle(turn) / (2 * phase)
        quartiles = np.argsort(phase)[len(phase) * np.array([1, 2, 3]) // 4]
        half_waves = math.pi * np.arange(-_TURNS, _TURNS + 1) / phase[quartiles, None]
        distances = (nearest[quartiles, None] + half_waves).ravel()
        distances = np.r_[median(nearest), distances[np.argsort(abs(distances))]]
        misses = np.nan_to_num(abs(np.log(along(values, ohms, -distances[:, None] * phase) / true)), nan=9, posinf=9)
        misfits = np.sort(misses)[:, : len(phase) - len(phase) // 5].mean(axis=1)
        return distances[misfits <= 1.5 * misfits.min() + 1e-12][:1]

    def odds(self, figures: Array) -> float:
        """Every half wavelength on the way, in either direction, was another chance to fit."""
        return ODDS * (1 + 2 * abs(figures[0]) * float(np.median(self._phase)) / math.pi)

    def describe(self, figures: Array, digits: int) -> FoundMistake:
        distance = self._allowed_for + float(figures[0])
        in_metres = self._unit == "metres"
        digits += max(0, math.floor(math.log10(abs(distance / figures[0]) + 1e-9)))
        size, unit = (abs(distance) * 1e3, "mm") if in_metres else (abs(distance), self._unit)
        line = "the cable" if self._in_cable else "an air line of the reference impedance"
        where = f"down {line}" if distance > 0 else f"beyond the end of {line}"
        words = f"A shifted reference plane: the values are those {size:.{digits}g} {unit} {where}"
        words += f", and not {self._allowed_for * 1e3:.6g} mm." if in_metres and self._allowed_for else "."
        if not in_metres:
            return FoundMistake("reference_plane", f"{words} De-embed the port to the feed.")
        if self._in_cable and distance > 0:
            option = f"--reference-plane {size:.{digits}g}mm"
            return FoundMistake("reference_plane", words, {"distance_m": distance}, option)
        return FoundMistake("reference_plane", f"{words} De-embed the port to the feed.", {"distance_m": distance})


class SeriesResistance(Mistake):
    """The figure is in ohms."""

    kind, figure_count, at_feed = "resistance", 1, True

    def undo(self, values: Array, figures: Array) -> Array:
        return 1 / (1 / values - figures[0])

    def guess(self, values: Array, true: Array) -> Array:
        return np.array([median((1 / values - 1 / true).real)])

    def odds(self, figures: Array) -> float:
        return odds_if(0 < figures[0] < _MOST_OHMS)

    def special_case(self, figures: Array, left: float) -> Sequence[Mistake]:
        """A source's own resistor is nearly always of 50 ohms."""
        usual = np.array([float(USUAL_LINE)])
        if abs(figures[0] / usual[0] - 1) > min(_NEARLY, 5 * left):
            return ()
        return [Slip(self.describe(usual, 3), lambda values: self.undo(values, usual), common=True, at_feed=True)]

    def describe(self, figures: Array, digits: int) -> FoundMistake:
        words = (
            f"A resistance of {figures[0]:.{digits}g} ohms lies in series with the feed, as it does if the voltage is "
            "taken before the source's own resistor. Subtract it from R."
        )
        return FoundMistake("series_impedance", words, {"resistance_ohms": float(figures[0])})


class SeriesInductance(Mistake):
    """The figure is the reactance in ohms, where the ruler's unit is one wavelength."""

    kind, figure_count, at_feed = "reactance", 1, True

    def __init__(self, ruler: Ruler) -> None:
        self._ruler = ruler

    def undo(self, values: Array, figures: Array) -> Array:
        return 1 / (1 / values - 1j * figures[0] * self._ruler.wavelengths)

    def guess(self, values: Array, true: Array) -> Array:
        return np.array([median((1 / values - 1 / true).imag / self._ruler.wavelengths)])

    def odds(self, figures: Array) -> float:
        return odds_if(0 < figures[0] * self._ruler.wavelengths.max() < _MOST_OHMS)

    def describe(self, figures: Array, digits: int) -> FoundMistake:
        amount, found = f"{figures[0]:.{digits}g} ohms, {_IN_EVERY_ROW.get(self._ruler.unit)},", {}
        if self._ruler.unit == "metres":
            henries = float(figures[0]) * _PER_RADIAN
            amount, found = f"{henries * 1e9:.{digits}g} nH", {"inductance_h": henries}
        words = (
            f"An inductance of {amount} lies in series with the feed, as a thin lead to the port does. Subtract its "
            "reactance from X."
        )
        return FoundMistake("series_impedance", words, found)


class ShuntCapacitance(Mistake):
    """The figure is the susceptance in siemens, where the ruler's unit is one wavelength."""

    kind, figure_count, at_feed = "reactance", 1, True

    def __init__(self, ruler: Ruler) -> None:
        self._ruler = ruler

    def undo(self, values: Array, figures: Array) -> Array:
        return values - 1j * figures[0] * self._ruler.wavelengths

    def guess(self, values: Array, true: Array) -> Array:
        return np.array([median((values - true).imag / self._ruler.wavelengths)])

    def describe(self, figures: Array, digits: int) -> FoundMistake:
        amount, found = f"{figures[0] * 1e3:.{digits}g} mS of susceptance, {_IN_EVERY_ROW.get(self._ruler.unit)}", {}
        if self._ruler.unit == "metres":
            farads = float(figures[0]) * _PER_RADIAN
            amount, found = f"{farads * 1e12:.{digits}g} pF", {"capacitance_f": farads}
        words = (
            f"A constant shunt capacitance at the feed: {amount}. Look at the shape of the port and the width of its "
            "gap, or subtract that susceptance from B."
        )
        return FoundMistake("shunt_capacitance", words, found)


class ShuntResistance(Mistake):
    """The figure is its conductance in siemens."""

    kind, figure_count, at_feed = "resistance", 1, True

    def undo(self, values: Array, figures: Array) -> Array:
        return values - figures[0]

    def guess(self, values: Array, true: Array) -> Array:
        return np.array([median((values - true).real)])

    def odds(self, figures: Array) -> float:
        return odds_if(figures[0] > 0)

    def describe(self, figures: Array, digits: int) -> FoundMistake:
        words = (
            f"A resistance of {1 / figures[0]:.{digits}g} ohms lies across the feed, as it does if the current "
            "includes that of the port's own resistor. Subtract its conductance from G."
        )
        return FoundMistake("shunt_resistance", words, {"resistance_ohms": float(1 / figures[0])})


def port_errors(evidence: Evidence) -> Iterator[Mistake]:
    """Those that these rows may have, in the order in which they are undone. A wire code has no port of this kind."""
    if not evidence.whole or evidence.of_wire_code:
        return
    if evidence.hertz is not None:
        yield Delay(evidence.hertz, of_record=evidence.samples[0].waves is not None)
    line = evidence.reference if evidence.cable is None else evidence.cable
    if line is not None:
        yield from (ShiftedPlane(evidence, ruler, line) for ruler in evidence.rulers)
    yield SeriesResistance()
    yield ShuntResistance()
    yield from map(SeriesInductance, evidence.rulers)
    yield from map(ShuntCapacitance, evidence.rulers)
