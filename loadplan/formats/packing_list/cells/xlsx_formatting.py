"""The formatting of an XLSX sheet, from its styles and its cells."""

import io
import re
import zipfile
from collections.abc import Iterator
from xml.etree import ElementTree

from loadplan.formats.packing_list.cells.formatting import Formatting, NumberFormat, parse_format

_REFERENCE = re.compile(r"([A-Z]{1,3})([0-9]{1,7})")
# Most sheets have none of these, and are spared a second parsing.
_SIGNS = (
    re.compile(rb' t="e"'),
    re.compile(rb' hidden="[1t]'),
    re.compile(rb"f>\s*+<(?:\w+:)?(?:/(?:\w+:)?c>|v ?/>|v>0?<)"),
)
_COLUMN = re.compile(rb"<(?:\w+:)?col\s([^<>]*)>")
_ATTRIBUTE = re.compile(rb"""\b(min|max|hidden|width)=["']([\w.]{1,20})["']""")
_NEVER_CALCULATED = re.compile(rb'fullCalcOnLoad="[1t]')


def xlsx_formatting(archive: zipfile.ZipFile, sheet_name: str) -> Formatting:
    found = Formatting({}, {}, [], [])
    try:
        book = archive.read("xl/workbook.xml")
        sheet = archive.read(_sheet_path(archive, book, sheet_name))
    except KeyError:  # Such as XLSB, whose parts are not XML.
        return found
    found.formats.update(_formatted_cells(sheet, _formats_by_style(archive)))
    found.hidden_columns.extend(_hidden_columns(sheet))
    if not any(sign.search(sheet) for sign in _SIGNS):
        return found
    # A program that writes formulas without working them out may save each as 0.
    unsaved = ("", "0") if _NEVER_CALCULATED.search(book) else ("",)
    for row in _rows(sheet):
        if row.get("hidden") in ("1", "true") and row.get("r", "").isdecimal():
            found.hidden_rows.append(int(row.attrib["r"]))
        for cell in row:
            failure = _failure(cell, unsaved)
            if failure and (reference := _REFERENCE.fullmatch(cell.get("r", ""))):
                place = int(reference[2]), _column_index(reference[1])
                found.failures[place] = failure
                found.formats.pop(place, None)
    return found


def _hidden_columns(sheet: bytes) -> Iterator[range]:
    for tag in _COLUMN.findall(sheet, 0, max(sheet.find(b"sheetData"), 0)):
        column = dict(_ATTRIBUTE.findall(tag))
        first, last = column.get(b"min", b""), column.get(b"max", b"")
        is_hidden = column.get(b"hidden") in (b"1", b"true") or column.get(b"width") == b"0"
        if is_hidden and first.isdigit() and last.isdigit():
            yield range(int(first) - 1, int(last))


def _formatted_cells(
    sheet: bytes, formats: dict[str, NumberFormat]
) -> Iterator[tuple[tuple[int, int], NumberFormat]]:
    """Finds the formatted cells by their tags, since parsing a large sheet takes seconds."""
    if not formats:
        return
    styled = rf"""(?=[^<>]*?\ss=["']({"|".join(formats)})["'])"""
    if "0" in formats:  # The style of a cell that states none.
        styled = rf"""(?:{styled}|(?![^<>]*?\ss=))"""
    tags = re.compile(rf"""<(?:\w+:)?c{styled}[^<>]*?\sr=["']{_REFERENCE.pattern}["']""".encode())
    for style, letters, row in tags.findall(sheet):
        yield (int(row), _column_index(letters.decode())), formats[style.decode() or "0"]


def _rows(sheet: bytes) -> Iterator[ElementTree.Element]:
    for _, element in ElementTree.iterparse(io.BytesIO(sheet)):
        if element.tag.endswith("}row"):
            yield element
            element.clear()


def _failure(cell: ElementTree.Element, unsaved: tuple[str, ...]) -> str | None:
    kind = cell.get("t", "n")
    if kind == "e":
        return cell.findtext("{*}v") or "#N/A"
    is_formula = kind == "n" and len(cell) and cell[0].tag.endswith("}f")
    if is_formula and cell.findtext("{*}v", "") in unsaved:
        return f"={cell[0].text or '…'}"
    return None


def _formats_by_style(archive: zipfile.ZipFile) -> dict[str, NumberFormat]:
    if "xl/styles.xml" not in archive.namelist():
        return {}
    styles = ElementTree.fromstring(archive.read("xl/styles.xml"))
    formats = {
        each.get("numFmtId"): shown
        for each in styles.iterfind("{*}numFmts/{*}numFmt")
        if (shown := parse_format(each.get("formatCode", "")))
    }
    used = (style.get("numFmtId") for style in styles.iterfind("{*}cellXfs/{*}xf"))
    return {str(index): formats[key] for index, key in enumerate(used) if key in formats}


def _sheet_path(archive: zipfile.ZipFile, book: bytes, name: str) -> str:
    links = {
        sheet.get("name"): value
        for sheet in ElementTree.fromstring(book).iterfind(".//{*}sheet")
        for key, value in sheet.items()
        if key.endswith("}id")
    }
    relations = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    target = {link.get("Id"): link.attrib["Target"] for link in relations}[links[name]]
    return target[1:] if target.startswith("/") else f"xl/{target}"


def _column_index(letters: str) -> int:
    index = 0
    for letter in letters:
        index = 26 * index + ord(letter) - ord("A") + 1
    return index - 1
