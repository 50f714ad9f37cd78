"""The impedance, S11, the VSWR and the Smith chart, from the command and on a user's own axes."""

import matplotlib
import numpy as np
import pytest
from matplotlib.figure import Figure

import crosscheck
import fastpath
from crosscheck.cli import main
from crosscheck.plots import style
from fastpath import Dipole, Gap, InputError

DIPOLE = Dipole("1mm", "0.987m", Gap("10mm"))
Z = fastpath.solve(DIPOLE, frequency="160MHz").impedance
S11 = (Z - 75) / (Z + 75)
#: The point of each curve at 160 MHz.
POINTS = {
    "impedance": {"$R": (160, Z.real), "$X": (160, Z.imag)},
    "s11": {"S11": (160, 20 * np.log10(abs(S11)))},
    "vswr": {"VSWR": (160, (1 + abs(S11)) / (1 - abs(S11)))},
    "smith": {"S11": (S11.real, S11.imag)},
}


def assert_drawn(axes, picture, row):
    for label, point in POINTS[picture].items():
        (line,) = (line for line in axes.lines if line.get_label().startswith(label))
        assert line.get_xydata()[row].tolist() == pytest.approx(point, rel=1e-8)


@pytest.mark.parametrize("picture", POINTS)
def test_the_command_draws_it(monkeypatch, tmp_path, picture):
    figures, save = [], style.save
    monkeypatch.setattr(style, "save", lambda figure, path: figures.append(figure) or save(figure, path))
    line = "--reference-impedance 75" if picture != "impedance" else ""
    options = f"{picture} --dipole --radius 1mm --length 0.987m --gap 10mm --frequency 100:200MHz:11 {line}"
    assert main(["plot", *options.split(), "-o", str(tmp_path)]) == 0
    assert_drawn(figures[0].axes[0], picture, 6)
    assert (tmp_path / f"{picture}.png").stat().st_size > 10_000


@pytest.mark.parametrize("picture", POINTS)
@pytest.mark.parametrize(("frequency", "row"), [(("100MHz", "200MHz"), 120), ("160MHz", 200)])
def test_python_draws_on_the_axes_that_it_is_given(picture, frequency, row):
    first, second = Figure().subplots(2)
    before = dict(matplotlib.rcParams)
    assert crosscheck.plot(DIPOLE, picture, frequency=frequency, reference_impedance=75, ax=second) is second
    assert_drawn(second, picture, row)
    assert not first.has_data() and dict(matplotlib.rcParams) == before


def test_python_draws_the_fields_and_makes_axes_of_its_own():
    from matplotlib import pyplot

    solution = fastpath.solve(DIPOLE, frequency="160MHz")
    current, pattern = (crosscheck.plot(DIPOLE, name, frequency="160MHz") for name in ("current", "pattern"))
    assert current.get_xlim() == (-493.5, 493.5) and pyplot.fignum_exists(pattern.figure.number)
    assert np.interp(200, *current.lines[1].get_data()) == pytest.approx(1e3 * abs(solution.current("0.2m")), rel=1e-3)
    assert pattern.lines[0].get_ydata().max() == pytest.approx(10 * np.log10(solution.directivity(90)))
    pyplot.close("all")


@pytest.mark.parametrize(
    ("picture", "keywords", "cause"),
    [
        ("smyth", {"frequency": 1e8}, "picture = 'smyth'"),
        ("pattern", {"frequency": 1e8, "method": "report"}, "method does not apply"),
        ("s11", {}, "needs a frequency"),
        ("current", {"frequency": (1e8, 2e8)}, "a range of frequency does not apply"),
        ("pattern", {"frequency": 1e8, "ax": Figure().subplots()}, 'projection="polar"'),
        ("s11", {"frequency": 1e8, "ax": Figure()}, "not a matplotlib Axes"),
    ],
)
def test_refusals(picture, keywords, cause):
    with pytest.raises(InputError, match=cause):
        crosscheck.plot(DIPOLE, picture, **keywords)
