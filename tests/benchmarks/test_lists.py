"""Checking a long list of different antennas, against reading its numbers as Fractions."""

import csv
import random
from fractions import Fraction

import pytest

from crosscheck.readers import read_text
from crosscheck.tables.lists import listed_rows
from reference.problem import FREE_SPACE_IMPEDANCE

ROWS = 10_000
#: For each list, the range of each column of numbers, its column of words, and the most that the ratio should be.
LISTS = {
    "monopoles on cables": (
        {"radius": (1e-4, 5e-3), "ratio": (1.5, 5), "length": (0.1, 2), "permittivity": (1, 4)},
        {"end": "tube"},
        2,
    ),
    "dipoles on gaps": ({"radius": (1e-4, 5e-3), "length": (0.2, 2), "gap": (5e-3, 3e-2)}, {"dipole": "true"}, 2),
    "monopoles in mm": (
        {"radius (mm)": (0.1, 2), "ratio": (1.5, 5), "length (mm)": (50, 500), "frequency (MHz)": (100, 1000)},
        {"end": "tube"},
        13,
    ),
}


@pytest.mark.parametrize("name", LISTS)
def test_list(compare, tmp_path, name):
    ranges, words, target = LISTS[name]
    generator, path = random.Random(1), tmp_path / "list.csv"
    with path.open("w", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(["name", *ranges, *words])
        for number in range(ROWS):
            numbers = [f"{generator.uniform(low, high):.6g}" for low, high in ranges.values()]
            writer.writerow([f"n{number}", *numbers, *words.values()])

    def check():
        return listed_rows(read_text(path), {}, 12, FREE_SPACE_IMPEDANCE)

    def read():
        with path.open(newline="") as file:
            return [[Fraction(row[heading]) for heading in ranges] for row in csv.DictReader(file)]

    rows, _ = compare(f"{ROWS:,} {name}: checked / read as Fractions", check, read, target, 5)
    assert len(rows) == ROWS
