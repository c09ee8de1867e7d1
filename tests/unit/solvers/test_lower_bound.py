"""The lower bound on cost, held against optima that are known without any of the solvers."""

import math
from functools import cache
from itertools import combinations, permutations, product
from random import Random

import pytest

from tests.unit.solvers.loads import SIDES, request_of, sized, solved

# The bound must hold whatever the plan, so a weak search serves best: it often misses the optimum.
WEAK_SEARCH = {"algorithm": "laff", "effort": 1, "min_support": 0, "arrangement": "compact"}


def sides_of(thing):
    return tuple(thing[side] for side in SIDES)


def cut_up(random, sides, pieces):
    """Boxes that fill a cuboid exactly."""
    boxes = [sides]
    for _ in range(pieces - 1):
        boxes.sort(key=math.prod)
        box = boxes.pop()
        axis = random.choice([axis for axis in range(3) if box[axis] > 1])
        cut = random.randrange(1, box[axis])
        boxes += [(*box[:axis], part, *box[axis + 1 :]) for part in (cut, box[axis] - cut)]
    return boxes


def cut_containers(random):
    """Gives containers, the boxes that some of the first kind were cut into, and their cost.

    No other kind is cheaper by volume, so nothing costs less.
    """
    kinds = [tuple(random.randint(6, 30) for _ in SIDES) for _ in range(random.randint(1, 3))]
    containers = [sized(*kind, cost=math.prod(kind) + 7 * rank) for rank, kind in enumerate(kinds)]
    containers[0]["max_weight"] = math.prod(kinds[0])
    count = random.randint(1, 4)
    items = [
        sized(*box, weight=math.prod(box), rotation=random.choice(["any", "upright", "fixed"]))
        for _ in range(count)
        for box in cut_up(random, kinds[0], random.randint(2, 9))
    ]
    return containers, items, count * containers[0]["cost"]


@cache
def places(room, sides, rotation):
    """Every place of a box in a room, as one bit for each unit cube that it covers."""
    length, width, height = sides
    turns = {"fixed": {sides}, "upright": {sides, (width, length, height)}}
    bits = {cube: 1 << number for number, cube in enumerate(product(*map(range, room)))}
    return [
        sum(bits[x + i, y + j, z + k] for i, j, k in product(*map(range, turn)))
        for turn in turns.get(rotation, set(permutations(sides)))
        for x, y, z in product(*(range(a - b + 1) for a, b in zip(room, turn, strict=True)))
    ]


def can_be_placed(choices):
    """Whether each box has a place of its own, given a list of places for each."""
    if not choices:
        return True
    fewest, *others = sorted(choices, key=len)
    return any(
        can_be_placed([[each for each in other if not each & place] for other in others])
        for place in fewest
    )


def holds(container, boxes):
    room = sides_of(container)
    return (
        sum(box["weight"] for box in boxes) <= container["max_weight"]
        and sum(math.prod(sides_of(box)) for box in boxes) <= math.prod(room)
        and can_be_placed([places(room, sides_of(box), box["rotation"]) for box in boxes])
    )


def least_cost(containers, items):
    """Tries every way to share the boxes out, and every place of every box."""

    @cache
    def cheapest_container(numbers):
        boxes = [items[number] for number in numbers]
        return min((each["cost"] for each in containers if holds(each, boxes)), default=math.inf)

    @cache
    def cheapest(numbers):
        if not numbers:
            return 0
        first, *others = numbers
        return min(
            cheapest_container((first, *beside))
            + cheapest(tuple(number for number in others if number not in beside))
            for count in range(len(numbers))
            for beside in combinations(others, count)
        )

    return cheapest(tuple(range(len(items))))


def enumerated(random):
    """Gives containers, a few boxes that all fit the first kind, and the least that they cost."""
    containers = [
        sized(*(random.randint(least, 5) for _ in SIDES), cost=random.randint(2, 9))
        | {"max_weight": random.choice([9, 14, 99])}
        for least in (4, 2, 3)[: random.randint(1, 3)]
    ]
    items = [
        sized(*(random.randint(2, 4) for _ in SIDES), weight=random.randint(0, 9))
        | {"rotation": random.choice(["any", "upright", "fixed"])}
        for _ in range(random.randint(3, 6))
    ]
    return containers, items, least_cost(containers, items)


def summary_of(containers, items):
    summary = solved(request_of(containers, items, **WEAK_SEARCH))["summary"]
    assert summary["items_left"] == 0
    return summary


@pytest.mark.parametrize("case", [cut_containers, enumerated])
def test_the_lower_bound_is_never_above_what_a_plan_costs(case):
    bounds_met = optima_missed = 0
    for seed in range(80):
        containers, items, optimum = case(Random(seed))
        summary = summary_of(containers, items)
        assert summary["lower_bound"] <= optimum <= summary["cost"], seed
        bounds_met += summary["lower_bound"] == optimum
        optima_missed += summary["cost"] > optimum
    # Neither a bound of zero nor one that repeats the plan's cost would get this far.
    assert bounds_met >= 40
    assert optima_missed > 0
