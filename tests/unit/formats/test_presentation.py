"""What a reader is told of a plan, before any page, paper or table lays it out."""

import json

import pytest

from loadplan import Request
from loadplan.formats.presentation.browser_json import write_presentation
from loadplan.formats.presentation.letters import letters_of
from loadplan.model.layout import Layout
from loadplan.model.plan import Reason
from loadplan.reviewing.review import review
from tests.advised import GAP, WALLS, stored, vans, warning
from tests.palletised import palletised, placed
from tests.ruled import ruled

HOLD = {"id": "hold", "length": 100, "width": 100, "height": 100}
CUBE = {"id": "box", "length": 10, "width": 10, "height": 10}


def presented(request, plan):
    return json.loads(write_presentation(request, stored(plan)))


def by_hand(item, cuboids, **fields):
    """The presentation of one container, with a box of `item` in each cuboid."""
    items = [{"quantity": len(cuboids)} | CUBE | item]
    request = Request.parse({"containers": [HOLD | {"quantity": 1}], "items": items} | fields)
    boxes = [placed("box", *cuboid) for cuboid in cuboids]
    layout = Layout.parse({"containers": [{"id": "hold", "placements": boxes}]})
    return presented(request, review(request, layout).plan.to_dict())


def lines_of(shown):
    return [line["text"] for step in shown["loads"][0]["steps"] for line in step["lines"]]


@pytest.mark.parametrize(
    ("lefts", "pattern"),
    [
        ((0, 10), "2 across"),
        ((0, 12), "2 across (2 mm apart)"),
        ((0, 90), "2 spaced 80 mm apart"),
        ((0, 10, 90), "as drawn"),
    ],
)
def test_boxes_are_across_only_if_they_stand_side_by_side(lefts, pattern):
    [line] = lines_of(by_hand({}, [(0, y, 0, 10, 10, 10) for y in lefts]))

    assert line == f"upright, {pattern}; against the front wall, at the left wall, on the floor"


@pytest.mark.parametrize(
    ("item", "extents", "pose"),
    [
        ({"height": 30}, (10, 10, 30), "upright"),
        ({"height": 30}, (30, 10, 10), "on its side (10 mm tall)"),
        ({"length": 30}, (10, 10, 30), "on end (30 mm tall)"),
        ({"length": 30}, (30, 10, 10), "lying flat (10 mm tall)"),
        ({"length": 30, "rotation": "upright"}, (30, 10, 10), "upright"),
        ({"length": 30, "rotation": ["width"]}, (30, 10, 10), "on its side (10 mm tall)"),
    ],
)
def test_a_box_that_lies_is_not_called_upright(item, extents, pose):
    [line] = lines_of(by_hand(item, [(5, 6, 0, *extents)]))

    assert line.startswith(pose)
    assert line.endswith("; 5 mm from the front, 6 mm from the left, on the floor")


def test_a_light_box_in_tonnes_does_not_weigh_0():
    shown = by_hand({"weight": 0.0004}, [(0, 0, 0, 10, 10, 10)], units={"weight": "t"})

    [load], [piece] = shown["loads"], shown["pieces"]
    weights = shown["totals"]["Weight"], load["facts"]["Weight"], load["steps"][0]["weight"]
    assert {*weights, piece["weight"]} == {"0.0004 t"}


@pytest.mark.parametrize(
    ("item", "marks"),
    [
        ({"weight": 60, "max_load_on_top": 90}, ["Heavy", "Max 90 lb on top"]),
        ({"weight": 50, "stackable": False, "floor_only": True}, ["Floor only", "Nothing on top"]),
        ({"rotation": ["height"], "max_stack": 4}, ["This side up", "Max 4 high"]),
    ],
)
def test_an_item_has_its_handling_marks(item, marks):
    shown = by_hand(item, [(0, 0, 0, 10, 10, 10)], units={"weight": "lb"})

    assert shown["pieces"][0]["marks"] == marks


def test_a_gap_is_due_in_a_step_that_ends_before_it_is_walled_in():
    across_the_gap = [box | {"y": 400} for box in WALLS[4:6]]
    [load] = presented(*vans(placements=WALLS[:4] + across_the_gap, securing=[GAP]))["loads"]

    assert [step["amount"] for step in load["steps"]] == ["4 boxes", "2 boxes"]
    assert [(place["due"], place["step"]) for place in load["places"]] == [(4, 1)]


@pytest.mark.parametrize(("start", "length", "due"), [(0, 2400, 1), (600, 1800, 3), (0, 1200, 4)])
def test_a_long_gap_beside_the_load_is_due_where_it_begins(start, length, due):
    [load] = presented(*vans(securing=[GAP | {"x": start, "dx": length}]))["loads"]

    [place] = load["places"]
    assert (place["due"], place["step"]) == (due, 1)
    assert ("bit by bit" in place["means"]) == (length > 1200)
    assert place["until_step"] == (len(load["steps"]) if length > 1200 else None)


def test_each_of_14_containers_keeps_its_warning_though_the_overview_folds_them():
    warnings = [warning("needs_securing", f"No. {n}") | {"containers": [n]} for n in range(1, 15)]
    request, plan = vans(14, warnings)
    for number, loaded in enumerate(plan["containers"]):
        loaded["weight"] = number

    shown = presented(request, plan)

    assert [load["notes"] for load in shown["loads"]] == [[f"No. {n}"] for n in range(1, 15)]
    assert (len(shown["warnings"]), len(shown["more_warnings"]), shown["notes"]) == (3, 11, [])


def test_a_warning_of_a_loose_box_after_pallets_names_the_step_that_loads_it():
    request, plan = palletised(1)
    about_a_drum = warning("hard_to_reach", "Mind box 2.") | {"containers": [1], "placement": 7}

    [load] = presented(request, plan | {"warnings": [about_a_drum]})["loads"]

    assert load["steps"][-1]["lines"][-1]["piece"] == "drum"
    assert load["notes"] == [f"Mind box 2. See step {len(load['steps'])}."]
    assert len(load["steps"]) > 1


@pytest.mark.parametrize("prefix", ["PAL", "PAL1-"])
def test_no_pallet_is_lettered_as_an_item_is_named(prefix):
    _, plan = palletised(0)
    for number, built in enumerate(plan["pallets"], 1):
        built["id"] = f"{prefix}{number}"
    request = Request.parse({"containers": [HOLD], "items": [CUBE | {"id": "P1"}]})

    letters = letters_of(request, stored(plan))

    assert "P1" not in letters.values()
    assert len(set(letters.values())) == 3


@pytest.mark.parametrize("reason", Reason)
@pytest.mark.parametrize(
    "rule", ["rotation", "stackable", "max_load_on_top", "max_stack", "floor_only", "of_later"]
)
def test_no_reason_shows_the_name_of_a_field(reason, rule):
    request, plan = ruled(valves_left=1, rule=rule)
    plan["unloaded"][1]["reason"] = reason

    [line] = presented(request, plan)["missing"]

    assert rule not in line["why"]


@pytest.mark.parametrize(
    ("item", "left", "fields", "helps"),
    [
        ({}, {"reason": "no_space"}, {}, True),
        ({"weight": 8}, {"reason": "too_heavy", "rule": "max_weight"}, {}, True),
        ({"weight": 9}, {"reason": "too_heavy", "rule": "max_weight"}, {}, False),
        ({}, {"reason": "too_large"}, {}, False),
        ({}, {"reason": "no_space", "rule": "obstacles"}, {}, False),
        ({}, {"reason": "no_space", "rule": "pallets"}, {}, False),
        ({"filler": True}, {"reason": "no_space"}, {}, False),
        ({}, {"reason": "no_space"}, {"warnings": [warning("unfinished", "No time.")]}, False),
        ({}, {"reason": "no_space"}, {"algorithm": "manual"}, False),
    ],
)
def test_more_containers_are_offered_only_where_they_would_help(item, left, fields, helps):
    request, plan = vans()
    asked = request.to_dict()
    asked["containers"][0]["quantity"] = 1
    asked["items"].append(CUBE | item)
    plan |= {"unloaded": [{"item": "box", "quantity": 1} | left]} | fields

    assert presented(Request.parse(asked), plan)["more_containers_help"] == helps


def test_boxes_that_a_person_left_out_are_only_not_placed():
    shown = by_hand({"quantity": 3}, [(0, 0, 0, 10, 10, 10)])

    assert [(line["quantity"], line["why"]) for line in shown["missing"]] == [(2, "not placed")]
    assert not shown["is_optimal"]


def test_what_is_spare_is_what_no_box_takes():
    facts = presented(*vans())["loads"][0]["facts"]

    # 3 x 1.2 x 1.3 m, less eight crates of 0.288 m3.
    assert [facts[f"Spare {name}"] for name in ("volume", "payload")] == ["2.38 m³", "0 kg"]


def test_like_containers_are_told_of_once():
    shown = presented(*vans(300))

    assert [load["title"] for load in shown["loads"]] == ["Containers 1 to 300: van, loaded alike"]
    assert shown["containers"] == [0] * 300


def test_a_plan_that_breaks_the_rules_is_presented_with_its_warning():
    shown = by_hand({}, [(-5, 0, 95, 10, 10, 10)] * 2)

    assert shown["totals"]["Boxes loaded"] == "2"
    assert shown["warnings"][0]["severity"] == "danger"
