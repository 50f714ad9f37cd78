"""A scikit-rf Network, read as the Touchstone file that it would be, with every digit of its doubles.

From Python, a user may pass an `skrf.Network` in the place of a file. Its S11 and its reference impedances are written
as text into a `syntax.Network`, and `one_port` does the rest. scikit-rf is never imported here.
"""

import sys
from typing import Any, Protocol, TypeGuard

from reference.problem import InputError

from ..options import ReadingOptions
from ..planes import plane_of
from ..samples import Results
from ..text import Text
from .one_port import results_of_network
from .syntax import Network, PortImpedance


class ScikitNetwork(Protocol):
    """An `skrf.Network` to a type checker. scikit-rf declares no types, so its own class would admit anything."""

    @property
    def nports(self) -> int:
        """The number of ports, which must be 1 for an antenna."""


def is_network(source: object) -> TypeGuard[ScikitNetwork]:
    """Whether this is an `skrf.Network`. Whoever has one has imported scikit-rf already."""
    skrf = sys.modules.get("skrf")
    return skrf is not None and isinstance(source, skrf.Network)


def _double(x: float) -> str:
    """A double as text with 17 digits, so that even 0.5 is not taken for a rounded figure."""
    return f"{x:.16e}"


def read_network(given: Any, options: ReadingOptions) -> Results:
    """The results in an `skrf.Network`. Its comments may describe the antenna, as those of a file may.

    Raises `InputError` if it is not a one-port, has no frequencies or too many, or its antenna is not described.
    """
    comments = [line.strip() for line in (given.comments or "").splitlines()]
    text = Text(f"the Network {given.name!r}" if given.name else "the Network", "".join(f"! {x}\n" for x in comments))
    if not len(given.f):
        raise text.error("it has no frequencies")
    if given.nports != 1:
        raise InputError(f"{text.name} has {given.nports} ports, and an antenna has one: give network.s11")
    text.limit_rows(len(given.f))
    network = Network(options={"unit": "hz", "parameter": "s", "format": "ri"})
    network.comments = [*(x for x in comments if "definition" not in x), f"the {given.s_def} definition"]
    for row, (hertz, s11, ohms) in enumerate(zip(given.f, given.s[:, 0, 0], given.z0[:, 0], strict=True), 1):
        network.words += [f"{hertz:.15g}", _double(s11.real), _double(s11.imag)]
        network.lines += [row] * 3
        network.ports.append(PortImpedance(row, _double(ohms.real), _double(ohms.imag)))
    results = results_of_network(text, network, options, "point")
    results.kind = "scikit-rf Network"
    results.plane = plane_of(text, options)
    return results
