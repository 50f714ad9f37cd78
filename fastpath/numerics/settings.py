"""No setting that the caller has made in NumPy or SciPy may change a result."""

from collections.abc import Callable
from contextlib import nullcontext
from functools import wraps
from typing import ParamSpec, TypeVar

import numpy as np
from scipy import special

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")


def own_settings(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """Run `function` with the libraries' default handling of floating-point errors: waves underflow by design."""

    @wraps(function)
    def isolated(*arguments: Arguments.args, **options: Arguments.kwargs) -> Result:
        quiet = set(special.geterr().values()) == {"ignore"}
        with np.errstate(all="warn", under="ignore"), nullcontext() if quiet else special.errstate(all="ignore"):
            return function(*arguments, **options)

    return isolated
