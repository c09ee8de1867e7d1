"""Deletes a job or a batch. The other jobs of a history stay, with their ticks and their link."""

from sqlalchemy import RowMapping, delete, update

from loadplan.jobs.db.database import Database, Transaction
from loadplan.jobs.db.tables import batches, crews, jobs
from loadplan.jobs.errors import ConflictError
from loadplan.jobs.lifecycle.endings import announce_deletion
from loadplan.jobs.records import NO_OWNER
from loadplan.jobs.results.queries import owned_batch
from loadplan.jobs.revisions.history import History, lock_jobs, owned_history
from loadplan.jobs.revisions.loading import Loading
from loadplan.jobs.revisions.on_board import Plans, change_loading, has_final_plan
from loadplan.jobs.scheduling.claims import change_job


def delete_job(database: Database, job_id: str, owner: str = NO_OWNER) -> None:
    """Removes the job, whatever its status. If it is current, the one before it becomes so again.

    Raises ConflictError if its history would go on without a plan to count the boxes on board by.
    """

    def carry_ticks(plans: Plans) -> Loading | None:
        heir = _heir(plans.history, job_id)
        return plans.loading_for(heir["id"]) if heir and has_final_plan(heir) else None

    def remove(transaction: Transaction, history: History) -> None:
        job, heir = history.job(job_id), _heir(history, job_id)
        if heir and history.crew:
            moved: dict[str, object] = {"job_id": heir["id"]}
            if not has_final_plan(heir):
                _require_nothing_on_board(Plans(database, history), heir)
                moved["loading"] = None
            of_history = crews.c.original == history.original
            transaction.connection.execute(update(crews).where(of_history).values(**moved))
        transaction.connection.execute(delete(jobs).where(jobs.c.id == job_id))
        if len(history.jobs) > 1:
            _close_gap(transaction, history, job, heir)
        announce_deletion(transaction, job)

    change_loading(database, owned_history(database, job_id, owner), carry_ticks, remove)


def delete_batch(database: Database, batch_id: str, owner: str = NO_OWNER) -> None:
    """Removes the batch with each of its jobs and their revisions, whatever their status."""
    with database.write() as transaction:
        owned_batch(transaction.connection, batch_id, owner)
        lock_jobs(transaction, jobs.c.batch == batch_id)
        transaction.connection.execute(delete(jobs).where(jobs.c.batch == batch_id))
        transaction.connection.execute(delete(batches).where(batches.c.id == batch_id))


def _heir(history: History, job_id: str) -> RowMapping | None:
    """The job that is current once this one has gone. It may be a revision under way."""
    remaining = [job for job in history.adopted if job["id"] != job_id]
    return remaining[-1] if remaining else history.under_way


def _require_nothing_on_board(plans: Plans, heir: RowMapping) -> None:
    loading = plans.history.crew and plans.loading_for(plans.history.crew["id"])
    if loading and loading.has_boxes:
        raise ConflictError(
            f"Boxes are on board, and the job that would remain, {heir['id']}, has no plan to "
            f"count them by: its status is {heir['status']}. Wait for it, or delete it first."
        )


def _close_gap(
    transaction: Transaction, history: History, gone: RowMapping, heir: RowMapping | None
) -> None:
    """Joins the jobs before and after a deleted one."""
    for job in history.jobs:
        values: dict[str, object] = {}
        if job["replaces"] == gone["id"]:
            values |= {"replaces": gone["replaces"], "was_on_board": None}
        if job["replaced_by"] == gone["id"]:
            values["replaced_by"] = gone["replaced_by"]
        if job is heir:
            values["is_current"] = True
        if heir is None:  # Failed and cancelled revisions go on as jobs of their own.
            values |= {"original": None, "replaces": None, "batch": None, "is_current": True}
        if values and job is not gone:
            change_job(transaction, job["id"], **values)
