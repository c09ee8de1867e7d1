"""A loading problem as a planner states it."""

import json
from collections.abc import Callable, Iterator, Mapping, Sequence
from operator import not_
from typing import Annotated, Any, Self, TypeVar

from pydantic import (
    AfterValidator,
    BeforeValidator,
    Field,
    ValidationInfo,
    field_validator,
    model_validator,
)
from pydantic_core import to_json

from loadplan.model.brief import brief_equipment, brief_item
from loadplan.model.container import Container
from loadplan.model.document import (
    Document,
    Place,
    quote,
    refusal,
    refusals,
    until_enough_faults,
    within_limit,
)
from loadplan.model.fields import Identifier, Text
from loadplan.model.group import Group, group_faults
from loadplan.model.item import Item
from loadplan.model.limits import (
    MAX_BOXES,
    MAX_CONTAINER_TYPES,
    MAX_FULL_REQUEST_BYTES,
    MAX_GROUPS,
    MAX_ITEM_LINES,
    MAX_PALLET_KINDS,
)
from loadplan.model.options import Algorithm, Options
from loadplan.model.pallet import Pallet
from loadplan.model.presets import PRESETS, Preset, with_preset
from loadplan.model.start import Start
from loadplan.model.units import Units
from loadplan.model.vehicle_presets import with_vehicle_preset

__all__ = ["Algorithm", "Container", "Group", "Item", "Options", "Pallet", "Request", "Units"]

Line = TypeVar("Line", Item, Container, Pallet)

_MOST_LINES = {
    "items": MAX_ITEM_LINES,
    "containers": MAX_CONTAINER_TYPES,
    "pallets": MAX_PALLET_KINDS,
}


def _with_presets(fields_in: Callable[[Preset, Units], dict[str, Any]]) -> BeforeValidator:
    def fill_in(lines: object, so_far: ValidationInfo) -> object:
        if not isinstance(lines, list | tuple):
            return lines
        units = so_far.data.get("units", Units())
        return [with_preset(line, lambda preset: fields_in(preset, units)) for line in lines]

    return BeforeValidator(fill_in)


def _with_vehicle_presets(lines: object, so_far: ValidationInfo) -> object:
    if not isinstance(lines, list | tuple):
        return lines
    return [with_vehicle_preset(line, so_far.data.get("units", Units())) for line in lines]


def _without_library(lines: object) -> object:
    """A server has filled in every `library` by now."""
    for index, line in enumerate(lines if isinstance(lines, list | tuple) else ()):
        if isinstance(line, dict) and (name := line.get("library")) is not None:
            rule = "needs a server, which keeps the library: submit the request, or write the sizes"
            raise refusals(Request, [((index, "library"), f"{rule}, got {quote(name)}")])
    return lines


def _numbered(lines: tuple[Line, ...]) -> tuple[Line, ...]:
    return tuple(
        line if line.id else line.model_copy(update={"id": str(position)})
        for position, line in enumerate(lines, 1)
    )


class Request(Document):
    """The cargo to load, the containers on offer, and the rules.

    `items` has a line for each kind of box, `containers` a line for each kind of container, and
    `options` says how to search. With `pallets`, the boxes go onto pallets first. Every length and
    weight is in `units`, by default mm and kg.

    In Python it is validated and frozen. `parse(dict)` and `from_json(text)` make one, or raise
    InvalidInputError with every fault. `to_dict()` and `to_json()` write it.
    """

    name: Text | None = None
    units: Units = Units()
    containers: Annotated[
        tuple[Container, ...],
        BeforeValidator(_with_vehicle_presets),
        _with_presets(Preset.fields_in),
        BeforeValidator(_without_library),
        within_limit(MAX_CONTAINER_TYPES),
        AfterValidator(_numbered),
    ] = Field((), json_schema_extra={"maxItems": MAX_CONTAINER_TYPES})
    """Required, unless there are `pallets`."""
    pallets: Annotated[
        tuple[Pallet, ...],
        _with_presets(Preset.pallet_fields_in),
        BeforeValidator(_without_library),
        within_limit(MAX_PALLET_KINDS),
        BeforeValidator(lambda lines: () if lines is None else lines),
        AfterValidator(_numbered),
    ] = Field((), exclude_if=not_, json_schema_extra={"maxItems": MAX_PALLET_KINDS})
    """With any, boxes go onto pallets and the pallets into the containers."""
    items: Annotated[
        tuple[Item, ...],
        until_enough_faults(Item),
        BeforeValidator(_without_library),
        within_limit(MAX_ITEM_LINES),
        AfterValidator(_numbered),
    ] = Field(json_schema_extra={"minItems": 1, "maxItems": MAX_ITEM_LINES})
    groups: Annotated[dict[Identifier, Group] | None, within_limit(MAX_GROUPS)] = None
    """The rules of the groups that items name."""
    options: Options = Options()
    start: Start | None = None
    """A plan to begin from. As few of its boxes move as can, and those that it fixes never do."""

    def to_dict(self) -> dict[str, Any]:
        document: dict[str, Any] = json.loads(self.to_json())
        return document

    def to_json(self) -> bytes:
        """In full or, if that comes near the limit of a body, in brief."""
        full = self.to_full_json()
        return full if len(full) <= MAX_FULL_REQUEST_BYTES else to_json(self.to_brief_dict())

    def to_full_json(self) -> bytes:
        """With its defaults and the figures of its presets, which a later release may change."""
        return self.__pydantic_serializer__.to_json(self, exclude_none=True)

    def to_brief_dict(self) -> dict[str, Any]:
        """Without whatever reading it would fill in again: defaults, ids and presets' figures."""
        document = self.model_dump(mode="json", exclude_defaults=True, exclude=set(_MOST_LINES))
        equipment = {key: lines for key, lines in self.brief_equipment().items() if lines}
        items = [brief_item(item, position) for position, item in enumerate(self.items, 1)]
        return document | (equipment or {"containers": []}) | {"items": items}

    def brief_equipment(self) -> dict[str, list[dict[str, Any]]]:
        """The `containers` and the `pallets` of `to_brief_dict`."""
        kinds = {"containers": Preset.fields_in, "pallets": Preset.pallet_fields_in}
        return {
            key: [
                brief_equipment(
                    line,
                    position,
                    fields_in(PRESETS[line.preset], self.units) if line.preset else {},
                )
                for position, line in enumerate(getattr(self, key), 1)
            ]
            for key, fields_in in kinds.items()
        }

    @classmethod
    def _faults_across_fields(cls, raw: Mapping[str, Any]) -> Iterator[tuple[Place, str]]:
        is_laff = _read(raw.get("options"), "algorithm") == Algorithm.LAFF
        if raw.get("items") in ([], ()):
            yield ("items",), "must have at least one line, got an empty list"
        if "containers" not in raw and not raw.get("pallets"):
            yield ("containers",), "is required"
        if raw.get("containers") in ([], ()) and not (is_laff or raw.get("pallets")):
            rule = (
                'must have at least one line, unless there are pallets or the algorithm is "laff"'
            )
            yield ("containers",), f"{rule}, got an empty list"
        for key in _MOST_LINES:
            yield from _repeated_ids(key, _lines(raw, key))
        yield from _missing_costs(_lines(raw, "containers"))

    @field_validator("items")
    @classmethod
    def _limit_boxes(cls, items: tuple[Item, ...]) -> tuple[Item, ...]:
        boxes = sum(item.quantity for item in items)
        if boxes > MAX_BOXES:
            raise refusal(
                f"each quantity added up must be at most {MAX_BOXES:,} boxes, got {boxes:,}"
            )
        return items

    @model_validator(mode="after")
    def _start_suits(self) -> Self:
        if self.start and not (self.containers or self.pallets):
            raise refusals(type(self), [(("start",), "needs containers or pallets, got neither")])
        if self.start and (units := self.start.units) and units != self.units:
            rule = f"must be the request's, {self.units.length} and {self.units.weight}"
            given = f"{units.length} and {units.weight}"
            raise refusals(type(self), [(("start", "units"), f"{rule}, got {given}")])
        return self

    @model_validator(mode="after")
    def _groups_agree(self) -> Self:
        if self.groups and (faults := list(group_faults(self.groups, self.items))):
            raise refusals(type(self), faults)
        return self


def _lines(raw: Mapping[str, Any], key: str) -> Sequence[object]:
    lines = raw.get(key)
    return lines if isinstance(lines, list | tuple) and len(lines) <= _MOST_LINES[key] else ()


def _read(part: object, key: str) -> object:
    """A field of a part that may be decoded JSON, a typed model, or neither."""
    return part.get(key) if isinstance(part, Mapping) else getattr(part, key, None)


def _repeated_ids(key: str, lines: Sequence[object]) -> Iterator[tuple[Place, str]]:
    first_use: dict[str, int] = {}
    for index, line in enumerate(lines):
        given = _read(line, "id")
        is_usable = isinstance(given, str) or (isinstance(given, int) and given.bit_length() < 200)
        source = _read(line, "library") or _read(line, "preset")
        default = source if isinstance(source, str) else str(index + 1)
        name = str(given) if is_usable and given != "" else default
        if first_use.setdefault(name, index) != index:
            twin = f"{key}[{first_use[name]}]"
            yield (key, index, "id"), f"must be unique, got {quote(name)}, a duplicate of {twin}"


def _missing_costs(containers: Sequence[object]) -> Iterator[tuple[Place, str]]:
    missing = [
        index
        for index, line in enumerate(containers)
        if _read(line, "cost") is None and _read(line, "rate") is None
    ]
    if missing and len(missing) < len(containers):
        # It is named, since its cost may have come from a library and stand nowhere in the request.
        priced = containers[first := min({*range(len(containers))} - {*missing})]
        name, cost = _read(priced, "id") or _read(priced, "preset"), _read(priced, "cost")
        which = quote(name) if name else f"containers[{first}]"
        costs = f"{which} has a rate" if cost is None else f"{which} costs {quote(cost)}"
        for index in missing:
            rule = "is required, since another container has a cost"
            yield ("containers", index, "cost"), f"{rule}: {costs}"
