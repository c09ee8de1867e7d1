import pytest

from tests.unit.formats.lists import boxes, items, read, refusal, xlsx

REST = "Item;Qty;Size cm;kg/ctn"
A, B, C = "A;240;60x40x30;12", "B;60;50x40x30;8", "C;7;40x30x20;3"
LINES = f"1;10;{A}\n11;15;{B}\n16;;{C}\nTotal;;;307"


def counts(content, **flags):
    return [item["quantity"] for item in items(content, **flags)]


@pytest.mark.parametrize(
    "header",
    [
        f"Ctn No. From;Ctn No. To;{REST}",
        f"Ctn No. From;To;{REST}",
        f"From Carton;To Carton;{REST}",
        f"Start Ctn #;End Ctn #;{REST}",
        f"From;To;{REST}",
        f"CtnFrom;CtnTo;{REST}",
        f"Ctn Sr. No. From;To;{REST}",
        f"Carton range;;{REST}\nFrom;To",
        f"C/NO;;{REST}",
        f"Cartons;;{REST}",
        f"Carton No.;;{REST}\nFrom;To;;;;",
        f"Carton No.;;;;;\nFrom;To;{REST}",
        f"PACKING LIST\nCarton No.;;{REST}\nFrom;To;;pcs;;",
        "Du colis;Au colis;Référence;Qté;Dimensions cm;Poids/colis kg",
        "N° de colis;;Référence;Qté;Dimensions cm;Poids/colis kg\nDe;À",
        "Karton von;Karton bis;Artikel;Menge;Maße cm;kg/Karton",
        "Karton-Nr.;;Artikel;Menge;Maße cm;kg/Karton\nvon;bis",
        "Nº de caja desde;Nº de caja hasta;Código;Cantidad;Medidas cm;kg/caja",
        "Cajas;;Código;Cantidad;Medidas cm;kg/caja\nDesde;Hasta",
        "Bultos;;Código;Cantidad;Medidas cm;kg/caja\nDel;Al",
    ],
)
def test_boxes_are_counted_from_their_first_and_last_numbers(header):
    text = f"{header}\n{LINES}"

    assert boxes(text) == [
        ("A", 10, 60, 40, 30, 12),
        ("B", 5, 50, 40, 30, 8),
        ("C", 1, 40, 30, 20, 3),
    ]
    assert [warning.code for warning in read(text).report.warnings] == ["quantity_derived"]
    assert len(read(text).report.ignored_columns) == 1


def test_the_numbers_may_have_a_mark_and_a_column_of_dashes():
    assert counts(f"Carton No.;;;{REST}\nYW01;-;YW10;{A}\nYW11;~;YW15;{B}") == [10, 5]


def test_single_boxes_need_not_follow_on():
    assert counts(f"Ctn from;Ctn to;{REST}\n1;1;{A}\n5;5;{B}") == [1, 1]


def test_a_workbook_s_merged_header_spans_both_numbers():
    rows = [
        ["", "", "Item", "Pcs", "Size cm"],
        ["From", "To"],
        [1, 10, "A", 240, "60x40x30"],
        [11, 11, "B", 9, "50x40x30"],
    ]

    def merge(book):
        book.worksheets()[0].merge_range("A1:B1", "Ctn No.")

    assert counts(xlsx({"PL": rows}, merge)) == [10, 1]


@pytest.mark.parametrize(
    "text",
    [
        f"Serial from;Serial to;{REST}\n1;10;{A}\n11;15;{B}",
        f"Serial No.;;{REST}\nFrom;To\n1;10;{A}\n11;15;{B}",
        f"Serial No.;;;;Carton;\nFrom;To;{REST}\n1;10;{A}\n11;15;{B}",
        f"Nr.;;{REST}\n1;1;{A}\n2;2;{B}",
        "Nº de cajas;Cajas a revisar;Medidas cm\n240;240;6x4x3\n60;60;5x4x3",
        f"From;To;{REST}\nLyon;Graz;{A}\nLyon;Linz;{B}",
        f"From;To;{REST}\n1010;2040;{A}\n1010;2050;{B}",
        f"Ctn from;Ctn to;{REST.replace('Qty', 'Ctns')}\n1;240;{A}\n1;60;{B}",
    ],
)
def test_other_pairs_of_columns_leave_the_count_alone(text):
    assert counts(text) == [240, 60]


@pytest.mark.parametrize(
    ("run", "cause"),
    [("8;15", '"8-15" in row 3 repeats a number'), ("15;11", '"15-11" in row 3 is no rising run')],
)
def test_numbers_that_count_nothing_are_refused_with_their_row(run, cause):
    assert cause in refusal(f"Ctn from;Ctn to;{REST}\n1;10;{A}\n{run};{B}")


@pytest.mark.parametrize("header", ["Ctn from", "Ctn to"])
def test_naming_either_column_counts_numbers_that_start_again(header):
    text = f"Ctn from;Ctn to;{REST}\n1;10;{A}\n1;5;{B}"

    assert counts(text, columns={"box_numbers": header}) == [10, 5]
