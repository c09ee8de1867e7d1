"""The leading zeros of an XLSX id that is stored as 417 and shown, by its format, as 00417.

The workbook library gives no formats. This runs in the child process that unpacks the workbook.
"""

import io
import re
import zipfile
from xml.etree import ElementTree

_ZEROS = re.compile(r"0{2,30}")
_REFERENCE = re.compile(r"([A-Z]{1,3})([0-9]{1,7})")


def padded_cells(data: bytes, sheet_name: str) -> dict[tuple[int, int], int]:
    """How many digits each such cell shows, by its row and column counted from 0."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            digits = _digits_by_style(_part(archive, "xl/styles.xml"))
            if not digits:
                return {}
            cells = _part(archive, _sheet_path(archive, sheet_name)).iterfind(".//{*}c")
    except (zipfile.BadZipFile, KeyError):  # Another kind of workbook, or one without formats.
        return {}
    return {
        (int(reference[2]) - 1, _column_index(reference[1])): digits[cell.attrib["s"]]
        for cell in cells
        if cell.get("s") in digits and (reference := _REFERENCE.fullmatch(cell.get("r", "")))
    }


def _part(archive: zipfile.ZipFile, path: str) -> ElementTree.Element:
    return ElementTree.fromstring(archive.read(path))


def _digits_by_style(styles: ElementTree.Element) -> dict[str, int]:
    formats = {
        each.get("numFmtId"): len(code)
        for each in styles.iterfind("{*}numFmts/{*}numFmt")
        if _ZEROS.fullmatch(code := each.get("formatCode", ""))
    }
    used = (style.get("numFmtId") for style in styles.iterfind("{*}cellXfs/{*}xf"))
    return {str(index): formats[key] for index, key in enumerate(used) if key in formats}


def _sheet_path(archive: zipfile.ZipFile, name: str) -> str:
    links = {
        sheet.get("name"): value
        for sheet in _part(archive, "xl/workbook.xml").iterfind(".//{*}sheet")
        for key, value in sheet.items()
        if key.endswith("}id")
    }
    relations = _part(archive, "xl/_rels/workbook.xml.rels")
    target = {link.get("Id"): link.attrib["Target"] for link in relations}[links[name]]
    return target[1:] if target.startswith("/") else f"xl/{target}"


def _column_index(letters: str) -> int:
    index = 0
    for letter in letters:
        index = 26 * index + ord(letter) - ord("A") + 1
    return index - 1
