"""Reading an unknown column as the count or the weight, where its numbers show that it is."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from loadplan.errors import Remedy
from loadplan.formats.overrides import Overrides
from loadplan.formats.packing_list.columns.column import Column
from loadplan.formats.packing_list.columns.field_mapping import settled_by
from loadplan.formats.packing_list.items.column_arithmetic import ColumnArithmetic
from loadplan.formats.packing_list.items.unknown_columns import may_miscount, unknown_columns
from loadplan.formats.packing_list.reading_log import ReadingLog
from loadplan.formats.packing_list.table.detection import Table
from loadplan.formats.packing_list.table.header_roles import Role
from loadplan.formats.packing_list.values.cargo import CargoTable, Roles

_COUNT_OF_BOXES = Role("quantity", (4,))
_WEIGHT = Role("weight", (0, 2))
# "(kg)" and ", kg" give the unit of the numbers. A bare "kg" may end "price per kg".
_UNIT_SET_APART = re.compile(r"[(\[,\uff08]\s*[^\W\d]{1,6}\.?\s*[)\]\uff09]?\s*$")


@dataclass
class Inference:
    """The roles that the numbers show, and the reason for each, as a warning."""

    roles: dict[int, Role | None] = field(default_factory=dict)
    warnings: list[tuple[str, Remedy]] = field(default_factory=list)

    def tell(self, log: ReadingLog) -> None:
        for message, remedy in self.warnings:
            log.warn("column_assumed", message, remedy)


def read_inferring_roles(
    read: Callable[[Table, Overrides, Roles], CargoTable], table: Table, overrides: Overrides
) -> CargoTable:
    """Reads the table's lines, and again if their numbers show what an unknown column holds."""
    cargo = read(table, overrides, {})
    if (inference := infer_roles(cargo, overrides)).roles:
        cargo = read(table, overrides, inference.roles)
        inference.tell(cargo.log)
    return cargo


def infer_roles(cargo: CargoTable, overrides: Overrides) -> Inference:
    """Finds unknown columns that count or weigh the boxes, where the headers leave that open."""
    inference, unknown = Inference(), unknown_columns(cargo)
    weight = cargo.weight_column
    if cargo.log.faults or (not unknown and (weight is None or weight.words.is_understood)):
        return inference
    arithmetic, settled = ColumnArithmetic(cargo), settled_by(overrides.columns)
    if "quantity" not in settled and may_miscount(cargo):
        _infer_count(cargo, unknown, arithmetic, inference)
    if "weight" not in settled:
        rest = [column for column in unknown if column.index not in inference.roles]
        _infer_weight(weight, rest, arithmetic, inference)
    return inference


def _infer_count(
    cargo: CargoTable, unknown: Sequence[Column], arithmetic: ColumnArithmetic, inference: Inference
) -> None:
    proven = [column for column in unknown if arithmetic.counts_boxes(column)]
    if len(proven) == 1:
        (column,), count = proven, cargo.columns.get("quantity")
        inference.roles[column.index] = _COUNT_OF_BOXES
        instead = f", and not {count.label}" if count else ""
        message = f"By the list's own totals, column {column.label} counts the boxes{instead}"
        remedy = Remedy("column", field="quantity", purpose="if another column does")
        inference.warnings.append((message, remedy))


def _infer_weight(
    weight: Column | None,
    unknown: Sequence[Column],
    arithmetic: ColumnArithmetic,
    inference: Inference,
) -> None:
    if weight and (weight.words.is_understood or not arithmetic.is_volumetric(weight)):
        return
    numeric = [column for column in unknown if arithmetic.values(column)]
    volumetric = [weight] if weight else []
    volumetric += [
        each for each in numeric if each.words.weight_unit and arithmetic.is_volumetric(each)
    ]
    for column in volumetric:
        inference.roles[column.index] = None
        message = (
            f"Column {column.label} is not read as the weight, since it follows from the sizes"
        )
        inference.warnings.append((message, column.read_as("weight", "if it is")))
    numeric = [column for column in numeric if column not in volumetric]
    weighed = [
        column
        for column in numeric
        if arithmetic.has_weight_units(column)
        or (column.words.weight_unit and _UNIT_SET_APART.search(column.header))
        or (column.words.weight_unit and not column.words.unknown and len(numeric) == 1)
    ]
    of_boxes = [
        each for each in weighed if not any(arithmetic.is_total_of(each, one) for one in weighed)
    ]
    if len(of_boxes) == 1:
        (column,) = of_boxes
        inference.roles[column.index] = _WEIGHT
        message = f"Column {column.label} is taken as the weight, for its unit"
        inference.warnings.append((message, Remedy("column", "", "weight", "if not")))
