"""An order gives articles and quantities, and an item master the rest."""

# ruff: noqa: RUF001

import csv
import io
import random
from contextlib import suppress
from decimal import Decimal

import pytest

from loadplan.errors import InvalidInputError, Remedy
from loadplan.formats.reading import DecimalMark
from loadplan.formats.writing import write_template
from loadplan.model.limits import MAX_MASTER_ARTICLES
from loadplan.model.units import LengthUnit, WeightUnit
from tests.seeds import seeds
from tests.unit.formats.lists import boxes, items, read, refusal, warnings, xlsx
from tests.unit.formats.packing_list.test_properties import PATCHES

HEAD = "Item No.;Description;Carton size (cm);G.W./ctn (kg);Pcs/Ctn;Stackable;This side up"
ROWS = ["00417;Mug;48x36x25;13.2;36;no;yes", "JUG-5;Jug;52x35x28;9.8;12;yes;no", "BAD;;x;y;z;?;?"]
MASTER = "\n".join([HEAD, *ROWS]).encode()
MUG, JUG = ("00417", 2, 48, 36, 25, 13.2), ("JUG-5", 21, 52, 35, 28, 9.8)


def cells(text):
    return [line.split(";") for line in text.split("\n")]


@pytest.mark.parametrize(
    "order",
    [
        "Item No.;Quantity (pcs)\n00417;72\nJUG-5;250",
        "SKU;Qty\n417;72\njug-5;250\nTotal;322\nPallets;2",
        "SKU;Cartons\n417.0;2\nJUG-5;21",
        "SKU;Pcs;Cartons\n417;70;2\nJUG-5;250;21",
        "SKU;Qty;Pcs/Ctn\n417;48;24\nJUG-5;250;",
        "SKU;Qty;UOM\n417;2;CTN\nJUG-5;250;PCS",
        "SKU;Qty;UOM\n417;2;CS\nJUG-5;250;EA",
        "Item;Material;Qty\n10;417;72\n20;JUG-5;250",
        "SKU;Qty\n417;2 ctns\nJUG-5;120\nJUG-5;130",
        "Order 71\n\nZorkel;Qty\n00417;72\nJUG-5;250",
        "货号;数量(个)\n417;72\nJUG-5;250\n合计;322",
    ],
)
def test_an_order_in_pieces_or_cartons_takes_its_boxes_from_the_master(order):
    assert boxes(order, item_master=MASTER) == [MUG, JUG]


def test_the_report_tells_of_the_master_and_of_part_cartons():
    order = "SKU;Pcs\n417;72\nJUG-5;250"
    master = read(order, item_master=MASTER).report.item_master

    assert [column.field for column in master.columns][:3] == ["id", "description", "dimensions"]
    assert warnings(order, item_master=MASTER)["quantity_rounded"] == (
        'A part box is rounded up to a whole one for "JUG-5" (250 at 12 a box: 21).'
    )


def test_the_orders_own_values_win_and_its_empty_cells_do_not():
    head = "SKU;Pcs;Pcs/Ctn;Height (mm);Weight per carton (kg);Do not stack;Rotation;Stop"
    first, second = items(f"{head}\n417;72;24;300;9;no;any;2\n417;72;;;;;;", item_master=MASTER)
    fields = (
        "quantity",
        "length",
        "height",
        "weight",
        "stackable",
        "rotation",
        "stop",
        "description",
    )

    assert [first[field] for field in fields] == [3, 480, 300, 9, True, "any", 2, "Mug"]
    assert [second[field] for field in fields] == [2, 480, 250, 13.2, False, "upright", 1, "Mug"]


def test_an_orders_plain_weight_is_the_lines_where_the_master_shows_it():
    assert boxes("SKU;Cartons;Weight kg\nJUG-5;21;210", item_master=MASTER)[0][-1] == 10


def test_every_missing_article_is_named_unless_the_order_has_its_sizes():
    codes = [f"X-{number}" for number in range(1200)]
    order = "SKU;Cartons;Size cm\nOWN-1;1;1x2x3\n" + "\n".join(f"{code};1" for code in codes)
    told = refusal(order, item_master=MASTER)

    assert 'row 3, column "SKU": must be in the item master, got "X-0"' in told
    assert all(f'"{code}"' in told for code in codes)
    assert "OWN-1" not in told


@pytest.mark.parametrize(
    ("order", "more", "told"),
    [
        ("SKU;Pcs\nBAD;1", "", 'item master, row 4, column "Carton size (cm)": must hold 3'),
        ("SKU;Pcs\n417;1", "0417;Cup;1x2x3;1;1;;", 'order\'s "417" is, got "00417", "0417"'),
        ("SKU;Pcs\n0417;1", "", 'must be in the item master, got "0417"'),
        ("SKU;Pcs\nJUG-5;1", "JUG-5;Jug;1x2x3;9.8;12;;", "row 5: must agree with row 3"),
        ("SKU;Pcs\nCUP;1", "CUP;Cup;1x2x3;1;;;", '"Pcs/Ctn": is required, since the order counts'),
        ("SKU;Pcs\nCUP;1", "CUP;Cup;;1;1;;", "row 5: must have the length and width and height"),
        ("SKU;Pcs\nCUP;1", "SKU;Name;Size mm;kg\nCUP;Cup;1x2x3;1", "header of another table"),
        ("SKU;Qty\n417;2\nJUG-5;3", "", "--master-column pieces_per_box= if it counts boxes"),
        ("SKU;Pcs\nJUG-5;\n417;36", "", 'row 2, column "Pcs": is required'),
        ("SKU;Pcs\nJUG-5;n/a\n417;36", "", 'row 2, column "Pcs": is required'),
        ("SKU;Pallets\n417;2", "", "counts other things than the item master measures"),
        ("SKU;Qty;Unit\n417;200;kg", "", 'must count pieces or boxes, got "kg"'),
        ("SKU;Zorkel\n417;2", "", 'must have a column for the quantity, got "SKU", "Zorkel"'),
    ],
)
def test_what_is_in_doubt_is_refused_in_its_own_file(order, more, told):
    assert told in refusal(order, item_master=MASTER + f"\n{more}".encode())


def test_the_options_settle_a_plain_quantity_and_a_masters_unknown_headers():
    order = "SKU;Qty\n417;2\nJUG-5;21"
    foreign = MASTER.replace(b"Pcs/Ctn", b"Zorkel")

    assert boxes(order, item_master=MASTER, master_columns={"pieces_per_box": ""}) == [MUG, JUG]
    assert (
        '"Zorkel" may give the pieces' in warnings(order, item_master=foreign)["quantity_assumed"]
    )
    named = {"master_columns": {"pieces_per_box": "Zorkel"}}
    assert boxes("SKU;Qty\n417;72", item_master=foreign, **named) == [MUG]


def test_an_order_without_a_master_is_told_of_the_option():
    assert "--item-master FILE" in refusal("SKU;Qty\nA;2")


def test_an_order_may_use_another_of_the_masters_codes():
    master = b"SKU;EAN;Size cm;Carton qty\nA;4006381333931;1x2x3;6\nB;4006381333948;4x5x6;6"

    assert boxes("Code;Pcs\n4006381333948;12", item_master=master) == [
        ("4006381333948", 2, 4, 5, 6, 0)
    ]


@pytest.mark.parametrize("names", [("Order", "Sheet2"), ("B", "A")])
@pytest.mark.parametrize("flags", [{}, {"sheet": 0}, {"master_sheet": 1}])
def test_a_workbook_with_both_sheets_needs_no_option(names, flags):
    order = [["SKU", "Pcs"], [417, 72], ["JUG-5", 250]]
    sheets = dict(sorted(zip(names, (order, cells(MASTER.decode())), strict=True)))
    reading = read(data := xlsx(sheets), **{key: names[at] for key, at in flags.items()})

    assert (reading.report.sheet, reading.report.item_master.sheet) == names
    assert boxes(data) == [MUG, JUG]


def test_a_whole_list_is_not_joined_to_the_sizes_beside_it():
    rows = [["SKU", "Qty", "Size cm"], ["JUG-5", 24, "1x2x3"]]

    assert boxes(xlsx({"A": rows, "B": cells(MASTER.decode())})) == [("JUG-5", 24, 1, 2, 3, 0)]


def test_a_master_past_its_limit_is_refused():
    master = b"SKU;Size cm\n" + b"A;1x2x3\n" * (MAX_MASTER_ARTICLES + 1)

    assert "item master: must have at most 200,000 lines" in refusal(
        "SKU;Pcs\nA;1", item_master=master
    )


@pytest.mark.parametrize("units", [(LengthUnit.CM, WeightUnit.KG), (LengthUnit.IN, WeightUnit.LB)])
def test_every_column_of_the_template_is_read(units):
    report = read(write_template(*units)).report

    assert (report.boxes, report.ignored_columns, report.warnings) == (128, (), ())
    assert (report.units.length, report.units.weight) == units


HEADERS = [
    (
        "Item No.",
        "Quantity (pcs)",
        "Length",
        "Width",
        "Height",
        "Weight per carton",
        "Pcs/Ctn",
        "cp1252",
    ),
    ("Artikelnr.", "Stück", "Länge", "Breite", "Höhe", "Gewicht je Karton", "VPE", "cp850"),
    (
        "Артикул",
        "Кол-во, шт",
        "Длина",
        "Ширина",
        "Высота",
        "Вес коробки",
        "Шт. в коробке",
        "cp1251",
    ),
    ("货号", "数量(个)", "长", "宽", "高", "单箱毛重", "每箱数量", "gb18030"),
    ("품번", "수량(개)", "가로", "세로", "높이", "박스당 중량", "입수", "cp949"),
]


def saved(rng, rows, page):
    """The rows in a random dialect, and its decimal mark."""
    mark, case = rng.choice(list(DecimalMark)), rng.choice([str, str.upper, str.lower])
    point, group = ".," if mark is DecimalMark.POINT else ",."
    marks = str.maketrans({".": point, ",": rng.choice([group, "", " "])})
    text = io.StringIO()
    csv.writer(text, delimiter=rng.choice(",;\t|")).writerows(
        [case(cell) if isinstance(cell, str) else f"{cell:,}".translate(marks) for cell in row]
        for row in rows
    )
    return text.getvalue().encode(rng.choice(["utf-8", "utf-8-sig", "utf-16", page])), mark


def random_files(rng):
    """An order, its master, their decimal marks, and the boxes that they make."""
    code, _, *sizes, weight, pack, page = rng.choice(HEADERS)
    master = [[code, *(f"{size} (mm)" for size in sizes), f"{weight} (kg)", pack]]
    for number in range(rng.randint(1, 8)):
        amounts = [Decimal(rng.randint(100, 30_000)) / rng.choice([1, 10, 1000]) for _ in range(4)]
        master.append(
            [rng.choice(["00{}", "Ab-{}"]).format(number + 1), *amounts, rng.randint(1, 48)]
        )
    code, count, *_, order_page = rng.choice(HEADERS)
    order, expected = [[code, count]], []
    for code, *amounts, pack in rng.sample(master[1:], rng.randint(1, len(master) - 1)):
        order.append([rng.choice([code, code.lstrip("0")]), pieces := rng.randint(1, 5000)])
        expected.append((code.lower(), -(-pieces // pack), *map(float, amounts)))
    return *zip(saved(rng, order, order_page), saved(rng, master, page), strict=True), expected


def check_dialects(seed):
    (order, master), marks, expected = random_files(random.Random(seed))
    try:
        found = boxes(order, item_master=master)
    except InvalidInputError as invalid:
        if not all(Remedy("decimal", "point") in fault.remedies for fault in invalid.faults):
            raise
        asked = {marks[fault.field.startswith("item master")] for fault in invalid.faults}
        if len(asked) > 1:  # One option cannot speak for two files that differ.
            return
        found = boxes(order, item_master=master, decimal=asked.pop())

    assert [(code.lower(), *rest) for code, *rest in found] == expected, seed


def check_damage(seed):
    rng = random.Random(seed)
    files = ["SKU;Qty;UOM;Weight kg\n417;72;pcs;\nJUG-5;2;ctn;19\nTotal;74", MASTER.decode()]
    for _ in range(rng.randint(1, 4)):
        text = files[which := rng.randrange(2)]
        at = rng.randrange(len(text) + 1)
        files[which] = text[:at] + rng.choice(PATCHES) + text[at + rng.randint(0, 6) :]
    with suppress(InvalidInputError):
        assert read(files[0], item_master=files[1].encode()).report.to_json()


def test_an_order_and_a_master_in_any_dialects_are_never_misread():
    for seed in seeds(100):
        check_dialects(seed)


def test_a_damaged_order_or_master_is_refused_or_gives_a_valid_request():
    for seed in seeds(150):
        check_damage(seed)


ORDER = cells("SKU;Pcs\nA;24")


@pytest.mark.parametrize(
    ("header", "values"),
    [
        ("Pcs/Ctn;Stock (cartons)", "12;90"),
        ("Pcs/Ctn;Available qty", "12;90"),
        ("Case qty;Cases per pallet", "12;90"),
        ("Units per case;Unit weight kg", "12;0.4"),
    ],
)
def test_a_masters_stock_and_packs_are_not_cargo(header, values):
    master = f"SKU;Case size cm;Case weight kg;{header}\nA;6x4x3;5;{values}\nB;7x4x3;5;{values}"

    assert boxes(xlsx({"Sheet1": ORDER, "Sheet2": cells(master)})) == [("A", 2, 6, 4, 3, 5)]


def test_a_sheet_that_may_be_a_list_or_a_master_offers_the_other_reading():
    book = xlsx({"Sheet1": ORDER, "Sheet2": cells("SKU;Size cm;Case qty\nA;6x4x3;12")})
    (warning,) = read(book).report.warnings

    assert [remedy.option for remedy in warning.remedies] == ["master_sheet"]
    assert boxes(book, master_sheet="Sheet2") == [("A", 2, 6, 4, 3, 0)]


def test_sheets_of_stock_and_of_containers_make_no_tie():
    sheets = {
        "Stock": cells("SKU;Qty\nA;900"),
        "Order": ORDER,
        "Containers": cells("Type;Size cm\n20ft;590x235x239"),
        "Data": cells("SKU;Size cm;Pcs/Ctn\nA;6x4x3;12"),
    }

    assert boxes(xlsx(sheets)) == [("A", 2, 6, 4, 3, 0)]
