"""NEC's output, put together table by table: the values of each, how its lines are entered, and what is missing."""

from fractions import Fraction

import pytest
from wire_codes import JOINED, NEC4, NEC5, ROW, WIRE, failures, read, unjudged

from reference.problem import InputError


def table(heading, *lines):
    return "".join(f"{line}\n" for line in (f"- - - {heading} - - -", *lines))


def cards(deck):
    return "".join(f"DATA CARD No: 1 {text}\n" for text in deck.split(";"))


def frequency(megahertz=29.98, ground="PERFECT GROUND"):
    return (
        table("FREQUENCY", f"FREQUENCY= {megahertz:.4E} MHZ", f"WAVELENGTH= {299.8 / megahertz:.4E} METERS")
        + table("ANTENNA ENVIRONMENT", ground)
        + table("STRUCTURE IMPEDANCE LOADING", "THIS STRUCTURE IS NOT LOADED")
    )


def structure(*wires, joined=JOINED):
    """Each wire is its segments and its two ends."""
    return table("STRUCTURE SPECIFICATION", *(f"GW 1 {wire} 0.01000" for wire in wires), joined)


def rows(heading, *segments):
    values = "3.0000E-03 -4.0000E-03 5.0000E-03 -53.130"
    return table(heading, "NO. REAL IMAG.", *(f"{n} 1 .0000 .0000 .1750 .05000 {values}" for n in segments))


def currents(*segments):
    return rows("CURRENTS AND LOCATION", *segments)


def source(segment=1):
    return table("ANTENNA INPUT PARAMETERS", ROW.replace("1     1", f"1 {segment:5}"))


def budget(*lines):
    return table("POWER BUDGET", *lines)


def wave(theta=30):
    return table("EXCITATION", f"PLANE WAVE THETA= {theta}.00 DEG, PHI= 0.00 DEG")


def pattern(*angles, gains="POWER"):
    return table("RADIATION PATTERNS", f"{gains} GAINS", *(f"{each} -3.00 -999.99 20.00 0.0" for each in angles))


MAST = table("STRUCTURE SPECIFICATION", WIRE, JOINED)
FED, END = MAST + cards("EX 0 1 1 0 1"), cards("EN")
SOLVED = source() + budget("EFFICIENCY = 100.00 PERCENT")
RUN = FED + cards("XQ") + frequency() + SOLVED
SWEEP = FED + cards("FR 0 2 0 0 10.0 2.0")
POINT = "3.0000 .0000 1.2346 2.0000E+00 90.00 0.0000E+00 0.00 5.0000E-01 0.00"
NEAR = table("NEAR ELECTRIC FIELDS", POINT)
RECEIVING = "RECEIVING PATTERN PARAMETERS"
UPRIGHT, BESIDE = (
    "5 0.00000 0.00000 1.00000 0.00000 0.00000 6.00000",
    "5 3.00000 0.00000 1.00000 3.00000 0.00000 6.00000",
)
PAIR = structure(UPRIGHT, BESIDE) + frequency(ground="FREE SPACE") + source(3)
SOIL = "FINITE GROUND. SOMMERFELD\nRELATIVE CONST.= 13.000\nCONDUCTIVITY= 5.000E-03\nCOMPLEX= 1.3000E+01-2.9980E+00"
OVER_SOIL = structure(UPRIGHT) + cards("GN 2 0 0 0 13.0001 0.005") + frequency(ground=SOIL) + source(3)


def lit(card, mast=MAST, ground="PERFECT GROUND"):
    return mast + cards(f"PT -1;{card};XQ") + frequency(ground=ground)


def first(content):
    return read(content).samples[0]


def test_every_line_is_entered_for_what_it_is():
    loads = "1 2 2 5.0000E+01 FIXED IMPEDANCE"
    content = "A COMMENT\n" + FED + cards("LD 4 1 2 2 50") + frequency().replace("THIS STRUCTURE IS NOT LOADED", loads)
    content += "FILL= 0.1 SEC\n" + SOLVED + currents(2) + rows("CHARGE DENSITIES", 4) + NEAR + pattern("30.0 0.0")
    (used, left_out), notes = read(content).account, read(content).notes
    assert [(use.meaning.split(",")[0], len(use.lines)) for use in used] == [
        *[("the table of wires", 3), ("cards", 2), ("the frequency", 3), ("the ground", 2), ("loads", 2)],
        *[("input parameters", 2), ("the power budget", 2), ("currents", 3), ("charge densities", 3)],
        *[("near fields", 2), ("the pattern", 3)],
    ]
    assert [omission[:2] for omission in left_out] == [
        ("line 1", "the banner and comments"),
        ("line 14", "timings and remarks"),
        ("any cards after line 29", "the output ends before an EN card"),
    ]
    assert len(notes) == 1


@pytest.mark.parametrize(
    ("content", "why"),
    [
        (RUN + table("OTHER", "1.5 X"), "not understood"),
        *((RUN + table(x, "X 1.5"), "not understood") for x in ("WIRE CURRENTS", "CHARGE DENSITIES", "POWER BUDGET")),
        *((RUN + table(x, "X 1.5"), "not understood") for x in ("NEAR MAGNETIC FIELDS", "RADIATION PATTERNS")),
        (RUN.replace("NOT LOADED", "NOT LOADED\nX 1.5"), "not understood"),
        (RUN + "EFFICIENCY = 50.00 PERCENT\n", "not understood"),
        (RUN.replace(" METERS\n", " METERS\nFREQUENCY= 1.0000E+01 MHZ\n"), "not understood"),
        (RUN.replace(ROW, f"{ROW}\nA REMARK\n{ROW}"), "not understood"),
        (RUN.replace(ROW, f"X 1.5\n{ROW}"), "not understood"),
        (lit("EX 1 1 1 0 30") + wave() + "X 1.5\n", "not understood"),
        (lit("EX 1 1 1 0 30") + table(RECEIVING, "30.00 0.00 1.0000E-03 0.00 2", "ETA= 0.00"), "not understood"),
        (RUN.replace("4.28271E+01", "4.29271E+01"), "an impedance or a current that disagrees"),
        (RUN + rows("CHARGE DENSITIES", "5E"), "charges at the ends of wires"),
        (RUN + pattern("95.00 0.00"), "directions below the ground"),
        (RUN + table("RADIATION PATTERNS", "AVERAGE POWER GAIN= 1.9"), "the average gain"),
        (RUN + table("NORMALIZED GAIN", "1.5 2.5"), "normalised gains"),
        (PAIR + currents(7), "the currents or charges of the wire that is not fed"),
        (PAIR + rows("CHARGE DENSITIES", 7), "the currents or charges of the wire that is not fed"),
    ],
    ids=lambda text: "" if "\n" in text else text,
)
def test_numbers_that_are_not_judged_are_named(content, why):
    (named,) = unjudged(read(content + END))
    assert named.startswith(why)


@pytest.mark.parametrize(
    "content",
    [
        RUN.replace("4.28271E+01", "NAN") + currents(1, 2),
        RUN.replace(ROW, f"{ROW}\n{ROW}") + currents(1, 2),
        RUN + table("NETWORK DATA", "1.5 2.5"),
        lit("EX 2 1 1 0 30") + wave() + "X 1.5\n",
    ],
    ids=range(4),
)
def test_the_tables_of_a_run_that_is_not_judged_need_no_further_word(content):
    (omission,) = read(content + END).account.left_out
    assert (omission.why, omission.results) == ("the tables of a run that is skipped, or has no admittance", False)


@pytest.mark.parametrize(
    ("percent", "powers", "expected"),
    [
        ("37.50", (), (0.375, 5e-5)),
        ("37.50", ("0.0000E+00", "0.0000E+00"), (0.375, 5e-5)),
        ("37.50", ("8.0E-03", "3.0E-03"), (0.375, 5e-5)),
        # Each power is known to 0.00005 of its mantissa.
        ("0.04", ("8.0000E-03", "3.0000E-06"), (0.000375, 0.000375 * (5e-5 / 8 + 5e-5 / 3))),
        ("-0.04", ("8.0000E-03", "-3.0000E-06"), (-0.000375, 0.000375 * (5e-5 / 8 + 5e-5 / 3))),
        ("0.05", ("8.0000E-03", "3.0000E-06"), (0.0005, 5e-5)),
    ],
)
def test_the_efficiency_is_the_ratio_of_the_powers_if_that_agrees_and_has_more_digits(percent, powers, expected):
    lines = (f"{label} POWER= {watts} WATTS" for label, watts in zip(("INPUT", "RADIATED"), powers, strict=False))
    assert first(NEC4 + budget(*lines, f"EFFICIENCY = {percent} PERCENT")).fields.efficiency == pytest.approx(expected)


def test_a_pattern_is_read_by_its_two_angles_and_its_total_gain():
    (spot,) = first(PAIR + pattern("30.00 70.00")).fields.curves[0].spots
    assert (spot.where, spot.azimuth, spot.value) == (30, 70, 10)
    sample = first(OVER_SOIL + pattern("30.00 70.00"))
    assert (sample.fields.curves[0].quantity, sample.antenna.surroundings.permittivity) == ("gain", Fraction("13.0001"))


def test_a_current_is_upwards_and_for_one_volt_upwards_however_the_wires_are_drawn():
    wires = structure("2 0.0 0.0 100.0 0.0 0.0 0.0", "3 0.0 0.0 100.0 0.0 0.0 250.0") + frequency(0.2998)
    content = wires + source(2) + currents(1, 3).replace(" .0000 .0000 .1750", "")
    spots = first(content).fields.curves[0].spots
    assert [spot[:2] for spot in spots] == [
        pytest.approx(x) for x in [(0.075, 0.003 + 0.004j), (0.125, -0.003 - 0.004j)]
    ]


@pytest.mark.parametrize(("grid", "z"), [(0, 0.123456), (1, 0.12346)])
def test_only_a_rectangular_grid_lends_its_digits_to_a_point(grid, z):
    content = RUN + cards(f"NE {grid} 1 1 1 3 0 1.23456") + NEAR.replace(POINT, f"{POINT} 2.0000E+00")
    (point,) = first(content).fields.maps[0].points
    assert (point.r, point.z, *point.parts) == pytest.approx((0.3, z, -20j, 0, 5))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (RUN + currents(0), "the row of currents is cut short"),
        (RUN + currents(6), "the row of currents is cut short"),
        (RUN + currents("2.5"), "the row of currents is cut short"),
        (RUN + currents(2).replace("5.0000E-03", "5.00"), "the row of currents is cut short"),
        (RUN + currents(2).replace(" .0000 .0000 .1750 .05000", ""), "the row of currents is cut short"),
        (RUN + rows("CHARGE DENSITIES", 2).replace("5.0000E-03", "5.00"), "the row of charges is cut short"),
        (RUN + NEAR.replace("90.00", "9.0E+01"), "the row of near fields is cut short"),
        (RUN + pattern("30.00"), "the row of the pattern is cut short"),
        (RUN + pattern("30.00 NAN"), "an angle of the pattern is not a number"),
        (RUN.replace(ROW, ""), "the input parameters have no row"),
        (NEC4.replace(ROW, END), "the input parameters have no row"),
        (MAST, "has no input impedance"),
        (NEC4.replace("ANTENNA ENVIRONMENT", "OTHER"), "does not state the antenna environment"),
        (RUN + frequency(ground="") + source(), "does not state the antenna environment"),
        (RUN + frequency().replace("THIS STRUCTURE IS NOT LOADED", "") + source(), "does not state the structure imp"),
    ],
    ids=lambda text: "" if "\n" in text else text,
)
def test_damaged_tables_are_refused(content, message):
    with pytest.raises(InputError, match=message):
        read(content + END)


def raised(z):
    """Over ground, with a first segment of 2 m and four more of 1 m."""
    return structure(f"1 0E0 0E0 {z:.6f} 0E0 0E0 2.000000", "4 0E0 0E0 2.000000 0E0 0E0 6.000000") + frequency()


@pytest.mark.parametrize(
    ("content", "reason"),
    [
        (raised(0.0019) + source(3), "the wire is so near the ground that GE 1 joins them"),
        (raised(0.0021) + source(3), "in wavelengths, "),
        (FED + frequency() + source(0), "the source is on segment 0, which the structure does not have"),
        (FED + frequency() + source(5), "the source is at a tip"),
        (NEC4.replace("2.9980E+01", "NAN"), "the frequency or the wavelength is not above 0"),
        (
            FED + cards("ZZ;IS") + frequency() + source(1) + ROW.replace("1     1", "1 2") + f"\n{ROW}\n",
            "the model has more than one source: a second source is on segment 2; the model has a ZZ card",
        ),
        (lit("EX 1 1 1 0 30", MAST.replace("  5  ", "  2  ")) + wave(), "the wire has fewer than 3 segments"),
    ],
    ids=lambda text: "" if "\n" in text else text,
)
def test_runs_that_are_skipped(content, reason):
    (sample,) = read(content + END).samples
    assert sample.skipped and sample.fault.startswith(reason), sample.fault


@pytest.mark.parametrize(
    ("mast", "ground", "band"), [(MAST, "PERFECT GROUND", (0, 0.05)), (structure(UPRIGHT), "FREE SPACE", (-0.05, 0.05))]
)
def test_a_wire_with_no_source_is_shorted_at_its_base_or_its_middle(mast, ground, band):
    antenna = first(lit("EX 1 1 1 0 30", mast, ground) + wave() + currents(2)).antenna
    assert antenna.feed.band(antenna.grounded) == pytest.approx(band)


def test_the_program_and_its_kernel_are_told():
    assert [read(x).kind for x in (NEC4, NEC4.replace("(NEC-4.2)", ""))] == ["NEC-4.2 output", "NEC output"]
    outputs = NEC4, NEC5, RUN.replace("XQ", "EK")
    assert [first(content).segments.reduced_kernel for content in outputs] == [True, False, False]


SHORT, NO_SOURCE = "the run stopped short: ", "the run stopped before the input parameters"
ONE_OF_TWO = [(12, f"{SHORT}it came to 1 of the FR card's 2 frequencies")]
ONE_OF_SIX = [(29.98, f"{SHORT}it came to 1 of the EX card's 6 directions")]
LIT, SIX = wave() + currents(2), lit("EX 1 3 2 0 30 0 0 10 20")
BEGUN = SWEEP + cards("XQ") + frequency(10)
CUT = [(29.98, "the run stopped in the middle of a line")]


@pytest.mark.parametrize(
    ("content", "missing"),
    [
        (BEGUN + SOLVED, ONE_OF_TWO),
        (BEGUN + SOLVED + cards("FR 0 1"), ONE_OF_TWO),
        (SWEEP + frequency(10) + SOLVED, ONE_OF_TWO),
        (RUN + cards("FR 0 1 0 0 12.0;XQ"), [(12, f"{SHORT}it came to 0 of the FR card's 1 frequency")]),
        (RUN + cards("FR 0 1 0 0 12.0;NE"), [(12, f"{SHORT}it came to 0 of the FR card's 1 frequency")]),
        (RUN + cards("FR 0 2 0 0 12.0;NE 0 1 1 1"), []),
        (BEGUN + frequency(12) + SOLVED, [(10, NO_SOURCE)]),
        (RUN + frequency(12) + cards("XQ") + SOLVED, [(12, NO_SOURCE)]),
        (RUN + cards("EK;XQ"), [(29.98, NO_SOURCE)]),
        (RUN + currents(1, 2, 3) + cards("PT -1;XQ"), [(29.98, f"{SHORT}its table of currents has 3 of 5 segments")]),
        (
            BEGUN + SOLVED + currents() + frequency(12) + SOLVED + rows("CHARGE DENSITIES"),
            [
                (10, f"{SHORT}its table of currents has 0 of 5 segments"),
                (12, f"{SHORT}its table of charges has 0 of 5 segments"),
            ],
        ),
        (
            RUN + cards("RP 0 2 1") + pattern("0.0 0.0", "0.0 0.0") + cards("RP 0 2 1") + pattern("0.0 0.0"),
            [(29.98, f"{SHORT}its pattern has 1 of 2 directions")],
        ),
        (RUN.replace("XQ", "RP 0 1 1"), [(29.98, f"{SHORT}its pattern has 0 of 1 directions")]),
        (RUN.replace("XQ", "NE 0 3 2 2"), [(29.98, f"{SHORT}its near field has 0 of 12 points")]),
        (RUN + cards("NE 0 3 0 2"), []),
        (RUN + "INPUT LINE 1 NE 0 3 1 1\n", []),
        (RUN + "INPUT LINE 1 NE 0 3 1 1\n" + NEAR, [(29.98, f"{SHORT}its near field has 1 of 3 points")]),
        *((RUN + lit(f"EX {kind}"), [(29.98, "the run stopped before its plane wave")]) for kind in (1, 2, 3)),
        (SIX + LIT, ONE_OF_SIX),
        (SIX + LIT + END, ONE_OF_SIX),
        (SIX + LIT + frequency() + LIT * 6, ONE_OF_SIX),
        (lit("EX 1 0 0 0 30") + LIT + table("NORMALIZED RECEIVING PATTERN"), []),
        (RUN + table("OTHER") + "1.5 2", CUT),
        (RUN + "DATA CARD No: 2 FR 0 1.", CUT),
        (RUN.rstrip(), []),
        (
            RUN[: RUN.index("00.00 PERCENT")],
            [(29.98, "the run stopped before the end of its currents and its power budget")],
        ),
    ],
    ids=lambda value: "",
)
def test_what_is_missing_fails_at_its_own_frequency(content, missing):
    assert [(float(sample.hertz / 10**6), sample.fault) for sample in failures(read(content))] == missing


def test_a_line_that_is_broken_off_is_not_read():
    results = read(RUN + pattern("30.00 0.00").rstrip())
    assert (results.samples[0].fields.curves, results.account.left_out[0].why) == ((), "a line that is broken off")


def test_a_receiving_pattern_starts_a_run_at_each_direction_or_repeated_segment():
    lines = [f"{theta}.00 0.00 2.0000E-02 90.00 {segment}" for theta, segment in [(30, 2), (40, 2), (40, 3), (40, 2)]]
    for kind, faults in (1, ["", "1 of 2", "", "", "1 of 2"]), (2, ["polarised"] * 3):
        content = MAST + cards(f"PT 1 1 2 3;EX {kind} 2 1 0 30 0 0 10;XQ") + frequency() + table(RECEIVING, *lines)
        samples = read(content).samples
        assert all(words in x.fault and bool(words) == bool(x.fault) for words, x in zip(faults, samples, strict=True))
