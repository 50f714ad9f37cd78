"""An admittance that travels with its error, and leaves no sign convention to guess."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import mpmath

from .exact import Number, choice, within
from .pickling import WholeInPickles

#: The sign of the imaginary part of a capacitive admittance.
CONVENTIONS = {"engineering": 1, "physics": -1}


@dataclass(frozen=True)
class Admittance(WholeInPickles):
    """G and B in siemens; B > 0 is capacitive.

    The fields are mpf from `reference`, and floats or arrays from `fastpath`. Each conversion names its
    convention: "engineering" is exp(+j w t), with Y = G + jB; "physics" is the report's exp(-i w t),
    with Y = G - iB.
    """

    conductance: Any
    susceptance: Any
    #: An estimate from above of abs(Y - true Y), in siemens.
    error: Any
    #: The same for G alone. It is far below `error` where the fast path takes a tiny G from the far field.
    conductance_error: Any
    #: The significant digits that `reference` confirmed in each of G and B; None from `fastpath`.
    digits: int | None = None

    def to_complex(self, convention: str) -> Any:
        """Y in siemens."""
        return self._convert(convention, lambda y, _: y)

    def impedance(self, convention: str) -> Any:
        """1/Y in ohms."""
        return self._convert(convention, lambda y, _: 1 / y)

    def reflection(self, line_impedance: Number, convention: str) -> Any:
        """The voltage reflection coefficient on a line of real impedance `line_impedance`, in ohms."""
        z0 = within("line_impedance", line_impedance, Fraction("1e-30"), 10**30, "ohms")
        return self._convert(convention, lambda y, real: (1 - y * real(z0)) / (1 + y * real(z0)))

    def _convert(self, convention: str, formula: Callable[[Any, Callable[[Fraction], Any]], Any]) -> Any:
        sign = CONVENTIONS[choice("convention", convention, CONVENTIONS)]
        if self.digits is None:
            return formula(self.conductance + sign * 1j * self.susceptance, float)
        ctx = mpmath.MPContext()
        ctx.dps = 2 * self.digits + 20
        y = ctx.mpc(self.conductance, sign * ctx.mpf(self.susceptance))
        value = formula(y, lambda x: ctx.mpf(x.numerator) / x.denominator)
        return mpmath.mp.make_mpc(value._mpc_)
