"""What is assessed besides the admittance: currents, charges, near fields, patterns, efficiency, and a source's width.

`measures` finds each row's errors, for `judging`. It takes true currents and patterns from `true_curves`, and leaves
near fields and charges to `points`. Once the rows are judged, `remarks` makes findings of them: hints on the worst
curves, with plots from `pictures`, and, from `width`, the gap on which a source of no width would have the right B.
"""
