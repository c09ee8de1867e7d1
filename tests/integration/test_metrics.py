from datetime import UTC, datetime, timedelta

import pytest
from prometheus_client.parser import text_string_to_metric_families
from sqlalchemy import insert

from harness.loads import await_success, submit, worked_example
from loadplan.jobs.db.tables import jobs, tasks
from loadplan.jobs.results.metrics import read_statistics


def scrape(api):
    return {
        (sample.name, *sample.labels.values()): sample.value
        for family in text_string_to_metric_families(api.get("/metrics").text)
        for sample in family.samples
    }


def store(database, job_id, status, state, attempt=0, **seconds_ago):
    now = datetime.now(UTC)
    times = {name: now - timedelta(seconds=seconds) for name, seconds in seconds_ago.items()}
    task = {"job_id": job_id, "number": 0, "label": "cut", "lane": 0, "attempt": attempt}
    due = times.get("not_before", times["created_at"])
    with database.write() as transaction:
        transaction.connection.execute(insert(jobs), {"id": job_id, "status": status, **times})
        transaction.connection.execute(insert(tasks), task | {"state": state, "published_at": due})


def test_a_finished_job_shows_in_the_metrics(api):
    before = scrape(api)
    await_success(api, submit(api, worked_example()))
    after = scrape(api)
    assert after["loadplan_jobs", "succeeded"] > before["loadplan_jobs", "succeeded"]
    assert after["loadplan_job_run_seconds", "1"] >= after["loadplan_job_run_seconds", "0.5"] > 0
    assert {("loadplan_oldest_waiting_task_seconds",), ("loadplan_task_retries",)} < after.keys()


def test_a_job_scheduled_for_later_has_not_waited(database):
    store(database, "later", "queued", "held", created_at=500, not_before=-500)
    assert read_statistics(database).oldest_wait_seconds == 0
    store(database, "now", "queued", "waiting", created_at=100)
    assert read_statistics(database).oldest_wait_seconds == pytest.approx(100, abs=20)


def test_durations_and_retries_are_those_of_running_and_recent_jobs(database):
    old = {"created_at": 9000, "started_at": 8000, "finished_at": 7000}
    recent = {"created_at": 900, "not_before": 60, "started_at": 50, "finished_at": 20}
    store(database, "old", "failed", "given_up", attempt=3, **old)
    store(database, "recent", "failed", "given_up", attempt=3, **recent)
    store(database, "open", "running", "waiting", attempt=2, created_at=9, started_at=8)
    store(database, "unstarted", "cancelled", "cancelled", created_at=9, finished_at=8)

    figures = read_statistics(database)

    assert figures.jobs == {"queued": 0, "running": 1, "succeeded": 0, "failed": 2, "cancelled": 1}
    assert figures.open_tasks == {"held": 0, "waiting": 1, "running": 0}
    assert figures.recent_jobs == {"succeeded": 0, "failed": 1, "cancelled": 1}
    assert (figures.recent_wait_seconds, figures.recent_run_seconds) == ([10], [30])
    assert figures.recent_retries == 3
