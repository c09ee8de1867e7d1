"""What the commands print of a plan's pallets, floor metres, securing and warnings."""

import re

import pytest

from loadplan.cli.plan_summary import counts_line, show_summary
from tests.advised import FACE, GAP, stored, vans, warning, without_advice
from tests.palletised import palletised


@pytest.fixture
def summary(capsys):
    def printed(plan):
        show_summary("Order", stored(plan), [])
        return capsys.readouterr().out

    return printed


def test_places_are_counted_and_the_largest_of_each_kind_is_located(summary):
    out = summary(vans(2, securing=[GAP | {"dx": 200}, GAP, FACE])[1])

    assert out.splitlines()[-7:] == [
        "To secure: 4 gaps, 2 faces. This is advice, not a lashing calculation.",
        "Containers 1-2, each: 2 gaps, 1 face",
        "  Largest gap, to fill with airbags or dunnage:",
        "    0 to 1,200 mm from the front, 800 to 1,200 mm from the left, 0 to 1,200 mm up",
        "  Largest face, to hold with a net, straps or a bulkhead:",
        "    2,400 mm from the front, 0 to 800 mm from the left, 0 to 1,200 mm up",
        "Lashing and the segregation of dangerous goods are not checked.",
    ]


@pytest.mark.parametrize(("length", "is_shown"), [(2500, True), (2499, False)])
def test_floor_metres_are_given_for_vehicles_only(summary, length, is_shown):
    out = summary(vans(length=length)[1])

    assert bool(re.search(r"Floor metres.* 0\.8 ", out, re.DOTALL)) == is_shown


def test_hundreds_of_containers_stay_short_and_keep_the_largest_place_and_a_rare_warning(summary):
    warnings = [warning("needs_securing", f"Container {n} is open.") for n in range(1, 301)]
    _, plan = vans(300, [*warnings, warning("hard_to_reach", "Far \x1b[2J")])
    for number, loaded in enumerate(plan["containers"], 1):
        loaded["securing"] = [GAP | {"dz": 200 + number}] * 20

    out = summary(plan)

    assert len(out.splitlines()) < 60
    assert "To secure: 6,000 gaps." in out
    assert "Container 300: 20 gaps" in out
    assert "Warning: Far \\x1b[2J\nand 297 more" in out


def test_an_old_plan_says_nothing_of_either(summary):
    out = summary(without_advice(vans()[1]))

    assert "Centre of gravity" in out
    assert not re.search("secur|metres", out)


def test_pallets_are_listed_and_each_container_counts_them_and_their_boxes(summary):
    out = summary(palletised()[1])

    assert "Built 10 pallets. Loose boxes: 4." in out
    assert re.search(r"P1 +euro +60 . tea +8 +1,150 +145\n", out)
    assert re.search(r"Pallets +Boxes.*\n1-2 +truck +5 +247 ", out, re.DOTALL)


def test_pallets_alone_are_not_said_to_be_in_containers(summary):
    out = summary(palletised(0)[1])

    assert "Loaded 245 of 245 boxes on 5 pallets, " in out
    assert not re.search("container|cost", out, re.IGNORECASE)
    assert counts_line(0, 245, 0, 5) == "pallets 5, boxes loaded 245, left 0"


def test_a_box_that_no_pallet_takes_is_not_blamed_on_the_containers(summary):
    left = {"item": "tea", "quantity": 1, "reason": "too_large", "rule": "pallets"}

    assert "too large for any pallet" in summary(palletised()[1] | {"unloaded": [left]})
