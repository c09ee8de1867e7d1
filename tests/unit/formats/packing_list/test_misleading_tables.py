"""Tables whose layout or codes would mislead the reader are read right, or the cause is named."""

import pytest

from tests.unit.formats.lists import boxes, items, ods, read, refusal, warnings, xlsx

SIZES = "L cm,W cm,H cm"
COUNTED_TWICE = [["SKU", "Size cm", "Cartons", "Qty"], ["A", "6x4x3", 100, 20]]
TRANSPOSED = [
    ["SKU", "A", "B"],
    ["Length (cm)", 60, 50],
    ["Width (cm)", 40, 30],
    ["Height (cm)", 30, 20],
    ["Qty", 5, 6],
]


def hiding(columns):
    def hide(book):
        book.worksheets()[0].set_column(columns, None, None, {"hidden": True})

    return xlsx({"List": COUNTED_TWICE}, hide)


def csv(rows, separator=","):
    return "\n".join(separator.join(map(str, row)) for row in rows)


@pytest.mark.parametrize(
    "content",
    [
        hiding("C:C"),
        ods(
            COUNTED_TWICE,
            more='<table:table-column table:number-columns-repeated="2"/>'
            '<table:table-column table:visibility="collapse"/>',
        ),
    ],
    ids=["xlsx", "ods"],
)
def test_a_hidden_column_that_is_read_is_named_with_its_visible_rival(content):
    (warning,) = read(content).report.warnings
    (remedy,) = warning.remedies

    assert warning.message == 'Column "Cartons" is hidden, but read as the quantity.'
    assert items(content, columns={remedy.field: remedy.value})[0]["quantity"] == 20


def test_a_hidden_column_that_is_not_read_gets_no_warning():
    assert warnings(hiding("D:XFD")) == {}


@pytest.mark.parametrize("code", ["4.00638E+12", '"4,00638E+12"', "4E+12"])
def test_codes_that_a_spreadsheet_rounded_are_named_and_kept_apart(code):
    content = f"SKU,{SIZES},Qty\n{code},6,4,3,2\n{code},6,4,3,5"

    assert [item["quantity"] for item in items(content)] == [2, 5]
    assert "Rows 2, 3: the id is a long code that a spreadsheet" in warnings(content)["id_rounded"]


def test_a_rounded_code_is_the_cause_that_an_item_master_lacks_it():
    master = f"SKU,{SIZES}\n4006381333931,6,4,3".encode()

    assert "has rounded" in refusal("SKU,Qty\n4.00638E+12,2", item_master=master)


@pytest.mark.parametrize(
    "content",
    [
        csv(TRANSPOSED),
        csv([["Packing list"], *TRANSPOSED], ";"),
        csv(row[:2] for row in TRANSPOSED),
        csv(TRANSPOSED[1:], "\t"),
        "Item,A,B\nSize cm,6x4x3,5x4x3\nQty,2,3",
        xlsx({"List": [["", *row] for row in TRANSPOSED]}),
    ],
    ids=["csv", "titled", "one box", "no ids", "sizes in a cell", "xlsx"],
)
def test_a_column_for_each_box_is_refused_as_such(content):
    assert "got a column for each box" in refusal(content)


@pytest.mark.parametrize(
    "codes",
    [
        *(("QX-1", "QX-2"), ("MUG-BLUE", "MUG-RED"), ("AB 12", "AB 13"), ("MUG", "TRAY")),
        *(("100-200", "100-300"), ("Ж-12", "Ж-13"), ("10.200.30", "10.200.31")),
    ],
)
def test_distinct_codes_under_an_unknown_header_are_the_ids(codes):
    content = f"Zork,{SIZES},Qty\n{codes[0]},6,4,3,2\n{codes[1]},6,4,3,5"

    assert tuple(item["id"] for item in items(content)) == codes
    assert "Zork" in warnings(content)["column_assumed"]


@pytest.mark.parametrize("header", ["B/L No.", "B/L", "H/B/L No"])
def test_a_bill_of_lading_is_no_size(header):
    content = f"{header},SKU,Size cm,Qty\nXY001,A,6x4x3,2"

    assert boxes(content) == [("A", 2, 6, 4, 3, 0)]


def test_a_line_with_pieces_but_no_boxes_or_sizes_is_refused():
    content = f"SKU,Pcs,Cartons,{SIZES}\nA,48,2,6,4,3\nB,35,,,,\nC,24,1,6,4,3"

    assert 'row 3, column "L cm"' in refusal(content)


@pytest.mark.parametrize("nothing", ["-", "n/a", "[-]"])
def test_a_row_of_units_may_mark_the_columns_without_one(nothing):
    content = f"SKU,Length,Width,Height,Qty\n{nothing},cm,cm,cm,{nothing}\nA,6,4,3,2"

    assert boxes(content) == [("A", 2, 6, 4, 3, 0)]


def test_a_unit_is_found_among_other_notes_in_its_row():
    content = "Size unit:,inches,2 decimals at most\n\nSKU,Length,Width,Height\nA,6,4,3"

    assert read(content).requests[0].units.length == "in"


def test_the_m_of_a_terminals_colour_code_is_no_metre():
    assert boxes("SKU,Length \x1b[31mcm\x1b[0m,W cm,H cm\nA,6,4,3") == [("A", 1, 6, 4, 3, 0)]
