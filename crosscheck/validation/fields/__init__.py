"""What is assessed besides the admittance: currents, patterns, efficiency, and the equivalent width of a source.

`measures` finds each row's errors, for `judging`. Once the rows are judged, `remarks` makes findings of them: hints on
the worst curves, with plots from `pictures`, and, from `width`, the gap on which a source of no width would have the
right B.
"""
