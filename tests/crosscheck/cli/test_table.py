import hashlib
import json
import os
import subprocess
from decimal import Context, Decimal
from fractions import Fraction

import programs
import pytest

import reference.models
from crosscheck import load_table, table_names
from crosscheck.cli import main
from crosscheck.tables import making, quantities
from reference import AccuracyError

CHEAP = ["--radius", "0.0159", "--ratio", "2,3", "--method", "tem", "--digits", "5", "--workers", "1"]
CLEAN = "name,radius,ratio,length,end\nfür eins,0.0159,2,0.25,rod\nb,0.05,1.2,inf,tube\n"


@pytest.fixture(autouse=True)
def _in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def computed(monkeypatch):
    """Stands in for the reference where only the inputs matter, and lists the rows that it was asked for."""
    rows = []
    monkeypatch.setattr(making, "compute_row", lambda _, row, *settings: rows.append(row) or ["1e-03", "-2e-03"])
    return rows


def table_of(tmp_path, content, *options):
    (tmp_path / "list.csv").write_bytes(content if isinstance(content, bytes) else content.encode())
    assert main(["table", "list.csv", "--output", "out.csv", "--workers", "1", *options]) == 0
    return load_table("out.csv")


def test_a_list_gives_the_finite_element_values_correctly_rounded(tmp_path):
    table = table_of(tmp_path, CLEAN, "--digits", "7")
    # G and B of each row, from `crosscheck.witnesses.fem.admittance` at order 11.
    finite_element = ["1.63521306816e-02", "-5.47500266959e-03", "1.21470398347e-02", "1.34870082894e-02"]
    ours = [Decimal(row[part]) for row in table for part in ("conductance", "susceptance")]
    assert ours == [Context(prec=7).create_decimal(value) for value in finite_element]
    assert table.column("name") == ["für eins", "b"]
    assert table.column("digits") == ["7", "7"]
    assert sorted(os.listdir()) == ["list.csv", "out.csv"]


def test_120pi_gives_the_reports_printed_conductance():
    assert main(["table", *CHEAP, "--free-space-impedance", "120pi", "--output", "t.json"]) == 0
    table = load_table("t.json")
    assert table.free_space_impedance == "120pi"
    assert float(table.rows[0]["conductance"]) == pytest.approx(7.352e-3, abs=5e-7)


def test_the_recorded_command_remakes_the_same_bytes(tmp_path, capsys):
    main(["table", *CHEAP, "--free-space-impedance", "377", "--output", "t.csv"])
    assert main(load_table("t.csv").command.replace("THIS_FILE", "t.csv --workers 1").split()[1:]) == 0
    assert capsys.readouterr().out == (tmp_path / "t.csv").read_text()


def test_an_old_tables_impedance_is_not_dropped_in_silence(tmp_path, computed, capsys):
    table_of(tmp_path, "# free_space_impedance: 120pi\n" + CLEAN)
    assert "give --free-space-impedance 120pi" in capsys.readouterr().err


@pytest.mark.slow
def test_the_bytes_do_not_depend_on_the_workers(tmp_path):
    request = ["table", "--radius", "0.05", "--ratio", "2,3", "--length", "0.2,0.3", "--method", "tem", "--digits", "5"]
    for workers in "12":
        assert main([*request, "--workers", workers, "--output", f"{workers}.csv"]) == 0
    assert (tmp_path / "1.csv").read_bytes() == (tmp_path / "2.csv").read_bytes()


def test_rows_of_one_feed_share_it_wherever_they_stand(tmp_path, monkeypatch):
    built, feed = [], reference.models.Cable
    monkeypatch.setattr(reference.models, "Cable", lambda antenna: built.append(antenna.feed.ratio) or feed(antenna))
    quantities.forget()
    rows = [f"0.05,{ratio},{length}" for length in ("inf", "0.25") for ratio in (2, 3, 4)]
    table = table_of(tmp_path, "\n".join(["radius,ratio,length", *rows]), "--digits", "5", "--method", "tem")
    assert built == [2, 3, 4]
    assert table.column("ratio") == list("234234")


def test_a_repeated_row_is_kept_but_computed_once(tmp_path, computed):
    assert len(table_of(tmp_path, "radius,ratio\n0.01,2\n1e-2,2.0\n")) == 2
    assert len(computed) == 1


@pytest.mark.parametrize(
    "saved",
    [
        CLEAN.encode("utf-8-sig"),
        CLEAN.replace("ü", "u\N{COMBINING DIAERESIS}"),
        CLEAN.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
        CLEAN.replace(",", ";").replace(".", ",").encode("cp1252"),
        "My antennas\n\nName,RADIUS,b/a,Length,End\nfür eins,1.59D-02,2.00,.25,Rod\n,,,,\nb,5e-2,1.2,Inf,\n",
        json.dumps(
            [
                {"name": "für eins", "radius": 0.0159, "ratio": 2, "length": 0.25, "end": "rod"},
                {"name": "b", "radius": "0.05", "ratio": 1.2},
            ]
        ),
    ],
)
def test_a_list_as_people_save_it_gives_the_same_table(tmp_path, computed, saved):
    assert table_of(tmp_path, saved) == table_of(tmp_path, CLEAN)


def test_physical_sizes_become_the_decimals_that_are_computed(tmp_path, computed):
    (row,) = table_of(tmp_path, "diameter (mm),ratio,length (cm),frequency (GHz)\n1.28,3,3,2.4\n")
    assert abs(Fraction(row["radius"]) / Fraction(640 * 2400, 299_792_458) - 1) < 1e-44
    assert computed[0]["radius"] == row["radius"]


def test_names_stay_text_and_on_one_line(tmp_path, computed, capsys):
    table_of(tmp_path, 'name,radius,ratio\n=1+1,0.01,2\n"a,\n""b""\x1b",0.01,3\n', "--json")
    assert [row["name"] for row in json.loads(capsys.readouterr().out)["rows"]] == ["=1+1", 'a, "b"']
    first, second = (tmp_path / "out.csv").read_text().splitlines()[-2:]
    assert first.endswith(",'=1+1")
    assert second.endswith(',"a, ""b"""')


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("3,2,1,1,tube,exact", "radius = 3 is outside"),
        ("nan,2,1,1,tube,exact", "radius is 'nan'"),
        ("0.01,2,1e999999999,1,tube,exact", "length = '1e999999999'"),
        ("0.01,2,1,1,cone,exact", "end = 'cone'"),
        ("0.01,2,1,1,tube,guess", "method = 'guess'"),
        ("0.01,2,1,2.1,tube,tem", "permittivity must be 1"),
        ("0.38274,1.1,1,1,tube,exact", "zero of J0"),
        ("1.876681,1.1,1,1,tube,exact", "zero of J0"),
    ],
)
def test_a_bad_row_is_named_before_any_work(tmp_path, computed, capsys, row, message):
    (tmp_path / "in.csv").write_text(f"radius,ratio,length,permittivity,end,method\n0.01,2,1,1,rod,exact\n\n{row}\n")
    assert main(["table", "in.csv", "--output", "out.csv", "--workers", "1"]) == 2
    error = capsys.readouterr().err
    assert "in.csv, line 4: " in error
    assert message in error
    assert not computed
    assert os.listdir() == ["in.csv"]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("", "give a file of GEOMETRIES"),
        ("--radius 0.01 --ratio 2 --columns a,b", "for --columns to describe"),
        ("--radius 0.01", "--ratio"),
        ("missing.csv", "cannot read missing.csv"),
        ("in.csv --radius 0.01", "each set the radius"),
        ("in.csv --output in.csv", "would replace in.csv"),
        ("in.csv --output .", "it is a folder"),
        ("in.csv --output no/out.csv", "there is no folder"),
        ("in.csv --output=", "not the name of a file"),
        ("in.csv --method exact,tem", "--method = 'exact,tem'"),
        ("in.csv --digits 61", "--digits = '61'"),
        ("in.csv --digits nan", "--digits = 'nan'"),
        ("in.csv --digits 7.5", "not a whole number"),
        ("in.csv --workers 0", "--workers = '0'"),
        ("in.csv --workers 1e999999999", "--workers"),
        ("in.csv --free-space-impedance -1", "--free-space-impedance = '-1'"),
        ("in.csv --scheduler=", "--scheduler = ''"),
        ("in.csv --scheduler nonsense", "tcp://HOST:PORT"),
        ("--list --digits 5", "--digits cannot be combined with --list"),
        ("--export table-ii --digits 5", "--digits cannot be combined with --export"),
        ("--export table-3", "shipped tables, benchmarks"),
        ("--export in.csv", "not a table as `monopole table` writes it"),
        ("--remake table-3", "--remake = 'table-3'"),
        ("--remake modal-roots --digits 60", "5 to 50"),
        ("--radius -0.001 --ratio 2", "--radius = '-0.001' is not above 0"),
        ("--radius inf --ratio 2", "--radius = 'inf' is not finite"),
        ("--radius 1mm --ratio 2", "need --frequency"),
        ("--radius 0.01, --ratio 2", "--radius = ''"),
        ("--radius 1e999999999 --ratio 2", "--radius = '1e999999999'"),
        ("--radius 0:1:9:log --ratio 1.1", "--radius = '0' is not above 0"),
        ("--radius 0.01 --ratio 2 --length 900:1.2mm", "does not rise"),
        ("--radius 0.01 --ratio 2 --length 1:0.1:2:lin", "START:STOP:COUNT"),
        ("--radius 0.01 --ratio 2 --length 1:2:0.1", "COUNT = '0.1'"),
        ("--radius 0.01 --ratio 2 --length 1:2:1e12", "COUNT = '1e12'"),
        ("--radius 0.01 --ratio 2 --length 1:20000:1000000", "length = 20000 is outside"),
        ("--radius 0.01:0.02:1000000 --ratio 2:3:1000000", "1000000000000 rows"),
        ("--radius 0.01,0.3 --ratio 2,3", "above the limit of 0.35"),
        ("--radius 0.01:0.38274:1000000 --ratio 1.1 --length 1", "zero of J0"),
        ("--radius 0.01:0.02:500000 --ratio 2 --permittivity 1,2 --method tem", "permittivity must be 1"),
        ("--radius 0.01 --ratio 2 --end cone", "--end = 'cone'"),
        ("--remake table-ii --dipole", "--dipole cannot be combined with --remake"),
        ("--radius 0.01 --ratio 2 --length 1:inf:3", "an end that is not finite"),
        ("--radius 1mm:2:3 --ratio 2 --frequency 1GHz", "a unit at one end only"),
        ("--radius 1mm,0.01 --ratio 2 --frequency 1GHz", "with a unit and sizes without"),
        ("--radius 0.01 --ratio 2 --frequency 1GHz", "has no unit"),
        ("--radius 1mm --ratio 2 --frequency 1:2:3", "needs a unit"),
        ("--diameter 2m --ratio 1.1 --length 1m --frequency 1MHz:114.742565MHz:1000000", "zero of J0"),
        ("--radius 0.01 --length 1 --gap 0.1 --method tem", "needs a cable"),
        ("--radius 0.01 --ratio 2 --frill --method report", "needs a cable"),
        ("--radius 0.01 --ratio 2 --load R=50", "--load needs --gap"),
        ("--radius 0.01 --length 1 --gap 0.1 --reading mean,peak", "--reading = 'peak'"),
        ("--radius 0.01 --length 1 --gap 0.1 --gap-position 0.5:1:1000000", "runs off the wire"),
        ("--radius 0.01 --length 1 --gap 0.1 --gap-position 0.1:0.8:8 --load R=5,at=0.45", "overlaps"),
        ("--radius 0.01 --length 1 --dipole --gap 0.1 --gap-position -0.1:0.1:3:log", "cannot reach or cross 0"),
        ("--radius 0.3:0.38274:2 --length 1 --gap 0.1 --end rod --open-gap", "the open gap resonates"),
    ],
)
def test_bad_options_are_refused_by_name(tmp_path, computed, capsys, options, message):
    (tmp_path / "in.csv").write_text(CLEAN, encoding="utf-8")
    assert main(["table", *options.split()]) == 2
    assert message in capsys.readouterr().err
    assert not computed


def test_a_row_that_is_not_confirmed_costs_no_other_row(tmp_path, monkeypatch, capsys):
    def compute(_, row, *settings):
        if row["ratio"] == "2":
            raise AccuracyError("two rules disagree")
        return ["1e-03", "2e-03"]

    monkeypatch.setattr(making, "compute_row", compute)
    (tmp_path / "t.csv").write_text("old")
    assert main(["table", *CHEAP, "--output", "t.csv"]) == 1
    assert "1 of 2 rows could not be confirmed" in capsys.readouterr().err
    assert (tmp_path / "t.csv").read_text() == "old"
    assert '"0.0159", "3"' in (tmp_path / "t.csv.resume").read_text()


def test_list_and_export(tmp_path, capsys):
    assert main(["table", "--list", "--json"]) == 0
    assert [entry["name"] for entry in json.loads(capsys.readouterr().out)["tables"]] == table_names()
    assert main(["table", "--list"]) == 0
    assert [line.split()[0] for line in capsys.readouterr().out.splitlines()] == table_names()
    assert main(["table", "--export", "benchmarks", "--output", "b.json"]) == 0
    assert main(["table", "--export", "b.json"]) == 0
    lines = capsys.readouterr().out.splitlines(keepends=True)
    checksum = hashlib.sha256("".join(lines[:9] + lines[10:]).encode()).hexdigest()
    assert lines[9] == f"# sha256: {checksum}\n"
    assert json.loads((tmp_path / "b.json").read_text())["sha256"] == checksum


@pytest.mark.slow
def test_c_reads_a_table_with_scanf(tmp_path):
    (tmp_path / "read.c").write_text(r"""
        #include <stdio.h>
        int main(void) {
            char line[1000];
            double h, g, b;
            while (fgets(line, sizeof line, stdin))
                if (sscanf(line, "%*f,%*f,%lf,%*f,%*[a-z],%*[a-z],%lf,%lf", &h, &g, &b) == 3)
                    printf("%.17g %.17g %.17g\n", h, g, b);
        }
    """)
    subprocess.run(["cc", "read.c", "-o", "read"], env=programs.need("cc"), check=True)
    main(["table", "--export", "benchmarks", "--output", "b.csv"])
    read = subprocess.run(["./read"], input=(tmp_path / "b.csv").read_bytes(), capture_output=True, check=True)
    wanted = [row[name] for row in load_table("benchmarks") for name in ("length", "conductance", "susceptance")]
    assert list(map(float, read.stdout.split())) == list(map(float, wanted))
