"""The checks on surroundings, reception and near fields pass, and each turns red when its subject is spoiled."""

from functools import partial

import pytest
from spoiling import nudged, red, spoil

import fastpath.near.aperture
import fastpath.near.nodes
import fastpath.near.wall
import fastpath.solver.incident
import fastpath.surroundings.model
import fastpath.surroundings.parallel
import fastpath.surroundings.patterns
import reference.near.wall
import reference.solver.incident
import reference.surroundings.parallel
from crosscheck.checks import near_field, reception, surroundings
from crosscheck.checks.packages import FAST, Package, SolutionQuantity
from crosscheck.checks.surroundings import LYING, ON_SOIL, PAIR, UPRIGHT

INCIDENT, PARALLEL, PATTERNS = fastpath.solver.incident, fastpath.surroundings.parallel, fastpath.surroundings.patterns
APERTURE, SIDE, TUBE = fastpath.near.aperture.ApertureField, fastpath.near.wall.Side, "a tube on a gap"


def each(values):
    return [nudged(value) for value in values]


def first(values):
    return [nudged(values[0]), *values[1:]]


def on_the_wall(name):
    return partial(near_field.on_the_metal, FAST, name, ["0.05"])


def both_packages(antenna):
    return partial(surroundings.solutions, "it", antenna, 12, [SolutionQuantity.ADMITTANCE])


QUICK = {
    "Sommerfeld's integral": (partial(surroundings.no_ground, FAST, LYING), PARALLEL, "_sommerfeld", nudged, [0]),
    "the vertical echo": (partial(surroundings.balance, FAST, UPRIGHT), INCIDENT.LitWire, "read_by", nudged, [0]),
    "the image's field": (partial(surroundings.balance, FAST, LYING), PARALLEL, "scaled_k", nudged, [0]),
    "a twin's power": (partial(surroundings.two_port, FAST, PAIR), PATTERNS.TwinFarField, "conductance", nudged, [0]),
    "Z21": (
        partial(surroundings.two_port, FAST, PAIR),
        fastpath.surroundings.model.SurroundedModel,
        "mutual_impedance",
        nudged,
        [1],
    ),
    "the power over soil": (
        partial(surroundings.whole_pattern, ON_SOIL),
        PATTERNS.HorizontalFarField,
        "conductance",
        nudged,
        [0],
    ),
    "the image": (partial(surroundings.by_image, ON_SOIL), PATTERNS.HorizontalFarField, "_with_image", first, [0]),
    "a plane wave": (partial(reception.reciprocity, FAST, "a tube", (55,)), INCIDENT, "tip_strengths", first, [0]),
    "the field on a band": (on_the_wall(TUBE), fastpath.near.wall, "_uniform", nudged, [0, 1]),
    "the current": (on_the_wall(TUBE), fastpath.Solution, "current", nudged, [1]),
    "the image in a face": (on_the_wall("a rod on a frill"), SIDE, "from_top", nudged, [0]),
    "the far field": (partial(near_field.far_away, TUBE), fastpath.Solution, "far_field", nudged, [0]),
    "the charge": (
        partial(near_field.continuity, FAST, near_field.ANTENNAS[TUBE]),
        fastpath.Solution,
        "charge",
        lambda q: q * 1.000001,
        [0],
    ),
}
SLOW = {
    "the field beyond a tip": (partial(near_field.faraday, TUBE), fastpath.near.wall, "_from_tip", nudged, [0]),
    "the later modes": (partial(near_field.potential, FAST), APERTURE, "_amplitude", lambda s: s * 1.000001, [0]),
    "agreement over soil": (both_packages(ON_SOIL), reference.surroundings.parallel, "_sommerfeld", each, [0, 1]),
    "agreement on a field": (
        partial(near_field.agreement, TUBE, [(1, 1)], 13),
        reference.near.wall,
        "carried",
        each,
        [0],
    ),
    "the reference's reception": (
        partial(reception.reciprocity, Package(12), "a tube", (12,)),
        reference.solver.incident.LitWire,
        "incident",
        each,
        [0],
    ),
}


@pytest.mark.parametrize(
    ("job", "owner", "name", "change", "expected"),
    [
        *(pytest.param(*fault, id=name) for name, fault in QUICK.items()),
        *(pytest.param(*fault, id=name, marks=pytest.mark.slow) for name, fault in SLOW.items()),
    ],
)
def test_a_fault_turns_its_check_red(monkeypatch, job, owner, name, change, expected):
    """`monopole check` shows that they pass without it."""
    spoil(monkeypatch, owner, name, change)
    assert red(job) == expected
