"""NEC's output: the layouts of NEC-4 and NEC-5 as written here, and real runs of nec2c."""

import math
import re
from fractions import Fraction

import pytest
from wire_codes import FUSED, JOINED, NEC4, NEC5, ROW, TEN_METRES, WIRE, nec2c, read, unjudged

import fastpath
from crosscheck.validation.fields.measures import field_measures
from reference.problem import Circuit, Dipole, Gap, InputError, Load, Metal, Monopole

HERTZ = 29_980_000
UPRIGHT, GROUND, BASE = "GW 1 10 0 0 0 0 0 2.5 0.01", "GE 1;GN 1", "EX 0 1 1 0 1 0"
MONOPOLE = f"{UPRIGHT};{GROUND}"
DIPOLE, CENTRE = "GW 1 25 0 0 -2.5 0 0 2.5 0.01;GE 0", "EX 0 1 13 0 1 0"
PATTERN = "RP 0 10 3 1000 0 0 20 70"


def run(deck, **given):
    (sample,) = read(nec2c(f"{deck};{TEN_METRES};{PATTERN}"), **given).samples
    return sample


def dipole(position=None, **more):
    return Dipole("0.001", "0.5", Gap("0.02", position, reading="centre"), **more)


def errors(sample):
    """Of Y, and of all else that the run prints."""
    y = fastpath.solve(sample.antenna).admittance
    error = abs(complex(*(part.value for part in sample.parts)) / complex(y.conductance, y.susceptance) - 1)
    return [error, *(measure.error for measure in field_measures(sample, Fraction("376.73"), None))]


def test_the_model_and_the_admittance_come_from_the_file():
    results = read(NEC4)
    (sample,) = results.samples
    assert sample.antenna == Monopole("0.001", "0.25", Gap("0.05", reading="centre"))
    assert [part.value for part in sample.parts] == [Fraction("0.0177"), Fraction("-0.01")]
    assert (results.delta_gap, sample.widthless, sample.hertz) == (True, False, HERTZ)
    assert results.notes == [
        "The model is a monopole 2.5 m high and 0.01 m in radius, fed at its base across one segment."
    ]


@pytest.mark.parametrize(
    ("content", "position"),
    [
        (NEC5, None),
        (NEC5.replace("1   -1    0", "1    1    1"), None),
        (NEC5.replace("1   -1    0", "1    1    0"), Fraction("0.05")),
        (NEC5.replace("1   -1    0", "1   -1    2"), Fraction("0.05")),
        (NEC4.replace("EX   0", "EX   5"), None),
        (NEC4.replace("1     1 1.0", "1 *   3 1.0"), Fraction("0.1")),
    ],
    ids=range(6),
)
def test_a_source_on_a_node_has_no_width(content, position):
    (sample,) = read(content).samples
    assert (sample.widthless, sample.antenna.feed.position, sample.antenna.feed.width * 10**8) == (True, position, 1)
    assert sample.parts[0].value == Fraction("0.0177")


def test_delta_gap_takes_the_width_from_any_source():
    (sample,) = read(NEC4, delta_gap=True).samples
    assert (sample.widthless, sample.antenna) == (True, read(NEC5).samples[0].antenna)


def tall(height):
    """NEC-2's two tables, in its own formats, for a mast of two segments."""
    wire = (
        f" {1:5d}{0:11.5f}{0:11.5f}{0:11.5f} {0:11.5f}{0:11.5f}{height:11.5f}{0.5:11.5f}      2        1     2       1"
    )
    fields = [[f"{x:10.5f}" for x in (2000, 0, height * share, height / 2)] for share in (0.25, 0.75)]
    rows = [
        f" {n:5d}{''.join(x if len(x) == 10 else '*' * 10 for x in row)}   90.00000   0.00000   0.50000 {joints}      1"
        for n, row, joints in zip((1, 2), fields, ("    1    1    2", "    1    2    0"), strict=True)
    ]
    moved = wire.replace("    0.00000", " 2000.00000", 1).replace("     0.00000", "  2000.00000", 1)
    content = NEC4.replace(WIRE, moved).replace(
        JOINED, f"{JOINED}\n - - - - SEGMENTATION DATA - - - -\n" + "\n".join(rows)
    )
    return content.replace("2.9980E+01", "2.9980E-03").replace("1.0000E+01 M", "1.0000E+05 M")


@pytest.mark.parametrize(("height", "mark"), [(1500, "0.000001125.00000"), (2500, "12000.00000"), (15000, "*****")])
def test_columns_that_touch_or_overflow(height, mark):
    content = tall(height)
    assert mark in content
    assert read(content).samples[0].antenna.length == Fraction(height, 10**5)
    if height < 10_000:
        shifted = content.replace(f"{height:11.5f}    0.50000", "  100.00000    0.50000")
        assert shifted != content  # The segments now stand alone.
        assert float(read(shifted).samples[0].antenna.length) == pytest.approx(height / 1e5)


@pytest.mark.parametrize("b", ["-1.00000E-002", "-1.00000D-02"])
def test_other_exponents(b):
    content = NEC4.replace("-1.00000E-02", b).replace("0.00000E+00 1.77", "1.00000-120 1.77")
    if "D" in b:
        content = re.sub(r"(?<=[0-9])E(?=[+-])", "D", content)
    assert read(content).samples[0].parts[1].value == Fraction("-0.01")


def card(text):
    return NEC4.replace(" ***** INPUT", f" ***** INPUT LINE  0  {text}\n ***** INPUT")


def loaded(content, text, row):
    content = content.replace(" ***** INPUT", f" ***** INPUT LINE  0  LD {text}\n ***** INPUT")
    return content.replace("THIS STRUCTURE IS NOT LOADED", f"LOCATION\n{row}")


@pytest.mark.parametrize(
    ("content", "reason"),
    [
        (NEC4.replace("PERFECT GROUND", "FINITE GROUND.  SOMMERFELD SOLUTION"), "real ground are cut short"),
        (NEC4.replace("THIS STRUCTURE IS NOT LOADED", "LOCATION  RESISTANCE"), "does not match the LD cards"),
        (loaded(NEC4, "4 1 2 2 5.00000E+01", "1 2 2 6.0000E+01 FIXED IMPEDANCE"), "does not match the LD cards"),
        (loaded(NEC4, "5 0 0 0 1.00000E+06 2.00000E+02", "ALL 1.0000E+06 WIRE"), "magnetic"),
        (loaded(NEC4, "6 1 2 2 5.00000E+01", "1 2 2 5.0000E+01 SERIES"), "a load of type 6"),
        (loaded(NEC5, "4 1 2 2 5.00000E+01", "1 2 2 5.0000E+01 FIXED IMPEDANCE"), "lumped loads have no width"),
        (NEC4.replace("1     1 1.0", "1     9 1.0"), "which the structure does not have"),
        (NEC4.replace(ROW, f"{ROW}\n{ROW}"), "a second source"),
        (card("EX 1 1 1 0 4.50000E+01"), "an incident field is a second source"),
        (NEC4.replace(WIRE, f"{WIRE}\n{WIRE}"), "the wires overlap"),
        (NEC4.replace("     .00000    2.5", "    1.00000    2.5"), "the wire slopes"),
        (NEC4.replace(".00000      .00000", "-.10000      .00000"), "the wire enters the ground"),
        (NEC4.replace(".01000", ".00000"), "the radius is printed as 0"),
        (NEC4.replace(".01000", "30.00000"), "in wavelengths, radius"),
        (NEC4.replace(JOINED, ""), "no contact with the ground"),
        (NEC4.replace(JOINED, f"{JOINED}\n THE STRUCTURE HAS BEEN MOVED"), "no table of segments"),
        (NEC4.replace(JOINED, f"{JOINED}\n THIS WIRE IS A CATENARY"), "a catenary"),
        (card("IS 0 1 1 5 2.00000E+00"), "insulated"),
        (card("UM 0 0 0 0 8.00000E+01"), "not in free space"),
        (card("ZZ 0 0 0 0"), "a ZZ card"),
        (NEC5.replace("elements:  0", "elements:  4"), "surface patches"),
        (NEC5.replace(" GE 1", " GM 0 1 0.0\n GE 1"), "a GM card"),
    ],
    ids=lambda text: text[:30] if len(text) < 100 else "",
)
def test_a_run_with_no_true_value_is_skipped_with_the_reason(content, reason):
    (sample,) = read(content).samples
    assert sample.skipped and reason in sample.fault


@pytest.mark.parametrize(("on", "off"), [("IS 0 1 1 5 2.0", "IS -1 0 0 0"), ("UM 0 0 0 0 80.0", "UM 0 0 0 0 0.0")])
def test_a_card_that_is_cancelled_is_no_obstacle(on, off):
    assert read(card(f"{on}\n ***** INPUT LINE  0  {off}")).samples[0].parts


def test_nec5_has_a_conductivity():
    (sample,) = read(loaded(NEC5, "5 1 1 5 1.00000E+06 1.00000E+00", "1 1 5 1.0000E+06 WIRE")).samples
    assert sample.antenna.wire_impedance == Metal(HERTZ, conductivity=10**6)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (ROW, ROW[:-18], "line 17: the row of input parameters is cut short"),
        (ROW, ROW[:-4], "cut short"),
        (ROW, "", "ends before the row"),
        ("STRUCTURE SPECIFICATION", "", "no structure specification"),
        ("STRUCTURE IMPEDANCE LOADING", "OTHER", "does not state the structure impedance loading"),
    ],
)
def test_a_damaged_file_is_refused(old, new, message):
    with pytest.raises(InputError, match=message):
        read(NEC4.replace(old, new))


@pytest.mark.parametrize("word", ["        NaN         NaN", "-nan -nan", "*" * 24, "-1.#IND0E+000 1.#QNANE+000"])
def test_no_number_fails_its_own_run(word):
    first, second = read(NEC4.replace(FUSED, word) + NEC4).samples
    assert (first.skipped, first.parts, first.fault) == (False, (), "the input admittance is not a number")
    assert second.parts


def test_only_the_end_may_be_given():
    assert read(NEC4, end="rod").samples[0].antenna.end == "rod"
    with pytest.raises(InputError, match="--radius does not apply"):
        read(NEC4, radius="1mm")


@pytest.mark.parametrize(
    "deck",
    [
        f"{MONOPOLE};{BASE}",
        f"GW 1 10 0 0 0 0 0 2500 10;GS 0 0 0.001;{GROUND};{BASE}",
        f"GW 1 10 0 0 0 0 0 2500000 10000;GS 0 0 1e-6;{GROUND};{BASE}",
        f"GW 1 10 0 0 2.5 0 0 0 0.01;{GROUND};EX 0 1 10 0 3 4",
        f"GW 2 5 0 0 2.5 0 0 1.25 0.01;GW 1 5 0 0 0 0 0 1.25 0.01;{GROUND};{BASE}",
        f"GW 1 10 0 0 0 2.5 0 0 0.01;GM 0 0 0 -90 0 3 4 0 0;{GROUND};{BASE}",
    ],
)
def test_one_monopole_however_it_is_built(deck):
    sample, plain = run(deck), run(f"{MONOPOLE};{BASE}")
    assert sample.antenna == Monopole("0.001", "0.25", Gap("0.025", reading="centre"))
    assert errors(sample) == pytest.approx(errors(plain), abs=1e-4) and max(errors(sample)) < 0.02


@pytest.mark.parametrize(
    ("deck", "antenna"),
    [
        (f"{DIPOLE};{CENTRE}", dipole()),
        (f"{DIPOLE};EX 0 1 8 0 0 -2", dipole("-0.1")),
        ("GW 1 25 1 2 3 -2 2 -1 0.01;GE 0;EX 0 1 8 0 3 -4", dipole("0.1")),
        ("GW 1 25 2.5 0 9 -2.5 0 9 0.01;GE 1;EX 0 1 8 0 1 0", dipole("0.1")),
        ("GW 1 10 0 0 -0.5 0 0 -2.5 0.01;GW 2 15 0 0 -0.5 0 0 2.5 0.01;GE 0;EX 0 1 3 0 1 0", dipole("-0.1")),
        (
            f"{DIPOLE};LD 0 1 5 6 20 1e-7 1e-9;{CENTRE}",
            dipole(
                loads=[
                    Load(Circuit(HERTZ, resistance=20, inductance="1e-7", capacitance="1e-9"), "0.02", z)
                    for z in ("-0.16", "-0.14")
                ]
            ),
        ),
        (
            f"{DIPOLE};LD 1 0 18 0 500 1e-6;{CENTRE}",
            dipole(loads=[Load(Circuit(HERTZ, resistance=500, inductance="1e-6", parallel=True), "0.02", "0.1")]),
        ),
        (f"{DIPOLE};LD 4 1 13 13 5 -20;LD 4 0 13 13 5 -20;{CENTRE}", dipole(loads=[Load((10, -40), "0.02", 0)])),
        (f"{DIPOLE};LD 5 0 0 0 1e5;{CENTRE}", dipole(wire_impedance=Metal(HERTZ, conductivity=10**5))),
        (
            f"{DIPOLE};LD 5 1 1 9 1e5;LD 5 1 10 25 1e5;{CENTRE}",
            dipole(wire_impedance=Metal(HERTZ, conductivity=10**5)),
        ),
        (f"{DIPOLE};LD 2 0 0 0 10;{CENTRE}", dipole(wire_impedance=(100, 0))),
        (
            f"{DIPOLE};LD 4 1 0 0 2 1;LD 4 1 8 8 0 -50;{CENTRE}",
            dipole(wire_impedance=(100, 50), loads=[Load((0, -50), "0.02", "-0.1")]),
        ),
        (
            f"{DIPOLE};LD 3 1 8 8 500 0 1e-10;{CENTRE}",
            dipole(loads=[Load(Circuit(HERTZ, resistance=100, capacitance="2e-11", parallel=True), "0.02", "-0.1")]),
        ),
    ],
)
def test_the_model_is_read_as_nec_solves_it(deck, antenna):
    """That nec2c is close to the truth shows that the cards mean what they are read to mean."""
    sample = run(deck)
    assert sample.antenna == antenna
    assert len(errors(sample)) == 4 and max(errors(sample)) < 0.02


@pytest.mark.parametrize(
    "loads", ["LD 5 1 4 9 1e3", "LD 2 0 0 0 10 1e-7;LD 5 0 0 0 1e4", "LD 2 1 4 8 100 1e-6 1e-9", "LD 3 0 0 0 40 2e-7"]
)
def test_loads_that_are_turned_into_ohms(loads):
    sample = run(f"{DIPOLE};{loads};{CENTRE}")
    assert max(errors(sample)) < 0.015 and sample.fields.efficiency.value < 0.96


@pytest.mark.parametrize("conductivity", [300, 58_000_000])
def test_a_metal_in_ohms_is_the_same_metal(conductivity):
    in_ohms = run(f"{DIPOLE};LD 5 0 0 0 {conductivity};LD 2 0 0 0 1e-12;{CENTRE}").antenna
    metal = dipole(wire_impedance=Metal(HERTZ, conductivity=conductivity))
    assert in_ohms != metal
    assert 1 - fastpath.solve(in_ohms).efficiency == pytest.approx(1 - fastpath.solve(metal).efficiency, rel=1e-4)


def test_symmetry_copies_the_loads():
    output = nec2c(f"{UPRIGHT};GX 1 001;GE 0;LD 4 1 3 3 30 50;LD 4 2 5 5 99;{BASE};{TEN_METRES};XQ")
    (sample,) = (results := read(output)).samples
    assert [(load.ohms, float(load.position)) for load in sample.antenna.loads] == [
        ((30, 50), pytest.approx(z, rel=1e-4)) for z in (-0.0625, 0.0625)
    ]
    assert max(errors(sample)) < 0.01 and "symmetric" in results.notes[1]


def test_unequal_segments():
    sample = run(f"GW 1 10 0 0 0 0 0 2.5 0;GC 0 0 1.02 0.01 0.01;{GROUND};{BASE}")
    assert float(sample.antenna.feed.width) == pytest.approx(0.25 * 0.02 / (1.02**10 - 1), rel=1e-3)
    assert len(sample.perturbed_antennas) == 3 and max(errors(sample)) < 0.02


@pytest.mark.parametrize(
    ("wire", "where"),
    [("8 0 0 -5 0 0 5", "at its centre"), ("9 0 0 -5 0 0 5", "44.4% of the"), ("9 0 0 5 0 0 -5", "55.6% of the")],
)
def test_an_ex_5_source_is_at_end_1_of_its_segment(wire, where):
    results = read(nec2c(f"GW 1 {wire} 0.01;GE 0;LD 4 1 4 5 1;EX 5 1 5 0 1 0;FR 0 1 0 0 14 0;XQ"))
    assert results.samples[0].widthless and where in results.notes[0]
    assert len(results.samples[0].fields.curves[0].spots) == int(wire[0]) - 2  # None beside the source.


def test_a_sweep_is_one_antenna_and_a_run_is_not_the_file():
    output = nec2c(
        f"{DIPOLE};LD 0 1 8 8 5 1e-7;{CENTRE};FR 0 4 0 0 0 7;XQ;NT 1 2 1 3 0 0.01;XQ;NT 0 -1;LD -1;XQ;"
        f"EX 1 1 1 0 45;XQ;{CENTRE};EX 0 1 3 0 1;XQ;LD 4 1 9 9 7;{CENTRE};XQ"
    )
    zero, first, _, third, network, bare, wave, two, last = read(output).samples
    assert third.antenna == first.antenna.scaled(3)
    assert (bare.antenna.loads, [load.ohms for load in last.antenna.loads]) == ((), [(7, 0)])
    reasons = {"not above 0": zero, "a network": network, "is on segment 3": two}
    assert all(sample.skipped and words in sample.fault for words, sample in reasons.items())
    assert [curve.quantity for curve in wave.fields.curves] == ["received current"]
    assert max(errors(bare)) < 0.02  # The plane wave's currents are not taken for this run's.


def test_the_parts_that_are_printed_are_judged():
    deck = f"{MONOPOLE};LD 2 0 0 0 50;{BASE};{TEN_METRES};PT 0 1 2 4;RP 0 4 1 1010 0 0 30;RP 0 3 1 0000 -80 0 30 0 900"
    (sample,) = read(nec2c(deck)).samples
    curves = {curve.quantity: [spot.where for spot in curve.spots] for curve in sample.fields.curves}
    assert curves["current"] == pytest.approx([0.0375, 0.0625, 0.0875])
    assert (curves["directivity"], curves["gain"]) == ([0, 30, 60, 90], [20, 50, 80])
    assert max(errors(sample)) < 0.01 and sample.fields.efficiency.value < 0.5


def test_other_tables_are_not_taken_for_currents_or_patterns():
    plain = f"{MONOPOLE};{BASE};{TEN_METRES};RP 0 4 2 1000 0 0 30 90"
    busy = f"{MONOPOLE};EX 0 1 1 1 1 0;{TEN_METRES};PQ 0;NE 0 1 1 2 1 1 1;NH 0 1 1 2 1 1 1;RP 0 4 2 0501 0 0 30 90"
    one, other = (read(nec2c(deck)).samples for deck in (plain, f"{busy};RP 1 2 1 0 1 0 1 0 500"))
    assert [sample.fields.curves for sample in one] == [sample.fields.curves[:2] for sample in other]


def test_a_pattern_over_a_cliff_is_left_out_and_said():
    results = read(nec2c(f"{MONOPOLE};GD 0 0 0 0 13 0.005 10 2;{BASE};{TEN_METRES};RP 2 3 1 1000 0 0 30"))
    assert [curve.quantity for curve in results.samples[0].fields.curves] == ["current"]
    assert unjudged(results) == ["a pattern over a cliff or a screen of radial wires"]


@pytest.mark.parametrize(
    ("deck", "reason"),
    [
        (f"{UPRIGHT};GE 1;GN 0 0 0 0 13 0.005;{BASE}", "^the wire touches real ground"),
        (f"{UPRIGHT};GE 1;{BASE}", "^GE 1 .* no GN card"),
        (f"{UPRIGHT};GE -1;GN 1;{BASE}", "^the wire has no contact with the ground"),
        (f"{MONOPOLE};{BASE};TL 1 1 1 5 50 1", "^the model has a transmission line"),
        (f"{UPRIGHT};GX 1 001;GE 0;EX 0 1 1 0 0.5;EX 0 2 1 0 -0.5", "a second source is on segment 11$"),
        (f"{UPRIGHT};GM 1 2 0 0 0 1;{GROUND};{BASE}", "^there is more than one conductor: .* 3 pieces"),
        (f"{UPRIGHT};GW 2 2 0 0 2.5 1 0 2.5 0.02;{GROUND};{BASE}", "^the wire is bent$"),
        (f"{UPRIGHT};GW 2 2 0 0 2.5 1 0 2.5 0.01;GW 3 2 0 0 2.5 0 1 2.5 0.01;{GROUND};{BASE}", "branches"),
        (f"GW 1 3 1 -1 0 1 1 0 0.01;GR 1 4;GE 0;{BASE}", "closed loop"),
        (f"{UPRIGHT};GW 2 2 0 0 2.6 0 0 3 0.01;{GROUND};{BASE}", "do not join"),
        (f"{UPRIGHT};SP 0 0 3 3 3 0 0 0.01;{GROUND};{BASE}", "patches"),
        (f"GW 1 10 0 0 0 0 0 2.5 0;GC 0 0 1 0.02 0.01;{GROUND};{BASE}", "differ in radius"),
        (f"GH 1 24 0.5 2 0.1 0.1 0.1 0.1 0.005;{GROUND};{BASE}", "^the wire is a helix$"),
        (f"GA 1 21 2 0 140 0.005;GE 0;{BASE}", "^the wire is an arc$"),
        (f"{DIPOLE};{BASE}", "the source is at a tip"),
        (f"{DIPOLE};LD 5 1 1 9 1e5;{CENTRE}", "a segment at a tip is loaded"),
        (f"{DIPOLE};LD 4 1 2 17 5;{CENTRE}", "16 segments have a load of their own"),
        (f"{DIPOLE};LD 2 0 0 0 1 0 1e-9;{CENTRE}", "capacitive"),
        (f"{DIPOLE};LD 4 1 5 5 -5;{CENTRE}", "the R of the load"),
    ],
)
def test_the_real_obstacle_is_named(deck, reason):
    sample = run(deck)
    assert sample.skipped and re.search(reason, sample.fault), sample.fault


def test_meshes_of_one_antenna_share_a_key():
    def key(segments, share, load="LD 5 0 0 0 1e6"):
        return run(
            f"GW 1 {segments} 0 0 -2.5 0 0 2.5 0.01;GE 0;{load};EX 0 1 {math.ceil(segments * share)} 0 1"
        ).series_key

    assert len({key(11, 0.5), key(20, 0.5), key(41, 0.5)}) == len({key(11, 0.3), key(20, 0.3), key(41, 0.3)}) == 1
    assert len({key(11, 0.5), key(41, 0.3), key(20, 0.5, "LD 5 0 0 0 1e7"), key(20, 0.5, "LD 2 0 0 0 5")}) == 4


@pytest.mark.parametrize(("cards", "reduced"), [("", True), ("EK;", False), ("EK;EK -1;", True)])
def test_the_segments_are_measured_in_radii(cards, reduced):
    wires = "GW 1 10 0 0 -2.5 0 0 -0.1 0.01;GW 2 1 0 0 -0.1 0 0 0.1 0.01;GW 3 30 0 0 0.1 0 0 2.5 0.01;GE 0"
    assert run(f"{wires};{cards}EX 0 2 1 0 1").segments == pytest.approx((8, 20, 8, reduced))
    assert run(f"{wires};{cards}EX 0 1 9 0 1").segments == pytest.approx((8, 24, 24, reduced))


@pytest.mark.parametrize(
    ("move", "load", "source"),
    [("GM 1 0 0 0 90 0 0 0 0", "2 4 4", "3 4"), ("GM 5 0 0 0 0 0 0 0 2", "1 4 4", "7 4"), ("GM 1", "0 4 4", "0 11")],
)
def test_tags_are_those_that_a_gm_card_leaves(move, load, source):
    wires = "GW 1 7 0 0 -2.5 0 0 -0.75 0.005;GW 2 7 0 0 -0.75 0 0 0.75 0.005;GW 3 7 0 0 0.75 0 0 2.5 0.005"
    moved = run(f"{wires};{move};GE 0;LD 4 {load} 0 300;EX 0 {source} 0 1 0")
    plain = run(f"{wires};GE 0;LD 4 1 4 4 0 300;EX 0 2 4 0 1 0")
    assert (moved.antenna, moved.parts) == (plain.antenna, plain.parts)
    assert moved.antenna.loads[0].position == Fraction("-0.1625")


@pytest.mark.parametrize(
    ("card", "megahertz"),
    [
        ("0 8 0 0 144.300 0.002", [Fraction("144.3") + n * Fraction("0.002") for n in range(8)]),
        ("1 3 0 0 14.0001 1.01", [Fraction("14.0001") * Fraction("1.01") ** n for n in range(3)]),
    ],
)
def test_frequencies_have_the_digits_of_the_fr_card(card, megahertz):
    samples = read(nec2c(f"GW 1 5 0 0 -0.5 0 0 0.5 0.001;GE 0;EX 0 1 3 0 1;FR {card};XQ")).samples
    assert [sample.hertz / 10**6 for sample in samples] == megahertz


def test_a_heading_that_disagrees_with_the_fr_card_holds():
    (sample,) = read(card("FR 0 1 0 0 2.99000E+01")).samples
    assert sample.hertz == HERTZ
