"""Where to find what the pickles of releases 0.1.0 and 0.2.0 name in modules that have since moved or gone.

Each such module is entered in `sys.modules` as a stub, which loads nothing until a pickle asks it for a name. When a
class that those pickles hold moves, add its old place here; the tests of tests/released open them all.
"""

import sys
from importlib import import_module
from types import ModuleType
from typing import Any

_GONE = "validation.old_reports:PickledFields"
#: By old module and old name, within `crosscheck`: the module and the name of today.
_HOMES: dict[str, dict[str, str]] = {
    "validation.report": {"Report": "validation.old_reports:OldReport"},
    "validation.comparison": {
        "Case": "validation.comparisons:Case",
        "Comparison": "validation.old_reports:OldComparison",
        "Deviation": "validation.comparisons:Deviation",
        "Tolerance": "validation.tolerances:Tolerance",
    },
    # 0.1.0 alone.
    "reading": {},
    "reading.samples": {"Reading": "readers.samples:Reading", "Results": _GONE, "Sample": _GONE},
    "validation.causes": {"Cause": "validation.diagnosis.causes:Cause"},
    # 0.2.0 alone.
    "validation.resonances": {"Resonance": "validation.resonance_shifts:ResonanceShift"},
    # The antenna of a record in time, which a finished report has no use for.
    "engineering": {},
    "engineering.design": {"Design": _GONE, "Port": _GONE},
    "engineering.lumped": {"Lumped": _GONE},
    "engineering.pulses": {},
    "engineering.pulses.waves": {"Waves": _GONE},
    "engineering.units": {"Size": _GONE},
}


class _Stub(ModuleType):
    def __getattr__(self, name: str) -> Any:
        home = _HOMES[self.__name__.removeprefix("crosscheck.")].get(name)
        if home is None:
            raise AttributeError(f"module {self.__name__!r} has no attribute {name!r}")
        module, _, new_name = home.partition(":")
        return getattr(import_module(f"crosscheck.{module}"), new_name)


def install() -> None:
    """Let `pickle` import the old modules."""
    for name in _HOMES:
        sys.modules.setdefault(f"crosscheck.{name}", _Stub(f"crosscheck.{name}"))
