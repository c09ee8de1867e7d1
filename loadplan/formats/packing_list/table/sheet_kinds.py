"""What a workbook's sheet is, judged by itself: a packing list, an order or an item master."""

import re

from loadplan.formats.packing_list.cells.sheet import Row, looks_numeric, text_of
from loadplan.formats.packing_list.languages.folding import fold
from loadplan.formats.packing_list.languages.label_parser import parse_label
from loadplan.formats.packing_list.languages.vocabulary import LANGUAGES
from loadplan.formats.packing_list.table.detection import Table
from loadplan.formats.packing_list.table.header_roles import (
    SIZE_FIELDS,
    may_count_one_carton,
    names_stock,
)

LIST_NAME = re.compile(LANGUAGES.pattern("list_sheet_name"))
ORDER_NAME = re.compile(LANGUAGES.pattern("order_sheet_name"))
MASTER_NAME = re.compile(LANGUAGES.pattern("master_sheet_name"))

_FOOTER_ROWS = 20


def is_named(table: Table, name: re.Pattern[str]) -> bool:
    written = table.sheet.name or ""
    return any(map(name.search, {fold(written), written.lower()}))


def is_master(table: Table) -> bool:
    """Whether a sheet has sizes, and either counts only stock or is named as an item master."""
    is_uncounted = not _counts(table) and "box_numbers" not in table.header.fields
    return table.header.has_sizes and (is_uncounted or is_named(table, MASTER_NAME))


def is_master_of(table: Table, order: Table) -> bool:
    """Whether a sheet is an item master, or has only a "Case qty" and more than is ordered."""
    if is_master(table):
        return True
    if order.header.has_sizes or not _may_list_packs(table):
        return False
    ordered = _codes(order, [row for row in _counted_rows(order) if not _is_total(row)])
    return bool(ordered) and ordered < _codes(table, _counted_rows(table))


def is_whole_list(table: Table) -> bool:
    """Whether a sheet has the sizes of every line that it counts."""
    sizes = table.header.indexes_of(*SIZE_FIELDS)
    return table.header.has_every_size and all(
        any(row.at(at) != "" for at in sizes) or _is_total(row) for row in _counted_rows(table)
    )


def counts_cartons(table: Table) -> bool:
    """Whether a sheet plainly counts or numbers cartons, as an item master never does."""
    labels = map(parse_label, _counts(table))
    return "box_numbers" in table.header.fields or any(each.has("cartons") for each in labels)


def _counts(table: Table) -> list[str]:
    """Lists the headers that count cargo, and not stock."""
    names = (table.header.names[at] for at in table.header.indexes_of("quantity"))
    return [name for name in names if not names_stock(name)]


def _may_list_packs(table: Table) -> bool:
    """Whether a sheet has sizes, no count but a "Case qty", and no sign of a packing list."""
    return (
        table.header.has_sizes
        and all(may_count_one_carton(parse_label(name)) for name in _counts(table))
        and not (counts_cartons(table) or is_named(table, LIST_NAME))
        and not any(map(_is_total, table.body[-_FOOTER_ROWS:]))
    )


def _codes(table: Table, rows: list[Row]) -> set[str]:
    ids = table.header.indexes_of("id")[:1]
    return {text_of(row.at(at)).lower().lstrip("0") for row in rows for at in ids}


def _counted_rows(table: Table) -> list[Row]:
    ids, counts = table.header.indexes_of("id"), table.header.indexes_of("quantity")
    return [
        row
        for row in table.body
        if any(row.at(at) != "" for at in ids) and any(looks_numeric(row.at(at)) for at in counts)
    ]


def _is_total(row: Row) -> bool:
    return any(parse_label(text_of(cell)).has("total") for cell in row.filled)
