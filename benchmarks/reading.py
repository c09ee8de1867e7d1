"""How long the largest packing lists take to read, and oversized ones to refuse."""

import io
import random
import statistics
import time
import zipfile
from collections.abc import Sequence

import xlsxwriter

from benchmarks.measuring import print_table
from loadplan.errors import InputTooLargeError
from loadplan.formats.reading import Overrides, read_file
from loadplan.model.limits import MAX_ITEM_LINES

RUNS = 5
HEADER = ("Item No.", "Description", "Pcs", "Cartons", "L (cm)", "W (cm)", "H (cm)")
WEIGHTS = ("N.W./ctn (kg)", "G.W./ctn (kg)", "Stackable")

Rows = Sequence[Sequence[object]]


def packing_list() -> Rows:
    rng = random.Random(0)
    rows: list[Sequence[object]] = [("PACKING LIST",), HEADER + WEIGHTS]
    for number in range(MAX_ITEM_LINES):
        cartons = rng.randint(1, 40)
        sizes = [rng.randint(200, 1200) / 10 for _ in range(3)]
        weights = sorted(rng.randint(100, 4000) / 100 for _ in range(2))
        names = (f"{number:06}", f"Product {number}")
        rows.append((*names, 12 * cartons, cartons, *sizes, *weights, rng.choice(["Yes", "No"])))
    return rows


def workbook(rows: Rows, stray_cell: str | None = None) -> bytes:
    output = io.BytesIO()
    with xlsxwriter.Workbook(output, {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate(rows):
            sheet.write_row(number, 0, row)
        if stray_cell:
            sheet.write(stray_cell, 1)
    return output.getvalue()


def swollen_workbook() -> bytes:
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/worksheets/sheet1.xml", bytes(200 * 2**20))
    return output.getvalue()


def measure(data: bytes) -> tuple[str, float]:
    seconds = []
    for _ in range(RUNS):
        started = time.perf_counter()
        try:
            outcome = f"{read_file(data, Overrides(['40hc'])).report.lines:,} lines"
        except InputTooLargeError:
            outcome = "refused"
        seconds.append(time.perf_counter() - started)
    return outcome, statistics.median(seconds)


def main() -> None:
    rows = packing_list()
    text = "\n".join(";".join(map(str, row)) for row in rows).replace(".", ",")
    files = {
        "XLSX of 10 columns": workbook(rows),
        "The same as CSV, with decimal commas": text.encode(),
        "XLSX that unpacks to 200 MB": swollen_workbook(),
        "XLSX with a value in its very last cell": workbook(rows[:3], "XFD1048576"),
    }
    print_table(("File", "Outcome", "Seconds"), ((name, *measure(files[name])) for name in files))


if __name__ == "__main__":
    main()
