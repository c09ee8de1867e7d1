"""What a library may hold. An entry is validated as a request would validate its line."""

from collections.abc import Iterator, Mapping
from decimal import Decimal
from typing import Any, ClassVar

from pydantic import ConfigDict

from loadplan.errors import InvalidInputError
from loadplan.model.container import Container
from loadplan.model.document import Document, Place, quote
from loadplan.model.fields import Count, Identifier, Text
from loadplan.model.item import Item
from loadplan.model.library import Entry, Kind
from loadplan.model.numbers import plain
from loadplan.model.pallet import Pallet
from loadplan.model.presets import with_preset
from loadplan.model.units import Units, units_or_default
from loadplan.model.vehicle_presets import with_vehicle_preset

# The path gives the id, and a preset may give the sizes.
_NOTHING_REQUIRED = ConfigDict(json_schema_extra=lambda schema: schema.pop("required"))


class _Saved(Document):
    id: Identifier
    """Its name, exactly as a request's `library` gives it."""
    units: Units = Units()
    """Of its own figures. A request in other units gets them converted."""
    description: Text | None = None


class ItemEntry(_Saved, Item):
    """A saved article: the fields of an item, but for those that belong to an order."""

    model_config = _NOTHING_REQUIRED

    pieces_per_box: Count | None = None
    """For an order that counts pieces. A request's `quantity` always counts boxes."""

    # A class variable is no field.
    quantity: ClassVar[int]  # type: ignore[misc]
    stop: ClassVar[int]  # type: ignore[misc]
    priority: ClassVar[int]  # type: ignore[misc]
    filler: ClassVar[bool]  # type: ignore[misc]
    group: ClassVar[None]  # type: ignore[misc]

    @classmethod
    def _unknown_keys(cls, raw: Mapping[str, Any]) -> Iterator[tuple[Place, str]]:
        for key in filter(ORDER_FIELDS.__contains__, raw):
            rule = "must be left out, since it belongs to an order and not to the article"
            yield (key,), f"{rule}, got {quote(raw[key])}"
        yield from super()._unknown_keys({key: raw[key] for key in raw if key not in ORDER_FIELDS})


class ContainerEntry(_Saved, Container):
    """A saved container, by its inner sizes or by a preset."""

    model_config = _NOTHING_REQUIRED


class PalletEntry(_Saved, Pallet):
    """A saved kind of pallet, by its sizes or by a preset."""

    model_config = _NOTHING_REQUIRED


ORDER_FIELDS = Item.model_fields.keys() - ItemEntry.model_fields.keys()
ENTRY_MODELS: dict[Kind, type[Document]] = {
    Kind.ITEMS: ItemEntry,
    Kind.CONTAINERS: ContainerEntry,
    Kind.PALLETS: PalletEntry,
}


def parse_entry(kind: Kind, document: object) -> Entry:
    """Returns the entry as it is saved: as written, with its units, and without nulls.

    A preset stays a name. Raises InvalidInputError with every fault.
    """
    if not isinstance(document, Mapping):
        raise InvalidInputError.at("", f"must be an object, got {quote(document)}")
    written = {key: value for key, value in document.items() if value is not None}
    valid = vars(ENTRY_MODELS[kind].parse(_with_presets(kind, written)))
    units = {"length": valid["units"].length.value, "weight": valid["units"].weight.value}
    # An id or a hazard class may have been written as a number.
    texts = {key: valid[key] for key in written if type(valid[key]) is str}
    figures = {
        key: plain(Decimal(valid[key]))
        for key in written
        if type(written[key]) is Decimal and key not in texts
    }
    return {"id": valid["id"]} | written | texts | figures | {"units": units}


def _with_presets(kind: Kind, written: dict[str, Any]) -> object:
    if kind == Kind.ITEMS:
        return written
    units = units_or_default(written.get("units", {}))
    if kind == Kind.PALLETS:
        return with_preset(written, lambda preset: preset.pallet_fields_in(units))
    return with_vehicle_preset(with_preset(written, lambda preset: preset.fields_in(units)), units)
