"""The searches of one job leave their findings for each other in the database."""

import pytest
from sqlalchemy import func, select

from harness.loads import await_success, submit, worked_example
from harness.orders import mixed_order
from harness.reference import judged
from loadplan import Plan, pack
from loadplan.jobs.db.tables import findings
from loadplan.jobs.lifecycle.completion import finish_cut, finish_task
from loadplan.jobs.lifecycle.control import cancel_job
from loadplan.jobs.records import CUT_NUMBER, TaskKey, Work
from loadplan.jobs.results.plans import Offer
from loadplan.jobs.scheduling.claims import claim_task
from loadplan.jobs.submitting.submission import submit_job
from loadplan.model.request import Request
from loadplan.worker.exchange import JobExchange


def searches_of_a_new_job(database, broker):
    job = submit_job(database, broker, Request.parse(worked_example()))
    works = [Work("laff", 1, 1, "laff"), *(Work("blocks", each, 100, "search") for each in (1, 2))]
    finish_cut(database, claim_task(database, TaskKey(job.id, CUT_NUMBER), "worker", 600), works)
    claims = (claim_task(database, TaskKey(job.id, number), "worker", 600) for number in (1, 2, 3))
    return [JobExchange(database, claim) for claim in claims]


@pytest.fixture
def exchanges(database, broker):
    return searches_of_a_new_job(database, broker)


def test_a_search_sees_the_latest_of_the_others_in_its_own_job(database, broker, exchanges):
    _, first, second = exchanges
    searches_of_a_new_job(database, broker)[1].leave("best", b"of another job")
    for topic, document in [("best", b"old"), ("best", b"new"), ("part", b"half")]:
        first.leave(topic, document)
    assert (first.searches(), first.collect("best")) == (2, [])
    assert (second.collect("best"), second.collect("part")) == ([b"new"], [b"half"])


def test_a_cancelled_job_keeps_no_findings(database, exchanges):
    exchanges[0].leave("best", b"plan")
    with database.read() as connection:
        job_id = connection.scalar(select(findings.c.job_id))
    cancel_job(database, job_id)

    with database.read() as connection:
        assert connection.scalar(select(func.count()).select_from(findings)) == 0


def test_findings_outlive_their_task_but_not_the_last_task(database, exchanges):
    laff, first, second = exchanges
    first.leave("part", b"half")
    finish_task(database, laff.claim, [], [], Offer.of((1,), pack(worked_example())))
    finish_task(database, first.claim, [], [])
    assert second.collect("part") == [b"half"]
    finish_task(database, second.claim, [], [])
    with database.read() as connection:
        assert connection.scalar(select(func.count()).select_from(findings)) == 0


def test_a_search_that_has_lost_its_task_leaves_nothing(database, exchanges):
    _, first, second = exchanges
    cancel_job(database, first.claim.key.job_id)
    first.leave("best", b"late")
    assert second.collect("best") == []


@pytest.mark.thorough
def test_real_workers_put_a_divided_order_together(api):
    # Searches share nothing under `effort`, so a busy machine is given more time instead.
    for seconds in (1.5, 6, 24):
        options = {"time_limit": seconds, "parallelism": 2, "algorithm": "blocks"}
        order = mixed_order("eur-pallet", 61, 33) | {"options": options}
        path = submit(api, order)
        await_success(api, path)
        plan = judged(order, Plan.parse(api.get(f"{path}/plan").json()))
        if "unfinished" not in {warning["code"] for warning in plan["warnings"]}:
            break
    assert plan["summary"]["items_left"] == 0
