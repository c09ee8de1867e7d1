"""Which shipment each row belongs to, in a table that is split by one of its columns.

The cells that name shipments and containers are taken out of the table first. The other stages
then read it as one list, so that its units and decimal marks are decided once.
"""

import re
import unicodedata
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from functools import cache
from itertools import pairwise

from loadplan.errors import Fault, InvalidInputError, Remedy
from loadplan.formats.overrides import Overrides
from loadplan.formats.packing_list.cells.sheet import Cell, Row, is_blank, text_of
from loadplan.formats.packing_list.columns.code_column import ROUNDED, is_rounded
from loadplan.formats.packing_list.columns.column import Column
from loadplan.formats.packing_list.columns.field_mapping import headed, no_such_column
from loadplan.formats.packing_list.reading_log import ReadingLog, some_of
from loadplan.formats.packing_list.rows.row_kinds import says_total
from loadplan.formats.packing_list.table.detection import Table
from loadplan.model.document import quote
from loadplan.model.reading_report import UsedColumn
from loadplan.model.submission import MAX_BATCH_JOBS

_ROW = re.compile(r"row (\d+)")
_FAILED_FORMULA = re.compile(r"#(?:N/A|[A-Z/0]+[!?])")


class Shipments:
    """The shipments of a table. `table` is what remains to be read as cargo."""

    def __init__(self, table: Table, overrides: Overrides) -> None:
        """Raises InvalidInputError if a column is not found, or there are too many shipments."""
        columns = [Column(index, name) for index, name in enumerate(table.header.names)]
        self.column = _find(overrides.split_by or "", columns, Remedy("split_by"))
        self._stated = _texts(table, self.column)
        self.container_column: Column | None = None
        self._container_cells: dict[int, str] = {}
        if header := overrides.columns.get("container"):
            self.container_column = _find(header, columns, Remedy("column", field="container"))
            self._container_cells = _texts(table, self.container_column)
        also_read = [name for field, name in overrides.columns.items() if field != "container"]
        taken = {column.index for column in (self.column, self.container_column) if column}
        taken -= {column.index for name in also_read if name for column in headed(name, columns)}
        self.table, self._headings = _without_cells(table, taken)
        self.table = self.table._replace(shipment_rows=self._stated.keys())
        names = {name for row, name in self._stated.items() if row not in self._headings}
        self._refuse_too_many([name for name in names if not says_total(name)])
        self._of_row = dict(self._stated)
        self.rows: dict[str, list[int]] = {}
        """Each shipment's rows of cargo, in the order of the file. `assign` fills it."""

    @property
    def used_columns(self) -> list[UsedColumn]:
        named = {"shipment": self.column, "container": self.container_column}
        return [
            UsedColumn(field=field, header=each.header) for field, each in named.items() if each
        ]

    def assign(self, lines: Sequence[int], totals: Collection[int], log: ReadingLog) -> None:
        """Gives each row of cargo its shipment, and logs a fault for one that has none."""
        empty = [row for row, reason in log.skipped.items() if reason == "quantity 0"]
        rows = sorted([*lines, *empty, *self._headings])
        if self._names_only_first_rows(sorted([*lines, *empty])):
            self._carry_down(rows, totals, log)
        log.skipped |= dict.fromkeys(self._headings, "heading")
        found: dict[str, list[int]] = {self._of_row.get(row, ""): [] for row in rows}
        for row in lines:
            name = self._of_row.get(row, "")
            if flaw := _flaw(name):
                self._of_row.pop(row, None)
                log.fault(self.column.place(row), f"must name the row's shipment, got {flaw}")
            else:
                found[name].append(row)
        self.rows = {name: own for name, own in found.items() if own}
        self._refuse_too_many(self.rows)
        if idle := [quote(name) for name in found if name and name not in self.rows]:
            log.warn(
                "shipment_empty", f"No boxes are listed for {some_of(idle)}, so no job is made"
            )
        self._warn_of_spellings(log)

    def containers(self) -> dict[str, dict[str, int]]:
        """By shipment: each different cell that names containers, and the first row with it."""
        found = defaultdict[str, dict[str, int]](dict)
        for row, text in self._container_cells.items():
            if not is_blank(text):
                found[self._of_row.get(row, "")].setdefault(text, row)
        return found

    def stated_in(self, row: int) -> str | None:
        """Returns what the row's own cell names."""
        return self._stated.get(row)

    def placed(self, fault: Fault, shipment: str | None = None) -> Fault:
        """Puts the shipment before a fault's place: the given one, or that of the fault's row."""
        row = _ROW.match(fault.field)
        name = shipment or (row and self._of_row.get(int(row[1])))
        if fault.option or not name:
            return fault
        place = fault.field if row else f"from row {self.rows[name][0]}, {fault.field}"
        return fault.moved_to(f"shipment {quote(name)}, {place}".removesuffix(", "))

    def _names_only_first_rows(self, lines: Sequence[int]) -> bool:
        """Whether an empty cell means "as above". Where names are repeated, it is an omission."""
        names = [self._stated.get(row) for row in lines]
        if any(name and name == below for name, below in pairwise(names)):
            return False
        named = [name for name in names if name]
        return len(names) - len(named) > len(named) - len(set(named))

    def _carry_down(self, rows: Iterable[int], totals: Collection[int], log: ReadingLog) -> None:
        """Gives rows without a shipment the one above, unless a total row has closed it."""
        name, ends = None, set(totals)
        message = f"nothing under {self.column.label}, so taken as of the shipment above"
        for row in sorted({*rows, *ends}):
            if row in ends or row in self._stated:
                name = None if row in ends else self._stated[row]
            elif name:
                self._of_row[row] = name
                log.warn("shipment_assumed", message, row=row)

    def _warn_of_spellings(self, log: ReadingLog) -> None:
        first: dict[str, str] = {}
        pairs = [
            f"{quote(other)} and {quote(name)}"
            for name in self.rows
            if (other := first.setdefault(name.casefold().lstrip("0"), name)) != name
        ]
        if pairs:
            log.warn(
                "shipment_assumed", f"These are taken as different shipments: {some_of(pairs)}"
            )

    def _refuse_too_many(self, names: Collection[str]) -> None:
        if len(names) > MAX_BATCH_JOBS:
            rule = f"must make at most {MAX_BATCH_JOBS:,} jobs"
            found = f"{len(names):,} shipments under {self.column.label}"
            raise InvalidInputError.at("split_by", f"{rule}, got {found}", option="split_by")


def _find(header: str, columns: Sequence[Column], remedy: Remedy) -> Column:
    if len(found := headed(header, columns)) == 1:
        return found[0]
    place = f"{remedy.option} {remedy.field or ''}".strip()
    raise InvalidInputError.at(place, no_such_column(header, columns), remedy, option=remedy.option)


def _texts(table: Table, column: Column) -> dict[int, str]:
    """Returns the column's filled cells by row, with merged ones repeated and failures shown."""

    @cache
    def text(cell: Cell) -> str:
        return unicodedata.normalize("NFC", "; ".join(map(text_of, _lines_of(cell))))

    body, index = table.body, column.index
    headers = {text(row.at(index)) for row in table.head}  # Each page may repeat them.
    numbers = [row.number for row in body]
    texts = {row.number: text(row.at(index)) for row in body}
    texts |= {row: shown for (row, at), shown in table.sheet.failures.items() if at == index}
    for at, first, last in table.sheet.merges:
        if at == index and first in texts:
            spanned = numbers[bisect_left(numbers, first) : bisect_right(numbers, last)]
            texts |= dict.fromkeys(spanned, texts[first])
    return {row: texts[row] for row in numbers if texts[row] and texts[row] not in headers}


def _lines_of(cell: Cell) -> Sequence[Cell]:
    return [*filter(str.strip, cell.splitlines())] if isinstance(cell, str) else [cell]


def _without_cells(table: Table, indexes: set[int]) -> tuple[Table, set[int]]:
    """Empties these columns but for the labels of totals. Also returns the rows left empty."""
    sheet, header = table.sheet, table.header
    is_label = cache(lambda cell: says_total(text_of(cell)))
    articles = {*header.indexes_of("id", "description")} - indexes
    rows, headings = list(sheet.rows[: header.rows.start]), set()
    for position, row in enumerate(sheet.rows[header.rows.start :], header.rows.start):
        cells = ["" if at in indexes else cell for at, cell in enumerate(row.cells)]
        if cells.count("") == len(cells) and position not in header.rows:
            headings.add(row.number)
            continue
        for at in indexes:
            if is_label(row.at(at)) and not any(map(row.at, articles)):
                cells[at] = row.at(at)
        rows.append(Row(row.number, cells))
    names = ["" if at in indexes else name for at, name in enumerate(header.names)]
    rest = table._replace(sheet=replace(sheet, rows=rows), header=header._replace(names=names))
    return rest, headings


def _flaw(name: str) -> str | None:
    """Words what a cell holds, if that cannot name a shipment."""
    if is_rounded(name):
        return f"{quote(name)}, which is {ROUNDED}"
    if is_blank(name) or name.startswith("=") or _FAILED_FORMULA.fullmatch(name):
        return quote(name) if name else "an empty cell"
    return None
