"""CSV and TSV: rows of text with a separator between their cells."""

import csv
import io
import re
from collections.abc import Iterable, Iterator
from functools import cache

from loadplan.errors import InvalidInputError
from loadplan.formats.packing_list.cells.sheet import (
    MOST_CELLS,
    Row,
    Sheet,
    is_overlong,
    too_many_lines,
)

SEPARATORS = ("\t", ";", ",", "|", " ")

_HINT = re.compile(r'"?sep=(.)"?[,;\t]*\n', re.IGNORECASE)
_KEPT_AS_TEXT = re.compile(r'="([^"]*)"')  # How an export keeps leading zeros from Excel.
_PADDING = " \t\n\xa0\u202f\u3000\u200b\ufeff\x1a"
_RULING = "-=_+:|"  # A line drawn across the table is as good as a blank one.
_MOST_LINES = 1_100_000  # A whole sheet of Excel's, blank rows included.


def split_hint(text: str) -> tuple[tuple[str, ...], str]:
    """Returns the separators to try, and the text after Excel's `sep=;` line, if it has one."""
    hint = _HINT.match(text)
    return ((hint[1],), text[hint.end() :]) if hint and hint[1] != '"' else (SEPARATORS, text)


def read_delimited(text: str, separator: str, most_lines: int) -> Sheet:
    """Splits a text into cells. Raises InvalidInputError if it has too many."""
    if text.count("\n") > _MOST_LINES:
        raise too_many_lines(most_lines)
    try:
        rows = _rows(_records(io.StringIO(text), separator, strict=True), most_lines)
    except csv.Error:
        rows = _rows(_records_by_line(text, separator), most_lines)
    return Sheet("tsv" if separator == "\t" else "csv", rows, separator=separator)


def _records(lines: Iterable[str], separator: str, *, strict: bool) -> Iterator[list[str]]:
    return csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=strict)


def _records_by_line(text: str, separator: str) -> Iterator[list[str]]:
    """Splits each line alone, so that a stray quote cannot swallow the lines after it."""
    for number, line in enumerate(io.StringIO(text), 1):
        try:
            yield next(_records([line], separator, strict=True), [])
        except csv.Error:
            if len(line) > csv.field_size_limit():
                rule = f"must have at most {csv.field_size_limit():,} characters"
                raise InvalidInputError.at(f"row {number}", f"{rule}, got {len(line):,}") from None
            yield line.split(separator)


def _rows(records: Iterable[list[str]], most_lines: int) -> list[Row]:
    rows: list[Row] = []
    cells, cell = 0, cache(_cell)  # Most values recur.
    for number, record in enumerate(records, 1):
        if not "".join(record).strip(_PADDING + _RULING):
            continue
        cells += len(record)
        if is_overlong(len(rows) + 1, most_lines) or cells > MOST_CELLS:
            raise too_many_lines(most_lines)
        rows.append(Row(number, list(map(cell, record))))
    return rows


def _cell(text: str) -> str:
    kept = _KEPT_AS_TEXT.fullmatch(text) if "=" in text else None
    return (kept[1] if kept else text).strip(_PADDING)
