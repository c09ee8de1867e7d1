"""What readers are told of cylinders, slopes, cargo out of gauge, cages and charges."""

import io
import json
from zipfile import ZipFile

import pytest

from loadplan import Request
from loadplan.formats.presentation.browser_json import write_presentation
from loadplan.formats.presentation.document import Presentation
from loadplan.formats.writers.plan_csv import write_csv
from loadplan.formats.writers.plan_xlsx import write_workbook
from loadplan.reviewing.review import review_documents

DRUM = {"shape": "cylinder", "diameter": 600, "height": 900}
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


def lines_of(request, plan):
    (load,) = json.loads(write_presentation(request, plan))["loads"]
    return [line["text"].split(";")[0] for step in load["steps"] for line in step["lines"]]


def test_staggered_drums_go_in_by_rows_and_have_an_axis():
    request, plan = reviewed({"preset": "20ft"}, DRUM, STAGGERED)
    # The step ends where the next row would shut in a gap that must be filled.
    assert lines_of(request, plan) == ["standing, 3 rows of 3, staggered", "standing, 3 across"]
    assert "Ø600 × 900 mm" in write_presentation(request, plan).decode()
    last = [row.rpartition(",")[2] for row in write_csv(request, plan).decode().splitlines()]
    assert last == ["axis", *"z" * 12]


def test_a_lying_stack_is_nested_and_chocked():
    stack = [(0, y, z, 900, 600, 600) for y, z in [(0, 0), (600, 0), (300, 520)]]
    assert lines_of(*reviewed({"preset": "20ft"}, DRUM | {"rotation": "lying"}, stack)) == [
        "lying lengthwise, 2 tiers of 2 and 1, in the hollows of the tier below, "
        "chock the lowest tier at both sides"
    ]


def test_a_charge_is_not_for_the_crew():
    request, plan = reviewed({"preset": "20ft", "rate": {"per_m3": 1000}}, DRUM, STAGGERED)
    assert b"3,888, by volume" in write_presentation(request, plan)
    assert b"3,888" not in write_presentation(request, plan, with_costs=False)


def test_neither_slopes_nor_the_cuboids_around_cylinders_count_for_spare_room():
    request, plan = reviewed({"preset": "ake"}, DRUM, [STAGGERED[0], STAGGERED[3]])
    assert Presentation(request, plan).spare_volume == pytest.approx(plan.summary.unused_volume)


def test_cargo_out_of_gauge_is_stated_and_takes_only_the_room_within():
    press = {"length": 3000, "width": 3000, "height": 3000}
    request, plan = reviewed({"preset": "20fr"}, press, [(0, -400, 0, 3000, 3000, 3000)])
    (load,) = Presentation(request, plan).loads
    assert load.facts["Out of gauge"] == "400 mm on the left, 372 mm on the right, 767 mm above"
    assert load.spare.volume == pytest.approx((5638 - 3000) * 2228 * 2233)


def test_a_cage_is_called_one_and_the_workbook_draws_its_drum_round():
    request, plan = reviewed({"preset": "20ft"}, DRUM, STAGGERED[:1], in_cage=True)
    assert Presentation(request, plan).loads[0].facts["Holds"] == "1 cage"
    with ZipFile(io.BytesIO(write_workbook(request, plan))) as book:
        drawing = book.read("xl/drawings/drawing1.xml")
    assert (drawing.count(b'prst="rect"'), drawing.count(b'prst="ellipse"')) == (1, 1)
