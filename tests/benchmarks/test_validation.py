"""Validating a table, against what the fast path alone needs for its rows."""

import numpy as np
import pytest

import fastpath
from crosscheck import validate_file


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
