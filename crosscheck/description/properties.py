"""The table of an antenna's properties.

An entry gives the option, the column, the JSON key and the live solver's keyword of that name. To add a property, give
a class of `reference.problem` the field, and add an entry here that names it.
"""

import math
from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass
from functools import cache
from typing import Any

from reference.problem import Antenna, Coax, Dipole, Frill, Gap, Metal
from reference.problem.feeds import READINGS
from reference.problem.geometry import ENDS
from reference.problem.loads import METALS
from reference.problem.units import HERTZ

from . import codecs
from .codecs import Codec

#: The groups of the help. A property of the last is refused beside any other feed.
BODY, CABLE, GAP = GROUPS = "antenna", "feed by a cable or a frill", "feed by a gap"


def parts_of(antenna: Antenna) -> tuple[object, ...]:
    """All that may hold a property: the antenna itself, its feed and its wire."""
    return antenna, antenna.feed, antenna.wire_impedance


@dataclass(frozen=True)
class Property:
    """One thing that can be said of an antenna."""

    name: str
    codec: Codec
    group: str
    #: For the help. A property that has none is no option, and is read only from tables.
    meaning: str
    _: KW_ONLY
    #: The class that holds it, and its field there. Without a field, it says that the antenna has such a part.
    #: Without a class, it is another way to give its `part`, which `building` converts.
    owner: Any = None
    field: str = ""
    #: What it settles, if other properties settle the same. Only one of them may be given.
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
        """What it is for this antenna; None where it does not apply, or was left to its default."""
        holder = self.holder(antenna)
        if not self.field:
            return holder is not None
        return None if holder is None else getattr(holder, self.field)


def _usual_position(antenna: Antenna) -> Any:
    assert isinstance(antenna.feed, Gap)
    return Gap(antenna.feed.width).band(antenna.grounded).middle


_WIRE = ("wire", "antenna", "monopole", "whip")
_COAX = ("cable", "coax")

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
        fillers=(*_WIRE, "inner"),
    ),
    Property("diameter", codecs.SIZE, BODY, "2a, in place of --radius", part="radius", fillers=(*_WIRE, "inner")),
    Property("ka", codecs.NUMBER, BODY, "", part="radius", headings=("k0a",)),
    Property(
        "ratio",
        codecs.RATIO,
        CABLE,
        "b/a, where b is the inside radius of the outer conductor",
        owner=Coax | Frill,
        field="ratio",
        headings=("bovera",),
        fillers=_COAX,
    ),
    Property(
        "outer_radius", codecs.SIZE, CABLE, "b, in place of --ratio", part="ratio", headings=("b",), fillers=_COAX
    ),
    Property("outer_diameter", codecs.SIZE, CABLE, "2b, in place of --ratio", part="ratio", fillers=_COAX),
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
        fillers=_WIRE,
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
        fillers=_COAX,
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
        "a dipole in free space, not a monopole on the ground",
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
        fillers=_WIRE,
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
        "frequency",
        codecs.FREQUENCY,
        BODY,
        f"with its unit: {', '.join(HERTZ)}",
        headings=("f", "freq", "frequencies", "freqs"),
    ),
)

BY_NAME = {entry.name: entry for entry in PROPERTIES}
#: Those that are options too.
OFFERED = tuple(entry for entry in PROPERTIES if entry.meaning)
#: Those that an antenna holds, as against other ways of giving them.
HELD = tuple(entry for entry in PROPERTIES if entry.owner)
#: The ways to give each part of an antenna.
PARTS = {
    part: tuple(entry.name for entry in PROPERTIES if (entry.part or entry.name) == part)
    for part in (entry.part or entry.name for entry in PROPERTIES)
}
SIZES = tuple(entry.name for entry in PROPERTIES if entry.codec.kind == "size")
FLAGS = tuple(entry.name for entry in PROPERTIES if entry.codec.kind == "flag")
#: All that the report's monopole has. Tables, programs and reports that hold only such antennas have these alone.
OF_THE_REPORT = ("radius", "ratio", "length", "permittivity", "end")


@cache
def option(name: str) -> str:
    """The option that gives a property, or any other argument of this name."""
    return "--load" if name == "loads" else "--" + name.replace("_", "-")


def parsed(name: str, value: Any, called: str | None = None) -> Any:
    """The value of the property `name`, from text or from Python. An error has it `called` so, or by its option."""
    return BY_NAME[name].codec.parse(called or option(name), value)
