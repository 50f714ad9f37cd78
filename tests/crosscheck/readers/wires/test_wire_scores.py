"""What nec2c 1.3 and pymininec 1.2 score with surroundings and in fields. `pytest -s` prints the manual's figures."""

import pytest
from wire_codes import TEN_METRES, nec2c, pymininec

from crosscheck import validate_file

#: The ends of a half-wave dipole, in metres, whose wavelength is 10 m.
ALONE, TWIN = "0 0 -2.5 0 0 2.5", "2.5 0 -2.5 2.5 0 2.5"
PLACES = {
    "vertical at 0.3": "0 0 0.5 0 0 5.5",
    "vertical at 0.6": "0 0 3.5 0 0 8.5",
    "horizontal at 0.05": "-2.5 0 0.5 2.5 0 0.5",
    "horizontal at 0.25": "-2.5 0 2.5 2.5 0 2.5",
    "horizontal at 0.5": "-2.5 0 5 2.5 0 5",
}
GROUNDS = {"GN 1": "GN 1", "GN 2": "GN 2 0 0 0 13 0.005", "GN 0": "GN 0 0 0 0 13 0.005"}
MEDIA = {"perfect": "--medium=0,0,0", "real": "--medium=13,0.005,0"}
#: In per cent: Y, the surroundings' own part of Z, and the pattern.
SCORES = {
    ("vertical at 0.3", "GN 1"): (1.12, 0.57, 0.09),
    ("vertical at 0.3", "GN 2"): (1.17, 0.62, 0.09),
    ("vertical at 0.3", "GN 0"): (2.46, 23.45, 1.07),
    ("vertical at 0.3", "perfect"): (8.75, 5.09, 0.11),
    ("vertical at 0.3", "real"): (8.63, 40.68, 2.94),
    ("vertical at 0.6", "GN 2"): (0.98, 22.94, 0.15),
    ("horizontal at 0.05", "GN 2"): (1.23, 1.32, 0.13),
    ("horizontal at 0.05", "GN 0"): (29.44, 223.87, 20.08),
    ("horizontal at 0.05", "real"): (188.93, 592.82, 233.48),
    ("horizontal at 0.25", "GN 1"): (1.05, 0.50, 0.10),
    ("horizontal at 0.25", "GN 2"): (1.13, 0.49, 0.11),
    ("horizontal at 0.25", "GN 0"): (0.33, 7.11, 0.46),
    ("horizontal at 0.25", "perfect"): (7.49, 2.39, 0.19),
    ("horizontal at 0.25", "real"): (7.99, 90.80, 3.14),
    ("horizontal at 0.5", "GN 2"): (1.99, 8.72, 0.65),
    ("horizontal at 0.5", "GN 0"): (1.57, 1.45, 0.05),
    ("twin", "nec2c"): (0.97, 0.94, 0.33),
    ("twin", "pymininec"): (6.58, 5.34, 2.42),
}


def nec_output(ends, cards, *others):
    wires = "".join(f"GW {tag} 21 {wire} 0.01;" for tag, wire in enumerate((ends, *others), 1))
    return nec2c(f"{wires}GE 0;{TEN_METRES};EX 0 1 11 0 1 0;{cards}")


def mininec_output(ends, options, *others):
    wires = " ".join(f"-w 20,{wire.replace(' ', ',')},0.01" for wire in (ends, *others))
    return pymininec(f"-f 29.98 {wires} --excitation-pulse=10 {options}")


def report_on(content, tmp_path):
    (tmp_path / "out").write_text(content)
    return validate_file(tmp_path / "out", tolerance=0.5).to_dict()


@pytest.mark.slow
@pytest.mark.parametrize(("place", "kind"), SCORES)
def test_scores_with_surroundings(place, kind, tmp_path):
    wire, others = (ALONE, [TWIN]) if place == "twin" else (PLACES[place], [])
    if kind in (*GROUNDS, "nec2c"):
        ground = f"{GROUNDS[kind]};" if kind in GROUNDS else ""
        outputs = nec_output(wire, f"{ground}RP 0 10 7 1000 0 0 10 30", *others), nec_output(ALONE, "XQ")
    else:
        options = f"{MEDIA.get(kind, '')} --theta 0,10,10 --phi 0,30,7"
        outputs = mininec_output(wire, options, *others), mininec_output(ALONE, "--option none")
    report = report_on("".join(outputs), tmp_path)
    (part,) = (finding for finding in report["findings"] if finding["name"].endswith("_part"))
    errors = report["cases"][0]["admittance"]["error"], part["figures"]["error"], report["pattern"]["error"]
    found = [100 * error for error in errors]
    print(f"\n{place:20}{kind:10}", *(f"{x:7.2f}" for x in found))
    assert found == pytest.approx(SCORES[place, kind], abs=0.01)


@pytest.mark.slow
def test_scores_in_fields(tmp_path):
    """The points are 0.05 to 0.25 wavelengths from the axis, and 0 to 0.4 above the middle."""
    grid = "0 5 1 9 0.5 0 0 0.5 0 0.5"
    nec = report_on(nec_output(ALONE, f"PQ 0;NE {grid};NH {grid};EX 1 3 1 0 30 0 0 30;XQ"), tmp_path)
    mininec = report_on(mininec_output(ALONE, "--near-field 0.5,0,0,0.5,1,0.5,5,1,9"), tmp_path)
    near = "electric_field", "magnetic_field"
    found = [100 * nec[key]["error"] for key in (*near, "charge", "received_current")]
    found += [100 * mininec[key]["error"] for key in near]
    print("\nnec2c's E, H, charge and received current; pymininec's E and H", *(f"{x:7.2f}" for x in found))
    assert found == pytest.approx([1.39, 1.22, 1.40, 1.11, 9.94, 8.64], abs=0.01)
