"""Finding the table in a sheet, and the separator that splits a text into one."""

from collections.abc import Collection
from dataclasses import replace
from enum import Enum
from typing import NamedTuple

from loadplan.formats.packing_list.cells.delimited_text import read_delimited, split_hint
from loadplan.formats.packing_list.cells.sheet import Row, Sheet, looks_numeric
from loadplan.formats.packing_list.table.header_rows import Header, find_header, header_of
from loadplan.formats.packing_list.table.unknown_header import (
    header_by_shape,
    lettered_header,
    lettered_names,
)
from loadplan.model.item import SIDES
from loadplan.model.limits import MAX_ITEM_LINES, MAX_MASTER_ARTICLES

_SAMPLE = 24_000


class Purpose(Enum):
    """What a table is read as."""

    LIST = "packing list"
    ORDER = "order"
    """Articles and quantities. An item master gives what it leaves out."""
    MASTER = "item master"

    @property
    def most_lines(self) -> int:
        return MAX_MASTER_ARTICLES if self is Purpose.MASTER else MAX_ITEM_LINES


class Table(NamedTuple):
    """A sheet, and the rows of it that are its header."""

    sheet: Sheet
    header: Header
    purpose: Purpose = Purpose.LIST
    other_sheets: tuple[str, ...] = ()
    """Other sheets that may list cargo."""
    may_be_master: bool = False
    """It is read as a list, but one of those sheets may be an order for its articles."""
    shipment_rows: Collection[int] | None = None
    """If it is split into shipments: the numbers of the rows that name theirs."""

    @property
    def head(self) -> list[Row]:
        return list(self.sheet.rows[self.header.rows.start : self.header.rows.stop])

    @property
    def body(self) -> list[Row]:
        return list(self.sheet.rows[self.header.rows.stop :])

    @property
    def has_lines(self) -> bool:
        return any(looks_numeric(cell) for row in self.body for cell in row.cells)

    def without(self, numbers: set[int]) -> "Table":
        """Returns the table without the rows of these numbers."""
        rows = [row for row in self.sheet.rows if row.number not in numbers]
        return self._replace(sheet=replace(self.sheet, rows=rows))


def table_by_words(sheet: Sheet, named: Collection[str]) -> Table | None:
    """Finds the table under a header of known words, or of the `named` ones that a user gave."""
    if (header := find_header(sheet.rows, named)) is None:
        return None
    table = Table(sheet, header)
    if not header.has_every_size and (shaped := header_by_shape(sheet.rows)):
        # The words may be those of a line of cargo, or of one of the header's two rows.
        is_line = any(looks_numeric(cell) for row in table.head for cell in row.cells)
        is_part = len(shaped) > len(header.rows) and header.rows.start in shaped
        if is_line or (is_part and not header.has_sizes):
            return Table(sheet, header_of(sheet.rows, shaped))
    return table


def table_by_shape(sheet: Sheet) -> Table | None:
    """Finds a table whose header is not known, or which has none."""
    if (positions := header_by_shape(sheet.rows)) is None:
        return None
    if not positions:
        first, rows = positions.start, sheet.rows
        sheet = replace(sheet, rows=[*rows[:first], lettered_header(rows[first]), *rows[first:]])
        positions = range(first, first + 1)
    return Table(sheet, header_of(sheet.rows, positions))


def table_in_text(
    text: str, named: Collection[str], purpose: Purpose, most_lines: int | None = None
) -> Table | None:
    """Finds the table by the separator that gives the best header, or returns None."""
    separators, text = split_hint(text)
    tables = [table_by_words(sheet, named) for sheet in _samples(text, separators)]
    # Spaces also stand inside names, so they separate cells only where nothing else does.
    found = [table for table in tables if table and table.sheet.separator != " "]
    if not any(map(_is_split, found)):
        found += [table for table in tables if table and table not in found and _is_grid(table)]
    if not found:
        return None
    best = max(found, key=lambda table: (_is_split(table), table.header.score, _even_width(table)))
    if not _is_split(best) and not best.has_lines:
        return None
    whole = read_delimited(text, best.sheet.separator or ",", most_lines or purpose.most_lines)
    return table_by_words(whole, named)


def unknown_table_in_text(
    text: str, purpose: Purpose, most_lines: int | None = None
) -> Table | None:
    """Finds a table by the separator that splits most rows like their header, known or not."""
    separators, text = split_hint(text)
    tables = filter(None, map(table_by_shape, _samples(text, separators)))
    even = [table for table in tables if _is_even(table)]
    best = max(even, key=_separator_rank, default=None)
    if best is None or (best.sheet.separator == " " and len(best.header.names) <= len(SIDES)):
        return None
    whole = read_delimited(text, best.sheet.separator or ",", most_lines or purpose.most_lines)
    return table_by_shape(whole)


def _samples(text: str, separators: Collection[str]) -> list[Sheet]:
    return [read_delimited(text[:_SAMPLE], separator, MAX_ITEM_LINES) for separator in separators]


def _is_split(table: Table) -> bool:
    """Whether the separator split the header into more than one field."""
    return len(table.header.fields) > 1


def _is_grid(table: Table) -> bool:
    """Whether most rows have as many cells as a header of at least three fields."""
    width = len(table.head[-1].filled)
    is_even = 2 * sum(len(row.filled) == width for row in table.body) > len(table.body)
    return is_even and len(table.header.fields) >= len(SIDES)


def _is_even(table: Table) -> bool:
    """Whether a row has as many cells as the header, which commas in prose seldom give."""
    width = len(table.header.names)
    return not table.body or any(len(row.cells) == width for row in table.body)


def _even_width(table: Table) -> int:
    return len(table.header.names) if _is_even(table) else 0


def _separator_rank(table: Table) -> tuple[bool, ...]:
    """Ranks a separator: first by finding a header. Commas and spaces also stand in cells."""
    separator, names = table.sheet.separator, table.header.names
    is_headed = separator != " " and list(names) != lettered_names(len(names))
    return is_headed, separator not in (",", " "), separator != " ", len(names) > 1
