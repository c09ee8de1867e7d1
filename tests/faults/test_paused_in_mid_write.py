"""A process that is paused while it holds a job's row keeps neither the row nor the task."""

import sys
from contextlib import closing

import psutil
import psycopg
import pytest

from harness import servers
from harness.loads import worked_example
from harness.stacks import Deployment, audited, ended_once
from loadplan import Client, pack
from loadplan.jobs.db import stalled_writes
from loadplan.jobs.db.database import Database

# A process to pause and one to take over, with less patience than the usual ten seconds.
WORKER = (
    "from loadplan.jobs.db import stalled_writes; stalled_writes.STALL_SECONDS = 3;"
    "from loadplan.worker.main import run_worker; run_worker(2)"
)
GATE = 1
WRITERS = "FROM pg_stat_activity WHERE datname = current_database() AND backend_xid IS NOT NULL"


@pytest.fixture
def gated(tmp_path):
    """A stack whose tasks wait in their last write for as long as the gate is locked."""
    with servers.postgres_instance() as postgres:
        stack = Deployment(tmp_path, postgres, workers=0)
        stack.commands["worker"] = [sys.executable, "-c", WORKER]
        with audited(stack):
            wait = f"PERFORM pg_advisory_xact_lock_shared({GATE})"
            is_solved = "NEW.state = 'done'"
            stack.add_trigger("after_statement", "UPDATE OF state ON tasks", is_solved, wait)
            yield stack


def pause_in_mid_write(stack, client, requests):
    """Gives the jobs, and the paused processes that hold their rows."""
    with psycopg.connect(stack.settings["database_url"], autocommit=True) as gate:
        gate.execute(f"SELECT pg_advisory_lock({GATE})")
        jobs = client.submit_batch(requests).jobs
        at_the_gate = f"SELECT pid {WRITERS} AND wait_event = 'advisory'"
        servers.wait_until(lambda: len(stack.sql(at_the_gate)) == len(jobs), 60)
        holders = stack.sql("SELECT worker FROM tasks WHERE state = 'running'")
        paused = [psutil.Process(int(name.rpartition(":")[2])) for (name,) in holders]
        for process in paused:
            process.suspend()
    return jobs, paused


def test_another_process_finishes_the_job_and_the_paused_one_then_writes_nothing(gated):
    requests = [worked_example(iterations_per_task=36)]
    log = gated.folder / "worker.log"
    with Client(gated.url) as client:
        jobs, paused = pause_in_mid_write(gated, client, requests)
        stalls = f"SELECT state {WRITERS} AND wait_event = 'ClientRead' ORDER BY state"
        servers.wait_until(lambda: gated.sql(stalls) == [("idle in transaction",)])

        plans = [job.wait(60) for job in jobs]
        for process in paused:
            process.resume()
        servers.wait_until(lambda: log.read_text().count("-0] ignored") == len(paused))

        for job, plan, request in zip(jobs, plans, requests, strict=True):
            assert job.plan() == plan
            assert plan.containers == pack(request).containers
            assert len(job.iterations()) == job.status().progress.total
    assert ended_once(gated) == {job.id for job in jobs}
    assert '"level": "error"' not in log.read_text()


def test_a_write_that_stalls_within_a_statement_is_ended(create_postgres_database, monkeypatch):
    monkeypatch.setattr(stalled_writes, "STALL_SECONDS", 0)
    url = create_postgres_database()
    stalled = psycopg.connect(url, application_name=stalled_writes.APPLICATION)
    with closing(stalled), closing(Database(url)) as database:
        stalled.execute("CREATE TABLE numbers (number int)")
        stalled.pgconn.exec_(b"COPY numbers FROM STDIN")

        def states():
            with database.read() as connection:
                return connection.exec_driver_sql(f"SELECT state, wait_event {WRITERS}").all()

        servers.wait_until(lambda: states() == [("active", "ClientRead")])
        with database.read() as connection:
            stalled_writes.end_stalled_writes(connection)
        servers.wait_until(lambda: not states())
