"""CSV and TSV: rows of text with a separator between their cells."""

import csv
import io
import re
from collections.abc import Iterable, Iterator

from loadplan.errors import InvalidInputError
from loadplan.formats.packing_list.cells.sheet import MOST_CELLS, MOST_ROWS, Row, Sheet
from loadplan.model.limits import MAX_ITEM_LINES

SEPARATORS = ("\t", ";", ",", "|", " ")

_HINT = re.compile(r'"?sep=(.)"?[,;\t]*\n', re.IGNORECASE)
_KEPT_AS_TEXT = re.compile(r'="([^"]*)"')  # How an export keeps leading zeros from Excel.
_PADDING = " \t\n\xa0\u202f\u3000\u200b\ufeff\x1a"
_RULING = "-=_+:|"  # A line drawn across the table is as good as a blank one.
_MOST_LINES = 1_100_000  # A whole sheet of Excel's, blank rows included.


def split_hint(text: str) -> tuple[tuple[str, ...], str]:
    """The separators to try, and the text after Excel's `sep=;` line, which is no row."""
    hint = _HINT.match(text)
    return ((hint[1],), text[hint.end() :]) if hint and hint[1] != '"' else (SEPARATORS, text)


def read_delimited(text: str, separator: str) -> Sheet:
    """Split a text into cells. Raises InvalidInputError if it has too many."""
    if text.count("\n") > _MOST_LINES:
        raise _too_long()
    try:
        rows = _rows(_records(io.StringIO(text), separator, strict=True))
    except csv.Error:
        rows = _rows(_records_by_line(text, separator))
    return Sheet("tsv" if separator == "\t" else "csv", rows, separator=separator)


def _records(lines: Iterable[str], separator: str, *, strict: bool) -> Iterator[list[str]]:
    return csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=strict)


def _records_by_line(text: str, separator: str) -> Iterator[list[str]]:
    """Split each line alone, so that a stray quote cannot swallow the lines after it."""
    for number, line in enumerate(io.StringIO(text), 1):
        try:
            yield next(_records([line], separator, strict=True), [])
        except csv.Error:
            if len(line) > csv.field_size_limit():
                rule = f"must have at most {csv.field_size_limit():,} characters"
                raise InvalidInputError.at(f"row {number}", f"{rule}, got {len(line):,}") from None
            yield line.split(separator)


def _rows(records: Iterable[list[str]]) -> list[Row]:
    rows: list[Row] = []
    cells = 0
    for number, record in enumerate(records, 1):
        if not "".join(record).strip(_PADDING + _RULING):
            continue
        cells += len(record)
        if len(rows) == MOST_ROWS or cells > MOST_CELLS:
            raise _too_long()
        rows.append(Row(number, [_cell(text) for text in record]))
    return rows


def _cell(text: str) -> str:
    kept = _KEPT_AS_TEXT.fullmatch(text) if "=" in text else None
    return (kept[1] if kept else text).strip(_PADDING)


def _too_long() -> InvalidInputError:
    rule = f"must have at most {MAX_ITEM_LINES:,} lines and {MOST_CELLS:,} cells"
    return InvalidInputError.at("items", f"{rule}, got more")
