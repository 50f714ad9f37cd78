"""Mistakes that a reader of the 1968 report can make, as edits to the source of docs/examples/report_1968.py.

A name that starts with an equation's number restores what the report prints there. The others are slips of the
programmer's own. Each mistake spreads to whatever calls the code that it spoils, as it would in a real program.
"""

from pathlib import Path

EXAMPLE = Path(__file__).parents[2] / "docs" / "examples" / "report_1968.py"

# The repeated bracket makes the integral diverge when R> - R< < R< - A; the kernel is then inf or nan.
REPEATED_BRACKET = """\
    if region == "coax":
        with np.errstate(all="ignore"):
            brackets = _scaled_bracket(xi, A, inner) ** 2 * outward
            return complex((brackets * np.exp(1j * xi * (outer - 2 * inner + A))) @ dlam / 4)
"""

PRINTED_SERIES_TAIL = """\
    rest = np.cos(tK) * np.sin(tL) * special.polygamma(1, MODES) / 2
"""

PRINTED_33 = '''\
def tem_admittance(radius: float, ratio: float) -> complex:
    """[33] as printed, on the ray."""
    A, B = _radii(radius, ratio)
    t, dt = _gauss(0, _doubling(0.5, 50 / (B - A)))
    xi = np.sqrt(1 + 1j * t**2)
    quotient = special.hankel1e(0, xi * B) / special.hankel1e(0, xi * A) * np.exp(1j * xi * (B - A))
    integral = -1j * np.pi - 2 * np.exp(-0.25j * np.pi) * (quotient / xi**2) @ dt
    return complex(integral / (ZETA * np.log(ratio)))


def _by_34('''

PRINTED_BRACE = '''\
def _printed_brace(A: float) -> complex:
    """The last brace of [34] as printed."""
    x, dx = _gauss(0, LAMBDA_2)
    log = np.log(A * x / 2) + np.euler_gamma
    integrand = (1 / np.sqrt(1 - x**2) - 1) / (log - 0.5j * np.pi) + (1 - np.sqrt(1 + x**2)) * log
    return integrand @ (dx / x) + np.log(1 - 0.5j * np.pi / (np.log(A * LAMBDA_2 / 2) + np.euler_gamma))


def _branch_term('''

# The printed E_s(x) is Gamma(s + 1, x^2) / x^(s + 1). It has no value at R = 0, where the true limit is kept.
PRINTED_B1 = "R ** (s - 1) * special.gamma(s + 1) * special.gammaincc(s + 1, (cut * R) ** 2) / (cut * R) ** (s + 1)"

CONJUGATED = '''\
def _conjugated(function):
    """The same function, for the time factor exp(+jwt)."""

    @wraps(function)
    def conjugated(*arguments, **keywords):
        return function(*arguments, **keywords).conjugate()

    return conjugated


def _guard('''

# The roots are real, and the matrix is a real combination of functions in this list.
COMPLEX_FUNCTIONS = (
    "kernel",
    "edge_term",
    "beta_tail",
    "mu_tail",
    "tem_tail",
    "beta",
    "mu",
    "collocation",
    "ring_kernel",
    "feed_function",
    "tem_admittance",
    "modal_current",
)

# The calls from one public function to another, whose results have to be conjugated back.
INNER_CALLS = (
    "C1 = beta_tail(A, B, XL, XK, cut)",
    "C2 = mu_tail(A, B, XL, XK, cut)",
    "C3 = tem_tail(A, B, cut)",
    "alpha = collocation_matrix(radius, ratio, steps)",
)

MISTAKES: dict[str, list[tuple[str, str]]] = {
    "4": [("2 / f[-1] - 2 * np.pi", "2 / f[-1] + 2j * np.pi")],
    "11": [("    integrand = _scaled_bracket(", REPEATED_BRACKET + "    integrand = _scaled_bracket(")],
    "12": [("special.hankel1e(1, xi * B)", "special.hankel1e(0, xi * B)")],
    "25": [("indentations = 0.5", "indentations = -0.5")],
    "27": [("_branch_term(A) * np.log(XL / A)", "_branch_term(A) / np.log(XL / A)")],
    "27 from 2": [("(LAMBDA_2, cut))  # The third integral of [27].", "(2, cut))")],
    "28": [(" + without_XK", "")],
    "29": [("for _ in range(6):", "for _ in range(0):")],
    "30 derivative": [("derivative = -lam / xi", "derivative = -1j * lam / xi")],
    "30 tail": [("    return 1j / np.pi**2 * (B - A)", PRINTED_SERIES_TAIL + "    return 1j / np.pi**2 * (B - A)")],
    "31": [("complex(np.log(B / XL) / (2", "complex(-np.log(XL / A) / (2")],
    "33": [("def tem_admittance(", PRINTED_33)],
    "34": [("def _branch_term(", PRINTED_BRACE), ("4j / ZETA * _branch_term(A)", "1j / ZETA * _printed_brace(A)")],
    "A-7": [("travelling + 1j * damped", "travelling - 1j * damped")],
    "B-1": [("cut ** (1 - s) * special.expn(s, cut * R)", PRINTED_B1)],
    "B-2 factor": [("-2j / np.pi * (reflected + direct)", "(reflected + direct)")],
    "B-2 lambda": [("plus = XL + XK - 2 * A", "plus = (XL + XK - 2 * A) * cut")],
    "B-2 halves": [
        ("1 / (4 * A) - 1 / (8 * XL)", "1 / (4 * A) - 1 / (8 * XL) + plus / 2"),
        ("3 / (8 * XK) + 1 / (8 * XL)", "3 / (8 * XK) + 1 / (8 * XL) - sign * minus / 2"),
    ],
    "B-4 factors": [
        ("_decay(2, B - A, cut), _decay(3, B - A, cut)", "(_decay(s, B - A, cut) / (B - A) ** (s - 1) for s in (2, 3))")
    ],
    "B-4 sign": [("first + (1 / A - 1 / B)", "first - (1 / A - 1 / B)")],
    "B-4 asinh": [("np.arcsinh(1 / cut)", "1 / cut")],
    "no tail": [("evanescent + C1", "evanescent"), ("evanescent + C2", "evanescent")],
    "no C3": [("evanescent + C3", "evanescent")],
    "no series tail": [("MODES = 2000", "MODES = 50"), (" + _series_tail(A, B, XL, XK)", "")],
    "ray cut short": [
        ("end = 1e6 / B", "end = 150"),
        ("    t, dt = np.append(t, end / s), np.append(dt, end * ds / s**2)\n", ""),
    ],
    "factor": [
        ("sorted((R1, R2))\n    xi, dlam = _ray(B)\n", "sorted((R1, R2))\n    xi, dlam = _ray(B)\n    dlam *= 4j\n")
    ],
    "convention": [
        ("from functools import lru_cache", "from functools import lru_cache, wraps"),
        ("def _guard(", CONJUGATED),
        *[(f"def {name}(", f"@_conjugated\ndef {name}(") for name in COMPLEX_FUNCTIONS],
        *[(call, call + ".conjugate()") for call in INNER_CALLS],
    ],
    "120 pi": [("ZETA = 376.730313412", "ZETA = 120 * np.pi")],
}


def planted(folder: Path, *names: str) -> Path:
    """Write the example to `folder` / "mine.py" with the named mistakes in it, and return that path."""
    source = EXAMPLE.read_text(encoding="utf-8")
    for name in names:
        for old, new in MISTAKES[name]:
            assert source.count(old) == 1, f"mistake {name!r}: {old!r} occurs {source.count(old)} times"
            source = source.replace(old, new)
    path = folder / "mine.py"
    path.write_text(source, encoding="utf-8")
    return path
