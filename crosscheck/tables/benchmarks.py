"""The named benchmark problems, graded from easy to cruel.

They are the rows of the shipped tables `benchmarks`, `wire-benchmarks` and `surroundings-benchmarks`, and the cases on
which the validator tries a live solver. Sizes are in wavelengths. A name, once released, keeps its antenna.
"""

from math import inf
from typing import Literal, NamedTuple, TypeAlias

from reference.problem import (
    Antenna,
    Circuit,
    Coax,
    Dipole,
    Frill,
    Gap,
    Ground,
    Load,
    Metal,
    Monopole,
    Surroundings,
    Twin,
)
from reference.problem.feeds import Reading
from reference.problem.surroundings import Orientation
from reference.problem.units import SPEED_OF_LIGHT

Grade: TypeAlias = Literal["easy", "moderate", "hard", "cruel"]
GRADES: tuple[Grade, ...] = ("easy", "moderate", "hard", "cruel")


class Benchmark(NamedTuple):
    """One named problem. Its `name` is unique over the tables, and its `note` says what it tests in a solver."""

    grade: Grade
    name: str
    antenna: Antenna
    note: str


#: The table `benchmarks`: monopoles on a cable.
CABLE_BENCHMARKS = (
    Benchmark(
        "easy", "quarter-wave-tube", Monopole(0.0159, 0.25, Coax(2)), "the feed of Table I under a quarter-wave tube"
    ),
    Benchmark("easy", "quarter-wave-rod", Monopole(0.0159, 0.25, Coax(2), end="rod"), "the same with a closed end"),
    Benchmark("easy", "classic-quarter-wave", Monopole(0.007022, 0.25, Coax(3)), "a radius common in the literature"),
    Benchmark("easy", "classic-half-wave", Monopole(0.007022, 0.5, Coax(3)), "near antiresonance the feed decides B"),
    Benchmark("easy", "stub", Monopole(0.05, 0.1, Coax(3), end="rod"), "a small domain with no thin part"),
    Benchmark("easy", "infinite", Monopole(0.0159, inf, Coax(2)), "the feed alone; needs an absorbing boundary"),
    Benchmark(
        "moderate", "rod-on-ptfe", Monopole(0.005, 0.24, Coax(3.35, 2.1), end="rod"), "a pin on a 50-ohm PTFE connector"
    ),
    Benchmark("moderate", "infinite-on-ptfe", Monopole(0.005, inf, Coax(3.35, 2.1)), "that connector's feed alone"),
    Benchmark("moderate", "thin-wire", Monopole(0.001, 0.25, Coax(2.3), end="rod"), "a wire on a 50-ohm air line"),
    Benchmark("moderate", "five-eighths", Monopole(0.05, 0.625, Coax(1.2)), "a thick tube with a narrow gap"),
    Benchmark(
        "moderate", "wide-gap", Monopole(0.0159, 1.3, Coax(4.72), end="rod"), "the aperture field is far from TEM"
    ),
    Benchmark("moderate", "thick", Monopole(0.2, 0.25, Coax(1.5), end="rod"), "the end face radiates"),
    Benchmark("hard", "hair", Monopole(1e-05, 0.25, Coax(2.3)), "25000 radii long"),
    Benchmark("hard", "short", Monopole(0.001, 0.01, Coax(2.3), end="rod"), "G is tiny beside B"),
    Benchmark("hard", "long", Monopole(0.005, 10.25, Coax(2.3)), "phase error builds up along the tube"),
    Benchmark("hard", "thin-gap", Monopole(0.0159, 0.25, Coax(1.001)), "B grows as the logarithm of the gap"),
    Benchmark(
        "hard",
        "rod-on-ceramic",
        Monopole(0.005, 0.25, Coax(10, 10), end="rod"),
        "the dielectric sharpens the edge singularity",
    ),
    Benchmark("hard", "overmoded-tube", Monopole(0.5, 0.75, Coax(1.2)), "a mode propagates inside the tube"),
    Benchmark("cruel", "near-resonance", Monopole(0.38275, 0.5, Coax(1.2)), "ka is 6e-5 above the first zero of J0"),
    Benchmark("cruel", "thinnest", Monopole(1e-08, 0.25, Coax(10000)), "over seven decades of scale"),
    Benchmark("cruel", "thinnest-gap", Monopole(0.05, 0.25, Coax(1.000000001)), "the gap is 1e-9 of the radius"),
    Benchmark("cruel", "shortest", Monopole(1e-05, 0.0001, Coax(2.3)), "G lies ten digits below B"),
    Benchmark("cruel", "longest", Monopole(0.001, 10000, Coax(2.3)), "ten thousand wavelengths"),
    Benchmark("cruel", "thickest", Monopole(2, 1, Coax(1.1), end="rod"), "four wavelengths across"),
)

#: In hertz. The wavelength is one metre, so the sizes can be read as metres too.
_FREQUENCY = SPEED_OF_LIGHT
_COPPER = Metal(_FREQUENCY, conductivity=58_000_000)
_COIL = Circuit(_FREQUENCY, resistance=2, inductance="220e-9")
_TRAP = Circuit(_FREQUENCY, resistance=20_000, inductance="100e-9", capacitance="2.8e-12", parallel=True)
_RESISTORS = [Load((20 * abs(n), 0), 0.02, n / 10) for n in range(-7, 8) if n]

#: The table `wire-benchmarks`: gaps, frills, dipoles, loads and wire with an impedance.
WIRE_BENCHMARKS = (
    Benchmark("easy", "half-wave-dipole", Dipole(0.001, 0.5, Gap(0.02)), "a thin wire on a lumped port"),
    Benchmark(
        "easy",
        "half-wave-centre",
        Dipole(0.001, 0.5, Gap(0.02, reading="centre")),
        "the same read at the middle of the gap as in NEC",
    ),
    Benchmark("easy", "half-wave-rod", Dipole(0.005, 0.48, Gap(0.02), end="rod"), "a solid wire near resonance"),
    Benchmark("easy", "full-wave-dipole", Dipole(0.001, 1, Gap(0.04)), "near antiresonance the gap decides B"),
    Benchmark("easy", "gap-monopole", Monopole(0.002, 0.25, Gap(0.01)), "the gap stands on the ground"),
    Benchmark("easy", "frill-dipole", Dipole(0.005, 0.5, Frill(2.3)), "the magnetic frill of the textbooks"),
    Benchmark(
        "moderate",
        "offset-dipole",
        Dipole(0.001, 0.5, Gap(0.02, 0.08, reading="centre")),
        "fed about a third of the way along",
    ),
    Benchmark("moderate", "raised-feed", Monopole(0.005, 0.4, Gap(0.02, 0.15), end="rod"), "the gap has an image"),
    Benchmark(
        "moderate",
        "open-gap",
        Dipole(0.01, 0.5, Gap(0.01, open=True), end="rod"),
        "the faces of the cut add capacitance",
    ),
    Benchmark(
        "moderate",
        "coil-loaded",
        Monopole(0.001, 0.125, Gap(0.005), loads=[Load(_COIL, 0.005, 0.0625)]),
        "a short whip with a coil half-way up",
    ),
    Benchmark(
        "moderate",
        "copper-dipole",
        Dipole(0.0001, 0.5, Gap(0.02, reading="centre"), wire_impedance=_COPPER),
        "the skin effect",
    ),
    Benchmark("moderate", "fat-dipole", Dipole(0.05, 0.4, Gap(0.04), end="rod"), "four diameters long"),
    Benchmark(
        "hard",
        "trap-dipole",
        Dipole(0.001, 0.9, Gap(0.02), loads=[Load(_TRAP, 0.02, -0.24), Load(_TRAP, 0.02, 0.24)]),
        "two traps near their resonance",
    ),
    Benchmark(
        "hard",
        "resistive-taper",
        Dipole(0.002, 1.6, Gap(0.02, reading="centre"), loads=_RESISTORS),
        "fourteen resistors damp the echo",
    ),
    Benchmark("hard", "reactive-wire", Dipole(0.001, 0.4, Gap(0.02), wire_impedance=(0, 2000)), "a slow surface wave"),
    Benchmark(
        "hard", "short-copper", Dipole(0.00005, 0.01, Gap(0.001), wire_impedance=_COPPER), "most of a tiny G is loss"
    ),
    Benchmark(
        "hard", "long-wire", Dipole(0.001, 10.5, Gap(0.05, -5, reading="centre")), "fed near one end of ten wavelengths"
    ),
    Benchmark("hard", "thick-tube", Dipole(0.5, 1.5, Gap(0.1)), "the gap drives a mode inside the tube"),
    Benchmark("cruel", "narrowest-band", Dipole(0.01, 0.5, Gap(1e-8)), "the gap is a millionth of the radius"),
    Benchmark("cruel", "widest-band", Dipole(0.001, 1.2, Gap(1)), "the gap is a wavelength wide"),
    Benchmark(
        "cruel",
        "band-at-tip",
        Dipole(0.005, 0.5, Gap(0.01, 0.244), end="rod"),
        "the gap ends a tenth of its width from the tip",
    ),
    Benchmark(
        "cruel",
        "touching-bands",
        Dipole(0.001, 0.5, Gap(0.001), loads=[Load((0, -500), 0.001, 0.001)]),
        "a capacitor touches the gap",
    ),
    Benchmark("cruel", "thinnest-dipole", Dipole(1e-8, 0.5, Gap(0.001)), "fifty million radii long"),
    Benchmark(
        "cruel",
        "resonant-cut",
        Dipole(0.38275, 1, Gap(0.05, open=True), end="rod"),
        "the open gap is 6e-5 in ka from its resonance",
    ),
)


def _half_wave(surroundings: Surroundings, reading: Reading = "centre") -> Dipole:
    """The dipole of `half-wave-centre`, or with the mean `reading` of `half-wave-dipole`, in these surroundings."""
    return Dipole(0.001, 0.5, Gap(0.02, reading=reading), surroundings=surroundings)


def _soil(height: float, orientation: Orientation = "vertical") -> Ground:
    """Average ground, with about the loss of 5 mS/m at 14 MHz."""
    return Ground(height, orientation, permittivity=13, loss=6.4)


def _sea(height: float, orientation: Orientation = "vertical") -> Ground:
    """Sea water, with about the loss of 5 S/m at 14 MHz."""
    return Ground(height, orientation, permittivity=81, loss=6400)


_CONDUCTING_SOIL = Ground(0.1, "horizontal", permittivity=13, conductivity=0.1, frequency=_FREQUENCY)
_COILS = [Load(_COIL, 0.005, -0.0625), Load(_COIL, 0.005, 0.0625)]

#: The table `surroundings-benchmarks`: dipoles over ground, and beside a twin.
SURROUNDINGS_BENCHMARKS = (
    Benchmark("easy", "vertical-perfect", _half_wave(Ground(0.5)), "a dipole and its image in line"),
    Benchmark("easy", "horizontal-perfect", _half_wave(Ground(0.25, "horizontal")), "the image is reversed"),
    Benchmark("easy", "vertical-average", _half_wave(_soil(0.5), "mean"), "upright over average ground"),
    Benchmark("easy", "horizontal-average", _half_wave(_soil(0.25, "horizontal")), "a quarter wavelength up"),
    Benchmark("easy", "twin-shorted", _half_wave(Twin(0.5)), "a parasitic element half a wavelength away"),
    Benchmark("moderate", "vertical-sea", _half_wave(_sea(0.3)), "the field barely enters sea water"),
    Benchmark(
        "moderate",
        "rod-over-ground",
        Dipole(0.005, 0.48, Gap(0.02), end="rod", surroundings=_soil(0.3)),
        "the lower face looks at the ground",
    ),
    Benchmark(
        "moderate",
        "copper-over-ground",
        Dipole(0.0001, 0.5, Gap(0.02, reading="centre"), wire_impedance=_COPPER, surroundings=_CONDUCTING_SOIL),
        "too low for reflection coefficients",
    ),
    Benchmark("moderate", "twin-terminated", _half_wave(Twin(0.25, (73, -42.5)), "mean"), "the twin takes power"),
    Benchmark(
        "hard",
        "coils-over-ground",
        Dipole(0.001, 0.25, Gap(0.005), loads=_COILS, surroundings=_soil(0.135)),
        "a short loaded dipole whose tip is near the ground",
    ),
    Benchmark("hard", "horizontal-sea", _half_wave(_sea(0.03, "horizontal")), "the image nearly cancels the radiation"),
    Benchmark(
        "hard", "nearly-air", _half_wave(Ground(0.1, "horizontal", permittivity=1.001)), "two branch points nearly meet"
    ),
    Benchmark("hard", "twin-far", _half_wave(Twin(100)), "the echo is a few millionths of Y"),
    Benchmark("cruel", "lowest-vertical", _half_wave(_soil(0.251), "mean"), "the tip clears the ground by one radius"),
    Benchmark("cruel", "lowest-horizontal", _half_wave(_soil(0.01, "horizontal")), "ten radii above the ground"),
    Benchmark("cruel", "twin-nearest", _half_wave(Twin(0.02)), "twenty radii apart the pair is a resonant line"),
)
