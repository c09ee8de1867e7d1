"""Plans with pallets as layers, as CSV and as a workbook."""

import io
import re
from collections import Counter
from zipfile import ZipFile

import pytest

from loadplan import Plan
from loadplan.formats.presentation.pallet_layers import layers, patterns
from loadplan.formats.writers.layer_drawing import LayerDrawing
from loadplan.formats.writing import PLAN_FORMATS, SUMMARY_FORMATS
from loadplan.model.checker import check_plan
from loadplan.model.job import Job
from tests.advised import MARKUP
from tests.palletised import FULL, RICE, palletised, parsed
from tests.unit.formats.test_writing import csv_rows, workbook

DASH = "\N{EN DASH}"
TIMES = "\N{MULTIPLICATION SIGN}"


def records(rows):
    headers, *rest = rows
    return [dict(zip(headers, row, strict=True)) for row in rest]


def filled(sheet):
    rows = (tuple(cell for cell in row if cell is not None) for row in sheet.values)
    return [row for row in rows if row]


@pytest.mark.parametrize("trucks", [0, 2])
def test_the_plan_of_these_tests_is_sound(trucks):
    assert check_plan(*parsed(trucks)) == []


def test_layers_that_are_laid_alike_share_a_pattern_whatever_the_order_of_their_boxes():
    _, plan = palletised()
    plan["pallets"][0]["placements"] = sorted(FULL["placements"], key=lambda box: box["x"])

    found = patterns(Plan.parse(plan).pallets[0].placements)

    assert [(each.name, len(each.boxes)) for each in found] == [
        (f"Layers 1{DASH}3, 5", 12),
        ("Layer 4", 12),
    ]


def test_boxes_at_different_heights_share_a_layer_until_one_lies_over_another():
    assert layers(parsed()[1].pallets[1].placements) == [[0, 1, 2], [3, 4]]


def test_csv_lists_each_different_pallet_once_and_its_quantities_add_up_to_the_order():
    request, plan = parsed()
    rows = records(csv_rows(request, plan))

    assert Counter(row["row"] for row in rows) == {
        "pallet": 2,
        "deck": 2,
        "box on pallet": 65,
        "loaded pallet": 10,
        "loose box": 4,
    }
    boxes = Counter()
    for row in rows:
        if "box" in row["row"]:
            boxes[row["item"].lstrip("'")] += int(row["quantity"])
    assert boxes == {item.id: item.quantity for item in request.items}
    assert [",".join(row.values()) for row in rows if row["pallet"] == "P2"][:3] == [
        f",,,P2,pallet (euro) of 1 {TIMES} =rice, 4 {TIMES} salt,"
        "-20,0,-150,1220,800,650,55,1,pallet,P2,euro,2,,P2,",
        ",,,,,0,0,-150,1200,800,150,25,,deck,P2,euro,2,,,",
        f",,1,'=rice,{MARKUP},-20,0,0,620,400,300,10,1,box on pallet,P2,euro,2,1,B,1",
    ]


def test_a_workbook_has_the_pallets_before_the_trucks_which_name_and_count_them():
    book = workbook(*parsed())

    names = ["Summary", "Pallets", "Pallet P1", "Pallet P2", "1 truck", "2 truck", "Leftovers"]
    assert book.sheetnames == [*names, "Floor plan"]
    overview = ("P1", "euro", 8, f"60 {TIMES} tea", 60, 480, 1200, 800, 1150, 145, 2, f"1{DASH}2")
    assert filled(book["Pallets"])[1] == overview
    assert filled(book["1 truck"])[1][:3] == (1, "P1", f"pallet (euro) of 60 {TIMES} tea")
    headers, last = list(book["Summary"].values)[-3::2]
    counts = dict(zip(headers, last, strict=True))
    assert (counts["boxes"], counts["pallets"], counts["loose boxes"]) == (247, 5, 2)


def test_a_pallets_sheet_has_its_figures_its_picks_and_each_layer_and_keeps_text():
    sheet = workbook(*parsed())["Pallet P2"]
    rows = filled(sheet)

    assert {("Build", 2), ("Height with deck (mm)", 650), ("Weight with deck (kg)", 55)} < {*rows}
    assert {(RICE, 1, 2, MARKUP, "B"), ("salt", 4, 8, "C")} < {*rows}
    assert rows[-4][0] == "Layer 2: 2 boxes"
    assert rows[-1] == ("salt", 2, 0, 0, 300, 600, 400, 200, "C", 5)
    assert "f" not in {cell.data_type for row in sheet for cell in row}


def test_layers_are_drawn_in_the_workbook_and_not_mirrored():
    request, plan = parsed()
    with ZipFile(io.BytesIO(PLAN_FORMATS["xlsx"].write(request, plan))) as archive:
        drawn = archive.read("xl/drawings/drawing2.xml").decode()
    mixed = plan.pallets[1]
    deck, rice, near, far = LayerDrawing(mixed, mixed.deck).of(patterns(mixed.placements)[0])

    assert re.findall(r"<a:t>(\d+)</a:t>", drawn) == ["1", "2", "3", "4", "5"]
    assert rice.left < deck.left < near.left == far.left
    assert far.top < near.top == rice.top


def test_very_many_pallets_share_two_sheets():
    request, plan = palletised(0)
    plan["pallets"] = [plan["pallets"][1] | {"id": f"P{number}"} for number in range(1, 102)]
    book = workbook(request, Plan.parse(plan))

    assert book.sheetnames == ["Summary", "Pallets", "Pallet picks", "Pallet boxes", "Leftovers"]
    assert filled(book["Pallet picks"])[-1] == ("P101", "salt", 4, 4, "C")
    assert filled(book["Pallet boxes"])[-1][:4] == ("P101", 2, 2, "salt")


def test_another_programs_pallets_need_no_deck_and_may_have_any_id():
    request, plan = palletised(0)
    for built, name in zip(plan["pallets"], ("=a/b", "=A:B"), strict=True):
        built.update(id=name, deck=None)
    book = workbook(request, Plan.parse(plan))

    assert book.sheetnames[2:4] == ["Pallet 1 a b", "Pallet 2 A B"]
    assert ("Deck (mm)", 1200, 800, 150) in filled(book["Pallet 2 A B"])
    assert records(csv_rows(request, Plan.parse(plan)))[0]["pallet"] == "'=a/b"


def test_the_summary_of_pallets_alone_names_no_container_and_no_cost():
    rows = filled(workbook(*parsed(0))["Summary"])

    assert ("Pallets", 5) in rows
    assert not re.search("container|cost", str(rows), re.IGNORECASE)


def test_a_batchs_summary_has_a_column_of_pallets_only_if_a_job_has_some():
    fields = dict.fromkeys(("name", "summary", "error", "started_at", "finished_at"))
    fields |= {"id": "a", "status": "queued", "progress": {"done": 0, "total": 0}}
    waiting = Job.model_validate(fields | {"created_at": "2030-01-01T00:00:00Z"})
    done = waiting.model_copy(update={"summary": parsed()[1].summary})

    def before_review(*jobs):
        lines = SUMMARY_FORMATS["csv"].write(jobs).decode().splitlines()
        return [line.split(",")[-5] for line in lines]

    assert before_review(waiting, done) == ["pallets", "", "10"]
    assert before_review(waiting) == ["finished (UTC)", ""]


def test_the_plan_file_holds_the_boxes_of_a_pallet_once_however_many_are_built():
    few, many = (len(PLAN_FORMATS["html"].write(*parsed(trucks))) for trucks in (1, 200))

    assert many - few < 1000
