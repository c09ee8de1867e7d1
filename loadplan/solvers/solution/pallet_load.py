"""A pallet with its boxes, and what it is to the container that carries it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property

import numpy as np

from loadplan.arrays import Ints
from loadplan.model.item import Item
from loadplan.model.layout import PalletLayout
from loadplan.model.numbers import TICK
from loadplan.model.pallet import LEAST_LEVEL_SHARE, pallet_as_item
from loadplan.model.placements import are_lying, axes_shown
from loadplan.solvers.constraints.trial_load import loaded_with
from loadplan.solvers.instance.pallet_type import PalletType
from loadplan.solvers.solution.loading import Loading

_LID_MARGIN = 1 - 1e-12  # against rounding, in a figure that the checker works out anew


@dataclass(frozen=True, eq=False)
class PalletLoad:
    pallet_type: PalletType
    boxes: Ints  # (boxes, 7) from the corner of the type's room, each after those that it rests on
    name: str | None = None  # of a pallet of the start, which keeps it

    @cached_property
    def loading(self) -> Loading:
        return Loading(self.pallet_type.problem, self.pallet_type.room, self.boxes)

    @cached_property
    def item(self) -> Item:
        """The loaded pallet as one box for a container to take. It has no id."""
        loading, kind, overhang = self.loading, self.pallet_type.kind, self.pallet_type.overhang
        low = np.minimum(loading.bounds[0], (overhang, overhang, 0))
        high = np.maximum(loading.bounds[1], (*np.add(self.pallet_type.deck, overhang), 0))
        unit = loading.problem.scale * TICK
        length, width, height = (size * unit for size in (high - low).tolist())
        lines = [loading.problem.items[each] for each in sorted(set(loading.box_types.tolist()))]
        classes = {line.stack_class for line in lines if line.stack_class is not None}
        # One class cannot say both what a mixed pallet may stand on and what it bears.
        bears = kind.stackable and all(line.stackable for line in lines) and len(classes) < 2
        groups = loading.problem.groups
        ordered = [line for line in lines if not line.filler] or lines
        ruled = groups.of_type[loading.box_types].min() if groups else 0
        spare = self._spare_strength() if bears and not kind.cage else None
        if kind.cage:  # Its frame gives its height, and bears.
            height, spare = kind.height, math.inf if bears else None
        return pallet_as_item(
            length=length,
            width=width,
            height=kind.deck_height + height,
            weight=kind.tare + loading.exact_weight,
            stackable=spare is not None,
            max_load_on_top=None if spare in (None, math.inf) else Decimal(spare or 0),
            floor_only=any(line.floor_only for line in lines),
            stop=lines[0].stop,
            stack_class=max(classes, default=None),
            priority=max(line.priority for line in ordered),
            filler=ordered[0].filler,
            group=groups.names[ruled] if groups and groups.is_ruled[ruled] else None,
        )

    def layout(self, name: str, quantity: int, ids: Sequence[str]) -> PalletLayout:
        """Writes it as the review takes it. `ids` is by box type."""
        kind = self.pallet_type
        placements = self.loading.placements(ids, -kind.overhang, -kind.overhang)
        return PalletLayout.model_construct(
            id=name, pallet=kind.kind.id, quantity=quantity, placements=placements
        )

    def _spare_strength(self) -> float | None:
        """The weight that the pallet bears on top, or None if its top is uneven or small."""
        loading, count = self.loading, len(self.boxes)
        is_top = (loading.corners + loading.extents)[:, 2] == loading.used_height
        area = loading.extents[is_top, :2].prod(axis=1, dtype=float).sum()
        if area < LEAST_LEVEL_SHARE * math.prod(self.pallet_type.deck):
            return None
        cargo = loading.problem.cargo[loading.box_types]
        is_lying = are_lying(axes_shown(loading.extents, ~cargo["only_lies"]))
        if (cargo["is_round"] & is_lying).any():  # A lying cylinder bears nothing.
            return None
        boxes = np.column_stack([np.arange(count), self.boxes[:, 1:]])
        cargo["stack_line"] = cargo["stack_class"] = 0
        bare = loaded_with(cargo, boxes)
        is_top[bare.contacts["box"][: bare.state["contacts"]]] = True
        if not is_top.all():
            return None
        if np.isinf(cargo["max_load"]).all():
            return math.inf
        # A lid of weight 1 on weightless boxes shows the share of a top load that each one gets.
        length, width, _ = self.pallet_type.room.sides
        weightless = cargo[[*range(count), 0]]  # joining records would change their layout
        weightless["weight"], weightless["floor_only"] = np.arange(count + 1) == count, False
        weightless["is_round"][count] = False
        weightless["sides"][count], weightless["max_load"] = (length, width, 1), math.inf
        lid = count, 0, 0, loading.used_height, length, width, 1
        shares = loaded_with(weightless, np.vstack([boxes, lid])).box_states["borne"][:count]
        spare = cargo["max_load"] - bare.box_states["borne"][:count]
        return max(0.0, _LID_MARGIN * float((spare[shares > 0] / shares[shares > 0]).min()))
