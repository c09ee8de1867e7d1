"""A job's plan as the editor has changed it. Containers that it has not touched are only named."""

from collections.abc import Iterator
from typing import Annotated, Any, Self

import numpy as np
from pydantic import FailFast, Field, model_validator

from loadplan.arrays import Flags
from loadplan.errors import InvalidInputError
from loadplan.model.checker.round_shapes import first_overlaps, truly_overlap
from loadplan.model.checker.tree import build_tree, pairs_within
from loadplan.model.document import Document, refusal
from loadplan.model.layout import ContainerLayout, Layout, PalletLayout
from loadplan.model.limits import MAX_BOXES, MAX_SIZE
from loadplan.model.numbers import TICKS_PER_UNIT
from loadplan.model.placements import NO_AXIS, UP, Placements
from loadplan.model.start import Start, StartContainer
from loadplan.reviewing.changes import Changes
from loadplan.reviewing.stacking import Stacking

_Index = Annotated[int, Field(strict=True, ge=0)]
_FARTHEST = MAX_SIZE * TICKS_PER_UNIT
_Figure = Annotated[int, Field(strict=True, ge=-_FARTHEST, le=_FARTHEST)]
_Axis = Annotated[int, Field(strict=True, ge=NO_AXIS, le=UP)]
_FIGURES = 7


class EditedContainer(Document):
    """One container with its boxes, or with the index of the job's container that it still is."""

    id: str
    same: _Index | None = None
    items: Annotated[tuple[str, ...], FailFast()] = ()
    boxes: Annotated[tuple[_Figure, ...], FailFast()] = ()
    """For each box an index into `items`, and then its lowest corner and its extents in ticks."""
    axes: Annotated[tuple[_Axis, ...], FailFast()] = ()
    """If any is a cylinder, each one's axis as `Placements.axes` has it."""
    pinned: Annotated[tuple[_Index, ...], FailFast()] = ()
    """Indexes of boxes."""

    @model_validator(mode="after")
    def _has_whole_boxes(self) -> Self:
        count, rest = divmod(len(self.boxes), _FIGURES)
        if rest:
            raise refusal(f"boxes must have {_FIGURES} figures a box, got {len(self.boxes):,}")
        rows = np.reshape(self.boxes, (count, _FIGURES))
        if (rows[:, 0] >= len(self.items)).any() or (rows[:, 4:] <= 0).any():
            raise refusal("each box must name one of items, and have extents above 0")
        if (rows[:, [0, 1, 3]] < 0).any():
            raise refusal("of a box's figures, only its y may be below 0")
        if len(self.axes) not in (0, count):
            raise refusal(f"axes must have one for each box, {count:,}, got {len(self.axes):,}")
        if (last := max(self.pinned, default=-1)) >= count:
            raise refusal(f"pinned must be below the number of boxes, {count:,}, got {last:,}")
        return self

    def placements(self) -> Placements:
        rows = np.array(self.boxes, np.int64).reshape(-1, _FIGURES)
        parts = rows[:, 0].copy(), rows[:, 1:4].copy(), rows[:, 4:].copy()
        return Placements(self.items, *parts, np.array(self.axes, np.int64) if self.axes else None)


def edited_fields(placements: Placements) -> dict[str, Any]:
    """The `items`, `boxes` and any `axes` of an EditedContainer with these placements."""
    used, items = np.unique(placements.items, return_inverse=True)
    rows = np.column_stack([items, placements.corners, placements.extents])
    fields = {"items": [placements.item_ids[at] for at in used], "boxes": rows.ravel().tolist()}
    return fields if placements.axes is None else fields | {"axes": placements.axes.tolist()}


def overlapping(boxes: Placements) -> Flags:
    """For each box or cylinder: whether it overlaps any other, by their true shapes."""
    found, turns = np.zeros(len(boxes), bool), np.arange(len(boxes))
    axes = boxes.axis_of_each()
    # A search finds only the boxes that overlap an earlier one, so it runs from both ends.
    for order in turns, turns[::-1]:
        low = boxes.corners[order]
        found[order] |= first_overlaps(low, low + boxes.extents[order], axes[order]) >= 0
    if boxes.axes is None or not found.any():
        return found
    # Among cylinders, a search that finds deep overlaps leaves the shallow ones untold.
    low, high = boxes.corners, boxes.corners + boxes.extents
    rest = np.flatnonzero(~found)
    near, others = pairs_within(build_tree(low, high, turns), low[rest], high[rest]).T
    near = rest[near]
    found[near[(near != others) & truly_overlap(low, high, axes, near, others)]] = True
    return found


class EditedPlan(Document):
    """What the editor sends to be reviewed, planned around or saved."""

    containers: Annotated[tuple[EditedContainer, ...], FailFast()]
    pallets: Annotated[tuple[PalletLayout, ...] | None, FailFast()] = None
    """The built pallets, unless they are the job's."""
    shown: _Index = 0
    """The index of the container of which a review gives the details."""


class Edit:
    """An edited plan beside the job's, which is `saved` and says what is on board."""

    def __init__(self, saved: Start, edited: EditedPlan) -> None:
        self.saved, self.edited = saved, edited
        whole = list(self._containers())
        if (count := sum(len(each.placements) for each in whole)) > MAX_BOXES:
            rule = f"must have at most {MAX_BOXES:,} boxes, got {count:,}"
            raise InvalidInputError.at("containers", rule)
        self.indexes = [at for at, each in enumerate(whole) if each.placements]
        """For each container of `layout`, which has no empty ones, its index in the edited plan."""
        self.layout = Layout.model_construct(
            containers=tuple(whole[at] for at in self.indexes),
            pallets=saved.pallets if edited.pallets is None else edited.pallets,
        )
        self._changes = Changes(saved, self.layout)
        loaded = {at for at, each in enumerate(saved.containers) if each.on_board}
        self.keeps_what_is_on_board = loaded <= set(self._changes.origins)
        if not self.keeps_what_is_on_board:
            # A container is still the same one, though loaded cargo has moved in it.
            empty = tuple(each.model_copy(update={"on_board": 0}) for each in saved.containers)
            self._changes = Changes(saved.model_copy(update={"containers": empty}), self.layout)

    def is_in_place(self, container: int) -> Flags:
        """For each box in this container of `layout`: whether the job's plan has it there."""
        return self._changes.is_in_place(container)

    def on_board(self, container: int) -> list[int]:
        """The indexes of the boxes on board in this container of `layout`, as they were loaded."""
        if self.keeps_what_is_on_board:
            order, count = self._changes.earlier_order(container)
            return list(order[:count].tolist())
        if (origin := self._changes.origins[container]) is None:
            return []
        before = self.saved.containers[origin]
        indexes = {box: at for at, box in enumerate(self.layout.containers[container].placements)}
        return [indexes[box] for box in before.placements[: before.on_board] if box in indexes]

    def loaded_but_moved(self) -> dict[int, Placements]:
        """By the index of the job's container, the boxes on board that the edit has not there."""
        if self.keeps_what_is_on_board:
            return {}
        now = dict(zip(self._changes.origins, self.layout.containers, strict=True))
        found = {}
        for at, each in enumerate(self.saved.containers):
            kept = set(now[at].placements) if each.on_board and at in now else set()
            loaded = enumerate(each.placements[: each.on_board])
            if gone := [index for index, box in loaded if box not in kept]:
                found[at] = each.placements.take(np.array(gone))
        return found

    def loaded_and_pinned(self, container: int) -> tuple[Flags, Flags]:
        """For each box in this container of `layout`: whether it is on board, and else pinned."""
        indexes = np.arange(len(self.layout.containers[container].placements))
        is_loaded = np.isin(indexes, self.on_board(container))
        pinned = self.edited.containers[self.indexes[container]].pinned
        return is_loaded, np.isin(indexes, pinned) & ~is_loaded

    def with_fixed_boxes(self) -> list[int]:
        """The indexes of the containers of `layout` in which anything is on board or pinned."""
        return [at for at in range(len(self.indexes)) if np.any(self.loaded_and_pinned(at))]

    def giving_way(self, container: int) -> Flags:
        """The boxes that overlap another, and are neither on board nor pinned."""
        is_loaded, is_pinned = self.loaded_and_pinned(container)
        return overlapping(self.layout.containers[container].placements) & ~is_loaded & ~is_pinned

    def start(self, anew: bool = False) -> Start:
        """The start from which to plan the rest. It fixes what is on board and what is pinned.

        The boxes that give way are left out, so that they are planned anew. With `anew`, so are
        all that are not fixed.
        """
        containers = []
        for at, each in enumerate(self.layout.containers):
            first, staying = np.array(self.on_board(at), np.int64), ~self.giving_way(at)
            if anew:
                stacking = Stacking(each.placements.corners, each.placements.extents)
                staying &= stacking.with_all_below(np.logical_or(*self.loaded_and_pinned(at)))
            order = np.concatenate([first, np.setdiff1d(np.flatnonzero(staying), first)])
            is_pinned = np.isin(order, self.edited.containers[self.indexes[at]].pinned)
            if len(order):
                containers.append(
                    StartContainer.model_construct(
                        id=each.id,
                        placements=each.placements.take(order),
                        on_board=len(first),
                        pinned=tuple((np.flatnonzero(is_pinned) + 1).tolist()),
                    )
                )
        return Start.model_construct(containers=tuple(containers), pallets=self.layout.pallets)

    def _containers(self) -> Iterator[ContainerLayout]:
        saved = self.saved.containers
        for at, each in enumerate(self.edited.containers):
            if each.same is None:
                # An open crate, which is a plan's only container, keeps its sizes.
                like = next((old for old in saved[:1] if old.id == each.id), None)
                sizes = {side: getattr(like, side, None) for side in ("length", "width", "height")}
                fields: dict[str, Any] = {"id": each.id, "placements": each.placements(), **sizes}
                yield ContainerLayout.model_construct(**fields)
            elif each.same < len(saved):
                yield saved[each.same]
            else:
                rule = f"must be below the number of the job's containers, {len(saved):,}"
                raise InvalidInputError.at(f"containers[{at}].same", f"{rule}, got {each.same:,}")
