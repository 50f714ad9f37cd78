"""The current, the pattern, the near field and whole figures, drawn from a made-up solution."""

from fractions import Fraction
from types import SimpleNamespace

import numpy as np
import pytest
from matplotlib.colors import to_hex
from matplotlib.figure import Figure

import crosscheck
from crosscheck.analysis.values import Solver
from crosscheck.plots.antenna import antenna_figure
from crosscheck.plots.fields import AMBER, around_the_feed, crowded, stretches
from crosscheck.plots.pattern import draw_pattern
from crosscheck.plots.style import GREEN
from crosscheck.plots.subject import subject_of
from reference.problem import Admittance, Band, Coax, Dipole, Frill, Gap, Ground, Load, Monopole, Twin

WIRE = Dipole(0.001, 0.5, Gap(0.02))
LOADED = Dipole(0.001, 0.5, Gap(0.02), loads=[Load((50, 0), 0.04, 0.1)])
#: The wavelength is 0.2 m.
HERTZ = 5 * 299_792_458


class MadeUp:
    """A solution whose pattern falls from its peak by 1 dB in 2 degrees of angle, and in 30 of azimuth."""

    admittance, efficiency = 1, 0.123456

    def __init__(self, antenna, decibels=4.6, angle=60, azimuth=0):
        self.antenna, self.peak = antenna, (decibels, angle, azimuth)

    def directivity(self, angles, azimuth):
        decibels, peak_angle, peak_azimuth = self.peak
        return 10 ** ((decibels - abs(angles - peak_angle) / 2 - abs(azimuth - peak_azimuth) / 30) / 10)

    def gain(self, angles, azimuth):
        return self.directivity(angles, azimuth) / 10

    def current(self, heights):
        return (3e-3 - 4e-3j) * np.array(heights, float)

    def field(self, r, z):
        r, z = r.astype(float), z.astype(float)
        return SimpleNamespace(e_r=3j / r, e_z=-4j / r, h_phi=-1j * (3 + z) / 100)


@pytest.fixture(autouse=True)
def _made_up(monkeypatch):
    monkeypatch.setattr(Solver, "fast_solution", lambda self, antenna: MadeUp(antenna))
    monkeypatch.setattr(Solver, "sweep", lambda self, sweep, points: [Admittance(3, 4, 0, 0)] * len(points))


def plotted(antenna, picture, **keywords):
    axes = Figure().add_subplot(projection="polar" if picture == "pattern" else None)
    return crosscheck.plot(antenna, picture, ax=axes, **keywords)


def figure(picture, antenna, length=None):
    return antenna_figure(picture, subject_of(picture, antenna, None, length, None, Solver()))


def texts(labels):
    return [label.get_text() for label in labels]


@pytest.mark.parametrize(
    ("antenna", "at_feed", "tips"),
    [
        (Dipole(0.001, 8, Gap(0.02)), (-4, 4), []),
        (Monopole(0.001, 8, Coax(3)), (0, 8), []),
        (Monopole(0.001, 9, Coax(3)), (0, 4), [(5, 9)]),
        (Dipole(0.001, "inf", Frill(3)), (-4, 4), []),
        (Dipole(0.001, 20, Frill(3)), (-2, 2), [(-10, -6), (6, 10)]),
        (Dipole(0.001, 20, Gap(0.02, -3)), (-5, -1), [(-10, -6), (6, 10)]),
        (Dipole(0.001, 20, Gap(0.02, 9)), (6, 10), [(-10, -6)]),
    ],
)
def test_a_wire_of_over_eight_wavelengths_is_shown_at_its_feed_and_its_tips(antenna, at_feed, tips):
    assert around_the_feed(antenna) == at_feed and stretches(antenna) == sorted([at_feed, *tips])


def test_points_crowd_at_the_ends_and_at_kinks_within_the_stretch():
    points = crowded(Band(Fraction(3), Fraction(7)), [Fraction(x) for x in (9, 4, 1)], 30)
    steps, kink = np.diff(np.array(points, float)), points.index(4)
    assert (points[0], points[-1]) == (3, 7) and 120 + 4 * 30 <= len(points) < 270 and 60 <= kink < 75
    assert steps.min() > 0 and steps[[0, kink - 1, kink, -1]].max() < steps.max() / 20


def test_the_current_is_in_milliamperes_for_the_engineers_sign_against_the_antennas_own_unit():
    wire = Dipole("1mm", "100mm", Gap("4mm", "-10mm"), loads=[Load((50, 0), "6mm", "20mm")])
    axes = plotted(wire, "current", frequency=HERTZ)
    zero, *lines = axes.lines
    assert list(zero.get_ydata()) == [0, 0] and axes.get_xlim() == (-50, 50)
    assert [np.interp(-40, *line.get_data()) for line in lines] == pytest.approx(
        [1, -0.6, -0.8]
    )  # At -0.2 wavelengths.
    assert texts(axes.get_legend().texts) == ["magnitude", "in phase", "leading by 90°"]
    assert (axes.get_xlabel(), axes.get_ylabel()) == ("$z$ (mm)", "current (mA per volt)")
    assert axes.get_title() == "current on both faces; the gap is green, loads are amber"
    edges = [band.get_patch_transform().transform(band.get_path().vertices)[:, 0] for band in axes.patches]
    assert [(x.min(), x.max()) for x in edges] == [(-12, -8), (17, 23)] and {-12, -8, 17, 23} < set(
        lines[0].get_xdata()
    )
    assert [to_hex(band.get_facecolor()) for band in axes.patches] == [GREEN, AMBER]
    assert not axes.xaxis.get_major_formatter().get_useOffset()


def test_a_cable_has_no_band_and_a_rod_one_face():
    axes = plotted(Monopole(0.001, 0.25, Coax(3), end="rod"), "current")
    assert (axes.get_title(), axes.get_xlabel(), axes.get_xlim()) == ("current", "height $z$ (wavelengths)", (0, 0.25))
    assert not axes.patches


def pattern(antenna, *peak):
    axes = Figure().add_subplot(projection="polar")
    return axes, draw_pattern(axes, MadeUp(antenna, *peak))


def levels(line, *degrees):
    return np.interp(np.radians(degrees), *line.get_data())


@pytest.mark.parametrize(("decibels", "rim"), [(4.4, 5), (4.6, 10), (-12, -10)])
def test_a_pattern_spans_30_db_below_a_rim_that_clears_its_peak(decibels, rim):
    axes, title = pattern(WIRE, decibels)
    (line,) = axes.lines
    assert title == f"directivity in dBi: the peak is {decibels:.1f}, at 60° from the axis"
    assert levels(line, -70, 60, 180) == pytest.approx([decibels - 5, decibels, rim - 30])
    assert axes.get_ylim() == (rim - 30, rim) and list(axes.get_yticks()) == [rim - 20, rim - 10, rim]
    assert (axes.get_theta_offset(), axes.get_theta_direction()) == (np.pi / 2, -1)  # Clockwise from the top.
    assert np.degrees(axes.get_xlim()) == pytest.approx([-180, 180]) and not axes.get_legend()
    assert np.degrees(axes.get_xticks()) == pytest.approx(range(-150, 181, 30))
    assert texts(axes.get_xticklabels())[3:8] == ["60°", "30°", "0°", "30°", "60°"] and len(axes.collections) == 1


@pytest.mark.parametrize(
    ("angle", "text"), [(0, "0.0"), (9.75, "9.8"), (10.5, "10"), (169.5, "170"), (170.25, "170.2")]
)
def test_a_peak_near_the_axis_is_placed_to_a_tenth_of_a_degree(angle, text):
    assert f"at {text}° from" in pattern(WIRE, 3, angle)[1]


def test_of_lobes_that_are_equal_but_for_rounding_the_peak_is_the_first(monkeypatch):
    def two_lobes(self, angles, azimuth):
        return 500 * (1 + 1e-14 * (angles > 90)) / (1 + abs(abs(angles - 90) - 30))

    monkeypatch.setattr(MadeUp, "directivity", two_lobes)
    assert "at 60° from" in pattern(WIRE)[1]


def test_a_long_wire_has_points_enough_for_its_lobes():
    (line,) = pattern(Monopole(0.001, 100, Coax(3)))[0].lines
    assert len(line.get_xdata()) > 2 * 200 * 20  # Twenty for each lobe of the two quadrants.


@pytest.mark.parametrize(
    ("beside", "legend", "widest", "peak"),
    [
        (Twin(0.3, (50, 0)), ["through both wires; the twin is on the right", "at right angles to that"], 180, "axis"),
        (Ground(0.3, "horizontal", permittivity=13), ["along the wire", "across the wire"], 90, "zenith"),
    ],
)
def test_two_cuts_of_a_lossy_antennas_gain(beside, legend, widest, peak):
    axes, title = pattern(Dipole(0.001, 0.5, Gap(0.02), surroundings=beside), 13, 60, 180)
    assert (
        title
        == f"gain in dBi: the peak is 3.0, at 60° from the {peak}\nin these cuts, at azimuth 180°; efficiency 12.35%"
    )
    # The left and right halves are at azimuths of 180 and 0 degrees, and then of 270 and 90.
    assert np.array([levels(line, -60, 60) for line in axes.lines]) == pytest.approx(np.array([[3, -3], [0, 0]]))
    assert texts(axes.get_legend().texts) == legend
    assert np.degrees([*axes.get_xlim(), axes.get_xticks()[0]]) == pytest.approx([-widest, widest, -min(widest, 150)])


def outline(axes):
    """The lines on the right of the axis as (r, z, r, z, colour), once they are seen to be mirrored on the left."""
    left, right = (np.array([line.get_xydata() for line in axes.lines[side::2]]) for side in (0, 1))
    assert (left * [-1, 1] == right).all()
    colours = [{GREEN: "feed", AMBER: "load"}.get(line.get_color(), "metal") for line in axes.lines[::2]]
    return [(*ends.round(9).flat, colour) for ends, colour in zip(right, colours, strict=True)]


def test_the_map_of_a_rod_on_a_cable():
    axes = plotted(Monopole("2mm", "80mm", Coax(3), end="rod"), "field", frequency=HERTZ, free_space_impedance=377)
    (cells,) = axes.collections
    corners, values = cells.get_coordinates(), cells.get_array()
    r, z = np.moveaxis(corners[1:, 1:] + corners[:-1, :-1], -1, 0) / 2 / 200  # In wavelengths.
    assert (values.mask == (abs(r) < 0.01) & (z < 0.4)).all()
    true = np.where(r > 0, 5 / r, 377 * (3 + z) / 100) / 0.2
    assert np.allclose(values.compressed(), true[~values.mask])
    assert [cells.norm.vmin, cells.norm.vmax] == pytest.approx(np.percentile(true[abs(r) > 0.01], [1, 97]))
    # The margin is a quarter of the wire, and each side is 3/5 as wide as the map is high.
    assert [*axes.get_xlim(), *axes.get_ylim()] == pytest.approx([-60, 60, 0, 100]) and axes.get_aspect() == 1
    assert outline(axes) == [(2, 0, 2, 80, "metal"), (2, 0, 6, 0, "feed"), (6, 0, 60, 0, "metal")]
    assert (axes.get_xlabel(), axes.get_ylabel()) == ("$r$ (mm)", "$z$ (mm)")
    assert axes.get_title().endswith("the feed is green")
    assert cells.colorbar.ax.get_ylabel() == "volts per metre, for one volt"


def test_the_map_of_a_loaded_dipole_has_a_colour_for_no_field(monkeypatch):
    def field(self, r, z):
        outside = 1.0 * (r > 0.001)
        return SimpleNamespace(e_r=8 * outside, e_z=0 * outside, h_phi=outside)

    monkeypatch.setattr(MadeUp, "field", field)
    axes = figure("field", LOADED).axes[0]
    (cells,) = axes.collections
    assert 0 < cells.get_array().min() < cells.norm.vmin == 8 and not np.ma.is_masked(cells.get_array())
    assert [*axes.get_xlim(), *axes.get_ylim()] == pytest.approx([-0.45, 0.45, -0.375, 0.375])
    parts = [(-0.25, 0.25, "metal"), (-0.01, 0.01, "feed"), (0.08, 0.12, "load")]
    assert outline(axes) == [(0.001, low, 0.001, high, part) for low, high, part in parts]
    assert axes.get_title().endswith("loads are amber") and "per wavelength" in cells.colorbar.ax.get_ylabel()


@pytest.mark.parametrize(
    ("antenna", "wide", "heights", "ground"),
    [
        (Monopole(0.001, 0.01, Coax(20)), 0.04, (0, 0.03), 0.02),  # The aperture's radius of 0.02 is the margin too.
        (Monopole(0.001, 8, Gap(0.02)), 6, (0, 10), 0.001),
        (Monopole(0.001, 30, Gap(0.02, 12)), 3.6, (9, 15), 0.001),  # Around the four wavelengths at the feed.
    ],
)
def test_how_far_the_map_and_its_ground_plane_reach(monkeypatch, antenna, wide, heights, ground):
    monkeypatch.setattr("crosscheck.plots.near_field.crowded", lambda band, *_: [band.low, band.middle, band.high])
    axes = plotted(antenna, "field")
    assert [*axes.get_xlim(), *axes.get_ylim()] == pytest.approx([-wide, wide, *heights])
    assert outline(axes)[-1] == (ground, 0, wide, 0, "metal")


def titles(figure):
    return [" ".join(text.get_text().split()) for text in figure.texts] + [x for y in figure.subfigs for x in titles(y)]


@pytest.mark.parametrize(
    ("antenna", "limits", "where"),
    [
        (Monopole(0.001, 9, Coax(3), end="rod"), [(0, 4), (5, 9)], ", at the feed and the tip"),
        (Dipole(0.001, 20, Frill(3), end="rod"), [(-10, -6), (-2, 2), (6, 10)], ", at the feed and the tips"),
    ],
)
def test_the_stretches_of_a_long_current_stand_side_by_side_on_one_scale(antenna, limits, where):
    drawn = figure("current", antenna)
    assert [axes.get_xlim() for axes in drawn.axes] == limits and titles(drawn)[1] == f"current{where}"
    first, *_, last = drawn.axes
    assert first.get_ylim() == last.get_ylim() and first.get_ylabel() and not last.get_ylabel() and last.get_legend()


@pytest.mark.parametrize(
    ("length", "more"), [(0.25, ["directivity in dBi: the peak is 4.6, at 60° from the axis"]), ("inf", [])]
)
def test_the_overview_has_a_pattern_only_of_a_finite_antenna(length, more):
    drawn = figure("antenna", Monopole(0.001, length, Coax(3)))
    assert titles(drawn)[1:] == ["current on both faces", *more]
    labels = [axes.get_ylabel() or axes.name for axes in drawn.axes]
    assert labels == ["admittance (mS)", "current (mA per volt)", *["polar"] * len(more)]


@pytest.mark.parametrize(("count", "end"), [(3, "load of 50 ohm at 0.15, 0.02 wide"), (4, "mean current; 4 loads")])
def test_a_figure_is_titled_by_its_antenna_with_many_loads_counted(count, end):
    loads = [Load((50, 0), 0.02, 0.05 * n) for n in range(1, count + 1)]
    drawn = figure("pattern", Dipole(0.001, 0.5, Gap(0.02), loads=loads))
    whole, panel = titles(drawn)
    assert whole.startswith("dipole, open tube, a = 0.001, length = 0.5 wavelengths; ") and whole.endswith(end)
    assert panel.startswith("gain in dBi") and max(map(len, drawn.texts[0].get_text().splitlines())) < 90


def test_a_pattern_on_a_users_axes_has_its_title_and_one_length_replaces_the_antennas():
    assert plotted(WIRE, "pattern").get_title().startswith("directivity in dBi")
    assert "length = 0.7 " in titles(figure("current", WIRE, 0.7))[0]
