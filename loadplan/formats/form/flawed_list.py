"""Reads a table in spite of its bad cells, which stay as text for a person to mend.

Each bad cell is swapped for a good one of its column, so that the usual stages read all the rest.
The fields that depend on it are then given its text, and no swapped value is left.
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

from loadplan.errors import Fault, InvalidInputError
from loadplan.formats.draft import Fields, RequestDraft
from loadplan.formats.overrides import Overrides
from loadplan.formats.packing_list.cells.sheet import Cell, Row, is_blank, text_of
from loadplan.formats.packing_list.columns.column import Columns
from loadplan.formats.packing_list.columns.size_columns import cylinder_in
from loadplan.formats.packing_list.table.detection import Table
from loadplan.formats.packing_list.values.cargo import read_cargo
from loadplan.model.item import Item

_GIVES = {
    "total_weight": "weight",
    "pieces_per_box": "quantity",
    "unstackable": "stackable",
    "upright": "rotation",
    "tiltable": "rotation",
    "fixed": "rotation",
    "priority_rank": "priority",
}
"""The item's field, for each column that is none itself."""


@dataclass(frozen=True)
class BadCells:
    """The cells of a table that its faults are about."""

    table: Table
    """The table with good cells in their place, and without the rows of unknown articles."""
    _columns: Columns
    _cells: list[tuple[Row, str]]
    _unknown_articles: list[Row]

    @classmethod
    def find(cls, table: Table, faults: Sequence[Fault], overrides: Overrides) -> "BadCells":
        """Raises the faults again unless each is about one cell, which only an edit would mend."""
        refusal = InvalidInputError(faults)
        if any(fault.remedies for fault in faults):
            raise refusal
        cargo = read_cargo(table, overrides, {})
        columns, rows = cargo.columns, [line.row for line in cargo.lines]
        places = {fault.field for fault in faults}
        cells = [
            (row, name)
            for row in rows
            for name, column in columns.items()
            if column.place(row.number) in places
        ]
        if places != {columns[name].place(row.number) for row, name in cells}:
            raise refusal
        named_by = "id" if "id" in columns else "description"
        label = columns[named_by].index if named_by in columns else None
        unknown = {row.at(columns[name].index) for row, name in cells if name == named_by}
        left_out = {
            row.number: row for row in rows if label is not None and row.at(label) in unknown
        }
        rows = [row for row in rows if row.number not in left_out]
        cells = [(row, name) for row, name in cells if row.number not in left_out]

        swapped: dict[int, Row] = {}
        for name in {name for _, name in cells}:
            column = columns[name]
            sound = (row.at(column.index) for row in rows if column.place(row.number) not in places)
            if column.sides:  # A cylinder's cell would not do for a box.
                sound = (
                    cell for cell in sound if not (is_blank(cell) or cylinder_in(column, cell))
                )
            good = next(sound, "x".join("1" * len(column.sides)) or "1")
            for row in (row for row, its_name in cells if its_name == name):
                swapped[row.number] = _with_cell(swapped.get(row.number, row), column.index, good)
        if label is not None:  # Equal lines add up, and a swapped cell may have made two equal.
            uses = Counter(row.at(label) for row in rows)
            for number, row in swapped.items():
                if uses[row.at(label)] > 1:
                    swapped[number] = _with_cell(row, label, f"{row.at(label)} (row {number})")
        kept = table.without(set(left_out)).sheet
        sheet = replace(kept, rows=[swapped.get(row.number, row) for row in kept.rows])
        return cls(table._replace(sheet=sheet), columns, cells, list(left_out.values()))

    def put_back(self, items: list[Fields], *, weighs_lines: bool) -> bool:
        """Write the texts into the items that `table` was read as. False if a row has no item."""
        by_row = {item["row"]: item for item in items}
        for row, name in self._cells:
            if (item := by_row.get(row.number)) is None:
                return False
            sides = self._columns[name].sides
            field = sides[0] if sides else _GIVES.get(name, name)
            # A cylinder's sizes decide each other's fields, and its rotation.
            if field not in Item.model_fields or (sides and item.get("diameter")):
                return False
            for side in sides:
                del item[side]
            is_direct = name not in _GIVES and not (field == "weight" and weighs_lines)
            if (text := self._text(row, name, is_direct=is_direct)) or not sides:
                item[field] = text or "?"
            if field == "quantity" and weighs_lines:
                weight = "total_weight" if "total_weight" in self._columns else "weight"
                item["weight"] = self._text(row, weight, is_direct=False)
        for row in self._unknown_articles:
            stated = self._columns.keys() & Item.model_fields.keys()
            texts = {name: self._text(row, name, is_direct=name != "weight") for name in stated}
            items.append({name: text for name, text in texts.items() if text} | {"row": row.number})
        return True

    def _text(self, row: Row, name: str, *, is_direct: bool) -> str:
        """A cell that is not the field's own value has its header, so as not to pass for it."""
        column = self._columns[name]
        text = "" if is_blank(cell := row.at(column.index)) else text_of(cell)
        return text if is_direct else f"{column.header}: {text}"


def note_rows(items: list[Fields], draft: RequestDraft) -> None:
    """Gives each item of a table the number of its `row`, by which a form knows it again."""
    for index, item in enumerate(items):
        item["row"] = int(draft.places[f"items[{index}]"].removeprefix("row "))


def _with_cell(row: Row, index: int, cell: Cell) -> Row:
    cells = [row.at(at) for at in range(max(len(row.cells), index + 1))]
    cells[index] = cell
    return Row(row.number, cells)
