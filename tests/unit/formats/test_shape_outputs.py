"""What readers are told of cylinders, slopes, cargo out of gauge, cages and charges."""

import io
import json
from zipfile import ZipFile

import pytest

from loadplan import Request
from loadplan.cli.plan_summary import show_summary
from loadplan.formats.presentation.browser_json import write_presentation
from loadplan.formats.presentation.document import Presentation
from loadplan.formats.writers.plan_csv import write_csv
from loadplan.formats.writers.plan_xlsx import write_workbook
from loadplan.model.numbers import TICKS_PER_UNIT
from loadplan.reviewing.review import review_documents

DRUM = {"shape": "cylinder", "diameter": 600, "height": 900}
CRATE = {"length": 1000, "width": 1000, "height": 1000}
STAGGERED = [
    (520 * row, 600 * at + row % 2 * 300, 0, 600, 600, 900) for row in range(4) for at in range(3)
]


def placed(cuboids, item="a"):
    return [
        dict(zip(("x", "y", "z", "dx", "dy", "dz"), each, strict=True), item=item)
        for each in cuboids
    ]


def reviewed(container, item, cuboids, *, in_cage=False):
    request = {
        "units": {"length": "mm", "weight": "kg"},
        "containers": [container | {"id": "c"}],
        "items": [item | {"id": "a", "quantity": len(cuboids)}],
    }
    layout = {"containers": [{"id": "c", "placements": placed(cuboids)}]}
    if in_cage:
        request["pallets"] = [{"id": "k", "preset": "roll-cage"}]
        built = {"id": "P1", "pallet": "k", "quantity": 1, "placements": placed(cuboids)}
        layout["pallets"] = [built]
        layout["containers"][0]["placements"] = placed([(0, 0, 0, 800, 720, 1780)], "P1")
    verdict = review_documents(request, layout)
    assert verdict.violations == ()
    return Request.parse(request), verdict.plan


def load_of(request, plan):
    (load,) = json.loads(write_presentation(request, plan))["loads"]
    return load


def lines_of(request, plan):
    steps = load_of(request, plan)["steps"]
    return [line["text"].split(";")[0] for step in steps for line in step["lines"]]


def test_staggered_drums_go_in_by_rows_and_have_an_axis():
    request, plan = reviewed({"preset": "20ft"}, DRUM, STAGGERED)
    # The step ends where the next row would shut in a gap that must be filled.
    assert lines_of(request, plan) == ["standing, 3 rows of 3, staggered", "standing, 3 across"]
    assert "Ø600 × 900 mm" in write_presentation(request, plan).decode()
    last = [row.rpartition(",")[2] for row in write_csv(request, plan).decode().splitlines()]
    assert last == ["axis", *"z" * 12]


def test_cylinders_are_counted_as_pieces(capsys):
    request, plan = reviewed({"preset": "20ft"}, DRUM, STAGGERED)
    assert Presentation(request, plan).totals["Pieces loaded"] == "12"
    for known in request, None:
        show_summary("Drums", plan, [], known)
        out = capsys.readouterr().out
        assert "Loaded 12 of 12 pieces" in out
        assert "boxes" not in out.lower()


def test_a_lying_stack_is_nested_and_chocked():
    stack = [(0, y, z, 900, 600, 600) for y, z in [(0, 0), (600, 0), (300, 520)]]
    request, plan = reviewed({"preset": "20ft"}, DRUM | {"rotation": "lying"}, stack)
    load = load_of(request, plan)
    assert load["facts"]["To secure"].endswith("1 tier to chock")
    assert (load["places"][-1]["step"], load["places"][-1]["where"]) == (
        1,
        "0 to 900 mm from the front, 0 to 1,200 mm from the left, 0 to 300 mm up",
    )
    assert lines_of(request, plan) == [
        "lying lengthwise, 2 tiers of 2 and 1, in the hollows of the tier below, "
        "chock the lowest tier at both sides"
    ]


def test_the_floor_plan_has_a_bundle_of_pipes_at_its_full_length():
    stack = [(0, y, z, 5000, 600, 600) for y, z in [(0, 0), (600, 0), (300, 520)]]
    pipe = DRUM | {"height": 5000, "rotation": "lying"}
    (patch,) = load_of(*reviewed({"preset": "20ft"}, pipe, stack))["floor"]["patches"]
    assert patch["words"] == ["A", "3 pieces"]
    assert patch["at"] == [0, 0, 5000 * TICKS_PER_UNIT, 1200 * TICKS_PER_UNIT]


def test_a_charge_is_not_for_the_crew():
    request, plan = reviewed({"preset": "20ft", "rate": {"per_m3": 1000}}, DRUM, STAGGERED)
    assert b"3,888, by volume" in write_presentation(request, plan)
    assert b"3,888" not in write_presentation(request, plan, with_costs=False)


def test_groupage_is_told_from_whole_containers(capsys):
    whole = {"id": "whole", "length": 3000, "width": 2000, "height": 1000, "cost": 1900}
    request = {
        "containers": [whole, {"id": "LCL", "preset": "40ft", "rate": {"per_m3": 85}}],
        "items": [CRATE | {"id": "a", "quantity": 4}],
    }
    row = placed([(x, 0, 0, 1000, 1000, 1000) for x in (0, 1000, 2000)])
    loads = [{"id": "whole", "placements": row}, {"id": "LCL", "placements": row[:1]}]
    plan = review_documents(request, {"containers": loads}).plan
    shown = Presentation(Request.parse(request), plan)

    assert [load.charge for load in shown.loads] == ["1,900, whole container", "85, by volume"]
    assert plan.containers[1].securing
    assert (shown.loads[1].places, shown.loads[1].facts["To secure"]) == ([], "by the carrier")
    show_summary("Order", plan, [])
    out = capsys.readouterr().out
    assert "in 1 container, 50.00% full, and 1 groupage consignment, at a cost of 1,985." in out
    assert "unused 3 m³ in whole containers" in out


@pytest.mark.parametrize(
    ("container", "walls"),
    [
        ({"preset": "20fr"}, (True, True, False)),
        ({"preset": "trailer-13.6m", "body": "flat"}, (True, False, False)),
        ({"preset": "pmc-main"}, (False, False, False)),
        ({"preset": "20ot"}, (True, True, True)),
    ],
)
def test_the_ends_are_drawn_as_they_are_built(container, walls):
    body = load_of(*reviewed(container, CRATE, [(0, 0, 0, 1000, 1000, 1000)]))["body"]
    assert (body["has_front_wall"], body["has_rear_wall"], body["has_door"]) == walls


def test_an_air_pallet_has_no_floor_metres_and_is_measured_to_the_millimetre():
    load = load_of(*reviewed({"preset": "pmc-main"}, CRATE, [(0.2, 12.15, 0, 1000, 1000, 1000)]))
    assert "Floor metres" not in load["facts"]
    assert load["steps"][0]["lines"][0]["text"] == (
        "upright; at the front edge, 12 mm from the left, on the floor"
    )


def test_neither_slopes_nor_the_cuboids_around_cylinders_count_for_spare_room():
    request, plan = reviewed({"preset": "ake"}, DRUM, [STAGGERED[0], STAGGERED[3]])
    assert Presentation(request, plan).spare_volume == pytest.approx(plan.summary.unused_volume)


def test_cargo_out_of_gauge_is_stated_and_takes_only_the_room_within():
    press = {"length": 3000, "width": 3000, "height": 3000}
    request, plan = reviewed({"preset": "20fr"}, press, [(0, -400, 0, 3000, 3000, 3000)])
    (load,) = Presentation(request, plan).loads
    assert load.facts["Out of gauge"] == "400 mm on the left, 372 mm on the right, 767 mm above"
    assert load.spare.volume == pytest.approx((5638 - 3000) * 2228 * 2233)


def test_a_fill_over_the_whole_says_why_and_no_figure_is_negative():
    press = {"length": 4000, "width": 3000, "height": 3000}
    request, plan = reviewed({"preset": "20fr"}, press, [(0, -400, 0, 4000, 3000, 3000)])
    shown, load = Presentation(request, plan), load_of(request, plan)
    assert plan.summary.unused_volume < 0 < shown.unused_volume == shown.spare_volume
    assert load["facts"]["Fill"] == "128.34% with what is out of gauge"
    assert {place["where"].split(", ")[1] for place in load["places"]} == {
        "400 mm out past the left edge",
        "2,600 mm from the left (372 mm past the right edge)",
        "400 mm out past the left edge to 2,600 mm from the left (372 mm past the right edge)",
    }


def test_a_cage_is_called_one_and_the_workbook_draws_its_drum_round():
    request, plan = reviewed({"preset": "20ft"}, DRUM, STAGGERED[:1], in_cage=True)
    assert Presentation(request, plan).loads[0].facts["Holds"] == "1 cage"
    with ZipFile(io.BytesIO(write_workbook(request, plan))) as book:
        drawing = book.read("xl/drawings/drawing1.xml")
    assert (drawing.count(b'prst="rect"'), drawing.count(b'prst="ellipse"')) == (1, 1)
