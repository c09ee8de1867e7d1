"""Owners take turns, and a batch is paced to its `finish_by`: one state change at a time."""

from datetime import UTC, datetime, timedelta
from itertools import count

import pytest
from sqlalchemy import select, update

from harness.loads import worked_example
from loadplan import pack
from loadplan.jobs.db.tables import jobs, tasks
from loadplan.jobs.lifecycle.completion import finish_cut, finish_task
from loadplan.jobs.lifecycle.recovery import recover
from loadplan.jobs.records import TaskKey, Work
from loadplan.jobs.results.batch_queries import read_batch
from loadplan.jobs.results.plans import Offer
from loadplan.jobs.scheduling.claims import claim_task
from loadplan.jobs.scheduling.pacing import LEAST_SECONDS
from loadplan.jobs.submitting.submission import Sender, submit_batch, submit_job
from loadplan.model.request import Request
from loadplan.model.submission import AT_ONCE

REQUEST = Request.parse(worked_example())
LEASE = 600


class Queue:
    """Plays the workers: takes the waiting task that the broker would give next."""

    def __init__(self, database, broker):
        self.database, self.broker, self.workers = database, broker, count()
        self.offer = Offer.of((1,), pack(REQUEST))

    def batch(self, owner, size, seconds=None):
        finish_by = seconds and datetime.now(UTC) + timedelta(seconds=seconds)
        orders = [(REQUEST, AT_ONCE)] * size
        return submit_batch(self.database, self.broker, None, orders, Sender(owner), finish_by)

    def job(self, owner):
        return submit_job(self.database, self.broker, REQUEST, sender=Sender(owner)).id

    def take(self):
        waiting = select(tasks.c.job_id, tasks.c.number).where(tasks.c.state == "waiting")
        order = tasks.c.lane, tasks.c.published_at, jobs.c.sequence, tasks.c.number
        with self.database.read() as connection:
            key = connection.execute(waiting.join(jobs).order_by(*order)).first()
        return claim_task(self.database, TaskKey(*key), f"worker {next(self.workers)}", LEASE)

    def finish(self, claim, seconds=0):
        finish_task(self.database, claim, [], [], self.offer, seconds)
        return claim.key.job_id

    def run(self, tasks):
        return [self.finish(self.take()) for _ in range(tasks)]


@pytest.fixture
def queue(database, broker):
    return Queue(database, broker)


def test_one_owner_s_jobs_start_in_the_order_submitted(queue):
    submitted = [*queue.batch("ana", 6).jobs, queue.job("ana")]
    assert queue.run(7) == submitted


def test_two_backlogs_take_turns(queue):
    ana, _ = set(queue.batch("ana", 30).jobs), queue.batch("ben", 30)
    assert 5 <= len(ana.intersection(queue.run(12))) <= 7


def test_every_task_of_a_single_job_goes_before_another_owner_s_backlog(queue):
    works = [Work("hibha", 1, 1, "run")] * 3
    queue.batch("ana", 30)
    finish_cut(queue.database, queue.take(), works)
    job = queue.job("ben")

    finish_cut(queue.database, cut := queue.take(), works)

    assert [cut.key.job_id, *queue.run(3)] == [job] * 4


def test_a_stream_of_single_jobs_does_not_starve_a_backlog(queue):
    backlog = queue.batch("ana", 5).jobs
    queue.job("ben")
    queue.take()
    recover(queue.database, queue.broker)
    queue.job("cleo")
    assert queue.take().key.job_id == backlog[0]


def test_an_owner_s_batch_with_a_deadline_overtakes_one_without(queue):
    queue.batch("ana", 30)
    urgent = queue.batch("ana", 3, seconds=100).jobs
    assert queue.run(5)[2:] == list(urgent)


def test_a_job_s_share_follows_the_workers_that_are_alive(queue):
    queue.batch("ana", 100, seconds=1000)
    alone, second = queue.take(), queue.take()
    with queue.database.write() as write:
        stale = write.now + timedelta(seconds=LEASE / 2)
        write.connection.execute(
            update(tasks).where(tasks.c.state == "running").values(lease_expires_at=stale)
        )
    shares = [claim.seconds for claim in (alone, second, queue.take())]
    assert shares == pytest.approx([9.7, 19.4, 9.7], abs=0.2)


def test_later_jobs_get_the_time_that_earlier_ones_leave(queue):
    queue.batch("ana", 100, seconds=1000)
    first = queue.take()
    queue.finish(first, first.seconds / 4)
    assert queue.take().seconds == pytest.approx(4 * first.seconds, rel=0.05)


def test_a_batch_says_at_its_first_job_that_it_will_be_late(queue):
    batch = queue.batch("ana", 500, seconds=20)
    assert (batch.expected_finish, batch.is_late) == (batch.finish_by, False)
    claim = queue.take()
    with queue.database.write() as write:
        began = write.now - timedelta(seconds=1)
        write.connection.execute(
            update(jobs).where(jobs.c.status == "running").values(started_at=began)
        )
    queue.finish(claim, 1)

    batch = read_batch(queue.database, batch.id, "ana")

    assert (claim.seconds, batch.is_late) == (LEAST_SECONDS, True)
    assert batch.expected_finish > batch.finish_by + timedelta(seconds=400)


def test_an_ended_batch_states_when_it_ended(queue):
    batch = queue.batch("ana", 2, seconds=100)
    queue.run(2)
    batch = read_batch(queue.database, batch.id, "ana")
    assert batch.created_at < batch.expected_finish < datetime.now(UTC)
    assert not batch.is_late
