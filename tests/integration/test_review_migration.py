"""Jobs of earlier releases get their concerns, and can be searched."""

import json
from contextlib import closing
from pathlib import Path

from alembic import command
from alembic.config import Config
from sqlalchemy import column, insert, table

from loadplan.jobs.db.database import Database
from loadplan.jobs.results.batch_queries import list_batches
from loadplan.jobs.results.queries import list_jobs
from loadplan.migrations import main as migrations
from tests.integration.stand_in import plan_of


def test_stored_jobs_are_judged_and_found_after_the_migration(create_database):
    now = "2026-03-03 22:00:00.000000"
    shared = {"owner": "", "priority": "low", "status": "succeeded", "done": 1, "total": 1}
    shared |= {
        "created_at": now,
        "finished_at": now,
        "summary": plan_of(8).summary.to_json().decode(),
    }
    batches = {"tried": "Tea in tins in 20ft or 40ft", "real": "Tea in tins or bags", "bare": None}
    stored = [
        ("Straße\0", ["hard_to_reach"], "real"),
        ("Tea in tins", ["hard_to_reach", "tipped"], "real"),
        (None, ["time_limit"], "bare"),
        ("Tea in tins in 20ft", ["tipped"], "tried"),
        ("Tea in tins in 40ft", ["a code of the future"], "tried"),
    ]
    rows = {
        "batches": [
            {"id": key, "owner": "", "created_at": now, "name": name and json.dumps(name)}
            for key, name in batches.items()
        ],
        "jobs": [
            shared
            | {"id": str(number), "batch": batch, "name": name and json.dumps(name)}
            | {"warnings": json.dumps(codes)}
            for number, (name, codes, batch) in enumerate(stored)
        ],
    }
    url, config = create_database(), Config()
    config.set_main_option("script_location", str(Path(migrations.__file__).parent))
    with closing(Database(url)) as database:
        with database.write() as transaction:
            config.attributes["connection"] = transaction.connection
            command.upgrade(config, "0008")
            for name, values in rows.items():
                transaction.connection.execute(insert(table(name, *map(column, values[0]))), values)

        migrations.upgrade(url)

        def found(**filters):
            return [int(job.id) for job in list_jobs(database, limit=9, **filters).jobs][::-1]

        concerns = [job.concerns for job in list_jobs(database, limit=9).jobs][::-1]
        assert concerns == [(), ("danger",), ("unfinished",), ("danger",), ()]
        assert (found(needs_review=True), found(attention=True)) == ([1, 2], [0, 1, 2, 3, 4])
        assert (found(q="STRASSE\0"), found(q="tea", comparison=False)) == ([0], [1])
        (real,) = list_batches(database, limit=9, q="TINS", comparison=False).batches
        assert (real.id, real.needs_review) == ("real", 1)
