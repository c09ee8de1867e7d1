"""Opening a file that may hold a table: its size, its kind and its encoding."""

import re
from collections.abc import Collection

from loadplan.errors import InputTooLargeError, InvalidInputError
from loadplan.formats.overrides import Overrides
from loadplan.formats.packing_list.cells.workbook import is_workbook
from loadplan.formats.packing_list.item_master.messages import faults_of_master
from loadplan.formats.packing_list.table.detection import (
    Purpose,
    Table,
    table_in_text,
    unknown_table_in_text,
)
from loadplan.formats.packing_list.table.sheet_choice import master_in_workbook
from loadplan.formats.readers.encoding_detection import Decoded, decode_file
from loadplan.model.document import quote
from loadplan.model.limits import MAX_BODY_BYTES
from loadplan.model.reading_report import ReadingWarning

_MARKUP_START = re.compile(r"\s*+<(?:\?xml|!doctype|html|table|meta)\b", re.IGNORECASE)


def refuse_oversized(data: bytes) -> None:
    if len(data) > MAX_BODY_BYTES:
        rule = f"must have at most {MAX_BODY_BYTES >> 20} MB"
        raise InputTooLargeError.at("", f"{rule}, got {len(data):,} bytes")


def decode_table(data: bytes, headers: Collection[str]) -> Decoded:
    """Decodes a file that is no workbook, and refuses those that only look like a table."""
    if data.startswith(b"%PDF-"):
        raise _not_a_table("a PDF; ask its sender for the spreadsheet")
    decoded = decode_file(data, headers)
    if _MARKUP_START.match(decoded.text):  # Many programs export these under the name .xls.
        raise _not_a_table("HTML or XML; open it in a spreadsheet and save it as XLSX")
    return decoded


def encoding_warnings(decoded: Decoded, file: str) -> tuple[ReadingWarning, ...]:
    message = f"is not Unicode and was read as {decoded.encoding}; check the accents in its ids"
    return (
        ReadingWarning(code="encoding_guessed", message=f"{file} {message}."),
    ) * decoded.is_guess


def read_master_file(data: bytes, overrides: Overrides) -> tuple[Table, Decoded | None]:
    """Returns an item master's table and, unless it is a workbook, how it was decoded."""
    with faults_of_master():
        refuse_oversized(data)
        if is_workbook(data):
            return master_in_workbook(data, overrides), None
        decoded = decode_table(data, overrides.master_columns.values())
        text, purpose = decoded.text, Purpose.MASTER
        table = table_in_text(text, overrides.master_columns.values(), purpose)
        if not (table := table or unknown_table_in_text(text, purpose)):
            start = text.lstrip().partition("\n")[0]
            raise InvalidInputError.at(
                "", f"must be a table, got {quote(start) if start else 'an empty file'}"
            )
        return table._replace(purpose=purpose), decoded._replace(text="")


def _not_a_table(found: str) -> InvalidInputError:
    return InvalidInputError.at("", f"must be CSV, XLSX, XLS, ODS or JSON, got {found}")
