"""Whole layers of several lines on one another, the heaviest at the bottom."""

import math
from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np

from loadplan.arrays import Ints, Records
from loadplan.geometry.cuboids import BOX_COLUMNS
from loadplan.solvers.constraints.keep_clear import NO_REGIONS
from loadplan.solvers.constraints.payload import WEIGHT_SLACK
from loadplan.solvers.constraints.trial_load import find_legal_boxes
from loadplan.solvers.palletising.deck_layers import centred, crosswise
from loadplan.solvers.palletising.limits import Limits
from loadplan.solvers.single_container.layers import Layer

_MOST_REFUSALS = 8  # of lines that a stack does not bear, before it counts as finished
_MOST_OTHER_WAYS = 2


class Stack(NamedTuple):
    boxes: Ints
    top: Layer
    height: int
    weight: float


class LayerStacker:
    """Stacks the given layer of each box type, by the rules in `cargo`."""

    def __init__(self, limits: Limits, cargo: Records, layers: Mapping[int, Layer]) -> None:
        self._limits, self._cargo, self._layers = limits, cargo, layers
        self._weights = {
            box_type: layer.pattern.boxes * float(cargo["weight"][box_type])
            for box_type, layer in layers.items()
        }

    def stacks(self, stock: Ints) -> Iterator[tuple[Stack, int]]:
        """Yields each stack with its number of copies, until no line has a whole layer left."""

        def order(box_type: int) -> tuple[float, ...]:
            record, size = self._cargo[box_type], self._layers[box_type].pattern.size
            claims = record["floor_only"], record["max_load"] >= 0, record["bears_class"]
            return *claims, record["weight"], math.prod(size)

        left = {
            each: int(stock[each]) // self._layers[each].pattern.boxes
            for each in sorted(self._layers, key=order, reverse=True)
        }
        while left := {box_type: layers for box_type, layers in left.items() if layers}:
            stack, used = self._stack(left)
            copies = min(left[box_type] // layers for box_type, layers in used.items())
            yield stack, copies
            for box_type, layers in used.items():
                left[box_type] -= copies * layers

    def _fitting(self, box_type: int, height: int, weight: float) -> int:
        layers = (self._limits.height - height) // self._layers[box_type].thickness
        spare = self._limits.payload * WEIGHT_SLACK - weight
        if layers * self._weights[box_type] > spare:
            return int(spare / self._weights[box_type]) if spare > 0 else 0
        return layers

    def _stack(self, left: Mapping[int, int]) -> tuple[Stack, dict[int, int]]:
        """Builds one stack, and counts the layers that it has of each box type."""
        empty = np.empty((0, BOX_COLUMNS), np.int64)
        stack, used, refusals = Stack(empty, self._layers[next(iter(left))], 0, 0.0), {}, 0
        for box_type, available in left.items():
            if refusals == _MOST_REFUSALS:
                break
            if wanted := min(available, self._fitting(box_type, stack.height, stack.weight)):
                higher = self._with_layers(stack, box_type, wanted)
                if higher.height > stack.height:
                    used[box_type] = (higher.height - stack.height) // higher.top.thickness
                    stack = higher
                else:
                    refusals += 1
        return stack, used

    def _with_layers(self, stack: Stack, box_type: int, wanted: int) -> Stack:
        """Adds as many of the wanted layers to the stack as the rules allow."""
        kind = self._limits.pallet_type
        support = kind.problem.safe_support
        for way in self._ways(stack, box_type):
            heights = (stack.height + at * way.thickness for at in range(wanted))
            boxes = np.vstack([stack.boxes, *(centred(kind, way, box_type, z) for z in heights)])
            is_legal = find_legal_boxes(self._cargo, boxes, support, math.inf, NO_REGIONS)
            is_sound = np.append(is_legal, False)
            if layers := (int(is_sound.argmin()) - len(stack.boxes)) // way.pattern.boxes:
                return Stack(
                    boxes[: len(stack.boxes) + layers * way.pattern.boxes],
                    way,
                    stack.height + layers * way.thickness,
                    stack.weight + layers * self._weights[box_type],
                )
        return stack

    def _ways(self, stack: Stack, box_type: int) -> Iterator[Layer]:
        """Yields ways to lay the next layer. On a like layer, crosswise ones come first."""
        layer = self._layers[box_type]
        is_alike = stack.height and stack.top.pattern == layer.pattern
        if not is_alike:
            yield layer
        if stack.height:
            yield from crosswise(self._limits.pallet_type, layer, box_type)[:_MOST_OTHER_WAYS]
        if is_alike:
            yield layer
