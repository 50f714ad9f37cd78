"""What a run shows with no fit: short segments, an error that refinement leaves, the sign of B, and a wrong wave."""

import math
from dataclasses import replace

import numpy as np
import pytest
from solver_files import LIGHT

import fastpath
from crosscheck.analysis.pulses.waves import Waves
from crosscheck.plots.style import styled
from crosscheck.readers.samples import Results, Segments
from crosscheck.validation.diagnosis import hints
from crosscheck.validation.diagnosis.causes import Cause, likely_causes
from crosscheck.validation.diagnosis.symptoms import short_segments
from crosscheck.validation.series import Run, Series
from crosscheck.validation.trends import CONVERGES, DIVERGES, ELSEWHERE, UNCLEAR, Trend
from reference.problem import Coax, Dipole, Gap, Monopole

Y, RESULTS = 0.004 + 0.003j, Results("run", "table", [])
ON_GAP, ON_CABLE = Dipole(0.002, 0.4, Gap(0.01)), Monopole(0.002, 0.2, Coax(2))
WAVES = Waves(None, RESULTS.zeta, 50, 0, np.array([-1, 0, 1.5]), np.array([1, -4, 0.0]), np.array([0, 2, -1.0]), False)
STUCK = Trend(ELSEWHERE, 1)


@pytest.fixture
def series(rows):
    """Makes a series from the errors of each of its runs. A list has an entry for each run."""

    def series(*errors, trend=STUCK, misses=False, **fields):
        runs = []
        for n, run in enumerate(errors):
            own = {name: x[n] if isinstance(x, list) else x for name, x in fields.items()}
            runs.append(Run(1 / (n + 1), tuple(rows(Y * (1 + np.ravel(run)), [Y] * np.size(run), **own))))
        return Series(tuple(runs), (), None, trend, trend, (), misses)

    return series


def test_short_segments_that_a_wire_code_states(rows):
    def stating(radii, error=0.031, reduced=True, **fields):
        return rows([Y * (1 + error)], [Y], segments=Segments(radii, 5, 5, reduced), **fields)

    (cause,) = likely_causes(RESULTS, stating(1.9) + stating(1.234), []).causes
    words = (
        "Short segments: they are 1.2 radii long, and a reduced (thin-wire) kernel fails below about 2. More segments "
        "make it worse. Use fewer, or an exact kernel."
    )
    assert cause == ("short_segments", words, 0, 0, pytest.approx(math.nan, nan_ok=True), {"segment_radii": 1.234})
    coarse = [replace(case, coarse=True) for case in stating(1)]
    for cases in (stating(2), stating(1, 0.029), stating(1, reduced=False), stating(1, tolerance=0.1), coarse):
        assert short_segments(cases, []) is None


@pytest.mark.parametrize(
    ("errors", "fields", "radii"),
    [
        ((0.5, 0.02, 0.031), {}, 0.5),
        ((0.01, 0.02, 0.029), {}, None),
        ((0.01, 0.05, 0.04), {}, None),
        ((0.01, 0.05, 0.04), {"trend": Trend(DIVERGES, -1)}, 0.5),
        ((0.01, 0.02, 0.04), {"cell": [0.006, 0.003, 0.0015]}, 0.25),
        ((0.01, 0.02, 0.04), {"cell": [0.0058, 0.003, 0.0015]}, None),
        ((0.01, 0.02, 0.04), {"cell": [0.05, 0.03, 0.0121]}, None),
        ((0.01, 0.02, 0.04), {"cell": None}, None),
        ((0.01, 0.02, 0.04), {"hertz": None}, None),
        ((0.01, 0.02, 0.04), {"tolerance": 0.1}, None),
        ((0.01, 0.02, 0.04), {"waves": WAVES}, None),
        ((0.01, 0.02, 0.04), {"segments": Segments(1.5, 5, 5, False)}, None),
        ((0.01, 0.02, 0.04), {"antenna": ON_CABLE}, None),
        ((0.01, 0.02, 0.04), {"antenna": ON_CABLE, "widthless": True}, 0.5),
    ],
)
def test_a_series_that_worsens_as_its_segments_become_short(series, errors, fields, radii):
    """The wire is 6 mm in radius."""
    runs = series(*errors, **{"antenna": ON_GAP, "hertz": LIGHT / 3, "cell": [0.024, 0.004, 0.003]} | fields)
    found = short_segments(runs.cases, [runs])
    assert (found and found.figures) == (radii and {"segment_radii": pytest.approx(radii)})


def hinted(*series, causes=(), cases=()):
    return hints.hints(RESULTS, cases, series, [Cause(name, "", 0, 0, 0) for name in causes])


@pytest.mark.parametrize(
    ("fields", "count"),
    [
        ({"trend": Trend(UNCLEAR, 0.49)}, 1),
        ({"trend": Trend(UNCLEAR, 0.51)}, 0),
        ({"trend": Trend(UNCLEAR, None)}, 0),
        ({"trend": Trend(CONVERGES, 0.3)}, 0),
        ({"trend": Trend(ELSEWHERE, 1, limit_rms=0.021)}, 1),
        ({"trend": Trend(ELSEWHERE, 1, limit_rms=0.019)}, 0),
        ({"tolerance": 0.1}, 0),
        ({"tolerance": 0.1, "misses": True}, 1),
        ({"segments": Segments(5, 5, 5, True)}, 0),
    ],
)
def test_only_a_series_that_fails_and_stalls_gets_the_hint_and_only_once(series, fields, count):
    stalled = series(0.07, 0.05, 0.04, **fields)
    assert (len(hinted(stalled, stalled)), hinted(stalled, causes=["effective_size", "delay"])) == (count, [])


BOUNDARIES = "the boundaries (move the absorber further off, and thicken it)"
RUN, PORT = "the run length (run until the port has rung down)", "the port (its size, its plane and its impedance)"
KERNEL = "the kernel, the quadrature of the self term, the condition at the tips and the model of the source"
ALL_THREE, CUT_SHORT = f"{BOUNDARIES}, at {RUN} and at {PORT}", replace(WAVES, cut_short=True)
IF_MESHED = f"If your solver meshes the space, look at {ALL_THREE}."
OF_SIZE, FIRST = "It looks like a change of size or of capacitance", "so look first at {}, then at {} and at {}."
CENTRE = replace(ON_GAP, feed=Gap(0.01, reading="centre"))


@pytest.mark.parametrize(
    ("fields", "causes", "likeliest", "advice"),
    [
        ({}, [], None, f"Look at {ALL_THREE}."),
        ({"antenna": CENTRE, "waves": WAVES}, [], None, f"Look at {ALL_THREE}."),
        ({"antenna": CENTRE}, [], None, f"Look at {KERNEL}."),
        ({"widthless": True}, [], None, f"Look at {KERNEL}."),
        ({"antenna": ON_GAP}, [], None, f"{IF_MESHED} If it is a wire code, look at {KERNEL}."),
        ({"waves": CUT_SHORT}, [], "run_length", f"The record was cut short, {FIRST.format(RUN, BOUNDARIES, PORT)}"),
        ({}, ["effective_size", "shunt_capacitance"], "port", f"{OF_SIZE}, {FIRST.format(PORT, BOUNDARIES, RUN)}"),
    ],
)
def test_where_to_look_depends_on_the_kind_of_solver(series, fields, causes, likeliest, advice):
    (hint,) = hinted(series(0.07, 0.0994, 0.0984, **fields), causes=causes)
    lead = (
        f"the root mean square error of {'G' if 'widthless' in fields else 'Y'} is 9.9% and then 9.8% on the two finest"
    )
    assert hint.message == f"Refinement does not remove this error: {lead} meshes. {advice}"
    assert (hint.name, hint.figures) == ("refinement", {"likeliest": likeliest})


@pytest.mark.parametrize(("low", "half", "likeliest"), [(0.019, 3, "boundaries"), (0.017, 3, None), (0.2, 2, None)])
def test_an_error_that_is_twice_as_large_at_long_wavelengths_points_to_the_absorber(series, low, half, likeliest):
    (hint,) = hinted(series(0.07, 0.05, [low] * half + [0.009] * half))
    assert hint.figures == {"likeliest": likeliest}


@pytest.mark.parametrize(
    ("length", "change", "count"),
    [
        (0.1, lambda y: y.conjugate(), 1),
        (0.1, lambda y: 1.45 * y.conjugate(), 1),
        (0.1, lambda y: 0.45 * y.conjugate(), 0),
        (0.1, lambda y: y, 0),
        (0.1, lambda y: -y.real, 0),
        (0.242, lambda y: y.conjugate(), 0),  # Near resonance, B is too small to tell.
    ],
)
def test_an_unjudged_b_that_is_near_a_narrow_gaps_once_it_is_negated(rows, length, change, count):
    y = fastpath.solve(Monopole(0.001, length, Gap(length / 20))).admittance.to_complex("engineering")
    stated = Monopole(0.001, length, Coax("1.000000001"))
    cases = rows([change(y)] * 2, [y] * 2, antenna=[stated, replace(stated, length=math.inf)], widthless=True)
    assert [hint.name for hint in hinted(cases=cases)] == ["time_convention"] * count
    assert hinted(cases=[replace(cases[0], coarse=True), *rows([change(y)], [y], antenna=stated)]) == []


@pytest.mark.parametrize(("miss", "percent", "step", "unit"), [(0.3976, "9.9", 1e-9, "ps"), (1e-5, "0.02", 2e-9, "ns")])
def test_the_last_of_the_finest_records_is_set_beside_the_true_wave(rows, monkeypatch, miss, percent, step, unit):
    waves, true = replace(WAVES, times=WAVES.times * step), np.array([0, 2 + miss, -1])
    monkeypatch.setattr(hints, "true_reflection", lambda asked: true if asked is waves else None)
    cases = rows([Y] * 5, waves=[WAVES, waves, WAVES, WAVES, WAVES], mesh=[2, 2, 3, 1, 1], widthless=[0, 0, 0, 1, 0])
    (found,) = hinted(cases=[*cases[:4], replace(cases[4], coarse=True)])
    assert found.message == f"The reflected wave is within {percent}% of the incident peak of the true one."
    assert (found.name, found.figures, hinted(cases=cases)) == (
        "reflected_wave",
        {"error": pytest.approx(miss / 4)},
        [],
    )
    with styled():
        upper, lower = found.pictures[0].draw().axes
    times = waves.times * {"ps": 1e12, "ns": 1e9}[unit]
    drawn = [[times, x] for x in (waves.incident / 4, true / 4, waves.reflected / 4, [0, -25 * miss, 0])]
    assert np.array([line.get_xydata().T for line in upper.lines + lower.lines]) == pytest.approx(np.array(drawn))
    assert [text.get_text() for text in upper.get_legend().texts] == ["incident", "reflected, true", "reflected, yours"]
    assert (upper.get_ylabel(), lower.get_xlabel()) == ("share of the incident peak", f"time ({unit})")
