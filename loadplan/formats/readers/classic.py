"""HI-BHA's own text format: the space's X, Y and Z, then a line for each type of box."""

import re
from collections.abc import Iterator
from decimal import Decimal
from itertools import islice
from typing import NamedTuple

from loadplan.errors import Fault, InvalidInputError
from loadplan.formats.draft import Fields, RequestDraft
from loadplan.model.document import quote
from loadplan.model.limits import MAX_ITEM_LINES

_SPACE_FIELDS = ("length", "height", "width")  # Y is the height.
_BOX_FIELDS = ("length", "width", "height", "quantity")
_MOST_VALUES = 10
_COMMA_RULE = "must separate all its values alike, with no comma inside a number"
_DOS_END_OF_FILE = "\x1a"
_FILLED_LINE = re.compile(r"[^\s,][^\n]*")
_SEPARATOR = re.compile(r"(\s*+,\s*+|\s++)")
_NUMBER = re.compile(r"[+-]?(?:[0-9]++(?:\.[0-9]++)?|\.[0-9]++)(?:[eE][+-]?[0-9]{1,3})?")


class _Line(NamedTuple):
    number: int
    text: str
    values: list[str]
    separators: list[str]

    def fault(self, rule: str) -> Fault:
        return Fault(f"line {self.number}", f"{rule}, got {quote(self.text)}")


def is_classic(text: str) -> bool:
    """Whether the first line is mostly numbers, and not cargo from a table with no header."""
    if (first := next(_lines(text), None)) is None:
        return False
    is_named_line = len(first.values) > len(_SPACE_FIELDS) and not _is_number(first.values[0])
    return 2 * sum(map(_is_number, first.values)) > len(first.values) and not is_named_line


def parse_classic(text: str) -> RequestDraft:
    """Reads the request in a text for which `is_classic` holds."""
    space, *boxes = islice(_lines(text), MAX_ITEM_LINES + 2)
    if len(boxes) > MAX_ITEM_LINES:
        raise InvalidInputError.at("items", f"must have at most {MAX_ITEM_LINES:,} lines, got more")
    if faults := [*_space_faults(space), *_box_faults(boxes)]:
        raise InvalidInputError(faults)
    container = _numbers(_SPACE_FIELDS, space.values) | {"quantity": 1}
    places = {f"items[{index}]": f"line {line.number}" for index, line in enumerate(boxes)}
    return RequestDraft(
        {"containers": [container], "items": [_item(line) for line in boxes]},
        places | {"containers[0]": f"line {space.number}"},
    )


def _lines(text: str) -> Iterator[_Line]:
    number, start = 1, 0
    for match in _FILLED_LINE.finditer(text.rstrip().removesuffix(_DOS_END_OF_FILE)):
        number += text.count("\n", start, match.start())
        start = match.start()
        content = match[0].rstrip().rstrip(", \t")
        parts = _SEPARATOR.split(content, maxsplit=_MOST_VALUES)
        yield _Line(number, content, parts[::2], parts[1::2])


def _space_faults(line: _Line) -> Iterator[Fault]:
    if len(line.values) != len(_SPACE_FIELDS):
        yield line.fault("must hold the space's length, height and width")


def _box_faults(lines: list[_Line]) -> Iterator[Fault]:
    # Where labels are bare numbers, four values may be a labelled line that lacks one.
    numbered = next((line for line in lines if _has_bare_number_as_label(line)), None)
    for line in lines:
        if len(line.values) - _has_label(line) != len(_BOX_FIELDS):
            yield line.fault("must hold an optional label, then length, width, height and quantity")
        elif _may_split_a_number(line):
            yield line.fault(_COMMA_RULE)
        elif numbered and not _has_label(line):
            yield line.fault(f"must hold a label and four numbers, as line {numbered.number} does")


def _has_label(line: _Line) -> bool:
    return len(line.values) > len(_BOX_FIELDS) or not _is_number(line.values[0])


def _has_bare_number_as_label(line: _Line) -> bool:
    is_whole = len(line.values) == len(_BOX_FIELDS) + 1 and not _may_split_a_number(line)
    return is_whole and _is_number(line.values[0])


def _may_split_a_number(line: _Line) -> bool:
    """Whether a comma may be a decimal mark, as in `70,5 104 24 4`."""
    has_both_kinds = "," in line.separators and set(line.separators[1:]) != {","}
    return has_both_kinds and _is_number(line.values[0])


def _item(line: _Line) -> Fields:
    label = {"id": line.values[0].removesuffix(".")} if _has_label(line) else {}
    return label | _numbers(_BOX_FIELDS, line.values[-len(_BOX_FIELDS) :])


def _numbers(fields: tuple[str, ...], values: list[str]) -> Fields:
    """Pairs fields with values. One that is not a number stays text, for the model to refuse."""
    return {
        field: Decimal(value) if _is_number(value) else value
        for field, value in zip(fields, values, strict=True)
    }


def _is_number(value: str) -> bool:
    return _NUMBER.fullmatch(value) is not None
