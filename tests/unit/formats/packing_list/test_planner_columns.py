"""Priority, filler, stack classes and groups, and the suppliers' columns that resemble them."""

import pytest

from loadplan.formats.packing_list.languages.label_parser import parse_label
from loadplan.formats.packing_list.languages.vocabulary import PLAIN_HEADERS
from loadplan.formats.packing_list.table.header_roles import role_of
from loadplan.formats.packing_list.table.planner_headers import heads_handling, planner_header
from tests.unit.formats.lists import items, ods, read, refusal, warnings, xlsx

HEAD = ["Item", "Carton size cm", "Cartons"]


def table(header, *cells):
    rows = (f"A{number};60x40x30;7;{cell}" for number, cell in enumerate(cells))
    return "\n".join((";".join([*HEAD, header]), *rows))


def values(field, content, **flags):
    return [item.get(field) for item in items(content, **flags)]


def groups(content, **flags):
    return read(content, **flags).requests[0].to_dict().get("groups")


@pytest.mark.parametrize(
    ("header", "yes"),
    [
        ("load_priority;filler;stack_class;group;together;complete;apart_from", "yes"),
        ("Load priority;Filler (Y/N);Stacking class;Load group;Keep together?;All or none;"
         "Separate from", "x"),
        ("Ladepriorität;Füllware;Stapelklasse;Ladegruppe;Zusammen laden;Alles oder nichts;"
         "Getrennt von", "ja"),
        ("Priorité de chargement / Priority;Complément de chargement;Classe de gerbage;Groupe;"
         "Charger ensemble;Tout ou rien;Séparé de", "oui"),
        ("Prioridad de carga;Carga de relleno;Clase de apilado;Grupo de carga;Cargar junto;"
         "Todo o nada;Separado de", "sí"),
        ("装载优先级;填充货;堆叠等级;装载组;同柜;全装或不装;不可同柜", "是"),
    ],
)  # fmt: skip
def test_every_column_is_read_in_every_language(header, yes):
    content = table(header, f"2;;3;tea;{yes};{yes};soap", f"-1;{yes};0;soap;;;")
    fields = ("priority", "filler", "stack_class", "group")

    assert [tuple(map(item.get, fields)) for item in items(content)] == [
        (2, None, 3, "tea"),
        (-1, True, 0, "soap"),
    ]
    assert groups(content) == {"tea": {"together": True, "complete": True, "apart_from": ["soap"]}}


@pytest.mark.parametrize("save", [ods, lambda rows: xlsx({"List": rows})], ids=["ods", "xlsx"])
def test_a_workbook_may_hold_numbers_as_numbers(save):
    header = [*HEAD, "Load priority", "Load group", "Apart from"]
    content = save([header, ["A", "6x4x3", 1, 2, 71, 72], ["B", "6x4x3", 1, 0, 72, ""]])

    assert values("priority", content) == [2, None]
    assert groups(content) == {"71": {"apart_from": ["72"]}}


def test_a_merged_group_holds_for_each_of_its_rows():
    rows = [[*HEAD, "Load group"], ["A", "6x4x3", 1], ["B", "6x4x3", 1], ["C", "6x4x3", 1]]
    content = xlsx({"List": rows}, lambda book: book.worksheets()[0].merge_range("D2:D3", "tea"))

    assert values("group", content) == ["tea", "tea", None]


def test_no_plain_header_is_taken_for_another_field():
    for word, field in PLAIN_HEADERS.items():
        role = role_of(parse_label(word.replace("_", " ")))

        assert planner_header(word) == (field, True)
        if role and not heads_handling(word):
            assert (field, role.field) == ("stack_class", "stackable"), word


@pytest.mark.parametrize(
    ("header", "cells", "is_warned"),
    [
        ("Priority", ("1", "2"), True),
        ("Priority", ("High", "Low"), True),
        ("Priority", ("A", "B"), False),
        ("Load priority", ("1", "ASAP"), True),
        ("Load priority (1 = urgent)", ("1", "2"), True),
        ("Class", ("3", "70"), False),
        ("Group", ("Toys", "Tools"), False),
        ("Order no.", ("71", "72"), False),
        ("Complete", ("yes", "no"), False),
        ("Group;Complete", ("Toys;yes", "Toys;no"), True),
        ("Filler", ("paper", "no"), True),
        ("Zusammen", ("1", "1"), False),
        ("Stack class;Stackable", ("A;yes", "B;yes"), True),
    ],
)
def test_a_suppliers_column_changes_nothing(header, cells, is_warned):
    content = table(header, *cells)

    assert read(content).requests == read(table("Zzz", "", "")).requests
    assert list(warnings(content)) == ["rule_ignored"] * is_warned


def test_a_cell_that_does_not_suit_is_named_in_a_warning_or_if_asked_for_a_fault():
    content = table("Filler", "yes", "yse")

    assert 'row 3 must be yes or no, got "yse"' in warnings(content)["rule_ignored"]
    assert 'row 3, column "Filler"' in refusal(content, columns={"filler": "Filler"})


def test_totals_and_repeated_headers_are_no_cells_of_the_column():
    content = "\n".join([table("Filler", "yes"), table("Filler", "no"), "Total;;14;2"])

    assert values("filler", content) == [True, None]
    assert "Row 2: marked under" in warnings(content)["rule_assumed"]


def test_a_stack_class_of_ones_and_zeros_says_whether_a_box_is_stackable():
    content = table("Stack class", "1", "0")

    assert values("stackable", content) == [True, False]
    assert "taken as stackable" in warnings(content)["rule_assumed"]
    assert values("stack_class", content, columns={"stack_class": "D"}) == [1, 0]


def test_the_way_that_priorities_run_is_told_and_can_be_turned():
    content = table("Load priority", "1", "3", "")

    assert "higher numbers are taken to go first" in warnings(content)["rule_assumed"]
    assert values("priority", content, columns={"priority_rank": "D"}) == [3, 1, None]
    assert values("priority", content, columns={"priority": ""}) == [None] * 3
    assert values("priority", table("Priority (1 = first)", "1", "2")) == [2, 1]
    assert warnings(table("Priority (higher first)", "1", "2")) == {}


def test_priorities_may_be_words():
    content = table("Priority", "URGENT", "Hoch", "normale", "baja")

    assert values("priority", content, columns={"priority": "D"}) == [2, 1, None, -1]


def test_a_high_priority_on_the_first_line_is_no_header_of_heights():
    content = "Order;Item;Size cm;Qty;Load priority\nA-1;a;60x40x30;2;High"

    assert values("priority", content) == [1]


def test_a_rule_on_one_row_holds_for_its_group_in_any_case():
    content = table("Load group;Together", "Tea;", "TEA;yes", "soap;no")

    assert values("group", content) == ["Tea", "Tea", "soap"]
    assert groups(content) == {"Tea": {"together": True}}


def test_rows_that_contradict_each_other_are_both_named():
    assert refusal(table("Load group;Together", "tea;yes", "tea;", "tea;no")) == (
        'row 4, column "Together": must agree with row 2, column "Together", which says "yes" '
        'of the same group "tea", got "no"'
    )


def test_a_line_with_a_rule_and_no_group_is_a_group_of_its_own():
    content = table("Load group;Together", ";yes", ";yes", "A1;", ";no")

    assert values("group", content) == ["A0", "row 3", "A1", None]
    assert groups(content).keys() == {"A0", "row 3"}


@pytest.mark.parametrize("listed", ['"Tea; Smith, Leeds;A3"', '"tea\nSmith, Leeds|a3"'])
def test_apart_from_lists_groups_and_lines_without_one(listed):
    content = table("Load group;Apart from", f"soap;{listed}", "tea;", "Smith, Leeds;", ";")

    assert groups(content) == {"soap": {"apart_from": ["tea", "Smith, Leeds", "A3"]}}


def test_apart_from_is_never_lost_in_silence():
    header = "Load group;Apart from"

    assert '"tee" under' in warnings(table(header, "soap;tee, tea", "tea;"))["rule_ignored"]
    assert "got its own" in refusal(table(header, "soap;Soap"))
    assert "must be in quotes" in refusal(table(header, "soap;tea; rice", "tea;", "rice;"))


def test_one_article_in_two_orders_stays_two_lines():
    content = "Order;Item;Size cm;Qty\n71;A;6x4x3;1\n72;A;6x4x3;2\n72;A;6x4x3;3\n;B;6x4x3;4"
    flags = {"columns": {"group": "Order"}, "together": True, "complete": True}

    assert values("id", content, **flags) == ["A", "A (72)", "B"]
    assert values("quantity", content, **flags) == [1, 5, 4]
    assert groups(content, **flags)["72"] == {"together": True, "complete": True}
    assert "Row 5: nothing under" in warnings(content, **flags)["rule_ignored"]


def test_a_rule_for_every_group_needs_groups():
    request = '{"items": [{"length": 1, "width": 1, "height": 1}]}'

    assert "--complete: needs a line with a group" in refusal(request, complete=True)
    assert groups(table("Group", "tea"), complete=True) == {"tea": {"complete": True}}
