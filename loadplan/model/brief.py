"""Writes a line of a request without whatever reading it would fill in again."""

from collections.abc import Mapping
from typing import Any

from loadplan.model.container import Container
from loadplan.model.item import SIDES, Item
from loadplan.model.pallet import Pallet


def brief_item(item: Item, position: int) -> dict[str, Any]:
    written = item.model_dump(mode="json", exclude_defaults=True)
    if Item.parse(written) != item:  # One field may change the default of another.
        written = item.model_dump(mode="json", exclude_none=True)
    return _without_id(written, str(position))


def brief_equipment(
    line: Container | Pallet, position: int, supplied: Mapping[str, Any]
) -> dict[str, Any]:
    """`supplied` holds the fields that the line's preset gives, if it has one."""
    written = line.model_dump(mode="json", exclude_defaults=True)
    if line.preset is None:
        return _without_id(written, str(position))
    standard = line.parse(supplied)
    same = {name for name in supplied if getattr(line, name) == getattr(standard, name)}
    if not same.issuperset(SIDES):
        same.discard("obstacles")  # Left out, they would be fitted to the other sizes.
    # A default that is written over a preset's figure, such as a tare of 0, must stay.
    written |= line.model_dump(mode="json", include=set(supplied), exclude_none=True)
    return _without_id({name: written[name] for name in written if name not in same}, line.preset)


def _without_id(written: dict[str, Any], default: str) -> dict[str, Any]:
    return {name: value for name, value in written.items() if (name, value) != ("id", default)}
