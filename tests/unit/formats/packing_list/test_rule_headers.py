"""A legend in a header, or a denial after its rule, never inverts the rule in silence."""

# ruff: noqa: RUF001

import pytest

from tests.unit.formats.lists import items, warnings


def table(header, *cells):
    rows = (f"A{number}\t2\t6x4x3\t{cell}" for number, cell in enumerate(cells))
    return "\n".join((f"SKU\tCartons\tL x W x H cm\t{header}", *rows))


@pytest.mark.parametrize(
    ("header", "denied", "allowed"),
    [
        ("Stackable (N = do not stack)", "N", "Y"),
        ("Stackable? N: no stacking", "N", ""),
        ("Stackable - N means do not stack", "N", "Y"),
        ("Stackable (do not stack = N)", "N", "Y"),
        ("Stackable Y=yes N=no", "N", "Y"),
        ("Stackable (Y=Yes, N=No)", "N", "Y"),
        ("Stackable (Y: yes, N: do not stack)", "N", "Y"),
        ("Gerbable (O = oui / N = non)", "N", "O"),
        ("Stackable (Y/N, N = not stackable)", "N", "Y"),
        ("Stacking (X = do not stack)", "X", ""),
        ("Stacking (1 = no, 0 = yes)", "1", "0"),
        ("Do not stack (N = stackable)", "Y", "N"),
        ("Fragile (Y = do not stack)", "Y", "N"),
        ("Stacking (not allowed)", "yes", "no"),
        ("Stacking prohibited", "yes", "no"),
        ("Stapelbar (N = nicht stapeln)", "N", "J"),
        ("Gerbable (non = ne pas gerber)", "non", "oui"),
        ("Штабелирование (нет = не штабелировать)", "нет", "да"),
        ("可否堆叠（否＝不可堆叠）", "否", "是"),
        ("段積み不可", "不可", ""),
    ],
)
def test_a_legend_says_what_its_answers_mean(header, denied, allowed):
    content = table(header, denied, allowed)

    assert [item["stackable"] for item in items(content)] == [False, True]
    assert warnings(content) == {}


@pytest.mark.parametrize(
    ("header", "upright", "free"),
    [("Upright (N = may be tilted)", "Y", "N"), ("Rotation (N = this side up)", "N", "Y")],
)
def test_a_legend_may_be_of_turning(header, upright, free):
    assert [item["rotation"] for item in items(table(header, upright, free))] == ["upright", "any"]


@pytest.mark.parametrize(
    ("header", "cells"),
    [("Stackable", ("O", "X")), ("Stackable", ("✓", "x")), ("적재가능", ("", "X"))],
)
def test_a_cross_is_no_beside_another_mark_and_in_east_asia(header, cells):
    content = table(header, *cells)

    assert [item["stackable"] for item in items(content)] == [True, False]
    assert "X is taken as no" in warnings(content)["rule_assumed"]


@pytest.mark.parametrize(
    "note",
    [
        *("Do not stack", "Max stack 3 cartons", "Alle Kartons nicht stapeln", "所有纸箱不可堆叠"),
        *(
            "全品天地無用",
            "Не штабелировать!",
            "Tüm koliler istiflenemez",
            "Nestohovat",
            "ห้ามวางซ้อน",
        ),
    ],
)
def test_a_note_on_a_rule_is_warned_of_even_beside_a_column_of_rules(note):
    content = table("This side up", "yes", "no")

    assert "Row 5" in warnings(f"{content}\n\n{note}")["rule_ignored"]
    assert "Row 1" in warnings(f"{note}\n\n{content}")["rule_ignored"]


def test_a_legend_that_speaks_of_a_load_does_not_make_its_answers_weights():
    content = table("Stackable (N = top load only)", "N", "Y")

    assert [item["stackable"] for item in items(content)] == [False, True]


@pytest.mark.parametrize(
    "note",
    ["Nothing may be loaded on top", "Do not lay flat", "Max 3 layers", "Zboží nelze stohovat"],
)
def test_a_note_that_puts_a_rule_in_other_words_gets_a_warning(note):
    assert "rule_ignored" in warnings(f"{table('Remark', '')}\n\n{note}")
