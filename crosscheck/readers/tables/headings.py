"""Parses a column's heading into a quantity, perhaps a part of it, and perhaps a unit.

"G (mS)", "re(Y11) [mS]" and "conductance_mS" all have the same `Meaning`. A `Vocabulary` holds the quantities that one
kind of table may have, and its method `meaning` is the parser. The vocabularies themselves are defined in `vocabulary`,
`curves`, `currents`, `near_fields`, `report_rows` and `signals.traces`.
"""

import re
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Literal, TypeAlias

#: A part of a complex quantity. "loss" is minus its decibels, and "" is the whole number in one cell.
Part: TypeAlias = Literal["", "real", "imaginary", "magnitude", "db", "loss", "phase"]
#: By the name of each unit, the factor that takes a number to the SI unit. None is for a size that has no such factor,
#: as one in wavelengths has not.
Units: TypeAlias = Mapping[str, Fraction | int | None]

#: The words that name a part.
_PARTS: dict[str, Part] = {
    **dict.fromkeys(("re", "real"), "real"),
    **dict.fromkeys(("im", "imag", "imaginary"), "imaginary"),
    **dict.fromkeys(("mag", "magnitude", "abs", "mod", "modulus", "amp", "ampl", "amplitude"), "magnitude"),
    **dict.fromkeys(("db", "logmag"), "db"),
    **dict.fromkeys(("phase", "arg", "ang", "angle", "cang", "ph", "pha", "phs"), "phase"),
}
#: These name a part only after the quantity, as in Z_i.
_SUFFIXES: dict[str, Part] = {"r": "real", "i": "imaginary"}
_ANGLES = {**dict.fromkeys(("deg", "degree", "degrees"), "degrees"), **dict.fromkeys(("rad", "radians"), "radians")}
#: Words that say nothing more about a complex quantity at the one port.
_FILLERS = frozenset(
    {"11", "in", "input", "port", "feed", "ant", "antenna", "active", "lumped", "emw", "trc", "sim", "simulated"}
    | {"part", "of", "param", "parameter", "parameters", "component", "complex", "lin", "linear", "log"}
)
#: Words that may stand between a name and its unit, as in "length in mm".
_PREPOSITIONS = ("in", "over", "per")
#: Substitutions that turn the notation of various programs into plain words. They are applied in this order.
_REWRITES = [
    (re.compile(pattern), replacement)
    for pattern, replacement in (
        (r"\bb ?/ ?a\b", "bovera"),
        (r"\|([^|]*)\|", r" abs \1 "),
        # The indices of the one port: [1][1], 1(1),1(1), 1,1 or (Port1,Port1).
        (r"\[1\]\[1\]|1\(1\),1\(1\)|(?<![0-9])1[,_]1(?![0-9])|\(([^\W\d][\w:]*|1:1|1), ?\1\)", " 11 "),
        (r"(?<= 11 ) ?\([0-9]+\)", " "),  # CST numbers its runs.
        (r"(port|trc)[ _]?1(?![0-9])", r"\1 "),
        (r"(?<=swr)t?1?\b|\brect(?=\()", " "),  # CST's VSWR1; HFSS's VSWRt, and its form a + bi.
        (r"\br ?\* ?(?=(?:re|im|abs)?[ ({]*e)", " "),  # Palace's r*Re{E_x}.
        (r"\bdb(?=[mu]?v\b)", " db "),  # dBV, dBmV and dBuV.
        (r"db20|20 ?log(?:10)?", " db "),
        (r"\bcomp1\.|active(?=[szy]t?\()|\(1:1\)", " "),
        (r"[(\[{] ?(?:1|-|) ?[)\]}]", " () "),  # The unit of a pure number: [1], [-] or [].
    )
]
#: Signs of arithmetic, as in "-X" or "2*R". They change the meaning, and splitting into words would lose them.
_ARITHMETIC = re.compile(r"[*^+=%']|(?:^|[(\[])\s*[-\u2212]|/ ?11")
_WORD = re.compile(r"[^\W\d_]+|[0-9]+")
#: A heading that ends in brackets: what stands before them, and what is in them.
_BRACKETED = re.compile(r"(.*?)[ _,]*[(\[{]\s*(?:in )?([^()\[\]{}]*?)\s*[)\]}]")
#: A heading of more characters than this is never understood.
LONGEST = 120


@dataclass(frozen=True, eq=False)
class ColumnQuantity:
    """A quantity that a column may hold, with the names and the units that a heading may give it.

    Its aliases and units are in lower case, with letters and digits alone.
    """

    name: str
    aliases: tuple[str, ...] = ()
    units: Units = field(default_factory=dict)
    #: Whether it is complex, and so may come in parts.
    phasor: bool = False
    #: Whether its cells are text rather than numbers.
    word: bool = False
    #: The names that its parts have of their own, as the real part of an impedance is a resistance.
    part_names: Mapping[str, Part] = field(default_factory=dict)
    #: Words that may stand beside its name, as "wire" does in "wire radius".
    fillers: tuple[str, ...] = ()
    #: Whether its unit alone names it, as in "MHz" or "Re (ohm)".
    by_unit: bool = False
    #: The only words that its cells may hold, if they are limited. A column of other words is not understood.
    choices: tuple[str, ...] = ()
    #: Whether something else in brackets is a remark, as in "SWR(75)", and no wrong unit. The heading is then unknown.
    takes_remarks: bool = False
    #: Whether only a column holds it, so that a setting of its name is something else, as "er = 2.1" is.
    in_rows: bool = False

    def names(self) -> dict[str, Part]:
        """Every name that it goes by, with the part that the name implies: "" for "z", and "real" for "resistance"."""
        return {**dict.fromkeys((self.name.replace("_", ""), *self.aliases), ""), **self.part_names}


@dataclass(frozen=True)
class Meaning:
    """What a heading says: its quantity, the part of it, and the unit."""

    quantity: ColumnQuantity
    part: Part = ""
    #: A key of the quantity's units, or "degrees" or "radians"; empty if the heading names none.
    unit: str = ""
    #: Whether the name is a single letter, which may well mean something else.
    letter: bool = False
    #: Whether the heading gives a unit that this quantity cannot have.
    strange: bool = False

    @property
    def key(self) -> str:
        """The quantity and its part as one string, such as "radius" or "impedance.real". Sheets index columns by it."""
        return f"{self.quantity.name}.{self.part}" if self.part else self.quantity.name


def folded(text: str) -> str:
    """Text in a form to compare: in lower case, singly spaced, with u, "deg" and "phase" for their signs.

    Text longer than a heading may be is cut short.
    """
    text = unicodedata.normalize("NFKC", text[: LONGEST + 1].replace("\N{MASCULINE ORDINAL INDICATOR}", "\u00b0"))
    text = text.lower().replace("\u03bc", "u").replace("\u00b0", " deg ").replace("\u2220", " phase ")
    return " ".join(text.split())


def words_of(text: str) -> list[str]:
    """The words and numbers of a heading in lower case, whether spaces, signs or capitals divide them."""
    return _WORD.findall(folded(re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", text[:LONGEST])))


def unit_word(text: str) -> str:
    """A unit as the tables of units spell it, in lower case and without signs: "S/m" becomes "sm"."""
    return "".join(_WORD.findall(folded(text)))


def written_unit(heading: str) -> str:
    """What stands where a unit would, in lower case: in the final brackets, or else the last of several words.

    It need not be a unit. It is empty if the heading has neither.
    """
    text = folded(heading)
    bracketed = _BRACKETED.fullmatch(text)
    if bracketed:
        return bracketed[2]
    last = re.search(r"[ _/.](?!in$)(\w+?0?)$", text.replace("_", " "))
    return last[1] if last else ""


def lone_part(heading: str) -> Meaning | None:
    """The meaning of a heading that names no quantity, but at most a part, such as "Phase (deg)"; otherwise None.

    Such a part may belong to a column beside it. A heading of filler words alone, such as "input", gives an empty part.
    """
    words = _WORD.findall(folded(heading))
    return _complex_meaning(_NAMELESS, "", [], words) if words and not _ARITHMETIC.search(heading) else None


def _complex_meaning(
    quantity: ColumnQuantity, own: Part, before: Sequence[str], after: Sequence[str]
) -> Meaning | None:
    """The meaning of a complex quantity's name with these words `before` and `after` it.

    `own` is the part that the name itself implies. The result is None if a word is unknown, or if the words name two
    parts or two units.
    """
    parts = {own}
    units = set()
    names = quantity.names()
    for position, word in enumerate((*before, *after)):
        if word in _ANGLES:
            parts.add("phase")
            units.add(_ANGLES[word])
        elif word in quantity.units:
            units.add(word)
        elif word in _PARTS or word in names:
            parts.add(_PARTS.get(word) or names[word])
        elif word in _SUFFIXES and position >= len(before) and not own and quantity.name:
            parts.add(_SUFFIXES[word])
        elif word not in _FILLERS and word not in quantity.fillers:
            return None
    parts.discard("")
    if "loss" in parts:
        parts.discard("db")
    if parts & {"db", "loss"}:
        parts.discard("magnitude")
    if len(parts) > 1 or len(units) > 1:
        return None
    part: Part = parts.pop() if parts else ""
    unit = units.pop() if units else ""
    return None if part == "phase" and unit in quantity.units else Meaning(quantity, part, unit)


def _real_meaning(quantity: ColumnQuantity, before: Sequence[str], after: Sequence[str]) -> Meaning | None:
    """The meaning of the name of a quantity that is not complex, with these words `before` and `after` it.

    Only fillers and the quantity's other names may stand beside it, and then a unit at the end. Otherwise it is None.
    """
    names = quantity.names()
    if any(word not in quantity.fillers and word not in names for word in before):
        return None
    for count in range(len(after) + 1):
        unit = "".join(after[count:])
        if not unit or unit in quantity.units:
            return Meaning(quantity, unit=unit)
        word = after[count]
        if word not in quantity.fillers and word not in names and word not in _PREPOSITIONS:
            return Meaning(quantity) if unit in names else None
    return None


#: Stands in for the quantity of a `lone_part`.
_NAMELESS = ColumnQuantity("", phasor=True)


class Vocabulary:
    """The quantities that one kind of table may have. Of two with one name, the first whose unit fits is meant."""

    def __init__(self, *quantities: ColumnQuantity) -> None:
        self.quantities = {quantity.name: quantity for quantity in quantities}
        self.units = {unit for quantity in quantities for unit in quantity.units}
        #: By name or alias, the quantities that go by it.
        self._named: dict[str, list[ColumnQuantity]] = {}
        for quantity in quantities:
            for name in quantity.names():
                self._named.setdefault(name, []).append(quantity)

        def any_of(words: Iterable[str]) -> str:
            return "|".join(sorted(words, key=len, reverse=True)) or "(?!)"

        part = any_of({*_PARTS, *_ANGLES})
        symbol = any_of(name for quantity in quantities if quantity.phasor for name in quantity.names())
        full = any_of(name for name in self._named if len(name) > 3 or name == "f")
        # Words that programs run together: zreal, magS11, Zin, freqMHz.
        self._joined = [
            re.compile(rf"({part})?({symbol})(in|port)?({part}|r|i)?"),
            re.compile(rf"({full})({any_of(unit for unit in self.units if len(unit) > 1 and unit != 'in')})"),
        ]

    def meaning(self, heading: str) -> Meaning | None:
        """What a heading such as "G (mS)", "radius_mm" or "ang_deg(S(1,1)) [deg]" says; None if it is not known."""
        if len(heading) > LONGEST:
            return None
        text = folded(heading)
        for pattern, replacement in _REWRITES:
            text = pattern.sub(replacement, text)
        if _ARITHMETIC.search(text):
            return None
        words = _WORD.findall(text)
        if len(words) > 12:
            return None
        inches = bool(re.search(r"[(\[{/] ?in\b", text))
        return self._meaning_of_words(words, inches) or self._meaning_with_strange_unit(text)

    def _meaning_of_words(self, words: list[str], inches: bool) -> Meaning | None:
        """The meaning of the words as they stand, or else with run-together words split.

        `inches` is whether the heading has "in" where a unit would be, so that "z (in)" is not read as Z_in.
        """
        split = [piece for word in words for piece in self._pieces(word, "11" in words)]
        return self._parsed(words, inches) or (self._parsed(split, inches) if split != words else None)

    def _pieces(self, word: str, indexed: bool) -> list[str]:
        """A run-together word such as "zreal" in its pieces. S is split off only if `indexed`, as in S11."""
        if word not in _PARTS and word not in self.units:
            for pattern in self._joined:
                match = pattern.fullmatch(word)
                if match and (indexed or match[2] != "s"):  # "res" is no re(S).
                    return [piece for piece in match.groups() if piece]
        return [word]

    def _parsed(self, words: list[str], inches: bool) -> Meaning | None:
        """Try each run of words as a quantity's name, the longest first. Failing that, a unit alone may name one."""
        spans = [(start, end) for start in range(len(words)) for end in range(start + 1, len(words) + 1)]
        for start, end in sorted(spans, key=lambda span: -sum(map(len, words[span[0] : span[1]]))):
            name = "".join(words[start:end])
            before, after = words[:start], words[end:]
            for quantity in self._named.get(name, ()):
                if not quantity.phasor:
                    found = _real_meaning(quantity, before, after)
                    if found:
                        return replace(found, letter=len(name) == 1)
                elif not (inches and after == ["in"]):
                    found = _complex_meaning(quantity, quantity.names()[name], before, after)
                    if found:
                        return replace(found, letter=len(words) == len(name) == 1)
        for quantity in (quantity for quantity in self.quantities.values() if quantity.by_unit):
            found = _complex_meaning(quantity, "", [], words) if quantity.phasor else _real_meaning(quantity, [], words)
            if found and found.unit in quantity.units and bool(found.part) == quantity.phasor:
                return found
        return None

    def _meaning_with_strange_unit(self, text: str) -> Meaning | None:
        """The meaning of a known name with something unknown in brackets after it, as in "length (furlongs)"."""
        match = _BRACKETED.fullmatch(text.strip())
        if not match or not match[2]:
            return None
        found = self._meaning_of_words(_WORD.findall(match[1]), inches=False)
        if not found or found.quantity.takes_remarks:
            return None
        return replace(found, strange=not found.quantity.word)
