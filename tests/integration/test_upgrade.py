"""Databases that release 0.1.0 wrote, with one job ended and a batch of three still queued."""

import sqlite3
from contextlib import closing
from pathlib import Path

import psycopg
from sqlalchemy import MetaData, Table, select

from harness import servers
from harness.loads import await_success, worked_example
from loadplan.jobs.db.database import Database
from loadplan.migrations.main import upgrade

DUMPS = Path(__file__).with_name("release_0_1")


def restore(url):
    if url.startswith("sqlite"):
        with closing(sqlite3.connect(url.removeprefix("sqlite:///"))) as connection:
            connection.executescript((DUMPS / "sqlite.sql").read_text())
    else:
        with psycopg.connect(url, autocommit=True) as connection:
            connection.execute((DUMPS / "postgresql.sql").read_text())


def iterations_as_released(url):
    with closing(Database(url)) as database, database.read() as connection:
        table = Table("iterations", MetaData(), autoload_with=connection)
        rows = connection.execute(select(table).order_by(table.c.number)).mappings().all()
    return [
        {key: value for key, value in row.items() if key not in ("job_id", "task_number")}
        | {"task_id": f"{row['job_id']}-{row['task_number']}"}
        for row in rows
    ]


def test_ended_jobs_read_the_same_and_queued_ones_run(create_database, broker_url, tmp_path):
    restore(url := create_database())
    before = iterations_as_released(url)
    settings = {"database_url": url, "broker_url": broker_url, "api_keys": "ana:key-of-ana"}

    upgrade(url)

    with (
        servers.api_server(tmp_path, **settings) as api,
        servers.worker_server(tmp_path, 1, **settings),
    ):
        api.headers["Authorization"] = "Bearer key-of-ana"
        *queued, ended = (f"/v1/jobs/{job['id']}" for job in api.get("/v1/jobs").json()["jobs"])
        iterations = api.get(f"{ended}/iterations").json()["iterations"]
        assert all(iteration.pop("worker").startswith("loadplan-") for iteration in iterations)
        assert (len(iterations), iterations) == (36, before)
        assert api.get(f"{ended}/plan").json()["summary"]["items_loaded"] == 6

        started = [await_success(api, path) for path in queued]
        started.sort(key=lambda job: job["started_at"])
        assert [job["priority"] for job in started] == ["high", "normal", "low"]

        jobs = [worked_example() | {"priority": each} for each in ("low", "normal", "high")]
        again = api.post(
            "/v1/batches",
            json={"name": "queued", "jobs": jobs},
            headers={"Idempotency-Key": "night"},
        )
        assert again.json()["id"] == started[0]["batch"]

        api.put(f"{ended}/on_board", json={"containers": [2]})
        body = {"request": api.get(f"{ended}/request").json()}
        revision = api.post(f"{ended}/revisions", json=body).headers["Location"]
        assert await_success(api, revision)["summary"]["moved"] == 0
        assert api.get(f"{revision}/on_board").json() == {"containers": [2]}
