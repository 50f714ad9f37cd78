"""Mistakes at a solver's port: a delay, a shifted reference plane, and an impedance in series or in shunt.

Each has one figure, and `choice` tries those that `port_errors` yields. An effect that grows with the frequency is
fitted in a `LengthUnit`, so that one figure serves every row. A reference plane, an inductance and a capacitance are of
one `kind`, and so are never tried together: any two of them fit almost any small lossless network.
"""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from fastpath.numerics.arrays import Array
from reference.problem.lines import USUAL_LINE
from reference.problem.units import SPEED_OF_LIGHT

from .evidence import Evidence, LengthUnit, median
from .mistakes import COMMON, ODDS, FoundMistake, Mistake, Slip, odds_if

#: The reference plane is looked for within this many half wavelengths of the ground plane.
_TURNS = 40
#: No source or lead has more ohms than this.
_MOST_OHMS = 1e4
#: A fitted resistance may be taken for the usual 50 ohms if it is within this share of them.
_NEARLY = 0.04
#: 1/omega in seconds, at a wavelength of one metre. It turns the reactance there into henries, or B into farads.
_PER_RADIAN = 1 / (math.tau * SPEED_OF_LIGHT)
#: How a message qualifies a figure when the frequencies are not known, by the name of the `LengthUnit`.
_IN_EVERY_ROW = {"wavelengths": "if all rows are at one frequency", "radii": "for each wavelength of radius"}


def down_line(admittances: Array, ohms: Array, phase: Array) -> Array:
    """The admittances that are seen `phase` radians further from the antenna, on a lossless line of `ohms`.

    They are G + jB in siemens. A negative phase moves towards the antenna, and so de-embeds them.
    """
    tangent = 1j * np.tan(phase)
    return (admittances + tangent / ohms) / (1 + admittances * ohms * tangent)


class Delay(Mistake):
    """The current is sampled before its stated time, so that it seems to lag. The figure is in seconds."""

    kind = "delay"
    figure_count = 1

    def __init__(self, hertz: Array, of_record: bool) -> None:
        self._omega = math.tau * hertz
        #: Whether the rows were transformed from a record in time.
        self._of_record = of_record

    def undo(self, values: Array, figures: Array) -> Array:
        """Advance the phase of the current by omega times the delay."""
        return values * np.exp(1j * self._omega * figures[0])

    def guess(self, values: Array, true: Array) -> Array:
        """The median over the rows of the phase error divided by omega."""
        return np.array([median(np.angle(true / values) / self._omega)])

    def odds(self, figures: Array) -> float:
        """A delay is common in a record in time: on Yee's grid, the current is half a step from the voltage."""
        return COMMON if self._of_record else ODDS

    def describe(self, figures: Array, digits: int) -> FoundMistake:
        """Give the delay in picoseconds, and which way to move the current's times."""
        seconds = float(figures[0])
        amount = f"{abs(seconds) * 1e12:.{digits}g} ps"
        advice = f"Take {amount} off the current's times" if seconds > 0 else f"Add {amount} to the current's times"
        words = (
            f"A delay: the current is sampled {amount} too {'early' if seconds > 0 else 'late'} for its voltage. "
            f"{advice}, or take both at the same instants."
        )
        return FoundMistake("delay", words, {"delay_s": seconds})


class ShiftedPlane(Mistake):
    """The values were taken further down a line of `ohms`, and not at the feed.

    The figure is how much further, in the given unit of length, beyond any reference plane that was allowed for.
    """

    kind = "reactance"
    figure_count = 1
    at_feed = True

    def __init__(self, evidence: Evidence, unit: LengthUnit, ohms: Array) -> None:
        self._unit_name = unit.name
        self._ohms = ohms
        self._in_cable = evidence.cable is not None
        #: The radians of line in one unit of length, for each row.
        self._phase = math.tau * evidence.index * unit.wavelengths
        #: The distance that the rows have been de-embedded by already.
        self._allowed_for = median(evidence.plane / self._phase)

    def undo(self, values: Array, figures: Array) -> Array:
        """De-embed the values by the distance."""
        return down_line(values, self._ohms, -figures[0] * self._phase)

    def guess(self, values: Array, true: Array) -> Array:
        """The shortest distance that fits about as well as any.

        The phase of each row's S11 gives the distance only to within a number of half wavelengths. So the candidates
        are the median of the rows' shortest distances, and all within `_TURNS` half wavelengths for three of the rows.
        """
        ohms, phase = self._ohms, self._phase
        s11_ratio = (1 - true * ohms) / (1 + true * ohms) * (1 + values * ohms) / (1 - values * ohms)
        nearest = np.angle(s11_ratio) / (2 * phase)
        quartiles = np.argsort(phase)[len(phase) * np.array([1, 2, 3]) // 4]
        half_waves = math.pi * np.arange(-_TURNS, _TURNS + 1) / phase[quartiles, None]
        distances = (nearest[quartiles, None] + half_waves).ravel()
        distances = np.r_[median(nearest), distances[np.argsort(abs(distances))]]
        misses = np.nan_to_num(
            abs(np.log(down_line(values, ohms, -distances[:, None] * phase) / true)), nan=9, posinf=9
        )
        # Each candidate is judged by its mean error, without its worst fifth of the rows.
        misfits = np.sort(misses)[:, : len(phase) - len(phase) // 5].mean(axis=1)
        return distances[misfits <= 1.5 * misfits.min() + 1e-12][:1]

    def odds(self, figures: Array) -> float:
        """The odds grow with the distance: every half wavelength, in either direction, was another chance to fit."""
        return ODDS * (1 + 2 * abs(figures[0]) * float(np.median(self._phase)) / math.pi)

    def describe(self, figures: Array, digits: int) -> FoundMistake:
        """Give the whole distance from the feed, and the option --reference-plane where that can allow for it."""
        distance = self._allowed_for + float(figures[0])
        in_metres = self._unit_name == "metres"
        # Show enough digits for a small shift to be seen in a long distance.
        digits += max(0, math.floor(math.log10(abs(distance / figures[0]) + 1e-9)))
        size, unit = (abs(distance) * 1e3, "mm") if in_metres else (abs(distance), self._unit_name)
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
    """A resistance lies in series with the feed. The figure is in ohms."""

    kind = "resistance"
    figure_count = 1
    at_feed = True

    def undo(self, values: Array, figures: Array) -> Array:
        """Subtract the resistance from Z."""
        return 1 / (1 / values - figures[0])

    def guess(self, values: Array, true: Array) -> Array:
        """The median excess of R."""
        return np.array([median((1 / values - 1 / true).real)])

    def odds(self, figures: Array) -> float:
        """The usual odds, for a positive resistance that a source or a lead could have."""
        return odds_if(0 < figures[0] < _MOST_OHMS)

    def special_case(self, figures: Array, left: float) -> Sequence[Mistake]:
        """Exactly 50 ohms, if the fit is near enough: a source's own resistor nearly always has that value."""
        usual = np.array([float(USUAL_LINE)])
        if abs(figures[0] / usual[0] - 1) > min(_NEARLY, 5 * left):
            return ()
        return [Slip(self.describe(usual, 3), lambda values: self.undo(values, usual), common=True, at_feed=True)]

    def describe(self, figures: Array, digits: int) -> FoundMistake:
        """Give the ohms, and the likeliest reason for them."""
        words = (
            f"A resistance of {figures[0]:.{digits}g} ohms lies in series with the feed, as it does if the voltage is "
            "taken before the source's own resistor. Subtract it from R."
        )
        return FoundMistake("series_impedance", words, {"resistance_ohms": float(figures[0])})


class SeriesInductance(Mistake):
    """An inductance lies in series with the feed.

    The figure is its reactance in ohms, at the frequency where the unit of length is one wavelength.
    """

    kind = "reactance"
    figure_count = 1
    at_feed = True

    def __init__(self, unit: LengthUnit) -> None:
        self._unit = unit

    def undo(self, values: Array, figures: Array) -> Array:
        """Subtract each row's reactance from Z."""
        return 1 / (1 / values - 1j * figures[0] * self._unit.wavelengths)

    def guess(self, values: Array, true: Array) -> Array:
        """The median excess of X, scaled to the figure's frequency."""
        return np.array([median((1 / values - 1 / true).imag / self._unit.wavelengths)])

    def odds(self, figures: Array) -> float:
        """The usual odds, for a positive reactance that a lead could have in every row."""
        return odds_if(0 < figures[0] * self._unit.wavelengths.max() < _MOST_OHMS)

    def describe(self, figures: Array, digits: int) -> FoundMistake:
        """Give the inductance in nH if the frequencies are known, and otherwise its reactance."""
        amount = f"{figures[0]:.{digits}g} ohms, {_IN_EVERY_ROW.get(self._unit.name)},"
        found = {}
        if self._unit.name == "metres":
            henries = float(figures[0]) * _PER_RADIAN
            amount = f"{henries * 1e9:.{digits}g} nH"
            found = {"inductance_h": henries}
        words = (
            f"An inductance of {amount} lies in series with the feed, as a thin lead to the port does. Subtract its "
            "reactance from X."
        )
        return FoundMistake("series_impedance", words, found)


class ShuntCapacitance(Mistake):
    """A capacitance, of either sign, lies across the feed.

    The figure is its susceptance in siemens, at the frequency where the unit of length is one wavelength.
    """

    kind = "reactance"
    figure_count = 1
    at_feed = True

    def __init__(self, unit: LengthUnit) -> None:
        self._unit = unit

    def undo(self, values: Array, figures: Array) -> Array:
        """Subtract each row's susceptance from Y."""
        return values - 1j * figures[0] * self._unit.wavelengths

    def guess(self, values: Array, true: Array) -> Array:
        """The median excess of B, scaled to the figure's frequency."""
        return np.array([median((values - true).imag / self._unit.wavelengths)])

    def describe(self, figures: Array, digits: int) -> FoundMistake:
        """Give the capacitance in pF if the frequencies are known, and otherwise its susceptance."""
        amount = f"{figures[0] * 1e3:.{digits}g} mS of susceptance, {_IN_EVERY_ROW.get(self._unit.name)}"
        found = {}
        if self._unit.name == "metres":
            farads = float(figures[0]) * _PER_RADIAN
            amount = f"{farads * 1e12:.{digits}g} pF"
            found = {"capacitance_f": farads}
        words = (
            f"A constant shunt capacitance at the feed: {amount}. Look at the shape of the port and the width of its "
            "gap, or subtract that susceptance from B."
        )
        return FoundMistake("shunt_capacitance", words, found)


class ShuntResistance(Mistake):
    """A resistance lies across the feed. The figure is its conductance in siemens."""

    kind = "resistance"
    figure_count = 1
    at_feed = True

    def undo(self, values: Array, figures: Array) -> Array:
        """Subtract the conductance from Y."""
        return values - figures[0]

    def guess(self, values: Array, true: Array) -> Array:
        """The median excess of G."""
        return np.array([median((values - true).real)])

    def odds(self, figures: Array) -> float:
        """The usual odds, for a positive conductance."""
        return odds_if(figures[0] > 0)

    def describe(self, figures: Array, digits: int) -> FoundMistake:
        """Give the resistance in ohms, and the likeliest reason for it."""
        words = (
            f"A resistance of {1 / figures[0]:.{digits}g} ohms lies across the feed, as it does if the current "
            "includes that of the port's own resistor. Subtract its conductance from G."
        )
        return FoundMistake("shunt_resistance", words, {"resistance_ohms": float(1 / figures[0])})


def port_errors(evidence: Evidence) -> Iterator[Mistake]:
    """The mistakes of the port to try on these rows, in the order in which they are undone.

    There are none for rows of G alone, or for a wire code's own output: a wire code has no port of this kind.
    """
    if not evidence.with_susceptance or evidence.of_wire_code:
        return
    if evidence.hertz is not None:
        yield Delay(evidence.hertz, of_record=evidence.samples[0].waves is not None)
    line = evidence.reference if evidence.cable is None else evidence.cable
    if line is not None:
        yield from (ShiftedPlane(evidence, unit, line) for unit in evidence.length_units)
    yield SeriesResistance()
    yield ShuntResistance()
    yield from map(SeriesInductance, evidence.length_units)
    yield from map(ShuntCapacitance, evidence.length_units)
