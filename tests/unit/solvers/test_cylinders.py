"""Drums, rolls and pipes: in staggered rows, among boxes, on pallets and under the other rules."""

from random import Random

import pytest

from loadplan import Request, pack
from loadplan.model.checker import check_plan
from tests.seeds import seeds
from tests.unit.solvers.loads import SIDES, random_pallets, request_of, sized, solved
from tests.unit.solvers.test_rules_at_random import ruled_request

TWENTY_FEET = sized(5896, 2350, 2393, quantity=1)


@pytest.fixture(autouse=True)
def no_plan_fails_the_checker(caplog):
    """Otherwise the next best plan would hide it."""
    yield
    assert [
        each.getMessage() for each in caplog.get_records("call") if each.levelname == "ERROR"
    ] == []


def cylinder(diameter, height, quantity, **fields):
    return {
        "shape": "cylinder",
        "diameter": diameter,
        "height": height,
        "quantity": quantity,
    } | fields


def loaded(container, *items, **options):
    plan = solved(request_of(container, list(items), **{"effort": 100} | options))
    return plan["summary"]["items_loaded"]


@pytest.mark.parametrize(
    ("item", "count"),
    [
        (cylinder(585, 880, 99), 80),
        (cylinder(595, 880, 99), 72),
        (cylinder(595, 880, 99, max_stack=1), 37),
        (cylinder(324, 5800, 99, rotation="lying"), 52),
        (cylinder(324, 5800, 99, rotation="lying", max_stack=2), 13),
    ],
)
def test_a_container_takes_what_staggered_rows_hold(item, count):
    assert loaded(TWENTY_FEET, item, algorithm="blocks") == count


@pytest.mark.parametrize("no_walls", [{"body": "curtain"}, {"clearance": {"width": 2}}])
def test_pipes_lie_in_a_pyramid_unless_both_walls_hold_them(no_walls):
    pipes = cylinder(324, 5800, 99, rotation="lying")
    assert loaded(TWENTY_FEET | no_walls, pipes, algorithm="blocks") == 7 + 6 + 5 + 4 + 3 + 2 + 1


def test_lines_of_equal_drums_share_their_rows():
    drums = [cylinder(595, 880, 24, weight=weight) for weight in (180, 200, 220)]
    assert loaded(TWENTY_FEET, *drums, algorithm="blocks") == 72


def test_cartons_stand_on_drums_and_not_under_them():
    drums = cylinder(585, 880, 36, id="drum", weight=200, max_stack=1)
    cartons = sized(600, 400, 400, quantity=130, weight=9)
    [container] = solved(request_of(TWENTY_FEET, [drums, cartons], effort=300, algorithm="blocks"))[
        "containers"
    ]
    assert len(container["placements"]) == 166
    assert {each["z"] for each in container["placements"] if each["item"] == "drum"} == {0}


def test_a_cage_is_as_high_when_it_is_nearly_empty():
    request = {"pallets": [{"preset": "roll-cage"}], "items": [sized(400, 300, 200)]}
    assert pack(request | {"options": {"effort": 1}}).pallets[0].height == 180 + 1600


def test_the_bound_allows_for_staggered_rows():
    request = request_of(sized(12032, 2350, 2392), [cylinder(1250, 2100, 14)], effort=50)
    summary = solved(request)["summary"]
    assert (summary["containers"], summary["lower_bound"]) == (1, 1)


def test_tins_are_staggered_on_a_pallet_and_stand_in_columns():
    request = {"pallets": [sized(1200, 1000, 1000)], "items": [cylinder(165, 500, 88)]}
    plan = pack(request | {"options": {"effort": 50}})
    assert plan.summary.pallets == 1
    assert {each.axis for each in plan.pallets[0].placements} == {"z"}


def with_cylinders(random, request):
    for item in request["items"]:
        if random.random() < 0.7:
            diameter = max(1, min(item.pop("length"), item.pop("width")))
            item |= {"shape": "cylinder", "diameter": diameter}
            item["height"] = random.choice([item["height"], diameter, 3 * diameter])
            item["rotation"] = random.choice(["upright", "upright", "lying", "any"])
            item["quantity"] *= random.choice([1, 3])
    return request


@pytest.mark.parametrize("seed", seeds(18))
def test_cylinders_keep_the_other_rules(seed):
    random = Random(seed)
    solved(with_cylinders(random, ruled_request(random)))


@pytest.mark.parametrize("seed", seeds(9))
def test_cylinders_keep_the_rules_of_pallets_and_cages(seed):
    random = Random(seed)
    request = ruled_request(random)
    for item in request["items"]:
        item |= {side: round(item[side] / 2, 4) for side in SIDES}
    request = with_cylinders(random, request) | {"pallets": random_pallets(random)}
    if seed % 2:
        solved(request)
        return
    # The other checker knows no cage.
    request["pallets"][0] |= {"cage": True, "overhang": 0}
    assert check_plan(Request.parse(request), pack(request)) == []


@pytest.mark.parametrize("seed", seeds(9))
def test_cylinders_on_board_stay_while_more_are_added(seed):
    random = Random(seed)
    request = with_cylinders(random, ruled_request(random))
    request["groups"] = {}
    start = solved(request)
    for container in start["containers"][:1]:
        container["on_board"] = random.randint(0, len(container["placements"]))
    for item in request["items"]:
        item["quantity"] += random.choice([0, 2])
    solved(request | {"start": start})


def _pipes(*lines):
    fields = "diameter", "height", "quantity", "weight"
    lying = {"shape": "cylinder", "rotation": "lying"}
    return [lying | dict(zip(fields, line, strict=True)) for line in lines]


def test_pipes_of_three_diameters_share_one_container_with_the_thickest_on_its_floor():
    items = _pipes((324, 5800, 14, 428), (168, 5800, 30, 164), (114, 3000, 40, 48))
    plan = solved(request_of(sized(5896, 2350, 2393), items, effort=50, algorithm="blocks"))
    [container] = plan["containers"]
    assert {each["dz"] for each in container["placements"] if not each["z"]} == {324}


@pytest.mark.parametrize("body", ["box", "curtain", "flat"])
def test_random_pipes_of_mixed_sizes_are_sound_and_in_order(body):
    for seed in seeds(3):
        random = Random(seed)
        lines = [
            (
                random.randint(600, 5000) / 10,
                random.choice([2800, 3000, 5800]),
                random.randint(5, 40),
                20,
            )
            for length in random.choices([2800, 3000, 5800], k=4)
        ]
        room = sized(12000, 2350, 2390, body=body)
        if body == "flat":
            room["out_of_gauge"] = {"width": 500, "height": 500}
        plan = solved(request_of(room, _pipes(*lines), effort=20, algorithm="blocks"))
        assert not plan["unloaded"]
