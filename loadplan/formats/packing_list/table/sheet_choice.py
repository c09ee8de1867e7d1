"""Choosing among a workbook's sheets: the packing list, or an order and its item master."""

from collections.abc import Callable, Collection, Sequence

from loadplan.errors import InvalidInputError, Remedy
from loadplan.formats.overrides import Overrides
from loadplan.formats.packing_list.cells.sheet import Sheet, is_overlong, too_many_lines
from loadplan.formats.packing_list.cells.workbook import read_workbook
from loadplan.formats.packing_list.table.detection import (
    Purpose,
    Table,
    table_by_shape,
    table_by_words,
)
from loadplan.formats.packing_list.table.sheet_kinds import (
    LIST_NAME,
    MASTER_NAME,
    ORDER_NAME,
    counts_cartons,
    is_master,
    is_master_of,
    is_named,
    is_whole_list,
)
from loadplan.model.document import quote

NAME_THE_SIZES = Remedy("column", purpose="for each size whose header is not known")

_Rank = Callable[[Table], tuple[bool, ...]]


def tables_in_workbook(data: bytes, overrides: Overrides) -> tuple[Table, Table | None]:
    """Finds the table of cargo and, if that is an order, the item master on another sheet.

    Raises InvalidInputError if there is no table, or a tie.
    """
    sheets = read_workbook(data, overrides.sheet)
    tables = _tables(sheets, overrides.headers)
    most = overrides.most_lines
    if overrides.item_master is not None:
        return _best(tables, _order_rank, Purpose.ORDER, most), None
    if overrides.master_sheet is not None:
        masters = _tables(_master_sheets(data, overrides), overrides.master_columns.values())
    else:
        masters = _masters_beside(tables, sheets, data, overrides)
    names = {master.sheet.name for master in masters}
    orders = [table for table in tables if _is_order(table, overrides)] or tables
    if masters and (rest := [table for table in orders if table.sheet.name not in names]):
        return _best(rest, _order_rank, Purpose.ORDER, most), _best_master(masters)
    return _best(tables, _list_rank, Purpose.LIST, most), None


def _masters_beside(
    tables: Sequence[Table], sheets: Sequence[Sheet], data: bytes, overrides: Overrides
) -> list[Table]:
    """Finds the workbook's item masters, if a table is an order and none is a whole list."""
    orders = [table for table in tables if _is_order(table, overrides)]
    if not orders or (len(sheets) == 1 and overrides.sheet is None):
        return []

    def is_a_master(table: Table) -> bool:
        return any(is_master_of(table, order) for order in orders)

    if any(not is_a_master(table) and is_whole_list(table) for table in tables):
        return []
    if overrides.sheet is not None:
        sheets = _master_sheets(data, overrides)
    found = (table_by_words(sheet, overrides.master_columns.values()) for sheet in sheets)
    return [table for table in found if table and is_a_master(table)]


def master_in_workbook(data: bytes, overrides: Overrides) -> Table:
    """Finds the item master in a workbook of its own."""
    return _best_master(_tables(_master_sheets(data, overrides), overrides.master_columns.values()))


def _best_master(tables: Sequence[Table]) -> Table:
    return _best(tables, _master_rank, Purpose.MASTER, Purpose.MASTER.most_lines)


def _master_sheets(data: bytes, overrides: Overrides) -> list[Sheet]:
    return read_workbook(data, overrides.master_sheet, option="master_sheet")


def _tables(sheets: Sequence[Sheet], named: Collection[str]) -> list[Table]:
    """Finds the sheets' tables. Those without a known header count only if none has one."""
    tables = [table for sheet in sheets if (table := table_by_words(sheet, named))]
    if not (tables := tables or [table for sheet in sheets if (table := table_by_shape(sheet))]):
        rule = "must have a sheet whose header names the length, width and height"
        raise InvalidInputError.at("", f"{rule}, got none in {_names(sheets)}", NAME_THE_SIZES)
    return tables


def _best(tables: Sequence[Table], rank: _Rank, purpose: Purpose, most_lines: int) -> Table:
    best_rank = max(map(rank, tables))
    best, *equals = (table for table in tables if rank(table) == best_rank)
    if equals:
        option = "master_sheet" if purpose is Purpose.MASTER else "sheet"
        tied = [table.sheet for table in (best, *equals)]
        remedies = (Remedy(option, sheet.name) for sheet in tied)
        rule = f"is required to choose among {_names(tied)}"
        raise InvalidInputError.at(option, rule, *remedies, option=option)
    if is_overlong(len(best.sheet.rows), most_lines):
        raise too_many_lines(most_lines)
    rivals = [table for table in tables if table is not best and _is_rival(table, best, purpose)]
    return best._replace(
        purpose=purpose,
        other_sheets=tuple(table.sheet.name or "" for table in rivals),
        may_be_master=purpose is Purpose.LIST and not all(each.header.has_sizes for each in rivals),
    )


def _is_rival(table: Table, best: Table, purpose: Purpose) -> bool:
    """Whether the user may have meant this sheet and not the best one."""
    is_counted = "quantity" in table.header.fields and table.has_lines
    if purpose is Purpose.ORDER:
        return is_counted and not is_master(table)
    if purpose is Purpose.MASTER:
        return table.header.has_sizes and _has_codes(table) >= _has_codes(best)
    # An item master with a column of stock looks like a list. An invoice stands beside cartons.
    return table.header.has_sizes or (is_counted and not counts_cartons(best))


def _has_codes(table: Table) -> bool:
    return "id" in table.header.fields


def _is_order(table: Table, overrides: Overrides) -> bool:
    is_counted = "quantity" in table.header.fields or "quantity" in overrides.columns
    is_named_master = table.header.has_sizes and is_named(table, MASTER_NAME)
    return is_counted and table.has_lines and not is_named_master


def _list_rank(table: Table) -> tuple[bool, ...]:
    fields = table.header.fields
    return (
        "dimensions" in fields or "height" in fields,
        table.has_lines,
        not table.sheet.is_hidden,
        "quantity" in fields,
        is_named(table, LIST_NAME),
    )


def _order_rank(table: Table) -> tuple[bool, ...]:
    is_counted = "quantity" in table.header.fields
    return (
        table.has_lines,
        not is_master(table),
        is_counted,
        not table.sheet.is_hidden,
        is_named(table, LIST_NAME),
        is_named(table, ORDER_NAME),
    )


def _master_rank(table: Table) -> tuple[bool, ...]:
    return (
        table.header.has_every_size,
        table.has_lines,
        is_master(table),
        is_named(table, MASTER_NAME),
        not table.sheet.is_hidden,
        _has_codes(table),
    )


def _names(sheets: Sequence[Sheet]) -> str:
    return ", ".join(quote(sheet.name) for sheet in sheets)
