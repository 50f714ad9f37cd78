"""The ranges, scales, marks and words of the pictures of a port."""

from fractions import Fraction

import numpy as np
import pytest
from matplotlib.figure import Figure

import crosscheck
from crosscheck.analysis.values import Solver
from crosscheck.plots import charts
from crosscheck.plots.antenna import antenna_figure
from crosscheck.plots.subject import subject_of
from reference.problem import Admittance, Coax, Dipole, Gap, InputError, Monopole, Twin

WIRE = Dipole(0.001, 0.5, Gap(0.02))
METRIC = Dipole("1mm", "1m", Gap("10mm"))


@pytest.fixture
def made_up(monkeypatch):
    """Z is 30 + j40 ohms at the antenna's own frequency, and in proportion to the frequency."""

    def sweep(self, sweep, points):
        own = 2e8 if sweep.variable == "frequencies" else 1
        return [Admittance(0.012 * own / x, -0.016 * own / x, 0, 0) for x in map(float, points)]

    monkeypatch.setattr(Solver, "sweep", sweep)


def plotted(antenna, picture, **keywords):
    return crosscheck.plot(antenna, picture, ax=Figure().subplots(), **keywords)


def words(axes):
    return axes.get_title(), axes.get_xlabel(), axes.get_ylabel()


def test_the_quantities_of_a_port():
    """Z is 30 + j40 ohms, so S11 on 50 ohms is j/2. Where G is not positive, there is no VSWR."""
    figures = [charts.CONDUCTANCE, charts.SUSCEPTANCE, charts.RESISTANCE, charts.REACTANCE, charts.S11_PHASE]
    y = np.array([0.012 - 0.016j, 0.02j, -0.01])
    assert [figure.of(y[0], 50) for figure in figures] == pytest.approx([12, -16, 30, 40, 90])
    assert charts.S11_DECIBELS.of(y[0], 50) == pytest.approx(-6.0206)
    assert charts.VSWR.of(y, 50) == pytest.approx([3, np.nan, np.nan], nan_ok=True)


@pytest.mark.parametrize(("largest", "scale"), [(-1990, "linear"), (-2010, "symlog"), (np.inf, "linear")])
def test_ohms_of_over_40_times_the_smallest_z_are_logarithmic_beyond_its_decade(largest, scale):
    axes = Figure().subplots()
    charts.fit_ohms(axes, np.array([30, largest]), 1 / np.array([-30 + 40j, 900]))
    assert axes.get_yscale() == scale and getattr(axes.yaxis.get_transform(), "linthresh", 100) == 100


def test_a_legend_gets_room_above_the_curves_on_any_scale():
    axes = Figure().add_subplot(yscale="log", ylim=(1e3, 1e13))
    axes.plot([], [], label="curve")
    charts.legend_on_top(axes)
    low, high = axes.get_ylim()
    assert low == pytest.approx(1e3) and 1e14 < high < 1e17 and not axes.get_legend().get_in_layout()


def test_one_frequency_is_marked_within_half_of_itself_to_each_side(made_up):
    axes = plotted(METRIC, "impedance", frequency="200MHz")
    zero, r, x, own = axes.lines
    assert axes.get_xlim() == (100, 300) and len(r.get_xdata()) == 401 and axes.get_yscale() == "linear"
    assert [list(zero.get_ydata()), list(own.get_xdata())] == [[0, 0], [200, 200]]
    assert [*r.get_xydata()[0], *x.get_xydata()[-1]] == pytest.approx([100, 15, 300, 60])
    assert np.ravel([dot.get_offsets() for dot in axes.collections]) == pytest.approx([200, 30, 200, 40])
    assert words(axes) == ("exact impedance", "frequency (MHz)", "impedance (ohm)")
    assert [text.get_text() for text in axes.get_legend().texts] == ["$R$", "$X$, inductive above 0"]


@pytest.mark.parametrize(
    ("antenna", "limits"),
    [
        (Monopole(0.001, 20, Coax(3)), (0.9, 1.1)),  # Two wavelengths in twenty.
        (Monopole(0.001, "inf", Coax(3)), (0.5, 1.5)),
        (Dipole(0.001, 10, Gap(0.02), surroundings=Twin(5)), (0.8, 1)),  # A longer twin is not supported.
    ],
)
def test_the_band_is_narrower_on_a_long_antenna_and_ends_where_support_does(made_up, antenna, limits):
    axes = plotted(antenna, "s11", reference_impedance=123.456)
    assert axes.get_xlim() == pytest.approx(limits) and len(axes.lines) == 2 and not axes.get_legend()
    assert words(axes) == ("exact S11 on 123.5 ohms", "frequency, relative to the antenna's own", "|S11| (dB)")


def test_the_smith_chart_marks_both_ends_and_the_antennas_own_frequency(made_up):
    axes = plotted(METRIC, "smith", frequency="200MHz")
    s11 = [(z - 50) / (z + 50) for z in (15 + 20j, 30 + 40j, 45 + 60j)]
    assert [complex(*dot.get_offsets()[0]) for dot in axes.collections] == pytest.approx(s11)
    legend = axes.get_legend()
    assert [text.get_text() for text in (legend.get_title(), *legend.texts)] == [
        "frequency",
        "100 MHz",
        "200 MHz",
        "300 MHz",
    ]
    assert axes.patches and axes.texts and axes.get_aspect() == 1 and not axes.axison


@pytest.mark.parametrize(("ohms", "scale"), [(130, "linear"), (150, "log")])
def test_a_vswr_of_over_ten_has_a_logarithmic_axis_in_plain_numbers(made_up, ohms, scale):
    """At 15 + j20 ohms, the VSWR is 8.9 on the one line and 10.2 on the other."""
    axes = plotted(WIRE, "vswr", reference_impedance=ohms)
    assert (axes.get_title(), axes.get_yscale(), axes.get_ylim()[0]) == (f"exact VSWR on {ohms} ohms", scale, 1)
    assert "10" in [label.get_text() for label in axes.get_yticklabels()] or scale == "linear"
    assert not any(label.get_text() for label in axes.get_yticklabels(minor=True))


def test_a_range_of_lengths_is_in_its_own_unit_and_is_left_out_of_the_title():
    subject = subject_of("impedance", METRIC, "150MHz", "0.025:0.9m:3:log", None, Solver())
    figure = antenna_figure("impedance", subject)
    (axes,) = figure.axes
    assert axes.lines[1].get_xdata() == pytest.approx([25, 150, 900]) and not axes.collections
    assert (axes.get_xlabel(), axes.get_xscale(), axes.get_yscale()) == ("length from tip to tip (mm)", "log", "symlog")
    assert figure.texts[0].get_text().startswith("dipole, open tube, a = 1 mm at 150 MHz; ")
    assert subject.in_wavelengths.length == Fraction("0.9") * 150_000_000 / 299_792_458


def test_the_reports_approximation_is_named_in_the_title():
    axes = plotted(Monopole(0.01, 0.25, Coax(3)), "admittance", length="0.2:0.3:2", method="report")
    assert words(axes) == (
        "admittance by the report's approximation [35]",
        "length $h$ (wavelengths)",
        "admittance (mS)",
    )
    assert axes.get_xscale() == "linear"


def test_a_map_of_the_field_needs_an_antenna_that_is_alone():
    with pytest.raises(InputError, match="the picture field"):
        subject_of("field", Dipole(0.001, 0.5, Gap(0.02), surroundings=Twin(3)), None, None, None, Solver())
