"""One line of cargo: a type of box or cylinder, and how many there are."""

import math
from collections.abc import Iterator, Mapping
from contextlib import suppress
from decimal import Decimal
from enum import StrEnum
from itertools import permutations
from operator import not_
from typing import Annotated, Any, Literal, get_args

from pydantic import (
    ConfigDict,
    Field,
    PlainSerializer,
    StrictBool,
    TypeAdapter,
    ValidationError,
    model_validator,
)

from loadplan.model.document import Document, Place, quote, refusal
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
NamedRotation = Literal["any", "upright", "fixed", "lying"]
Extents = tuple[int, int, int]

SIDES: tuple[Side, ...] = get_args(Side)
ROUNDNESS = math.pi / 4  # the share of its square that a disc covers
_NAMED_ROTATIONS = get_args(NamedRotation)
_CYLINDER_ROTATIONS = ("upright", "lying", "any")
_POINTING_UP: dict[object, tuple[Side, ...]] = {
    "any": SIDES,
    "upright": ("height",),
    "lying": ("length", "width"),
}
_OUTER_SIZE = TypeAdapter(OuterSize)


class Shape(StrEnum):
    BOX = "box"
    CYLINDER = "cylinder"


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


def _size(value: object) -> Decimal | None:
    with suppress(ValidationError):
        return _OUTER_SIZE.validate_python(value)
    return None


def _cylinder_faults(raw: Mapping[str, Any]) -> Iterator[tuple[Place, str]]:
    if raw.get("diameter") is None:
        yield ("diameter",), "is required for a cylinder"
    if (rotation := raw.get("rotation")) not in (None, *_CYLINDER_ROTATIONS):
        rule = 'of a cylinder must be "upright", "lying" or "any"'
        yield ("rotation",), f"{rule}, got {quote(rotation)}"
    diameter = _size(raw.get("diameter"))
    for side in SIDES[:2]:
        if diameter and raw.get(side) is not None and _size(raw[side]) != diameter:
            rule = "must be left out: a cylinder has a diameter, and a height along its axis"
            yield (side,), f"{rule}, got {quote(raw[side])}"


class Item(Document):
    """A type of box or cylinder, and how many of it to load."""

    model_config = ConfigDict(json_schema_extra=describe_reference)

    id: Identifier = ""
    """Unique among the items. Defaults to the item's position, counted from 1."""
    description: Text | None = None
    shape: Shape = Field(Shape.BOX, exclude_if=Shape.BOX.__eq__)
    diameter: OuterSize | None = None
    """Of a cylinder, in place of `length` and `width`. Its `height` runs along its axis."""
    length: OuterSize
    width: OuterSize
    height: OuterSize
    quantity: Annotated[int, whole(1, MAX_BOXES)] = 1
    weight: Amount = Decimal(0)
    """The weight of one box."""
    rotation: Rotation = "any"
    """`any`, `upright` (height stays vertical), `fixed`, or the sides that may point up.
    A cylinder is `upright` by default, or else `lying` or `any`."""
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
    def _fill_in_defaults(cls, raw: object) -> object:
        if not isinstance(raw, Mapping):
            return raw
        if raw.get("shape") not in (None, "box") or raw.get("diameter") is not None:
            # A wrong diameter or shape is the fault, and not the sizes that it would have given.
            across = _size(raw.get("diameter")) or 1
            lacking = {side: across for side in SIDES[:2] if raw.get(side) is None}
            return {"rotation": "upright", **raw, **lacking}
        return {"rotation": "upright", **raw} if raw.get("forklift") is True else raw

    @classmethod
    def _faults_across_fields(cls, raw: Mapping[str, Any]) -> Iterator[tuple[Place, str]]:
        shape, diameter, rotation = raw.get("shape"), raw.get("diameter"), raw.get("rotation")
        if shape == "cylinder":
            yield from _cylinder_faults(raw)
        elif diameter is not None and shape in (None, "box"):
            yield ("diameter",), f'needs the shape "cylinder", got {quote(diameter)} for a box'
        elif rotation == "lying" and shape in (None, "box"):
            rule = 'of a box must list the sides that may point up, as ["length", "width"]'
            yield ("rotation",), f'{rule}, got "lying"'

    @property
    def is_cylinder(self) -> bool:
        return self.diameter is not None

    @property
    def volume(self) -> int:
        """In cubic ticks, by its true shape."""
        cuboid = math.prod(self.sides)
        return math.ceil(cuboid * ROUNDNESS) if self.is_cylinder else cuboid

    @property
    def may_stand_upright(self) -> bool:
        if isinstance(self.rotation, str):
            return self.rotation != "lying"
        return "height" in self.rotation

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
        may_point_up = _POINTING_UP.get(self.rotation, self.rotation)
        return {
            (sides[along], sides[across], sides[up])
            for along, across, up in permutations(range(3))
            if SIDES[up] in may_point_up
        }
