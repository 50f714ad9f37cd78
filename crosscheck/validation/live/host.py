"""Calls a user's Python function for one antenna, or a module's stages in turn, inside the solver's own process.

It runs as a script, `host.py SOLVER REQUEST REPLY`, or `serve` is called in a forked child. It imports nothing of this
project, so the user's code is free to have a module of its own called `reference`. It reads a request from one file as
JSON, and writes a line of JSON for each reply to another. A reply has one of these keys:

- "parts": G and B in siemens, or G alone.
- "numbers": what a stage returned, as pairs of real and imaginary parts.
- "fault": why the case fails, such as an exception.
- "skipped": why the solver declines the case.
- "absent": why the solver has no such stage. "no_function" is set beside it if the whole function is missing.
- "unusable": why no case could ever run.

A number is either {"text": "1.25e-3"}, which is only as precise as its digits, or {"exact": "5/4096", "bits": "3"}.
"""

import importlib
import inspect
import json
import math
import os
import re
import sys
import traceback
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from functools import reduce
from numbers import Complex, Rational, Real
from pathlib import Path
from typing import Any, NoReturn

#: An exact answer is kept to this many bits, which is more than the reference package's 60 digits can judge.
_MOST_BITS = 400
#: The end of a message about a solver that knows nothing of feeds.
NO_WIDTH = "; if its source has no width, give --delta-gap"


def _exact(value: Any) -> tuple[Fraction, int] | None:
    """A finite number of any binary or rational type, with every digit, and how many bits it has; or else None."""
    if isinstance(value, Rational):
        return Fraction(int(value.numerator), int(value.denominator)), _MOST_BITS // 2
    if hasattr(value, "_mpf_"):  # An mpmath number, recognised without importing mpmath.
        sign, mantissa, exponent, bits = value._mpf_
        if mantissa and abs(exponent + bits) < 1000:
            return (-1) ** sign * int(mantissa) * Fraction(2) ** int(exponent), int(bits)
    elif hasattr(value, "as_integer_ratio") and math.isfinite(value):
        numerator, denominator = map(int, value.as_integer_ratio())
        return Fraction(numerator, denominator), numerator.bit_length()
    return None


def _number(value: Any) -> dict[str, str]:
    """A real number as a reply holds it. Decimal text keeps its printed precision, and other numbers are sent exactly.

    NaN, an infinity and a huge number are sent as text too.
    """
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
    """The number in an array of one, or else the value as it is. NumPy's `item` would round a long double."""
    if getattr(value, "shape", None) not in ((), (1,)):
        return value
    return value.flat[0] if hasattr(value, "flat") and value.dtype.kind in "fc" else value.item()


def _parts(answer: Any) -> list[dict[str, str]]:
    """G and B, or G alone, from whatever a function returned.

    That may be a number, a pair, a dict or an object with `conductance` and `susceptance`, or an object whose
    `admittance` is one of these.
    """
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
    """The last line of the error as Python would print it, cut to a length that suits a message."""
    return "".join(traceback.format_exception_only(error)).strip().rpartition("\n")[2][:300]


def _fitted(signature: inspect.Signature, arguments: dict[str, Any], assumed: dict[str, Any]) -> dict[str, Any]:
    """Fit a case's keywords to a function that has no **keywords.

    A keyword that the function lacks is dropped if `assumed` has it with the same value.

    Returns:
        {"arguments": the keywords to call it with}, or else the reply that says why it is not called.
    """
    names = signature.parameters
    on_cable = "dipole" not in arguments
    kept = {name: value for name, value in arguments.items() if name in names or name not in assumed}
    # The keywords of this case's feed that the function lacks, because it is written for another kind of feed.
    other_feed: list[str] = [name for name in ("gap", "frill") if name in arguments and name not in names]
    if "gap" in names and "ratio" in arguments and "ratio" not in names:
        other_feed.append("ratio")
    feeds = {"gap", "ratio"}
    hint = NO_WIDTH if feeds & arguments.keys() and not feeds & names.keys() else ""
    if other_feed == ["ratio"] and on_cable:
        hint = "; --cases wire-benchmarks has antennas on a gap"
    if other_feed:
        return {"skipped": f"the function has no argument {other_feed[0]}{hint}"}
    needs_gap = "gap" in names and names["gap"].default is names["gap"].empty
    if needs_gap and "ratio" not in names and "gap" not in arguments:
        return {"skipped": "the function needs the argument gap, and this case has no gap"}
    # One that takes both kinds of feed is given None for the other.
    if "gap" in names and "ratio" in names:
        for name in ("ratio", "permittivity", "gap"):
            if name in names and names[name].default is names[name].empty:
                kept.setdefault(name, None)
    try:
        signature.bind(**kept)
    except TypeError as error:
        return {"unusable": f"it is called with the keywords {', '.join(arguments)}, but: {error}{hint}"}
    for name, value in arguments.items():
        if name not in kept and value != assumed[name]:
            return {"skipped": f"the function has no argument {name}"}
    return {"arguments": kept}


def _signature(function: Callable[..., Any]) -> inspect.Signature:
    """The function's signature, or one that takes any keyword if it has none."""
    try:
        return inspect.signature(function)
    except (TypeError, ValueError):  # A compiled function that does not say what it takes.
        return inspect.signature(lambda **_: None)


def _takes_any_keyword(signature: inspect.Signature) -> bool:
    return any(parameter.kind == parameter.VAR_KEYWORD for parameter in signature.parameters.values())


def _accepted(signature: inspect.Signature, offered: dict[str, Any]) -> dict[str, Any]:
    """Those of the `offered` keywords that the function names. Its own default stands for the method "exact"."""
    named = signature.parameters
    return {
        name: value
        for name, value in offered.items()
        if name in named and (value != "exact" or named[name].default is named[name].empty)
    }


def _reply_of_call(call: Callable[[], Any], read: Callable[[Any], dict[str, Any]], wanted: str) -> dict[str, Any]:
    """Call the solver, and `read` its result into a reply. `wanted` says in words what it should have returned."""
    try:
        result = call()
    except NotImplementedError as error:
        return {"skipped": str(error)[:300] or "not implemented"}
    except BaseException as error:
        return {"fault": f"it raised {_described(error)}"}
    try:
        return read(result)
    except Exception:
        return {"fault": f"it returned {repr(result)[:60]}, which is not {wanted}"}


def answer(
    function: Callable[..., Any],
    arguments: dict[str, Any],
    assumed: dict[str, Any],
    offered: dict[str, Any],
    of_gap: dict[str, Any],
) -> dict[str, Any]:
    """Call a function for one antenna, and return the reply.

    Args:
        function: The user's solver.
        arguments: The keywords that describe the antenna, with sizes in wavelengths, and any `mesh_size`.
        assumed: For some of those keywords, the value that a function which lacks it is taken to compute with.
        offered: Further keywords, which the function is given only if it names them.
        of_gap: Under --delta-gap, the keywords of the case's gap. They go only to a function that can take `gap`.
    """
    signature = _signature(function)
    if _takes_any_keyword(signature):
        arguments = arguments | of_gap
    elif "gap" in signature.parameters:
        offered = offered | of_gap
    arguments = arguments | _accepted(signature, offered)
    if not _takes_any_keyword(signature):
        fitted = _fitted(signature, arguments, assumed)
        if "arguments" not in fitted:
            return fitted
        arguments = fitted["arguments"]
    return _reply_of_call(lambda: function(**arguments), lambda y: {"parts": _parts(y)}, "(G, B) or a complex number")


def _complex_numbers(result: Any) -> list[list[dict[str, str]]]:
    """The real and imaginary parts of every number that a stage returned, in exp(-i w t), and an admittance first."""
    result = _unboxed(result)
    if hasattr(result, "conductance"):
        # In exp(-i w t), Y = G - iB. The sign of B is changed in its text, so that no digit is lost.
        susceptance = _number(result.susceptance)
        kind = "exact" if "exact" in susceptance else "text"
        text = susceptance[kind].removeprefix("+")
        negated = text[1:] if text[0] == "-" else f"-{text}"
        return [[_number(result.conductance), susceptance | {kind: negated}]]
    if hasattr(result, "admittance"):
        # The admittance stands for the first current, which is that at the base.
        rest = [*getattr(result, "potential", ()), *list(getattr(result, "current", ()))[1:]]
        return _complex_numbers([result.admittance, *rest])
    if isinstance(result, Real | Decimal | str) or hasattr(result, "_mpf_"):
        return [[_number(result), _number(0)]]
    if isinstance(result, Complex) or hasattr(result, "_mpc_"):
        return [[_number(result.real), _number(result.imag)]]
    if isinstance(result, dict | set | bytes):
        raise TypeError("its numbers have no order")
    items = result.tolist() if hasattr(result, "tolist") else result
    return [pair for item in items for pair in _complex_numbers(item)]


def _stage_function(solver: Any, stage: str) -> Callable[..., Any] | None:
    """The module's function for this stage, or the solver itself if that is a function; None if it has none.

    A library's function that the module has merely imported, such as Euler's `beta`, is no stage.
    """
    function = solver if callable(solver) else getattr(solver, stage, None)
    libraries = (sys.modules.get(name) for name in ("scipy.special", "scipy.stats", "numpy.random", "mpmath", "sympy"))
    is_borrowed = any(function is getattr(library, stage, None) for library in libraries)
    return function if callable(function) and not is_borrowed else None


def _stage_reply(
    solver: Any, stage: str, arguments: list[Any], keywords: dict[str, Any], offered: dict[str, Any]
) -> dict[str, Any]:
    """Call one stage, and return the reply. The arguments after `solver` are the fields of a `StageRequest`."""
    function = _stage_function(solver, stage)
    if function is None:
        return {"absent": f"it has no function {stage}", "no_function": True}
    signature = _signature(function)
    named = signature.parameters
    for name in keywords:
        if name not in named and not _takes_any_keyword(signature):
            return {"skipped": f"{stage} has no argument {name}"}
    keywords = keywords | _accepted(signature, offered)
    if stage in ("admittance", "tem_admittance"):
        # The length goes by keyword or by position, as the function takes it. One without it is for infinite antennas.
        *arguments, length = arguments
        required = [x for x in named.values() if x.kind <= x.POSITIONAL_OR_KEYWORD and x.default is x.empty]
        if "length" in named and named["length"].kind != named["length"].POSITIONAL_ONLY:
            if length != math.inf or named["length"].default is not None:  # A default of None stands for infinity.
                keywords["length"] = length
        elif "length" in named or len(required) > len(arguments):
            arguments.append(length)
        elif length != math.inf:
            return {"absent": f"{stage} has no parameter length, for a finite monopole"}
    return _reply_of_call(
        lambda: function(*arguments, **keywords), lambda x: {"numbers": _complex_numbers(x)}, "a number or an array"
    )


def answer_stages(solver: Any, requests: list[list[Any]], reply: str) -> None:
    """Write a line to the file `reply` for each request, as soon as it is answered, so that a crash loses no other.

    The first line is an empty object, which shows that the solver was loaded.
    """
    with open(reply, "w", buffering=1) as file:
        file.write("{}\n")
        for request in requests:
            file.write(json.dumps(_stage_reply(solver, *request)) + "\n")


def is_function_name(name: str) -> bool:
    """Whether it is MODULE:FUNCTION or FILE.py:FUNCTION, rather than a module or a file alone."""
    return bool(re.fullmatch(r"[^\0]+:[\w.]+", name)) and not name.endswith(".py")


def _load(name: str) -> Any:
    """Import the module or the function of this name. The working directory, or the file's own, is searched first."""
    module, _, attribute = name.rpartition(":") if is_function_name(name) else (name, "", "")
    sys.path.insert(0, os.getcwd())
    if module.endswith(".py"):
        if not Path(module).is_file():
            raise FileNotFoundError(f"there is no file {module}")
        sys.path.insert(0, str(Path(module).resolve().parent))
        module = Path(module).stem
    if not attribute:
        return importlib.import_module(module)
    function = reduce(getattr, attribute.split("."), importlib.import_module(module))
    if not callable(function):
        raise TypeError(f"{attribute} is not a function")
    return function


def serve(solver: Any, request: str, reply: str) -> NoReturn:
    """Answer what the file `request` asks, in the file `reply`, and end this process.

    The request is a list of calls of stages, or else an object with the arguments of `answer`.
    """
    asked = json.loads(Path(request).read_text())
    if isinstance(asked, list):
        answer_stages(solver, asked, reply)
    else:
        Path(reply).write_text(json.dumps(answer(solver, **asked)) + "\n")
    os._exit(0)  # A thread that the solver left running must not turn its answer into a hang.


def main(name: str, request: str, reply: str) -> None:
    """Load the solver of this name, and `serve` it. If it cannot be loaded, reply that it is unusable."""
    del sys.argv[1:]  # The user's module may parse the command line as it is imported.
    try:
        solver = _load(name)
    except BaseException as error:
        Path(reply).write_text(json.dumps({"unusable": f"it cannot be loaded: {_described(error)}"}) + "\n")
        os._exit(0)
    serve(solver, request, reply)


if __name__ == "__main__":
    main(*sys.argv[1:])
