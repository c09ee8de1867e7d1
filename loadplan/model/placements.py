"""Where the boxes of one container go. Held as arrays, since there may be half a million."""

import json
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import chain
from operator import itemgetter
from typing import Annotated, Any, Literal, NamedTuple, NotRequired, Self, overload

import numpy as np
from pydantic import Field, GetCoreSchemaHandler, ValidationError
from pydantic_core import CoreSchema, core_schema
from typing_extensions import TypedDict

from loadplan.arrays import Flags, Floats, Ints
from loadplan.model.item import Item
from loadplan.model.limits import MAX_SIZE
from loadplan.model.numbers import TICKS_PER_UNIT, Number, plain_length

# A crate without a lid may grow taller than any size in a request.
_FARTHEST = 1000 * MAX_SIZE
_Coordinate = Annotated[float, Field(strict=True, ge=-_FARTHEST, le=_FARTHEST)]
_Extent = Annotated[float, Field(strict=True, gt=0, le=MAX_SIZE)]
_ROW = '{"item":%s,"x":%r,"y":%r,"z":%r,"dx":%r,"dy":%r,"dz":%r}'
_ROWS_AT_ONCE = 8192  # so that the objects in between take little memory

NO_AXIS, UP = -1, 2  # A cylinder's axis is numbered as the coordinates are.
TOUCH = 0.002  # of a diameter. Anything nearer to a lying cylinder holds it.
_AXIS_NAMES = ("x", "y", "z", None)
_AXIS_NUMBERS = {"x": 0, "y": 1, "z": UP, None: NO_AXIS}
_ROW_ENDS = [f',"axis":"{name}"}}' if name else "}" for name in _AXIS_NAMES]


class PlacementFields(TypedDict):
    """One box: its lowest corner and its extents. x runs from the front wall to the door, z up."""

    item: str
    x: _Coordinate
    y: _Coordinate
    z: _Coordinate
    dx: _Extent
    dy: _Extent
    dz: _Extent
    axis: NotRequired[Literal["x", "y", "z"] | None]
    """Of a cylinder. The corner and extents are those of the cuboid around it."""


class Placement(NamedTuple):
    item: str
    x: Number
    y: Number
    z: Number
    dx: Number
    dy: Number
    dz: Number

    @property
    def axis(self) -> str | None:
        """Of a cylinder: "x", "y" or "z". It is no field, since programs unpack these seven."""
        return None


# One class for each axis, so that a placement stays a plain tuple.
class _AlongX(Placement):
    __slots__ = ()
    axis = "x"


class _AlongY(Placement):
    __slots__ = ()
    axis = "y"


class _Standing(Placement):
    __slots__ = ()
    axis = "z"


_PLACEMENT_WITH = (_AlongX, _AlongY, _Standing, Placement)  # by the number of the axis


class Placements(Sequence[Placement]):
    """A container's boxes in loading order."""

    def __init__(
        self,
        item_ids: Sequence[str],
        items: Ints,
        corners: Ints,
        extents: Ints,
        axes: Ints | None = None,
    ) -> None:
        self.item_ids = item_ids
        self.items = items  # (boxes,) indexes into item_ids
        self.corners = corners  # (boxes, 3) ticks
        self.extents = extents  # (boxes, 3) ticks
        self.axes = axes  # (boxes,) NO_AXIS for a box. None if no placement has an axis.

    def __len__(self) -> int:
        return len(self.items)

    @overload
    def __getitem__(self, index: int) -> Placement: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[Placement]: ...
    def __getitem__(self, index: int | slice) -> Placement | Sequence[Placement]:
        if isinstance(index, slice):
            return self.take(index)
        lengths = self.corners[index].tolist() + self.extents[index].tolist()
        kind = _PLACEMENT_WITH[NO_AXIS if self.axes is None else int(self.axes[index])]
        return kind(self.item_ids[self.items[index]], *map(plain_length, lengths))

    def __iter__(self) -> Iterator[Placement]:
        if self.axes is None:
            return map(Placement._make, self._rows())
        rows = zip(self.axes.tolist(), self._rows(), strict=True)
        return (_PLACEMENT_WITH[axis]._make(row) for axis, row in rows)

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Placements)
            and list(self._rows()) == list(other._rows())
            and np.array_equal(self.axis_of_each(), other.axis_of_each())
        )

    def __repr__(self) -> str:
        return f"<{len(self)} placements>"

    def axis_of_each(self) -> Ints:
        """As `axes`, but never None."""
        return np.full(len(self), NO_AXIS) if self.axes is None else self.axes

    def take(self, indexes: Ints | slice) -> "Placements":
        """The boxes at these indexes, in that order."""
        parts = self.items[indexes], self.corners[indexes], self.extents[indexes]
        return Placements(self.item_ids, *parts, None if self.axes is None else self.axes[indexes])

    def to_json(self) -> bytes:
        used = set(self.items.tolist())
        names = {item: json.dumps(self.item_ids[item], ensure_ascii=False) for item in used}
        batches: Iterable[Iterable[str]] = (
            map(_ROW.__mod__, rows) for rows in self._batches(names)
        )
        if self.axes is not None:
            ends = map(_ROW_ENDS.__getitem__, self.axes.tolist())
            batches = ((row[:-1] + next(ends) for row in rows) for rows in batches)
        return b"[%b]" % b",".join(",".join(rows).encode() for rows in batches)

    def _rows(self) -> Iterator[tuple[Any, ...]]:
        return chain.from_iterable(self._batches(self.item_ids))

    def _batches(
        self, names: Sequence[str] | Mapping[int, str]
    ) -> Iterator[Iterator[tuple[Any, ...]]]:
        for start in range(0, len(self), _ROWS_AT_ONCE):
            batch = slice(start, start + _ROWS_AT_ONCE)
            lengths = _plain_lengths(np.hstack([self.corners[batch], self.extents[batch]]).T)
            yield zip([names[item] for item in self.items[batch].tolist()], *lengths, strict=True)

    def _to_fields(self) -> list[dict[str, Any]]:
        rows = [
            {"item": item, "x": x, "y": y, "z": z, "dx": dx, "dy": dy, "dz": dz}
            for item, x, y, z, dx, dy, dz in self._rows()
        ]
        for row, axis in zip(rows, () if self.axes is None else self.axes.tolist(), strict=False):
            if axis != NO_AXIS:
                row["axis"] = _AXIS_NAMES[axis]
        return rows

    @classmethod
    def _read(cls, value: object, validate: Callable[[object], list[PlacementFields]]) -> Self:
        if isinstance(value, cls):
            return value
        if not isinstance(value, list):
            value = validate(value)
        index_of: dict[str, int] = {}
        items: list[int] = []
        lengths, axes = np.empty((len(value), 6)), np.full(len(value), NO_AXIS)
        for start in range(0, len(value), _ROWS_AT_ONCE):
            batch = slice(start, start + _ROWS_AT_ONCE)
            try:
                rows = validate(value[batch])
            except ValidationError:
                rows = validate(value)  # Raises again, with the box's place in the whole list.
            items += [index_of.setdefault(row["item"], len(index_of)) for row in rows]
            figures = chain.from_iterable(map(itemgetter(*Placement._fields[1:]), rows))
            lengths[batch] = np.fromiter(figures, float).reshape(-1, 6)
            if max(map(len, rows)) > len(Placement._fields):
                axes[batch] = [_AXIS_NUMBERS[row.get("axis")] for row in rows]
        return cls(
            tuple(index_of),
            np.array(items, np.int64),
            _to_ticks(lengths[:, :3], np.floor),
            np.maximum(_to_ticks(lengths[:, 3:], np.ceil), 1),
            axes if (axes != NO_AXIS).any() else None,
        )

    @classmethod
    def __get_pydantic_core_schema__(cls, _: Any, handler: GetCoreSchemaHandler) -> CoreSchema:
        rows = core_schema.list_schema(handler.generate_schema(PlacementFields), fail_fast=True)
        return core_schema.no_info_wrap_validator_function(
            cls._read,
            rows,
            serialization=core_schema.plain_serializer_function_ser_schema(cls._to_fields),
        )


def axes_of(items: Sequence[Item | None], kinds: Ints, extents: Ints, stated: Ints | None) -> Ints:
    """Each piece's axis: as stated, or else as its extents show. `kinds` index `items`."""
    is_round = np.array([bool(item and item.is_cylinder) for item in items], bool)[kinds]
    if not is_round.any():
        return np.full(len(kinds), NO_AXIS)
    stands = np.array([bool(item and item.may_stand_upright) for item in items])[kinds]
    shown = axes_shown(extents, stands)
    shown = shown if stated is None else np.where(stated == NO_AXIS, shown, stated)
    return np.where(is_round, shown, NO_AXIS)


def axes_shown(extents: Ints, may_stand: Flags | bool) -> Ints:
    """The axis of a cylinder with these extents, or of each of several.

    One that is as high as it is wide stands if it may, and otherwise lies along x.
    """
    dx, dy, dz = extents.T
    return np.where((dx == dy) & (may_stand | (dx != dz)), UP, dy != dz)


def are_lying(axes: Ints) -> Flags:
    return np.asarray((axes != NO_AXIS) & (axes != UP))


def _plain_lengths(lengths: Ints) -> Any:
    """Nested lists of what `plain_length` gives for each."""
    whole, rest = np.divmod(lengths, TICKS_PER_UNIT)
    if not rest.any():
        return whole.tolist()
    return np.where(rest, (lengths / TICKS_PER_UNIT).astype(object), whole.astype(object)).tolist()


def _to_ticks(lengths: Floats, round_off: np.ufunc) -> Ints:
    scaled = lengths * TICKS_PER_UNIT
    nearest = np.rint(scaled)
    is_float_noise = np.abs(nearest / TICKS_PER_UNIT - lengths) < 5e-10
    return np.where(is_float_noise, nearest, round_off(scaled)).astype(np.int64)
