"""The antenna that a mesh really holds: a little longer, a little thicker, and with a capacitance at its feed.

The three figures of a size are the added length in radii, the logarithm of the radius over the stated one, and the
added susceptance in siemens for each wavelength of radius. A cable keeps its b/a, and a gap its width.
"""

import math
from fractions import Fraction
from functools import cached_property

import numpy as np

from fastpath.numerics.arrays import Array
from reference.problem.units import SHOWN_METRES, SPEED_OF_LIGHT, with_unit

from ..truth import Question, resized
from .evidence import Evidence
from .mistakes import FoundMistake
from .other_antennas import OtherAntenna

#: No mesh changes the length by more than this share, or the radius by more than this factor.
_MOST_LENGTH, _MOST_RADIUS = 0.1, 6
#: A fine one changes the length by less than this share.
_BEYOND_A_MESH = 0.04
#: The steps of the differences: in wavelengths of length, at the most, and in the logarithm of the radius.
_STEPS = 1e-5, 1e-4
STATED_SIZE = np.zeros(3)


def _factor(value: float) -> Fraction:
    return Fraction(round(value * 2**50), 2**50)


class Resizable:
    """The antenna of each row, or another in its place, with its size as a variable."""

    def __init__(self, evidence: Evidence, other: OtherAntenna | None = None) -> None:
        self.evidence, self.other = evidence, other
        self._questions = [other.change(question) if other else question for question in evidence.questions]
        self._factor = other.factor if other else 1
        lengths = np.array([float(question.antenna.length) if question else math.inf for question in self._questions])
        #: The share of each length that one radius is.
        self._shares = evidence.radii / lengths

    def _solved(self, length: float, radius: float) -> Array:
        changed: list[Question | None] = []
        for question, share in zip(self._questions, self._shares, strict=True):
            factors = _factor(math.exp(radius)), 1, _factor(1 + length * share)
            antenna = question and resized(question.antenna, *factors)
            changed.append(question._replace(antenna=antenna) if question and antenna else None)
        return self._factor * self.evidence.solved(changed)

    @cached_property
    def true(self) -> Array:
        """The true values at the stated size."""
        return self.other.true(self.evidence) if self.other else self.evidence.true

    @cached_property
    def slopes(self) -> Array:
        """`slopes_at` the stated size."""
        return self.slopes_at(STATED_SIZE, self.true)

    def _shunt(self, size: float) -> Array:
        return 1j * size * self.evidence.radii * self.evidence.whole

    def at(self, size: Array) -> Array:
        """The true values at another size."""
        return self._solved(size[0], size[1]) + self._shunt(size[2])

    def slopes_at(self, size: Array, values: Array) -> Array:
        """The derivatives of ln(Y), in a column for each figure. `values` are those at `size`."""
        step = min(_STEPS[0] / self.evidence.radii.max(), _STEPS[0] / max(self._shares.max(), 1e-100))
        longer = self.at(size + np.array([step, 0, 0])) if self._shares.any() else values
        thinner = self.at(size - np.array([0, _STEPS[1], 0]))
        columns = (longer - values) / step, (values - thinner) / _STEPS[1], self._shunt(1)
        return np.transpose(columns) / values[:, None]

    def bounded(self, size: Array) -> Array:
        """The nearest size that a mesh could give."""
        most = np.array([_MOST_LENGTH / max(self._shares.max(), 1e-100), math.log(_MOST_RADIUS), math.inf])
        return np.clip(size, -most, most)


def describe_size(evidence: Evidence, size: Array, before: float, after: float) -> FoundMistake:
    """The cause `effective_size`, which takes the root mean square error from `before` to `after`."""
    cell, figures = evidence.samples[0].cell, {"error_before": before, "error_after": after}
    metres = None if evidence.hertz is None else float(evidence.radii[0] * SPEED_OF_LIGHT / evidence.hertz[0])

    def change(name: str, radii: float, more: str, less: str) -> str:
        figures[f"{name}_change_radii"] = radii
        amount = f"{abs(radii):.2g} radii"
        if metres:
            figures[f"{name}_change_m"] = radii * metres
            amount = with_unit(abs(radii) * metres, SHOWN_METRES, 2)
        if metres and cell:
            figures[f"{name}_change_cells"] = radii * metres / cell
            amount += f" ({abs(radii) * metres / cell:.2g} cells)"
        return f"{amount} {more if radii >= 0 else less}"

    words = change("radius", math.expm1(size[1]), "larger in radius", "smaller in radius")
    if np.isfinite(evidence.lengths).all():
        words = f"{change('length', float(size[0]), 'longer', 'shorter')} and {words}"
    farads = float(size[2]) / math.tau / SPEED_OF_LIGHT
    more = "more" if farads >= 0 else "less"
    if farads and metres:
        figures["capacitance_f"] = farads * metres
        picofarads = abs(farads) * metres * 1e12
        amount = f"{picofarads * 1e3:.3g} fF" if picofarads < 0.9995 else f"{picofarads:.3g} pF"
        words += f", with {amount} {more} at the feed"
    elif farads:
        words += f", with {abs(farads) * 1e12:.3g} pF {more} at the feed for each metre of radius"
    if metres and cell:
        words += f", on cells of {with_unit(cell, SHOWN_METRES, 3)}"

    why = "A mesh does this at edges and corners, and a finer one less."
    if evidence.results.measured:
        why = "Measure the antenna as it was built, and look at its connector."
    elif abs(size[0]) * evidence.radii[0] > _BEYOND_A_MESH * evidence.lengths[0]:
        why = "That is more than a fine mesh makes, so look at the sizes in the model too."
    elif evidence.of_wire_code or not evidence.whole:
        why = "Segments do this at the tips and at the source, and shorter ones less."
    words = f"An effective size: the values are those of an antenna {words}. {why}"
    return FoundMistake("effective_size", words, figures)
