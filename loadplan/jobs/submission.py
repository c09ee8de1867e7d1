"""Accepting a job: store, commit, and only then publish."""

import secrets

from sqlalchemy import insert

from loadplan.jobs.broker import Broker
from loadplan.jobs.database import Database
from loadplan.jobs.queries import job_of
from loadplan.jobs.records import CUT_NUMBER, Message, TaskKey
from loadplan.jobs.tables import compress, jobs, requests, tasks
from loadplan.model.job import Job, JobStatus
from loadplan.model.request import Request

_CUT_LABEL = "cut into tasks"


def submit_job(database: Database, broker: Broker, request: Request) -> Job:
    """Stores the job. It will run even if the broker is away just now."""
    job_id = secrets.token_hex(16)
    document = compress(request.to_json())
    with database.write() as transaction:
        connection, now = transaction.connection, transaction.now
        row = connection.execute(
            insert(jobs).returning(jobs),
            {"id": job_id, "name": request.name, "status": JobStatus.QUEUED, "created_at": now},
        ).one()
        connection.execute(insert(requests), {"job_id": job_id, "document": document})
        connection.execute(
            insert(tasks),
            {"job_id": job_id, "number": CUT_NUMBER, "label": _CUT_LABEL, "published_at": now},
        )
    broker.publish([Message(TaskKey(job_id, CUT_NUMBER), _CUT_LABEL, now)])
    return job_of(row._mapping)
