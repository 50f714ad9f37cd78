"""The curves, labels and scales of the page's plots, read back from their axes."""

from fractions import Fraction

import numpy as np
import pytest
from outcomes import BY_PARTS, WHOLE, bare_row, meshes, outcome, row, series

import fastpath
from crosscheck.analysis.values import Solver
from crosscheck.validation.display import charts
from crosscheck.validation.display.mesh_charts import convergence
from crosscheck.validation.findings import Finding, Picture
from crosscheck.validation.tolerances import Tolerance
from crosscheck.validation.trends import CONVERGES, Trend
from reference.problem import Admittance, Dipole, Gap

VALUES, ERRORS, MESHES = "S11 and impedance", "Error of each case", "Error against mesh size"


@pytest.fixture(autouse=True)
def _no_smith_grid(monkeypatch):
    """It is slow to draw, and has a test of its own."""
    monkeypatch.setattr("crosscheck.plots.charts.smith_grid", lambda axes: axes.set_axis_off())


def drawn(report, title):
    return dict(charts.pictures(report))[title]()


def curves(axes):
    return {line.get_label(): line.get_xydata() for line in axes.lines}


def near(curves):
    return {label: pytest.approx(np.array(points), rel=2e-3) for label, points in curves.items()}


def legend(owner):
    return [text.get_text() for text in owner.texts]


def gapped(gap, *arguments, **more):
    return row(*arguments, antenna=Dipole(0.001, 0.5, Gap(gap)), **more)


@pytest.mark.parametrize(
    ("report", "titles"),
    [
        (outcome(bare_row(fault="NaN"), findings=[Finding("", "", "", {}, [Picture("Current", None)])]), ["Current"]),
        (outcome(row()), ["S11", ERRORS]),
        (outcome(row(), row(widthless=True)), ["Conductance", ERRORS]),
        (outcome(series=[series(*meshes(0.2, 0.1))]), ["S11", MESHES]),
        (outcome(row(), series=[series(*meshes(0.2, 0.1))]), [VALUES, MESHES, ERRORS]),
        (outcome(series=[series(*meshes(0.1))] * 13), [VALUES, f"{MESHES}, for the first 12 of 13 series", ERRORS]),
    ],
)
def test_the_plots_suit_the_rows(report, titles):
    assert [picture.title for picture in charts.pictures(report)] == titles


@pytest.mark.parametrize(("count", "plot"), [(300, ("image/svg+xml", "svg")), (301, ("image/png", "png"))])
def test_very_many_rows_make_a_bitmap(monkeypatch, count, plot):
    monkeypatch.setattr(charts, "pictures", lambda report: [Picture("title", lambda: None)])
    monkeypatch.setattr(charts, "rendered", lambda figure, kind: kind)
    assert list(charts.plots(outcome(*[row()] * count, bare_row(fault="NaN")))) == [("title", *plot)]


def test_the_panels_of_s11_and_z():
    """The true Z is 30 + j40 on 50 ohms, and 15 - j20 on 25 ohms: S11 is j/2 and -j/2. Yours are 0.8 of those."""
    rows = gapped(0.03, 0.25), gapped(0.02, 0.25, true=(0.024, 0.032), ohms=25)
    figure = drawn(outcome(*rows, mended=[(rows[1], 1 / 75)]), VALUES)
    *panels, smith = figure.axes
    s11, mended = (-26 + 32j) / (74 + 32j), "yours, with the cause removed"
    decibels, degrees = 20 * np.log10(abs(s11)), np.angle(s11, deg=True)
    expected = {  # The true values, yours, and the mended one.
        "|S11| (dB)": (-6.02, -6.02, decibels, decibels, -6.02),
        "R (ohm)": (15, 30, 24, 12, 75),
        "X (ohm)": (-20, 40, 32, -16, 0),
        "phase of S11 (degrees)": (-90, 90, degrees, -degrees, 0),
    }
    for axes, (label, heights) in zip(panels, expected.items(), strict=True):
        points = np.c_[[0.02, 0.03, 0.03, 0.02, 0.02], heights]
        assert axes.get_ylabel() == label and len(axes.lines) == (4 if label == "X (ohm)" else 3)
        assert np.vstack([line.get_xydata() for line in axes.lines[:3]]) == pytest.approx(points, rel=1e-3)
    assert [axes.get_subplotspec().get_geometry()[2:] for axes in figure.axes] == [
        (0, 0),
        (2, 2),
        (4, 4),
        (5, 5),
        (1, 3),
    ]
    assert [axes.get_xlabel() for axes in panels] == ["", "", "gap / wavelength", "gap / wavelength"]
    assert list(panels[2].lines[3].get_ydata()) == [0, 0] and panels[0].lines[0].get_linestyle() == "-"
    yours = [[s11.real, s11.imag], [s11.real, -s11.imag]]
    assert curves(smith) == near({"true": [[0, -0.5], [0, 0.5]], "yours": yours, mended: [[0.5, 0]]})
    assert smith.get_title() == "Smith chart, on each row's own line" and not smith.axison
    assert legend(figure.legends[0]) == ["true", "yours", mended]


def test_a_huge_impedance_has_a_logarithmic_axis_and_a_true_reactance_of_one_sign_no_line_at_zero():
    _, r, x, phase, _ = drawn(outcome(gapped(0.02, -1.5), gapped(0.03, -0.999, true=(0.0012, -0.0016))), VALUES).axes
    assert [axes.get_yscale() for axes in (r, x, phase)] == ["symlog", "symlog", "linear"] and len(x.lines) == 2
    assert x.yaxis.get_transform().linthresh == 100


@pytest.mark.parametrize(
    ("g", "s11", "reach"), [("0.0050", 0.6, 1.15), ("-0.050", -7 / 3, 2.45), ("-0.040", np.nan, 1.15)]
)
def test_the_smith_chart_makes_room_for_an_s11_of_up_to_two_and_a_half(g, s11, reach):
    figure = drawn(outcome(row(yours=(g, "0"))), "S11")
    (axes,) = figure.axes
    assert curves(axes)["yours"][0, 0] == pytest.approx(s11, nan_ok=True)
    assert [*axes.get_xlim(), *axes.get_ylim()] == pytest.approx([-reach, reach] * 2, rel=0.1)
    assert axes.get_title() == "Smith chart, on 50 ohms" and legend(figure.legends[0]) == ["true", "yours"]
    assert axes.lines[0].get_linestyle() == "None"


def scaled(length):
    return Dipole(length / 500, length, Gap(length / 25))


def test_the_true_curve_of_a_sweep_is_solved_between_its_rows():
    y = {length: fastpath.solve(scaled(length)).admittance for length in (0.5, 0.375, 0.4375)}
    rows = [row(antenna=scaled(x), true=(y[x].conductance, y[x].susceptance), hertz=Fraction(x * 4e8)) for x in y]
    megahertz, ohms = curves(drawn(outcome(*rows), VALUES).axes[2])["true"].T
    between = fastpath.solve(scaled(0.4), convention="engineering")
    assert [megahertz[0], megahertz[-1]] == pytest.approx([150, 200])
    assert np.interp(160, megahertz, ohms) == pytest.approx(between.impedance.imag, rel=1e-4)


def of_lengths(monkeypatch, lengths, off=0):
    """The plot of G for a made-up antenna, whose G in siemens is its length squared. The rows are `off` that."""
    monkeypatch.setattr(Solver, "sweep", lambda self, sweep, points: [Admittance(x * x, 5, 0, 0) for x in points])
    rows = [row(antenna=Dipole(1e-5, x, Gap(1e-4)), true=(x * x * (1 + off), 5), widthless=True) for x in lengths]
    return drawn(outcome(*rows), "Conductance")


def test_a_true_curve_over_decades_is_smooth_at_its_low_end_too(monkeypatch):
    figure = of_lengths(monkeypatch, (0.01, 0.002, 2.9))
    (axes,) = figure.axes
    assert np.interp([0.003, 2], *curves(axes)["true"].T) == pytest.approx([0.009, 4000], rel=0.01)
    assert (axes.get_xscale(), axes.get_xlabel(), axes.get_ylabel()) == ("log", "length / wavelength", "G (mS)")
    assert legend(figure.legends[0]) == ["true", "yours"]


@pytest.mark.parametrize(("longest", "off"), [(0.125, 0.0015), (3.25, 0)])
def test_the_rows_are_only_joined_if_one_antenna_does_not_give_them_or_they_are_far_apart(monkeypatch, longest, off):
    (axes,) = of_lengths(monkeypatch, (longest, 0.1), off).axes
    assert curves(axes)["true"][:, 0].tolist() == [0.1, longest]


def test_an_error_within_its_doubt_is_drawn_hollow_at_that_doubt():
    tolerance = Tolerance(whole=0.01, s11=0.005)
    rows = gapped(0.02, 0.004), gapped(0.03, 1e-5, within=(1.2e-6, 1.6e-6))
    figure = drawn(outcome(*rows, tolerance=tolerance, mended=[(rows[1], 1.003 * (0.012 - 0.016j))]), ERRORS)
    (axes,) = figure.axes
    expected = {"Y": [[0.02, 0.004]], "Y: at most this": [[0.03, 1e-4]], "Y, with the cause removed": [[0.03, 0.003]]}
    expected |= {"S11": [[0.02, 0.002495]], "S11: at most this": [[0.03, 6.25e-5]]}
    expected |= {"tolerance": [[0, 0.01], [1, 0.01]], "S11 tolerance": [[0, 0.005], [1, 0.005]]}
    assert curves(axes) == near(expected) and set(legend(figure.legends[0])) == set(expected)
    assert (axes.get_yscale(), axes.get_ylabel(), axes.get_xlabel()) == ("log", "error", "gap / wavelength")
    assert 1e-5 < axes.get_ylim()[0] < 4e-5 and 0.015 < axes.get_ylim()[1] < 0.1


def test_under_rtol_g_and_b_have_their_own_errors():
    rows = [gapped(gap, 0, BY_PARTS, yours=("1.224e-2", "-1.60e-2"), within=(1e-16, 3e-5)) for gap in (0.02, 0.03)]
    mended = [(rows[0], 0.01188 - 0.016j), (rows[1], 0.012 - 0.01552j)]
    (axes,) = drawn(outcome(*rows, tolerance=BY_PARTS, mended=mended), ERRORS).axes
    expected = {"G": [[0.02, 0.02], [0.03, 0.02]], "B: at most this": [[0.02, 0.005], [0.03, 0.005]]}
    expected |= {"G or B, with the cause removed": [[0.02, 0.01], [0.03, 0.03]], "rtol": [[0, 1e-3], [1, 1e-3]]}
    assert curves(axes) == near(expected) and axes.get_ylabel() == "relative error"


def test_where_a_row_has_g_alone_only_the_first_error_is_drawn():
    rows = gapped(0.02, 0.25, widthless=True), gapped(0.03, 0.5)
    (axes,) = drawn(outcome(*rows, tolerance=Tolerance(s11=0.1), mended=[(rows[1], 0.01188)]), ERRORS).axes
    expected = {"G": [[0.02, 0.25], [0.03, 0.5]], "G, with the cause removed": [[0.03, 0.01]]}
    assert curves(axes) == near(expected | {"S11 tolerance": [[0, 0.1], [1, 0.1]]})


def test_a_series_has_a_line_of_its_order_through_its_finest_run_which_may_leave_the_plot():
    (axes,) = convergence([series(*meshes(0.03, 0.016, 0.001), whole=Trend(CONVERGES, 4))], WHOLE.whole).axes
    expected = {"tolerance": [[0, 0.01], [1, 0.01]], "error": [[0.4, 0.03], [0.2, 0.016], [0.1, 0.001]]}
    assert curves(axes) == near(expected | {"slope 4.00": [[0.4, 0.256], [0.2, 0.016], [0.1, 0.001]]})
    assert legend(axes.get_legend()) == ["tolerance", "error", "slope 4.00"] and axes.get_ylim()[1] < 0.1
    assert (axes.get_xscale(), axes.get_yscale(), axes.get_ylabel()) == ("log", "log", "relative error of Y")
    assert not len(axes.get_xticks(minor=True))


#: The wavelength is 4 m, so the wire is 2 m long.
DIVIDED = {"segments": "known", "hertz": Fraction(299_792_458, 4)}


@pytest.mark.parametrize(
    ("cells", "more", "label", "ticks"),
    [
        ((0.4, 2 / 1001), DIVIDED, "segments", ["5", "1001"]),
        ((2, 0.12345), {}, "cell size (m)", ["0.123", "2"]),
        ((0.004, 0.0005), {}, "cell size (mm)", ["0.5", "4"]),
        ((0.004, None), DIVIDED, "mesh size (your own unit, or 1/segments)", ["3", "7"]),
    ],
)
def test_meshes_are_in_the_first_unit_that_all_have_with_the_finer_on_the_right(cells, more, label, ticks):
    runs = [[row(0.1, mesh=mesh, cell=cell, **more)] for mesh, cell in zip((7, 3), cells, strict=True)]
    (axes,) = convergence([series(*runs)], None).axes
    assert (axes.get_xlabel(), [tick.get_text() for tick in axes.get_xticklabels()]) == (label, ticks)
    assert axes.xaxis_inverted() == (label != "segments") and len(axes.lines) == 1


@pytest.mark.parametrize("count", [8, 9])
def test_up_to_eight_meshes_each_have_a_tick(count):
    (axes,) = convergence([series(*meshes(*[0.1] * count))], None).axes
    assert (0.4 in axes.get_xticks()) == (count == 8)
    assert not any("$" in tick.get_text() for tick in axes.get_xticklabels(which="both"))  # Plain numbers.


def sweep(mesh, *errors, names=("", "", "")):
    rows = zip(errors, (0.25, 0.5, 1), names, strict=False)
    return [row(error, antenna=scaled(x), hertz=Fraction(x * 1e9), mesh=mesh, name=name) for error, x, name in rows]


def test_a_swept_series_has_its_worst_errors_and_a_plot_along_the_sweep():
    axes, beside = convergence([series(sweep(4, 0.1, 0.7), sweep(2, 0.01, 0.01, 0.05), variable="factors")], None).axes
    assert curves(axes) == near({"worst": [[4, 0.7], [2, 0.05]], "rms": [[4, 0.5], [2, 0.03]]})
    assert curves(beside) == near(
        {"mesh 4": [[0.25, 0.1], [0.5, 0.7]], "mesh 2": [[0.25, 0.01], [0.5, 0.01], [1, 0.05]]}
    )
    assert (beside.get_xlabel(), beside.get_yscale()) == ("frequency (GHz)", "log")
    assert legend(beside.get_legend()) == ["mesh 4", "mesh 2"]


def test_many_series_are_told_apart_by_number_name_slope_and_marker():
    named = series(sweep(4, 0.1), sweep(2, 0.1, 0.1, 0.1, names="abc"), variable="factors")
    shared = series(sweep(2, 0.1, 0.1, names=("whip, a", "whip, b")), variable="factors")
    sloped = series(*meshes(0.3, 0.1, name="stub"), whole=Trend(CONVERGES, 1.585))
    figure = convergence([named, shared, sloped, *[series(*meshes(0.1))] * 4], None)
    (axes,) = figure.axes
    assert legend(figure.legends[0])[:4] == ["1. a and 2 more", "2. whip", "3. stub, slope 1.58", "series 4"]
    assert axes.lines[2].get_xydata() == pytest.approx(np.array([[0.4, 0.3], [0.2, 0.1]]))
    assert [line.get_marker() for line in axes.lines] == list("oooooos")  # There are six colours.
