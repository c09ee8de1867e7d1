"""`loadplan fit`: how many of one carton fit."""

import json
from pathlib import Path

import pytest

from loadplan.cli.fit.question import FitFlags, fit_requests
from loadplan.model.limits import MAX_BOXES

QUICK = "--time-limit=0.2"


def test_the_count_comes_first_and_the_surplus_shows_nowhere(cli):
    code, out, _ = cli("fit", "50x50x50cm", "2x1x1.2m", "--weight=8kg", QUICK, "-o", "plan.json")
    plan = json.loads(Path("plan.json").read_text())

    assert (code, out.splitlines()) == (
        0,
        [
            "16 cartons of 50 x 50 x 50 cm fit in one container (200 x 100 x 120 cm).",
            "Limited by room.",
            "83.3% full, 128 kg.",
        ],
    )
    assert (plan["summary"]["items_left"], plan["unloaded"]) == (0, [])


@pytest.mark.parametrize(
    ("arguments", "count", "words"),
    [
        ("2x1x1m,payload=50 --weight=8", 6, "Limited by payload"),
        ("12x8x10dm --upright --max-stack=1", 8, "most cartons in a stack"),
        ("eur-pallet,height=1m --upright", 32, "Limited by room"),
        ("eur-pallet --upright --max-stack=2", 16, "most cartons in a stack"),
        ("eur-pallet,payload=165lb --weight=10lb --upright", 16, "160 of 165 lb"),
        ("eur-pallet --weight=50", 30, "payload"),
        ("--pallet=120x80x50cm --upright", 16, "on one pallet"),
        ("240x80x120cm --pallet=eur-pallet --upright", 64, "On 2 pallets of 32 cartons"),
        ("20ft --pallet=eur-pallet,payload=50,quantity=2 --weight=10", 10, "number of pallets"),
        ("240x80x120cm --pallet=eur-pallet,payload=50 --weight=10", 10, "each pallet's payload"),
        ("roll-cage --upright --max-stack=2", 8, "most cartons in a stack"),
        ("20x20x20cm", 0, "too large"),
    ],
)
def test_the_answer_says_what_limits_it(cli, arguments, count, words):
    code, out, _ = cli("fit", "400x300x250", *arguments.split(), QUICK)

    assert (code, out.split()[0]) == (0, str(count))
    assert words in out


@pytest.mark.parametrize("sizes", ["Ø595x880mm", "d595x880"])
def test_drums_are_counted_in_staggered_rows(cli, sizes):
    count, _, words = cli("fit", sizes, "20ft", QUICK).out.partition(" ")

    assert int(count) >= 72
    assert words.startswith("cylinders of Ø595 x 880 mm fit in one 20ft")
    assert "Standing, with staggered rows." in words


def test_a_search_that_had_no_time_does_not_blame_the_room(cli):
    assert "Limited by time" in cli("fit", "d324x5800", "20ft", "--time-limit=0.0001").out


@pytest.mark.parametrize(
    ("question", "count", "gauge"),
    [
        ("1x1x1m 40fr", 22, "Within the gauge.\nLimited"),
        ("1x1x1m 40ot", 48, "Within the gauge.\nLimited"),
        ("1x1x1m 40ot,out_of_gauge_height=0.8m", 72, "Out of gauge: 0.652 m above.\nLimited"),
        ("2600x2600x900 40fr", 8, "Out of gauge: 113 mm left, 113 mm right.\nIt needs the preset"),
        ("1000x1000x2200 40fr", 22, "Out of gauge: 245 mm above.\nIt needs the preset"),
    ],
)
def test_a_presets_allowance_serves_only_a_piece_that_needs_it(cli, question, count, gauge):
    out = cli("fit", *question.split(), "--upright", QUICK).out

    assert int(out.split()[0]) == count
    assert gauge in out


def test_the_quantity_on_offer_follows_true_volumes_and_the_room_out_of_gauge():
    def offered(*question):
        return fit_requests(*question, FitFlags())[0].items[0].quantity

    assert offered("d1x1m", "10x10x1m") == 128
    assert offered("1x1x1m", "10x2x1m,body=flat,out_of_gauge_height=1m") == 41


@pytest.mark.parametrize("extension", ["html", "csv", "xlsx"])
def test_the_plan_is_saved_in_any_format(cli, extension):
    assert cli("fit", "6x4x4dm", "eur-pallet", QUICK, "-o", f"plan.{extension}").code == 0
    assert Path(f"plan.{extension}").stat().st_size


def test_the_quantity_on_offer_stays_within_the_limit_of_boxes():
    assert fit_requests("1x1x1", "40hc", FitFlags())[0].items[0].quantity == MAX_BOXES


@pytest.mark.parametrize(
    ("arguments", "told"),
    [
        ("60x40 40hc", "carton: must be length x width x height"),
        ("6x4x0 40hc", "carton, height: must be greater than 0"),
        ("d0x4 40hc", "carton, diameter: must be greater than 0"),
        ("6x4x3 40hc --lying", "--lying: is for a cylinder"),
        ("6x4x3", "SPACE: is required"),
        ("6x4x3 40hq", 'did you mean "40hc"?'),
        ("6x4x3 40hc,quantity=2", "quantity: must be 1"),
        ("6x4x3 40hc --weight=8cm", "--weight: must be a weight"),
        ("6x4x3 40hc --time-limit=0", "--time-limit: must be greater than 0"),
        ("6x4x3 40hc -o plan.pdf", "must end in .json"),
    ],
)
def test_a_wrong_argument_is_named(cli, arguments, told):
    code, _, err = cli("fit", *arguments.split())

    assert code == 2
    assert told in err
