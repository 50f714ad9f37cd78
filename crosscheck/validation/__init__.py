"""Judging another solver: its files, or the solver itself."""

from .interface import assert_solver, validate_file, validate_solver
from .report import Report

__all__ = ["Report", "assert_solver", "validate_file", "validate_solver"]
