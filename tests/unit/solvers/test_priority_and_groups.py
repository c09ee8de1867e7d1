"""What goes first, what only fills up, and what travels with what, in every algorithm."""

from collections import Counter

import pytest

from harness import reference
from loadplan import pack
from tests.unit.solvers.loads import request_of, sized, solved

PALLET = sized(20, 10, 20, deck_height=1)


def cubes(name, quantity, **fields):
    return sized(10, 10, 10, id=name, quantity=quantity, **fields)


def row(places, **fields):
    """A container for so many cubes."""
    return sized(10 * places, 10, 10, **fields)


def contents(plan):
    loads = (
        Counter(placed["item"] for placed in each["placements"]) for each in plan["containers"]
    )
    return sorted(map(dict, loads), key=lambda load: sorted(load.items()))


def left_in(plan):
    return {line["item"]: (line["quantity"], line.get("rule")) for line in plan["unloaded"]}


def codes(plan):
    return [warning["code"] for warning in plan["warnings"]]


def grouped(containers, quantities, groups, options, **fields):
    items = [cubes(name, count, group=name[0]) for name, count in quantities.items()]
    return solved(request_of(containers, items, **options) | {"groups": groups} | fields)


@pytest.mark.parametrize("algorithm", ["blocks", "hibha", "laff"])
def test_a_complete_group_shares_its_cargo_out_among_the_containers_of_its_filler(algorithm):
    items = [cubes("goods", 3, group="set"), cubes("extra", 9, group="set", filler=True)]
    request = request_of([row(4)], items, algorithm=algorithm, effort=300)
    plan = solved(request | {"groups": {"set": {"complete": True}}})
    assert contents(plan) == [{"goods": 1, "extra": 3}] * 3


@pytest.mark.skipif(reference.FOLDER is None, reason="needs the published instances")
def test_the_published_rule_cases_meet_what_they_expect():
    for case in reference.instances("rule-cases"):
        summary = solved(case["request"] | {"options": {"effort": 300}})["summary"]
        for key, limit in case["expect"].items():
            figure, _, side = key.rpartition("_")
            assert (summary[figure] - limit) * (1 if side == "max" else -1) <= 0, case["name"]


@pytest.mark.parametrize("containers", [1, 2])
def test_a_small_urgent_box_goes_before_any_amount_of_other_cargo(options, containers):
    items = [sized(30, 10, 10, id="bulk", quantity=2), sized(1, 1, 1, id="urgent", priority=1)]
    plan = solved(request_of(row(3, quantity=containers), items, **options))
    assert left_in(plan) == {"bulk": (3 - containers, "priority")}


def test_priorities_count_when_containers_run_out_although_their_volume_would_do(options):
    items = [sized(6, 6, 6, id=str(rank), priority=rank) for rank in range(3)]
    items[0] |= {"length": 7}
    assert left_in(solved(request_of(row(1, quantity=2), items, **options))) == {
        "0": (1, "priority")
    }


def test_where_the_payload_runs_out_the_heavy_urgent_box_still_goes(options):
    items = [cubes("light", 5, weight=1), cubes("heavy", 1, weight=9, priority=1)]
    plan = solved(request_of(row(6, quantity=1, max_weight=10), items, **options))
    assert contents(plan) == [{"heavy": 1, "light": 1}]


def test_filler_takes_the_room_that_is_left_and_adds_or_enlarges_no_container(options):
    offers = [row(4, cost=2), row(9, cost=5)]
    plan = solved(
        request_of(offers, [cubes("order", 5), cubes("stock", 50, filler=True)], **options)
    )
    summary = plan["summary"]
    assert (summary["cost"], summary["items_loaded"], summary["filler_left"]) == (4, 8, 47)
    assert left_in(plan) == {"stock": (47, "filler")}
    assert codes(plan) == []


def test_urgent_boxes_for_the_first_stop_get_room_although_they_are_loaded_last(options):
    items = [cubes("bulk", 999, stop=2), cubes("urgent", 45, stop=1, priority=1)]
    plan = solved(request_of(sized(100, 30, 30, quantity=1), items, **options))
    [load] = contents(plan)
    assert load["urgent"] == 45
    assert load["bulk"] >= (45 if options["algorithm"] == "blocks" else 30)


def test_filler_for_a_later_stop_finds_its_place_behind_the_cargo():
    items = [cubes("order", 1, stop=1), cubes("stock", 9, filler=True, stop=2)]
    assert contents(solved(request_of(row(3), items, effort=300))) == [{"order": 1, "stock": 2}]


@pytest.mark.parametrize(("offered", "taken", "length"), [(100, 9, 90), (2, 2, 40)])
def test_if_all_is_filler_the_one_container_that_suits_it_is_filled(
    options, offered, taken, length
):
    plan = solved(request_of([row(4), row(9)], [cubes("a", offered, filler=True)], **options))
    assert [(len(each["placements"]), each["length"]) for each in plan["containers"]] == [
        (taken, length)
    ]


def test_filler_does_not_travel_when_nothing_else_can(options):
    plan = solved(
        request_of(row(2), [sized(99, 99, 99), cubes("stock", 2, filler=True)], **options)
    )
    assert (plan["containers"], left_in(plan)["stock"]) == ([], (2, "filler"))


def test_orders_that_stay_together_are_paired_so_as_to_fill_their_containers(options):
    sizes = {"a": 4, "b": 3, "c": 2, "d": 1}
    plan = grouped(row(5), sizes, {name: {"together": True} for name in sizes}, options)
    assert contents(plan) == [{"a": 4, "d": 1}, {"b": 3, "c": 2}]


def test_the_lower_bound_knows_that_large_groups_and_enemies_need_a_container_each(options):
    sizes = {"a": 3, "b": 3, "c": 3}
    together = grouped(row(5), sizes, {name: {"together": True} for name in sizes}, options)
    apart = grouped(
        row(9), sizes, {"a": {"apart_from": ["b", "c"]}, "b": {"apart_from": ["c"]}}, options
    )
    for plan in (together, apart):
        assert (plan["summary"]["containers"], plan["summary"]["lower_bound"]) == (3, 3)


@pytest.mark.parametrize(("complete", "left"), [(False, 2), (True, 7)])
def test_a_group_that_fits_no_container_is_said_to_be_so(options, complete, left):
    groups = {"a": {"together": True, "complete": complete}, "b": {"together": True}}
    plan = grouped([row(2, cost=1), row(5, cost=9)], {"a": 7, "b": 2}, groups, options)
    assert left_in(plan) == {"a": (left, "together")}
    [warning] = plan["warnings"]
    assert warning["code"] == "group_too_large"
    assert '"a" must stay together, but it fits no container: it needs 140%' in warning["message"]


def test_a_complete_group_may_take_several_containers_but_is_never_cut(options):
    groups = {"a": {"complete": True}, "b": {"complete": True}}
    plan = grouped(row(3, quantity=2), {"a": 7, "b1": 2, "b2": 3}, groups, options)
    assert left_in(plan) == {"a": (7, "complete")}


def test_one_box_that_no_container_takes_holds_back_its_complete_group(options):
    items = [
        cubes("table", 1, group="set"),
        sized(99, 99, 99, id="top", group="set"),
        cubes("lamp", 1),
    ]
    plan = solved(request_of(row(3), items, **options) | {"groups": {"set": {"complete": True}}})
    assert left_in(plan) == {"table": (1, "complete"), "top": (1, None)}


@pytest.mark.parametrize("containers", [[row(9, quantity=1)], []])
def test_of_two_groups_that_stay_apart_one_container_takes_the_larger(containers):
    options = {"algorithm": "auto" if containers else "laff", "effort": 200}
    plan = grouped(containers, {"a": 2, "b": 3}, {"a": {"apart_from": ["b"]}}, options)
    assert (left_in(plan), codes(plan)) == ({"a": (2, "apart_from")}, [])


def test_a_rule_for_a_group_that_no_item_is_in_gives_a_warning(options):
    plan = grouped(row(2), {"a": 1}, {"a": {"apart_from": ["tee"]}}, options)
    assert codes(plan) == ["unknown_group"]
    assert '"tee"' in plan["warnings"][0]["message"]


def test_groups_have_pallets_of_their_own_and_these_obey_the_rules(options):
    groups = {"a": {"together": True, "apart_from": ["b"]}}
    plan = grouped(sized(80, 10, 30), {"a": 5, "b": 1}, groups, options, pallets=[PALLET])
    assert sorted(len(each["placements"]) for each in plan["containers"]) == [1, 2]


def test_filler_fills_the_pallets_and_adds_none(options):
    items = [cubes("order", 5), cubes("stock", 50, filler=True)]
    summary = solved(request_of(sized(80, 10, 30), items, **options) | {"pallets": [PALLET]})[
        "summary"
    ]
    assert (summary["pallets"], summary["items_loaded"]) == (2, 8)


def test_the_only_pallet_takes_the_urgent_boxes_and_is_filled_with_the_rest():
    items = [cubes("bulk", 8), cubes("urgent", 1, priority=1)]
    plan = pack({"pallets": [PALLET | {"quantity": 1}], "items": items, "options": {"effort": 200}})
    assert [(line.item, line.quantity) for line in plan.unloaded] == [("bulk", 5)]
