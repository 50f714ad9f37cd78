"""A seeded survey of the whole supported range: `python -m crosscheck.survey`. See docs/reference/measurements.md."""
