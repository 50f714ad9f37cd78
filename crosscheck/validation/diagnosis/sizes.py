"""The effective size of a meshed antenna: a little longer, a little thicker, and with a capacitance at its feed.

A size is an array of three figures: the added length in radii, the logarithm of the radius over the stated one, and the
added susceptance in siemens for each wavelength of radius. A cable keeps its b/a, and a gap its width.
`ResizableAntenna` gives the true admittances at any size, `explanations` fits the size, and `describe_size` puts it
into words.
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

#: No mesh changes the length by more than this share.
_MOST_LENGTH = 0.1
#: No mesh changes the radius by more than this factor.
_MOST_RADIUS = 6
#: A fine mesh changes the length by less than this share.
_BEYOND_A_MESH = 0.04
#: The step of a finite difference in the length is at most this many wavelengths, and at most this share of the length.
_LENGTH_STEP = 1e-5
#: The step of a finite difference in the logarithm of the radius.
_RADIUS_STEP = 1e-4
#: The size that changes nothing.
STATED_SIZE = np.zeros(3)


def _factor(value: float) -> Fraction:
    """A factor as the exact number that an antenna needs, rounded to 50 binary places."""
    return Fraction(round(value * 2**50), 2**50)


class ResizableAntenna:
    """The antenna of each row, or the `other` in its place, which can be solved at any effective size.

    Its true values are admittances in siemens, as the `evidence` compares them, and NaN where it is out of range.
    """

    def __init__(self, evidence: Evidence, other: OtherAntenna | None = None) -> None:
        self.evidence, self.other = evidence, other
        self._questions = [other.change(question) if other else question for question in evidence.questions]
        self._factor = other.factor if other else 1
        lengths = np.array([float(question.antenna.length) if question else math.inf for question in self._questions])
        #: The share of each length that one radius is.
        self._shares = evidence.radii / lengths

    def _solved(self, added_length: float, log_radius: float) -> Array:
        """The true values with the first two figures of a size, and no added susceptance."""
        changed: list[Question | None] = []
        for question, share in zip(self._questions, self._shares, strict=True):
            radius_factor = _factor(math.exp(log_radius))
            length_factor = _factor(1 + added_length * share)
            antenna = resized(question.antenna, radius=radius_factor, length=length_factor) if question else None
            changed.append(question._replace(antenna=antenna) if question and antenna else None)
        return self._factor * self.evidence.solved(changed)

    @cached_property
    def true(self) -> Array:
        """The true values at the stated size."""
        return self.other.true(self.evidence) if self.other else self.evidence.true

    @cached_property
    def slopes(self) -> Array:
        """The derivatives of ln(Y) at the stated size, as `slopes_at` gives them."""
        return self.slopes_at(STATED_SIZE, self.true)

    def _shunt(self, susceptance: float) -> Array:
        """The jB that the third figure of a size adds to each row. It is 0 if only G is compared."""
        weight = 1 if self.evidence.with_susceptance else 0
        return 1j * susceptance * self.evidence.radii * weight

    def at(self, size: Array) -> Array:
        """The true values at another size. This solves every row again."""
        added_length, log_radius, susceptance = size
        return self._solved(added_length, log_radius) + self._shunt(susceptance)

    def slopes_at(self, size: Array, values: Array) -> Array:
        """The derivatives of ln(Y) at `size`, in a column for each figure. `values` are the true values there."""
        step = min(_LENGTH_STEP / self.evidence.radii.max(), _LENGTH_STEP / max(self._shares.max(), 1e-100))
        longer = self.at(size + np.array([step, 0, 0])) if self._shares.any() else values
        thinner = self.at(size - np.array([0, _RADIUS_STEP, 0]))
        columns = (longer - values) / step, (values - thinner) / _RADIUS_STEP, self._shunt(1)
        return np.transpose(columns) / values[:, None]

    def bounded(self, size: Array) -> Array:
        """The nearest size that a mesh could give."""
        most = np.array([_MOST_LENGTH / max(self._shares.max(), 1e-100), math.log(_MOST_RADIUS), math.inf])
        return np.clip(size, -most, most)


def describe_size(evidence: Evidence, size: Array, before: float, after: float) -> FoundMistake:
    """Describe the cause "effective_size", which takes the root mean square error from `before` to `after`.

    The changes are given in metres if the frequencies are known, with cells too if their size is; otherwise in radii.
    """
    added_length, log_radius, susceptance = size
    cell = evidence.samples[0].cell
    figures = {"error_before": before, "error_after": after}
    # The wire's radius in metres.
    metres = None if evidence.hertz is None else float(evidence.radii[0] * SPEED_OF_LIGHT / evidence.hertz[0])

    def change(name: str, radii: float, more: str, less: str) -> str:
        """The words for a change of so many radii, which is also entered in `figures`."""
        figures[f"{name}_change_radii"] = radii
        amount = f"{abs(radii):.2g} radii"
        if metres:
            figures[f"{name}_change_m"] = radii * metres
            amount = with_unit(abs(radii) * metres, SHOWN_METRES, 2)
        if metres and cell:
            figures[f"{name}_change_cells"] = radii * metres / cell
            amount += f" ({abs(radii) * metres / cell:.2g} cells)"
        return f"{amount} {more if radii >= 0 else less}"

    words = change("radius", math.expm1(log_radius), "larger in radius", "smaller in radius")
    if np.isfinite(evidence.lengths).all():
        words = f"{change('length', float(added_length), 'longer', 'shorter')} and {words}"
    farads = float(susceptance) / math.tau / SPEED_OF_LIGHT  # For each metre of radius.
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
    elif abs(added_length) * evidence.radii[0] > _BEYOND_A_MESH * evidence.lengths[0]:
        why = "That is more than a fine mesh makes, so look at the sizes in the model too."
    elif evidence.of_wire_code or not evidence.with_susceptance:
        why = "Segments do this at the tips and at the source, and shorter ones less."
    words = f"An effective size: the values are those of an antenna {words}. {why}"
    return FoundMistake("effective_size", words, figures)
