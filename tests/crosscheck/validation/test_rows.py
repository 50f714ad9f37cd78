"""From the arguments and the readers' results to the rows that are judged."""

import itertools
from dataclasses import replace

import pytest
from made_rows import TRUE, WIRE, results, sample

from crosscheck.readers.samples import Sample
from crosscheck.validation import arguments
from crosscheck.validation.labels import labels
from crosscheck.validation.rows import MeshSize, joined_files, require_rows
from crosscheck.validation.widthless import without_gaps
from reference import Coax, InputError, Load, Monopole
from reference.problem import PI, Metres, Twin

CABLE, ZETA = Monopole("0.001", "0.25", Coax(3)), 120 * PI


def refusal(function, *given, **keywords):
    with pytest.raises(InputError) as raised:
        function(*given, **keywords)
    return str(raised.value)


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
