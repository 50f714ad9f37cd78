"""The verification suite that `monopole check` runs: the evidence that `reference` and `fastpath` are right.

The checks are grouped by subject into `FAMILIES`. A family names modules of this package, each of which has a function
`jobs(full) -> list[Job]`, where `full` asks for the slow and thorough version. `run` spreads the jobs over worker
processes, and each job returns a list of `verdict.Check` values for the command to print.

Four modules hold no jobs and serve the others: `verdict` makes the checks, `packages` puts one question to either
package, `along_wire` integrates a current, and `residual` puts a current into eq. [32].
"""

from collections.abc import Iterator, Sequence
from functools import partial
from importlib import import_module
from typing import NamedTuple

from reference.problem import AccuracyError

from ..runtime.workers import run_jobs
from .verdict import Check, Job


class Family:
    """Checks on one subject. Its `modules` are imported only when it is run, which keeps `--help` quick."""

    def __init__(self, summary: str, *modules: str) -> None:
        self.summary = summary
        self._modules = modules

    def jobs(self, full: bool) -> list[Job]:
        """The jobs of all the family's modules, in order. `full` asks for the slow and thorough version."""
        return [job for module in self._modules for job in import_module(f"{__name__}.{module}").jobs(full)]


FAMILIES = {
    "agreement": Family("the two packages agree", "agreement", "interpolated"),
    "thin_gap": Family("the limit ln(4/pi) of eq. [36]", "thin_gap"),
    "edge": Family("f(r) at the edge of the ground plane", "edge"),
    "routes": Family("the report's computing forms against the contour integrals", "computing_forms"),
    "printed": Family("Tables I and II beside the true values", "report_tables"),
    "equation": Family("the current against eq. [32] itself", "equation"),
    "finite": Family("power balance and limits of the finite monopole", "finite"),
    "gaps": Family("reciprocity, series loads, narrow gaps and metals", "network", "metal"),
    "power": Family("the currents account for the power lost, and for the far field", "power", "far_field"),
    "surroundings": Family("a dipole over ground, or beside a twin", "surroundings"),
    "reception": Family("reception and transmission are reciprocal", "reception"),
    "fields": Family("the near field and the charge obey Maxwell's equations", "near_field"),
    "claims": Family("the report's claims, measured", "claims"),
    "golden": Family("the shipped tables", "golden"),
    "witnesses": Family(
        "Arb's enclosures and a finite-element model",
        *("arb_enclosures", "finite_elements", "meshed_surroundings", "meshed_fields"),
    ),
    "second_method": Family("the values of a second formulation, by boundary elements", "second_method"),
}


class FamilyJob(NamedTuple):
    """A job with the name of its family, which labels the failure if the job cannot confirm a value."""

    family: str
    job: Job


def jobs_of(family: str, full: bool = False) -> list[Job]:
    """The jobs of one family, named by its key in `FAMILIES`. `full` asks for the slow and thorough version."""
    return FAMILIES[family].jobs(full)


def _attempt(family: str, job: Job) -> list[Check]:
    """Run a job. An `AccuracyError` becomes one failed check, so that it does not stop the suite."""
    try:
        return job()
    except AccuracyError as error:
        return [Check(f"{family}: a value could not be confirmed", None, None, "FAIL", str(error))]


def run(jobs: Sequence[FamilyJob], workers: int | None = None) -> Iterator[tuple[int, list[Check]]]:
    """Run the jobs on `workers` processes (None: one for each core). Yields each one's index and checks as it ends."""
    return run_jobs([partial(_attempt, family, job) for family, job in jobs], workers)
