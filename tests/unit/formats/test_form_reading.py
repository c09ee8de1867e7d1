"""Typed texts, pasted rows, and lists with bad cells."""

import pytest

from loadplan.errors import InvalidInputError
from loadplan.formats.form.pasted_text import read_pasted
from loadplan.formats.form.typed_text import read_text
from loadplan.formats.reading import DecimalMark, Overrides, read_for_editing

POINT, COMMA = DecimalMark
SIZES = ["length", "width", "height"]
FIELDS = ["id", "description", *SIZES, "quantity", "weight", "rotation"]


@pytest.mark.parametrize(
    ("text", "kind", "mark", "value"),
    [
        ("1.200", "cm", COMMA, 1200),
        ("10,000", "kg", POINT, 10_000),
        ("3.000", "count", COMMA, 3000),
        ("1.200", "count", POINT, 1200),
        ("12.125", "in", POINT, 12.125),
        ("1,200", "m", COMMA, 1.2),
        ("1,200 m", "cm", COMMA, 120),
        ("12,5", "kg", POINT, 12.5),
        ("1 200,5", "mm", POINT, 1200.5),
        ("3' 6\"", "in", POINT, 42),
        ("7 1/2", "in", COMMA, 7.5),
        ("24 t", "kg", POINT, 24_000),
        ("5 pcs", "count", POINT, 5),
        ("nee", "stackable", POINT, False),
        ("this side up", "rotation", POINT, "upright"),
    ],
)
def test_a_typed_text_has_its_value(text, kind, mark, value):
    assert read_text(text, kind, mark).value == value


@pytest.mark.parametrize(
    ("text", "kind", "mark"),
    [
        ("24.000", "kg", POINT),
        ("10,000", "kg", COMMA),
        ("3.000", "count", POINT),
        ("1.200", "m", COMMA),
        ("2.438", "mm", POINT),
        ("12.125", "in", None),
    ],
)
def test_a_figure_that_may_be_meant_either_way_has_only_choices(text, kind, mark):
    reading = read_text(text, kind, mark)
    assert reading.value is None
    assert max(reading.choices.values()) == pytest.approx(1000 * min(reading.choices.values()))


@pytest.mark.parametrize(
    ("text", "kind"),
    [("5 kg", "cm"), ("2.5", "count"), ("10-12", "cm"), ("1/2", "cm"), ("maybe", "filler")],
)
def test_a_text_without_a_meaning_has_a_fault_that_quotes_it(text, kind):
    assert read_text(text, kind, POINT).fault.endswith(f'got "{text}"')


@pytest.mark.parametrize(
    ("text", "row", "fields"),
    [
        ("A\t5", ["A", "5"], ["id", "quantity"]),
        ("4711\t5\r\n4712\t6", ["4711", "5"], ["id", "quantity"]),
        ("A;Pump;5", ["A", "Pump", "5"], ["id", "description", "quantity"]),
        ("A-1,5\nA-2,7", ["A-1", "5"], ["id", "quantity"]),
        ("A\t5\tpcs", ["A", "5", "pcs"], ["id", "quantity", None]),
        ("60 40 30", ["60", "40", "30"], SIZES),
        ("Big box 60 40 12,5", ["Big box", "60", "40", "12,5"], ["id", *SIZES]),
        ("A\t1.200x80x50 cm", ["A", "1.200 cm", "80 cm", "50 cm"], ["id", *SIZES]),
        ("A\ttbc\t4\t3\nB\t5\t4\t3", ["A", "tbc", "4", "3"], ["id", *SIZES]),
        ("A\t6x4x3\t61\t41\t31", ["A", "6x4x3", "61", "41", "31"], FIELDS[:5]),
        ("A\tTyre 205 55 16\t6\t6\t2", ["A", "Tyre 205 55 16", "6", "6", "2"], FIELDS[:5]),
    ],
)
def test_pasted_rows_find_their_cells_and_fields(text, row, fields):
    pasted = read_pasted(text, FIELDS)
    assert (list(pasted.rows[0]), list(pasted.fields)) == (row, fields)


def test_a_pasted_column_keeps_its_gaps_and_its_decimal_commas():
    pasted = read_pasted("1,5\n\n1.200\n", FIELDS[2:])
    assert (pasted.rows, pasted.decimal) == ([["1,5"], [""], ["1.200"]], COMMA)


def items_of(text, **overrides):
    return read_for_editing(text.encode(), Overrides(["40hc"], **overrides))[1][0]["items"]


def test_a_bad_cell_stays_as_text_and_is_not_merged_with_a_line_like_it():
    items = items_of("Item;L cm;W cm;H cm;Qty\nA;5;4;3;2\nA;tbc;4;3;7\nB;6;4;;\n")
    assert [[item.get(key) for key in (*SIZES, "quantity")] for item in items] == [
        [5, 4, 3, 2],
        ["tbc", 4, 3, 7],
        [6, 4, None, "?"],
    ]


def test_a_value_that_was_worked_out_from_a_bad_cell_is_left_to_be_mended_too():
    good, bad = items_of("Item;Size cm;Qty;Total weight kg\nA;5x4x3;2;10\nB;5x4;few;30\n")
    assert good["weight"] == 5
    assert [bad.get(key) for key in ("length", "width", "quantity", "weight")] == [
        "5x4",
        None,
        "few",
        "Total weight kg: 30",
    ]


def test_an_article_that_the_master_lacks_has_no_sizes():
    items = items_of("Item;Cartons\nX;3\nA;2\n", item_master=b"Item;Size cm\nA;5x4x3\n")
    assert (items[0]["length"], items[1]) == (5, {"id": "X", "quantity": "3", "row": 2})


def test_a_fault_that_an_option_settles_still_refuses_the_file():
    with pytest.raises(InvalidInputError, match="must have a unit"):
        items_of("Item;Length;Width;Height\nA;5;4;3\n")
