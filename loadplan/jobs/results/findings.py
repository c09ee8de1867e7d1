"""Stores what the searches of one job leave for each other. Only the solvers can read it."""

from collections.abc import Sequence

from sqlalchemy import delete, func, insert, select

from loadplan.jobs.db.database import Database
from loadplan.jobs.db.tables import findings, tasks
from loadplan.jobs.records import Claim, TaskKey
from loadplan.jobs.scheduling.claims import write_under_lease


def count_tasks(database: Database, job_id: str, algorithm: str) -> int:
    of_algorithm = select(func.count()).where(
        tasks.c.job_id == job_id, tasks.c.algorithm == algorithm
    )
    with database.read() as connection:
        return connection.execute(of_algorithm).scalar_one()


def leave_finding(database: Database, claim: Claim, topic: str, document: bytes) -> None:
    """Stores a finding in place of the task's last one on the topic. Raises LeaseLostError."""
    key = {"job_id": claim.key.job_id, "topic": topic, "task": claim.key.number}
    with write_under_lease(database, claim) as write:
        write.connection.execute(delete(findings).filter_by(**key))
        write.connection.execute(insert(findings), key | {"document": document})


def findings_of_others(database: Database, key: TaskKey, topic: str) -> Sequence[bytes]:
    on_topic = select(findings.c.document).filter_by(job_id=key.job_id, topic=topic)
    with database.read() as connection:
        return connection.scalars(on_topic.where(findings.c.task != key.number)).all()
