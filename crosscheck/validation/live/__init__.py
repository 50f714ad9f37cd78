"""Runs a user's solver, a "live" one, and collects its answers as the same `Results` that a file would give.

`cases` turns the argument `cases` into antennas, and `runs` asks the solver for each antenna on each mesh. `solvers`
puts a request in the form that a function, a module or a program takes, and parses the reply. `processes` runs the
solver in a process of its own, inside which `host` calls Python code. `lifeline` makes sure that the process does not
outlive the validation.
"""
