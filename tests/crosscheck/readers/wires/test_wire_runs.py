"""From a wire code's runs to samples: currents, charges and fields for one volt, plane waves, notes and limits."""

import math
from fractions import Fraction

import pytest
from wire_codes import unjudged

from crosscheck.readers import text as text_module
from crosscheck.readers.account import Ledger
from crosscheck.readers.options import ReadingOptions
from crosscheck.readers.samples import Reading
from crosscheck.readers.text import Text
from crosscheck.readers.wires.conductor import Conductor, Wire
from crosscheck.readers.wires.model import Wave, WireModel
from crosscheck.readers.wires.near_fields import ChargeRow, NearRow
from crosscheck.readers.wires.printout import PrintedPhasor, Rounded
from crosscheck.readers.wires.reception import Incidence
from crosscheck.readers.wires.runs import MOST_WORK, Missing, WireRun, wire_results
from crosscheck.readers.wires.surroundings import Earth
from reference.problem import Band, InputError

WAVE = Wave(Fraction(30_000_000), Fraction(10), 1e-3)
ADMITTANCE = (Reading(Fraction("0.01"), 1e-6, 5),) * 2
NO_OPTIONS = ReadingOptions({}, False)


def model(start=(0, 0, -2.5), end=(0, 0, 2.5), feed=("0.4", "0.6"), grounded=False, slack=0, **more):
    """It has 20 segments."""
    wire = Conductor([Wire(start, end, slack, Rounded(0.01, 0), 20)])
    return WireModel(wire, grounded, Band(*map(Fraction, feed)), **more)


DIPOLE = model()
MONOPOLE = model((0, 0, 0), (0, 0, 5), ("0", "0.05"), grounded=True)
WIDTHLESS = model(feed=("0.25", "0.25"))


def run(model=DIPOLE, **more):
    return WireRun(7, wave=WAVE, model=model, **{"admittance": ADMITTANCE} | more)


def read(*runs, options=NO_OPTIONS):
    text = Text("file", "a line\n" * 30)
    ledger = Ledger(text)
    results = wire_results(text, "NEC output", runs, options, ledger)
    results.account = ledger.account()
    return results


def incidence(theta, phi=0, eta=0, slacks=(0, 0, 0)):
    return Incidence(*map(Rounded, (theta, phi, eta), slacks))


@pytest.mark.parametrize(
    ("model", "mesh", "by_image"), [(DIPOLE, 1 / 10, True), (MONOPOLE, 1 / 20, False), (WIDTHLESS, 1 / 10, False)]
)
def test_the_mesh_is_that_of_one_arm_and_only_a_centre_fed_dipole_has_an_image(model, mesh, by_image):
    (sample,) = read(run(model)).samples
    assert (sample.place, sample.name) == ("line 7", "30 MHz, 20 segments")
    assert (sample.mesh, sample.cell, sample.by_image) == (mesh, 0.25, by_image)


def test_currents_are_for_one_volt_upwards_and_those_beside_a_source_of_no_width_are_dropped():
    solved = run(WIDTHLESS, volts=4j, volts_slack=0.04)
    for share, sense in ("0.2", 1), ("0.225", 1), ("0.3", -1):
        solved.add_current(Fraction(share), sense, PrintedPhasor(12 + 16j, 0.4))
    (curve,) = read(solved).samples[0].fields.curves
    # The quotient is 4 - 3j, to 2% + 1%, and then time runs the other way.
    assert curve.phased
    assert [spot[:3] for spot in curve.spots] == [
        pytest.approx(x) for x in [(-0.15, 4 + 3j, 0.15), (-0.1, -4 - 3j, 0.15)]
    ]


def test_charges_are_left_out_where_their_segment_reaches_an_edge():
    bands = [Band(Fraction(n, 20), Fraction(n + 1, 20)) for n in range(20)]
    rows = [ChargeRow(n + 1, band, PrintedPhasor(3e-9j, 0)) for n, band in enumerate(bands)]
    # The source is 1.2% of a segment clear of the fourth, and only 0.8% clear of the sixth.
    results = read(run(model(feed=("0.2006", "0.2496")), charge_rows=rows))
    assert [n for omission in results.account.left_out if omission.results for n in omission.lines] == [1, 5, 6, 20]
    charge = math.tau * 30e6 * 10 * 3e-9  # Omega times the charge on a wavelength.
    assert results.samples[0].fields.curves[0].spots[0][:3] == pytest.approx((-0.2125, -1j * charge, charge / 1000))


def near(model, place, slack=0):
    """The results for E = (1, 2j, 3) V/m at one place, with 4 V at the source."""
    parts = tuple(map(PrintedPhasor, (1, 2j, 3), (0.04, 0.08, 0.08)))
    return read(
        run(model, volts=4, near_rows=[NearRow(range(9, 10), "E", tuple(Rounded(x, slack) for x in place), parts)])
    )


def test_a_near_field_is_turned_about_the_wire_and_is_for_one_volt_and_a_wavelength():
    (point,) = near(model(slack=0.001), (0, 4, 3), slack=0.002).samples[0].fields.maps[0].points
    assert point.parts == pytest.approx((-5j, -2.5, 7.5))  # Along y, -x and z, times 10 m over 4 V.
    assert (point.r, point.z, point.slack, point.place_slack) == pytest.approx((0.4, 0.3, 0.3, 0.0003 * math.sqrt(3)))


@pytest.mark.parametrize(("end", "axial"), [((5, 0, 0), 2.5), ((0, 5, 0), -5j), ((0, 0, 5), 7.5)])
def test_a_field_on_the_axis_beyond_a_tip_keeps_its_size(end, axial):
    (point,) = near(model((0, 0, 0), end), tuple(-x for x in end)).samples[0].fields.maps[0].points
    assert (point.r, point.z, point.parts[2]) == pytest.approx((0, -0.75, axial))
    assert math.hypot(*map(abs, point.parts)) == pytest.approx(2.5 * math.sqrt(14))


@pytest.mark.parametrize(
    ("place", "why"),
    [
        ((math.nan, 0, 1), ["the point's place is not a number"]),
        # The source is at z = -1.25 m, and a segment is 0.25 m long.
        ((0.15, 0, -1.44), ["the point is within a segment of a source of no width"]),
        ((0.15, 0, -1.46), []),
    ],
)
def test_near_fields_with_no_true_value_are_named(place, why):
    assert unjudged(near(WIDTHLESS, place)) == [f"near fields: {words}" for words in why]


@pytest.mark.parametrize(
    ("model", "wave", "angle", "field"),
    [
        (DIPOLE, incidence(150, 20, 60), 150, 5),
        (MONOPOLE, incidence(90), 90, 10),
        (DIPOLE, incidence(90, 0, 90 - math.degrees(1.1e-4)), 90, 1.1e-3),
        # From phi = 30, the unit vector of phi points back along a wire on x, as the wire's own theta does.
        (model((-2.5, 0, 0), (2.5, 0, 0)), incidence(90, 30, 90), 30, 10),
        # The middle is a quarter of a wavelength nearer to where the wave comes from.
        (model((0, 0, 2.5), (0, 0, 7.5), beside=Earth()), incidence(60), 60, 10j),
    ],
)
def test_a_plane_wave_is_seen_from_the_wire(model, wave, angle, field):
    found, strength = wave.on(model, WAVE)
    assert (found, strength.value) == pytest.approx((angle, field))


MILLIRADIAN = math.degrees(1e-3)


@pytest.mark.parametrize(
    ("slacks", "slack", "rounding", "thousandths"),
    [
        # A quarter of the field is along the wire, so a turn counts 2 * 4 times, and pi times over its length.
        ((0, 0, MILLIRADIAN), 0, 0, 8 + math.pi),
        # The wire is pi radians from the origin, which counts twice when the front tilts or the wavelength moves.
        ((MILLIRADIAN, 0, 0), 0, 0, 8 + 3 * math.pi),
        ((0, MILLIRADIAN, 0), 0, 0, 8 + 3 * math.pi),
        ((0, 0, 0), 0, 1e-3, 1 + 2 * math.pi),
        # Ends that are known to 5 mm turn the wire by a milliradian, and shift it by pi of them.
        ((0, 0, 0), 0.00125, 0, 8 + 2 * math.pi),
    ],
)
def test_each_rounding_makes_the_wave_uncertain(slacks, slack, rounding, thousandths):
    wire = model((3, 4, -2.5), (3, 4, 2.5), slack=slack)
    _, strength = incidence(30, 0, 60, slacks).on(wire, WAVE._replace(rounding=rounding))
    assert strength.slack == pytest.approx(5 * thousandths / 1000)


def test_a_run_under_a_plane_wave_is_named_and_described_as_one():
    lit = run(admittance=(), incidence=incidence(60, 20), notes=["A note."])
    lit.add_current(Fraction("0.7"), 1, PrintedPhasor(30j, 0))
    (sample,) = (results := read(lit)).samples
    assert (sample.name, sample.by_image) == ("30 MHz, 20 segments, a wave from theta 60, phi 20", False)
    assert sample.fields.curves[0].spots[0][:2] == pytest.approx((0.1, -3j))
    assert results.notes == [
        "The model is a dipole 5 m long and 0.01 m in radius, lit by a plane wave of 1 V/m.",
        "A note.",
    ]


@pytest.mark.parametrize(("count", "rest"), [(5, "1 more model"), (6, "2 more models")])
def test_only_the_first_four_models_are_described(count, rest):
    notes = read(*(run(model(end=(0, 0, n + 1)), notes=["A note."]) for n in range(count))).notes
    first, *others = (f"The model is a dipole {length} m long" for length in (3.5, 4.5, 5.5, 6.5))
    assert [note.partition(" and ")[0] for note in notes] == [first, "A note.", *others, f"The file has {rest}."]


def test_what_is_missing_fails_unless_every_run_is_skipped():
    bent, missing = run(obstacles=["bent", "thin", "bent"]), [Missing(9, x, "stopped") for x in (12.5, None, math.inf)]
    samples = read(run(), bent, *missing).samples[1:]
    assert [(sample.place, sample.name, sample.hertz, sample.fault, sample.skipped) for sample in samples] == [
        ("line 7", "30 MHz", 30_000_000, "bent; thin", True),
        ("line 9", "12.5 MHz", 12_500_000, "stopped", False),
        *[("line 9", "", None, "stopped", False)] * 2,
    ]
    assert read(bent, *missing).samples == samples[:1]
    with pytest.raises(InputError, match=r"^file: this NEC output file has no input impedance"):
        read(*missing)


def test_the_options_that_apply():
    assert [read(run(), options=ReadingOptions(x, False)).end_assumed for x in ({}, {"end": "tube"})] == [True, False]
    with pytest.raises(InputError, match=r"^file: --columns does not apply: this is NEC output, not a table$"):
        read(run(), options=ReadingOptions({}, False, columns="f,G,B"))


def test_a_file_may_reach_its_limits_but_not_pass_them(monkeypatch):
    monkeypatch.setattr(text_module, "MOST_ROWS", 3)
    assert len(read(run(work=MOST_WORK - 5), run(), run(work=5)).samples) == 3
    with pytest.raises(InputError, match=r"^file, line 7: more than the limit of 2000000 loaded segments in all"):
        read(run(work=MOST_WORK - 5), run(work=6))
    with pytest.raises(InputError, match="more than the limit of 3 rows"):
        read(*[run()] * 4)
