"""What a crew has loaded, and how that carries over from one plan to another. It runs no SQL.

A container holds the first placements of its plan, and then any boxes that must come off again.
"""

import hashlib
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Self

from loadplan.errors import Fault, InvalidInputError
from loadplan.jobs.revisions.comparison import rebuilt_pallets
from loadplan.model.document import Document
from loadplan.model.layout import Layout
from loadplan.model.placements import Placement
from loadplan.model.revision import TakeOff

_MOST_FAULTS = 20


@dataclass(frozen=True)
class Transition:
    """Two plans of one history, and the index in `after` of each container that remains."""

    before_id: str
    before: Layout
    after_id: str
    after: Layout
    targets: dict[int, int]

    @cached_property
    def rebuilt(self) -> set[str]:
        return rebuilt_pallets(self.before, self.after)

    def first_boxes(self, container: int, count: int) -> list[Placement]:
        """The first placements of a container of the earlier plan."""
        return list(self.before.containers[container].placements[:count])

    def may_stay(self, container: int, boxes: Sequence[Placement]) -> int:
        """The most of these boxes, from the first on, that are the later plan's first in any order.

        The rest were loaded after them, so they can come off without disturbing one.
        """
        if container not in self.targets:
            return 0
        planned = self.after.containers[self.targets[container]].placements[: len(boxes)]
        unmatched: set[Placement] = set()
        most = 0
        for count, (loaded, wanted) in enumerate(zip(boxes, planned, strict=False), 1):
            if loaded.item in self.rebuilt:
                break
            unmatched ^= {loaded} ^ {wanted}
            most = most if unmatched else count
        return most

    def take_off(self, container: int, boxes: Sequence[Placement]) -> list[TakeOff]:
        """The entry, if any is needed, for these boxes of a container, given in loading order."""
        if not boxes:
            return []
        target = self.targets.get(container)
        fields = {
            "id": hashlib.sha256(repr((self.before_id, container, boxes)).encode()).hexdigest()[
                :16
            ],
            "container": None if target is None else target + 1,
            "was": container + 1,
            "kind": self.before.containers[container].id,
            "placements": [box._asdict() for box in reversed(boxes)],
        }
        return [TakeOff.parse(fields)]


class Loading(Document):
    """What is on board, in terms of one job's plan."""

    job_id: str
    sizes: tuple[int, ...]
    """How many placements each container of that plan has."""
    counts: tuple[int, ...]
    take_off: tuple[TakeOff, ...] = ()
    earlier: dict[str, tuple[int, ...]] = {}  # noqa: RUF012 - Pydantic copies it.
    """The last counts that are known for each earlier plan, by its job's id."""

    @classmethod
    def empty(cls, job_id: str, plan: Layout) -> Self:
        sizes = _sizes(plan)
        return cls(job_id=job_id, sizes=sizes, counts=(0,) * len(sizes))

    @property
    def has_boxes(self) -> bool:
        return any(self.counts) or bool(self.take_off)

    def ticked(self, ticks: Sequence[int | None]) -> Self:
        """The loading after a report on its own plan."""
        return self.model_copy(update={"counts": _reported(ticks, self.counts, self.sizes)})

    def confirmed(self, taken_off: Collection[str]) -> Self:
        """The loading without the entries of these ids. An unknown id is a repeat, or outdated."""
        remaining = tuple(each for each in self.take_off if each.id not in taken_off)
        return self.model_copy(update={"take_off": remaining})

    def carried(self, transition: Transition) -> "Loading":
        """The same boxes on board, in terms of the transition's later plan."""
        counts = [0] * len(transition.after.containers)
        take_off = [each for each in self.take_off if each.container is None]
        pending = {each.container: each for each in self.take_off}
        for at, count in enumerate(self.counts):
            entry = pending.get(at + 1)
            boxes = transition.first_boxes(at, count) + _in_loading_order(entry)
            if staying := transition.may_stay(at, boxes):
                counts[transition.targets[at]] = staying
            for each in transition.take_off(at, boxes[staying:]):
                # While the boxes are the same, a confirmation that is on its way must still count.
                kept = {"id": entry.id, "was": entry.was} if entry and staying == count else {}
                take_off.append(each.model_copy(update=kept))
        return Loading(
            job_id=transition.after_id,
            sizes=_sizes(transition.after),
            counts=tuple(counts),
            take_off=tuple(take_off),
            earlier=self.earlier | {self.job_id: self.counts},
        )

    def ticked_late(self, transition: Transition, ticks: Sequence[int | None]) -> Self:
        """The loading after a report on an earlier plan, from which `transition` leads to its own.

        Only what the report changes counts, so a repeat undoes nothing that has happened since.
        """
        sizes = _sizes(transition.before)
        known = self.earlier.get(transition.before_id, (0,) * len(sizes))
        reported = _reported(ticks, known, sizes)
        loading = self.model_copy(
            update={"earlier": self.earlier | {transition.before_id: reported}}
        )
        for at, (old, new) in enumerate(zip(known, reported, strict=True)):
            if old != new:
                loading = loading._corrected(transition, at, old, new)
        return loading

    def _corrected(self, transition: Transition, container: int, old: int, new: int) -> Self:
        """The loading once a container of the earlier plan holds `new` boxes, and not `old`."""
        boxes, counts = transition.first_boxes(container, max(old, new)), list(self.counts)
        in_place: set[Placement] = set()
        if (target := transition.targets.get(container)) is not None:
            staying = transition.may_stay(container, boxes[:new])
            if new > old:
                counts[target] = max(counts[target], staying)
            elif counts[target] == transition.may_stay(container, boxes):  # No tick has followed.
                counts[target] = staying
            planned = transition.after.containers[target].placements[: counts[target]]
            in_place = {box for box in planned if box.item not in transition.rebuilt}
        entry = self._entry_for(transition, container)
        settled = in_place.union(boxes[new:])
        surplus = dict.fromkeys(_in_loading_order(entry) + boxes[old:new])
        others = [each for each in self.take_off if each is not entry]
        others += transition.take_off(container, [box for box in surplus if box not in settled])
        return self.model_copy(update={"counts": tuple(counts), "take_off": tuple(others)})

    def _entry_for(self, transition: Transition, container: int) -> TakeOff | None:
        target, kind = transition.targets.get(container), transition.before.containers[container].id
        for each in self.take_off:
            if target is not None and each.container == target + 1:
                return each
            if target is None and (each.container, each.was, each.kind) == (
                None,
                container + 1,
                kind,
            ):
                return each
        return None


def _sizes(plan: Layout) -> tuple[int, ...]:
    return tuple(len(each.placements) for each in plan.containers)


def _in_loading_order(entry: TakeOff | None) -> list[Placement]:
    return list(entry.placements)[::-1] if entry else []


def _reported(
    ticks: Sequence[int | None], known: Sequence[int], sizes: Sequence[int]
) -> tuple[int, ...]:
    """The known counts with the ticks in their place. Raises InvalidInputError for a bad tick."""
    if len(ticks) != len(sizes):
        rule = f"must have a number for each of the plan's containers, which are {len(sizes):,}"
        raise InvalidInputError.at("containers", f"{rule}, got {len(ticks):,}")
    counts = tuple(old if new is None else new for old, new in zip(known, ticks, strict=True))
    rule = "must be at most the number of its placements"
    faults = [
        Fault(f"containers[{at}]", f"{rule}, which is {size:,}, got {count:,}")
        for at, (count, size) in enumerate(zip(counts, sizes, strict=True))
        if count > size
    ]
    if faults:
        raise InvalidInputError(faults[:_MOST_FAULTS])
    return counts
