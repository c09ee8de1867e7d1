"""Tables for the terminal."""

from collections.abc import Iterable, Sequence

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from loadplan.cli.terminal import encodable, printable

_PIPE_WIDTH = 400  # So that a row in a log or a pipe stays on one line.


def show_table(
    headers: Sequence[str],
    rows: Iterable[Sequence[str]],
    text_columns: int,
    ends_in_text: bool = False,
) -> None:
    """Prints a table whose first `text_columns` are aligned left, and the figures right."""
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for index, header in enumerate(headers):
        is_text = index < text_columns or (ends_in_text and index == len(headers) - 1)
        table.add_column(_cell(header), justify="left" if is_text else "right", overflow="fold")
    for row in rows:
        table.add_row(*map(_cell, row))
    console = Console()
    if not console.is_terminal:
        console.width = _PIPE_WIDTH
    console.print(table)


def _cell(text: str) -> Text:
    return Text(encodable(printable(text)))
