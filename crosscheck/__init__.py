"""Checks, golden tables, validation of other codes, plots and the `monopole` command.

The names below are the public interface; the modules are internal. They load on first use, which keeps the
command quick to start.
"""

from importlib import import_module
from typing import Any

_HOMES = {
    "assert_solver": "validation",
    "load_table": "tables",
    "table_names": "tables",
    "to_network": "engineering.network",
    "validate_file": "validation",
    "validate_solver": "validation",
}
__all__ = list(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)
