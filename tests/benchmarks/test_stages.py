"""Trying every stage of a solver that answers at once, against the fast path's own time for those answers."""

import fastpath
from crosscheck import validate_solver
from crosscheck.quantities import truth
from crosscheck.validation.stages.cases import stage_cases
from reference import FREE_SPACE_IMPEDANCE


def test_all_stages(compare):
    cases = stage_cases(None, FREE_SPACE_IMPEDANCE, None, None)

    def answers():
        truth.forget()
        return [truth.true_value(case.asks[0].needs[0], FREE_SPACE_IMPEDANCE) for case in cases]

    report = compare("every stage / the fast path for them", lambda: validate_solver(fastpath), answers, 5, rounds=3)
    assert report.counts["pass"] == len(cases)
