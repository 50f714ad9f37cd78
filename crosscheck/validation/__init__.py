"""Judges another solver, from its result files or by running it, and assesses its errors and their likely causes.

The data flows through the modules in this order:

1. `interface` has the public functions, and `arguments` checks what they are given.
2. `reading` (with `rows`) turns files into one `Results`, a list of `Sample`s or "rows". `live` gets the same by
   running a solver. `widthless` applies --delta-gap to either.
3. `judging` sets each row beside its true value, which comes from `truth` or `swept_truth`, and makes a `Case` of it.
   It uses `comparisons` for G and B, `reflection` for S11, `fields` for currents, fields and efficiency, and `stages`
   for the intermediate quantities of the 1968 report. `tolerances` has the rule for a verdict.
4. `outcome` gathers what is found across rows: convergence as the mesh is refined (`series`, `trends`), shifted
   resonances (`resonance_shifts`, `sweeps`), likely causes (`diagnosis`) and remarks (`findings`, `notes`, `cautions`,
   `conductance`, `own_parts`). `gates` and `baselines` then check any demands on the run as a whole.
5. `reports` has `Report`, the assessment that the user gets. `display` writes it as text, JSON, HTML or JUnit XML,
   naming rows by `labels`. `old_reports` opens the assessments that releases 0.1.0 and 0.2.0 pickled.

These words recur. Admittances are G + jB in siemens, with B > 0 capacitive.

- "yours" is the solver's value, and a "miss" is how far it lies from the true value.
- "slack" is the most that rounding for printing may have changed the solver's value.
- "doubt" is the uncertainty of a miss: the slack, plus the error of the true value.
- `zeta` is the impedance of free space, in ohms.
"""

from .interface import assert_solver, validate_file, validate_solver
from .reports import Report
from .reports import stored_report as stored_report  # Pickles look for it here.

__all__ = ["Report", "assert_solver", "validate_file", "validate_solver"]
