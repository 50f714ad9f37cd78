"""Draw the error of G against CPU time, for the fast path, PyNEC, pymininec and the finite-element model.

    python tests/benchmarks/error_against_time.py [PICTURE]

It needs PyNEC, pymininec and the extra `fem`, and prints every point that it draws.
"""

import sys
import time
from functools import partial
from pathlib import Path

from mininec import mininec
from PyNEC import nec_context
from threadpoolctl import threadpool_limits

import fastpath
import reference
from crosscheck.plots import style
from crosscheck.witnesses import fem

PICTURE = Path(__file__).parents[2] / "docs" / "images" / "error-against-time.png"
#: A quarter-wave wire, thin enough for the wire codes: their shortest segments are still over 7 radii long.
RADIUS, RATIO, LENGTH = 1e-4, 2.3, 0.25
THIN_GAP = "1.000000001"
SEGMENTS = 5, 11, 21, 41, 81, 161, 321
ORDERS = range(1, 12)
#: The frequency at which each code's own speed of light makes the wavelength 1 m.
NEC_MHZ, MININEC_MHZ = 299.795637693, 299.8
#: Each point is the least time of at least so many runs, which last at least so many seconds in all.
RUNS, SECONDS = 3, 0.3


def pynec(segments):
    context = nec_context()
    context.get_geometry().wire(1, segments, 0, 0, 0, 0, 0, LENGTH, RADIUS, 1, 1)
    context.geometry_complete(1)
    context.gn_card(1, 0, 0, 0, 0, 0, 0, 0)
    context.ex_card(0, 1, 1, 0, 1, 0, 0, 0, 0, 0)
    context.fr_card(0, 1, NEC_MHZ, 0)
    context.xq_card(0)
    return (1 / context.get_input_parameters(0).get_impedance()[0]).real


def pymininec(segments):
    wire = mininec.Wire(segments, 0, 0, 0, 0, 0, LENGTH, RADIUS)
    model, source = mininec.Mininec(MININEC_MHZ, [wire], media=[mininec.ideal_ground]), mininec.Excitation(1, 0)
    model.register_source(source, 0)
    model.compute()
    return (1 / source.impedance).real


def finite_elements(order):
    return fem.admittance(RADIUS, RATIO, LENGTH, order=order, rings=2 * order).real


def fast_path(_):
    return fastpath.admittance(RADIUS, RATIO, LENGTH).conductance


def measure(solve, truth):
    """CPU seconds, set-up included, and the relative error of G."""
    times = []
    while len(times) < RUNS or sum(times) < SECONDS:
        start = time.process_time()
        conductance = solve()
        times.append(time.process_time() - start)
    return min(times), float(abs(conductance - truth) / truth)


@style.styled()
def draw(curves, ends_differ, path):
    figure = style.new_figure(8, 5.4)
    axes = figure.subplots()
    for (name, points), colour, marker in zip(curves.items(), style.COLOURS, "*osD", strict=False):
        axes.loglog(
            *zip(*points, strict=True), color=colour, marker=marker, markersize=13 if marker == "*" else 4, label=name
        )
    axes.axhline(ends_differ, color=style.GREY, linestyle=":", linewidth=1, label="a rod differs from a tube by this")
    axes.set(xlabel="CPU time on one thread (s)", ylabel="relative error of G")
    title = f"The conductance of a quarter-wave tube, a/λ = {RADIUS:g}"
    figure.legend(loc="outside upper center", ncols=3, fontsize="small", title=title, title_fontsize="large")
    figure.supxlabel(
        "The wire codes have no coaxial feed, so only G is compared, and theirs with the limit of a vanishing gap.\n"
        f"The others are compared with G at b/a = {RATIO}. True values are the reference's. "
        "The fast path's time includes its error estimate.",
        fontsize="small",
        color=style.GREY,
    )
    style.save(figure, path)


def main(path):
    coaxial, thin_gap = (reference.admittance(RADIUS, ratio, LENGTH).conductance for ratio in (RATIO, THIN_GAP))
    rod = fastpath.admittance(RADIUS, THIN_GAP, LENGTH, end="rod").conductance
    segments = f"{SEGMENTS[0]} to {SEGMENTS[-1]} segments"
    solvers = {
        "fast path": (fast_path, [""], coaxial),
        f"PyNEC, {segments}": (pynec, SEGMENTS, thin_gap),
        f"pymininec, {segments}": (pymininec, SEGMENTS, thin_gap),
        f"finite elements, order {ORDERS[0]} to {ORDERS[-1]}": (finite_elements, ORDERS, coaxial),
    }
    curves = {}
    for name, (solve, settings, truth) in solvers.items():
        curves[name] = [measure(partial(solve, setting), truth) for setting in settings]
        print(name)
        for setting, (seconds, error) in zip(settings, curves[name], strict=True):
            print(f"{setting:>6}{1000 * seconds:10.2f} ms{error:10.1e}")
    draw(curves, float(abs(rod / thin_gap - 1)), path)


if __name__ == "__main__":
    with threadpool_limits(1):
        main(Path(sys.argv[1]) if sys.argv[1:] else PICTURE)
