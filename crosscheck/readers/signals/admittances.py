"""Turns a record in time into the admittances that it implies, over the band that its source excites.

`formats` calls `read_record`. Whichever two signals were recorded, the port's voltage and its current are weighted sums
of them, and Y is the ratio of their spectra. Each sample's slack allows for the rounding of the signals, and for what
lies beyond the ends of the record.
"""

import math
import re
from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from reference.problem import Antenna, Coax, InputError
from reference.problem.lines import USUAL_LINE, line_impedance
from reference.problem.units import frequency_text

from ...analysis.pulses.rational import Reals
from ...analysis.pulses.waves import Waves
from ..account import Account, joined_accounts
from ..antennas import SheetAntennas
from ..options import ReadingOptions
from ..planes import plane_of
from ..samples import Reading, Results, Sample, impedance_of_space
from ..tables.admittances import meshes_of
from . import spectra
from .growth import GROWS, grows
from .spectra import Spectrum
from .traces import Record, Trace, non_finite_fault, trace_of

#: A wave that is above this share of the incident peak, at either end of the record, has been cut off.
_CUT = 1e-3
#: Of a record that is otherwise sure, a frequency at which Y is in doubt by more than this share may be left out.
_FAINT = 0.005
_TOO_FAINT = "the record is too short, or has too few digits, for this frequency"
_PLACE = "record"
#: Two signals agree if they differ by no more than this many times their rounding, both as root mean squares.
_SIGMAS = 4
#: A comment such as "reference_impedance: 50".
_STATED_OHMS = re.compile(r"reference.impedance\s*[:=]\s*([1-9][0-9]{0,8}(?:\.[0-9]{0,30})?)(?: ohms?)?\s*", re.I)


class _Port(NamedTuple):
    """Two signals, and the weights with which they add up to the port's voltage and to its current."""

    traces: tuple[Trace, Trace]
    voltage: tuple[float, float]
    current: tuple[float, float]
    #: The impedance of the line that the waves travel on.
    ohms: float

    def wave(self, sign: int) -> Trace:
        """(V + sign Z0 I) / 2 in volts, at the first signal's times: the incident wave for +1, the reflected for -1."""
        first, second = self.traces
        one, other = ((v + sign * self.ohms * i) / 2 for v, i in zip(self.voltage, self.current, strict=True))
        return first._replace(values=one * first.values + other * second.at(first.times))


def _port_resistance(record: Record) -> float:
    """The port's ohms: the incident voltage over the incident current, which must be in one ratio throughout."""
    voltage, current = (trace_of(record.signals[name], name) for name in ("incident", "incident_current"))
    amperes = current.at(voltage.times)
    ohms = float(voltage.values @ amperes / (amperes @ amperes + 1e-300))
    if not ohms > 0 or not _agrees(current, voltage._replace(values=voltage.values / ohms, noise=voltage.noise / ohms)):
        raise InputError(
            f"{record.name}: the incident voltage and current are not in one ratio, as on a resistive port"
        )
    return ohms


def _agrees(signal: Trace, expected: Trace) -> bool:
    """Whether two signals are the same, but for their rounding."""
    differences = signal.values - expected.at(signal.times)
    return bool(np.linalg.norm(differences) / math.sqrt(len(differences)) <= _SIGMAS * (signal.noise + expected.noise))


def _check_others(record: Record, pair: tuple[str, str], port: _Port) -> None:
    """Check that each signal beyond the pair follows from it. One that does not is left out, as an unjudged result."""
    incident, reflected = port.wave(1), port.wave(-1)
    # What each signal should be. Currents are multiplied by the line's ohms.
    volts = {"incident": incident.values, "reflected": reflected.values, "voltage": incident.values + reflected.values}
    volts["current"] = volts["voltage"] if "incident_current" in record.signals else incident.values - reflected.values
    volts["incident_current"] = incident.values
    noise = 2 * (port.traces[0].noise + port.traces[1].noise * (port.ohms if pair[1] == "current" else 1))
    for name, sheet in record.signals.items():
        if name not in pair:
            per_volt = 1 / port.ohms if name.endswith("current") else 1
            expected = incident._replace(values=volts[name] * per_volt, noise=noise * per_volt)
            if non_finite_fault(sheet, name) or not _agrees(trace_of(sheet, name), expected):
                why = f"it does not follow from the {pair[0]} and the {pair[1]} on {port.ohms:.4g} ohms"
                sheet.leave_out(sheet.columns[name], why, results=True)


def _fault(record: Record, pair: tuple[str, str]) -> str:
    """Why the record has no admittance: it grows, or stops being a number. Empty if it has one."""
    in_volts = (
        np.array(record.signals[name].floats(name)) * (float(USUAL_LINE) if name == "current" else 1) for name in pair
    )
    if grows(in_volts):
        return GROWS
    return non_finite_fault(record.signals[pair[0]], pair[0]) or non_finite_fault(record.signals[pair[1]], pair[1])


def _account(record: Record) -> Account:
    """The account of the record's tables, with each file's name if there are several."""
    if len(record.sheets) == 1:
        return record.sheets[0].account()
    return joined_accounts(sheet.account().within(sheet.text.name) for sheet in record.sheets)


def _line_ohms(record: Record, antenna: Antenna | None, zeta: Fraction, options: ReadingOptions) -> tuple[float, bool]:
    """The impedance in ohms of the line that the waves travel on, and whether that is a mere assumption.

    The first of these gives it: --reference-impedance, the incident current, a comment, the antenna's cable, 50 ohms.
    """
    asked = options.reference_impedance
    cable = line_impedance(antenna, zeta) if antenna and isinstance(antenna.feed, Coax) else None
    if asked == "cable" and cable is None:
        raise InputError(f"{record.name}: --reference-impedance cable needs a cable as the feed")
    if isinstance(asked, Fraction):
        return float(asked), False
    if not asked and "incident_current" in record.signals:
        return _port_resistance(record), False
    if not asked:
        for comment in record.sheets[0].comments:
            stated = _STATED_OHMS.fullmatch(comment)
            if stated:
                return float(stated[1]), False
    return float(cable or USUAL_LINE), cable is None


def _port(record: Record, pair: tuple[str, str], ohms: float, notes: list[str]) -> _Port:
    """The port that a pair of signals describes, on a line of so many ohms. It may add to `notes`.

    Raises `InputError` if nothing was excited, or if the signals cannot be of one run.
    """
    first, second = (trace_of(record.signals[name], name) for name in pair)
    for name, trace in zip(pair, (first, second), strict=True):
        if not trace.values.any() and name != "reflected":
            raise InputError(f"{record.name}: the {name} is zero throughout, so nothing was excited")
    shared = min(first.times[-1], second.times[-1]) - max(first.start, second.start)
    if shared < 0.5 * min(len(trace.values) * trace.step for trace in (first, second)):
        raise InputError(f"{record.name}: the two signals do not cover the same times, so they are not of one run")
    if pair[1] == "reflected":
        return _Port((first, second), voltage=(1, 1), current=(1 / ohms, -1 / ohms), ohms=ohms)
    if pair[1] == "voltage":
        return _Port((first, second), voltage=(0, 1), current=(2 / ohms, -1 / ohms), ohms=ohms)
    current = second.at(first.times)
    # An electrically small antenna takes so little that the sign of the energy says nothing.
    reverse = first.values @ current < -0.01 * np.linalg.norm(first.values) * np.linalg.norm(current)
    if reverse:
        notes.append("As recorded, the energy flows out of the antenna, so the current's sign is reversed.")
    return _Port((first, second), voltage=(1, 0), current=(0, -1 if reverse else 1), ohms=ohms)


def _cuts(incident: Trace, reflected: Trace) -> Iterator[str]:
    """A clause for each end of the record at which a wave is cut off, with what to do about it."""
    peak = abs(incident.values).max()
    share = abs(incident.values[0]) / peak
    if share > _CUT:
        yield f"it starts when the incident wave is already {100 * share:.2g}% of its peak, so start it earlier"
    volts, name = max((spectra.ending(reflected), "reflected"), (spectra.ending(incident), "incident"))
    if volts > _CUT * peak:
        yield f"at its end the {name} wave is still {100 * volts / peak:.2g}% of the incident peak, so run for longer"


def _transformed(port: _Port, options: ReadingOptions, notes: list[str]) -> tuple[list[Fraction], list[Spectrum], str]:
    """The frequencies in hertz, the spectra of the two signals, and how the record was cut short, if it was.

    The source may be a steady sine, a step or a pulse. `notes` gains what was done. Raises `InputError` if no frequency
    can be judged.
    """
    tone = spectra.tone_of(port.wave(1))
    if tone:
        found = [spectra.steady_phasor(trace, tone) for trace in port.traces]
        notes.append(f"The source is a steady sine of {frequency_text(tone, 3)}, so that frequency alone is judged.")
        change = max(float(each.truncation[0] / (abs(each.values[0]) + 1e-300)) for each in found)
        cut = f"its last cycles still change by {100 * change:.2g}%, so run for longer" if change > _CUT else ""
        return [Fraction(f"{tone:.12g}")], found, cut
    if spectra.is_step(port.wave(1)):
        port = port._replace(traces=(spectra.differenced(port.traces[0]), spectra.differenced(port.traces[1])))
        notes.append("The source is a step, so the signals are taken to keep their last values.")
    incident = port.wave(1)
    hertz, (low, high), folded = spectra.excited(incident, options.band)
    if not hertz:
        if not low < high:
            raise InputError("the record is too short, or too coarse, to hold any frequency")
        words = f"the source excites {frequency_text(low, 3)} to {frequency_text(high, 3)}"
        raise InputError(f"{words}, and --band has none of that" if options.band else words)
    first, last = frequency_text(hertz[0], 3), frequency_text(hertz[-1], 3)
    where = f"{len(hertz)} frequencies from {first} to {last}" if len(hertz) > 1 else first
    notes.append(
        f"The record is transformed at {where}, where the incident spectrum is above "
        f"{spectra.WEAK if options.band else spectra.STRONG:.0%} of its peak."
    )
    if folded > spectra.WEAK:
        notes.append(
            f"At half the sampling rate the incident spectrum is still {folded:.0%} of its peak. Unless every time "
            "step is recorded, higher frequencies have folded into the band: record more often."
        )
    cut = "; ".join(_cuts(incident, port.wave(-1)))
    return hertz, [spectra.spectrum(trace, np.array(hertz, float), bool(cut)) for trace in port.traces], cut


def _admittances(port: _Port, found: list[Spectrum]) -> Iterator[tuple[complex, float]]:
    """Y in siemens at each frequency, and the most that it may be off, which is infinite if the voltage may be zero."""
    voltage, current = (np.dot(weights, [each.values for each in found]) for weights in (port.voltage, port.current))
    doubts: list[Reals] = [each.rounding + each.truncation for each in found]
    with np.errstate(all="ignore"):
        y = current / voltage
        moved = sum(abs(i - y * v) * doubt for v, i, doubt in zip(port.voltage, port.current, doubts, strict=True))
        least_voltage = abs(voltage) - np.dot(np.abs(port.voltage), doubts)
        return zip(y.tolist(), np.where(least_voltage > 0, moved / least_voltage, math.inf).tolist(), strict=True)


def read_record(record: Record, options: ReadingOptions) -> Results:
    """The results of a record: a sample at each frequency, or one that fails if the run blew up.

    Raises `InputError` if a signal is missing or unusable, or the antenna is not described.
    """
    pair = record.require_pair()
    sheet = record.sheets[0]
    if "frequency" in options.antenna:
        raise sheet.text.error("a record in time holds many frequencies: leave out --frequency, or give --band")
    zeta = impedance_of_space(sheet.text, sheet.comments, options.antenna.get("free_space_impedance"))
    description = SheetAntennas(
        sheet, options.antenna, zeta, options.delta_gap, "a record does not describe its antenna"
    )
    swept = description.only_antenna()
    plane = plane_of(sheet.text, options)
    widthless = options.delta_gap and "gap" not in options.antenna and "gap" not in sheet.columns
    in_metres = None if widthless else swept.in_metres
    notes = list(dict.fromkeys(note for each in record.sheets for note in each.notes))
    results = Results(
        record.name, "time record", [], notes, zeta, options.delta_gap, description.end_assumed, plane=plane
    )
    if description.infinite_assumed:
        notes.append("No length is given, so the monopole is taken to be infinite.")
    fault = _fault(record, pair)
    if fault:
        results.samples.append(Sample(_PLACE, "", None, fault=fault))
        results.account = _account(record)
        return results
    ohms, assumed = _line_ohms(record, in_metres, zeta, options)
    port = _port(record, pair, ohms, notes)
    waves_given = pair[0] == "incident"
    _check_others(record, pair, port)
    if assumed and waves_given:
        results.reference_assumed = True
        notes.append("The waves are taken to travel on a line of 50 ohms. If they do not, give --reference-impedance.")
    try:
        hertz, found, cut = _transformed(port, options, notes)
    except InputError as error:
        raise InputError(f"{record.name}: {error}") from None
    if cut:
        notes.append(f"The record was cut short: {cut}.")
    if any((each.truncation > each.rounding).any() for each in found):
        results.doubt = "What lies beyond the ends of the record is allowed for too. A longer run makes that smaller."
    incident, reflected = port.wave(1), port.wave(-1)
    metres = Fraction(plane.distance if plane else 0)
    waves = Waves(in_metres, zeta, ohms, metres, incident.times, incident.values, reflected.values, bool(cut))
    mesh, cell = meshes_of(sheet)[0]
    results.account = _account(record)
    values = list(_admittances(port, found))
    # In a whole record that is precise at most frequencies, the others are skipped if they would be undecided.
    sure = not cut and 2 * sum(doubt <= _FAINT * abs(y) for y, doubt in values) > len(values)
    for frequency, (y, doubt) in zip(hertz, values, strict=True):
        try:
            antenna = swept.antenna(frequency)
        except InputError as error:
            results.samples.append(Sample.skip(_PLACE, str(error), hertz=frequency))
            continue
        parts = tuple(Reading.derived(x, doubt) for x in (y.real, y.imag)) if 0 <= abs(y) < 1e100 else ()
        results.samples.append(
            Sample(
                _PLACE,
                "",
                antenna,
                parts,
                fault="" if parts else "the port has no voltage",
                hertz=frequency,
                mesh=mesh,
                cell=cell,
                reference=ohms if waves_given else None,
                widthless=widthless,
                waves=waves,
                faint=_TOO_FAINT if sure and doubt > _FAINT * abs(y) else "",
            )
        )
    return results
