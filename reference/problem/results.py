"""`Admittance` and `NearField`, the results of both solvers.

An admittance holds two real numbers, not one complex one, so that no sign convention is left to guess. Each conversion
to a complex quantity must name its convention. For a result of the reference package, a conversion also works out how
many digits it keeps.
"""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Literal, NamedTuple, TypeAlias

import mpmath
import numpy as np

from .errors import InputError
from .exact import Number, choice, within
from .pickling import WholeInPickles
from .printing import showing
from .units import OHMS, parse_value

Convention: TypeAlias = Literal["engineering", "physics"]
#: The sign of the imaginary part of a capacitive admittance.
CONVENTIONS: dict[Convention, int] = {"engineering": 1, "physics": -1}


def _checked_line(line_impedance: Number) -> Fraction:
    """The argument `line_impedance`, in ohms."""
    return within(
        "line_impedance", parse_value("line_impedance", line_impedance, OHMS), Fraction("1e-30"), 10**30, "ohms"
    )


@dataclass(frozen=True)
class Admittance(WholeInPickles):
    """An antenna's admittance, as its conductance and susceptance, with their estimated errors.

    The numbers are mpf from `reference`, and floats or arrays from `fastpath`. Each conversion to a complex number
    names its convention: "engineering" is exp(+j w t), with Y = G + jB, and "physics" is the 1968 report's exp(-i w t),
    with Y = G - iB.

    Attributes:
        conductance: G, in siemens.
        susceptance: B, in siemens. B > 0 is capacitive.
        error: An estimate, not a bound, of the distance from Y to its true value, in siemens.
        conductance_error: The same for G alone. It is far below `error` where the fast path takes a tiny G from the far
            field.
        digits: The significant digits that `reference` confirmed in each of G and B. It is None from `fastpath`.
    """

    conductance: Any
    susceptance: Any
    error: Any
    conductance_error: Any
    digits: int | None = None

    def __setstate__(self, state: dict[str, Any]) -> None:
        """Load a pickle, and make any plain mpf in it print its confirmed digits."""
        super().__setstate__(state)
        if self.digits is not None:
            shown = {"conductance": self.digits, "susceptance": self.digits, "error": 2, "conductance_error": 2}
            vars(self).update({name: showing(vars(self)[name], digits) for name, digits in shown.items()})

    def to_complex(self, convention: Convention) -> Any:
        """The admittance as a complex number.

        Args:
            convention: "engineering" for G + jB, or "physics" for G - iB.

        Returns:
            Y in siemens, or an array of values.

        Raises:
            InputError: `convention` is neither word.
        """
        return self._convert(convention, lambda y, _: y)

    def impedance(self, convention: Convention) -> Any:
        """The impedance, 1/Y.

        Args:
            convention: "engineering" for R + jX, or "physics" for R - iX, where X > 0 is inductive.

        Returns:
            The complex impedance in ohms, or an array of values.

        Raises:
            InputError: `convention` is neither word.
        """
        return self._convert(convention, lambda y, _: 1 / y)

    def reflection(self, line_impedance: Number, convention: Convention) -> Any:
        """The voltage reflection coefficient S11 on a line of real impedance.

        Args:
            line_impedance: The line's characteristic impedance, in ohms.
            convention: "engineering" for exp(+j w t), or "physics" for exp(-i w t).

        Returns:
            A complex number without a unit, or an array of them.

        Raises:
            InputError: The impedance is not from 1e-30 to 1e30 ohms, or `convention` is neither word.
        """
        z0 = _checked_line(line_impedance)
        return self._convert(convention, lambda y, real: (1 - y * real(z0)) / (1 + y * real(z0)))

    def vswr(self, line_impedance: Number) -> Any:
        """The voltage standing wave ratio on a line of real impedance.

        Args:
            line_impedance: The line's characteristic impedance, in ohms.

        Returns:
            A ratio of 1 or more, or an array of them.

        Raises:
            InputError: The impedance is not from 1e-30 to 1e30 ohms, or G is 0 or less, as the approximation of
                eq. [35] can make it.
        """
        z0 = _checked_line(line_impedance)
        if np.any(self.conductance <= 0):
            raise InputError("there is no VSWR where the conductance is not positive")

        def ratio(y: Any, real: Callable[[Fraction], Any]) -> Any:
            """(1 + abs(S11)) / (1 - abs(S11)), in a form that takes no difference when nearly all is reflected."""
            y = y * real(z0)
            return (abs(1 + y) + abs(1 - y)) ** 2 / (4 * y.real)

        return self._convert("engineering", ratio)

    def _convert(self, convention: Convention, formula: Callable[[Any, Callable[[Fraction], Any]], Any]) -> Any:
        """`formula(y, real)`, where y is Y in this convention, and `real` turns a Fraction into y's kind of number.

        For a result of `reference` it works in a precision of its own, and the value prints the digits that it keeps.
        """
        sign = CONVENTIONS[choice("convention", convention, CONVENTIONS)]
        if self.digits is None:
            return formula(self.conductance + sign * 1j * self.susceptance, float)
        ctx = mpmath.MPContext()
        ctx.dps = 2 * self.digits + 20
        y = ctx.mpc(self.conductance, sign * ctx.mpf(self.susceptance))

        def real(x: Fraction) -> Any:
            return ctx.mpf(x.numerator) / x.denominator

        value = formula(y, real)
        # A reflection coefficient near its zero has lost digits: it moves more than Y does.
        nudge = ctx.mpf(10) ** -self.digits
        moved = abs(formula(y * (1 + nudge), real) - value)
        if not moved:
            moved = abs(value) * nudge
        digits = min(self.digits, int(ctx.log10(abs(value) / moved) + 0.5)) if value else 0
        return showing(value, digits)


class NearField(NamedTuple):
    """The field at a point beside an antenna, for a peak of one volt at the feed. It is the same all round the axis.

    The numbers are complex, in the convention of the `Solution` that gave them: mpc from `reference`, and from
    `fastpath` Python's own, or arrays. They are per metre if the antenna is in metres, and otherwise per wavelength.

    Attributes:
        e_r: The electric field away from the axis, in volts per length.
        e_z: The electric field along the axis, in volts per length.
        h_phi: The magnetic field around the axis, in amperes per length.
    """

    e_r: Any
    e_z: Any
    h_phi: Any
