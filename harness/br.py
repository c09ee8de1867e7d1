"""Generates the instances of Bischoff and Ratcliff (1995) and Davies and Bischoff (1999)."""

import math
from collections.abc import Iterator
from itertools import islice
from typing import Any

from harness.reference import Json

SIDES = ("length", "width", "height")
CONTAINER = (587, 233, 220)
_TYPES = (3, 5, 8, 10, 12, 15, 20, 30, 40, 50, 60, 70, 80, 90, 100)
_RANGES = ((30, 120), (25, 100), (20, 80))
_MODULUS = 2**31 - 1


def br_request(group: int, instance: int, **options: Any) -> Json:
    """An instance of BR1 to BR15, with its rotation limits. Both numbers count from 1."""
    draws = islice(_draws(2502505 + 100 * (instance - 1)), 10, None)
    types = [
        sorted((low + int(next(draws) * (high - low + 1)) for low, high in _RANGES), reverse=True)
        for _ in range(_TYPES[group - 1])
    ]
    counts = [1] * len(types)
    volume = sum(map(math.prod, types))
    for draw in draws:
        chosen = int(draw * len(types))
        volume += math.prod(types[chosen])
        if volume >= math.prod(CONTAINER):
            break
        counts[chosen] += 1
    return {
        "containers": [dict(zip(SIDES, CONTAINER, strict=True)) | {"quantity": 1}],
        "items": [_item(sides, count) for sides, count in zip(types, counts, strict=True)],
        "options": options,
    }


def _draws(seed: int) -> Iterator[float]:
    while True:
        seed = 16807 * seed % _MODULUS
        yield seed / _MODULUS


def _item(sides: list[int], quantity: int) -> Json:
    named = dict(zip(SIDES, sides, strict=True))
    may_point_up = [name for name, side in named.items() if side < 2 * min(sides)]
    return {**named, "quantity": quantity, "rotation": may_point_up}
