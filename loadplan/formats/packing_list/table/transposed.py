"""Recognising a list that has a column for each box, where a row for each is expected."""

from collections.abc import Iterator
from contextlib import contextmanager

from loadplan.errors import InvalidInputError
from loadplan.formats.packing_list.cells.sheet import column_letters, looks_numeric, text_of
from loadplan.formats.packing_list.languages.label_parser import parse_label
from loadplan.formats.packing_list.table.detection import Table
from loadplan.formats.packing_list.table.header_roles import SIZE_FIELDS, role_of
from loadplan.formats.packing_list.table.header_rows import ROWS_SEARCHED, Header
from loadplan.model.document import quote


@contextmanager
def naming_transposition(table: Table) -> Iterator[None]:
    """Gives headers that run down a column as the cause, where the block refuses such a table."""
    try:
        yield
    except InvalidInputError:
        if not (found := _headers_in_column(table)):
            raise
        index, sizes = found
        raise InvalidInputError.at(
            f"column {column_letters(index)}",
            "must have its headers in a row and a row for each box, got a column for each box, "
            f"beside {', '.join(map(quote, sizes))}; copy the table and paste it transposed",
        ) from None


def _headers_in_column(table: Table) -> tuple[int, list[str]] | None:
    """Finds the column that names every size, each before its numbers, and those names."""
    if table.header.has_every_size and len(table.header.fields) > 2:
        return None
    columns: dict[int, dict[str, str]] = {}
    for row in table.sheet.rows[:ROWS_SEARCHED]:
        label = text_of(row.filled[0]) if row.filled else ""
        if any(map(looks_numeric, row.filled[1:])) and (role := role_of(parse_label(label))):
            columns.setdefault(row.cells.index(row.filled[0]), {})[role.field] = label
    for index, labels in columns.items():
        if len(labels) > 1 and Header(range(0), [], frozenset(labels)).has_every_size:
            return index, [label for field, label in labels.items() if field in SIZE_FIELDS]
    return None
