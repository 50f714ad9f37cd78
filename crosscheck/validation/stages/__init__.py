"""Judging another implementation of the 1968 report, stage by stage.

A stage is one of the report's functions, such as `kernel` or `beta`; `quantities.stages` lists them. A claim is what
the implementation says that one value is. The data flows through the modules in this order:

    cases.py         what to ask a live implementation
    runs.py          asks it, and turns its replies into claims. Those of a file come from `readers` instead.
    judging.py       finds the true value of each claim
    values.py        one claim beside its true value, with a verdict
    verdicts.py      sums those up by stage, and finds the first stage that is wrong
    mistakes.py      the report's errata and the other mistakes that can be recognised
    as_printed.py    computes the stages with those mistakes made on purpose
    explanations.py  finds the mistakes that best reproduce a wrong stage's values
    causes.py        puts those into words
"""
