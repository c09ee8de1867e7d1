"""Finds out whether a job submitted now would run."""

from sqlalchemy import false, update

from loadplan.jobs.broker.task_queue import Broker
from loadplan.jobs.db.database import Database
from loadplan.jobs.db.tables import jobs
from loadplan.jobs.errors import BrokerUnavailableError, DatabaseUnavailableError


def missing_parts(database: Database, broker: Broker) -> list[str]:
    """Names those of `database`, `broker` and `workers` that do not answer or take no writes."""
    missing = [] if _takes_writes(database) else ["database"]
    try:
        if not broker.has_worker():
            missing.append("workers")
    except BrokerUnavailableError:
        missing += ["broker", "workers"]
    return missing


def _takes_writes(database: Database) -> bool:
    try:
        with database.write() as transaction:
            transaction.connection.execute(update(jobs).where(false()).values(done=jobs.c.done))
    except DatabaseUnavailableError:
        return False
    return not database.is_full
