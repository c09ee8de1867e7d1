"""Whatever breaks in mid-batch, every job ends once, with the plan of an undisturbed run."""

from concurrent.futures import ThreadPoolExecutor

import pytest

from harness import servers
from harness.faults import (
    FAULTS,
    fail_the_broker_over,
    make_postgresql_read_only,
    restart_postgresql,
)
from harness.orders import order, outcome
from harness.stacks import Deployment, Embedded, audited, ended_once
from loadplan import Client

ORDERS = [order(seed, effort=3000) for seed in range(8)]


@pytest.fixture(
    scope="module", params=["postgresql", pytest.param("embedded", marks=pytest.mark.thorough)]
)
def victim(request, tmp_path_factory):
    folder = tmp_path_factory.mktemp(request.param)
    if request.param == "embedded":
        with audited(Embedded(folder)) as stack:
            yield stack
    else:
        with (
            servers.postgres_instance() as postgres,
            audited(Deployment(folder, postgres)) as stack,
        ):
            yield stack


@pytest.fixture(scope="module")
def undisturbed(victim):
    with Client(victim.url) as client:
        return [outcome(job) for job in client.submit_batch(ORDERS).jobs]


@pytest.mark.parametrize("fault", FAULTS, ids=lambda fault: fault.__name__)
def test_every_job_ends_once_with_its_usual_plan(victim, undisturbed, fault):
    if fault in (restart_postgresql, make_postgresql_read_only) and isinstance(victim, Embedded):
        pytest.skip("SQLite has no server.")
    if fault is fail_the_broker_over and isinstance(victim, Embedded):
        pytest.skip("The embedded broker has no replica.")
    # Without retries of its own, so that only `wait` can carry the client through the outage.
    with Client(victim.url, retry_seconds=0) as client, ThreadPoolExecutor() as background:
        batch = client.submit_batch(ORDERS)
        batch.jobs[0].wait(60)
        assert not batch.status().done
        waiting = background.submit(batch.wait, 120)

        fault(victim)

        assert waiting.result().counts["succeeded"] == len(ORDERS)
        assert [outcome(job) for job in batch.jobs] == undisturbed
        servers.wait_until(lambda: all(job.status.has_ended for job in client.jobs()))
        jobs = list(client.jobs())
    assert all(job.status == "succeeded" for job in jobs)
    assert all(job.progress.done == job.progress.total for job in jobs)
    assert ended_once(victim) == {job.id for job in jobs}
    if fault in (fail_the_broker_over, make_postgresql_read_only):
        failed = {job_id for (job_id,) in victim.sql("SELECT job_id FROM tasks WHERE failures > 0")}
        assert failed.isdisjoint(job.id for job in batch.jobs)
