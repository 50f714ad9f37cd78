"""Checks, golden tables, validation of other codes, plots and the `monopole` command."""
