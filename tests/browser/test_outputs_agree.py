"""The page, the print, the workbook and the terminal, held against each other."""

import gzip
import re
import sqlite3
from collections import Counter
from contextlib import closing
from pathlib import Path

import pytest

from api.state.crew_plan import pack_crew_plan
from loadplan import Plan, Request, pack
from loadplan.cli.plan_summary import show_summary
from loadplan.formats.html.document import write_html
from loadplan.formats.presentation.browser_json import write_presentation
from loadplan.jobs.db.database import Database
from loadplan.jobs.results.plans import read_plan_gzip
from loadplan.jobs.results.queries import read_request
from loadplan.migrations.main import upgrade
from tests.advised import stored, vans, warning
from tests.palletised import palletised
from tests.ruled import ruled
from tests.unit.formats.test_writing import workbook

DUMPS = Path(__file__).parents[1] / "integration"
WITH_PLANS = ("release_0_1/sqlite", "release_0_1/door_header", "released_keys/5adb4c0_sqlite")
OPEN = warning("needs_securing", "Container 1 is open.") | {"containers": [1]}


def texts(within, selector):
    return within.locator(selector).all_text_contents()


def figure_in(words):
    return float(re.search(r"\d[\d,.]*", words)[0].rstrip(".").replace(",", ""))


def assert_agreement(page, folder, capsys, request: Request, plan: Plan):
    (folder / "plan.html").write_bytes(write_html(request, plan))
    page.emulate_media(media="print")  # Spares drawing the 3D view.
    page.goto((folder / "plan.html").as_uri())
    page.evaluate("onbeforeprint()")
    show_summary("Order", plan, [], request)
    terminal = " ".join(capsys.readouterr().out.split())
    paper, screen = (page.locator(part).text_content() for part in ("#instructions", "#plan"))
    book = workbook(request, plan)
    summary = {str(row[0]).split(" (")[0]: row[1] for row in book["Summary"].values}
    totals = dict(zip(texts(page, ".pv-totals dt"), texts(page, ".pv-totals dd"), strict=True))

    weight = totals.get("Weight") or totals["Weight, with obstacles"]
    assert f"Weight {weight}." in terminal
    assert figure_in(weight) == pytest.approx(summary["Weight"], rel=1e-3)
    assert figure_in(totals["Fill"]) == summary["Full"]
    assert f"{totals['Fill']} full" in terminal
    assert figure_in(totals["Boxes loaded"]) == summary["Boxes loaded"] == plan.summary.items_loaded
    assert all(f": {words}." in texts(page, ".overview")[0] for words in (weight, totals["Fill"]))
    spare = texts(page, "[data-header='Spare volume']")
    assert all(f"Spare volume: {each}." in paper for each in spare)
    if spare and spare[0].endswith(" m³") and len(spare) == len(plan.containers):
        in_terminal = figure_in(terminal.partition("Spare volume")[2])
        for total in (sum(map(figure_in, spare)), in_terminal):
            assert total == pytest.approx(summary["Spare volume"], abs=0.02)
    reasons = [row[3] for row in list(book["Leftovers"].values)[1:]]
    for words in (*reasons, *(each.message for each in plan.warnings)):
        assert all(words.lower() in output.lower() for output in (screen, paper, terminal))
    return book


@pytest.mark.parametrize("make", [lambda: ruled(3), lambda: palletised(2), lambda: vans(2, [OPEN])])
def test_all_four_give_the_same_figures_reasons_and_steps(page, tmp_path, capsys, make):
    request, plan = make()
    book = assert_agreement(page, tmp_path, capsys, request, stored(plan))

    headers, *rows = book[next(name for name in book.sheetnames if name[0] == "1")].values
    in_workbook = Counter((row[0], row[headers.index("letter")]) for row in rows)
    on_paper, on_screen = Counter(), Counter()
    sheet = page.locator(".sheet", has=page.locator("h2", has_text=re.compile("^Containers? 1")))
    for step in sheet.locator(".step").all():
        for line in zip(texts(step, ".letter"), texts(step, ".letter + b"), strict=True):
            on_paper[figure_in(texts(step, "h3")[0]), line[0]] += figure_in(line[1])
    page.emulate_media(media="screen")
    page.get_by_role("button", name="Follow the steps").click()
    for number in range(1, rows[-1][0] + 1):
        page.get_by_label("Step", exact=True).select_option(str(number))
        for line in page.locator(".pv-step li:not(.pv-due)").all():
            on_screen[number, texts(line, "i")[0]] += figure_in(texts(line, "b")[0])
    assert on_paper == on_screen == in_workbook


def test_the_planner_reads_what_would_save_a_container_and_the_crew_does_not(
    page, tmp_path, capsys
):
    van = {"length": 20, "width": 20, "height": 20, "cost": 7654}
    cubes = {"id": "<b>cube", "length": 10, "width": 10, "height": 10, "quantity": 9}
    request = Request.parse({"containers": [van], "items": [cubes], "options": {"effort": 10}})
    plan = stored(pack(request).to_dict())
    book = assert_agreement(page, tmp_path, capsys, request, plan)
    [words] = texts(page, ".pv-saving")
    assert '(cost 7,654) in the tightest packing found: 1 × "<b>cube"' in words
    assert ("Last container", words) in [row[:2] for row in book["Summary"].values]
    show_summary("Order", plan, [], request)
    assert words in capsys.readouterr().out
    assert b"7,654" not in write_presentation(request, plan, with_costs=False)
    for_crew = pack_crew_plan({}, request.to_json(), gzip.compress(plan.to_json()))
    assert b"7654" not in gzip.decompress(for_crew)


@pytest.mark.parametrize("dump", WITH_PLANS)
def test_the_plans_that_a_release_stored_show_whole(page, tmp_path, capsys, dump):
    url = f"sqlite:///{tmp_path / 'old.db'}"
    with closing(sqlite3.connect(tmp_path / "old.db")) as connection:
        connection.executescript((DUMPS / f"{dump}.sql").read_text())
        jobs = connection.execute("select id, owner from jobs join plans on job_id = id").fetchall()
    upgrade(url)

    assert jobs
    with closing(Database(url)) as database:
        for job, owner in jobs:
            plan = Plan.from_json(gzip.decompress(read_plan_gzip(database, job, owner)))
            assert_agreement(page, tmp_path, capsys, read_request(database, job), plan)
