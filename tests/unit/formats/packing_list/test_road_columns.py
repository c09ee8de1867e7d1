"""Lists that count pallets, and the columns for forklifts and dangerous goods."""

# ruff: noqa: RUF001

import pytest

from tests.unit.formats.lists import read, refusal, warnings, xlsx


def table(header, *cells, size="120x80x100"):
    rows = (f"A{number};{size};{cell}" for number, cell in enumerate(cells))
    return "\n".join((f"Item;L x W x H cm;{header}", *rows))


def values(field, content, **flags):
    return [getattr(item, field) for item in read(content, **flags).requests[0].items]


@pytest.mark.parametrize(
    "headers",
    [
        "Forklift;IMDG Class;UN No.",
        "forklift (Y/N);DG class;UN code",
        "Stapler;Gefahrgutklasse / Hazard class;UN-Nr.",
        "Chariot élévateur;Classe ADR;N° ONU",
        "Montacargas;Clase de peligro;Código ONU",
        "Muletto;Classe di pericolo;Numero ONU",
        "Empilhadeira;Classe de risco;Nº ONU",
        "Heftruck;Gevarenklasse;VN-nummer",
        "Wózek widłowy;Klasa ADR;Nr UN",
        "Погрузчик;Класс опасности;Номер ООН",
        "Forklift ile;Tehlike sınıfı;UN numarası",
        "Xe nâng;Loại hàng nguy hiểm;Số UN",
        "叉车;危险品类别;联合国编号",
        "フォークリフト;危険物クラス;国連番号",
        "지게차;위험물 등급;UN 번호",
    ],
)
def test_the_columns_are_read_in_every_language(headers):
    content = table(f"Qty;{headers}", "2;yes;6.1;UN1689", "3;no;;")

    assert [
        (item.id, item.quantity, item.forklift, item.rotation, item.hazard_class, item.un_number)
        for item in read(content).requests[0].items
    ] == [("A0", 2, True, "upright", "6.1", "UN1689"), ("A1", 3, False, "any", None, None)]
    assert warnings(content) == {}


def test_a_class_stays_the_right_text():
    read_as = {"6,1": "6.1", "1.4s": "1.4S", "Class 3": "3", "8.0": "8", "3 (6.1)": "3 (6.1)"}
    read_as |= {"第9类": "9", "Non-DG": None, "0": None, "-": None}

    assert values("hazard_class", table("Hazard class", *read_as)) == [*read_as.values()]


def test_a_workbooks_numbers_become_text_and_get_their_zeros_back():
    rows = [["Size cm", "ADR class", "UN number"]]
    rows += [["6x4x3", *cells] for cells in ((1.1, 81), (4.1, "UN 0081"), (3, 1203))]

    assert values("hazard_class", xlsx({"List": rows})) == ["1.1", "4.1", "3"]
    assert values("un_number", xlsx({"List": rows})) == ["0081", "UN 0081", "1203"]


def test_a_un_number_is_read_through_a_spreadsheets_formats():
    read_as = {"1,263": "1263", "1 263": "1263", "1263.0": "1263", "UN 12": "UN 0012"}
    read_as |= {text: text for text in ("UN No. 1263", "1263,1950", "UN1263 PAINT")}

    assert values("un_number", table("UN No.", *read_as)) == [*read_as.values()]


@pytest.mark.parametrize("cell", ["06. Jan", "Jan 6", "46028", "3.5", "LQ"])
def test_a_cell_that_is_no_class_is_kept_as_written_and_warned_of(cell):
    content = table("Hazard class", "3", cell)

    assert values("hazard_class", content) == ["3", cell]
    assert "is no class such as" in warnings(content)["rule_assumed"]


def test_a_class_too_long_to_keep_is_refused_where_named():
    content = table("Hazard class", "3", "x" * 500)

    assert "row 3 must have at most" in warnings(content)["rule_ignored"]
    assert "must have at most" in refusal(content, columns={"hazard_class": "Hazard class"})


@pytest.mark.parametrize(
    ("header", "cell", "field"),
    [
        ("ADR-Kl.", "3", "hazard_class"),
        ("Hazardous goods class", "3", "hazard_class"),
        ("ADR", "3", "hazard_class"),
        ("Class", "2.1", "hazard_class"),
        ("UN #", "1263", "un_number"),
        ("DG UN No", "12345", "un_number"),
        ("UN No / Class", "1263 / 3", "un_number"),
        ("Dangerous goods", "UN1263, 3, II", "un_number"),
    ],
)
def test_cells_tell_what_a_looser_header_means(header, cell, field):
    assert values(field, table(header, cell, "")) == [cell, None]


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("Class", ("70", "92.5")),
        ("Class", ("A", "B")),
        ("Class", ("1", "3")),
        ("Freight class", ("3", "8")),
        ("Class;UN No.", ("1;UN1203", "2;")),
    ],
)
def test_another_class_is_no_hazard(header, cells):
    assert values("hazard_class", table(header, *cells)) == [None, None]


def test_a_bare_class_is_read_on_the_lines_that_have_un_numbers():
    content = table("UN;Class", "1203;3", ";")

    assert (values("hazard_class", content), values("un_number", content)) == (
        ["3", None],
        ["1203", None],
    )


@pytest.mark.parametrize(
    ("header", "cells"),
    [("DG", ("yes", "no")), ("Dangerous goods", ("1", "0")), ("UN", ("1263", "LQ"))],
)
def test_a_mark_of_dangerous_goods_is_not_passed_over(header, cells):
    assert f'"{header}" is not applied' in warnings(table(header, *cells))["rule_ignored"]


@pytest.mark.parametrize(
    "header", ["Pallets", "Plt", "EUR pallets", "Anz. Pal.", "Europaletten", "Palettes EUR", "托数"]
)
def test_a_count_of_pallets_means_upright_pallets_that_go_on_no_other(header):
    reading = read(table(header, "4"), pallets=["eur-pallet"])
    (item,) = reading.requests[0].items

    assert (item.quantity, item.forklift, item.rotation, item.loose) == (4, True, "upright", True)
    assert [warning.code for warning in reading.report.warnings] == ["pallets_assumed"]


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("Qty", ("4 pallets", "4 ctns")),
        ("Qty", ("4 x EUR pallet", "4")),
        ("Menge", ("4 EP", "4")),
        ("Qty;UOM", ("4;PLT", "4;CTN")),
        ("Packages;Package type", ("4;Euro pallet", "4;No pallet")),
        ("Anzahl;Verpackung", ("4;Europalette", "4;Karton")),
        ("Pallets;Forklift", ("4;", "4;no")),
    ],
)
def test_each_line_says_whether_it_is_pallets(header, cells):
    assert values("forklift", table(header, *cells)) == [True, False]


def test_a_list_may_let_its_pallets_tip():
    content = table("Pallets;Rotation", "1;any", "1;", "1;fixed")

    assert values("rotation", content) == ["any", "upright", "fixed"]


@pytest.mark.parametrize(
    "content",
    [
        "Item;Carton size cm;Cartons;Pallets\nA;120x80x20;40;5",
        table("Cartons;Packaging", "40;Pallet"),
        table("Qty;Packaging", "40;Pallet", size="60x40x30"),
    ],
)
def test_cartons_that_travel_on_pallets_stay_cartons(content):
    assert (values("quantity", content), values("forklift", content)) == ([40], [False])


def test_a_count_of_pallets_beside_a_cartons_sizes_is_warned_of():
    content = table("Qty;Pallets", "240;5", size="60x40x30")

    assert values("forklift", content) == [False]
    assert "look like a carton's" in warnings(content)["size_basis_assumed"]


def test_an_item_master_gives_hazards_and_pallets():
    master = b"SKU;Pallet size cm;UN No.;IMDG class\nA;120x80x100;UN1789;8\nB;120x80x90;;"
    first, second = read("SKU;Pallets\nA;2\nB;3", item_master=master).requests[0].items

    assert (first.hazard_class, first.un_number, second.is_dangerous) == ("8", "UN1789", False)
    assert (second.forklift, second.rotation) == (True, "upright")
