"""Examines the columns and settings that were not understood, in case one of them describes the antenna.

If a misspelt "lenght" or an unknown "coating" were dropped, the results would be judged against the wrong antenna. So
`SheetAntennas` calls `refuse_leftovers`, which goes by the words of each heading, its unit and its cells.
"""

from collections.abc import Collection
from difflib import get_close_matches
from itertools import pairwise
from typing import NamedTuple

from .columns import cell_unit
from .grid import Field, Origin
from .headings import Meaning, unit_word, words_of, written_unit
from .naming import columns_advice
from .sheet import Sheet
from .vocabulary import FREQUENCIES, LENGTHS


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


_DIELECTRICS = _words("eps epsr epsilon \u03b5 \u03b5r er permittivity dielectric dk filling")
_MATERIALS = _DIELECTRICS | _words(
    "material metal medium substrate coating insulation soil sigma \u03c3 kappa conductivity resistivity "
    "tan tand tandelta tangent losstan mu mur permeability"
)
_METALS = _words("copper cu aluminium aluminum al brass steel silver gold iron nickel")
#: A material with only such values is the perfect conductor in empty space that is solved for.
_NOTHING = _words("0 0.0 pec perfect infinite air vacuum none false no inf null") | {"", "free space"}
#: Words for the antenna's length.
_LENGTH_WORDS = _words("length height h l len hgt arm kl")
#: Words for anything else about its shape, its feed or its loads.
_OF_THE_ANTENNA = (_LENGTH_WORDS - {"h", "l"}) | _words(
    "radius diameter dia diam width thickness gap offset position ground sleeve radials tilt taper spacing "
    "load loads inductance capacitance dipole frill units unit"
)
_FREQUENCY_WORDS = _words("f freq f0 fc nu omega k0 wavenumber")
_WAVENUMBERS = ("1/m", "rad/m")
_CIRCUIT_UNITS = _words("nh uh pf nf")
#: These are about the mesh or the results, even if they have a unit of length or frequency.
_OF_THE_RUN = _words(
    "mesh grid cell cells element elements segment segments seg segs dx dy dz dr step resolution pml absorber "
    "resonance resonant res bandwidth bw band beam beamwidth error err wave skin"
)
#: These, which include words about the program and its results, are harmless even in a block of settings.
_OF_THE_PROGRAM = _OF_THE_RUN | _words(
    "solver program code tool software version versions commit date time timestamp timing runtime seconds elapsed "
    "author user host machine platform title description comment comments note notes "
    "remark remarks result results name label id tag tags file path "
    "project meta metadata provenance format schema tolerance tol rtol atol iterations iter order basis degree "
    "threads workers cores cpu memory precision digits seed steps timesteps dt courant cfl passes pass points samples "
    "count n converged convergence status verbose debug log output quadrature preconditioner run vswr swr gain "
    "efficiency directivity power residual dof dofs"
)


class _Suspicion(NamedTuple):
    """The grounds for thinking that a field describes the antenna."""

    #: For the message, as in "looks like a material".
    why: str
    #: The name that the message suggests for --columns; "NAME" if there is no guess.
    name: str = "NAME"


def _unit(field: Field) -> str:
    """The unit of length, frequency, inductance or capacitance in a field's heading or its first cell; or empty."""
    written = written_unit(field.heading)
    cell = next(filter(None, field.cells), "")
    known = (*LENGTHS, *FREQUENCIES, *_CIRCUIT_UNITS)
    units = ["radsec" if written == "rad/s" else unit_word(written), cell_unit(cell)]
    return next((unit for unit in units if unit in known or unit == "radsec"), "")


def _is_material(field: Field, words: set[str], defaults: Collection[str]) -> bool:
    """Whether a field seems to give a material other than a perfect conductor in empty space.

    `words` are those of its heading, and `defaults` the parts of the antenna that nothing gives.
    """
    values = {cell.lower() for cell in field.cells}
    metal = not _METALS.isdisjoint(word for value in list(values)[:50] for word in words_of(value))
    named = words & _MATERIALS or unit_word(written_unit(field.heading)) == "sm"
    if not named:
        return metal and field.origin is not Origin.COMMENT and not words & _OF_THE_PROGRAM
    if values <= _NOTHING or (words & (_DIELECTRICS | {"mu", "mur", "permeability"}) and values <= {"1", "1.0"}):
        return False
    if words & _OF_THE_RUN or (words & {"mu", "eps", "epsilon"} and "0" in words):
        return False
    worded = not any(value[:1].isdigit() for value in values)  # "PTFE" only names what a number has given.
    return (
        not worded
        or ("wire" if metal else "permittivity") in defaults
        or not words & {"material", "metal", *_DIELECTRICS}
    )


def _suspicion(field: Field, meant: Meaning | None, defaults: Collection[str]) -> _Suspicion | None:
    """Why a field could describe the antenna; None if it seems harmless. The first test that applies decides.

    `meant` is what its heading would mean but for its unit or its cells.
    """
    listed = words_of(field.heading)
    words = {*listed, *map("".join, pairwise(listed))}  # Neighbours are joined too, so "f0" is a word.
    unit = _unit(field)
    if meant and meant.quantity.name in ("name", "method"):
        return None
    if _is_material(field, words, defaults):
        return _Suspicion("looks like a material", "permittivity" if words & _DIELECTRICS else "NAME")
    if not any(field.cells):
        return None
    if words & _OF_THE_RUN and not (words & {"resonant", "resonance", "res"} and words & _LENGTH_WORDS):
        return None

    # It may be a part that would otherwise take its default.
    for part in ("length", "permittivity", "end"):
        targets = [part, "height"] if part == "length" else [part]
        misspelt = any(get_close_matches(word, targets, n=1, cutoff=0.8) for word in listed if word != "wavelength")
        end_of_run = part == "end" and (words & _OF_THE_PROGRAM or field.cells[0][:1].isdigit())
        if part in defaults and (misspelt or (part == "length" and words & _LENGTH_WORDS)) and not end_of_run:
            return _Suspicion(f"may be the {part}", part)
    like_frequency = (
        words & _FREQUENCY_WORDS
        or get_close_matches("frequency", listed, n=1, cutoff=0.7)
        or written_unit(field.heading) in _WAVENUMBERS
    )
    if "frequency" in defaults and like_frequency and field.origin is not Origin.COMMENT:
        return _Suspicion("may stand for the frequency", "frequency (MHz)")
    values = {cell.lower() for cell in field.cells}
    names_kind = meant and meant.quantity.name in ("antenna", "feed")
    if "end" in defaults and values <= {"rod", "solid", "tube", "hollow", ""} and values & {"rod", "solid"}:
        return _Suspicion("may be the end", "end")
    says_dipole = "dipole" in values or (
        names_kind and field.origin is not Origin.COMMENT and any("dipole" in value for value in values)
    )
    if says_dipole and "dipole" in defaults:
        return _Suspicion("speaks of a dipole", "antenna")

    # It may be something about the antenna that has no part here.
    if names_kind or values <= _NOTHING:
        return None
    if unit in LENGTHS:
        return _Suspicion("has a unit of length")
    if unit:
        return _Suspicion(f"has a unit of {'a circuit part' if unit in _CIRCUIT_UNITS else 'frequency'}")
    if words & _OF_THE_PROGRAM:
        return None
    if words & _OF_THE_ANTENNA or (meant and meant.quantity.choices):
        return _Suspicion("could describe the antenna")
    return _Suspicion("sits in a block of settings") if field.grouped else None


def refuse_leftovers(sheet: Sheet, defaults: Collection[str]) -> None:
    """Raise `InputError`, naming the field, if one that was not understood could describe the antenna.

    `defaults` are the parts of the antenna that nothing gives, as keys of `sources.PARTS`.

    A comment is often about something else, such as the ground plane of a model. It is refused only if it looks like a
    material, if a default would stand in for it, or if it changes from row to row, and is otherwise left out by name. A
    column with no heading is refused only in the first two cases.
    """
    for field, meant in sheet.strangers:
        suspicion = _suspicion(field, meant, defaults)
        if not suspicion:
            continue
        why, name = suspicion
        may_be_length = "length" in defaults and (field.grouped or _unit(field) in LENGTHS)
        needed = name != "NAME" or "material" in why or may_be_length
        if not field.heading and needed:
            raise sheet.error(f"{field} has no heading, and {why}; give it one, or delete it")
        if field.heading and (needed or field.origin is not Origin.COMMENT or field.varies):
            raise sheet.error(f"{field} is not understood, and {why}; {columns_advice(field.heading, name)}")
        sheet.leave_out(field, f"not understood, and {why}")
