"""What differs between two plans: which containers remain, and which boxes are in new places."""

from collections import Counter
from collections.abc import Mapping, Sequence
from functools import cached_property
from itertools import pairwise

import numpy as np

from loadplan.arrays import Flags, Ints
from loadplan.model.layout import ContainerLayout, Layout
from loadplan.model.placements import Placements
from loadplan.model.plan import LoadedContainer, Plan
from loadplan.model.repeats import once_each
from loadplan.model.start import StartContainer

# Odd and unrelated, so that different rows of whole numbers all but never share a weighted sum.
_WEIGHTS = np.random.default_rng(0).integers(2**62, size=(2, 7)) * 2 + 1
_LOOKAHEAD = 8  # containers in a row that may have gone


def keys_of(rows: Ints) -> Ints:
    """A number for each row of (boxes, 7) that is equal only for equal rows."""
    return np.asarray(rows @ _WEIGHTS[0])


class Changes:
    """Compares a plan with an earlier one. Boxes of one line are not told apart."""

    def __init__(self, before: Layout | Plan, after: Layout | Plan) -> None:
        self._before, self._after = before, after
        self._numbers: dict[str, int] = {}
        # Containers that are loaded alike are one object, and are looked at once.
        self._known_rows: dict[int, Ints] = {}
        self._overlaps: dict[tuple[int, int], int] = {}

    @cached_property
    def origins(self) -> list[int | None]:
        """For each container, its index in the earlier plan, or None if it is new.

        Containers that remain keep their order, and one with fixed boxes always remains.
        """
        before, after = self._before.containers, self._after.containers
        origins: list[int | None] = [None] * len(after)
        position, bounds = 0, [(-1, -1)]
        for at in (at for at in range(len(before)) if _fixed_in(before[at])):
            holders = (to for to in range(position, len(after)) if self._overlap(at, to) >= 0)
            if (first := next(holders, None)) is not None:
                nearby = range(first, min(max(first + _LOOKAHEAD, at + 1), len(after)))
                # Of like containers, the one nearest to its earlier place is taken.
                _, _, found = max((self._overlap(at, to), -abs(to - at), to) for to in nearby)
                origins[found], position = at, found + 1
                bounds.append((at, found))
        for (last, last_to), (end, end_to) in pairwise([*bounds, (len(before), len(after))]):
            for to in range(last_to + 1, end_to):
                best, most = None, -1
                for at in range(last + 1, min(last + 1 + _LOOKAHEAD, end)):
                    if (overlap := self._overlap(at, to)) > most:
                        best, most = at, overlap
                    if most == len(after[to].placements):
                        break
                origins[to], last = best, last if best is None else best
        return origins

    def _overlap(self, before: int, after: int) -> int:
        """How many placements the two containers share, or -1 if the one cannot be the other."""
        old, new = self._before.containers[before], self._after.containers[after]
        if (id(old), id(new)) not in self._overlaps:
            old_keys, new_keys = (keys_of(self._rows(each.placements)) for each in (old, new))
            is_kept = np.isin(old_keys, new_keys)
            is_possible = old.id == new.id and is_kept[_fixed_in(old)].all()
            self._overlaps[id(old), id(new)] = int(is_kept.sum()) if is_possible else -1
        return self._overlaps[id(old), id(new)]

    def is_in_place(self, container: int) -> Flags:
        """For each placement of the container with this index: whether it stood there before."""
        keys = keys_of(self._rows(self._after.containers[container].placements))
        if (origin := self.origins[container]) is None:
            return np.zeros(len(keys), bool)
        return np.isin(keys, keys_of(self._rows(self._before.containers[origin].placements)))

    def earlier_order(self, container: int) -> tuple[Ints, int]:
        """The indexes of the container's placements that should keep their order, in that order.

        They are all of them if it has not changed, and otherwise those on board. The number on
        board comes with them.
        """
        if (origin := self.origins[container]) is None:
            return np.empty(0, np.int64), 0
        before = self._before.containers[origin]
        on_board = before.loaded if isinstance(before, StartContainer) else 0
        keys = keys_of(self._rows(self._after.containers[container].placements))
        by_key, wanted = keys.argsort(), keys_of(self._rows(before.placements))
        if not np.array_equal(keys[by_key], np.unique(wanted)) or len(wanted) > len(keys):
            wanted = wanted[:on_board]
        return by_key[keys.searchsorted(wanted, sorter=by_key)], on_board

    @property
    def added(self) -> Mapping[str, int]:
        """For each item, how many more of its boxes are loaded."""
        before, after = self._loaded
        return after - before

    @property
    def dropped(self) -> Mapping[str, int]:
        """For each item, how many fewer of its boxes are loaded."""
        before, after = self._loaded
        return before - after

    @property
    def moved(self) -> Mapping[str, int]:
        """For each item, how many of its earlier boxes are still loaded, but elsewhere."""
        before, after = self._loaded
        return (before & after) - self._in_place()

    @cached_property
    def _all_boxes(self) -> list[list[tuple[Ints, Ints]]]:
        return [self._boxes(self._before), self._boxes(self._after)]

    @cached_property
    def _loaded(self) -> list[Counter[str]]:
        return [self._tally([items for items, _ in boxes]) for boxes in self._all_boxes]

    def _in_place(self) -> Counter[str]:
        before, after = self._all_boxes
        if not self._after.containers:
            return self._in_place_on_pallets(before, after)
        pairs = zip(after, self.origins, strict=True)
        return self._tally(
            [items[np.isin(keys, before[at][1])] for (items, keys), at in pairs if at is not None]
        )

    def _in_place_on_pallets(
        self, before: Sequence[tuple[Ints, Ints]], after: Sequence[tuple[Ints, Ints]]
    ) -> Counter[str]:
        """Pallets that stand in no container are not told apart, so places are only counted."""
        old, new = (
            Counter(
                pair
                for items, keys in each
                for pair in zip(items.tolist(), keys.tolist(), strict=True)
            )
            for each in (before, after)
        )
        return self._tally([np.array([item for item, _ in (old & new).elements()], np.int64)])

    def _boxes(self, plan: Layout | Plan) -> list[tuple[Ints, Ints]]:
        """For each container, or else each pallet: every box's item, and a key for its place."""
        built = plan.pallets or ()
        pallets = {self._number(each.id): self._rows(each.placements) for each in built}

        def unpack(placements: Placements) -> tuple[Ints, Ints]:
            rows = self._rows(placements)
            is_pallet = np.array([each in pallets for each in rows[:, 0].tolist()], bool)
            items, keys = [rows[~is_pallet, 0]], [keys_of(rows[~is_pallet])]
            for pallet, x, y, z, dx, dy, _ in rows[is_pallet].tolist():
                place = np.array([[0, x, y, z, dx > dy, 0, 0]]) @ _WEIGHTS[1]
                items.append(pallets[pallet][:, 0])
                keys.append(keys_of(pallets[pallet]) + place)
            return np.concatenate(items), np.concatenate(keys)

        if plan.containers:
            return once_each(unpack, [each.placements for each in plan.containers])
        alone = [(unpack(each.placements), each.quantity) for each in built]
        return [(np.tile(items, count), np.tile(keys, count)) for (items, keys), count in alone]

    def _tally(self, items: Sequence[Ints]) -> Counter[str]:
        counts = np.bincount(np.concatenate([np.empty(0, np.int64), *items])).tolist()
        return +Counter(dict(zip(self._numbers, counts, strict=False)))

    def _rows(self, placements: Placements) -> Ints:
        """(boxes, 7), with a number for each id that is the same in both plans."""
        if id(placements) not in self._known_rows:
            used, kinds = np.unique(placements.items, return_inverse=True)
            numbers = [self._number(placements.item_ids[each]) for each in used.tolist()]
            columns = np.array(numbers, np.int64)[kinds], placements.corners, placements.extents
            self._known_rows[id(placements)] = np.column_stack(columns)
        return self._known_rows[id(placements)]

    def _number(self, name: str) -> int:
        return self._numbers.setdefault(name, len(self._numbers))


def _fixed_in(container: ContainerLayout | LoadedContainer) -> list[int]:
    if not isinstance(container, StartContainer):
        return []
    return [*range(container.loaded), *(number - 1 for number in container.pinned)]
