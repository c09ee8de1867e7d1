"""The rules of a request's `start`: what is fixed stays, and a new box has a way in."""

from collections.abc import Iterator, Set

import numpy as np

from loadplan.arrays import Ints
from loadplan.model.checker.tree import build_tree
from loadplan.model.checker.violation import Violation
from loadplan.model.checker.ways import closing_every_way
from loadplan.model.container import Body
from loadplan.model.document import quote
from loadplan.model.numbers import TICKS_PER_UNIT
from loadplan.model.placements import Placement
from loadplan.model.plan import LoadedContainer, Plan
from loadplan.model.request import Request
from loadplan.model.start import Start, StartContainer


def start_violations(request: Request, start: Start, plan: Plan) -> Iterator[Violation]:
    """The containers with anything fixed must come in the plan in their own order."""
    position, bodies = 0, {offer.id: offer.body for offer in request.containers}
    by_hand = {item.id for item in request.items if not item.forklift}
    for number, before in enumerate(start.containers, 1):
        if not before.has_fixed_boxes:
            continue
        alike = [
            at
            for at in range(position, len(plan.containers))
            if plan.containers[at].id == before.id
        ]
        found = next((at for at in alike if not _moved(before, plan.containers[at])), None)
        if found is None:
            nearest = min(alike, key=lambda at: abs(at + 1 - number), default=None)
            rule, wrong = (
                nearest is not None and _moved(before, plan.containers[nearest])
            ) or _GONE
            message = f"container {number} of the start {wrong}"
            yield Violation(
                rule=rule, message=message, container=None if nearest is None else nearest + 1
            )
            continue
        position = found + 1
        yield from _changed_pallets(start, before, plan, position)
        for box, obstacle in _without_a_way_in(
            before, plan.containers[found], bodies[before.id], by_hand
        ):
            names = (_name(at, plan.containers[found].placements[at]) for at in (box, obstacle))
            message = "{} has no way in past {}, which is on board".format(*names)
            yield Violation(rule="way_in", message=message, container=position, placement=box + 1)


_GONE = "start", "has fixed boxes, but is not in the plan"


def _moved(before: StartContainer, after: LoadedContainer) -> tuple[str, str] | None:
    """The rule that the container breaks if it is the start's, and words for how it does."""
    if before.closed and list(after.placements) != list(before.placements):
        return "closed", "is closed, but its load has changed"
    first = iter(after.placements)
    for at, box in enumerate(before.placements[: before.on_board]):
        if box != next(first, None):
            return "on_board", f"has {_name(at, box)} on board, which must stay where it is"
    placed = set(after.placements) if before.pinned else ()
    for number in before.pinned:
        if (box := before.placements[number - 1]) not in placed:
            return "pinned", f"has {_name(number - 1, box)} pinned, which must stay where it is"
    return None


def _changed_pallets(
    start: Start, before: StartContainer, plan: Plan, number: int
) -> Iterator[Violation]:
    if not start.pallets:
        return
    fixed = {box.item for box in before.placements[: before.loaded]}
    fixed.update(before.placements[each - 1].item for each in before.pinned)
    built = {each.id: each for each in plan.pallets or () if each.id in fixed}
    for old in start.pallets:
        if (new := built.get(old.id)) and set(new.placements) != set(old.placements):
            message = f"pallet {quote(old.id)} is fixed, but its boxes have changed"
            yield Violation(rule="start", message=message, container=number)


def _without_a_way_in(
    before: StartContainer, after: LoadedContainer, body: Body, by_hand: Set[str]
) -> Iterator[tuple[int, int]]:
    """Each new box that can neither be pushed straight in nor be lifted over, and what bars it.

    Only the items that are loaded `by_hand` can be lifted over.
    """
    count, placements = before.on_board, after.placements
    if not 0 < count < len(placements):
        return
    low = np.ascontiguousarray(placements.corners)
    high, ranks = low + placements.extents, np.zeros(len(low), np.int64)
    ranks[:count] = 1
    in_the_way = closing_every_way(build_tree(low, high, ranks), low, high, ranks, body)
    suspects = np.flatnonzero(in_the_way >= 0).tolist()
    old = set(before.placements) if suspects else ()
    roof = round(after.height * TICKS_PER_UNIT)
    for box in suspects:
        is_lifted = placements[box].item in by_hand and _can_be_lifted(low, high, count, box, roof)
        if placements[box] not in old and not is_lifted:
            yield box, int(in_the_way[box])


def _can_be_lifted(low: Ints, high: Ints, on_board: int, box: int, roof: int) -> bool:
    """Whether it passes over all that is on board in its lane, and can be lowered into place."""
    in_lane = (low[:on_board, 1] < high[box, 1]) & (high[:on_board, 1] > low[box, 1])
    in_lane &= high[:on_board, 0] > low[box, 0]
    tops = high[:on_board, 2][in_lane]
    is_above = (low[:on_board, 0][in_lane] < high[box, 0]) & (tops > low[box, 2])
    return not is_above.any() and tops.max() + high[box, 2] - low[box, 2] <= roof


def _name(index: int, box: Placement) -> str:
    return f"placement {index + 1} ({quote(box.item)})"
