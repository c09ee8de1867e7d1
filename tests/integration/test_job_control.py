"""Owners, retries, retention and outages, one state change at a time."""

import json
from contextlib import closing
from datetime import UTC, datetime, timedelta
from functools import partial

import pytest
import redis
from sqlalchemy import func, select, update

from harness.loads import worked_example
from loadplan.jobs.broker.task_queue import Broker
from loadplan.jobs.db.tables import batches, jobs, metadata
from loadplan.jobs.errors import LeaseLostError, NotFoundError
from loadplan.jobs.lifecycle.completion import MAX_ATTEMPTS, fail_attempt
from loadplan.jobs.lifecycle.control import cancel_batch, cancel_job, retry_job
from loadplan.jobs.lifecycle.deletion import delete_job
from loadplan.jobs.lifecycle.recovery import recover
from loadplan.jobs.records import CUT_NUMBER, TaskKey
from loadplan.jobs.results.batch_queries import read_batch
from loadplan.jobs.results.plans import read_plan_gzip
from loadplan.jobs.results.queries import list_jobs, read_iterations, read_job, read_request
from loadplan.jobs.scheduling.claims import claim_task, is_held, renew_lease
from loadplan.jobs.submitting.submission import Sender, submit_batch, submit_job
from loadplan.model.request import Request
from loadplan.model.submission import AT_ONCE, Schedule

REQUEST = Request.parse(worked_example())
NO_GRACE = timedelta(0)


@pytest.fixture
def queued(broker_url):
    """A function that gives the messages on the broker, in the order that workers take them."""
    with redis.Redis.from_url(broker_url) as client:
        yield lambda: [
            json.loads(message)
            for name in sorted(client.scan_iter("loadplan*", _type="list"))
            for message in reversed(client.lrange(name, 0, -1))
        ]


def job_ids(messages):
    return [message["headers"]["id"].partition("-")[0] for message in messages]


def claim(database, job, lease=600, worker="worker"):
    return claim_task(database, TaskKey(job.id, CUT_NUMBER), worker, lease)


def test_another_owner_finds_nothing_and_has_keys_of_its_own(database, broker):
    batch = submit_batch(database, broker, None, [(REQUEST, AT_ONCE)], Sender("ada", "key"))
    (job_id,) = batch.jobs
    on_job = [read_job, read_plan_gzip, read_iterations, cancel_job, delete_job]
    for attempt in (
        *(partial(action, database, job_id) for action in on_job),
        *(partial(action, database, batch.id) for action in (read_batch, cancel_batch)),
        partial(retry_job, database, broker, job_id),
        partial(list_jobs, database, limit=9, batch=batch.id),
    ):
        with pytest.raises(NotFoundError):
            attempt("bo")
    own = submit_job(database, broker, REQUEST, sender=Sender("bo", "key"))
    assert list_jobs(database, "bo", limit=9).jobs == (own,)
    assert read_batch(database, batch.id, "ada") == batch


def test_a_batch_accepted_without_a_broker_is_published_later_in_order_as_json(
    database, broker, queued, tmp_path
):
    named = REQUEST.model_copy(update={"name": 'Zoë\t"\\N"\n'})
    orders = [(REQUEST, AT_ONCE)] * 250 + [(named, Schedule(priority="high"))]
    with closing(Broker(f"redis+socket://{tmp_path}/absent")) as absent:
        *normal, high = submit_batch(database, absent, None, orders).jobs
    for _ in range(2):
        recover(database, broker, NO_GRACE)
    assert job_ids(queued()) == [high, *normal[:2]]
    assert read_job(database, high).name == named.name
    assert read_request(database, high) == named
    assert {message["content-type"] for message in queued()} == {"application/json"}


def test_a_retry_does_not_start_a_job_before_its_time(database, broker, queued):
    job = submit_job(database, broker, REQUEST, Schedule(not_before="2999-01-01T00:00:00Z"))
    cancel_job(database, job.id)
    retry_job(database, broker, job.id)
    recover(database, broker, NO_GRACE)
    assert queued() == []
    assert claim(database, job) is None


def test_each_retry_of_a_failed_job_gives_fresh_attempts(database, broker):
    job = submit_job(database, broker, REQUEST)
    for _ in range(2):
        for _ in range(MAX_ATTEMPTS):
            fail_attempt(database, claim(database, job), "out of memory")
        assert read_job(database, job.id).status == "failed"
        assert retry_job(database, broker, job.id) == job


def test_a_worker_from_before_a_cancel_cannot_write_after_the_retry(database, broker):
    job = submit_job(database, broker, REQUEST)
    stale = claim(database, job)
    cancel_job(database, job.id)
    assert not is_held(database, stale)
    retry_job(database, broker, job.id)
    assert is_held(database, claim(database, job))
    with pytest.raises(LeaseLostError):
        renew_lease(database, stale, 0)


def test_leases_that_ran_out_during_outages_use_up_no_attempts(database, broker):
    job = submit_job(database, broker, REQUEST)
    attempt = claim(database, job, lease=-1)
    for _ in range(MAX_ATTEMPTS + 1):
        recover(database, broker, NO_GRACE)
        renew_lease(database, attempt, 0)
    assert is_held(database, attempt)


def test_a_worker_that_missed_the_answer_to_its_claim_gets_the_task_again(database, broker):
    job = submit_job(database, broker, REQUEST)
    claim(database, job)
    assert claim(database, job, worker="another") is None
    assert is_held(database, claim(database, job))


def test_a_task_that_keeps_killing_its_worker_fails_its_job_readably(database, broker):
    job = submit_job(database, broker, REQUEST)
    for _ in range(MAX_ATTEMPTS):
        claim(database, job, lease=-1)
        for _ in range(2):
            recover(database, broker, NO_GRACE)
    assert "after 3 attempts: its worker crashed" in read_job(database, job.id).error


def test_retention_removes_old_jobs_but_keeps_a_batch_whole(database, broker):
    def age_everything():
        long_ago = datetime.now(UTC) - timedelta(days=8)
        with database.write() as transaction:
            ended = update(jobs).where(jobs.c.finished_at.is_not(None))
            transaction.connection.execute(ended.values(finished_at=long_ago))
            transaction.connection.execute(update(batches).values(created_at=long_ago))

    def kept(days):
        recover(database, broker, retention_days=days)
        return {job.id for job in list_jobs(database, limit=9).jobs}

    batch = submit_batch(database, broker, None, [(REQUEST, AT_ONCE)] * 2, Sender("", "key"))
    alone = submit_job(database, broker, REQUEST)
    for job_id in (alone.id, batch.jobs[0]):
        cancel_job(database, job_id)
    age_everything()
    assert kept(None) == kept(9) == {alone.id, *batch.jobs}
    assert kept(7) == set(batch.jobs)
    cancel_batch(database, batch.id)
    assert kept(7) == set(batch.jobs)
    age_everything()
    assert kept(7) == set()
    with database.read() as connection:
        for table in metadata.sorted_tables:
            assert connection.scalar(select(func.count()).select_from(table)) == 0
