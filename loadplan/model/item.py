"""One line of cargo: a type of box, and how many there are."""

from collections.abc import Mapping
from decimal import Decimal
from itertools import permutations
from operator import not_
from typing import Annotated, Literal, get_args

from pydantic import ConfigDict, Field, PlainSerializer, StrictBool, model_validator

from loadplan.model.document import Document, quote, refusal
from loadplan.model.fields import (
    Amount,
    Code,
    Count,
    Identifier,
    Level,
    OuterSize,
    Rule,
    Text,
    whole,
)
from loadplan.model.library import describe_reference
from loadplan.model.limits import MAX_BOXES
from loadplan.model.numbers import ticks

Side = Literal["length", "width", "height"]
NamedRotation = Literal["any", "upright", "fixed"]
Extents = tuple[int, int, int]

SIDES: tuple[Side, ...] = get_args(Side)
_NAMED_ROTATIONS = get_args(NamedRotation)


def _rotation(value: object) -> object:
    if isinstance(value, str) and value in _NAMED_ROTATIONS:
        return value
    if isinstance(value, list | tuple) and value:
        if wrong := [side for side in value if side not in SIDES]:
            raise refusal(f'may list "length", "width" and "height", got {quote(wrong[0])}')
        return tuple(side for side in SIDES if side in value)
    rule = 'must be "any", "upright", "fixed" or a list of the sides that may point up'
    raise refusal(f"{rule}, got {quote(value)}")


Rotation = Annotated[
    NamedRotation | tuple[Side, ...],
    Rule(
        _rotation,
        anyOf=[
            {"type": "string", "enum": list(_NAMED_ROTATIONS)},
            {"type": "array", "items": {"type": "string", "enum": list(SIDES)}, "minItems": 1},
        ],
    ),
    # Left to itself, Pydantic makes a list of the sides and then warns that it is no tuple.
    PlainSerializer(lambda rotation: rotation),
]


class Item(Document):
    """A type of box, and how many of it to load."""

    model_config = ConfigDict(json_schema_extra=describe_reference)

    id: Identifier = ""
    """Unique among the items. Defaults to the item's position, counted from 1."""
    description: Text | None = None
    length: OuterSize
    width: OuterSize
    height: OuterSize
    quantity: Annotated[int, whole(1, MAX_BOXES)] = 1
    weight: Amount = Decimal(0)
    """The weight of one box."""
    rotation: Rotation = "any"
    """`any`, `upright` (height stays vertical), `fixed`, or the sides that may point up."""
    stackable: StrictBool = True
    """False: nothing rests on it."""
    max_load_on_top: Amount | None = None
    """The most weight that one box bears."""
    max_stack: Count | None = None
    """The most boxes of this line in a chain, each resting on the next."""
    stack_class: Level | None = None
    """It rests only on boxes of the same class or higher, or of none."""
    floor_only: StrictBool = False
    """True: it stands on the floor."""
    stop: Count = 1
    """Where it is unloaded; stop 1 comes first."""
    priority: Level = Field(0, exclude_if=not_)
    """When not everything fits, higher goes first."""
    filler: StrictBool = Field(False, exclude_if=not_)
    """True: it goes only into room that is left, and never adds a container."""
    group: Identifier | None = None
    """An order, a set or a kind of goods. The request's `groups` gives its rules."""
    loose: StrictBool = Field(False, exclude_if=not_)
    """True: in a request with pallets, it travels beside them and not on one."""
    forklift: StrictBool = Field(False, exclude_if=not_)
    """True: a pallet or a crate that a machine sets down. `rotation` then defaults to `upright`."""
    hazard_class: Code | None = None
    """Of dangerous goods, such as `6.1`. It is shown, but segregation is not checked."""
    un_number: Code | None = None
    """Of dangerous goods, such as `UN1689`."""

    @model_validator(mode="before")
    @classmethod
    def _forklift_keeps_upright(cls, raw: object) -> object:
        if isinstance(raw, Mapping) and raw.get("forklift") is True:
            return {"rotation": "upright", **raw}
        return raw

    @property
    def may_stand_upright(self) -> bool:
        return isinstance(self.rotation, str) or "height" in self.rotation

    @property
    def is_dangerous(self) -> bool:
        return bool(self.hazard_class or self.un_number)

    @property
    def hazard(self) -> str:
        """As in "UN1689 class 6.1". It is empty unless the item is dangerous."""
        number = self.un_number or ""
        marks = (
            "UN" * number.isdecimal() + number,
            self.hazard_class and f"class {self.hazard_class}",
        )
        return " ".join(filter(None, marks))

    @property
    def sides(self) -> Extents:
        """Length, width and height in ticks."""
        return ticks(self.length), ticks(self.width), ticks(self.height)

    def allowed_extents(self) -> set[Extents]:
        """Each (dx, dy, dz), in ticks, in which the box may be placed."""
        sides = self.sides
        if self.rotation == "fixed":
            return {sides}
        named: dict[object, tuple[Side, ...]] = {"any": SIDES, "upright": ("height",)}
        may_point_up = named.get(self.rotation, self.rotation)
        return {
            (sides[along], sides[across], sides[up])
            for along, across, up in permutations(range(3))
            if SIDES[up] in may_point_up
        }
