"""Text for a terminal: wrapped between words, and in colour on a terminal only.

Callers build blocks with `paragraph` and `table`, and then print them with `show` or get a string from `as_text`. A
user's text, such as a file name, is never read as markup, and its control characters are written as escapes. `rich` is
loaded on first use, which keeps the command quick to start.
"""

import io
import shutil
import sys
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Literal, NamedTuple, TextIO, TypeAlias

if TYPE_CHECKING:
    from rich.console import Console, RenderableType
    from rich.text import Text

#: The columns of output that goes to a file or a pipe.
WIDTH = 80

# The styles of `Styled`, by their names in `rich`.
GOOD = "green"
BAD = "bold red"
DOUBTFUL = "yellow"
HEADING = "bold"
FAINT = "dim"

#: Spaces that `str.isprintable` rejects, although a terminal shows them as spaces.
_HARMLESS_SPACES = "\N{NO-BREAK SPACE}\N{NARROW NO-BREAK SPACE}\N{THIN SPACE}\N{IDEOGRAPHIC SPACE}"


class Styled(NamedTuple):
    """Text with one of the styles above."""

    text: str
    style: str


#: A cell or a paragraph. The pieces of a list are joined as they are.
Words: TypeAlias = str | Styled | list[str | Styled]
#: What `show` prints: words, or the result of `paragraph` or `table`.
Block: TypeAlias = "Words | RenderableType"


class TerminalColumn(NamedTuple):
    """A column of a table. Only one that `wraps` gives way when the table is too wide."""

    heading: str = ""
    justify: Literal["left", "right"] = "left"
    wraps: bool = False
    #: In characters; None to fit the cells. Fix it so that tables which are printed one after another line up.
    width: int | None = None


def visible(text: object, *, lines: bool = False) -> str:
    r"""`text` with every character that a terminal would obey, or not show, written as its escape.

    With `lines`, line breaks are kept.

    >>> print(visible("a\x1b[2J\n.csv"))
    a\x1b[2J\n.csv
    """
    kept = _HARMLESS_SPACES + "\n" if lines else _HARMLESS_SPACES
    return "".join(c if c.isprintable() or c in kept else c.encode("unicode_escape").decode() for c in str(text))


def _text(words: Words) -> "Text":
    """The words as one piece of `rich` text, with control characters made `visible`."""
    from rich.text import Text

    text = Text(overflow="fold")
    for piece in words if isinstance(words, list) else [words]:
        content, style = piece if isinstance(piece, Styled) else (piece, None)
        text.append(visible(content), style)
    return text


def paragraph(words: Words, indent: int = 0) -> "RenderableType":
    """A block for `show` or `as_text`: running text."""
    from rich.padding import Padding

    return Padding(_text(words), (0, 0, 0, indent), expand=False) if indent else _text(words)


def table(columns: Sequence[TerminalColumn], rows: Iterable[Sequence[Words]], indent: int = 0) -> "RenderableType":
    """A block for `show` or `as_text`: a table with no rules, and with no header if no column has a heading."""
    from rich.padding import Padding
    from rich.table import Table

    cells = [[_text(cell) for cell in row] for row in rows]
    grid = Table(box=None, pad_edge=False, show_header=any(column.heading for column in columns), header_style=HEADING)
    for i, column in enumerate(columns):
        heading = _text(column.heading)
        widest = max([heading.cell_len, *(row[i].cell_len for row in cells if i < len(row))])
        texts = [*(row[i] for row in cells), heading]
        longest_word = max((len(word) for text in texts for word in text.plain.split()), default=1)
        unwrapped_width = column.width or widest
        min_width = min(longest_word, WIDTH // 4) if column.wraps else unwrapped_width
        grid.add_column(
            heading,
            justify=column.justify,
            overflow="fold",
            no_wrap=not column.wraps,
            width=column.width,
            min_width=min_width,
        )
    for row in cells:
        grid.add_row(*row)
    return Padding(grid, (0, 0, 0, indent), expand=False) if indent else grid


def console(stream: TextIO, width: int | None = None) -> "Console":
    """A `rich` console on `stream` that adds no markup, emoji or highlighting of its own.

    With no `width`, it is as wide as the terminal, or `WIDTH` columns if the stream is not one.
    """
    from rich.console import Console

    terminal = stream.isatty()
    return Console(
        file=stream,
        width=width or (shutil.get_terminal_size().columns if terminal else WIDTH),
        force_terminal=terminal,
        force_jupyter=False,
        markup=False,
        emoji=False,
        highlight=False,
    )


def _rendered(blocks: Iterable[Block], target: "Console") -> str:
    """The blocks as `target` would print them, without spaces at the ends of lines."""
    with target.capture() as captured:
        for block in blocks:
            target.print(_text(block) if isinstance(block, str | Styled | list) else block, crop=False)
    return "".join(line.rstrip(" ") + "\n" for line in captured.get().splitlines())


def as_text(*blocks: Block, width: int = WIDTH) -> str:
    """The blocks with no colour, and no line break at the end. A string is a paragraph, and "" an empty line."""
    return _rendered(blocks, console(io.StringIO(), width)).removesuffix("\n")


def show(*blocks: Block, stream: TextIO | None = None) -> None:
    """Print the blocks on standard output, or on `stream`. A string is a paragraph, and "" an empty line."""
    stream = stream or sys.stdout
    print(_rendered(blocks, console(stream)), end="", file=stream, flush=True)


def tell(message: str) -> None:
    """Print an error or a warning on standard error.

    It is wrapped on a terminal only. In a log it stays on one line, where a search can find it.
    """
    if sys.stderr.isatty():
        show(message, stream=sys.stderr)
    else:
        print(visible(message), file=sys.stderr)
