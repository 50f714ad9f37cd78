"""Values that are a constant times the true ones. The factor is fitted, and has a special name only if it matches."""

import math
from collections.abc import Iterator, Sequence
from itertools import product

import numpy as np

from fastpath.numerics.arrays import Array
from reference.problem import FREE_SPACE_IMPEDANCE, PI
from reference.problem.lines import USUAL_LINE

from .evidence import Evidence, median
from .mistakes import EXPECTED, ODDS, FoundMistake, Mistake, Slip, odds_if, ohms_text

#: A fitted factor matches a known one if their logarithms differ by less than its doubt. That is five times the error
#: that is left, held between two shares of the known logarithm, and never more than a mesh scales an admittance by.
_TIMES_LEFT, _SHARES, _MESH_BIAS = 5, (0.02, 0.15), 0.05
#: The reference impedances that are in use lie between these, in ohms.
_LOWEST_LINE, _HIGHEST_LINE = 20, 600
#: No unit or scale of a port is off by more than this.
_MOST_FACTOR = 1e7
#: A source's segment is unlike its neighbour if one of them is this many times the other.
_UNEVEN = 1.5


class KnownFactor(Slip):
    """The values are `factor` times the true ones. It may differ from row to row, as their cables do."""

    def __init__(self, factor: Array | float, description: FoundMistake, common: bool = False) -> None:
        super().__init__(description, lambda values: values / factor, common)
        self.factor = factor


def _wrong_reference(stated: Array | float, true: Array | float, whose: str, option: str, digits: int) -> FoundMistake:
    """For an S11 that refers to `true` ohms, and was converted with `stated`. That makes Y too large by their ratio."""
    apart = np.abs(np.divide(true, stated) - 1).max() + 1e-14
    digits = max(digits, 2 - math.floor(math.log10(apart)))
    words = (
        f"A wrong reference impedance: S11 refers to {whose}{ohms_text(true, digits)}, but was converted with "
        f"{ohms_text(stated, digits)}."
    )
    option = option.format(f"{np.max(true):.{digits}g}")
    return FoundMistake("reference_impedance", words, {"reference_ohms": float(np.mean(true))}, option)


def _known_references(evidence: Evidence) -> Iterator[KnownFactor]:
    stated, cable, usual = evidence.reference, evidence.cable, float(USUAL_LINE)
    if stated is not None:
        if cable is not None:
            option = "--reference-impedance cable"
            yield KnownFactor(cable / stated, _wrong_reference(stated, cable, "the cable's ", option, 3))
        yield KnownFactor(usual / stated, _wrong_reference(stated, usual, "", "--reference-impedance {}", 3))
        words = (
            "A wrong reference impedance: Z or Y is in ohms or siemens, but the file says that it is normalised to "
            f"{ohms_text(stated)}. Write R 1 in its option line."
        )
        yield KnownFactor(1 / stated, FoundMistake("reference_impedance", words))
    elif cable is not None:
        yield KnownFactor(cable / usual, _wrong_reference(usual, cable, "the cable's ", "", 3))
        yield KnownFactor(usual / cable, _wrong_reference(cable, usual, "", "", 3))


def _images(evidence: Evidence) -> list[KnownFactor]:
    """A monopole has twice the admittance of the dipole that it makes with its image."""
    if all(antenna.grounded for antenna in evidence.antennas):
        half = "A dipole's factor of 2: these are the dipole's admittances, and the monopole's are twice them."
        twice = "A dipole's factor of 2, applied once too often: the admittances are twice the true ones."
    else:
        half = "A dipole's factor of 2, applied once too often: the admittances are half the true ones."
        twice = (
            "A dipole's factor of 2: these are the admittances of one arm on a ground plane, and the dipole's are half."
        )
    return [
        KnownFactor(0.5, FoundMistake("dipole", half), common=True),
        KnownFactor(2, FoundMistake("dipole", twice), common=True),
    ]


def _units() -> list[KnownFactor]:
    large = "mS for S: the values are 1000 times too large. Say which unit they are in: 'G (mS)'."
    small = "S for mS: the values are 1000 times too small. Check the unit in the header."
    return [
        KnownFactor(1000, FoundMistake("millisiemens", large), common=True),
        KnownFactor(0.001, FoundMistake("millisiemens", small), common=True),
    ]


def _reversed_port(evidence: Evidence) -> KnownFactor:
    words = "A factor of -1: the voltage or the current of the port is counted the other way round."
    if not evidence.whole:
        words = "A factor of -1: G is negated. The port is reversed, or the kernel's exponent has the wrong sign."
    return KnownFactor(-1, FoundMistake("factor", words, {"real": -1, "imaginary": 0}), common=True)


def _other_free_space(evidence: Evidence) -> KnownFactor:
    zeta = evidence.results.zeta
    other, text = (FREE_SPACE_IMPEDANCE, "376.730313412") if zeta == 120 * PI else (120 * PI, "120pi")
    words = f"A free-space impedance of {text} ohms."
    description = FoundMistake("free_space_impedance", words, options=f"--free-space-impedance {text}")
    return KnownFactor(float(zeta / other), description)


class Factor(Mistake):
    """A real factor, which is its one figure. On an S11 it is a wrong reference impedance."""

    kind, figure_count = "factor", 1

    def __init__(self, evidence: Evidence) -> None:
        self._stated = evidence.reference
        singles = [*_images(evidence), *_units(), _reversed_port(evidence), _other_free_space(evidence)]
        singles += _known_references(evidence)
        #: Known factors that are made together, each set beside its product.
        self._known: list[tuple[float, Sequence[KnownFactor]]] = [(median(np.ravel(x.factor)), [x]) for x in singles]
        for image, unit in product(_images(evidence), _units()):
            self._known.append((float(image.factor * unit.factor), [image, unit]))

    def undo(self, values: Array, figures: Array) -> Array:
        return values / figures[0]

    def guess(self, values: Array, true: Array) -> Array:
        ratios = values / true
        return np.array([math.copysign(median(abs(ratios)), median(ratios.real))])

    def odds(self, figures: Array) -> float:
        return odds_if(1 / _MOST_FACTOR < abs(figures[0]) < _MOST_FACTOR)

    def special_case(self, figures: Array, left: float) -> Sequence[Mistake]:
        def distance(factor: float) -> float:
            return abs(math.log(figures[0] / factor)) if figures[0] / factor > 0 else math.inf

        factor, known = min(self._known, key=lambda pair: distance(pair[0]))
        effect = abs(np.log(complex(factor)))
        doubt = np.clip(_TIMES_LEFT * left, _SHARES[0] * effect, _SHARES[1] * effect)
        return known if distance(factor) < min(doubt, _MESH_BIAS) else ()

    def describe(self, figures: Array, digits: int) -> FoundMistake:
        factor, stated = float(figures[0]), self._stated
        if stated is not None and not np.ptp(stated) and _LOWEST_LINE <= factor * stated[0] <= _HIGHEST_LINE:
            return _wrong_reference(stated, factor * stated[0], "about ", "--reference-impedance {}", digits)
        digits += max(0, -math.floor(math.log10(abs(factor - 1) or 1)) - 1)
        words = (
            f"A constant factor: the admittances are {factor:.{digits}g} times the true ones, and the impedances "
            f"{1 / factor:.{digits}g} times. Look at how the port's voltage and current are scaled."
        )
        return FoundMistake("factor", words, {"real": factor, "imaginary": 0})


class ComplexFactor(Mistake):
    """Its figures are the real and imaginary parts of the factor's logarithm."""

    kind, figure_count = "factor", 2
    alone = True

    def odds(self, figures: Array) -> float:
        """It counts as two mistakes, one of size and one of phase."""
        return ODDS**2 if abs(figures[0]) < math.log(_MOST_FACTOR) else math.inf

    def undo(self, values: Array, figures: Array) -> Array:
        return values / np.exp(complex(*figures))

    def guess(self, values: Array, true: Array) -> Array:
        ratios = values / true
        logarithm = np.log(complex(median(ratios.real), median(ratios.imag)))
        return np.array([logarithm.real, logarithm.imag])

    def describe(self, figures: Array, digits: int) -> FoundMistake:
        factor = complex(np.exp(complex(*figures)))
        words = (
            f"A constant factor: the admittances are {abs(factor):.{digits}g} times the true ones, and turned by "
            f"{np.angle(factor, deg=True):.{digits}g} degrees. Look at the size and the phase of the source."
        )
        return FoundMistake("factor", words, {"real": factor.real, "imaginary": factor.imag})


class UnevenSegments(Factor):
    """A wire code takes its source's voltage for the field on one segment times its length.

    Between neighbours of another length the field spills over, which scales the admittance.
    """

    def __init__(self, ratio: float) -> None:
        self._ratio = ratio

    def odds(self, figures: Array) -> float:
        return EXPECTED if figures[0] > 0 else math.inf

    def special_case(self, figures: Array, left: float) -> Sequence[Mistake]:
        return ()

    def describe(self, figures: Array, digits: int) -> FoundMistake:
        words = (
            f"Uneven segments: the source's segment is {self._ratio:.2g} times as long as its neighbour, and the "
            f"admittance is {figures[0]:.3g} times the true one. Give both neighbours the source's length."
        )
        return FoundMistake("uneven_segments", words, {"length_ratio": self._ratio, "factor": float(figures[0])})


def factors(evidence: Evidence) -> Iterator[Mistake]:
    """Those that these rows may have."""
    segments = evidence.samples[0].segments
    if segments and evidence.of_wire_code and abs(math.log(segments.source / segments.neighbour)) > math.log(_UNEVEN):
        yield UnevenSegments(segments.source / segments.neighbour)
        return
    yield Factor(evidence)
    if evidence.whole and not evidence.of_wire_code:
        yield ComplexFactor()
