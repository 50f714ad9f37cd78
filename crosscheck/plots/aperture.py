"""Two fixed pictures of the infinite monopole's feed, for `monopole plot potential` and `thin-gap`.

The first shows the potential across the cable's aperture, a < r < b. The second shows how the admittance differs from
that of the TEM field alone, as the aperture closes.
"""

import math

import numpy as np
from matplotlib.figure import Figure

import fastpath

from ..tables.report_cases import TABLE_I
from .style import BLUE, COLOURS, GREY, RED, new_figure, styled

#: Air, PTFE and alumina.
_PERMITTIVITIES = 1, 2.1, 10
#: In wavelengths.
_RADII = 0.001, 0.05, 0.1
#: What eq. [36] gives for Y_a_inf - Y_TEM_inf, in units of 4 i ka / zeta.
_LIMIT = math.log(4 / math.pi)


@styled()
def potential_figure() -> Figure:
    """f(r) of eq. [5], the power of b - r with which it reaches the edge, and the variable in which it is smooth."""
    radius, ratio = TABLE_I
    figure = new_figure(11.5, 4)
    whole, edge, smooth = figure.subplots(1, 3)

    root = np.linspace(0, 1, 101)  # The cube root of (b - r)/(b - a).
    position = 1 - root**3  # (r - a)/(b - a).
    f = fastpath.gap_potential(radius, ratio, position)
    tem = np.log1p(position * (float(ratio) - 1)) / math.log(float(ratio))
    whole.plot(position, f.real, color=BLUE, label="real part")
    whole.plot(position, 100 * f.imag, color=RED, label="100 \N{MULTIPLICATION SIGN} imaginary part")
    whole.plot(position, tem, ":", color=GREY, label="TEM field alone")
    whole.set(title="across the gap", xlabel="$(r - a)/(b - a)$", ylabel="$f(r)/f(b)$", xlim=(0, 1))
    whole.legend(loc="upper left")

    distance = np.geomspace(1e-8, 1, 33)
    for permittivity, colour in zip(_PERMITTIVITIES, COLOURS, strict=False):
        rest = np.abs(1 - fastpath.gap_potential(radius, ratio, 1 - distance, permittivity=permittivity))
        power = 2 / math.pi * math.acos(1 / math.sqrt(2 * (1 + permittivity)))
        edge.loglog(distance[::2], rest[::2], "o", color=colour, markersize=3.5)
        label = rf"$\varepsilon_r$ = {permittivity}: slope {'2/3' if permittivity == 1 else f'{power:.3f}'}"
        edge.loglog(distance, rest[0] * (distance / distance[0]) ** power, color=colour, linewidth=0.9, label=label)
    edge.set(title="at the edge: dots computed, slopes predicted", xlabel="$(b - r)/(b - a)$")
    edge.set(ylabel="$|1 - f(r)/f(b)|$")
    edge.legend(loc="upper left")

    smooth.plot(root, f.real, color=BLUE)
    smooth.set(title="smooth in the cube root of $b - r$", xlabel="$((b - r)/(b - a))^{1/3}$", xlim=(1, 0))
    smooth.set(ylabel="real part of $f(r)/f(b)$")
    figure.suptitle(rf"The potential $f(r)$ of eq. [5], $a/\lambda$ = {radius}, $b/a$ = {ratio}")
    return figure


@styled()
def thin_gap_figure() -> Figure:
    """The approach of Y_a_inf - Y_TEM_inf to eq. [36] as the aperture closes, and its distance from that limit."""
    figure = new_figure(9, 4.2)
    value, remainder = figure.subplots(1, 2, sharex=True)
    gaps = np.geomspace(1e-4, 1, 61)  # (b - a)/a.
    for radius in _RADII:
        apparent, tem = (solve(radius, 1 + gaps) for solve in (fastpath.admittance, fastpath.tem_admittance))
        scale = float(fastpath.FREE_SPACE_IMPEDANCE) / (4 * math.tau * radius)
        correction = (tem.susceptance - apparent.susceptance) * scale
        value.semilogx(gaps, correction, label=rf"$a/\lambda$ = {radius}")
        remainder.loglog(gaps, np.abs(correction - _LIMIT))
    value.axhline(_LIMIT, color=GREY, linestyle=":", label=rf"$\ln(4/\pi)$ = {_LIMIT:.10f}")
    thin = gaps[gaps < 0.1]
    remainder.loglog(thin, -0.4 * thin**2 * np.log(thin), ":", color=GREY, label=r"proportional to $w^2 \ln w$")
    value.set(title="the correction", ylabel=r"Re $[(Y_{a\infty} - Y_{\mathrm{TEM}\infty})\, \zeta_0 / (4 i k_0 a)]$")
    remainder.set(title=r"its distance from $\ln(4/\pi)$")
    for axes in (value, remainder):
        axes.set(xlabel="gap $w = (b - a)/a$", xlim=(gaps[0], gaps[-1]))
        axes.legend(loc="upper left")
    figure.suptitle("The thin-gap limit, eq. [36]")
    return figure
