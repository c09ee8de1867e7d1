"""How what is on board carries over from one plan to the next."""

import random
from collections import Counter

import pytest

from loadplan.jobs.revisions.comparison import compare
from loadplan.jobs.revisions.loading import Loading, Transition
from loadplan.model.start import Start

CUBE = {"y": 0, "z": 0, "dx": 1, "dy": 1, "dz": 1}


def plan_of(rows, pallets=None):
    """Each row has a container's boxes in loading order, as (item, x)."""
    containers = [
        {"id": "van", "placements": [CUBE | {"item": item, "x": x} for item, x in row]}
        for row in rows
    ]
    return Start.parse({"containers": containers, "pallets": pallets})


def transition(before, after, was_on_board=None, names=("old", "new")):
    origins = compare(before, after, was_on_board).origins
    targets = {origin: at for at, origin in enumerate(origins) if origin is not None}
    return Transition(names[0], before, names[1], after, targets)


def on_board(loading, plan):
    firsts = [each.placements[:n] for each, n in zip(plan.containers, loading.counts, strict=True)]
    surplus = [entry.placements for entry in loading.take_off]
    return Counter(box for boxes in firsts + surplus for box in boxes)


def random_plan(chance):
    rows = [
        [(chance.choice("aaab"), x) for x in range(chance.randint(1, 5))]
        for _ in range(chance.randint(1, 3))
    ]
    return plan_of([row[::-1] if chance.random() < 0.2 else row for row in rows])


@pytest.mark.parametrize("is_late", [False, True])
def test_every_loaded_box_stays_counted_or_is_listed_to_come_off(is_late):
    chance = random.Random(1)
    for _ in range(150):
        first, second, third = (random_plan(chance) for _ in range(3))
        ticks = [chance.randint(0, len(each.placements)) for each in first.containers]
        early = [chance.randint(0, count) for count in ticks] if is_late else ticks
        step = transition(first, second, early)

        loading = Loading.empty("old", first).ticked(early).carried(step).ticked_late(step, ticks)

        loaded = on_board(Loading.empty("old", first).ticked(ticks), first)
        assert on_board(loading, second) == loaded
        onward = transition(second, third, loading.counts, ("new", "newer"))
        assert on_board(loading.carried(onward), third) == loaded


def test_boxes_that_the_new_plan_only_loads_in_another_order_stay():
    before, after = plan_of([[("a", 0), ("b", 1)]]), plan_of([[("b", 1), ("a", 0), ("c", 2)]])
    loading = Loading.empty("old", before).ticked([2]).carried(transition(before, after))
    assert (loading.counts, loading.take_off) == ((2,), ())


def test_a_pallet_that_is_built_differently_under_the_same_id_comes_off():
    def with_pallet_of(item):
        pallet = {"id": "P1", "pallet": "eur", "placements": [CUBE | {"item": item, "x": 0}]}
        return plan_of([[("P1", 0)]], [pallet])

    before, after = with_pallet_of("a"), with_pallet_of("b")
    loading = Loading.empty("old", before).ticked([1]).carried(transition(before, after))
    assert loading.counts == (0,)
    assert [box.item for entry in loading.take_off for box in entry.placements] == ["P1"]
