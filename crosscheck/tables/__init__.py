"""Golden tables: true values from `reference`, as files that a test suite in any language can read.

`monopole table` makes one in four steps.

1. The request becomes rows of checked inputs. For antennas, `grid` takes them from the options' ranges and `lists` from
a file (with `boxes` to check a long one quickly), in the cells of `antenna_rows`. For the 1968 report's quantities,
`report_requests` does both.
2. `making` spreads the rows over local workers or a `cluster`, and keeps each finished one in a `resume` file.
3. `quantities` computes each row, and `rounding` rounds it correctly.
4. The `table.Table` is written as CSV or JSON by `files`, or as bare numbers by `plain`.

`catalogue` lists and loads the tables that the package ships in `data`. Their rows are stated in `benchmarks`,
`solution_cases`, `graded`, `figures` and `report_cases`.
"""

from .catalogue import load_table, table_names
from .table import Table

__all__ = ["Table", "load_table", "table_names"]
