"""Antennas that the solver may have solved in place of the stated one.

Examples are a rod for a tube, a diameter taken for a radius, a dipole's full length taken for its arm, and a frequency
in the wrong unit. Unlike a `Mistake`, such a thing cannot be undone in the solver's values, so the other antenna is
solved by the fast path and compared with them. `choice` tries what `other_antennas` yields.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from fractions import Fraction
from functools import partial
from typing import NamedTuple

import numpy as np
from scipy.optimize import minimize_scalar

from fastpath.numerics.arrays import Array
from reference.problem import (
    FREE_SPACE_IMPEDANCE,
    PI,
    Antenna,
    Coax,
    Dipole,
    Gap,
    Impedance,
    InputError,
    Metal,
    Monopole,
)
from reference.problem.units import SPEED_OF_LIGHT

from ..truth import Question, other_end, resized
from .evidence import Evidence
from .mistakes import COMMON, EXPECTED, ODDS, FoundMistake


class _DiameterMixUp(NamedTuple):
    """One way to confuse a radius with a diameter."""

    #: The factors that it puts on a, and on b/a.
    radius: Fraction | int
    ratio: Fraction | int
    words: str


_HALF = Fraction(1, 2)
_DIAMETERS = (
    _DiameterMixUp(radius=2, ratio=1, words="both radii twice as large"),
    _DiameterMixUp(radius=_HALF, ratio=1, words="both radii half as large"),
    _DiameterMixUp(radius=2, ratio=_HALF, words="twice the inner radius"),
    _DiameterMixUp(radius=_HALF, ratio=2, words="half the inner radius"),
    _DiameterMixUp(radius=1, ratio=2, words="twice the outer radius"),
    _DiameterMixUp(radius=1, ratio=_HALF, words="half the outer radius"),
)
#: The factors that frequencies may be off by, each with its text for the message, and the advice.
_FREQUENCY_UNITS = {
    Fraction(1000): ("1000", "Look at their unit"),
    Fraction(10**6): ("1e6", "Look at their unit"),
    Fraction(10**9): ("1e9", "Look at their unit"),
    2 * PI: ("2 pi", "Frequency and angular frequency have been confused"),
}
#: At other frequencies an antenna is tried up to this many wavelengths. Few solvers reach beyond.
_LONGEST = 20
#: A gap is first tried at these shares of the way to the tip.
_PLACES = np.linspace(0.02, 0.86, 8)
#: A medium is first tried with these indices of refraction. One nearer to 1 could not be told from a mesh's error.
_INDICES = np.linspace(1.02, 1.65, 8)
#: A wire of more skin depths in radius than this has its high-frequency impedance, to 2%.
_THICK_WIRE = 25


class OtherAntenna(NamedTuple):
    """A problem that the solver may have solved instead. Its values are then `factor` times that problem's."""

    description: FoundMistake
    #: From the stated problem to the solved one; None if that is out of range.
    change: Callable[[Question], Question | None]
    factor: float = 1
    #: How many figures were fitted to find it.
    figure_count: int = 0
    #: The odds against it, before the values are looked at.
    odds: float = ODDS
    #: Whether it is never tried beside a fitted mistake.
    alone: bool = False
    #: Its frequencies over the stated ones. A stretch of cable that was allowed for is as many times longer in phase.
    frequency: float = 1

    def true(self, evidence: Evidence) -> Array:
        """What a solver of this antenna should give on these rows, in siemens; NaN where it is out of range."""
        return self.factor * evidence.solved([self.change(question) for question in evidence.questions])


def _changed(change: Callable[[Antenna], Antenna | None]) -> Callable[[Question], Question | None]:
    """Turn a change of an antenna into a change of a `Question`, which gives None if the antenna is refused."""

    def changed(question: Question) -> Question | None:
        try:
            antenna = change(question.antenna)
        except InputError:
            return None
        return question._replace(antenna=antenna) if antenna else None

    return changed


def _other_ends(evidence: Evidence) -> Iterator[OtherAntenna]:
    """A rod for each tube, and a tube for each rod."""
    ends = {antenna.end for antenna in evidence.antennas}
    description = FoundMistake("other_end", "Ends swapped: the rods have the values of tubes, and the tubes of rods.")
    if len(ends) == 1:
        stated, solved = ("tube", "rod") if "tube" in ends else ("rod", "tube")
        words = f"A {solved} for a {stated}: the values are those of the other end."
        description = FoundMistake("other_end", words, options=f"--end {solved}")
    yield OtherAntenna(description, _changed(other_end), odds=COMMON)


def _other_kind(antenna: Antenna) -> Antenna:
    """A dipole for a monopole, or the reverse, with the same numbers."""
    kind = Dipole if antenna.grounded else Monopole
    wire = antenna.wire_impedance
    return kind(antenna.radius, antenna.length, antenna.feed, end=antenna.end, loads=antenna.loads, wire_impedance=wire)


def _lengths(evidence: Evidence) -> Iterator[OtherAntenna]:
    """The ways to confuse a dipole's length from tip to tip with that of one arm, or a dipole with a monopole."""
    halved = _changed(partial(resized, length=_HALF))
    doubled = _changed(partial(resized, length=2))
    lead = "A dipole's full length: the values are those of"
    if all(antenna.grounded for antenna in evidence.antennas):
        words = f"{lead} a dipole whose length from tip to tip is the one given."
        if all(isinstance(antenna.feed, Gap) for antenna in evidence.antennas):
            yield OtherAntenna(FoundMistake("dipole", words, options="--dipole"), _changed(_other_kind))
        else:
            words += " It has twice the impedance of a monopole of half that length."
            yield OtherAntenna(FoundMistake("dipole", words), halved, factor=0.5)
        yield OtherAntenna(FoundMistake("dipole", f"{lead} a monopole half as long. Give its height."), halved)
        yield OtherAntenna(FoundMistake("dipole", f"{lead} a monopole twice as long. Give its height."), doubled)
        return
    yield OtherAntenna(FoundMistake("dipole", f"{lead} one twice as long. The length is from tip to tip."), doubled)
    yield OtherAntenna(FoundMistake("dipole", f"{lead} one half as long. The length is from tip to tip."), halved)
    if evidence.alone:
        words = "A monopole for a dipole: the values are those of a monopole of this height. Leave out --dipole."
        yield OtherAntenna(FoundMistake("dipole", words), _changed(_other_kind))


def _diameters(evidence: Evidence) -> Iterator[OtherAntenna]:
    """The ways to confuse a radius with a diameter. Those that change b/a need an aperture, and a B to compare."""
    annulus = evidence.with_susceptance and not any(isinstance(antenna.feed, Gap) for antenna in evidence.antennas)
    for radius, ratio, sizes in _DIAMETERS:
        if annulus or ratio == 1:
            sizes = sizes if annulus else sizes.replace("both radii", "a wire")
            description = FoundMistake("diameter", f"A diameter for a radius: the values are those of {sizes}.")
            yield OtherAntenna(description, _changed(partial(resized, radius=radius, ratio=ratio)))


def _approximations(evidence: Evidence, finite: bool) -> Iterator[OtherAntenna]:
    """The approximations of the 1968 report, for monopoles on a cable: TEM only, and eq. [35] if any is `finite`."""
    if evidence.cable is None or all(sample.method != "exact" for sample in evidence.samples):
        return
    words = "TEM-only excitation: the aperture holds the TEM field alone (a magnetic frill), with no higher modes."
    yield OtherAntenna(FoundMistake("tem_excitation", words, options="--method tem"), Question.on_frill)
    if finite:
        words = "The report's approximation [35]: Y_TEM with the infinite monopole's correction added."
        description = FoundMistake("equation_35", words, options="--method report")
        yield OtherAntenna(description, lambda question: question._replace(method="report"))


def _at_frequency(factor: Fraction, antenna: Antenna) -> Antenna | None:
    """The antenna at `factor` times the frequency; None if that raises its arm beyond `_LONGEST` wavelengths."""
    if factor >= 1 and antenna.arm is not None and antenna.arm * factor > _LONGEST:
        return None
    return antenna.scaled(factor)


def _frequency_units() -> Iterator[OtherAntenna]:
    """The same antenna at frequencies that are higher, or lower, by each of `_FREQUENCY_UNITS`."""
    for size, (text, advice) in _FREQUENCY_UNITS.items():
        for factor, word in ((size, "higher"), (1 / size, "lower")):
            words = f"Wrong frequencies: the values are those at frequencies {text} times {word}. {advice}."
            description = FoundMistake("frequency_unit", words, {"factor": float(factor)})
            change = _changed(partial(_at_frequency, factor))
            yield OtherAntenna(description, change, alone=True, frequency=float(factor))


def _fed_at(share: float, antenna: Antenna) -> Antenna:
    """The antenna with its gap at this share of the way to the tip. Any other feed becomes a gap one radius wide."""
    gap = antenna.feed if isinstance(antenna.feed, Gap) else Gap(antenna.radius)
    return replace(antenna, feed=replace(gap, position=Fraction(share) * antenna.finite_arm()))


def _best_of(antennas: Callable[[float], OtherAntenna], figures: Array, evidence: Evidence) -> OtherAntenna:
    """The best fit in a family of `antennas` with one figure: first among these `figures`, and then between them."""

    def misfit(figure: float) -> float:
        return min(evidence.remainder(evidence.seen, antennas(figure).true(evidence)).left, 100) ** 2

    best = int(np.argmin([misfit(figure) for figure in figures]))
    bounds = figures[max(best - 1, 0)], figures[min(best + 1, len(figures) - 1)]
    return antennas(float(minimize_scalar(misfit, bounds=bounds, options={"xatol": 1e-5, "maxiter": 10}).x))


def _gap_position(evidence: Evidence) -> Iterator[OtherAntenna]:
    """The source at the place along the wire that fits best, if every row has a gap or a source of no width."""
    antenna = evidence.antennas[0]
    origin = "the ground" if antenna.grounded else "the middle"

    def at(share: float) -> OtherAntenna:
        words = (
            f"The source is elsewhere: the values are those of a gap {share:.1%} of the way from {origin} to the tip."
        )
        figures = {"share_of_arm": share}
        option = ""
        if evidence.hertz is not None and evidence.one_antenna:
            metres = share * float(antenna.finite_arm()) * SPEED_OF_LIGHT / float(evidence.hertz[0])
            figures["position_m"] = metres
            option = f"--gap-position {metres * 1e3:.4g}mm"
        description = FoundMistake("gap_position", words, figures, option)
        return OtherAntenna(description, _changed(partial(_fed_at, share)), figure_count=1)

    if all(isinstance(sample.model.feed, Gap) or sample.widthless for sample in evidence.samples):
        yield _best_of(at, _PLACES, evidence)


def _scaled_by_index(index: Fraction, antenna: Antenna) -> Antenna:
    """The antenna in air that is electrically the same as this one in a medium of this index of refraction.

    A cable's permittivity becomes relative to the medium's, but is kept at 1 or more.
    """
    if isinstance(antenna.feed, Coax):
        filling = max(antenna.feed.permittivity / index**2, Fraction(1))
        antenna = replace(antenna, feed=replace(antenna.feed, permittivity=filling))
    return antenna.scaled(index)


def in_medium(index: float) -> OtherAntenna:
    """The stated antenna in a medium of this index of refraction.

    It is then `index` times as large in wavelengths, and has `index` times the admittance of that larger antenna in
    air.
    """
    words = (
        f"A wrong medium: the values are those of the antenna in a permittivity of {index**2:.3g}. Look at the "
        "material around it, and at the speed of light."
    )
    description = FoundMistake("medium", words, {"permittivity": index**2})
    change = _changed(partial(_scaled_by_index, Fraction(index)))
    return OtherAntenna(description, change, factor=index, figure_count=1, alone=True)


def _skin_depths(antenna: Antenna) -> float:
    """The radius in skin depths; infinite unless the wire is of a metal."""
    if not isinstance(antenna.wire_impedance, Metal):
        return math.inf
    return float(antenna.radius) * math.sqrt(math.pi * float(FREE_SPACE_IMPEDANCE * antenna.wire_impedance.siemens))


def _with_skin_alone(antenna: Antenna) -> Antenna:
    """The antenna with its metal's impedance per length replaced by R = X = 1 / (2 pi a sigma delta).

    That is the high-frequency limit, which holds for a wire whose radius is many skin depths delta.
    """
    if not isinstance(antenna.wire_impedance, Metal):
        return antenna
    ohms = _skin_depths(antenna) / (math.tau * float(antenna.radius**2 * antenna.wire_impedance.siemens))
    return replace(antenna, wire_impedance=Impedance(Fraction(ohms), Fraction(ohms)))


def _skin_effect_limit(evidence: Evidence) -> Iterator[OtherAntenna]:
    """The high-frequency limit of the skin effect, if some row's wire is too thin for that to hold."""
    depths = min(map(_skin_depths, evidence.antennas))
    if depths < _THICK_WIRE:
        words = (
            f"The high-frequency limit of the skin effect: the wire's radius is only {depths:.2g} skin depths, and the "
            "values are those of a wire whose current keeps to a thin skin. Use the round wire's own impedance, with "
            "its Bessel functions."
        )
        if evidence.of_wire_code:
            words += " nec2c always takes that limit for LD 5, but LD 2 can state the true ohms and henries per metre."
        description = FoundMistake("skin_effect_limit", words, {"skin_depths": depths})
        yield OtherAntenna(description, _changed(_with_skin_alone), odds=EXPECTED if evidence.of_wire_code else ODDS)


def other_antennas(evidence: Evidence) -> Iterator[OtherAntenna]:
    """Each antenna that the solver may have solved instead of the stated one.

    `evidence` should be a few rows, since some antennas are found by a search. A wire code's own output states its
    antenna, so only the other end and the limit of the skin effect are tried for that.
    """
    finite = [antenna.arm is not None for antenna in evidence.antennas]
    if any(finite):
        yield from _other_ends(evidence)
    yield from _skin_effect_limit(evidence)
    if evidence.of_wire_code:
        return
    if any(finite):
        yield from _lengths(evidence)
    if all(finite):
        yield from _gap_position(evidence)
    if all(finite) and evidence.alone:
        yield _best_of(in_medium, _INDICES, evidence)
    yield from _approximations(evidence, any(finite))
    yield from _diameters(evidence)
    if evidence.hertz is not None:
        yield from _frequency_units()
