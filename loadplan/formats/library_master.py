"""Between an item master and the articles of a library, in both directions."""

from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from math import prod

from loadplan.cycle_collection import without_cycle_collection
from loadplan.formats.overrides import Overrides
from loadplan.formats.packing_list.cells.sheet import Cell, NumberWithUnit, Row, text_of
from loadplan.formats.packing_list.item_master.articles import read_every_article, spellings_of
from loadplan.formats.packing_list.item_master.messages import (
    LibrarySheet,
    faults_as_own_file,
)
from loadplan.formats.packing_list.items import assumption_warnings, unknown_columns
from loadplan.formats.packing_list.items.cylinder_lines import check_discs
from loadplan.formats.packing_list.items.from_lines import draft_of
from loadplan.formats.packing_list.items.inferred_roles import read_inferring_roles
from loadplan.formats.packing_list.items.pallet_lines import mark_pallets
from loadplan.formats.packing_list.items.rule_warnings import warn_of_rules
from loadplan.formats.packing_list.items.weight_basis import (
    refuse_piece_or_pallet_weight,
    warn_of_dense_boxes,
)
from loadplan.formats.packing_list.languages.label_parser import PALLETS
from loadplan.formats.packing_list.languages.language_files import PLANNER_FIELDS
from loadplan.formats.packing_list.pipeline import table_fields
from loadplan.formats.packing_list.table.detection import Purpose, Table
from loadplan.formats.packing_list.table.header_rows import header_of
from loadplan.formats.packing_list.table.transposed import naming_transposition
from loadplan.formats.packing_list.values.cargo import CargoTable, columns_of
from loadplan.formats.readers import table_files
from loadplan.model.item import ROUNDNESS, SIDES
from loadplan.model.library import Entry, Kind, Library
from loadplan.model.numbers import plain
from loadplan.model.reading_report import ReadingReport, SkippedRow

# What an article may say, under a header that the reader of item masters knows.
_HEADERS: dict[str, str] = {
    "id": "Item No.",
    "description": "Description",
    "shape": "Shape",
    "diameter": "Diameter",
    "length": "Length",
    "width": "Width",
    "height": "Height",
    "weight": "Gross weight",
    "pieces_per_box": "Pieces per carton",
    "rotation": "Rotation",
    "stackable": "Stackable",
    "max_load_on_top": "Max load on top",
    "max_stack": "Max stack",
    "stack_class": "Stack class (higher below)",
    "floor_only": "Floor only",
    "loose": "Loose",
    "forklift": "Forklift",
    "hazard_class": "Hazard class",
    "un_number": "UN number",
}
_OF_AN_ORDER = {"stop", *PLANNER_FIELDS} - _HEADERS.keys()
_MEASURES = dict.fromkeys((*SIDES, "diameter"), "length") | dict.fromkeys(
    ("weight", "max_load_on_top"), "weight"
)


@without_cycle_collection()
def read_master(data: bytes, overrides: Overrides) -> tuple[list[Entry], ReadingReport]:
    """Reads every article of an item master as an entry. Raises InvalidInputError.

    The file is no order's companion here, so `columns` and `sheet` are meant for it.
    """
    overrides = replace(overrides, master_columns=overrides.columns, master_sheet=overrides.sheet)
    with faults_as_own_file():
        table, decoded = table_files.read_master_file(data, overrides)
    with naming_transposition(table), unknown_columns.naming_unknown_columns(table, overrides):
        cargo = _articles(table, overrides)
    fields = draft_of(cargo.lines, {}, cargo.log).fields
    entries: list[Entry] = [
        {"units": fields["units"]}
        | {name: value for name, value in (line.counts | item).items() if name in _HEADERS}
        for line, item in zip(cargo.lines, fields["items"], strict=True)
    ]
    warnings = table_files.encoding_warnings(decoded, "The file") if decoded else ()
    skipped = sorted(cargo.log.skipped.items())
    return entries, ReadingReport(
        **table_fields(cargo),
        encoding=decoded.encoding if decoded else None,
        skipped_rows=tuple(SkippedRow(row=row, reason=reason) for row, reason in skipped),
        units=fields["units"],
        lines=len(entries),
        boxes=len(entries),
        volume=plain(sum(map(_volume, entries), Decimal(0))),
        weight=plain(sum((each.get("weight", 0) for each in entries), Decimal(0))),
        warnings=(*warnings, *cargo.log.warnings),
    )


def master_of(library: Library, order: Table, overrides: Overrides) -> Table:
    """Writes the library's articles that an order names as the table of an item master."""
    columns = columns_of(order._replace(purpose=Purpose.ORDER), overrides.columns, {})[1]
    named = columns.get("id") or columns.get("description")
    codes = {text_of(row.at(named.index)) for row in order.body} if named else set()
    found = dict(library.find(Kind.ITEMS, codes))
    others = {spelling for code in codes - found.keys() for spelling in spellings_of(code)}
    entries = [*(found | dict(library.find(Kind.ITEMS, others))).values()]
    stated = {"id", *SIDES}.union(*map(_stated, entries))
    headers = {name: header for name, header in _HEADERS.items() if name in stated}
    count = columns.get("quantity")
    if count and count.words.has(*PALLETS) and all(each.get("forklift") for each in entries):
        headers |= {side: f"Pallet {side}" for side in SIDES}
    cells: list[list[Cell]] = [[*headers.values()]]
    cells += ([_cell(each, name) for name in headers] for each in entries)
    rows = [Row(number, row) for number, row in enumerate(cells, 1)]
    return Table(LibrarySheet("json", rows), header_of(rows, range(1)), Purpose.MASTER)


def _articles(table: Table, overrides: Overrides) -> CargoTable:
    cargo = read_inferring_roles(read_every_article, table, overrides)
    if not cargo.log.faults:
        check_discs(cargo.lines, cargo.unused, cargo.log)
    refuse_piece_or_pallet_weight(cargo.columns, cargo.unused, cargo.log)
    cargo.log.raise_faults()
    for line in cargo.lines:  # A master's weight is always one box's.
        if weight := line.weights.pop("total_weight", None):
            line.weights.setdefault("weight", weight)
        if cargo.weight_column and not line.stated_weight:
            cargo.log.warn("weight_missing", "no weight, so taken as 0", row=line.row.number)
    warn_of_dense_boxes(cargo.lines, cargo.log)
    assumption_warnings.warn_of_assumptions(cargo)
    warn_of_rules(cargo)
    unknown_columns.warn_of_unknown_columns(cargo, overrides)
    mark_pallets(cargo, cargo.columns)
    for name, column in cargo.columns.items():
        if name in _OF_AN_ORDER:
            message = f"Column {column.label} is not saved, since it belongs to an order"
            cargo.log.warn("rule_ignored", message)
    return cargo


def _volume(entry: Entry) -> Decimal:
    if "diameter" in entry:
        return Decimal(entry["diameter"] ** 2 * entry["height"]) * Decimal(str(ROUNDNESS))
    return Decimal(prod(entry[side] for side in SIDES))


def _stated(entry: Entry) -> Iterator[str]:
    return (name for name, value in entry.items() if value is not None)


def _cell(entry: Entry, name: str) -> Cell:
    value = None if entry.get("diameter") and name in SIDES[:2] else entry.get(name)
    if value is None or isinstance(value, str):
        return value or ""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, list | tuple):
        return ", ".join(value)
    number = Decimal(str(value))
    return NumberWithUnit(number, entry["units"][_MEASURES[name]]) if name in _MEASURES else number
