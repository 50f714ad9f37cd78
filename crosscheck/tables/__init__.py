"""Golden tables: making them, their files, and those that the package ships."""

from .catalogue import load_table, table_names
from .table import Table

__all__ = ["Table", "load_table", "table_names"]
