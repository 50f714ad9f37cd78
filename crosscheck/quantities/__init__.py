"""What the 1968 report computes, described once for the golden tables and for the validator.

`stages` lists the report's functions in its order, and `truth` gets their values from either package. `entries` says
how the rows of a table map onto those functions, and `columns` what their inputs may be.
"""
