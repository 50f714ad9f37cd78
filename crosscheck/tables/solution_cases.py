"""The rows of the shipped tables `near-fields`, `received-currents` and `mutual-impedances`, from easy to cruel.

Their antennas are among the named `benchmarks`, or nearly so. Sizes are in wavelengths, and angles in degrees.
"""

from dataclasses import replace
from typing import NamedTuple

from reference.problem import Antenna, Load, Twin

from .benchmarks import CABLE_BENCHMARKS, SURROUNDINGS_BENCHMARKS, WIRE_BENCHMARKS, Grade

_NAMED = {case.name: case.antenna for case in (*CABLE_BENCHMARKS, *WIRE_BENCHMARKS, *SURROUNDINGS_BENCHMARKS)}
_DIPOLE, _TUBE, _ROD = _NAMED["half-wave-dipole"], _NAMED["quarter-wave-tube"], _NAMED["quarter-wave-rod"]


class SolutionCase(NamedTuple):
    """One row: an antenna, and the cells of the inputs that follow the antenna's."""

    grade: Grade
    antenna: Antenna
    place: tuple[str, ...]
    note: str


#: The place is r and z.
NEAR_FIELDS = (
    SolutionCase("easy", _DIPOLE, ("0.25", "0.1"), "in mid-air"),
    SolutionCase("easy", _DIPOLE, ("0.05", "0.2"), "beside an arm"),
    SolutionCase("easy", _DIPOLE, ("0.1", "0.4"), "beyond a tip"),
    SolutionCase("easy", _TUBE, ("0.1", "0.1"), "in mid-air"),
    SolutionCase("easy", _ROD, ("0.1", "0.1"), "the same with a closed end"),
    SolutionCase("moderate", _DIPOLE, ("10", "5"), "nearly the far field"),
    SolutionCase("moderate", _DIPOLE, ("0.001", "0.125"), "on the metal"),
    SolutionCase("moderate", _TUBE, ("0.1", "0"), "on the ground"),
    SolutionCase("moderate", _TUBE, ("0.024", "0"), "in the aperture"),
    SolutionCase("moderate", _ROD, ("0.0159", "0.125"), "on the metal"),
    SolutionCase("hard", _DIPOLE, ("0.001", "0.005"), "on the gap"),
    SolutionCase("hard", _DIPOLE, ("0.0005", "0.251"), "a radius beyond the open end"),
    SolutionCase("hard", _TUBE, ("0.008", "0.24"), "inside the tube"),
    SolutionCase("hard", _ROD, ("0.008", "0.25"), "on the end face"),
    SolutionCase("hard", _ROD, ("0.016", "0.0001"), "where the rod leaves the cable"),
    SolutionCase("cruel", _DIPOLE, ("0.0010001", "0.25"), "1e-4 radii from the rim"),
    SolutionCase("cruel", _DIPOLE, ("0.0010001", "0.01"), "1e-4 radii from the edge of the gap"),
    SolutionCase("cruel", _TUBE, ("0.0159", "0.25000159"), "1e-4 radii above the rim"),
    SolutionCase("cruel", _TUBE, ("0.0318", "0.00000159"), "1e-4 radii above the edge of the aperture"),
    SolutionCase("cruel", _ROD, ("0.01590159", "0.25"), "1e-4 radii from the corner"),
)

#: The place is z, and the angle that the wave comes from.
RECEIVED_CURRENTS = (
    SolutionCase("easy", _DIPOLE, ("0", "90"), "broadside"),
    SolutionCase("easy", _DIPOLE, ("0.125", "45"), "a slanting wave drives an odd current too"),
    SolutionCase("moderate", replace(_DIPOLE, loads=(Load((73, 0), 0.02, 0),)), ("0", "60"), "into 73 ohms"),
    SolutionCase("moderate", _NAMED["vertical-average"], ("0", "70"), "the ground reflects the wave"),
    SolutionCase("hard", _NAMED["fat-dipole"], ("0.1", "30"), "the end faces receive too"),
    SolutionCase("cruel", _DIPOLE, ("-0.2", "0.1"), "almost along the wire"),
)

MUTUAL_IMPEDANCES = (
    SolutionCase("easy", replace(_DIPOLE, surroundings=Twin(0.5)), (), "the pair of the textbooks"),
    SolutionCase("easy", replace(_DIPOLE, surroundings=Twin(0.25)), (), "a quarter wavelength apart"),
    SolutionCase("moderate", replace(_DIPOLE, surroundings=Twin(1)), (), "a wavelength apart"),
    SolutionCase("hard", replace(_DIPOLE, surroundings=Twin(100)), (), "Z21 is tiny beside Z11"),
    SolutionCase("cruel", replace(_DIPOLE, surroundings=Twin(0.02)), (), "twenty radii apart"),
)
