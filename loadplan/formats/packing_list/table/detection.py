"""Finding the table of cargo: which separator splits a text, or which sheet holds the list."""

import re
from dataclasses import replace
from typing import NamedTuple

from loadplan.errors import InvalidInputError, Remedy
from loadplan.formats.overrides import Overrides
from loadplan.formats.packing_list.cells.delimited_text import read_delimited, split_hint
from loadplan.formats.packing_list.cells.sheet import MOST_ROWS, Row, Sheet, looks_numeric
from loadplan.formats.packing_list.cells.workbook import read_workbook
from loadplan.formats.packing_list.languages.folding import fold
from loadplan.formats.packing_list.languages.vocabulary import LANGUAGES
from loadplan.formats.packing_list.table.header_rows import Header, find_header
from loadplan.model.document import quote
from loadplan.model.item import SIDES
from loadplan.model.limits import MAX_ITEM_LINES

NAME_THE_SIZES = Remedy("column", purpose="for each size whose header is not known")

_SAMPLE = 24_000
_LIST_NAME = re.compile(LANGUAGES.pattern("list_sheet_name"))


class Table(NamedTuple):
    """A sheet, and the rows of it that are its header."""

    sheet: Sheet
    header: Header
    other_sheets: tuple[str, ...] = ()
    """Other sheets that list sizes."""

    @property
    def head(self) -> list[Row]:
        return list(self.sheet.rows[self.header.rows.start : self.header.rows.stop])

    @property
    def body(self) -> list[Row]:
        return list(self.sheet.rows[self.header.rows.stop :])

    def without(self, numbers: set[int]) -> "Table":
        """The table without the rows of these numbers."""
        rows = [row for row in self.sheet.rows if row.number not in numbers]
        return self._replace(sheet=replace(self.sheet, rows=rows))


def table_in_text(text: str, overrides: Overrides) -> Table | None:
    """The table under the separator that gives the best header, or None if there is none."""
    separators, text = split_hint(text)
    sample = text[:_SAMPLE]
    tables = [_table(read_delimited(sample, separator), overrides) for separator in separators]
    # Spaces also stand inside names, so they separate cells only where nothing else does.
    found = [table for table in tables if table and table.sheet.separator != " "]
    if not any(map(_is_split, found)):
        found += [table for table in tables if table and table not in found and _is_grid(table)]
    if not found:
        return None
    best = max(found, key=lambda table: (_is_split(table), table.header.score))
    if not _is_split(best) and not _has_lines(best):
        return None
    return _table(read_delimited(text, best.sheet.separator or ","), overrides)


def table_in_workbook(data: bytes, overrides: Overrides) -> Table:
    """The table on the best sheet. Raises InvalidInputError if there is none, or a tie."""
    sheets = read_workbook(data, overrides.sheet)
    tables = [table for sheet in sheets if (table := _table(sheet, overrides))]
    if not tables:
        raise InvalidInputError.at(
            "",
            "must have a sheet whose header names the length, width and height, "
            f"got none in {_names(sheets)}",
            NAME_THE_SIZES,
        )
    best_rank = max(map(_sheet_rank, tables))
    best, *equals = (table for table in tables if _sheet_rank(table) == best_rank)
    if equals:
        tied = [table.sheet for table in (best, *equals)]
        remedies = (Remedy("sheet", sheet.name) for sheet in tied)
        rule = f"is required to choose among {_names(tied)}"
        raise InvalidInputError.at("sheet", rule, *remedies, option="sheet")
    if len(best.sheet.rows) > MOST_ROWS:
        raise InvalidInputError.at("items", f"must have at most {MAX_ITEM_LINES:,} lines, got more")
    rivals = (table for table in tables if table is not best and table.header.score[0])
    return best._replace(other_sheets=tuple(table.sheet.name or "" for table in rivals))


def _table(sheet: Sheet, overrides: Overrides) -> Table | None:
    header = find_header(sheet.rows, overrides.columns.values())
    return Table(sheet, header) if header else None


def _is_split(table: Table) -> bool:
    """Whether the separator split the header into more than one field."""
    return len(table.header.fields) > 1


def _is_grid(table: Table) -> bool:
    """Whether most rows have as many cells as a header of at least three fields."""
    width = len(table.sheet.rows[table.header.rows.stop - 1].filled)
    is_even = 2 * sum(len(row.filled) == width for row in table.body) > len(table.body)
    return is_even and len(table.header.fields) >= len(SIDES)


def _has_lines(table: Table) -> bool:
    return any(looks_numeric(cell) for row in table.body for cell in row.cells)


def _sheet_rank(table: Table) -> tuple[bool, ...]:
    """How likely a sheet is to be the packing list. Higher is likelier."""
    fields = table.header.fields
    return (
        "dimensions" in fields or "height" in fields,
        _has_lines(table),
        not table.sheet.is_hidden,
        "quantity" in fields,
        _LIST_NAME.search(fold(table.sheet.name or "")) is not None,
    )


def _names(sheets: list[Sheet]) -> str:
    return ", ".join(quote(sheet.name) for sheet in sheets)
