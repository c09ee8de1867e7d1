"""The figures of a batch, which the database adds up."""

from datetime import UTC, datetime

from sqlalchemy import insert

from loadplan.jobs.db.tables import batches, jobs
from loadplan.jobs.results.batch_queries import list_batches

NOW = datetime(2030, 1, 1, tzinfo=UTC)


def test_costs_add_up_exactly_over_the_jobs_that_succeeded(database):
    def ended(status, cost, **others):
        summary = {"containers": 2, "cost": cost, "items_loaded": 7, "items_left": 1} | others
        return {"status": status, "summary": summary, "finished_at": NOW}

    rows = [ended("succeeded", cost) for cost in (0.1, 0.1, 0.1, 1_000_000_000_000)]
    rows += [ended("succeeded", 0.0001, pallets=3), ended("cancelled", 5)]
    with database.write() as transaction:
        execute = transaction.connection.execute
        execute(insert(batches), {"id": "night", "owner": "", "created_at": NOW})
        for number, row in enumerate([*rows, {"status": "queued"}]):
            execute(insert(jobs), row | {"id": str(number), "batch": "night", "created_at": NOW})

    (batch,) = list_batches(database, limit=1, job_ids=False).batches

    assert (batch.total, batch.counts["queued"], batch.done) == (7, 1, False)
    assert batch.totals.to_dict() == {
        "containers": 10,
        "cost": 1_000_000_000_000.3001,
        "items_loaded": 35,
        "items_left": 5,
        "pallets": 3,
    }
