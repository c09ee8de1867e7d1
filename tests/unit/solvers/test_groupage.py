"""Whole containers against groupage by rate. Every plan here has passed the checker."""

from random import Random

import pytest

import loadplan

WHOLE = {"id": "whole", "length": 6000, "width": 2000, "height": 2000, "cost": 1900}
ROOM = {"id": "groupage", "length": 12000, "width": 2300, "height": 2300}


def by_rate(name="groupage", cost=0, **rate):
    return ROOM | {"id": name, "cost": cost, "rate": rate}


def cubes(quantity, weight=200, **rules):
    sides = {"length": 1000, "width": 1000, "height": 1000}
    return {"id": f"cube {weight}", **sides, "weight": weight, "quantity": quantity, **rules}


def packed(containers, items, start=None, **options):
    request = {"containers": containers, "items": items, "options": {"effort": 3000, **options}}
    return loadplan.pack(request | ({"start": start} if start else {}))


@pytest.mark.parametrize(
    ("containers", "items", "cost"),
    [
        ([WHOLE, by_rate(per_m3=100)], [cubes(29)], 2400),
        ([WHOLE, by_rate(per_m3=100)], [cubes(23)], 1900),
        ([WHOLE, by_rate(cost=350, per_m3=100)], [cubes(2)], 350),
        ([WHOLE, by_rate(per_m3=100, per_tonne=100)], [cubes(24), cubes(6, 3000)], 2500),
        (
            [by_rate("sea", per_m3=100), by_rate("road", per_tonne=100)],
            [cubes(5), cubes(5, 3000)],
            600,
        ),
        ([by_rate(per_floor_metre=240)], [cubes(6)], 300),
        ([by_rate(per_floor_metre=240) | {"quantity": 1}], [cubes(6)], 300),
        ([by_rate(per_floor_metre=240)], [cubes(6, stackable=False)], 600),
    ],
)
def test_the_cheapest_mix_is_found_and_proved(containers, items, cost):
    plan = packed(containers, items, min_support=1)
    summary = plan.summary
    assert (summary.items_left, summary.cost, summary.lower_bound) == (0, cost, cost)
    assert summary.meets_lower_bound


def test_filler_goes_only_into_what_is_paid_for():
    plan = packed([by_rate(cost=500, per_m3=100)], [cubes(2), cubes(9, 10, filler=True)])
    assert (plan.summary.cost, plan.summary.items_loaded) == (500, 5)


def test_the_last_container_saves_its_charge():
    assert packed([WHOLE, by_rate(per_m3=100)], [cubes(29)]).last_container.cost == 500


def test_groupage_that_has_grown_gives_way_to_a_whole_container():
    containers = [WHOLE, by_rate(per_m3=100)]
    start = packed(containers, [cubes(12)]).to_dict()
    assert packed(containers, [cubes(23)], start).summary.cost == 1900


@pytest.mark.parametrize("seed", range(6))
def test_no_plan_beats_the_bound_and_groupage_makes_none_dearer(seed):
    random = Random(seed)
    items = [
        {side: random.randrange(500, 1500, 100) for side in ("length", "width", "height")}
        | {"id": str(line), "weight": random.choice([50, 400, 2000])}
        | {"quantity": random.randint(1, 12), "stackable": random.random() < 0.7}
        for line in range(random.randint(1, 4))
    ]
    names = random.sample(["per_m3", "per_tonne", "per_floor_metre"], random.randint(1, 3))
    rated = by_rate(cost=random.choice([0, 300]), **{n: random.randint(40, 300) for n in names})
    mixed = packed([WHOLE, rated], items).summary
    whole = packed([WHOLE], items, arrangement="compact").summary
    others = [
        packed(containers, items, algorithm="laff").summary
        for containers in ([rated], [WHOLE, rated])
    ]
    assert all(mixed.lower_bound <= each.cost for each in (mixed, whole, *others))
    assert mixed.cost <= whole.cost
