"""Judging another solver: its files, or the solver itself."""

from .interface import assert_solver, validate_file, validate_solver
from .reports import Report
from .reports import stored_report as stored_report  # Pickles look for it here.

__all__ = ["Report", "assert_solver", "validate_file", "validate_solver"]
