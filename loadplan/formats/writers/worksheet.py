"""An XLSX worksheet that is written row by row, and never turns text into a formula."""

import math
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from tempfile import TemporaryDirectory
from typing import BinaryIO, NamedTuple, Self

from xlsxwriter import Workbook
from xlsxwriter.format import Format
from xlsxwriter.worksheet import Worksheet

from loadplan.formats.writers.box_rows import Row

_NARROWEST_COLUMN = 11
_ROW_PIXELS = 20
_ROWS_PER_PAGE = 40  # of a sheet with drawings, as it is scaled to the paper's width
_GAP_PIXELS = 16
# One column holds a whole drawing, which programs with other fonts would otherwise distort.
_DRAWING_COLUMN_WIDTH = 56
_SMALLEST_LABELLED_PIXELS = 24
_TEXT_COLUMN_WIDTHS = {
    "item": 22,
    "description": 36,
    "container id": 18,
    "pallet kind": 18,
    "contents": 36,
    "in containers": 20,
    "handling": 36,
    "reason": 60,
    "group": 22,
    "on pallets": 20,
    "kept free": 60,
    "what to do": 36,
    "when": 16,
    "letters": 18,
    "unload": 16,
    "vehicle": 90,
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
    heading: Format

    @classmethod
    def of(cls, book: Workbook) -> Self:
        # The text format keeps a cell from becoming a formula when somebody edits it.
        text = book.add_format({"num_format": "@"})
        header = book.add_format({"bold": True, "bottom": 1, "bg_color": "#E8EDF2"})
        return cls(text, header, book.add_format({"bold": True, "num_format": "@"}))


class Rectangle(NamedTuple):
    """A part of a drawing, in pixels from its top left corner."""

    left: int
    top: int
    width: int
    height: int
    colour: str
    label: str = ""
    is_round: bool = False
    """It is drawn as the disc within."""


class _Worksheet(Worksheet):  # type: ignore[misc]
    """XlsxWriter has no public way to a shape other than a rectangle, so this reaches inside."""

    def _prepare_shape(self, index: int, drawing_id: int) -> None:
        super()._prepare_shape(index, drawing_id)
        drawing = self.drawing
        options = next(part for part in self.shapes[index] if isinstance(part, dict))
        drawing.drawings[-1]._shape.geometry = options["geometry"]
        drawing._write_a_prst_geom = lambda shape: drawing._xml_empty_tag(
            "a:prstGeom", [("prst", shape.geometry)]
        )


class Sheet:
    def __init__(self, book: Workbook, styles: Styles, name: str) -> None:
        self._cells = book.add_worksheet(name, _Worksheet)
        self._styles = styles
        self._row = 0
        self._page_starts: list[int] = []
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

    def add_heading(self, text: str) -> None:
        """`text` must start with the program's own words."""
        self._cells.write_string(self._row, 0, text, self._styles.heading)
        self._row += 1

    def add_illustrated_table(
        self, heading: str, headers: Sequence[str], rows: Sequence[Row], drawing: list[Rectangle]
    ) -> None:
        """A table with a drawing on its right, which no page break cuts."""
        pixels = max((part.top + part.height for part in drawing), default=0)
        end = self._row + 1 + max(1 + len(rows), math.ceil(pixels / _ROW_PIXELS))
        if end - max(self._page_starts, default=0) > _ROWS_PER_PAGE:
            self._page_starts.append(self._row)
            self._cells.set_h_pagebreaks(self._page_starts)
        self.add_heading(heading)
        self.set_width(len(headers), _DRAWING_COLUMN_WIDTH)
        for part in drawing:
            self._draw(len(headers), part)
        self.add_table(headers, rows)
        self._row = end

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

    def _draw(self, column: int, part: Rectangle) -> None:
        has_room = min(part.width, part.height) >= _SMALLEST_LABELLED_PIXELS
        options = {
            "x_offset": _GAP_PIXELS + part.left,
            "y_offset": part.top,
            "width": part.width,
            "height": part.height,
            "geometry": "ellipse" if part.is_round else "rect",
            "fill": {"color": part.colour},
            "line": {"color": "#000000" if part.label else "#999999"},
            "font": {"size": 9},
            "align": {"vertical": "middle", "horizontal": "center", "text": "center"},
        }
        self._cells.insert_textbox(self._row, column, part.label if has_room else "", options)

    def _write_text(self, column: int, text: str) -> None:
        if text.startswith("<r>"):
            # XlsxWriter would take it for its own markup, and copy it into the file unescaped.
            self._cells.write_rich_string(self._row, column, "<", "r", text[2:], self._styles.text)
        elif text:
            self._cells.write_string(self._row, column, text, self._styles.text)
