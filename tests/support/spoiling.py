"""Ways to spoil the code a little, and to see which checks then fail."""

from functools import cached_property

SMALL = 1 + 1e-9


def red(job):
    """Which of its checks fail, counted from 0."""
    return [i for i, check in enumerate(job()) if check.verdict == "FAIL"]


def spoil(monkeypatch, owner, name, change):
    """Pass the result of a function, a method or a property through `change`."""
    original = vars(owner)[name]
    if isinstance(original, property | cached_property):
        getter = original.fget if isinstance(original, property) else original.func
        monkeypatch.setattr(owner, name, property(lambda self: change(getter(self))))
    else:
        monkeypatch.setattr(owner, name, lambda *arguments, **options: change(original(*arguments, **options)))


def nudged(value):
    return value * SMALL
