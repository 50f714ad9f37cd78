"""Golden tables: making them, their files, and those that the package ships."""

from .table import Table

__all__ = ["Table"]
