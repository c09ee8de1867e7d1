"""Each ending puts one event in the outbox, in the transaction that ends it."""

import json
import threading
import traceback
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager, suppress

import pytest
from sqlalchemy import Engine, delete, event, select

from harness.loads import worked_example
from loadplan.jobs.db.database import Database
from loadplan.jobs.db.tables import outbox
from loadplan.jobs.lifecycle.completion import MAX_ATTEMPTS, fail_attempt
from loadplan.jobs.lifecycle.control import cancel_batch, cancel_job, retry_job
from loadplan.jobs.lifecycle.deletion import delete_job
from loadplan.jobs.records import CUT_NUMBER, NO_OWNER, TaskKey
from loadplan.jobs.results.queries import read_job
from loadplan.jobs.scheduling.claims import claim_task
from loadplan.jobs.submitting.revision import submit_revision
from loadplan.jobs.submitting.submission import Sender, submit_batch, submit_job
from loadplan.migrations.main import upgrade
from loadplan.model.request import Request
from loadplan.model.revision import Revision
from loadplan.model.submission import AT_ONCE
from tests.integration.stand_in import StandIn, cubes, plan_of

REQUEST = Request.parse(worked_example() | {"name": 'Köln "1"\n'})


@pytest.fixture(scope="module")
def database_url(create_database):
    url = create_database()
    upgrade(url)
    return url


@pytest.fixture
def database(database_url):
    with closing(Database(database_url, frozenset([NO_OWNER]))) as database:
        take_events(database)
        yield database


def take_events(database):
    with database.write() as transaction:
        bodies = transaction.connection.scalars(select(outbox.c.body)).all()
        transaction.connection.execute(delete(outbox))
    return [json.loads(body) for body in bodies]


def batch_of(size, database, broker):
    return submit_batch(database, broker, "night", [(REQUEST, AT_ONCE)] * size)


def fail(database, job_id):
    for _ in range(MAX_ATTEMPTS):
        fail_attempt(database, claim_task(database, TaskKey(job_id, CUT_NUMBER), "w", 60), "broke")


@contextmanager
def listening(name, listener):
    event.listen(Engine, name, listener)
    try:
        yield
    finally:
        event.remove(Engine, name, listener)


@pytest.mark.parametrize(("end", "status"), [(fail, "failed"), (cancel_job, "cancelled")])
def test_a_job_is_announced_once_each_time_it_ends(database, broker, end, status):
    job = submit_job(database, broker, REQUEST)
    for _ in range(2):
        end(database, job.id)
        cancel_job(database, job.id)
        (told,) = take_events(database)
        assert (told["type"], told["owner"], told["data"]["status"]) == ("job.ended", None, status)
        assert told["data"] == read_job(database, job.id).to_dict()
        retry_job(database, broker, job.id)
    delete_job(database, job.id)
    assert take_events(database) == []


@pytest.mark.parametrize(("end", "total"), [(fail, 2), (cancel_job, 2), (delete_job, 1)])
def test_a_batch_is_announced_by_its_last_open_job_alone(database, broker, end, total):
    batch = batch_of(3, database, broker)
    first, second, last = batch.jobs
    fail(database, first)
    delete_job(database, second)
    assert take_events(database) == []
    end(database, last)
    cancel_batch(database, batch.id)
    delete_job(database, first)
    (told,) = take_events(database)
    assert (told["type"], told["data"]["id"]) == ("batch.ended", batch.id)
    assert told["data"]["total"] == total


def test_a_cancelled_batch_is_announced_once_and_again_after_a_retry(database, broker):
    batch = batch_of(3, database, broker)
    cancel_batch(database, batch.id)
    (told,) = take_events(database)
    counts = {"queued": 0, "running": 0, "succeeded": 0, "failed": 0, "cancelled": 3}
    marks = {"needs_review": 0, "comparison": False}
    assert told["data"] == {"id": batch.id, "name": "night", "total": 3, "counts": counts} | marks
    retry_job(database, broker, batch.jobs[0])
    fail(database, batch.jobs[0])
    (told,) = take_events(database)
    assert told["data"]["counts"] == counts | {"failed": 1, "cancelled": 2}
    assert told["data"]["needs_review"] == 1


@pytest.mark.parametrize("other_end", [cancel_job, delete_job])
def test_the_last_two_jobs_ending_together_give_one_event(database, broker, other_end):
    first, second = batch_of(2, database, broker).jobs
    # Neither commits before the other is ready to, unless a lock keeps the other waiting.
    both_ready = threading.Barrier(2, timeout=0.3)

    def before_commit(_):
        with suppress(threading.BrokenBarrierError):
            both_ready.wait()

    with listening("commit", before_commit), ThreadPoolExecutor() as pool:
        endings = pool.submit(cancel_job, database, first), pool.submit(other_end, database, second)
        for ending in endings:
            ending.result()
    assert len(take_events(database)) == 1


def test_a_job_does_not_end_without_its_event(database, broker):
    job = submit_job(database, broker, REQUEST)

    def refuse_events(_connection, _cursor, statement, *_):
        if "outbox" in statement:
            raise RuntimeError("cut off")

    with listening("before_cursor_execute", refuse_events), pytest.raises(RuntimeError):
        cancel_job(database, job.id)
    assert read_job(database, job.id).status == "queued"


def test_an_owner_without_an_address_gets_no_event(database, broker):
    job = submit_job(database, broker, REQUEST, sender=Sender("bo"))
    batch = submit_batch(database, broker, None, [(REQUEST, AT_ONCE)], Sender("bo"))
    cancel_job(database, job.id, "bo")
    delete_job(database, batch.jobs[0], "bo")
    assert take_events(database) == []


def test_without_webhooks_an_ending_runs_no_statement_for_them(database_url, broker):
    def note_callers(*_):
        callers.update(frame.filename.rpartition("/")[2] for frame in traceback.extract_stack())

    callers = set()
    with closing(Database(database_url)) as database:
        batch = batch_of(3, database, broker)
        with listening("before_cursor_execute", note_callers):
            for end, job_id in zip((fail, cancel_job, delete_job), batch.jobs, strict=True):
                end(database, job_id)
    assert "completion.py" in callers
    assert "endings.py" not in callers


def test_a_revision_is_announced_as_a_job_and_its_batch_is_not_announced_again(database, broker):
    batch = submit_batch(database, broker, "night", [(Request.parse(cubes()), AT_ONCE)])
    StandIn(database).solve(job_id := batch.jobs[0])
    take_events(database)

    def revise(**body):
        return submit_revision(database, broker, job_id, Revision.parse(body), Sender()).id

    cancelled = revise(request=cubes(7))
    cancel_batch(database, batch.id)
    stored = revise(plan=plan_of(8))

    told = [
        (each["type"], each["data"]["id"], each["data"]["replaces"])
        for each in take_events(database)
    ]
    assert told == [("job.ended", cancelled, job_id), ("job.ended", stored, job_id)]
