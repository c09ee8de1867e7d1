"""Checking sizes and counts against a list's own volumes, which reveal a wrong unit or count."""

import re
from collections.abc import Sequence

from loadplan.formats.packing_list.cells.number_parser import UnreadableError, parse_numeral
from loadplan.formats.packing_list.cells.sheet import Cell
from loadplan.formats.packing_list.columns.column import Column
from loadplan.formats.packing_list.languages.folding import fold
from loadplan.formats.packing_list.languages.vocabulary import LANGUAGES
from loadplan.formats.packing_list.reading_log import ReadingLog
from loadplan.formats.packing_list.values.line import Line

LITRES_IN = {"cubic_metres": 1000, "cubic_feet": 28.317}

_LITRES = {re.compile(LANGUAGES.pattern(unit)): litres for unit, litres in LITRES_IN.items()}
_LEEWAY = 1.5  # Suppliers allow for bulging cartons and for pallets.


def check_volumes(lines: Sequence[Line], unused: Sequence[Column], log: ReadingLog) -> None:
    """Warns of lines that disagree with a column of volumes.

    The column may be for a box or for a line, unless its header says that it is a total.
    """
    for column in unused:
        header, words = fold(column.header), column.words
        litres = next((size for unit, size in _LITRES.items() if unit.search(header)), None)
        is_of_part = words.has("pieces", "item", "inner", "net", "pallet", "other")
        if not litres or is_of_part or words.weight_unit:
            continue
        is_total = words.has("total", "line")
        for line in lines:
            stated = _readings(line.row.at(column.index))
            ways = [line.boxes] if is_total else [line.boxes, 1]
            volumes = [boxes * line.litres / litres for boxes in ways]
            if stated and not any(_is_near(*one, volume) for one in stated for volume in volumes):
                message = (
                    "the sizes and the count of boxes do not give the volume under "
                    f"{column.label}; check their units, and that boxes are counted and not pieces"
                )
                log.warn("volume_mismatch", message, row=line.row.number)


def _readings(cell: Cell) -> list[tuple[float, float]]:
    """Lists each value that the cell may have, with the place value of its last digit."""
    try:
        numeral = parse_numeral(cell)
    except UnreadableError:
        return []
    values = filter(None, {numeral.with_point, numeral.with_comma})
    return [(float(value), 10.0 ** min(0, int(value.as_tuple().exponent))) for value in values]


def _is_near(stated: float, last_digit: float, volume: float) -> bool:
    return abs(stated - volume) <= last_digit / 2 or stated / _LEEWAY <= volume <= stated * _LEEWAY
