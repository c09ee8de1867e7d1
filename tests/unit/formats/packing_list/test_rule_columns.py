"""A rule's column of either polarity is read right, or else named in a refusal or a warning."""

import json
from pathlib import Path

import pytest

from loadplan.errors import InvalidInputError
from tests.unit.formats.lists import items, read, refusal, warnings

_RULES = (
    *("rotation", "stackable", "floor_only", "max_stack", "max_load_on_top"),
    *("filler", "loose", "stop"),
)
_FREE = {"rotation": "any", "stackable": True, "floor_only": False, "stop": 1}


def table(header, *cells):
    rows = (f"A{number}\t2\t60\t40\t30\t5\t{cell}" for number, cell in enumerate(cells))
    return "\n".join((f"SKU\tQty\tLength cm\tWidth cm\tHeight cm\tWeight kg\t{header}", *rows))


def rules(content, **flags):
    """Each item's rules, less those that it has by default."""
    return [
        {rule: item[rule] for rule in _RULES if item.get(rule) != _FREE.get(rule)}
        for item in items(content, **flags)
    ]


def lists(*outcomes):
    """The lists of `rule_columns.txt` with these outcomes, of which "read" stands for any rule."""
    found, section = [], ""
    for line in Path(__file__).with_name("rule_columns.txt").read_text("utf-8").splitlines():
        if line.startswith("["):
            section = line.strip("[]")
        elif "|" in line and ("read" if "=" in section else section) in outcomes:
            header, *cells = (part.strip() for part in line.split("|"))
            found.append(pytest.param(header, table(header, *cells), section, id=line))
    return pytest.mark.parametrize(("header", "content", "section"), found)


@lists("read")
def test_a_rule_is_read_whichever_way_its_header_puts_it(header, content, section):
    rule, value = section.split("=")

    assert rules(content) == [{rule: json.loads(value)}, {}]


@lists("refused")
def test_a_rule_whose_answers_are_in_doubt_is_refused(header, content, section):
    assert f'column "{header}": must' in refusal(content)


@lists("warned")
def test_a_column_that_may_be_a_rule_is_named_and_not_applied(header, content, section):
    assert header in warnings(content)["rule_ignored"]
    assert rules(content) == [{}, {}]


@pytest.mark.parametrize("header", ["Orientation", "Top load", "Floor loaded", "Tilt zork"])
def test_the_remedies_of_a_doubt_read_it_either_way_or_leave_it_out(header):
    content = table(header, "yes", "no")
    with pytest.raises(InvalidInputError) as invalid:
        read(content)
    (fault,) = invalid.value.faults
    readings = (rules(content, columns={each.field: each.value}) for each in fault.remedies)

    assert {(bool(yes), bool(no)) for yes, no in readings} == {
        (True, False),
        (False, True),
        (False, False),
    }


@pytest.mark.parametrize(
    ("field", "rule"),
    [
        ("stackable", {"stackable": False}),
        ("rotation", {"rotation": "fixed"}),
        ("tiltable", {"rotation": "upright"}),
    ],
)
@pytest.mark.parametrize("cells", [("yes", "no"), ("x", "")])
def test_not_before_a_header_turns_a_permission_into_a_ban(field, rule, cells):
    assert rules(table("Zork", *cells), columns={field: "not Zork"}) == [rule, {}]


@pytest.mark.parametrize("field", ["floor_only", "loose", "filler"])
@pytest.mark.parametrize("cells", [("no", "yes"), ("", "✓")])
def test_not_before_a_header_makes_its_no_ask_for_a_rule(field, cells):
    assert rules(table("Zork", *cells), columns={field: "not G"}) == [{field: True}, {}]


def test_a_header_that_starts_with_not_is_named_as_it_stands():
    content = table("Not zork", "yes", "no")

    assert rules(content, columns={"floor_only": "not zork"}) == [{"floor_only": True}, {}]


def test_fragile_is_said_to_bar_stacking_and_the_remedy_undoes_that():
    content = table("Fragile", "yes", "no")
    (warning,) = read(content).report.warnings
    remedy, _confirmation = warning.remedies

    assert warning.message == 'Row 2: fragile by column "Fragile", so nothing is put on top.'
    assert rules(content, columns={remedy.field: remedy.value}) == [{}, {}]


def test_fragile_yields_to_a_stated_limit_and_its_remedy_keeps_its_meaning():
    content = table("Fragile\tMax layers", "yes\t2", "no\t")
    (warning,) = read(content).report.warnings

    assert rules(content) == [{"max_stack": 2}, {}]
    assert [(each.field, each.value) for each in warning.remedies] == [("unstackable", "Fragile")]


def test_no_remedy_says_what_a_yes_means_under_an_unknown_header():
    (warning,) = read(table("Zork", "yes", "no")).report.warnings

    assert [(remedy.field, remedy.value) for remedy in warning.remedies] == [(None, None)]


def test_a_denied_loose_is_offered_the_other_way_round():
    content = table("Not loose", "no", "yes")
    (warning,) = read(content, pallets=["eur-pallet"]).report.warnings
    (remedy,) = warning.remedies

    assert rules(content, columns={remedy.field: remedy.value}) == [{"loose": True}, {}]


def test_a_stack_limit_that_may_be_a_weight_is_warned_of():
    assert "taken to count boxes" in warnings(table("Stack limit", "250"))["rule_assumed"]
