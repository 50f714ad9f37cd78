"""Converts what a file says of the port, be it S11, Y or Z, to G and B with their slacks.

The readers of tables and of Touchstone files share this. All values are in the convention exp(+j w t). S11 needs a
reference impedance, and if that is complex it also matters whether S11 is that of power waves or of pseudo-waves.
"""

import math
import re
from collections.abc import Iterable
from fractions import Fraction
from typing import Literal, NamedTuple, TypeAlias

from reference.problem import Coax, InputError
from reference.problem.lines import line_impedance

from .antennas import RowAntenna
from .samples import Reading, Sample, slacks
from .tables.phasors import DOUBLE, Phasor

Parameter: TypeAlias = Literal["s", "y", "z"]
#: How S11 is defined. The definitions differ only on a complex impedance. Travelling waves are pseudo-waves here.
WaveDefinition: TypeAlias = Literal["power", "pseudo"]

#: How a user can settle the reference impedance, for messages.
REFERENCE_ADVICE = (
    "--reference-impedance OHMS, or --reference-impedance cable for the impedance of the antenna's own cable"
)
#: The note for a file that needs a definition of S11 and names none.
UNDEFINED_WAVES = (
    "The reference impedance is complex, and the file does not say whether S11 is that of power waves or of "
    "travelling waves, so the verdict allows for both. To settle it, add the comment 'S-parameter uses the power "
    "definition' or 'S-parameter uses the traveling definition', or export the data renormalised to a real impedance "
    "and give that as --reference-impedance."
)
_DEFINITION = re.compile(r"\b(power|pseudo|travell?ing)(?:[ -]waves?)? definition", re.IGNORECASE)


def wave_definition_in(comments: Iterable[str]) -> WaveDefinition | None:
    """The definition of S11 that the comments name, as those of HFSS and scikit-rf do; None for neither, or both."""
    is_power = {found[1].lower() == "power" for found in map(_DEFINITION.search, comments) if found}
    if len(is_power) != 1:
        return None
    return "power" if is_power.pop() else "pseudo"


def given_reference(option: Fraction | Literal["cable"], row: RowAntenna, zeta: Fraction) -> complex:
    """The ohms that --reference-impedance stands for in a row that has an antenna.

    `zeta` is the impedance of free space in ohms. Raises `InputError` for "cable" if the row's feed is not a cable.
    """
    if option != "cable":
        return complex(option)
    if not row.antenna or not isinstance(row.antenna.feed, Coax) or row.widthless:
        raise InputError("--reference-impedance cable needs a cable; for any other feed, give the port's ohms")
    return complex(line_impedance(row.antenna, zeta))


class Conversion(NamedTuple):
    """The function (az + b)/(cz + d), which takes any one of Y, Z and S11 to any other."""

    a: complex
    b: complex
    c: complex
    d: complex

    @classmethod
    def to_admittance(cls, parameter: Parameter, z0: complex = 1, waves: WaveDefinition | None = None) -> "Conversion":
        """The conversion to Y in siemens: from S11 on `z0` ohms, or from a Y or a Z that is normalised to them.

        S11 is that of pseudo-waves, unless `waves` is "power".
        """
        if parameter == "s":
            return cls(-1, 1, z0, z0.conjugate() if waves == "power" else z0)
        return cls(1, 0, 0, z0) if parameter == "y" else cls(0, 1, z0, 0)

    def then_undo(self, other: "Conversion") -> "Conversion":
        """This conversion, followed by the inverse of the other. With two to Y, it takes one's input to the other's."""
        a, b, c, d = self
        return Conversion(
            other.d * a - other.b * c, other.d * b - other.b * d, other.a * c - other.c * a, other.a * d - other.c * b
        )

    def of(self, datum: Phasor) -> Phasor | None:
        """The converted value, with the rounding of its real and its imaginary part; None if it is infinite."""
        a, b, c, d = self
        denominator = c * datum.value + d
        if abs(denominator) < 1e-100:
            return None
        slope = (a * d - b * c) / denominator / denominator
        to_pole = abs(denominator / c) if c else math.inf
        real, imaginary = slacks(slope, datum.steps, to_pole)
        return Phasor((a * datum.value + b) / denominator, (real, complex(0, imaginary)))


def admittance(
    parameter: Parameter, datum: Phasor, z0: complex = 1, waves: WaveDefinition | None = None
) -> tuple[Reading, ...]:
    """G and B in siemens, with B > 0 capacitive; empty for a short circuit.

    Args:
        parameter: Whether `datum` is S11, Y or Z.
        datum: The file's value, with its rounding.
        z0: The reference impedance in ohms, to which a Y or a Z is normalised. With 1 they are in siemens and ohms.
        waves: The definition of S11. If it is None and `z0` is complex, the slacks allow for either.
    """
    converted = Conversion.to_admittance(parameter, z0, waves).of(datum)
    if converted is None:
        return ()
    y = converted.value
    g_slack, b_slack = map(abs, converted.steps)
    extra = DOUBLE * abs(y)
    if parameter == "s" and z0.imag and not waves:
        # Add the distance to the Y that power waves would give.
        power_denominator = z0 * datum.value + z0.conjugate()
        extra += abs(y) * abs(2 * z0.imag / power_denominator) if power_denominator else math.inf
    return Reading.derived(y.real, g_slack + extra), Reading.derived(y.imag, b_slack + extra)


def without_antenna(row: RowAntenna) -> Sample:
    """The sample of a row that has no antenna. One that is out of range is skipped; one whose inputs are NaN fails."""
    return Sample(row.place, row.name, None, fault=row.reason, skipped=not row.broken, hertz=row.hertz)
