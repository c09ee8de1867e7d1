"""An XLSX worksheet that is written row by row, and never turns text into a formula."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from tempfile import TemporaryDirectory
from typing import BinaryIO, NamedTuple, Self

from xlsxwriter import Workbook
from xlsxwriter.format import Format

from loadplan.formats.writers.box_rows import Row

_NARROWEST_COLUMN = 11
_TEXT_COLUMN_WIDTHS = {
    "item": 22,
    "description": 36,
    "container id": 18,
    "reason": 28,
    "what to do": 36,
    "code": 18,
    "warning": 120,
    "job": 34,
    "name": 36,
    "warnings": 28,
    "error": 36,
    "started (UTC)": 20,
    "finished (UTC)": 20,
}


@contextmanager
def new_workbook(file: BinaryIO) -> Iterator[Workbook]:
    """Yields a workbook that keeps its rows on disk, and is written to `file` after the block."""
    with (
        TemporaryDirectory(prefix="loadplan-") as scratch,
        Workbook(file, {"constant_memory": True, "tmpdir": scratch}) as book,
    ):
        yield book


class Styles(NamedTuple):
    text: Format
    header: Format

    @classmethod
    def of(cls, book: Workbook) -> Self:
        # The text format keeps a cell from becoming a formula when somebody edits it.
        text = book.add_format({"num_format": "@"})
        return cls(text, book.add_format({"bold": True, "bottom": 1, "bg_color": "#E8EDF2"}))


class Sheet:
    def __init__(self, book: Workbook, styles: Styles, name: str) -> None:
        self._cells = book.add_worksheet(name)
        self._styles = styles
        self._row = 0
        self._cells.set_landscape()
        self._cells.fit_to_pages(1, 0)

    def fill(self, headers: Sequence[str], rows: Iterable[Row]) -> None:
        """End the sheet with a table, whose headers stay in sight on screen and on paper."""
        top = self._row
        self._cells.freeze_panes(top + 1, 0)
        self._cells.repeat_rows(top)
        self.add_table(headers, rows)
        self._cells.autofilter(top, 0, self._row - 1, len(headers) - 1)

    def add_table(self, headers: Sequence[str], rows: Iterable[Row]) -> None:
        for column, header in enumerate(headers):
            fitting = max(_NARROWEST_COLUMN, len(header) + 3)
            self.set_width(column, _TEXT_COLUMN_WIDTHS.get(header, fitting))
            self._cells.write_string(self._row, column, header, self._styles.header)
        self._row += 1
        self.add_rows(rows)

    def add_rows(self, rows: Iterable[Row]) -> None:
        for row in rows:
            for column, value in enumerate(row):
                if isinstance(value, str):
                    self._write_text(column, value)
                elif value is not None:
                    self._cells.write_number(self._row, column, value)
            self._row += 1

    def set_width(self, column: int, characters: int) -> None:
        self._cells.set_column(column, column, characters)

    def _write_text(self, column: int, text: str) -> None:
        if text.startswith("<r>"):
            # XlsxWriter would take it for its own markup, and copy it into the file unescaped.
            self._cells.write_rich_string(self._row, column, "<", "r", text[2:], self._styles.text)
        elif text:
            self._cells.write_string(self._row, column, text, self._styles.text)
