"""Which columns under a vague header, such as "Class" or "ADR", describe dangerous goods."""

import re
from collections.abc import Collection, Sequence

from loadplan.errors import Remedy
from loadplan.formats.packing_list.cells.sheet import Row
from loadplan.formats.packing_list.columns.column import Column, Columns
from loadplan.formats.packing_list.reading_log import ReadingLog
from loadplan.formats.packing_list.table.planner_headers import names_hazards, planner_header
from loadplan.formats.packing_list.values.hazard_values import usual_form, written_hazard

MEANINGS = {
    "hazard_class": "if it is the class of dangerous goods",
    "un_number": "if it is the UN number of dangerous goods",
}
_EXAMPLES = {"hazard_class": "class such as 3 or 6.1", "un_number": "UN number such as UN1203"}
# What tells them from a rank, a count or a 1 for yes.
_DIVISION = re.compile(r"\d[.,][1-6]")
_FOUR_DIGITS = re.compile(r"\d{4}")


def settle_hazards(
    columns: Columns,
    vague: Sequence[Column],
    settled: Collection[str],
    lines: Sequence[Row],
    log: ReadingLog,
) -> None:
    """Adds the `vague` columns that their cells bear out, and warns of doubtful ones and cells."""
    found: Columns = {}
    for column in vague:
        field = _field_of(column, lines)
        if field and field not in settled and field not in found:
            found[field] = column
        elif _may_tell_more(column, columns, lines):
            _warn_of_ignoring(field or _headed(column), column, log)
    rows = [
        _texts(each, lines).keys() for key, each in (columns | found).items() if key in MEANINGS
    ]
    is_pair = len(rows) == len(MEANINGS) and rows[0] == rows[1]
    for field, column in found.items():
        if is_pair or _is_evident(field, column, lines):
            columns[field] = column
            message = f"Column {column.label} is taken to describe dangerous goods"
            log.warn("rule_assumed", message, Remedy("column", "", field, "if not"))
        else:
            _warn_of_ignoring(field, column, log)
    for field in filter(columns.__contains__, MEANINGS):
        message = f"under {columns[field].label} is no {_EXAMPLES[field]}, and is kept as written"
        for row, text in _texts(columns[field], lines).items():
            if not usual_form(field, text):
                log.warn("rule_assumed", f"the cell {message}", row=row)


def _texts(column: Column, lines: Sequence[Row]) -> dict[int, str]:
    """The cells that may name a hazard, by row."""
    return {row.number: text for row in lines if (text := written_hazard(row.at(column.index)))}


def _may_tell_more(column: Column, columns: Columns, lines: Sequence[Row]) -> bool:
    """Whether it may mark a row as dangerous goods that `columns` do not."""
    known = {row for field in MEANINGS if field in columns for row in _texts(columns[field], lines)}
    texts = {text for row, text in _texts(column, lines).items() if row not in known}
    if names_hazards(column.header):
        return bool(texts)
    return any(_FOUR_DIGITS.search(text) and usual_form("un_number", text) for text in texts)


def _headed(column: Column) -> str:
    header = planner_header(column.header)
    return header.field if header else "hazard_class"


def _field_of(column: Column, lines: Sequence[Row]) -> str | None:
    """Finds the field that all its cells suit. Under "ADR" that may be either."""
    fields, texts = [_headed(column)], set(_texts(column, lines).values())
    if names_hazards(column.header) and all(map(_FOUR_DIGITS.search, texts)):
        fields.append("un_number")
    suited = (field for field in fields if texts and all(usual_form(field, it) for it in texts))
    return next(suited, None)


def _is_evident(field: str, column: Column, lines: Sequence[Row]) -> bool:
    texts = set(_texts(column, lines).values())
    if field == "un_number":
        return any(map(_FOUR_DIGITS.search, texts))
    return any(map(_DIVISION.search, texts)) or (names_hazards(column.header) and texts != {"1"})


def _warn_of_ignoring(field: str, column: Column, log: ReadingLog) -> None:
    remedy = column.read_as(field, MEANINGS[field])
    log.warn("rule_ignored", f"Column {column.label} is not applied", remedy)
