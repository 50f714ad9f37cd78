"""A complex value with its error, and the cells of decimal text that show only its right digits.

`curves`, `patterns` and `near_fields` pair the values of either package with their errors, and write them with this.
"""

from fractions import Fraction
from typing import Any, NamedTuple, TypeAlias

from ..runtime.digits import DOUBLE_DIGITS, trusted
from ..runtime.wide import wide, widened

#: The errors that the fast path promises: of a current or a field, relative to the largest; and of G, relative to G.
PEAK_ERROR, G_ERROR = 1e-10, 1e-6
#: The text of a row, by its columns. None is an empty cell.
Cells: TypeAlias = dict[str, str | None]


class ValueWithError(NamedTuple):
    """A real or a complex number, the most that it is off by, and the most digits to show of it."""

    value: Any
    error: Any
    digits: int = DOUBLE_DIGITS

    def times(self, factor: Fraction) -> "ValueWithError":
        """The same quantity in another unit. `factor` is above 0."""
        scale = float(factor) if isinstance(self.value, complex) else widened(factor)
        return ValueWithError(self.value * scale, self.error * scale, self.digits)


def from_fastpath(value: complex, error: float) -> ValueWithError:
    """A value of the fast path with its absolute `error`. One that is exactly 0 is so by symmetry, and has none."""
    return ValueWithError(value, error if value else 0)


def from_reference(value: Any) -> ValueWithError:
    """A value of `reference` with its error. It is right to its `digits`, counted from its larger part."""
    number = wide.mpc(value)
    largest = max(abs(number.real), abs(number.imag))
    error = 0.49 * wide.mpf(10) ** (wide.floor(wide.log10(largest)) + 1 - value.digits) if largest else 0
    return ValueWithError(number, error, value.digits)


def phasor_cells(name: str, quantity: ValueWithError) -> Cells:
    """The four cells of a complex value: its real and imaginary parts, its magnitude, and its phase in degrees.

    The value is given for exp(-i w t) and written for exp(+j w t), so its imaginary part changes sign. The phase is
    None where the magnitude is too near zero to have one.
    """
    value, error, digits = quantity
    size = abs(value)
    phase = None
    if size > 2 * error:
        degrees = 180 / wide.pi
        phase = trusted(-wide.arg(value) * degrees, 1.2 * error / size * degrees, digits)
    return {
        f"{name}_real": trusted(value.real, error, digits),
        f"{name}_imaginary": trusted(-value.imag, error, digits),
        f"{name}_magnitude": trusted(size, error, digits),
        f"{name}_phase_deg": phase,
    }
