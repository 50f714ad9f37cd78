"""The sentences of an assessment that the terminal and the page share.

They tell of errors, resonances, rows without a value, series of meshes and verdicts. Each is plain text, or a
`Paragraph` with a title and perhaps a verdict, and `terminal` and `page` only arrange and style them. Users' text in
them is raw: each display escapes it.
"""

import math
from collections.abc import Iterator
from typing import Literal, NamedTuple

from reference.problem.units import SHOWN_METRES, frequency_text, with_unit
from reference.problem.words import described

from ...description.properties import option
from ...readers.samples import Sample
from ...runtime.digits import count_of, digits_to_show
from ..comparisons import LETTERS, Case, Comparison
from ..labels import label, labels
from ..outcome import Outcome, Summary
from ..resonance_shifts import PLACED_WITHIN, ResonanceShift
from ..rows import grouped_reasons
from ..series import Run, Series
from ..tolerances import FAIL, PASS, SKIPPED, UNDECIDED, Measure, Verdict
from ..trends import CONVERGES, DIVERGES, ELSEWHERE, Trend
from .values import FEWEST, impedance, is_bounded, millisiemens

#: How each verdict is written.
WORDS = {PASS: "pass", FAIL: "FAIL", UNDECIDED: "undecided", SKIPPED: "skipped"}
#: An error is given as a figure if it is this many times that of the true value, and otherwise as a bound.
_CLEAR = 10
#: The most digits that are shown of a resonance, which is placed to within `PLACED_WITHIN`.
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


def percent(share: float) -> str:
    """A share as a percentage, such as "0.25%" or "12.3%". A tiny or a huge one stays a share, as in "2.5e-07"."""
    if not 1e-5 <= share < 100:
        return _scientific(share) if share else "0"
    decade = int(f"{share:.1e}".partition("e")[2])  # That of the rounded value: 0.09999% is 0.10%.
    return f"{100 * share:.{0 if share >= 1 else max(1, -1 - decade)}f}%"


def _scientific(error: float) -> str:
    """An error with an exponent; or "unbounded" if it is not finite, as when it is a share of zero."""
    return f"{error:.1e}" if math.isfinite(error) else "unbounded"


def _plain(error: float) -> str:
    """An absolute error to two digits, with an exponent only if it is very small or large."""
    return f"{error:#.2g}" if 1e-4 <= error < 10 else _scientific(error)


def amount(measure: Measure, error: float | None = None) -> str:
    """A measure's error as text, as a percentage if it is relative. Another `error` of its kind may be given."""
    error = measure.error if error is None else error
    return percent(error) if measure.relative else _plain(error)


def subject(report: Outcome) -> str:
    """What was judged and how, for the heading, as in "Python module, 193 cases, rtol 1e-06"."""
    rtol, atol, whole, s11 = report.tolerance
    limits = {"rtol": rtol, "atol": atol} if report.tolerance.by_parts else {"tolerance": whole, "S11 tolerance": s11}
    words = []
    for name, value in limits.items():
        if value:
            unit = " S" if name == "atol" else ""
            words.append(f"{name} {value:g}{unit}")
    return ", ".join([report.results.kind, count_of(len(report.cases), "case"), *words])


def antenna(sample: Sample, series: Series | None = None) -> str:
    """A row's antenna in words; or the inputs of a stage's row, unless its name has them already.

    If the row stands for a whole `series`, whatever varies within that is left out.
    """
    if sample.antenna is None:
        inputs = str(sample.of_report or "")
        return "" if inputs in sample.name else inputs
    variable = series.variable if series else None
    swept: Literal["length", "frequency"] | None = None
    if variable:
        swept = "length" if variable == "lengths" else "frequency"
    words = described(
        sample.antenna,
        sample.hertz,
        metric=True,
        digits=4 if sample.perturbed_antennas else 6,
        without=swept,
    )
    if sample.widthless or (series and sample.series_key):  # The feed is nominal, or is another on each mesh.
        body, *others = words.split("; ")
        return f"{body}; {others[-1]}" if sample.antenna.surroundings else body
    return words


def _place(report: Outcome, case: Case, measure: Measure) -> str:
    """The row of a measure and the place within it, in brackets after a space; nothing if there is nothing to say."""
    row = clipped(label(case.sample)) if len(report.cases) > 1 else ""
    place = ", ".join(filter(None, (row, measure.where)))
    return f" ({place})" if place else ""


def _summary(report: Outcome, summary: Summary) -> Paragraph:
    """The paragraph on one measure over all rows: its worst error, where that is, and its root mean square."""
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
    """The paragraph on one resonance: where the true one lies, and how far the solver's is from it."""

    def at(place: float) -> str:
        digits = min(digits_to_show(place, place * abs(found.shift or 0), FEWEST), _RESONANCE_DIGITS)
        return frequency_text(place, digits) if found.hertz else f"a length of {place:.{digits}g} wavelengths"

    title = "Resonance" if found.series else "Antiresonance"
    if found.true is None:
        return Paragraph(title, f"yours has one at {at(found.yours or 0)}, and the true antenna has none near it")
    if found.shift is None:
        return Paragraph(title, f"{at(found.true)}; your sweep has none near it")
    too_large, too_small = ("high", "low") if found.hertz else ("long", "short")
    way = too_small if found.shift < 0 else too_large
    size = abs(found.shift)
    about = "about " if found.uncertainty > size / 10 else ""
    shift = f"{about}{percent(size)} {way}" if size > PLACED_WITHIN else f"within {PLACED_WITHIN:g} of that"
    return Paragraph(title, f"{at(found.true)}; yours is {shift}")


def lead(report: Outcome, most: int) -> Iterator[Paragraph]:
    """The opening paragraphs: the error of each measure, and the shifts of the first `most` resonances.

    An efficiency with no error at all is left out, and so is an S11 that is not judged if the source has no width. Any
    further resonances are summed up in one paragraph.
    """
    widthless = all(case.sample.widthless for case in report.cases if case.parts)
    for summary in report.summaries():
        name, verdict = summary.worst.name, summary.verdict
        lossless = name == "efficiency" and not summary.rms and verdict != UNDECIDED
        if not lossless and (name != "s11" or verdict or not widthless):
            yield _summary(report, summary)
    yield from map(_resonance, report.resonances[:most])
    rest = report.resonances[most:]
    if rest:
        shifts = [abs(found.shift) for found in rest if found.shift is not None]
        text = f"{len(rest)}"
        if shifts:
            text += f", shifted by at most {percent(max(shifts))}"
        if len(shifts) < len(rest):
            text += f", of which {count_of(len(rest) - len(shifts), 'has', 'have')} no counterpart"
        yield Paragraph("More resonances", f"{text}; --json lists them all")


def run_name(run: Run) -> str:
    """What one run of a series is called: the size of its mesh, and in brackets its file or what its rows share.

    The size has a unit if it is that of a cell, and is written as "1/21" if that is exact and four digits are not.
    """
    sample = run.cases[0].sample
    mesh = f"{run.mesh:.4g}"
    if sample.cell == run.mesh:
        mesh = with_unit(run.mesh, SHOWN_METRES, 4)
    elif float(mesh) != run.mesh and run.mesh < 1 and abs(1 / run.mesh - round(1 / run.mesh)) < 1e-9:
        mesh = f"1/{round(1 / run.mesh)}"
    common = labels([run.cases[0].sample, run.cases[-1].sample]).common if len(run.cases) > 1 else sample.file
    return f"{mesh} ({clipped(common)})" if common else mesh


def without_values(report: Outcome, most: int) -> Iterator[Paragraph]:
    """Paragraphs on the rows that failed for want of a value, and on those that were skipped.

    A run of a series that has no values gets one paragraph. Other rows are grouped by their reasons, of which at most
    `most` of each kind are listed.
    """
    lost_runs = [run for series in report.series for run in series.lost]
    lost = {id(case.sample): run for run in lost_runs for case in run.cases}
    for name in dict.fromkeys(map(run_name, lost.values())):
        yield Paragraph("No values", f"the run on mesh {name} has none, and is left out of the series", FAIL)
    faults = [case.sample for case in report.cases if case.sample.fault and id(case.sample) not in lost]
    for title, skipped in (("No value", False), ("Skipped", True)):
        found = grouped_reasons(sample for sample in faults if sample.skipped == skipped)
        for reason in found[:most]:
            yield Paragraph(title, clipped(str(reason), 700), None if skipped else FAIL)
        rest = found[most:]
        if rest:
            rows = count_of(sum(len(reason.samples) for reason in rest), "more row")
            yield Paragraph(title, f"{rows}, for other reasons; --json and --csv list them all")


def series_title(series: Series) -> str:
    """The heading of a series: how many meshes it has, what each run sweeps, and its antenna."""
    finest = series.runs[-1].cases
    swept = {None: "", "factors": f" at {len(finest)} frequencies", "lengths": f" at {len(finest)} lengths"}
    return f"Series of {len(series.runs)} meshes{swept[series.variable]}: {antenna(finest[0].sample, series)}"


def mesh_rows(series: Series) -> list[list[str]]:
    """The table of a series' errors as text: the headings, and then a row for each mesh, from the coarsest.

    The root mean square is shown only for a sweep, and the error of S11 only if the rows have a whole Y.
    """
    whole, s11 = series.runs[-1].cases[0].measures[:2]
    worst = "worst " if series.variable else ""
    rows = [["mesh", f"{worst}{whole.label} error", "rms", f"{worst}S11 error"]]
    rows += [
        [run_name(run), percent(run.errors().max()), percent(run.rms), amount(s11, run.errors(1).max())]
        for run in series.runs
    ]
    table = []
    for mesh, error, rms, s11_error in rows:
        cells = [mesh, error]
        if series.variable:
            cells.append(rms)
        if whole.label == "Y":
            cells.append(s11_error)
        table.append(cells)
    return table


def _trend(trend: Trend, swept: bool, relative: bool = True) -> str:
    """Where one quantity is heading, as the rest of a sentence, with its orders and extrapolated error in brackets."""
    facts = []
    if trend.order is not None:
        facts.append(f"observed order {trend.order:.2f}")
    if trend.self_order is not None:
        facts.append(f"order {trend.self_order:.2f} from the runs alone")
    if trend.limit_error is not None:
        worst, rms = (percent(x) if relative else _plain(x) for x in (trend.limit_error, trend.limit_rms or 0))
        facts.append(f"extrapolated error {worst} at worst, {rms} rms" if swept else f"extrapolated error {worst}")
    words = _TRENDS.get(trend.verdict, "shows no clear limit yet")
    if trend.verdict == CONVERGES and trend.order is not None and trend.order <= 0:
        words = "stays within the tolerance, though its error does not fall"
    return f"{words} ({'; '.join(facts)})" if facts else words


def _convergence_index(trend: Trend, letter: str, swept: bool) -> str:
    """A sentence on whether the grid convergence index of the quantity `letter` can be trusted.

    The index is the estimate of the finest run's error that a solver's author could make without the true value.
    """
    if trend.gci is None or trend.error is None:
        return f"The runs alone give no grid convergence index for {letter}: they do not change steadily enough"
    at_worst = " at worst" if swept else ""
    words = f"Grid convergence index of {letter}: {percent(trend.gci)}{at_worst}; true error {percent(trend.error)}"
    if trend.gci_covers == 1:
        return f"{words}{at_worst}, so the index can be trusted here"
    # The share of the rows on which the index surely fails, or else of those on which it is not sure to hold.
    share = trend.gci_fails or (1 - (trend.gci_covers or 0))
    where = f" on {math.ceil(round(100 * share, 6))}% of the rows" if swept else ""
    if trend.gci_fails:
        return f"{words}{at_worst}, so the index is too hopeful{where}"
    return f"{words}{at_worst}: within the doubt of the values, it is too close to tell{where}"


def trends(report: Outcome, series: Series) -> Iterator[str]:
    """Sentences on where a series is heading, and then one on its grid convergence index. They have no full stop.

    There is one for Y, and one for each of G, B and S11 that is judged. For a sweep of Y, G and B have one only if they
    are heading for a wrong value.
    """
    tolerance = report.tolerance
    swept = bool(series.variable)
    whole = series.runs[-1].cases[0].measures[0].label
    if whole == "Y" or not tolerance.by_parts:
        yield f"{whole} {_trend(series.whole, swept)}"
    if tolerance.s11:
        yield f"S11 {_trend(series.reflection, swept, relative=False)}"
    if tolerance.by_parts:
        for letter, trend in zip(LETTERS, series.parts, strict=False):
            if not swept or trend.misses or whole != "Y":
                yield f"{letter} {_trend(trend, swept)}"
    of_g = tolerance.by_parts and len(series.parts) == 1
    trend = series.parts[0] if of_g else series.whole
    if trend.error is not None:  # An assessment that an earlier release pickled has none.
        yield _convergence_index(trend, "G" if of_g else whole, swept)


def case_verdict(case: Case, verdict: Verdict | None) -> str:
    """The word for a table's column of verdicts: that for `verdict`, which is G's or B's, or with None the row's.

    If something other than Y or S11 keeps the row from passing, it is named, as in "FAIL (current)". A row that a finer
    mesh supersedes has "(coarser)" instead.
    """
    if case.coarse:
        return "(coarser)"
    if verdict:
        return WORDS[verdict]
    deciding = next((measure for measure in case.measures if measure.verdict == case.verdict != PASS), None)
    if deciding and case.parts and deciding.name not in ("admittance", "s11"):
        return f"{WORDS[case.verdict]} ({deciding.name.replace('_', ' ')})"
    return WORDS[case.verdict]


def error_of(part: Comparison) -> str:
    """The relative error of a G or a B as text. One that is lost in the true value's own is a bound: "<1.2e-12"."""
    if is_bounded(part):
        return f"<{_scientific(part.relative(part.miss + part.truth_error))}"
    return _scientific(part.error)


def digits_of(part: Comparison) -> str:
    """How many digits of a G or a B are right. A "+" says that the solver gave more than the true value has."""
    limited_by_truth = part.digits == part.known_digits < part.reading.digits
    return f"{part.digits}+" if limited_by_truth else f"{part.digits}"


def whole_cells(case: Case) -> list[str]:
    """Four cells for a row that is judged as a whole: the solver's value, the true one, and the errors of Y and S11.

    The values are impedances, or G in mS if the source has no width. A row with no admittance has only the third cell,
    which lists its measures.
    """
    if not case.deviation or not case.truth:
        return ["", "", ", ".join(f"{measure.label} {amount(measure)}" for measure in case.measures), ""]
    whole, s11 = case.measures[:2]
    yours = [part.value for part in case.sample.parts]
    true = case.truth.values
    of_g = whole.label == "G"
    our_error = case.truth.errors[0] if of_g else math.hypot(*case.truth.errors)
    if abs(case.deviation.miss) < _CLEAR * our_error and whole.verdict != FAIL and s11.verdict != FAIL:
        shown_error = 0.0
        whole_text, s11_text = (f"<{amount(x, x.error + x.doubt)}" for x in (whole, s11))
    else:
        shown_error = whole.error
        whole_text, s11_text = amount(whole), amount(s11)
    if of_g:
        values = [millisiemens(g, shown_error) for g in (yours[0], true[0])]
        return [*values, whole_text, s11_text if s11.allowed else ""]
    return [*(impedance(g, b, shown_error) for g, b in (yours, true)), whole_text, s11_text]


def part_verdicts(report: Outcome) -> Iterator[Paragraph]:
    """A paragraph on the worst G and one on the worst B, if `rtol` judges them."""
    if not report.tolerance.by_parts:
        return
    for index, letter in enumerate(LETTERS):
        worst = report.worst(index)
        if worst:
            case, part = worst
            noun = "digit" if part.digits == 1 else "digits"
            digits = f"{digits_of(part)} {noun}"
            text = f"worst error {error_of(part)}, {digits} right, at {clipped(case.label)}"
            yield Paragraph(letter, text, part.verdict)


def gates(report: Outcome) -> Iterator[Paragraph]:
    """A paragraph for each demand on the run as a whole, under the name of its option."""
    for gate in report.gates:
        yield Paragraph(option(gate.name), clipped(gate.message, 2000), PASS if gate.met else FAIL)


def tally(report: Outcome) -> str:
    """What follows the verdict on its line: the counts of the cases, and whatever else bears on the verdict."""
    words = {PASS: "passed", FAIL: "failed", UNDECIDED: "undecided", SKIPPED: "skipped"}
    text = ", ".join(f"{count} {words[verdict]}" for verdict, count in report.counts.items() if count)
    coarse = sum(case.coarse for case in report.cases)
    if coarse:
        text += f"; {coarse} on coarser meshes not counted"
    wrong_limits = sum(series.misses for series in report.series)
    if wrong_limits:
        text += f"; {wrong_limits} series heading for a wrong value"
    judged = (series.judged_trends(report.tolerance) for series in report.series if not series.misses)
    diverging = sum(any(trend.verdict == DIVERGES for trend in trends) for trends in judged)
    if diverging:
        text += f"; {diverging} series diverging"
    unmet = [f"{option(gate.name)} is not met" for gate in report.gates if not gate.met]
    return "; ".join([text, *unmet, *report.cautions])
