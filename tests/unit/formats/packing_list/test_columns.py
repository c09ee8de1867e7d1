import pytest

from tests.unit.formats.lists import boxes, items, read, refusal, warnings

BOX = [("A", 5, 60, 40, 30, 12)]
SIZES = "Length cm;Width cm;Height cm"


@pytest.mark.parametrize(
    "text",
    [
        "ITEM NO.;CTNS;PCS;PCS/CTN;N.W./CTN (KGS);G.W./CTN (KGS);MEAS. (CM);CBM\n"
        "A;5;50;10;11;12;60*40*30;0.36",
        "C/NO;Model;Q'TY;No. of Cartons;T.G.W. (kg);L(cm);W(cm);H(cm)\n1-5;A;50;5;60;60;40;30",
        "Art.-Nr.;Stückzahl;Kartonanzahl;Kartonlänge in cm;Kartonbreite in cm;Kartonhoehe in cm;"
        "Gesamtbruttogewicht in kg\nA;50;5;60;40;30;60",
        "Pos.;Artikelnummer;Anzahl;B x H x T (cm);Gewicht/Stk. [kg]\n1;A;5;40x30x60;12",
        "Réf.;Nb de colis;L (cm);l (cm);H (cm);Poids net (kg);Poids brut (kg)\nA;5;60;40;30;9;12",
        "Code article;Qté;Dimensions L x l x H en cm;Poids unitaire kg\nA;5;60 x 40 x 30;12",
        "N° de colis;Référence;Nombre de colis;Long. cm;Larg. cm;Haut. cm;Pds kg\n"
        "7;A;5;60;40;30;12",
        "Código;Nº de cajas;Unidades;Largo x Ancho x Alto (cm);Peso bruto total (kg)\n"
        "A;5;50;60x40x30;60",
        "Nombre;Bultos;Medidas LxAxA cm;Kilos\nA;5;60x40x30;12",
        "Item / Article;Cartons / Colis;Length / Longueur (cm);Width / Largeur (cm);"
        "Height / Hauteur (cm);Weight / Poids (kg)\nA;5;60;40;30;12",
        "itemId,boxCount,lengthCm,widthCm,heightCm,unitWeightKg\nA,5,60,40,30,12",
        "SKU;Qty;Product length cm;Product width cm;Product height cm;Carton size cm;Weight kg\n"
        "A;5;1;2;3;60x40x30;12",
        f"Style;Size;Qty/Ctn;Ctn Qty;{SIZES};Unit price;GW/CTN kg\nA;M;9;5;60;40;30;7;12",
        "SKU;Qty;Length;Width;Height;Dim unit;Weight;Weight unit\nA;5;60;40;30;CM;12;KG",
        "All dimensions in cm, weights in kg\nSKU;Qty;L;W;H;Weight\nA;5;60;40;30;12",
        "SKU;Qty;Length;Width;Height;Weight\n;pcs;(cm);(cm);(cm);(kg)\nA;5;60;40;30;12",
        "SKU;Quantity;;Carton size (cm);;;Weight per carton (kg);\n;Pcs;Ctns;L;W;H;Net;Gross\n"
        "A;50;5;60;40;30;11;12",
        ";;Dimensions (cm);;;\nSKU;Qty;Length;Width;Height;Weight kg\nA;5;60;40;30;12",
        ";;Product;;;Carton;;;\nSKU;Qty;L cm;W cm;H cm;L cm;W cm;H cm;Weight kg\n"
        "A;5;1;2;3;60;40;30;12",
        "货号;箱数;长;宽;高;毛重\nItem;Cartons;L cm;W cm;H cm;G.W. kg\nA;5;60;40;30;12",
        "SKU;Qty;Carton size (cm);;;;;Weight kg\nA;5;60;x;40;x;30;12",
        "SKU;Qty;L x W (cm);Height (cm);Weight kg\nA;5;60x40;30;12",
        "SKU;Qty;Dimensions;Weight\nA;5 ctns;H30 x L60 x W40 cm;12 kgs",
        f"SKU;Total pcs;Pcs per carton;{SIZES};Carton weight kg\nA;48;10;60;40;30;12",
        "SKU;Cartons;Pallets;Pallet size cm;Pallet weight kg\nA;90;5;60x40x30;12",
        f"Box;Qty;{SIZES};Weight kg\nA;5;60;40;30;12",
        "C/NO;Item;Pcs;Size cm;GW/CTN kg\n011 - 015;A;50;60x40x30;12",
        "Carton No.;Item;Size cm;GW/CTN kg\nYW1~YW5;A;60x40x30;12",
        "Item;CTNS;N.W./G.W. (KGS);MEAS (CM)\nA;5 Nos;11/12;@60*40*30",
        "Item;CTNS;G.W.;Size\nA;5;12kg/ctn;60*40*30Hcm/ctn",
        "Item;CTNS;G.W. kg;Size\nA;5;12,-;H=30 L=60 W=40 cm",
        "Item;Ctns;Product size cm;Master carton (cm);kg/ctn\nA;5;9x8x7;60x40x30;12",
        "Item;Packing;Qty;Carton size cm;kg/ctn\nA;24pcs/ctn;120;60x40x30;12",
        "Item;Units;Master Pack;Carton size cm;kg/ctn\nA;120;24;60x40x30;12",
        "Item;Qty;UOM;Pcs/ctn;Carton size cm;kg/ctn\nA;5;CTN;24;60x40x30;12",
        "Item;Qty;Pcs/ctn;Carton size cm;kg/ctn\nA;5 ctns;24;60x40x30;12",
        "Item;Qty ordered;Qty shipped;Size cm;Dim weight kg;Actual weight kg\nA;9;5;60x40x30;14;12",
        "Item;Pcs;Ctns;Size cm;Unit weight kg;Total weight kg\nA;120;5;60x40x30;0.5;60",
        "Item;Ctns;Size cm;Empty carton weight kg;Weight kg\nA;5;60x40x30;1;12",
        "Item;Pallets;Package size cm;Weight kg\nA;5;60x40x30;12",
        "Style;S;M;L;Ctns;L cm;W cm;H cm;kg/ctn\nA;6;6;6;5;60;40;30;12",
        "货号;箱数;装箱数;外箱尺寸(厘米);毛重(公斤)\nA;5;24;60x40x30;12",
        "| SKU | Qty | Size cm | kg |\n|---|---|---|---|\n| A | 5 | 60x40x30 | 12 |",
        "sep=:\nSKU:Qty:Length, cm:Width, cm:Height, cm:Weight, kg\nA:5:60:40:30:12",
        "id   qty  length_cm width_cm height_cm weight_kg\nA    5    60  40  30  12",
        "4471\n[Draft]\nContainer size;40HC\nSKU|Qty|Size cm|kg\n".replace(";", "|")
        + "A|5|60x40x30|12",
    ],
    ids=lambda text: text[:30],
)
def test_a_supplier_s_header_is_understood(text):
    assert boxes(text) == BOX
    assert read(text).report.units.to_dict() == {"length": "cm", "weight": "kg"}


@pytest.mark.parametrize(
    ("header", "cell", "rule"),
    [
        ("Stackable", "No", {"stackable": False}),
        ("Non gerbable", "oui", {"stackable": False}),
        ("Do not stack", "x", {"stackable": False}),
        ("Stapelbar", "nicht stapelbar", {"stackable": False}),
        ("Stapelbar (J/N)", "N", {"stackable": False}),
        ("Stackable yes/no", "yes", {"stackable": True}),
        ("No apilable", "Sí", {"stackable": False}),
        ("Order Qty", "7", {"quantity": 7}),
        ("Apilable", "Sí", {"stackable": True}),
        ("Kippbar", "nein", {"rotation": "upright"}),
        ("Este lado arriba", "S", {"rotation": "upright"}),
        ("Rotation", "fixed", {"rotation": "fixed"}),
        ("rotation", "height, width", {"rotation": ["width", "height"]}),
        ("max_load_on_top (kg)", "80", {"max_load_on_top": 80}),
        ("Max. Auflast kg", "0", {"max_load_on_top": 0}),
        ("floor_only", "TRUE", {"floor_only": True}),
        ("Parada", "2", {"stop": 2}),
        ("Désignation", "Pompe", {"description": "Pompe"}),
    ],
)
def test_every_rule_has_a_column(header, cell, rule):
    (item,) = items(f"SKU;{SIZES};{header}\nA;60;40;30;{cell}")

    assert rule.items() <= item.items()


def test_a_rule_in_a_remark_is_not_dropped_in_silence():
    assert "rule_ignored" in warnings(f"SKU;{SIZES};Remarks\nA;60;40;30;Do not stack")


def test_columns_are_named_by_header_or_by_letter():
    columns = {"id": "naam", "length": "B", "width": "Breedte", "height": "Hoogte", "quantity": "E"}
    text = "Naam;Lengte;Breedte;Hoogte;Aantal\nA;60;40;30;5"

    assert boxes(text, columns=columns, length_unit="cm") == [("A", 5, 60, 40, 30, 0)]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("SKU;Length cm;Width cm\nA;1;2", "--column height=HEADER"),
        (f"SKU;{SIZES};Height cm\nA;1;2;3;4", "--column height=HEADER"),
        (f"Ctn No.;Pcs;{SIZES}\n1-2;40;1;2;3\n2-2;40;1;2;3", "--column quantity="),
        (f"Ctn No.;Pcs;{SIZES}\n1;40;1;2;3\n11;40;1;2;3", "--column quantity="),
        (f"Case No.;Qty;{SIZES}\n1;14;1;2;3\n2;200;1;2;3", "--column box_numbers="),
        ("Cartons;Pallet size cm\n48;120x80x150", "counts other things"),
        ("Pallets;Carton size cm\n2;60x40x30", "counts other things"),
        (f"Qty;Ctns/set;{SIZES}\n5;2;1;2;3", "several boxes"),
        (f"{SIZES}\n1;2;3\nWidth mm;Length mm;Height mm\n1;2;3", "another table"),
        (f"Ctns;Pcs;{SIZES};Weight per piece kg\n2;40;1;2;3;4", "weight of a piece"),
        (f"Box No.;Pcs;{SIZES}\n1;400;1;2;3", "--column quantity="),
        (f"Qty;{SIZES};Weight kg\n2;1;2;3;4\n3;1;2;3;5\nTotal;;;;9", "--column total_weight="),
        ("Pallet;Qty;Size cm\n1;20;6x4x3\n1;30;6x4x3\n2;30;6x4x3", "count boxes or number them"),
        ("Qty;Pcs/ctn;Size cm\n10;24;6x4x3", "may count boxes or pieces"),
        ("Ctns;Carton size cm;Pallet weight kg\n10;60x40x30;400", "weight of a pallet"),
        ("Length (yd);Width cm;Height cm\n1;2;3", "--length-unit"),
        ("SKU;Length;Width;Height\nA;1;2;3", "--length-unit"),
        (f"{SIZES};Weight\n1;2;3;4", "--weight-unit"),
    ],
)
def test_a_header_that_leaves_doubt_is_refused_with_the_flag_that_settles_it(text, words):
    assert words in refusal(text)


@pytest.mark.parametrize(
    ("columns", "count"), [({"quantity": "Qty"}, 10), ({"pieces_per_box": "Pcs/ctn"}, 1)]
)
def test_a_flag_tells_whether_a_small_quantity_is_of_boxes(columns, count):
    assert items("Qty;Pcs/ctn;Size cm\n10;24;6x4x3", columns=columns)[0]["quantity"] == count


@pytest.mark.parametrize(("total", "weight"), [("90", 12), ("540", 60)])
def test_the_total_row_tells_whether_a_bare_weight_is_a_line_s(total, weight):
    text = f"SKU;Ctns;{SIZES};G.W. (kg)\nA;5;60;40;30;60\nB;8;60;40;30;30\nTotal;13;;;;{total}"

    assert items(text)[0]["weight"] == weight
    assert "total_mismatch" not in warnings(text)


def test_a_gross_weight_that_no_box_could_have_is_the_line_s():
    text = "SKU;Ctns;Size cm;G.W. (kg)\nA;100;60x40x30;1250"

    assert items(text)[0]["weight"] == 12.5
    assert "denser than steel" in warnings(text)["weight_basis_assumed"]


@pytest.mark.parametrize(
    ("text", "flags"),
    [
        ("Case No.;Pcs;Size cm\n1;14;6x4x3\n2;200;5x4x3", {}),
        ("Pallet No.;Cartons;Pallet size cm\n1;14;6x4x3\n2;200;5x4x3", {}),
        ("Nr;Qty;Size cm\n7;14;6x4x3\n9;200;5x4x3", {"columns": {"box_numbers": "Nr"}}),
    ],
)
def test_a_numbered_box_is_one_box_whatever_it_holds(text, flags):
    assert [item["quantity"] for item in items(text, **flags)] == [1, 1]
    assert "box_numbers" in [column.field for column in read(text, **flags).report.columns]


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("Ctns;Size mm;CBM\n10;60x40x30;0.72", "volume_mismatch"),
        ("Qty;Size cm;Total CBM\n240;60x40x30;0.072", "volume_mismatch"),
        ("Pcs;Carton size cm\n240;60x40x30", "quantity_assumed"),
        ("Order Qty;Case Qty;Size cm\n240;24;60x40x30", "quantity_assumed"),
        ("Pcs/ctn;Ctns;Product size cm\n24;10;9x8x7", "size_basis_assumed"),
        ("Ctns;Carton size cm;Pallet size cm\n10;60x40x30;120x80x150", "size_basis_assumed"),
        ("Pcs;Ctns;Size cm;Unit weight kg\n240;10;60x40x30;0.5", "weight_basis_assumed"),
        ("Ctns;Size cm;Vikt kg\n10;60x40x30;12", "weight_missing"),
        ("Description;Ctns;Size cm\nGlass - DO NOT STACK;10;60x40x30", "rule_ignored"),
        ("SKU;Ctns;Size cm\nA;10;60x40x30\n\nAll cartons this side up", "rule_ignored"),
        ("SKU;Ctns;Size cm\nA;10;60x40x30\nTotal;10\n40HC;1;1203x235x269", "row_skipped"),
        ("SKU;Ctns;Size cm\nA;10;60x40x30\nTotal;10\nB;1;50x40x30", "total_mismatch"),
    ],
)
def test_a_reading_that_may_be_wrong_says_so(text, code):
    assert list(warnings(text)) == [code]


@pytest.mark.parametrize("volume", ["0.72", "0.072", "0,07", "0.1", ""])
def test_a_volume_of_the_box_or_of_the_line_is_no_warning(volume):
    assert warnings(f"Description;Ctns;Size cm;CBM\nUpright freezer;10;60x40x30;{volume}") == {}


@pytest.mark.parametrize(
    "columns", [{"dimensions": "C", "weight": "C"}, {"box_numbers": "A", "quantity": "B"}]
)
def test_flags_that_contradict_each_other_are_refused(columns):
    assert refusal("Nr;Qty;Size cm\n1;2;60x40x30", columns=columns).startswith("--column ")
