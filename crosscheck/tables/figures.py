"""The geometries and grids behind the 1968 report's Figures 3 to 8, as exact decimals.

The shipped tables `figure-3` to `figure-8` and the plots of those figures both take them from here. The report's text
fixes the antennas of Figures 3 to 5, k0 a of Figures 6 to 8, and b/a = 3 and 1.25 there. The grids are ours.
"""

from decimal import Decimal
from fractions import Fraction

from reference.problem import PI, Number, exact

from .report_cases import TABLE_II

#: Figure number: a/lambda and its three b/a. The curves are Y by eq. [35] against h/lambda, for the tube.
ADMITTANCE_FIGURES = {
    number: (radius, tuple(ratio for a, ratio in TABLE_II if a == radius))
    for number, radius in ((3, "0.00926"), (4, "0.0159"), (5, "0.05"))
}
#: h/lambda.
LENGTHS = tuple(str(Decimal(n) / 20) for n in range(1, 21))

#: Figure number: k0 a. The curves are the magnitude of eq. [A-7] against k0 z.
CURRENT_FIGURES = {6: "0.03", 7: "0.1", 8: "0.3"}
#: b/a, and n of the modes TM0n, in each of those figures.
CURRENT_RATIOS = ("1.25", "3")
MODES = (1, 2, 3)
#: k0 z. The report quotes a value at 0.8.
DISTANCES = ("0", "0.02", "0.05", "0.1", "0.2", "0.4", "0.6", "0.8", "1")


def wavelengths(radians: Number) -> Fraction:
    """A length in wavelengths, from k0 times that length."""
    return exact("radians", radians) / (2 * PI)
