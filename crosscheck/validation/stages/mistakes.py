"""The mistakes that are recognised in the stages: the 1968 report's errata, and some that any programmer may make.

`MISTAKES` says where each one shows, and what to tell the user. `as_printed` computes what each does to a value, and
`explanations` tries them. An erratum that leaves no finite value, or that changes no value, is not here.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np


class FreeFigure(NamedTuple):
    """A number that the programmer chose, and on which the result of a mistake depends."""

    #: Its key in the JSON.
    name: str
    #: The values to try, in rising order. Unless they are `whole`, the best is then refined.
    trials: Sequence[float]
    #: Whether it is a count, which takes only the values of `trials`.
    whole: bool = False


class StageMistake(NamedTuple):
    """One mistake that an implementation of the 1968 report may have made."""

    #: What `as_printed` knows it by.
    key: str
    #: The `name` of its cause.
    cause: str
    #: Where it shows: stages, or a stage and its region.
    places: tuple[str, ...]
    #: What is wrong, and what to do. `{figure}` stands for the value of its figure.
    words: str
    #: The number of an erratum's equation, without brackets; empty for any other mistake.
    equation: str = ""
    #: The number that must be fitted to reproduce it, if there is one.
    figure: FreeFigure | None = None


class _CutScale(NamedTuple):
    """How the cut of an integral may follow the geometry."""

    #: The last word of the mistake's key.
    key: str
    #: The name of its figure.
    figure: str
    #: What the figure is divided by to give the cut, as the message writes it.
    divisor: str


_LAMBDA_2 = FreeFigure("lambda_2", np.geomspace(1e-16, 0.5, 33).tolist())
_CUTS = np.geomspace(1, 1e7, 43).tolist()
_MODES = FreeFigure(
    "modes",
    sorted({*range(1, 65), *range(70, 200, 10), *range(200, 1001, 50), 128, 256, 512, 1024, 1500, 2000, 4000, 5000}),
    whole=True,
)
_STEPS = FreeFigure("steps", (*range(1, 13), 15, 16, 20, 24, 25, 30, 32, 40, 48, 50, 64, 96, 100, 128), whole=True)

# Places that several mistakes share.
_OUTER_BETA = ("edge_term exterior", "beta exterior")
_SERIES = ("edge_term coax", "beta coax", "mu coax")
_CONTOURS = (*_OUTER_BETA, *_SERIES, "kernel exterior", "kernel coax", "mu exterior", "tem_admittance")
_OF_MATRIX = ("collocation", "admittance")
_OF_TEM = ("tem_admittance", "admittance")
_CUT_SCALES = (
    _CutScale(key="fixed", figure="cut", divisor=""),
    _CutScale(key="A", figure="cut_times_ka", divisor="/A"),
    _CutScale(key="gap", figure="cut_times_gap", divisor="/(B - A)"),
)


def _erratum(key: str, places: tuple[str, ...], words: str, figure: FreeFigure | None = None) -> StageMistake:
    """An erratum whose key starts with the number of its equation. Its `words` are to end a sentence."""
    return StageMistake(key, "erratum", places, words, key.split()[0], figure)


def _of_moment_tail(equation: str, stage: str) -> list[StageMistake]:
    """The three errata that eqs. [B-2] and [B-3] have in common, for one of the two."""
    faults = {
        "factor": "it needs the factor -2i/pi",
        "lambda": "R+ is X_L + X_K - 2A, with no factor lambda",
        "halves": "the terms R/2 belong to another variable of integration, and must go",
    }
    return [StageMistake(f"tail {key}", "erratum", (stage,), words, equation) for key, words in faults.items()]


_TAILS = ("beta_tail", "mu_tail", "tem_tail")
_E_S = "E_s(x) must be the integral of exp(-t) t^(-s) from x on"
_ROOTS = "it needs the exact roots of [A-2]: p pi/(B - A) is only their limit for large p"
MISTAKES = (
    _erratum("4", _OF_MATRIX, "the cable's term must be -2 pi/(zeta ln(b/a)), with no factor i"),
    _erratum("11", ("kernel coax",), "its last bracket must stand only once"),
    _erratum(
        "12",
        ("edge_term exterior", "collocation_matrix", *_OF_MATRIX),
        "it needs H\N{SUBSCRIPT ONE}: the Hankel function of xi B is H1, where H0 is printed",
    ),
    _erratum("25", ("mu exterior",), "the indentations add +1/2 to mu, and not -1/2"),
    _erratum("27", _OUTER_BETA, "its second brace must be multiplied by ln(X_L/A), and not divided by it", _LAMBDA_2),
    _erratum("27 from 2", _OUTER_BETA, "its third integral must start at lambda_2, and not at 2", _LAMBDA_2),
    _erratum(
        "28",
        ("mu exterior",),
        "mu itself needs the terms without X_K that it leaves out, though they cancel in [22]",
        _LAMBDA_2,
    ),
    _erratum("29", ("modal_roots", *_SERIES), _ROOTS),
    # The sums of [30] and [31] agree term by term at the true roots alone, and a program may use the first for both.
    _erratum("29 in one sum", ("mu coax",), _ROOTS),
    _erratum("30", _SERIES, "the derivative must be that of D/i, and not of D"),
    _erratum(
        "30 tail",
        _SERIES,
        "its tail needs the factor i/pi^2, p pi in its sine and cosine, and to start after the last mode",
        _MODES,
    ),
    _erratum("31", ("mu coax",), "its TEM term must be ln(B/X_L)/(2 ln(B/A)), which is 1/2 more"),
    _erratum("33", _OF_TEM, "it needs the factor 2i, in 2i/(zeta ln(B/A))"),
    _erratum("34", _OF_TEM, "its last brace needs the factor -4i/zeta, and not -i/zeta", _LAMBDA_2),
    _erratum("A-7", ("modal_current",), "its second integral needs the factor +i, and not -i"),
    _erratum("B-1", _TAILS, _E_S),
    _erratum("B-1 usual", _TAILS, f"it is misprinted, and the usual exponential integral is not meant either: {_E_S}"),
    *_of_moment_tail("B-2", "beta_tail"),
    *_of_moment_tail("B-3", "mu_tail"),
    _erratum("B-4 factors", ("tem_tail",), "E_2 and E_3 need the factors R and R^2, where R = B - A"),
    _erratum("B-4 sign", ("tem_tail",), "its second term must be added, and not subtracted"),
    _erratum("B-4 asinh", ("tem_tail",), "-1/lambda is only the leading term of -asinh(1/lambda)"),
    *(
        StageMistake(
            f"cut {path} {scale}",
            "truncation",
            _CONTOURS,
            f"The integral is cut off at about {variable} = {{figure}}{divisor}, with nothing for the rest. It falls "
            "as slowly as 1/lambda^2, so add the tail of Appendix B, or go much further.",
            figure=FreeFigure(name, _CUTS),
        )
        for path, variable in (("axis", "lambda"), ("ray", "abs(lambda)"))
        for scale, name, divisor in _CUT_SCALES
    ),
    StageMistake(
        "no series tail",
        "truncation",
        _SERIES,
        "The sum over the cable's modes stops after about {figure} of them. Its terms fall only as 1/p^2, so add the "
        "tail of [30].",
        figure=_MODES,
    ),
    StageMistake(
        "few steps",
        "few_steps",
        ("admittance",),
        "This is the solution of [16] with about {figure} steps, and not its limit. Its error falls only as N^(-4/3), "
        "so extrapolate, or give it as the stage collocation.",
        figure=_STEPS,
    ),
    StageMistake(
        "35",
        "equation_35",
        ("admittance",),
        "The approximation [35] and the coupled solution were confused. With --method report the true value is [35], "
        "and without it the coupled solution.",
    ),
    StageMistake(
        "120 pi",
        "free_space_impedance",
        ("collocation", "piecewise_linear", "tem_admittance", "admittance"),
        "The impedance of free space is 120 pi ohms on one side, as in the report, and 376.730313412 on the other. "
        "--free-space-impedance sets that of the true values.",
    ),
)
