"""Files in and out through the commands."""

import io
import json
import shutil
import sys
from pathlib import Path

import pytest
from openpyxl import load_workbook

from loadplan.model.request import Group, Item
from tests.acceptance.commands import EXAMPLES, HIBHA, WORKED_EXAMPLE
from tests.packing_lists import (
    ODD_COLUMNS,
    ODD_HEADERS,
    TWO_INSTANCES,
    TWO_WAYS,
    assert_items,
    assert_mentions,
    each_reference_list,
)

CSV, XLSX = EXAMPLES / "packing-list.csv", EXAMPLES / "packing-list.xlsx"
HIGH_CUBE = "--container=40hc"


def names_in(folder):
    return sorted(file.name for file in Path(folder).iterdir())


@each_reference_list
def test_a_reference_list_is_converted_as_expected(cli, file, expected):
    outcome = cli("convert", file, HIGH_CUBE)

    if "error_mentions" in expected:
        assert (outcome.code, outcome.out) == (2, "")
        assert_mentions(outcome.err.replace(str(file), ""), expected["error_mentions"])
    else:
        assert_items(outcome.json(), expected["items"])


def test_the_templates_say_the_same_and_use_every_field_of_an_item(cli):
    text, workbook = (cli("convert", template, HIGH_CUBE) for template in (CSV, XLSX))

    assert text.json() == workbook.json()
    assert "Warning" not in text.err
    assert text.json()["items"][0]["id"] == "00417"
    assert all(f" {field} = " in text.err for field in Item.model_fields | Group.model_fields)


def test_flags_keep_each_order_together_and_the_report_says_so(cli):
    Path("orders.csv").write_text("Order no.,Size cm,Qty\n71,6x4x3,1\n72,6x4x3,2\n")

    refused = cli("convert", "orders.csv", HIGH_CUBE, "--together")
    read = cli("convert", "orders.csv", HIGH_CUBE, "--together", "--column=group=Order no.")

    assert "--together: needs a column" in refused.err
    assert "pass --column group='Order no.'" in refused.err
    assert read.json()["groups"] == {"71": {"together": True}, "72": {"together": True}}
    assert 'Groups: "71" (together), "72" (together)' in read.err


def test_a_list_is_packed_onto_pallets_alone_and_checked_with_the_same_flags(cli):
    Path("cartons.csv").write_text("Item,L cm,W cm,H cm,Qty\ncarton,60,40,25,32\n")
    flags = ["--pallet=eur-pallet,height=1m", "--mixed-pallets=NEVER", "--time-limit=0.3"]

    request = cli("convert", "cartons.csv", *flags).json()
    plan = cli("pack", "cartons.csv", *flags, "-o", "plan.json", "--json").json()
    too_high = cli("check", "cartons.csv", "plan.json", "--pallet=eur-pallet,height=0.9m")

    assert (request["options"]["mixed_pallets"], plan["summary"]["pallets"]) == ("never", 2)
    assert cli("check", "cartons.csv", "plan.json", *flags).code == 0
    assert too_high.code == 1
    assert f'pallet "{plan["pallets"][0]["id"]}": ' in too_high.out


def test_a_table_on_standard_input_is_read_by_the_flags_and_reported(cli, monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(b"Order 7\n" + ODD_HEADERS)))
    columns = [f"--column={column}" for column in ODD_COLUMNS]

    outcome = cli("pack", "-", HIGH_CUBE, "--length-unit=cm", *columns, *HIBHA, "--json")

    assert outcome.json()["summary"]["items_loaded"] == 12
    told = [
        "read standard input",
        "boxes 12, 1.01 m³",
        'length = "alpha" in cm',
        '"price"',
        "row 1",
    ]
    assert_mentions(outcome.err, told)


def test_the_named_sheet_is_read(cli):
    book = load_workbook(XLSX)
    other = book.copy_worksheet(book.active)
    other.title, other["A2"] = "Tuesday", "chair"
    book.save("week.xlsx")

    outcome = cli("convert", "week.xlsx", HIGH_CUBE, "--sheet=Tuesday")

    assert outcome.json()["items"][0]["id"] == "chair"
    assert 'sheet "Tuesday"' in outcome.err


def test_the_flag_that_a_refusal_names_settles_a_number(cli):
    Path("list.tsv").write_bytes(TWO_WAYS)

    assert "--decimal comma" in cli("convert", "list.tsv", HIGH_CUBE).err
    request = cli("convert", "list.tsv", HIGH_CUBE, "--decimal=comma").json()
    assert request["items"][0]["length"] == 1200


def test_each_instance_is_converted_packed_saved_and_checked(cli):
    Path("two.txt").write_bytes(TWO_INSTANCES)
    plans = cli("pack", "two.txt", *HIBHA, "--json", "-o", "plans", "--format=csv").json()
    Path("plans.json").write_text(json.dumps(plans))
    Path("swapped.json").write_text(json.dumps(plans[::-1]))

    assert len(cli("convert", "two.txt").json()) == 2
    assert [plan["summary"]["items_loaded"] for plan in plans] == [8, 5]
    assert names_in("plans") == ["two-1.plan.csv", "two-2.plan.csv"]
    assert [cli("check", "two.txt", file).code for file in ("plans.json", "swapped.json")] == [0, 1]
    assert "a list of 2 plans" in cli("check", "two.txt", WORKED_EXAMPLE).err


def test_a_folder_stands_for_its_lists_but_not_for_plans_or_lock_files(remote):
    Path("in").mkdir()
    for name, original in {"a.CSV": CSV, "b.xlsx": XLSX}.items():
        shutil.copy(original, Path("in", name))
    Path("in/c.txt").write_bytes(TWO_INSTANCES)
    for name in ("~$b.xlsx", "old.plan.csv", "notes.pdf"):
        Path("in", name).write_text("?")

    code, _, err = remote("submit", "in", HIGH_CUBE, *HIBHA, "-o", "out", "--format=xlsx")

    assert code == 0, err
    assert names_in("out") == [f"{stem}.plan.xlsx" for stem in ("a", "b", "c-1", "c-2")]
    assert load_workbook("out/b.plan.xlsx")["1 40hc"]["B2"].value == "01150"


def test_every_command_saves_the_same_table_in_each_file_named(remote):
    job = remote("submit", WORKED_EXAMPLE, *HIBHA, "-o", "a.csv", "-o", "b.csv").out.split()[0]
    remote("result", job, "-o", "c.CSV", "-o", "d.csv")
    remote("pack", WORKED_EXAMPLE, *HIBHA, "-o", "e.csv", "-o", "plan.json")
    remote("review", WORKED_EXAMPLE, "plan.json", "-o", "f.html", "-o", "g.xlsx")

    assert Path("f.html").exists()
    assert Path("g.xlsx").exists()
    names = "a.csv", "b.csv", "c.CSV", "d.csv", "e.csv"
    (table,) = {Path(name).read_bytes() for name in names}
    assert len(table.splitlines()) == 1 + 6


@pytest.mark.parametrize(
    ("flags", "told"),
    [
        ("-o plan.pdf", "must end in .json or .csv or .xlsx"),
        ("-o plans --format=pdf", "--format: must be json or csv or xlsx"),
        ("-o plan.csv --format=xlsx", "must end in .xlsx"),
        ("--format=xlsx", "needs --output"),
        ("-o list.csv", "must not replace the input"),
        ("--column=length", "--column: must be FIELD=HEADER"),
    ],
)
def test_a_flag_that_cannot_be_obeyed_is_refused(cli, flags, told):
    shutil.copy(CSV, "list.csv")

    code, _, err = cli("pack", "list.csv", HIGH_CUBE, *flags.split())

    assert code == 2
    assert told in err
