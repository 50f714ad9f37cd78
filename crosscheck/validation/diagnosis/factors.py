"""Mistakes that make a solver's admittances a constant times the true ones.

The factor is fitted first. It gets a special name only if it then matches a `KnownFactor`: a dipole's 2, mS for S, a
reversed port, another impedance of free space, or a wrong reference impedance. `choice` tries what `factors` yields.
"""

import math
from collections.abc import Iterator, Sequence
from itertools import product

import numpy as np

from fastpath.numerics.arrays import Array
from reference.problem import FREE_SPACE_IMPEDANCE, PI
from reference.problem.lines import USUAL_LINE

from .evidence import Evidence, median
from .mistakes import EXPECTED, ODDS, FoundMistake, Mistake, Slip, odds_if, ohms_text

#: A fitted factor matches a known one if their logarithms differ by less than so many times the error that is left.
_TIMES_LEFT = 5
#: That margin is held between these shares of the known factor's logarithm.
_LEAST_SHARE, _MOST_SHARE = 0.02, 0.15
#: And it is never more than a mesh scales an admittance by.
_MESH_BIAS = 0.05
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
    """Describe an S11 that refers to `true` ohms but was converted with `stated`, which scales Y by true / stated.

    `whose` stands before the true ohms in the message, and they replace any {} in `option`. More than `digits` are
    shown if the two impedances would otherwise look alike.
    """
    apart = np.abs(np.divide(true, stated) - 1).max() + 1e-14
    digits = max(digits, 2 - math.floor(math.log10(apart)))
    # Only the impedances of cables can differ from row to row.
    meant = "the impedance of each row's cable" if np.ptp(true) > 1e-6 else f"{whose}{ohms_text(true, digits)}"
    words = f"A wrong reference impedance: S11 refers to {meant}, but was converted with {ohms_text(stated, digits)}."
    option = option.format(f"{np.max(true):.{digits}g}")
    return FoundMistake("reference_impedance", words, {"reference_ohms": float(np.mean(true))}, option)


def _known_references(evidence: Evidence) -> Iterator[KnownFactor]:
    """The factors that come of confusing the usual 50 ohms, the cable's impedance and the reference impedance."""
    stated, cable = evidence.reference, evidence.cable
    usual = float(USUAL_LINE)
    if stated is not None:
        if cable is not None:
            option = "--reference-impedance cable"
            yield KnownFactor(cable / stated, _wrong_reference(stated, cable, "the cable's ", option, digits=3))
        yield KnownFactor(usual / stated, _wrong_reference(stated, usual, "", "--reference-impedance {}", digits=3))
        words = (
            "A wrong reference impedance: Z or Y is in ohms or siemens, but the file says that it is normalised to "
            f"{ohms_text(stated)}. Write R 1 in its option line."
        )
        yield KnownFactor(1 / stated, FoundMistake("reference_impedance", words))
    elif cable is not None:
        yield KnownFactor(cable / usual, _wrong_reference(usual, cable, "the cable's ", "", digits=3))
        yield KnownFactor(usual / cable, _wrong_reference(cable, usual, "", "", digits=3))


def _images(evidence: Evidence) -> list[KnownFactor]:
    """The factors 1/2 and 2: a monopole has twice the admittance of the dipole that it makes with its image."""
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
    """The factors 1000 and 1/1000, of mS and S confused."""
    large = "mS for S: the values are 1000 times too large. Say which unit they are in: 'G (mS)'."
    small = "S for mS: the values are 1000 times too small. Check the unit in the header."
    return [
        KnownFactor(1000, FoundMistake("millisiemens", large), common=True),
        KnownFactor(0.001, FoundMistake("millisiemens", small), common=True),
    ]


def _reversed_port(evidence: Evidence) -> KnownFactor:
    words = "A factor of -1: the voltage or the current of the port is counted the other way round."
    if not evidence.with_susceptance:
        words = "A factor of -1: G is negated. The port is reversed, or the kernel's exponent has the wrong sign."
    return KnownFactor(-1, FoundMistake("factor", words, {"real": -1, "imaginary": 0}), common=True)


def _other_free_space(evidence: Evidence) -> KnownFactor:
    """The factor that comes of taking 120 pi ohms for the measured impedance of free space, or the reverse."""
    zeta = evidence.results.zeta
    if zeta == 120 * PI:
        other, text = FREE_SPACE_IMPEDANCE, "376.730313412"
    else:
        other, text = 120 * PI, "120pi"
    words = f"A free-space impedance of {text} ohms."
    description = FoundMistake("free_space_impedance", words, options=f"--free-space-impedance {text}")
    return KnownFactor(float(zeta / other), description)


class Factor(Mistake):
    """The values are a real factor times the true ones, and that is the one figure.

    If they were converted from S11, the factor may be described as a wrong reference impedance.
    """

    kind = "factor"
    figure_count = 1

    def __init__(self, evidence: Evidence) -> None:
        self._stated = evidence.reference
        singles = [*_images(evidence), *_units(), _reversed_port(evidence), _other_free_space(evidence)]
        singles += _known_references(evidence)
        #: The factors that a fit may match, each with the known factors (one, or two together) whose product it is.
        self._known: list[tuple[float, Sequence[KnownFactor]]] = [(median(np.ravel(x.factor)), [x]) for x in singles]
        for image, unit in product(_images(evidence), _units()):
            self._known.append((float(image.factor * unit.factor), [image, unit]))

    def undo(self, values: Array, figures: Array) -> Array:
        """Divide by the factor."""
        return values / figures[0]

    def guess(self, values: Array, true: Array) -> Array:
        """The median size of values / true, with the sign of its median real part."""
        ratios = values / true
        return np.array([math.copysign(median(abs(ratios)), median(ratios.real))])

    def odds(self, figures: Array) -> float:
        """The usual odds, unless the factor is beyond any wrong unit or scale."""
        return odds_if(1 / _MOST_FACTOR < abs(figures[0]) < _MOST_FACTOR)

    def special_case(self, figures: Array, left: float) -> Sequence[Mistake]:
        """The known factor, or pair of them, that is nearest to the fitted one, if it is near enough to match."""

        def distance(factor: float) -> float:
            return abs(math.log(figures[0] / factor)) if figures[0] / factor > 0 else math.inf

        factor, known = min(self._known, key=lambda pair: distance(pair[0]))
        effect = abs(np.log(complex(factor)))
        doubt = np.clip(_TIMES_LEFT * left, _LEAST_SHARE * effect, _MOST_SHARE * effect)
        return known if distance(factor) < min(doubt, _MESH_BIAS) else ()

    def describe(self, figures: Array, digits: int) -> FoundMistake:
        """A wrong reference impedance, if the factor turns the stated one into one that is in use; else a factor."""
        factor = float(figures[0])
        stated = self._stated
        if stated is not None and not np.ptp(stated) and _LOWEST_LINE <= factor * stated[0] <= _HIGHEST_LINE:
            return _wrong_reference(stated, factor * stated[0], "about ", "--reference-impedance {}", digits)
        # A factor such as 1.0003 needs a further digit for each of its zeros.
        digits += max(0, -math.floor(math.log10(abs(factor - 1) or 1)) - 1)
        words = (
            f"A constant factor: the admittances are {factor:.{digits}g} times the true ones, and the impedances "
            f"{1 / factor:.{digits}g} times. Look at how the port's voltage and current are scaled."
        )
        return FoundMistake("factor", words, {"real": factor, "imaginary": 0})


class ComplexFactor(Mistake):
    """The values are a complex factor times the true ones. The figures are the two parts of its logarithm."""

    kind = "factor"
    figure_count = 2
    alone = True

    def odds(self, figures: Array) -> float:
        """It counts as two mistakes, one of size and one of phase."""
        return ODDS**2 if abs(figures[0]) < math.log(_MOST_FACTOR) else math.inf

    def undo(self, values: Array, figures: Array) -> Array:
        """Divide by the factor."""
        return values / np.exp(complex(*figures))

    def guess(self, values: Array, true: Array) -> Array:
        """From the medians of the real and the imaginary parts of values / true."""
        ratios = values / true
        logarithm = np.log(complex(median(ratios.real), median(ratios.imag)))
        return np.array([logarithm.real, logarithm.imag])

    def describe(self, figures: Array, digits: int) -> FoundMistake:
        """Give the factor's size, and its angle in degrees."""
        factor = complex(np.exp(complex(*figures)))
        words = (
            f"A constant factor: the admittances are {abs(factor):.{digits}g} times the true ones, and turned by "
            f"{np.angle(factor, deg=True):.{digits}g} degrees. Look at the size and the phase of the source."
        )
        return FoundMistake("factor", words, {"real": factor.real, "imaginary": factor.imag})


class UnevenSegments(Factor):
    """The factor that a wire code makes when its source's segment is `ratio` times as long as a neighbour.

    Such a code takes its source's voltage for the field on one segment times its length. Between neighbours of another
    length the field spills over, which scales the admittance.
    """

    def __init__(self, ratio: float) -> None:
        self._ratio = ratio

    def odds(self, figures: Array) -> float:
        """Any positive factor is expected, since the file itself shows the uneven segments."""
        return EXPECTED if figures[0] > 0 else math.inf

    def special_case(self, figures: Array, left: float) -> Sequence[Mistake]:
        """There is none: the segments account for the factor, even if it happens to be near 2."""
        return ()

    def describe(self, figures: Array, digits: int) -> FoundMistake:
        """Give the ratio of the lengths and the factor, each to a fixed number of digits."""
        words = (
            f"Uneven segments: the source's segment is {self._ratio:.2g} times as long as its neighbour, and the "
            f"admittance is {figures[0]:.3g} times the true one. Give both neighbours the source's length."
        )
        return FoundMistake("uneven_segments", words, {"length_ratio": self._ratio, "factor": float(figures[0])})


def factors(evidence: Evidence) -> Iterator[Mistake]:
    """The constant factors to try on these rows. If a wire code's segments are uneven, that is the only one."""
    segments = evidence.samples[0].segments
    if segments and evidence.of_wire_code and abs(math.log(segments.source / segments.neighbour)) > math.log(_UNEVEN):
        yield UnevenSegments(segments.source / segments.neighbour)
        return
    yield Factor(evidence)
    if evidence.with_susceptance and not evidence.of_wire_code:
        yield ComplexFactor()
