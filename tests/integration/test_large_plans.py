"""A plan's placements cost nothing to those who do not ask for them."""

import gzip
import json
import time
from types import SimpleNamespace

import pytest
from sqlalchemy import text

from harness import servers
from harness.loads import await_success, submit, worked_example
from loadplan import pack
from loadplan.jobs.records import CUT_NUMBER, TaskKey
from loadplan.jobs.results.queries import read_job
from loadplan.jobs.scheduling.claims import claim_task
from loadplan.jobs.submitting.submission import submit_job
from loadplan.model.request import Request
from loadplan.worker.watcher import JobWatcher


@pytest.fixture(scope="module")
def plan_path(stack):
    request = worked_example()
    request["items"][0]["id"] = 'Zürich "A" \\ 📦'
    path = submit(stack.api, request)
    await_success(stack.api, path)
    return f"{path}/plan"


@pytest.fixture
def watcher(database, broker):
    job = submit_job(database, broker, Request.parse(worked_example()))
    claim = claim_task(database, TaskKey(job.id, CUT_NUMBER), "worker", 600)
    return job.id, JobWatcher(database, claim)


@pytest.mark.parametrize(
    ("accepted", "is_packed"),
    [
        ("br, GZIP;q=0.5", True),
        ("*", True),
        ("identity", False),
        ("", False),
        ("gzip; q=0.0, *", False),
    ],
)
def test_a_plan_is_sent_as_gzip_only_when_that_is_accepted(api, plan_path, accepted, is_packed):
    with api.stream("GET", plan_path, headers={"Accept-Encoding": accepted}) as response:
        sent = b"".join(response.iter_raw())
    assert response.headers.get("Content-Encoding") == ("gzip" if is_packed else None)
    assert response.headers["Vary"] == "Accept-Encoding"
    plan = json.loads(gzip.decompress(sent) if is_packed else sent)
    assert plan == api.get(plan_path).json()
    assert 'Zürich "A" \\ 📦' in {box["item"] for box in plan["containers"][0]["placements"]}


def test_polling_a_job_never_reads_its_placements(
    database, database_url, broker_url, watcher, tmp_path
):
    job_id, watcher = watcher
    watcher.improved(SimpleNamespace(rank=(1,), to_plan=lambda: pack(worked_example())))
    watcher.store_best_so_far()
    with database.write() as transaction:
        transaction.connection.execute(text("ALTER TABLE plans RENAME TO out_of_reach"))
    with servers.api_server(tmp_path, database_url=database_url, broker_url=broker_url) as api:
        path = f"/v1/jobs/{job_id}"
        assert api.get(path, params={"wait": 0.1}).json()["summary"]["items_loaded"] == 6
        assert api.get("/v1/jobs").json()["jobs"][0]["summary"]["items_loaded"] == 6
        assert api.get(f"{path}/plan").is_server_error


def test_a_worker_rests_after_a_plan_that_was_slow_to_store_but_keeps_the_last(database, watcher):
    job_id, watcher = watcher

    def find(rank):
        plan = pack(worked_example())
        summary = plan.summary.model_copy(update={"elapsed_ms": rank})

        def build_slowly():
            time.sleep(0.3)
            return plan.model_copy(update={"summary": summary})

        return SimpleNamespace(rank=(rank,), to_plan=build_slowly)

    for rank in (1, 2):
        watcher.improved(last := find(rank))
        watcher.store_best_so_far()
    assert read_job(database, job_id).summary.elapsed_ms == 1
    _, kept = watcher.plan_to_offer([last])
    assert kept.summary.elapsed_ms == 2
