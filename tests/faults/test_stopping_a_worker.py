"""How a worker ends: what becomes of its running task, and what its exit code says."""

import signal
from contextlib import closing

import psutil
import pytest

from harness import servers
from harness.loads import slow_load
from harness.stacks import family_of
from loadplan.jobs.broker.task_queue import Broker
from loadplan.jobs.db.database import Database
from loadplan.jobs.results.queries import read_job
from loadplan.jobs.submitting.submission import submit_job
from loadplan.migrations.main import upgrade
from loadplan.model.request import Request


@pytest.fixture
def worker(tmp_path, broker_url):
    upgrade(url := f"sqlite:///{tmp_path}/loadplan.db")
    with servers.worker_server(tmp_path, 1, database_url=url, broker_url=broker_url) as process:
        yield process


@pytest.fixture
def start_job(worker, tmp_path, broker_url):
    """Starts a job of so many seconds, and gives a function that reads it."""

    def start(seconds):
        job = submit_job(database, broker, Request.parse(slow_load(seconds)))
        servers.wait_until(lambda: read_job(database, job.id).progress.done)
        return lambda: read_job(database, job.id)

    with (
        closing(Database(f"sqlite:///{tmp_path}/loadplan.db")) as database,
        closing(Broker(broker_url)) as broker,
    ):
        yield start


def test_sigterm_to_every_process_lets_the_running_task_end(worker, start_job):
    read = start_job(1.5)
    for process in family_of(psutil.Process(worker.pid)):
        process.terminate()
    assert worker.wait(30) == 0
    assert read().status == "succeeded"


def test_sigquit_ends_the_running_task_at_once_and_is_no_clean_exit(worker, start_job):
    start_job(300)
    worker.send_signal(signal.SIGQUIT)
    assert worker.wait(30) == 1
