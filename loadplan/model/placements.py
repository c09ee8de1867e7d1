"""Where the boxes of one container go. Held as arrays, since there may be half a million."""

import json
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import chain
from operator import itemgetter
from typing import Annotated, Any, NamedTuple, Self, overload

import numpy as np
from pydantic import Field, GetCoreSchemaHandler, ValidationError
from pydantic_core import CoreSchema, core_schema
from typing_extensions import TypedDict

from loadplan.arrays import Floats, Ints
from loadplan.model.limits import MAX_SIZE
from loadplan.model.numbers import TICKS_PER_UNIT, Number, plain_length

# A crate without a lid may grow taller than any size in a request.
_FARTHEST = 1000 * MAX_SIZE
_Coordinate = Annotated[float, Field(strict=True, ge=-_FARTHEST, le=_FARTHEST)]
_Extent = Annotated[float, Field(strict=True, gt=0, le=MAX_SIZE)]
_ROW = '{"item":%s,"x":%r,"y":%r,"z":%r,"dx":%r,"dy":%r,"dz":%r}'
_ROWS_AT_ONCE = 8192  # so that the objects in between take little memory


class PlacementFields(TypedDict):
    """One box: its lowest corner and its extents. x runs from the front wall to the door, z up."""

    item: str
    x: _Coordinate
    y: _Coordinate
    z: _Coordinate
    dx: _Extent
    dy: _Extent
    dz: _Extent


class Placement(NamedTuple):
    item: str
    x: Number
    y: Number
    z: Number
    dx: Number
    dy: Number
    dz: Number


class Placements(Sequence[Placement]):
    """A container's boxes in loading order."""

    def __init__(self, item_ids: Sequence[str], items: Ints, corners: Ints, extents: Ints) -> None:
        self.item_ids = item_ids
        self.items = items  # (boxes,) indexes into item_ids
        self.corners = corners  # (boxes, 3) ticks
        self.extents = extents  # (boxes, 3) ticks

    def __len__(self) -> int:
        return len(self.items)

    @overload
    def __getitem__(self, index: int) -> Placement: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[Placement]: ...
    def __getitem__(self, index: int | slice) -> Placement | Sequence[Placement]:
        if isinstance(index, slice):
            parts = self.items[index], self.corners[index], self.extents[index]
            return Placements(self.item_ids, *parts)
        lengths = self.corners[index].tolist() + self.extents[index].tolist()
        return Placement(self.item_ids[self.items[index]], *map(plain_length, lengths))

    def __iter__(self) -> Iterator[Placement]:
        return map(Placement._make, self._rows())

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Placements) and list(self._rows()) == list(other._rows())

    def __repr__(self) -> str:
        return f"<{len(self)} placements>"

    def take(self, indexes: Ints) -> "Placements":
        """The boxes at these indexes, in that order."""
        parts = self.items[indexes], self.corners[indexes], self.extents[indexes]
        return Placements(self.item_ids, *parts)

    def to_json(self) -> bytes:
        used = set(self.items.tolist())
        names = {item: json.dumps(self.item_ids[item], ensure_ascii=False) for item in used}
        pieces = (",".join(map(_ROW.__mod__, rows)).encode() for rows in self._batches(names))
        return b"[%b]" % b",".join(pieces)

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
        return [
            {"item": item, "x": x, "y": y, "z": z, "dx": dx, "dy": dy, "dz": dz}
            for item, x, y, z, dx, dy, dz in self._rows()
        ]

    @classmethod
    def _read(cls, value: object, validate: Callable[[object], list[PlacementFields]]) -> Self:
        if isinstance(value, cls):
            return value
        if not isinstance(value, list):
            value = validate(value)
        index_of: dict[str, int] = {}
        items: list[int] = []
        lengths = np.empty((len(value), 6))
        for start in range(0, len(value), _ROWS_AT_ONCE):
            batch = slice(start, start + _ROWS_AT_ONCE)
            try:
                rows = validate(value[batch])
            except ValidationError:
                rows = validate(value)  # Raises again, with the box's place in the whole list.
            items += [index_of.setdefault(row["item"], len(index_of)) for row in rows]
            figures = chain.from_iterable(map(itemgetter(*Placement._fields[1:]), rows))
            lengths[batch] = np.fromiter(figures, float).reshape(-1, 6)
        return cls(
            tuple(index_of),
            np.array(items, np.int64),
            _to_ticks(lengths[:, :3], np.floor),
            np.maximum(_to_ticks(lengths[:, 3:], np.ceil), 1),
        )

    @classmethod
    def __get_pydantic_core_schema__(cls, _: Any, handler: GetCoreSchemaHandler) -> CoreSchema:
        rows = core_schema.list_schema(handler.generate_schema(PlacementFields), fail_fast=True)
        return core_schema.no_info_wrap_validator_function(
            cls._read,
            rows,
            serialization=core_schema.plain_serializer_function_ser_schema(cls._to_fields),
        )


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
