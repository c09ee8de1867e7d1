"""Collecting a batch: waiting, the zip, the summary, retrying and deleting."""

import asyncio
import csv
import io
import json
import re
import time
from concurrent.futures import ThreadPoolExecutor
from zipfile import ZipFile

import pytest
from python_calamine import CalamineWorkbook

from harness.loads import faults_of, submit
from loadplan.api.routes import plans_zip
from loadplan.api.state.export_queues import ExportQueues
from loadplan.formats.writing import JSON, PLAN_FORMATS
from loadplan.jobs.lifecycle.deletion import delete_job
from loadplan.model.request import Request
from tests.integration.morning.batches import NAMES, submit_batch
from tests.integration.stand_in import WARNING, cubes, plan_of


def test_a_batch_says_when_its_first_job_starts(api):
    early, late = "2090-01-01T21:00:00Z", "2090-01-02T21:00:00Z"
    jobs = [cubes(), cubes() | {"not_before": early}]
    whole = api.post("/v1/batches", json={"not_before": late, "jobs": jobs}).json()
    part = api.post("/v1/batches", json={"jobs": jobs}).json()

    assert (whole["not_before"], part["not_before"]) == (early, None)
    api.post(f"/v1/jobs/{part['jobs'][0]}/cancel")
    assert api.get(f"/v1/batches/{part['id']}").json()["expected_finish"] is None


def test_jobs_and_batches_take_their_own_owners_library(api):
    van = {"units": {"length": "mm", "weight": "kg"}, "length": 2, "width": 3, "height": 4}
    api.put("/v1/library/containers/van", json=van).raise_for_status()
    request = cubes() | {"containers": [{"library": "van"}]}

    for path in (submit(api, request), f"/v1/jobs/{submit_batch(api, [request])[1][0]}"):
        assert api.get(f"{path}/request").json()["containers"][0]["height"] == 4
    stranger = {"Authorization": "Bearer two"}
    refused = api.post("/v1/batches", json={"jobs": [request]}, headers=stranger)
    assert list(faults_of(refused, 422)) == ["jobs[0].containers[0].library"]


def test_a_wait_ends_with_the_last_job_or_when_the_time_is_up(api, worker):
    path, (first, last) = submit_batch(api, [cubes()] * 2)
    with ThreadPoolExecutor() as background:
        waiting = background.submit(api.get, path, params={"wait": 60})
        worker.solve(first)
        started = time.monotonic()
        assert api.get(path, params={"wait": 0.2}).json()["done"] is False
        assert time.monotonic() - started >= 0.2
        assert not waiting.done()
        worker.solve(last)
        assert waiting.result(timeout=20).json()["done"] is True


@pytest.mark.parametrize("extension", PLAN_FORMATS)
def test_the_zip_has_each_plan_under_a_safe_name_and_accounts_for_the_rest(api, night, extension):
    path, jobs = night
    answer = api.get(f"{path}/plans.zip", params={"format": extension})

    assert 'filename="Tuesday-night.plans.zip"' in answer.headers["Content-Disposition"]
    archive = ZipFile(io.BytesIO(answer.content))
    stems = ["1-Zoë-東京", "2-Zoë-東京", "3-CON", f"5-{jobs[4]}"]
    names = [f"{stem}.plan.{extension}" for stem in stems]
    assert archive.namelist() == [*names, "unfinished.txt"]
    alone = api.get(f"/v1/jobs/{jobs[2]}/plan" + ("" if extension == "json" else f".{extension}"))
    read = rows_of if extension == "xlsx" else bytes
    assert read(archive.read(names[2])) == read(alone.content)
    failed, running, queued = archive.read("unfinished.txt").decode().splitlines()[2:]
    assert re.fullmatch(rf'4 {jobs[3]} "=1\+1" failed: no plan. .*out of memory', failed)
    assert running == f"5 {jobs[4]} running: {names[3]} is its best plan so far."
    assert queued == f'6 {jobs[5]} "later" queued: no plan.'


def test_a_download_holds_no_connection_and_outlasts_a_deleted_job(night, database, monkeypatch):
    _, jobs = night
    monkeypatch.setattr(plans_zip, "_PIECE_BYTES", 1)

    async def download(exports):
        pieces = plans_zip.zip_pieces(database, exports, dict.fromkeys(jobs[:2], 0), JSON)
        first = await anext(pieces)
        assert database._engine.pool.checkedout() == 0
        delete_job(database, jobs[1], "ada")
        return first + b"".join([piece async for piece in pieces])

    exports = ExportQueues()
    with exports.running():
        archive = ZipFile(io.BytesIO(asyncio.run(download(exports))))
    assert f"2 {jobs[1]} was deleted" in archive.read("unfinished.txt").decode()


def rows_of(workbook):
    return CalamineWorkbook.from_filelike(io.BytesIO(workbook)).get_sheet_by_index(0).to_python()


def test_the_summary_has_a_row_a_job_and_no_formula(api, night):
    path, jobs = night
    text = api.get(f"{path}/summary.csv").content.decode("utf-8-sig")
    rows = list(csv.DictReader(io.StringIO(text, newline="")))
    headers, *cells = rows_of(api.get(f"{path}/summary.xlsx").content)

    assert [row["job"] for row in rows] == jobs
    assert [row["attention"] for row in rows] == ["no", "yes", "yes", "yes", "no", "no"]
    assert [row["boxes left"] for row in rows] == ["0", "1", "0", "", "1", ""]
    assert (rows[2]["warnings"], rows[3]["name"]) == ("time_limit", "'=1+1")
    assert "out of memory" in rows[3]["error"]
    assert headers == list(rows[0])
    assert cells[1][:10] == [2, jobs[1], NAMES[1], "succeeded", "yes", 1, 1, 8, 1, 100]
    assert cells[3][2] == "=1+1"


def test_the_totals_are_the_same_in_the_list_the_batch_and_the_summary(api, worker):
    path, (revised, filled, stacked, stopped) = submit_batch(api, [cubes()] * 4)
    worker.solve(revised)
    api.post(
        f"/v1/jobs/{revised}/revisions", json={"request": cubes(9), "plan": plan_of(9).to_dict()}
    )
    for job, figures in ((filled, {"items_left": 5, "filler_left": 5}), (stacked, {"pallets": 2})):
        summary = plan_of(8).summary.model_copy(update=figures | {"cost": 0.1})
        worker.start(job, plan=plan_of(8).model_copy(update={"summary": summary}))
        worker.finish(job)
    worker.start(stopped, 9)
    batch = api.post(f"{path}/cancel").json()

    book = CalamineWorkbook.from_filelike(io.BytesIO(api.get(f"{path}/summary.xlsx").content))
    headers, *rows = book.get_sheet_by_name("Jobs").to_python()
    assert api.get("/v1/batches?limit=1").json()["batches"] == [batch]
    alike = {"containers": 3, "cost": 1.2, "pallets": 2}
    assert batch["totals"] == alike | {"items_loaded": 24, "items_left": 6, "filler_left": 5}
    assert dict(zip(*book.get_sheet_by_name("Totals").to_python(), strict=True)) == alike | {
        "jobs": 4,
        "need review": batch["needs_review"],
        "jobs in totals": 3,
        "boxes loaded": 24,
        "boxes left": 1,
        "filler not needed": 5,
    }
    assert headers[-4:] == ["needs review", "concerns", "accepted (UTC)", "in totals"]
    assert [row[-4:] for row in rows] == [
        ["yes", "boxes_left", "", "yes"],
        *[["no", "", "", "yes"]] * 2,
        ["yes", "boxes_left unfinished", "", "no"],
    ]


@pytest.mark.parametrize("extension", ["csv", "xlsx", "html"])
def test_names_from_cells_stay_text_in_every_file_and_header(api, worker, extension):
    names = ["=cmd|'/c calc'!A1", "<r><img src=x>", "../x", "..\\x", '"x"\r\nA: b;@c\u2028d', "x"]
    batch = api.post("/v1/batches", json={"name": names[4], "jobs": [cubes(9, n) for n in names]})
    path, jobs = batch.headers["Location"], batch.json()["jobs"]
    for job in jobs:
        worker.solve(job, 9)

    zipped = api.get(f"{path}/plans.zip", params={"format": extension, "review": True})
    alone = [api.get(f"/v1/jobs/{job}/plan.{extension}") for job in jobs]
    summary = api.get(f"{path}/summary.{'csv' if extension == 'csv' else 'xlsx'}")

    for answer in (zipped, summary, *alone):
        plain = r"""\w+; filename="\w[\w.-]+"; filename\*=UTF-8''\w[\w.-]+"""
        assert re.fullmatch(plain, answer.headers["Content-Disposition"])
    archive = ZipFile(io.BytesIO(zipped.content))
    stems = ["1-cmd-c-calc-A1", "2-r-img-src-x", "3-x", "4-x", "5-x-A-b-c-d", "6-x"]
    assert archive.namelist()[:-1] == [f"{stem}.plan.{extension}" for stem in stems]
    lines = archive.read("needs-review.txt").decode().splitlines()[2:]
    notes = [re.fullmatch(r'\d \w+ (".*") succeeded: boxes left', line) for line in lines]
    assert [json.loads(note[1]) for note in notes] == names
    if extension == "csv":
        rows = csv.DictReader(io.StringIO(summary.content.decode("utf-8-sig"), newline=""))
        guarded = [f"'{names[0]}", *(name.replace(";@", ";'@") for name in names[1:])]
        assert [row["name"] for row in rows] == guarded
    elif extension == "html":
        assert b"<img src=x>" not in alone[1].content
    else:
        assert [row[2] for row in rows_of(summary.content)[1:]] == names
        for workbook in (summary, alone[0]):
            parts = ZipFile(io.BytesIO(workbook.content))
            assert not any(b"<f>" in parts.read(part) for part in parts.namelist())


def test_a_job_with_a_failed_task_is_retried_and_loses_only_that_warning(api, worker):
    path = submit(api, cubes())
    job_id = api.get(path).json()["id"]
    worker.start(job_id, warnings=[WARNING])
    for _ in range(2):
        worker.give_up(job_id, 2)
        job = api.get(path).json()
        assert (job["status"], job["warnings"]) == ("succeeded", ["time_limit", "task_failed"])
        assert api.post(f"{path}/retry").json()["progress"] == {"done": 1, "total": 2}

    worker.finish(job_id)

    assert api.get(path).json()["warnings"] == ["time_limit"]
    assert api.get(f"{path}/plan").json()["warnings"] == [WARNING.to_dict()]
    assert api.post(f"{path}/retry").status_code == 409


def test_a_batch_is_retried_without_its_finished_jobs_and_deleted_whole(api, night, worker):
    path, jobs = night
    api.post(f"{path}/cancel")

    counts = api.post(f"{path}/retry").json()["counts"]

    assert (counts["succeeded"], counts["queued"]) == (3, 3)
    assert api.post(f"{path}/retry").status_code == 409
    other = submit(api, cubes())
    assert api.delete(path).status_code == 204
    gone = [path, f"{path}/plans.zip", *(f"/v1/jobs/{job}" for job in jobs)]
    assert {api.get(each).status_code for each in gone} == {404}
    assert api.get(other).status_code == 200


def test_another_owner_finds_none_of_it(api, night):
    path, jobs = night
    reads = [f"{path}{end}" for end in ("?wait=60", "/plans.zip", "/summary.csv", "/summary.xlsx")]
    calls = [("GET", each) for each in (*reads, f"/v1/jobs/{jobs[0]}/request")]
    calls += [(method, f"/v1/jobs/{jobs[1]}/accepted") for method in ("PUT", "DELETE")]
    for call in (*calls, ("POST", f"{path}/retry"), ("DELETE", path)):
        assert api.request(*call, headers={"Authorization": "Bearer two"}).status_code == 404
    assert "pdf" in faults_of(api.get(f"{path}/plans.zip?format=pdf"), 422)["format"]


def test_a_stored_request_is_submitted_again_as_the_same_request(api):
    written = cubes() | {"containers": [{"preset": "40hc", "cost": 0.1}]}
    stored = api.get(submit(api, written | {"priority": "low"}) + "/request").json()

    assert stored == Request.parse(written).to_dict()
    assert api.get(submit(api, stored) + "/request").json() == stored
