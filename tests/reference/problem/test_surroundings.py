"""`Ground` and `Twin`: their range, their units, and how they follow a change of frequency or length."""

import pickle
from fractions import Fraction

import pytest

from reference import Coax, Dipole, Frill, Gap, Ground, InputError, Monopole, Twin, metres  # noqa: F401
from reference.problem import FREE_SPACE_IMPEDANCE
from reference.problem.wavelengths import in_wavelengths
from reference.problem.words import described

TINY = Fraction(1, 10**20)


def dipole(surroundings, radius="0.001", length="0.5", **options):
    return Dipole(radius, length, Gap("0.02"), surroundings=surroundings, **options)


def lying(height):
    return Ground(height, "horizontal")


@pytest.mark.parametrize(
    ("make", "limit", "outwards", "words"),
    [
        (lambda x: dipole(Ground(x)), "0.251", -1, "must clear the ground by a radius"),
        (lambda x: dipole(Ground(x)), "1000.25", 1, "above the limit of 1000"),
        (lambda x: dipole(lying(x), "0.002"), "0.02", -1, "below the limit for a horizontal dipole, 10 radii"),
        (lambda x: dipole(lying(x), "1e-4"), "0.01", -1, "length/50"),
        (lambda x: dipole(lying(x)), 100, 1, "above the limit for a horizontal dipole, 100"),
        (lambda x: dipole(Twin(x), "0.002"), "0.04", -1, "below the limit for a twin, 20 radii"),
        (lambda x: dipole(Twin(x), "1e-4"), "0.02", -1, "length/25"),
        (lambda x: dipole(Twin(x)), 200, 1, "the twin's spacing"),
        (lambda x: dipole(Twin(1), length=x), 10, 1, "length = .* above the limit for a twin"),
        (lambda x: Ground(1, permittivity=x), 1, -1, "the ground's permittivity"),
        (lambda x: Ground(1, permittivity=x), 1000, 1, "the ground's permittivity"),
        (lambda x: Ground(1, permittivity=2, loss=x), 0, -1, "the ground's loss"),
        (lambda x: Ground(1, permittivity=2, loss=x), 10**8, 1, "the ground's loss"),
        (lambda x: Twin(1, (x, 0)), 0, -1, "the R of the twin's termination"),
    ],
)
def test_each_limit_is_allowed_and_nothing_beyond_it(make, limit, outwards, words):
    make(Fraction(limit))
    with pytest.raises(InputError, match=words):
        make(Fraction(limit) + outwards * TINY)


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: Monopole(0.01, 0.25, Coax(2), surroundings=Ground(1)), "not a cable"),
        (lambda: Dipole(0.01, 0.5, Frill(2), surroundings=Twin(1)), "not a frill"),
        (lambda: Monopole(0.01, 0.25, Gap(0.01), surroundings=Twin(1)), "need a dipole"),
        (lambda: dipole("ground"), "is not a Ground or a Twin"),
        (lambda: dipole(lying(1), end="rod"), "a horizontal dipole needs end = 'tube'"),
        (lambda: dipole(Ground("1m")), "has no unit"),
        (lambda: dipole(Ground(0.1)), "0.15 below the ground"),
        (lambda: Ground(1, "sloping"), "orientation"),
        (lambda: Ground(1, loss=3), "loss needs a permittivity"),
        (lambda: Ground("1m", conductivity=0), "conductivity needs a permittivity"),
        (lambda: Ground("1m", permittivity=2, loss=3, conductivity=1), "only one of them"),
        (lambda: Ground(1, permittivity=2, conductivity=1), "needs a frequency"),
        (lambda: Ground("1m", permittivity=2, conductivity=-1), "is below 0"),
        (lambda: Ground(1, permittivity=2, conductivity=5.8e7, frequency=1e6), "for a perfect conductor"),
    ],
)
def test_what_does_not_go_together_is_refused_by_name(make, words):
    with pytest.raises(InputError, match=words):
        make()


def test_a_conductivity_follows_the_frequency_and_a_loss_does_not():
    soil = Dipole("1mm", "10m", Gap("2cm"), surroundings=Ground("8m", permittivity=13, conductivity="0.005S/m"))
    at_14 = in_wavelengths(soil, Fraction(14_000_000))
    # The textbook's sigma / (omega epsilon_0).
    assert float(at_14.surroundings.loss_with(FREE_SPACE_IMPEDANCE)) == pytest.approx(0.005 / 87.96459e6 / 8.854188e-12)
    assert at_14.scaled(2) == in_wavelengths(soil, Fraction(28_000_000))
    assert dipole(Ground(1, permittivity=2, loss=3)).scaled(2).surroundings == Ground(2, permittivity=2, loss=3)
    assert dipole(Twin(1, (50, 9))).scaled(2).with_length(3).surroundings == Twin(2, (50, 9))


@pytest.mark.parametrize(
    ("surroundings", "words"),
    [
        (Ground("2m"), "vertical, its middle 2 m above perfect ground"),
        (Ground("2m", "horizontal", permittivity=13, loss=3), "above ground of permittivity 13 - j3"),
        (Ground("2m", permittivity=13, conductivity=0.005), "permittivity 13 and 0.005 S/m"),
        (Twin("0.5m", (50, -20)), "a twin at 500 mm, terminated in 50 - j20 ohm"),
    ],
)
def test_surroundings_are_kept_and_said(surroundings, words):
    antenna = Dipole("1mm", "1m", Gap("1cm"), surroundings=surroundings)
    assert eval(repr(antenna)) == pickle.loads(pickle.dumps(antenna)) == antenna != Dipole("1mm", "1m", Gap("1cm"))
    assert described(antenna).endswith(words)


def test_the_everyday_range():
    inside = Ground("0.26", permittivity=81, loss=10**4), Ground("10.25"), lying("0.05"), Twin(10)
    outside = Ground("0.259"), Ground(1, permittivity=82), Ground(1, permittivity=2, loss=10_001), lying(6), Twin(0.09)
    assert [dipole(x).everyday for x in (*inside, *outside)] == [True] * 4 + [False] * 5
    assert not dipole(Twin(1), length=2.1).everyday
