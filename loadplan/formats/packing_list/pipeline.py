"""Reads a packing list, or an order with its item master, and reports how it was read."""

from collections.abc import Iterable
from dataclasses import replace

from loadplan.errors import InvalidInputError
from loadplan.formats.draft import Fields, RequestDraft
from loadplan.formats.overrides import Overrides
from loadplan.formats.packing_list.columns.column import Column, Columns
from loadplan.formats.packing_list.item_master import joining
from loadplan.formats.packing_list.item_master.articles import Articles, read_articles
from loadplan.formats.packing_list.item_master.messages import (
    fault_of_master,
    faults_of_master,
    warning_of_master,
)
from loadplan.formats.packing_list.item_master.order_counts import count_boxes
from loadplan.formats.packing_list.items import assumption_warnings, line_checks, unknown_columns
from loadplan.formats.packing_list.items.cylinder_lines import check_discs
from loadplan.formats.packing_list.items.from_lines import draft_of, units_of
from loadplan.formats.packing_list.items.groups import gather_groups, require_groups
from loadplan.formats.packing_list.items.inferred_roles import infer_roles, read_inferring_roles
from loadplan.formats.packing_list.items.pallet_lines import mark_pallets
from loadplan.formats.packing_list.items.rule_warnings import warn_of_rules
from loadplan.formats.packing_list.items.several_shipments import (
    refuse_false_subtotals,
    warn_of_shipments,
)
from loadplan.formats.packing_list.items.total_checks import Totals
from loadplan.formats.packing_list.items.volume_check import check_volumes
from loadplan.formats.packing_list.items.weight_basis import (
    refuse_piece_or_pallet_weight,
    share_merged_weights,
    take_weights_for_lines,
    warn_of_dense_boxes,
    weighs_lines,
)
from loadplan.formats.packing_list.rows.shipments import Shipments
from loadplan.formats.packing_list.table.detection import Table
from loadplan.formats.packing_list.table.transposed import naming_transposition
from loadplan.formats.packing_list.values.cargo import CargoTable, read_cargo
from loadplan.formats.packing_list.values.line import Line
from loadplan.model.reading_report import SkippedRow, UsedColumn

Drafts = tuple[list[RequestDraft], Fields]
"""Requests without containers, and the fields of the reading report that describe the table."""


def read_list(table: Table, overrides: Overrides, shipments: Shipments | None = None) -> Drafts:
    """Reads a packing list as one request, or as one for each of its `shipments`.

    Raises InvalidInputError with every fault.
    """
    with naming_transposition(table), unknown_columns.naming_unknown_columns(table, overrides):
        cargo = _cargo(table, overrides, shipments)
        refuse_piece_or_pallet_weight(cargo.columns, cargo.unused, cargo.log)
        cargo.log.raise_faults()
        _settle_weights(cargo)
        return _drafts(cargo, cargo.columns, overrides, shipments), _report(cargo)


def read_order(
    table: Table, master: Table, overrides: Overrides, shipments: Shipments | None = None
) -> Drafts:
    """Reads an order as `read_list` reads a list, completing its lines from an item master."""
    of_master = replace(overrides, columns=overrides.master_columns)
    with unknown_columns.naming_unknown_columns(table, overrides):
        order = _cargo(table, overrides, shipments)
    with (
        faults_of_master(),
        naming_transposition(master),
        unknown_columns.naming_unknown_columns(master, of_master),
    ):
        articles = _articles(master, order, of_master)
    known = articles.cargo
    if not known.log.faults:
        check_discs(known.lines, known.unused, known.log)
    matches = joining.match_articles(order, articles)
    if not known.log.faults:
        joining.fill_in_boxes(matches, known)
    if not order.log.faults:
        count_boxes(matches, order, known)
    _refuse_weights_of_pieces(order, known)
    if faults := [*order.log.faults, *map(fault_of_master, dict.fromkeys(known.log.faults))]:
        raise InvalidInputError(faults)
    _settle_weights(order, is_like_lines=joining.weighs_like_lines(matches))
    joining.fill_in_weights(matches, order, known)
    drafts = _drafts(order, known.columns | order.columns, overrides, shipments)
    _warn(known, of_master)
    report = _report(order)
    report["warnings"] += tuple(map(warning_of_master, known.log.warnings))
    return drafts, report | {"item_master": table_fields(known)}


def _cargo(table: Table, overrides: Overrides, shipments: Shipments | None) -> CargoTable:
    cargo = read_inferring_roles(read_cargo, table, overrides)
    if not cargo.log.faults:
        check_discs(cargo.lines, cargo.unused, cargo.log)
        line_checks.refuse_part_boxes(cargo.columns, cargo.lines, cargo.log)
        line_checks.refuse_split_lists(table, cargo.columns, cargo.lines, cargo.log)
        if line_checks.last_line_is_a_sum(cargo.lines):
            cargo.body.totals.append(row := cargo.lines.pop().row)
            cargo.log.skipped[row.number] = "total"
    if shipments:
        totals = [row.number for row in cargo.body.totals]
        shipments.assign([line.row.number for line in cargo.lines], totals, cargo.log)
        if not cargo.log.faults:
            refuse_false_subtotals(cargo, shipments)
    return cargo


def _articles(master: Table, order: CargoTable, overrides: Overrides) -> Articles:
    codes = dict.fromkeys(line.label for line in order.lines if line.label)
    articles = read_articles(master, codes, overrides, {})
    if (inference := infer_roles(articles.cargo, overrides)).roles:
        articles = read_articles(master, codes, overrides, inference.roles)
        inference.tell(articles.cargo.log)
    return articles


def _refuse_weights_of_pieces(order: CargoTable, master: CargoTable) -> None:
    packs = {name: each for name, each in master.columns.items() if name == "pieces_per_box"}
    refuse_piece_or_pallet_weight(packs | order.columns, order.unused, order.log)
    refuse_piece_or_pallet_weight(master.columns, master.unused, master.log)


def _settle_weights(cargo: CargoTable, *, is_like_lines: bool = False) -> None:
    """Decides whether the weights are of boxes or of lines, and compares the total rows."""
    columns, lines, log = cargo.columns, cargo.lines, cargo.log
    share_merged_weights(columns, lines, cargo.table.sheet.merges)
    totals = Totals(lines, cargo.body.totals, cargo.reader.numbers)
    if "weight" in columns and weighs_lines(cargo, totals, is_like_lines=is_like_lines):
        take_weights_for_lines(columns, lines)
    totals.check(columns, log)


def _drafts(
    cargo: CargoTable, columns: Columns, overrides: Overrides, shipments: Shipments | None
) -> list[RequestDraft]:
    """Checks the lines and makes requests of them. `columns` include an item master's."""
    lines, log = cargo.lines, cargo.log
    parts = _parted(lines, shipments)
    groups = {name: gather_groups(own, columns, log) for name, own in parts.items()}
    if overrides.group_rules:
        require_groups(overrides.group_rules[0], lines, columns, cargo.unused, log)
    log.raise_faults()
    warn_of_dense_boxes(lines, log)
    check_volumes(lines, cargo.unused, log)
    _warn(cargo, overrides)
    assumption_warnings.warn_of_part_boxes(lines, log)
    mark_pallets(cargo, columns)
    if shipments is None:
        warn_of_shipments(cargo)
    units = units_of(lines)
    return [draft_of(own, groups[name], log, units).named(name) for name, own in parts.items()]


def _parted(lines: list[Line], shipments: Shipments | None) -> dict[str | None, list[Line]]:
    """Returns the lines of each request, by its name."""
    if shipments is None:
        return {None: lines}
    by_row = {line.row.number: line for line in lines}
    parts = {
        name: [by_row[row] for row in rows if row in by_row]
        for name, rows in shipments.rows.items()
    }
    return {name: own for name, own in parts.items() if own}


def _warn(cargo: CargoTable, overrides: Overrides) -> None:
    assumption_warnings.warn_of_assumptions(cargo)
    warn_of_rules(cargo)
    if overrides.pallets:
        assumption_warnings.warn_of_palletising(cargo)
    unknown_columns.warn_of_unknown_columns(cargo, overrides)


def _report(cargo: CargoTable) -> Fields:
    skipped = sorted(cargo.log.skipped.items())
    return table_fields(cargo) | {
        "skipped_rows": [SkippedRow(row=row, reason=reason) for row, reason in skipped],
        "warnings": cargo.log.warnings,
    }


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
