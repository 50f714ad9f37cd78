"""Which rows make a sweep or a series of meshes, and the figures of a series, for rows whose errors are chosen."""

import math
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest
from made_rows import TRUE, WIRE, case

from crosscheck.readers.samples import Sample
from crosscheck.validation import series
from crosscheck.validation.comparisons import Case
from crosscheck.validation.series import find_series, with_coarse_marked
from crosscheck.validation.sweeps import sizes_of, sweeps_among
from crosscheck.validation.tolerances import Tolerance
from crosscheck.validation.trends import Errors, trend_of
from reference import Coax, Dipole, Frill, Gap, Load, Monopole
from reference.problem import Ground, Twin

WHOLE = Tolerance(whole=0.05)
CABLE = Monopole("0.01", "0.25", Coax(3))


def sweeps(antennas, labels=None, fewest=3):
    return sweeps_among(antennas, labels or [None] * len(antennas), fewest)


def test_sweeps_come_by_their_first_rows_and_a_shared_row_goes_to_the_longer():
    by_length = [WIRE.with_length(x) for x in ("0.7", "0.3", "0.4", "0.3")]
    by_frequency = [WIRE.scaled(k) for k in (3, 1, 2)]
    infinite = [Monopole(radius, "inf", Coax(3)) for radius in ("0.03", "0.01", "0.02")]
    assert sweeps(infinite + by_length + by_frequency) == [("factors", [1, 2, 0]), ("lengths", [4, 6, 5, 8, 3])]
    assert sweeps(by_length[:1] + by_frequency, fewest=2) == [("factors", [2, 3, 1])]
    assert sweeps(by_length[1:]) == sweeps(by_frequency, "aab") == []


@pytest.mark.parametrize(
    ("antenna", "change"),
    [
        (WIRE, {"end": "rod"}),
        (WIRE, {"feed": Gap("0.02", reading="centre")}),
        (WIRE, {"feed": Gap("0.021")}),
        (WIRE, {"wire_impedance": (3, 4)}),
        (WIRE, {"loads": [Load((50, 0), "0.01", "0.1")]}),
        (replace(WIRE, feed=Gap("0.02", "0.1")), {"feed": Gap("0.02", "-0.1")}),
        (replace(WIRE, surroundings=Twin(1)), {"surroundings": Twin(1, (50, 0))}),
        (replace(WIRE, surroundings=Ground(1)), {"surroundings": Ground(1, "horizontal")}),
        (CABLE, {"feed": Coax(3, 2)}),
        (CABLE, {"feed": Frill(3)}),
    ],
)
def test_a_row_of_another_antenna_is_left_out_of_a_sweep(antenna, change):
    rows = [antenna.scaled(2), replace(antenna, **change).scaled(4), antenna, antenna.scaled(3)]
    assert sweeps(rows) == [("factors", [2, 0, 3])]


@pytest.mark.parametrize(
    ("shares", "rows"), [((0, 1, 2.9, 0), [0, 1, 2, 3]), ((0, 3.1, 0, 0), [0, 2, 3]), ((0, 2, 4, 0), None)]
)
def test_proportions_may_differ_by_the_rounding_of_six_digits_but_may_not_drift(shares, rows):
    gaps = [Gap(0.02 * (1 + 1e-5 * share), "-0.1") for share in shares]
    found = sweeps([replace(WIRE, feed=gap).scaled(k) for k, gap in enumerate(gaps, 1)])
    assert found == ([("factors", rows)] if rows else [])


def test_the_sizes_that_follow_the_frequency():
    assert sizes_of(Dipole("0.001", "0.5", Gap("0.02", "-0.1"), surroundings=Twin(3))) == (0.001, 0.02, -0.1, 3)
    assert (sizes_of(WIRE), sizes_of(CABLE)) == ((0.001, 0.02, 0, 0), (0.01, 0, 0, 0))


def run(mesh, lengths=(50,), **fields):
    """Right rows on one mesh, at lengths in hundredths of a wavelength."""
    return [case(TRUE, antenna=WIRE.with_length(Fraction(str(x)) / 100), mesh=mesh, **fields) for x in lengths]


def lost(mesh, skipped=False):
    return [Case.of(Sample("", "", WIRE, fault="NaN", mesh=mesh, skipped=skipped))]


@pytest.mark.parametrize(
    ("runs", "expected"),
    [
        ([run(1), run(4), run(2), run(None)], [(None, [4, 2, 1], [])]),
        ([run(4), run(1.00011), run(1)], [(None, [4, 1.00011, 1], [])]),
        ([run(4), run(1.00009), run(1)], []),
        ([run(4), run(2), run(1), run(1)], []),
        ([run(4), run(2), run(1, method="report")], []),
        ([run(4), lost(2), run(1)], [(None, [4, 1], [2])]),
        ([run(4), lost(2), lost(1)], []),
        ([run(4), lost(2, skipped=True), run(1)], []),
        ([run(4, [40], series_key=7), run(2, [45], series_key=7), run(1, series_key=7)], [(None, [4, 2, 1], [])]),
        ([run(mesh, [40, 50]) for mesh in (4, 2, 1)], [("lengths", [4, 2, 1], [])]),
        ([run(4, [40, 50]), run(2, [40, 50]), run(1, [40, 50, 50])], [(None, [4, 2, 1], [])]),
        ([run(4, [40, 50]), run(2, [40, 50]), run(1)], [(None, [4, 2, 1], [])]),
        ([run(4, [40, 50, 60]), run(2, [41, 51, 61]), run(1, [42, 52, 62])], [("lengths", [4, 2, 1], [])]),
        ([run(4, [40, 45, 50, 55]), run(2, [41, 46, 51, 56]), run(1, [47, 52, 57, 62])], []),
        ([run(4, [40, 45, 50, 55]), run(2, [41, 46, 51, 56]), run(1, [30, 35, 42, 47])], []),
    ],
)
def test_the_runs_that_make_a_series(runs, expected):
    found = find_series([row for rows in runs for row in rows], WHOLE)
    assert [(x.variable, [r.mesh for r in x.runs], [r.mesh for r in x.lost]) for x in found] == expected


@pytest.mark.parametrize(("ends", "counted"), [((38.25, 58.55), []), ((38.15, 58.65), [38.15, 58.65])])
def test_a_finer_run_covers_nine_tenths_of_a_step_beyond_its_ends(ends, counted):
    finest = [40, 42, 45, 48, 51, 55]
    cases = run(4, [ends[0], 50, ends[1]]) + run(2, [40, 41, 54, 55]) + run(1, finest)
    marked = with_coarse_marked(cases, find_series(cases, WHOLE))
    assert [100 * float(x.sample.antenna.length) for x in marked if not x.coarse] == pytest.approx(counted + finest)


def test_only_the_finest_record_in_time_counts_whatever_its_band():
    cases = [row for mesh, top in ((4, 90), (2, 70), (1, 50)) for row in run(mesh, [40, 45, top], waves=True)]
    assert [x.coarse for x in with_coarse_marked(cases, find_series(cases, WHOLE))] == [True] * 6 + [False] * 3


def test_a_run_has_the_root_mean_square_of_its_errors():
    found = series.Run(1, tuple(case(TRUE * (1 + error)) for error in (0.02, -0.06, 0.09)))
    assert found.rms == pytest.approx(0.11 / math.sqrt(3))


def s11(y):
    return (1 - 50 * y) / (1 + 50 * y)


@pytest.mark.parametrize(
    ("tolerance", "allowed"),
    [
        (Tolerance(0.02, 1.3e-4), (0.03, 0.02, 0.37 / 13, 0.23 / 13)),
        (Tolerance(whole=0.05, s11=0.03), (0.05, 0.03, 0.03, 0.03)),
        (Tolerance(whole=0.03, s11=0.05), (0.03, 0.05, 0.03, 0.03)),
        (Tolerance(s11=0.04), (0.04, 0.04, 0.04, 0.04)),
    ],
)
def test_the_trends_are_taken_of_errors_as_shares_of_the_true_modulus(monkeypatch, tolerance, allowed):
    seen = []
    monkeypatch.setattr(series, "trend_of", lambda errors: seen.append(errors) or trend_of(errors))
    yours, options = -0.008 - 0.015j, {"errors": (9e-6, 12e-6), "tolerance": tolerance}
    cases = [case(yours, -0.012 - 0.005j, slack=(3e-5 * h, 4e-5 * h), mesh=h, **options) for h in (4, 2, 1)]
    find_series(cases, tolerance)
    y, reflection, g, b = ([x.misses[-1, 0], x.rounding[-1, 0], *np.concatenate(x[3:])] for x in seen)
    doubt = cases[-1].measures[1].doubt
    assert reflection == pytest.approx([s11(yours) - s11(-0.012 - 0.005j), doubt, doubt, allowed[1], 1, 1])
    # In millisiemens: the miss, its rounding, its doubt, what is allowed, and the sizes of the truth and of yours.
    assert 13 * np.array(y) == pytest.approx([4 - 10j, 0.05, 0.065, 13 * allowed[0], 13, 17])
    assert 13 * np.array(g) == pytest.approx([4, 0.03, 0.039, 13 * allowed[2], 12, 8])
    assert 13 * np.array(b) == pytest.approx([-10, 0.04, 0.052, 13 * allowed[3], 5, 15])


@pytest.mark.parametrize(
    ("tolerance", "misses"),
    [(Tolerance(0.05), True), (Tolerance(whole=0.05), False), (Tolerance(whole=0.05, s11=0.01), True)],
)
def test_a_series_misses_only_in_a_quantity_that_is_judged(tolerance, misses):
    """The limit is off by 10% in B, which is 3.8% of Y and 0.019 of S11."""
    cases = [case(TRUE + 5e-4j + 1e-6 * h * h, tolerance=tolerance, mesh=h) for h in (4, 2, 1)]
    assert [x.misses for x in find_series(cases, tolerance)] == [misses]


def trend(errors, allowed=0.02, rounding=0, doubt=0, scale=1, ratio=2):
    """`errors` has a number or a list for each mesh, and `rounding` is one number or one for each mesh."""
    misses = np.array(errors, complex).reshape(len(errors), -1)
    one, roundings = np.ones(misses.shape[1]), np.reshape(rounding, (-1, 1)) * np.ones(misses.shape)
    sizes = [7 / ratio**n for n in range(len(errors))]
    return trend_of(Errors(sizes, misses, roundings, doubt * one, allowed * one, scale * one, 5 * one))


def test_the_figures_of_a_sweep_are_its_worst_and_its_root_mean_square():
    limits, slopes = np.array([0.1, -0.7]), np.array([3, -1])
    found = trend([limits + slopes * size for size in (81, 9, 1)], allowed=1, doubt=0.1, scale=4, ratio=3)
    order = math.log(math.hypot(27.1, 9.7) / math.hypot(3.1, 1.7), 3)
    assert vars(found) == pytest.approx(
        {"verdict": "converges", "order": order, "self_order": 2, "limit_error": 0.7 / 4, "limit_rms": 0.5 / 4}
        | {"error": 3.1 / 4, "gci": 1.25 * 3 / 5, "gci_covers": 0.5, "gci_fails": 0.5}
    )
    stuck = trend([1.02 * limits, 0.99 * limits, limits], scale=4)
    assert (stuck.verdict, stuck.limit_error, stuck.limit_rms) == pytest.approx(("converges elsewhere", 0.175, 0.125))


@pytest.mark.parametrize(
    ("errors", "doubts", "surely_beyond"),
    [
        ((26, 14, 11), {"doubt": 0.5}, 7.5),  # The limit 10, less twice the leap of 1, less the doubt.
        ((26, 14, 11), {"rounding": [0.09, 0.045, 0]}, 7.68),  # Extrapolation magnifies by 4/3, and 0.18 makes 0.32.
        ((0, 74, 26, 14, 11), {"rounding": [1, 1, 0, 0, 0]}, 9.95),  # Both limits are 10, which leaves 5% of the leap.
        ((71.6, 26, 14, 11), {}, 9.95 - 16 / 3 * 2 / 7),  # The earlier limit is 14 - 12/2.8, or 10 - 2/7.
        ((50, 26, 14, 11), {}, 8),  # The earlier limit is 2, which is of no help.
        ((-10.3, -10, -10.1), {"doubt": 0.5, "rounding": 0.05}, 7.6),  # Four times the steps and the noise are 2.
    ],
)
def test_a_limit_is_elsewhere_only_beyond_its_own_uncertainty(errors, doubts, surely_beyond):
    for unit in (1, -3):  # The second row of the sweep is right.
        misses, scaled = np.outer(errors, [unit, 0]), {name: abs(unit) * np.array(x) for name, x in doubts.items()}
        verdicts = [trend(misses, abs(unit) * (surely_beyond + x), **scaled).verdict for x in (-0.005, 0.005)]
        assert verdicts == ["converges elsewhere", "unclear"]


@pytest.mark.parametrize(
    ("errors", "options", "verdict", "order"),
    [
        ((9, -3), {"allowed": 3.5, "doubt": 0.5, "ratio": 3}, "converges", 1),
        ((9, -3), {"allowed": 3.4, "doubt": 0.7, "ratio": 3}, "unclear", 1),
        ((9, -3), {"allowed": 4, "doubt": 0.75}, "converges", None),
        ((3, 3), {"allowed": 3}, "converges", 0),
        ((1, 8, -4, 1), {"allowed": 1.5}, "converges", 2),
        ((2, 8, -1), {"allowed": 1.5}, "unclear", 3),
        ((9, 1, 2, 0.5), {"allowed": 3}, "converges", 2),
        ((-16.5, -4.5, -1.5), {"doubt": 0.13}, "converges", math.log2(3)),  # The limit is a quarter of 1.5, and 0.125.
        ((-16.5, -4.5, -1.5), {"doubt": 0.12}, "unclear", math.log2(3)),
        ((15, 3, 0), {"allowed": 1.1}, "converges", None),
        ((15, 3, 0), {"allowed": 0.9}, "unclear", None),
        ((1.1, -1, 0.5**0.6), {}, "converges", 0.6),
        ((1.1, -1, 0.5**0.4), {}, "unclear", 0.4),
        ((1, -1, 1, -0.5, 0.25), {}, "converges", 1),
        ((1, 1.03, 1), {"rounding": 0.008, "allowed": 0.5}, "converges elsewhere", math.log2(1.03)),
        ((1, 1.03, 1), {"rounding": 0.007, "allowed": 0.5}, "unclear", math.log2(1.03)),
        ((1, -2, 4), {"doubt": 0.49, "allowed": 1}, "diverges", -1),
        ((1, -2, 3.5), {"doubt": 0.51, "allowed": 1}, "unclear", None),
        ((1, -2, 3.5), {"doubt": 0.3, "rounding": [0.71, 0.3, 0.3], "allowed": 1}, "unclear", math.log2(4 / 7)),
        ((1, -2, 3.5), {"doubt": 0.3, "rounding": [0.69, 0.3, 0.3], "allowed": 1}, "diverges", math.log2(4 / 7)),
        ((9, 1, -2, 4), {}, "diverges", -1),
        ((9, 2, 1, 5), {}, "unclear", -math.log2(5)),
        ((-3, 1, -5), {}, "unclear", -math.log2(5)),
        ((1, 3, -5), {"doubt": 0.9, "rounding": [0, 0.3, 0.9]}, "diverges", None),
        ((1, 3, -5), {"doubt": 1.1, "rounding": [0, 0, 0]}, "unclear", None),
        ((1, -2.5, 2), {}, "unclear", math.log2(1.25)),
        ((1, 3, 4.6), {"allowed": 0.1}, "diverges", -math.log2(4.6 / 3)),
    ],
)
def test_where_errors_are_heading(errors, options, verdict, order):
    found = trend(errors, **options)
    assert (found.verdict, found.order) == (verdict, pytest.approx(order))
