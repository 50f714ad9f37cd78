"""Reads tables of antennas and of a solver's results, from delimited text, JSON or a workbook.

A file passes through four steps.

1. From text to a `Grid` of cells, which are still strings. `tabular.read_grid` tells the format. `delimited` reads text
   and the sheets of a workbook: `layout` finds the header and the separator, `shape` tells rows from other lines,
   `comments` and `settings` collect what stands around the rows, and `plain` decodes the layout of `monopole table
   --plain`. `json_rows` and `json_values` read JSON. `grid` joins the pieces into one table, and `naming` parses the
   option --columns.
2. From a grid to a `Sheet` (in `sheet`), whose columns have a meaning and a unit. `headings` parses a heading against a
   `Vocabulary`, such as the one in `vocabulary`, and `columns` finds its unit. `usage` records which columns are used,
   so that the file's account can list the others.
3. From a sheet to the antenna of each row. `readers.antennas` does this with the help of `sources` (which column,
   setting or option gives each part), `scales` (wavelengths or metres) and `leftovers` (unknown columns that could
   describe the antenna).
4. From a sheet to `Results`. `admittances` reads Y, Z or S11, with `phasors`, `lone_parts` and `repeats`. `curves`
   reads values at places, through `currents`, `near_fields`, or `patterns` and `directions`, which share `amplitudes`,
   `positions` and `runs`. `report_rows` and `report_values` read the quantities of the 1968 report.

Some words are used throughout. A "setting" is a value that is stated once for many rows, in a comment or a JSON key. A
"field" is a column or a setting. A number's "slack" is how far its rounding may have moved it. The "account" lists what
in a file was used and what was left out, and a "ledger" keeps that record line by line.
"""
