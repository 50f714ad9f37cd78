"""The 1968 report's claims, and the laws that the error of its eq. [35] obeys, measured with the fast path.

A claim that fails is recorded with the size of its miss, and gets the verdict "known" while that size holds.
docs/reference/report.md gives the findings.

Eq. [35] errs in two ways. It takes the wave that returns from the tip to be uniform across the aperture, which costs a
term in (b - a)^2. And its Y_TEM is the current on both faces of a tube, although the cable feeds the outer face alone.
The current on the inner face comes in through the open top, as the TM01 mode of a round waveguide, and does not depend
on the width of a narrow aperture.
"""

import math
from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.polynomial import chebyshev
from numpy.typing import NDArray
from scipy import optimize, special

import fastpath
from reference.problem import End
from reference.problem.geometry import LENGTH, RADIUS, RATIO

from .verdict import Check, Job, at_most, known

#: The report prints admittances to four figures.
_PRINTED = 1e-3
#: How "considerably greater" is read in the report's condition on h and b.
LEAST_H_OVER_B = 5
#: The report asks for b - a below this, in wavelengths.
WIDEST_APERTURE = 0.1
#: The radius, in wavelengths, above which a mode propagates inside a tube.
CUT_OFF = float(special.jn_zeros(0, 1)[0]) / math.tau
#: A worst antenna is recorded to four figures or so, which leaves its error this near the peak.
_NEAR_PEAK = 2e-3
#: A miss is recorded to seven figures, and must be found again to this much of itself.
_SAME_MISS = 2e-6


class AirMonopole(NamedTuple):
    """A monopole on an air-filled cable: a in wavelengths, b/a, h in wavelengths, and its end."""

    radius: float
    ratio: float
    length: float
    end: End = "tube"

    def __str__(self) -> str:
        return f"{self.end} a = {self.radius:.6g}, b/a = {self.ratio:.6g}, h = {self.length:.6g}"

    def exact(self) -> complex:
        """The exact Y = G - iB, in siemens."""
        return complex(fastpath.admittance(self.radius, self.ratio, self.length, end=self.end).to_complex("physics"))

    def by_35(self) -> complex:
        """Y = G - iB by the approximation of eq. [35], in siemens."""
        y = fastpath.admittance(self.radius, self.ratio, self.length, end=self.end, method="report")
        return complex(y.to_complex("physics"))

    def excess(self) -> complex:
        """Y by [35] less the exact Y, in siemens."""
        return self.by_35() - self.exact()

    def miss(self) -> complex:
        """The relative error of [35], with its phase."""
        return self.by_35() / self.exact() - 1

    def error(self) -> float:
        """The modulus of the relative error of eq. [35]."""
        return abs(self.miss())


@dataclass(frozen=True)
class ClaimRange:
    """A range of antennas, and the one in it for which eq. [35] is worst.

    The range holds every supported antenna with h >= 5b, a radius from `thinnest` to `thickest`, b - a up to `widest`,
    and the same end as `worst`. Lengths are in wavelengths.
    """

    thinnest: float
    thickest: float
    widest: float
    #: Where `search` finds the largest error of [35], and that antenna's `AirMonopole.miss`.
    worst: AirMonopole
    miss: complex

    def __str__(self) -> str:
        return f"{self.worst.end}s with a from {self.thinnest:g} to {self.thickest:g}, b - a <= {self.widest:g}"

    def case(self, point: NDArray[np.float64]) -> AirMonopole:
        """The antenna at a point of the unit cube, whose axes are logarithmic in a, b - a and the height above 5b."""
        along_radius, along_aperture, along_length = point
        radius = min(self.thinnest * (self.thickest / self.thinnest) ** along_radius, self.thickest)
        most = min(self.widest / radius, float(RATIO[1]) - 1)
        # Apertures below a thousandth of the widest are left to the laws of `_narrowing_aperture`.
        ratio = 1 + most * 1e-3 ** (1 - along_aperture)
        unit, longest = map(float, LENGTH)
        shortest = max(LEAST_H_OVER_B * radius * ratio, unit)
        length = min(shortest + unit * ((longest / unit) ** along_length - 1), longest)
        return AirMonopole(float(radius), float(ratio), float(length), self.worst.end)

    def search(self) -> AirMonopole:
        """The antenna of largest error: a global search by DIRECT, and climbs from its best and the worst corner."""

        def cost(point: NDArray[np.float64]) -> float:
            return -self.case(point).error()

        def cost_by_angles(angles: NDArray[np.float64]) -> float:
            # The peaks are on faces of the cube, where a bounded simplex collapses. The angles need no bounds.
            return cost(np.sin(angles) ** 2)

        rough = optimize.direct(cost, [(0, 1)] * 3, maxfun=400, locally_biased=False).x
        # DIRECT never samples the boundary, and would miss the steep rise towards a tube's cut-off.
        corner = min(np.array(list(np.ndindex(2, 2, 2)), float), key=cost)
        peaks = [
            optimize.minimize(
                cost_by_angles, np.arcsin(np.sqrt(start)), method="Nelder-Mead", options={"maxfev": steps}
            )
            for start, steps in ((rough, 400), (corner, 100))
        ]
        return self.case(np.sin(min(peaks, key=lambda peak: peak.fun).x) ** 2)


_THINNEST, _THICKEST = map(float, RADIUS)
#: Antennas with little or no current inside.
_WITHOUT_INNER_CURRENT = (
    ClaimRange(
        _THINNEST,
        _THICKEST,
        WIDEST_APERTURE,
        worst=AirMonopole(9.853e-6, 1e4, 0.49266, "rod"),
        miss=-0.004495734 + 0.02627105j,
    ),
    ClaimRange(
        _THINNEST,
        _THICKEST,
        widest=0.01,
        worst=AirMonopole(1.89e-4, 53.91, 0.050945, "rod"),
        miss=-0.00143674 - 0.0003575348j,
    ),
    ClaimRange(
        _THINNEST,
        thickest=0.35,
        widest=WIDEST_APERTURE,
        worst=AirMonopole(9.853e-6, 1e4, 0.49266),
        miss=-0.004494501 + 0.02627137j,
    ),
    ClaimRange(
        _THINNEST,
        thickest=0.35,
        widest=0.01,
        worst=AirMonopole(1.918e-4, 53.137, 0.050959),
        miss=-0.001437825 - 0.0003575614j,
    ),
)
#: Tubes just below the cut-off. The range ends where they are refused as too near the resonance.
_NEAR_CUT_OFF = ClaimRange(
    thinnest=0.35,
    thickest=0.382739,
    widest=WIDEST_APERTURE,
    worst=AirMonopole(0.382739, 1.26127, 2.4137),
    miss=0.1627885 + 0.01306496j,
)
REGIONS = (*_WITHOUT_INNER_CURRENT, _NEAR_CUT_OFF)
#: Tubes in which a mode propagates, and their errors. They resonate at ever more lengths, so no worst one is claimed.
WAVEGUIDES = {
    AirMonopole(0.4, 1.0001, 2.43): 0.1786201 - 0.137656j,
    AirMonopole(0.3842, 1.26, 2.74): -3.260738 - 2.828377j,
}


def _known_miss(where: str, case: AirMonopole, recorded: complex) -> Check:
    """Check that the complex relative error of eq. [35] on `case` is the `recorded` one.

    The phase is held too: an error that is mostly in the phase of Y hardly changes its size when Y is scaled.
    """
    miss = case.miss()
    check = known(f"[35] {where}", abs(miss), _PRINTED, f"relative error, {case}", size=abs(recorded))
    if check.verdict == "known" and abs(miss / recorded - 1) > _SAME_MISS:
        return replace(check, verdict="FAIL", detail=f"{check.detail}; the known miss is {recorded}, not {miss:.7g}")
    return check


def _at_its_worst(region: ClaimRange) -> Check:
    return _known_miss(f"at its worst in {region}", region.worst, region.miss)


def _error_of_35() -> list[Check]:
    """Confirm the recorded worst errors on rods, and on tubes too thin to carry much current inside."""
    return [_at_its_worst(region) for region in _WITHOUT_INNER_CURRENT]


def _error_in_thick_tubes() -> list[Check]:
    """Confirm the recorded errors on tubes just below the cut-off of TM01, and above it."""
    above = (
        _known_miss(f"with a mode inside the tube, b/a = {case.ratio}", case, miss) for case, miss in WAVEGUIDES.items()
    )
    return [_at_its_worst(_NEAR_CUT_OFF), *above]


def _none_is_worse(region: ClaimRange) -> list[Check]:
    """Search a range afresh, and check that the worst error found is the recorded one."""
    found = region.search()
    detail = f"distance of the search's worst error from the recorded one; it is {found.error():.6g}, {found}"
    return [
        at_most(f"[35] is nowhere worse in {region}", abs(found.error() / abs(region.miss) - 1), _NEAR_PEAK, detail)
    ]


def _narrowing_aperture() -> list[Check]:
    """Check that the excess of eq. [35] falls as (b - a)^2, until only the current inside the tube is left."""
    checks = []
    for case in (AirMonopole(0.001, 1.01, 0.5), AirMonopole(0.0159, 1.01, 0.25), AirMonopole(0.4, 1.01, 2.43, "rod")):
        order = math.log10(abs(case.excess() / case._replace(ratio=1.001).excess()))
        detail = f"distance from 2 of the order from there to b/a = 1.001, {order:.4f}"
        checks.append(at_most(f"[35] errs as the square of the gap, {case}", abs(order - 2), 0.01, detail))
    for case in (AirMonopole(0.3, 1 + 1e-6, 1.7), AirMonopole(0.4, 1 + 1e-6, 2.43)):
        excess = case.excess()
        change = abs(case._replace(ratio=1 + 1e-8).excess() / excess - 1)
        detail = f"change in its excess of {abs(excess):.3g} S from b/a = 1 + 1e-6 to 1 + 1e-8"
        checks.append(at_most(f"[35] stays wrong as the gap closes, tube a = {case.radius}", change, 1e-6, detail))
    return checks


def _inside_the_tube() -> list[Check]:
    """Check that the excess of eq. [35] is the TM01 mode's current at the base, whether it decays or propagates."""
    short, long = (AirMonopole(0.35, 1 + 1e-7, length) for length in (3, 6))
    # The mode is driven by the wave that reaches the top, which itself weakens with the length.
    drives = fastpath.current(short.radius, short.ratio, math.inf, [short.length, long.length])
    rate = math.log(abs(short.excess() / long.excess() * drives[1] / drives[0])) / (long.length - short.length)
    predicted = math.tau * math.sqrt((CUT_OFF / short.radius) ** 2 - 1)

    # Far from both ends, the current is that mode's standing wave, and two waves outside with smooth envelopes.
    case = AirMonopole(0.4, 1.02, 20)
    x = np.linspace(-1, 1, 61)
    heights = case.length * (2 + x) / 4
    standing = np.cos(math.tau * math.sqrt(1 - (CUT_OFF / case.radius) ** 2) * heights)
    outgoing = chebyshev.chebvander(x, 8) * np.exp(1j * math.tau * heights)[:, None]
    waves = np.column_stack((standing, outgoing, outgoing.conj()))
    currents = fastpath.current(case.radius, case.ratio, case.length, heights)
    amplitudes = np.linalg.lstsq(waves, currents, rcond=None)[0]
    inside = amplitudes[0]  # That of the standing wave.
    return [
        at_most(
            "below cut-off, the excess of [35] decays with h as TM01 does",
            abs(rate / predicted - 1),
            0.005,
            f"it is {rate:.3f} nepers a wavelength against {predicted:.3f}, for a = {short.radius}",
        ),
        at_most(
            "above cut-off, the excess of [35] is the current inside the tube",
            abs(case.excess() / inside - 1),
            1e-5,
            f"against the standing wave in the current along the {case}",
        ),
    ]


def _no_correction() -> list[Check]:
    """Measure the claim that Y_a_inf equals Y_TEM_inf for a < 0.01 wavelengths and b/a < 10. It fails."""
    checks = []
    known_miss_by_radius = {0.001: 0.0278948, 0.00999: 0.190624}
    for radius, size in known_miss_by_radius.items():
        ratio = [1.1, 2, 4, 9.99]
        apparent, tem = fastpath.admittance(radius, ratio), fastpath.tem_admittance(radius, ratio)
        shift = np.abs(tem.susceptance / apparent.susceptance - 1)
        detail = f"the correction is {shift[0]:.1%} of B at b/a = 1.1 and {shift[-1]:.1%} at 10"
        checks.append(
            known(f"no correction needed at a/lambda = {radius:.2g}", shift.max(), _PRINTED, detail, size=size)
        )
    return checks


def _second_mode() -> list[Check]:
    """Measure the claim that the TM02 current is 0.002 of I_o2 at ka = 0.3, b/a = 1.25 and kz = 0.8.

    It fails with the I_o2 of eq. [A-7], and holds if I_o2 means the current at the feed.
    """
    base, there = np.abs(fastpath.modal_current(0.3 / math.tau, 1.25, 2, [0, 0.8 / math.tau]))
    return [
        known(
            "TM02 current of 0.002 I_o2",
            abs(there / 0.002 - 1),
            0.25,
            f"it is {there:.3e} with I_o2 of [A-7]",
            size=0.988631,
        ),
        at_most(
            "TM02 current of 0.002 times that at the feed",
            abs(there / base - 0.002),
            0.0005,
            f"it is {there / base:.6f}, which rounds to the printed figure",
        ),
    ]


def jobs(full: bool) -> list[Job]:
    """With `full`, each range of antennas is also searched afresh for its worst one."""
    searches = [partial(_none_is_worse, region) for region in REGIONS if full]
    return [
        _error_of_35,
        _error_in_thick_tubes,
        _narrowing_aperture,
        _inside_the_tube,
        _no_correction,
        _second_mode,
        *searches,
    ]
