"""The notes and hints on curves, on points and on sources of no width, from measures that are made to order."""

import math
from collections import Counter
from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest

import fastpath
from crosscheck.readers.fields import Curve, Spot
from crosscheck.readers.samples import Reading, Results, Sample
from crosscheck.validation.comparisons import Case
from crosscheck.validation.fields import remarks, width
from crosscheck.validation.fields.measures import CurveMeasure
from crosscheck.validation.fields.points import Compared, PointMeasure
from reference.problem import Dipole, Gap, Load, Monopole

RESULTS, DIPOLE = Results("run", "table", []), Dipole(0.001, 0.5, Gap(0.02))
OTHER_SIGN = "fits with the opposite sign of time. Its phases are read in exp(+j w t)."
OF_WAVE = "a wavelength of the wave's E_theta"
TRUE, SIZES = np.array([3 + 4j, 2 - 1j, 1j, -2]), np.array([5.0, 3, 1, 2])


def curve(quantity, values, truth=TRUE, allowed=0.01, **more):
    printed = Curve(quantity, tuple(Spot(0, x, 0) for x in values), phased=np.iscomplexobj(values))
    name = "current" if "current" in quantity else "pattern"
    return CurveMeasure(
        name, name.title(), abs(values - truth).max() / 5, 0, allowed, curve=printed, truth=truth, **more
    )


def points(name, values, **more):
    truth = TRUE[: len(values), None]
    compared = Compared(None, None, values[:, None], truth, abs(truth[:, 0]), True)
    return PointMeasure(name, name.title(), compared.misses.max(), 0, 0.01, compared=compared, **more)


def case(*measures, antenna=DIPOLE, **fields):
    return Case.of(Sample("line 1", "", antenna, **fields), measures=measures)


def said(*cases, title=None):
    return {x.name: x.message for x in remarks.field_findings(RESULTS, cases) if title in (None, x.title)}


def scaled(quantity, words, source="at the feed"):
    return f"The {quantity} has the right shape, but is {words}. It is compared for one volt {source}."


@pytest.mark.parametrize(
    ("measure", "hint"),
    [
        (curve("current", TRUE.conj()), f"The current {OTHER_SIGN}"),
        (curve("current", TRUE * 1.2345j), scaled("current", "1.23 times the true one at -90 degrees")),
        (curve("current", TRUE * 1.11), scaled("current", "1.11 times the true one at 0 degrees")),
        (curve("received current", SIZES / 4, SIZES), scaled("received current", "0.25 times the true one", OF_WAVE)),
        (curve("gain", SIZES * 2, SIZES), "The pattern has the right shape, but is +6.02 dB from the true one."),
        (points("charge", TRUE * 3j), scaled("charge", "3 times the true one at -90 degrees")),
        (curve("current", TRUE * 1.09), None),
        (curve("current", TRUE[:3] * 3, TRUE[:3]), None),
        (curve("current", TRUE * 3, across=True), None),
        (curve("current", TRUE * 0), None),
        (curve("current", TRUE, TRUE * 0), None),
        (points("charge", TRUE * 1.09), None),
        (points("charge", TRUE[:3] * 3), None),
    ],
)
def test_a_factor_or_the_sign_of_time_is_hinted_at_unless_the_solver_is_a_wire_code(measure, hint):
    assert said(case(measure), title="Hint") == ({f"{measure.name}_scale": hint} if hint else {})
    assert said(case(measure, parts=(Reading(1, 0, 1),)), title="Hint") == {}


@pytest.mark.parametrize(("factor", "small", "large"), [(1.2, 0.19, 0.21), (3, 0.48, 0.52)])
def test_a_factor_must_leave_under_a_fifth_of_the_error_and_a_tenth_of_the_peak(factor, small, large):
    truth = -np.array([5, 3, 1, 0j])
    cases = [case(curve("current", factor * (truth - [0, 0, 0, left]), truth)) for left in (small, large)]
    assert [len(said(x, title="Hint")) for x in cases] == [1, 0]


def test_a_gain_that_is_a_realised_gain_and_the_reverse():
    z = 1 / fastpath.solve(DIPOLE).admittance.to_complex("engineering")
    root = math.sqrt(1 - abs((z - 312.34) / (z + 312.34)) ** 2)
    decibels, error = -20 * math.log10(root), 1 - root

    def hints(quantity, values, truth, allowed=0.01):
        findings = remarks.field_findings(RESULTS, [case(curve(quantity, values, truth, allowed), reference=312.34)])
        return [(x.message, x.figures) for x in findings if x.name == "mismatch"]

    fit = f"the mismatch to 312.3 ohms, which is {decibels:.2f} dB, to within 1.2% of the peak. If it is a"
    end, off = "gain, name it so, in its heading or with --columns.", np.array([0, 0, 5, 0])
    figures = pytest.approx({"reference_impedance": 312.34, "decibels": decibels, "remainder": 0.0123})
    words = f"The gain fits the true one less {fit} realised {end}"
    assert hints("gain", SIZES * root + 0.0123 * off, SIZES) == [(words, figures)]
    words = f"The realised gain fits the true one without {fit} {end}"
    assert hints("realised gain", SIZES - 0.0123 * off, SIZES * root) == [(words, figures)]
    # It may leave a fifth of the error, or up to a half if that is within the tolerance.
    for left, allowed, count in ((0.19, 0.01, 1), (0.21, 0.01, 0), (0.48, 0.6, 1), (0.52, 0.6, 0), (0, 1.1, 0)):
        assert len(hints("gain", SIZES * root + left * error * off, SIZES, allowed * error)) == count
    assert hints("shape", SIZES * root, SIZES) == []


def test_the_worst_curve_of_each_kind_on_the_finest_mesh_is_drawn():
    small, worst, coarse = (curve("current", TRUE * x) for x in (1.01, 1.03, 1.05))
    cases = [case(small, curve("gain", SIZES, SIZES, idle="why")), case(worst), replace(case(coarse), coarse=True)]
    note, idle = remarks.field_findings(RESULTS, cases)
    lead = "The error of a current or a pattern is a share of its true peak."
    assert note.message == f"{lead} A pattern is compared as a field strength, so 1% is 0.09 dB at the peak."
    assert [x.title for x in note.pictures] == [
        f"{x}, in the run where its error is largest" for x in ("Current", "Pattern")
    ]
    assert (note.pictures[0].draw.args[0], idle.message) == (worst.curve, "A pattern has no part in the verdict: why.")
    (note,) = remarks.field_findings(RESULTS, [case(small)])
    assert (note.message, note.pictures[0].title) == (lead.replace(" or a pattern", ""), "Current")


def test_the_notes_on_points():
    charge = points("charge", TRUE, idle="why", left_out=Counter(dark=2))
    field = points("field", TRUE, idle="how", left_out=Counter(dark=3, far=1))
    of_field, of_charge = (said(case(x))["near_fields"] for x in (field, charge))
    assert (of_field[:26], of_charge[:22]) == ("The error of a near field ", "The error of a charge ")
    assert [(x.name, x.message, len(x.pictures)) for x in remarks.field_findings(RESULTS, [case(charge, field)])] == [
        ("near_fields", f"{of_field} {of_charge}", 2),
        ("points_left_out", "Values that have no true one are left out: 5 where dark; 1 where far.", 0),
        ("idle_points", "The charge has no part in the verdict: why.", 0),
    ]


@pytest.mark.parametrize(
    ("widths", "key", "sizes", "more"),
    [
        ([0.012341, 0.012342], None, "0.0123 wavelengths", ""),
        ([0.05, 0, 0.1], 1, "0.05 to 0.1 wavelengths (2 to 4 segments)", " No width makes it right in 1 of the runs."),
        ([*range(1, 24)], None, "1 to 23 wavelengths", " This is from 12 of the 23 runs, evenly spread."),
        ([0], None, "", "No width of gap that fits on the wire would make B right, so its error has another cause."),
    ],
)
def test_the_equivalent_widths_in_words(monkeypatch, widths, key, sizes, more):
    monkeypatch.setattr(remarks, "equivalent_width", lambda antenna, b, zeta: b or None)
    cases = [case(parts=(Reading(7, 0, 1), Reading(b, 0, 1)), widthless=True, mesh=0.1, series_key=key) for b in widths]
    (found,) = remarks.field_findings(RESULTS, [*cases, case(parts=cases[0].sample.parts), case(widthless=True)])
    assert found.message == (sizes and f"B would be right for a gap whose width is {sizes}, read at its centre.") + more
    first = {"case": "line 1", "wavelengths": widths[0] or None, "segments": key and pytest.approx(2)}
    assert found.figures["runs"][0] == first


@pytest.mark.parametrize(
    ("antenna", "widest"),
    [
        (DIPOLE, 0.25),
        (Dipole(0.001, 0.5, Gap(0.01, -0.15)), 2 * 0.08),  # It reaches four fifths of the way to the tip.
        (Dipole(0.001, 0.5, Gap(1e-8, 0.1), loads=[Load((5, 0), 0.02, 0.14)]), 2 * 0.03),
        (Dipole(0.001, 0.5, Gap(1e-8, 0.1), loads=[Load((5, 0), 0.02, 0.05)]), 2 * 0.04),
        (Monopole(0.001, 0.1, Gap(1e-8)), 0.08),
        (Monopole(0.001, 0.3, Gap(1e-8, 0.03)), 2 * 0.03),
    ],
)
def test_an_equivalent_gap_keeps_clear_of_the_tips_the_loads_and_the_ground(monkeypatch, antenna, widest):
    solver = SimpleNamespace(admittance=lambda x: SimpleNamespace(susceptance=-math.log(x.feed.width)))
    monkeypatch.setattr(width, "Solver", lambda zeta, stand_in: solver)
    found = [width.equivalent_width(antenna, -math.log(x), RESULTS.zeta) for x in (2.5e-8, 0.99 * widest, widest)]
    assert found == [pytest.approx(2.5e-8, rel=1e-3), pytest.approx(0.99 * widest, rel=1e-3), None]
