"""Packing lists for tests: making them, and reading them into plain values."""

import io
import zipfile
from xml.sax.saxutils import escape

import pytest
import xlsxwriter

from loadplan.cli.remedies import fault_with_flags
from loadplan.errors import InvalidInputError
from loadplan.formats.reading import Overrides, read_file

ODS = "application/vnd.oasis.opendocument.spreadsheet"


def read(content, **flags):
    data = content.encode() if isinstance(content, str) else content
    return read_file(data, Overrides(["40hc"], **flags))


def items(content, **flags):
    return read(content, **flags).requests[0].to_dict()["items"]


def boxes(content, **flags):
    keys = ("id", "quantity", "length", "width", "height", "weight")
    return [tuple(item[key] for key in keys) for item in items(content, **flags)]


def warnings(content, **flags):
    return {warning.code: warning.message for warning in read(content, **flags).report.warnings}


def refusal(content, **flags):
    """The faults as the command line words them."""
    with pytest.raises(InvalidInputError) as invalid:
        read(content, **flags)
    return "\n".join(str(fault_with_flags(fault)) for fault in invalid.value.faults)


def xlsx(sheets, finish=lambda book: None):
    output = io.BytesIO()
    with xlsxwriter.Workbook(output, {"in_memory": True, "strings_to_formulas": False}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
        finish(book)
    return output.getvalue()


def ods(rows, repeat=1, more=""):
    def cell(value):
        if isinstance(value, str):
            return f'<table:table-cell office:value-type="string"><text:p>{escape(value)}</text:p></table:table-cell>'  # noqa: E501
        return f'<table:table-cell office:value-type="float" office:value="{value}" table:number-columns-repeated="{repeat}"/>'  # noqa: E501

    start = f'<table:table-row table:number-rows-repeated="{repeat}">'
    table = "".join(f"{start}{''.join(map(cell, row))}</table:table-row>" for row in rows)
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    content = (
        f"<office:document-content {spaces}>"
        '<office:body><office:spreadsheet><table:table table:name="A">'
        f"{table}{more}</table:table></office:spreadsheet></office:body></office:document-content>"
    )
    return zipped({"mimetype": ODS, "META-INF/manifest.xml": "<a/>", "content.xml": content})


def zipped(members):
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return output.getvalue()
