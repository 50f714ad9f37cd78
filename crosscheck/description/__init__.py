"""An antenna as named values: a command's options, a table's columns, JSON keys and a live solver's keywords.

`properties` is the one table of those names. `building` makes a `Monopole` or a `Dipole` of them, and `writing` takes
one apart again.
"""
