"""The fields of the reading report that describe a table."""

from collections.abc import Iterable

from loadplan.formats.draft import Fields
from loadplan.formats.packing_list.columns.column import Column
from loadplan.formats.packing_list.values.cargo import CargoTable
from loadplan.model.reading_report import UsedColumn


def table_fields(cargo: CargoTable) -> Fields:
    """Describes a table's format and sheet, and the columns that are used and ignored."""
    reader = cargo.reader
    units: dict[int, Iterable[str]] = {**reader.lengths.used, **reader.weights.used}
    sources = {"length_unit": reader.lengths.column, "weight_unit": reader.weights.column}
    used = cargo.columns | {name: column for name, column in sources.items() if column}
    return {
        "format": cargo.table.sheet.format,
        "sheet": cargo.table.sheet.name,
        "columns": [
            UsedColumn(
                field=_field(name, column),
                header=column.header,
                unit=", ".join(sorted(units.get(column.index, ()))) or None,
            )
            for name, column in sorted(used.items(), key=lambda entry: entry[1].index)
        ],
        "ignored_columns": [each.header for each in cargo.unused if each not in sources.values()],
    }


def _field(name: str, column: Column) -> str:
    if column.numbers_boxes:
        return "box_numbers"
    return column.sides[0] if len(column.sides) == 1 else name
