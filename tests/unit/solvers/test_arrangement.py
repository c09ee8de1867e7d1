"""The `stable` arrangement: what it builds, and that it costs nothing."""

import json
from collections import Counter
from itertools import pairwise
from pathlib import Path
from random import Random

import pytest

from tests.seeds import seeds
from tests.unit.solvers.loads import random_request, request_of, sized, solved, without_timing

EFFORT = {"effort": 3000}
TRAILER, HIGH_CUBE = {"preset": "trailer-13.6m"}, {"preset": "40hc"}
ECONOMY = ("loaded_volume", "cost", "container_volume")


def boxes_of(containers, items, **options):
    [container] = solved(request_of(containers, items, **EFFORT | options))["containers"]
    return container["placements"]


def top_of(boxes):
    return max(box["z"] + box["dz"] for box in boxes)


def at_full_size(request):
    """The same request in a container that a loader walks into, under a door's header."""
    return request | {"units": {"length": "ft"}}


@pytest.mark.parametrize("seed", seeds(40))
def test_random_stable_plans_are_sound_and_load_as_much_for_the_same_cost_as_compact(seed):
    request = random_request(Random(seed), algorithm="blocks", effort=300)
    request = at_full_size(request) if seed % 2 else request
    compact = request | {"options": request["options"] | {"arrangement": "compact"}}

    summaries = [solved(each)["summary"] for each in (request, compact)]

    assert [summaries[0][key] for key in ECONOMY] == [summaries[1][key] for key in ECONOMY]


def test_with_effort_the_arrangement_is_reproducible():
    items = [sized(400 + 70 * n, 300, 250 + 40 * n, quantity=60, weight=5 + n) for n in range(5)]
    request = request_of({"preset": "20ft"}, items, algorithm="blocks", **EFFORT)
    assert without_timing(solved(request)) == without_timing(solved(request))


def test_pallets_stand_upright_on_the_floor_from_the_front_wall():
    boxes = boxes_of(TRAILER, [sized(1200, 800, 1000, quantity=10, weight=300)])
    assert {(box["z"], box["dz"]) for box in boxes} == {(0, 1000)}
    assert max(box["x"] + box["dx"] for box in boxes) <= 4400


@pytest.mark.parametrize(("carton", "layer"), [((400, 300, 200), 8), ((350, 250, 200), 10)])
def test_cartons_that_make_one_layer_on_a_pallet_are_one_layer(carton, layer):
    boxes = boxes_of({"preset": "eur-pallet"}, [sized(*carton, quantity=layer, weight=5)])
    assert top_of(boxes) == 200


def test_a_pallet_is_loaded_layer_by_layer():
    boxes = boxes_of({"preset": "eur-pallet"}, [sized(400, 300, 200, quantity=28, weight=5)])
    assert [box["z"] for box in boxes] == [0] * 8 + [200] * 8 + [400] * 8 + [600] * 4


@pytest.mark.parametrize(
    ("container", "item"),
    [
        (sized(320, 240, 320), sized(210, 5, 297, quantity=6)),
        ({"preset": "20ft"}, sized(800, 40, 2000, quantity=3, weight=25)),
    ],
    ids=["books", "door leaves"],
)
def test_what_is_thin_lies_flat(container, item):
    assert {box["dz"] for box in boxes_of(container, [item])} == {item["width"]}


def test_a_part_load_is_upright_low_and_loaded_line_after_line():
    items = [
        sized(600, 400, 350, id="a", quantity=150, weight=12),
        sized(450, 350, 300, id="b", quantity=200, weight=9),
        sized(500, 500, 400, id="c", quantity=90, weight=14),
    ]
    boxes = boxes_of(HIGH_CUBE, items)

    heights = {item["id"]: item["height"] for item in items}
    lines = [box["item"] for box in boxes]
    assert all(box["dz"] == heights[box["item"]] for box in boxes)
    assert top_of(boxes) <= 1600
    assert sum(one != other for one, other in pairwise(lines)) <= 6


def test_heavy_goes_under_light():
    items = [
        sized(400, 300, 200, id="feathers", quantity=16, weight=1),
        sized(400, 300, 200, id="bolts", quantity=16, weight=20),
    ]
    boxes = boxes_of({"preset": "eur-pallet"}, items)
    assert {box["z"] for box in boxes if box["item"] == "bolts"} == {0, 200}


def test_an_order_is_shared_between_its_containers():
    items = [
        sized(600, 400, 400, quantity=450, weight=10),
        sized(500, 400, 300, quantity=650, weight=8),
    ]
    plan = solved(request_of(HIGH_CUBE, items, **EFFORT))
    assert [container["utilisation"] for container in plan["containers"]] == pytest.approx(
        [0.54, 0.54], abs=0.1
    )


def test_in_a_fleet_the_last_container_relieves_others_and_no_box_is_lost():
    plan = solved(
        request_of({"preset": "eur-pallet"}, [sized(400, 300, 400, quantity=322)], **EFFORT)
    )
    loads = Counter(len(container["placements"]) for container in plan["containers"])
    assert (loads.total(), plan["summary"]["items_left"]) == (11, 0)
    assert min(loads) >= 16


@pytest.mark.parametrize("algorithm", ["hibha", "laff"])
def test_a_named_algorithm_keeps_its_own_layout(algorithm):
    items = [sized(1200, 800, 1000, quantity=10, weight=300)]
    stable, compact = (
        boxes_of(TRAILER, items, algorithm=algorithm, arrangement=arrangement)
        for arrangement in ("stable", "compact")
    )
    assert stable == compact


@pytest.mark.thorough
def test_the_demonstration_is_clean():
    request = json.loads((Path(__file__).parents[3] / "examples/warehouse.json").read_text())
    plan = solved(request | {"options": {"algorithm": "blocks", "effort": 80_000}})
    assert plan["warnings"] == []
