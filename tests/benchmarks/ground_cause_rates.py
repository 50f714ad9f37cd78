"""How often `ground_approximation` is named on real runs of nec2c. Run it as a script; it needs nec2c.

Random dipoles over random ground are each run under GN 0, 1 and 2, and judged at 2%: as nec2c's own output, and as a
table that does not say how the ground was taken. The table of a GN 1 run states the real ground. The approximation is
"to blame" if the run fails, and the same run under GN 2 has less than half of its error.
"""

import random
import subprocess
import tempfile
from collections import Counter
from dataclasses import replace
from pathlib import Path

from crosscheck import validate_file
from reference.problem import FREE_SPACE_IMPEDANCE

ANTENNAS = 120
#: Permittivities, and conductivities in S/m.
GROUNDS = [(13, 0.005), (5, 0.001), (20, 0.03), (80, 5), (3, 0.0001), (80, 0.001)]


def dipoles():
    """The card of each wire, its segments and its ground. The wavelength is 10 m."""
    choose = random.Random(2)
    while True:
        length, count = choose.choice([1, 3, 4.7, 5, 5, 7.5, 10, 14]), choose.choice([5, 11, 21, 41])
        radius, low = choose.choice([0.001, 0.005, 0.02]), round(10 ** choose.uniform(-0.7, 1.3), 2)
        ends = f"0 0 {low} 0 0 {low + length:.2f}"
        if choose.random() < 0.6:
            ends = f"{-length / 2} 0 {low} {length / 2} 0 {low}"
        if 4 * radius < length / count < 1.2 and low > length / 45:
            yield f"GW 1 {count} {ends} {radius}", count, choose.choice(GROUNDS)


def judged(folder, wire, count, card):
    deck = f"CE;{wire};GE 0;EK;{card};FR 0 1 0 0 29.98 0;EX 0 1 {count // 2 + 1} 0 1 0;PT -1;XQ;EN;"
    (folder / "in").write_text(deck.replace(";", "\n"))
    subprocess.run(["nec2c", "-i", "in", "-o", "out"], cwd=folder, check=True)
    return validate_file(folder / "out", tolerance=0.02)


def named(report):
    return any(cause.name == "ground_approximation" for cause in report.causes)


def main():
    tally = Counter()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for _, (wire, count, (eps, sigma)) in zip(range(ANTENNAS), dipoles(), strict=False):
            cards = [f"GN 0 0 0 0 {eps} {sigma}", "GN 1", f"GN 2 0 0 0 {eps} {sigma}"]
            outputs = [judged(folder, wire, count, card) for card in cards]
            best = outputs[2].cases[0]
            ground = best.sample.antenna.surroundings
            ground = replace(ground, conductivity=None, loss=ground.loss_with(FREE_SPACE_IMPEDANCE))
            antenna = replace(best.sample.antenna, surroundings=ground)
            for card, output in zip(cards, outputs, strict=True):
                g, b = (float(part.value) for part in output.cases[0].sample.parts)
                (folder / "run.csv").write_text(f"G,B\n{g:.4e},{b:.4e}\n")
                table = validate_file(folder / "run.csv", antenna=antenna, tolerance=0.02)
                for form, report in (("output", output), ("table", table)):
                    if report.verdict == "fail":
                        approximate = report is table or card != "GN 1"
                        blame = approximate and report.cases[0].measures[0].error > 2 * best.measures[0].error
                        key = card[:4], form, "to blame" if blame else "not to blame"
                        tally[key] += 1
                        tally[key, "named"] += named(report)
    for key in sorted(key for key in tally if len(key) == 3):
        print(*key, f"named in {tally[key, 'named']} of {tally[key]} failures", sep="; ")


if __name__ == "__main__":
    main()
