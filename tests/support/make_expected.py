"""Remake expected.json: `python tests/support/make_expected.py`. It needs the extra `fem`, and three CPU-minutes."""

import json
from pathlib import Path

import mpmath

import reference
from crosscheck.tables.report_cases import TABLE_II
from crosscheck.witnesses import fem

FINITE = [
    ("0.007022", "3", "0.25"),
    ("0.007022", "3", "0.5"),
    ("0.0159", "2", "0.25"),
    ("0.05", "2", "0.25"),
    ("0.05", "3", "0.1"),
    ("0.05", "1.2", "0.625"),
    ("0.001", "2.3", "0.25"),
    ("0.0159", "4.72", "1.3"),
]
#: The tests ask for 30 digits at most, so no rule or precision that made these is one that they use.
WORKED, KEPT = 40, 32


def finite_elements():
    antennas = [(*feed, "inf", "tube") for feed in TABLE_II]
    antennas += [(*sizes, end) for end in ("tube", "rod") for sizes in FINITE]
    for *sizes, end in antennas:
        y = fem.admittance(*sizes, end=end, order=11, rings=22)
        yield *sizes, end, float(f"{y.real:.11e}"), float(f"{y.imag:.11e}")


def kept(x):
    return mpmath.nstr(x, KEPT, strip_zeros=False)


def many_digits():
    for function, length, end in (
        (reference.tem_admittance, "inf", "tube"),
        (reference.admittance, "inf", "tube"),
        (reference.tem_admittance, "0.25", "tube"),
        (reference.admittance, "0.25", "tube"),
        (reference.admittance, "0.25", "rod"),
    ):
        y = function("0.0159", 2, length, end=end, digits=WORKED)
        yield function.__name__, length, end, kept(y.conductance), kept(y.susceptance)


def listed(rows):
    return "[\n" + ",\n".join(f"  {json.dumps(row)}" for row in rows) + "\n ]"


if __name__ == "__main__":
    potential = reference.gap_potential("0.0159", 2, "0.5", digits=WORKED)
    parts = {
        "finite_elements": finite_elements(),
        "many_digits": many_digits(),
        "mid_gap": [kept(potential.real), kept(potential.imag)],
    }
    text = ",\n".join(f' "{name}": {listed(rows)}' for name, rows in parts.items())
    Path(__file__).with_name("expected.json").write_text(f"{{\n{text}\n}}\n")
