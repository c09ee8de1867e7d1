"""What differs between two plans: which containers remain, and which boxes are in new places."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from itertools import pairwise

import numpy as np

from loadplan.arrays import Flags, Ints
from loadplan.model.layout import ContainerLayout, Layout
from loadplan.model.placements import Placements
from loadplan.model.plan import LoadedContainer, Plan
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
        self._known_rows: dict[int, Ints] = {}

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
        if old.id != new.id:
            return -1
        is_kept = np.isin(keys_of(self._rows(old.placements)), keys_of(self._rows(new.placements)))
        return int(is_kept.sum()) if is_kept[_fixed_in(old)].all() else -1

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
        return self._loaded(self._after) - self._loaded(self._before)

    @property
    def dropped(self) -> Mapping[str, int]:
        """For each item, how many fewer of its boxes are loaded."""
        return self._loaded(self._before) - self._loaded(self._after)

    @property
    def moved(self) -> Mapping[str, int]:
        """For each item, how many of its earlier boxes are still loaded, but elsewhere."""
        return (self._loaded(self._before) & self._loaded(self._after)) - self._in_place()

    def _loaded(self, plan: Layout | Plan) -> Counter[str]:
        return self._tally([items for items, _ in self._boxes(plan)])

    def _in_place(self) -> Counter[str]:
        before, after = list(self._boxes(self._before)), list(self._boxes(self._after))
        if not self._after.containers:
            return self._in_place_on_pallets(before, after)
        return self._tally(
            [
                items[np.isin(keys, before[origin][1])]
                for (items, keys), origin in zip(after, self.origins, strict=True)
                if origin is not None
            ]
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

    def _boxes(self, plan: Layout | Plan) -> Iterator[tuple[Ints, Ints]]:
        """For each container, or else each pallet: every box's item, and a key for its place."""
        pallets = {
            self._number(each.id): self._rows(each.placements) for each in plan.pallets or ()
        }
        for container in plan.containers:
            rows = self._rows(container.placements)
            is_pallet = np.isin(rows[:, 0], list(pallets))
            items, keys = [rows[~is_pallet, 0]], [keys_of(rows[~is_pallet])]
            for pallet, x, y, z, dx, dy, _ in rows[is_pallet].tolist():
                place = np.array([[0, x, y, z, dx > dy, 0, 0]]) @ _WEIGHTS[1]
                items.append(pallets[pallet][:, 0])
                keys.append(keys_of(pallets[pallet]) + place)
            yield np.concatenate(items), np.concatenate(keys)
        for built in () if plan.containers else plan.pallets or ():
            rows = self._rows(built.placements)
            yield np.tile(rows[:, 0], built.quantity), np.tile(keys_of(rows), built.quantity)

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
