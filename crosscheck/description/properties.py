"""The table of an antenna's properties: radius, length, feed, loads and so on.

An entry gives the option, the column, the JSON key and the live solver's keyword of that name, so the commands, the
readers, the golden tables and the validation all go by this one table. To add a property, give a class of
`reference.problem` the field, and add an entry here that names it.
"""

import math
from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass
from functools import cache
from typing import Any

from reference.problem import Antenna, Coax, Dipole, Frill, Gap, Ground, Metal, Twin
from reference.problem.feeds import READINGS
from reference.problem.geometry import ENDS
from reference.problem.loads import METALS
from reference.problem.units import HERTZ

from . import codecs
from .codecs import Codec

# The groups of properties, by their titles in the help. A property of the last two needs a gap as the feed.
BODY = "antenna"
CABLE = "feed by a cable or a frill"
GAP = "feed by a gap"
SURROUNDINGS = "surroundings of a dipole on a gap"
GROUPS = BODY, CABLE, GAP, SURROUNDINGS


def parts_of(antenna: Antenna) -> tuple[object, ...]:
    """The objects that may store a property: the antenna itself, its feed, its wire and its surroundings."""
    return antenna, antenna.feed, antenna.wire_impedance, antenna.surroundings


@dataclass(frozen=True)
class Property:
    """One named value that describes an antenna, with all that is needed to read it, write it and explain it."""

    name: str
    codec: Codec
    #: One of `GROUPS`.
    group: str
    #: For the help. A property that has none is no option, and is read only from tables.
    meaning: str
    _: KW_ONLY
    #: The class that stores it. None if no class does, as for `diameter`, which `building` converts to a radius.
    owner: Any = None
    #: Its attribute in `owner`. Empty for a flag, such as `dipole`, that says whether the antenna has such a part.
    field: str = ""
    #: What it sets, if there are several ways to set that: "radius" for `diameter`. Only one way may be given.
    part: str = ""
    #: Other names that its option, and its column, go by. Those of columns have lower-case letters and digits alone.
    options: tuple[str, ...] = ()
    headings: tuple[str, ...] = ()
    #: Words that may stand beside its name in a heading, as "wire" does in "wire radius".
    fillers: tuple[str, ...] = ()
    #: What a live solver that lacks the keyword is taken to assume. Without this, it must have the keyword.
    usual: Callable[[Antenna], Any] | None = None

    def holder(self, antenna: Antenna) -> Any:
        """The antenna, or that part of it, which is of the class `owner`; None if there is none."""
        return next((part for part in parts_of(antenna) if self.owner and isinstance(part, self.owner)), None)

    def value_in(self, antenna: Antenna) -> Any:
        """The property's value for this antenna; None where it does not apply, or was left to its default.

        A property with no `field` gives True or False: whether the antenna has a part of the class `owner`.
        """
        holder = self.holder(antenna)
        if not self.field:
            return holder is not None
        return None if holder is None else getattr(holder, self.field)


def _usual_position(antenna: Antenna) -> Any:
    """Where a gap's middle is by default: half its width above the ground, or at a dipole's middle."""
    assert isinstance(antenna.feed, Gap)
    return Gap(antenna.feed.width).band(antenna.grounded).middle


#: Filler words of headings, for the properties of the wire and for those of the cable.
_WIRE_WORDS = ("wire", "antenna", "monopole", "whip")
_COAX_WORDS = ("cable", "coax")

#: Columns and JSON keys are written in this order, and in a grid of `monopole table` the later ones vary faster.
PROPERTIES = (
    Property(
        "radius",
        codecs.SIZE,
        BODY,
        "a, of the wire, and of a cable's inner conductor",
        owner=Antenna,
        field="radius",
        headings=("a", "r"),
        fillers=(*_WIRE_WORDS, "inner"),
    ),
    Property("diameter", codecs.SIZE, BODY, "2a, in place of --radius", part="radius", fillers=(*_WIRE_WORDS, "inner")),
    Property("ka", codecs.NUMBER, BODY, "", part="radius", headings=("k0a",)),
    Property(
        "ratio",
        codecs.RATIO,
        CABLE,
        "b/a, where b is the inside radius of the outer conductor",
        owner=Coax | Frill,
        field="ratio",
        headings=("bovera",),
        fillers=_COAX_WORDS,
    ),
    Property(
        "outer_radius", codecs.SIZE, CABLE, "b, in place of --ratio", part="ratio", headings=("b",), fillers=_COAX_WORDS
    ),
    Property("outer_diameter", codecs.SIZE, CABLE, "2b, in place of --ratio", part="ratio", fillers=_COAX_WORDS),
    Property(
        "cable_impedance",
        codecs.RESISTANCE,
        CABLE,
        "the cable's impedance, in place of --ratio",
        part="ratio",
        headings=("coaximpedance",),
    ),
    Property(
        "length",
        codecs.LENGTH,
        BODY,
        "h above the ground, or a dipole's from tip to tip (default: inf)",
        owner=Antenna,
        field="length",
        options=("--height",),
        headings=("h", "l", "height"),
        fillers=_WIRE_WORDS,
        usual=lambda antenna: math.inf,
    ),
    Property("kh", codecs.NUMBER, BODY, "", part="length", headings=("k0h",)),
    Property(
        "permittivity",
        codecs.NUMBER,
        CABLE,
        "relative, of the cable's filling (default: 1)",
        owner=Coax,
        field="permittivity",
        headings=(
            *("eps", "epsr", "epsilon", "epsilonr", "er", "\u03b5", "\u03b5r"),
            *("relativepermittivity", "dielectricconstant"),
        ),
        fillers=_COAX_WORDS,
        usual=lambda antenna: 1,
    ),
    Property(
        "end",
        codecs.words(ENDS),
        BODY,
        "an open tube or a solid rod (default: tube)",
        owner=Antenna,
        field="end",
        usual=lambda antenna: "tube" if antenna.arm else antenna.end,  # An infinite antenna has no end to get wrong.
    ),
    Property(
        "dipole",
        codecs.FLAG,
        BODY,
        "a dipole, not a monopole on the ground",
        owner=Dipole,
        headings=("isdipole",),
        usual=lambda antenna: False,
    ),
    Property("frill", codecs.FLAG, CABLE, "a magnetic frill of that b/a: the TEM field alone", owner=Frill),
    Property(
        "gap",
        codecs.SIZE,
        GAP,
        "the width of the band that the voltage is across",
        owner=Gap,
        field="width",
        headings=("gapwidth", "feedgap", "feedwidth"),
    ),
    Property(
        "gap_position",
        codecs.POSITION,
        GAP,
        "its middle, from the ground or a dipole's middle (default: on the ground, or 0)",
        owner=Gap,
        field="position",
        headings=("feedposition",),
        usual=_usual_position,
    ),
    Property(
        "reading",
        codecs.words(READINGS, {"center": "centre"}),
        GAP,
        "the current that is read: its mean over the band, or at its centre as in NEC",
        owner=Gap,
        field="reading",
        usual=lambda antenna: "mean",
    ),
    Property(
        "open_gap",
        codecs.FLAG,
        GAP,
        "the rod is really cut, with air between flat faces",
        owner=Gap,
        field="open",
        headings=("gapopen", "feedopen"),
        usual=lambda antenna: False,
    ),
    Property(
        "loads",
        codecs.LOADS,
        GAP,
        "such as R=50,L=1.2uH,C=3pF,at=0.1m,width=5mm, in series unless the word parallel is among them; "
        "X= is a fixed reactance; at and width default to the gap's; may be repeated",
        owner=Antenna,
        field="loads",
        headings=("load",),
        usual=lambda antenna: (),
    ),
    Property(
        "conductivity",
        codecs.CONDUCTIVITY,
        GAP,
        f"of the wire, or the name of its metal: {', '.join(METALS)}",
        owner=Metal,
        field="conductivity",
        part="wire",
        headings=("sigmasm", "\u03c3sm"),
        fillers=_WIRE_WORDS,
    ),
    Property(
        "wire_impedance",
        codecs.WIRE,
        GAP,
        "ohms per wavelength at every frequency, or with the unit ohm/m; in place of --conductivity",
        owner=Antenna,
        field="wire_impedance",
        part="wire",
        usual=lambda antenna: None,
    ),
    Property(
        "above_ground",
        codecs.SIZE,
        SURROUNDINGS,
        "the height of the dipole's middle above flat ground",
        owner=Ground,
        field="height",
        fillers=("height",),
        usual=lambda antenna: None,
    ),
    Property(
        "horizontal",
        codecs.HORIZONTAL,
        SURROUNDINGS,
        "the dipole lies level with that ground (default: it stands upright)",
        owner=Ground,
        field="orientation",
        usual=lambda antenna: "vertical",
    ),
    Property(
        "ground_permittivity",
        codecs.NUMBER,
        SURROUNDINGS,
        "relative, of the ground (default: a perfect conductor)",
        owner=Ground,
        field="permittivity",
        headings=("groundeps", "groundepsr"),
        usual=lambda antenna: None,
    ),
    Property(
        "ground_loss",
        codecs.GROUND_LOSS,
        SURROUNDINGS,
        "the complex permittivity is the permittivity less j times this, at every frequency (default: 0)",
        owner=Ground,
        field="loss",
        usual=lambda antenna: 0,
    ),
    Property(
        "ground_conductivity",
        codecs.GROUND_CONDUCTIVITY,
        SURROUNDINGS,
        "of the ground, in place of --ground-loss",
        owner=Ground,
        field="conductivity",
        headings=("groundsigma",),
    ),
    Property(
        "twin",
        codecs.SIZE,
        SURROUNDINGS,
        "an equal dipole stands side by side with it, this far from axis to axis",
        owner=Twin,
        field="spacing",
        fillers=("spacing",),
        usual=lambda antenna: None,
    ),
    Property(
        "twin_termination",
        codecs.TERMINATION,
        SURROUNDINGS,
        "ohms across the twin's gap, at every frequency (default: a short)",
        owner=Twin,
        field="termination",
        usual=lambda antenna: (0, 0),
    ),
    Property(
        "frequency",
        codecs.FREQUENCY,
        BODY,
        f"with its unit: {', '.join(HERTZ)}",
        headings=("f", "freq", "frequencies", "freqs"),
    ),
)

BY_NAME = {entry.name: entry for entry in PROPERTIES}
#: The properties that are options of the commands too.
OPTION_PROPERTIES = tuple(entry for entry in PROPERTIES if entry.meaning)
#: The properties that an antenna stores, such as `radius`, as against other ways of giving them, such as `diameter`.
STORED_PROPERTIES = tuple(entry for entry in PROPERTIES if entry.owner)
#: The ways to give each part of an antenna, as in "radius": ("radius", "diameter", "ka").
PARTS = {
    part: tuple(entry.name for entry in PROPERTIES if (entry.part or entry.name) == part)
    for part in (entry.part or entry.name for entry in PROPERTIES)
}
SIZES = tuple(entry.name for entry in PROPERTIES if entry.codec.kind == "size")
FLAGS = tuple(entry.name for entry in PROPERTIES if entry.codec.kind == "flag")
#: The properties of a ground or a twin. Nothing that is written of an antenna without either mentions them.
SURROUNDING_NAMES = tuple(entry.name for entry in PROPERTIES if entry.group == SURROUNDINGS)
#: The properties of the 1968 report's monopole on a cable. Tables, programs and assessments that hold only such
#: antennas have these alone.
CABLE_MONOPOLE_NAMES = ("radius", "ratio", "length", "permittivity", "end")


@cache
def option(name: str) -> str:
    """The command-line option for a property or any other argument: "--gap-position" for "gap_position"."""
    return "--load" if name == "loads" else "--" + name.replace("_", "-")


def parsed(name: str, value: Any, called: str | None = None) -> Any:
    """The exact value of the property `name`, from text or from a Python value.

    Raises:
        InputError: The value is unusable. The message names it as `called`, or by default by its option.
    """
    return BY_NAME[name].codec.parse(called or option(name), value)
