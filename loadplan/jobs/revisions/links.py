"""The secret that lets a crew read a history's current plan and report what is on board.

It is stored as it is, so that each print of the plan can carry the same address.
"""

import re
import secrets

from sqlalchemy import select

from loadplan.jobs.db.database import Database
from loadplan.jobs.db.tables import crews
from loadplan.jobs.errors import NotFoundError
from loadplan.jobs.results.queries import owned_job
from loadplan.jobs.revisions.history import (
    History,
    change_crew,
    lock_history,
    original_of,
    owned_history,
    read_history,
)

_SECRET_BYTES = 24
_SECRET = re.compile(r"[A-Za-z0-9_-]{32}")


def make_link(database: Database, job_id: str, owner: str) -> str:
    """Returns the secret of the job's history, and makes one if it has none."""
    with database.write() as transaction:
        original = original_of(owned_job(transaction.connection, job_id, owner))
        history = lock_history(transaction, original)
        if not (secret := history.crew and history.crew["secret"]):
            secret = secrets.token_urlsafe(_SECRET_BYTES)
            change_crew(transaction, history, secret=secret)
    return str(secret)


def read_link(database: Database, job_id: str, owner: str) -> str:
    crew = owned_history(database, job_id, owner).crew
    if not (crew and crew["secret"]):
        raise NotFoundError("The job has no link for the crew.")
    return str(crew["secret"])


def withdraw_link(database: Database, job_id: str, owner: str) -> None:
    with database.write() as transaction:
        original = original_of(owned_job(transaction.connection, job_id, owner))
        if (history := lock_history(transaction, original)).crew:
            change_crew(transaction, history, secret=None)


def linked_history(database: Database, secret: str) -> History | None:
    """Returns the history that this secret opens, if any."""
    if not _SECRET.fullmatch(secret):
        return None
    with database.read() as connection:
        original = connection.scalar(select(crews.c.original).where(crews.c.secret == secret))
        return None if original is None else read_history(connection, original)
