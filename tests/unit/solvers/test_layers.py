"""Five-block patterns, and containers that one size of box fills."""

from random import Random

import numpy as np
import pytest

from loadplan.geometry.five_block import five_block_pattern, most_in_a_layer
from tests.unit.solvers.loads import request_of, sized, solved

WORK = 2**24


def times_covered(pattern, room):
    cells = np.zeros(room, int)
    for x, y, dx, dy in pattern.rectangles.tolist():
        assert 0 <= x <= room[0] - dx
        assert 0 <= y <= room[1] - dy
        cells[x : x + dx, y : y + dy] += 1
    return cells


@pytest.mark.parametrize(
    ("room", "box", "optimum"),
    [((5, 5), (3, 2), 4), ((22, 16), (5, 3), 23), ((87, 47), (7, 6), 97), ((86, 82), (15, 11), 42)],
)
def test_patterns_reach_known_optima(room, box, optimum):
    assert five_block_pattern(room, box, WORK).boxes == optimum


@pytest.mark.parametrize("seed", range(5))
def test_random_patterns_fit_and_stay_within_the_bound(seed):
    random = Random(seed)
    for _ in range(40):
        box = random.randint(3, 17), random.randint(2, 11)
        room = random.randint(17, 70), random.randint(17, 50)
        pattern = five_block_pattern(room, box, WORK)
        plain = max((room[0] // dx) * (room[1] // dy) for dx, dy in (box, box[::-1]))
        assert plain <= pattern.boxes <= most_in_a_layer(room, box)
        for each in (pattern, pattern.squared_up(), pattern.mirrored(0), pattern.pushed_back(1)):
            cells = times_covered(each, room)
            assert cells.max() == 1
            assert cells.sum() == pattern.boxes * box[0] * box[1]


def test_the_best_pallet_is_repeated():
    items = [sized(320, 175, 140, quantity=2310, rotation="upright")]
    plan = solved(request_of(sized(1200, 1000, 1650), items, effort=500))
    assert (plan["summary"]["containers"], plan["summary"]["meets_lower_bound"]) == (10, True)


@pytest.mark.parametrize("sides", [(87, 47, 20), (20, 87, 47), (47, 20, 87)])
def test_a_pattern_may_fill_a_floor_or_either_wall(sides):
    items = [sized(7, 6, 20, quantity=97, rotation="any")]
    plan = solved(request_of(sized(*sides, quantity=1), items, min_support=0, effort=50))
    assert plan["summary"]["items_left"] == 0


def test_lines_of_one_size_share_a_pattern_and_obey_their_rules():
    items = [
        sized(70, 60, 200, quantity=quantity, weight=weight, rotation="upright", max_stack=1)
        for quantity, weight in ((100, 1), (94, 2))
    ]
    container = sized(870, 470, 400, quantity=1)
    assert solved(request_of(container, items, effort=200))["summary"]["items_loaded"] >= 97
    for item in items:
        del item["max_stack"]
    assert solved(request_of(container, items, effort=200))["summary"]["items_loaded"] == 194
