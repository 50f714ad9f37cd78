"""`monopole table --quantity`, at parameters that no shipped table has."""

import math
import shlex
from pathlib import Path

import mpmath
import pytest

import fastpath
from crosscheck import load_table, validate_file, validate_solver
from crosscheck.cli import main
from crosscheck.quantities.entries import REPORT_QUANTITIES
from crosscheck.tables.quantities import QUANTITIES, compute_row
from reference.problem import PI

FEED, RADII = "--radius 0.02 --ratio 2.5", "--ka 0.11 --kb 0.21 --kr1 0.13 --kr2 0.17"


def physics(admittance):
    return admittance.to_complex("physics")


#: For each quantity: its options, its count of rows, and its last row's value straight from the fast path.
REQUESTS = {
    "modal_root": ("--ratio 2.5 --mode 1:3,700", 4, lambda: fastpath.modal_roots(2.5, 700)[-1]),
    "integral": (f"--function edge_term,beta {RADII}", 4, lambda: fastpath.beta("coax", 0.11, 0.21, 0.13, 0.17)),
    "tail": (
        f"--function tem_tail,beta_tail {RADII} --cut 30 --form exact,asymptotic",
        4,
        lambda: fastpath.beta_tail(0.11, 0.21, 0.13, 0.17, 30, form="asymptotic"),
    ),
    "collocation_matrix": (f"{FEED} --steps 2 --column 1", 3, lambda: fastpath.collocation_matrix(0.02, 2.5, 2)[2, 0]),
    "collocation": (f"{FEED} --steps 2", 1, lambda: physics(fastpath.collocation(0.02, 2.5, 2).admittance)),
    "gap_voltage": (f"{FEED} --steps 2 --twelfths 12,9", 2, lambda: fastpath.collocation(0.02, 2.5, 2).potential[1]),
    "gap_potential": (f"{FEED} --position 0,1,0.3", 3, lambda: fastpath.gap_potential(0.02, 2.5, 0.3)),
    "ring_kernel": ("--radius 0.02 --distance 0.001:10:3:log", 3, lambda: fastpath.ring_kernel(0.02, 10)),
    "feed_function": (f"{FEED} --height 0:0.3:2", 2, lambda: fastpath.feed_function(0.02, 2.5, 0.3)),
    "piecewise_linear": (
        f"{FEED} --length 0.3 --pieces 3",
        3,
        lambda: fastpath.piecewise_linear(0.02, 2.5, 0.3, 3).current[2],
    ),
    "feed_correction": (
        FEED,
        1,
        lambda: physics(fastpath.admittance(0.02, 2.5)) - physics(fastpath.tem_admittance(0.02, 2.5)),
    ),
    "modal_current": (
        "--ka 0.2 --ratio 2.5 --mode 2 --kz 0.1",
        1,
        lambda: fastpath.modal_current(0.2 / math.tau, 2.5, 2, 0.1 / math.tau),
    ),
}


@pytest.fixture(autouse=True)
def _in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def table(words):
    return main(["table", *shlex.split(words), "--workers", "1"])


def test_every_quantity_has_a_request():
    assert REQUESTS.keys() == REPORT_QUANTITIES.keys()


@pytest.mark.slow
@pytest.mark.parametrize("quantity", REQUESTS)
def test_a_quantity_goes_both_ways(quantity):
    options, count, expected = REQUESTS[quantity]
    assert table(f"--quantity {quantity} {options} --digits 9 -o a.csv") == 0
    made, outputs = load_table("a.csv"), REPORT_QUANTITIES[quantity].outputs[-2:]
    last = complex(*(float(made.rows[-1][column]) for column in outputs))
    assert (made.quantity, len(made)) == (quantity, count)
    assert (last.conjugate() if "susceptance" in outputs[-1] else last) == pytest.approx(expected(), rel=2e-8, abs=0)

    assert table(made.command.removeprefix("monopole table").replace("THIS_FILE", "a.csv") + " -o b.csv") == 0
    assert Path("b.csv").read_bytes() == Path("a.csv").read_bytes()
    assert validate_file("a.csv").counts["pass"] == validate_solver(fastpath, cases="a.csv").counts["pass"] == count

    lines = Path("a.csv").read_text().splitlines()[10:]
    cell = made.rows[-1][outputs[-1]]
    Path("wrong.csv").write_text(
        "\n".join([*lines[:-1], lines[-1].replace(cell, f"{float(cell) + abs(last) / 1e5:.9e}")])
    )
    assert {verdict: n for verdict, n in validate_file("wrong.csv").counts.items() if n and verdict != "pass"} == {
        "fail": 1
    }


def test_a_lists_columns_tell_the_quantity_and_options_give_the_rest():
    Path("list.csv").write_text("Function;A;kb;XL;XK\nBeta;0,11;0,21;0,13;0,17\nedge_term;0,11;0,21;0,13;\n")
    assert table('list.csv --region coax --columns "A=ka" --digits 6 -o a.csv') == 0
    assert [(row["kr2"], row["real"]) for row in load_table("a.csv")] == [
        ("0.17", "-1.29173e-01"),
        ("0.21", "1.29173e-01"),
    ]


def test_a_list_of_antennas_with_other_columns_stays_one():
    Path("list.csv").write_text("radius,ratio,height,steps\n0.01,2,inf,20000\n")
    assert table("list.csv --digits 5 -o a.csv") == 0
    assert load_table("a.csv").quantity == "admittance"


def test_a_stopped_run_resumes(monkeypatch, capsys):
    def stop_at_the_third(quantity, row, *settings):
        if row["mode"] == "3":
            raise KeyboardInterrupt
        return compute_row(quantity, row, *settings)

    words = "--quantity modal_root --ratio 2 --mode 1:4 --plain -o a.txt"
    with monkeypatch.context() as patch:
        patch.setattr("crosscheck.tables.making.compute_row", stop_at_the_third)
        assert table(words) == 130
    assert table(words) == 0
    assert "2 of 4 rows are already in" in capsys.readouterr().err and len(Path("a.txt").read_text().splitlines()) == 5


def test_a_far_root_is_a_zero_of_the_cross_product():
    (cell,) = compute_row("modal_root", {"ratio": "2.5", "mode": "100000"}, "120pi", 30)
    with mpmath.workdps(50):

        def cross(x):
            return mpmath.besselj(0, x) * mpmath.bessely(0, 2.5 * x) - mpmath.bessely(0, x) * mpmath.besselj(0, 2.5 * x)

        root, half_unit = mpmath.mpf(cell), mpmath.mpf("5e-25")
        assert cross(root - half_unit) * cross(root + half_unit) < 0 and round(root * 1.5 / mpmath.pi) == 100000


@pytest.mark.slow
def test_a_correction_far_below_its_admittances_has_its_own_digits():
    """It goes as the square of the gap, and is 1e-20 of G here. The fast path gives its factor on a wider gap."""
    estimate = QUANTITIES["feed_correction"].compute({"radius": "0.05", "ratio": "1.000000001"}, 120 * PI, 6)[4]
    (thin,) = estimate.parts
    assert estimate.error < abs(thin) * 2e-6
    apparent, tem = (
        f(0.05, 1.001, free_space_impedance="120pi") for f in (fastpath.admittance, fastpath.tem_admittance)
    )
    assert float(thin) * 1e12 == pytest.approx(apparent.conductance - tem.conductance, rel=5e-3)


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (
            "--quantity integral --function beta --ka 0.1 --kb 0.2 --kr1 0.18 --kr2 0.15",
            "XL = 0.18 is above the limit XK",
        ),
        ("--quantity integral --function kernel --ka 0.1 --kb 0.2 --kr1 0.18", "kr2 is missing"),
        ("--quantity tail --function kernel --ka 0.1 --kb 0.2 --cut 9 --kr1 0.1 --kr2 0.2", "not one of 'beta_tail'"),
        ("--quantity modal_root --ratio 2", "--mode is missing"),
        ("--quantity modal_root --ratio 2 --mode 1:4:3", "mode = 2.5 is not a whole number"),
        ("--quantity modal_root --ratio 2 --mode 0", "mode = 0 is outside"),
        ("--quantity modal_root --ratio 2 --mode 1:1e9", "above the limit of 1000000"),
        ("--quantity modal_root --ratio 2 --mode 1 --radius 0.1", "--radius does not go with"),
        ("--quantity modal_root --ratio 2 --mode 1 --digits 51", "5 to 50"),
        ("--quantity ring_kernel --radius 1mm --distance 1", "radius = '1mm' is not a decimal number"),
        (f"--quantity gap_voltage {FEED} --steps 6 --twelfths 2", "on the edge of a step"),
        (f"--quantity collocation {FEED} --steps inf", "steps = 'inf'"),
        (f"--quantity collocation_matrix {FEED} --steps 2 --row 4", "row = '4' is outside"),
        (f"--quantity collocation_matrix {FEED} --steps 400:512", "above the limit of 1000000"),
        ("--quantity beta", "--quantity integral --function beta"),
        ("--quantity roots", "is not one of 'admittance'"),
        ("--ratio 2 --mode 1", "name it with --quantity"),
        ("--quantity admittance --radius 0.01 --length 0.5 --gap 0.01", "holds no gap"),
    ],
)
def test_a_bad_request_is_refused_with_its_cause(words, message, capsys):
    assert table(words) == 2
    assert message in capsys.readouterr().err
