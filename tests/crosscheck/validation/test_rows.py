"""From the arguments and the readers' results to the rows that are judged."""

import itertools
from dataclasses import replace
from fractions import Fraction

import pytest
from made_rows import TRUE, WIRE, results, sample

from crosscheck.description.thin_gap import STAND_IN_RATIO, THIN_BAND
from crosscheck.readers.options import ReadingOptions, parse_band
from crosscheck.readers.samples import Sample
from crosscheck.validation import arguments, reading
from crosscheck.validation.labels import labels
from crosscheck.validation.rows import MeshSize, joined_files, require_rows, selected_rows
from crosscheck.validation.tolerances import Tolerance
from crosscheck.validation.widthless import narrowed, without_gaps
from reference import Coax, Frill, Gap, InputError, Load, Metal, Monopole
from reference.problem import PI, Ground, Metres, Twin

CABLE, ZETA = Monopole("0.001", "0.25", Coax(3)), 120 * PI


def refusal(function, *given, **keywords):
    with pytest.raises(InputError) as raised:
        function(*given, **keywords)
    return str(raised.value)


def test_tolerances_run_from_1e_55_to_1():
    assert arguments.tolerance_of(1, 0, " 2.5% ", "1e-55") == (1, 0, 0.025, 1e-55)
    assert arguments.tolerance_of("1e-55", 1, "1", 1) == (1e-55, 1, 1, 1)
    for place, name in enumerate(("rtol", "atol", "tolerance", "s11_tolerance")):
        given = [1.5 if n == place else 1 for n in range(4)]
        assert refusal(arguments.tolerance_of, *given).startswith(f"{name} = 1.5 is outside the supported range")


def test_mesh_sizes_are_three_numbers_or_more_or_else_lengths():
    assert arguments.meshes_of([3, "1e-30", 10**30]) == [(3, False), (1e-30, False), (1e30, False)]
    assert arguments.meshes_of(["5mm "]) == arguments.meshes_of([Metres(5, 1000)]) == [(0.005, True)]
    assert arguments.meshes_of(["3m", "4m"]) == [(3, True), (4, True)]
    assert len(arguments.meshes_of(range(1, 101))) == 100
    for sizes in ([1, 2], [1, 2, 3, 3], range(1, 102), itertools.count(1)):
        assert refusal(arguments.meshes_of, sizes).endswith("must be 3 to 100 different sizes")
    assert refusal(arguments.meshes_of, [1, 2, 2 * 10**30]).startswith("mesh_sizes = 2.0000000000000000e+30 is outside")
    assert refusal(arguments.meshes_of, [3, "4m"]) == "mesh_sizes = [3, '4m']: give every size a unit, or none"
    assert [refusal(arguments.meshes_of, x) for x in ("123", 3)] == [
        f"mesh_sizes = {x!r} is not a list of numbers" for x in ("123", 3)
    ]


def test_the_junit_file_is_checked_before_any_work(tmp_path):
    old, other = tmp_path / "old.xml", tmp_path / "run.csv"
    other.write_text("")
    assert arguments.junit_path(old, [other]) == old
    old.write_text("")
    assert arguments.junit_path(str(old), [None, print, "absent", other]) == old
    assert refusal(arguments.junit_path, old, [str(old)]).endswith("would overwrite a file that this validation reads")
    assert all(refusal(arguments.junit_path, x, []).endswith("is not the name of a file") for x in (3, "", "a\0"))
    assert "absent" in refusal(arguments.junit_path, tmp_path / "absent" / "run.xml", [])


def options_of(antenna=None, columns=None, **keywords):
    return arguments.reading_options(antenna, keywords, False, columns, None, None, None)


def test_the_keywords_of_an_antenna_are_kept_if_they_say_something():
    found = options_of(radius="1mm", length=0.5, gap_position=0, dipole="true", frill=False, gap=None, loads=[])
    assert found == ReadingOptions({"radius": "1mm", "length": Fraction(1, 2), "gap_position": 0, "dipole": True})
    assert options_of(WIRE, frequency="1GHz", free_space_impedance=377).antenna.items() >= {
        ("radius", "0.001"),
        ("frequency", "1GHz"),
        ("free_space_impedance", 377),
    }
    assert arguments.reading_options(None, {}, True, "G,B", "1Hz:3Hz", "4mm", 75, "tem") == ReadingOptions(
        {}, True, "G,B", 75, (1, 3), Metres(4, 1000), "tem"
    )
    assert refusal(options_of, columns=["G"]) == "columns = ['G'] is not text, as its option would take it"
    assert refusal(options_of, size=3).startswith("size is not an argument; those of the antenna are radius,")
    assert refusal(options_of, WIRE, gap=3e-3) == "antenna and gap each describe the antenna: give only one of them"
    metal, soil = Metal(1e8, conductivity="gold"), Ground(1, permittivity=5, conductivity=0.01, frequency=1e8)
    assert refusal(options_of, replace(WIRE, wire_impedance=metal)).startswith("antenna has a Circuit or a Metal,")
    assert refusal(options_of, replace(WIRE, surroundings=soil)).startswith("antenna has a ground's conductivity,")


@pytest.mark.parametrize(
    ("texts", "common", "own"),
    [
        (["a.csv, line 2, 9 segments", "a.csv, line 3, 9 segments"], "a.csv, 9 segments", ["line 2", "line 3"]),
        (["a.csv, line 2, rod", "b.csv, line 2, rod"], "rod", ["a.csv, line 2", "b.csv, line 2"]),
        (["a.csv, line 2", "a.csv, line 2"], "a.csv", ["line 2", "line 2"]),
        (["a.csv", "a.csv, line 2"], "", ["a.csv", "a.csv, line 2"]),
        (["a.csv, line 2"], "", ["a.csv, line 2"]),
    ],
)
def test_labels_lose_what_they_all_start_or_end_with(texts, common, own):
    assert labels([Sample(text, "", None) for text in texts]) == (common, own)


def test_a_row_with_no_name_is_called_by_its_frequency():
    rows = [Sample("", name, None, hertz=Fraction(1_234_567_890)) for name in ("", "rod")]
    assert labels(rows).own == ["1.23457 GHz", "rod"]


@pytest.mark.parametrize(
    ("reasons", "message"),
    [
        (["odd"], "run, 0: odd"),
        (["at 3 kHz", "at -1.5e+3 MHz"], "run: no row can be judged: 0; 1: at 3 kHz"),
        ("aaabbbbc", "run: no row can be judged: 0; 1; 2: a; 4 rows, from 3: b; 7: c"),
        ("abcde", "run: no row can be judged: 0: a; 1: b; 2: c; and 2 more reasons"),
    ],
)
def test_a_file_with_nothing_to_judge_gives_its_first_reasons(reasons, message):
    rows = [Sample.skip(str(n), reason) for n, reason in enumerate(reasons)]
    assert refusal(require_rows, "run", rows) == message
    require_rows("run", [*rows, sample(TRUE)])


def test_the_band_and_the_method_apply_to_each_row():
    rows = [sample(TRUE, antenna=CABLE, hertz=Fraction(f)) for f in (3, 4)] + [Sample.skip("line 4", "odd")]
    options = ReadingOptions(band=parse_band("1Hz:3Hz"), method="report")
    found = selected_rows(results(*rows), options).samples
    assert [(len(x.parts), x.skipped, x.fault, x.method) for x in found] == [
        (2, False, "", "report"),
        (0, True, "outside --band, 1 Hz to 3 Hz", "report"),
        (0, True, "odd", "report"),
    ]
    assert (
        refusal(selected_rows, results(sample(TRUE)), options) == "run: --band needs frequencies, and line 2 has none"
    )
    assert "needs a cable" in refusal(selected_rows, results(sample(TRUE, hertz=3)), options)


def test_files_are_joined_with_their_names_and_their_meshes():
    first = results(sample(TRUE, cell=7), notes=["Both."], measured=True, end_assumed=True)
    second = replace(results(sample(TRUE), notes=["Both.", "Own."], doubt="Short."), source="b", kind="NEC")
    found = joined_files([first, replace(second, reference_assumed=True)], [MeshSize(3, False), MeshSize(5, True)])
    assert [(x.place, x.file, x.mesh, x.cell) for x in found.samples] == [
        ("run, line 2", "run", 3, 7),
        ("b, line 2", "b", 5, 5),
    ]
    assert (found.source, found.kind, found.notes, found.doubt) == ("2 files", "table and NEC", second.notes, "Short.")
    assert (found.end_assumed, found.reference_assumed, found.measured) == (True, True, False)
    assert joined_files([first], None) == first
    assert joined_files([first], [MeshSize(5, True)]).samples == [sample(TRUE, mesh=5, cell=5)]
    assert refusal(joined_files, [first], [MeshSize(5, True)] * 3).startswith("mesh_sizes has 3 sizes, and needs one")
    for change, what in (({"zeta": ZETA}, "the free-space impedance"), ({"delta_gap": True}, "whether --rtol judges")):
        assert refusal(joined_files, [first, replace(second, **change)], None).startswith(f"run and b differ in {what}")


def test_the_files_and_their_rows_are_limited(tmp_path, monkeypatch):
    def read(count):
        return reading.read_runs([tmp_path / "a.csv"] * count, options_of(WIRE), Tolerance(), None)

    (tmp_path / "a.csv").write_text("G,B\n1,2\n")
    for count in (0, 1001):
        assert refusal(read, count) == f"{count} paths were given, outside the limits of 1 and 1000"
    monkeypatch.setattr(reading, "MOST_ROWS", 3)
    assert len(read(3).joined.samples) == 3
    assert refusal(read, 4) == "the files hold more than the limit of 3 rows"


@pytest.mark.parametrize(
    ("antenna", "feed"),
    [
        (WIRE, Frill(STAND_IN_RATIO)),
        (CABLE, Coax(STAND_IN_RATIO)),
        (replace(CABLE, feed=Gap("0.02")), Coax(STAND_IN_RATIO)),
        (replace(CABLE, feed=Gap("0.02", "0.1")), Gap(THIN_BAND, "0.1")),
        (replace(WIRE, feed=Gap("1e-6", "-0.1")), Gap("1e-6", "-0.1")),
        (replace(WIRE, wire_impedance=(3, 4)), Gap(THIN_BAND)),
        (replace(WIRE, surroundings=Twin(1)), Gap(THIN_BAND)),
        (replace(WIRE, loads=[Load((50, 0), "0.02", "0.1")]), Gap(THIN_BAND)),
    ],
)
def test_a_feed_narrows_where_it_stands(antenna, feed):
    assert narrowed(antenna) == replace(antenna, feed=feed)


def test_only_an_admittance_on_a_gap_loses_its_width():
    kept = [sample(TRUE, antenna=CABLE), sample(TRUE, widthless=True), Sample("", "", WIRE), Sample.skip("", "odd")]
    kept += [Sample("", "", WIRE, fault="odd", skipped=True)]
    assert without_gaps(results(*kept)) == results(*kept)
    loaded = replace(WIRE, loads=[Load((50, 0), "0.02", z) for z in ("0", "0.1")])
    rows = sample(TRUE), Sample("", "", WIRE, fault="NaN"), sample(TRUE, antenna=loaded)
    found = without_gaps(results(*rows, sample(TRUE, antenna=replace(WIRE, surroundings=Twin(1, (50, 0)))), *kept))
    assert (found.samples[4:], found.notes) == (kept, ["With --delta-gap, the gap's width is not used."])
    assert [(x.widthless, x.skipped, len(x.parts), x.fault[:11]) for x in found.samples[:4]] == [
        (True, False, 2, ""),
        (True, False, 0, "NaN"),
        (False, True, 0, "a load lies"),
        (False, True, 0, "the twin's "),
    ]
