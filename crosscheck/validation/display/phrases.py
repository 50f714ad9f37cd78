"""The sentences that the terminal and the page share."""

from reference.problem import Geometry

from ...runtime.digits import rounded
from ..comparison import Case, Comparison
from ..diagnosis.causes import Cause
from ..outcome import Outcome
from ..series import CONVERGES, DIVERGES, ELSEWHERE, Trend
from ..tolerances import FAIL, PASS, SKIPPED, UNDECIDED

WORDS = {PASS: "pass", FAIL: "FAIL", UNDECIDED: "undecided", SKIPPED: "skipped"}
NO_CAUSE = "No known cause explains these errors."
#: Digits shown after the first wrong one, and in all.
_AFTER, _FEWEST = 2, 5
_TRENDS = {
    CONVERGES: "converges to the true value",
    ELSEWHERE: "converges, but not to the true value",
    DIVERGES: "moves away from the true value",
}


def printable(text: str, most: int = 200) -> str:
    """A user's text on one line, with nothing in it that a terminal would act on."""
    text = text if len(text) <= most else f"{text[: most - 3]}..."
    return "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in text)


def count_of(count: int, noun: str) -> str:
    return f"{count} {noun}{'s' * (count != 1)}"


def subject(report: Outcome) -> str:
    tolerance = f"rtol {report.tolerance.rtol:g}" + f", atol {report.tolerance.atol:g} S" * bool(report.tolerance.atol)
    return f"{report.results.kind}, {count_of(len(report.cases), 'case')}, {tolerance}"


def antenna(g: Geometry, cable: bool) -> str:
    words = [f"a = {float(g.radius):.6g}", *[f"b/a = {float(g.ratio):.10g}"] * cable]
    words += ["h = inf"] if g.length is None else [f"h = {float(g.length):.6g}", g.end]
    return ", ".join(words + [f"permittivity {float(g.permittivity):g}"] * (g.permittivity != 1))


def part_verdict(case: Case, part: Comparison) -> str:
    return "(coarser)" if case.coarse else WORDS[part.verdict]


def shortened(part: Comparison) -> tuple[str, str, str, str]:
    """The three pieces of `marked` without the digits that say nothing more, and the true value to as many."""
    most = max(part.digits + 1 + _AFTER, _FEWEST) if part.digits < part.known_digits else part.digits
    truth = rounded(part.truth, min(most, max(part.reading.digits, _FEWEST), part.known_digits))
    return *part.marked(most), truth


def error_of(part: Comparison) -> str:
    """An error smaller than that of the true value itself is known only by its bound."""
    return (
        f"<{part.relative(part.miss + part.truth_error):.1e}" if part.miss < part.truth_error else f"{part.error:.1e}"
    )


def digits_of(part: Comparison) -> str:
    return f"{part.digits}{'+' * (part.digits == part.known_digits < part.reading.digits)}"


def worst_case(case: Case, part: Comparison) -> str:
    digits = f"{digits_of(part)} digit{'s' * (part.digits != 1)}"
    return f"worst error {error_of(part)}, {digits} right, at {printable(case.label)}"


def tally(report: Outcome) -> str:
    words = {PASS: "passed", FAIL: "failed", UNDECIDED: "undecided", SKIPPED: "skipped"}
    parts = [f"{count} {words[verdict]}" for verdict, count in report.counts.items() if count]
    astray = sum(any(trend.misses for trend in series.trends) for series in report.series)
    return ", ".join(parts) + f"; {astray} series heading for a wrong value" * bool(astray)


def lacks_cause(report: Outcome) -> bool:
    return not report.causes and any(case.verdict == FAIL and case.parts for case in report.counted)


def support(cause: Cause) -> str:
    rows = (
        f"{cause.explained} of the {cause.tried} rows" if cause.explained < cause.tried else f"all {cause.tried} rows"
    )
    rows = f"{rows} tried" if cause.tried > 1 else "the one row"
    return f"It explains {rows}, and leaves an error of at most {cause.remainder:.1e}."


def trend_words(trend: Trend) -> str:
    facts = [f"observed order {trend.order:.2f}"] if trend.order is not None else []
    facts += [f"order {trend.self_order:.2f} from the runs alone"] if trend.self_order is not None else []
    facts += [f"limit off by {trend.limit_error:.1e}"] if trend.limit_error is not None else []
    words = _TRENDS.get(trend.verdict, "shows no clear limit yet")
    return f"{words} ({'; '.join(facts)})" if facts else words
