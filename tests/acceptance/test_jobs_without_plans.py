"""The client and the commands before an API that has no worker, so that jobs wait or fail."""

import signal
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from pathlib import Path

import pytest

import loadplan
from harness.loads import worked_example
from harness.servers import api_server, wait_until
from loadplan import JobFailedError, ServiceError
from loadplan.client import JobHandle
from loadplan.jobs.db.database import Database
from loadplan.jobs.lifecycle.completion import fail_attempt
from loadplan.jobs.records import CUT_NUMBER, TaskKey
from loadplan.jobs.scheduling.claims import claim_task
from loadplan.migrations.main import upgrade
from tests.acceptance.commands import WORKED_EXAMPLE


@pytest.fixture
def database_url(tmp_path):
    url = f"sqlite:///{tmp_path / 'jobs.db'}"
    upgrade(url)
    return url


@pytest.fixture
def url(tmp_path, database_url, broker_url):
    with api_server(tmp_path, database_url=database_url, broker_url=broker_url) as api:
        yield str(api.base_url)


def fail_the_first_job(url, database_url):
    with loadplan.Client(url) as client, closing(Database(database_url)) as database:
        (job,) = wait_until(lambda: list(client.jobs()))
        while claim := claim_task(database, TaskKey(job.id, CUT_NUMBER), "test", 30):
            fail_attempt(database, claim, "out of memory")
    return job.id


def test_queued_jobs_time_out_have_no_plan_and_are_listed_across_pages(url):
    client = loadplan.Client(url)
    jobs = [client.submit(worked_example()) for _ in range(101)]

    with pytest.raises(TimeoutError, match="still queued"):
        jobs[0].wait(timeout=0.05)
    with pytest.raises(ServiceError) as no_plan:
        jobs[0].plan()
    assert no_plan.value.status == 409
    assert [job.id for job in client.jobs("queued")] == [job.id for job in reversed(jobs)]


def test_a_failed_job_gives_its_cause_to_whoever_asks(remote, url, database_url):
    with ThreadPoolExecutor() as background:
        failing = background.submit(fail_the_first_job, url, database_url)
        waited = remote("submit", WORKED_EXAMPLE, "--wait", "--json")
    job_id = failing.result()
    fetched = remote("result", job_id)

    assert (waited.code, waited.out, fetched.code) == (1, "null\n", 1)
    for text in (waited.err, fetched.err, remote("status", job_id).out):
        assert "out of memory" in text
    with pytest.raises(JobFailedError, match="out of memory"):
        loadplan.Client(url).job(job_id).wait()


def test_a_wait_that_is_cut_short_says_what_is_left(remote, monkeypatch):
    Path("plan.json").write_text("yesterday's")
    timed_out = remote("submit", WORKED_EXAMPLE, "-o", "plan.json", "--timeout=0")
    assert timed_out.code == 1
    assert "still queued" in timed_out.err
    assert "plan.json is left from an earlier run" in timed_out.err

    monkeypatch.setattr(JobHandle, "wait", lambda *_: signal.raise_signal(signal.SIGINT))
    code, out, err = remote("submit", WORKED_EXAMPLE, "--wait")
    assert code == 130
    assert f"The job goes on: `loadplan cancel {out.strip()}` stops it." in err


def test_a_timeout_without_a_wait_is_refused(cli):
    code, _, err = cli("submit", WORKED_EXAMPLE, "--timeout=5")
    assert code == 2
    assert "--timeout: needs --wait" in err
