"""The argument parser that every subcommand uses.

It adds three things to argparse: a short help that ends in examples, errors that suggest the option or the choice that
was meant, and units as separate words, so that `--radius 0.64 mm` works.
"""

import argparse
import difflib
import os
import re
import shlex
import sys
import textwrap
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NoReturn

from ..runtime.exits import UNUSABLE
from ..runtime.terminal import tell

#: The columns that an example may fill.
_EXAMPLE_WIDTH = 78
#: How a usage shows an argument, by its `nargs`.
_USAGE_BY_NARGS = {"*": "[{} ...]", "+": "{} ...", "?": "[{}]"}
#: A word that was meant as a long option, even with one dash. A value such as -inf is none, nor is -oFILE.
_LONG_OPTION = re.compile(r"--[\w-]+|-(?!o|inf|nan)[a-z][a-z-]{2,}")


class _Formatter(argparse.HelpFormatter):
    """Never breaks a line inside an option's name, and leaves indented lines as they are."""

    def _split_lines(self, text: str, width: int) -> list[str]:
        return textwrap.wrap(text, width, break_on_hyphens=False, break_long_words=False)

    def _fill_text(self, text: str, width: int, indent: str) -> str:
        lines = []
        for line in text.splitlines():
            lines += [line] if line[:1] in ("", " ") else self._split_lines(line, width - len(indent))
        return textwrap.indent("\n".join(lines), indent)


def suggestion(word: str, known: Iterable[str]) -> str:
    """The end of a message that suggests a name, if one of `known` starts with `word` or is spelt much like it."""
    names = list(known)
    near = [name for name in names if len(word) > 3 and name.startswith(word.lower())]
    if not near:
        near = difflib.get_close_matches(word.lower(), names, n=1, cutoff=0.7)
    return f"; did you mean {' or '.join(near)}?" if near else ""


def _example(what: str, command: str) -> str:
    """A comment, and the command on as many lines as it needs, with each option beside its value."""
    lines = [*textwrap.wrap(what, _EXAMPLE_WIDTH, initial_indent="  # ", subsequent_indent="  # "), " "]
    for piece in re.split(r" (?=--?[a-z])", command):
        if lines[-1].strip() and len(f"{lines[-1]} {piece} \\") > _EXAMPLE_WIDTH:
            lines[-1] += " \\"
            lines.append(" " * 5)
        lines[-1] += f" {piece}"
    return "\n".join(lines)


class Parser(argparse.ArgumentParser):
    """The parser of one subcommand. Add its arguments, call `finish`, and then `parse_words`."""

    def __init__(self, **settings: Any) -> None:
        super().__init__(**settings, formatter_class=_Formatter, allow_abbrev=False)
        # Otherwise argparse takes -1mm for an option, and reports a missing value rather than a negative one.
        self._negative_number_matcher = re.compile(r"-(?:\.?[0-9]|inf|nan)", re.IGNORECASE)

    def _positional_actions(self) -> list[argparse.Action]:
        return [action for action in self._actions if not action.option_strings]

    def finish(self, examples: Mapping[str, str]) -> None:
        """Once all the arguments are there, add a usage of one line, -o for --output, and the examples.

        `examples` has command lines by what they do. They end the help.
        """
        names = [
            _USAGE_BY_NARGS.get(str(x.nargs), "{}").format(x.metavar or x.dest) for x in self._positional_actions()
        ]
        self.usage = self.usage or " ".join(["%(prog)s", *names, "[options]"])
        if not self.takes("-o"):
            output = self._option_string_actions["-o"] = self._option_string_actions["--output"]
            output.option_strings = ["-o", *output.option_strings]
        listed = "\n".join(_example(what, command) for what, command in examples.items())
        self.epilog = f"{self.epilog or ''}\n\nexamples:\n{listed}".lstrip()

    def takes(self, option: str) -> bool:
        """Whether the parser has an option that is spelt exactly so, such as "--output"."""
        return option in self._option_string_actions

    def _with_units(self, words: Sequence[str]) -> list[str]:
        """The words, with a unit that stands alone joined to the value before it: `--radius 0.64 mm`."""
        from reference.problem.units import is_unit

        takes_files = any(action.choices is None for action in self._positional_actions())
        joined: list[str] = []
        for place, word in enumerate(words):
            if word == "--":
                return [*joined, *words[place:]]
            after_number = bool(joined) and re.search(r"[0-9]\.?$", joined[-1]) and self._ends_in_value(joined)
            if after_number and is_unit(re.split("[:,;]", word)[0]) and not (takes_files and os.path.isfile(word)):
                joined[-1] += word
            else:
                joined.append(word)
        return joined

    def _ends_in_value(self, words: Sequence[str]) -> bool:
        """Whether the last word is the value of an option, as in `--radius 1` or `--radius=1`."""
        name = words[-1].partition("=")[0] if words[-1].startswith("--") else "".join(words[-2:-1])
        return self.takes(name) and self._option_string_actions[name].nargs != 0

    def parse_words(self, words: Sequence[str]) -> argparse.Namespace:
        """Parse the words after the subcommand's name. A mistake in them goes to `error`, which exits."""
        words = self._with_units(words)
        for word in words:
            if word == "--":  # No options follow.
                break
            name = word.partition("=")[0]
            if _LONG_OPTION.fullmatch(name) and not self.takes(name):
                self.error(
                    f"there is no option {name}{suggestion('--' + name.lstrip('-'), self._option_string_actions)}"
                )
        args, rest = self.parse_known_args(words)
        if rest:
            self.error(f"unrecognized arguments: {shlex.join(rest)}")
        return args

    def _check_value(self, action: argparse.Action, value: Any) -> None:
        """Replaces argparse's test of a choice, to suggest the nearest one."""
        if action.choices is not None and value not in action.choices:
            names = [str(name) for name in action.choices]
            hint = suggestion(str(value), names) or f" (choose from {', '.join(names)})"
            raise argparse.ArgumentError(action, f"invalid choice: {value!r}{hint}")

    def _print_message(self, message: str, file: Any = None) -> None:
        """Replaces argparse's printing, which hides a stream that cannot be written."""
        (file or sys.stderr).write(message)

    def error(self, message: str) -> NoReturn:
        """Print the usage, the message and a pointer to --help on standard error, and exit with status 2."""
        tell(" ".join(self.format_usage().split()))
        tell(f"{self.prog}: error: {message}")
        tell(f"Try '{self.prog} --help'.")
        self.exit(UNUSABLE)
