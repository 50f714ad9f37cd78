"""Calls a user's Python function for one antenna, in a process of its own.

It runs as a script and imports nothing of this project, so the user's code is free to have a module of its own
called `reference`. The reply is JSON with one key: parts, fault, skipped, or unusable if no case could ever run.
"""

import importlib
import inspect
import json
import math
import os
import sys
import traceback
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from functools import reduce
from numbers import Complex, Rational, Real
from pathlib import Path
from typing import Any

#: An exact answer is kept to this many bits, which is more than the reference's 60 digits can judge.
_MOST_BITS = 400


def _exact(value: Any) -> tuple[Fraction, int] | None:
    """A finite number of any binary or rational type, with every digit, and how many bits it has."""
    if isinstance(value, Rational):
        return Fraction(int(value.numerator), int(value.denominator)), _MOST_BITS // 2
    if hasattr(value, "_mpf_"):
        sign, mantissa, exponent, bits = value._mpf_
        if mantissa and abs(exponent + bits) < 1000:
            return (-1) ** sign * int(mantissa) * Fraction(2) ** int(exponent), int(bits)
    elif hasattr(value, "as_integer_ratio") and math.isfinite(value):
        numerator, denominator = map(int, value.as_integer_ratio())
        return Fraction(numerator, denominator), numerator.bit_length()
    return None


def _number(value: Any) -> dict[str, str]:
    """Decimal text keeps its printed precision; any other number is sent exactly."""
    value = _unboxed(value)
    if isinstance(value, str | Decimal):
        return {"text": str(value).strip()}
    if isinstance(value, bool) or (isinstance(value, Complex) and not isinstance(value, Real)):
        raise TypeError(f"{value!r} is not a real number")
    found = _exact(value) or _exact(float(value))
    if not found or abs(found[0]) >= 1e100:
        return {"text": repr(float(value))}
    number, bits = found
    size = number.numerator.bit_length() - number.denominator.bit_length()
    unit = Fraction(2) ** (max(size, -1000) - _MOST_BITS)
    return {"exact": str(round(number / unit) * unit), "bits": str(min(bits, _MOST_BITS))}


def _unboxed(value: Any) -> Any:
    """The number in an array of one. NumPy's `item` would round a long double."""
    if getattr(value, "shape", None) not in ((), (1,)):
        return value
    return value.flat[0] if hasattr(value, "flat") and value.dtype.kind in "fc" else value.item()


def _parts(answer: Any) -> list[dict[str, str]]:
    answer = _unboxed(answer)
    answer = getattr(answer, "admittance", answer)
    if hasattr(answer, "conductance"):
        answer = answer.conductance, answer.susceptance
    elif isinstance(answer, Real | Decimal | str) or hasattr(answer, "_mpf_"):
        answer = (answer,)
    elif isinstance(answer, Complex) or hasattr(answer, "_mpc_"):
        answer = answer.real, answer.imag
    elif isinstance(answer, dict):
        answer = answer["conductance"], answer["susceptance"]
    if not 0 < len(answer) <= 2:
        raise TypeError(f"it has {len(answer)} values")
    return [_number(value) for value in answer]


def _described(error: BaseException) -> str:
    return "".join(traceback.format_exception_only(error)).strip().rpartition("\n")[2][:300]


def _fitted(signature: inspect.Signature, arguments: dict[str, Any], assumed: dict[str, Any]) -> dict[str, Any]:
    """The arguments that a function with this signature takes, under the key "arguments"; or else the reply."""
    names, of_wire = signature.parameters, "dipole" in arguments
    kept = {name: value for name, value in arguments.items() if name in names or name not in assumed}
    other_feed: list[str] = [name for name in ("gap", "frill") if name in arguments and name not in names]
    other_feed += ["ratio"] * ("gap" in names and "ratio" in arguments and "ratio" not in names)
    if other_feed:
        hint = "; --cases wire-benchmarks has antennas on a gap" * (other_feed == ["ratio"] and not of_wire)
        return {"skipped": f"the function has no argument {other_feed[0]}{hint}"}
    # One that takes both kinds of feed is given None for the other.
    for name in ("ratio", "permittivity", "gap") if "gap" in names and "ratio" in names else ():
        if name in names and names[name].default is names[name].empty:
            kept.setdefault(name, None)
    try:
        signature.bind(**kept)
    except TypeError as error:
        return {"unusable": f"it is called with the keywords {', '.join(arguments)}, but: {error}"}
    for name, value in arguments.items():
        if name not in kept and value != assumed[name]:
            return {"skipped": f"the function has no argument {name}"}
    return {"arguments": kept}


def answer(function: Callable[..., Any], arguments: dict[str, Any], assumed: dict[str, Any]) -> dict[str, Any]:
    """The reply. A function that lacks one of the keywords `assumed` is taken to compute with that value."""
    try:
        signature = inspect.signature(function)
    except (TypeError, ValueError):  # A compiled function that does not say what it takes.
        signature = inspect.signature(lambda **_: None)
    if all(parameter.kind != parameter.VAR_KEYWORD for parameter in signature.parameters.values()):
        if "arguments" not in (fitted := _fitted(signature, arguments, assumed)):
            return fitted
        arguments = fitted["arguments"]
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
        result = answer(function, **json.loads(request))
    Path(reply).write_text(json.dumps(result))
    os._exit(0)  # A thread that the solver left running must not turn its answer into a hang.


if __name__ == "__main__":
    main(*sys.argv[1:])
