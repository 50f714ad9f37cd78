"""Draw the error of Y against CPU time, for the fast path, PyNEC, pymininec and the finite-element model.

    python tests/benchmarks/error_against_time.py [PICTURE]

It needs PyNEC, pymininec and the extra `fem`, and prints every point that it draws.
"""

import sys
import time
from functools import cache, partial
from pathlib import Path

import mpmath
from mininec import mininec
from PyNEC import nec_context
from threadpoolctl import threadpool_limits

import fastpath
import reference
from crosscheck.plots import style
from crosscheck.witnesses import fem
from reference import Dipole, Gap

PICTURE = Path(__file__).parents[2] / "docs" / "images" / "error-against-time.png"
#: A half-wave dipole, thin enough for the wire codes: their shortest segments are still over 7 radii long.
RADIUS, LENGTH = 1e-4, 0.5
#: The gap of the solvers that can choose one.
GAP = 0.02
#: NEC's source is a segment, so it needs an odd number of them. MININEC's is a joint, so it gets one fewer.
SEGMENTS = 11, 21, 41, 81, 161, 321, 641
ORDERS = range(1, 12)
#: The frequency at which each code's own speed of light makes the wavelength 1 m.
NEC_MHZ, MININEC_MHZ = 299.795637693, 299.8
#: Each point is the least time of at least so many runs, which last at least so many seconds in all.
RUNS, SECONDS = 3, 0.3


def dipole(gap):
    return Dipole(RADIUS, LENGTH, Gap(gap, reading="centre"))


def pynec(segments):
    context = nec_context()
    context.get_geometry().wire(1, segments, 0, 0, -LENGTH / 2, 0, 0, LENGTH / 2, RADIUS, 1, 1)
    context.geometry_complete(0)
    context.ex_card(0, 1, segments // 2 + 1, 0, 1, 0, 0, 0, 0, 0)
    context.fr_card(0, 1, NEC_MHZ, 0)
    context.xq_card(0)
    return 1 / context.get_input_parameters(0).get_impedance()[0]


def pymininec(segments):
    wire = mininec.Wire(segments, 0, 0, -LENGTH / 2, 0, 0, LENGTH / 2, RADIUS)
    model, source = mininec.Mininec(MININEC_MHZ, [wire]), mininec.Excitation(1, 0)
    model.register_source(source, segments // 2 - 1)
    model.compute()
    return 1 / source.impedance


def finite_elements(order):
    return fem.solve(dipole(GAP), [], order=order, rings=2 * order).admittance.conjugate()  # From G - iB.


def fast_path():
    return fastpath.solve(dipole(GAP)).admittance.to_complex("engineering")


@cache
def true_admittance(gap):
    return reference.solve(dipole(gap), digits=20).admittance.to_complex("engineering")


def measure(solve, gap):
    """CPU seconds, set-up included, and the relative error of Y on a gap of that width."""
    times = []
    while len(times) < RUNS or sum(times) < SECONDS:
        start = time.process_time()
        admittance = solve()
        times.append(time.process_time() - start)
    with mpmath.workdps(30):
        return min(times), float(abs(admittance / true_admittance(gap) - 1))


@style.styled()
def draw(curves, path):
    figure = style.new_figure(8, 5.4)
    axes = figure.subplots()
    for (name, points), colour, marker in zip(curves.items(), style.COLOURS, "*osD", strict=False):
        axes.loglog(
            *zip(*points, strict=True), color=colour, marker=marker, markersize=13 if marker == "*" else 4, label=name
        )
    axes.set(xlabel="CPU time on one thread (s)", ylabel="relative error of Y")
    title = f"The admittance of a half-wave dipole on a gap, a/λ = {RADIUS:g}"
    figure.legend(loc="outside upper center", ncols=2, fontsize="small", title=title, title_fontsize="large")
    figure.supxlabel(
        f"A wire code is judged on its own gap, which is one segment wide. The others have a gap of {GAP} λ.\n"
        "True values are from the reference package. The fast path's time includes its error estimate.",
        fontsize="small",
        color=style.GREY,
    )
    style.save(figure, path)


def main(path):
    even = [count - 1 for count in SEGMENTS]
    runs = {
        "fast path": [(fast_path, GAP)],
        f"PyNEC, {SEGMENTS[0]} to {SEGMENTS[-1]} segments": [(partial(pynec, n), LENGTH / n) for n in SEGMENTS],
        f"pymininec, {even[0]} to {even[-1]} segments": [(partial(pymininec, n), LENGTH / n) for n in even],
        f"finite elements, order {ORDERS[0]} to {ORDERS[-1]}": [(partial(finite_elements, n), GAP) for n in ORDERS],
    }
    curves = {}
    for name, points in runs.items():
        curves[name] = [measure(solve, gap) for solve, gap in points]
        print(name)
        for seconds, error in curves[name]:
            print(f"{1000 * seconds:12.2f} ms{error:10.1e}")
    draw(curves, path)


if __name__ == "__main__":
    with threadpool_limits(1):
        main(Path(sys.argv[1]) if sys.argv[1:] else PICTURE)
