"""An admittance that travels with its error, and leaves no sign convention to guess."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Literal, TypeAlias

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


def _line(line_impedance: Number) -> Fraction:
    return within(
        "line_impedance", parse_value("line_impedance", line_impedance, OHMS), Fraction("1e-30"), 10**30, "ohms"
    )


@dataclass(frozen=True)
class Admittance(WholeInPickles):
    """G and B in siemens; B > 0 is capacitive.

    The fields are mpf from `reference`, and floats or arrays from `fastpath`. Each conversion names its
    convention: "engineering" is exp(+j w t), with Y = G + jB; "physics" is the report's exp(-i w t),
    with Y = G - iB.
    """

    conductance: Any
    susceptance: Any
    #: An estimate, not a bound, of abs(Y - true Y), in siemens.
    error: Any
    #: The same for G alone. It is far below `error` where the fast path takes a tiny G from the far field.
    conductance_error: Any
    #: The significant digits that `reference` confirmed in each of G and B; None from `fastpath`.
    digits: int | None = None

    def __setstate__(self, state: dict[str, Any]) -> None:
        super().__setstate__(state)
        if self.digits is not None:
            shown = {"conductance": self.digits, "susceptance": self.digits, "error": 2, "conductance_error": 2}
            vars(self).update({name: showing(vars(self)[name], digits) for name, digits in shown.items()})

    def to_complex(self, convention: Convention) -> Any:
        """Y in siemens, in the `convention` "engineering" or "physics". Any other raises an InputError."""
        return self._convert(convention, lambda y, _: y)

    def impedance(self, convention: Convention) -> Any:
        """1/Y in ohms, in the `convention` "engineering" or "physics". Any other raises an InputError."""
        return self._convert(convention, lambda y, _: 1 / y)

    def reflection(self, line_impedance: Number, convention: Convention) -> Any:
        """The voltage reflection coefficient on a line of real impedance `line_impedance`, in ohms.

        `convention` is "engineering" or "physics". Any other, or an impedance of 0 or less, raises an InputError.
        """
        z0 = _line(line_impedance)
        return self._convert(convention, lambda y, real: (1 - y * real(z0)) / (1 + y * real(z0)))

    def vswr(self, line_impedance: Number) -> Any:
        """The voltage standing wave ratio on a line of real impedance `line_impedance`, in ohms.

        An impedance of 0 or less raises an InputError, as does a G of 0 or less, which eq. [35] can give.
        """
        z0 = _line(line_impedance)
        if np.any(self.conductance <= 0):
            raise InputError("there is no VSWR where the conductance is not positive")

        def ratio(y: Any, real: Callable[[Fraction], Any]) -> Any:
            """(1 + abs(S11)) / (1 - abs(S11)), in a form that takes no difference when nearly all is reflected."""
            y = y * real(z0)
            return (abs(1 + y) + abs(1 - y)) ** 2 / (4 * y.real)

        return self._convert("engineering", ratio)

    def _convert(self, convention: Convention, formula: Callable[[Any, Callable[[Fraction], Any]], Any]) -> Any:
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
        moved = abs(formula(y * (1 + nudge), real) - value) or abs(value) * nudge
        return showing(value, min(self.digits, int(ctx.log10(abs(value) / moved) + 0.5)) if value else 0)
