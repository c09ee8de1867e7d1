"""A worker whose pool processes are spawned, as on macOS, and so inherit nothing."""

import json
import sys
from contextlib import closing

from harness import servers
from harness.loads import worked_example
from loadplan.jobs.broker.task_queue import Broker
from loadplan.jobs.db.database import Database
from loadplan.jobs.results.queries import read_job
from loadplan.jobs.submitting.submission import submit_job
from loadplan.migrations.main import upgrade
from loadplan.model.request import Request

SECRET = "a-password-for-flower"

# A spawned child runs its parent's script again, under another name.
WORKER = f"""
import logging, sys
import billiard
from celery.signals import task_prerun

@task_prerun.connect
def report(**_):
    is_warm = sys.modules["loadplan.solvers.tasks.warm_up"]._is_warm
    logging.getLogger("probe").warning("%s warm=%s {SECRET}", __name__, is_warm)

if __name__ == "__main__":
    billiard.set_start_method("spawn")
    from loadplan.worker.main import run_worker
    run_worker(1)
"""


def test_a_spawned_process_is_warm_and_logs_json_without_secrets(tmp_path, broker_url):
    upgrade(url := f"sqlite:///{tmp_path}/loadplan.db")
    script, log = tmp_path / "spawning.py", tmp_path / "worker.log"
    script.write_text(WORKER)
    settings = {"database_url": url, "broker_url": broker_url, "flower_password": SECRET}
    with (
        closing(Database(url)) as database,
        closing(Broker(broker_url)) as broker,
        servers.running([sys.executable, script], log, settings) as worker,
    ):
        job = submit_job(database, broker, Request.parse(worked_example()))
        servers.wait_for_start(worker, log, lambda: read_job(database, job.id).finished_at)
        assert read_job(database, job.id).status == "succeeded"

    assert worker.returncode == 0
    text = log.read_text().replace("worker: Warm shutdown (MainProcess)", "")  # Celery prints it.
    lines = [json.loads(line) for line in text.splitlines() if line]
    of_the_child = [line for line in lines if line["pid"] != worker.pid]
    probes = {line["message"] for line in of_the_child if line["logger"] == "probe"}
    assert probes == {"__mp_main__ warm=True ***"}
    traces = [line for line in of_the_child if line["logger"] == "celery.app.trace"]
    assert {line["job_id"] for line in traces} == {job.id}
