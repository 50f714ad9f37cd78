"""Tables: delimited text, JSON and workbooks.

A file becomes a `Grid` of text, whatever its format. A `Vocabulary` gives its headings their meaning, in a `Sheet`.
"""
