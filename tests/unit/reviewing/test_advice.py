"""What a plan says about its own load: the loading order, the securing and the warnings."""

import runpy
from random import Random

import pytest

from harness import reference
from loadplan import review
from loadplan.model.placements import Placement
from tests.unit.solvers.loads import SIDES, request_of, sized, solved

ROOM = sized(6000, 2000, 2500)
CUBE = sized(500, 500, 500, id="cube", quantity=500, weight=10)
needs_the_measures = pytest.mark.skipif(not reference.FOLDER, reason="no independent measures")


def plan_for(items, boxes):
    """The plan for boxes that are given as an item's id and a corner, in the item's own pose."""
    extents = {item["id"]: [item[side] for side in SIDES] for item in items}
    placements = [
        dict(zip(Placement._fields, (name, *corner, *extents[name]), strict=True))
        for name, *corner in boxes
    ]
    containers = [{"id": "1", "placements": placements}]
    verdict = review(request_of(ROOM, items), {"containers": containers}).to_dict()
    assert verdict["sound"]
    return verdict["plan"]["containers"][0], verdict["plan"]["warnings"]


def cubes(xs, ys, zs):
    return [("cube", 500 * x, 500 * y, 500 * z) for x in xs for y in ys for z in zs]


def test_a_low_load_has_one_face_to_hold_and_no_warning():
    container, warnings = plan_for([CUBE], cubes(range(4), range(4), range(2)))
    face = {"kind": "face", "x": 2000, "y": 0, "z": 0, "dx": 0, "dy": 2000, "dz": 1000}
    assert (container["securing"], container["loading_metres"], warnings) == ([face], 2, [])


def test_a_load_from_wall_to_door_needs_nothing():
    container, warnings = plan_for([CUBE], cubes(range(12), range(4), range(4)))
    assert (container["securing"], warnings) == ([], [])


def test_an_aisle_is_one_gap():
    container, _ = plan_for([CUBE], cubes(range(12), (0, 1, 3), range(2)))
    gap = {"kind": "gap", "x": 0, "y": 1000, "z": 0, "dx": 6000, "dy": 500, "dz": 1000}
    assert container["securing"] == [gap]


def test_a_high_open_wall_needs_securing_at_its_place():
    _, [warning] = plan_for([CUBE], cubes(range(2), range(4), range(5)))
    assert warning["code"] == "needs_securing"
    assert warning["message"].startswith("Container 1 ")
    assert "500 mm from the front wall, 1,000 mm up) and 11 more" in warning["message"]


def test_heavy_on_light_names_both_boxes():
    anvil = CUBE | {"id": "anvil", "weight": 21}
    _, [warning] = plan_for([CUBE, anvil], [("cube", 0, 0, 0), ("anvil", 0, 0, 500)])
    assert warning["code"] == "heavy_on_light"
    assert 'box 2 ("anvil"' in warning["message"]
    assert 'of 21 kg above "cube" of 10 kg, which bears 21 kg in all.' in warning["message"]


def test_heavy_on_light_names_the_worst_case_and_the_piece_that_presses():
    heavy = [CUBE | {"id": "anvil", "weight": 21}, CUBE | {"id": "press", "weight": 900}]
    boxes = [("cube", 0, 0, 0), ("anvil", 0, 0, 500)]
    boxes += [("cube", 0, 500, 0), ("cube", 0, 500, 500), ("press", 0, 500, 1000)]
    container, warnings = plan_for([CUBE, *heavy], boxes)
    [warning] = (each for each in warnings if each["code"] == "heavy_on_light")
    assert container["placements"][warning["placement"] - 1]["item"] == "press"
    assert warning["message"].endswith(
        '1,000 mm up) of 900 kg above "cube" of 10 kg, which bears 910 kg in all. '
        "That is the worst of 3 boxes that bear too much."
    )


def codes_for_one(container, item, *placement):
    box = dict(zip(Placement._fields, ("1", *placement), strict=True))
    layout = {"containers": [{"id": container.get("preset", "1"), "placements": [box]}]}
    verdict = review(request_of(container, [item]), layout)
    assert verdict.sound
    return {warning.code for warning in verdict.plan.warnings}


@pytest.mark.parametrize(
    ("container", "length", "is_tipped"),
    [
        (ROOM, 2500, True),
        (ROOM, 2501, False),
        (ROOM | {"door": {"width": 2000, "height": 2400}}, 2500, False),
        (ROOM | {"clearance": {"height": 1}}, 2500, False),
        (ROOM | {"body": "open_top", "out_of_gauge": {"height": 100}}, 2600, True),
        (ROOM | {"contour": [[0, 0], [2000, 0], [1000, 2500]]}, 1000, True),
        (ROOM | {"contour": [[0, 0], [2000, 0], [1000, 2500]]}, 2400, False),
    ],
)
@pytest.mark.parametrize("shape", [{"shape": "cylinder", "diameter": 300}, sized(300, 300, 1)])
def test_a_heavy_piece_is_tipped_only_if_it_could_stand(container, length, is_tipped, shape):
    piece = shape | {"height": length, "weight": 430, "rotation": "any"}
    codes = codes_for_one(container, piece, 0, 850, 0, length, 300, 300)
    assert ("tipped" in codes) == is_tipped


@pytest.mark.parametrize(("middle", "is_unbalanced"), [(750, False), (610, False), (975, True)])
def test_an_air_unit_is_balanced_over_its_base(middle, is_unbalanced):
    crate = sized(1440, 500, 500, weight=1000)
    codes = codes_for_one({"preset": "ake"}, crate, 0, middle - 250, 0, 1440, 500, 500)
    assert ("unbalanced" in codes) == is_unbalanced


def test_a_box_at_the_far_end_of_a_long_crate_is_hard_to_reach_and_one_beside_it_goes_first():
    crate = sized(3000, 1500, 500, id="crate", weight=900)
    boxes = [("crate", 0, 0, 0), ("cube", 0, 1500, 0), ("cube", 0, 0, 500)]
    container, [warning] = plan_for([CUBE, crate], boxes)
    assert [box["item"] for box in container["placements"]] == ["cube", "crate", "cube"]
    assert warning["code"] == "hard_to_reach"
    assert "box 3 " in warning["message"]


def test_each_of_many_containers_has_its_own_warning_and_like_ones_share_one():
    wall = [
        dict(zip(Placement._fields, (*box, 500, 500, 500), strict=True))
        for box in cubes([0], range(4), range(5))
    ]
    loads = [wall[: 20 - at % 2] for at in range(14)] + [wall[:19]]
    layout = {"containers": [{"id": "1", "placements": boxes} for boxes in loads]}
    plan = review(request_of(ROOM, [CUBE]), layout).plan.to_dict()
    container, warnings = plan["containers"][0], plan["warnings"]
    assert [each["containers"] for each in warnings] == [*([n] for n in range(1, 14)), [14, 15]]
    assert {(each["code"], each["severity"]) for each in warnings} == {("needs_securing", "danger")}
    assert container["placements"][warnings[0]["placement"] - 1]["z"] == 1000


def test_loading_metres_are_metres_in_any_unit():
    request = request_of(sized(600, 100, 100), [sized(100, 100, 100, quantity=2)], effort=50)
    [container] = solved(request | {"units": {"length": "in"}})["containers"]
    assert container["loading_metres"] == 5.08


def random_cartons(seed):
    random = Random(seed)
    items = [
        sized(*(10 * random.randint(25, 110) for _ in range(3)))
        | {"quantity": random.randint(3, 30), "weight": random.choice([2, 9, 30])}
        | {"stop": random.randint(1, 1 + seed % 2)}
        for _ in range(random.randint(1, 8))
    ]
    algorithm = random.choice(["blocks", "blocks", "hibha", "laff"])
    options = {"algorithm": algorithm, "arrangement": random.choice(["stable", "compact"])}
    return request_of({"preset": "20ft", "quantity": 1}, items, effort=200, **options)


@pytest.mark.parametrize("seed", range(30))
def test_random_gaps_are_empty_and_every_place_is_inside(seed):
    [container] = solved(random_cartons(seed))["containers"]
    for place in container["securing"]:
        for axis, side in zip("xyz", ("length", "width", "height"), strict=True):
            assert 0 <= place[axis] <= place[axis] + place["d" + axis] <= container[side]
        for box in container["placements"] if place["kind"] == "gap" else ():
            assert not all(
                max(box[axis], place[axis])
                < min(box[axis] + box["d" + axis], place[axis] + place["d" + axis])
                for axis in "xyz"
            )


@needs_the_measures
@pytest.mark.parametrize("seed", range(30))
def test_random_loads_have_a_way_in_and_warn_of_all_that_independent_measures_count(seed):
    request = random_cartons(seed)
    plan = solved(request)
    counted = runpy.run_path(f"{reference.FOLDER}/rate_plan.py")["rate"](request, plan)

    codes = {warning["code"] for warning in plan["warnings"]}
    assert counted["blocked"] == counted["under_header"] == 0
    assert ("heavy_on_light" in codes) == bool(counted["crushing"])
    assert ("hard_to_reach" in codes) == bool(counted["out_of_reach"])
    assert "needs_securing" in codes or not counted["can_fall"]
