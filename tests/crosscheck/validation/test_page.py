"""A report's page: what its plots show, and that a user's text stays text in the plots and in the markup."""

import subprocess
import sys
from base64 import b64decode
from dataclasses import replace
from html.parser import HTMLParser
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from wire_codes import nec2c

import fastpath
from crosscheck import validate_file, validate_solver
from crosscheck.plots.style import styled
from crosscheck.readers.account import Account, Omission
from crosscheck.validation.display.charts import pictures
from reference.problem import Dipole, Gap

DIPOLE = Dipole("0.5mm", "150mm", Gap("2mm"))
SWEEP = "frequency (Hz),R,X"
MARKUP = "<script>alert(1)</script><img src=x>"


@pytest.fixture(autouse=True)
def _folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


class Page(HTMLParser):
    def __init__(self, report):
        super().__init__()
        self.tags, self.images, self.text = set(), [], ""
        self.feed(report.to_html())

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        if tag == "img":
            self.images.append(b64decode(dict(attributes)["src"].partition(",")[2], validate=True))

    def handle_data(self, data):
        self.text += data


def drawn(report, title):
    (picture,) = [picture for picture in pictures(report) if picture.title == title]
    with styled(), np.errstate(all="ignore"):
        return picture.draw()


def panel(figure, words):
    (axes,) = [axes for axes in figure.axes if words in axes.get_ylabel() + axes.get_title()]
    return axes


def points(axes, label):
    (line,) = [line for line in axes.lines if line.get_label() == label]
    return line.get_xydata()


def ticks(axes):
    return [label.get_text() for label in axes.get_xticklabels()]


def impedances(frequencies):
    return np.array([fastpath.solve(DIPOLE, frequency=hertz).impedance for hertz in frequencies])


def written(name, frequencies, z):
    rows = [f"{hertz:.0f},{ohms.real:.12e},{ohms.imag:.12e}" for hertz, ohms in zip(frequencies, z, strict=True)]
    Path(name).write_text("\n".join([SWEEP, *rows]))
    return name


def of_sweep(frequencies, z):
    return validate_file(written("run.csv", frequencies, z), antenna=DIPOLE, tolerance=0.01)


def test_the_smith_chart_holds_s11_and_makes_room_for_a_negative_resistance():
    z = np.array([50, 150, 50 + 50j, -10])
    axes = panel(drawn(of_sweep([8e8, 9e8, 1e9, 1.1e9], z), "S11 and impedance"), "Smith chart, on 50 ohms")
    assert points(axes, "yours") == pytest.approx(np.array([[0, 0], [0.5, 0], [0.2, 0.4], [-1.5, 0]]))
    assert -2 < axes.get_xlim()[0] < -1.5


def test_the_values_without_the_mistake_are_drawn_at_their_own_rows():
    frequencies = [8e8, 9e8, 1e9, 1.1e9]
    z = impedances(frequencies)
    report = of_sweep(frequencies, z + 50)
    mended = replace(report, mended=[(report.cases[row], 1.001 / z[row]) for row in (1, 3)])
    shown = points(panel(drawn(mended, "S11 and impedance"), "R (ohm)"), "yours, with the cause removed")
    assert shown == pytest.approx(np.array([[0.9, z[1].real / 1.001], [1.1, z[3].real / 1.001]]))
    errors = points(drawn(mended, "Error of each case").axes[0], "Y, with the cause removed")
    assert errors == pytest.approx(np.array([[0.9, 0.001], [1.1, 0.001]]))
    legend = drawn(replace(report, mended=()), "S11 and impedance").legends[0]
    assert [text.get_text() for text in legend.texts] == ["true", "yours"]


@pytest.mark.parametrize("spacing", [np.linspace, np.geomspace])
def test_a_resonance_is_not_flattened_by_the_reactance_of_low_frequencies(spacing):
    frequencies = spacing(2e6, 1.2e9, 12).round()
    z = impedances(frequencies)
    axes = panel(drawn(of_sweep(frequencies, z), "S11 and impedance"), "X (ohm)")
    bottom, top = axes.get_ylim()
    assert bottom < z[0].imag < -50_000
    low, below, above, high = axes.yaxis.get_transform().transform(np.array([bottom, -73, 73, top]))
    assert (above - below) / (high - low) > 0.2


@pytest.mark.parametrize(
    ("sizes", "label", "shown"),
    [
        (["2mm", "1mm", "0.5mm"], "cell size (mm)", ["0.5", "1", "2"]),
        ([8, 4, 2], "mesh size (your own unit, or 1/segments)", ["2", "4", "8"]),
    ],
)
def test_a_series_has_its_unit_and_its_slope(sizes, label, shown):
    frequencies = [8e8, 9e8, 1e9]
    z = impedances(frequencies)
    files = [written(f"{h}.csv", frequencies, z / (1 + 1e-3 * h**1.5)) for h in (4, 2, 1)]
    report = validate_file(*files, antenna=DIPOLE, mesh_sizes=sizes, tolerance=0.01)
    axes = drawn(report, "Error against mesh size").axes[0]
    assert (axes.get_xlabel(), ticks(axes), axes.xaxis_inverted()) == (label, shown, True)
    assert points(axes, "slope 1.50")[:, 1] == pytest.approx([8e-3, 1e-3 * 2**1.5, 1e-3])


@pytest.mark.parametrize(("foot", "ground"), [(-2.5, "GE 0"), (0, "GE 1;GN 1")])
def test_a_wire_codes_meshes_are_its_counts_of_segments(foot, ground):
    for count in (11, 21, 41):
        source = count // 2 + 1 if foot else 1
        deck = f"GW 1 {count} 0 0 {foot} 0 0 2.5 0.002;{ground};EX 0 1 {source} 0 1 0;FR 0 1 0 0 25 0;XQ"
        Path(f"{count}.out").write_text(nec2c(deck))
    axes = drawn(validate_file("11.out", "21.out", "41.out", tolerance=0.1), "Error against mesh size").axes[0]
    assert (axes.get_xlabel(), ticks(axes), axes.xaxis_inverted()) == ("segments", ["11", "21", "41"], False)


def test_benchmarks_are_known_by_their_names():
    def solver(radius, ratio, length, permittivity, end, mesh_size):
        y = fastpath.admittance(radius, ratio, length, permittivity=permittivity, end=end)
        return y.conductance * (1 + mesh_size**2), y.susceptance * (1 + mesh_size**2)

    names = ["quarter-wave-tube", "stub", "rod-on-ptfe"]
    report = validate_solver(solver, cases=names, mesh_sizes=[0.04, 0.02, 0.01], tolerance=0.01)
    assert ticks(panel(drawn(report, "S11 and impedance"), "X (ohm)")) == names
    assert ticks(drawn(report, "Error of each case").axes[0]) == names
    legend = [text.get_text() for text in drawn(report, "Error against mesh size").legends[0].texts]
    assert legend == ["tolerance", *(f"{number}. {name}, slope 2.00" for number, name in enumerate(names, 1))]


def of_names(*names):
    rows = [f"{name},0.0{row + 1},{row + 2},7e-3,4e-3" for row, name in enumerate(names)]
    Path("run.csv").write_text("\n".join(["name,radius,ratio,G,B", *rows]), encoding="utf-8")
    return validate_file("run.csv")


# An old Matplotlib calls a new pyparsing by names that are deprecated.
@pytest.mark.filterwarnings("error", "ignore::DeprecationWarning")
def test_a_users_text_stays_text():
    names = [MARKUP, r"$\nonsense{$", "--><a>\x1b", "{{ 7 * 7 }}"]
    page = Page(of_names(*names))
    assert all(name.replace("\x1b", r"\x1b") in page.text for name in names)
    assert not page.tags & {"script", "a"} and len(page.images) == 2
    for image in page.images:
        assert not {element.tag.partition("}")[2] for element in ElementTree.fromstring(image).iter()} & {"script", "a"}


@pytest.mark.parametrize("names", [("whip", "\N{CJK UNIFIED IDEOGRAPH-5929}"), ("whip", "whip"), ("whip", "")])
def test_rows_go_by_number_if_their_names_cannot_be_drawn_or_told_apart(names):
    assert drawn(of_names(*names), "Error of each case").axes[0].get_xlabel() == "case"


def test_the_cautions_are_in_the_banner_and_what_is_left_out_in_a_short_table():
    report = of_sweep([9e8], impedances([9e8]))
    left_out = [Omission(f"line {number}", "a comment", f"remark {number}.") for number in range(100, 130)]
    left_out.append(Omission("the sheet 'old'", "hidden", MARKUP, results=True))
    results = replace(report.results, account=Account(left_out=tuple(left_out)))
    page = Page(replace(report, results=results, cautions=["a sheet is not judged"]))
    assert "PASS: 1 passed; a sheet is not judged" in page.text
    assert page.text.index("hidden; it may hold results") < page.text.index(MARKUP) < page.text.index("remark 100.")
    assert page.text.count("remark") == 11 and "And 19 more" in page.text


def test_a_report_without_a_page_does_not_import_the_template_engine():
    written("run.csv", [9e8], impedances([9e8]))
    words = "validate run.csv --dipole --radius 0.5mm --length 150mm --gap 2mm"
    code = f"import sys, crosscheck.cli; sys.exit(crosscheck.cli.main({words.split()}) or 'jinja2' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True).returncode == 0
