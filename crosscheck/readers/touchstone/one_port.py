"""Touchstone one-ports, versions 1 and 2: their reference impedance, and the samples that they give.

`formats` calls `read_touchstone`. The numbers that `syntax` has scanned are put in a `Sheet`, so that the code for
tables can read them and build the antennas. Most of this module decides what the data are normalised to.

scikit-rf is not used to read them. It loses the printed digits, tries to unpickle a file, and in some versions scales
version 1 Y data the wrong way.
"""

from collections.abc import Sequence
from dataclasses import replace

from reference.problem import InputError
from reference.problem.lines import USUAL_LINE
from reference.problem.units import frequency_text

from ..account import Ledger
from ..antennas import RowAntenna, SheetAntennas
from ..numerals import is_missing, printed
from ..options import ReadingOptions
from ..ports import REFERENCE_ADVICE, UNDEFINED_WAVES, Parameter, admittance, given_reference, wave_definition_in
from ..samples import Results, Sample, impedance_of_space
from ..tables.admittances import results_of
from ..tables.grid import Field, Grid
from ..tables.phasors import form_of, phasors_of
from ..tables.sheet import Sheet
from ..tables.vocabulary import ADMITTANCES
from ..text import Text
from .comments import antenna_in, is_setting, method_in, names_an_instrument
from .syntax import Network, scan

#: For each format, what its two numbers are called, and the headings that they would have in a table.
_COLUMNS = {
    "ri": (("the real part", "re(S11)"), ("the imaginary part", "im(S11)")),
    "ma": (("the magnitude", "mag(S11)"), ("the angle", "phase(S11) (deg)")),
    "db": (("the magnitude", "dB(S11)"), ("the angle", "phase(S11) (deg)")),
}
_PARAMETERS: dict[str, Parameter] = {"s": "s", "y": "y", "z": "z"}
#: A port impedance that is printed as the option line's R differs from it by no more than this share.
_SAME = 1e-9


def _sheet(text: Text, network: Network, place: str) -> Sheet:
    """The data as a table of three columns. They are headed S11 even if they hold Y or Z: only their form matters."""
    names = [("frequencies", f"frequency ({network.options['unit']})"), *_COLUMNS[network.options["format"]]]
    fields = [Field(heading, network.words[n::3], named=name) for n, (heading, name) in enumerate(names)]
    places = [f"{place} {line}" for line in network.lines[::3]]
    return Sheet(Grid(text, "", places, fields + method_in(network.comments)), ADMITTANCES)


def _port_impedances(text: Text, network: Network) -> list[complex]:
    """The impedance in ohms of each row's port, from the comments; 0 where that is NaN."""
    count = len(network.words) // 3
    ports = []
    for line, *words in network.ports:
        try:
            parts = [
                0 if is_missing(word) else printed("the port impedance", word, "," if "," in word else ".").value
                for word in words
            ]
        except InputError as error:
            raise text.error(error, line) from None
        ports.append(complex(*parts))
    if len(ports) != count and len(set(ports)) > 1:
        raise text.error(
            f"{len(ports)} port impedances for {count} frequencies; give {REFERENCE_ADVICE}", network.ports[0].line
        )
    return ports if len(ports) == count else ports[:1] * count


def _stated_references(text: Text, network: Network, results: Results) -> list[complex]:
    """The reference impedance of each row in ohms, as the file has it. HFSS and scikit-rf keep it in comments.

    If it has to be assumed, `results` is told so. Raises `InputError` if the file gives two, or implies one that it
    does not list.
    """
    count = len(network.words) // 3
    stated = network.reference
    scattering = network.options["parameter"] == "s"
    unrenormalised = any("not renormali" in comment.lower() for comment in network.comments)
    if network.ports and (scattering or not stated):
        ports = _port_impedances(text, network)
        usual = stated or complex(USUAL_LINE)
        other = next((row for row, port in enumerate(ports) if abs(port - usual) > _SAME * abs(usual)), None)
        if other is not None and (not scattering or (stated and not unrenormalised)):
            raise text.error(
                f"the data may be normalised to this port impedance or to {usual.real:g} ohms; settle it with "
                f"--reference-impedance {usual.real:g}, or with the port's ohms, or with --reference-impedance cable",
                network.ports[min(other, len(network.ports) - 1)].line,
            )
        return ports
    if not stated and (unrenormalised or network.bare_r):
        why = "the data are not renormalised" if unrenormalised else "the R of the option line has no value"
        raise text.error(
            f"the reference impedance is unknown: {why}, and no port impedance is listed; give {REFERENCE_ADVICE}"
        )
    if not stated or (unrenormalised and scattering):
        why = (
            "A comment says that the data are not renormalised" if stated else "The file states no reference impedance"
        )
        results.notes.append(
            f"{why}; {(stated or complex(USUAL_LINE)).real:g} ohms is assumed. "
            f"If that is wrong, give {REFERENCE_ADVICE}."
        )
        results.reference_assumed = True
    return [stated or complex(USUAL_LINE)] * count


def _references(
    text: Text, network: Network, options: ReadingOptions, rows: Sequence[RowAntenna], results: Results
) -> Sequence[complex | None]:
    """The ohms that each row is normalised to, from --reference-impedance or else from the file.

    None stands for Y and Z of version 2, which are in siemens and ohms, and under that option for a row that has no
    antenna. `results` gains its `parameter`, and notes.
    """
    option = options.reference_impedance
    if network.version == 2 and network.options["parameter"] != "s":
        if option is not None:
            results.notes.append("--reference-impedance is not needed: Y and Z of version 2 are not normalised.")
        return [None] * len(rows)
    results.parameter = network.options["parameter"]
    if option is None:
        return _stated_references(text, network, results)
    references = [given_reference(option, row, results.zeta) if row.antenna else None for row in rows]
    if network.ports or (network.reference and set(references) - {None, network.reference}):
        results.notes.append("--reference-impedance is used in place of the reference impedance that the file states.")
    return references


def _missing_rows(network: Network, last: Sample, options: ReadingOptions) -> Sample:
    """One row that fails, for all that the file lacks. Frequencies rise, so it is skipped if --band ends by `last`."""
    place = f"after line {network.lines[-1]}"
    if options.band and last.hertz and options.band.stop <= last.hertz:
        return Sample.skip(place, f"{network.shortfall}; what is missing is outside --band")
    return Sample(place, "", None, fault=network.shortfall)


def _enter_settings(ledger: Ledger, network: Network, options: ReadingOptions, results: Results) -> None:
    """Enter the comments that the results rest on. A comment beside a row or a keyword counts with that line."""
    taken, _ = antenna_in(network.comments, options.antenna, options.delta_gap)
    for number, comment in zip(network.comment_lines, network.comments, strict=True):
        if is_setting(comment, taken):
            ledger.use(number, "a setting")
    if results.parameter and options.reference_impedance is None:
        rows = set(network.lines)
        ledger.use((port.line for port in network.ports if port.line not in rows), "port impedances")


def read_touchstone(text: Text, options: ReadingOptions) -> Results:
    """The results of a file for which `is_touchstone` holds, with the account of its lines.

    Raises `InputError` if it is not a valid one-port, or if its antenna or its reference impedance is not known.
    """
    ledger = Ledger(text)
    network = scan(text, ledger)
    results = results_of_network(text, network, options, "line")
    if network.shortfall:
        results.samples.append(_missing_rows(network, results.samples[-1], options))
    _enter_settings(ledger, network, options, results)
    results.account = ledger.account()
    return results


def results_of_network(text: Text, network: Network, options: ReadingOptions, place: str) -> Results:
    """The results in a scanned file or a scikit-rf Network, without an account.

    Args:
        text: Names the source in messages.
        network: The data, and the comments.
        options: They describe the antenna, as far as the comments do not.
        place: What a message calls one of the network's `lines`: "line" or "point".
    """
    if "frequency" in options.antenna:
        raise text.error("the file's frequencies and --frequency each set the frequency; --band chooses among them")
    sheet = _sheet(text, network, place)
    zeta = impedance_of_space(text, network.comments, options.antenna.get("free_space_impedance"))
    commented, notes = antenna_in(network.comments, options.antenna, options.delta_gap)
    given = {**commented, **options.antenna}
    description = SheetAntennas(
        sheet, given, zeta, options.delta_gap, "a Touchstone file does not describe its antenna"
    )
    rows = [row._replace(name=frequency_text(row.hertz)) if row.hertz else row for row in description.rows()]
    parameter = _PARAMETERS[network.options["parameter"]]
    form = form_of(sheet, "reflection")
    assert form is not None
    kind = f"Touchstone {network.version} ({parameter.upper()}, {network.options['format'].upper()})"
    results = Results(text.name, kind, [], notes, zeta, options.delta_gap, description.end_assumed)
    results.measured = names_an_instrument(network.comments)
    if options.columns is not None:
        notes.append("--columns is not used: a Touchstone file's option line names its columns.")
    references = _references(text, network, options, rows, results)
    waves = wave_definition_in(network.comments)
    if parameter == "s" and not waves and any(z0 and z0.imag and z0.real > 0 for z0 in references):
        results.doubt = UNDEFINED_WAVES
        notes.append(UNDEFINED_WAVES)
    data = zip(phasors_of(sheet, form), references, strict=True)
    readings = [None if datum is None else admittance(parameter, datum, z0 or 1, waves) for datum, z0 in data]
    samples = results_of(description, rows, form, readings, references)
    return replace(results, samples=samples, notes=notes + sheet.notes)
