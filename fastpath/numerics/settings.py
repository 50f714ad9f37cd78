"""A decorator that shields the fast path from the caller's floating-point settings.

A program may have told NumPy or SciPy to raise an exception on underflow, which the solver's dying waves do by design.
No such setting may change a result, so the public functions run under `own_settings`.
"""

from collections.abc import Callable
from contextlib import nullcontext
from functools import wraps
from typing import ParamSpec, TypeVar

import numpy as np
from scipy import special

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")


def own_settings(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """Decorate `function` so that it runs with NumPy's and SciPy's default handling of floating-point errors."""

    @wraps(function)
    def isolated(*arguments: Arguments.args, **options: Arguments.kwargs) -> Result:
        already_quiet = set(special.geterr().values()) == {"ignore"}
        scipy_settings = nullcontext() if already_quiet else special.errstate(all="ignore")
        with np.errstate(all="warn", under="ignore"), scipy_settings:
            return function(*arguments, **options)

    return isolated
