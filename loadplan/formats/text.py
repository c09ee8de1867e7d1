"""Bytes to text, for every format that is text."""

import json

from loadplan.errors import InvalidInputError

_BYTE_ORDER_MARK = "\ufeff"


def decode(data: bytes) -> str:
    """UTF-8, -16 or -32, with or without a byte order mark. Every line end becomes a line feed."""
    encoding = json.detect_encoding(data)
    try:
        return _tidy(data.decode(encoding))
    except UnicodeDecodeError as error:
        before = _tidy(error.object[: error.start].decode(encoding, errors="replace"))
        name = encoding.removesuffix("-sig").upper()
        raise InvalidInputError.at(
            place(before, len(before)),
            f"must be {name} text, got the byte 0x{error.object[error.start]:02X}; "
            "save the file as UTF-8",
        ) from None


def place(text: str, offset: int) -> str:
    """The line and column of a character, counted from 1."""
    line = text.count("\n", 0, offset) + 1
    column = offset - text.rfind("\n", 0, offset)
    return f"line {line}, column {column}"


def _tidy(text: str) -> str:
    return text.lstrip(_BYTE_ORDER_MARK).replace("\r\n", "\n").replace("\r", "\n")
