"""Reads and locks a job's history: the first job, its revisions and their crew's row.

Exactly one job of a history is current. A revision becomes so when it succeeds.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from sqlalchemy import ColumnElement, Connection, RowMapping, func, insert, or_, select, update

from loadplan.jobs.db.database import Database, Transaction
from loadplan.jobs.db.tables import crews, jobs
from loadplan.jobs.errors import ConflictError, JobNotFoundError
from loadplan.jobs.results.queries import JOB_ROWS, job_of, owned_job
from loadplan.jobs.scheduling.claims import change_job
from loadplan.model.revision import RevisionList

_FIRST_ADVISORY_LOCK = 2**32  # Those of the owners lie below it.
_WITH_CREW = JOB_ROWS.add_columns(
    crews.c.job_id.label("crew_job"), crews.c.secret, crews.c.loading
).select_from(jobs.outerjoin(crews))


@dataclass(frozen=True)
class History:
    """The rows of a job and its revisions at one moment, oldest first."""

    original: int
    """The `sequence` of the first job, which names the history even after that job is deleted."""
    jobs: Sequence[RowMapping]

    @property
    def adopted(self) -> list[RowMapping]:
        """The jobs that are current, or once were."""
        return [job for job in self.jobs if job["is_current"] or job["replaced_by"]]

    @property
    def current(self) -> RowMapping:
        return self.adopted[-1]

    @property
    def under_way(self) -> RowMapping | None:
        """The revision that is being planned, if any."""
        waiting = (job for job in self.jobs if not job["is_current"] and not job["finished_at"])
        return next(waiting, None)

    @property
    def crew(self) -> RowMapping | None:
        """The job to which the crew's row belongs, with that row's `secret` and `loading`."""
        return next((job for job in self.jobs if job["crew_job"]), None)

    def job(self, job_id: str) -> RowMapping:
        for job in self.jobs:
            if job["id"] == job_id:
                return job
        raise JobNotFoundError(job_id)

    def has_same_plans_and_ticks(self, other: "History") -> bool:
        def facts(history: History) -> object:
            plans = [(job["id"], job["finished_at"]) for job in history.adopted]
            return plans, history.crew and history.crew["loading"]

        return facts(self) == facts(other)

    def require_revisable(self, job_id: str) -> None:
        """Raises ConflictError unless the job is current, has ended, and is not being revised."""
        job, current = self.job(job_id), self.current["id"]
        if job["replaced_by"]:
            raise ConflictError(f"The job has been replaced. Revise the current one, {current}.")
        if not job["is_current"]:
            raise ConflictError(
                f"This revision has replaced nothing: its status is {job['status']}. "
                f"The current job is {current}."
            )
        if self.under_way:
            raise ConflictError(f"The job has a revision under way, {self.under_way['id']}.")
        if not job["finished_at"]:
            raise ConflictError(
                f"The job's status is {job['status']}. Wait for its end, or cancel it."
            )


def original_of(job: RowMapping) -> int:
    return int(job["original"] or job["sequence"])


def owned_history(database: Database, job_id: str, owner: str) -> History:
    """Returns the history to which the owner's job belongs, or raises JobNotFoundError."""
    with database.read() as connection:
        return read_history(connection, original_of(owned_job(connection, job_id, owner)))


def read_history(connection: Connection, original: int) -> History:
    query = _WITH_CREW.where(_is_of(original)).order_by(jobs.c.sequence)
    history = History(original, connection.execute(query).mappings().all())
    if not history.adopted:
        raise JobNotFoundError(None)
    return history


def lock_history(transaction: Transaction, original: int) -> History:
    """Locks every job of the history, and returns it as it then is."""
    connection = transaction.connection
    if connection.dialect.name == "postgresql":
        # Row locks alone would miss a revision that is added while this waits for them.
        connection.execute(select(func.pg_advisory_xact_lock(_FIRST_ADVISORY_LOCK + original)))
    lock_jobs(transaction, _is_of(original))
    return read_history(connection, original)


def lock_jobs(transaction: Transaction, chosen: ColumnElement[bool]) -> None:
    """Locks jobs newest first, as a worker does: a revision, and then the job that it replaces."""
    in_order = select(jobs.c.id).where(chosen).order_by(jobs.c.sequence.desc())
    transaction.connection.execute(in_order.with_for_update()).close()


def take_over(transaction: Transaction, revision_id: str, replaced_id: str) -> None:
    """Makes a revision that has succeeded the current job."""
    change_job(transaction, replaced_id, is_current=False, replaced_by=revision_id)
    change_job(transaction, revision_id, is_current=True)


def change_crew(transaction: Transaction, history: History, **values: object) -> None:
    """Writes to the crew's row of a locked history. It is made when it is first needed."""
    if history.crew:
        row = update(crews).where(crews.c.original == history.original)
        transaction.connection.execute(row.values(**values))
    else:
        keys = {"original": history.original, "job_id": history.current["id"]}
        transaction.connection.execute(insert(crews), keys | values)


def list_revisions(database: Database, job_id: str, owner: str) -> RevisionList:
    history = owned_history(database, job_id, owner)
    return RevisionList(revisions=tuple(map(job_of, history.jobs)), current=history.current["id"])


def _is_of(original: int) -> ColumnElement[bool]:
    return or_(jobs.c.sequence == original, jobs.c.original == original)
