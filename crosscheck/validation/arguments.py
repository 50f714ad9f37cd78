"""The arguments of the public functions: their types, and the checks on them."""

import math
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from itertools import islice
from typing import Literal, TypedDict

from reference.problem import End, InputError, Number, exact, shown, within
from reference.problem.exact import flag
from reference.problem.feeds import Reading

from ..engineering.named_quantities import FLAGS, QUANTITIES
from ..engineering.units import parse_size
from ..readers.options import ReadingOptions, parse_band, parse_plane, parse_reference
from ..runtime.digits import rounded
from .live.cases import Cases
from .rows import Mesh
from .tolerances import Tolerance
from .trends import FEWEST_RUNS

MOST_MESHES = 100
#: The reference's 60 digits leave room to judge this finely.
_FINEST = Fraction("1e-55")
_MESHES = Fraction("1e-30"), 10**30
_ANTENNA = tuple(name for name in (*QUANTITIES, "free_space_impedance") if name not in ("ka", "kh"))


class AntennaOptions(TypedDict, total=False):
    """The command's options for an antenna. A size is text with a unit, or a number of wavelengths."""

    radius: Number | None
    diameter: Number | None
    length: Number | None
    end: End | None
    dipole: bool | None
    frequency: str | None
    ratio: Number | None
    outer_radius: Number | None
    outer_diameter: Number | None
    cable_impedance: Number | None
    permittivity: Number | None
    frill: bool | None
    gap: Number | None
    gap_position: Number | None
    reading: Reading | None
    open_gap: bool | None
    loads: str | Sequence[str] | None
    conductivity: Number | None
    wire_impedance: str | tuple[Number, Number] | None
    free_space_impedance: Number | None


class SolverOptions(TypedDict, total=False):
    """The keywords of `validate_solver`."""

    cases: Cases | None
    columns: str | None
    rtol: Number
    atol: Number
    tolerance: Number | None
    s11_tolerance: Number | None
    reference_impedance: Number | Literal["cable"] | None
    timeout: Number
    delta_gap: bool
    mesh_sizes: Iterable[Number] | None
    free_space_impedance: Number
    workers: int


def tolerance_of(rtol: Number, atol: Number, whole: Number | None, s11: Number | None) -> Tolerance:
    return Tolerance(
        float(within("rtol", rtol, _FINEST, 1)),
        float(within("atol", atol, 0, 1, "siemens")),
        None if whole is None else float(within("tolerance", _share("tolerance", whole), _FINEST, 1)),
        None if s11 is None else float(within("s11_tolerance", s11, _FINEST, 1)),
    )


def _share(name: str, value: Number) -> Number:
    """A report gives errors in per cent, so a tolerance may be in per cent too."""
    return exact(name, value.strip()[:-1]) / 100 if isinstance(value, str) and value.strip().endswith("%") else value


def _text(name: str, value: object) -> str:
    """An argument as the command line would give it."""
    if isinstance(value, str):
        return value
    if name in FLAGS:
        return "true" if flag(name, value) else "false"
    if name == "loads" and isinstance(value, list | tuple) and all(isinstance(load, str) for load in value):
        return ";".join(value)
    if name in ("loads", "columns", "band", "end", "reading"):
        raise InputError(f"{name} = {shown(value)} is not text, as its option would take it")
    if name == "wire_impedance" and isinstance(value, list | tuple) and len(value) == 2:
        return ",".join(rounded(exact(name, part), 130) for part in value)
    return (
        "inf"
        if name == "length" and isinstance(value, float) and value == math.inf
        else rounded(exact(name, value), 130)
    )


def reference_of(value: Number | None) -> Fraction | Literal["cable"] | None:
    return None if value is None else parse_reference(_text("reference_impedance", value))


def columns_of(value: str | None) -> str | None:
    return None if value is None else _text("columns", value)


def reading_options(
    antenna: Mapping[str, object],
    delta_gap: bool,
    columns: str | None,
    band: str | tuple[str, str] | None,
    plane: Number | None,
    reference: Number | None,
) -> ReadingOptions:
    for name in antenna.keys() - _ANTENNA:
        raise InputError(f"{name} is not an argument; those of the antenna are {', '.join(_ANTENNA)}")
    given = {name: _text(name, value) for name, value in antenna.items() if value is not None}
    unset = dict.fromkeys(FLAGS, "false") | {"loads": ""}
    if isinstance(band, tuple | list) and len(band) == 2:
        band = ":".join(_text("band", end) for end in band)
    return ReadingOptions(
        {name: text for name, text in given.items() if text != unset.get(name)},
        flag("delta_gap", delta_gap),
        columns_of(columns),
        reference_of(reference),
        None if band is None else parse_band(_text("band", band)),
        None if plane is None else parse_plane(_text("reference_plane", plane)),
    )


def _listed(sizes: Iterable[Number]) -> list[Number]:
    if isinstance(sizes, str) or not isinstance(sizes, Iterable):
        raise InputError(f"mesh_sizes = {shown(sizes)} is not a list of numbers")
    return list(islice(sizes, MOST_MESHES + 1))


def mesh_numbers(sizes: Iterable[Number], fewest: int = FEWEST_RUNS) -> list[Fraction]:
    """The argument `mesh_sizes`, checked: different positive numbers."""
    numbers = [within("mesh_sizes", size, *_MESHES) for size in _listed(sizes)]
    if not fewest <= len(set(numbers)) == len(numbers) <= MOST_MESHES:
        raise InputError(f"mesh_sizes = {shown(sizes)} must be {fewest} to {MOST_MESHES} different sizes")
    return numbers


def meshes_of(sizes: Iterable[Number]) -> list[Mesh]:
    """The same for files, where they may all have a unit of length. The cell of a single run is worth knowing too."""
    listed = _listed(sizes)
    if not any(isinstance(size, str) and size.strip()[-1:].isalpha() for size in listed):
        return [Mesh(float(size), False) for size in mesh_numbers(listed)]
    lengths = [parse_size("mesh_sizes", _text("mesh_sizes", size)) for size in listed]
    if not all(length.physical for length in lengths):
        raise InputError(f"mesh_sizes = {shown(listed)}: give every size a unit, or none")
    return [Mesh(float(size), True) for size in mesh_numbers([length.value for length in lengths], 1)]
