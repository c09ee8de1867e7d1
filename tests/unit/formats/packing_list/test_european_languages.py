"""Lists in Russian, Turkish, Italian, Portuguese, Dutch and Polish, and rules in further ones."""

# ruff: noqa: RUF001

import re

import pytest

from loadplan.formats.packing_list.cells.box_numbers import numbers_in
from loadplan.formats.packing_list.languages.folding import fold, without_accents
from loadplan.formats.packing_list.languages.label_parser import parse_label
from loadplan.formats.packing_list.languages.vocabulary import LANGUAGES, answer_in
from loadplan.formats.packing_list.table.header_roles import role_of
from tests.unit.formats.lists import boxes, items, read, warnings

# Line number, id, pieces, pieces in a carton, cartons, three sizes, net, gross, price, stackable.
LISTS = {
    "russian": (
        "№ п/п;Артикул;Кол-во, шт.;Шт. в коробке;Кол-во мест;Длина, см;Ширина, см;Высота, см;"
        "Вес нетто места, кг;Вес брутто места, кг;Цена за кг;Штабелируемый",
        "Да;Нет;Итого",
    ),
    "turkish": (
        "Sıra No;Ürün Kodu;Toplam Adet;Koli İçi Adet;Koli Adedi;Boy (cm);Genişlik (cm);"
        "Yükseklik (cm);Koli Net Ağırlığı (kg);Koli Brüt Ağırlığı (kg);Kg Fiyatı;İstiflenebilir",
        "Evet;Hayır;Genel Toplam",
    ),
    "italian": (
        "Pos.;Codice articolo;Q.tà;Pezzi per collo;N. colli;Lungh. cm;Largh. cm;Alt. cm;"
        "Peso netto collo kg;Peso lordo collo kg;Prezzo al kg;Sovrapponibile (S/N)",
        "Sì;No;Totale generale",
    ),
    "portuguese": (
        "Nº;Código;Qtde;Peças por caixa;Qtde volumes;Comp. (cm);Larg. (cm);Alt. (cm);"
        "Peso líquido da caixa (kg);Peso bruto da caixa (kg);Peso cubado (kg);Empilhável",
        "Sim;Não;Total geral",
    ),
    "dutch": (
        "Volgnr.;Artikelnummer;Aantal stuks;Aantal per doos;Aantal dozen;Lengte (cm);Breedte (cm);"
        "Hoogte (cm);Nettogewicht per doos (kg);Brutogewicht per doos (kg);Kiloprijs;Stapelbaar",
        "Ja;Nee;Totaal",
    ),
    "polish": (
        "Lp.;Indeks;Ilość szt.;Ilość w kartonie;Liczba kartonów;Dł. [cm];Szer. [cm];Wys. [cm];"
        "Waga netto kartonu [kg];Waga brutto kartonu [kg];Cena za kg;Piętrowanie (T/N)",
        "Tak;Nie;Razem",
    ),
}
BOXES = [("A", 10, 60, 40, 30, 12.5), ("B", 4, 50, 35, 20, 8)]


def packing_list(language):
    header, words = LISTS[language]
    yes, no, total = words.split(";")
    return (
        f"{header}\n1;A;240;24;10;60;40;30;11,5;12,5;84;{yes}\n"
        f"2;B;48;12;4;50;35;20;7;8;31;{no}\n;{total};288;;14"
    )


def plain(text):
    return without_accents(text).translate(str.maketrans("ıłŁ", "ilL"))


def field_of(header):
    role = role_of(parse_label(header))
    return role and role.field


@pytest.mark.parametrize("spelling", [str, str.upper, plain])
@pytest.mark.parametrize("language", LISTS)
def test_a_list_reads_in_any_case_and_without_accents(language, spelling):
    text = spelling(packing_list(language))

    assert boxes(text) == BOXES
    assert [item["stackable"] for item in items(text)] == [True, False]
    assert warnings(text) == {}


@pytest.mark.parametrize("language", LISTS)
def test_a_second_row_of_headers_may_be_english(language):
    english = "No.;Item No.;Pcs;Pcs/Ctn;Cartons;Length;Width;Height;N.W.;G.W.;Price;Stackable"

    assert boxes(packing_list(language).replace("\n", f"\n{english}\n", 1)) == BOXES


@pytest.mark.parametrize(
    ("language", "page"),
    [
        ("russian", "cp1251"),
        ("russian", "cp866"),
        ("polish", "cp852"),
        ("portuguese", "cp1252"),
        ("polish", "cp1250"),
        ("turkish", "cp1254"),
        ("turkish", "cp857"),
    ],
)
def test_a_list_reads_in_the_code_pages_of_its_country(language, page):
    data = packing_list(language).encode(page)

    assert read(data).report.to_dict()["encoding"] == page
    assert boxes(data) == BOXES


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        ("Габариты (ДхШхВ), см", "60х40х30"),
        ("Ш Х В Х Д, СМ", "40 Х 30 Х 60"),
        ("Размер коробки", "60см х 40см х 30см"),
        ("Размер коробки", "В30хД60хШ40 см"),
        ("Размер коробки", "Д60см Ш40см В30см"),
        ("ДхШхВ", "60 на 40 на 30 см"),
        ("En x Boy x Yükseklik (cm)", "40x60x30"),
        ("Ölçü (EnxBoyxYükseklik) cm", "40x60x30"),
        ("Koli Ölçüleri (cm)", "60*40*30"),
        ("L x P x H cm", "60x40x30"),
        ("Misure (L x P x A) cm", "60x40x30"),
        ("Dimensões C x L x A (cm)", "60x40x30"),
        ("CxLxA (cm)", "60x40x30"),
        ("Alt. x Larg. x Compr. (cm)", "30x40x60"),
        ("Doosafmetingen LxBxH in cm", "60x40x30"),
        ("dł. x szer. x wys. [cm]", "60x40x30"),
        ("Wymiary kartonu w cm", "60x40x30"),
    ],
)
def test_three_sizes_in_a_cell_follow_their_header(header, cell):
    assert boxes(f"SKU;Qty;{header}\nA;2;{cell}") == [("A", 2, 60, 40, 30, 0)]


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("Dimensões A x L x C", "30x40x60"),
        ("Dimensões da caixa (AxLxP)", "30x60x40"),
        ("C;L;A", "60;40;30"),
        ("A (cm);L (cm);P (cm)", "30;60;40"),
        ("D;R;C", "60;40;30"),
        ("Dimensioni L x A x P", "60x30x40"),
        ("Wymiary kartonu (W x S x G)", "30x40x60"),
        ("Wymiary w cm", "60x40x30"),
        ("Boy;En;Yükseklik", "60;40;30"),
        ("ШхВхГ, см", "40х30х60"),
        ("Габариты в см", "60х40х30"),
    ],
)
def test_initials_take_their_sides_from_one_another(header, cells):
    assert boxes(f"SKU;Qty;{header}\nA;2;{cells}", length_unit="cm") == [("A", 2, 60, 40, 30, 0)]


@pytest.mark.parametrize("header", ["Supplier code", "Артикул поставщика", "Stok kodu", "客户货号"])
def test_a_code_is_the_id_whoever_gave_it(header):
    assert boxes(f"{header};Qty;Size cm\nA;2;1x2x3") == [("A", 2, 1, 2, 3, 0)]


@pytest.mark.parametrize(
    ("field", "headers"),
    [
        ("quantity", "Количество коробок, шт;Кол-во мест / Packages;Kap Adedi;Numero pezzi"),
        ("quantity", "Nº de volumes;Qtd. caixas;Aantal colli;Ilość opakowań;Koli Adedi / Cartons"),
        ("pieces_per_box", "Кол-во в упаковке;шт/кор;Adet/Koli;Q.tà x collo;Pz/cartone;Un/cx"),
        ("pieces_per_box", "Qtde p/ caixa;Qtde por volume;Doosinhoud;St/doos;Szt./op."),
        ("pieces_per_box", "Ilość w kartonie zbiorczym;Koli içi ürün adeti;Q.tà pezzi per collo"),
        ("box_numbers", "№ места;Номера мест;Koli No;Collo n.;Nº da caixa;Doosnummer;Nr kartonu"),
        ("id", "Код товара;Артикул поставщика;Stok Kodu;Cod. art.;Artikelcode;Réf. fournisseur"),
        ("description", "Наименование груза;Malın Cinsi;Descrizione merce;Descrição;Nazwa towaru"),
        ("weight", "Вес в кг;Масса 1 места, кг;Birim Ağırlık;Peso do volume;Waga w kg"),
        ("unstackable", "Штабелирование запрещено;Не штабелировать;İSTİFLENEMEZ;Non impilabile"),
        ("unstackable", "Proibido empilhar;Niet stapelbaar;Zakaz piętrowania;Stapelverbot"),
        ("unstackable", "Gerbage interdit;Stapeln nicht erlaubt;Prohibido apilar"),
        ("upright", "Не кантовать;Yatırılamaz;Non capovolgere;Não tombar;Deze kant boven"),
        ("max_stack", "Ярусность;İstif Sayısı;Max strati;Empilhamento máximo;Maks. liczba warstw"),
        ("max_load_on_top", "Макс. нагрузка, кг;Carico massimo kg;Bovenbelasting (kg)"),
        ("floor_only", "Только на пол;Sadece zeminde;Solo a terra;Somente no chão"),
        ("stop", "Порядок выгрузки;Durak;Ordine di scarico;Losvolgorde;Kolejność rozładunku"),
        (None, "Объёмный вес, кг;Вес тары, кг;Остаток, шт;Мин. заказ, шт;Коробок на паллете;Сумма"),
        (None, "Код ТН ВЭД;Штрих-код;Страна происхождения;Desi;Stok Miktarı;GTİP Kodu;Menşei"),
        (None, "Peso tassabile kg;Giacenza;Codice a barre;Qtde mínima;Código NCM;Volumegewicht"),
        (None, "Aantal op pallet;Waga gabarytowa;Stan magazyn;Kod kreskowy;Lagerbestand;Couleur"),
    ],
)
def test_a_header_is_understood_and_names_its_field(field, headers):
    labels = {each: parse_label(each) for each in headers.split(";")}
    found = {
        each: (field_of(each), words.unknown == words.asides) for each, words in labels.items()
    }

    assert found == dict.fromkeys(found, (field, True))


@pytest.mark.parametrize(
    ("header", "field"),
    [
        *(("Dimensions en cm", "dimensions"), ("Largo", "length"), ("Weight (MT)", "weight")),
        *(("Weight inc. box", "weight"), ("MC Qty", "quantity"), ("Client SKU", "id")),
        *(("Dozen", None), ("UN", None), ("Bill of lading", None), ("Пол", None)),
    ],
)
def test_a_word_keeps_its_meaning_in_another_language(header, field):
    assert field_of(header) == field


def test_cells_and_notes_may_name_units():
    text = "Все размеры указаны в мм\nКод;Кол-во;Вложение;Д;Ш;В;Вес\n"

    assert boxes(f"{text}A;200 шт.;20 шт/кор;600;400;300;12,5 кг") == [
        ("A", 10, 600, 400, 300, 12.5)
    ]


@pytest.mark.parametrize(
    "cell",
    ["с 11 по 30", "№ 11-30", "da 11 a 30", "11 t/m 30", "od 11 do 30", "11÷30", "11 até 30"],
)
def test_a_run_of_box_numbers_may_be_in_words(cell):
    assert numbers_in(cell) == range(11, 31)


@pytest.mark.parametrize(
    "ends",
    [
        *("№ места с;№ места по", "Başlangıç koli no;Bitiş koli no", "Dal collo;Al collo"),
        *("Caixa de;Caixa até", "Doos van;Doos tot", "Nr kartonu od;Nr kartonu do"),
    ],
)
def test_box_numbers_may_take_two_columns(ends):
    text = f"SKU;{ends};Size cm\nA;1;10;1x2x3\nB;11;14;1x2x3"

    assert [box[1] for box in boxes(text)] == [10, 4]


@pytest.mark.parametrize(
    "label", ["Итого по странице", "Ara Toplam", "A riportare", "Subtotaal", "Do przeniesienia"]
)
def test_cargo_goes_on_after_a_running_total(label):
    text = f"SKU;Qty;Size cm\nA;2;1x2x3\n{label};2\nB;3;1x2x3\nTotal;5"

    assert [box[:2] for box in boxes(text)] == [("A", 2), ("B", 3)]
    assert warnings(text) == {}


@pytest.mark.parametrize(
    "pair", ["ИСТИНА ЛОЖЬ", "DOĞRU YANLIŞ", "VERO FALSO", "WAAR ONWAAR", "PRAWDA FAŁSZ"]
)
def test_excel_has_its_own_true_and_false(pair):
    assert [answer_in(word) for word in pair.split()] == [True, False]


@pytest.mark.parametrize(
    ("is_rule", "texts"),
    [
        (True, "Штабелирование запрещено;не более 3 ярусов;İSTİFLENEMEZ;Üzerine yük koymayınız"),
        (True, "Non sovrapporre;NAO EMPILHAR;Deze kant boven;Nie piętrować;Maks. 4 warstwy"),
        (True, "Stapeln verboten;Gerbage interdit;Prohibido apilar;Nestohovat;Nem rakásolható"),
        (True, "ΜΗΝ ΣΤΟΙΒΑΖΕΤΕ;Får ej staplas;Ei saa pinota;Jangan ditumpuk;ห้ามวางซ้อน"),
        (False, "Штабелёр ручной;İstiflenebilir sandalye;Sedia impilabile;Łóżko piętrowe"),
        (False, "Stapelstoel;Cadeira empilhável;Side opening box;Кабель штабелёра"),
    ],
)
def test_a_rule_in_a_text_is_told_from_a_product(is_rule, texts):
    rule = re.compile(LANGUAGES.pattern("rule_in_text"))
    found = {
        text: bool(rule.search(text.lower()) or rule.search(fold(text)))
        for text in texts.split(";")
    }

    assert found == dict.fromkeys(found, is_rule)
