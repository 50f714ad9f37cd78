import json
import subprocess
import sys
from decimal import Decimal

import mpmath
import pytest
from expected import MANY_DIGITS

import fastpath
from crosscheck.cli import main

mp = mpmath.MPContext()
mp.dps = 80
#: At this frequency a wavelength is 100 mm.
TENTH = "--frequency 2.99792458GHz"
PUBLISHED = {(length, end): (g, b) for function, length, end, g, b in MANY_DIGITS if function == "admittance"}


@pytest.fixture
def document(capsys):
    def run(options):
        assert main(["admittance", "--json", *options.split()]) == 0
        return json.loads(capsys.readouterr().out)

    return run


def right_digits(text, truth):
    """How many digits `text` shows, all of which must be right."""
    _, digits, exponent = Decimal(text).as_tuple()
    assert abs(mp.mpf(text) - truth) <= mp.mpf(10) ** exponent
    return len(digits)


def derived(g, b):
    line = mp.mpf("376.730313412") * mp.log(2) / (2 * mp.pi)
    y = mp.mpc(mp.mpf(g), mp.mpf(b))
    gamma = (1 / y - line) / (1 / y + line)
    return {
        "conductance": y.real,
        "susceptance": y.imag,
        "resistance": (1 / y).real,
        "reactance": (1 / y).imag,
        "cable_impedance": line,
        "reflection_real": gamma.real,
        "reflection_imaginary": gamma.imag,
        "reflection_magnitude": abs(gamma),
        "return_loss": -20 * mp.log10(abs(gamma)),
        "vswr": (1 + abs(gamma)) / (1 - abs(gamma)),
    }


@pytest.mark.parametrize(("length", "end"), PUBLISHED)
def test_every_figure_against_published_values(document, length, end):
    found = document(f"--radius 0.0159 --ratio 2 --length {length} --end {end}")
    for key, truth in derived(*PUBLISHED[length, end]).items():
        assert right_digits(found[key], truth) >= 10, key
    assert "exp(+j w t)" in found["convention"] and found["digits"] is None


@pytest.mark.parametrize("digits", [8, pytest.param(30, marks=pytest.mark.slow)])
def test_physical_sizes_keep_every_digit(document, digits):
    found = document(f"--diameter 3.18mm --outer-radius 0.318cm {TENTH} --digits {digits}")
    shown = {key: right_digits(found[key], truth) for key, truth in derived(*PUBLISHED["inf", "tube"]).items()}
    assert shown["conductance"] == shown["susceptance"] == found["digits"] == digits
    assert digits - 2 <= min(shown.values()) and max(shown.values()) == digits


@pytest.mark.parametrize(
    "options",
    [
        "--diameter 0.0508 --outer-diameter 0.1016 --length 0.254",
        f"--radius 100mil --outer-diameter 0.4in --length 1in {TENTH}",
        "--radius 2.54cm --ratio 2 --length 0.254m --frequency 299792.458kHz",
        # 60 ln 2.
        "--radius 0.0254 --length 0.254 --cable-impedance 41.58883083359671856503392728749059408453ohm",
    ],
)
def test_every_way_to_give_one_antenna(document, options):
    expected = document("--radius 0.0254 --ratio 2 --length 0.254 --free-space-impedance 120pi")
    assert document(f"{options} --free-space-impedance 120pi") | {"frequency_hz": None} == expected


def test_the_options_reach_the_solver(document):
    found = document(
        "--radius 0.05 --ratio 2 --length 0.1 --permittivity 4 --method report --free-space-impedance 300ohm"
    )
    y = fastpath.admittance(0.05, 2, 0.1, permittivity=4, method="report", free_space_impedance=300)
    assert float(found["susceptance"]) == pytest.approx(y.susceptance, rel=1e-10)
    assert right_digits(found["cable_impedance"], 75 * mp.log(2) / mp.pi) > 12


@pytest.mark.slow
@pytest.mark.parametrize(
    "options",
    [
        "--radius 1e-8 --ratio 2 --length 1e-4",
        "--radius 0.0159 --cable-impedance 1e-7",
        "--radius 0.0159 --ratio 2 --length 0.225 --end rod --permittivity 2.1",
    ],
)
def test_the_fast_digits_are_those_of_the_reference(document, options):
    fast, true = document(options), document(f"{options} --digits 18")
    for key in derived(1, 1):
        assert right_digits(fast[key], mp.mpf(true[key])) >= (1 if key == "cable_impedance" else 5), key


def test_the_text(capsys):
    assert main(["admittance", "--radius", "0.0159", "--ratio", "2", "--length", "0.25"]) == 0
    out, err = capsys.readouterr()
    lines = {line[:22].strip(): line[22:].split() for line in out.splitlines()}
    truth = derived(*PUBLISHED["0.25", "tube"])
    assert right_digits(lines["susceptance B"][0], 1000 * truth["susceptance"]) >= 11
    assert right_digits(lines["reactance X"][0], truth["reactance"]) >= 11
    assert (lines["susceptance B"][1], lines["reactance X"][1], err) == ("mS", "ohm", "")
    assert "B > 0 is capacitive" in out


def test_the_text_where_a_figure_has_no_digit_or_no_value(capsys, monkeypatch):
    monkeypatch.setattr("fastpath.admittances.estimates", lambda *_: [(-3.8, 4e-14, 8e-13, 8e-13)])
    assert main(["admittance", "--radius", "0.0159", "--ratio", "2"]) == 0
    out = " ".join(capsys.readouterr().out.split())
    assert "susceptance B 0 mS, within 1e-11" in out and "VSWR undefined" in out


@pytest.mark.parametrize(("frequency", "warned"), [("24GHz", False), ("24.5GHz", True)])
def test_the_te11_warning(capsys, frequency, warned):
    """The rule of thumb, c / (pi (a + b) sqrt(permittivity)), would warn from 23.66 GHz."""
    assert (
        main(f"admittance --radius .64mm --cable-impedance 50 --permittivity 2.1 --frequency {frequency}".split()) == 0
    )
    out, err = capsys.readouterr()
    assert ("TE11 mode above 24.33 GHz" in err) == warned and "TE11" not in out


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("--ratio 2", "--radius --diameter missing"),
        ("--radius 0.01", "--ratio --cable-impedance missing"),
        ("--radius 0.01 --diameter 0.02 --ratio 2", "--radius --diameter only"),
        ("--radius 0.01 --ratio 2 --outer-radius 0.02", "--ratio --outer-radius only"),
        ("--radius 0.01 --outer-diameter 0.04 --cable-impedance 50", "--outer-diameter --cable-impedance only"),
        ("--radius 1mm --ratio 2", "--frequency"),
        ("--radius 0.01 --ratio 2 --frequency 1GHz", "--radius --frequency unit"),
        ("--radius 1mm --ratio 2 --length 0.25 --frequency 1GHz", "--length --radius unit"),
        ("--radius 0.01 --outer-radius 2mm", "--radius --outer-radius unit"),
        ("--radius 2mm --outer-diameter 3mm --frequency 1GHz", "--radius --outer-diameter 0.75"),
        ("--radius 1m --ratio 2 --frequency 1GHz", "radius 3.3356 GHz wavelengths"),
        ("--radius 0.01 --cable-impedance 1e900", "--cable-impedance 552.2"),
        ("--radius 0.01 --cable-impedance 1e-9", "--cable-impedance 5.99585e-08"),
        ("--radius 0.01 --ratio 2 --digits 61", "--digits 60"),
        ("--radius 0.01 --ratio 2 --digits 7.5", "--digits whole"),
    ],
)
def test_refusals_name_the_options(capsys, options, words):
    assert main(["admittance", *options.split()]) == 2
    out, err = capsys.readouterr()
    assert out == "" and [word for word in words.split() if word not in err] == []


@pytest.mark.parametrize("value", ["nan", "-inf", "-1", "-1e-3mm", "0", "", "1e999999999", "x", "1:2"])
@pytest.mark.parametrize(
    "option",
    [
        *("--radius", "--ratio", "--length", "--permittivity", "--end"),
        *("--frequency", "--free-space-impedance", "--method", "--digits"),
    ],
)
def test_every_option_refuses_nonsense(capsys, option, value):
    options = {"--radius": "1mm", "--ratio": "2", "--frequency": "1GHz", option: value}
    assert main(["admittance", *(word for pair in options.items() for word in pair)]) == 2
    assert f"{option} = " in capsys.readouterr().err


def test_a_repeated_option_is_refused(capsys):
    with pytest.raises(SystemExit, match="2"):
        main(["admittance", "--radius", "0.01", "--ratio", "2", "--radius", "0.02"])
    assert "--radius is given twice" in capsys.readouterr().err


def test_bad_input_is_refused_before_the_large_libraries_load():
    script = (
        "import sys; from crosscheck.cli import main\n"
        "for command in ('admittance', 'sweep --length 1:2', 'plot antenna'):\n"
        "    assert main(f'{command} --radius 3 --ratio 2'.split()) == 2\n"
        "print(*sorted({'scipy', 'matplotlib', 'skrf'} & set(sys.modules)))"
    )
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout == "\n"


def test_a_load_on_the_feed_is_in_series_and_takes_its_share_of_the_power(document):
    dipole = f"--dipole --radius 0.1mm --length 50mm --gap 2mm {TENTH}"
    bare, loaded = document(dipole), document(f"{dipole} --load R=25,L=2nH,C=1pF --reference-impedance 75")
    omega, r = 2 * mp.pi * 2997924580, mp.mpf(bare["resistance"])
    z = mp.mpc(r + 25, mp.mpf(bare["reactance"]) + omega * 2e-9 - 1 / (omega * 1e-12))
    assert abs(mp.mpc(loaded["resistance"], loaded["reactance"]) - z) < 1e-8
    assert abs(mp.mpf(loaded["reflection_magnitude"]) - abs((z - 75) / (z + 75))) < 1e-9
    assert right_digits(loaded["efficiency"], r / (r + 25)) == 5
    assert bare["reference_impedance"] == "50" and not {"efficiency", "cable_impedance", "ratio"} & set(bare)


def test_the_reference_stands_in_where_the_fast_path_gives_up(document, monkeypatch):
    def give_up(*_):
        raise fastpath.AccuracyError("too sharp")

    monkeypatch.setattr("fastpath.admittances.estimates", give_up)
    found = document("--radius 0.0159 --ratio 2")
    assert right_digits(found["conductance"], mp.mpf(PUBLISHED["inf", "tube"][0])) == 12
