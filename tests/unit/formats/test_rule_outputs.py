"""Obstacles, clearances, groups and filler in the terminal and in spreadsheets."""

import csv
import io
import re

import pytest
from openpyxl import load_workbook

from loadplan import Request
from loadplan.cli.plan_summary import show_summary
from loadplan.formats.presentation.document import Presentation
from loadplan.formats.presentation.groups import GroupPlace
from loadplan.formats.writers import batch_summary
from loadplan.formats.writers.plan_csv import write_csv
from loadplan.formats.writers.plan_xlsx import write_workbook
from loadplan.jobs.results.attention import attention_columns
from loadplan.model.job import Job
from tests.advised import MARKUP, stored
from tests.palletised import parsed
from tests.ruled import ORDER, ruled


def printed(capsys, request, plan):
    show_summary("Order", stored(plan), [], request)
    return capsys.readouterr().out


def rows_of(content):
    return list(csv.DictReader(io.StringIO(content.decode("utf-8-sig"))))


@pytest.mark.parametrize("has_request", [True, False])
def test_filler_that_stays_behind_is_no_shortfall(capsys, has_request):
    request, plan = ruled()

    out = printed(capsys, request if has_request else None, plan)

    assert "Loaded 6 boxes in 2 containers" in out
    assert "and is met" in out
    assert re.search(r"Filler not needed.*foam .* 999", out, re.DOTALL)
    assert "Left behind" not in out
    assert not attention_columns(stored(plan))["leaves_boxes"]


def test_the_terminal_tells_of_obstacles_clearance_groups_and_the_group_left(capsys):
    out = printed(capsys, *ruled(valves_left=3))

    assert "Loaded 6 of 9 boxes" in out
    assert "Each truck has 2 obstacles, weighing 400 kg, which its weight" in out
    assert "Kept free in each truck: 100 mm at the door, 50 mm under the roof." in out
    assert re.search(f"{ORDER} +1.2 +4 +0", out)
    assert f'no space left, as group "{MARKUP}" must stay in one container' in out


def test_a_workbook_has_the_groups_the_obstacles_and_filler_apart():
    request, plan = ruled(valves_left=3)

    book = load_workbook(io.BytesIO(write_workbook(request, stored(plan))))

    sheets = {sheet.title: list(sheet.values) for sheet in book}
    totals = {row[0]: row[1] for row in sheets["Summary"]}
    assert (totals["Boxes left"], totals["Filler not needed"]) == (3, 999)
    assert sheets["Summary"][-1][-5:-2] == (2, 400, "100 mm at the door, 50 mm under the roof")
    assert sheets["Groups"][1:] == [(ORDER, 4, 0, "1\N{EN DASH}2"), (MARKUP, 1, 3, "1")]
    assert book["Groups"]["A2"].data_type == "s"
    assert sheets["Obstacles"][2] == (1, "truck", "O1", "yes", 400, 0, 0, 0, 1000, 500, 300)
    assert [row[0] for row in sheets["Leftovers"][1:]] == ["valve"]
    assert [row[0] for row in sheets["Filler not needed"][1:]] == ["foam"]


def test_csv_has_a_column_for_each_rule_in_use_and_no_formula():
    request, plan = ruled()

    rows = rows_of(write_csv(request, stored(plan)))

    assert [
        [row[key] for key in ("group", "priority", "stack class", "filler")] for row in rows[1:4]
    ] == [
        [f"'{ORDER}", "2", "", ""],
        [MARKUP, "", "0", ""],
        ["", "", "", "yes"],
    ]


def test_a_group_is_found_on_pallets_and_beside_them():
    request, plan = parsed()
    fields = request.to_dict()
    for item in fields["items"][2:]:
        item["group"] = "A"
    request = Request.parse(fields)

    assert Presentation(request, plan).groups == {"A": GroupPlace([1, 2], ["P2"], loaded=12)}
    rows = {(row["row"], row["pallet"]): row["group"] for row in rows_of(write_csv(request, plan))}
    assert (rows["loaded pallet", "P2"], rows["loaded pallet", "P1"]) == ("A", "")
    assert rows["deck", "P2"] == ""


def test_a_batchs_summary_counts_filler_apart():
    job = dict.fromkeys(("name", "error", "started_at", "finished_at")) | {
        "id": "1",
        "status": "succeeded",
        "progress": {"done": 1, "total": 1},
        "summary": ruled(valves_left=3)[1]["summary"],
        "created_at": "2030-01-01T00:00:00Z",
    }

    (row,) = rows_of(batch_summary.write_csv([Job.parse(job)]))

    assert (row["boxes left"], row["filler not needed"]) == ("3", "999")
    assert "pallets" not in row
