"""Noticing that a list which is read as one job may hold several shipments."""

import re

from loadplan.errors import Remedy
from loadplan.formats.packing_list.cells.sheet import is_blank
from loadplan.formats.packing_list.languages.folding import header_key
from loadplan.formats.packing_list.languages.vocabulary import LANGUAGES
from loadplan.formats.packing_list.values.cargo import CargoTable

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
