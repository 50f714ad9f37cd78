"""The two exceptions that both solvers raise: one for bad input, and one for a result that cannot be confirmed."""


class InputError(ValueError):
    """The input is unusable. The message names the argument, its value and the limit."""


class AccuracyError(ArithmeticError):
    """A result could not be confirmed to its accuracy, and is therefore not returned."""
