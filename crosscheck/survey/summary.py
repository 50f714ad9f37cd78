"""The survey's result, as a table and as a picture."""

import io
import random
from statistics import median

from matplotlib.figure import Figure

from .measure import Measurement

Groups = dict[str, list[Measurement]]


def table(groups: Groups) -> str:
    """Markdown, one row for each region."""
    lines = [
        "| Region | Cases | Median error | Peak error | Peak error of G | Peak of error / `.error` | Misses |",
        "|---|--:|--:|--:|--:|--:|--:|",
    ]
    for region, found in groups.items():
        errors = [m.error for m in found]
        g, over = max(m.conductance_error for m in found), max(m.over_estimate for m in found)
        admittances = f"{g:.1e} | {over:.2f}" if over else "- | -"
        misses = sum(not m.passed for m in found)
        lines.append(
            f"| {region} | {len(found)} | {median(errors):.1e} | {max(errors):.1e} | {admittances} | {misses} |"
        )
    return "\n".join(lines)


def picture(groups: Groups) -> bytes:
    """A PNG of every case's error, region by region."""
    figure = Figure(figsize=(8, 1.4 + 0.24 * len(groups)), layout="constrained")
    axes, rng = figure.subplots(), random.Random(0)
    for limit, colour, label in ((1e-12, "C0", "everyday"), (1e-10, "C1", "elsewhere")):
        points = [
            (max(m.error, 1e-17), row + rng.uniform(-0.3, 0.3))
            for row, found in enumerate(groups.values())
            for m in found
            if m.limit == limit
        ]
        axes.plot([x for x, _ in points], [y for _, y in points], ".", color=colour, alpha=0.7, markersize=5)
        axes.axvline(limit, color=colour, linestyle="--", label=f"promised {label}")
    axes.plot(
        [median(m.error for m in found) for found in groups.values()], range(len(groups)), "k|", ms=16, label="median"
    )
    axes.set(xscale="log", xlabel="relative error of the fast path, against the reference", xlim=(7e-18, 3e-9))
    axes.set_yticks(range(len(groups)), list(groups))
    axes.invert_yaxis()
    axes.grid(axis="x", alpha=0.3)
    figure.legend(loc="outside upper center", ncols=3, frameon=False)
    image = io.BytesIO()
    figure.savefig(image, format="png", dpi=110)
    return image.getvalue()
