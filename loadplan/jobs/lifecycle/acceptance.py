"""Records that a planner has seen how a job ended, and lets it go.

That holds for one plan: a retry clears it, and a revision begins without it.
"""

from loadplan.jobs.db.database import Database
from loadplan.jobs.db.tables import jobs
from loadplan.jobs.errors import ConflictError
from loadplan.jobs.records import NO_OWNER
from loadplan.jobs.results.queries import job_of, owned_job
from loadplan.jobs.revisions.history import lock_jobs
from loadplan.jobs.scheduling.claims import change_job
from loadplan.model.job import Job


def accept_job(database: Database, job_id: str, owner: str = NO_OWNER) -> Job:
    """Raises ConflictError unless the job has ended and is not replaced. A repeat does nothing."""
    with database.write() as transaction:
        owned_job(transaction.connection, job_id, owner)
        lock_jobs(transaction, jobs.c.id == job_id)
        job = owned_job(transaction.connection, job_id, owner)  # A retry may have come between.
        if not job["finished_at"]:
            raise ConflictError(
                f"Only a job that has ended can be accepted: its status is {job['status']}."
            )
        if job["replaced_by"]:
            raise ConflictError(
                f"The job has been replaced. Look at its revision, {job['replaced_by']}."
            )
        change_job(transaction, job_id, accepted_at=job["accepted_at"] or transaction.now)
        return job_of(owned_job(transaction.connection, job_id, owner))


def withdraw_acceptance(database: Database, job_id: str, owner: str = NO_OWNER) -> None:
    """Has the job judged as before it was accepted, if it was."""
    with database.write() as transaction:
        owned_job(transaction.connection, job_id, owner)
        change_job(transaction, job_id, accepted_at=None)
