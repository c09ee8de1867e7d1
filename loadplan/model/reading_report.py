"""What was understood of a file, so that its sender can see a misreading."""

from typing import Literal

from loadplan.errors import Remedy
from loadplan.model.document import Document, absent_if_none
from loadplan.model.numbers import Number
from loadplan.model.units import Units
from loadplan.model.warning import PlanWarning

FileFormat = Literal["json", "classic", "thpack", "csv", "tsv", "xlsx", "xls", "ods"]


class UsedColumn(Document):
    field: str
    """An item's field, or `dimensions` (three sizes in a cell), `total_weight` and the like."""
    header: str
    unit: str | None = None


class SkippedRow(Document):
    row: int
    """Counted from 1, as a spreadsheet shows it."""
    reason: str


class ReadingWarning(PlanWarning):
    """Something that a file was taken to mean, or that was not read."""

    remedies: tuple[Remedy, ...] = ()
    """Options that would settle it. They are alternatives."""
    reason: str | None = None
    """Where `message` goes on to word the remedies: the message without them."""


class MasterReport(Document):
    """How an order's item master was read."""

    format: FileFormat
    encoding: str | None = None
    sheet: str | None = None
    columns: tuple[UsedColumn, ...] = ()
    ignored_columns: tuple[str, ...] = ()


class ReadingReport(Document):
    """How a file was read, and what its cargo adds up to."""

    format: FileFormat
    encoding: str | None = None
    sheet: str | None = None
    columns: tuple[UsedColumn, ...] = ()
    ignored_columns: tuple[str, ...] = ()
    skipped_rows: tuple[SkippedRow, ...] = ()
    units: Units
    lines: int
    boxes: int
    volume: Number
    """In the cube of `units.length`."""
    weight: Number
    warnings: tuple[ReadingWarning, ...] = ()
    item_master: MasterReport | None = absent_if_none()
    shipments: int | None = absent_if_none()
    """How many the file was split into. The totals are of them all."""
