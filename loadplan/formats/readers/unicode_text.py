"""Decoding UTF-8, -16 and -32, and naming a place in a text."""

import json

from loadplan.errors import InvalidInputError

_BYTE_ORDER_MARK = "\ufeff"
_SAMPLE = 65_536


def decode(data: bytes) -> str:
    """Decodes UTF-8, -16 or -32, with or without a byte order mark. Lines end in line feeds."""
    encoding = unicode_encoding(data)
    try:
        return normalise_lines(data.decode(encoding))
    except UnicodeDecodeError as error:
        before = normalise_lines(error.object[: error.start].decode(encoding, errors="replace"))
        name = encoding.removesuffix("-sig").upper()
        raise InvalidInputError.at(
            place(before, len(before)),
            f"must be {name} text, got the byte 0x{error.object[error.start]:02X}; "
            "save the file as UTF-8",
        ) from None


def place(text: str, offset: int) -> str:
    """Words the line and column of a character, counted from 1."""
    line = text.count("\n", 0, offset) + 1
    column = offset - text.rfind("\n", 0, offset)
    return f"line {line}, column {column}"


def unicode_encoding(data: bytes) -> str:
    encoding, start = json.detect_encoding(data), data[:_SAMPLE]
    if encoding == "utf-8" and 4 * start.count(0) > len(start):  # UTF-16 that begins past ASCII.
        return "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    return encoding


def normalise_lines(text: str) -> str:
    return text.lstrip(_BYTE_ORDER_MARK).replace("\r\n", "\n").replace("\r", "\n")
