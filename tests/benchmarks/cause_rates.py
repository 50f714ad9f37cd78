"""How often a planted cause is found, and how often one is offered where there is none.

    python tests/benchmarks/cause_rates.py [SEED [CASES]]

Each case is a Touchstone file that goes through `validate_file`. The thresholds were tuned on the seeds 1 to 3, so
report on another. It needs PyNEC, and takes about half a second a case.
"""

import math
import sys
import tempfile
from collections import Counter
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache
from pathlib import Path

import numpy as np
from PyNEC import nec_context

from crosscheck import validate_file
from crosscheck.analysis.values import Solver
from crosscheck.description.building import antenna_from
from crosscheck.validation import truth
from reference import FREE_SPACE_IMPEDANCE
from reference.problem.lines import line_impedance
from reference.problem.wavelengths import in_wavelengths

sys.path.append(str(Path(__file__).parents[1] / "support"))
import meep_model

LIGHT = 299792458
#: Sizes in millimetres, and the frequencies that a case's rows are drawn from.
ANTENNAS = {
    "thick rod": ({"radius": 1, "ratio": "2", "length": 10, "end": "rod"}, meep_model.HERTZ),
    "whip": ({"radius": 0.64, "ratio": "3.3", "permittivity": "2.1", "length": 30}, np.arange(20, 80) * 7e7),
    "post": ({"radius": 1, "gap": 0.5, "length": 12, "end": "rod"}, np.arange(4, 64) * 3e8),
    "dipole": (
        {"radius": 2, "gap": 1000 / 15, "length": 1000, "dipole": True, "reading": "centre"},
        np.arange(16, 76) * 5e6,
    ),
}
NOISES, MESHES = ("white noise", "smooth noise"), ("Meep", "NEC-2")
#: In the order in which they are made.
CAUSES = (
    *("effective_size", "other_end", "diameter", "dipole (length)", "shunt_capacitance", "reference_plane"),
    *("dipole (factor)", "reference_impedance", "reflection_sign", "time_convention"),
)
#: Two of one group would be one mistake, or would hide each other.
RIVALS = (CAUSES[:4], ("effective_size", "shunt_capacitance"), ("dipole (length)", *CAUSES[6:8]), CAUSES[4:6])


def options_of(sizes):
    return {name: x if isinstance(x, str | bool) else f"{x:.12g}mm" for name, x in sizes.items()}


@cache
def solved(antenna):
    return Solver().admittance(antenna).to_complex("engineering")


def true_values(sizes, hertz):
    antenna = antenna_from(options_of(sizes))
    return np.array([solved(in_wavelengths(antenna, Fraction(f))) for f in hertz])


@cache
def nec_dipole():
    context, hertz = nec_context(), ANTENNAS["dipole"][1]
    context.get_geometry().wire(1, 15, 0, 0, -0.5, 0, 0, 0.5, 0.002, 1.0, 1.0)
    context.geometry_complete(0)
    context.ex_card(0, 1, 8, 0, 1.0, 0, 0, 0, 0, 0)
    context.fr_card(0, len(hertz), hertz[0] / 1e6, (hertz[1] - hertz[0]) / 1e6)
    context.xq_card(0)
    return 1 / np.array([context.get_input_parameters(n).get_impedance()[0] for n in range(len(hertz))])


@dataclass(frozen=True)
class Case:
    #: What the user says of the antenna, and the admittances that the file's S11 gives on 50 ohms.
    sizes: dict
    hertz: np.ndarray
    values: np.ndarray

    @property
    def error(self):
        return np.sqrt(np.mean(abs(np.log(self.values / true_values(self.sizes, self.hertz))) ** 2))

    def causes(self, folder):
        s11, path = (1 - 50 * self.values) / (1 + 50 * self.values), Path(folder) / "case.s1p"
        rows = (f"{f:.0f} {s.real:.9e} {s.imag:.9e}\n" for f, s in zip(self.hertz, s11, strict=True))
        path.write_text("# Hz S RI R 50\n" + "".join(rows))
        return {cause["name"] for cause in validate_file(path, **options_of(self.sizes)).to_dict()["causes"]}


def background(rng, kind, counts):
    """A solver that makes no mistake, on a stretch of a third of the frequencies or more."""
    name = {"Meep": "thick rod", "NEC-2": "dipole"}.get(kind) or rng.choice(list(ANTENNAS))
    sizes, hertz = ANTENNAS[name]
    span = rng.integers(20, len(hertz) + 1)
    rows = rng.integers(len(hertz) - span + 1) + np.unique(np.linspace(0, span - 1, rng.choice(counts)).astype(int))
    if kind in MESHES:
        values = meep_model.stored(int(rng.choice([3, 4, 8]))) if kind == "Meep" else nec_dipole()
        return Case(sizes, hertz[rows], values[rows])
    noise = rng.normal(size=(len(rows), 2)) @ [1, 1j]
    if kind == "smooth noise":
        noise = np.cos(np.outer(rows / span * math.pi, np.arange(6))) @ (rng.normal(size=(6, 2)) @ [1, 1j])
    noise *= rng.uniform(0.01, 0.04) / np.sqrt(np.mean(abs(noise) ** 2))
    return Case(sizes, hertz[rows], true_values(sizes, hertz[rows]) * (1 + noise))


def planted(rng, case, cause):
    """A mistake in the antenna is made by misstating it, so that the values stay those of the solver."""
    sizes, y, sign = case.sizes, case.values, rng.choice([-1, 1])
    if cause == "effective_size":
        length, radius = 1 + sign * rng.uniform(0.02, 0.08), rng.uniform(0.8, 1.25)
        return replace(case, sizes=sizes | {"length": sizes["length"] * length, "radius": sizes["radius"] * radius})
    if cause == "other_end":
        return replace(case, sizes=sizes | {"end": "tube" if "end" in sizes else "rod"})
    if cause == "diameter":
        return replace(case, sizes=sizes | {"radius": sizes["radius"] * 2})
    if cause == "dipole (length)" and "dipole" in sizes:
        return replace(case, sizes=sizes | {"length": sizes["length"] / 2})
    if cause == "dipole (length)":
        return Case(sizes | {name: 2 * sizes[name] for name in ("length", "gap") if name in sizes}, case.hertz, y / 2)
    if cause == "shunt_capacitance":
        y = y + 1j * case.hertz * rng.uniform(0.15, 0.6) * np.median(abs(y) / case.hertz)
    elif cause == "reference_plane":
        ohms, index = (
            float(line_impedance(antenna_from(options_of(sizes)), FREE_SPACE_IMPEDANCE)),
            float(sizes.get("permittivity", 1)) ** 0.5,
        )
        metres = sizes["length"] / 1000 * 10 ** rng.uniform(-1.3, 0.5)
        tangent = 1j * np.tan(math.tau * case.hertz * index * metres / LIGHT)
        y = (y + tangent / ohms) / (1 + y * ohms * tangent)
    elif cause == "dipole (factor)":
        y = y * (2 if "dipole" in sizes else 0.5)
    elif cause == "reference_impedance":
        y = y * rng.choice([25 * math.sqrt(2), 41.56, 60, 73, 75, 300]) / 50
    else:
        y = 1 / (2500 * y) if cause == "reflection_sign" else y.conj()
    return replace(case, values=y)


def with_mistakes(rng, first, count):
    """Each mistake alone makes the error twice as large or more; one that does not is drawn again."""
    while True:
        kind = rng.choice(NOISES + MESHES)
        causes = sorted({first, *rng.choice(CAUSES, count - 1).tolist()}, key=CAUSES.index)
        if len(causes) < count or any(len(set(causes) & set(group)) > 1 for group in RIVALS):
            continue
        case, seeds = background(rng, kind, (8, 15, 30, 60)), rng.integers(2**32, size=count)
        alone = (planted(np.random.default_rng(seed), case, cause) for seed, cause in zip(seeds, causes, strict=True))
        if all(other.error > 2 * case.error for other in alone):
            for seed, cause in zip(seeds, causes, strict=True):
                case = planted(np.random.default_rng(seed), case, cause)
            return kind, causes, case


def remember_solutions():
    """The cases share most of their antennas."""
    estimates = truth.estimates
    one = cache(lambda antenna, zeta, method: estimates([antenna], zeta, method)[0])
    truth.estimates = lambda antennas, zeta, method: [one(antenna, zeta, method) for antenna in antennas]


def main(seed=4, cases=200):
    rng, tried, hits = np.random.default_rng(seed), Counter(), Counter()

    def tally(hit, *labels):
        tried.update(labels)
        hits.update(labels * hit)

    remember_solutions()
    with tempfile.TemporaryDirectory() as folder:
        for count, words in ((1, "one planted cause is found"), (2, "two planted causes are both found")):
            for n in range(cases):
                kind, causes, case = with_mistakes(rng, CAUSES[n % len(CAUSES)], count)
                wanted, found = {cause.split()[0] for cause in causes}, case.causes(folder)
                tally(wanted <= found, words, f"{words}: over {kind}", *[f"{words}: {causes[0]}"] * (count == 1))
                tally(bool(wrong := found - wanted - {"effective_size"}), "a wrong cause is offered with planted ones")
                if wrong or not wanted <= found:
                    print(f"{kind}, {len(case.hertz)} rows, {case.sizes['radius']:.3g} mm: {causes} gave {found}")
        for n in range(2 * cases):
            kind = (NOISES + MESHES)[n % 4]
            case = background(rng, kind, (1, 2, 3, 5, 8, 15, 30, 60))
            found = case.causes(folder) - ({"effective_size"} if kind in MESHES else set())
            words = "a cause is offered for noise" if kind in NOISES else "a mistake is offered for a real mesh error"
            tally(bool(found), words, f"{words}: {kind}")
            if found:
                print(f"{kind}, {len(case.hertz)} rows, {case.sizes['radius']:.3g} mm: nothing gave {found}")
    for label in sorted(tried):
        print(f"{label:<62}{hits[label]:>4} of {tried[label]:<4}{hits[label] / tried[label]:>7.1%}")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
