"""The rules that a built pallet must obey, and what it is to the container that carries it."""

from collections import Counter
from collections.abc import Iterator
from decimal import Decimal
from functools import cached_property

import numpy as np

from loadplan.model.checker.balance import Mass, weight_violations
from loadplan.model.checker.boxes import Boxes, Catalogue
from loadplan.model.checker.loading import misfits, missing_axes, neighbour_violations
from loadplan.model.checker.stacking import contacts_of
from loadplan.model.checker.tree import build_tree
from loadplan.model.checker.violation import Violation, misstatements
from loadplan.model.item import Item
from loadplan.model.numbers import TICK, ticks
from loadplan.model.options import MixedPallets, Options
from loadplan.model.pallet import LEAST_LEVEL_SHARE, Pallet, pallet_as_item
from loadplan.model.placements import are_lying
from loadplan.model.plan import BuiltPallet


class PalletLoad:
    """A built pallet that holds boxes. They are measured from the corner of its kind's room."""

    def __init__(self, built: BuiltPallet, kind: Pallet, catalogue: Catalogue) -> None:
        self._built, self._kind = built, kind
        on_deck, overhang = catalogue.boxes(built.placements), ticks(kind.overhang)
        self._deck_low = np.array([overhang, overhang, 0])
        self._deck_high = self._deck_low + np.array([ticks(kind.length), ticks(kind.width), 0])
        low, high = on_deck.low + self._deck_low, on_deck.high + self._deck_low
        self._boxes = Boxes(catalogue, on_deck.items, low, high, on_deck.stated_axes)
        self._low = np.minimum(low.min(axis=0), self._deck_low)
        self._high = np.maximum(high.max(axis=0), self._deck_high)
        if kind.cage:
            self._high[2] = ticks(kind.height)

    @property
    def cargo_volume(self) -> float:
        return float(self._boxes.volumes.sum())

    def violations(self, options: Options) -> Iterator[Violation]:
        boxes, room = self._boxes, self._kind.room
        yield from misfits(boxes, room, "pallet")
        yield from self._off_the_deck(options.min_support)
        yield from weight_violations(Mass.of(boxes), room)
        yield from boxes.violations("loose", boxes.column("loose"), "must travel loose")
        wrong = f"leaves at another stop than {boxes.name(0)}"
        yield from boxes.violations("stop", boxes.stops != boxes.stops[0], wrong)
        if options.mixed_pallets == MixedPallets.NEVER:
            wrong = f"is of another line than {boxes.name(0)}"
            yield from boxes.violations("mixed_pallets", boxes.items != boxes.items[0], wrong)
        figures = {name: float(figure) for name, figure in self._outer.items()}
        yield from misstatements("figures", "its ", self._built, figures)
        if deck := self._built.deck:
            kind = self._kind
            sizes = {"length": kind.length, "width": kind.width, "height": kind.deck_height}
            figures = {name: float(size) for name, size in sizes.items()}
            yield from misstatements("figures", "its deck.", deck, figures)
        yield from missing_axes(boxes)
        yield from neighbour_violations(boxes, options, room)

    def as_item(self) -> Item:
        """It must be sound."""
        spare = self._spare_strength() if self._kind.stackable else None
        return pallet_as_item(
            id=self._built.id,
            stackable=spare is not None,
            max_load_on_top=None if spare is None or spare == np.inf else Decimal(spare),
            stop=self._boxes.item(0).stop,
            length=self._outer["length"],
            width=self._outer["width"],
            height=self._outer["height"],
            weight=self._outer["weight"],
        )

    @cached_property
    def _outer(self) -> dict[str, Decimal]:
        boxes, kind = self._boxes, self._kind
        length, width, height = (size * TICK for size in (self._high - self._low).tolist())
        counts = Counter(boxes.items.tolist())
        weights = (boxes.catalogue.items[at].weight * n for at, n in counts.items())
        return {
            "length": length,
            "width": width,
            "height": kind.deck_height + height,
            "weight": sum(weights, kind.tare),
        }

    def _off_the_deck(self, min_support: Decimal) -> Iterator[Violation]:
        boxes, (needed, out_of) = self._boxes, min_support.as_integer_ratio()
        if (self._low == self._deck_low).all() and (self._high == self._deck_high)[:2].all():
            return
        sizes = (boxes.high - boxes.low)[:, :2]
        shared = np.minimum(boxes.high, self._deck_high) - np.maximum(boxes.low, self._deck_low)
        shared = shared[:, :2].clip(0)
        for box in np.flatnonzero((shared < sizes).any(axis=1) & (boxes.low[:, 2] == 0)).tolist():
            (along, across), (dx, dy) = shared[box].tolist(), sizes[box].tolist()
            if along * across * out_of < dx * dy * needed:
                wrong = f"has under {min_support:.1%} of its base on the deck"
                yield boxes.violation("min_support", box, wrong)

    def _spare_strength(self) -> float | None:
        """The weight that its boxes bear when it is spread over the top. None if nothing may stand.

        The top is level if every box with nothing on it reaches the full height, and those boxes
        cover enough of the deck. A cage bears by its frame, and a lying cylinder bears nothing.
        """
        boxes = self._boxes
        if self._kind.cage:
            return np.inf
        if are_lying(boxes.axes).any():
            return None
        tree = build_tree(boxes.low, boxes.high, np.arange(len(boxes.low)))
        contacts = contacts_of(boxes, tree, self._kind.room)
        is_top = boxes.high[:, 2] == boxes.high[:, 2].max()
        is_covered = np.bincount(contacts.lower, minlength=len(is_top)) > 0
        areas = (boxes.high - boxes.low)[:, :2].prod(axis=1, dtype=float) * is_top
        deck = (self._deck_high - self._deck_low)[:2].prod(dtype=float)
        is_level = (is_top | is_covered).all() and areas.sum() >= LEAST_LEVEL_SHARE * deck
        if not (is_level and boxes.column("stackable").all()):
            return None
        shares = areas / areas.sum()
        shares += contacts.borne(boxes, shares)
        spare = boxes.column("max_load_on_top") - contacts.borne(boxes, boxes.weights)
        return max(0.0, float((spare[shares > 0] / shares[shares > 0]).min()))
