"""Finding the jobs that need a look: attention, review, acceptance and the search."""

import json
from contextlib import closing
from pathlib import Path

from alembic import command
from alembic.config import Config
from sqlalchemy import column, insert, table

from harness.loads import faults_of
from loadplan.jobs.db.database import Database
from loadplan.jobs.results.queries import list_jobs
from loadplan.migrations import main as migrations
from loadplan.model.warning import warning_of
from tests.integration.morning.batches import submit_batch
from tests.integration.stand_in import cubes, plan_of


def test_ended_jobs_need_attention_if_they_failed_left_boxes_or_have_a_warning(api, night):
    path, jobs = night
    batch = api.get(path).json()

    def listed(**filters):
        page = api.get("/v1/jobs", params={"batch": batch["id"], **filters}).json()
        return [(jobs.index(job["id"]), job["warnings"]) for job in reversed(page["jobs"])]

    assert batch["attention"] == 3
    assert listed(attention=True) == [(1, []), (2, ["time_limit"]), (3, [])]
    assert listed(attention=False) == [(0, []), (4, ["time_limit"]), (5, [])]
    third = api.get(f"/v1/jobs/{jobs[2]}").json()
    assert third["attention"] is True
    assert listed(finished_since=third["finished_at"]) == [(2, ["time_limit"]), (3, [])]
    assert "zone" in faults_of(api.get("/v1/jobs?finished_since=today"), 422)["finished_since"]


def marks_of(api, job_id):
    job = api.get(f"/v1/jobs/{job_id}").json()
    return job["concerns"], job["needs_review"], job["attention"]


def test_review_is_for_what_is_amiss_and_not_for_advice(api, night, worker):
    path, jobs = night
    other, (advised, unsafe, stopped) = submit_batch(api, [cubes()] * 3)
    worker.solve(advised, warnings=[warning_of("hard_to_reach", "Far.")])
    worker.solve(unsafe, 9, [warning_of("axle_load", "Heavy.")])
    worker.start(stopped)
    assert marks_of(api, jobs[4]) == ([], False, False)

    batches = [api.post(f"{each}/cancel").json() for each in (path, other)]

    assert [marks_of(api, job) for job in (*jobs, advised, unsafe, stopped)] == [
        ([], False, False),
        (["boxes_left"], True, True),
        (["unfinished"], True, True),
        (["failed"], True, True),
        (["boxes_left", "unfinished"], True, True),
        ([], False, False),
        ([], False, True),
        (["boxes_left", "danger"], True, True),
        (["unfinished"], True, False),
    ]
    assert [batch["needs_review"] for batch in batches] == [4, 2]
    rest = api.get("/v1/jobs", params={"batch": batches[0]["id"], "needs_review": False}).json()
    assert [job["id"] for job in rest["jobs"]] == [jobs[5], jobs[0]]


def test_acceptance_is_of_one_plan(api, night, worker):
    path, jobs = night
    _, short, _, failed, running, _ = (f"/v1/jobs/{job}" for job in jobs)
    assert api.put(f"{running}/accepted").status_code == 409

    accepted = api.put(f"{short}/accepted").json()
    assert accepted["accepted_at"]
    assert api.put(f"{short}/accepted").json() == accepted
    assert marks_of(api, jobs[1]) == (["boxes_left"], False, False)
    assert api.delete(f"{short}/accepted").status_code == 204
    assert marks_of(api, jobs[1]) == (["boxes_left"], True, True)

    for job in (short, failed):
        api.put(f"{job}/accepted")
    assert [api.get(path).json()[mark] for mark in ("needs_review", "attention")] == [1, 1]
    assert api.post(f"{failed}/retry").json()["accepted_at"] is None
    revision = api.post(f"{short}/revisions", json={"plan": plan_of(9).to_dict()}).json()
    assert (revision["needs_review"], revision["accepted_at"]) == (True, None)
    assert revision["id"] in api.put(f"{short}/accepted").json()["detail"]
    assert api.get("/v1/jobs?q=ZOË&limit=1").json()["jobs"] == [revision]


def test_a_search_takes_any_character_as_text_in_any_case(api):
    names = ["Große Straße", "100% a_b", "100 axb", "tab\tbyte", "İZMİR\\", "Zoe\u0308", None]
    batch = api.post("/v1/batches", json={"name": "ΟΔΟΣ%", "jobs": [cubes(8, n) for n in names]})

    def found(text):
        page = api.get("/v1/jobs", params={"batch": batch.json()["id"], "q": text}).json()
        return [names.index(job["name"]) for job in page["jobs"]]

    searches = {"STRASSE": 0, "%": 1, "A_B": 1, "\tb": 3, "izmir": 4, "\\": 4, "ZOË": 5}
    assert {text: found(text) for text in searches} == {q: [at] for q, at in searches.items()}
    assert (len(found("")), found("100\0")) == (len(names), [])
    assert api.get("/v1/batches", params={"q": "οδος%"}).json()["batches"] == [batch.json()]
    stranger = {"Authorization": "Bearer two"}
    assert api.get("/v1/jobs?q=100", headers=stranger).json()["jobs"] == []


def test_a_comparison_needs_no_review_and_is_listed_unless_left_out(api, worker):
    body = {"name": "trial", "comparison": True, "jobs": [cubes(9, "trial")]}
    (job,) = api.post("/v1/batches", json=body).json()["jobs"]
    worker.solve(job, 9)

    assert marks_of(api, job) == (["boxes_left"], False, True)
    for kind in ("jobs", "batches"):
        filters = ("", "&comparison=true", "&comparison=false")
        pages = [api.get(f"/v1/{kind}?q=trial{each}").json()[kind] for each in filters]
        assert list(map(len, pages)) == [1, 1, 0]
    assert api.get("/v1/batches?q=trial&needs_review=true").json()["batches"] == []
    revision = api.post(f"/v1/jobs/{job}/revisions", json={"plan": plan_of(9).to_dict()}).json()
    assert (revision["comparison"], revision["needs_review"]) == (False, True)
    assert len(api.get("/v1/batches?q=trial&needs_review=true").json()["batches"]) == 1


def test_jobs_stored_by_the_release_get_their_warnings_and_attention(create_database):
    warnings = [{"code": code, "message": "\0"} for code in ("time_limit", "other", "time_limit")]
    stored = [(8, []), (9, []), *[(8, warnings)] * 501]
    now = "2026-03-03 22:00:00.000000"
    shared = {"owner": "", "priority": "low", "status": "succeeded", "done": 1, "total": 1}
    shared |= {"created_at": now, "finished_at": now}
    rows = {"jobs": [], "plans": []}
    for number, (quantity, its_warnings) in enumerate(stored):
        job_id, summary = f"{number:032}", plan_of(quantity).summary.to_json().decode()
        rows["jobs"].append(shared | {"id": job_id, "summary": summary})
        plan = {"job_id": job_id, "document": b"", "warnings": json.dumps(its_warnings)}
        rows["plans"].append(plan)
    url = create_database()
    config = Config()
    config.set_main_option("script_location", str(Path(migrations.__file__).parent))
    with closing(Database(url)) as database:
        with database.write() as transaction:
            config.attributes["connection"] = transaction.connection
            command.upgrade(config, "0001")
            for name, values in rows.items():
                transaction.connection.execute(insert(table(name, *map(column, values[0]))), values)

        migrations.upgrade(url)

        found = [(job.attention, job.warnings) for job in list_jobs(database, limit=999).jobs]
    assert found[::-1] == [(False, ()), (True, ()), *[(True, ("time_limit", "other"))] * 501]
