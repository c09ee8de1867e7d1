import pytest

from loadplan.formats.reading import DecimalMark
from tests.unit.formats.lists import boxes, items, read, refusal, warnings
from tests.unit.formats.refusals import faults_of

HEADER = "SKU;Qty;Length mm;Width mm;Height mm;Weight kg\n"
LINE = "A;5;600;400;300;12\n"


@pytest.mark.parametrize(
    ("cell", "millimetres"),
    [
        ("1.200,5", 1200.5),
        ("1,200.5", 1200.5),
        ("1\u202f200", 1200),
        ("1'200", 1200),
        ("0,125", 0.125),
        ("1.2E+03", 1200),
        ("1,2 m", 1200),
        ("1m20", 1200),
        ('7 1/2"', 190.5),
        ("7-1/2 in", 190.5),
        ("7½ in.", 190.5),
        ("5' 6\"", 1676.4),
        ("3'6''", 1066.8),
        ("3\u2032 6\u2033", 1066.8),
        ("3 ft. 6 in.", 1066.8),
        ("3 feet, 6 inches", 1066.8),
        ("2'-6 1/2\"", 774.7),
    ],
)
def test_a_number_is_read_as_people_write_it(cell, millimetres):
    assert items(f"{HEADER}A;1;{cell};400;300;1")[0]["length"] == millimetres


@pytest.mark.parametrize("cell", ["12 lb 8 oz", "12lb8oz", "12 lbs., 8 oz.", "12 Pounds 8 Ounces"])
def test_a_list_in_feet_inches_pounds_and_ounces_is_read(cell):
    text = f'SKU;Qty;Dimensions;Weight\nA;2;3\' 6" x 2 ft 0 in x 18";{cell}\nTotal;2;;25 lb'

    assert boxes(text) == [("A", 2, 42, 24, 18, 12.5)]
    assert warnings(text) == {}


def test_feet_and_inches_lend_no_unit_to_the_sizes_before_them():
    assert "each size its unit" in refusal("SKU;Dimensions\nA;4 x 2 x 3' 6\"")


@pytest.mark.parametrize(
    "cell",
    ["600-700", "60/70", "1/2", "12 kg", "1,2,3", "-4", "tbc", "", "3' 36\"", "3'-4'", "12'5"],
)
def test_what_is_not_one_size_is_refused_by_row_and_column(cell):
    assert refusal(f"{HEADER}{LINE}B;1;{cell};4;3;1").startswith('row 3, column "Length mm": ')


def test_a_number_that_reads_two_ways_needs_evidence_or_the_flag():
    text = f"{HEADER}A;1;1.200;400;300;1\n"

    assert "both 1.2 and 1200" in refusal(text)
    assert items(text, decimal=DecimalMark.COMMA)[0]["length"] == 1200
    assert items(f"{text}B;1;6;4;3;1,5")[0]["length"] == 1200
    assert items(f"{text}B;1;6.5;4;3;1,5")[0]["length"] == 1.2


def test_a_column_of_units_holds_for_each_row_by_itself():
    text = "SKU;Size;Dim unit\nA;60x40x30;cm\nB;60x40x30;mm"

    assert [item["length"] for item in items(text)] == [600, 60]


def test_all_faults_come_at_once():
    assert list(faults_of(f"{HEADER}A;2.5;600;;300;12\nB;;600;400;300;heavy")) == [
        'row 2, column "Qty"',
        'row 2, column "Width mm"',
        'row 3, column "Qty"',
        'row 3, column "Weight kg"',
        "--container",
    ]


def test_the_report_accounts_for_every_row_and_column():
    header = HEADER.replace("\n", ";Price\n")
    text = f"List 7\n\n{header}{LINE}Subtotal;5\n{header}{LINE}B;0\nTOTAL;10;;;;120\nTel:;5550100"
    report = read(text).report

    assert [(skipped.row, skipped.reason) for skipped in report.skipped_rows] == [
        (1, "title"),
        (2, "blank"),
        (5, "total"),
        (6, "repeated header"),
        (8, "quantity 0"),
        (9, "total"),
        (10, "note"),
    ]
    assert report.ignored_columns == ("Price",)
    assert (report.lines, report.boxes, report.volume, report.weight) == (1, 10, 720e6, 120)


@pytest.mark.parametrize("label", ["Total", "Gesamtsumme:", ""])
def test_a_total_that_disagrees_is_a_warning(label):
    assert (
        "is 6, but the lines add up to 5"
        in warnings(f"{HEADER}{LINE}{label};6;;;;60")["total_mismatch"]
    )


@pytest.mark.parametrize("name", ["B", "Total Care shampoo"])
def test_a_line_without_sizes_is_no_note(name):
    assert "row 3" in refusal(f"{HEADER}{LINE}{name};3;;;;12\n{LINE}")


@pytest.mark.parametrize(
    "note", ["Gross weight;60", "Total net weight (kg):;55", "\nContainer;;40HC", "Signed;M. Roy"]
)
def test_a_note_under_the_table_is_no_line_and_no_total(note):
    assert len(items(HEADER + LINE + note)) == 1
    assert "total_mismatch" not in warnings(HEADER + LINE + note)


def test_ids_stay_as_written_and_other_boxes_with_one_id_stay_apart():
    text = f'{HEADER}007;1;6;4;3;0\n="007";2;6;4;3;0\n007;4;9;4;3;0\nTotal Care;1;6;4;3;0'

    assert [box[:2] for box in boxes(text)] == [("007", 3), ("007 (2)", 4), ("Total Care", 1)]


@pytest.mark.parametrize(
    "row", [";10;1200;800;600;120", "Carried forward;10", ";;0;0;0;0", "Pallet size:;;1200;800;144"]
)
def test_a_row_that_only_looks_like_a_line_adds_no_box(row):
    assert boxes(HEADER + LINE + LINE + row) == [("A", 10, 600, 400, 300, 12)]


def test_an_id_is_the_same_however_its_accents_are_stored():
    text = f"{HEADER}Caf\u00e9;1;6;4;3;0\nCafe\u0301;2;6;4;3;0"

    assert boxes(text) == [("Café", 3, 6, 4, 3, 0)]


def test_a_stray_quote_swallows_no_line():
    assert len(items(f'{HEADER}"B;1;6;4;3;1\n{LINE}')) == 2


def test_an_unquoted_decimal_comma_shifts_no_cell():
    assert "row 2: must have the header's 6" in refusal(HEADER.replace(";", ",") + "A,1,6,5,4,3,1")


def test_too_many_lines_are_refused():
    assert "at most 10,000 lines" in refusal(HEADER + LINE * 10_001)
