"""Checks of a list that holds several shipments, whether it is split or not."""

import re

from loadplan.errors import Remedy
from loadplan.formats.packing_list.cells.sheet import is_blank
from loadplan.formats.packing_list.items.total_checks import Totals
from loadplan.formats.packing_list.languages.folding import header_key
from loadplan.formats.packing_list.languages.vocabulary import LANGUAGES
from loadplan.formats.packing_list.rows.row_kinds import mentions_total
from loadplan.formats.packing_list.rows.shipments import Shipments
from loadplan.formats.packing_list.values.cargo import CargoTable
from loadplan.model.document import quote

_SHIPMENT = re.compile(LANGUAGES.pattern("shipment_header"))


def warn_of_shipments(cargo: CargoTable) -> None:
    """Warns of a column that is headed as shipments are, and names more than one."""
    for column in cargo.described:
        if column.is_named or not _SHIPMENT.fullmatch(header_key(column.header)):
            continue
        cells = {line.row.at(column.index) for line in cargo.lines}
        if (count := sum(not is_blank(cell) for cell in cells)) > 1:
            message = f"Column {column.label} names {count:,} shipments, which are read as one job"
            remedy = Remedy("split_by", column.name, purpose="for a job each")
            cargo.log.warn("shipments_merged", message, remedy)


def refuse_false_subtotals(cargo: CargoTable, shipments: Shipments) -> None:
    """Refuses a row of only a shipment and a count that is not its sum. It lacks an article."""
    unlabelled = [row for row in cargo.body.totals if not mentions_total(row)]
    if not unlabelled or (column := cargo.columns.get("quantity")) is None:
        return
    counts = {line.row.number: line.counts.get("quantity", 1) for line in cargo.lines}
    totals = Totals(cargo.lines, unlabelled, cargo.reader.numbers)
    for row in unlabelled:
        own = shipments.rows.get(shipments.stated_in(row.number) or "")
        if own and (stated := totals.number_in(column, row)):
            above = sum(counts[number] for number in own if number < row.number)
            if stated not in (above, added := sum(counts[number] for number in own)):
                rule = f"must stand beside an article, or be the shipment's total of {added:,}"
                cargo.log.fault(column.place(row.number), f"{rule}, got {quote(stated)}")
