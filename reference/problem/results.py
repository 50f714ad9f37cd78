"""An admittance that travels with its error, and leaves no sign convention to guess."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Literal, TypeAlias

import mpmath

from .exact import Number, choice, within
from .pickling import WholeInPickles
from .printing import showing

Convention: TypeAlias = Literal["engineering", "physics"]
#: The sign of the imaginary part of a capacitive admittance.
CONVENTIONS: dict[Convention, int] = {"engineering": 1, "physics": -1}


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
        z0 = within("line_impedance", line_impedance, Fraction("1e-30"), 10**30, "ohms")
        return self._convert(convention, lambda y, real: (1 - y * real(z0)) / (1 + y * real(z0)))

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
        moved = abs(formula(y * (1 + nudge), real) - value)
        return showing(value, min(self.digits, int(ctx.log10(abs(value) / moved) + 0.5)) if value else 0)
