"""One table read as a request for each of its shipments, and names from a library."""

import json

import pytest

from loadplan.errors import InvalidInputError
from loadplan.formats.reading import Overrides, read_file
from loadplan.model.limits import MAX_BOXES, MAX_ITEM_LINES
from loadplan.model.submission import MAX_BATCH_JOBS
from tests.unit.formats.lists import read, xlsx

HEAD = "Shipment ID,Item,Cartons,L cm,W cm,H cm"
MASTER = b"Item,L cm,W cm,H cm\nA,60,40,30\nB,50,40,20"
MM = {"length": "mm", "weight": "kg"}
TRUCK = {"units": MM, "length": 7200, "width": 2450, "height": 2400, "max_weight": 5500}
TRUCK_NAMES = ("DAF-12t", "MAN 18t, tail lift", "Rigid 7/8", "40hc")


class Saved(dict):
    def find(self, kind, ids):
        return {name: entry | {"id": name} for name, entry in self[kind].items() if name in ids}


LIBRARY = Saved(
    containers=dict.fromkeys(TRUCK_NAMES, TRUCK | {"clearance": {"length": 100}}),
    pallets={"Own": {"units": MM, "preset": "eur-pallet", "height": 1000}},
    items={"A": {"units": MM, "length": 600, "width": 400, "height": 300, "weight": 8}},
)


def listed(*rows, head=HEAD):
    """A row of three cells that names an article is given that article's sizes."""
    is_line = lambda row: row.split(",")[1:2] in (["A"], ["B"]) and "L cm" in head  # noqa: E731
    return "\n".join([head, *(f"{row},60,40,30" if is_line(row) else row for row in rows)])


def split(content, containers=("40hc",), split_by="Shipment ID", **flags):
    data = content.encode() if isinstance(content, str) else content
    return read_file(data, Overrides(containers, split_by=split_by, **flags))


def cargo(reading):
    return [(job.name, {it.id: it.quantity for it in job.items}) for job in reading.requests]


def codes(reading):
    return [warning.code for warning in reading.report.warnings]


def faults(content, **flags):
    with pytest.raises(InvalidInputError) as invalid:
        split(content, **flags)
    return dict(invalid.value.faults)


@pytest.mark.parametrize("is_order", [False, True])
@pytest.mark.parametrize(
    ("rows", "warned"),
    [
        (["S2,A,1", "S1,A,3", "S2,B,2"], []),
        (["S2,A,1", ",B,2", "S1,A,3"], ["shipment_assumed"]),
        (["S2,,", ",A,1", ",B,2", "S1,,", ",A,3"], ["shipment_assumed"]),
        (["S2,A,0", ",A,1", ",B,2", "S1,A,3"], ["shipment_assumed"]),
        (["S2,A,1", "S2,B,2", "S2 Total,,3", "S1,A,3", "S1 Total,,3", "Grand Total,,6"], []),
        (["S2,A,1", "S2,B,2", "S2,Subtotal,3", "S1,A,3", "S1,,3"], []),
        (["S2,A,1", "HEAD", ",B,2", "S1,A,3"], ["shipment_assumed"]),
        (["S2,A,1", "S2,B,2", "S3,A,0", "S1,A,3"], ["shipment_empty"]),
    ],
)
def test_exports_of_every_layout_give_the_same_shipments(rows, warned, is_order):
    head = "Shipment ID,Item,Cartons" if is_order else HEAD
    text = listed(*rows, head=head).replace("HEAD", head)
    reading = split(text, item_master=MASTER if is_order else None)
    assert cargo(reading) == [("S2", {"A": 1, "B": 2}), ("S1", {"A": 3})]
    assert (codes(reading), reading.report.shipments, reading.report.boxes) == (warned, 2, 6)


def test_a_workbook_may_merge_its_shipments_and_number_them():
    rows = [HEAD.split(","), *([name, "A", 1, 60, 40, 30] for name in (81000, "", "007", 7))]
    book = xlsx({"Night": rows}, lambda book: book.worksheets()[0].merge_range("A2:A3", 81000))
    reading = split(book)
    assert cargo(reading) == [("81000", {"A": 2}), ("007", {"A": 1}), ("7", {"A": 1})]
    assert [each.message for each in reading.report.warnings] == [
        'These are taken as different shipments: "007" and "7".'
    ]


def test_units_and_decimal_marks_are_decided_for_the_whole_file():
    text = "Load;Item;L;W;H;Weight kg\n1;A;60 cm;40 cm;30 cm;1,200\n2;A;1 m;1 m;1 m;2,5"
    first, second = split(text, split_by="load").requests
    assert (first.units, float(first.items[0].weight)) == (second.units, 1.2)
    assert (second.items[0].id, second.items[0].length) == ("A", 1000)


def test_groups_and_stops_belong_to_their_shipment():
    text = "Shipment ID,Item,Group,Together,Stop,L cm,W cm,H cm\n"
    text += "S1,A,G,yes,1,6,4,3\nS2,A,G,no,2,6,4,3\nS3,A,,,1,6,4,3"
    first, second, third = split(text, complete=True).requests
    assert (first.groups["G"].together, second.groups["G"].together) == (True, False)
    assert (second.items[0].id, second.items[0].stop, third.groups) == ("A", 2, None)


def test_a_shipment_of_pallets_below_a_subtotal_is_no_footer():
    text = listed("S1,A,1", "S1,Total,1", "S2,Euro pallet,2,120,80,100")
    assert cargo(split(text))[1] == ("S2", {"Euro pallet": 2})


@pytest.mark.parametrize(
    ("rows", "found"),
    [
        (["S1,A,1", "S1,B,1", ",A,1"], "an empty cell"),
        (["S1,A,1", "Total,,1", ",A,1"], "an empty cell"),
        (["S1,A,1", "S2,B,1", "#N/A,A,1"], '"#N/A"'),
        (["S1,A,1", "S2,B,1", "4.00638E+12,A,1"], '"4.00638E+12", which is a long code'),
    ],
)
def test_a_row_without_a_shipment_is_refused(rows, found):
    ((place, message),) = faults(listed(*rows)).items()
    assert place == 'row 4, column "Shipment ID"'
    assert message.startswith(f"must name the row's shipment, got {found}")


def test_a_count_without_an_article_is_refused_unless_it_is_the_shipments_total():
    text = listed("Total,A,1", "S1,A,1", "S1,,4", head="Shipment ID,Item,Cartons")
    assert faults(text, item_master=MASTER) == {
        'shipment "S1", row 4, column "Cartons"': "must stand beside an article, or be the "
        "shipment's total of 1, got 4"
    }
    assert cargo(split(text.replace("4", "1"), item_master=MASTER))[0] == ("Total", {"A": 1})


def test_a_fault_names_its_shipment_and_its_row():
    assert list(faults(listed("S1,A,1", "S2,A,1", ",B,x"))) == [
        'shipment "S2", row 4, column "Cartons"'
    ]
    assert list(faults(listed("S1,A,1", "S2,A,1"), containers=["40hc,hight=2"])) == [
        "container 40hc"
    ]


def test_a_header_that_is_not_found_is_answered_with_the_near_ones():
    assert faults(listed("S1,A,1"), split_by="Shipmnt")["split_by"].endswith(
        'got "Shipmnt"; did you mean "Shipment ID"?'
    )


def test_limits_hold_for_each_job_and_for_their_number():
    rows = [f"S{number % 2},A,60" for number in range(MAX_ITEM_LINES + 2)]
    assert split(listed(*rows)).report.boxes > MAX_BOXES
    too_full = listed("S1,A,1", f"S2,A,{MAX_BOXES}", "S2,B,1")
    assert list(faults(too_full)) == ['shipment "S2", from row 3, items']
    too_long = listed(*(f"S1,A{number},1,6,4,3" for number in range(MAX_ITEM_LINES + 1)))
    assert "at most 10,000 lines" in faults(too_long)['shipment "S1", from row 2, items']
    too_many = listed(*(f"{number},A,x" for number in range(MAX_BATCH_JOBS + 1)))
    assert "at most 10,000 jobs, got 10,001" in faults(too_many)["split_by"]


@pytest.mark.parametrize("text", ['{"items": []}', "9 9 9\n1 1 1 1"])
def test_only_a_table_can_be_split(text):
    assert faults(text)["split_by"].startswith("needs a table")


def test_nothing_is_split_unasked_but_a_warning_offers_it():
    reading = read(listed("S1,A,1", "S2,A,1").replace("Shipment ID", "Shipment No."))
    (remedy,) = {each.code: each for each in reading.report.warnings}["shipments_merged"].remedies
    assert (len(reading.requests), remedy.option, remedy.value) == (1, "split_by", "Shipment No.")
    assert "shipments" not in reading.report.to_dict()


def in_trucks(*cells, **flags):
    rows = (f'S1,A,1,60,40,30,"{cell}"' for cell in cells)
    text = "\n".join([f"{HEAD},Truck", *rows])
    return {"content": text, "columns": {"container": "Truck"}, "library": LIBRARY} | flags


@pytest.mark.parametrize(
    ("cells", "offered"),
    [
        (["", ""], ["45hc"]),
        (["20FT", "", "20ft", "DAF-12t"], ["20ft", "DAF-12t"]),
        (["20ft, 40ft,quantity=2 + DAF-12t"], ["20ft", "40ft", "DAF-12t"]),
        (["20ft/40ft\n600x240x240cm,id=Own"], ["20ft", "40ft", "Own"]),
        (["MAN 18t, tail lift,quantity=1; Rigid 7/8"], ["MAN 18t, tail lift", "Rigid 7/8"]),
    ],
)
def test_a_column_names_each_shipments_containers(cells, offered):
    (request,) = split(**in_trucks(*cells, containers=["45hc"])).requests
    assert [container.id for container in request.containers] == offered


def test_a_column_of_containers_has_faults_of_its_own():
    place = 'shipment "S1", row 2, column "Truck"'
    assert "the library does not have either" in faults(**in_trucks("DAF-13t"))[place]
    assert "got an empty cell" in faults(**in_trucks("", containers=()))[place]
    assert list(faults(**in_trucks("20ft", split_by=None))) == ["column container"]


def test_equipment_is_taken_from_the_library_unless_a_preset_has_the_name():
    texts = ["MAN 18t, tail lift,payload=4t,clearance_height=5cm", "40hc"]
    flags = {"split_by": None, "pallets": ["Own,stackable"], "library": LIBRARY}
    (request,) = split(listed("S1,A,1"), texts, **flags).requests
    (own, preset), (pallet,) = request.containers, request.pallets
    assert (own.length, own.max_weight, preset.preset) == (720, 4000, "40hc")
    assert (own.clearance.length, own.clearance.height) == (10, 5)
    assert (pallet.id, pallet.height, pallet.stackable) == ("Own", 100, True)


def test_orders_and_json_are_completed_from_the_library():
    document = {"containers": [{"library": "DAF-12t"}], "items": [{"library": "A"}]}
    for text in ("Item,Cartons\nA,1", json.dumps(document)):
        (request,) = split(text, ["DAF-12t"], None, library=LIBRARY).requests
        assert (request.items[0].length, request.containers[0].length) == (600, 7200)
    unknown = faults("Item,Cartons\nZ,1", split_by=None, library=LIBRARY)
    assert "must have a column for the" in unknown["row 1"]
    assert "the library has none of its articles" in unknown[""]
