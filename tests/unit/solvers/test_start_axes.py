"""A cylinder as high as it is wide keeps the axis that it was given. Its extents cannot show it."""

import pytest

from loadplan import review
from tests.unit.solvers.loads import request_of, sized, solved

ROOM = sized(2000, 500, 1000, quantity=1)
ROLL = {"id": "roll", "shape": "cylinder", "diameter": 500, "height": 500, "rotation": "any"}
CARTONS = sized(500, 500, 500, id="carton", quantity=9)


def roll(axis, x=0, z=0):
    return {"item": "roll", "x": x, "y": 0, "z": z, "dx": 500, "dy": 500, "dz": 500, "axis": axis}


def rolls_in(load):
    return [box for box in load["placements"] if box["item"] == "roll"]


@pytest.mark.parametrize("fixed", [{}, {"on_board": 1}, {"pinned": [1]}])
@pytest.mark.parametrize(("rotation", "axis"), [("any", "x"), ("any", "y"), ("lying", "y")])
def test_it_stays_so_and_bears_no_added_box(rotation, axis, fixed):
    request = request_of(ROOM, [ROLL | {"rotation": rotation}], effort=5)
    start = {"containers": [{"id": "1", "placements": [roll(axis)]} | fixed]}
    assert rolls_in(review(request, start).plan.to_dict()["containers"][0]) == [roll(axis)]

    request["items"].append(CARTONS | {"filler": True})
    [container] = solved(request | {"start": start})["containers"]
    assert rolls_in(container) == [roll(axis)]
    assert len(container["placements"]) == 7


def test_one_in_the_hollow_of_two_stays_there():
    stack = [roll("y"), roll("y", x=500), roll("y", x=250, z=433.02)]
    request = request_of(ROOM, [ROLL | {"rotation": "lying", "quantity": 3}], effort=5)
    plan = solved(request | {"start": {"containers": [{"id": "1", "placements": stack}]}})
    assert (rolls_in(plan["containers"][0]), plan["summary"]["moved"]) == (stack, 0)


def test_it_stays_so_on_a_pallet_and_beside_one():
    items = [ROLL, ROLL | {"id": "loose", "loose": True}]
    pallets = [sized(500, 500, 500, id="small", deck_height=100)]
    on_the_floor = [roll(None) | {"item": "P1", "dz": 600}, roll("y", x=500) | {"item": "loose"}]
    start = {
        "pallets": [{"id": "P1", "pallet": "small", "placements": [roll("x")]}],
        "containers": [{"id": "1", "placements": on_the_floor}],
    }
    plan = solved(request_of(ROOM, items, effort=5) | {"pallets": pallets, "start": start})
    assert rolls_in(plan["pallets"][0]) == [roll("x")]
    assert [box.get("axis") for box in plan["containers"][0]["placements"]] == [None, "y"]
