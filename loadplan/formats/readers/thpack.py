"""The OR-Library's thpack format: a count, then each instance's container and types of box."""

import re
from collections.abc import Iterator

from loadplan.errors import InvalidInputError
from loadplan.formats.draft import Fields, RequestDraft
from loadplan.model.document import quote
from loadplan.model.item import SIDES
from loadplan.model.limits import MAX_ITEM_LINES

_MOST_INSTANCES = 10_000  # As many as a batch holds.
_START = re.compile(r"\s*+\d++ *+\n\s*+\d++(?:[ \t]++\d++)?[ \t]*+\n\s*+\d++[ \t]++\d++[ \t]++\d")
_FILLED_LINE = re.compile(r"[^\s\x1a][^\n\x1a]*")
_WHOLE = re.compile(r"[0-9]{1,18}")


class _Lines:
    def __init__(self, text: str) -> None:
        self._text = text
        self._filled = _FILLED_LINE.finditer(text)
        self._offset = 0
        self._number = 1

    @property
    def place(self) -> str:
        return f"line {self._number}"

    def take(self, what: str, *counts: int) -> list[int]:
        """Reads the next line, which must hold one of these counts of whole numbers."""
        line = self.next()
        values = line.split(maxsplit=max(counts))
        if len(values) not in counts or not all(map(_WHOLE.fullmatch, values)):
            found = quote(line) if line else "the end of the file"
            raise self.refusal(f"must hold {what}, got {found}")
        return [int(value) for value in values]

    def take_count(self, what: str, most: int) -> int:
        (count,) = self.take(f"the number of {what}", 1)
        if not 1 <= count <= most:
            raise self.refusal(f"must announce 1 to {most:,} {what}, got {count:,}")
        return count

    def next(self) -> str:
        if (line := next(self._filled, None)) is None:
            return ""
        self._number += self._text.count("\n", self._offset, line.start())
        self._offset = line.start()
        return line[0].rstrip()

    def refusal(self, message: str) -> InvalidInputError:
        return InvalidInputError.at(self.place, message)


def is_thpack(text: str) -> bool:
    return _START.match(text) is not None


def parse_thpack(text: str) -> Iterator[RequestDraft]:
    """Yields a draft for each instance, in a text for which `is_thpack` holds."""
    lines = _Lines(text)
    count = lines.take_count("instances", _MOST_INSTANCES)
    for _ in range(count):
        yield _instance(lines)
    if rest := lines.next():
        raise lines.refusal(f"must end after its {count:,} instances, got {quote(rest)}")


def _instance(lines: _Lines) -> RequestDraft:
    number = lines.take("the instance's number and an optional seed", 1, 2)[0]
    sizes = lines.take("the container's length, width and height", 3)
    places = {"containers[0]": lines.place}
    items = []
    for index in range(lines.take_count("types of box", MAX_ITEM_LINES)):
        items.append(_item(lines))
        places[f"items[{index}]"] = lines.place
    container = dict(zip(SIDES, sizes, strict=True), quantity=1)
    return RequestDraft(
        {"name": f"instance {number}", "containers": [container], "items": items}, places
    )


def _item(lines: _Lines) -> Fields:
    label, *pairs, quantity = lines.take("a label, three sizes with a flag each, and a count", 8)
    sizes, flags = pairs[::2], pairs[1::2]
    if max(flags) != 1:
        rule = "must flag each size 1 (may be vertical) or 0, and at least one of them 1"
        raise lines.refusal(f"{rule}, got {', '.join(map(str, flags))}")
    may_point_up = [side for side, flag in zip(SIDES, flags, strict=True) if flag]
    rotation = "any" if all(flags) else "upright" if may_point_up == ["height"] else may_point_up
    return dict(zip(SIDES, sizes, strict=True), id=label, quantity=quantity, rotation=rotation)
