"""MININEC's output, put together table by table: its numbers, loads, currents and fields, and what is missing."""

import cmath
import math
from fractions import Fraction

import pytest
from wire_codes import MININEC, failures, read, unjudged

from crosscheck.readers.wires.mininec.pulses import LoadList, Pulses, reading
from crosscheck.readers.wires.mininec.solution import has_lost_digits
from reference.problem import FREE_SPACE_IMPEDANCE, InputError, Twin


def table(heading, *lines):
    return "".join(f"{line}\n" for line in (f"**** {heading} ****", *lines))


def frequency(megahertz=29.98):
    return f"FREQUENCY (MHZ): {megahertz}\nWAVE LENGTH = {299.8 / megahertz:.7g} METERS\n"


def wire(number, x, start, end, segments):
    return [f"WIRE NO. {number}", f"{x} 0 {start} 0", f"{x} 0 {end} .01 0 {segments}"]


def solved(pulse=1):
    """3 + 4j volts drive 0.05 A."""
    lines = f"PULSE {pulse} VOLTAGE = ( 3 , 4 J)", "CURRENT = ( 5E-02 , 0 J)", "IMPEDANCE = ( 60 , 80 J)"
    return table("SOURCE DATA", *lines, "POWER = .075 WATTS")


def loads(*ohms):
    """Each is the text of a pulse, R and X."""
    return f"NUMBER OF LOADS {len(ohms)}\n" + "".join(f"PULSE NO.,RESISTANCE,REACTANCE: {each}\n" for each in ohms)


#: A dipole from z = 1 to 6. Its lower wire is drawn downwards, and its pulses are at z = 2, 3, 4 and 5.
WIRES = [*wire(1, 0, 3, 1, 2), *wire(2, 0, 3, 6, 3)]
PULSES = [f"0 0 {n + 1} .01 1 1 {n}" for n in range(1, 5)]
TWIN_PULSES = [f"4 0 {n - 3} .01 1 1 {n}" for n in range(5, 9)]


def model(ground="1", wires=WIRES, pulses=PULSES, noun="WIRES", loaded=()):
    head = f"MINI-NUMERICAL ELECTROMAGNETICS CODE\n{frequency()}ENVIRONMENT (+1 OR -1): {ground}\n"
    head += "".join(f"{line}\n" for line in (f"NO. OF {noun}: {len(wires) // 3}", *wires))
    return head + table("ANTENNA GEOMETRY", *pulses) + "NO. OF SOURCES : 1\n" + loads(*loaded)


def currents(*lines):
    """Each row is its first word, and its real and imaginary parts."""
    return table("CURRENT DATA", *(line if "WIRE" in line else f"{line} 1 0" for line in lines))


RUN, PYMININEC = model() + solved(), model(noun="GEO-OBJECTS") + solved()
PAIR = {"wires": [*WIRES, *wire(3, 4, 1, 6, 5)], "pulses": PULSES + TWIN_PULSES}
LOWER = "WIRE NO. 1 :", "J 0 .1", "1 .05 0", "E 0 0"
CURRENTS = currents(*LOWER, "WIRE NO. 2 :", "J 0 -.1", "3 -.2 0", "4 .3 0", "E 0 0")
ANGLES = table("FAR FIELD", "ZENITH ANGLE : INITIAL,STEP,NUMBER: 0 , 7.5 , 3", "AZIMUTH ANGLE: I,S,N: 0 , 9 , 2")
GAINS = table("PATTERN DATA", "30 70 20 -999 20")
GRID = table("NEAR FIELDS", *(f"{x}-COORDINATE (M): I,S,N : 1 , 1 , 1" for x in "XYZ"))
POINT = table(
    "NEAR ELECTRIC FIELDS", "FIELD POINT: X = 3 Y = 0 Z = 4", "X 6 8 10 53", "Y 0 0 0 0", "Z 0 0 0 0", "MAXIMUM OR PEAK"
)
MEDIA = "-1\nNUMBER OF MEDIA (0 FOR PERFECT): {}\nRELATIVE DIELECTRIC CONSTANT, CONDUCTIVITY: 13 , .005"


def first(content):
    return read(content).samples[0]


@pytest.mark.parametrize(
    ("word", "slack"),
    [("40", 1e-5), ("-381.9847", 1e-4), (".005", 1e-6), ("0", 1e-6), (".01234567", 1e-8), ("2.5E-04", 1e-10)],
)
def test_a_number_has_seven_digits_or_six_decimals_and_may_have_been_cut(word, slack):
    assert reading(word) == (Fraction(word), pytest.approx(slack), 7)


def geometry(wires=WIRES, rows=PULSES):
    pulses = Pulses(len(wires) // 3)
    assert all(map(pulses.read_wire, wires)) and all(map(pulses.read_pulse, rows))
    return pulses


def test_a_wire_has_two_lines_and_the_rounding_of_its_coarsest_coordinate():
    assert geometry(wire(7, 0, 1, 250, 1)).wires[7].slack == pytest.approx(1e-4)
    assert geometry(wire(7, 0, 1, 250, 10_000)).wires[7].segments == 10_000
    assert not Pulses(1).read_wire("0 0 6 .01 0 5")
    for segments in 0, 2.5, 10_001:
        with pytest.raises(InputError, match=r"^the number of segments is outside the limits of 1 and 10000$"):
            geometry(wire(1, 0, 1, 6, segments))


def loading(text, rows=PULSES):
    heading, *lines = text.splitlines()
    listed, pulses = LoadList(int(heading.split()[-1])), geometry(rows=rows)
    assert all(map(listed.read, lines)) and not listed.read("NUMERATOR, DENOMINATOR: 1 , 2")
    return listed.loading(pulses, pulses.conductors[0], grounded=False, pymininec=True)


def polynomial(order):
    return f"1\nPULSE NO., ORDER OF S-PARAMETER FUNCTION: 2 , {order}" + "\nNUMERATOR, DENOMINATOR: 1 , 2" * (order + 1)


@pytest.mark.parametrize(
    ("text", "rounding"),
    [
        (loads("2 , 300 , 400", "3 , 7 , 0"), 1e-4 / 500),
        (loads("2 , .00002 , 0"), 0.01),
        (loads("2 , 0 , 0"), 1e-6),
        (polynomial(11), 5e-6),
    ],
    ids=range(4),
)
def test_loads_are_as_uncertain_as_the_largest_but_by_no_more_than_a_hundredth(text, rounding):
    assert loading(text).rounding == pytest.approx(rounding)


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        (polynomial(12), "a load's polynomial has more than the limit of 12 terms"),
        (loads("5 , 7 , 0"), "a load is on a tip of the wire"),
        (loads("1 , 0 , .5", "2 , 0 , .5"), "the wire is insulated"),
    ],
    ids=range(3),
)
def test_loads_with_no_true_value_are_refused(text, reason):
    with pytest.raises(InputError, match=f"^{reason}"):
        loading(text, [*PULSES, "0 0 6 .01 1 0 5"])


@pytest.mark.parametrize("ohms", [("1 , 0 , 5", "2 , 0 , 0"), ("2 , 0 , 5", "3 , 0 , 5")])
def test_coils_on_only_some_pulses_of_a_wire_are_no_insulation(ohms):
    assert sum(map(len, loading(loads(*ohms)).elements.values())) == 2


@pytest.mark.parametrize(("pulses", "megahertz", "noted"), [(4, 20, True), (4, 29.98, False), (3, 20, False)])
def test_a_load_along_the_wire_that_serves_a_second_frequency_is_remarked_on(pulses, megahertz, noted):
    content = model(loaded=[f"{n + 1} , 7 , 0" for n in range(pulses)]) + solved() + frequency(megahertz) + solved()
    assert any(note.startswith("MININEC prints its loads once") for note in read(content).notes) == noted


def test_either_of_two_wires_may_be_fed():
    for fed, other in (2, 6), (6, 2):
        everywhere = [f"{n} , 7 , 0" for n in range(1, 9)]
        sample = first(model(**PAIR, loaded=[*everywhere, f"{other} , 30 , -40"]) + solved(fed))
        assert (sample.antenna.surroundings, sample.antenna.loads) == (Twin("0.4", (30, -40)), ())


def test_currents_are_upwards_and_for_a_source_that_drives_upwards():
    # The source is on the wire that is drawn downwards, so it drives -(3 + 4j) volts upwards.
    (curve,) = first(RUN + CURRENTS).fields.curves
    amperes = [(-0.15, -0.05), (-0.05, -0.1j), (0.05, -0.2), (0.15, 0.3)]
    assert [spot[:2] for spot in curve.spots] == [pytest.approx((z, (x / -(3 + 4j)).conjugate())) for z, x in amperes]


def test_a_junction_after_the_pulses_is_at_the_end_of_its_wire():
    content = model(wires=[*wire(1, 0, 1, 3, 2), *wire(2, 0, 3, 6, 3)]) + solved()
    spots = first(content + currents("WIRE NO. 1 :", "1 .05 0", "J NAN 0")).fields.curves[0].spots
    assert [spot.where for spot in spots] == pytest.approx([-0.15, -0.05])
    assert spots[0].value == pytest.approx(0.006 + 0.008j) and cmath.isnan(spots[1].value)


@pytest.mark.parametrize(("distance", "watts", "root"), [(7, 4, 17.5), (0, 4, 2.5), (7, 0, math.nan)])
def test_the_sizes_of_the_far_fields_give_the_gain(distance, watts, root):
    lines = f"RADIAL DISTANCE = {distance}", f"POWER LEVEL = {watts}", "ZENITH E(THETA)", "30 70 3.00 10 4.00 20"
    (spot,) = first(model(**PAIR) + solved() + table("PATTERN DATA", *lines)).fields.curves[0].spots
    root *= math.sqrt(math.tau / FREE_SPACE_IMPEDANCE)  # The field is 5 V/m, and each part is known to 0.005.
    assert spot[:4] == pytest.approx((30, root, root * math.sqrt(2) / 1000, 70), nan_ok=True)


def power(watts):
    return f"NEW POWER LEVEL (WATTS) = {watts}\n"


@pytest.mark.parametrize(
    ("request_", "strength", "share"),
    [
        ("", 1, 0),
        (GRID + power(0.3) + GRID, 1, 0),
        (GRID + power(0.3) + power(0), 1, 0),
        # The source gives 0.075 W. The roundings of the power and of G count by half, and that of the volts in full.
        (GRID + power(0.3), 2, (1e-6 / 0.3 + 1.24e-9 / 0.006) / 2 + math.sqrt(2) * 1e-6 / 5),
    ],
    ids=range(4),
)
def test_a_near_field_is_scaled_back_from_the_latest_power(request_, strength, share):
    (point,) = first(RUN + request_ + POINT).fields.maps[0].points
    assert (point.r, point.z, *point.parts) == pytest.approx((0.3, 0.05, 20 / strength, 0, 0))
    of_field, of_volts = math.sqrt(2) * 1e-6 / 10, math.sqrt(2) * 1e-6 / 5
    assert point.slack == pytest.approx(20 / strength * (of_field + of_volts + share), rel=1e-4)


def test_a_near_field_may_be_no_number_and_a_point_inside_the_wire_is_left_out_whole():
    assert cmath.isnan(first(RUN + POINT.replace("X 6", "X NAN")).fields.maps[0].points[0].parts[0])
    omission = read(RUN + POINT.replace("X = 3", "X = 0") + GAINS).account.left_out[-1]
    assert (omission.excerpt, len(omission.lines)) == ("**** NEAR ELECTRIC FIELDS ****", 6)


def test_real_ground_has_the_doubt_of_mininecs_own_permittivity_of_free_space():
    (sample,) = (results := read(model(MEDIA.format(1)) + solved())).samples
    conductivities = [x.surroundings.conductivity for x in (sample.antenna, sample.perturbed_antennas[-1])]
    assert conductivities == pytest.approx([0.005, 0.005 * 1.0005 + 1e-6])
    assert results.notes[1].startswith("MININEC solves its currents and its impedance over perfect ground")
    again = model(MEDIA.format(1) + "\nNUMBER OF MEDIA (0 FOR PERFECT): 1") + solved()
    assert first(again).fault == "the constants of the real ground are cut short or damaged"


UNKNOWN = ["not understood"]


@pytest.mark.parametrize(
    ("content", "why"),
    [
        (RUN + CURRENTS + ANGLES + GAINS, []),
        (RUN.replace("5E-02", "5.1E-02"), ["a current that disagrees with the voltage and the impedance"]),
        (RUN + CURRENTS.replace("E 0 0", "E 0 .5"), ["a current at a free end"]),
        (model(**PAIR) + solved(6) + CURRENTS, ["the currents or charges of the wire that is not fed"]),
        (RUN + "POWER = .5 WATTS\n", UNKNOWN),
        (RUN.replace("POWER = .075 WATTS", "CURRENT = ( .5 , 0 J)"), UNKNOWN),
        (RUN + GAINS + "X 1.5\n", UNKNOWN),
        (RUN + GAINS + frequency(20) + "30 70 1.5 -999 1.5\n" + solved(), UNKNOWN),
        (model(MEDIA.format(1) + "\nHEIGHT: 1.5") + solved(), UNKNOWN),
        (model(MEDIA.format(2) + "\nHEIGHT: 1.5") + solved(), []),
        (model(MEDIA.format(1) + "\nNUMBER OF RADIAL WIRES IN GROUND SCREEN: 8\nRADIUS: .001") + solved(), []),
    ],
    ids=lambda value: "",
)
def test_numbers_that_are_not_judged_are_named(content, why):
    assert unjudged(read(content)) == why


def test_three_sources_make_one_run_that_is_skipped():
    sources = solved() + solved().partition("\n")[2] * 2
    content = model().replace("SOURCES : 1", "SOURCES : 3").replace("WIRE NO. 2", "ARC NO. 2") + sources
    results = read(content + sources.partition("\n")[2])
    assert [(sample.place, sample.fault) for sample in results.samples] == [
        (f"line {n}", "the model has more than one source: a second source is listed; the wire is an arc")
        for n in (22, 34)
    ]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (RUN.replace("NUMBER OF LOADS", "X"), "line 22: the output does not state the loads before these results"),
        (model("-1") + solved(), "does not state the media"),
        (RUN + currents("WIRE NO. 9 :", "1 .05 0"), "the row of currents is cut short or damaged"),
        (RUN + currents("WIRE NO. 1 :", "1 .05"), "the row of currents is cut short or damaged"),
        (RUN + GAINS.replace(" -999", ""), "the row of the pattern is cut short or damaged"),
    ],
    ids=range(5),
)
def test_damaged_tables_are_refused(content, message):
    with pytest.raises(InputError, match=message):
        read(content)


SHORT, CUT = "the run stopped short: ", "the run stopped in the middle of a line"


@pytest.mark.parametrize(
    ("content", "faults"),
    [
        (RUN.partition("\n")[2].rstrip(), []),
        (RUN + GAINS.rstrip(), []),
        (MININEC.rstrip(), []),
        (RUN + ANGLES + GAINS, [f"{SHORT}its pattern has 1 of 6 directions"]),
        (RUN + GRID, [f"{SHORT}its near fields have 0 of 1 points"]),
        (RUN + CURRENTS + GAINS + table("NEAR FIELDS"), [f"{SHORT}its near fields are missing"]),
        (RUN + CURRENTS + GAINS + table("FAR FIELD"), [f"{SHORT}its pattern is missing"]),
        (PYMININEC + CURRENTS, []),
        (RUN + frequency(20) + MININEC, ["the run stopped before its impedance"]),
        (RUN + "**** CURRENT", [CUT]),
        (RUN + CURRENTS + "4 .5", [CUT]),
        (RUN + GRID + "****", [f"{SHORT}its near fields have 0 of 1 points"]),
    ],
    ids=lambda value: "",
)
def test_what_is_missing_fails(content, faults):
    assert [sample.fault for sample in failures(read(content))] == faults


def test_a_table_that_is_short_fails_at_its_own_frequency_and_a_broken_line_is_not_read():
    (missing,) = failures(read(RUN + GRID + frequency(20) + solved()))
    assert missing.hertz == 29_980_000
    results = read(RUN + GAINS[:-2])
    assert (results.samples[0].fields, results.account.left_out[-1].why) == (None, "a line that is broken off")


@pytest.mark.parametrize(
    ("line", "lost"),
    [
        # Two equal parts make 3.0103 dB more. The roundings of all three, doubled, allow for 0.0000048 dB.
        ("30 70 1.5 1.5 4.510304", False),
        ("30 70 1.5 1.5 4.510306", True),
        ("30 70 1.5 1.5 4.51", True),
        ("X 30 70 1.5 1.5 4.51", False),
    ],
)
def test_a_total_gain_that_is_not_the_sum_of_its_parts_has_lost_digits(line, lost):
    assert has_lost_digits(line) == lost
