"""Cylinders in packing lists, orders and item masters."""

import pytest

from loadplan.formats.form.pasted_text import read_pasted
from loadplan.formats.library_master import read_master
from loadplan.formats.reading import Overrides, read_file
from loadplan.model.library_import import parse_articles, updated
from tests.unit.formats.lists import items, refusal, warnings

DRUM, BOX = (585, 880, "upright"), (None, 300, "any")
MIXED = "Item;Qty;L mm;W mm;H mm;Ø mm\nbox;1;600;400;300;\ndrum;4;;;880;585\npipe;9;5800;0;0;110\n"


def shapes(content, **flags):
    return [(it.get("diameter"), it["height"], it["rotation"]) for it in items(content, **flags)]


@pytest.mark.parametrize(
    "header",
    [
        *("Ø", "Dia.", "OD", "Roll diameter", "Außendurchmesser", "Diamètre", "Diámetro"),
        *("Średnica", "Диаметр", "Çap", "Đường kính", "直径", "외경", "Diameter / 直径"),
    ],
)
def test_a_diameter_and_a_height_are_enough(header):
    text = f"Item;Qty;{header} (mm);Height (mm)\ndrum;4;585;880\nTotal;4;;\n"

    assert (shapes(text), warnings(text)) == ([DRUM], {})


@pytest.mark.parametrize(
    "cell",
    ["Ø585 x 880", "⌀ 58,5 x 88 cm", "dia 585 x H880", "D585xH880", "880 x Ø585", "Φ585*880mm"],
)
def test_a_cell_holds_a_cylinder_among_boxes(cell):
    assert shapes(f"Item;Qty;Size mm\ndrum;4;{cell}\nbox;1;600x400x300\n") == [DRUM, BOX]


@pytest.mark.parametrize(
    "text",
    [
        "Item;Ø x H (mm)\ndrum;585x880",
        "Item;Size\ndrum;Ø585 x 880 mm",
        "Item;L mm;W mm;H mm\ndrum;Ø585;;880",
        "Item;Core Ø mm;Ø mm;Width mm\nroll;76;585;880",
        "Artikel;Rollendurchmesser mm;Rollenbreite mm\nRolle;585;880",
        "Item;Size (mm);\n;Ø;H\ndrum;585;880",
        "Item;Shape;L mm;W mm;H mm\ndrum;Drum;585;585;880",
    ],
)
def test_other_layouts_give_the_same_drum(text):
    assert shapes(text) == [DRUM]


def test_a_pipe_may_lie_and_the_report_says_so():
    assert shapes(MIXED) == [BOX, DRUM, (110, 5800, "any")]
    assert warnings(MIXED)["rule_assumed"].startswith("Row 4: a cylinder far longer than wide")


def test_the_id_after_an_od_is_the_inner_diameter():
    (pipe,) = items("Item;OD mm;ID mm;Length mm;Rotation\npipe;110;100;5800;liegend")

    assert (pipe["id"], pipe["diameter"], pipe["rotation"]) == ("pipe", 110, "lying")


@pytest.mark.parametrize(
    "text",
    [
        "Item;L mm;W mm;H mm;Diameter\na;600;400;300;M8",
        "Item;L mm;W mm;H mm;Ø mm;Shape\na;400;400;300;80;cylinder",
        "Item;Carton size mm;Shape\na;400x400x300;cylinder",
        "Item;W mm;D mm;H mm\na;600;400;300",
        "Item;Qty;Size mm\na;1;D600xW400xH300",
        "Artikel;Ø Länge mm;Ø Breite mm;Ø Höhe mm;Ø Gewicht kg\na;600;400;300;5",
    ],
)
def test_a_box_stays_a_box(text):
    assert shapes(text) == [BOX]


@pytest.mark.parametrize(
    ("text", "told"),
    [
        ("Item;L mm;W mm;H mm;Ø mm\na;600;;300;80", "row 2: must have one size beside its diam"),
        ("Item;Qty;Size mm;Length mm\na;1;Ø60.3x3.2;6000", "may be a wall's thickness"),
        ("Item;Ø mm;H mm\na;;880", 'column "Ø mm": is required'),
        ("Item;D mm;H mm\na;585;880", "--column diameter="),
        ("Item;Inner diameter mm;H mm\na;585;880", "must have a column for the length"),
        ("Item;Qty;Size mm\na;1;Ø110x3.2x6000", "row 2"),
    ],
)
def test_a_doubtful_cylinder_is_refused(text, told):
    assert told in refusal(text)


def test_a_pasted_cylinder_gets_a_column_for_its_diameter():
    fields = ("id", "description", "length", "width", "height", "quantity", "weight")
    pasted = read_pasted("drum\tØ585 x 880\t4\nbox\t600x400x300\t1", fields)

    assert pasted.fields == ("id", "length", "width", "height", "quantity", "diameter")
    assert [list(row) for row in pasted.rows] == [
        ["drum", "", "", "880", "4", "585"],
        ["box", "600", "400", "300", "1", ""],
    ]


def test_an_import_keeps_a_pipes_rotation_and_replaces_an_articles_shape():
    box, drum, pipe = parse_articles(read_master(MIXED.encode(), Overrides())[0], ())

    assert pipe["rotation"] == "any"
    assert updated(box, drum, ())[0] == drum
    assert updated(pipe, box, ())[0] == box


def test_density_follows_the_true_volume():
    text = "Item;Ø mm;H mm;Weight per piece kg;CBM\nbar;100;1000;{};0.01"

    assert "improbable_weight" not in warnings(text.format(61.7))
    assert "volume_mismatch" not in warnings(text.format(61.7))
    assert "improbable_weight" in warnings(text.format(70))


def test_an_order_takes_cylinders_from_a_master_and_from_the_library():
    master, order = MIXED.replace("Qty", "Stock").encode(), b"Item,Qty\nbox,1\ndrum,2\npipe,3\n"
    entries = {each["id"]: each for each in read_master(master, Overrides())[0]}

    class Saved:
        def find(self, kind, ids):
            return {code: entries[code] for code in ids if code in entries}

    joined = items(order, item_master=master)
    saved = read_file(order, Overrides(["40hc"], library=Saved())).requests[0]

    assert [(it.get("diameter"), it["rotation"]) for it in joined] == [
        (None, "any"),
        (585, "upright"),
        (110, "any"),
    ]
    assert [(it.sides, it.diameter, it.rotation) for it in saved.items] == [
        (tuple(it.sides), it.diameter, it.rotation)
        for it in read_file(order, Overrides(["40hc"], item_master=master)).requests[0].items
    ]
