"""A type of container on offer."""

from decimal import Decimal

from loadplan.model.document import Document
from loadplan.model.fields import Amount, Count, Identifier, InnerSize
from loadplan.model.item import Extents
from loadplan.model.numbers import TICK, ticks

OPEN_ID = "open"


class Container(Document):
    """A container, truck or pallet that may be used, by its inner sizes."""

    _keys_to_come = ("preset", "door", "axles", "max_offset")

    id: Identifier = ""
    """Unique among the containers. Defaults to its position, counted from 1."""
    length: InnerSize
    width: InnerSize
    height: InnerSize
    quantity: Count | None = None
    """How many are available. Without it, as many as needed."""
    max_weight: Amount | None = None
    """The payload: cargo weight only."""
    cost: Amount | None = None
    """Given for all containers or for none. Without it each costs 1."""

    @classmethod
    def open(cls, sides: Extents) -> "Container":
        """The crate of LAFF's open form, by its sizes in ticks."""
        length, width, height = (side * TICK for side in sides)
        return cls.model_construct(
            id=OPEN_ID, length=length, width=width, height=height, quantity=1
        )

    @property
    def sides(self) -> Extents:
        """Length, width and height in ticks."""
        return ticks(self.length), ticks(self.width), ticks(self.height)

    @property
    def price(self) -> Decimal:
        return Decimal(1) if self.cost is None else self.cost
