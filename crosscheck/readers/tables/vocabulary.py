"""The quantities of a table of antennas and their admittances, with the names and units that they go by."""

from fractions import Fraction

from ...engineering.units import HERTZ, METRES
from .headings import Quantity, Units, Vocabulary

_SPELT = {"": METRES["m"], "centi": METRES["cm"], "milli": METRES["mm"], "micro": METRES["um"]}
_METRES: Units = {
    **METRES,
    **{prefix + metre: x for prefix, x in _SPELT.items() for metre in ("metre", "metres", "meter", "meters")},
    "nm": Fraction(1, 10**9),
    "km": 1000,
    "mils": METRES["mil"],
    "inch": METRES["in"],
    "inches": METRES["in"],
    "feet": METRES["ft"],
}
LENGTHS: Units = {
    **_METRES,
    **dict.fromkeys(("wavelength", "wavelengths", "lambda", "lambda0", "\u03bb", "\u03bb0", "wl")),
}
FREQUENCIES: Units = {**{unit.lower(): factor for unit, factor in HERTZ.items()}, "thz": 10**12, "hertz": 1}
OHMS: Units = {prefix + unit: 1000 ** len(prefix) for prefix in ("", "k") for unit in ("ohm", "ohms", "\u03c9")}
SIEMENS: Units = {
    prefix + unit: Fraction(1, 1000**power)
    for prefix, power in (("", 0), ("m", 1), ("milli", 1), ("u", 2), ("micro", 2))
    for unit in ("s", "sie", "siemens", "mho", "mhos")
}
#: The units that a message offers, by one of them.
UNIT_HELP = {"mm": f"wavelengths, {', '.join(METRES)}", "hz": ", ".join(HERTZ), "ohm": "ohm, kohm", "us": "S, mS, uS"}

_WIRE = ("wire", "antenna", "monopole", "whip")
_CABLE = ("cable", "coax")
_TRUTH = ("true", "false", "yes", "no", "1", "0", "1.0", "0.0")

#: What describes an antenna and the run that solved it.
ANTENNA = (
    Quantity("name", ("label", "case", "id"), word=True),
    Quantity("radius", ("a", "r"), LENGTHS, fillers=(*_WIRE, "inner")),
    Quantity("diameter", (), LENGTHS, fillers=(*_WIRE, "inner")),
    Quantity("ka", ("k0a",)),
    Quantity("ratio", ("bovera",), fillers=_CABLE),
    Quantity("outer_radius", ("b",), LENGTHS, fillers=_CABLE),
    Quantity("outer_diameter", (), LENGTHS, fillers=_CABLE),
    Quantity("cable_impedance", ("coaximpedance",), OHMS),
    Quantity("length", ("h", "l", "height"), LENGTHS, fillers=_WIRE),
    Quantity("kh", ("k0h",)),
    Quantity("frequency", ("f", "freq", "frequencies", "freqs"), FREQUENCIES, by_unit=True),
    Quantity("wavelength", ("lambda", "lambda0", "\u03bb", "\u03bb0"), _METRES),
    Quantity(
        "permittivity",
        ("eps", "epsr", "epsilon", "epsilonr", "er", "\u03b5", "\u03b5r", "relativepermittivity", "dielectricconstant"),
        fillers=_CABLE,
    ),
    Quantity("end", word=True),
    Quantity("dipole", ("isdipole",), word=True, choices=_TRUTH),
    Quantity("antenna", ("type", "kind", "antennatype"), word=True, choices=("monopole", "dipole")),
    Quantity("frill", word=True, choices=_TRUTH),
    Quantity("feed", ("feedtype",), word=True, choices=("coax", "cable", "frill", "gap")),
    Quantity("gap", ("gapwidth", "feedgap", "feedwidth"), LENGTHS),
    Quantity("gap_position", ("feedposition",), LENGTHS),
    Quantity("reading", word=True, choices=("mean", "centre", "center")),
    Quantity("open_gap", ("gapopen", "feedopen"), word=True, choices=_TRUTH),
    Quantity("loads", ("load",), word=True),
    Quantity("conductivity", ("sigmasm", "\u03c3sm"), {"sm": 1}, fillers=_WIRE),
    Quantity("wire_impedance", word=True),
    Quantity("free_space_impedance", word=True),
    Quantity("method", word=True),
    Quantity("mesh_size", ("cellsize", "elementsize", "dx"), LENGTHS),
    Quantity("segments", ("cells", "elements", "unknowns")),
)
#: The three ways to state what the feed sees, in the order that they are preferred.
PORT = (
    Quantity(
        "admittance",
        ("y", "yt"),
        SIEMENS,
        phasor=True,
        part_names={"conductance": "real", "g": "real", "susceptance": "imaginary", "b": "imaginary"},
        by_unit=True,
    ),
    Quantity(
        "impedance",
        ("z", "zt"),
        OHMS,
        phasor=True,
        part_names={
            **dict.fromkeys(("resistance", "r", "rs", "ra"), "real"),
            **dict.fromkeys(("reactance", "x", "xs", "xa", "jx"), "imaginary"),
        },
        by_unit=True,
    ),
    Quantity(
        "reflection",
        ("s", "st", "gamma", "\u03b3", "reflectioncoefficient"),
        phasor=True,
        part_names={"returnloss": "loss", "rl": "loss"},
    ),
)
_REFERENCE = Quantity("reference_impedance", ("z0", "zo", "zref", "refimp", "refimpedance"), OHMS, phasor=True)

ADMITTANCES = Vocabulary(*PORT, _REFERENCE, *ANTENNA)
