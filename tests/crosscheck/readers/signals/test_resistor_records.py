"""Records of a resistor under the pulse 1, 4, 6, 4, 1, whose spectrum is 16 cos^4(pi f dt) dt. A step is 1 ns."""

import math
from fractions import Fraction

import numpy as np
import pytest

from crosscheck.readers.formats import read_files
from crosscheck.readers.options import ReadingOptions, parse_band
from crosscheck.readers.signals.growth import GROWS
from crosscheck.readers.text import Text
from reference.problem import InputError

WIRE = {"radius": "1mm", "length": "100mm"}
GAP = WIRE | {"gap": "2mm"}
PULSE = np.r_[np.zeros(9), 1, 4, 6, 4, 1, np.zeros(50)]
#: A reflection of 1/5 is that of 75 ohms on a line of 50.
WAVES = {"incident": 5 * PULSE, "reflected": PULSE}
PORT = {"voltage": 6 * PULSE, "current": 0.08 * PULSE}
#: Four deviations of a sum of 64 errors that are spread evenly over 0.001.
ROUNDING = 4 * 8 * 0.001 / math.sqrt(12)
ASSUMED = "The waves are taken to travel on a line of 50 ohms. If they do not, give --reference-impedance."


def table(signals, start=0, head="", decimals=3):
    """Volts have so many decimals, and amperes have five."""
    columns = [[f"{x:.{5 if 'current' in name else decimals}f}" for x in values] for name, values in signals.items()]
    rows = (",".join([f"{start + n:.1f}", *cells]) for n, cells in enumerate(zip(*columns, strict=True)))
    return head + "\n".join([",".join(["t (ns)", *signals]), *rows, ""])


def read(*files, antenna=GAP, band="250MHz:250MHz", **options):
    texts = [Text("run", file if isinstance(file, str) else table(file)) for file in files]
    (results,) = read_files(texts, ReadingOptions(antenna, band=band and parse_band(band), **options))
    return results


def changed(signals, name, row, value):
    values = signals[name].copy()
    values[row] = value
    return signals | {name: values}


def admittance(sample):
    return complex(*(part.value for part in sample.parts))


@pytest.mark.parametrize(
    ("signals", "reference", "current_doubt", "voltage_doubt"),
    [
        (PORT, None, ROUNDING / 100 + ROUNDING / 75, ROUNDING),
        # I - V/75 is (1/50 - 1/75) of the incident wave, less (1/50 + 1/75) of the reflected one.
        (WAVES, 50, ROUNDING / 150 + ROUNDING / 30, 2 * ROUNDING),
        ({"incident": 5 * PULSE, "voltage": 6 * PULSE}, 50, ROUNDING / 25 + ROUNDING / 30, ROUNDING),
    ],
)
def test_each_pair_gives_the_admittance_its_slack_and_the_waves(signals, reference, current_doubt, voltage_doubt):
    results = read(signals)
    (sample,) = results.samples
    assert admittance(sample) == pytest.approx(1 / 75)
    # At 250 MHz the spectrum of the voltage is 6 * 16 / 4.
    assert [part.slack for part in sample.parts] == pytest.approx([current_doubt / (24 - voltage_doubt)] * 2)
    assert (sample.fault, sample.reference, sample.widthless, results.doubt) == ("", reference, False, "")
    assert (results.reference_assumed, results.notes[:-1]) == ((True, [ASSUMED]) if reference else (False, []))
    waves = sample.waves
    assert (waves.ohms, waves.plane, waves.cut_short, waves.antenna.in_metres) == (50, 0, False, True)
    assert np.c_[waves.incident, waves.reflected] == pytest.approx(np.c_[5 * PULSE, PULSE])


def test_a_signal_that_starts_off_zero_widens_the_slack_at_low_frequencies():
    results = read(changed(PORT, "current", 0, 0.00004), band="10MHz:250MHz")
    assert results.doubt.startswith("What lies beyond the ends of the record is allowed for too.")
    head = 0.00004 * 4 / math.pi  # Its area over half a cycle of 250 MHz.
    doubt = (ROUNDING / 100 + head + ROUNDING / 75) / (24 - ROUNDING)
    assert results.samples[-1].parts[0].slack == pytest.approx(doubt, rel=1e-3)


@pytest.mark.parametrize(("reflection", "siemens", "fault"), [(0, 0.02, ""), (1, 0, ""), (-1, None, "no voltage")])
def test_a_match_an_open_circuit_and_a_short(reflection, siemens, fault):
    (sample,) = read({"incident": PULSE, "reflected": reflection * PULSE}).samples
    assert (admittance(sample) if sample.parts else None) == pytest.approx(siemens)
    assert sample.fault == (fault and f"the port has {fault}")


@pytest.mark.parametrize(
    ("head", "antenna", "option", "ohms"),
    [
        ("# reference_impedance: 93\n", GAP, Fraction(75), 75),
        ("# reference_impedance: 93\n", WIRE | {"cable_impedance": "60"}, None, 93),
        ("# reference_impedance: 93\n", WIRE | {"cable_impedance": "60"}, "cable", 60),
        ("", WIRE | {"cable_impedance": "60"}, None, 60),
    ],
)
def test_a_line_that_is_known_is_not_said_to_be_assumed(head, antenna, option, ohms):
    results = read(table(WAVES, head=head), antenna=antenna, reference_impedance=option)
    assert (results.samples[0].reference, results.reference_assumed) == (pytest.approx(ohms), False)


def test_an_incident_current_is_in_ratio_to_within_its_rounding():
    volts = {"incident": 5 * PULSE, "voltage": 6 * PULSE}
    assert read(volts, {"incident_current": 10 * PULSE}).samples[0].reference == pytest.approx(0.5)
    for amperes in (PULSE / 10 + 0.00005, -PULSE / 10, 0 * PULSE):
        with pytest.raises(InputError, match="not in one ratio"):
            read(volts, {"incident_current": amperes})


@pytest.mark.parametrize(
    ("pair", "name", "values", "near", "far"),
    [
        # The limit is four times its own noise and twice the pair's. Three decimals have a noise of 0.00029.
        (WAVES, "voltage", 6 * PULSE, 0.005, 0.006),
        (WAVES, "current", 0.08 * PULSE, 0.0001, 0.00011),
        (PORT, "incident", 5 * PULSE, 0.004, 0.005),
    ],
)
def test_a_third_signal_may_differ_by_its_rounding_and_no_more(pair, name, values, near, far):
    assert not read(pair | {name: values + near}).account.left_out
    (omission,) = read(pair | {name: values + far}).account.left_out
    assert omission.why == "it does not follow from the {} and the {} on 50 ohms".format(*pair)


def test_the_frequencies_are_noted():
    assert read(PORT, band=None).notes == [  # cos^4 falls to a tenth just below 310 MHz.
        "The record is transformed at 60 frequencies from 10 MHz to 305 MHz, where the incident spectrum is above "
        "10% of its peak."
    ]
    (note,) = read(PORT, band="123.4MHz:123.4MHz").notes
    assert note.endswith("transformed at 123 MHz, where the incident spectrum is above 1% of its peak.")


def test_a_source_that_is_strong_at_half_the_sampling_rate_is_noted():
    impulses = np.r_[np.zeros(9), 5, 3, np.zeros(53)]  # There it is (5 - 3) / (5 + 3), and 26% a twentieth below.
    note = read({"voltage": impulses, "current": impulses / 50}).notes[-1]
    assert note.startswith("At half the sampling rate the incident spectrum is still 26% of its peak.")


START = "it starts when the incident wave is already {}% of its peak, so start it earlier"
END = "at its end the {} wave is still {}% of the incident peak, so run for longer"


@pytest.mark.parametrize(
    ("name", "row", "share", "clause"),
    [
        ("incident", 0, 0.099, START.format(9.9)),
        ("incident", 0, 0.0012, START.format(0.12)),
        ("incident", 0, 0.0008, ""),
        ("incident", -3, 0.0012, END.format("incident", 0.12)),
        ("reflected", -1, 0.099, END.format("reflected", 9.9)),
        ("reflected", -1, 0.0008, ""),
    ],
)
def test_a_wave_above_a_thousandth_of_the_peak_at_either_end_is_cut_short(name, row, share, clause):
    results = read(changed({"incident": -5 * PULSE, "reflected": PULSE}, name, row, -30 * share))
    notes = [note for note in results.notes if "cut short" in note]
    assert notes == ([f"The record was cut short: {clause}."] if clause else [])
    assert results.samples[0].waves.cut_short == bool(clause)


def test_a_step_is_judged_by_its_changes():
    results = read({name: np.cumsum(values) for name, values in PORT.items()})
    assert admittance(results.samples[0]) == pytest.approx(1 / 75)
    assert results.notes[0] == "The source is a step, so the signals are taken to keep their last values."


@pytest.mark.parametrize(("before", "change"), [(1.999, ""), (1.997, "0.15"), (1.802, "9.9")])
def test_a_sine_is_judged_at_its_frequency_by_its_last_cycles(before, change):
    sine = np.sin(math.tau * 0.1234 * np.arange(222))
    results = read(table({"incident": 10 * sine, "reflected": np.repeat([before, 2], [182, 40]) * sine}, decimals=8))
    (sample,) = results.samples
    assert (float(sample.hertz), admittance(sample)) == pytest.approx((123.4e6, 1 / 75))
    assert results.notes[1:] == [
        "The source is a steady sine of 123 MHz, so that frequency alone is judged.",
        *[f"The record was cut short: its last cycles still change by {change}%, so run for longer."] * bool(change),
    ]


@pytest.mark.parametrize(("size", "first", "faint"), [(5, 0, 260), (2, 0, 165), (1.6, 0, 310), (5, 2, 310)])
def test_the_weak_edge_of_a_whole_record_that_is_mostly_sure_is_faint(size, first, faint):
    """Two decimals leave V in doubt by 0.092, which is over 0.5% of 16 size cos^4 from `faint` MHz on.

    For a size of 1.6 that is at most of the frequencies, and a first value cuts the record short.
    """
    signals = changed({"voltage": size * PULSE, "current": size * PULSE / 2}, "voltage", 0, first)
    samples = read(table(signals, decimals=2), band=None).samples
    assert [sample.hertz / 10**6 for sample in samples if sample.faint] == list(range(faint, 310, 5))


@pytest.mark.parametrize(("share", "reversed_"), [(0.003, False), (-0.003, False), (-0.005, True)])
def test_a_current_is_reversed_only_if_the_energy_clearly_flows_out(share, reversed_):
    """The first part is at right angles to the pulse, so the correlation is sqrt(70 / 10) times the share."""
    current = np.r_[np.zeros(9), 1, 2, 0, -2, -1, np.zeros(50)] + share * PULSE
    (sample,) = read({"voltage": 3 * PULSE, "current": current}).samples
    assert admittance(sample).real == pytest.approx((-share if reversed_ else share) / 3)


@pytest.mark.parametrize(
    ("name", "row", "value", "fault"),
    [
        ("current", -1, 2.2, GROWS),  # On 50 ohms, this is over three times the peak of 36 V.
        ("current", -1, 2.1, ""),
        ("voltage", 30, math.nan, "voltage is 'nan' on line 32"),
        ("current", 30, math.inf, "current is 'inf' on line 32"),
    ],
)
def test_a_run_that_blows_up_is_one_row_that_fails(name, row, value, fault):
    results = read(changed(PORT, name, row, value))
    assert [(sample.fault, sample.skipped) for sample in results.samples] == [(fault, False)]
    assert results.account.used


@pytest.mark.parametrize("late", ["voltage", "current"])
def test_two_files_must_share_half_of_the_shorter(late):
    (early,) = PORT.keys() - {late}
    first, longer = table({early: PORT[early]}, 100), {late: np.r_[PORT[late], np.zeros(64)]}
    assert read(first, table(longer, 130.5)).samples
    with pytest.raises(InputError, match="the two signals do not cover the same times"):
        read(first, table(longer, 131.5))


@pytest.mark.parametrize(
    ("signals", "options", "message"),
    [
        (PORT | {"current": 0 * PULSE}, {}, "the current is zero throughout, so nothing was excited"),
        # Half a cycle in 64 ns, and where cos^4 is a hundredth, to an eighth of 1 / 64 ns.
        (PORT, {"band": "1GHz:2GHz"}, "the source excites 7.81 MHz to 396 MHz, and --band has none of that"),
        (PORT, {"reference_impedance": "cable"}, "--reference-impedance cable needs a cable as the feed"),
        (PORT, {"antenna": GAP | {"frequency": "1GHz"}}, "a record in time holds many frequencies"),
        (PORT, {"antenna": {"radius": "0.01", "ratio": "3"}}, "a record in time needs sizes with units"),
        (PORT, {"antenna": WIRE | {"ratio": "0.5"}}, "--ratio = 0.5 is outside"),
        (PORT | {"gap (mm)": 3 + PULSE}, {"antenna": WIRE}, "the column 'gap .mm.' changes from row to row"),
    ],
)
def test_refusals(signals, options, message):
    with pytest.raises(InputError, match=f"^run(, line 1)?: {message}"):
        read(signals, **options)


def test_a_source_with_two_steps_to_a_cycle_is_too_coarse():
    burst = np.tile([1, -1], 32) * np.exp(-(((np.arange(64) - 25) / 8) ** 2) / 2)
    with pytest.raises(InputError, match="the record is too short, or too coarse, to hold any frequency"):
        read({"voltage": burst, "current": burst / 50})


@pytest.mark.parametrize(
    ("head", "antenna", "widthless"), [("", WIRE, True), ("", GAP, False), ("# gap: 2mm\n", WIRE, False)]
)
def test_a_delta_gap_has_no_true_waves_unless_a_gap_is_given(head, antenna, widthless):
    (sample,) = read(table(PORT, head=head), antenna=antenna, delta_gap=True).samples
    assert (sample.widthless, sample.waves.antenna is None) == (widthless, widthless)


def test_the_plane_the_mesh_and_a_missing_length_are_passed_on():
    head = "# reference_plane_m: 0.03\n# mesh_size: 0.5mm\n"
    results = read(table(PORT, head=head), antenna={"radius": "1mm", "ratio": "3"})
    (sample,) = results.samples
    assert (sample.waves.plane, sample.cell) == (Fraction("0.03"), pytest.approx(0.0005))
    assert results.notes[0] == "No length is given, so the monopole is taken to be infinite."


def test_a_frequency_at_which_the_antenna_is_out_of_range_is_counted():
    (sample,) = read(PORT, antenna={"radius": "3m", "ratio": "1.01"}).samples  # The wavelength is 1.2 m.
    assert (sample.skipped, sample.hertz) == (True, 250_000_000)
