"""Solutions that use nothing of `reference` or `fastpath` but the statement of the problem.

`enclosures` needs the extra `arb`, and `fem` the extra `fem`. See docs/reference/method.md.
"""
