import pytest

from tests.unit.formats.lists import items, read, refusal, warnings

HEADER = "Item;Ctns;L cm;W cm;H cm;kg/ctn\n"
LINES = f"{HEADER}A;10;60;40;30;12\nB;5;50;40;30;8\n"
LIST = f"{LINES}Total;15;;;;160\n"
MORE = "C;2;80;60;40;20\n"


def counts(text):
    return {item["id"]: item["quantity"] for item in items(text)}


@pytest.mark.parametrize(
    "total", ["Total;15;;;;160", ";15;;;;160", "TOTAL: 15 CARTONS", "Total cartons;15"]
)
@pytest.mark.parametrize(
    "below",
    [
        "Pallet 1;1;120;80;150;100\nPallet 2;1;120;80;140;110\nTotal pallets;2;;;;210",
        "Europaletten;2;120;80;14,4;25",
        "Pallet details\n1;1;120;80;150;100\n2;1;120;80;140;110",
        "Récapitulatif\nChaises;15;60;40;30;160",
        f"Summary by order\n{HEADER}PO 7;15;60;40;30;12\nTotal;15",
        "Pallet No.;Cartons;Length;Width;Height;Gross kg\n1;15;120;80;150;185",
        "Container;Qty;Length;Width;Height;Payload\nMSKU1234567;1;1203;235;269;26500",
        "1 x 40'HC;1;1203;235;269;3900",
        "HS code;Cartons;Net;Gross;CBM\n940360;15;150;160;1.02",
        "Container No.;MSKU1234567;Seal;884213\nLoaded on;2;pallets of;120;80",
        "Net weight;150;Gross;160;CBM;1.02",
        "Door opening;;234;228;258",
    ],
    ids=lambda below: below[:20],
)
def test_what_follows_the_total_is_left_out_with_a_warning(total, below):
    text = f"{LINES}{total}\n\n{below}"
    skipped = {each.row: each.reason for each in read(text).report.skipped_rows}

    assert counts(text) == {"A": 10, "B": 5}
    assert "total_mismatch" not in warnings(text)
    assert "row_skipped" in warnings(text)
    assert "below the total" in skipped.values()
    assert list(skipped) == list(range(4, text.count("\n") + 2))


@pytest.mark.parametrize(
    "below",
    [
        MORE,
        f"\nContainer 2\n{MORE}Total;2;;;;40",
        f"\nPallet 2\n{HEADER}{MORE}",
        f"\nPallets\n{MORE}Total;2",
        f"Pallet;1;120;80;15;25\nContainer No.;MSKU1234567;Seal;A88\n{MORE}",
        f"Summary\nCartons;15\n{HEADER}{MORE}",
        f"Summary\n15 cartons, 160 kg\nOrder 2\n{MORE}",
        f"Artikel;Kartons;Länge cm;Breite cm;Höhe cm;kg/Karton\n{MORE}",
    ],
    ids=lambda below: below[:20],
)
def test_cargo_goes_on_below_the_total_of_one_order(below):
    assert counts(LIST + below) == {"A": 10, "B": 5, "C": 2}


@pytest.mark.parametrize(
    "footer", ["Net weight;;;110 kg", "Packages;Gross weight;Measurement\n;120 kg;0.72 m3"]
)
def test_a_plain_footer_changes_nothing(footer):
    assert counts(f"SKU;Ctns;Size cm;kg/ctn\nA;10;60x40x30;12\nTotal;10\n\n{footer}") == {"A": 10}


@pytest.mark.parametrize("name", ["Pallet jack", "Food container 5 l", "PLT-A7;Pump"])
def test_goods_that_sound_like_a_carrier_are_cargo(name):
    names = name if ";" in name else f"{name};"

    assert len(items(f"SKU;Description;Qty;Size cm\nA;;1;6x4x3\nTotal;;1\n{names};2;9x8x7")) == 2


@pytest.mark.parametrize(
    "text",
    [
        f"{LIST}Pallet 1;1;120;80;150;100\nGrand total;16",
        f"{LIST}Pallet 1;1;120;80;150;100\n{MORE}Total;3",
        f"{LINES}Subtotal;15\nPallet 1;1;120;80;150;100",
        f"{HEADER}Pallet 7;1;120;80;90;70\nTotal;1\nPallet 1;1;120;80;150;100",
    ],
)
def test_a_pallet_is_cargo_where_the_list_treats_it_so(text):
    assert counts(text)["Pallet 1"] == 1


def test_rows_below_the_total_do_not_spoil_the_boxes_numbers():
    text = "Ctn No.;Item;Pcs;Size cm\n1-10;A;240;60x40x30\nTotal;;240\nPallet 1;;240;120x80x150"

    assert counts(text) == {"A": 10}


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (f"{LIST}C;2;80;;40;20", 'row 5, column "W cm"'),
        (f"{LIST}{MORE}D;2;80;tbc;40;20", 'row 6, column "W cm"'),
        ("SKU;Ctns;Size cm\nA;1;6x4x3\nTotal;1\nSKU;Crates;Size mm\nB;1;900x800x700", "another"),
        (f"{LIST}Pallet No.;Item;Length mm;Width mm;Height mm\n1;Pump;1200;800;900", "another"),
        (f"{LIST}Item;Ctns;L mm;W mm;H mm;kg/ctn\nC;2;800;600;400;20", "another"),
    ],
)
def test_cargo_below_a_total_that_cannot_be_read_is_refused(text, words):
    assert words in refusal(text)
