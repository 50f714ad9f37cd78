"""The verification suite. A family draws on modules here that have `jobs(full) -> list[Job]`."""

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
        self.summary, self._modules = summary, modules

    def jobs(self, full: bool) -> list[Job]:
        return [job for module in self._modules for job in import_module(f"{__name__}.{module}").jobs(full)]


FAMILIES = {
    "agreement": Family("the two packages agree", "agreement", "interpolated"),
    "thin_gap": Family("the limit ln(4/pi) of eq. [36]", "thin_gap"),
    "edge": Family("f(r) at the edge of the ground plane", "edge"),
    "routes": Family("the report's computing forms against the contour integrals", "routes"),
    "printed": Family("Tables I and II beside the true values", "report_tables"),
    "equation": Family("the current against eq. [32] itself", "equation"),
    "finite": Family("power balance and limits of the finite monopole", "finite"),
    "gaps": Family("reciprocity, series loads, narrow gaps and metals", "network", "metal"),
    "power": Family("the currents account for the power lost, and for the far field", "power", "far_field"),
    "claims": Family("the report's claims, measured", "claims"),
    "golden": Family("the shipped tables", "golden"),
    "witnesses": Family("Arb's enclosures and a finite-element model", "arb_enclosures", "finite_elements"),
    "second_method": Family("the values of a second formulation, by boundary elements", "second_method"),
}


class FamilyJob(NamedTuple):
    family: str
    job: Job


def jobs_of(family: str, full: bool = False) -> list[Job]:
    return FAMILIES[family].jobs(full)


def _attempt(family: str, job: Job) -> list[Check]:
    try:
        return job()
    except AccuracyError as error:
        return [Check(f"{family}: a value could not be confirmed", None, None, "FAIL", str(error))]


def run(jobs: Sequence[FamilyJob], workers: int | None = None) -> Iterator[tuple[int, list[Check]]]:
    """The index and the checks of each job, as it finishes."""
    return run_jobs([partial(_attempt, family, job) for family, job in jobs], workers)
