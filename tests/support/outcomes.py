"""Assessments put together from stated values, for the tests of how they are shown. Nothing is solved.

Unless a row says otherwise, its true Z is 30 + j40 ohms, so Y is 12 - j16 mS, and S11 on 50 ohms is j/2. A small
relative error e of Y then moves S11 by 2 * 50 * 50e / abs(80 + j40)**2 = 0.625e.
"""

from dataclasses import replace
from decimal import Decimal
from fractions import Fraction

from crosscheck.quantities.entries import Result
from crosscheck.quantities.stages import Element, StageCall
from crosscheck.quantities.truth import TrueValue
from crosscheck.readers.claims import Claim, ReportRow
from crosscheck.readers.samples import Reading, Results, Sample
from crosscheck.runtime.wide import wide
from crosscheck.validation.comparisons import Case, Comparison, Deviation
from crosscheck.validation.judging import whole_measures
from crosscheck.validation.outcome import Outcome
from crosscheck.validation.series import Run, Series
from crosscheck.validation.stages.values import CheckedValue
from crosscheck.validation.stages.verdicts import stage_verdicts
from crosscheck.validation.tolerances import Tolerance, worst_of
from crosscheck.validation.trends import CONVERGES, Trend
from crosscheck.validation.truth import Truth
from reference.problem import Dipole, Gap

WIRE = Dipole("0.001", "0.5", Gap("0.02"))
WIRE_WORDS = "dipole, open tube, a = 0.001, length = 0.5 wavelengths; gap of 0.02 in the middle, mean current"
WHOLE, BY_PARTS = Tolerance(whole=0.01), Tolerance(rtol=1e-3)
CONVERGING = Trend(CONVERGES, None)


def reading(text):
    _, digits, exponent = Decimal(text).as_tuple()
    return Reading(Fraction(text), 0.5 * 10.0**exponent, len(digits))


def sample(place="line 2", name="", antenna=WIRE, **more):
    return Sample(place, name, antenna, **more)


def row(error=0, tolerance=WHOLE, *, yours=(), true=(0.012, -0.016), within=(1e-16, 1e-16), ohms=50, **more):
    """A judged row: the texts `yours`, or else 1 + `error` times the truth, which is known to `within` siemens."""
    coarse, others = more.pop("coarse", False), more.pop("measures", ())
    printed = tuple(map(reading, yours or [f"{part * (1 + error):.8e}" for part in true]))
    truth = Truth(tuple(Fraction(str(part)) for part in true), within, "fastpath")
    compared = printed[:1] if more.get("widthless") else printed
    parts = tuple(Comparison.of(x, truth.values[n], within[n], 0, tolerance) for n, x in enumerate(compared))
    y = Deviation.of(parts, ohms)
    measures = (*whole_measures(y, len(parts), tolerance), *others)
    return replace(Case.of(sample(parts=printed, **more), truth, parts, measures, y), coarse=coarse)


def bare_row(*measures, **more):
    """A row with no admittance: it has other measures, or a `fault`."""
    return Case.of(sample(**more), measures=measures)


def value(stage, yours, true=2 + 1j, *, digits=9, within=1e-14, name="value", **fault):
    """A value of one of the report's stages, judged to 1e-3. With a `fault`, it has no number."""
    result = Result(name, (Element(StageCall(stage, ())),))
    if fault:
        return CheckedValue.without_number(Claim(result, **fault))
    claim = Claim(result, wide.mpc(yours), 5 * 10.0**-digits, digits)
    return CheckedValue.of(claim, TrueValue(wide.mpc(true), within), "reference", BY_PARTS)


def stage_row(*values, grade="", antenna=None, **more):
    inputs = ReportRow(values[0].stage, {"ratio": "3"}, grade=grade)
    case = bare_row(antenna=antenna, of_report=inputs, **more)
    return replace(case, values=values, verdict=worst_of(x.verdict for x in values))


def series(*runs, variable=None, whole=CONVERGING, s11=CONVERGING, parts=(CONVERGING,) * 2, lost=(), misses=False):
    """Each run is a list of the rows of one mesh."""
    runs, lost = (tuple(Run(rows[0].sample.mesh, tuple(rows)) for rows in kind) for kind in (runs, lost))
    return Series(runs, lost, variable, whole, s11, parts, misses)


def meshes(*errors, tolerance=WHOLE, **more):
    """The runs of one antenna with these errors, on meshes of 0.4, 0.2, 0.1 and so on."""
    last = len(errors) - 1
    return [[row(error, tolerance, mesh=0.4 / 2**n, coarse=n < last, **more)] for n, error in enumerate(errors)]


def outcome(*cases, tolerance=WHOLE, series=(), **found):
    """The assessment of these rows, which come after those of the `series`."""
    cases = [*(case for one in series for run in (*one.runs, *one.lost) for case in run.cases), *cases]
    results = Results("run.csv", "table", [case.sample for case in cases])
    found = {"resonances": (), "causes": (), "findings": (), "notes": (), "stages": stage_verdicts(cases), **found}
    return Outcome(results, tolerance, cases, series, **found)
