"""Where the crew's steps are cut, and which letter each line gets."""

import pytest

from loadplan import Request
from loadplan.formats.presentation.letters import letters_of
from loadplan.formats.presentation.step_cuts import step_sizes
from loadplan.model.plan import BuiltPallet, LoadedContainer
from tests.palletised import MIXED, parsed

CUBE = {"item": "cube", "dx": 10, "dy": 10, "dz": 10}
HOLD = {"id": "hold", "length": 1000, "width": 1000, "height": 1000, "max_weight": None}
FIGURES = {"utilisation": 0, "weight": 0, "used_length": 0}


def walls(deep, across, high):
    return [
        CUBE | {"x": 10 * x, "y": 10 * y, "z": 10 * z}
        for x in range(deep)
        for z in range(high)
        for y in range(across)
    ]


def sizes_of(boxes):
    fields = {"centre_of_gravity": dict.fromkeys("xyz", 0), "placements": boxes}
    return step_sizes(LoadedContainer.parse(HOLD | FIGURES | fields))


@pytest.mark.parametrize(
    ("block", "sizes"),
    [
        ((3, 4, 5), [20, 20, 20]),
        ((5, 3, 3), [18, 18, 9]),
        ((2, 7, 5), [21, 14, 21, 14]),
        ((1, 29, 2), [24, 5, 24, 5]),
        ((0, 0, 0), []),
    ],
)
def test_a_step_has_at_most_24_boxes_and_ends_with_a_wall_or_else_a_row(block, sizes):
    assert sizes_of(walls(*block)) == sizes


def test_a_step_ends_before_a_box_that_would_hide_another_kind_from_the_door():
    boxes = walls(2, 2, 1)
    assert sizes_of([*boxes[:2], *(box | {"item": "lid"} for box in boxes[2:])]) == [2, 2]


def test_a_step_has_at_most_eight_lines():
    assert sizes_of([box | {"item": str(box["y"])} for box in walls(1, 12, 1)]) == [8, 4]


def test_a_pallets_step_stays_within_a_layer():
    layers = sorted(walls(5, 6, 2), key=lambda box: box["z"])
    fields = MIXED | {"pallet": "euro", "quantity": 1, "placements": layers}
    assert step_sizes(BuiltPallet.parse(fields)) == [24, 6, 24, 6]


def test_letters_go_on_after_z_and_an_id_that_is_a_letter_keeps_it():
    cube = {"length": 1, "width": 1, "height": 1}
    items = [cube | {"id": name} for name in ("pump", "A", *map(str, range(700)))]
    letters = letters_of(Request.parse({"containers": [cube], "items": items}), parsed()[1])

    assert [letters[name] for name in ("pump", "A", "21", "22", "P2")] == [
        "B",
        "A",
        "Z",
        "AA",
        "P2",
    ]
    assert len(set(letters.values())) == len(letters)
