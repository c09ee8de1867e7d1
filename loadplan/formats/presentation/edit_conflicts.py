"""What the editor says of boxes that overlap, of loaded cargo that has moved, and of bad pins."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from loadplan.arrays import Flags, Ints
from loadplan.formats.presentation.figures import Measures
from loadplan.formats.presentation.pieces import tally
from loadplan.formats.presentation.violation_words import explain, piece_named
from loadplan.model.checker.round_shapes import truly_overlap
from loadplan.model.placements import Placements
from loadplan.model.request import Request
from loadplan.reviewing.edited_plan import Edit, overlapping
from loadplan.reviewing.review import review
from loadplan.reviewing.stacking import Stacking
from loadplan.reviewing.start import fixed_in

_MOST_LINES_NAMED = 5
_MOST_OVERLAPS = 100  # in one container, since each takes a pass over its boxes
_GIVES_WAY = "Move it to free room. Or choose Plan the rest: unpinned cargo gives way."
_IS_PLANNED_ANEW = "Move it to free room. Or choose Plan the rest, which places it anew."
_LOSES_ITS_BASE = "What it rests on overlaps other cargo, and has to give way."


class Problem(NamedTuple):
    """`container` and `boxes` are indexes into the edited plan."""

    words: str
    remedy: str
    container: int | None = None
    boxes: tuple[int, ...] = ()


class Conflicts:
    """Names the cargo of an edit that is in conflict, with its place."""

    def __init__(self, request: Request, edit: Edit) -> None:
        self._request, self._edit = request, edit
        has_cylinders = any(item.is_cylinder for item in request.items)
        self._say = Measures(request.units, 0, has_cylinders=has_cylinders)
        self._pallets = {each.id for each in edit.layout.pallets or ()}

    def moved_though_loaded(self) -> Iterator[Problem]:
        for at, boxes in self._edit.loaded_but_moved().items():
            cargo = self._named(boxes, 0)
            if len(boxes) > 1:
                cargo = f"{self._listed(boxes)}, the first of them {cargo}"
            yield Problem(
                f"The crew has loaded cargo in container {at + 1} that this plan moves: {cargo}.",
                "Put it back with Undo or Start over. If it has been taken off, lower what is on "
                "board on the job's page.",
            )

    def overlaps(self, container: int, among: Flags | None = None) -> Iterator[Problem]:
        """One problem for each box that was put into others, in this container of the layout."""
        edit, boxes = self._edit, self._edit.layout.containers[container].placements
        is_loaded, is_pinned = edit.loaded_and_pinned(container)
        low, high = boxes.corners, boxes.corners + boxes.extents
        is_open = overlapping(boxes) & (True if among is None else among)
        is_untold = is_open & ~is_loaded
        # What was placed by hand is to blame, and of that the largest.
        blame = np.lexsort((-(high - low).prod(1, float), edit.is_in_place(container), ~is_pinned))
        for _ in range(_MOST_OVERLAPS):
            if not is_untold.any():
                return
            box = int(blame[is_untold[blame].argmax()])
            is_open[box] = is_untold[box] = False
            others = np.flatnonzero(is_open & ((low < high[box]) & (low[box] < high)).all(axis=1))
            if boxes.axes is not None:
                pairs = np.full(len(others), box), others
                others = others[truly_overlap(low, high, boxes.axes, *pairs)]
            if not len(others):
                continue
            is_untold[others[~is_pinned[others]]] = False
            remedy = _GIVES_WAY if is_pinned[box] else _IS_PLANNED_ANEW
            if is_pinned[box] and is_loaded[others].any():
                remedy = "Cargo that is on board cannot give way, so move this or unpin it."
            elif is_pinned[box] and is_pinned[others].any():
                remedy = "Pinned cargo cannot give way, so move one of them or unpin it."
            words = f"{self._named(boxes, box)} overlaps {self._listed(boxes.take(others))}."
            concerned = box, *others.tolist()
            yield Problem(words[0].upper() + words[1:], remedy, edit.indexes[container], concerned)

    def why_the_rest_is_refused(self) -> str:
        """Only pinned or loaded cargo can stop it, so the words name that."""
        edit = self._edit
        for at in range(len(edit.indexes)):
            for problem in self.overlaps(at, np.logical_or(*edit.loaded_and_pinned(at))):
                return f"The rest cannot be planned. {problem.words} {problem.remedy}"
        start = edit.start()
        fixed = [
            each.model_copy(update={"placements": each.placements.take(np.flatnonzero(is_fixed))})
            for each in start.containers
            if (is_fixed := fixed_in(each)).any()
        ]
        verdict = review(self._request, start.model_copy(update={"containers": tuple(fixed)}))
        if not (verdict.violations and verdict.plan):
            return "The rest cannot be planned around the pinned cargo. Unpin some."
        # More cargo may mend what concerns a whole container, so a box's own fault is named first.
        violation = min(verdict.violations, key=lambda each: each.placement is None)
        words, _, numbers = explain(violation, self._pallets, self._say)
        if violation.container and numbers:
            at = edit.with_fixed_boxes()[violation.container - 1]
            boxes = edit.layout.containers[at].placements
            judged = verdict.plan.containers[violation.container - 1].placements
            concerned = {judged[number - 1] for number in numbers}
            stacking = Stacking(boxes.corners, boxes.extents)
            pins = self._pins_on(at, np.array([box in concerned for box in boxes]), stacking)
            if len(pins):
                is_undermined = stacking.with_all_above(edit.giving_way(at))[pins[0]]
                words = (
                    _LOSES_ITS_BASE if is_undermined and violation.rule == "min_support" else words
                )
                return (
                    f"The rest cannot be planned around pinned {self._named(boxes, pins[0])}. "
                    f"{words} Move the pinned one or unpin it first."
                )
        return f"The rest cannot be planned around what is pinned. {words} Move or unpin some."

    def _pins_on(self, container: int, concerned: Flags, stacking: Stacking) -> Ints:
        """The pinned boxes among these, or else those that keep them fixed by resting on them."""
        _, is_pinned = self._edit.loaded_and_pinned(container)
        if not (concerned & is_pinned).any():
            concerned = stacking.with_all_above(concerned)
        return np.flatnonzero(concerned & is_pinned)

    def _named(self, boxes: Placements, index: int) -> str:
        box = boxes[int(index)]
        name = piece_named(box.item, self._pallets, self._say)
        return f"{name} ({self._say.point(box.x, box.y, box.z)})"

    def _listed(self, boxes: Placements) -> str:
        if len(boxes) == 1:
            return self._named(boxes, 0)
        lines = tally(boxes).most_common()
        named = ", ".join(f"{count:,} × {item}" for item, count in lines[:_MOST_LINES_NAMED])
        more = sum(count for _, count in lines[_MOST_LINES_NAMED:])
        return f"{named} and {more:,} more" if more else named
