"""Judging another implementation of the 1968 report, stage by stage.

`cases` and `runs` put questions to a live one. `judging` sets each value, from a run or from a file, beside the true
one, and `verdicts` sums those up by stage. `explanations` tries the `mistakes`, as `as_printed` computes them, and
`causes` puts the best into words.
"""
