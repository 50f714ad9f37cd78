"""An antenna as named values: a command's options, a table's columns, JSON keys and a live solver's keywords.

`properties` is the one table of those names. Each entry has one of the `codecs`, which reads and writes its kind of
value; the syntax of a load is in `load_text`. `building` makes a `Monopole` or a `Dipole` of the values, and `writing`
takes one apart again. `ranges` reads START:STOP:COUNT in place of a value, and `thin_gap` supplies a feed for an
antenna whose source has no width.
"""
