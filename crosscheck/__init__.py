"""Resonances, pulses and plots; checks, golden tables and the validation of other codes; and the `monopole` command.

The names below are the public interface; the modules are internal. They load on first use, which keeps the
command quick to start.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from . import old_names

old_names.install()

__all__ = [
    "AccuracyError",
    "InputError",
    "Pulse",
    "Resonance",
    "__version__",
    "assert_solver",
    "load_table",
    "plot",
    "pulse",
    "resonances",
    "table_names",
    "to_network",
    "validate_file",
    "validate_solver",
]

if TYPE_CHECKING:  # A type checker sees these names with their signatures, and no others.
    from reference.problem import AccuracyError, InputError, __version__

    from .analysis.network import to_network
    from .analysis.pulses.interface import pulse
    from .analysis.pulses.waves import Pulse
    from .analysis.resonances import Resonance, resonances
    from .plots.interface import plot
    from .tables import load_table, table_names
    from .validation import assert_solver, validate_file, validate_solver
else:
    _HOMES = {
        "reference.problem": ("AccuracyError", "InputError", "__version__"),
        ".analysis.network": ("to_network",),
        ".analysis.pulses.interface": ("pulse",),
        ".analysis.pulses.waves": ("Pulse",),
        ".analysis.resonances": ("Resonance", "resonances"),
        ".plots.interface": ("plot",),
        ".tables": ("load_table", "table_names"),
        ".validation": ("assert_solver", "validate_file", "validate_solver"),
    }

    def __getattr__(name: str) -> object:
        for home, names in _HOMES.items():
            if name in names:
                return getattr(import_module(home, __name__), name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
