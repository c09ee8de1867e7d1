"""A plan from a start keeps what is fixed, and moves no box without a gain."""

import runpy
from copy import deepcopy
from random import Random

import pytest

from harness import reference
from loadplan import InvalidInputError, Request, pack, review
from tests.reference import needs_reference
from tests.seeds import seeds
from tests.unit.reviewing.test_advice import random_cartons
from tests.unit.reviewing.test_review import varied_request
from tests.unit.solvers.loads import SIDES, request_of, sized, solved

CUBE = sized(10, 10, 10, id="cube", weight=1)
EUR = sized(1200, 800, 1000, id="eur", deck_height=144, tare=25)
CARTON = sized(400, 400, 250, id="carton", weight=5, rotation="upright")  # 24 on a pallet


def cubes(*corners, item="cube"):
    keys = "item", "x", "y", "z", "dx", "dy", "dz"
    return [dict(zip(keys, (item, *corner, 10, 10, 10), strict=True)) for corner in corners]


def started(containers, quantity, room=(40, 10, 20), items=(), **fields):
    request = request_of(
        sized(*room, **fields), [CUBE | {"quantity": quantity}, *items], effort=200
    )
    return request | {"start": {"containers": [{"id": "1"} | each for each in containers]}}


def corners_in(plan, number=1):
    return [(box["x"], box["y"], box["z"]) for box in plan["containers"][number - 1]["placements"]]


def fix_at_random(random, plan):
    start = deepcopy(plan)
    for container in start["containers"]:
        count = len(container["placements"])
        container |= random.choice(
            [
                {},
                {},
                {"on_board": random.randint(0, count)},
                {"closed": True},
                {"pinned": [random.randint(1, count)]},
            ]
        )
    return start


def change_at_random(random, request):
    request = deepcopy(request)
    items = request["items"]
    for at, item in enumerate(items):
        item.setdefault("id", str(at + 1))
    for _ in range(random.randint(1, 3)):
        item, container = random.choice(items), random.choice(request["containers"])
        match random.randrange(9):
            case 0 | 1:
                item["quantity"] += random.randint(1, 9)
            case 2 | 3:
                item["quantity"] = max(1, item["quantity"] - random.randint(1, 9))
            case 4 | 5:
                items.append(item | {"id": f"new {random.random()}", "stop": random.randint(1, 2)})
            case 6:
                item |= random.choice(
                    [{"stackable": False}, {"max_load_on_top": 1}, {"stop": 3}, {"weight": 9}]
                )
            case 7:
                items.remove(item) if len(items) > 1 else item.update(length=item["length"] / 2)
            case 8:
                container |= random.choice(
                    [{"quantity": 2}, {"max_offset": 0.2}, {"max_weight": 400}]
                )
    return request


@pytest.mark.parametrize("seed", seeds(40))
def test_random_starts_and_changes_give_a_sound_plan_or_name_the_fixed_boxes_at_fault(seed):
    random, request = Random(seed), varied_request(seed)
    plan = pack(request).to_dict()
    for start in (plan, fix_at_random(random, plan)):
        changed = change_at_random(random, request) | {"start": start}
        faults = []
        try:
            warnings = solved(changed)["warnings"]
        except InvalidInputError as error:
            faults, warnings = error.faults, []
        assert "unfinished" not in {each["code"] for each in warnings}
        assert all(fault.field.startswith("start") and start is not plan for fault in faults)


@pytest.mark.parametrize("seed", seeds(20))
def test_random_unchanged_requests_whose_boxes_are_all_loaded_move_nothing(seed):
    request = varied_request(seed)
    plan = pack(request).to_dict()
    again = solved(request | {"start": fix_at_random(Random(seed), plan)})
    is_no_better = all(
        again["summary"][key] == plan["summary"][key] for key in ("cost", "loaded_volume")
    )
    if is_no_better:
        assert (again["summary"]["moved"], again["containers"]) == (0, plan["containers"])
    else:
        assert again["summary"]["cost"] < plan["summary"]["cost"] or plan["unloaded"]


@needs_reference
@pytest.mark.parametrize("seed", seeds(12))
def test_random_new_cartons_have_a_way_in_past_those_on_board(seed):
    random, request = Random(seed), random_cartons(seed)
    start = pack(request).to_dict()
    start["containers"][0]["on_board"] = len(start["containers"][0]["placements"]) // 2
    rush = sized(*(10 * random.randint(20, 60) for _ in SIDES), id="rush", quantity=40)
    changed = request | {"items": [*request["items"], rush], "start": start}
    rate = runpy.run_path(f"{reference.FOLDER}/rate_plan.py")["rate"]
    assert rate(changed, solved(changed))["blocked"] == 0


def test_a_new_box_does_not_go_behind_what_is_on_board():
    wall = {"placements": cubes((20, 0, 0), (20, 0, 10)), "on_board": 2}
    plan = solved(started([wall], 8))
    assert corners_in(plan) == [(20, 0, 0), (20, 0, 10), (30, 0, 0), (30, 0, 10)]
    assert plan["summary"]["moved"] == 0


def test_pinned_boxes_keep_what_they_rest_on_and_are_loaded_in_their_turn():
    tower = {"placements": cubes((20, 0, 0), (20, 0, 10)), "pinned": [2]}
    plan = solved(started([tower], 8))
    assert (plan["summary"]["containers"], corners_in(plan)[0]) == (1, (0, 0, 0))


def test_a_closed_container_takes_nothing_and_is_used_whatever_it_costs():
    plan = solved(started([{"placements": cubes((0, 0, 0)), "closed": True}], 2))
    assert [len(each["placements"]) for each in plan["containers"]] == [1, 1]


def test_boxes_move_to_save_a_container_and_the_one_with_fixed_boxes_remains():
    loads = [
        {"placements": cubes((0, 0, 0), (10, 0, 0))},
        {"placements": cubes((0, 0, 0)), "on_board": 1},
    ]
    summary = solved(started(loads, 3))["summary"]
    assert (summary["containers"], summary["moved"]) == (1, 2)


def test_a_box_moves_to_let_in_one_more():
    beam = sized(30, 10, 10, id="beam")
    summary = solved(started([{"placements": cubes((15, 0, 0))}], 1, (40, 10, 10), [beam]))[
        "summary"
    ]
    assert (summary["containers"], summary["items_left"], summary["moved"]) == (1, 0, 1)


def test_a_line_that_shrinks_loses_the_boxes_that_bear_no_other():
    boxes = [*cubes((0, 0, 0), (10, 0, 0)), *cubes((10, 0, 10), item="lid")]
    plan = solved(started([{"placements": boxes}], 1, items=[CUBE | {"id": "lid"}]))
    assert (corners_in(plan), plan["summary"]["moved"]) == ([(10, 0, 0), (10, 0, 10)], 0)


def test_boxes_of_a_line_that_has_gone_are_dropped_and_a_free_box_gives_way_to_a_pinned_one():
    boxes = [*cubes((0, 0, 0), (5, 0, 0)), *cubes((30, 0, 0), item="gone")]
    plan = solved(started([{"placements": boxes, "pinned": [2]}], 2))
    assert ((5, 0, 0) in corners_in(plan), plan["summary"]["moved"]) == (True, 1)


def test_boxes_on_board_bear_only_what_they_may_and_count_toward_a_stack():
    request = started(
        [{"placements": cubes((0, 0, 0), (0, 0, 10)), "on_board": 2}], 30, (40, 10, 40)
    )
    request["items"][0]["max_stack"], request["containers"][0]["quantity"] = 2, 1
    assert solved(request)["summary"]["items_loaded"] == 8


def test_the_rear_of_a_load_slides_toward_the_door_when_boxes_behind_it_are_cancelled():
    row = {"placements": cubes((0, 0, 0), (10, 0, 0), (20, 0, 0), (30, 0, 0)), "on_board": 2}
    plan = solved(started([row], 3, (40, 10, 10), max_offset=0.05))
    assert (plan["summary"]["containers"], plan["summary"]["moved"]) == (1, 1)


def test_more_cargo_balances_what_is_on_board():
    request = started([{"placements": cubes((0, 0, 0)), "on_board": 1}], 2, max_offset=0.01)
    assert corners_in(solved(request)) == [(0, 0, 0), (30, 0, 0)]


@pytest.mark.parametrize(
    ("container", "fields", "place", "words"),
    [
        (
            {"placements": cubes((0, 0, 0), (5, 0, 0))},
            {},
            ".containers[0].placements[0]",
            "overlap",
        ),
        (
            {"placements": cubes((0, 0, 0), (5, 0, 0)), "on_board": 2},
            {},
            ".containers[0].placements[0]",
            "overlap",
        ),
        (
            {"placements": cubes((0, 0, 0), item="ball"), "on_board": 1},
            {},
            ".containers[0].placements[0].item",
            '"ball"',
        ),
        (
            {"placements": cubes((0, 0, 0)), "on_board": 2},
            {},
            ".containers[0].on_board",
            "which is 1, got 2",
        ),
        (
            {"placements": cubes((0, 0, 0)), "pinned": [1, 3]},
            {},
            ".containers[0].pinned[1]",
            "got 3",
        ),
        (
            {"placements": cubes((0, 0, 0)), "onboard": 1},
            {},
            ".containers[0].onboard",
            '"on_board"?',
        ),
        (
            {"placements": cubes((0, 0, 0)), "closed": True, "id": "van"},
            {},
            ".containers[0].id",
            '"van"',
        ),
        (
            {"placements": cubes((0, 0, 0), (20, 0, 10)), "pinned": [2]},
            {},
            ".containers[0].placements[1]",
            "placement 2 .* supported",
        ),
        (
            {"placements": cubes((0, 0, 0), (10, 0, 0)), "on_board": 2},
            {"max_weight": 1},
            ".containers[0]",
            "over its payload",
        ),
        (
            {"placements": cubes((0, 0, 0), (10, 0, 0), (20, 0, 0)), "on_board": 3},
            {},
            "",
            "3 loaded",
        ),
        (
            {"placements": cubes((0, 0, 0), (0, 0, 10)), "on_board": 2},
            {"max_offset": 0.1},
            "",
            "out of balance",
        ),
    ],
)
def test_a_bad_start_is_refused_with_the_place(container, fields, place, words):
    with pytest.raises(InvalidInputError, match=words.replace("?", r"\?")) as refusal:
        pack(started([container], 2, **fields))
    assert refusal.value.faults[0].field == f"start{place}"


def test_a_request_with_a_start_is_written_as_it_can_be_read():
    request = Request.parse(
        started([{"placements": cubes((0, 0, 0)), "on_board": 1, "weight": 7}], 2)
    )
    assert request.to_dict()["start"] == {
        "containers": [{"id": "1", "placements": cubes((0, 0, 0)), "on_board": 1}]
    }
    assert Request.from_json(request.to_json()) == request == Request.parse(request.to_brief_dict())


@pytest.mark.parametrize(
    ("corners", "rules"),
    [
        ([(20, 0, 0), (20, 0, 10), (30, 0, 0)], []),
        ([(20, 0, 0), (20, 0, 10), (0, 0, 0)], ["way_in"]),
        ([(20, 0, 0), (30, 0, 0)], ["on_board"]),
    ],
)
def test_a_review_holds_an_edit_to_what_is_on_board(corners, rules):
    request = started([{"placements": cubes((20, 0, 0), (20, 0, 10)), "on_board": 2}], 3)
    verdict = review(request, {"containers": [{"id": "1", "placements": cubes(*corners[::-1])}]})
    assert [each.rule for each in verdict.violations] == rules


def on_pallets(cartons, start=None, items=()):
    request = request_of(
        sized(2500, 2400, 2000), [CARTON | {"quantity": cartons}, *items], effort=100
    )
    return solved(request | {"pallets": [EUR]} | ({"start": start} if start else {}))


@pytest.mark.parametrize(
    ("cartons", "pallets"), [(60, 3), (55, 3), (48, 2), (40, 2), (70, 3), (90, 4)]
)
def test_pallets_lose_or_gain_boxes_where_they_stand(cartons, pallets):
    summary = on_pallets(cartons, on_pallets(60))["summary"]
    assert (summary["items_loaded"], summary["pallets"], summary["moved"]) == (cartons, pallets, 0)


def test_pallets_on_board_keep_their_names_and_their_boxes():
    start = on_pallets(60)
    start["containers"][0]["on_board"] = 3
    plan = on_pallets(66, start)
    assert plan["containers"][0]["placements"][:3] == start["containers"][0]["placements"]
    assert plan["pallets"][:2] == start["pallets"]
    assert (plan["summary"]["pallets"], plan["summary"]["items_left"]) == (4, 0)


@needs_reference
def test_cartons_around_a_pinned_crate_are_loaded_safely_and_line_by_line():
    cartons = [
        sized(600, 400, 400, quantity=60, weight=20),
        sized(500, 300, 350, quantity=120, weight=8),
        sized(400, 300, 250, quantity=150, weight=3),
    ]
    crate = sized(1200, 1000, 900, id="crate", weight=300)
    placement = {"item": "crate", "x": 2400, "y": 0, "z": 0, "dx": 1200, "dy": 1000, "dz": 900}
    request = request_of(sized(5896, 2350, 2393), [*cartons, crate], effort=5000)
    request["start"] = {"containers": [{"id": "1", "placements": [placement], "pinned": [1]}]}
    rating = runpy.run_path(f"{reference.FOLDER}/rate_plan.py")["rate"](request, solved(request))
    assert (rating["blocked"], rating["can_fall"], rating["crushing"]) == (0, 0, 0)
    assert rating["open_lines"] < 2
