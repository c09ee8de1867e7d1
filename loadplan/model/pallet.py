"""A kind of pallet on offer."""

from decimal import Decimal
from functools import lru_cache
from operator import not_
from typing import Annotated, Self

from pydantic import ConfigDict, Field, StrictBool, model_validator

from loadplan.model.container import Container
from loadplan.model.document import Document, refusals
from loadplan.model.fields import (
    Allowance,
    Amount,
    Count,
    Distance,
    Identifier,
    InnerSize,
    preset_rule,
)
from loadplan.model.item import Item
from loadplan.model.library import describe_reference
from loadplan.model.numbers import plain
from loadplan.model.presets import PALLET_PRESETS, PRESETS

# Of the deck: what the top of a load must cover for anything to stand on it.
LEAST_LEVEL_SHARE = 0.5
_BUILT = Item.parse({"length": 1, "width": 1, "height": 1, "forklift": True})


class Pallet(Document):
    """A kind of pallet that boxes may go onto, by its sizes or by a preset."""

    model_config = ConfigDict(json_schema_extra=describe_reference)

    id: Identifier = ""
    """Unique among the pallets. Defaults to its preset, else to its position counted from 1."""
    preset: Annotated[str, preset_rule(PALLET_PRESETS, PRESETS)] | None = None
    """Supplies the sizes, `max_weight`, `deck_height` and `tare`. Fields written beside it win."""
    length: InnerSize
    """Of the deck."""
    width: InnerSize
    """Of the deck."""
    height: InnerSize
    """The most that the load rises above the deck."""
    max_weight: Amount | None = None
    """The most that the load weighs, without the tare."""
    quantity: Count | None = None
    """How many are available. Without it, as many as needed."""
    deck_height: Distance = Decimal(0)
    """From the floor to the top of the deck."""
    tare: Amount = Decimal(0)
    """The weight of the empty pallet."""
    overhang: Allowance = Decimal(0)
    """How far boxes may reach past the deck, on each side."""
    stackable: StrictBool = False
    """True: another may stand on it, if its top is level and its boxes bear the weight."""
    cage: StrictBool = Field(False, exclude_if=not_)
    """True: it has walls up to its `height`, and is that high however full it is. If it is
    `stackable`, its frame bears the one above."""

    @model_validator(mode="after")
    def _cage_has_no_overhang(self) -> Self:
        if self.cage and self.overhang:
            rule = f"must be 0 in a cage, which has walls, got {plain(self.overhang)}"
            raise refusals(type(self), [(("overhang",), rule)])
        return self

    @property
    def room(self) -> Container:
        """The space that its load may take: above the deck and the overhang."""
        return _room_of(self)


def pallet_as_item(**fields: object) -> Item:
    """A built pallet as one box for a container to take. The fields are not validated."""
    return _BUILT.model_copy(update=fields)


@lru_cache(maxsize=64)
def _room_of(kind: Pallet) -> Container:
    """Cached, since the review and the checker ask for it with each of thousands of pallets."""
    return Container.model_construct(
        id=kind.id,
        length=kind.length + 2 * kind.overhang,
        width=kind.width + 2 * kind.overhang,
        height=kind.height,
        max_weight=kind.max_weight,
        quantity=kind.quantity,
    )
