"""Solvers that are run, rather than read."""
