"""Calls a user's Python function for one antenna, in a process of its own.

It runs as a script and imports nothing of this project, so the user's code is free to have a module of its own
called `reference`. The reply is JSON with one key: parts, fault, skipped, or unusable if no case could ever run.
"""

import importlib
import inspect
import json
import os
import sys
import traceback
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from functools import reduce
from numbers import Complex, Real
from pathlib import Path
from typing import Any

#: What a function that does not take the argument is assumed to compute.
_ASSUMED = {"length": float("inf"), "permittivity": 1, "end": "tube"}


def _number(value: Any) -> dict[str, str]:
    """Decimal text keeps its printed precision; a binary number is sent exactly."""
    if isinstance(value, str | Decimal):
        return {"text": str(value).strip()}
    if hasattr(value, "_mpf_"):
        sign, mantissa, exponent, bits = value._mpf_
        if mantissa and abs(exponent) + bits < 3000:
            return {"exact": str((-1) ** sign * int(mantissa) * Fraction(2) ** int(exponent)), "bits": str(bits)}
    if isinstance(value, bool) or (isinstance(value, Complex) and not isinstance(value, Real)):
        raise TypeError(f"{value!r} is not a real number")
    number = float(value)
    return {"exact": str(Fraction(number)), "bits": "53"} if abs(number) < 1e100 else {"text": repr(number)}


def _parts(answer: Any) -> list[dict[str, str]]:
    if getattr(answer, "shape", None) in ((), (1,)):
        answer = answer.item()
    if hasattr(answer, "conductance"):
        answer = answer.conductance, answer.susceptance
    elif isinstance(answer, Real | Decimal | str):
        answer = (answer,)
    elif isinstance(answer, Complex):
        answer = answer.real, answer.imag
    elif isinstance(answer, dict):
        answer = answer["conductance"], answer["susceptance"]
    if not 0 < len(answer) <= 2:
        raise TypeError(f"it has {len(answer)} values")
    return [_number(value) for value in answer]


def _described(error: BaseException) -> str:
    return "".join(traceback.format_exception_only(error)).strip().rpartition("\n")[2][:300]


def answer(function: Callable[..., Any], arguments: dict[str, Any]) -> dict[str, Any]:
    try:
        signature = inspect.signature(function)
    except (TypeError, ValueError):  # A compiled function that does not say what it takes.
        signature = inspect.signature(lambda **_: None)
    if all(parameter.kind != parameter.VAR_KEYWORD for parameter in signature.parameters.values()):
        dropped = {name: arguments[name] for name in arguments if name not in signature.parameters}
        kept = {name: value for name, value in arguments.items() if name not in dropped or name not in _ASSUMED}
        try:
            signature.bind(**kept)
        except TypeError as error:
            return {"unusable": f"it is called with the keywords {', '.join(arguments)}, but: {error}"}
        for name, value in dropped.items():
            if value != _ASSUMED[name] and (name != "end" or arguments["length"] != _ASSUMED["length"]):
                return {"skipped": f"the function has no argument {name}"}
        arguments = kept
    try:
        result = function(**arguments)
    except NotImplementedError as error:
        return {"skipped": str(error)[:300] or "not implemented"}
    except BaseException as error:
        return {"fault": f"it raised {_described(error)}"}
    try:
        return {"parts": _parts(result)}
    except Exception:
        return {"fault": f"it returned {repr(result)[:60]}, which is not (G, B) or a complex number"}


def _load(name: str) -> Any:
    """The object that MODULE:FUNCTION or FILE.py:FUNCTION names."""
    module, _, attribute = name.rpartition(":")
    sys.path.insert(0, os.getcwd())
    if module.endswith(".py"):
        if not Path(module).is_file():
            raise FileNotFoundError(f"there is no file {module}")
        sys.path.insert(0, str(Path(module).resolve().parent))
        module = Path(module).stem
    function = reduce(getattr, attribute.split("."), importlib.import_module(module))
    if not callable(function):
        raise TypeError(f"{attribute} is not a function")
    return function


def main(name: str, request: str, reply: str) -> None:
    del sys.argv[1:]
    try:
        function = _load(name)
    except BaseException as error:
        result = {"unusable": f"it cannot be loaded: {_described(error)}"}
    else:
        result = answer(function, json.loads(request))
    Path(reply).write_text(json.dumps(result))
    os._exit(0)  # A thread that the solver left running must not turn its answer into a hang.


if __name__ == "__main__":
    main(*sys.argv[1:])
