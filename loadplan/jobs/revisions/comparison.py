"""Compares a revision's plan with the one that it replaces. It runs no SQL."""

import gzip
import json
from collections import Counter
from collections.abc import Sequence

from loadplan.model.layout import Layout
from loadplan.model.placements import Placements
from loadplan.model.repeats import sharing_repeats
from loadplan.model.revision import ContainerChanges, PlanChanges
from loadplan.model.start import Start
from loadplan.reviewing.changes import Changes


def start_of(plan_gzip: bytes | None) -> Start:
    """Reads where the boxes of a stored plan stand. None gives no containers."""
    text = gzip.decompress(plan_gzip) if plan_gzip else b'{"containers": []}'
    return Start.parse(json.loads(text, object_hook=sharing_repeats()))


def with_on_board(start: Start, counts: Sequence[int]) -> Start:
    """The same start, with so many of each container's first placements on board."""
    containers = list(start.containers)
    for at, (container, count) in enumerate(zip(start.containers, counts, strict=False)):
        if count := min(count, len(container.placements)):
            containers[at] = container.model_copy(update={"on_board": count})
    return start.model_copy(update={"containers": tuple(containers)})


def compare(before: Start, after: Layout, was_on_board: Sequence[int] | None) -> Changes:
    """`was_on_board` is as it was when the revision was asked for. It tells like containers apart.

    A revision need not keep those boxes. Their container is then matched like an empty one.
    """
    counts = was_on_board or ()
    changes = Changes(with_on_board(before, counts), after)
    remaining = set(changes.origins)
    kept = [count if at in remaining else 0 for at, count in enumerate(counts)]
    return changes if kept == list(counts) else Changes(with_on_board(before, kept), after)


def rebuilt_pallets(before: Layout, after: Layout) -> set[str]:
    """The ids of the later plan's pallets that the earlier one lacks, or builds differently."""
    earlier = {each.id: (each.pallet, set(each.placements)) for each in before.pallets or ()}
    return {
        each.id
        for each in after.pallets or ()
        if earlier.get(each.id) != (each.pallet, set(each.placements))
    }


def write_changes(
    replaces: str, earlier_gzip: bytes | None, plan_gzip: bytes, was_on_board: Sequence[int] | None
) -> bytes:
    """Returns the JSON of the PlanChanges between two stored plans."""
    before, after = start_of(earlier_gzip), start_of(plan_gzip)
    changes, rebuilt = compare(before, after, was_on_board), rebuilt_pallets(before, after)
    # The earlier plan's boxes and pallets that have left their places.
    displaced = Counter(name for each in before.containers for name in _names(each.placements))
    strangers: list[list[tuple[int, str]]] = []
    for at, container in enumerate(after.containers):
        strangers.append([])
        pairs = zip(_names(container.placements), changes.is_in_place(at).tolist(), strict=True)
        for number, (name, is_in_place) in enumerate(pairs, 1):
            if is_in_place and name not in rebuilt:
                displaced[name] -= 1
            else:
                strangers[at].append((number, name))
    containers = []
    for container, origin, boxes in zip(after.containers, changes.origins, strangers, strict=True):
        new: list[int] = []
        moved: list[int] = []
        for number, name in boxes:
            displaced[name] -= 1
            (moved if displaced[name] >= 0 and name not in rebuilt else new).append(number)
        earlier = None if origin is None else len(before.containers[origin].placements)
        containers.append(
            ContainerChanges(
                was=None if origin is None else origin + 1,
                changed=bool(boxes) or earlier != len(container.placements),
                new=tuple(new),
                moved=tuple(moved),
            )
        )
    gone = set(range(len(before.containers))).difference(changes.origins)
    return PlanChanges(
        replaces=replaces,
        added=dict(changes.added),
        dropped=dict(changes.dropped),
        moved=dict(changes.moved),
        containers=tuple(containers),
        gone=tuple(at + 1 for at in sorted(gone)),
    ).to_json()


def _names(placements: Placements) -> list[str]:
    return [placements.item_ids[item] for item in placements.items.tolist()]
