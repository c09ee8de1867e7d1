"""What a driver and a haulier are told: axle loads, the floor plan, freight and dangerous goods."""

import csv
import io
import json
import random

import pytest
from openpyxl import load_workbook

from loadplan import Request, pack
from loadplan.cli.plan_summary import show_summary
from loadplan.formats.presentation.browser_json import write_presentation
from loadplan.formats.presentation.figures import Measures
from loadplan.formats.presentation.leftovers import why_left
from loadplan.formats.presentation.violation_words import explain, without_repeats
from loadplan.formats.writers.plan_csv import write_csv
from loadplan.formats.writers.plan_xlsx import write_workbook
from loadplan.model.plan import Leftover, Plan
from tests.on_the_road import CURTAIN, EUR, PAINT, by_hand, round_of

SEMI = {"preset": "trailer-13.6m", "vehicle": {"preset": "eu-semi"}}


def presented(request, verdict):
    return json.loads(write_presentation(request, verdict.plan))


def load_of(*given):
    return presented(*by_hand(*given))["loads"][0]


def rows_of(request, plan, sheet):
    return list(load_workbook(io.BytesIO(write_workbook(request, plan)))[sheet].values)


def test_axle_loads_are_set_against_the_limits_of_a_written_vehicle():
    block = {"id": "block", "length": 12000, "width": 2000, "height": 500, "weight": 24000}
    request, verdict = by_hand(SEMI, [block], [("block", 800, 0, 0)])
    weighing = presented(request, verdict)["loads"][0]["weighing"]

    assert [bar["words"] for bar in weighing["legs"][0]["bars"]] == [
        *("6,569", "9,731", "21,750", "38,050")
    ]
    assert weighing["columns"][1] == {
        "name": "drive",
        "limits": "max 11,500 kg, min 24.3% of gross",
    }
    assert weighing["verdict"] == "Within the limits at departure."
    assert "assumed" not in weighing["basis"]
    drive = rows_of(request, verdict.plan, "Axle loads")[2]
    assert drive[2:7] == pytest.approx(("At departure", "drive", 9731, 11500, 9248), abs=1)


def test_an_assumed_vehicle_says_so_and_shows_the_stop_after_which_it_fails(capsys):
    items = [EUR | {"id": "far", "weight": 9000, "stop": 2}, EUR | {"id": "near", "weight": 6000}]
    request, verdict = by_hand(CURTAIN, items, [("far", 0, 0, 0), ("near", 12400, 0, 0)])
    weighing = presented(request, verdict)["loads"][0]["weighing"]

    assert weighing["verdict"] == "After stop 1, the drive axle is over its limit."
    assert weighing["brief"] == "Past a limit (vehicle assumed)"
    assert [leg["bars"][1]["is_broken"] for leg in weighing["legs"]] == [False, True]
    show_summary("Plan", verdict.plan, [], request)
    assert weighing["verdict"] in capsys.readouterr().out
    show_summary("Plan", verdict.plan, [])
    assert "limit" not in capsys.readouterr().out.split("To secure")[0]


def test_a_long_round_draws_the_tightest_stops_and_the_workbook_has_all():
    request, verdict = round_of(30)
    weighing = presented(request, verdict)["loads"][0]["weighing"]

    assert (len(weighing["legs"]), weighing["legs"][0]["name"]) == (24, "At departure")
    assert weighing["rest"] == "The workbook has the 6 stops with more room."
    assert len(rows_of(request, verdict.plan, "Axle loads")) == 1 + 30 * 4


def test_the_editor_names_an_overloaded_axle_once_with_its_stop_and_its_unit():
    axles = {"front": {"x": 0, "max_load": 1000}, "rear": {"x": 10000, "max_load": 9000}}
    items = [EUR | {"id": f"s{n}", "weight": 100 if n == 2 else 1200, "stop": n} for n in (1, 2, 3)]
    places = [("s3", 0, 0, 0), ("s2", 1200, 0, 0), ("s1", 12400, 0, 0)]
    request, verdict = by_hand(CURTAIN | {"axles": axles}, items, places)
    say = Measures(request.units, 0)

    assert len(verdict.violations) == 2
    assert [explain(each, (), say)[:2] for each in without_repeats(verdict.violations)] == [
        (
            "After stop 1, the front axle bears 1,210 kg, over its limit of 1,000 kg.",
            "Move heavy cargo for later stops away from that axle, or set some aside.",
        )
    ]
    left = Leftover(item="s1", quantity=1, reason="too_heavy", rule="vehicle")
    assert why_left(left) == "over an axle's limit or the vehicle's gross weight"


def test_a_stack_is_named_from_the_top_down_with_its_stops_and_its_weight():
    items = [EUR | {"id": "tiles", "stop": 2}, PAINT | {"weight": 100}]
    floor = load_of(CURTAIN, items, [("tiles", 0, 0, 0), ("paint", 0, 0, 1000)])["floor"]

    assert [each["words"] for each in floor["patches"]] == [
        ["◆ B on A", "stops 1\N{EN DASH}2", "600 kg"]
    ]
    assert [axle["name"] for axle in floor["axles"]] == ["steer", "drive", "trailer"]


@pytest.mark.parametrize("seed", range(5))
def test_every_carton_is_counted_in_one_zone_and_no_patch_covers_another(seed):
    chance = random.Random(seed)
    carton = {"id": "carton", "length": 400, "width": 400, "height": 300, "weight": 10}
    places = []
    for x, y in ((x, y) for x in range(0, 12000, 1200) for y in range(0, 2400, 800)):
        cartons = [(x + dx, y + dy) for dx in (0, 400, 800) for dy in (0, 400)]
        stacked = [("carton", *at, z) for at in cartons for z in (0, 300)]
        places += [("eur", x, y, 0)] if chance.random() < 0.3 else stacked
    patches = load_of(CURTAIN, [carton, EUR | {"id": "eur"}], places)["floor"]["patches"]

    assert sum(count for each in patches for _, count in each["picks"]) == len(places)
    assert len(patches) <= 30
    for at, (x, y, dx, dy) in enumerate(rectangles := [each["at"] for each in patches]):
        assert not any(
            u < x + dx and x < u + du and v < y + dy and y < v + dv
            for u, v, du, dv in rectangles[:at]
        )


def test_a_piece_that_is_cut_off_from_the_rear_goes_in_and_out_by_its_side():
    items = [EUR | {"id": "late", "stop": 2}, EUR | {"id": "early", "forklift": False}]
    places = [("late", 0, 0, 0), ("late", 1200, 800, 0), ("early", 0, 800, 0)]
    load = load_of(CURTAIN, items, places)
    lines = [line["text"] for step in load["steps"] for line in step["lines"]]

    assert [line.startswith("load from the right; ") for line in lines] == [False, False, True]
    assert "at the left edge" in lines[0]
    assert ["B", "stop 1", "500 kg", "out from the right"] in [
        each["words"] for each in load["floor"]["patches"]
    ]
    sides = {place["deed"] for place in load["places"] if place["is_side"]}
    assert sides == {"Strap down the side"}
    assert not any("airbags" in place["means"] for place in load["places"])


def test_twelve_eur_pallets_are_4_8_floor_metres_wherever_figures_are_shown(capsys):
    places = [("eur", 1200 * row, 800 * at, 0) for row in range(6) for at in range(2)]
    request, verdict = by_hand(CURTAIN, [EUR | {"id": "eur", "group": "Acme"}], places)
    shown = presented(request, verdict)
    facts = shown["loads"][0]["facts"]

    assert [words for label, words in facts.items() if "metres" in label] == ["4.8"]
    assert shown["groups"][0]["Floor metres"] == "4.8"
    assert rows_of(request, verdict.plan, "Freight")[2][2:] == ("Acme", 12, 11.52, 6000, 4.8)
    show_summary("Plan", verdict.plan, [], request)
    assert capsys.readouterr().out.count(" 4.8") == 2


def test_dangerous_goods_are_marked_and_their_columns_come_last():
    left = PAINT | {"id": "acid", "hazard_class": "=8", "un_number": "UN1789", "quantity": 1}
    request, verdict = by_hand(CURTAIN, [PAINT, left], [("paint", 0, 0, 0)])
    shown = presented(request, verdict)
    header, row = csv.reader(io.StringIO(write_csv(request, verdict.plan).decode("utf-8-sig")))

    assert shown["pieces"][0]["marks"][:2] == ["Dangerous: UN1263 class 3", "Forklift"]
    assert shown["missing"][0]["hazard"] == "Dangerous: UN1789 class =8"
    assert (header[-4:], row[-2:]) == (
        ["letter", "crew step", "hazard class", "UN number"],
        ["3", "1263"],
    )
    assert rows_of(request, verdict.plan, "Leftovers")[1][-2:] == ("=8", "UN1789")


def test_a_built_pallet_has_the_classes_of_its_boxes():
    request, plan = palletised_paint()
    rows = list(csv.DictReader(io.StringIO(write_csv(request, plan).decode("utf-8-sig"))))

    assert json.loads(write_presentation(request, plan))["pieces"][-1]["hazard"].endswith("class 3")
    assert {row["row"]: row["UN number"] for row in rows} == {
        "pallet": "1263",
        "deck": "",
        "box on pallet": "1263",
    }
    assert rows_of(request, plan, "Pallets")[1][-3:] == (1, "3", "1263")


def palletised_paint():
    tin = PAINT | {"length": 400, "width": 300, "weight": 10, "forklift": False}
    request = Request.parse(
        {"pallets": [{"preset": "eur-pallet"}], "items": [tin], "options": {"effort": 1}}
    )
    return request, pack(request)


def test_a_plan_without_the_road_figures_still_shows():
    request, verdict = round_of(2)
    fields = verdict.plan.to_dict()
    for name in "vehicle_loads", "floor_metres", "freight":
        del fields["containers"][0][name]
    del fields["freight"]
    plan = Plan.parse(fields)
    load = json.loads(write_presentation(request, plan))["loads"][0]

    assert (load["weighing"], load["floor"]["axles"], len(load["floor"]["patches"])) == (
        None,
        [],
        2,
    )
    assert "Floor metres" not in load["facts"]
    assert len(rows_of(request, plan, "Floor plan")) == 4


@pytest.mark.parametrize(
    ("container", "forklift", "is_printed"),
    [({"preset": "20ft"}, False, False), ({"preset": "20ft"}, True, True), (CURTAIN, False, True)],
)
def test_the_drivers_page_needs_a_vehicle_or_a_forklift(container, forklift, is_printed):
    load = load_of(container, [EUR | {"id": "eur", "forklift": forklift}], [("eur", 0, 0, 0)])

    assert load["floor"]["patches"]
    assert load["has_driver_page"] == is_printed


def test_a_group_on_two_trucks_has_its_totals(capsys):
    items = [EUR | {"id": "eur", "group": "Acme", "quantity": 3}]
    truck = {"length": 2500, "width": 800, "height": 1000}
    request = Request.parse({"containers": [truck], "items": items, "options": {"effort": 1}})
    plan = pack(request)

    assert json.loads(write_presentation(request, plan))["groups"][0]["Floor metres"] == "1.2"
    assert rows_of(request, plan, "Freight")[-1] == ("all", None, "Acme", 3, 2.88, 1500, 1.2)
    show_summary("Plan", plan, [], request)
    assert "Floor metres 1.2." in capsys.readouterr().out
