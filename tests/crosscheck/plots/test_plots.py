"""The curves are read back from the figures, and held against values from elsewhere."""

import math

import matplotlib
import numpy as np
import pytest
from expected import FINITE_ELEMENTS, MANY_DIGITS, MID_GAP

import fastpath
import reference
from crosscheck.cli import main
from crosscheck.plots import aperture, error_map, report, style

#: In millisiemens, as G + jB.
PUBLISHED = {row[:3]: 1e3 * complex(*map(float, row[3:])) for row in MANY_DIGITS}
ELEMENTS = {row[:4]: 1e3 * complex(*row[4:]) for row in FINITE_ELEMENTS}
BY_35 = (
    PUBLISHED["tem_admittance", "0.25", "tube"]
    + PUBLISHED["admittance", "inf", "tube"]
    - PUBLISHED["tem_admittance", "inf", "tube"]
)
ANTENNA = "--radius 1.59mm --ratio 2 --length 25mm --frequency 2.99792458GHz"


@pytest.fixture
def drawn(monkeypatch, tmp_path):
    """The figure that a command line would save."""

    def draw(options):
        figures = []
        monkeypatch.setattr(style, "save", lambda figure, _: figures.append(figure))
        assert main(["plot", *options.split(), "--output", str(tmp_path)]) == 0
        return figures[0]

    return draw


def curve(axes, label):
    return next(line for line in axes.lines if line.get_label().startswith(label))


def at(line, x):
    points = line.get_xydata()
    return np.interp(x, *points[points[:, 0].argsort()].T)


def test_figure_4():
    g, b = (at(axes.lines[1], 0.25) for axes in report.admittance_figure(4).axes)
    assert complex(g, b) == pytest.approx(BY_35, rel=1e-9)


@pytest.mark.slow
def test_figure_8():
    """The errata's values at k0 z = 0.8, from a direct Fourier integral."""
    defined, relative = report.current_figure(8).axes
    assert at(defined.lines[1], 0.8) == pytest.approx(2.274e-5, rel=2e-3)
    assert [at(line, 0.8) for line in relative.lines[:3]] == pytest.approx([0.002299, 0.001505, 0.000846], rel=2e-3)


def test_the_potential_and_its_edge():
    real, imaginary = map(float, MID_GAP)
    whole, edge, _ = aperture.potential_figure().axes
    assert [at(line, 0.5) for line in whole.lines[:2]] == pytest.approx([real, 100 * imaginary], abs=1e-4)
    for dots, predicted in zip(edge.lines[::2], edge.lines[1::2], strict=True):
        assert dots.get_ydata()[2] == pytest.approx(predicted.get_ydata()[4], rel=0.01)


def test_the_thin_gap():
    value, remainder = aperture.thin_gap_figure().axes
    assert at(curve(value, r"$a/\lambda$ = 0.05"), 0.01) == pytest.approx(0.2415865566, abs=1e-9)
    assert at(remainder.lines[1], 1e-4) == pytest.approx(0.2415644794 - math.log(4 / math.pi), rel=0.03)


def test_the_error_map():
    expected = abs(BY_35 / PUBLISHED["admittance", "0.25", "tube"] - 1)
    assert error_map.errors_of_35(0.0159, 0.0159, np.array([0.25]))[0] == pytest.approx(expected, rel=1e-6)
    assert error_map.error_figure(3, 2).axes[0].lines[0].get_xydata()[-1].tolist() == [2, 0.1]


@pytest.mark.parametrize(
    ("options", "x", "label", "truth"),
    [
        (f"{ANTENNA} --end rod", 2.99792458, "GHz", ELEMENTS["0.0159", "2", "0.25", "rod"]),
        (f"{ANTENNA}:4GHz:3 --method report", 2.99792458, "GHz", BY_35),
        ("--radius 0.05 --ratio 3 --length 0.1:1:3:log", 0.1, "wavelengths", ELEMENTS["0.05", "3", "0.1", "tube"]),
    ],
)
def test_own_admittance(drawn, options, x, label, truth):
    (axes,) = drawn(f"admittance {options}").axes
    assert complex(at(curve(axes, "$G"), x), at(curve(axes, "$B"), x)) == pytest.approx(truth, rel=1e-9)
    assert label in axes.get_xlabel()


def test_own_current(drawn):
    """A cable's current is that of the coupled problem, and not a frill's."""
    (axes,) = drawn(f"current {ANTENNA} --frill").axes
    frill = complex(at(curve(axes, "in phase"), 0), at(curve(axes, "leading"), 0))
    (axes,) = drawn(f"current {ANTENNA}").axes
    cable = complex(at(curve(axes, "in phase"), 0), at(curve(axes, "leading"), 0))
    true = reference.solve(reference.Monopole("0.0159", "0.25", reference.Coax(2)), digits=8).current(0)
    assert cable == pytest.approx(1e3 * complex(true).conjugate(), rel=1e-7) and abs(cable / frill - 1) > 1e-3
    assert curve(axes, "magnitude").get_xydata()[-1].tolist() == [25, 0] and "mm" in axes.get_xlabel()


def test_a_long_current_shows_both_ends(drawn):
    figure = drawn("current --radius 0.001 --ratio 2 --length 100")
    assert [axes.get_xlim() for axes in figure.axes] == [(0, 4), (96, 100)]


def test_the_pattern_of_a_short_monopole_is_3_sin_squared(drawn):
    line = drawn("pattern --radius 1e-6 --ratio 2 --length 0.001").axes[0].lines[0]
    levels = [at(line, math.radians(angle)) for angle in (-30, 30, 90)]
    assert levels == pytest.approx(10 * np.log10([0.75, 0.75, 3]), abs=1e-3)


@pytest.mark.parametrize(("ending", "start"), [("png", b"\x89PNG"), ("SVG", b"<?xml"), ("pdf", b"%PDF")])
def test_a_file_is_written_and_matplotlib_left_as_it_was(tmp_path, capsys, ending, start):
    path = tmp_path / f"picture.{ending}"
    with matplotlib.rc_context({"text.usetex": True}):
        before = dict(matplotlib.rcParams)
        assert main(["plot", "pattern", *ANTENNA.split(), "--output", str(path)]) == 0
        assert dict(matplotlib.rcParams) == before
    assert path.read_bytes().startswith(start) and capsys.readouterr().out == f"{path}\n"


@pytest.mark.slow
@pytest.mark.filterwarnings("error::UserWarning")
@pytest.mark.parametrize("length", ["inf", "0.25", "10000"])
def test_the_overview_lays_itself_out(tmp_path, monkeypatch, length):
    monkeypatch.chdir(tmp_path)
    assert main(["plot", "antenna", "--radius", "0.001", "--ratio", "2", "--length", length]) == 0
    assert (tmp_path / "antenna.png").stat().st_size > 50_000


@pytest.mark.slow
def test_report_fills_a_folder(tmp_path, monkeypatch):
    monkeypatch.setattr(error_map.error_figure.__wrapped__, "__defaults__", (3, 2))
    assert main(["plot", "report", "--output", str(tmp_path / "new")]) == 0
    names = {"potential", "thin-gap", "error-of-35", *(f"figure{n}" for n in range(3, 9))}
    assert {path.stem for path in (tmp_path / "new").iterdir()} == names


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("figure3 --radius 0.01", "--radius does not apply"),
        ("thin-gap --method report", "--method does not apply"),
        ("figure3 --output x.jpg", "'.png', '.svg', '.pdf'"),
        ("figure3 --output missing/x.png", "no folder"),
        ("report --output x.png", "needs a folder"),
        ("report --output missing/new", "no folder"),
        ("antenna", "--radius"),
        ("pattern --radius 0.01 --ratio 2", "finite --length"),
        ("current --radius 0.01 --ratio 2 --length 1:2", "a range of --length"),
        ("current --radius 0.01 --ratio 2 --method report", "--method does not apply"),
    ],
)
def test_refusals(tmp_path, monkeypatch, capsys, options, cause):
    monkeypatch.chdir(tmp_path)
    assert main(["plot", *options.split()]) == 2
    assert cause in capsys.readouterr().err and not list(tmp_path.iterdir())


def test_an_offset_dipole_is_drawn_whole(drawn):
    options = "--dipole --radius 0.001 --length 1.2 --gap 0.02 --gap-position 0.3 --reading centre --load R=100,at=-0.2"
    load = reference.Load((100, 0), 0.02, -0.2)
    solution = fastpath.solve(reference.Dipole(0.001, 1.2, reference.Gap(0.02, 0.3, reading="centre"), loads=[load]))
    (axes,) = drawn(f"current {options}").axes
    at_feed = complex(at(curve(axes, "in phase"), 0.3), at(curve(axes, "leading"), 0.3))
    assert at_feed == pytest.approx(1e3 * solution.admittance.to_complex("engineering"), rel=5e-3)
    assert axes.get_xlim() == (-0.6, 0.6)
    line = drawn(f"pattern {options}").axes[0].lines[0]
    levels = [at(line, math.radians(angle)) for angle in (45, -135)]
    assert levels == pytest.approx(10 * np.log10(solution.gain([45, 135])), abs=1e-6) and abs(levels[0] - levels[1]) > 1


def test_a_reflector_sends_the_pattern_away_from_itself(drawn):
    through, across = drawn("pattern --dipole --radius 0.001 --length 0.5 --gap 0.02 --twin 0.15").axes[0].lines
    assert "the twin is on the right" in through.get_label()
    assert at(through, -math.pi / 2) > at(through, math.pi / 2) + 6
    assert at(across, -math.pi / 2) == pytest.approx(at(across, math.pi / 2))


def test_a_short_horizontal_dipole_has_the_pattern_of_its_image(drawn):
    options = "--dipole --radius 1e-4 --length 0.01 --gap 0.001 --above-ground 0.25 --horizontal"
    along, across = drawn(f"pattern {options}").axes[0].lines
    assert max(along.get_xdata()) == pytest.approx(math.pi / 2)
    assert at(across, math.pi / 3) - at(across, 0) == pytest.approx(-3.01, abs=0.01)
    assert at(along, math.pi / 3) - at(across, math.pi / 3) == pytest.approx(-6.02, abs=0.01)


@pytest.mark.slow
def test_the_map_has_h_and_e_per_metre_and_nothing_in_the_metal(drawn):
    (cells,) = drawn("field --radius 4mm --ratio 2 --length 30mm --end rod --frequency 2GHz").axes[0].collections
    corners, values = cells.get_coordinates(), cells.get_array()
    r, z = np.moveaxis(corners[1:, 1:] + corners[:-1, :-1], -1, 0) / 2
    assert (values.mask == (abs(r) < 4) & (z < 30)).all()
    solution = fastpath.solve(fastpath.Monopole("4mm", "30mm", fastpath.Coax(2), end="rod"), frequency=2e9)
    e_r, e_z, h_phi = solution.field(f"{r[50, -30]:.12f}mm", f"{z[50, -30]:.12f}mm")
    assert [values[50, 29], values[50, -30]] == pytest.approx([376.7303 * abs(h_phi), math.hypot(abs(e_r), abs(e_z))])
