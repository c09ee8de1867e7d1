import csv
import io
import re
from itertools import count

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from openpyxl import load_workbook

from loadplan import Plan, Request, pack
from loadplan.formats.presentation.step_cuts import step_numbers
from loadplan.formats.writing import PLAN_FORMATS

CUBE = {"length": 2, "width": 2, "height": 2}
FORMULAS = ["=1+1", "+1", "-1+1", "@SUM(1)", " =1", "\t=1", "{=1}", "a;=1", "'[a]:*?/\\'"]
OTHER_TEXT = ["007", "mailto:a", "<r><t>a</t></r>", "<r></is><f>1</f></r>", "📦" * 99, "é" * 99]


def solved(items, container=CUBE, **fields):
    fields |= {"items": items, "containers": [container], "options": {"algorithm": "hibha"}}
    request = Request.parse(fields)
    return request, pack(request)


def csv_rows(request, plan, delimiter=","):
    text = PLAN_FORMATS["csv"].write(request, plan).decode("utf-8-sig")
    return list(csv.reader(io.StringIO(text, newline=""), delimiter=delimiter))


def workbook(request, plan):
    return load_workbook(io.BytesIO(PLAN_FORMATS["xlsx"].write(request, plan)))


def named_throughout(text):
    items = [CUBE | {"id": text, "description": text, "quantity": 2}]
    return solved(items, CUBE | {"id": text, "quantity": 1}, name=text)


@pytest.fixture(scope="module")
def vans():
    pump = {"id": "007", "description": "Pumpe, groß", "quantity": 10, "weight": 1.5, "stop": 2}
    items = [pump | {"length": 1, "width": 1, "height": 0.75}, CUBE | {"id": "mast", "length": 9}]
    return solved(items, CUBE | {"id": "van"}, units={"length": "m", "weight": "lb"})


def boxes_of(loaded):
    """Each box's number, its step, and the cells that CSV and the workbook share."""
    cells = (("007", "Pumpe, groß", *box[1:], 1.5, 2, "A") for box in loaded.placements)
    return zip(count(1), step_numbers(loaded), cells)


@pytest.mark.parametrize(("boxes", "remark"), [(1, None), (2, "for the loaded boxes only")])
def test_the_workbook_says_when_its_bound_leaves_boxes_out(boxes, remark):
    book = workbook(*solved([CUBE | {"quantity": boxes}], CUBE | {"quantity": 1, "cost": 7}))

    summary = {row[0]: row[1:3] for row in book["Summary"].values}
    assert summary["Lower bound on cost"] == (7, remark)


def test_a_workbook_has_handling_marks_and_explains_its_axes_and_its_cost():
    room = {"length": 4000, "width": 1000, "height": 1000}
    box = room | {"length": 3655, "weight": 30, "rotation": "upright"}
    book = workbook(*solved([box], room, units={"length": "mm", "weight": "kg"}))

    summary = {row[0]: row for row in book["Summary"].values}
    assert [row[-1] for row in book.worksheets[1].values] == ["handling", "Heavy, This side up"]
    assert summary["Positions"][1].startswith("x runs from the front wall to the door")
    assert all("not a price" in summary[label][2] for label in ("Cost", "Lower bound on cost"))
    assert summary[1][summary["container"].index("loading metres")] == 3.65


def test_csv_has_a_row_for_each_box_in_loading_order(vans):
    header, *rows = csv_rows(*vans)

    assert ",".join(header) == (
        "container,container id,step,item,description,"
        "x (m),y (m),z (m),dx (m),dy (m),dz (m),weight (lb),stop,letter,crew step"
    )
    assert len(rows) == 10
    assert rows == [
        list(map(str, (number, "van", box, *cells, step)))
        for number, loaded in enumerate(vans[1].containers, 1)
        for box, step, cells in boxes_of(loaded)
    ]


def test_a_workbook_has_the_summary_each_container_and_the_leftovers(vans):
    book = workbook(*vans)
    summary = {row[0]: row[1:] for row in book["Summary"].values}

    assert book.sheetnames == ["Summary", "1 van", "2 van", "Leftovers"]
    assert (summary["Boxes loaded"][0], summary["Boxes left"][0]) == (10, 1)
    for number, loaded in enumerate(vans[1].containers, 1):
        assert summary[number][:3] == ("van", 1, len(loaded.placements))
        rows = [(step, *cells, box) for box, step, cells in boxes_of(loaded)]
        assert list(book[f"{number} van"].values)[1:] == rows
    mast = ("mast", None, 1, "too large for any container", "B")
    assert list(book["Leftovers"].values)[1:] == [mast]


@pytest.mark.parametrize(
    ("unit", "side", "label", "volume"),
    [("mm", 1200, "m³", 1.728), ("cm", 5, "m³", 0.000125), ("in", 24, "ft³", 8)],
)
def test_a_workbook_has_volumes_in_cubic_metres_or_feet(unit, side, label, volume):
    cube = dict.fromkeys(("length", "width", "height"), side)
    book = workbook(*solved([cube], cube, units={"length": unit}))

    assert {row[0]: row[1] for row in book["Summary"].values}[f"Volume used ({label})"] == volume


def test_many_containers_share_one_sheet():
    book = workbook(*solved([CUBE | {"quantity": 101}]))

    assert book.sheetnames == ["Summary", "Boxes", "Leftovers"]
    assert [row[0] for row in book["Boxes"].values] == ["container", *range(1, 102)]
    assert list(book["Summary"].values)[-1][:4] == ("1 to 101", "1", 101, 1)


def test_a_plan_that_loads_nothing_is_exported():
    request, plan = solved([CUBE | {"length": 3}])

    assert len(csv_rows(request, plan)) == 1
    assert workbook(request, plan).sheetnames == ["Summary", "Leftovers"]
    assert Plan.from_json(PLAN_FORMATS["json"].write(request, plan)) == plan


@pytest.mark.parametrize("text", FORMULAS + OTHER_TEXT, ids=lambda text: ascii(text[:9]))
def test_text_stays_text_in_a_workbook(text):
    book = workbook(*named_throughout(text))
    cells = [cell for sheet in book for row in sheet for cell in row]

    assert {cell.data_type for cell in cells} == {"s", "n"}
    assert sum(cell.value == text for cell in cells) == 6
    assert re.fullmatch(r"1[\w .-]{0,30}", book.sheetnames[1])


@settings(derandomize=True, deadline=None, max_examples=100)
@given(st.text('=+-@;,"\t\r\n a', max_size=6).map(lambda text: text + "1"))
def test_no_csv_cell_is_a_formula_whichever_separator_is_expected(text):
    request, plan = named_throughout(text)

    assert csv_rows(request, plan)[1][4].replace("'", "") == text
    for delimiter in ",;\t":
        cells = [cell for row in csv_rows(request, plan, delimiter) for cell in row]
        assert not any(cell.lstrip().startswith(tuple("=+-@")) for cell in cells)
