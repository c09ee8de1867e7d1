"""An order joined to an imported library reads as it does beside its item master."""

import json

import pytest

from loadplan.errors import InvalidInputError
from loadplan.formats.library_master import master_of, read_master
from loadplan.formats.overrides import Overrides
from loadplan.formats.packing_list.pipeline import read_order
from loadplan.formats.packing_list.table.detection import Purpose, table_in_text
from loadplan.formats.reading import read_request
from loadplan.model.numbers import plain

MASTER = """\
Item No.;Description;Length (cm);Width (cm);Height (cm);G.W./ctn (kg);Pcs/Ctn;Rotation;Stackable;\
Max load on top (kg);Max stack;Stack class (higher below);Floor only;Forklift;Hazard class;UN number
00417;Tins;31,5;23;11,5;5,6;12;upright;yes;40,5;4;2;no;no;;
ab-1;=Paint;40;30;1,125;17;6;any;no;;;;yes;no;3;UN1263
CRATE;Pump;120;80;100;310;1;height, width;yes;;;;no;yes;;
"""


class Saved:
    def __init__(self, master):
        entries = read_master(master.encode(), Overrides())[0]
        stored = json.loads(json.dumps(entries, default=plain))
        self.entries = {entry["id"]: entry for entry in stored}

    def find(self, kind, ids):
        return {each: self.entries[each] for each in ids if each in self.entries}


def joined(order, master=MASTER):
    table = table_in_text(order, (), Purpose.ORDER)._replace(purpose=Purpose.ORDER)
    (draft,), _ = read_order(table, master_of(Saved(master), table, Overrides()), Overrides())
    draft.fields["containers"] = [{"preset": "20ft"}]
    return draft.validate()


def faults(call, *arguments):
    with pytest.raises(InvalidInputError) as refused:
        call(*arguments)
    return [f"{place}: {message}" for place, message in refused.value.faults]


@pytest.mark.parametrize("count", ["Cartons", "Pieces", "Qty"])
def test_the_library_gives_what_its_master_gives(count):
    order = f"Item No.,{count}\n417,24\nAB-1,13\nCRATE,12\n"
    beside = Overrides(containers=["20ft"], item_master=MASTER.encode())
    assert joined(order).items == read_request(order.encode(), beside).items


def test_an_order_may_count_the_pallets_of_a_master_of_pallets():
    master = "SKU,Pallet length (mm),Pallet width (mm),Pallet height (mm)\nP1,1200,800,1400\n"
    (item,) = joined("SKU,Pallets\nP1,3\n", master).items
    assert (item.quantity, item.forklift, item.loose, item.rotation) == (3, True, True, "upright")


def test_an_unknown_article_is_missed_in_the_library():
    (fault,) = faults(joined, "Item No.,Cartons\nCRATE,1\nX9,2\n")
    assert fault == 'row 3, column "Item No.": must be in the library, got "X9"'


def test_pieces_are_never_taken_for_cartons_beside_articles_that_give_theirs():
    (fault,) = faults(
        joined, "Item No.,Pieces\n417,24\nab-1,12\n", MASTER.replace(";17;6;", ";17;;")
    )
    assert fault.endswith('"ab-1" needs pieces_per_box in the library, got none')


def test_articles_without_sizes_are_left_out_by_name_and_twins_count_once():
    rows = [
        "SKU,Name,L (mm),W (mm),H (mm)",
        "A,Tins,3,2,1",
        "FEE,Fee,,,",
        "B,Ad,0,0,0",
        "A,Tins,3,2,1",
    ]
    entries, report = read_master("\n".join(rows).encode(), Overrides())
    assert [entry["id"] for entry in entries] == ["A"]
    assert "Rows 3, 4: no sizes, so not imported." in [each.message for each in report.warnings]


@pytest.mark.parametrize(
    ("row", "fault"),
    [
        ("A,4,2,1", 'row 3: must agree with row 2, which also is "A"'),
        (",4,2,1", 'row 3, column "SKU": must name the article, got an empty cell'),
        ("B,4,,1", 'row 3: must have the width of "B"'),
        ("B,4,wide,1", 'row 3, column "W (mm)": must be'),
    ],
)
def test_a_fault_in_any_row_refuses_the_import(row, fault):
    data = f"SKU,L (mm),W (mm),H (mm)\nA,3,2,1\n{row}\n".encode()
    (told,) = faults(read_master, data, Overrides())
    assert told.startswith(fault)
