"""Pallets of one line: whole layers in columns, with the top ones laid crosswise."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from loadplan.arrays import Flags, Ints
from loadplan.model.pallet import LEAST_LEVEL_SHARE
from loadplan.solvers.arrangement.handling import EDGE_RATIO
from loadplan.solvers.constraints.item_rules import needs_contacts
from loadplan.solvers.constraints.keep_clear import NO_REGIONS
from loadplan.solvers.constraints.payload import WEIGHT_SLACK
from loadplan.solvers.constraints.trial_load import find_legal_boxes
from loadplan.solvers.palletising.deck_layers import (
    centred,
    cover,
    crosswise,
    layers_by_overhang,
    moved_to_the_middle,
)
from loadplan.solvers.palletising.limits import Limits
from loadplan.solvers.single_container.layers import Layer, boxes_in, fullest_sequences
from loadplan.solvers.solution.pallet_load import PalletLoad

_LAYERS_FOR_A_SECOND_TIE = 6


class Scheme(NamedTuple):
    """A way to stack a line."""

    layers: Sequence[Layer]  # from the deck up
    capacity: int  # the weight may leave the top layer incomplete

    def in_whole_layers(self, boxes: int) -> int:
        """Returns how many of these boxes make whole layers, or all if they make none."""
        sums = accumulate(layer.pattern.boxes for layer in self.layers)
        return max((each for each in sums if each <= boxes), default=boxes)


class LinePallets:
    """Builds pallets of one box type within some limits. In a hurry, they are plain columns."""

    def __init__(self, limits: Limits, box_type: int, work: int, is_hurried: bool) -> None:
        self.limits, self._box_type, self._is_hurried = limits, box_type, is_hurried
        self._pallet_type, self._problem = limits.pallet_type, limits.pallet_type.problem
        self._record = self._problem.cargo[box_type]
        self._has_rules = needs_contacts(self._record[None]) or self._record["floor_only"]
        self._has_rules |= self._record["is_round"]
        self._loads: dict[tuple[int, int], PalletLoad] = {}
        # The best liked comes first.
        self.schemes = sorted(self._schemes(work), key=self._awkwardness)
        self.capacity = max((scheme.capacity for scheme in self.schemes), default=0)

    def pallets_for(self, boxes: int) -> int:
        return -(-boxes // self.capacity)

    def split(self, boxes: int) -> tuple[Counter[PalletLoad], int]:
        """Returns full pallets, and the number of boxes that remain, which fit one more."""
        stacks = self._stacks(boxes)
        boxes -= sum(len(load.boxes) * copies for load, copies in stacks.items())
        if not boxes:
            return stacks, 0
        pallets = self.pallets_for(boxes)
        scheme = next(each for each in self.schemes if pallets * each.capacity >= boxes)
        brim, whole = scheme.capacity, scheme.in_whole_layers(scheme.capacity)
        # An incomplete layer goes on top only where that saves a pallet.
        surplus = max(0, boxes - brim - (pallets - 1) * whole)
        brimful = surplus and -(-surplus // (brim - whole))
        plain = pallets - 1 - brimful
        last = boxes - brimful * brim - plain * whole
        # The capacity of a small line is its stock, however much room that leaves.
        is_full = last >= whole and (pallets > 1 or self._is_at_a_limit(scheme))
        for count, copies in ((whole, plain), (brim, brimful), (last, is_full)):
            if copies:
                stacks[self.load(count, scheme)] += copies
        return stacks, 0 if is_full else last

    def load(self, count: int, scheme: Scheme | None = None) -> PalletLoad:
        """Builds a pallet of `count` boxes. The same arguments give the same object."""
        scheme = scheme or next(each for each in self.schemes if each.capacity >= count)
        key = self.schemes.index(scheme), count
        if key not in self._loads:
            self._loads[key] = PalletLoad(self._pallet_type, self._tie_layers(scheme.layers, count))
        return self._loads[key]

    def _schemes(self, work: int) -> Iterator[Scheme]:
        most = int(self._problem.stock[self._box_type])
        weight = self._record["weight"]
        if most * weight > self.limits.payload:
            most = int(self.limits.payload * WEIGHT_SLACK / weight)
        if not most:
            return
        for layers in layers_by_overhang(self.limits, self._box_type, work, self._is_hurried):
            for sequence in fullest_sequences(layers, self.limits.height, most):
                sound = sequence[: self._sound_layers(sequence)]
                yield Scheme(sound, min(most, boxes_in(sound)))

    def _is_at_a_limit(self, scheme: Scheme) -> bool:
        """Whether the scheme's layers are complete, and another would be too high."""
        height = sum(layer.thickness for layer in (*scheme.layers, scheme.layers[-1]))
        return scheme.capacity == boxes_in(scheme.layers) and height > self.limits.height

    def _awkwardness(self, scheme: Scheme) -> tuple[int, bool, bool]:
        """Ranks a scheme: boxes are best all alike and as labelled, unless they stand on edge."""
        pattern, thickness = scheme.layers[0]
        is_on_edge = thickness > EDGE_RATIO * min(pattern.grids[0].dx, pattern.grids[0].dy)
        return len(set(scheme.layers)), is_on_edge, thickness != self._record["sides"][2]

    def _sound_layers(self, layers: Sequence[Layer]) -> int:
        """Counts the layers, from the deck up, that obey the rules."""
        if len(layers) == 1 or (layers[0] == layers[-1] and not self._has_rules):
            return len(layers)
        boxes = self._boxes(layers, boxes_in(layers))
        broken = np.flatnonzero(~self._find_legal_boxes(boxes))
        return len(np.unique(boxes[: broken[0] + 1, 3])) - 1 if len(broken) else len(layers)

    def _stacks(self, boxes: int) -> Counter[PalletLoad]:
        """Builds lower pallets that fill the height when they stand on one another."""
        stacks = Counter[PalletLoad]()
        if not self.limits.stacking:
            return stacks
        held = [self._layers_in_a_stack(one) * one.layers[0].pattern.boxes for one in self.schemes]
        scheme = self.schemes[held.index(max(held))]
        tiers, layers = self.limits.stacking.tiers, self._layers_in_a_stack(scheme)
        per_layer = scheme.layers[0].pattern.boxes
        if layers < tiers or layers * per_layer <= self.capacity:
            return stacks
        copies, rest = divmod(boxes, layers * per_layer)
        for tier in range(tiers):
            count = (layers + tiers - 1 - tier) // tiers * per_layer
            stacks[self.load(count, scheme)] += copies + (count <= rest)
            rest -= count * (count <= rest)
        return +stacks

    def _layers_in_a_stack(self, scheme: Scheme) -> int:
        """Counts the layers in a stack of pallets, all of which the lowest must bear."""
        layer, record, kind = scheme.layers[0], self._record, self._pallet_type.kind
        is_level = cover(self._pallet_type, layer) >= LEAST_LEVEL_SHARE
        if not self.limits.stacking or not is_level or record["floor_only"]:
            return 0
        tiers, per_layer = self.limits.stacking.tiers, layer.pattern.boxes
        alike = min(scheme.layers.count(layer), scheme.capacity // per_layer)
        spare = record["max_load"] - (tiers - 1) * float(kind.tare) / per_layer
        borne = spare / record["weight"] if record["weight"] else math.inf
        most = min(tiers * alike, self.limits.stacked_height // layer.thickness)
        return int(min(most, 1 + borne)) if spare >= 0 else 0

    def _tie_layers(self, layers: Sequence[Layer], count: int) -> Ints:
        """Lays the top layers crosswise, unless the strength of plain columns may be needed."""
        columns = self._boxes(layers, count)
        whole = sum(each <= count for each in accumulate(layer.pattern.boxes for layer in layers))
        has_load_limit = 0 <= self._record["max_load"] < math.inf
        needs_strength = self._pallet_type.kind.stackable and has_load_limit
        is_alike = whole >= 2 and layers[whole - 2] == layers[whole - 1]
        if needs_strength or self._is_hurried or not is_alike:
            return columns
        top = layers[whole - 1]
        # An incomplete layer stands in columns on the one below.
        crossed = {whole - 1, whole, whole - 3 if whole >= _LAYERS_FOR_A_SECOND_TIE else whole}
        for way in crosswise(self._pallet_type, top, self._box_type):
            tied = [
                way if at in crossed and each == top else each for at, each in enumerate(layers)
            ]
            if self._find_legal_boxes(boxes := self._boxes(tied, count)).all():
                return boxes
        return columns

    def _boxes(self, layers: Sequence[Layer], count: int) -> Ints:
        pallet_type, parts, z = self._pallet_type, list[Ints](), 0
        for below, layer in zip((None, *layers), layers, strict=False):
            if layer == below and count >= layer.pattern.boxes:
                parts.append(parts[-1] + (0, 0, 0, layer.thickness, 0, 0, 0))
            elif count > 0:
                parts.append(centred(pallet_type, layer, self._box_type, z, count))
            count, z = count - layer.pattern.boxes, z + layer.thickness
        size, deck = layers[0].pattern.size, pallet_type.deck
        if len(parts) == 1 and size[0] <= deck[0] and size[1] <= deck[1]:
            return moved_to_the_middle(pallet_type, parts[0])
        return np.concatenate(parts)

    def _find_legal_boxes(self, boxes: Ints) -> Flags:
        problem = self._problem
        return find_legal_boxes(problem.cargo, boxes, problem.safe_support, math.inf, NO_REGIONS)
