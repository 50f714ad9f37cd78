"""The sentences that the terminal and the page share. Users' text in them is raw: each display escapes it."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from reference.problem.units import SHOWN_METRES, frequency_text, with_unit
from reference.problem.words import described

from ...description.properties import option
from ...readers.samples import Sample
from ...runtime.digits import digits_to_show
from ..comparisons import LETTERS, Case, Comparison
from ..labels import label, labels
from ..outcome import Outcome, Summary
from ..resonance_shifts import CLOSE, ResonanceShift
from ..rows import reasons
from ..series import Run, Series
from ..tolerances import FAIL, PASS, SKIPPED, UNDECIDED, Measure, Verdict
from ..trends import CONVERGES, DIVERGES, ELSEWHERE, Trend
from .values import FEWEST, impedance, is_bounded, millisiemens

WORDS = {PASS: "pass", FAIL: "FAIL", UNDECIDED: "undecided", SKIPPED: "skipped"}
#: An error is given as a figure if it is this many times that of the true value, and otherwise as a bound.
_CLEAR = 10
#: Those that a resonance has, which is placed to within `CLOSE`.
_RESONANCE_DIGITS = 7
_TRENDS = {
    CONVERGES: "converges to the true value",
    ELSEWHERE: "converges, but not to the true value",
    DIVERGES: "diverges: its error grows as the mesh is refined",
}


class Paragraph(NamedTuple):
    """A short paragraph, and the verdict that it gives if it gives one."""

    title: str
    text: str
    verdict: Verdict | None = None


def clipped(text: str, most: int = 200) -> str:
    """A user's text, with its middle left out if it is long."""
    return text if len(text) <= most else f"{text[: most // 2 - 2]}...{text[1 - most // 2 :]}"


def count_of(count: int, noun: str) -> str:
    return f"{count} {noun}{'s' * (count != 1)}"


def percent(share: float) -> str:
    if not 1e-5 <= share < 100:
        return _scientific(share) if share else "0"
    decade = int(f"{share:.1e}".partition("e")[2])  # That of the rounded value: 0.09999% is 0.10%.
    return f"{100 * share:.{0 if share >= 1 else max(1, -1 - decade)}f}%"


def _scientific(error: float) -> str:
    """An error has no bound if it is a share of zero."""
    return f"{error:.1e}" if math.isfinite(error) else "unbounded"


def _plain(error: float) -> str:
    return f"{error:#.2g}" if 1e-4 <= error < 10 else _scientific(error)


def amount(measure: Measure, error: float | None = None) -> str:
    """A measure's error, or another of its kind."""
    error = measure.error if error is None else error
    return percent(error) if measure.relative else _plain(error)


def subject(report: Outcome) -> str:
    rtol, atol, whole, s11 = report.tolerance
    limits = {"rtol": rtol, "atol": atol} if report.tolerance.by_parts else {"tolerance": whole, "S11 tolerance": s11}
    words = [f"{name} {value:g}{' S' * (name == 'atol')}" for name, value in limits.items() if value]
    return ", ".join([report.results.kind, count_of(len(report.cases), "case"), *words])


def antenna(sample: Sample, series: Series | None = None) -> str:
    if sample.antenna is None:
        inputs = str(sample.of_report or "")
        return "" if inputs in sample.name else inputs
    variable = series and series.variable
    words = described(
        sample.antenna,
        sample.hertz,
        metric=True,
        digits=4 if sample.perturbed_antennas else 6,
        without="length" if variable == "lengths" else "frequency" if variable else None,
    )
    if sample.widthless or (series and sample.series_key):  # The feed is nominal, or is another on each mesh.
        return words.partition(";")[0]
    return words


def _place(report: Outcome, case: Case, measure: Measure) -> str:
    """In brackets after a space, if there is anything to say."""
    place = ", ".join(filter(None, (clipped(label(case.sample)) if len(report.cases) > 1 else "", measure.where)))
    return f" ({place})" if place else ""


def _summary(report: Outcome, summary: Summary) -> Paragraph:
    case, worst, rms, rows, deciding, bound = summary
    in_doubt = worst.error < worst.doubt
    text = f"under {amount(worst, bound)}" if in_doubt and bound < 1 else amount(worst)
    text += (" at worst" if rows > 1 else "") + _place(report, case, worst)
    if rows > 1 and worst.doubt < rms < math.inf:
        text += f", {amount(worst, rms)} rms"
    if worst.name == "s11":
        ohms = {other.deviation.ohms for other in report.counted if other.deviation}
        one = max(ohms) - min(ohms) < 1e-4 * min(ohms)
        text += f", against {min(ohms):.4g} ohms" if one else ", against each row's own line"
    if in_doubt and not bound < 1:
        text += "; the values are too uncertain to confirm that"
    if summary.verdict != worst.verdict:
        text += f"; the verdict is another row's{_place(report, *deciding)}"
    return Paragraph(f"{worst.label} error", text, summary.verdict)


def _resonance(found: ResonanceShift) -> Paragraph:
    def at(place: float) -> str:
        digits = min(digits_to_show(place, place * abs(found.shift or 0), FEWEST), _RESONANCE_DIGITS)
        return frequency_text(place, digits) if found.hertz else f"a length of {place:.{digits}g} wavelengths"

    title = "Resonance" if found.series else "Antiresonance"
    if found.true is None:
        return Paragraph(title, f"yours has one at {at(found.yours or 0)}, and the true antenna has none near it")
    if found.shift is None:
        return Paragraph(title, f"{at(found.true)}; your sweep has none near it")
    ways = ("high", "low") if found.hertz else ("long", "short")
    size = abs(found.shift)
    about = "about " * (found.uncertainty > size / 10)
    shift = f"{about}{percent(size)} {ways[found.shift < 0]}" if size > CLOSE else f"within {CLOSE:g} of that"
    return Paragraph(title, f"{at(found.true)}; yours is {shift}")


def lead(report: Outcome, most: int) -> Iterator[Paragraph]:
    """The errors, and the shifts of so many resonances."""
    widthless = all(case.sample.widthless for case in report.cases if case.parts)
    for summary in report.summaries():
        name, verdict = summary.worst.name, summary.verdict
        lossless = name == "efficiency" and not summary.rms and verdict != UNDECIDED
        if not lossless and (name != "s11" or verdict or not widthless):
            yield _summary(report, summary)
    yield from map(_resonance, report.resonances[:most])
    if rest := report.resonances[most:]:
        shifts = [abs(found.shift) for found in rest if found.shift is not None]
        text = f"{len(rest)}" + (f", shifted by at most {percent(max(shifts))}" if shifts else "")
        text += f", of which {len(rest) - len(shifts)} have no counterpart" * (len(shifts) < len(rest))
        yield Paragraph("More resonances", f"{text}; --json lists them all")


def run_name(run: Run) -> str:
    """The size of its mesh, and its file."""
    sample, mesh = run.cases[0].sample, f"{run.mesh:.4g}"
    if sample.cell == run.mesh:
        mesh = with_unit(run.mesh, SHOWN_METRES, 4)
    elif float(mesh) != run.mesh and run.mesh < 1 and abs(1 / run.mesh - round(1 / run.mesh)) < 1e-9:
        mesh = f"1/{round(1 / run.mesh)}"
    common = labels([run.cases[0].sample, run.cases[-1].sample]).common if len(run.cases) > 1 else sample.file
    return f"{mesh} ({clipped(common)})" if common else mesh


def without_values(report: Outcome, most: int) -> Iterator[Paragraph]:
    """The rows that failed for want of a value, and those that were skipped, by their reasons."""
    lost = {id(case.sample): run for series in report.series for run in series.lost for case in run.cases}
    for name in dict.fromkeys(map(run_name, lost.values())):
        yield Paragraph("No values", f"the run on mesh {name} has none, and is left out of the series", FAIL)
    faults = [case.sample for case in report.cases if case.sample.fault and id(case.sample) not in lost]
    for title, skipped in (("No value", False), ("Skipped", True)):
        found = reasons(sample for sample in faults if sample.skipped == skipped)
        for reason in found[:most]:
            yield Paragraph(title, clipped(str(reason), 700), None if skipped else FAIL)
        if rest := found[most:]:
            rows = count_of(sum(len(reason.samples) for reason in rest), "more row")
            yield Paragraph(title, f"{rows}, for other reasons; --json and --csv list them all")


def series_title(series: Series) -> str:
    finest = series.runs[-1].cases
    swept = {None: "", "factors": f" at {len(finest)} frequencies", "lengths": f" at {len(finest)} lengths"}
    return f"Series of {len(series.runs)} meshes{swept[series.variable]}: {antenna(finest[0].sample, series)}"


def mesh_rows(series: Series) -> list[list[str]]:
    """A heading, and the errors on each mesh."""
    whole, s11 = series.runs[-1].cases[0].measures[:2]
    worst = "worst " * bool(series.variable)
    rows = [["mesh", f"{worst}{whole.label} error", "rms", f"{worst}S11 error"]]
    rows += [
        [run_name(run), percent(run.errors().max()), percent(run.rms), amount(s11, run.errors(1).max())]
        for run in series.runs
    ]
    shown = True, True, bool(series.variable), whole.label == "Y"
    return [[cell for cell, wanted in zip(row, shown, strict=True) if wanted] for row in rows]


def _trend(trend: Trend, swept: bool, relative: bool = True) -> str:
    facts = [f"observed order {trend.order:.2f}"] if trend.order is not None else []
    facts += [f"order {trend.self_order:.2f} from the runs alone"] if trend.self_order is not None else []
    if trend.limit_error is not None:
        worst, rms = (percent(x) if relative else _plain(x) for x in (trend.limit_error, trend.limit_rms or 0))
        facts.append(f"extrapolated error {worst}" + f" at worst, {rms} rms" * swept)
    words = _TRENDS.get(trend.verdict, "shows no clear limit yet")
    if trend.verdict == CONVERGES and trend.order is not None and trend.order <= 0:
        words = "stays within the tolerance, though its error does not fall"
    return f"{words} ({'; '.join(facts)})" if facts else words


def _convergence_index(trend: Trend, letter: str, swept: bool) -> str:
    """The author's own estimate of the finest run's error, beside the true one."""
    if trend.gci is None or trend.error is None:
        return f"The runs alone give no grid convergence index for {letter}: they do not change steadily enough"
    at_worst = " at worst" if swept else ""
    words = f"Grid convergence index of {letter}: {percent(trend.gci)}{at_worst}; true error {percent(trend.error)}"
    if trend.gci_covers == 1:
        return f"{words}{at_worst}, so the index can be trusted here"
    share = trend.gci_fails or 1 - (trend.gci_covers or 0)
    where = f" on {math.ceil(round(100 * share, 6))}% of the rows" if swept else ""
    if trend.gci_fails:
        return f"{words}{at_worst}, so the index is too hopeful{where}"
    return f"{words}{at_worst}: within the doubt of the values, it is too close to tell{where}"


def trends(report: Outcome, series: Series) -> Iterator[str]:
    """Of Y; and of G, B or S11 where that is judged, unless it adds nothing to a sweep's."""
    tolerance, swept = report.tolerance, bool(series.variable)
    whole = series.runs[-1].cases[0].measures[0].label
    if whole == "Y" or not tolerance.by_parts:
        yield f"{whole} {_trend(series.whole, swept)}"
    if tolerance.s11:
        yield f"S11 {_trend(series.reflection, swept, relative=False)}"
    for letter, trend in zip(LETTERS, series.parts if tolerance.by_parts else (), strict=False):
        if not swept or trend.misses or whole != "Y":
            yield f"{letter} {_trend(trend, swept)}"
    of_g = tolerance.by_parts and len(series.parts) == 1
    trend = series.parts[0] if of_g else series.whole
    if trend.error is not None:  # A report that an earlier release pickled has none.
        yield _convergence_index(trend, "G" if of_g else whole, swept)


def case_verdict(case: Case, verdict: Verdict | None) -> str:
    """That of G or of B, or else the row's, with the quantity that decides it if that is not Y or S11."""
    if case.coarse:
        return "(coarser)"
    if verdict:
        return WORDS[verdict]
    deciding = next((measure for measure in case.measures if measure.verdict == case.verdict != PASS), None)
    other = deciding and case.parts and deciding.name not in ("admittance", "s11")
    return WORDS[case.verdict] + (f" ({deciding.name})" if deciding and other else "")


def error_of(part: Comparison) -> str:
    """An error that is lost in that of the true value itself is known only by its bound."""
    if is_bounded(part):
        return f"<{_scientific(part.relative(part.miss + part.truth_error))}"
    return _scientific(part.error)


def digits_of(part: Comparison) -> str:
    return f"{part.digits}{'+' * (part.digits == part.known_digits < part.reading.digits)}"


def whole_cells(case: Case) -> list[str]:
    """Yours and the true value, as impedances or as G in mS, and the errors of Y and of S11."""
    if not case.deviation or not case.truth:
        return ["", "", ", ".join(f"{measure.label} {amount(measure)}" for measure in case.measures), ""]
    whole, s11 = case.measures[:2]
    yours, true = [part.value for part in case.sample.parts], case.truth.values
    of_g = whole.label == "G"
    our_error = case.truth.errors[0] if of_g else math.hypot(*case.truth.errors)
    if abs(case.deviation.miss) < _CLEAR * our_error and whole.verdict != FAIL and s11.verdict != FAIL:
        shown_error, errors = 0.0, [f"<{amount(x, x.error + x.doubt)}" for x in (whole, s11)]
    else:
        shown_error, errors = whole.error, [amount(whole), amount(s11)]
    if of_g:
        values = [millisiemens(g, shown_error) for g in (yours[0], true[0])]
        return [*values, errors[0], errors[1] if s11.allowed else ""]
    return [*(impedance(g, b, shown_error) for g, b in (yours, true)), *errors]


def part_verdicts(report: Outcome) -> Iterator[Paragraph]:
    """On G and on B, if `rtol` judges them."""
    for index, letter in enumerate(LETTERS if report.tolerance.by_parts else ()):
        if worst := report.worst(index):
            case, part = worst
            digits = f"{digits_of(part)} digit{'s' * (part.digits != 1)}"
            yield Paragraph(
                letter, f"worst error {error_of(part)}, {digits} right, at {clipped(case.label)}", part.verdict
            )


def gates(report: Outcome) -> Iterator[Paragraph]:
    for gate in report.gates:
        yield Paragraph(option(gate.name), clipped(gate.message, 2000), PASS if gate.met else FAIL)


def tally(report: Outcome) -> str:
    words = {PASS: "passed", FAIL: "failed", UNDECIDED: "undecided", SKIPPED: "skipped"}
    text = ", ".join(f"{count} {words[verdict]}" for verdict, count in report.counts.items() if count)
    coarse, astray = sum(case.coarse for case in report.cases), sum(series.misses for series in report.series)
    text += f"; {coarse} on coarser meshes not counted" * bool(coarse)
    text += f"; {astray} series heading for a wrong value" * bool(astray)
    judged = (series.judged_trends(report.tolerance) for series in report.series if not series.misses)
    diverging = sum(any(trend.verdict == DIVERGES for trend in trends) for trends in judged)
    if diverging:
        text += f"; {diverging} series diverging"
    unmet = [f"{option(gate.name)} is not met" for gate in report.gates if not gate.met]
    return "; ".join([text, *unmet, *report.cautions])
