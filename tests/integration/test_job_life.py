"""The rules of claims, leases, closing and recovery, one state change at a time."""

import gzip
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta
from itertools import count, permutations

import pytest
import redis

from harness.loads import worked_example
from loadplan import pack
from loadplan.jobs.errors import LeaseLostError, NoPlanError
from loadplan.jobs.lifecycle.completion import MAX_ATTEMPTS, fail_attempt, finish_cut, finish_task
from loadplan.jobs.lifecycle.recovery import recover
from loadplan.jobs.records import CUT_NUMBER, TaskKey, Work
from loadplan.jobs.results.plans import offer_plan, read_plan_gzip
from loadplan.jobs.results.queries import read_job
from loadplan.jobs.scheduling.claims import claim_task, lock_open_job, renew_lease
from loadplan.jobs.submitting.submission import submit_job
from loadplan.model.plan import Plan
from loadplan.model.request import Request

LONG_LEASE = 600
EXPIRED_LEASE = -1
NO_GRACE = timedelta(0)
WORKER_NUMBERS = count()


@pytest.fixture(scope="module")
def plan():
    return pack(worked_example())


@pytest.fixture
def queue(broker_url):
    with redis.Redis.from_url(broker_url) as client:
        yield client


@pytest.fixture
def new_tasks(database, broker):
    """A function that submits a job, cuts it into tasks of ten iterations and gives their keys."""

    def submit_and_cut(tasks):
        job = submit_job(database, broker, Request.parse(worked_example()))
        works = [Work("hibha", 10 * index, 10, f"run {index}") for index in range(tasks)]
        messages = finish_cut(database, claim(database, TaskKey(job.id, CUT_NUMBER)), works)
        return [message.key for message in messages]

    return submit_and_cut


def claim(database, key, lease=LONG_LEASE):
    return claim_task(database, key, f"worker {next(WORKER_NUMBERS)}", lease)


def succeed(database, attempt, plan, rank=(1,)):
    offer_plan(database, attempt, rank, plan)
    finish_task(database, attempt, [], [])


def crash_every_attempt(database, key):
    for _ in range(MAX_ATTEMPTS):
        fail_attempt(database, claim(database, key), "out of memory")


def stored_plan(database, key):
    return Plan.from_json(gzip.decompress(read_plan_gzip(database, key.job_id)))


def messages_in(queue):
    return sum(queue.llen(name) for name in queue.scan_iter("loadplan*", _type="list"))


def test_of_many_claims_at_once_exactly_one_wins(database, new_tasks):
    (key,) = new_tasks(1)
    with ThreadPoolExecutor(8) as threads:
        claims = list(threads.map(lambda _: claim(database, key), range(8)))
    assert [won.attempt for won in claims if won] == [1]


def test_a_message_for_a_finished_task_finds_nothing_to_claim(database, new_tasks, plan):
    first, _ = new_tasks(2)
    succeed(database, claim(database, first), plan)
    assert claim(database, first) is None


def test_tasks_that_finish_at_once_close_their_job(database, new_tasks, plan):
    keys = new_tasks(8)
    with ThreadPoolExecutor(8) as threads:
        list(threads.map(lambda key: succeed(database, claim(database, key), plan), keys))
    job = read_job(database, keys[0].job_id)
    assert (job.status, job.progress.done, job.progress.total) == ("succeeded", 80, 80)


def test_the_best_plan_wins_in_whatever_order_tasks_finish(database, new_tasks, plan):
    # These differ by less than a float or a 64-bit integer can tell.
    ranks = {"poor": (10**30, 5), "fair": (10**30 + 1, -2), "best": (10**30 + 1, -1)}
    for order in permutations(ranks):
        keys = new_tasks(3)
        for key, name in zip(keys, order, strict=True):
            named = plan.model_copy(update={"algorithm": name})
            succeed(database, claim(database, key), named, ranks[name])
        assert stored_plan(database, keys[0]).algorithm == "best"


def test_a_running_job_shows_its_progress_and_its_best_plan_so_far(database, new_tasks, plan):
    key, _ = new_tasks(2)
    attempt = claim(database, key)
    with pytest.raises(NoPlanError):
        stored_plan(database, key)
    renew_lease(database, attempt, 4)
    offer_plan(database, attempt, (1,), plan)
    job = read_job(database, key.job_id)
    assert (job.status, job.progress.done, job.summary) == ("running", 4, plan.summary)
    assert stored_plan(database, key) == plan


def test_a_worker_presumed_dead_cannot_overwrite_its_successor(database, broker, new_tasks, plan):
    (key,) = new_tasks(1)
    presumed_dead = claim(database, key, EXPIRED_LEASE)
    for _ in range(2):
        recover(database, broker, NO_GRACE)
    assert claim(database, key).attempt == 2
    with pytest.raises(LeaseLostError):
        offer_plan(database, presumed_dead, (1,), plan)
    with pytest.raises(LeaseLostError):
        finish_task(database, presumed_dead, [], [])
    assert read_job(database, key.job_id).summary is None


def test_recovery_passes_over_a_locked_job_and_reclaims_the_others(database, broker, new_tasks):
    (locked,), (free,) = new_tasks(1), new_tasks(1)
    for key in (locked, free):
        claim(database, key, EXPIRED_LEASE)
    with database.write() as transaction:
        if transaction.connection.dialect.name == "sqlite":
            pytest.skip("SQLite has no row locks.")
        lock_open_job(transaction, locked.job_id)
        for _ in range(2):
            recover(database, broker, NO_GRACE)
        assert claim(database, free).attempt == 2
    assert claim(database, locked) is None


def test_recovery_leaves_a_live_lease_alone(database, broker, new_tasks):
    (key,) = new_tasks(1)
    claim(database, key)
    recover(database, broker, NO_GRACE)
    assert claim(database, key) is None


def test_a_job_whose_only_task_keeps_crashing_fails_with_the_cause(database, new_tasks):
    (key,) = new_tasks(1)
    crash_every_attempt(database, key)
    job = read_job(database, key.job_id)
    assert job.status == "failed"
    assert "out of memory" in job.error


def test_a_job_succeeds_with_a_warning_if_another_task_gave_a_plan(database, new_tasks, plan):
    good, bad = new_tasks(2)
    succeed(database, claim(database, good), plan)
    crash_every_attempt(database, bad)
    assert read_job(database, good.job_id).status == "succeeded"
    assert [warning.code for warning in stored_plan(database, good).warnings] == ["task_failed"]


def test_recovery_publishes_each_lost_message_once(database, broker, queue):
    for _ in range(5):
        submit_job(database, broker, Request.parse(worked_example()))
    queue.flushall()
    for _ in range(3):
        recover(database, broker, NO_GRACE)
    assert messages_in(queue) == 3


def test_recovery_adds_nothing_to_a_healthy_backlog(database, broker, queue):
    for _ in range(5):
        submit_job(database, broker, Request.parse(worked_example()))
    recover(database, broker, NO_GRACE)
    assert messages_in(queue) == 3
