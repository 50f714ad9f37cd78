"""The quantities of a table of antennas and their admittances, with the names and units that they go by.

`ADMITTANCES` is the vocabulary of such a table. The vocabularies of currents, patterns, records in time and the 1968
report's quantities reuse its groups, such as `ANTENNA`. Most of that group is derived from `description.properties`.
"""

from fractions import Fraction

from reference.problem.units import HERTZ, METRES, spellings

from ...description.properties import PROPERTIES, Property
from .headings import ColumnQuantity, Units, Vocabulary

#: The factor to metres of each unit of length, and None for the spellings of wavelengths.
LENGTHS: Units = {
    **spellings(METRES),
    **dict.fromkeys(("wavelength", "wavelengths", "lambda", "lambda0", "\u03bb", "\u03bb0", "wl")),
}
FREQUENCIES: Units = spellings(HERTZ)
#: Headings are read in lower case, where megohms and milliohms are alike. So neither is taken.
OHMS: Units = {prefix + unit: 1000 ** len(prefix) for prefix in ("", "k") for unit in ("ohm", "ohms", "\u03c9")}
SIEMENS: Units = {
    prefix + unit: Fraction(1, 1000**power)
    for prefix, power in (("", 0), ("m", 1), ("milli", 1), ("u", 2), ("micro", 2))
    for unit in ("s", "sie", "siemens", "mho", "mhos")
}
#: The lists of units that a message offers. Each is under one of its units, by which a quantity's list is found.
UNIT_HELP = {"mm": f"wavelengths, {', '.join(METRES)}", "hz": ", ".join(HERTZ), "ohm": "ohm, kohm", "us": "S, mS, uS"}

#: For each kind of property that has any, the units of its column.
_UNITS: dict[str, Units] = {"size": LENGTHS, "frequency": FREQUENCIES, "ohms": OHMS, "conductivity": {"sm": 1}}


def _column_of(entry: Property) -> ColumnQuantity:
    """The column that holds a property of the antenna, with the headings and units that its entry allows."""
    kind = entry.codec.kind
    return ColumnQuantity(
        entry.name,
        entry.headings,
        _UNITS.get(kind, {}),
        word=kind in ("word", "flag", "text"),
        fillers=entry.fillers,
        by_unit=kind == "frequency",
        # A column `end` is understood whatever its words, so that a misspelt rod is refused and not taken for a tube.
        choices=() if entry.name == "end" else entry.codec.choices,
    )


#: What describes an antenna and the run that solved it: its properties, and some quantities that only tables have.
ANTENNA = (
    ColumnQuantity("name", ("label", "case", "id"), word=True),
    *map(_column_of, PROPERTIES),
    ColumnQuantity("wavelength", ("lambda", "lambda0", "\u03bb", "\u03bb0"), spellings(METRES)),
    ColumnQuantity("antenna", ("type", "kind", "antennatype"), word=True, choices=("monopole", "dipole")),
    ColumnQuantity("feed", ("feedtype",), word=True, choices=("coax", "cable", "frill", "gap")),
    ColumnQuantity("free_space_impedance", word=True),
    ColumnQuantity("method", word=True),
    ColumnQuantity("mesh_size", ("cellsize", "elementsize", "dx"), LENGTHS),
    ColumnQuantity("segments", ("cells", "elements", "unknowns")),
)
#: The ways to state what the feed sees, in the order that they are preferred.
PORT = (
    ColumnQuantity(
        "admittance",
        ("y", "yt"),
        SIEMENS,
        phasor=True,
        part_names={"conductance": "real", "g": "real", "susceptance": "imaginary", "b": "imaginary"},
        by_unit=True,
    ),
    ColumnQuantity(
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
    ColumnQuantity(
        "reflection",
        ("s", "st", "gamma", "\u03b3", "reflectioncoefficient"),
        phasor=True,
        part_names={"returnloss": "loss", "rl": "loss"},
    ),
    ColumnQuantity(
        "vswr",
        ("swr", "standingwaveratio", "voltagestandingwaveratio"),
        fillers=("1", "11", "s", "input", "port", "active", "trc", "lin", "linear", "ratio", "sim", "simulated"),
        takes_remarks=True,
    ),
)
#: The reference impedance of S11.
REFERENCE = ColumnQuantity("reference_impedance", ("z0", "zo", "zref", "refimp", "refimpedance"), OHMS, phasor=True)

#: The vocabulary of a table of antennas, with or without their admittances.
ADMITTANCES = Vocabulary(*PORT, REFERENCE, *ANTENNA)
