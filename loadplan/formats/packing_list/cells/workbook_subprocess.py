"""The child process of `workbook`, which turns the workbook on its standard input into JSON.

Its arguments are the most cells to give and, as JSON, the name of the one sheet to read or null.
"""

import io
import json
import sys
import zipfile
from contextlib import suppress
from typing import Any

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from loadplan.cycle_collection import without_cycle_collection
from loadplan.formats.packing_list.cells.formatting import Formatting
from loadplan.formats.packing_list.cells.ods_formatting import ods_formatting
from loadplan.formats.packing_list.cells.xlsx_formatting import xlsx_formatting

_MOST_MEMORY = 768 * 2**20

if sys.platform != "win32":
    import resource


def _limit_memory() -> None:
    if sys.platform != "win32":
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        with suppress(ValueError, OSError):  # macOS has no such limit.
            resource.setrlimit(resource.RLIMIT_AS, (_MOST_MEMORY, _MOST_MEMORY))


def _unpack(data: bytes, most_cells: int, wanted: str | None) -> dict[str, object]:
    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    sheets = []
    for about in book.sheets_metadata:
        is_wanted = wanted is None or about.name.strip().casefold() == wanted.strip().casefold()
        if not is_wanted or about.typ != SheetTypeEnum.WorkSheet:
            continue
        sheet = book.get_sheet_by_name(about.name)
        last_row, last_column = sheet.end or (0, 0)
        most_cells -= (last_row + 1) * (last_column + 1)
        if most_cells < 0:
            raise MemoryError
        grid = sheet.to_python(skip_empty_area=False)
        formatting = _formatting(data, about.name)
        _apply_formatting(grid, formatting)
        rows = enumerate(grid, 1)
        sheets.append(
            {
                "name": about.name,
                "is_hidden": about.visible != SheetVisibleEnum.Visible,
                "rows": [(number, row) for number, row in rows if row.count("") < len(row)],
                "merges": sheet.merged_cell_ranges or [],
                "failures": list(formatting.failures.items()),
                "hidden_rows": formatting.hidden_rows,
                "hidden_columns": [
                    index
                    for span in formatting.hidden_columns
                    for index in range(span.start, min(span.stop, last_column + 1))
                ],
            }
        )
    return {"names": book.sheet_names, "sheets": sheets}


def _formatting(data: bytes, sheet_name: str) -> Formatting:
    if not data.startswith(b"PK"):  # XLS is no archive, and only its values are read.
        return Formatting({}, {}, [], [])
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        read = ods_formatting if "content.xml" in archive.namelist() else xlsx_formatting
        return read(archive, sheet_name)


def _apply_formatting(grid: list[list[Any]], formatting: Formatting) -> None:
    """Pads numbers with their format's zeros, pairs them with its label, and empties failures."""
    for row, column in (*formatting.formats, *formatting.failures):
        if not (0 < row <= len(grid) and column < len(cells := grid[row - 1])):
            continue
        value, shown = cells[column], formatting.formats.get((row, column))
        if shown is None:
            cells[column] = ""
        elif isinstance(value, float) and shown.label:
            cells[column] = value, shown.label
        elif isinstance(value, float) and value.is_integer():
            cells[column] = f"{int(value):0{shown.digits}}"


@without_cycle_collection()
def _answer() -> str:
    wanted = json.loads(sys.argv[2])
    try:
        return json.dumps(_unpack(sys.stdin.buffer.read(), int(sys.argv[1]), wanted), default=str)
    except MemoryError:
        return json.dumps({"is_vast": True})
    except BaseException as error:  # A panic in the library is no Exception.
        is_vast = "limit exceeded" in str(error)
        return json.dumps({"is_vast": True} if is_vast else {"error": str(error)})


if __name__ == "__main__":
    _limit_memory()
    sys.stdout.write(_answer())
