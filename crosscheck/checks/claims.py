"""Three claims of the report, measured with the fast path. See docs/findings.md."""

import math

import numpy as np

import fastpath

from .verdict import Check, Job, at_most, known

#: The report prints admittances to four figures.
_PRINTED = 1e-3
#: How "considerably greater" is read in the report's condition on h and b.
TALL = 5


def _error_of_35() -> list[Check]:
    checks = []
    for gap, size in ((0.01, 0.00133305), (0.0999, 0.0177345)):
        radius = np.array([0.001, 0.00926, 0.0159, 0.05, 0.15])[:, None]
        length = TALL * (radius + gap) + np.linspace(0, 0.5, 26)
        report, exact = (
            fastpath.admittance(radius, 1 + gap / radius, length, method=method).to_complex("physics")
            for method in ("report", "exact")
        )
        error = np.abs(report / exact - 1)
        i, j = np.unravel_index(error.argmax(), error.shape)
        detail = f"worst relative error for h >= {TALL}b, at a/lambda = {radius[i, 0]}, h/lambda = {length[i, j]:.3f}"
        checks.append(known(f"[35] with b - a = {gap:.2g} lambda", error[i, j], _PRINTED, detail, size=size))
    return checks


def _no_correction() -> list[Check]:
    checks = []
    for radius, size in ((0.001, 0.0278948), (0.00999, 0.190624)):
        ratio = [1.1, 2, 4, 9.99]
        apparent, tem = fastpath.admittance(radius, ratio), fastpath.tem_admittance(radius, ratio)
        shift = np.abs(tem.susceptance / apparent.susceptance - 1)
        detail = f"the correction is {shift[0]:.1%} of B at b/a = 1.1 and {shift[-1]:.1%} at 10"
        checks.append(
            known(f"no correction needed at a/lambda = {radius:.2g}", shift.max(), _PRINTED, detail, size=size)
        )
    return checks


def _second_mode() -> list[Check]:
    base, there = np.abs(fastpath.modal_current(0.3 / math.tau, 1.25, 2, [0, 0.8 / math.tau]))
    return [
        known(
            "TM02 current of 0.002 I_o2",
            abs(there / 0.002 - 1),
            0.25,
            f"it is {there:.3e} with I_o2 of [A-7]",
            size=0.988631,
        ),
        at_most(
            "TM02 current of 0.002 times that at the feed",
            abs(there / base - 0.002),
            0.0005,
            f"it is {there / base:.6f}, which rounds to the printed figure",
        ),
    ]


def jobs(full: bool) -> list[Job]:
    return [_error_of_35, _no_correction, _second_mode]
