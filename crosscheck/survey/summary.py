"""The survey's measurements, summarised by region as a Markdown table and as a picture.

The command prints the table, and writes the picture if it is given `--plot`. The manual shows both.
"""

import io
import random
from statistics import median

from matplotlib.figure import Figure

from .measure import Measurement

#: Measurements, by the name of their region.
Groups = dict[str, list[Measurement]]


def table(groups: Groups) -> str:
    """A Markdown table with a row for each region: its median and peak errors, and how many cases miss."""
    lines = [
        "| Region | Cases | Median error | Peak error | Peak error of G | Peak of error / `.error` | Misses |",
        "|---|--:|--:|--:|--:|--:|--:|",
    ]
    for region, found in groups.items():
        errors = [m.error for m in found]
        of_conductance = max(m.conductance_error for m in found)
        over_estimate = max(m.over_estimate for m in found)
        admittances = f"{of_conductance:.1e} | {over_estimate:.2f}" if over_estimate else "- | -"
        misses = sum(not m.passed for m in found)
        lines.append(
            f"| {region} | {len(found)} | {median(errors):.1e} | {max(errors):.1e} | {admittances} | {misses} |"
        )
    return "\n".join(lines)


def picture(groups: Groups) -> bytes:
    """The bytes of a PNG with a dot for each case's error, a row for each region, and the two promised limits."""
    figure = Figure(figsize=(8, 1.4 + 0.24 * len(groups)), layout="constrained")
    axes = figure.subplots()
    rng = random.Random(0)  # Scatters the dots of a row, so that they do not hide each other.
    for limit, colour, label in ((1e-12, "C0", "everyday"), (1e-10, "C1", "elsewhere")):
        errors, heights = [], []
        for row, found in enumerate(groups.values()):
            for m in found:
                if m.limit == limit:
                    errors.append(max(m.error, 1e-17))  # A logarithmic axis cannot show 0.
                    heights.append(row + rng.uniform(-0.3, 0.3))
        axes.plot(errors, heights, ".", color=colour, alpha=0.7, markersize=5)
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
