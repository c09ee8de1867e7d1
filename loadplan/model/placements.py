"""Where the boxes of one container go. Held as arrays, since there may be half a million."""

from collections.abc import Iterator, Sequence
from operator import itemgetter
from typing import Annotated, Any, NamedTuple, Self, overload

import numpy as np
from pydantic import Field, GetCoreSchemaHandler
from pydantic_core import CoreSchema, core_schema
from typing_extensions import TypedDict

from loadplan.arrays import Floats, Ints
from loadplan.model.limits import MAX_SIZE
from loadplan.model.numbers import TICKS_PER_UNIT, Number, plain_length

# A crate without a lid may grow taller than any size in a request.
_FARTHEST = 1000 * MAX_SIZE
_Coordinate = Annotated[float, Field(strict=True, ge=-_FARTHEST, le=_FARTHEST)]
_Extent = Annotated[float, Field(strict=True, gt=0, le=MAX_SIZE)]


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

    def _rows(self) -> Iterator[tuple[Any, ...]]:
        names = [self.item_ids[item] for item in self.items.tolist()]
        lengths = np.hstack([self.corners, self.extents]).T
        if (lengths % TICKS_PER_UNIT).any():
            columns = [list(map(plain_length, column)) for column in lengths.tolist()]
        else:
            columns = (lengths // TICKS_PER_UNIT).tolist()
        return zip(names, *columns, strict=True)

    def _to_fields(self) -> list[dict[str, Any]]:
        return [
            {"item": item, "x": x, "y": y, "z": z, "dx": dx, "dy": dy, "dz": dz}
            for item, x, y, z, dx, dy, dz in self._rows()
        ]

    @classmethod
    def _from_fields(cls, rows: list[PlacementFields]) -> Self:
        index_of: dict[str, int] = {}
        items = [index_of.setdefault(row["item"], len(index_of)) for row in rows]
        lengths = np.array(list(map(itemgetter(*Placement._fields[1:]), rows))).reshape(-1, 6)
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
            lambda value, validate: (
                value if isinstance(value, cls) else cls._from_fields(validate(value))
            ),
            rows,
            serialization=core_schema.plain_serializer_function_ser_schema(cls._to_fields),
        )


def _to_ticks(lengths: Floats, round_off: np.ufunc) -> Ints:
    scaled = lengths * TICKS_PER_UNIT
    nearest = np.rint(scaled)
    is_float_noise = np.abs(nearest / TICKS_PER_UNIT - lengths) < 5e-10
    return np.where(is_float_noise, nearest, round_off(scaled)).astype(np.int64)
