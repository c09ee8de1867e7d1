"""Whether a job submitted now would run."""

from loadplan.jobs.broker import Broker
from loadplan.jobs.database import Database
from loadplan.jobs.errors import BrokerUnavailableError, DatabaseUnavailableError
from loadplan.jobs.queries import list_jobs


def missing_parts(database: Database, broker: Broker) -> list[str]:
    """Those of `database`, `broker` and `workers` that do not answer."""
    missing = []
    try:
        list_jobs(database, limit=1)
    except DatabaseUnavailableError:
        missing.append("database")
    try:
        if not broker.has_worker():
            missing.append("workers")
    except BrokerUnavailableError:
        missing += ["broker", "workers"]
    return missing
