"""What `monopole read` shows: how a file is understood, before anything is solved or judged.

For each file's `Results` it lists the antennas, the rows, what was assumed, and which parts of the file were used or
left out. `blocks` gives that for a terminal, and `as_document` as JSON.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any

from rich.console import RenderableType

from reference.problem import __version__
from reference.problem.units import frequency_text
from reference.problem.words import described

from ...description.writing import free_space_text
from ...readers.account import Omission, Use
from ...readers.samples import Results, Sample
from ...runtime.digits import DOUBLE_DIGITS, count_of, rounded
from ...runtime.terminal import DOUBTFUL, HEADING, Styled, Words, paragraph
from ..comparisons import LETTERS, PARTS
from ..labels import label
from ..rows import grouped_reasons
from .document import FORMAT_VERSION, omission_entry
from .phrases import clipped
from .terminal import HangingParagraph

#: So many antennas are listed, and so many reasons for a row to have no value. The JSON has every row.
_MOST = 12
#: The most significant digits that are shown of a number.
_DIGITS = 6
#: Those that are shown of a size that the solver rounded for printing.
_ROUNDED_DIGITS = 4


def _antenna(sample: Sample) -> str | None:
    """A row's antenna in words, without the frequency, so that a sweep's rows share them; None if it has none."""
    if sample.antenna is None:
        return None
    digits = _ROUNDED_DIGITS if sample.perturbed_antennas else _DIGITS
    words = described(sample.antenna, sample.hertz, metric=True, without="frequency", digits=digits)
    if sample.widthless:
        body, _, *loads = words.split("; ")
        return "; ".join([body, "a source of no width", *loads])
    return words


def _holds(sample: Sample) -> list[str]:
    """The names of the quantities that a row holds, such as "G" and "B"; none if it has a fault."""
    held = list(LETTERS[: len(sample.parts)])
    if sample.s11_magnitude:
        held.append("abs(S11)")
    if sample.fields:
        held += [curve.quantity for curve in sample.fields.curves]
        held += [f"near {printed.quantity}" for printed in sample.fields.maps]
        if sample.fields.efficiency:
            held.append("efficiency")
    if sample.of_report:
        held.append(sample.of_report.quantity)
    return [] if sample.fault else held


def _assumptions(results: Results) -> list[str]:
    """Sentences for the assumptions that a reader only flags in the results. Its notes tell of the others."""
    finite = any(sample.antenna and sample.antenna.arm is not None for sample in results.samples)
    return ["The end is an open tube. For a solid rod, give --end rod."] if results.end_assumed and finite else []


def _row_entry(sample: Sample) -> dict[str, Any]:
    """One row for the JSON, with G and B in siemens and the frequency in hertz."""
    values = {name: float(part.value) for name, part in zip(PARTS, sample.parts, strict=False)}
    return {
        "place": sample.place,
        "name": sample.name,
        "antenna": _antenna(sample),
        "frequency": None if sample.hertz is None else float(sample.hertz),
        "holds": _holds(sample),
        **dict.fromkeys(PARTS),
        **values,
        "skipped": sample.skipped,
        "fault": sample.fault or None,
    }


def _file_entry(results: Results) -> dict[str, Any]:
    return {
        "source": results.source,
        "kind": results.kind,
        "free_space_impedance": free_space_text(results.zeta, DOUBLE_DIGITS),
        "assumed": _assumptions(results),
        "used": [{"place": use.place, "meaning": use.meaning, "unit": use.unit} for use in results.account.used],
        "left_out": [omission_entry(omission) for omission in results.account.left_out],
        "notes": list(results.notes),
        "rows": [_row_entry(sample) for sample in results.samples],
    }


def as_document(files: Sequence[Results], ignored: Sequence[str]) -> dict[str, Any]:
    """The JSON for these files. `ignored` has the options that were given, but have no part in reading."""
    return {
        "format_version": FORMAT_VERSION,
        "version": __version__,
        "ignored_options": list(ignored),
        "files": [_file_entry(results) for results in files],
    }


def _antennas(results: Results) -> list[Words]:
    """A line for each distinct antenna, with its count of rows."""
    counts = Counter(_antenna(sample) for sample in results.samples if sample.antenna and not sample.skipped)
    lines: list[Words] = [f"{words} ({count_of(count, 'row')})" for words, count in list(counts.items())[:_MOST]]
    if len(counts) > _MOST:
        lines.append(f"and {len(counts) - _MOST} more; --json lists them all")
    return lines


def _frequencies(samples: Sequence[Sample]) -> Iterator[str]:
    hertz = {sample.hertz for sample in samples if sample.hertz is not None}
    if len(hertz) == 1:
        yield f"1 frequency, {frequency_text(min(hertz))}"
    elif hertz:
        yield f"{len(hertz)} frequencies, from {frequency_text(min(hertz))} to {frequency_text(max(hertz))}"


def _first_value(samples: Sequence[Sample]) -> Iterator[str]:
    """A line with the first row's G and B, which shows a wrong unit or sign at a glance; nothing if no row has them."""
    first = next((sample for sample in samples if sample.parts), None)
    if first:
        values = [rounded(part.value, min(part.digits, _DIGITS)) for part in first.parts]
        parts = ", ".join(f"{letter} = {value} S" for letter, value in zip(LETTERS, values, strict=False))
        yield f"the first is {clipped(label(first))}: {parts}"


def _rows(samples: Sequence[Sample]) -> list[Words]:
    """Lines on the rows that have values: how many hold what, their frequencies, and the first value."""
    valued = [sample for sample in samples if not sample.fault]
    kinds = Counter(", ".join(_holds(sample)) or "values" for sample in valued)
    counts = [f"{count_of(count, 'row')} of {kind}" for kind, count in kinds.items()]
    return [*counts, *_frequencies(valued), *_first_value(valued)]


def _faults(samples: Sequence[Sample], skipped: bool) -> list[Words]:
    """A line for each reason why rows were `skipped`, or else why they have no value and so fail."""
    found = grouped_reasons(sample for sample in samples if sample.fault and sample.skipped == skipped)
    lines: list[Words] = [clipped(str(reason), 700) for reason in found[:_MOST]]
    if len(found) > _MOST:
        rest = sum(len(reason.samples) for reason in found[_MOST:])
        lines.append(f"{count_of(rest, 'more row')}, for other reasons; --json lists them all")
    return lines


def _use(use: Use) -> Words:
    return f"{use.place}: {use.meaning}" + (f", in {use.unit}" if use.unit else "")


def _omission(omission: Omission) -> Words:
    words: list[str | Styled] = [f"{omission.place} ({omission.why})"]
    if omission.results:
        words += [", ", Styled("which may hold results", DOUBTFUL)]
    if omission.excerpt:
        words.append(f": {omission.excerpt}")
    return words


def _file_blocks(results: Results) -> Iterator[RenderableType]:
    yield paragraph([Styled(clipped(results.source), HEADING), f": {results.kind}"])
    sections: dict[str, Sequence[Words]] = {
        "Antenna": _antennas(results),
        "Assumed": _assumptions(results),
        "Rows": _rows(results.samples),
        "Skipped": _faults(results.samples, skipped=True),
        "No value, so they fail": _faults(results.samples, skipped=False),
        "Used": [_use(use) for use in results.account.used],
        "Left out": [_omission(omission) for omission in results.account.left_out] or ["nothing"],
        "Notes": [clipped(note, 2000) for note in results.notes],
    }
    for title, lines in sections.items():
        if lines:
            yield paragraph(Styled(f"{title}:", HEADING))
            yield from (HangingParagraph(line, indent=2) for line in lines)


def blocks(files: Sequence[Results], ignored: Sequence[str]) -> list[RenderableType]:
    """The text for these files, as blocks for `runtime.terminal`, which wraps them and escapes users' text.

    `ignored` has the options that were given, but have no part in reading.
    """
    found: list[RenderableType] = []
    for results in files:
        found += [*_file_blocks(results), ""]
    last = "Nothing was solved or judged."
    if ignored:
        last += f" These options are for `monopole validate`, and were ignored: {', '.join(ignored)}."
    return [*found, paragraph(last)]
