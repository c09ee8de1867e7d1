"""The sheets of an XLSX, XLS or ODS file.

The library allocates all the area that a sheet claims, and aborts its process if it cannot. A
tiny file can claim gigabytes, so workbooks are unpacked in a child process with little memory.
"""

import io
import json
import math
import subprocess
import sys
import zipfile
import zlib
from decimal import Decimal
from functools import lru_cache
from pathlib import Path
from typing import Any

from loadplan.errors import InputTooLargeError, InvalidInputError, Remedy
from loadplan.formats.packing_list.cells.sheet import (
    MOST_CELLS,
    Cell,
    Merge,
    NumberWithUnit,
    Row,
    Sheet,
)
from loadplan.formats.packing_list.languages.label_parser import parse_label
from loadplan.model.document import quote
from loadplan.model.limits import MAX_BODY_BYTES, MAX_UNPACKED_BYTES
from loadplan.model.reading_report import FileFormat

_ZIP = b"PK\x03\x04"
_COMPOUND_FILE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
_UNPACKER = Path(__file__).with_name("workbook_subprocess.py")
_MOST_SECONDS = 30
_LONGEST_NAME = 200
_ZIP_ERRORS = (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError)


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _COMPOUND_FILE))


def read_workbook(data: bytes, wanted: str | None, option: str = "sheet") -> list[Sheet]:
    """Reads every sheet, or only the one with the name that the user gave as `option`."""
    kind = _zipped_format(data) if data.startswith(_ZIP) else "xls"
    book = _unpack(data, wanted)
    if wanted is not None and not book["sheets"]:
        names = ", ".join(map(quote, book["names"]))
        raise InvalidInputError.at(
            option, f"must be one of {names}, got {quote(wanted)}", Remedy(option), option=option
        )
    return [_sheet(kind, sheet) for sheet in book["sheets"]]


def _zipped_format(data: bytes) -> FileFormat:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            size = sum(member.file_size for member in archive.infolist())
            # A member that is larger than it says fails its checksum.
            damaged = archive.testzip() if size <= MAX_UNPACKED_BYTES else None
            is_ods = "content.xml" in archive.namelist()
    except _ZIP_ERRORS as error:
        raise _unreadable(str(error)) from None
    if size > MAX_UNPACKED_BYTES:
        rule = f"must unpack to at most {MAX_UNPACKED_BYTES >> 20} MB"
        raise InputTooLargeError.at("", f"{rule}, got {size:,} bytes")
    if damaged:
        raise _unreadable(f"{damaged} is damaged")
    return "ods" if is_ods else "xlsx"


def _unpack(data: bytes, wanted: str | None) -> Any:
    name = json.dumps(wanted and wanted[:_LONGEST_NAME])
    command = [sys.executable, "-P", str(_UNPACKER), str(MOST_CELLS), name]
    try:
        child = subprocess.run(command, input=data, capture_output=True, timeout=_MOST_SECONDS)
    except subprocess.TimeoutExpired:
        raise _unreadable(f"not unpacked after {_MOST_SECONDS} seconds") from None
    if child.returncode and b"memory allocation" not in child.stderr:
        raise _unreadable(child.stderr.decode(errors="replace").strip().rpartition("\n")[2])
    is_vast = child.returncode or len(child.stdout) > 4 * MAX_BODY_BYTES
    if is_vast or "is_vast" in (book := json.loads(child.stdout)):
        raise InputTooLargeError.at(
            "",
            f"must span at most {MOST_CELLS:,} cells and {MAX_BODY_BYTES >> 20} MB of text, got "
            "more; delete the cells far from the table",
            Remedy("sheet", purpose="if they are on another sheet"),
        )
    if "error" in book:
        raise _unreadable(book["error"])
    return book


def _sheet(kind: FileFormat, sheet: dict[str, Any]) -> Sheet:
    cell = lru_cache(maxsize=None, typed=True)(_cell)  # Most values recur.
    rows = (
        Row(number, [cell(*value) if type(value) is list else cell(value) for value in values])
        for number, values in sheet["rows"]
    )
    merges = [
        Merge(left, top + 1, bottom + 1)
        for (top, left), (bottom, _) in sheet["merges"]
        if bottom > top
    ]
    return Sheet(
        kind,
        [row for row in rows if any(row.cells) or row.filled],
        sheet["name"],
        merges=merges,
        is_hidden=sheet["is_hidden"],
        hidden_rows=frozenset(sheet["hidden_rows"]),
        hidden_columns=frozenset(sheet["hidden_columns"]),
        failures={(row, column): text for (row, column), text in sheet["failures"]},
    )


def _cell(value: object, label: str = "") -> Cell:
    if isinstance(value, int | float) and not isinstance(value, bool) and math.isfinite(value):
        number = Decimal(f"{value:.15g}")  # All the digits that a spreadsheet shows.
        return NumberWithUnit(number, unit) if label and (unit := _unit_in(label)) else number
    return str(value).strip()


def _unit_in(label: str) -> str | None:
    """Finds the unit in a number format's label. Other words, such as a currency, give None."""
    words = parse_label("ft" if label == "'" else label)
    if words.meanings in (("carton",), ("cartons",)):
        return words.weight_unit or words.length_unit or "cartons"
    return None if words.unknown else words.weight_unit or words.length_unit


def _unreadable(reason: str) -> InvalidInputError:
    rule = "must be a whole XLSX, XLS or ODS workbook without a password"
    return InvalidInputError.at("", f"{rule}, got a file that does not open: {quote(reason)}")
