"""Ground and a twin, in real runs of nec2c and pymininec. Being near the truth shows that they are read right."""

import re
from fractions import Fraction

import numpy as np
import pytest
from wire_codes import NEC4, TEN_METRES, WIRE, failures, nec2c, pymininec, read, unjudged

import fastpath
from reference.problem import FREE_SPACE_IMPEDANCE, Dipole, Gap, Ground, Load, Twin

UPRIGHT, LEVEL = "GW 1 25 0 0 0.5 0 0 5.5 0.01", "GW 1 25 -2.5 0 2 2.5 0 2 0.01"
#: It lies at 126.87 degrees from x, far from the origin.
ASKEW = "GW 1 25 8.5 -5 2 5.5 -1 2 0.01"
SOIL, CENTRE, OFFSET = "GN 2 0 0 0 13 0.005", "EX 0 1 13 0 1 0", "EX 0 1 5 0 1 0"
PAIR = "GW 1 25 0 0 -2.5 0 0 2.5 0.01;GW 2 25 2 0 -2.5 2 0 2.5 0.01;GE 0"
#: Both wires lie along (3, 0, 4), and the second is drawn downwards.
TILTED_PAIR = "GW 1 25 1 1 1 4 1 5 0.01;GW 2 25 4.96 2.6 4.28 1.96 2.6 0.28 0.01;GE 0"
PATTERN = "RP 0 4 5 1000 -20 10 33 70"


def run(deck, pattern=PATTERN):
    results = read(nec2c(f"{deck};{TEN_METRES};{pattern}"))
    assert not failures(results) and "not understood" not in [x.why for x in results.account.left_out]
    (sample,) = results.samples
    return sample


def mininec_run(options):
    (sample,) = read(pymininec(f"-f 29.98 --theta 10,25,4 --phi 10,70,5 {options}")).samples
    return sample


def errors(sample):
    """Of Y, of the current and of the pattern."""
    solution = fastpath.solve(sample.antenna)
    y = complex(solution.admittance.conductance, solution.admittance.susceptance)
    found = [abs(complex(*(part.value for part in sample.parts)) / y - 1)]
    for curve in sample.fields.curves:
        where, values, _, azimuths, *_ = map(np.array, zip(*curve.spots, strict=True))
        truth = solution.current(where) if curve.phased else getattr(solution, curve.quantity)(where, azimuths) ** 0.5
        found.append(abs(values - truth).max() / abs(truth).max())
    return found


def dipole(surroundings, position=None, **more):
    return Dipole("0.001", "0.5", Gap("0.02", position, reading="centre"), surroundings=surroundings, **more)


@pytest.mark.parametrize(
    ("deck", "antenna"),
    [
        (f"{UPRIGHT};GE 1;GN 1;{OFFSET}", dipole(Ground("0.3"), "-0.16")),
        (f"GW 1 25 3 4 5.5 3 4 0.5 0.01;GE 0;GN 1;{OFFSET}", dipole(Ground("0.3"), "0.16")),
        (f"{ASKEW};GE -1;GN 1;{OFFSET}", dipole(Ground("0.2", "horizontal"), "-0.16")),
        (f"{UPRIGHT};GE 1;{CENTRE}", dipole(None)),
        (f"{PAIR};{OFFSET}", dipole(Twin("0.2"), "-0.16")),
        (f"{PAIR};LD 4 1 5 5 50 -80;EX 0 2 5 0 1 0", dipole(Twin("0.2", (50, -80)), "-0.16")),
        (f"{TILTED_PAIR};LD 4 2 21 21 50 80;{OFFSET}", dipole(Twin("0.2", (50, 80)), "-0.16")),
        (
            f"{PAIR};LD 4 1 13 13 10 5;LD 4 2 13 13 60 5;LD 4 1 3 3 0 40;LD 4 2 3 3 0 40;LD 2 0 0 0 2;{CENTRE}",
            dipole(
                Twin("0.2", (50, 0)),
                loads=[Load((0, 40), "0.02", "-0.2"), Load((10, 5), "0.02", 0)],
                wire_impedance=(20, 0),
            ),
        ),
    ],
    ids=range(8),
)
def test_perfect_ground_and_twins(deck, antenna):
    sample = run(deck)
    assert sample.antenna == antenna
    y, current, pattern = errors(sample)
    assert max(y, current) < 0.04 and pattern < 0.01
    assert sample.fields.efficiency.value == pytest.approx(fastpath.solve(antenna).efficiency, abs=0.005)
    assert sample.by_image == (antenna.surroundings is None) and not sample.reflecting_ground


@pytest.mark.parametrize(("wire", "orientation"), [(UPRIGHT, "vertical"), (ASKEW, "horizontal")])
def test_real_ground(wire, orientation):
    sample = run(f"{wire};GE 1;{SOIL};{OFFSET}")
    ground = sample.antenna.surroundings
    assert (ground.orientation, ground.permittivity, sample.reflecting_ground) == (orientation, 13, False)
    assert float(ground.loss_with(FREE_SPACE_IMPEDANCE)) == pytest.approx(59.96 * 10 * 0.005, rel=1e-9)
    y, current, pattern = errors(sample)
    assert max(y, current) < 0.03 and pattern < 0.01


def test_each_rounded_input_is_moved_by_its_rounding():
    sample = run(f"{UPRIGHT};GE 1;GN 0 0 0 0 13 0.005;{CENTRE}")
    ground = sample.antenna.surroundings
    moves = [
        [
            float(getattr(other.surroundings, name) / getattr(ground, name) - 1)
            for name in ("height", "permittivity", "conductivity")
        ]
        for other in sample.perturbed_antennas[2:]
    ]
    assert (np.array(moves) > 0).tolist() == np.eye(3).tolist() and np.max(moves) < 1e-4
    assert run(f"{PAIR};{CENTRE}").perturbed_antennas[-1].surroundings.spacing > Fraction("0.2")


def test_figures_that_mean_something_else_over_real_ground_are_left_out():
    deck = (
        f"{LEVEL};GE 1;LD 2 0 0 0 5;{CENTRE};{TEN_METRES};GN 0 0 0 0 13 0.005;RP 0 3 1 1010 0 0 30;GN 1;RP 0 3 1 1010"
    )
    real, perfect = (results := read(nec2c(deck))).samples
    assert (real.fields.efficiency, [curve.quantity for curve in real.fields.curves]) == (None, ["current"])
    assert perfect.fields.efficiency and perfect.fields.curves[1].quantity == "directivity"
    assert [why.split(",")[0] for why in unjudged(results)] == ["NEC's efficiency", "directive gains"]


def test_a_negative_conductivity_is_the_loss_at_the_first_frequency():
    first, second = read(nec2c(f"{UPRIGHT};GE 1;GN 0 0 0 0 13 -3.14159;{CENTRE};FR 0 2 0 0 29.98 29.98;XQ")).samples
    assert float(first.antenna.surroundings.loss_with(FREE_SPACE_IMPEDANCE)) == pytest.approx(3.14159, rel=1e-9)
    assert second.antenna == first.antenna.scaled(2)


def test_ground_may_change_between_runs_and_makes_another_antenna():
    grounds = ["GN -1", "GN 1", "GN 0 0 0 0 13 0.005", "GN 0 0 0 0 5 0.005", "GN 0 0 0 0 5 0.001", "GN -1"]
    samples = read(nec2c(f"{UPRIGHT};GE 1;{CENTRE};{TEN_METRES};" + ";".join(f"{x};XQ" for x in grounds))).samples
    assert [sample.reflecting_ground for sample in samples] == [False, False, True, True, True, False]
    assert len({sample.series_key for sample in samples}) == 5 and samples[0].antenna == samples[-1].antenna
    finer, higher = (
        run(f"GW 1 41 0 0 {z} 0 0 {z + 5} 0.01;GE 1;GN 1;EX 0 1 21 0 1", "XQ").series_key for z in (0.5, 0.6)
    )
    assert finer == samples[1].series_key != higher


def test_twins_that_differ_are_not_meshes_of_one_antenna():
    decks = [PAIR, PAIR.replace(" 2 0 ", " 3 0 "), f"{PAIR};LD 4 2 13 13 50"]
    assert len({run(f"{deck};{CENTRE}", "XQ").series_key for deck in decks}) == 3


def test_the_twins_currents_are_named_and_must_all_be_there():
    content = nec2c(f"{PAIR};{CENTRE};{TEN_METRES};XQ")
    assert unjudged(read(content)) == ["the currents or charges of the wire that is not fed"]
    (missing,) = failures(read(re.sub(r"\n +50 +2 +0\.2000 .*", "", content)))
    assert "49 of 50 segments" in missing.fault


def second(wire):
    return f"GW 1 25 0 0 -2.5 0 0 2.5 0.01;GW 2 25 {wire};GE 0;{CENTRE}"


@pytest.mark.parametrize(
    ("deck", "reason"),
    [
        (f"{UPRIGHT};GE 1;GN 0 8 0 0 13 0.005 5 0.001;{CENTRE}", "a screen of radial wires"),
        (f"{UPRIGHT};GE 1;GN 0 0 0 0 13 0.005 5 0.001 10 2;{CENTRE}", "a second medium"),
        (f"{UPRIGHT};GE 1;GN 1;GD 0 0 0 0 13 0.005;{CENTRE}", "a second medium"),
        (f"GW 1 25 0 0 1 3 0 5 0.01;GE 1;GN 1;{CENTRE}", "slopes"),
        (f"GW 1 25 0 0 -1 0 0 4 0.01;GE 0;GN 1;{CENTRE}", "enters the ground"),
        (f"GW 1 25 0 0 0.005 0 0 5 0.01;GE 1;GN 1;{CENTRE}", "must clear the ground by a radius"),
        (f"GW 1 5 0 0 0.0001 0 0 5 0.00005;GE 1;GN 1;{OFFSET.replace('5', '3')}", "GE 1 joins them"),
        (f"GW 1 25 0 0 0.05 5 0 0.05 0.01;GE 1;GN 1;{CENTRE}", "below the limit for a horizontal dipole"),
        (f"{UPRIGHT};GE 1;GN 0 0 0 0 2000 0.005;{CENTRE}", "the ground's permittivity"),
        (f"{UPRIGHT};GM 1 1 0 0 0 2;GE 1;GN 1;{CENTRE}", "two wires over ground"),
        (f"{PAIR};{CENTRE};EX 0 2 13 0 1 0", "a second source is on segment 38"),
        (second("2 0 -2.5 2 0 2.6 0.01"), "differ in length"),
        (second("2 0 -2.5 2 0 2.5 0.011"), "differ in radius"),
        (second("2 0 -2.49 2 0 2.51 0.01"), "are staggered"),
        (second("2 -1.5 -2 2 1.5 2 0.01"), "are not parallel"),
        (second("0 0 3 0 0 8 0.01"), "lie on one line"),
        (second("0.1 0 -2.5 0.1 0 2.5 0.01"), "below the limit for a twin"),
        (f"{PAIR};LD 4 2 12 12 50;{CENTRE}", "not loaded alike"),
        (f"{PAIR};LD 5 1 0 0 1e6;{CENTRE}", "not loaded alike"),
        (f"{PAIR};LD 2 2 0 0 5;{CENTRE}", "not loaded alike"),
        (f"{PAIR};LD 4 1 13 13 50;{CENTRE}", "more resistance than the one that faces it"),
        (f"{PAIR};LD 4 2 13 13 50;EX 5 1 13 0 1", "a source of no width"),
    ],
    ids=lambda text: "" if ";" in text else text,
)
def test_what_nec_has_that_is_not_solved(deck, reason):
    sample = run(deck, "XQ")
    assert sample.skipped and reason in sample.fault, sample.fault


FORTRAN_GROUND = NEC4.replace(WIRE, WIRE.replace(".00000      .00000", ".50000      .00000")).replace(
    "PERFECT GROUND",
    "FINITE GROUND.  SOMMERFELD SOLUTION\n RELATIVE DIELECTRIC CONST.= 13.000\n CONDUCTIVITY= 5.000E-03 MHOS/METER\n"
    " COMPLEX DIELECTRIC CONSTANT= 1.30000E+01-2.99800E+00",
)


@pytest.mark.parametrize(
    ("old", "new", "reason"),
    [
        ("", "", ""),
        ("-2.998", "-3.998", "disagree with its complex dielectric constant"),
        ("= 13.000", "= 14.000", "disagree with its complex dielectric constant"),
        ("-2.99800E+00", "", "cut short or damaged"),
        ("SOMMERFELD", "OTHER", "not one that is known"),
    ],
)
def test_the_ground_in_fortrans_layout(old, new, reason):
    (sample,) = read(FORTRAN_GROUND.replace("1     1 1.0", "1     3 1.0").replace(old, new)).samples
    assert reason in sample.fault and sample.skipped == bool(reason)
    assert reason or (sample.antenna.surroundings.height, sample.antenna.surroundings.permittivity) == (
        Fraction("0.15"),
        13,
    )


MININEC_PAIR = "-w 20,1,1,1,4,1,5,0.01 -w 20,4.96,2.6,4.28,1.96,2.6,0.28,0.01"
MININEC_LEVEL = "-w 20,8.5,-5,2,5.5,-1,2,0.01 --excitation-pulse=5"


@pytest.mark.parametrize(
    ("options", "surroundings"),
    [
        ("-w 20,3,4,5.5,3,4,0.5,0.01 --medium=0,0,0 --excitation-pulse=5", Ground("0.3")),
        (f"{MININEC_LEVEL} --medium=0,0,0", Ground("0.2", "horizontal")),
        (f"{MININEC_PAIR} --excitation-pulse=34 --load 50+80j --attach-load 1,5", Twin("0.2", (50, 80))),
    ],
)
def test_perfect_ground_and_a_twin_in_mininec(options, surroundings):
    sample = mininec_run(options)
    assert sample.antenna.surroundings == surroundings
    y, current, pattern = errors(sample)
    assert max(y, current) < 0.15 and pattern < 0.03


def test_mininec_has_the_real_ground_that_it_states_but_the_impedance_of_perfect_ground():
    results = read(pymininec(f"-f 29.98 {MININEC_LEVEL} --medium=13,0.005,0 --option none"))
    (real,) = results.samples
    assert real.antenna.surroundings == Ground(
        "0.2", "horizontal", permittivity=13, conductivity="0.005", frequency="29.98MHz"
    )
    assert real.parts == mininec_run(f"{MININEC_LEVEL} --medium=0,0,0").parts
    assert "over perfect ground" in results.notes[1] and not unjudged(results)


@pytest.mark.parametrize(
    ("options", "reason"),
    [
        (f"{MININEC_LEVEL} --medium=13,0.005,0,10 --medium 5,0.001,-1", "a second medium"),
        (
            f"{MININEC_LEVEL} --medium=13,0.005,0,9 --medium 5,1,0 --radial-count 8 --radial-radius 0.001",
            "radial wires",
        ),
        (f"{MININEC_PAIR} --excitation-pulse=5 --load 50 --attach-load 1,24", "not loaded alike"),
    ],
)
def test_what_mininec_has_that_is_not_solved(options, reason):
    results = read(pymininec(f"-f 29.98 --option none {options}"))
    assert reason in results.samples[0].fault and "not understood" not in unjudged(results)
