"""A seeded survey of the whole supported range, which measures how accurate the two packages really are.

`cables`, `gaps`, `surroundings` and `near_fields` draw the `SurveyCase` values of `case`. `measure` compares the fast
path with `reference` on each, and `reference` with itself at more digits on some. `summary` turns the measurements into
a table and a picture. Run it with `python -m crosscheck.survey`; docs/reference/measurements.md has the
results.

A seed fixes the cases only as long as the random numbers are drawn in the same order.
"""
