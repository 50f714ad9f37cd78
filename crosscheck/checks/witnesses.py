"""Our values before two outside witnesses: Arb's enclosures, and a finite-element model."""

from fractions import Fraction
from functools import partial
from importlib import import_module

import fastpath
import reference
from reference.problem import choice
from reference.problem.geometry import ENDS

from ..runtime.wide import relative
from ..tables.report_cases import TABLE_I, TABLE_II
from .verdict import Check, Job, at_most, skipped

#: Half a unit in the 30th digit, whatever the first digit is.
THIRTY_DIGITS = 5e-31
#: The enclosures are this much narrower, so that what is measured is the reference's error.
ENCLOSED_DIGITS = 34
#: The elements, and their limit: four times the worst that they are measured to reach on ANTENNAS.
ORDER, RINGS, MESHED = 9, 18, 5e-10
MESHED_DIGITS = 12

#: (A, B, the smaller radius, the larger radius), normalised.
WIDE, NARROW, THICK = ("0.1", "0.472", "0.15", "0.4"), ("0.1", "0.2", "0.125", "0.15"), ("1", "3", "1.25", "2.5")

#: (radius, ratio, length, permittivity, end)
Antenna = tuple[str, str, str, str, str]
ANTENNAS: dict[str, Antenna] = {
    "the infinite monopole": (*TABLE_I, "inf", "1", "tube"),
    "a tube": (*TABLE_I, "0.25", "1", "tube"),
    "a rod": (*TABLE_I, "0.25", "1", "rod"),
    "the infinite monopole on PTFE": ("0.05", "3", "inf", "2.1", "tube"),
    "a rod on PTFE": ("0.005", "3.3", "0.24", "2.1", "rod"),
    "a short tube on ceramic": ("0.05", "2", "0.06", "10", "tube"),
    "a tube with two propagating modes inside": ("1", "1.2", "0.6", "1", "tube"),
    "a rod as thick, on PTFE": ("1", "1.2", "0.6", "2.1", "rod"),
}
MORE_ANTENNAS: dict[str, Antenna] = {
    "a thin wire": ("1e-6", "2.3", "0.25", "1", "tube"),
    "a thin gap": ("0.05", "1.0001", "0.25", "1", "rod"),
    "a wide gap": ("0.001", "300", "0.25", "1", "rod"),
    "a stub": ("0.001", "2", "0.002", "2.1", "tube"),
    "a long tube on PTFE": ("0.01", "3.3", "10.3", "2.1", "tube"),
    "the highest permittivity": ("0.01", "4.5", "0.3", "100", "rod"),
    "a tube just below its first interior cut-off": ("0.3827", "1.2", "0.5", "1", "tube"),
    "a tube just above it": ("0.3828", "1.2", "0.5", "1", "tube"),
    "the thickest tube, as a low collar": ("2", "1.175", "0.035", "1", "tube"),
    "the thickest tube, on PTFE": ("2", "1.1", "1.3", "2.1", "tube"),
    "the thickest rod": ("2", "1.175", "1", "1", "rod"),
}

_BOUND = "rigorous bound on the reference's relative error"


def roots(ratio: str, count: int) -> list[Check]:
    from ..witnesses import enclosures

    worst = max(
        enclosures.greatest_error(value, enclosures.modal_root(Fraction(ratio), n, ENCLOSED_DIGITS))
        for n, value in zip(range(1, count + 1), reference.modal_roots(ratio, count), strict=True)
    )
    return [at_most(f"Arb, roots 1 to {count} of [A-2], none skipped, b/a = {ratio}", worst, THIRTY_DIGITS, _BOUND)]


def tem(radius: str, ratio: str) -> list[Check]:
    from ..witnesses import enclosures

    y = reference.tem_admittance(radius, ratio)
    g, b = enclosures.tem_admittance(Fraction(radius), Fraction(ratio), ENCLOSED_DIGITS)
    worst = max(enclosures.greatest_error(y.conductance, g), enclosures.greatest_error(y.susceptance, b))
    return [at_most(f"Arb, G and B of Y_TEM_inf, a = {radius}, b/a = {ratio}", worst, THIRTY_DIGITS, _BOUND)]


def moment(name: str, region: str, radii: tuple[str, str, str, str]) -> list[Check]:
    from ..witnesses import enclosures

    given = radii if name == "beta" else (*radii[:2], radii[3], radii[2])
    A, B, XL, XK = map(Fraction, given)
    enclosure = enclosures.moment(name, region, A, B, XL, XK, ENCLOSED_DIGITS)
    error = enclosures.greatest_error(getattr(reference, name)(region, A, B, XL, XK), enclosure)
    return [at_most(f"Arb, {name}({region}, {', '.join(given)})", error, THIRTY_DIGITS, _BOUND)]


def meshed(name: str, antenna: Antenna) -> list[Check]:
    from ..witnesses import fem

    (radius, ratio, length, permittivity), end = antenna[:4], choice("end", antenna[4], ENDS)
    y = fem.admittance(*antenna, order=ORDER, rings=RINGS).conjugate()
    ours = (
        reference.admittance(radius, ratio, length, permittivity=permittivity, end=end, digits=MESHED_DIGITS),
        fastpath.admittance(radius, ratio, length, permittivity=permittivity, end=end),
    )
    detail = f"relative to both packages at a = {radius}, b/a = {ratio}, h = {length}, permittivity {permittivity}"
    return [at_most(f"finite elements, {name}", max(relative(value, y) for value in ours), MESHED, detail)]


def _enclosure_jobs(full: bool) -> list[Job]:
    ratios = [("2", 400), ("1.000000001", 40), ("10000", 40)]
    feeds = [TABLE_I]
    moments = [("beta", "exterior", NARROW), ("mu", "coax", WIDE)]
    if full:
        ratios = [(ratio, 1000) for ratio in ("1.000000001", "1.01", "2", "100", "10000")]
        feeds = [*TABLE_II, ("1e-8", "10000"), ("0.05", "1.000000001"), ("1", "1.2")]
        moments = [(n, r, x) for x in (WIDE, NARROW, THICK) for r in ("exterior", "coax") for n in ("beta", "mu")]
    return [
        *(partial(roots, *case) for case in ratios),
        *(partial(tem, *case) for case in feeds),
        *(partial(moment, *case) for case in moments),
    ]


def _mesh_jobs(full: bool) -> list[Job]:
    return [partial(meshed, *case) for case in (ANTENNAS | MORE_ANTENNAS if full else ANTENNAS).items()]


def _absent(name: str, extra: str, error: str) -> list[Check]:
    return [skipped(name, f"needs the extra [{extra}] ({error})")]


def jobs(full: bool) -> list[Job]:
    found: list[Job] = []
    for name, extra, module, witness in (
        ("Arb's enclosures", "arb", "enclosures", _enclosure_jobs),
        ("the finite-element model", "fem", "fem", _mesh_jobs),
    ):
        try:
            import_module(f"..witnesses.{module}", __package__)
        except ImportError as error:
            found.append(partial(_absent, name, extra, str(error)))
        else:
            found += witness(full)
    return found
