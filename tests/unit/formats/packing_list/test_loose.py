"""The column that keeps a line off the pallets, and the columns that only resemble it."""

import pytest

from tests.unit.formats.lists import read, refusal, warnings, xlsx

ON_PALLETS = {"pallets": ["eur-pallet"]}


def table(header, *cells):
    rows = (f"A{number};60x40x30;7;{cell}" for number, cell in enumerate(cells))
    return "\n".join((f"Item;Carton size cm;Cartons;{header}", *rows))


def loose(content, **flags):
    return [item.loose for item in read(content, **flags).requests[0].items]


@pytest.mark.parametrize(
    ("header", "yes", "no"),
    [
        ("Loose", "yes", "no"),
        ("LOOSE (Y/N)", "Y", ""),
        ("ship_loose", "1", "0"),
        ("Loose?", "x", "-"),
        ("Loose cargo", "Loose", ""),
        ("Loose cartons", "yes", "no"),
        ("Do not palletize", "true", "false"),
        ("En vrac", "oui", "non"),
        ("Hors palette", "oui", "non"),
        ("Lose / Loose", "ja", "nein"),
        ("Ohne Palette", "ja", "nein"),
        ("Carga suelta", "sí", "no"),
        ("散装", "是", "否"),
    ],
)
def test_a_line_is_marked_as_loose(header, yes, no):
    assert loose(table(header, yes, no)) == [True, False]
    assert warnings(table(header, yes, no), **ON_PALLETS) == {}


def test_a_workbook_may_mark_it_with_true_and_false():
    rows = [["Item", "Size cm", "Loose"], ["A", "6x4x3", True], ["B", "6x4x3", False]]

    assert loose(xlsx({"List": rows})) == [True, False]


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("Loose cartons", ("3", "12")),
        ("Loose cartons", ("1", "0")),
        ("Loose pcs", ("1", "0")),
        ("Loose", ("1", "12")),
        ("Loose;Pallets", ("1;2", "0;3")),
        ("Lose", ("L-204", "L-205")),
        ("Not loose", ("yes", "no")),
        ("Loose parts inside", ("yes", "no")),
    ],
)
def test_a_count_or_another_question_is_not_read_and_a_job_with_pallets_is_warned(header, cells):
    content = table(header, *cells)

    assert [(item.quantity, item.loose) for item in read(content).requests[0].items] == [
        (7, False)
    ] * 2
    assert "is not applied" in warnings(content, **ON_PALLETS)["rule_ignored"]
    assert "rule_ignored" not in warnings(content)


@pytest.mark.parametrize("header", ["Pallets", "Palletised", "No. pallet"])
def test_a_column_about_pallets_says_nothing_of_loose_cargo(header):
    assert loose(table(header, "1", "0")) == [False, False]


def test_loose_cartons_still_count_the_boxes():
    reading = read("Item;Size cm;Loose cartons\nA;60x40x30;1")

    assert (reading.requests[0].items[0].loose, reading.report.columns[-1].field) == (
        False,
        "quantity",
    )


def test_an_unclear_answer_is_refused():
    assert 'row 4, column "Loose": must be yes or no' in refusal(table("Loose", "y", "n", "3"))


def test_any_column_can_be_named():
    assert loose(table("Bulk", "1", "0"), columns={"loose": "Bulk"}) == [True, False]
