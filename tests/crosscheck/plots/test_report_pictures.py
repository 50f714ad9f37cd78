"""The fixed pictures of the 1968 report, drawn from closed forms that stand in for the fast path."""

import math
from types import SimpleNamespace

import numpy as np
import pytest

import fastpath
from crosscheck.plots import aperture, error_map, report


def texts(labels):
    return [label.get_text() for label in labels]


def words(axes):
    return [text for text in (axes.get_title(), axes.get_xlabel(), axes.get_ylabel()) if text]


def test_a_figure_of_admittances_has_g_above_b_for_each_cable(monkeypatch):
    def length_sweep(radius, ratio, lengths, method):
        assert (radius, method) == ("0.05", "report")
        return SimpleNamespace(conductance=float(ratio) * lengths, susceptance=-lengths / float(ratio))

    monkeypatch.setattr(fastpath, "length_sweep", length_sweep)
    figure = report.admittance_figure(5)
    upper, lower = figure.axes
    assert [line.get_ydata()[0] for line in upper.lines] == pytest.approx([60, 100, 150])  # At a length of 0.05.
    assert [line.get_ydata()[-1] for line in lower.lines] == pytest.approx([-1000 / 1.2, -500, -1000 / 3, 0])
    assert texts(upper.get_legend().texts) == ["$b/a$ = 1.2", "$b/a$ = 2", "$b/a$ = 3"]
    assert upper.get_xlim() == lower.get_xlim() == (0, 1) and upper.get_ylim()[0] == 0
    assert words(upper) + words(lower) == ["$G$ (mS)", r"length $h/\lambda$", "$B$ (mS), capacitive above 0"]
    assert texts(figure.texts) == [r"Figure 5: admittance of the tube by eq. [35], $a/\lambda$ = 0.05"]


@pytest.mark.parametrize(("number", "ka", "quoted"), [(7, 0.1, []), (8, 0.3, [[[0.8, 0.002]]])])
def test_a_figure_of_currents_has_each_mode_in_both_senses_and_finds_its_dip(monkeypatch, number, ka, quoted):
    def modal_current(radius, ratio, mode, heights):
        assert math.tau * radius == pytest.approx(ka)
        return 1j * float(ratio) * (math.tau * heights - {1: 4, 2: 0.3, 3: 5}[mode])

    monkeypatch.setattr(fastpath, "modal_current", modal_current)
    figure = report.current_figure(number)
    defined, relative = figure.axes
    assert [line.get_ydata()[0] for line in defined.lines] == pytest.approx([5, 0.375, 6.25, 12, 0.9, 15])
    assert [line.get_ydata()[-1] for line in relative.lines[:6]] == pytest.approx([3 / 4, 7 / 3, 4 / 5] * 2)
    z, current = defined.lines[1].get_data()
    assert current == pytest.approx(1.25 * abs(z - 0.3)) and current.min() < 2e-4 and 0 == z[0] < z[1] < 1e-4
    assert [line.get_xydata().tolist() for line in relative.lines[6:]] == quoted and len(relative.texts) == len(quoted)
    assert [(axes.get_xlim(), axes.get_yscale(), len(words(axes))) for axes in figure.axes] == [((0, 1), "log", 3)] * 2
    assert texts(figure.legends[0].texts) == ["TM$_{01}$", "TM$_{02}$", "TM$_{03}$", "$b/a$ = 1.25", "$b/a$ = 3"]
    assert texts(figure.texts) == [f"Figure {number}: modal currents on the infinite monopole, $k_0 a$ = {ka}"]


def test_the_potential_across_the_gap_at_its_edge_and_in_the_cube_root(monkeypatch):
    def gap_potential(radius, ratio, position, permittivity=1):
        return 1 - (0.6 + 0.8j) * permittivity * np.sqrt(1 - position)

    monkeypatch.setattr(fastpath, "gap_potential", gap_potential)
    figure = aperture.potential_figure()
    whole, edge, smooth = figure.axes
    x = whole.lines[0].get_xdata()
    across = [1 - 0.6 * np.sqrt(1 - x), -80 * np.sqrt(1 - x), np.log2(1 + x)]  # The TEM potential of b/a = 2.
    assert np.array([line.get_ydata() for line in whole.lines]) == pytest.approx(np.array(across))
    root, real = smooth.lines[0].get_data()
    assert real == pytest.approx(1 - 0.6 * root**1.5) and [x.min(), x.max(), root.min(), root.max()] == [0, 1, 0, 1]
    assert (whole.get_xlim(), smooth.get_xlim(), edge.get_xscale(), edge.get_yscale()) == ((0, 1), (1, 0), "log", "log")
    for permittivity, dots, line in zip((1, 2.1, 10), edge.lines[::2], edge.lines[1::2], strict=True):
        assert dots.get_ydata() == pytest.approx(permittivity * np.sqrt(dots.get_xdata()))
        (near, low), *_, (far, high) = line.get_xydata()
        slope = math.log(high / low) / math.log(far / near)
        # The condition at a right-angled edge, with the dielectric in one of the three quadrants around it.
        assert math.cos(math.pi * slope) == pytest.approx(-permittivity / (1 + permittivity))
        assert [near, low, far] == pytest.approx([*dots.get_xydata()[0], 1])
    slopes = ["1: slope 2/3", "2.1: slope 0.737", "10: slope 0.863"]
    assert [text.partition("= ")[2] for text in texts(edge.get_legend().texts)] == slopes
    assert (
        texts(whole.get_legend().texts)[1].startswith("100 ") and [len(words(axes)) for axes in figure.axes] == [3] * 3
    )
    assert texts(figure.texts) == [r"The potential $f(r)$ of eq. [5], $a/\lambda$ = 0.0159, $b/a$ = 2"]


def test_the_thin_gaps_correction_is_in_units_of_4_ka_over_zeta(monkeypatch):
    def admittance(radius, ratio):
        return SimpleNamespace(susceptance=7 - (ratio - 1) * 8 * math.pi * radius / 376.730313412)

    monkeypatch.setattr(fastpath, "admittance", admittance)
    monkeypatch.setattr(fastpath, "tem_admittance", lambda radius, ratio: SimpleNamespace(susceptance=7))
    figure = aperture.thin_gap_figure()
    value, remainder = figure.axes
    for correction, distance in zip(value.lines[:3], remainder.lines[:3], strict=True):
        gaps = correction.get_xdata()
        assert correction.get_ydata() == pytest.approx(gaps)
        assert distance.get_ydata() == pytest.approx(abs(gaps - 0.2415644753))
    w, guide = remainder.lines[3].get_data()
    assert guide / guide[0] == pytest.approx((w / w[0]) ** 2 * np.log(w) / np.log(w[0])) and guide.min() > 0
    radii = [rf"$a/\lambda$ = {radius}" for radius in (0.001, 0.05, 0.1)]
    assert texts(value.get_legend().texts) == [*radii, r"$\ln(4/\pi)$ = 0.2415644753"]
    assert [(axes.get_xlim(), axes.get_xscale()) for axes in figure.axes] == [((1e-4, 1), "log")] * 2
    assert [len(words(axes)) for axes in figure.axes] == [3, 2] and remainder.get_yscale() == "log"
    assert texts(figure.texts) == ["The thin-gap limit, eq. [36]"]


def test_the_map_of_the_error_of_35(monkeypatch):
    def length_sweep(radius, ratio, lengths, method):
        """The error is the gap times the length."""
        assert ratio > 1
        error = (ratio - 1) * radius * lengths if method == "report" else 0
        return SimpleNamespace(to_complex=lambda convention: (3 + 4j) * (1 - error))

    monkeypatch.setattr(fastpath, "length_sweep", length_sweep)
    assert error_map.errors_of_35(0.01, 0.03, np.array([0.5, 3])) == pytest.approx([0.015, 0.09])
    figure = error_map.error_figure(3, 2)
    *panels, bar = figure.axes
    for axes, radius in zip(panels, (0.001, 0.01, 0.05), strict=True):
        assert words(axes)[:2] == [rf"$a/\lambda$ = {radius}", r"length $h/\lambda$"]
        assert (axes.get_xscale(), axes.get_yscale(), axes.get_ylim()) == ("log", "log", (0.001, 0.3))
        assert axes.get_xlim() == (0.0301, 2) and texts(axes.get_xticklabels()) == [
            "0.05",
            "0.1",
            "0.25",
            "0.5",
            "1",
            "2",
        ]
        h, gap = axes.lines[0].get_data()  # The conditions: h > 5b, and b - a < 0.1.
        assert h[:-1] == pytest.approx(5 * (radius + gap[:-1])) and [gap[0], *gap[-2:], h[-1]] == [0.001, 0.1, 0.1, 2]
    assert texts(panels[0].get_yticklabels()) == ["0.001", "0.003", "0.01", "0.03", "0.1", "0.3"]
    assert [axes.get_ylabel() for axes in panels] == [r"gap $(b - a)/\lambda$", "", ""]
    assert list(bar.get_yticks()) == list(range(-7, 0))
    assert texts(bar.get_yticklabels()) == [*(f"$10^{{{n}}}$" for n in range(-7, -3)), "0.1%", "1%", "10%"]
    assert texts(figure.legends[0].texts)[0].endswith("$h > 5b$") and "eq. [35]" in texts(figure.texts)[0]
