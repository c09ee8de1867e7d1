"""The formatting of an ODS sheet, whose cells are saved with the text that they show."""

import re
from collections.abc import Iterator
from itertools import product
from xml.etree import ElementTree
from zipfile import ZipFile

from loadplan.formats.packing_list.cells.formatting import Formatting, NumberFormat

_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_OFFICE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}"
_CALC = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}"
_PADDED = re.compile(r"0\d{1,29}")
_LABELLED = re.compile(r"[\d.,/\s]+(\D+)")


def ods_formatting(archive: ZipFile, sheet_name: str) -> Formatting:
    found = Formatting({}, {}, [], [])
    try:
        tables = ElementTree.fromstring(archive.read("content.xml")).iter(f"{_TABLE}table")
    except ElementTree.ParseError:  # The workbook library is more lenient, and has the values.
        return found
    for table in (each for each in tables if each.get(f"{_TABLE}name") == sheet_name):
        for column, indexes in _spans(table.iter(f"{_TABLE}table-column"), "columns", start=0):
            if _is_hidden(column):
                found.hidden_columns.append(indexes)
        for row, numbers in _spans(table.iter(f"{_TABLE}table-row"), "rows", start=1):
            for cell, columns in _spans(iter(row), "columns", start=0):
                text = "".join(cell.itertext()).strip()
                if cell.get(f"{_CALC}value-type") == "error":
                    found.failures.update(dict.fromkeys(product(numbers, columns), text or "#N/A"))
                elif shown := _number_format(cell, text):
                    found.formats.update(dict.fromkeys(product(numbers, columns), shown))
            if _is_hidden(row) and any(row.itertext()):
                found.hidden_rows.extend(numbers)
    return found


def _is_hidden(element: ElementTree.Element) -> bool:
    return element.get(f"{_TABLE}visibility", "visible") != "visible"


def _spans(
    elements: Iterator[ElementTree.Element], kind: str, start: int
) -> Iterator[tuple[ElementTree.Element, range]]:
    """Yields each element with the indexes that it spans: equal neighbours are saved once."""
    for element in elements:
        stop = start + int(element.get(f"{_TABLE}number-{kind}-repeated", 1))
        yield element, range(start, stop)
        start = stop


def _number_format(cell: ElementTree.Element, text: str) -> NumberFormat | None:
    if cell.get(f"{_OFFICE}value-type") != "float":
        return None
    if _PADDED.fullmatch(text):
        return NumberFormat(digits=len(text))
    labelled = _LABELLED.fullmatch(text[:100])
    return NumberFormat(label=labelled[1].strip()) if labelled else None
