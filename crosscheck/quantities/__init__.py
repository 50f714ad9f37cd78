"""What the 1968 report computes, described once for the golden tables and for the validator.

A row of a table becomes a number in four steps. `columns` says what each input of the row may hold. `entries` turns the
row into the results that it stands for, each made of numbers that the report's functions return. `stages` lists those
functions, in the report's order, and checks their arguments. `truth` then gets each number, with its error, from
`reference` or `fastpath`.
"""
