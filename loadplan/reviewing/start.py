"""Which boxes of a request's `start` are fixed, and the refusal of a start that cannot be kept."""

import re
from collections.abc import Iterator

import numpy as np

from loadplan.arrays import Flags
from loadplan.errors import Fault, InvalidInputError
from loadplan.model.checker import Violation, check_plan
from loadplan.model.checker.round_shapes import first_overlaps
from loadplan.model.document import quote
from loadplan.model.placements import NO_AXIS, Placements, axes_of
from loadplan.model.request import Request
from loadplan.model.start import Start, StartContainer
from loadplan.reviewing.review import unchecked_plan
from loadplan.reviewing.stacking import Stacking

# More cargo may yet balance a load, complete a group, or join the filler.
_MENDABLE = frozenset(("axles", "vehicle", "max_offset", "complete", "filler"))
_MOST_FAULTS = 20


def fixed_in(container: StartContainer) -> Flags:
    """For each placement: whether it is on board, pinned, or bears a pinned one."""
    placements = container.placements
    is_fixed = np.zeros(len(placements), bool)
    if container.pinned:
        is_fixed[np.array(container.pinned) - 1] = True
        is_fixed = Stacking(placements.corners, placements.extents).with_all_below(is_fixed)
    is_fixed[: container.loaded] = True
    return is_fixed


def refuse_bad_start(request: Request) -> None:
    """Raises InvalidInputError if boxes of the start overlap, or fixed ones break a rule for good.

    A box that is not fixed may overlap one that is, and then gives way.
    """
    if (start := request.start) is None:
        return
    distinct = {id(each): each for each in start.containers}
    fixed_by_id = {key: fixed_in(each) for key, each in distinct.items()}
    fixed = [fixed_by_id[id(each)] for each in start.containers]
    for faults in (
        _overlaps(request, start, fixed),
        _unknown(request, start, fixed),
        _broken_rules(request, start, fixed),
    ):
        if found := [fault for _, fault in zip(range(_MOST_FAULTS), faults, strict=False)]:
            raise InvalidInputError(found)


def _overlaps(request: Request, start: Start, fixed: list[Flags]) -> Iterator[Fault]:
    items = {item.id: item for item in request.items}
    parts = {
        id(each): (f"containers[{at}]", each.placements, is_fixed)
        for at, (each, is_fixed) in reversed(
            list(enumerate(zip(start.containers, fixed, strict=True)))
        )
    }
    on_pallets = [
        (f"pallets[{at}]", each.placements, np.zeros(len(each.placements), bool))
        for at, each in enumerate(start.pallets or ())
    ]
    for place, placements, is_fixed in (*parts.values(), *on_pallets):
        lines = [items.get(name) for name in placements.item_ids]
        axes = axes_of(lines, placements.items, placements.extents, None)
        if placements.axes is not None:  # The line may have gone or changed its shape since.
            axes = np.where(placements.axes == NO_AXIS, axes, placements.axes)
        for boxes in filter(len, (np.flatnonzero(is_fixed), np.flatnonzero(~is_fixed))):
            low = placements.corners[boxes]
            others = first_overlaps(low, low + placements.extents[boxes], axes[boxes])
            for box, other in zip(boxes[others >= 0], boxes[others[others >= 0]], strict=True):
                rule = f"must overlap no other box, got an overlap with placements[{other}]"
                yield Fault(f"start.{place}.placements[{box}]", rule)


def _unknown(request: Request, start: Start, fixed: list[Flags]) -> Iterator[Fault]:
    """What is not fixed may be unknown: its line or its container has gone."""
    items, offers = {item.id for item in request.items}, {each.id for each in request.containers}
    pallets = {each.id: at for at, each in enumerate(start.pallets or ())}
    kinds, seen = {kind.id for kind in request.pallets}, set[str]()
    for at, (container, is_fixed) in enumerate(zip(start.containers, fixed, strict=True)):
        if is_fixed.any() and container.id not in offers:
            rule = "must be a container of the request, since boxes in it are fixed"
            yield Fault(f"start.containers[{at}].id", f"{rule}, got {quote(container.id)}")
        for box, name in _first_of_each(container.placements, is_fixed):
            if name in pallets and name not in seen and start.pallets:
                built, place = start.pallets[pallets[name]], f"start.pallets[{pallets[name]}]"
                seen.add(name)
                if built.pallet not in kinds:
                    rule = "must be a pallet of the request, since this one is fixed"
                    yield Fault(f"{place}.pallet", f"{rule}, got {quote(built.pallet)}")
                for each, line in _first_of_each(
                    built.placements, np.ones(len(built.placements), bool)
                ):
                    if line not in items:
                        yield _unknown_item(place, each, line)
            elif name not in items and name not in pallets:
                yield _unknown_item(f"start.containers[{at}]", box, name)


def _first_of_each(placements: Placements, among: Flags) -> Iterator[tuple[int, str]]:
    boxes = np.flatnonzero(among)
    for box in boxes[np.unique(placements.items[boxes], return_index=True)[1]].tolist():
        yield box, placements.item_ids[placements.items[box]]


def _unknown_item(place: str, box: int, name: str) -> Fault:
    rule = "must be an item of the request, since the box is fixed"
    return Fault(f"{place}.placements[{box}].item", f"{rule}, got {quote(name)}")


def _broken_rules(request: Request, start: Start, fixed: list[Flags]) -> Iterator[Fault]:
    """Has the checker judge the fixed boxes alone."""
    if not (indexes := [at for at, is_fixed in enumerate(fixed) if is_fixed.any()]):
        return
    parts = tuple(
        each.model_copy(
            update={"placements": each.placements.take(np.flatnonzero(fixed[at])), "pinned": ()}
        )
        for at in indexes
        for each in [start.containers[at]]
    )
    names = {
        name
        for part in parts
        for _, name in _first_of_each(part.placements, np.ones(len(part.placements), bool))
    }
    pallets = tuple(each for each in start.pallets or () if each.id in names)
    layout = Start.model_construct(containers=parts, pallets=pallets)
    request = request.model_copy(update={"start": layout})
    plan = unchecked_plan(request, layout)
    for violation in check_plan(request, plan):
        if violation.container is None:
            if violation.rule not in _MENDABLE:
                yield Fault("start", f"has fixed boxes that break a rule: {violation}")
            continue
        at = indexes[violation.container - 1]
        if violation.rule not in _MENDABLE or start.containers[at].closed:
            placed = plan.containers[violation.container - 1].placements
            yield _fault_in(at, start.containers[at].placements, placed, violation)


def _fault_in(index: int, given: Placements, judged: Placements, violation: Violation) -> Fault:
    """The violation, with its placements counted as the start has them."""
    position_of = {box: at for at, box in enumerate(given)}

    def position(number: int) -> int:
        return position_of[judged[number - 1]]

    def renumber(match: re.Match[str]) -> str:
        return match[0] if match[1] is None else f"placement {position(int(match[1])) + 1}"

    message = re.sub(r'"(?:[^"\\]|\\.)*"|placement (\d+)', renumber, violation.message)
    place = f".placements[{position(violation.placement)}]" if violation.placement else ""
    rule = f"is fixed, but breaks the rule {quote(violation.rule)}"
    return Fault(f"start.containers[{index}]{place}", f"{rule}: {message}")
