"""Validating a table or a sweep, against what the fast path alone needs for its rows."""

import time

import numpy as np
import pytest
from threadpoolctl import threadpool_limits

import fastpath
from crosscheck import validate_file
from crosscheck.cli import main
from reference import Coax, Dipole, Gap, Monopole
from reference.problem.units import SPEED_OF_LIGHT


def everyday(count):
    """Antennas that share no feed, in six digits."""
    rng = np.random.default_rng(1)
    low, high = np.log([1e-4, 1.2, 0.1]), np.log([0.03, 8, 5])
    sizes = np.exp(rng.uniform(low, high, (count, 3)))
    return [[float(f"{x:.6g}") for x in column] for column in sizes.T]


@pytest.mark.parametrize(
    ("count", "end", "causes"), [(1000, "tube", []), (1000, "rod", ["other_end"]), (10_000, "tube", [])]
)
def test_a_table(compare, tmp_path, count, end, causes):
    """The values of rods, given as those of tubes, add the search for a cause."""
    sizes, path = everyday(count), tmp_path / "run.csv"
    y = fastpath.admittance(*sizes, end=end)
    rows = (
        f"{a},{r},{h},{g:.9e},{b:.9e}\n" for a, r, h, g, b in zip(*sizes, y.conductance, y.susceptance, strict=True)
    )
    path.write_text("radius,ratio,length,conductance,susceptance\n" + "".join(rows))

    def job():
        report = validate_file(path)
        return report, str(report)

    name = f"validate {count} {'failing' if causes else 'passing'} rows / the fast path for them"
    report, _ = compare(name, job, lambda: fastpath.admittance(*sizes), 2, rounds=3 if count < 10_000 else 1)
    assert (report.passed, [cause["name"] for cause in report.to_dict()["causes"]]) == (not causes, causes)


#: A rod on a cable from 0.5 to 6 GHz, and a dipole on a gap from 100 to 900 MHz. Sizes are in metres.
ROD = Monopole("0.00064", "0.03", Coax("3.3", "2.1"), end="rod"), 0.5e9, 6e9
DIPOLE = Dipole("0.001", "0.5", Gap("0.01")), 1e8, 9e8
ROWS, SAMPLED = 10_000, 20


def touchstone(path, antenna, hertz, y):
    s11 = (1 - 50 * y) / (1 + 50 * y)
    lines = (f"{f:.0f} {s.real:.12e} {s.imag:.12e}\n" for f, s in zip(hertz, s11, strict=True))
    path.write_text("# Hz S RI R 50\n" + "".join(lines))
    sizes = {"radius": f"{float(antenna.radius)}m", "length": f"{float(antenna.length)}m", "end": antenna.end}
    return sizes | ({"ratio": 3.3, "permittivity": 2.1} if antenna.grounded else {"dipole": True, "gap": "0.01m"})


def in_wavelengths(path, antenna, hertz, y):
    """Rounding leaves the sizes a little out of proportion."""
    sizes = np.outer(hertz / SPEED_OF_LIGHT, [float(antenna.radius), float(antenna.length)])
    lines = (f"{a:.10g},{h:.10g},{x.real:.12e},{x.imag:.12e}\n" for (a, h), x in zip(sizes, y, strict=True))
    path.write_text("radius,length,G,B\n" + "".join(lines))
    return {"ratio": 3.3, "permittivity": 2.1, "end": "rod", "tolerance": 1e-6}


def our_own_table(path, antenna, hertz, _):
    """What `monopole sweep` writes: every size of every row, in wavelengths and to 25 digits."""
    sizes = f"--dipole --radius {float(antenna.radius)}m --length {float(antenna.length)}m --gap 0.01m"
    table = path.with_suffix(".csv")
    main(["sweep", *sizes.split(), "--frequency", f"{hertz[0]}Hz:{hertz[-1]}Hz:{ROWS}", "--output", str(table)])
    table.rename(path)
    return {}


@pytest.mark.parametrize(
    ("name", "swept", "write"),
    [
        ("a rod's Touchstone", ROD, touchstone),
        ("a dipole's Touchstone", DIPOLE, touchstone),
        ("a rod's table", ROD, in_wavelengths),
        ("a dipole's table", DIPOLE, our_own_table),
    ],
)
def test_a_long_sweep(benchmark, report, tmp_path, name, swept, write):
    """Each row takes much the same time to solve, so the baseline solves one in twenty."""
    (antenna, *band), path = swept, tmp_path / "run"
    hertz = np.linspace(*band, ROWS).round()
    at_one_metre = hertz / SPEED_OF_LIGHT
    y = fastpath.sweep(antenna, factors=at_one_metre)
    options = write(path, antenna, hertz, y.conductance + 1j * y.susceptance)
    some = [antenna.scaled(factor) for factor in at_one_metre[SAMPLED // 2 :: SAMPLED]]

    def job():
        found = validate_file(path, **options)
        return found, str(found)

    def seconds(work):
        start = time.process_time()
        work()
        return time.process_time() - start

    with threadpool_limits(1):
        assert benchmark.pedantic(job, rounds=1)[0].passed
        rounds = [(seconds(job), seconds(lambda: [fastpath.solve(x).admittance for x in some])) for _ in range(2)]
    ours, each = map(min, zip(*rounds, strict=True))
    note = f"{ours:.3g} s over {SAMPLED * each:.3g} s"
    report(f"validate {name}, {ROWS} rows / solving each", ours / (SAMPLED * each), 0.1, note)
