"""MININEC's output: BASIC's layout as written here, and real runs of pymininec."""

import pickle
from fractions import Fraction

import pytest
from wire_codes import MININEC, pymininec, read

import fastpath
from crosscheck.readers.wires.model import GroundGap
from crosscheck.validation.fields.measures import field_measures
from reference.problem import FREE_SPACE_IMPEDANCE, Circuit, Dipole, Gap, InputError, Load, Metal, Monopole

MONOPOLE = "-w 20,0,0,0,0,0,2.5,0.01 --medium=0,0,0 --excitation-pulse=1"
DIPOLE = "-w 20,0,0,-2.5,0,0,2.5,0.01 --excitation-pulse=6"
HERTZ = 29_980_000


def run(options):
    (sample,) = read(pymininec(f"-f 29.98 --theta 0,20,10 --phi 0,70,3 {options}")).samples
    return sample


def errors(sample):
    return [measure.error for measure in field_measures(sample, FREE_SPACE_IMPEDANCE, None)]


def test_the_model_and_the_admittance_come_from_the_file():
    (sample,) = read(MININEC).samples
    assert sample.antenna == Monopole("0.001", "0.25", GroundGap("0.0625", reading="centre"))
    assert [part.value * Fraction("1600.25") for part in sample.parts] == [40, 0.5]
    assert sample.segments == (125, 125, 125, False)


def test_a_source_on_the_ground_is_half_of_a_dipoles():
    half = Monopole(0.005, 0.25, GroundGap(0.01, reading="centre"), loads=[Load((5, 20), 0.01, 0.005)])
    whole = Dipole(0.005, 0.5, Gap(0.02, reading="centre"), loads=[Load((10, 40), 0.02, 0)])
    one, other = (fastpath.solve(pickle.loads(pickle.dumps(x.scaled(1.1)))).admittance for x in (half, whole))
    assert (one.conductance, one.susceptance) == pytest.approx((2 * other.conductance, 2 * other.susceptance), 1e-10)


@pytest.mark.parametrize(
    ("old", "new", "reason"),
    [
        ("GROUND):  0", "GROUND):  1", "the constants of the real ground are cut short"),
        ("LOADS 0", "LOADS 1", "their list is cut short"),
        ("SOURCES :  1", "SOURCES :  2", "a second source"),
        ("PULSE  1", "PULSE  7", "which the geometry does not have"),
        ("WIRES: 1", "WIRES: 2", "the list of wires is cut short"),
        (" 0   0   1.25", " .1   0   1.25", "the wire is curved"),
        (
            "LOADS 0",
            "LOADS 1\nPULSE NO., ORDER OF S-PARAMETER FUNCTION: 2 , 0\nNUMERATOR, DENOMINATOR OF S^ 0 : 5 , 1",
            "the unit of S",
        ),
    ],
)
def test_a_run_with_no_true_value_is_skipped_with_the_reason(old, new, reason):
    (sample,) = read(MININEC.replace(old, new)).samples
    assert sample.skipped and reason in sample.fault


def test_damage_is_refused_and_nan_fails():
    with pytest.raises(InputError, match="line 17: the impedance is cut short"):
        read(MININEC.replace("-.5 J)", "-."))
    first, second = read(MININEC.replace("40 ,", "NAN ,") + MININEC).samples
    assert (first.parts, first.skipped, len(second.parts)) == ((), False, 2)


@pytest.mark.parametrize(
    ("plain", "options"),
    [
        (MONOPOLE, "-w 20,0,0,2.5,0,0,0,0.01 --medium=0,0,0 --excitation-pulse=20"),
        (MONOPOLE, f"{MONOPOLE} --excitation-voltage 3+4j --option far-field-absolute --ff-distance 90 --ff-power 5"),
        (DIPOLE, "-w 20,-1,2,-1,2,2,3,0.01 --excitation-pulse=6"),
        (DIPOLE, "-w 14,0,0,-1,0,0,2.5,0.01 -w 6,0,0,-1,0,0,-2.5,0.01 --excitation-pulse=14"),
        (DIPOLE, "-w 7,14,0,0,2.5,0,0,-1,0.01 -w 3,6,0,0,-2.5,0,0,-1,0.01 --excitation-pulse=19"),
    ],
)
def test_one_antenna_however_it_is_built(plain, options):
    sample, expected = run(options), run(plain)
    assert sample.antenna == expected.antenna
    assert len(sample.fields.curves[0].spots) == len(expected.fields.curves[0].spots)
    assert errors(sample) == pytest.approx(errors(expected), abs=3e-4)
    assert errors(sample)[0] < 0.1 and errors(sample)[1] < 0.005


def test_an_offset_feed_is_a_segment_around_its_pulse():
    assert run(DIPOLE).antenna == Dipole("0.001", "0.5", Gap("0.025", "-0.1", reading="centre"))


def test_tapered_segments_are_read_from_the_pulses():
    sample = run("-w 8,0,0,0,0,0,2.55,0.001 --medium=0,0,0 --excitation-pulse=1 --taper-wire 1,1")
    assert float(sample.antenna.feed.width) == pytest.approx(0.255 / 255 / 2, rel=1e-3)  # They double in length.


@pytest.mark.parametrize(
    ("load", "ohms"),
    [
        ("--load 20-30j", (20, -30)),
        ("--rlc-load 10,1e-6,1e-10", Circuit(HERTZ, resistance=10, inductance=1e-6, capacitance=1e-10).ohms),
        ("--trap-load 0,2e-7,1e-11", Circuit(HERTZ, inductance=2e-7, capacitance=1e-11, parallel=True).ohms),
    ],
)
def test_lumped_loads(load, ohms):
    (found,) = (sample := run(f"{MONOPOLE} {load} --attach-load 1,9")).antenna.loads
    assert (complex(*found.ohms), found.width, found.position) == (
        pytest.approx(complex(*ohms)),
        *map(Fraction, ("0.0125", "0.1")),
    )
    assert max(errors(sample)) < 0.08


def test_skin_effect_is_an_impedance_of_the_whole_wire():
    antenna = run(f"{DIPOLE} --skin-effect-conductivity 1e4").antenna
    metal = Dipole(antenna.radius, antenna.length, antenna.feed, wire_impedance=Metal(HERTZ, conductivity=10**4))
    assert antenna.loads == ()
    assert fastpath.solve(antenna).efficiency == pytest.approx(fastpath.solve(metal).efficiency, rel=1e-5)


def test_a_sweep_is_one_antenna():
    results = read(pymininec(f"-f 10 --frequency-increment 10 --frequency-steps 3 --option none {MONOPOLE}"))
    assert [sample.antenna for sample in results.samples] == [results.samples[0].antenna.scaled(k) for k in (1, 2, 3)]


@pytest.mark.parametrize(
    ("options", "reason"),
    [
        (f"{MONOPOLE} --insulation-load 0.02,3", "the wire is insulated"),
        (f"{MONOPOLE} --insulation-load 0.02,3 --skin-effect-conductivity 1e6", "the wire is insulated"),
        (f"{DIPOLE} --excitation-pulse 3 --excitation-voltage 1 --excitation-voltage 1", "a second source"),
        (MONOPOLE.replace("m=0,0,0", "m=13,0.005,0"), "touches real ground"),
        ("-a 10,2,0,140,0.01", "the wire is an arc"),
        ("-H 24,2,0.5,0.005,0.1,0.1 --medium=0,0,0 --excitation-pulse=1", "the wire is a helix"),
        (f"{MONOPOLE} -w 3,0,0,2.5,1,0,2.5,0.01", "the wire is bent"),
    ],
)
def test_the_real_obstacle_is_named(options, reason):
    sample = run(options)
    assert sample.skipped and reason in sample.fault
