"""Hypothesis strategies over the whole supported range."""

import math

from hypothesis import strategies as st


def _between(draw, low, high):
    """Log-uniform, with the ends likely, as a six-digit decimal inside them."""
    low, high = low * (1 + 1e-5), high * (1 - 1e-5)
    return float(f"{low * (high / low) ** draw(st.floats(0, 1)):.6g}")


@st.composite
def antennas(draw, finite=None):
    """Keyword arguments of `admittance`."""
    radius = _between(draw, 1e-8, 2)
    permittivity = draw(st.sampled_from([1, 1, 2.1, 10, 100]))
    gap = _between(draw, 1.001e-9, min(9999, 0.35 / math.sqrt(permittivity) / radius))
    finite = draw(st.booleans()) if finite is None else finite
    length = _between(draw, max(1e-4, radius * gap / 10, radius / 100), 1e4) if finite else math.inf
    end = draw(st.sampled_from(["tube", "rod"]))
    return {"radius": radius, "ratio": 1 + gap, "length": length, "permittivity": permittivity, "end": end}
