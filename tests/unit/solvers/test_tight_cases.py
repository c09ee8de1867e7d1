"""Small loads, one for each kind of mistake that packers are known to make."""

import pytest

from tests.unit.solvers.loads import request_of, sized, solved

CASES = {
    "unlike slabs fill a cube": (
        sized(5, 5, 5),
        [sized(5, 3, 5), sized(2, 5, 4), sized(1, 2, 5)],
        3,
    ),
    "long bars never overlap to make a number": (
        sized(50, 11, 9),
        [sized(37, 2, 3, quantity=30)],
        16,
    ),
    "an exact grid is filled and the rest stays": (
        sized(9, 6, 12),
        [sized(3, 3, 3, quantity=30)],
        24,
    ),
    "faces may touch at decimal sizes": (
        sized(3.3, 2.1, 0.9),
        [sized(1.1, 0.7, 0.3, quantity=27)],
        27,
    ),
    "a small box must not block a large one": (
        sized(8, 8, 8),
        [sized(3, 3, 3), sized(8, 8, 4, quantity=2)],
        2,
    ),
    "boxes fit only on edge": (sized(13, 10, 10), [sized(9.5, 9, 6, quantity=2)], 2),
    "upright trays turn on the floor": (
        sized(6, 10, 1),
        [sized(5, 3, 1, quantity=4, rotation="upright")],
        4,
    ),
    "one floor needs two rotations": (
        sized(70, 25, 20),
        [sized(15, 10, 20, quantity=20, rotation="upright")],
        11,
    ),
    "weak boxes are not stacked": (
        sized(3, 2, 9),
        [sized(1, 1, 1, quantity=9, weight=4, max_load_on_top=3)],
        6,
    ),
    "the payload counts before the room": (
        sized(9, 9, 9, max_weight=25),
        [sized(1, 1, 1, quantity=9, weight=8)],
        3,
    ),
}


@pytest.mark.parametrize("name", CASES)
def test_the_most_boxes_that_can_fit_are_loaded(name):
    container, items, most = CASES[name]
    plan = solved(request_of(container | {"quantity": 1}, items, effort=20_000))
    assert plan["summary"]["items_loaded"] == most
