"""The verification suite. Each family is a module here with `jobs(full) -> list[Job]`."""

from collections.abc import Iterator, Sequence
from functools import partial
from importlib import import_module

from reference.problem import AccuracyError

from ..runtime.workers import run_jobs
from .verdict import Check, Job

FAMILIES = {
    "agreement": "the two packages agree",
    "thin_gap": "the limit ln(4/pi) of eq. [36]",
    "edge": "f(r) at the edge of the ground plane",
    "routes": "the report's computing forms against the contour integrals",
    "printed": "Tables I and II beside the true values",
    "equation": "the current against eq. [32] itself",
    "finite": "power balance and limits of the finite monopole",
    "claims": "the report's claims, measured",
    "golden": "the shipped tables",
    "witnesses": "Arb's enclosures and a finite-element model",
}


def jobs_of(family: str, full: bool = False) -> list[Job]:
    module = "report_tables" if family == "printed" else family
    jobs: list[Job] = import_module(f"{__name__}.{module}").jobs(full)
    return jobs


def _attempt(family: str, job: Job) -> list[Check]:
    try:
        return job()
    except AccuracyError as error:
        return [Check(f"{family}: a value could not be confirmed", None, None, "FAIL", str(error))]


def run(jobs: Sequence[tuple[str, Job]], workers: int | None = None) -> Iterator[tuple[int, list[Check]]]:
    """The index and the checks of each (family, job), as it finishes."""
    return run_jobs([partial(_attempt, family, job) for family, job in jobs], workers)
